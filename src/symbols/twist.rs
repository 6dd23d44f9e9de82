//! The symbols of a curve from those of a quadratic twist of smaller conductor (Wuthrich, §7.2).
//!
//! If E is additive at the primes of D, then its form is f†⊗χ_D, where f† is that of its twist E†,
//! and λ(r) = (1/√D)·Σ χ_D(k)·λ†(r + k/|D|). The lattice of E is u/√D times that of E†, where
//! u¹² = D⁶Δ†/Δ. So no period is needed to pass from one to the other.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::analytic::form::CurveForm;
use crate::arith::modular::kronecker;
use crate::homology::cusp::Cusp;
use crate::{Error, Result};

/// The denominators of cusps stay below this, so that continued fractions fit in words.
pub(crate) const DENOMINATOR_LIMIT: i64 = 1 << 60;

/// How a curve E comes from its base E†.
pub(crate) struct Twist {
    /// Of the curve E itself.
    pub(super) form: CurveForm,
    pub(crate) d: i64,
    u: BigInt,
}

impl Twist {
    /// The twist at every prime where that makes the reduction semistable, with the form of E†. At
    /// a prime that stayed additive, it would turn unitary cusps into others.
    pub(super) fn to_semistable(form: CurveForm) -> Result<(Self, CurveForm)> {
        Self::to_exponent(form, 1)
    }

    /// The twist of least level, even where it stays additive, for jobs to which all cusps are alike.
    pub(crate) fn to_least_level(form: CurveForm) -> Result<(Self, CurveForm)> {
        Self::to_exponent(form, u32::MAX)
    }

    fn to_exponent(form: CurveForm, at_most: u32) -> Result<(Self, CurveForm)> {
        let (d, base) = form.least_twist(at_most)?;
        let u = base.curve.twist_scale(d, &form.curve);
        Ok((Self { form, d, u }, base))
    }

    /// About how many symbols of E† go into one of E.
    pub(super) fn terms(&self) -> f64 {
        self.d.unsigned_abs() as f64
    }

    /// Refuses a cusp whose translates would not fit in words.
    pub(super) fn require_small(&self, cusps: &[Cusp]) -> Result<()> {
        let limit = DENOMINATOR_LIMIT / self.d.abs();
        cusps.iter().find(|r| r.denominator() >= limit).map_or(Ok(()), |r| {
            Err(Error::TooLarge(format!(
                "the denominator of {r} is too large: for this curve it must be below {limit}"
            )))
        })
    }

    /// The pairs (k, χ_D(k)) for k prime to D.
    pub(super) fn character(&self) -> Vec<(i64, i64)> {
        let pairs = (0..self.d.abs()).map(|k| (k, kronecker(self.d, k as u64).into()));
        pairs.filter(|&(_, sign)| sign != 0).collect()
    }

    /// The cusps r + k/|D| modulo 1.
    pub(super) fn translates(
        &self,
        r: Cusp,
        character: &[(i64, i64)],
    ) -> impl Iterator<Item = Cusp> {
        let (a, m, d) = (r.numerator(), r.denominator(), self.d.abs());
        character.iter().map(move |&(k, _)| {
            if m == 0 || (d == 1 && (0..m).contains(&a)) {
                return r;
            }
            Cusp::new((a.rem_euclid(m) * d + k * m) % (m * d), m * d).expect("the cusp is finite")
        })
    }

    /// The symbols of E at r, from those of E† at its [`Twist::translates`].
    pub(super) fn combine(
        &self,
        values: impl Iterator<Item = [i64; 2]>,
        character: &[(i64, i64)],
    ) -> [i64; 2] {
        let [plus, minus] = values.zip(character).fold([0, 0], |sum, (value, (_, sign))| {
            [sum[0] + sign * value[0], sum[1] + sign * value[1]]
        });
        if self.d > 0 { [plus, minus] } else { [minus, -plus] }
    }

    /// The units of the symbols of E, from those of E†.
    pub(crate) fn units(&self, units: [BigRational; 2]) -> [BigRational; 2] {
        let [plus, minus] = units.map(|unit| unit / &self.u);
        if self.d > 0 { [plus, minus] } else { [minus, plus] }
    }
}
