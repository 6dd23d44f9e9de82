//! λ(r) at a unitary cusp, which an Atkin–Lehner involution moves to ∞ (Wuthrich, §4).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigInt;
use num_integer::Integer;

use super::series::{Tau, integral};
use super::truncation::terms_needed;
use crate::Level;
use crate::arith::big::residue;
use crate::arith::modular::{inverse_mod, mul_mod};
use crate::flint::complex_ball::ComplexBall;
use crate::homology::cusp::Cusp;

/// The width Q = N/gcd(m, N) of the cusps with denominator m, if they are unitary.
pub(crate) fn width(level: u64, denominator: u64) -> Option<u64> {
    let common = level.gcd(&denominator);
    (common.gcd(&(level / common)) == 1).then(|| level / common)
}

/// The unitary denominators m, without end, by ascending m·√Q: so the series that converge best first.
pub(crate) fn denominators(level: Level) -> impl Iterator<Item = u64> {
    let n = level.get();
    let entry = |m: u64, width: u64| Reverse((u128::from(m).pow(2) * u128::from(width), m, width));
    let widths = level.divisors().into_iter().map(Level::get).filter(|q| q.gcd(&(n / q)) == 1);
    let mut next: BinaryHeap<_> = widths.map(|q| entry(n / q, q)).collect();
    std::iter::from_fn(move || {
        let Reverse((_, m, q)) = next.pop()?;
        next.push(entry((1..).map(|k| m + k * (n / q)).find(|m| m.gcd(&q) == 1)?, q));
        Some(m)
    })
}

/// The u with Qau ≡ 1 mod m. W_Q takes the part of the path {∞, a/m} near a/m to the part of
/// {∞, −u/m} near ∞.
pub(crate) fn partner(width: u64, a: u64, m: u64) -> u64 {
    inverse_mod(mul_mod(width, a, m) as i64, m).expect("the cusp is unitary and reduced")
}

/// The eigenvalue of W_Q, from those of the W_q at the bad primes.
pub(crate) fn eigenvalue(atkin_lehner: &[(u64, i8)], width: u64) -> i64 {
    let signs = atkin_lehner.iter().filter(|(q, _)| width.is_multiple_of(*q));
    signs.map(|&(_, sign)| i64::from(sign)).product()
}

/// The last n whose a_n [`integral_to`] reads, or `None` if the denominator is not unitary.
pub(crate) fn terms(level: u64, denominator: u64, error: f64) -> Option<usize> {
    let width = width(level, denominator)?;
    Some(terms_needed(1.0 / (denominator as f64 * (width as f64).sqrt()), error / 2.0))
}

/// λ(a/m) = 2πi ∫ f(z) dz from i∞ to a/m, with radius at most `error`.
///
/// It is λ(a/m + iy) − ε_Q·λ(−u/m + iy), with y = 1/(m√Q) and Qau ≡ 1 mod m (Wuthrich, §4.2).
///
/// # Panics
/// Unless a/m is a unitary cusp in lowest terms, with m > 0.
pub(crate) fn integral_to(
    an: &[i32],
    level: u64,
    atkin_lehner: &[(u64, i8)],
    numerator: i64,
    denominator: u64,
    error: f64,
) -> ComplexBall {
    let (a, m) = (numerator.rem_euclid(denominator as i64), denominator);
    let width = width(level, m).expect("the cusp is unitary");
    let u = partner(width, a as u64, m);
    let k = u128::from(m).pow(2) * u128::from(width);
    let half = |a| integral(an, &Tau::new(a, m, k), error / 2.0);
    half(a) - half(-(u as i64)) * eigenvalue(atkin_lehner, width)
}

/// 1/y for the two sums of [`integral_between`]: √(QQ′)·|am′ − a′m|.
pub(crate) fn slowness_between(level: u64, from: Cusp, to: Cusp) -> f64 {
    let width = |r: Cusp| width(level, r.denominator() as u64).expect("the cusp is unitary") as f64;
    (width(from) * width(to)).sqrt() * determinant(to, from).unsigned_abs() as f64
}

