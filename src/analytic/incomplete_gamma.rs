//! The sums S_r = 2·Σ a_n/n·G_r(2πn/√N) in double-double (Cremona, §2.13).
//!
//! G_r(x) is the coefficient of zʳ in x^(−z)·Γ(1 + z, x). It lies between 0 and e^(−x)/xʳ. Up to
//! x = 24 it is found from its power series
//!
//!   G_r(x) = [zʳ] x^(−z)·Γ(1 + z) + (−1)ʳ Σ_{k≥1} (−x)ᵏ/(kʳ·k!),
//!
//! whose cancellation costs 35 of the 106 bits, and from there on from its asymptotic series.
//! The balls of `taylor` give the same at any precision, but take ten times as long at N = 10¹⁰.

use std::f64::consts::{E, TAU};
use std::sync::OnceLock;

use multiversion::multiversion;
use rayon::prelude::*;

use super::series::WORD_BITS;
use super::truncation::{SAFETY, tail, terms_needed};
use crate::arith::double_double::{DOUBLE_DOUBLE_ROUNDING, DoubleDouble, ROUNDING};
use crate::arith::lanes::{Floats, Lanes};
use crate::flint::ball::Ball;

/// The largest r for which the bounds below are derived.
pub(super) const MAX_ORDER: u32 = 12;

/// Where the asymptotic series takes over, and its number of terms.
const CROSSOVER: usize = 24;

/// The terms of the power series that leave less than 10⁻²² at x ≤ 24.
const POWER_TERMS: usize = 104;

/// The terms of the series of artanh z that leave less than 10⁻²⁸ at |z| < 0.172.
const LOGARITHM_TERMS: usize = 17;

/// Four AVX2 vectors, which hide the latency of Horner's rule in double-double.
const LANES: usize = 16;
const TERMS_PER_TASK: usize = 1 << 14;

type Wide = DoubleDouble<Lanes<LANES>>;

/// The last n whose a_n [`sum`] needs for a truncation error of `error`.
pub(crate) fn terms(conductor: u64, error: f64) -> usize {
    let y = 1.0 / (conductor as f64).sqrt();
    terms_needed(y, error / 2.0).max((CROSSOVER as f64 / (TAU * y)) as usize + 1)
}

/// S_r for 1 ≤ r ≤ 12, from all of `an`. Its rounding error is about 10⁻¹⁹·N^(1/4).
pub(crate) fn sum(an: &[i32], conductor: u64, r: u32) -> Ball {
    let step = Ball::pi(WORD_BITS) * 2 / Ball::from_integer(&conductor.into(), WORD_BITS).sqrt();
    let scale = Scale { step: step.to_double_double(), log: step.ln().to_double_double() };
    let (h, series) = (scale.step.high, Expansions::of_order(r));
    let last_near = (CROSSOVER as f64 / h) as usize;
    let near = &an[1..=last_near];
    let task = |(i, an)| sum_near(an, 1 + i * TERMS_PER_TASK, &scale, series);
    let parts: Vec<Ball> = if near.len() <= TERMS_PER_TASK {
        vec![task((0, near))]
    } else {
        near.par_chunks(TERMS_PER_TASK).enumerate().map(task).collect()
    };

    let far =
        an[last_near + 1..].chunks(TERMS_PER_TASK).zip((last_near + 1..).step_by(TERMS_PER_TASK));
    let far = far.map(|(an, first)| Ball::from_f64(sum_far(an, first, h, series), WORD_BITS));
    // The asymptotic series of eˣG_r(x), cut at K terms, is out by at most K!/xᴷ < 4.7·10⁻¹⁰. That
    // is in Taylor's remainder for lnʳ(1 + t), as the Stirling numbers |s(K, j)| add up to K!.
    // Rounding adds three errors for each row of a task, and a few hundred in its exponential.
    let relative_error = 4.7e-10 + ROUNDING * TERMS_PER_TASK as f64;
    let error = relative_error * tail(h / TAU, last_near) + tail(h / TAU, an.len() - 1);
    let error = Ball::zero(WORD_BITS).widened(&Ball::from_f64(error, WORD_BITS));
    parts.into_iter().chain(far).fold(error, |sum, part| sum + part) * 2
}

/// 2π/√N and its logarithm.
struct Scale {
    step: DoubleDouble,
    log: DoubleDouble,
}

/// The coefficients of the expansions of G_r.
struct Expansions {
    /// Of the polynomial in −ln x.
    logarithmic: Vec<DoubleDouble>,
    power: Vec<DoubleDouble>,
    /// Of eˣG_r(x) in 1/x: the Stirling numbers s(k, r).
    asymptotic: Vec<f64>,
    /// Of 2·artanh(z)/z in z².
    artanh: Vec<DoubleDouble>,
    ln_2: DoubleDouble,
}

