//! The approximants of a series S of b × b matrices: the rows (f, r) of polynomials with f·S + r = 0
//! as far as S is known. The degree of one is the larger of deg f and 1 + deg r.
//!
//! The divide-and-conquer method of Giorgi, Jeannerod and Villard finds a minimal basis of them in
//! about b³·L·log L operations for L terms.

use std::ops::Range;

use super::dense::Matrix;
use super::elimination::{Dependencies, dependencies};
use super::field::Field;
use super::lanes::{LANES, Lanes};
use super::polynomial::{Factor, Series};
use super::product::add_product_at;

/// Orders up to this go one term at a time. Just below a power of two, so transforms are full.
const DIRECT_ORDER: usize = 14;

/// The f of the first b rows of a minimal basis, and the degrees of all 2b rows, ascending.
pub(super) fn least_approximants(field: &Field, sequence: &[Matrix]) -> (Series, Vec<usize>) {
    let (size, sequence) = (sequence[0].rows(), Series::of(sequence));
    let diagonal = |below| Matrix::from_fn(2 * size, size, |i, j| i16::from(i == j + below));
    // A minimal basis to some order: its f, and the coefficient of x^order in its r. No r has a
    // larger degree, so only that one coefficient can reach later terms.
    let (mut order, mut left, mut top_right) = (0, Series::of(&[diagonal(0)]), diagonal(size));
    let mut degrees: Vec<usize> = (0..2 * size).map(|row| row / size).collect();
    loop {
        let (end, factor) =
            ((2 * order).max(DIRECT_ORDER).min(sequence.len()), Factor::new(field, &left));
        let mut residual = factor.times(&sequence, order..end);
        residual.add(field, &top_right);
        let step = basis_by_halves(field, &residual, end - order, &mut degrees);
        if end == sequence.len() {
            // The other rows are left out of the last product, which is the longest.
            let least = step.select(&ascending(&degrees)[..size]);
            degrees.sort_unstable();
            return (factor.after(&least), degrees);
        }
        top_right = step.coefficient(end - order).times(field, &top_right);
        (order, left) = (end, factor.after(&step));
    }
}

fn ascending(degrees: &[usize]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..degrees.len()).collect();
    order.sort_by_key(|&row| degrees[row]);
    order
}

/// A basis P of the rows with P·series = 0 to this order, minimal for the shifts `degrees`, which
/// become its own shifted degrees.
fn basis_by_halves(field: &Field, series: &Series, order: usize, degrees: &mut [usize]) -> Series {
    if order <= DIRECT_ORDER {
        return basis_term_by_term(field, series, order, degrees);
    }
    let half = DIRECT_ORDER << ((order - 1) / DIRECT_ORDER).ilog2();
    let first = Factor::new(field, &basis_by_halves(field, series, half, degrees));
    first.after(&basis_by_halves(field, &first.times(series, half..order), order - half, degrees))
}

fn basis_term_by_term(
    field: &Field,
    series: &Series,
    order: usize,
    degrees: &mut [usize],
) -> Series {
    crate::resources::team::checkpoint();
    let (rows, columns) = series.shape();
    let mut residual = SideBySide::new(series, order);
    let mut basis = SideBySide::new(&Series::of(&[Matrix::identity(rows)]), order + 1);
    let mut lengths = vec![1; rows];
    for k in 0..order {
        let sorted = ascending(degrees);
        let discrepancy = sorted.iter().map(|&row| residual.terms(row, k..k + 1));
        let mut step = dependencies(field, &Matrix::from_rows(columns, discrepancy));
        step.pivots.iter_mut().chain(&mut step.dependent).for_each(|row| *row = sorted[*row]);

        let length = step.pivots.iter().map(|&row| lengths[row]).max().unwrap_or(1);
        basis.advance(field, &step, 0..length);
        residual.advance(field, &step, k..order);
        step.dependent.iter().for_each(|&row| lengths[row] = lengths[row].max(length));
        for &row in &step.pivots {
            lengths[row] += 1;
            degrees[row] += 1;
        }
    }
    let mut found = Series::zero(lengths.iter().copied().max().unwrap_or(1), rows, rows);
    for (row, length) in lengths.into_iter().enumerate() {
        (0..length).for_each(|k| copy_row(found.row_mut(k, row), basis.terms(row, k..k + 1)));
    }
    found
}

