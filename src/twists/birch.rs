//! Birch's formula: B(d) = Σ χ_d(a)·[a/|d|]^± over a mod |d|, in exact modular symbols.

use num_bigint::BigInt;
use num_rational::Rational64;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use crate::arith::modular::{kronecker, quadratic_character};
use crate::homology::cusp::Cusp;
use crate::symbols::exact::ExactSymbols;
use crate::{Error, Result};

/// Rough seconds for one d, divided by |d|.
pub(super) const SECONDS_PER_RESIDUE: f64 = 4e-8;
/// Longer characters would take too much memory, and are computed value by value.
const TABULATED_BELOW: i64 = 1 << 26;
/// The fewest terms of a sum that are handed to one thread.
const TERMS_PER_TASK: usize = 1 << 12;

/// B(d), for a fundamental discriminant d ≠ 1 with |d| < 2⁴⁰.
pub(super) fn birch_sum(symbols: &ExactSymbols, d: i64) -> Result<Rational64> {
    crate::resources::team::checkpoint();
    let (modulus, side) = (d.abs(), usize::from(d < 0));
    let table = if modulus < TABULATED_BELOW { quadratic_character(d) } else { Vec::new() };
    let character =
        |a: usize| table.get(a).map_or_else(|| kronecker(d, a as u64), |&sign| sign.into());
    let term = |a: usize| match character(a) {
        0 => 0,
        sign => {
            let cusp = Cusp::from_coprime(a as i64, modulus);
            i128::from(sign) * i128::from(symbols.multiples_at(cusp)[side])
        }
    };
    // The terms at a and −a are equal.
    let residues = (1..(modulus as usize).div_ceil(2)).into_par_iter().with_min_len(TERMS_PER_TASK);
    let sum = &symbols.units[side] * BigInt::from(2 * residues.map(term).sum::<i128>());
    let fraction = sum.numer().to_i64().zip(sum.denom().to_i64());
    fraction
        .map(Rational64::from)
        .ok_or_else(|| Error::TooLarge(format!("the L-ratio at {d} passes 2^63")))
}
