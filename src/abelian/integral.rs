//! Period integrals along a vertical path, under every embedding, with proved errors (Stein, §10.3).
//!
//! With h the height at which the path is cut, and F the form that W_Q makes of f,
//!
//! f(b/m + ih/t) = ε·tᵏ·F(b′/m + iht), where |ε| = 1.
//!
//! So the integral is the sum of two extended symbols that end at ∞. The constant ε is found from
//! one value of t, which frees the W_N trick from the conditions that k be even and χ² = 1.
//!
//! The coefficients lie in a number field and the terms carry incomplete Γ-functions, so these sums
//! cannot go through `analytic::series`, which is for integer a_n in weight 2.

use std::f64::consts::{LN_2, TAU};

use super::hecke_ring::Embeddings;
use super::path::VerticalPath;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::matrix::IntegerMatrix;
use crate::{Error, Result};

/// The t at which the functional equation is evaluated to find ε. That divides by a value of f, so t
/// is a fraction with a long denominator, where f is not expected to vanish.
pub(super) const SAMPLE: f64 = 1.06;

/// The coefficients that bring the tail of every series of a path to about 2^−bits.
pub(super) fn terms_needed(path: &VerticalPath, weight: u32, bits: u32) -> usize {
    terms_at_rate(TAU / (path.m as f64 * (path.q as f64).sqrt() * SAMPLE), weight, bits.into())
}

/// The number of terms that brings the tail of Σ a_n·e^(−xn) to about 2^−bits.
pub(super) fn terms_at_rate(x: f64, weight: u32, bits: f64) -> usize {
    let k = f64::from(weight);
    let solve = |terms: f64| (bits * LN_2 + k / 2.0 * terms.ln() + (4.0 / x + 4.0).ln()) / x;
    (0..20).fold((1.001 * k / x).max(1.0), |terms, _| terms.max(solve(terms))).ceil() as usize
}

/// A bound on Σ |a_n|·e^(−xn) over n > T, from |a_n| ≤ d(n)·n^((k−1)/2) ≤ 2n^(k/2)
/// (Deligne 1974, Théorème 8.2).
/// Needs xT ≥ k, so that the terms fall faster than a geometric series.
pub(super) fn tail(x: &Ball, weight: u32, terms: usize) -> Ball {
    let (next, k) = (Ball::from_i64(terms as i64 + 1, 64), i64::from(weight));
    assert!((x * &next - k).is_positive());
    let first = (next.ln() * k / 2 - x * &next).exp() * 2;
    let ratio = (Ball::from_i64(k, 64) / (next * 2) - x).exp();
    first / (-&ratio + 1)
}

/// The weights exp(2πi·nb/m)·∫₁^∞ e^(−xnt)·tⁱ dt for n = 1 … T, or those with e^(−xn) itself if
/// there is no power i. Beyond xn = i + 1 the integral is the smaller.
fn weights(b: u64, m: u64, x: &Ball, power: Option<usize>, terms: usize) -> Vec<ComplexBall> {
    let bits = x.bits();
    let root =
        |j: u64| ComplexBall::from(&(Ball::from_i64(2 * (j * b % m) as i64, bits) / m as i64));
    let roots: Vec<_> = (0..m).map(|j| root(j).exp_pi_i()).collect();
    let (step, mut decay) = ((-x).exp(), Ball::from_i64(1, bits));
    let weight = |n: usize| {
        decay = &decay * &step;
        let integral = |i: usize| {
            let rate = x * n as i64;
            (1..=i as i64).fold(&decay / &rate, |lower, j| (lower * j + &decay) / &rate)
        };
        &roots[n % m as usize] * power.map_or_else(|| decay.clone(), integral)
    };
    (1..=terms).map(weight).collect()
}

/// 2πi ∫ σ(f)(z)·(mz − b)ⁱ dz from b/m to i∞, for each embedding σ.
///
/// The rows of `coefficients` are the a_n in the basis whose images `embeddings` holds, and reach
/// [`terms_needed`]. Each series is summed once, over ℚ, and then embedded.
pub(super) fn integrals(
    path: &VerticalPath,
    weight: u32,
    coefficients: &IntegerMatrix,
    embeddings: &Embeddings,
    bits: u32,
) -> Result<Vec<ComplexBall>> {
    let (terms, i, m) = (terms_needed(path, weight, bits), path.power, path.m);
    let bits = bits + terms.ilog2() + 8;
    let height = Ball::from_i64(1, bits) / Ball::from_i64(path.q as i64, bits).sqrt() / m as i64;
    let (x, t) = (Ball::pi(bits) * 2 * &height, Ball::from_f64(SAMPLE, bits));
    let series = [
        weights(path.b, m, &x, Some(i), terms),
        weights(path.b, m, &(&x / &t), None, terms),
        weights(path.opposite(), m, &x, Some(weight as usize - 2 - i), terms),
        weights(path.opposite(), m, &(&x * &t), None, terms),
    ];
    let series = ComplexMatrix::from_fn([4, terms], bits, |row, n| series[row][n].clone());
    let (sums, error) =
        (&(&series * coefficients) * &embeddings.matrix, tail(&(&x / &t), weight, terms));
    let sum = |row, s| sums.entry(row, s).widened(&error);
    let step = ComplexBall::new(&Ball::from_i64(0, bits), &(&height * m as i64));
    let scale = step.pow(i as u64) * -&x;
    let integral = |s: usize| {
        let other = if path.conjugates { embeddings.conjugate(s) } else { s };
        let epsilon = sum(1, s) / (sum(3, other) * t.pow(weight.into()));
        if !((&epsilon * epsilon.conjugate()).re() - 1).contains_zero() {
            return Err(Error::Unproved("a newform fails its functional equation".into()));
        }
        Ok((sum(0, s) + epsilon * sum(2, other)) * &scale)
    };
    (0..coefficients.width()).map(integral).collect()
}
