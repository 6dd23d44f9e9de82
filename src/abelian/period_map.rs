//! The rational and integral period mappings of one orbit and sign, exactly (Stein, §10.6).

use std::sync::Arc;

use num_bigint::BigInt;
use rayon::prelude::*;

use super::hecke::{HeckeElement, ZETA};
use super::lattice::Lattice;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::chain::Chain;
use crate::homology::manin::cyclotomic::Phase;
use crate::homology::manin::integral::IntegralCycles;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::manin::symbols::ManinSymbol;

/// The chains that are held at once.
pub(super) const BATCH: usize = 64;

/// A map Θ from modular symbols onto ℚᵈ with the kernel of the real part of the period map, or of
/// its imaginary part. It sends the integral cuspidal symbols onto ℤᵈ.
pub(super) struct PeriodMap {
    pub(super) space: Arc<SymbolSpace>,
    /// Θ, as a matrix that chains multiply.
    pub(super) matrix: RationalMatrix,
    /// Θ of each generator of the integral cuspidal symbols.
    pub(super) on_cycles: IntegerMatrix,
    /// Multiples of d symbols, whose values are independent.
    pivots: Vec<(ManinSymbol, Phase)>,
    /// The combinations of the pivots that Θ sends to the basis of ℤᵈ.
    section: RationalMatrix,
}

impl PeriodMap {
    /// The map with the same kernel as these functionals over ℚ, which span a Hecke module. There
    /// is none if they are dependent, or vanish on the cuspidal symbols as Eisenstein series do.
    pub(super) fn new(
        space: &Arc<SymbolSpace>,
        cycles: &IntegralCycles,
        dual: &IntegerMatrix,
    ) -> Option<Self> {
        let (degree, values) = (space.field().degree(), dual.transpose());
        // The kernel is stable under ζ, so each pivot comes with all its φ multiples. In their
        // coordinates the map is linear over ℚ(ζ).
        let rows = values.independent_rows();
        let is_whole =
            |run: &[usize]| run[0].is_multiple_of(degree) && run[degree - 1] == run[0] + degree - 1;
        if rows.len() < dual.height() || !rows.chunks_exact(degree).all(is_whole) {
            return None;
        }
        let on_basis =
            values.select_rows(&(0..values.height()).step_by(degree).collect::<Vec<_>>());
        let echelon =
            space.linear_map(&RationalMatrix::quotient(&on_basis, &values.select_rows(&rows))?);
        let (lattice, on_cycles) = Lattice::spanned_by(&cycles.images(space, &echelon.numerators))?;
        let pivot = |&row: &usize| (space.basis[row / degree], (row % degree) as u64 * ZETA);
        Some(Self {
            space: space.clone(),
            matrix: lattice.inverse.map(|inverse| &echelon.numerators * inverse),
            on_cycles,
            pivots: rows.iter().map(pivot).collect(),
            section: RationalMatrix::new(lattice.basis, echelon.denominator),
        })
    }

    /// d, the dimension of the abelian variety.
    pub(super) fn dimension(&self) -> usize {
        self.pivots.len()
    }

    /// A symbol on which Θ is not zero.
    pub(super) fn first_pivot(&self) -> ManinSymbol {
        self.pivots[0].0
    }

    /// The denominator of Θ on all the Manin symbols, which is finite by Manin and Drinfeld.
    pub(super) fn denominator(&self) -> &BigInt {
        &self.matrix.denominator
    }

    /// The chain that `add` makes of each item, as rows that `matrix` multiplies.
    pub(super) fn chains<T>(&self, items: &[T], add: impl Fn(&mut Chain, &T)) -> IntegerMatrix {
        let chains = items.iter().map(|item| self.space.chain(|chain| add(chain, item)));
        IntegerMatrix::from_rows(self.matrix.numerators.height(), chains)
    }

    /// The denominator times Θ, on the chain that `add` makes of each item.
    pub(super) fn values<T: Sync>(
        &self,
        items: &[T],
        add: impl Fn(&mut Chain, &T) + Sync,
    ) -> IntegerMatrix {
        let batch = |items| &self.chains(items, &add) * &self.matrix.numerators;
        let batches: Vec<_> = items.par_chunks(BATCH).map(batch).collect();
        IntegerMatrix::from_rows(self.dimension(), batches.iter().flat_map(IntegerMatrix::rows))
    }

    /// The matrix on ℤᵈ of an element of the Hecke algebra.
    pub(super) fn action(&self, element: &HeckeElement) -> IntegerMatrix {
        self.induced(|chain, symbol, phase| element.add_image(chain, symbol, phase))
    }

    /// The matrix on ℤᵈ of a value of the character.
    pub(super) fn rotation(&self, by: Phase) -> IntegerMatrix {
        self.induced(|chain, symbol, phase| chain.add_symbol(symbol, phase + by))
    }

    fn induced(&self, add: impl Fn(&mut Chain, ManinSymbol, Phase) + Sync) -> IntegerMatrix {
        let images = self.values(&self.pivots, |chain, &(symbol, phase)| add(chain, symbol, phase));
        let matrix = &self.section * &RationalMatrix::new(images, self.denominator().clone());
        matrix.into_integers().expect("the Hecke algebra preserves the integral cuspidal symbols")
    }
}
