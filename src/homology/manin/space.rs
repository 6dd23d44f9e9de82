//! The space M_k(N, χ) of modular symbols over ℚ(χ), or its quotient of one sign.

use std::sync::Arc;

use num_bigint::BigInt;
use rayon::prelude::*;

use super::boundary::Cusps;
use super::chain::Chain;
use super::cyclotomic::Cyclotomic;
use super::dimension::Grading;
use super::echelon::Echelon;
use super::presentation::ManinPresentation;
use super::symbols::{ManinSymbol, ManinSymbols};
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::relations::Sign;
use crate::resources::machine::require_memory;
use crate::{Error, Result};

/// The estimated memory of the tables, for each Manin symbol.
const BYTES_PER_SYMBOL: f64 = 100.0;
/// The estimated memory of the solved relations, for each generator and monomial.
const BYTES_PER_RELATION_TERM: f64 = 40.0;
/// An integer of fewer bits than this is held in one word.
const WORD_INTEGER_BITS: f64 = 62.0;
/// The estimated memory of a larger integer, beyond its digits.
const BIG_INTEGER_OVERHEAD_BYTES: f64 = 40.0;

/// A space with a basis of Manin symbols.
pub(crate) struct SymbolSpace {
    pub(crate) symbols: Arc<ManinSymbols>,
    pub(crate) basis: Vec<ManinSymbol>,
    pub(super) presentation: ManinPresentation,
    pub(super) cusps: Cusps,
    constraints: Echelon,
}

impl SymbolSpace {
    /// Refuses a space whose presentation would not fit in memory.
    pub(crate) fn require_room(grading: &Grading, sign: Sign) -> Result<()> {
        let width = f64::from(grading.weight - 1);
        let symbols = grading.level.index() as f64 * width;
        let generators = symbols / if sign == Sign::Both { 2.0 } else { 4.0 };
        let (degree, powers) = Cyclotomic::sizes(&grading.character);
        // With a sign there is a root for each triangle that is its own mirror image.
        let roots = if sign == Sign::Both { 1 } else { 2 << grading.level.factors().len() };
        let entry = integer_bytes(grading);
        let constraints = f64::from(roots) * width * generators * degree as f64 * entry;
        let bytes = BYTES_PER_SYMBOL * symbols
            + generators * (BYTES_PER_RELATION_TERM * width + powers as f64 * entry);
        require_memory(&format!("the space of {grading}"), bytes + constraints)
    }

    /// Solves the relations, for a character whose parity is that of the weight.
    ///
    /// The rank of the constraints is found modulo a prime, so it can only be too small. It is
    /// proved by the Eichler–Shimura isomorphism: the cuspidal dimension must be the formula's.
    pub(crate) fn new(symbols: &Arc<ManinSymbols>, sign: Sign) -> Result<Self> {
        let presentation = ManinPresentation::new(symbols, sign);
        let constraints = Echelon::new(&symbols.field, &presentation.constraints(&symbols.field));
        let basis: Vec<_> = constraints.others.iter().map(|&j| presentation.free[j].1).collect();
        let cusps = Cusps::new(symbols, sign);
        let expected = copies(sign) * symbols.grading.cusp_forms() + cusps.boundary_rank;
        if basis.len() != expected {
            let (grading, found) = (&symbols.grading, basis.len());
            let fault = format!("the space of {grading} has dimension {found}, not {expected}");
            return Err(Error::Unproved(fault));
        }
        Ok(Self { symbols: symbols.clone(), basis, presentation, cusps, constraints })
    }

    pub(crate) fn field(&self) -> &Cyclotomic {
        &self.symbols.field
    }

    pub(crate) fn cuspidal_dimension(&self) -> usize {
        self.basis.len() - self.cusps.boundary_rank
    }

    /// The coefficients, on the generators, of the sum that `add` makes.
    pub(crate) fn chain(&self, add: impl FnOnce(&mut Chain)) -> Vec<Fmpz> {
        Chain::of(&self.symbols, &self.presentation, add)
    }

    /// The coordinates over ℚ(χ) of the chains that `add` makes of each item.
    pub(crate) fn coordinates<T: Sync>(
        &self,
        items: &[T],
        add: impl Fn(&mut Chain, &T) + Sync,
    ) -> RationalMatrix {
        let row = |item| self.presentation.in_free(self.field(), self.chain(|c| add(c, item)));
        let rows: Vec<Vec<Fmpz>> = items.par_iter().map(row).collect();
        let width = self.presentation.free.len() * self.field().degree();
        self.constraints.reduce(self.field(), &IntegerMatrix::from_rows(width, rows))
    }

    /// The linear map over ℚ(χ) with these values on the basis, as a matrix that chains multiply.
    pub(crate) fn linear_map(&self, on_basis: &RationalMatrix) -> RationalMatrix {
        let (field, constraints) = (self.field(), &self.constraints);
        let dependence = constraints.dependence(field);
        let minus_pivots =
            &field.transpose(&dependence.numerators) * &field.over_q(&on_basis.numerators);
        let on_pivots = &minus_pivots * &BigInt::from(-1);
        let on_others = &on_basis.numerators * &dependence.denominator;
        let mut on_free = IntegerMatrix::zero(self.presentation.free.len(), on_others.width());
        let places = constraints.pivots.iter().chain(&constraints.others);
        for (&place, row) in places.zip(on_pivots.rows().chain(on_others.rows())) {
            on_free.row_mut(place).clone_from_slice(row);
        }
        let on_free = RationalMatrix::new(on_free, &on_basis.denominator * &dependence.denominator);
        on_free.map(|values| self.presentation.extend(field, values))
    }
}

/// How many times a cusp form occurs in the homology of a sign.
pub(crate) fn copies(sign: Sign) -> usize {
    if sign == Sign::Both { 2 } else { 1 }
}

/// The memory of a coefficient of the presentation, which is about Nᵏ⁻².
pub(crate) fn integer_bytes(grading: &Grading) -> f64 {
    let bits = f64::from(grading.weight - 2) * (2.0 * grading.level.get() as f64).log2();
    if bits < WORD_INTEGER_BITS { 8.0 } else { BIG_INTEGER_OVERHEAD_BYTES + bits / 8.0 }
}
