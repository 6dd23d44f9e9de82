//! Several `f64` side by side, which the compiler keeps in vector registers.
//!
//! Every method is inlined, so that it takes the instruction set of the kernel that calls it. Each
//! is one correctly rounded operation a lane: results are the same on every machine.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// Adding this to |x| < 2⁵¹ rounds it, and leaves the integer in the low bits.
pub(crate) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The nearest integer to |x| < 2⁵¹. Plain SSE2 has no instruction for it.
#[inline(always)]
pub(crate) fn nearest(x: f64) -> f64 {
    x + ROUNDER - ROUNDER
}

/// An `f64`, or several.
pub(crate) trait Floats:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// `x` in every lane.
    fn splat(x: f64) -> Self;

    /// self·factor + term, rounded once.
    fn mul_add(self, factor: Self, term: Self) -> Self;
}

impl Floats for f64 {
    #[inline(always)]
    fn splat(x: f64) -> Self {
        x
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        f64::mul_add(self, factor, term)
    }
}

/// N numbers, on which arithmetic acts lane by lane.
#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(align(32))]
pub(crate) struct Lanes<const N: usize>(pub(crate) [f64; N]);

impl<const N: usize> Lanes<N> {
    #[inline(always)]
    pub(crate) fn from_fn(mut lane: impl FnMut(usize) -> f64) -> Self {
        // A plain loop, which can be unrolled without any help from the inliner.
        let (mut lanes, mut i) = ([0.0; N], 0);
        while i < N {
            lanes[i] = lane(i);
            i += 1;
        }
        Self(lanes)
    }
}

impl<const N: usize> Default for Lanes<N> {
    #[inline(always)]
    fn default() -> Self {
        Self([0.0; N])
    }
}

impl<const N: usize> Floats for Lanes<N> {
    #[inline(always)]
    fn splat(x: f64) -> Self {
        Self([x; N])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self::from_fn(
            #[inline(always)]
            |i| self.0[i].mul_add(factor.0[i], term.0[i]),
        )
    }
}

macro_rules! lane_operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<const N: usize> $trait for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(#[inline(always)] |i| self.0[i].$method(other.0[i]))
            }
        }
    )*};
}
lane_operators!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize> Neg for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::from_fn(
            #[inline(always)]
            |i| -self.0[i],
        )
    }
}