/// λ(to) − λ(from) along the direct path between two distinct unitary cusps, each half of which
/// its own involution moves to ∞ (Wuthrich, §4.3). Needs a [`slowness_between`] below 2³².
pub(crate) fn integral_between(
    an: &[i32],
    level: u64,
    atkin_lehner: &[(u64, i8)],
    [from, to]: [Cusp; 2],
    error: f64,
) -> ComplexBall {
    let width = |r: Cusp| width(level, r.denominator() as u64).expect("the cusp is unitary");
    let k = u128::from(width(from))
        * u128::from(width(to))
        * determinant(to, from).unsigned_abs().pow(2);
    let half = |r: Cusp, other: Cusp| {
        // W_r = (Qu v; −Qm Qa) takes the middle of the path to the real part (Qa′u + m′v)/(QΔ).
        let (q, delta) = (BigInt::from(width(r)), determinant(r, other));
        let bezout = (&q * r.numerator()).extended_gcd(&r.denominator().into());
        let top =
            (q * other.numerator() * bezout.x + bezout.y * other.denominator()) * delta.signum();
        let bottom = width(r) * delta.unsigned_abs() as u64;
        let tau = Tau::new(residue(&top, bottom) as i64, bottom, k);
        integral(an, &tau, error / 2.0) * eigenvalue(atkin_lehner, width(r))
    };
    half(from, to) - half(to, from)
}

fn determinant(r: Cusp, s: Cusp) -> i128 {
    i128::from(r.numerator()) * i128::from(s.denominator())
        - i128::from(s.numerator()) * i128::from(r.denominator())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::analytic::{transport, twisted};
    use crate::arith::matrix::Matrix2;
    use crate::curve::coefficients;

    /// Ω⁺ and Ω⁻ of 11a1, from PARI.
    const PERIODS: [f64; 2] = [1.269_209_304_279_553_4, 2.917_633_233_876_990_5];

    fn assert_symbols(value: &ComplexBall, plus: f64, minus: f64) {
        assert!((value.re().to_f64() - plus * PERIODS[0]).abs() < 1e-12, "{value:?}");
        assert!((value.im().to_f64() - minus * PERIODS[1]).abs() < 1e-12, "{value:?}");
    }

    #[test]
    fn three_methods_give_the_symbols_of_11a() {
        let an = coefficients::of_curve(&Curve::new([0, -1, 1, -10, -20]).unwrap(), 1000);
        let at = |a, m| integral_to(&an, 11, &[(11, -1)], a, m, 1e-13);
        assert_symbols(&at(0, 1), 0.2, 0.0);
        assert_symbols(&at(-7, 25), -0.3, -0.5);
        for d in 1..22 {
            let gamma = Matrix2::with_bottom_row(-33, 3 * 11 * d + [1, 2, 4, 5, 7][d as usize % 5]);
            let difference = transport::period(&an, &gamma, 1e-13) - at(-gamma.a, 33);
            assert_symbols(&difference, 0.0, 0.0);
        }
        let value = twisted::central_value(&an, 11, -3, 1e-13).to_f64();
        assert!((value - PERIODS[1] / 3f64.sqrt()).abs() < 1e-12);
    }

    #[test]
    fn direct_paths_agree_with_those_through_infinity() {
        let an = coefficients::of_curve(&Curve::new([1, 0, 1, 1, 2]).unwrap(), 20_000);
        let signs = [(2, 1), (3, -1), (5, 1)];
        let cusps = [(0, 1), (1, 2), (-2, 3), (3, 10), (4, 7), (7, 15), (11, 30)];
        for (i, &(a, m)) in cusps.iter().enumerate() {
            for &(b, n) in &cusps[..i] {
                let ends = [Cusp::new(a, m).unwrap(), Cusp::new(b, n).unwrap()];
                let at = |a, m| integral_to(&an, 30, &signs, a, m as u64, 1e-6);
                let difference =
                    integral_between(&an, 30, &signs, ends, 1e-6) - at(b, n) + at(a, m);
                assert!(difference.contains_zero());
            }
        }
    }

    #[test]
    fn cusps_that_are_not_unitary_have_no_term_count() {
        let widths = [1, 2, 3, 4, 6, 9, 36].map(|m| width(36, m));
        assert_eq!(widths, [Some(36), None, None, Some(9), None, Some(4), Some(1)]);
        assert_eq!(terms(36, 2, 0.1), None);
    }
}
