//! The exact checks on a recognised polynomial, and the y-coordinates of its points.
//!
//! W = 2y + a₁x + a₃ has W² = f(x) = 4x³ + b₂x² + 2b₄x + b₆. If √D is not in ℚ(x), then W is in
//! ℚ(x, √D) exactly when f(x) or D·f(x) is a square in ℚ(x).

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rug::{Integer, Rational};
use serde::Serialize;

use super::square_root::square_root;
use super::tate::LocalPoint;
use super::unramified::Unramified;
use crate::Curve;
use crate::arith::big::{from_big_rational, residue};
use crate::arith::factor::divisors;
use crate::arith::modular::{kronecker, mul_mod};
use crate::arith::primes::is_prime;
use crate::flint::polynomial::Polynomial;
use crate::json::exact;
use crate::padic::overconvergent::request::Parity;

/// The number of split primes tested. A field outside the class field passes each with probability at
/// most about ½.
const SPLIT_PRIMES: usize = 40;
/// Split primes are sought among the norms of (x + y√D)/2, for y up to this.
const NORM_SEARCH_HEIGHT: i64 = 24;
/// There x stays within this distance of y√D, so that the norm is small.
const NORM_SEARCH_RADIUS: i64 = 300;

/// The points whose x-coordinates are the roots of one irreducible polynomial.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PointOrbit {
    /// Its coefficients, from the constant term on.
    #[serde(serialize_with = "exact")]
    pub polynomial: Vec<BigInt>,
    /// Its exponent in h_D.
    pub multiplicity: u32,
    /// Polynomials u and v with y = u(x) + v(x)·√D, unless y is quadratic over ℚ(x, √D).
    #[serde(serialize_with = "exact")]
    pub y: Option<[Vec<BigRational>; 2]>,
    /// Where it is quadratic, an m with y in ℚ(x, √m), if a divisor of D will do. In any case its field
    /// is that of the square root of 4x³ + b₂x² + 2b₄x + b₆.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y_radicand: Option<i64>,
}

/// The points above the roots of `polynomial`, with the signs of the p-adic `points`, if they pass
/// the checks. A point may be quadratic over ℚ(x, √D) only where the conjecture has P and −P
/// conjugate: for the odd symbol, or at a repeated root.
pub(super) fn orbits(
    curve: &Curve,
    field: &Unramified,
    parity: Parity,
    polynomial: &[BigInt],
    points: &[LocalPoint],
) -> Option<Vec<PointOrbit>> {
    if !passes_splitting(curve, field, parity, polynomial) {
        return None;
    }
    let f = cubic(curve);
    let orbit = |(factor, multiplicity): (Polynomial, u32)| {
        let polynomial = factor.coefficients();
        let candidates = [0, 1].into_iter().flat_map(|i| {
            let divisor = BigInt::from(field.d).pow(i as u32);
            let root = square_root(&f.clone().map(|c| c * &divisor), &polynomial);
            let divided = |root: &[BigRational], by: BigInt| root.iter().map(|c| c / &by).collect();
            root.map(|root| [(i, divided(&root, divisor.clone())), (i, divided(&root, -divisor))])
        });
        let best = candidates
            .flatten()
            .max_by_key(|(i, w): &(usize, Vec<_>)| agreement(field, *i, w, points));
        let y = best.map(|(i, w)| ordinate(curve, &polynomial, i, w));
        let primes: Vec<_> =
            crate::arith::factor::factor(field.d as u64).into_iter().map(|(p, _)| (p, 1)).collect();
        let signed = divisors(&primes).into_iter().flat_map(|m| [-(m as i64), m as i64]);
        let mut radicands = signed.filter(|_| y.is_none());
        let y_radicand =
            radicands.find(|&m| square_root(&f.clone().map(|c| c * m), &polynomial).is_some());
        let passes = y.is_some() || multiplicity > 1 || parity == Parity::Minus;
        passes.then_some(PointOrbit { y_radicand, polynomial, multiplicity, y })
    };
    let mut orbits: Vec<PointOrbit> =
        Polynomial::new(polynomial).factor().into_iter().map(orbit).collect::<Option<_>>()?;
    orbits.sort_by_key(|orbit| (orbit.polynomial.len(), orbit.polynomial.clone()));
    Some(orbits)
}

/// The coefficients of f.
fn cubic(curve: &Curve) -> [BigInt; 4] {
    let [b2, b4, b6, _] = curve.b_invariants();
    [b6, b4 * 2, b2, 4.into()]
}

/// Whether the field of the points splits completely at some primes where the class field does.
pub(super) fn passes_splitting(
    curve: &Curve,
    field: &Unramified,
    parity: Parity,
    polynomial: &[BigInt],
) -> bool {
    let (f, lead) = (cubic(curve), &polynomial[polynomial.len() - 1]);
    let mut primes = split_primes(field, parity).into_iter().filter(|&l| residue(lead, l) != 0);
    (0..SPLIT_PRIMES).all(|_| primes.next().is_some_and(|l| splits(polynomial, &f, l)))
}

