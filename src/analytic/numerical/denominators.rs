//! The rationals that a symbol can be, and the rounding of a sum to one of them.
//!
//! Let Λ be the period lattice of the form. If the optimal curve has Manin constant 1, then Λ is the
//! Néron lattice of some curve E′ of the class, whose real and imaginary parts are ½c_∞Ω^±(E′)·ℤ.
//! If δ² is the largest square dividing N, then T_ℓ keeps every cusp in its class when ℓ ≡ 1 mod δ,
//! so #E(F_ℓ)·λ(r) lies in Λ. At a unitary cusp any good ℓ will do; moreover such a cusp is a real
//! point, so Im λ(r) is in ½Ω⁻(E′)·ℤ. Which curve is E′ is not known, so the unit is the greatest
//! common divisor over the class. This replaces Wuthrich's Proposition 1, which fails at 11a3.

use num_integer::Integer;
use num_rational::Ratio;

use super::value::Value;
use crate::analytic::form::CurveForm;
use crate::arith::primes::is_prime;
use crate::curve::isogeny::IsogenyGraph;
use crate::flint::complex_ball::ComplexBall;
use crate::{Curve, Error, Result};

/// The primes ℓ whose point counts bound the order of the cusps. More could only lower the bound.
const SAMPLED_PRIMES: usize = 12;

/// The largest multiple of a unit that an integral may be.
const LARGEST: f64 = (1u64 << 36) as f64;
/// The error allowed in a sum, as a share of the spacing. Rounding needs less than a half.
const ERROR_SHARE: f64 = 0.49;
/// The share where the Manin constant is not proved, so that a constant of 2 makes the rounding fail.
const ERROR_SHARE_IF_ADDITIVE: f64 = 0.24;

pub(crate) struct Denominators {
    /// What every [r]⁺ and [r]⁻ is a multiple of.
    pub(crate) units: [Ratio<i64>; 2],
    /// At unitary cusps the symbols are multiples of this many units.
    coarseness: [i64; 2],
    /// The distances between the possible real parts, and imaginary parts, of λ at unitary cusps.
    spacing: [f64; 2],
    /// The error that is allowed in a sum.
    pub(super) tolerance: f64,
}

/// What every [r]⁺ and [r]⁻ of the first curve of a class is a multiple of, at the unitary cusps and
/// at all cusps.
pub(crate) fn units(
    class: &IsogenyGraph,
    level: u64,
    factors: impl Iterator<Item = (u64, u32)>,
) -> [[Ratio<i64>; 2]; 2] {
    let delta: u64 = factors.map(|(q, exponent)| q.pow(exponent / 2)).product();
    let order_of_cusps = |modulus| order_of_cusps(&class.curves[0], level, modulus);
    let unitary_order = order_of_cusps(1);
    let order = if delta == 1 { unitary_order } else { order_of_cusps(delta).lcm(&unitary_order) };
    let over_class = |sign: usize, divisor: &dyn Fn(i64) -> i64| {
        let units = class.lattices.iter().zip(&class.period_ratios).map(|(lattice, ratios)| {
            let components = 1 + i64::from(lattice.rectangular);
            ratios[sign] * components / (2 * divisor(components))
        });
        units.fold(Ratio::ZERO, |x: Ratio<i64>, y| {
            Ratio::new(x.numer().gcd(y.numer()), x.denom().lcm(y.denom()))
        })
    };
    let unitary = [
        over_class(0, &|_| unitary_order),
        over_class(1, &|components| unitary_order.gcd(&components)),
    ];
    [unitary, if delta == 1 { unitary } else { [0, 1].map(|sign| over_class(sign, &|_| order)) }]
}

impl Denominators {
    pub(crate) fn new(form: &CurveForm) -> Result<Self> {
        let class = form.isogeny_class()?;
        let [unitary, units] = units(&class, form.level, form.factors());
        let periods = [class.lattices[0].real.to_f64(), class.lattices[0].imaginary.to_f64()];
        let spacing =
            [0, 1].map(|i| periods[i] * *unitary[i].numer() as f64 / *unitary[i].denom() as f64);
        let share = if form.is_semistable() { ERROR_SHARE } else { ERROR_SHARE_IF_ADDITIVE };
        Ok(Self {
            units,
            coarseness: [0, 1].map(|i| (unitary[i] / units[i]).to_integer()),
            spacing,
            tolerance: share * spacing[0].min(spacing[1]),
        })
    }

    /// The one possible value of an integral between unitary cusps that lies in the ball.
    pub(super) fn round_ball(&self, ball: &ComplexBall) -> Result<Value> {
        let (re, im) = (ball.re(), ball.im());
        self.round([re.to_f64(), im.to_f64()], re.radius().max(im.radius()))
    }

    /// The one possible value whose real and imaginary parts are within `radius` of these.
    pub(super) fn round(&self, parts: [f64; 2], radius: f64) -> Result<Value> {
        let mut value = Value::default();
        for (i, part) in parts.into_iter().enumerate() {
            let quotient = part / self.spacing[i];
            let radius = radius / self.spacing[i] * (1.0 + 1e-12) + quotient.abs() * 1e-14;
            let (nearest, multiple) =
                (quotient.round(), quotient.round() * self.coarseness[i] as f64);
            if !(radius < 0.5 && (quotient - nearest).abs() <= radius && multiple.abs() < LARGEST) {
                return Err(Error::Unproved(format!(
                    "a modular symbol of {quotient:.3} ± {radius:.3} units is not one integer, and is withheld"
                )));
            }
            value.0[i] = multiple as i64;
        }
        Ok(value)
    }
}

/// The gcd of #E(F_ℓ) over some good primes ℓ ≡ 1 mod `modulus`.
fn order_of_cusps(curve: &Curve, level: u64, modulus: u64) -> i64 {
    let primes =
        (1..).map(|k| 1 + k * modulus).filter(|&l| is_prime(l) && !level.is_multiple_of(l));
    let mut order = 0;
    for l in primes.take(SAMPLED_PRIMES) {
        order = (l as i64 + 1 - curve.ap(l)).gcd(&order);
        if order == 1 {
            break;
        }
    }
    order
}
