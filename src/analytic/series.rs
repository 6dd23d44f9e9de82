//! The one summation of q-series: λ(τ) = 2πi ∫ f(z) dz from i∞ to τ, which is Σ a_n/n·qⁿ.
//!
//! The sum is split in chunks, as Σᵢ q^(iB) Σⱼ a_n/n·qʲ with n = iB + j. The inner sums are dot
//! products, and their rounding error does not grow with the length of the series as that of
//! Horner's rule does; so `f64` is enough far beyond the range of Wuthrich's Lemma 6.

use multiversion::multiversion;
use num_complex::Complex;

use super::truncation::{absolute_sum, log_tail, tail, terms_needed};
use crate::arith::double_double::{DOUBLE_DOUBLE_ROUNDING, DoubleDouble, ROUNDING};
use crate::arith::lanes::{Floats, Lanes};
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;

const LANES: usize = 4;
const CHUNK: usize = 64;

/// The precision of the balls that go into a sum in `f64` or double-double, and that come out of it.
pub(super) const WORD_BITS: u32 = 128;
/// Rounding may take the allowed error over this, which is within the tenth that truncation leaves.
const ROUNDING_DIVISOR: f64 = 11.0;

/// The point τ = a/m + i·√(j/k) of the upper half plane.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tau {
    a: i64,
    m: i64,
    j: u64,
    k: u128,
}

impl Tau {
    /// a/m + i/√k. Needs 0 < m < 2⁶³ and k > 0.
    pub(crate) fn new(a: i64, m: u64, k: u128) -> Self {
        Self { a: a.rem_euclid(m as i64), m: m as i64, j: 1, k }
    }

    /// i·√(j/k).
    pub(super) fn imaginary(j: u64, k: u128) -> Self {
        Self { j, ..Self::new(0, 1, k) }
    }

    /// (−b + √d)/2a, for 0 < a < 2⁶² and d < 0.
    pub(crate) fn root_of_form(a: i64, b: i64, d: i64) -> Self {
        let m = 2 * a as u64;
        Self { j: d.unsigned_abs(), ..Self::new(-b, m, u128::from(m).pow(2)) }
    }

    /// The imaginary part, which Wuthrich calls the speed.
    pub(crate) fn y(&self) -> f64 {
        (self.j as f64).sqrt() / (self.k as f64).sqrt()
    }

    /// q = exp(2πiτ).
    pub(super) fn q(&self, bits: u32) -> ComplexBall {
        let x = Ball::from_i64(self.a, bits) / self.m;
        let y =
            (Ball::from_i64(self.j as i64, bits) / Ball::from_integer(&self.k.into(), bits)).sqrt();
        (ComplexBall::new(&x, &y) * 2).exp_pi_i()
    }
}

/// λ(τ), with radius at most `error` if `an` = a₀, a₁, … reaches [`terms_needed`]. With fewer
/// terms the ball is wider, and still right.
///
/// It costs 2 µs and under 1 ns a term in `f64`, about 3 ns in double-double (errors from 10⁻¹²
/// to 10⁻²³ or so), and 200 ns beyond.
pub(crate) fn integral(an: &[i32], tau: &Tau, error: f64) -> ComplexBall {
    crate::resources::team::checkpoint();
    let y = tau.y();
    let terms = terms_needed(y, error).min(an.len() - 1);
    let an = &an[..=terms];
    // Each factor q costs four roundings in its complex product, and one of its own.
    let size = absolute_sum(y);
    let in_double_double = size * DOUBLE_DOUBLE_ROUNDING * (6 * terms + 4 * CHUNK) as f64;
    let in_double = in_double_double + size * ROUNDING * (2 * (CHUNK / LANES + 4)) as f64;
    let (uses_f64, rounding) = match error / ROUNDING_DIVISOR {
        allowed if in_double < allowed => (true, in_double),
        allowed if in_double_double < allowed => (false, in_double_double),
        _ => return integral_to_bits(an, tau, -error.log2() as u32 + 5),
    };
    let q = tau.q(WORD_BITS);
    let q = Complex::new(q.re().to_double_double(), q.im().to_double_double());
    let sum = sum_in_words(an, q, uses_f64);
    let radius = Ball::from_f64(tail(y, terms) + rounding, WORD_BITS);
    let ball = |x| Ball::from_double_double(x, WORD_BITS).widened(&radius);
    ComplexBall::new(&ball(sum.re), &ball(sum.im))
}

/// λ(τ) from all of `an`, in balls, with a rounding error below 2^−bits.
pub(crate) fn integral_to_bits(an: &[i32], tau: &Tau, bits: u32) -> ComplexBall {
    crate::resources::team::checkpoint();
    let bits = bits + 4 * an.len().ilog2() + 10;
    let length = an.len().isqrt();
    let q = tau.q(bits);
    let (small, large) = (powers(&q, length), powers(&q.pow(length as u64), an.len() / length + 1));
    let mut sum = ComplexBall::from(&Ball::zero(bits));
    for (i, chunk) in an.chunks(length).enumerate() {
        let terms = chunk.iter().zip(&small).zip(i * length..).filter(|((a, _), _)| **a != 0);
        let inner = terms.map(|((&a, power), n)| power * i64::from(a) / n as i64);
        if let Some(inner) = inner.reduce(|sum, term| sum + term) {
            sum = sum + inner * &large[i];
        }
    }
    let radius = Ball::from_f64(log_tail(tau.y(), an.len() - 1), 64).exp();
    sum.widened(&radius)
}