/// Primes that split completely in the ring class field: norms of elements of the order, which
/// must be positive for the narrow field.
fn split_primes(field: &Unramified, parity: Parity) -> BTreeSet<u64> {
    let d = field.d;
    let norms = (1..=NORM_SEARCH_HEIGHT).flat_map(|y: i64| {
        let centre = (d * y * y).isqrt();
        let near = centre - NORM_SEARCH_RADIUS..centre + NORM_SEARCH_RADIUS;
        near.map(move |x| x * x - d * y * y).filter(|n| n % 4 == 0)
    });
    let norms = norms.filter(|&n| n > 0 || parity == Parity::Plus).map(|n| n.unsigned_abs() / 4);
    norms.filter(|&l| l > 2 && is_prime(l) && kronecker(d, l) == 1).collect()
}

/// Whether all roots x of the polynomial are in 𝔽_l, each with f(x) a square.
fn splits(polynomial: &[BigInt], f: &[BigInt], l: u64) -> bool {
    let descending = |g: &[BigInt]| g.iter().rev().map(|c| residue(c, l)).collect::<Vec<_>>();
    let value = |g: &[u64], x| g.iter().fold(0, |sum, c| (mul_mod(sum, x, l) + c) % l);
    let (mut rest, f) = (descending(polynomial), descending(f));
    for x in 0..l {
        while rest.len() > 1 && value(&rest, x) == 0 {
            if kronecker(value(&f, x) as i64, l) < 0 {
                return false;
            }
            rest = (1..rest.len()).map(|k| value(&rest[..k], x)).collect();
        }
        if rest.len() == 1 {
            return true;
        }
    }
    false
}

/// In how many digits w(x)·√Dⁱ agrees with W, over all the points.
fn agreement(field: &Unramified, i: usize, w: &[BigRational], points: &[LocalPoint]) -> i64 {
    let (p, n) = (Integer::from(field.ring.p), field.ring.digits() as i64);
    let order = |x: &Integer| i64::from(x.clone().remove_factor(&p).1);
    let valuation = |x: Rational| if x.is_zero() { n } else { order(x.numer()) - order(x.denom()) };
    let digits = |point: &LocalPoint| {
        let step = &field.ring.powers[point.depth];
        let over = |x: &Integer, k| (0..k).fold(Rational::from(x), |x, _| x / step);
        let (a, b) = (over(&point.x.a, 2), over(&point.x.b, 2));
        let (u, v) = w.iter().rev().fold((Rational::new(), Rational::new()), |(u, v), c| {
            (u.clone() * &a + v.clone() * &b * field.d + from_big_rational(c), u * &b + v * &a)
        });
        let (u, v) = if i == 0 { (u, v) } else { (v * field.d, u) };
        let close = valuation(u - over(&point.w.a, 3)).min(valuation(v - over(&point.w.b, 3)));
        (close + 3 * point.depth as i64).clamp(0, n)
    };
    points.iter().filter(|point| !point.is_origin()).map(digits).sum()
}

/// y = (w(x)·√Dⁱ − a₁x − a₃)/2 in ℚ(√D)\[x\]/m, as two lists of deg m coefficients.
fn ordinate(curve: &Curve, m: &[BigInt], i: usize, w: Vec<BigRational>) -> [Vec<BigRational>; 2] {
    let [a1, _, a3, ..] = curve.ainvs();
    let mut y = [0, 1].map(|_| vec![BigRational::zero(); m.len() - 1]);
    y[i].iter_mut().zip(w).for_each(|(sum, c)| *sum = c);
    y[0][0] -= a3;
    match m {
        [constant, lead] => y[0][0] += BigRational::new(a1 * constant, lead.clone()),
        _ => y[0][1] -= a1,
    }
    y.map(|part| part.into_iter().map(|c| c / BigInt::from(2)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::padic::residues::Residues;

    #[test]
    fn wrong_polynomials_fail_the_checks() {
        let curve = Curve::new([0, 0, 1, -1, 0]).unwrap();
        let passes = |d, polynomial: &[i64]| {
            let field = Unramified { ring: Residues::new(37, 10), d };
            let polynomial: Vec<BigInt> = polynomial.iter().map(|&c| c.into()).collect();
            orbits(&curve, &field, Parity::Plus, &polynomial, &[]).is_some()
        };
        assert!(passes(257, &[8, -24, -66, 1]));
        // Another class field; another cubic; and the right field, but no point.
        assert!(!passes(316, &[8, -24, -66, 1]));
        assert!(!passes(257, &[9, -24, -66, 1]));
        assert!(!passes(257, &[-8, -24, 66, 1]));
    }
}
