//! The lattice that many vectors span: a short basis, and the finite groups that it leaves.

use num_bigint::BigInt;
use num_traits::One;

use crate::arith::big::gcd;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;

/// This many more random combinations than the rank fail to span with a chance of about 2⁻¹⁶.
const SPARE: usize = 16;

/// A basis of a lattice of full rank in ℤᵈ.
pub(super) struct Lattice {
    pub(super) basis: IntegerMatrix,
    /// The matrix that turns a vector into its coordinates.
    pub(super) inverse: RationalMatrix,
}

impl Lattice {
    /// The lattice spanned by the rows, unless they have rank below d, and their coordinates in it.
    ///
    /// The basis is the LLL reduction of the Hermite basis, both in the coordinates of the first
    /// independent rows. So it does not depend on the random choices.
    pub(super) fn spanned_by(rows: &IntegerMatrix) -> Option<(Self, IntegerMatrix)> {
        let (rank, first) = (rows.width(), rows.select_rows(&rows.independent_rows()));
        if first.height() < rank {
            return None;
        }
        let (to_first, mut random) = (RationalMatrix::inverse(&first)?, Random::new(1));
        loop {
            let draw = |_, _| Fmpz::from_i64(random.below(1 << 10) as i64);
            let sample = &IntegerMatrix::from_fn(rank + SPARE, rows.height(), draw) * rows;
            let RationalMatrix { numerators, denominator } = to_first.map(|x| &sample * x);
            let reduced = numerators.hermite_basis(&denominator).reduced_basis();
            let basis = RationalMatrix::new(&reduced * &first, denominator).into_integers()?;
            let lattice = Self { inverse: RationalMatrix::inverse(&basis)?, basis };
            if let Some(coordinates) = lattice.coordinates(rows) {
                return Some((lattice, coordinates));
            }
        }
    }

    /// The coordinates of vectors, if they lie in the lattice.
    pub(super) fn coordinates(&self, vectors: &IntegerMatrix) -> Option<IntegerMatrix> {
        self.inverse.map(|inverse| vectors * inverse).into_integers()
    }

    /// Negates the vectors of the basis for which the sign is −1.
    pub(super) fn with_signs(self, signs: &[i64]) -> Self {
        let entry = |i, j| Fmpz::from_i64(if i == j { signs[i] } else { 0 });
        let change = IntegerMatrix::from_fn(signs.len(), signs.len(), entry);
        Self { basis: &change * &self.basis, inverse: self.inverse.map(|x| x * &change) }
    }
}

/// The order of ℤⁿ over the rows and `modulus`·ℤⁿ.
pub(super) fn index(rows: &IntegerMatrix, modulus: &BigInt) -> BigInt {
    let hermite = rows.hermite_basis(modulus);
    (0..hermite.width()).map(|i| hermite.entry(i, i)).product()
}

/// The invariant factors of that group, ascending, without 1.
pub(super) fn invariant_factors(rows: &IntegerMatrix, modulus: &BigInt) -> Vec<BigInt> {
    let (size, mut form) = (rows.width(), rows.hermite_basis(modulus));
    while (0..size).any(|i| form.row(i)[i + 1..].iter().any(|x| !x.is_zero())) {
        form = form.transpose().hermite_basis(modulus);
    }
    let mut factors = Vec::from_iter((0..size).map(|i| form.entry(i, i)).filter(|x| !x.is_one()));
    for (i, j) in (0..factors.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let common = gcd(&factors[i], &factors[j]);
        (factors[j], factors[i]) = (&factors[i] / &common * &factors[j], common);
    }
    factors.retain(|x| !x.is_one());
    factors
}

/// One above another.
pub(super) fn stacked(matrices: &[IntegerMatrix]) -> IntegerMatrix {
    IntegerMatrix::from_rows(matrices[0].width(), matrices.iter().flat_map(IntegerMatrix::rows))
}

/// Two matrices of one height, side by side.
pub(super) fn beside(left: &IntegerMatrix, right: &IntegerMatrix) -> IntegerMatrix {
    let rows = left.rows().zip(right.rows()).map(|(x, y)| [x, y].concat());
    IntegerMatrix::from_rows(left.width() + right.width(), rows)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn invariant_factors_divide_one_another() {
        let entries = [[2, 4, 4], [-6, 6, 12], [10, -4, -16]];
        let matrix = IntegerMatrix::from_fn(3, 3, |i, j| Fmpz::from_i64(entries[i][j]));
        assert_eq!(invariant_factors(&matrix, &144.into()), [2, 6, 12].map(BigInt::from));
        let diagonal =
            IntegerMatrix::from_fn(3, 3, |i, j| Fmpz::from_i64([4, 3, 10][i] * i64::from(i == j)));
        assert_eq!(invariant_factors(&diagonal, &120.into()), [2, 60].map(BigInt::from));
    }
}