/// Most rows are so short that a call to copy them would take longer.
fn copy_row(target: &mut [Lanes], source: &[Lanes]) {
    match (target, source) {
        ([x], [y]) => *x = *y,
        ([w, x], [y, z]) => (*w, *x) = (*y, *z),
        (target, source) => target.copy_from_slice(source),
    }
}

/// A truncated series of matrices with its terms side by side, so one product updates them all.
struct SideBySide {
    matrix: Matrix,
    /// The vectors in a row of one term.
    step: usize,
}

impl SideBySide {
    fn new(series: &Series, room: usize) -> Self {
        let (rows, step) = (series.shape().0, series.width());
        let mut matrix = Matrix::zero(rows, room * step * LANES);
        for row in 0..rows {
            for (place, k) in matrix.row_mut(row).chunks_exact_mut(step).zip(0..series.len()) {
                copy_row(place, series.row(k, row));
            }
        }
        Self { matrix, step }
    }

    fn terms(&self, row: usize, terms: Range<usize>) -> &[Lanes] {
        &self.matrix.row(row)[terms.start * self.step..terms.end * self.step]
    }

    /// Clears the dependent rows with the pivots, then multiplies the pivots by the variable. The
    /// pivots are zero outside `terms`.
    fn advance(&mut self, field: &Field, step: &Dependencies, terms: Range<usize>) {
        let pivots = step.pivots.iter().map(|&row| self.terms(row, terms.clone()));
        let pivots = Matrix::from_rows(terms.len() * self.step * LANES, pivots);
        let (start, width) = (terms.start * self.step, self.matrix.width());
        let place = |i: usize| step.dependent[i] * width + start;
        add_product_at(
            field,
            &mut self.matrix.vectors,
            place,
            (&step.weights).into(),
            (&pivots).into(),
        );
        for (i, &row) in step.pivots.iter().enumerate() {
            let (vacated, rest) = self.matrix.row_mut(row)[start..].split_at_mut(self.step);
            let kept = rest.len().min(pivots.width());
            vacated.fill(Lanes::ZERO);
            rest[..kept].copy_from_slice(&pivots.row(i)[..kept]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    /// Below rank 16 the columns of S are dependent, and some r reach the degree of the order.
    #[test]
    fn doubling_gives_the_degrees_that_single_terms_give() {
        let (field, mut random) = (Field::all().next().unwrap(), Random::new(7));
        for (rank, terms) in [(0, 60), (5, 29), (5, 130), (15, 57), (16, 28), (16, 150)] {
            let mixing = Matrix::random(field, rank, LANES, &mut random);
            let term = |_| Matrix::random(field, LANES, rank, &mut random).times(field, &mixing);
            let sequence: Vec<Matrix> = (0..terms).map(term).collect();
            let above_identity = |(k, term): (usize, &Matrix)| {
                Matrix::from_fn(2 * LANES, LANES, |i, j| match i {
                    ..LANES => term[(i, j)],
                    _ => i16::from(k == 0 && i == j + LANES),
                })
            };
            let series: Vec<Matrix> = sequence.iter().enumerate().map(above_identity).collect();
            let mut degrees = Vec::from_iter((0..2 * LANES).map(|row| row / LANES));
            basis_term_by_term(field, &Series::of(&series), terms, &mut degrees);
            degrees.sort_unstable();
            assert_eq!(least_approximants(field, &sequence).1, degrees, "{rank}, {terms}");
        }
    }
}
