//! The order of vanishing of a newform's L-function at the centre, in ball arithmetic.
//!
//! With x_n = 2πn/√N, Λ(k/2 + t) = Σ a_n·G(t, x_n) + ε·Σ conj(a_n)·G(−t, x_n), for the G of
//! [`UpperGamma`] and some |ε| = 1.

use std::f64::consts::{LN_2, TAU};
use std::sync::OnceLock;

use super::eigensystem::Eigensystem;
use super::integral::{SAMPLE, tail, terms_at_rate};
use super::orbit::Orbit;
use crate::analytic::upper_gamma::UpperGamma;
use crate::curve::root_number::root_number;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::polynomial::Polynomial;
use crate::homology::manin::dimension::Grading;
use crate::{Error, Result};

/// The errors of the two tries, as shares of the first term. The first tests only the least order that
/// the sign allows. In the second, a Taylor coefficient whose ball contains 0 is taken to vanish.
const ERRORS: [f64; 2] = [0.05, 1e-9];
/// Orders of vanishing below this are tried.
const ORDERS: usize = 10;
/// Above this dimension, the L-function is evaluated at only one embedding.
const ALL_EMBEDDINGS: usize = 24;
/// The working precisions that are tried, each twice the last.
const PRECISIONS: u32 = 3;
/// A ball around 0 counts as a zero only if it lies within this multiple of `Series::error`.
const ZERO_TOLERANCE: i64 = 1000;
/// The most steps of Laguerre's iteration at one precision.
const LAGUERRE_STEPS: i32 = 100;

/// The sums of one space, which its orbits share.
pub(super) struct Ranks<'a> {
    grading: &'a Grading,
    tries: [Series; 2],
}

/// The weights of the a_n for one number of terms.
struct Series {
    terms: usize,
    /// 2π/√N, at the precision of the weights.
    rate: Ball,
    /// A bound on the terms that are left out of any sum.
    tail: Ball,
    /// The error expected of a sum, if rounding adds little to the tail.
    error: Ball,
    /// The rth Taylor coefficients of the G.
    orders: [OnceLock<ComplexMatrix>; ORDERS],
    /// e^(−x_n·y), at y = 1/`SAMPLE` and at `SAMPLE`.
    samples: OnceLock<ComplexMatrix>,
}

impl<'a> Ranks<'a> {
    pub(super) fn new(grading: &'a Grading) -> Self {
        Self { grading, tries: ERRORS.map(|error| Series::new(grading, error)) }
    }

    /// The coefficients that most orbits need.
    pub(super) fn terms(&self) -> usize {
        self.tries[0].terms
    }

    /// The analytic rank, and whether it is proved to be that of every form of the orbit.
    pub(super) fn of(&self, orbit: &mut Orbit) -> Result<(u32, bool)> {
        let (grading, k) = (self.grading, self.grading.weight);
        // The sign of the functional equation is iᵏ times that of W_N.
        let turn = if k % 4 == 0 { -1 } else { 1 };
        let sign = orbit.atkin_lehner().map(|signs| turn * root_number(signs.into_values()));
        let least = usize::from(sign == Some(-1));
        // Conjugates vanish together at a critical point (Shimura 1977, Theorem 1), as do their derivatives in weight 2
        // (Gross and Zagier, Corollary V.1.3).
        let is_shared = if least == 0 { k % 2 == 0 } else { k == 2 };
        for (series, last) in self.tries.iter().zip([least, ORDERS - 1]) {
            orbit.extend(series.terms)?;
            let orders: Vec<usize> =
                (least..=last).step_by(1 + usize::from(sign.is_some())).collect();
            let attempt = |doublings: u32| {
                series.orders(k, &orbit.system, sign, &orders, doublings).transpose()
            };
            let Some(found) = (0..PRECISIONS).find_map(attempt).transpose()? else { continue };
            let is_everywhere = found.len() == orbit.system.dimension()
                && found.iter().all(|&order| order == Some(least));
            match found.into_iter().flatten().min() {
                Some(rank) if rank == least && (is_shared || is_everywhere) => {
                    return Ok((rank as u32, true));
                }
                Some(rank) if last > least || orbit.system.dimension() > ALL_EMBEDDINGS => {
                    return Ok((rank as u32, false));
                }
                _ => {}
            }
        }
        Err(Error::Unproved(format!("an analytic rank at {grading} could not be found")))
    }
}

impl Series {
    fn new(grading: &Grading, error: f64) -> Self {
        let (k, rate) = (grading.weight, TAU / (grading.level.get() as f64).sqrt());
        let half = Ball::from_i64(k.into(), 64) / 2;
        let first = half.gamma_series(1)[0].ln().to_f64() - half.to_f64() * rate.ln();
        let terms = terms_at_rate(rate / SAMPLE, k, -(first + error.ln()) / LN_2);
        // The power series of G cancels from e^x to e^(−x).
        let bits = 96 + (3.0 * rate * terms as f64) as u32;
        let rate = Ball::pi(bits) * 2 / Ball::from_i64(grading.level.get() as i64, bits).sqrt();
        let tail = tail(&(&rate / Ball::from_f64(SAMPLE, bits)), k, terms);
        let error = Ball::from_f64(first + error.ln(), 64).exp() * 16;
        Self { terms, rate, tail, error, orders: Default::default(), samples: OnceLock::new() }
    }

