//! Sixteen residues modulo ℓ in one vector register.
//!
//! The loops here are inlined into the kernels, where the compiler turns each into one instruction
//! of whatever set the kernel is built for.

use std::ops::{Add, Sub};

pub(crate) const LANES: usize = 16;

/// The largest modulus, and the size of a reduced residue: five of those add up within an `i16`.
pub(super) const LARGEST_PRIME: i16 = 12289;
pub(super) const REDUCED_BOUND: i16 = 6170;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub(crate) struct Lanes(pub(crate) [i16; LANES]);

impl Lanes {
    pub(crate) const ZERO: Self = Self::splat(0);

    #[inline(always)]
    pub(super) const fn splat(x: i16) -> Self {
        Self([x; LANES])
    }

    #[inline(always)]
    fn zip(mut self, other: Self, operation: impl Fn(i16, i16) -> i16) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    /// The low halves of the products.
    #[inline(always)]
    pub(super) fn low_product(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_mul)
    }

    #[inline(always)]
    fn high_product(self, other: Self) -> Self {
        self.zip(other, |x, y| ((i32::from(x) * i32::from(y)) >> 16) as i16)
    }
}

impl Add for Lanes {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_add)
    }
}

impl Sub for Lanes {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_sub)
    }
}

/// A prime ℓ between 2¹² and `LARGEST_PRIME`, with the constants for reducing lanes by it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Modulus {
    prime: i16,
    /// 2²⁶/ℓ, rounded.
    reciprocal: i16,
    /// 1/ℓ modulo 2¹⁶.
    inverse: i16,
}

impl Modulus {
    pub(super) fn new(prime: i16) -> Self {
        assert!((1 << 12..=LARGEST_PRIME).contains(&prime));
        let reciprocal = ((1 << 26) + i32::from(prime) / 2) / i32::from(prime);
        // The odd residues modulo 2¹⁶ have exponent 2¹⁴.
        Self { prime, reciprocal: reciprocal as i16, inverse: prime.wrapping_pow((1 << 14) - 1) }
    }

    pub(crate) fn prime(self) -> i16 {
        self.prime
    }

    /// Barrett's reduction of any lanes to at most `REDUCED_BOUND`; multiples of ℓ become 0.
    #[inline(always)]
    pub(super) fn reduce(self, x: Lanes) -> Lanes {
        let scaled = x.high_product(Lanes::splat(self.reciprocal));
        let quotient = scaled.zip(Lanes::splat(512), |x, half| x.wrapping_add(half) >> 10);
        x - quotient.low_product(Lanes::splat(self.prime))
    }

    /// Montgomery's product x·c/2¹⁶ for a reduced c. It is at most 0.76·ℓ.
    #[inline(always)]
    pub(super) fn montgomery(self, x: Lanes, c: i16) -> Lanes {
        let quotient = x.low_product(Lanes::splat(c.wrapping_mul(self.inverse)));
        x.high_product(Lanes::splat(c)) - quotient.high_product(Lanes::splat(self.prime))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::field::Field;

    #[test]
    fn every_word_reduces_within_the_bounds() {
        for modulus in Field::all().map(Field::modulus) {
            let prime = i64::from(modulus.prime);
            for x in i16::MIN..=i16::MAX {
                let reduced = modulus.reduce(Lanes::splat(x)).0[3];
                assert_eq!((i64::from(x) - i64::from(reduced)) % prime, 0);
                assert!(i64::from(reduced.abs()) < prime && reduced.abs() <= REDUCED_BOUND);
                let product = i64::from(modulus.montgomery(Lanes::splat(x), reduced).0[5]);
                assert_eq!(((product << 16) - i64::from(x) * i64::from(reduced)) % prime, 0);
                assert!(100 * product.abs() <= 76 * prime);
            }
        }
    }
}