impl Expansions {
    fn of_order(r: u32) -> &'static Self {
        static ALL: [OnceLock<Expansions>; MAX_ORDER as usize + 1] =
            [const { OnceLock::new() }; MAX_ORDER as usize + 1];
        ALL[r as usize].get_or_init(|| Self::new(r))
    }

    fn new(r: u32) -> Self {
        let integer = |n| Ball::from_i64(n, WORD_BITS);
        let gamma = integer(1).gamma_series(r as usize + 1);
        let logarithmic = (0..=r as usize)
            .map(|j| (&gamma[r as usize - j] / (1..=j as i64).product::<i64>()).to_double_double());
        let mut power = vec![DoubleDouble::new(0.0)];
        let mut term = integer((-1i64).pow(r));
        for k in 1..=POWER_TERMS as i64 {
            term = term / -k;
            power.push((&term / integer(k).pow(r.into())).to_double_double());
        }
        let mut stirling = [0i128; CROSSOVER + 1];
        stirling[0] = 1;
        let asymptotic = (0..CROSSOVER as i128).map(|k| {
            let entry = stirling[r as usize] as f64;
            for j in (0..=CROSSOVER).rev() {
                stirling[j] = if j > 0 { stirling[j - 1] } else { 0 } - k * stirling[j];
            }
            entry
        });
        let artanh = (0..LOGARITHM_TERMS).map(|k| DoubleDouble::quotient(2.0, (2 * k + 1) as f64));
        Self {
            logarithmic: logarithmic.collect(),
            power,
            asymptotic: asymptotic.collect(),
            artanh: artanh.collect(),
            ln_2: integer(2).ln().to_double_double(),
        }
    }

    /// ln n to within 10⁻²⁷, for integers 1 ≤ n < 2⁴⁰.
    #[inline(always)]
    fn logarithm(&self, n: Lanes<LANES>) -> Wide {
        let exponent = |i: usize| (n.0[i] * std::f64::consts::SQRT_2).to_bits() >> 52;
        let power = Lanes::from_fn(|i| f64::from_bits(exponent(i) << 52));
        let z = Wide::quotient(n - power, n + power);
        let twos = Wide::new(Lanes::from_fn(|i| f64::from(exponent(i) as i32 - 1023)));
        twos * Wide::splat(self.ln_2) + z * (z * z).polynomial(&self.artanh)
    }
}

/// A length of the power series after which its terms are below 10⁻²³ and fall by half or more.
fn power_terms(x: f64) -> usize {
    ((E * x + 14.0 * x.sqrt().sqrt()) as usize + 14).min(POWER_TERMS)
}

/// Σ a_n/n·G_r(x_n) for the a_n from n = `first` on, where x_n ≤ 24.
#[multiversion(targets("x86_64+avx2+fma"))]
fn sum_near(an: &[i32], first: usize, scale: &Scale, series: &Expansions) -> Ball {
    crate::resources::team::checkpoint();
    let mut sum = Wide::new(Lanes::splat(0.0));
    let mut error = 0.0;
    for (chunk, start) in an.chunks(LANES).zip((first..).step_by(LANES)) {
        let last = chunk.len() - 1;
        let n = Lanes::from_fn(|i| (start + i.min(last)) as f64);
        let a = Lanes::from_fn(|i| chunk.get(i).map_or(0.0, |&a| a.into()));
        let x = Wide::new(n) * Wide::splat(scale.step);
        let log = series.logarithm(n) + Wide::splat(scale.log);
        let largest = x.high.0[last];
        let length = power_terms(largest);
        let g = (-log).polynomial(&series.logarithmic) + x.polynomial(&series.power[..=length]);
        let weights = Wide::quotient(a, n);
        sum = sum + weights * g;

        // The term in xᵏ meets at most 6k roundings, which its denominator kʳ absorbs. The
        // polynomial in ln x, and its derivative, are below max(x, 1/x) in size.
        let logarithmic = largest.max(1.0 / x.high.0[0]) * 2e-27;
        let each = 6.0 * DOUBLE_DOUBLE_ROUNDING * largest.exp() + logarithmic + 1e-22;
        error += each * weights.high.0.iter().map(|w| w.abs()).sum::<f64>();
        // Enough for this addition, and for the last ones across the lanes.
        error +=
            LANES as f64 * DOUBLE_DOUBLE_ROUNDING * sum.high.0.iter().map(|s| s.abs()).sum::<f64>();
    }
    let error = Ball::from_f64(2.0 * SAFETY * error, WORD_BITS);
    Ball::from_double_double(sum.total(), WORD_BITS).widened(&error)
}

/// Σ a_n/n·G_r(hn) for the a_n from n = `first` on, where hn > 24.
#[multiversion(targets("x86_64+avx2+fma"))]
fn sum_far(an: &[i32], first: usize, h: f64, series: &Expansions) -> f64 {
    let mut sum = Lanes::<LANES>::splat(0.0);
    let mut decay = Lanes::from_fn(|i| (-h * (first + i) as f64).exp());
    let ratio = Lanes::splat((-h * LANES as f64).exp());
    for (chunk, start) in an.chunks(LANES).zip((first..).step_by(LANES)) {
        let n = Lanes::from_fn(|i| (start + i) as f64);
        let a = Lanes::from_fn(|i| chunk.get(i).map_or(0.0, |&a| a.into()));
        let inverse = Lanes::splat(1.0 / h) / n;
        let mut g = Lanes::splat(0.0);
        for &c in series.asymptotic.iter().rev() {
            g = g.mul_add(inverse, Lanes::splat(c));
        }
        sum = sum + a / n * g * decay;
        decay = decay * ratio;
    }
    sum.0.iter().sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_power_series_is_cut_late_enough() {
        for x in (1..=2400).map(|i| f64::from(i) / 100.0).chain([1e-3, 1e-6]) {
            let length = power_terms(x);
            let next = (1..=length + 1).map(|k| x / k as f64).product::<f64>() / length as f64;
            assert!(next < 1e-23, "{x} {next}");
        }
    }
}
