//! The Taylor series of L(E,s) at s = 1, to any precision.
//!
//! With h = 2π/√N and the sums S_r of [`super::incomplete_gamma`],
//!
//!   L(E, 1 + z) = hᶻ/Γ(1 + z) · Σ S_r·zʳ, over the r with (−1)ʳ the root number.
//!
//! The n are taken in stretches. On each, G_r(hn)/n is a polynomial in n − n₀ that comes from the
//! equation x·G_r′ = −G_{r−1}, so a term costs only small products of integers.

use std::f64::consts::{LN_2, TAU};

use num_bigint::BigInt;
use rayon::prelude::*;

use super::form::CurveForm;
use super::functional_equation::check_sign;
use super::truncation::{log_tail, terms_for_log_error};
use super::upper_gamma::{UpperGamma, exponential};
use crate::Result;
use crate::curve::coefficients::{BYTES_PER_TERM, require_room};
use crate::flint::ball::Ball;
use crate::resources::meter::{Meter, require_time};
use crate::resources::team::checkpoint;

/// A stretch with centre n₀ is the n with |n − n₀| ≤ n₀/16.
const STRETCH_DIVISOR: usize = 16;

const GUARD_BITS: u32 = 64;

/// A term costs so much for each bit of precision, and for each squared bit.
const SECONDS_PER_TERM_BIT: f64 = 3e-9;
const SECONDS_PER_TERM_SQUARED_BIT: f64 = 5e-12;
/// For the polynomials of the stretches, and the constants.
const SECONDS_PER_SETUP_STEP: f64 = 1e-9;
/// In the estimate of time, the setup takes this many steps for each order and each squared bit.
const SETUP_STEPS_PER_ORDER: f64 = 20.0;
/// It also takes bits² times bits to this power, whatever the order.
const SETUP_EXPONENT: f64 = 0.6;

/// L^(order)(E,1)/order!, with an error of about 2^−bits, for bits ≥ 16. The cost is about
/// √N·bits³ bit operations, and is refused if that is beyond the machine.
pub(crate) fn coefficient(
    form: &mut CurveForm,
    order: u32,
    bits: u32,
    meter: &dyn Meter,
) -> Result<Ball> {
    let y = 1.0 / (form.level as f64).sqrt();
    // The series of hᶻ/Γ(1 + z) can magnify an error by about 1/h.
    let bits = bits + form.level.ilog2() / 2 + 8;
    let terms = terms_for_log_error(y, -f64::from(bits) * LN_2);
    let (size, orders) = (f64::from(bits), f64::from(order + 1));
    let summing =
        terms as f64 * size * (SECONDS_PER_TERM_BIT + SECONDS_PER_TERM_SQUARED_BIT * size)
            + SECONDS_PER_SETUP_STEP
                * size.powi(2)
                * (SETUP_STEPS_PER_ORDER * orders + size.powf(SETUP_EXPONENT));
    let seconds = summing + form.seconds_to_extend(terms as f64);
    require_room("this L-value", terms as f64, BYTES_PER_TERM)?;
    require_time("this L-value", seconds)?;
    meter.begin(seconds);
    form.extend(terms, meter);
    check_sign(form.an(), form.level, form.root_number())?;

    let expansion = Expansion::new(form.level, order, bits, (TAU * y * terms as f64) as u32);
    let last = |start: usize| start + 2 * (start / (STRETCH_DIVISOR - 1));
    let starts = std::iter::successors(Some(1), |&start| Some(last(start) + 1));
    let starts: Vec<usize> = starts.take_while(|&start| start <= terms).collect();
    let stretch = |&start: &usize| {
        let an = &form.an()[start..=terms.min(last(start))];
        let sums = expansion.sum_stretch(an, start);
        meter.advance(summing * an.len() as f64 / terms as f64);
        sums
    };
    let stretches: Vec<Vec<Ball>> = starts.par_iter().map(stretch).collect();

    let tail = Ball::zero(bits).widened(&Ball::from_f64(log_tail(y, terms), 64).exp());
    let sum = |r: usize| stretches.iter().fold(tail.clone(), |sum, stretch| sum + &stretch[r]) * 2;
    let (order, factor) = (order as usize, expansion.outer_factor());
    let orders = (usize::from(form.root_number() < 0)..=order).step_by(2);
    Ok(orders.fold(Ball::zero(bits), |total, r| total + sum(r) * &factor[order - r]))
}

/// What all stretches share.
struct Expansion {
    /// The absolute precision that is wanted.
    bits: u32,
    h: Ball,
    upper_gamma: UpperGamma,
}

impl Expansion {
    /// The power series of G_r(x) has terms as large as eˣ, for x up to about `largest_x`.
    fn new(level: u64, order: u32, bits: u32, largest_x: u32) -> Self {
        let working = bits + GUARD_BITS + 2 * largest_x;
        let h = Ball::pi(working) * 2 / Ball::from_integer(&level.into(), working).sqrt();
        let upper_gamma = UpperGamma::new(2, 0..order as usize + 1, bits + 2 * GUARD_BITS);
        Self { bits, h, upper_gamma }
    }

