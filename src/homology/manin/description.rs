//! What can be asked of one space: its dimensions and basis, an operator, and the class of a path.

use super::cuspidal::Cuspidal;
use super::cyclotomic::Cyclotomic;
use super::dimension::Grading;
use super::operator::Operator;
use super::space::{SymbolSpace, copies, integer_bytes};
use super::symbols::{ManinSymbol, ManinSymbols};
use crate::arith::factor::factor;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::cusp::Cusp;
use crate::homology::relations::Sign;
use crate::resources::machine::require_memory;
use crate::{Error, Result};

/// The rational numbers in the largest matrix that is written out.
const MOST_ENTRIES: f64 = 2.5e7;

/// The products that the Hecke operators may take: about ten minutes on one core.
const MOST_PRODUCTS: f64 = 3e10;
/// The estimated peak memory, as a multiple of that of the matrices' entries.
const WORKING_COPIES: f64 = 8.0;

/// The modular symbol XⁱYᵏ⁻²⁻ⁱ{from, to}.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SymbolPath {
    /// The exponent i of X.
    pub power: usize,
    /// Where the path starts.
    pub from: Cusp,
    /// Where it ends.
    pub to: Cusp,
}

impl SymbolPath {
    /// Refuses a power of X that the weight does not have.
    pub(crate) fn check(&self, grading: &Grading) -> Result<()> {
        let (power, weight) = (self.power, grading.weight);
        if power > weight as usize - 2 {
            let cause = format!("in weight {weight} it is at most {}", weight - 2);
            return Err(Error::Input(format!("the power of X cannot be {power}: {cause}")));
        }
        Ok(())
    }
}

/// The answers. Dimensions and matrices are over ℚ(χ).
pub(crate) struct Description {
    pub(crate) basis: Vec<ManinSymbol>,
    pub(crate) cuspidal_dimension: usize,
    pub(crate) new_dimension: usize,
    /// A basis of the cuspidal symbols or of the new ones, if anything is asked of them.
    pub(crate) subspace: Option<RationalMatrix>,
    /// The matrix of each operator on that basis.
    pub(crate) matrices: Vec<RationalMatrix>,
    /// The coordinates of the path, as one row.
    pub(crate) class: Option<RationalMatrix>,
}

impl Description {
    /// Refuses, before it starts, what does not exist or is too large.
    pub(crate) fn new(
        grading: &Grading,
        sign: Sign,
        operators: &[Operator],
        is_new: bool,
        path: Option<SymbolPath>,
    ) -> Result<Self> {
        operators.iter().try_for_each(|operator| operator.check(grading, sign))?;
        let has_subspace = is_new || !operators.is_empty();
        if has_subspace {
            require_room(grading, sign, operators)?;
        }
        path.iter().try_for_each(|path| path.check(grading))?;
        if grading.parity_fault().is_some() {
            let empty = |height| RationalMatrix::from(IntegerMatrix::zero(height, 0));
            return Ok(Self {
                basis: vec![],
                cuspidal_dimension: 0,
                new_dimension: 0,
                subspace: has_subspace.then(|| empty(0)),
                matrices: operators.iter().map(|_| empty(0)).collect(),
                class: path.map(|_| empty(1)),
            });
        }
        SymbolSpace::require_room(grading, sign)?;
        let symbols = ManinSymbols::new(grading.clone());
        let space = SymbolSpace::new(&symbols, sign)?;
        let new_dimension = copies(sign) * grading.newforms();
        let subspace = || match is_new {
            true => Cuspidal::new_subspace(&space, new_dimension),
            false => Cuspidal::new(&space),
        };
        let subspace = has_subspace.then(subspace).transpose()?;
        let restricted =
            |&operator: &Operator| Some(subspace.as_ref()?.restrict(&space.matrix(operator)));
        Ok(Self {
            cuspidal_dimension: space.cuspidal_dimension(),
            new_dimension,
            matrices: operators.iter().filter_map(restricted).collect(),
            subspace: subspace.map(|subspace| subspace.basis()),
            class: path.map(|path| space.class_of_path(path.power, path.from, path.to)),
            basis: space.basis.clone(),
        })
    }
}

fn require_room(grading: &Grading, sign: Sign, operators: &[Operator]) -> Result<()> {
    let size = (copies(sign) * grading.cusp_forms()) as f64;
    let degree = Cyclotomic::sizes(&grading.character).0 as f64;
    let job = match operators {
        [] => format!("the new subspace at {grading}"),
        [operator] => format!("the matrix of {operator} at {grading}"),
        _ => format!("the list of {} matrices at {grading}", operators.len()),
    };
    let entries = size * size * degree * operators.len().max(1) as f64;
    if entries > MOST_ENTRIES {
        let limit = format!("and the limit is {MOST_ENTRIES:e}");
        return Err(Error::TooLarge(format!("{job} has {entries:.1e} entries, {limit}")));
    }
    let steps = |operator: &Operator| -> f64 {
        let &Operator::Hecke(n) = operator else { return 0.0 };
        // Each further factor of n is a product of two matrices.
        let at_prime = |(p, e): (u64, u32)| {
            p as f64 * (p as f64).ln() + f64::from(e - u32::from(p == n)) * size * size * degree
        };
        factor(n).into_iter().map(at_prime).sum()
    };
    let each = f64::from(grading.weight - 1).powi(2) * integer_bytes(grading) / 8.0;
    let products = (size + 1.0) * operators.iter().map(steps).sum::<f64>() * each;
    if products > MOST_PRODUCTS {
        let limit = format!("and the limit is {MOST_PRODUCTS:e}");
        return Err(Error::TooLarge(format!("{job} takes {products:.1e} products, {limit}")));
    }
    // A denominator is a norm from ℚ(χ), so it is about φ times as long as a coefficient.
    require_memory(&job, WORKING_COPIES * entries * degree * integer_bytes(grading))
}
