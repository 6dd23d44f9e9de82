//! The Taylor series of a newform's L-function at the centre, in ball arithmetic.
//!
//! With x_n = 2πn/√N, Λ(k/2 + t) = Σ a_n·G(t, x_n) + ε·Σ conj(a_n)·G(−t, x_n), for the G of
//! [`UpperGamma`] and some |ε| = 1.

use std::collections::BTreeMap;
use std::f64::consts::{LN_2, TAU};
use std::sync::{Arc, Mutex, OnceLock};

use super::cost::require_terms;
use super::integral::{SAMPLE, tail, terms_at_rate};
use super::orbit::Orbit;
use crate::analytic::upper_gamma::{UpperGamma, exponential};
use crate::curve::root_number::root_number;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::homology::manin::dimension::Grading;
use crate::{Error, Result};

/// The weights of the a_n for one number of terms, which the orbits of a space share.
pub(super) struct Series {
    weight: u32,
    pub(super) terms: usize,
    /// 2π/√N, at the precision of the weights.
    rate: Ball,
    /// A bound on the terms that are left out of any sum.
    tail: Ball,
    /// The error expected of a sum, if rounding adds little to the tail.
    pub(super) error: Ball,
    /// The rth Taylor coefficients of the G.
    orders: Vec<OnceLock<ComplexMatrix>>,
    /// e^(−x_n·y), at y = 1/`SAMPLE` and at `SAMPLE`.
    samples: OnceLock<ComplexMatrix>,
}

/// Those that have been made for one space, by their bits and their last order.
#[derive(Default)]
pub(super) struct SharedSeries(Mutex<BTreeMap<(u32, usize), Arc<Series>>>);

/// The same for one orbit, under some embeddings.
pub(super) struct Sums<'a> {
    series: &'a Series,
    coefficients: ComplexMatrix,
    epsilons: Vec<ComplexBall>,
}

impl Orbit {
    /// The sign of the functional equation, if the character is trivial: iᵏ times that of W_N.
    pub(super) fn sign(&self) -> Option<i8> {
        let turn = if self.grading().weight.is_multiple_of(4) { -1 } else { 1 };
        self.atkin_lehner().map(|signs| turn * root_number(signs.into_values()))
    }

    /// L^(r)(σf, k/2)/r! under each embedding, with an error of about 2^−bits, and those σ(θ).
    pub(super) fn taylor_coefficients(
        &mut self,
        r: usize,
        bits: u32,
        shared: &SharedSeries,
    ) -> Result<[Vec<ComplexBall>; 2]> {
        let new = || Series::new(self.grading(), -f64::from(bits) * LN_2, r + 1).into();
        let series =
            shared.0.lock().expect("no holder panics").entry((bits, r)).or_insert_with(new).clone();
        require_terms(self.grading(), self.dimension(), series.terms, series.rate.bits())?;
        self.extend(series.terms)?;
        let (k, bits) = (i64::from(series.weight), 64 + bits + self.system.lost_bits());
        let roots = ComplexMatrix::roots(&self.system.polynomial, bits).row(0);
        let sums = series.sums(self, &roots, bits)?;

        // L(s) is Λ(s) times (2π/√N)ˢ/Γ(s).
        let (logarithm, gamma) =
            (series.rate.ln(), (Ball::from_i64(k, bits) / 2).gamma_series(r + 1));
        let (scale, mut factor) = ((&logarithm * k / 2).exp(), Vec::<Ball>::new());
        for power in exponential(&logarithm, r + 1) {
            let known = gamma[1..].iter().zip(factor.iter().rev());
            factor.push(known.fold(power * &scale, |rest, (g, c)| rest - g * c) / &gamma[0]);
        }
        let mut values = vec![ComplexBall::zero(bits); roots.len()];
        let is_zero = |j: usize| self.sign() == Some(if j % 2 == 1 { 1 } else { -1 });
        for j in (0..=r).filter(|&j| !is_zero(j)) {
            for (value, z) in values.iter_mut().zip(sums.completed(j)) {
                let z = if self.sign().is_some() { ComplexBall::from(&z.re()) } else { z };
                *value = &*value + z * &factor[r - j];
            }
        }
        Ok([values, roots])
    }
}

