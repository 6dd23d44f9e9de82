//! The value at 2 of the symmetric square L-function of a curve, which gives its modular degree
//! (Watkins, *Computing the modular degree of an elliptic curve*).
//!
//! L(s) = Σ b_n/nˢ is the same for all quadratic twists. With conductor Ñ² and C = Ñ/(2π^(3/2)), the
//! function Cˢ·Γ(s)·Γ(s/2)·L(s) is entire and even about s = 3/2. So L(2) = Σ b_n/n²·V(n/C), where V
//! is the [`kernel`]. About 4Ñ terms give eight digits.

mod euler;
mod kernel;
mod truncation;

use multiversion::multiversion;
use rayon::prelude::*;

use self::euler::EulerFactors;
use self::truncation::Cuts;
use super::form::CurveForm;
use super::series::WORD_BITS;
use super::truncation::SAFETY;
use crate::Result;
use crate::arith::double_double::{DOUBLE_DOUBLE_ROUNDING, DoubleDouble, ROUNDING};
use crate::arith::lanes::{Floats, Lanes};
use crate::arith::multiplicative::{expand_euler_factor, odd_coefficients};
use crate::curve::coefficients::{self, Traces, require_room};
use crate::flint::ball::Ball;
use crate::resources::meter::{Meter, require_time};

/// The n are cut into intervals |n − n₀| ≤ n₀/32, on each of which V(n/C)/n² is one polynomial: a
/// [`Patch`].
const CELL_DIVISOR: usize = 32;

const LANES: usize = 8;
const SECONDS_PER_TERM: f64 = 5e-9;
const BYTES_PER_TERM: f64 = 5.0;
/// The highest number of Taylor coefficients in a patch.
const MOST_COEFFICIENTS: usize = 30;
/// The patches together aim at the allowed error over this.
const PATCH_ERROR_DIVISOR: f64 = 20.0;

/// The symmetric square of a curve.
pub(crate) struct SymmetricSquare {
    /// Of a quadratic twist of least conductor.
    form: CurveForm,
    factors: EulerFactors,
}

impl SymmetricSquare {
    pub(crate) fn new(form: &CurveForm) -> Result<Self> {
        let (_, form) = form.least_twist(u32::MAX)?;
        Ok(Self { factors: EulerFactors::new(&form)?, form })
    }

    /// The reciprocal of the Euler factor at p, at s = 2.
    pub(crate) fn euler_polynomial_at_two(&self, p: u64) -> Ball {
        let euler = self.factors.at(p, self.form.curve.ap(p));
        let over_square = |x: Ball| x / p as i64 / p as i64;
        euler.iter().rev().fold(Ball::zero(WORD_BITS), |sum, &e| {
            over_square(sum + Ball::from_integer(&e.into(), WORD_BITS))
        }) + 1
    }

    /// About how long [`SymmetricSquare::value_at_two`] takes on one thread.
    pub(crate) fn seconds(&self, error: f64) -> f64 {
        let cuts = Cuts::new(self.scale().to_f64(), error);
        coefficients::seconds(cuts.primes) + SECONDS_PER_TERM * cuts.terms
    }

    /// L(2), with radius at most `error`, if that is above 10⁻²⁴ or so.
    pub(crate) fn value_at_two(&self, error: f64, meter: &dyn Meter) -> Result<Ball> {
        let scale = self.scale();
        let cuts = Cuts::new(scale.to_f64(), error);
        require_room("the symmetric square", cuts.terms, BYTES_PER_TERM)?;
        require_time("the symmetric square", self.seconds(error))?;
        meter.begin(self.seconds(error));
        let terms = cuts.terms as usize;
        let mut traces = Traces::default();
        traces.extend(&self.form.curve, cuts.primes as usize, meter);

        // |b_n| ≤ n·d₃(n) < 2⁵³, so they are exact in `f64`.
        let euler = |i: usize| self.factors.at(traces.primes[i].into(), traces.ap[i].into());
        let at_powers = |i: usize, count| -> Vec<f64> {
            let exact = expand_euler_factor(&euler(i).map(|e| e as i64), count);
            exact.into_iter().map(|b| b as f64).collect()
        };
        let odd = odd_coefficients(terms, &traces.primes, |i| -euler(i)[0] as f64, at_powers);
        let at_two: Vec<f64> =
            [1.0].into_iter().chain(at_powers(0, terms.ilog2() as usize)).collect();

        let radius = |start: usize| start / (CELL_DIVISOR - 1);
        let starts = std::iter::successors(Some(1), |&start| Some(start + 2 * radius(start) + 1));
        let starts: Vec<usize> = starts.take_while(|&start| start <= terms).collect();
        let allowed = error / (PATCH_ERROR_DIVISOR * starts.len() as f64);
        let sum_patch = |&start: &usize| {
            crate::resources::team::checkpoint();
            let (centre, last) = (start + radius(start), terms.min(start + 2 * radius(start)));
            let patch = Patch::new(centre, radius(start), &scale, allowed);
            meter.advance(SECONDS_PER_TERM * (last - start) as f64);
            // The n = 2ᵏ(2i + 1) of the patch, for each k.
            let parts = at_two.iter().enumerate().filter(|(_, b)| **b != 0.0).map(|(k, &b)| {
                let (first, end) = (start.div_ceil(1 << k) / 2, (last >> k).div_ceil(2));
                let offset = ((2 * first + 1) << k) as f64 - centre as f64;
                patch.sum(odd.get(first..end).unwrap_or(&[]), offset, (2usize << k) as f64)
                    * b as i64
            });
            parts.fold(Ball::zero(WORD_BITS), |sum, part| sum + part)
        };
        let patches: Vec<Ball> = starts.par_iter().map(sum_patch).collect();
        let tail = Ball::zero(WORD_BITS).widened(&Ball::from_f64(cuts.error, WORD_BITS));
        Ok(patches.iter().fold(tail, |sum, patch| sum + patch))
    }

