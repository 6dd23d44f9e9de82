//! A p-adic L-series, each of whose coefficients carries the precision that is proved.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use serde::Serialize;

use crate::arith::big::split_power;
use crate::json::exact;

/// value + O(p^precision), with 0 ≤ value < p^precision and only p in the denominator.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Coefficient {
    #[serde(serialize_with = "exact")]
    pub(crate) value: BigRational,
    pub(crate) precision: u32,
}

impl Coefficient {
    /// x + O(p^precision).
    pub(crate) fn new(x: &BigRational, p: u64, precision: u32) -> Self {
        let p = BigInt::from(p);
        let (poles, unit) = split_power(x.denom(), &p);
        let modulus = p.pow(precision + poles);
        let inverse = unit.modinv(&modulus).expect("the cofactor is prime to p");
        Self {
            value: BigRational::new((x.numer() * inverse).mod_floor(&modulus), p.pow(poles)),
            precision,
        }
    }

    /// As `605 + O(5^6)`.
    pub(crate) fn display(&self, p: u64) -> impl fmt::Display {
        format!("{} + O({p}^{})", self.value, self.precision)
    }
}

/// The reduction at p, which decides the root α of Frobenius that the series belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ReductionAtP {
    /// α is the unit root of X² − a_p·X + p.
    Ordinary,
    /// α is either root of X² − a_p·X + p, and is not in ℚ_p.
    Supersingular,
    /// α = 1.
    Split,
    /// α = −1.
    NonSplit,
}

/// L_p(E, α, T), in T = γ − 1 with γ = 1 + p (5 for p = 2), divided by the curve's real period.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct PadicSeries {
    pub(crate) p: u64,
    pub(crate) reduction: ReductionAtP,
    /// Of T⁰, T¹, …. At a supersingular prime the series is G + αH, and these are of G.
    pub(crate) coefficients: Vec<Coefficient>,
    /// Of H, at a supersingular prime.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) alpha_coefficients: Option<Vec<Coefficient>>,
    /// Whether the series rests on Manin's conjecture that the optimal curve's constant is 1.
    pub(crate) assumes_manin_constant: bool,
}
