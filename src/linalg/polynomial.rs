//! Polynomials with matrix coefficients, and their products by the number-theoretic transform.

use std::ops::Range;

use rayon::prelude::*;

use super::dense::{Band, Matrix, add_multiple};
use super::field::Field;
use super::lanes::{LANES, Lanes};
use super::product::add_product_at;
use super::transform::Transform;

/// A factor is cut into pieces of at least this many terms.
const SHORTEST_PIECE: usize = 8;
/// The products of this many values go to one thread.
const VALUES_OF_A_TASK: usize = 64;

/// The coefficients are stored one after another, the constant one first.
pub(super) struct Series {
    rows: usize,
    columns: usize,
    vectors: Vec<Lanes>,
}

impl Series {
    pub(super) fn zero(terms: usize, rows: usize, columns: usize) -> Self {
        Self { rows, columns, vectors: vec![Lanes::ZERO; terms * rows * columns.div_ceil(LANES)] }
    }

    /// From at least one coefficient.
    pub(super) fn of(terms: &[Matrix]) -> Self {
        let vectors = Vec::from_iter(terms.iter().map(|term| &term.vectors[..])).concat();
        Self { rows: terms[0].rows(), columns: terms[0].columns(), vectors }
    }

    /// The rows and the columns of a coefficient.
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    pub(super) fn len(&self) -> usize {
        self.vectors.len() / self.stride()
    }

    /// The vectors in a row of a coefficient.
    pub(super) fn width(&self) -> usize {
        self.columns.div_ceil(LANES)
    }

    fn stride(&self) -> usize {
        self.rows * self.width()
    }

    /// Row i of the coefficient of xᵏ.
    pub(super) fn row(&self, k: usize, i: usize) -> &[Lanes] {
        &self.vectors[(k * self.rows + i) * self.width()..][..self.width()]
    }

    pub(super) fn row_mut(&mut self, k: usize, i: usize) -> &mut [Lanes] {
        let width = self.width();
        &mut self.vectors[(k * self.rows + i) * width..][..width]
    }

    fn term(&self, k: usize) -> Band<'_> {
        Band { rows: self.rows, columns: self.columns, vectors: self.terms(k..k + 1) }
    }

    fn terms(&self, range: Range<usize>) -> &[Lanes] {
        &self.vectors[range.start * self.stride()..range.end * self.stride()]
    }

    /// The coefficient of xᵏ, which may be past the last.
    pub(super) fn coefficient(&self, k: usize) -> Matrix {
        match k < self.len() {
            true => Matrix::from_rows(self.columns, (0..self.rows).map(|i| self.row(k, i))),
            false => Matrix::zero(self.rows, self.columns),
        }
    }

    /// These rows of each coefficient, in this order.
    pub(super) fn select(&self, rows: &[usize]) -> Self {
        let of_term = |k| rows.iter().flat_map(move |&i| self.row(k, i));
        let vectors = (0..self.len()).flat_map(of_term).copied().collect();
        Self { rows: rows.len(), columns: self.columns, vectors }
    }

    /// Adds a matrix to the constant term.
    pub(super) fn add(&mut self, field: &Field, constant: &Matrix) {
        add_multiple(field, &mut self.vectors, 1, &constant.vectors);
    }

    /// The values of the polynomial that has `count` terms from `first` on, if they exist, and then zeros.
    fn values(&self, transform: &Transform, first: isize, count: usize) -> Self {
        let clamp = |k: isize| (k.max(0) as usize).min(self.len());
        let (order, stride) = (transform.order(), self.stride());
        let mut vectors = Vec::with_capacity(order * stride);
        vectors.resize(count.min((-first).max(0) as usize) * stride, Lanes::ZERO);
        vectors.extend_from_slice(self.terms(clamp(first)..clamp(first + count as isize)));
        vectors.resize(order * stride, Lanes::ZERO);
        transform.evaluate(&mut vectors, count < order);
        Self { vectors, ..*self }
    }

    /// Adds the products of two lists of values.
    fn add_products(&mut self, field: &Field, left: &Self, right: &Self) {
        let (stride, width) = (self.stride(), self.width());
        let add = |(task, sums): (usize, &mut [Lanes])| {
            for (k, sum) in (task * VALUES_OF_A_TASK..).zip(sums.chunks_mut(stride)) {
                add_product_at(field, sum, |i| i * width, left.term(k), right.term(k));
            }
        };
        self.vectors.par_chunks_mut(VALUES_OF_A_TASK * stride).enumerate().for_each(add);
    }
}