impl Series {
    /// The error is a share of the first term. The coefficients of orders below `orders` can be had.
    pub(super) fn new(grading: &Grading, log_of_error: f64, orders: usize) -> Self {
        let (k, rate) = (grading.weight, TAU / (grading.level.get() as f64).sqrt());
        let half = Ball::from_i64(k.into(), 64) / 2;
        let first = half.gamma_series(1)[0].ln().to_f64() - half.to_f64() * rate.ln();
        let terms = terms_at_rate(rate / SAMPLE, k, -(first + log_of_error) / LN_2);
        // The power series of G cancels from e^x to e^(−x).
        let bits = 96 + (3.0 * rate * terms as f64) as u32;
        let rate = Ball::pi(bits) * 2 / Ball::from_i64(grading.level.get() as i64, bits).sqrt();
        let tail = tail(&(&rate / Ball::from_f64(SAMPLE, bits)), k, terms);
        let error = Ball::from_f64(first + log_of_error, 64).exp() * 16;
        let orders = (0..orders).map(|_| OnceLock::new()).collect();
        Self { weight: k, terms, rate, tail, error, orders, samples: OnceLock::new() }
    }

    /// At these roots of the orbit's h. It must have enough coefficients.
    pub(super) fn sums(&self, orbit: &Orbit, roots: &[ComplexBall], bits: u32) -> Result<Sums<'_>> {
        let (system, sign) = (&orbit.system, orbit.sign());
        let coefficients = system.embedded(system.scaled.rows().take(self.terms), roots, bits);
        let mut sums = Sums { series: self, coefficients, epsilons: Vec::new() };

        // θ(1/y) = ε·yᵏ·conj θ(y), for θ(y) = Σ a_n·e^(−x_n·y).
        let (samples, power) =
            (sums.with(self.samples()), Ball::from_f64(SAMPLE, bits).pow(self.weight.into()));
        let epsilon = |s: usize| {
            let (left, right) = (samples.entry(0, s), samples.entry(1, s).conjugate() * &power);
            let Some(sign) = sign else { return Ok(left / right) };
            let fault = || Error::Unproved("a newform fails its functional equation".into());
            (left - right * i64::from(sign))
                .contains_zero()
                .then(|| ComplexBall::from(&Ball::from_i64(sign.into(), 64)))
                .ok_or_else(fault)
        };
        sums.epsilons = (0..roots.len()).map(epsilon).collect::<Result<_>>()?;
        Ok(sums)
    }

    fn samples(&self) -> &ComplexMatrix {
        self.samples.get_or_init(|| {
            let y = Ball::from_f64(SAMPLE, self.rate.bits());
            let steps = [&self.rate / &y, &self.rate * &y].map(|x| (-&x).exp());
            ComplexMatrix::from_fn([2, self.terms], self.rate.bits(), |i, n| {
                ComplexBall::from(&steps[i].pow(n as u64 + 1))
            })
        })
    }

    /// Past x = k each coefficient of G is at most e^(−x), so the tail of θ bounds theirs.
    fn weights(&self, r: usize) -> &ComplexMatrix {
        self.orders[r].get_or_init(|| {
            let bits = self.rate.bits();
            let cut = 64 + (1.5 * self.rate.to_f64() * self.terms as f64) as u32;
            let g = UpperGamma::new(self.weight, r..r + 1, bits).cut_at(cut);
            let weight = |_, n: usize| ComplexBall::from(&g.at(&(&self.rate * (n as i64 + 1)))[0]);
            ComplexMatrix::from_fn([1, self.terms], bits, weight)
        })
    }
}

impl Sums<'_> {
    /// The coefficient of tʳ in Λ(k/2 + t), under each embedding.
    pub(super) fn completed(&self, r: usize) -> Vec<ComplexBall> {
        let halves = self.with(self.series.weights(r)).row(0).into_iter().zip(&self.epsilons);
        let sign = if r.is_multiple_of(2) { 1 } else { -1 };
        halves.map(|(z, epsilon)| &z + z.conjugate() * epsilon * sign).collect()
    }

    fn with(&self, weights: &ComplexMatrix) -> ComplexMatrix {
        (weights * &self.coefficients).map(|_, z| z.widened(&self.series.tail))
    }
}
