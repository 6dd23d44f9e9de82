//! The cyclotomic p-adic height at a good ordinary prime from 5 on, normalised as by Stein and Wuthrich.
//!
//! It is the real height's sum of local terms, with log_p for ln, and with −2·log_p σ(P) at p. There
//! σ(mP) = ψ_m(P)·σ(P)^(m²) brings P into the formal group, where σ is Weierstrass's times exp(E₂z²/24).

use std::collections::HashMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rug::{Integer, Rational};

use super::e2::{e2, short_model};
use super::residues::Residues;
use super::series::PadicNumber;
use crate::arith::big::{divides, from_big, to_big};
use crate::arith::factor::valuation;
use crate::curve::mordell_weil::height::Heights;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::{Point, Result};

/// The determinant of the height pairing on some points, to O(p^precision).
pub(crate) fn regulator(
    heights: &Heights,
    points: &[Point],
    p: u64,
    precision: u32,
) -> Result<PadicNumber> {
    let (curve, rank) = (heights.curve, points.len());
    let order = (p as i64 + 1 - curve.ap(p)) as u64;
    // A bound on the power of p in the denominator of a height.
    let at_bad_primes = heights.local_data.iter().map(|local| valuation(local.tamagawa.into(), p));
    let poles = at_bad_primes.fold(2 * valuation(order, p), u32::max);
    let digits = (precision + poles * rank as u32) as usize + 4;
    let ring = Residues::new(p, digits);
    let scale = BigInt::from(p).pow(poles);
    let gram = if rank == 0 {
        Vec::new()
    } else {
        let height = PadicHeight::new(heights, &ring, order)?;
        let own: Vec<BigRational> = points.iter().map(|point| height.of(point)).collect();
        let pairing = |n: usize| {
            let (i, j) = (n / rank, n % rank);
            let sum = curve.add(&points[i], &points[j]).expect("the points are independent");
            let value = (height.of(&sum) - &own[i] - &own[j]) * &scale / BigInt::from(2);
            PadicNumber::new(&value, p, digits as u32).value.to_integer()
        };
        (0..rank * rank).map(pairing).collect()
    };
    let determinant =
        IntegerMatrix::from_fn(rank, rank, |i, j| Fmpz::from(&gram[i * rank + j])).determinant();
    Ok(PadicNumber::new(&BigRational::new(determinant, scale.pow(rank as u32)), p, precision))
}

struct PadicHeight<'a> {
    heights: &'a Heights<'a>,
    ring: &'a Residues,
    logarithm: Vec<Integer>,
    /// #E(𝔽_p).
    order: u64,
    /// With u = z²/p², the series in u of z²·℘(z), and of −2·log(σ/z).
    weierstrass: Vec<Integer>,
    log_sigma: Vec<Integer>,
}

impl<'a> PadicHeight<'a> {
    fn new(heights: &'a Heights<'a>, ring: &'a Residues, order: u64) -> Result<Self> {
        let (curve, p) = (heights.curve, ring.p);
        // ℘ = Σ c_k·z²ᵏ⁻². The denominator of c_k has at most k/2 + 1 factors p, so these are enough.
        let count = ring.digits() + 2;
        let [c4, c6] = [curve.c4(), curve.c6()].each_ref().map(from_big);
        let mut c = vec![1.into(), Rational::new(), (c4, 240).into(), (c6, 6048).into()];
        for k in 4..count {
            let sum: Rational = (2..=k - 2).map(|i| Rational::from(&c[i] * &c[k - i])).sum();
            c.push(sum * 3 / ((2 * k + 1) * (k - 3)) as u64);
        }
        let scaled = |k: usize, divisor: usize| {
            let power = Integer::from(Integer::u_pow_u(p as u32, 2 * k as u32));
            let (above, below) = (c[k].clone() * power / divisor as u64).into_numer_denom();
            ring.reduce(above * ring.inverse(below))
        };
        let first = ring.reduce(e2(curve, p, ring.digits())? * p * p * ring.inverse(-12));
        let rest = (2..count).map(|k| scaled(k, k * (2 * k - 1)));
        Ok(Self {
            heights,
            ring,
            logarithm: ring.logarithm_series(),
            order,
            weierstrass: (0..count).map(|k| scaled(k, 1)).collect(),
            log_sigma: [Integer::new(), first].into_iter().chain(rest).collect(),
        })
    }

