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
use super::polynomial::product;
use super::product::add_product_at;

/// Orders up to this go one term at a time. Just below a power of two, so transforms are full.
const DIRECT_ORDER: usize = 28;

/// The f of the first b rows of a minimal basis, and the degrees of all 2b rows, ascending.
pub(super) fn least_approximants(field: &Field, sequence: &[Matrix]) -> (Vec<Matrix>, Vec<usize>) {
    let size = sequence[0].rows();
    let mut basis = Approximants::of_order_zero(size);
    let mut step = basis.next_step(field, sequence);
    while basis.order + step.order < sequence.len() {
        basis.take(field, step);
        step = basis.next_step(field, sequence);
    }
    // The other rows are left out of the last product, which is the longest.
    let rows = ascending(&basis.degrees);
    let least: Vec<Matrix> = step.basis.iter().map(|term| term.select(&rows[..size])).collect();
    let degrees = rows.iter().map(|&row| basis.degrees[row]).collect();
    (whole_product(field, &least, &basis.left), degrees)
}

/// A minimal basis of the approximants to some order.
///
/// No r has a degree above the order, so only that one coefficient of r can reach later terms.
struct Approximants {
    order: usize,
    /// The f.
    left: Vec<Matrix>,
    /// The coefficient of x^order in the r.
    top_right: Matrix,
    degrees: Vec<usize>,
}

/// The approximants of what remains of the next terms, by which a basis is to be multiplied.
struct Multiplier {
    order: usize,
    basis: Vec<Matrix>,
}

impl Approximants {
    fn of_order_zero(size: usize) -> Self {
        let diagonal = |below| Matrix::from_fn(2 * size, size, |i, j| i16::from(i == j + below));
        let degrees = (0..2 * size).map(|row| row / size).collect();
        Self { order: 0, left: vec![diagonal(0)], top_right: diagonal(size), degrees }
    }

    /// The step that doubles the order, or ends the sequence. The degrees become those after it.
    fn next_step(&mut self, field: &Field, sequence: &[Matrix]) -> Multiplier {
        let end = (2 * self.order).max(DIRECT_ORDER).min(sequence.len());
        let mut residual = product(field, &self.left, sequence, self.order..end);
        residual[0].add_multiple(field, 1, &self.top_right);
        let basis = basis_by_halves(field, &residual, &mut self.degrees);
        Multiplier { order: residual.len(), basis }
    }

    fn take(&mut self, field: &Field, step: Multiplier) {
        self.left = whole_product(field, &step.basis, &self.left);
        self.top_right = match step.basis.get(step.order) {
            Some(top) => top.times(field, &self.top_right),
            None => Matrix::zero(self.top_right.rows(), self.top_right.columns()),
        };
        self.order += step.order;
    }
}

/// The product, without the zero terms at its top.
fn whole_product(field: &Field, left: &[Matrix], right: &[Matrix]) -> Vec<Matrix> {
    let mut terms = product(field, left, right, 0..left.len() + right.len() - 1);
    let top = terms.iter().rposition(|term| !term.is_zero());
    terms.truncate(1 + top.unwrap_or(0));
    terms
}

fn ascending(degrees: &[usize]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..degrees.len()).collect();
    order.sort_by_key(|&row| degrees[row]);
    order
}

/// A basis P of the rows with P·series = 0 to the order of the series, minimal for the shifts
/// `degrees`, which become its own shifted degrees.
fn basis_by_halves(field: &Field, series: &[Matrix], degrees: &mut [usize]) -> Vec<Matrix> {
    let order = series.len();
    if order <= DIRECT_ORDER {
        return basis_term_by_term(field, series, degrees);
    }
    let half = DIRECT_ORDER << ((order - 1) / DIRECT_ORDER).ilog2();
    let first = basis_by_halves(field, &series[..half], degrees);
    let second = basis_by_halves(field, &product(field, &first, series, half..order), degrees);
    whole_product(field, &second, &first)
}

fn basis_term_by_term(field: &Field, series: &[Matrix], degrees: &mut [usize]) -> Vec<Matrix> {
    crate::resources::team::checkpoint();
    let (rows, columns, order) = (series[0].rows(), series[0].columns(), series.len());
    let mut residual = SideBySide::new(series, order);
    let mut basis = SideBySide::new(&[Matrix::identity(rows)], order + 1);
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
    let coefficient = |k| Matrix::from_rows(rows, (0..rows).map(|row| basis.terms(row, k..k + 1)));
    (0..lengths.into_iter().max().unwrap_or(1)).map(coefficient).collect()
}

/// A truncated series of matrices with its terms side by side, so one product updates them all.
struct SideBySide {
    matrix: Matrix,
    /// The vectors in a row of one term.
    step: usize,
}

impl SideBySide {
    fn new(terms: &[Matrix], room: usize) -> Self {
        let (rows, step) = (terms[0].rows(), terms[0].width());
        let mut matrix = Matrix::zero(rows, room * step * LANES);
        for row in 0..rows {
            for (place, term) in matrix.row_mut(row).chunks_exact_mut(step).zip(terms) {
                place.copy_from_slice(term.row(row));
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
        add_product_at(field, &mut self.matrix.vectors, place, &step.weights, &pivots);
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
            let mut degrees = Approximants::of_order_zero(LANES).degrees;
            basis_term_by_term(field, &series, &mut degrees);
            degrees.sort_unstable();
            assert_eq!(least_approximants(field, &sequence).1, degrees, "{rank}, {terms}");
        }
    }
}
