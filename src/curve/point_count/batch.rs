//! A number for each of 32 primes, in vector registers.

use std::ops::{Add, Sub};

use crate::arith::lanes::ROUNDER;

/// The primes of a batch. Eight AVX2 vectors are enough to hide the latency of a product.
pub(super) const BATCH: usize = 32;

/// Integers held in `f64`, one to a lane.
pub(super) trait Batch: Copy + Add<Output = Self> + Sub<Output = Self> {
    fn new(lanes: [f64; BATCH]) -> Self;

    fn lanes(&self) -> &[f64; BATCH];

    /// [`product`] in each lane.
    fn product(self, other: Self, p: &Self, reciprocal: &Self) -> Self;

    /// The residue of least size, for |self| < 2⁴⁸.
    fn reduce(self, p: &Self, reciprocal: &Self) -> Self;

    /// The low 16 bits of each lane, in two's complement.
    fn low_bits(self) -> [u16; BATCH];

    /// A bit for each lane in which `key` is one of `keys`.
    fn matching_lanes(key: &[u16; BATCH], keys: &[[u16; BATCH]]) -> u32;
}

/// ab mod p, of size below 0.6p if |ab| < 2⁴⁸p. The last two fused operations are exact.
#[inline(always)]
pub(super) fn product(a: f64, b: f64, p: f64, reciprocal: f64) -> f64 {
    let high = a * b;
    let quotient = high.mul_add(reciprocal, ROUNDER) - ROUNDER;
    (-quotient).mul_add(p, high) + a.mul_add(b, -high)
}

/// For any processor. The methods are not inlined, which would take minutes to compile.
#[derive(Clone, Copy)]
pub(super) struct Portable([f64; BATCH]);

impl Add for Portable {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl Sub for Portable {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl Batch for Portable {
    fn new(lanes: [f64; BATCH]) -> Self {
        Self(lanes)
    }

    fn lanes(&self) -> &[f64; BATCH] {
        &self.0
    }

    #[inline(never)]
    fn product(self, other: Self, p: &Self, reciprocal: &Self) -> Self {
        Self(std::array::from_fn(|i| product(self.0[i], other.0[i], p.0[i], reciprocal.0[i])))
    }

    fn reduce(self, p: &Self, reciprocal: &Self) -> Self {
        self.product(Self([1.0; BATCH]), p, reciprocal)
    }

    fn low_bits(self) -> [u16; BATCH] {
        self.0.map(|x| (x + ROUNDER).to_bits() as u16)
    }

    fn matching_lanes(key: &[u16; BATCH], keys: &[[u16; BATCH]]) -> u32 {
        let mut found = [false; BATCH];
        for other in keys {
            (0..BATCH).for_each(|lane| found[lane] |= key[lane] == other[lane]);
        }
        (0..BATCH).fold(0, |mask, lane| mask | u32::from(found[lane]) << lane)
    }
}
