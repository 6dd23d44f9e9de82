//! A polynomial in T_p that kills the Eisenstein part, as in the Manin–Drinfeld theorem.

use crate::Level;
use crate::linalg::dense::{Matrix, add_multiple};
use crate::linalg::field::Field;

/// On the cusps T_p = pσ + σ⁻¹, where σ has the order k of p modulo the largest δ with δ² | N. So
/// Dickson's polynomial D_k(T_p) = pᵏσᵏ + σ⁻ᵏ is pᵏ + 1 there. For δ = 1 this says T_p = p + 1.
pub(super) struct EisensteinKiller<'a> {
    pub(super) field: &'a Field,
    /// D_k(x) − pᵏ − 1, constant term first.
    coefficients: Vec<i16>,
}

impl<'a> EisensteinKiller<'a> {
    pub(super) fn new(field: &'a Field, level: Level, p: u64) -> Self {
        let delta: u64 = level.factors().iter().map(|&(q, e)| q.pow(e / 2)).product();
        let (mut previous, mut current) = (vec![2], vec![0, 1]);
        let (mut power, mut power_mod_delta) = (p as i16, p % delta);
        while power_mod_delta != 1 % delta {
            let mut next = [&[0], &current[..]].concat();
            for (x, &y) in next.iter_mut().zip(&previous) {
                *x = field.residue(i32::from(*x) - p as i32 * i32::from(y));
            }
            (previous, current) = (current, next);
            (power, power_mod_delta) =
                (field.product(power, p as i16), power_mod_delta * p % delta);
        }
        current[0] = field.residue(i32::from(current[0]) - i32::from(power) - 1);
        Self { field, coefficients: current }
    }

    /// Whether the polynomial is nonzero at `a` modulo ℓ, so that eigenvectors for `a` survive it.
    /// Over ℚ that holds for every a in Hasse's interval.
    pub(super) fn spares(&self, a: i32) -> bool {
        let horner = |sum: i16, &c: &i16| self.field.residue(i32::from(sum) * a + i32::from(c));
        self.coefficients.iter().rev().fold(0, horner) != 0
    }

    /// Its product with a polynomial whose coefficients are the rows of a matrix.
    pub(super) fn times(&self, polynomial: &Matrix) -> Matrix {
        let degree = self.coefficients.len() - 1;
        let mut product = Matrix::zero(polynomial.rows() + degree, polynomial.columns());
        for (i, &c) in self.coefficients.iter().enumerate() {
            for k in 0..polynomial.rows() {
                add_multiple(self.field, product.row_mut(i + k), c, polynomial.row(k));
            }
        }
        product
    }
}
