//! λ(a/m) for every a at once, from one pass over the series and one FFT (Wuthrich, §7.1).

use std::f64::consts::TAU;

use multiversion::multiversion;
use num_complex::Complex64;
use rustfft::FftPlanner;

use super::denominators::Denominators;
use super::value::Value;
use crate::Result;
use crate::analytic::form::CurveForm;
use crate::analytic::truncation::{absolute_sum, tail, terms_needed};
use crate::analytic::unitary::{eigenvalue, partner, width};
use crate::arith::double_double::ROUNDING;
use crate::arith::factor::factor;

/// The series is laid out in rows of at least this length, so that it is summed in vectors.
const LEAST_ROW: usize = 512;

/// An entry of a transform of length m is out by at most this, times m·‖input‖₂. A Cooley–Tukey
/// transform has a relative error of 8u·log₂ m in ℓ² (Higham, *Accuracy and Stability of Numerical
/// Algorithms*, §24.1); Rader's and Bluestein's take three, and can magnify that by √(2m).
const TRANSFORM_ERROR: f64 = 1024.0 * ROUNDING;

/// The bytes that a table takes for each residue while it is made.
pub(crate) const BYTES_PER_RESIDUE: f64 = 120.0;
/// The value assumed for ‖κ‖₂ before the partial sums κ are known.
const ASSUMED_NORM: f64 = 16.0;
/// Each of the two sums in λ(a/m) may lose the tolerance over this to rounding.
const ROUNDING_DIVISOR: f64 = 22.0;

/// Whether `f64` is enough for the table of a unitary denominator m, whose sums have height y.
pub(super) fn is_accurate(m: u64, y: f64, tolerance: f64) -> bool {
    // ‖κ‖₂² is about Σ 1/n. Its true value goes into the bound that accepts the results.
    rounding(m as usize, y, terms_needed(y, tolerance / 2.0), ASSUMED_NORM)
        < tolerance / ROUNDING_DIVISOR
}

/// λ(a/m) at index a, for the a prime to a unitary m; the other entries are 0.
pub(super) fn table(form: &CurveForm, m: u64, denominators: &Denominators) -> Result<Vec<Value>> {
    let width = width(form.level, m).expect("the denominator is unitary");
    let y = 1.0 / (m as f64 * (width as f64).sqrt());
    let terms = terms_needed(y, denominators.tolerance / 2.0);
    let kappa = partial_sums(&form.an()[..=terms], m as usize, TAU * y);
    let norm = kappa.iter().map(|k| k * k).sum::<f64>().sqrt();
    let radius = 2.0 * (tail(y, terms) + rounding(m as usize, y, terms, norm));

    let mut halves: Vec<Complex64> = kappa.into_iter().map(Complex64::from).collect();
    FftPlanner::new().plan_fft_inverse(m as usize).process(&mut halves);
    let sign = eigenvalue(&form.atkin_lehner, width) as f64;
    let primes = factor(m);
    let mut values = vec![Value::default(); m as usize];
    for a in (0..=m / 2).filter(|a| primes.iter().all(|(p, _)| a % p != 0)) {
        let u = partner(width, a, m);
        let lambda = halves[a as usize] - halves[u as usize].conj() * sign;
        let value = denominators.round([lambda.re, lambda.im], radius)?;
        values[((m - a) % m) as usize] = value.mirrored_if(true);
        values[a as usize] = value;
    }
    Ok(values)
}

/// A bound on the rounding error of λ(a/m + iy), if the partial sums have the ℓ² norm `norm`.
fn rounding(m: usize, y: f64, terms: usize, norm: f64) -> f64 {
    // An exponential is out by a few roundings of its argument, and a sum by one for each term.
    let exponent = TAU * y * (terms + LEAST_ROW + m) as f64;
    let roundings = (terms / m.max(LEAST_ROW) + LEAST_ROW + 16) as f64 + 8.0 * exponent;
    roundings * ROUNDING * absolute_sum(y) + TRANSFORM_ERROR * m as f64 * norm
}

/// κ_j = Σ a_n/n·e^(−hn) over n ≡ j mod m, for j in 0..m.
#[multiversion(targets("x86_64+avx2+fma"))]
fn partial_sums(an: &[i32], m: usize, h: f64) -> Vec<f64> {
    let length = LEAST_ROW.next_multiple_of(m);
    let offsets: Vec<f64> = (0..length.min(an.len())).map(|j| j as f64).collect();
    let mut columns = vec![0.0; offsets.len()];
    for (i, row) in an.chunks(length).enumerate() {
        let start = (i * length) as f64;
        let decay = (-h * start).exp();
        for ((sum, &a), offset) in columns.iter_mut().zip(row).zip(&offsets) {
            *sum += decay * f64::from(a) / (start + offset).max(1.0);
        }
    }
    let mut kappa = vec![0.0; m];
    for (j, sum) in columns.into_iter().enumerate() {
        kappa[j % m] += sum * (-h * j as f64).exp();
    }
    kappa
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::flint::ball::Ball;
    use crate::flint::complex_ball::ComplexBall;
    use crate::{Curve, Error};

    /// The lengths take butterflies, mixed radices, Rader's method (257, 1009) and Bluestein's.
    #[test]
    fn transforms_are_far_within_their_error_bound() {
        let mut random = Random::new(1);
        for m in [2, 3, 7, 12, 31, 59, 64, 243, 257, 360, 719, 1009, 2879, 3125, 2 * 1439] {
            let kappa: Vec<f64> = (0..m).map(|_| random.below(1 << 53) as f64 - 3e15).collect();
            let mut found: Vec<Complex64> = kappa.iter().map(Complex64::from).collect();
            FftPlanner::new().plan_fft_inverse(m).process(&mut found);
            let root = |j| ComplexBall::from(&(Ball::from_i64(2 * j, 100) / m as i64)).exp_pi_i();
            let roots: Vec<_> = (0..m as i64).map(root).collect();
            let norm = kappa.iter().map(|k| k * k).sum::<f64>().sqrt();
            for a in [0, 1, m / 2, random.below(m as u64) as usize] {
                let terms = (0..m).map(|j| &roots[a * j % m] * Ball::from_f64(kappa[j], 100));
                let exact = terms.reduce(|sum, term| sum + term).unwrap();
                let error =
                    (found[a] - Complex64::new(exact.re().to_f64(), exact.im().to_f64())).norm();
                assert!(error < TRANSFORM_ERROR * m as f64 * norm / 256.0, "{m} {a}");
            }
        }
    }

    #[test]
    fn a_wrong_sign_or_too_wide_an_error_gives_no_symbols() {
        let mut form = CurveForm::new(&Curve::new([0, 1, 1, -2, 0]).unwrap()).unwrap();
        form.extend(20_000, &());
        let mut denominators = Denominators::new(&form).unwrap();
        let is_withheld = |form: &CurveForm, d: &Denominators| {
            matches!(table(form, 101, d), Err(Error::Unproved(_)))
        };
        assert!(table(&form, 101, &denominators).is_ok());
        let mut wrong = form.clone();
        wrong.atkin_lehner[0].1 *= -1;
        assert!(is_withheld(&wrong, &denominators));
        // Too few terms.
        denominators.tolerance *= 3.0;
        assert!(is_withheld(&form, &denominators));
    }
}
