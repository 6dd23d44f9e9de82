//! Guessing a short basis over ℤ of a subspace that is known modulo a few primes. The caller checks it.

use crate::arith::modular::inverse_mod;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::linalg::dense::{Matrix, add_multiple};
use crate::linalg::field::Field;

/// For a subspace of dimension d, lattice reduction uses its d pivot coordinates, and d plus this
/// many others drawn at random.
const SPARE_COORDINATES: usize = 16;
/// Tries at lattice reduction. Each adds the coordinates that came out largest in the one before.
const ROUNDS: usize = 3;

/// A subspace in reduced echelon form, modulo a product of primes.
pub(super) struct Residues {
    modulus: i64,
    pub(super) pivots: Vec<usize>,
    rows: Vec<Vec<i64>>,
}

impl Residues {
    /// The span of the rows, unless they are dependent.
    pub(super) fn new(field: &Field, mut rows: Matrix) -> Option<Self> {
        let mut pivots = Vec::new();
        for i in 0..rows.rows() {
            let (column, leading) = rows.entries(i).enumerate().find(|&(_, x)| x != 0)?;
            let mut unit = Matrix::zero(1, rows.columns());
            add_multiple(field, unit.row_mut(0), field.inverse(leading), rows.row(i));
            for j in 0..rows.rows() {
                let factor = field.residue(i32::from(i == j) - i32::from(rows[(j, column)]));
                add_multiple(field, rows.row_mut(j), factor, unit.row(0));
            }
            pivots.push((column, i));
        }
        pivots.sort_unstable();
        let row = |&(_, i): &(usize, usize)| rows.entries(i).map(i64::from).collect();
        let (modulus, rows) = (field.modulus().prime().into(), pivots.iter().map(row).collect());
        Some(Self { modulus, rows, pivots: pivots.into_iter().map(|(column, _)| column).collect() })
    }

    /// Combines with the residues modulo `earlier` primes, by the Chinese remainder theorem. Does
    /// nothing if the pivots differ, or the product of the moduli overflows.
    pub(super) fn combine(&mut self, earlier: &Self) {
        let Some(modulus) = self.modulus.checked_mul(earlier.modulus) else { return };
        let inverse = inverse_mod(earlier.modulus, self.modulus as u64);
        let Some(inverse) = inverse.filter(|_| self.pivots == earlier.pivots) else { return };
        for (x, &y) in self.rows.iter_mut().flatten().zip(earlier.rows.iter().flatten()) {
            *x = y + (*x - y) % self.modulus * inverse as i64 % self.modulus * earlier.modulus;
        }
        self.modulus = modulus;
    }

    /// Offers `check` up to `ROUNDS` guesses at a short basis over ℤ, and returns its first
    /// success.
    pub(super) fn lift<T>(&self, check: impl Fn(Vec<Vec<i32>>) -> Option<T>) -> Option<T> {
        let (size, mut random) = (self.rows.len(), Random::new(1));
        let is_nonzero_non_pivot = |j: &usize| {
            self.pivots.binary_search(j).is_err() && self.rows.iter().any(|row| row[*j] != 0)
        };
        let others: Vec<usize> = (0..self.rows[0].len()).filter(is_nonzero_non_pivot).collect();
        let drawn = super::splitting::sample(others.len(), size + SPARE_COORDINATES, &mut random);
        let mut seen: Vec<usize> =
            self.pivots.iter().copied().chain(drawn.map(|i| others[i])).collect();
        (0..ROUNDS).find_map(|_| {
            crate::resources::team::checkpoint();
            let entry = |i: usize, j: usize| match self.rows.get(i) {
                Some(row) => Fmpz::from_i64(row[seen[j]]),
                None => Fmpz::from_i64(self.modulus * i64::from(i == j)),
            };
            let short = IntegerMatrix::from_fn(seen.len(), seen.len(), entry).reduced_basis();
            let weights =
                |i| (0..size).map(|j| i64::try_from(short.entry(i, j)).unwrap_or(0)).collect();
            let vectors: Vec<Vec<i64>> = (0..size).map(|i| self.combination(weights(i))).collect();
            let largest = |vector: &Vec<i64>| (0..vector.len()).max_by_key(|&j| vector[j].abs());
            seen.extend(vectors.iter().filter_map(largest));
            let words = |vector: Vec<i64>| vector.into_iter().map(|x| x.try_into().ok()).collect();
            check(vectors.into_iter().map(words).collect::<Option<_>>()?)
        })
    }

    /// A combination of the rows, with its entries centred.
    fn combination(&self, weights: Vec<i64>) -> Vec<i64> {
        let mut sums = vec![i128::from(self.modulus / 2); self.rows[0].len()];
        for (row, weight) in self.rows.iter().zip(weights).filter(|&(_, weight)| weight != 0) {
            sums.iter_mut()
                .zip(row)
                .for_each(|(sum, &x)| *sum = sum.wrapping_add(i128::from(weight) * i128::from(x)));
        }
        let centred = |sum: i128| sum.rem_euclid(self.modulus.into()) as i64 - self.modulus / 2;
        sums.into_iter().map(centred).collect()
    }
}
