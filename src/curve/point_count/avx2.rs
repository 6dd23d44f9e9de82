//! The search in AVX2 registers.
//!
//! The type [`Avx2`] is private, and is used only under [`Searcher::run`], after the processor has
//! been asked. That is the reason for every `unsafe` block here that gives no other.

#![allow(unsafe_code, reason = "a vector kernel")]

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, Sub};

use super::batch::{BATCH, Batch};
use super::search::{ShortModel, Steps, search};
use crate::arith::lanes::ROUNDER;

/// No operand of a product exceeds 2p, so below this the product is exact in one `f64`.
const NARROW_BELOW: u64 = 47_000_000;

const VECTORS: usize = BATCH / 4;

/// The steps of a search, and a witness that this processor has AVX2 and FMA.
pub(super) struct Searcher(Steps<Avx2<false>>, Steps<Avx2<true>>);

impl Searcher {
    pub(super) fn new() -> Option<Self> {
        let is_supported = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        is_supported.then(|| Self(Steps::new(), Steps::new()))
    }

    pub(super) fn run(
        &mut self,
        model: &ShortModel,
        primes: &[u64; BATCH],
        attempt: u32,
    ) -> [Option<i32>; BATCH] {
        // SAFETY: `new` detected the features.
        unsafe {
            match primes[BATCH - 1] {
                ..NARROW_BELOW => search_with_avx2(model, primes, attempt, &mut self.0),
                _ => search_with_avx2(model, primes, attempt, &mut self.1),
            }
        }
    }
}

#[target_feature(enable = "avx2,fma")]
fn search_with_avx2<const WIDE: bool>(
    model: &ShortModel,
    primes: &[u64; BATCH],
    attempt: u32,
    steps: &mut Steps<Avx2<WIDE>>,
) -> [Option<i32>; BATCH] {
    search(model, primes, attempt, steps)
}

/// If `WIDE`, products keep their low words.
#[derive(Clone, Copy)]
struct Avx2<const WIDE: bool>([__m256d; VECTORS]);

/// The batch whose vector `i` is the given expression in intrinsics.
macro_rules! each_vector {
    (|$i:ident| $vector:expr) => {
        each_vector!($i, $vector, 0 1 2 3 4 5 6 7)
    };
    ($i:ident, $vector:expr, $($index:literal)*) => {
        // SAFETY: see the head of the file.
        unsafe { Self([$({ let $i = $index; $vector }),*]) }
    };
}

impl<const WIDE: bool> Add for Avx2<WIDE> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        each_vector!(|i| _mm256_add_pd(self.0[i], other.0[i]))
    }
}

impl<const WIDE: bool> Sub for Avx2<WIDE> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        each_vector!(|i| _mm256_sub_pd(self.0[i], other.0[i]))
    }
}

impl<const WIDE: bool> Batch for Avx2<WIDE> {
    #[inline(always)]
    fn new(lanes: [f64; BATCH]) -> Self {
        // SAFETY: both are 32 numbers in order, and every bit pattern is valid.
        Self(unsafe { transmute::<[f64; BATCH], [__m256d; VECTORS]>(lanes) })
    }

    #[inline(always)]
    fn lanes(&self) -> &[f64; BATCH] {
        // SAFETY: as in `new`, and the vectors are the more strictly aligned.
        unsafe { &*self.0.as_ptr().cast() }
    }

    #[inline(always)]
    fn product(self, other: Self, p: &Self, reciprocal: &Self) -> Self {
        let high = each_vector!(|i| _mm256_mul_pd(self.0[i], other.0[i]));
        if !WIDE {
            return high.reduce(p, reciprocal);
        }
        let low = each_vector!(|i| _mm256_fmsub_pd(self.0[i], other.0[i], high.0[i]));
        high.reduce(p, reciprocal) + low
    }

    #[inline(always)]
    fn reduce(self, p: &Self, reciprocal: &Self) -> Self {
        let rounder = Self::new([ROUNDER; BATCH]);
        let quotient =
            each_vector!(|i| _mm256_fmadd_pd(self.0[i], reciprocal.0[i], rounder.0[i])) - rounder;
        each_vector!(|i| _mm256_fnmadd_pd(quotient.0[i], p.0[i], self.0[i]))
    }

    #[inline(always)]
    fn low_bits(self) -> [u16; BATCH] {
        let words = (self + Self::new([ROUNDER; BATCH])).0;
        // SAFETY: see the head of the file; two vectors are 32 keys, whatever their bits.
        unsafe {
            let mut halves = [_mm256_setzero_si256(); 2];
            for (half, four) in halves.iter_mut().zip(words.as_chunks::<4>().0) {
                let mask = _mm256_set1_epi64x(0xffff);
                let a = _mm256_and_si256(_mm256_castpd_si256(four[0]), mask);
                let b = _mm256_and_si256(_mm256_castpd_si256(four[1]), mask);
                let c = _mm256_and_si256(_mm256_castpd_si256(four[2]), mask);
                let d = _mm256_and_si256(_mm256_castpd_si256(four[3]), mask);
                let packed =
                    _mm256_packus_epi32(_mm256_packus_epi32(a, b), _mm256_packus_epi32(c, d));
                *half =
                    _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
            }
            transmute::<[__m256i; 2], [u16; BATCH]>(halves)
        }
    }

    #[inline(always)]
    fn matching_lanes(key: &[u16; BATCH], keys: &[[u16; BATCH]]) -> u32 {
        // SAFETY: as in `low_bits`.
        unsafe {
            let key = transmute::<[u16; BATCH], [__m256i; 2]>(*key);
            let (mut low, mut high) = (_mm256_setzero_si256(), _mm256_setzero_si256());
            for other in keys {
                let other = transmute::<[u16; BATCH], [__m256i; 2]>(*other);
                low = _mm256_or_si256(low, _mm256_cmpeq_epi16(key[0], other[0]));
                high = _mm256_or_si256(high, _mm256_cmpeq_epi16(key[1], other[1]));
            }
            let bytes = _mm256_permute4x64_epi64(_mm256_packs_epi16(low, high), 0b11_01_10_00);
            _mm256_movemask_epi8(bytes) as u32
        }
    }
}