    /// The height of a point of infinite order. It has the digits of the ring, less two, and less the
    /// power of p in its denominator.
    fn of(&self, point: &Point) -> BigRational {
        let (ring, curve) = (self.ring, self.heights.curve);
        let log = |n: Integer| ring.log(n.remove_factor(&ring.p.into()).0, &self.logarithm);
        let x = &point.x + BigRational::new(curve.b_invariants()[0].clone(), 12.into());
        let (above, below) = (from_big(x.numer()), from_big(x.denom()));
        // ℘(mP) is `unit` over `square`, and log(℘(mP)·ψ_m²) is `start`.
        let (m, unit, square, start) = if divides(&ring.p.into(), x.denom()) {
            (1, above.clone(), below.clone(), log(above) - log(below))
        } else {
            let (unit, square) = self.multiple(ring.reduce(above * ring.inverse(below)));
            (self.order, unit.clone(), square, log(unit))
        };
        let weierstrass = |u: &Integer| ring.evaluate(&self.weierstrass, u);
        let inverse = ring.reduce(square * ring.inverse(unit)) / &ring.powers[2];
        let u = (0..ring.digits().div_ceil(2))
            .fold(inverse.clone(), |u, _| ring.reduce(weierstrass(&u) * &inverse));
        let at_p = start - log(weierstrass(&u)) + ring.evaluate(&self.log_sigma, &u);

        let mut height = BigRational::new(to_big(&at_p), BigInt::from(m).pow(2))
            + to_big(&log(from_big(point.x.denom())));
        for local in self.heights.local_data {
            let deficit = self.heights.deficit(local, point);
            if !deficit.is_zero() {
                let log_q = to_big(&log(from_big(&local.p)));
                height -= BigRational::new(log_q * deficit.numer(), (*deficit.denom()).into());
            }
        }
        height
    }

    /// φ_m and ψ_m² at a point of the short model, for m = #E(𝔽_p).
    fn multiple(&self, x: Integer) -> (Integer, Integer) {
        let (ring, m) = (self.ring, self.order);
        let [a, b] = short_model(self.heights.curve, ring);
        let at = |f: &[Integer]| f.iter().fold(Integer::new(), |sum, c| ring.reduce(sum * &x + c));
        let (aa, ab, n) = (a.clone() * &a, a.clone() * &b, Integer::from);
        let square = at(&[n(4), n(0), a.clone() * 4, b.clone() * 4]);
        let third = at(&[n(3), n(0), a.clone() * 6, b.clone() * 12, -aa.clone()]);
        let constant = b.clone().square() * -8 - aa.clone() * &a;
        let fourth = at(&[n(1), n(0), a * 5, b * 20, aa * -5, ab * -4, constant]) * 2;
        let known = (0..).zip([n(0), n(1), n(1), third, fourth]).collect();
        let mut division =
            Division { ring, known, fourth_power: ring.reduce(square.clone().square()) };
        let [below, own, above] = [m - 1, m, m + 1].map(|n| division.value(n));
        let (own, product) = if m % 2 == 0 {
            (own.square() * square, below * above)
        } else {
            (own.square(), below * above * square)
        };
        (ring.reduce(x * &own - product), ring.reduce(own))
    }
}

/// The division polynomials at one point. The even ones are divided by ψ₂.
struct Division<'a> {
    ring: &'a Residues,
    known: HashMap<u64, Integer>,
    /// ψ₂⁴.
    fourth_power: Integer,
}

impl Division<'_> {
    fn value(&mut self, n: u64) -> Integer {
        if let Some(value) = self.known.get(&n) {
            return value.clone();
        }
        let k = n / 2;
        let [below, own, above, last] = [k - 1, k, k + 1, k + 2].map(|n| self.value(n));
        let value = if n.is_multiple_of(2) {
            (last * below.square() - self.value(k - 2) * above.square()) * own
        } else {
            let mut terms =
                [last * own.clone().square() * own, below * above.clone().square() * above];
            terms[k as usize % 2] *= &self.fourth_power;
            let [first, second] = terms;
            first - second
        };
        self.known.entry(n).or_insert(self.ring.reduce(value)).clone()
    }
}