/// 1, q, …, q^(count−1), each by few products, since every product widens a rectangle by √2.
pub(crate) fn powers(q: &ComplexBall, count: usize) -> Vec<ComplexBall> {
    let mut powers = vec![q.pow(0), q.clone()];
    for j in 2..count {
        powers.push(&powers[j / 2] * &powers[j - j / 2]);
    }
    powers
}

#[multiversion(targets("x86_64+avx2+fma"))]
fn sum_in_words(an: &[i32], q: Complex<DoubleDouble>, uses_f64: bool) -> Complex<DoubleDouble> {
    sum_in_chunks(an, q, uses_f64)
}

/// Σ a_n/n·qⁿ in double-double, but for the dot products, which are in `f64` if `uses_f64`.
#[inline(always)]
fn sum_in_chunks(an: &[i32], q: Complex<DoubleDouble>, uses_f64: bool) -> Complex<DoubleDouble> {
    type Wide = DoubleDouble<Lanes<LANES>>;
    let (zero, one) = (DoubleDouble::new(0.0), DoubleDouble::new(1.0));
    let square = product(q, q);
    let first = [Complex::new(one, zero), q, square, product(square, q)];
    let step = product(square, square);
    let step = Complex::new(Wide::splat(step.re), Wide::splat(step.im));
    let (re, im) = (first.map(|z| z.re), first.map(|z| z.im));
    let mut powers =
        [Complex::new(Wide::from_lanes(&re), Wide::from_lanes(&im)); CHUNK / LANES + 1];
    for j in 1..=an.len().min(CHUNK).div_ceil(LANES) {
        powers[j] = product(powers[j - 1], step);
    }
    let first_lane = |x: Wide| Wide::splat(DoubleDouble { high: x.high.0[0], low: x.low.0[0] });
    let giant = powers[CHUNK / LANES];
    let giant = Complex::new(first_lane(giant.re), first_lane(giant.im));

    let nothing = Complex::new(Wide::splat(zero), Wide::splat(zero));
    let mut sum = nothing;
    let mut padded = [0; CHUNK];
    for (i, mut chunk) in an.chunks(CHUNK).enumerate().rev() {
        if chunk.len() < CHUNK {
            padded[..chunk.len()].copy_from_slice(chunk);
            chunk = &padded[..chunk.len().next_multiple_of(LANES)];
        }
        let mut inner = nothing;
        let mut n = Lanes::<LANES>::from_fn(|lane| (i * CHUNK + lane) as f64);
        for (a, power) in chunk.as_chunks::<LANES>().0.iter().zip(&powers) {
            let a = Lanes::from_fn(|lane| a[lane].into());
            // a₀ = 0 is divided by 1.
            let divisor = Lanes::from_fn(|lane| if n.0[lane] > 1.0 { n.0[lane] } else { 1.0 });
            if uses_f64 {
                let c = a / divisor;
                inner.re.high = c.mul_add(power.re.high, inner.re.high);
                inner.im.high = c.mul_add(power.im.high, inner.im.high);
            } else {
                let c = Wide::quotient(a, divisor);
                inner = Complex::new(inner.re + c * power.re, inner.im + c * power.im);
            }
            n = n + Lanes::splat(LANES as f64);
        }
        sum = product(sum, giant);
        sum = Complex::new(sum.re + inner.re, sum.im + inner.im);
    }
    Complex::new(sum.re.total(), sum.im.total())
}

#[inline(always)]
fn product<T: Floats>(
    z: Complex<DoubleDouble<T>>,
    w: Complex<DoubleDouble<T>>,
) -> Complex<DoubleDouble<T>> {
    Complex::new(z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::arith::random::Random;
    use crate::curve::coefficients;

    #[test]
    fn every_precision_contains_the_textbook_sum() {
        let an = coefficients::of_curve(&Curve::new([0, 0, 1, -7, 6]).unwrap(), 3000);
        let mut random = Random::new(4);
        for _ in 0..12 {
            let k = 1 + random.below(200).pow(2);
            let tau = Tau::new(random.below(1000) as i64 - 500, 1 + random.below(99), k.into());
            let q = tau.q(300);
            let term = |n: usize| q.pow(n as u64) * i64::from(an[n]) / n as i64;
            let textbook = (2..an.len()).fold(term(1), |sum, n| sum + term(n));
            for error in [0.1, 1e-9, 1e-13, 1e-22, 1e-35] {
                let ball = integral(&an, &tau, error);
                assert!(ball.re().radius() <= error && ball.im().radius() <= error);
                assert!(ball.re().overlaps(&textbook.re()) && ball.im().overlaps(&textbook.im()));
            }
            assert!(integral(&an[..5], &tau, 1e-9).re().overlaps(&textbook.re()));
        }
    }

    #[test]
    fn vector_and_portable_sums_are_identical() {
        let an = coefficients::of_curve(&Curve::new([0, 0, 1, -1, 0]).unwrap(), 333);
        let q = Complex::new(DoubleDouble::quotient(2.0, 3.0), DoubleDouble::quotient(5.0, 7.0));
        for uses_f64 in [true, false] {
            assert_eq!(sum_in_words(&an, q, uses_f64), sum_in_chunks(&an, q, uses_f64));
        }
    }
}