    /// The coefficients of hᶻ/Γ(1 + z).
    fn outer_factor(&self) -> Vec<Ball> {
        let (mut quotient, gamma) = (Vec::<Ball>::new(), &self.upper_gamma.gamma);
        for power in exponential(&self.h.ln(), gamma.len()) {
            let products = quotient.iter().rev().zip(&gamma[1..]).map(|(q, g)| q * g);
            quotient.push(products.fold(power, |rest, product| rest - product));
        }
        quotient
    }

    /// G₀(x), G₁(x), ….
    fn values(&self, x: &Ball) -> Vec<Ball> {
        self.upper_gamma.at(x).into_iter().map(|value| value * x).collect()
    }

    /// Σ a_n/n·G_r(hn) for each r, over the stretch of `an` that begins at n = `start`.
    fn sum_stretch(&self, an: &[i32], start: usize) -> Vec<Ball> {
        let radius = start / (STRETCH_DIVISOR - 1);
        let centre = (start + radius) as i64;
        let x = &self.h * centre;
        // On |n − n₀| = n₀/2, G_r is at most e^(−x/2)·(1 + 2/x); Cauchy's estimate bounds the rest
        // of its series, whose terms fall by 8. The factor 6 is 2·2·8/7 with a margin, and |a_n| ≤ n.
        let size = x.to_f64();
        let log_bound =
            (6.0 * an.len() as f64 * (1.0 + 2.0 / size)).log2() - size / 2.0 / LN_2 * (1.0 - 1e-9);
        let length = if radius == 0 {
            1
        } else {
            ((log_bound + f64::from(self.bits + 8)) / 3.0).ceil().max(1.0) as usize
        };
        let rest = Ball::from_i64(i64::from(radius > 0), 64)
            .times_power_of_two(log_bound.ceil() as i64 - 3 * length as i64);

        let mut moments = vec![BigInt::ZERO; length];
        for (&a, offset) in an.iter().zip(-(radius as i64)..).filter(|(a, _)| **a != 0) {
            checkpoint();
            let mut term = BigInt::from(a);
            for moment in &mut moments {
                *moment += &term;
                term *= offset;
            }
        }

        // g[r] and quotient[r] are the coefficients of (n − n₀)ᵏ in G_r(hn) and G_r(hn)/n.
        let mut g = self.values(&x);
        g[0] = (-&x).exp();
        let mut quotient = vec![Ball::zero(self.bits); g.len()];
        let mut sums = vec![Ball::zero(self.bits).widened(&rest); g.len()];
        for (moment, next) in moments.iter().zip(1..) {
            checkpoint();
            let moment = Ball::from_integer(moment, self.bits);
            for r in 0..g.len() {
                quotient[r] = (&g[r] - &quotient[r]) / centre;
                sums[r] = &sums[r] + &quotient[r] * &moment;
                g[r] = if r == 0 { &g[0] * &self.h / -next } else { &quotient[r - 1] / -next };
            }
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::incomplete_gamma;
    use crate::{Curve, Real};

    #[test]
    fn derivatives_match_pari() {
        let (curve_11a, curve_37a) = ([0, -1, 1, -10, -20], [0, 0, 1, -1, 0]);
        let rows = [
            (curve_11a, 0, "0.253841860855910684337758923350909461043898448366121733593427"),
            (curve_11a, 3, "-0.0367068776204353155007383441280255754574937738899170424636242"),
            (curve_37a, 4, "0.0161066468496400535050977294565270785181957413934067833011319"),
            ([0, 0, 1, -7, 6], 3, "1.73184990011930068979197508506015284495439272927616821328741"),
            ([0, 0, 1, -6, 6], 2, "-2.17159736696938164051659895231752059487409900978434362886072"),
        ];
        for (ainvs, order, digits) in rows {
            let mut form = CurveForm::new(&Curve::new(ainvs).unwrap()).unwrap();
            let value = coefficient(&mut form, order, 220, &()).unwrap();
            assert_eq!(Real::from_ball(&value, 60).unwrap().to_string(), digits);
        }
    }

    #[test]
    fn the_sums_in_double_double_contain_those_in_balls() {
        for level in [11, 5077, 1_234_567] {
            let terms = incomplete_gamma::terms(level, 1e-24);
            let mut an = vec![0; terms + 1];
            let expansion = Expansion::new(level, 5, 120, 70);
            for n in [1, 2, 9, terms / 5, terms * 2 / 5, terms / 2] {
                an[n] = n as i32;
                let values = expansion.values(&(&expansion.h * n as i64));
                for r in 1..=5 {
                    let fast = incomplete_gamma::sum(&an, level, r);
                    assert!(fast.radius() < 1e-16 && fast.overlaps(&(&values[r as usize] * 2)));
                }
                an[n] = 0;
            }
        }
    }
}
