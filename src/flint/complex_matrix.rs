//! Matrices of complex balls, and the complex roots of an integer polynomial.

use std::ops::Mul;

use super::ball::Ball;
use super::complex_ball::ComplexBall;
use super::initialised;
use super::matrix::IntegerMatrix;
use super::polynomial::Polynomial;
use super::rational_matrix::RationalMatrix;
use super::sys::*;

/// A matrix of balls, with a working precision in bits. A product takes that of its left factor.
pub(crate) struct ComplexMatrix {
    raw: acb_mat_struct,
    bits: u32,
}

// SAFETY: a matrix owns its entries, and Acb only reads through a `const` pointer.
unsafe impl Send for ComplexMatrix {}
// SAFETY: as for `Send`.
unsafe impl Sync for ComplexMatrix {}

impl ComplexMatrix {
    fn zero(height: usize, width: usize, bits: u32) -> Self {
        // SAFETY: `acb_mat_init` makes the struct valid.
        let raw = unsafe { initialised(|raw| acb_mat_init(raw, height as i64, width as i64)) };
        Self { raw, bits }
    }

    pub(crate) fn from_fn(
        [height, width]: [usize; 2],
        bits: u32,
        mut entry: impl FnMut(usize, usize) -> ComplexBall,
    ) -> Self {
        let matrix = Self::zero(height, width, bits);
        for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
            // SAFETY: live operands, and nothing else refers to the matrix yet.
            unsafe { acb_set(matrix.place(i, j), &entry(i, j).raw) }
        }
        matrix
    }

    pub(crate) fn from_integers(integers: &IntegerMatrix, bits: u32) -> Self {
        let mut matrix = Self::zero(integers.height(), integers.width(), bits);
        // SAFETY: live operands of one shape.
        unsafe { acb_mat_set_fmpz_mat(&mut matrix.raw, &integers.0) };
        matrix
    }

    pub(crate) fn from_rationals(rationals: &RationalMatrix, bits: u32) -> Self {
        let denominator = Ball::from_integer(&rationals.denominator, bits);
        Self::from_integers(&rationals.numerators, bits).map(|_, z| z / &denominator)
    }

    /// The roots of a square-free polynomial of positive degree, each to `bits` bits, as one row.
    ///
    /// The real ones come first, ascending, with imaginary part exactly 0. The rest are in
    /// conjugate pairs, the upper one first.
    pub(crate) fn roots(polynomial: &Polynomial, bits: u32) -> Self {
        let roots = Self::zero(1, polynomial.coefficients().len() - 1, bits);
        // SAFETY: live operands, and the row has a place for each root.
        unsafe { arb_fmpz_poly_complex_roots(roots.place(0, 0), &polynomial.0, 0, bits.into()) };
        roots
    }

    pub(crate) fn shape(&self) -> [usize; 2] {
        [self.raw.r as usize, self.raw.c as usize]
    }

    fn place(&self, i: usize, j: usize) -> *mut acb_struct {
        assert!(i < self.shape()[0] && j < self.shape()[1]);
        // SAFETY: the entry exists, and FLINT only finds its address.
        unsafe { acb_mat_entry_ptr((&raw const self.raw).cast_mut(), i as i64, j as i64) }
    }

    pub(crate) fn entry(&self, i: usize, j: usize) -> ComplexBall {
        // SAFETY: live operands.
        ComplexBall::build(self.bits, |z, _| unsafe { acb_set(z, self.place(i, j)) })
    }

    pub(crate) fn row(&self, i: usize) -> Vec<ComplexBall> {
        (0..self.shape()[1]).map(|j| self.entry(i, j)).collect()
    }

    /// Applies a function to each entry, with the number of its column.
    pub(crate) fn map(&self, function: impl Fn(usize, ComplexBall) -> ComplexBall) -> Self {
        Self::from_fn(self.shape(), self.bits, |i, j| function(j, self.entry(i, j)))
    }

    /// The matrix at a lower precision.
    pub(crate) fn rounded(&self, bits: u32) -> Self {
        let round = |i, j| {
            // SAFETY: live operands.
            ComplexBall::build(bits, |z, bits| unsafe { acb_set_round(z, self.place(i, j), bits) })
        };
        Self::from_fn(self.shape(), bits, round)
    }

    /// The inverse of a square matrix, if the precision proves that it has one.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let [height, width] = self.shape();
        assert_eq!(height, width);
        let mut inverse = Self::zero(height, width, self.bits);
        // SAFETY: live operands, square and of one size.
        (unsafe { acb_mat_inv(&mut inverse.raw, &self.raw, self.bits.into()) } != 0)
            .then_some(inverse)
    }
}

impl Mul for &ComplexMatrix {
    type Output = ComplexMatrix;

    fn mul(self, other: Self) -> ComplexMatrix {
        assert_eq!(self.shape()[1], other.shape()[0]);
        let mut product = ComplexMatrix::zero(self.shape()[0], other.shape()[1], self.bits);
        // SAFETY: live operands whose shapes agree.
        unsafe { acb_mat_mul(&mut product.raw, &self.raw, &other.raw, self.bits.into()) };
        product
    }
}

/// The product with as many of the first rows of the integers as there are columns.
impl Mul<&IntegerMatrix> for &ComplexMatrix {
    type Output = ComplexMatrix;

    fn mul(self, integers: &IntegerMatrix) -> ComplexMatrix {
        let [height, length] = self.shape();
        assert!(length <= integers.height());
        let columns =
            IntegerMatrix::from_fn(integers.width(), length, |j, i| integers.row(i)[j].clone());
        ComplexMatrix::from_fn([height, integers.width()], self.bits, |i, j| {
            let (row, column) = (self.place(i, 0), columns.row(j).as_ptr().cast());
            // SAFETY: the row and the column each have `length` entries, and `Fmpz` is transparent.
            ComplexBall::build(self.bits, |z, bits| unsafe {
                acb_dot_fmpz(z, std::ptr::null(), 0, row, 1, column, 1, length as i64, bits)
            })
        })
    }
}

impl Drop for ComplexMatrix {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { acb_mat_clear(&mut self.raw) }
    }
}