    /// At each embedding, the first of `orders` whose Taylor coefficient of Λ is proved not to be zero.
    /// `Ok(None)` asks for more precision.
    fn orders(
        &self,
        k: u32,
        system: &Eigensystem,
        sign: Option<i8>,
        orders: &[usize],
        doublings: u32,
    ) -> Result<Option<Vec<Option<usize>>>> {
        let (d, h) = (system.dimension(), &system.polynomial);
        let scaled = system.scaled.select_rows(&Vec::from_iter(0..self.terms));
        let bits = (128 + 4 * scaled.bits() + 4 * d as u32) << doublings;
        let roots = if d <= ALL_EMBEDDINGS {
            Some(ComplexMatrix::roots(h, bits).row(0))
        } else {
            one_root(h, bits).map(|root| vec![root])
        };
        let Some(roots) = roots else { return Ok(None) };
        let powers = ComplexMatrix::from_fn([d, roots.len()], bits, |j, s| roots[s].pow(j as u64));
        let images = &ComplexMatrix::from_integers(&scaled, bits) * &powers;
        let ones = images.row(0);
        let sums = |weights: &ComplexMatrix| {
            (weights * &images).map(|s, z| (z / &ones[s]).widened(&self.tail))
        };

        // θ(1/y) = ε·yᵏ·conj θ(y), for θ(y) = Σ a_n·e^(−x_n·y).
        let (samples, power) = (sums(self.samples()), Ball::from_f64(SAMPLE, bits).pow(k.into()));
        let epsilon = |s: usize| {
            let (left, right) = (samples.entry(0, s), samples.entry(1, s).conjugate() * &power);
            let Some(sign) = sign else { return Ok(left / right) };
            let fault = || Error::Unproved("a newform fails its functional equation".into());
            (left - right * i64::from(sign))
                .contains_zero()
                .then(|| ComplexBall::from(&Ball::from_i64(sign.into(), 64)))
                .ok_or_else(fault)
        };
        let epsilons: Vec<ComplexBall> = (0..roots.len()).map(epsilon).collect::<Result<_>>()?;
        let mut found = vec![None; roots.len()];
        for &r in orders {
            if found.iter().all(Option::is_some) {
                break;
            }
            for ((order, z), epsilon) in
                found.iter_mut().zip(sums(self.weights(k, r)).row(0)).zip(&epsilons)
            {
                let value = &z + z.conjugate() * epsilon * if r.is_multiple_of(2) { 1 } else { -1 };
                let is_too_wide = || {
                    orders.len() > 1 && !(&self.error * ZERO_TOLERANCE - value.abs()).is_positive()
                };
                if order.is_none() && !value.contains_zero() {
                    *order = Some(r);
                } else if order.is_none() && is_too_wide() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(found))
    }

    fn samples(&self) -> &ComplexMatrix {
        self.samples.get_or_init(|| {
            let y = Ball::from_f64(SAMPLE, self.rate.bits());
            let steps = [&self.rate / &y, &self.rate * &y].map(|x| (-&x).exp());
            ComplexMatrix::from_fn([2, self.terms], 96, |i, n| {
                ComplexBall::from(&steps[i].pow(n as u64 + 1))
            })
        })
    }

    /// Past x = k each coefficient of G is at most e^(−x), so the tail of θ bounds theirs.
    fn weights(&self, k: u32, r: usize) -> &ComplexMatrix {
        self.orders[r].get_or_init(|| {
            let bits = self.rate.bits();
            let g = UpperGamma::new(k, r..r + 1, bits);
            let weight = |_, n: usize| ComplexBall::from(&g.at(&(&self.rate * (n as i64 + 1)))[0]);
            ComplexMatrix::from_fn([1, self.terms], bits, weight)
        })
    }
}

/// A ball with some root of h, by Laguerre's iteration. There is one within d·|h/h′| of any point.
fn one_root(h: &Polynomial, bits: u32) -> Option<ComplexBall> {
    let (d, first) = (h.degree() as i64, h.derivative());
    let ball = |c| ComplexBall::from(&Ball::from_integer(&c, bits));
    let polynomials = [h, &first, &first.derivative()]
        .map(|f| Vec::from_iter(f.coefficients().into_iter().map(ball)));
    let centre = |z: &ComplexBall| ComplexBall::new(&z.re().midpoint(), &z.im().midpoint());
    let mut z = ComplexBall::new(&Ball::from_f64(0.3, bits), &Ball::from_f64(0.2, bits));
    for _ in 0..LAGUERRE_STEPS {
        crate::resources::team::checkpoint();
        let at = |f: &Vec<ComplexBall>| f.iter().rev().fold(ball(0.into()), |sum, c| sum * &z + c);
        let [value, slope, curvature] = polynomials.each_ref().map(at);
        let distance = (&value / &slope).abs() * d;
        if (Ball::from_i64(1, 64).times_power_of_two(-i64::from(bits / 2)) - &distance)
            .is_positive()
        {
            return Some(z.widened(&distance));
        }
        let root = centre(&((&slope * &slope * (d - 1) - &value * curvature * d) * (d - 1))).sqrt();
        let is_along = (&slope * root.conjugate()).re().midpoint().is_positive();
        z = centre(&(z - value * d / (slope + root * if is_along { 1 } else { -1 })));
    }
    None
}
