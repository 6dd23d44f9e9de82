//! The product of dense matrices: a portable kernel, and one on AVX2's multiply-and-add.

#![allow(unsafe_code, reason = "a vector kernel")]

use super::dense::{Band, Matrix};
use super::field::Field;
use super::lanes::{LANES, Lanes};
use super::modulus::REDUCED_BOUND;

/// How many products of reduced residues may be added in 32 bits between reductions.
const RUN: usize = 3 * LANES;
const _: () = assert!((RUN as i64 + 1) * (REDUCED_BOUND as i64).pow(2) < 1 << 31);

impl Matrix {
    pub(crate) fn times(&self, field: &Field, other: &Self) -> Self {
        let mut product = Self::zero(self.rows(), other.columns());
        product.add_product(field, self, other);
        product
    }

    /// Adds left·right.
    pub(crate) fn add_product(&mut self, field: &Field, left: &Self, right: &Self) {
        assert_eq!((self.rows(), self.columns()), (left.rows(), right.columns()));
        let width = self.width();
        add_product_at(field, &mut self.vectors, |i| i * width, left.into(), right.into());
    }
}

/// Adds row i of left·right to the vectors of `sum` from `place(i)` on.
pub(super) fn add_product_at(
    field: &Field,
    sum: &mut [Lanes],
    place: impl Fn(usize) -> usize,
    left: Band,
    right: Band,
) {
    assert_eq!(left.columns, right.rows);
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, and the shapes agree.
        return unsafe { avx2::add_product(field.modulus(), sum, place, left, right) };
    }
    portable(field, sum, place, left, right);
}

fn portable(
    field: &Field,
    sum: &mut [Lanes],
    place: impl Fn(usize) -> usize,
    left: Band,
    right: Band,
) {
    for i in 0..left.rows {
        for (j, target) in sum[place(i)..][..right.width()].iter_mut().enumerate() {
            for first in (0..right.rows).step_by(RUN) {
                let mut wide = target.0.map(i32::from);
                for k in first..right.rows.min(first + RUN) {
                    let factor = i32::from(left.vectors[i * left.width() + k / LANES].0[k % LANES]);
                    for (lane, &entry) in
                        wide.iter_mut().zip(&right.vectors[k * right.width() + j].0)
                    {
                        *lane += factor * i32::from(entry);
                    }
                }
                target.0 = wide.map(|lane| field.residue(lane));
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::MaybeUninit;

    use super::RUN;
    use crate::linalg::dense::Band;
    use crate::linalg::lanes::avx2::Avx2;
    use crate::linalg::lanes::{LANES, Lanes, Register};
    use crate::linalg::modulus::Modulus;

    /// Rows worked on at once: their sums fill half the registers.
    const TILE: usize = 4;

    /// # Safety
    /// The processor must have AVX2, and `left` a column for each row of `right`.
    #[target_feature(enable = "avx2")]
    pub(super) unsafe fn add_product(
        modulus: Modulus,
        sum: &mut [Lanes],
        place: impl Fn(usize) -> usize,
        left: Band,
        right: Band,
    ) {
        let (rows, depth, width) = (left.rows, right.rows, right.width());
        assert_eq!(left.vectors.len(), rows * left.width());
        // Two rows of `right` interleaved, as the multiply-and-add wants them. To clear it
        // first would take as long as a small product.
        let mut panel = [MaybeUninit::<[__m256i; 2]>::uninit(); RUN / 2];
        for first in (0..depth).step_by(RUN) {
            let pairs = (depth - first).min(RUN).div_ceil(2);
            for j in 0..width {
                for (pair, k) in panel[..pairs].iter_mut().zip((first..).step_by(2)) {
                    // Past the last row, `left` holds zeros and any row will do.
                    let x = Avx2::load(&right.vectors[k * width + j]).0;
                    let y = Avx2::load(&right.vectors[(k + 1).min(depth - 1) * width + j]).0;
                    pair.write([_mm256_unpacklo_epi16(x, y), _mm256_unpackhi_epi16(x, y)]);
                }
                for top in (0..rows).step_by(TILE) {
                    let mut factors = [std::ptr::null::<i32>(); TILE];
                    for (i, factor) in (top..).zip(&mut factors) {
                        let start = i.min(rows - 1) * left.width() + first / LANES;
                        *factor = left.vectors.as_ptr().wrapping_add(start).cast();
                    }
                    let mut sums = [[_mm256_setzero_si256(); 2]; TILE];
                    for (k, pair) in panel[..pairs].iter().enumerate() {
                        // SAFETY: these pairs were written above.
                        let [x, y] = unsafe { pair.assume_init() };
                        for ([low, high], factor) in sums.iter_mut().zip(factors) {
                            // SAFETY: rows are aligned, and padded to an even count of entries.
                            let factor = _mm256_set1_epi32(unsafe { *factor.add(k) });
                            *low = _mm256_add_epi32(*low, _mm256_madd_epi16(x, factor));
                            *high = _mm256_add_epi32(*high, _mm256_madd_epi16(y, factor));
                        }
                    }
                    for (i, [low, high]) in (top..rows).zip(sums) {
                        let packed =
                            _mm256_packs_epi32(narrow(modulus, low), narrow(modulus, high));
                        let target = &mut sum[place(i) + j];
                        modulus.reduce(Avx2::load(target).plus(Avx2(packed))).store(target);
                    }
                }
            }
        }
    }

    /// Reduces 32-bit lanes modulo ℓ to below ℓ/2 + 2¹⁰ in size. Only the quotient is found in
    /// floating point, so the congruence is exact.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn narrow(modulus: Modulus, x: __m256i) -> __m256i {
        let reciprocal = _mm256_set1_ps(1.0 / f32::from(modulus.prime()));
        let quotient = _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(x), reciprocal));
        _mm256_sub_epi32(x, _mm256_mullo_epi32(quotient, _mm256_set1_epi32(modulus.prime().into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    fn textbook(field: &Field, left: &Matrix, right: &Matrix) -> Matrix {
        Matrix::from_fn(left.rows(), right.columns(), |i, j| {
            let terms = (0..right.rows()).map(|k| field.product(left[(i, k)], right[(k, j)]));
            field.residue(terms.map(i32::from).sum())
        })
    }

    #[test]
    fn both_kernels_give_the_textbook_product() {
        let mut random = Random::new(2);
        let shapes = [[5, 97, 33], [1, 1, 1], [64, 64, 64], [7, 48, 16], [3, 0, 2]];
        for (field, [rows, depth, columns]) in Field::all().zip(shapes) {
            let extreme = |rows, columns| Matrix::from_fn(rows, columns, |_, _| REDUCED_BOUND);
            let mut any = |rows, columns| Matrix::random(field, rows, columns, &mut random);
            for (left, right) in [
                (any(rows, depth), any(depth, columns)),
                (extreme(rows, depth), extreme(depth, columns)),
            ] {
                let expected = textbook(field, &left, &right);
                let mut product = Matrix::zero(rows, columns);
                portable(
                    field,
                    &mut product.vectors,
                    |i| i * right.width(),
                    (&left).into(),
                    (&right).into(),
                );
                assert!(product.is_congruent(field, &expected));
                assert!(left.times(field, &right).is_congruent(field, &expected));
            }
        }
    }
}