/// A polynomial that is transformed once, for products on both sides.
pub(super) struct Factor<'a> {
    field: &'a Field,
    transform: Transform,
    /// The values of its pieces, which each have half as many terms as the transform, divided by its order.
    pieces: Vec<Series>,
    length: usize,
}

impl<'a> Factor<'a> {
    pub(super) fn new(field: &'a Field, series: &Series) -> Self {
        let length = series.len();
        let half = length.next_power_of_two().clamp(SHORTEST_PIECE, field.longest_transform() / 2);
        let (transform, mut scaled) =
            (Transform::new(field, 2 * half), Series::zero(length, series.rows, series.columns));
        let scale = field.inverse(field.residue(2 * half as i32));
        add_multiple(field, &mut scaled.vectors, scale, &series.vectors);
        let piece = |first: usize| scaled.values(&transform, first as isize, half);
        Self { pieces: (0..length).step_by(half).map(piece).collect(), field, transform, length }
    }

    /// The coefficients `wanted` of self·right.
    pub(super) fn times(&self, right: &Series, wanted: Range<usize>) -> Series {
        let (half, rows) = (self.transform.order() / 2, self.pieces[0].rows);
        let mut product = Series::zero(0, rows, right.columns);
        for start in wanted.clone().step_by(half) {
            // What wraps round in a cyclic product lands in its lower half.
            let mut sum = Series::zero(2 * half, rows, right.columns);
            for (i, piece) in self.pieces.iter().enumerate() {
                let first = start as isize - ((i + 1) * half) as isize;
                sum.add_products(
                    self.field,
                    piece,
                    &right.values(&self.transform, first, 2 * half),
                );
            }
            self.transform.interpolate(&mut sum.vectors);
            product.vectors.extend_from_slice(sum.terms(half..half + half.min(wanted.end - start)));
        }
        product
    }

    /// left·self, without the zero terms at its top.
    pub(super) fn after(&self, left: &Series) -> Series {
        let (half, columns) = (self.transform.order() / 2, self.pieces[0].columns);
        let piece = |first: usize| left.values(&self.transform, first as isize, half);
        let others: Vec<Series> = (0..left.len()).step_by(half).map(piece).collect();
        let mut product = Series::zero(0, left.rows, columns);
        let stride = product.stride();
        for place in 0..others.len() + self.pieces.len() - 1 {
            let mut sum = Series::zero(2 * half, left.rows, columns);
            for (i, other) in others.iter().enumerate().take(place + 1) {
                if let Some(piece) = self.pieces.get(place - i) {
                    sum.add_products(self.field, other, piece);
                }
            }
            self.transform.interpolate(&mut sum.vectors);
            if place == 0 {
                product = sum;
            } else {
                product.vectors.resize((place + 2) * half * stride, Lanes::ZERO);
                let overlap = &mut product.vectors[place * half * stride..];
                add_multiple(self.field, overlap, 1, &sum.vectors);
            }
        }
        let terms = product.terms(0..left.len() + self.length - 1);
        let top = terms.iter().rposition(|&vector| vector != Lanes::ZERO).unwrap_or(0);
        product.vectors.truncate((top / stride + 1) * stride);
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn transforms_give_the_schoolbook_product() {
        let mut random = Random::new(4);
        let cases = [
            (1, 1, 0..1),
            (15, 15, 0..29),
            (15, 56, 28..56),
            (3, 40, 39..60),
            (150, 140, 0..289),
            (200, 300, 250..260),
        ];
        // The first field is the largest, and the last has transforms up to length 128 only.
        let fields = [Field::all().next().unwrap(), Field::all().last().unwrap()];
        for (field, (left_length, right_length, wanted)) in
            fields.into_iter().flat_map(|field| cases.clone().map(|case| (field, case)))
        {
            let mut any = |length, rows, columns| -> Vec<Matrix> {
                (0..length).map(|_| Matrix::random(field, rows, columns, &mut random)).collect()
            };
            let (left, right) = (any(left_length, 2, 3), any(right_length, 3, 17));
            let (x, y) = (Series::of(&left), Series::of(&right));
            let part = Factor::new(field, &x).times(&y, wanted.clone());
            let whole = Factor::new(field, &y).after(&x);
            assert_eq!([part.len(), whole.len()], [wanted.len(), x.len() + y.len() - 1]);
            for k in wanted.clone() {
                let mut expected = Matrix::zero(2, 17);
                for i in (0..left_length.min(k + 1)).filter(|i| k - i < right_length) {
                    expected.add_product(field, &left[i], &right[k - i]);
                }
                for found in [part.coefficient(k - wanted.start), whole.coefficient(k)] {
                    assert!(found.is_congruent(field, &expected), "coefficient {k}");
                }
            }
        }
    }
}