    /// C, with room for the cancellation in the kernel's series.
    fn scale(&self) -> Ball {
        let bits = 2 * WORD_BITS;
        let root = Ball::from_integer(&self.factors.root_of_conductor.into(), bits);
        root / Ball::pi(bits).pow(3).sqrt() / 2
    }
}

/// V(n/C)/n² near a centre n₀, as a polynomial in n − n₀.
struct Patch {
    /// The first coefficients, and then those for which `f64` is enough.
    leading: Vec<DoubleDouble>,
    trailing: Vec<f64>,
    /// Bounds on the polynomial, and on the error of its computed value.
    size: f64,
    error: f64,
}

impl Patch {
    /// Aims at an error of `allowed`/n₀², which costs the sum about a tenth of `allowed`.
    fn new(centre: usize, radius: usize, scale: &Ball, allowed: f64) -> Self {
        let (n, ratio) = (centre as f64, radius as f64 / centre as f64);
        let x = Ball::from_i64(centre as i64, scale.bits()) / scale;
        // By Cauchy's estimate on |n − n₀| = n₀, where |V| ≤ 1 + 8x, times the series of 1/n².
        let rest =
            |k: usize| (1.0 + 8.0 * x.to_f64()) * ((k + 1) * (k + 2)) as f64 * ratio.powi(k as i32);
        let length =
            (1..MOST_COEFFICIENTS).find(|&k| rest(k) < allowed).unwrap_or(MOST_COEFFICIENTS);
        let mut series = kernel::taylor_series(&x, length);
        let mut power = Ball::from_i64(1, scale.bits());
        for c in &mut series {
            *c = &*c * &power;
            power = power / scale;
        }
        // Divides the series twice by n = n₀ + (n − n₀).
        for _ in 0..2 {
            let mut previous = Ball::zero(WORD_BITS);
            for c in &mut series {
                previous = (&*c - previous) / centre as i64;
                *c = previous.clone();
            }
        }

        let weighted = |from: usize, of: &dyn Fn(&Ball) -> f64| -> f64 {
            (from..length).map(|k| of(&series[k]) * (radius as f64).powi(k as i32)).sum()
        };
        let size_from = |k| weighted(k, &|c| c.to_f64().abs());
        let roundings = (2 * length + 2) as f64;
        let is_enough = |&k: &usize| roundings * ROUNDING * size_from(k) * n * n <= allowed;
        let split = (0..length).find(is_enough).unwrap_or(length);
        let rounding =
            roundings * (ROUNDING * size_from(split) + DOUBLE_DOUBLE_ROUNDING * size_from(0));
        Self {
            leading: series[..split].iter().map(Ball::to_double_double).collect(),
            trailing: series[split..].iter().map(Ball::to_f64).collect(),
            size: size_from(0),
            error: rest(length) / (n * n) + weighted(0, &Ball::radius) + rounding,
        }
    }

    /// Σ bᵢ times the polynomial at offset + i·step.
    fn sum(&self, b: &[f64], offset: f64, step: f64) -> Ball {
        let (sum, mass) = sum_in_words(self, b, offset, step);
        let additions = (b.len() + LANES) as f64 * DOUBLE_DOUBLE_ROUNDING * self.size;
        let error = Ball::from_f64(SAFETY * mass * (self.error + additions), WORD_BITS);
        Ball::from_double_double(sum, WORD_BITS).widened(&error)
    }
}

/// The sum of [`Patch::sum`], and Σ |bᵢ|.
#[multiversion(targets("x86_64+avx2+fma"))]
fn sum_in_words(patch: &Patch, b: &[f64], offset: f64, step: f64) -> (DoubleDouble, f64) {
    let zero = Lanes::<LANES>::splat(0.0);
    let (mut sum, mut mass) = (DoubleDouble::new(zero), zero);
    let mut t = Lanes::from_fn(|lane| offset + lane as f64 * step);
    let (whole, rest) = b.as_chunks::<LANES>();
    let last = Lanes::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
    for b in whole.iter().chain([&last.0]) {
        let mut value = zero;
        for &c in patch.trailing.iter().rev() {
            value = value.mul_add(t, Lanes::splat(c));
        }
        let mut value = DoubleDouble::new(value);
        for &c in patch.leading.iter().rev() {
            value = value * DoubleDouble::new(t) + DoubleDouble::splat(c);
        }
        sum = sum + value * DoubleDouble::new(Lanes(*b));
        mass = mass + Lanes::from_fn(|lane| b[lane].abs());
        t = t + Lanes::splat(LANES as f64 * step);
    }
    (sum.total(), mass.0.iter().sum())
}
