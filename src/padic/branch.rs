//! The branches of a p-adic L-function: its components for the powers of the Teichmüller character ω.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rug::Integer;

use super::frobenius::{Frobenius, Quadratic};
use super::residues::Residues;
use crate::arith::big::to_big;
use crate::homology::cusp::Cusp;
use crate::symbols::Symbols;
use crate::{Curve, Result};

/// The integral of ωⁱ(x)·(1 + T)^(log x/log γ) over the units of ℤ_p.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Branch {
    pub(crate) p: u64,
    /// The i, below the order of ω.
    pub(crate) power: u64,
}

impl From<u64> for Branch {
    fn from(p: u64) -> Self {
        Self { p, power: 0 }
    }
}

impl Branch {
    pub(crate) fn new(p: u64, power: i64) -> Self {
        Self { p, power: i128::from(power).rem_euclid((p.max(3) - 1).into()) as u64 }
    }

    /// The branch of ωⁱ times the quadratic character that is a power of ω.
    pub(crate) fn twisted(self) -> Self {
        Self::new(self.p, (self.power + self.p / 2) as i64)
    }

    /// 0 for the plus symbol, and 1 for the minus.
    pub(super) fn side(self) -> usize {
        self.power as usize % 2
    }

    /// The ratio of the period that normalises the series to the one that normalises the symbols.
    pub(super) fn components(self, curve: &Curve) -> BigInt {
        if self.side() == 0 { curve.real_components().into() } else { 1.into() }
    }

    /// The least modulus, at least p, of which ωⁱ is a character.
    pub(super) fn modulus(self) -> u64 {
        if self.p == 2 && self.power == 1 { 4 } else { self.p }
    }

    /// ωⁱ(a), for a unit a.
    pub(super) fn weight(self, ring: &Residues, a: u64) -> Integer {
        match (self.power, self.p) {
            (0, _) => 1.into(),
            (_, 2) => ring.reduce(if a % 4 == 1 { 1 } else { -1 }),
            _ => ring.teichmuller(crate::arith::modular::pow_mod(a, self.power, self.p)),
        }
    }

    /// The cusps whose symbols give the constant term.
    pub(super) fn first_cusps(self) -> Result<Vec<Cusp>> {
        if self.power == 0 {
            return Ok(vec![Cusp::ZERO]);
        }
        Symbols::require_room(self.p as f64 / 2.0)?;
        Ok((1..=self.p as i64 / 2).filter_map(|a| Cusp::new(a, self.modulus() as i64)).collect())
    }

    /// The constant term, from the symbols at [`Self::first_cusps`] as multiples of `unit`, with ω
    /// modulo p^digits.
    pub(super) fn constant_term(
        self,
        alpha: &Frobenius,
        multiples: &[i64],
        unit: &BigRational,
        digits: u32,
    ) -> Quadratic {
        if self.power == 0 {
            return alpha.interpolate(unit * BigInt::from(multiples[0]));
        }
        let ring = Residues::new(self.p, digits as usize);
        let sum: Integer =
            multiples.iter().zip(1..).map(|(&value, a)| self.weight(&ring, a) * value).sum();
        let once = alpha.divide([unit * to_big(&(sum * 2)), BigRational::zero()]);
        if self.modulus() == self.p { once } else { alpha.divide(once) }
    }
}
