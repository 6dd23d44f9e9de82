//! Multiplicative integrals against the measure μ{0 → ∞} on P¹(ℚ_p) (§§1.3–1.5).
//!
//! Every τ here reduces to a point outside P¹(𝔽_p), so every integral is a unit.

use rayon::prelude::*;
use rug::Integer;

use super::unramified::{Element, Unramified};
use crate::arith::indefinite_forms::QuadraticForm;
use crate::padic::overconvergent::distribution::Distribution;
use crate::padic::overconvergent::request::Parity;

/// The measure, in the variable x = −t, disc by disc.
pub(super) struct Measure<'a> {
    field: &'a Unramified,
    /// For each b < p: the measure of b + pℤ_p, and the series in z of ∫ log(1 + (x − b)z) over it.
    discs: Vec<(i64, Vec<Integer>)>,
    exponential: Vec<Integer>,
}

/// The digits n of the moments for which the integrals have `digits`: the term pʲ/j of the
/// logarithm multiplies a moment known modulo pⁿ⁻ʲ.
pub(super) fn digits_of_moments(p: u64, digits: usize) -> usize {
    (digits..).find(|&n| n - (n as u64).ilog(p) as usize >= digits).expect("n − log n grows")
}

impl<'a> Measure<'a> {
    /// From the moments on the discs, and their exact total measures.
    pub(super) fn new(field: &'a Unramified, moments: &[Distribution], masses: &[i64]) -> Self {
        let (ring, logarithm) = (&field.ring, field.ring.logarithm_series());
        let series = |mu: &Distribution| {
            mu.iter().zip(&logarithm).map(|(m, c)| ring.reduce(m * c)).collect()
        };
        let discs = masses.iter().copied().zip(moments.iter().map(series)).collect();
        // ord_p(pᵏ/k!) ≥ k·(p − 2)/(p − 1).
        let terms = ring.digits() + ring.digits() / (ring.p as usize - 2) + 1;
        Self { field, discs, exponential: ring.exponential_series(terms) }
    }

    /// ⨍ (x + τ₂)/(x + τ₁): the double integral from τ₁ to τ₂ and from 0 to ∞.
    fn double_integral(&self, from: &Element<'a>, to: &Element<'a>) -> Element<'a> {
        let (mut product, mut log) = (self.field.integer(1), self.field.integer(0));
        for (b, (mass, series)) in self.discs.iter().enumerate() {
            let [lower, upper] = [from, to].map(|tau| tau + self.field.integer(b));
            let inverse = lower.inverse();
            log = log + upper.inverse().evaluate(series) - inverse.evaluate(series);
            product = product * (upper * inverse).pow(*mass);
        }
        // x ↦ −1/x takes the disc at infinity to pℤ_p, and changes the sign of the measure.
        let [lower, upper] =
            [from, to].map(|tau| (self.field.integer(0) - tau).evaluate(&self.discs[0].1));
        product * (log + lower - upper).shifted_down(1).evaluate(&self.exponential)
    }

    /// The indefinite integral at τ from 0 to ∞, which is the double one from 1 − 1/τ to τ − 1.
    fn indefinite_integral(&self, form: QuadraticForm) -> Element<'a> {
        crate::resources::team::checkpoint();
        let one = self.field.integer(1);
        let tau = self.field.element(-form.b, 1) * self.field.integer(2 * form.a).inverse();
        self.double_integral(&(&one - tau.inverse()), &(tau - &one))
    }

    /// The indefinite integral at τ from ∞ to γ∞, where γ is the automorph of τ that belongs to the
    /// fundamental unit, or for the odd symbol to the least unit of norm 1.
    ///
    /// The convergents of τ join ∞ to γ∞. A matrix of determinant (−1)ⁱ moves their ith step to
    /// {∞, 0}, and τ to the fractional part of its ith complete quotient.
    pub(super) fn period(&self, cycle: &[QuadraticForm], parity: Parity) -> Element<'a> {
        let one = || self.field.integer(1);
        if parity == Parity::Minus && cycle.len() % 2 == 1 {
            // The unit of norm 1 goes twice round an odd cycle, with opposite exponents, which cancel.
            return one();
        }
        let step = |(i, form): (usize, &QuadraticForm)| {
            let exponent = if i % 2 == 0 { 1 } else { parity.sign() };
            self.indefinite_integral(form.fractional_part()).pow(exponent.into())
        };
        cycle.par_iter().enumerate().map(step).reduce(one, |x, y| x * y)
    }
}
