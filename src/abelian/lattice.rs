//! A short basis of the lattice that many vectors span.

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
