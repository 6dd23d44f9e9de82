//! A p-adic L-series, each of whose coefficients carries the precision that is proved.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use serde::{Serialize, Serializer};

use super::branch::Branch;
use super::frobenius::{Frobenius, ReductionAtP};
use crate::Curve;
use crate::arith::big::split_power;
use crate::json::exact;

/// value + O(p^precision), with 0 ≤ value < p^precision and only p in the denominator.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PadicNumber {
    /// The representative.
    #[serde(serialize_with = "exact")]
    pub value: BigRational,
    /// The power of p to which it is proved.
    pub precision: u32,
}

impl PadicNumber {
    /// x + O(p^precision).
    pub(crate) fn new(x: &BigRational, p: u64, precision: u32) -> Self {
        let p = BigInt::from(p);
        let (poles, unit) = split_power(x.denom(), &p);
        let modulus = p.pow(precision + poles);
        let inverse = unit.modinv(&modulus).expect("the cofactor is prime to p");
        let value = BigRational::new((x.numer() * inverse).mod_floor(&modulus), p.pow(poles));
        Self { value, precision }
    }

    /// Its valuation at its prime, unless it is zero to its precision.
    ///
    /// ```
    /// use findcurves::{Context, CurveName, PadicLRequest};
    ///
    /// let series = PadicLRequest::new("11a1".parse::<CurveName>()?, 5).run(&Context::new())?;
    /// assert_eq!(series.coefficients[0].valuation(5), Some(1));
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn valuation(&self, p: u64) -> Option<i32> {
        (!self.value.is_zero() && p > 1).then(|| valuation(&self.value, p))
    }
}

/// For x ≠ 0.
pub(super) fn valuation(x: &BigRational, p: u64) -> i32 {
    let [above, below] = [x.numer(), x.denom()].map(|n| split_power(n, &p.into()).0 as i32);
    above - below
}

/// L_p(E, α, T), in T = γ − 1 with γ = 1 + p (5 for p = 2), divided by the curve's real period.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PadicSeries {
    /// The prime.
    pub p: u64,
    /// The curve's reduction there.
    pub reduction: ReductionAtP,
    /// Of T⁰, T¹, …. At a supersingular prime the series is G + αH, and these are of G.
    pub coefficients: Vec<PadicNumber>,
    /// Of H, at a supersingular prime.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha_coefficients: Option<Vec<PadicNumber>>,
    /// Whether the series rests on Manin's conjecture that the optimal curve's constant is 1.
    pub assumes_manin_constant: bool,
    /// The reduced minimal model.
    #[serde(rename = "ainvs")]
    pub curve: Curve,
    /// The power of the Teichmüller character, reduced modulo its order. If it is odd, the series is divided
    /// by the least imaginary period.
    pub branch: u64,
    /// λ and μ, if they were asked for.
    #[serde(flatten)]
    pub invariants: Option<IwasawaInvariants>,
    /// The regulator and Ш, if they were asked for.
    #[serde(flatten)]
    pub sha: Option<PadicSha>,
    /// The name that a file of curves gave it. It is the user's text, and may hold any character.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

impl PadicSeries {
    /// From the parts in G and H of each coefficient.
    pub(super) fn new(
        curve: &Curve,
        branch: Branch,
        alpha: &Frobenius,
        terms: Vec<[PadicNumber; 2]>,
        assumes_manin_constant: bool,
    ) -> Self {
        let (coefficients, of_alpha) = terms.into_iter().map(|[x, y]| (x, y)).unzip();
        Self {
            p: branch.p,
            reduction: alpha.reduction,
            coefficients,
            alpha_coefficients: (alpha.reduction == ReductionAtP::Supersingular)
                .then_some(of_alpha),
            assumes_manin_constant,
            curve: curve.clone(),
            branch: branch.power,
            invariants: None,
            sha: None,
            name: None,
        }
    }
}

/// Iwasawa's invariants. Each list has one entry, or at a supersingular prime those of Pollack's plus and
/// minus series, or of Sprung's two.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct IwasawaInvariants {
    /// The first power of T whose coefficient has valuation μ.
    #[serde(serialize_with = "one_or_list")]
    pub lambda: Vec<u32>,
    /// The least valuation of a coefficient.
    #[serde(serialize_with = "one_or_list")]
    pub mu: Vec<i32>,
    /// If not, they are those of the coefficients that were tried, and μ may be smaller.
    #[serde(rename = "invariants_proved")]
    pub are_proved: bool,
    /// Whether the two series are Sprung's, as they are at a supersingular prime with a_p ≠ 0.
    #[serde(rename = "invariants_are_sprungs")]
    pub are_sprungs: bool,
}

fn one_or_list<S: Serializer>(values: &[impl Serialize], serializer: S) -> Result<S::Ok, S::Error> {
    match values {
        [value] => value.serialize(serializer),
        _ => values.serialize(serializer),
    }
}

/// The terms of the p-adic conjecture of Birch and Swinnerton-Dyer.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PadicSha {
    /// The order of the series at T = 0. It is the `rank`, or one more at a split prime.
    pub order_of_vanishing: u32,
    /// The determinant of the p-adic height pairing, as Stein and Wuthrich normalise it.
    pub regulator: PadicNumber,
    /// The power of p in the order of Ш that the conjecture gives.
    pub sha_valuation: i32,
    /// Whether Kato's theorem makes that an upper bound: Galois is proved to map onto GL₂(ℤ_p).
    pub sha_valuation_is_bound: bool,
    /// The rank of E(ℚ), which is proved.
    pub rank: u32,
}
