//! A proof that L′(E,1) = 0, from a lower bound on what it could otherwise be.
//!
//! If the sign is −1, D < −4 is odd and every bad prime splits in ℚ(√D), Gross and Zagier (1986, Theorem V.2.1) give
//!
//!   L′(E,1)·L(E_D,1) = area·ĥ(P)/(c²√|D|),
//!
//! where P in E(ℚ) is the trace of the Heegner point, c is the Manin constant, and ĥ is close to the
//! logarithmic height of x. The method is that of Buhler, Gross and Zagier for 5077a.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::{incomplete_gamma, twisted};
use crate::Curve;
use crate::arith::factor::{factor, is_fundamental_discriminant};
use crate::arith::modular::kronecker;
use crate::arith::primes::primes_in;
use crate::curve::coefficients::Traces;

/// Enough to tell most values L(E_D,1) from 0.
const TWIST_ERROR: f64 = 0.02;
const DERIVATIVE_ERROR: f64 = 1e-17;

/// The search for a twist that does not vanish ends at this many terms.
const MOST_TERMS: usize = 50_000_000;
/// That search tries at most this many discriminants.
const MOST_DISCRIMINANTS: usize = 50;
/// The lower bound on heights uses the good primes below this.
const HEIGHT_PRIMES_BELOW: usize = 1000;
/// The m that it tries. They have many divisors, so that many #E(F_p) divide them.
const MULTIPLIERS: [u32; 5] = [120, 720, 5040, 55440, 720720];

/// Whether L′(E,1) is proved to be 0, for a minimal model of sign −1 whose Manin constant is at most
/// `manin_constant`.
pub(crate) fn derivative_vanishes(curve: &Curve, conductor: u64, manin_constant: u32) -> bool {
    let bad_primes = factor(conductor);
    let splits = |d: i64| bad_primes.iter().all(|&(q, _)| kronecker(d, q) == 1);
    let discriminants =
        (7..).step_by(4).map(|d: i64| -d).filter(|&d| splits(d) && is_fundamental_discriminant(d));
    let own_terms = incomplete_gamma::terms(conductor, DERIVATIVE_ERROR);
    let mut traces = Traces::default();
    for d in discriminants.take(MOST_DISCRIMINANTS) {
        let terms = twisted::terms(conductor, d, TWIST_ERROR).max(own_terms);
        if terms > MOST_TERMS {
            break;
        }
        traces.extend(curve, terms, &());
        let an = traces.coefficients(curve);
        let twist = twisted::central_value(&an, conductor, d, TWIST_ERROR);
        if twist.is_positive() {
            let derivative = incomplete_gamma::sum(&an[..=own_terms], conductor, 1);
            let product = (derivative * twist).abs();
            let area = curve.period_lattice(64).area().to_f64();
            let least = area * least_height(curve, conductor, &an)
                / f64::from(manin_constant).powi(2)
                / (-d as f64).sqrt();
            // The margin covers the rounding of this comparison.
            return product.to_f64() + product.radius() < 0.99 * least;
        }
    }
    false
}

/// A lower bound on ĥ(P) over the rational points of infinite order; it may be negative.
///
/// If #E(F_p) divides m, then p² divides the denominator of x(mP). With enough such p the height
/// of x(mP) exceeds the most by which it can exceed ĥ(mP) = m²ĥ(P) (Silverman, 1990, Theorem 1.1).
/// That is h(j)/12 + (h(Δ) + ln⁺|j|)/6 + ln⁺|b₂/12| + ln 2 + 1.946.
fn least_height(curve: &Curve, conductor: u64, an: &[i32]) -> f64 {
    let height_of_j =
        (3 * curve.c4().bits()).max(curve.discriminant().bits()) as f64 * std::f64::consts::LN_2;
    let b2: BigInt = curve.b_invariants()[0].abs();
    let excess =
        5.0 / 12.0 * height_of_j + b2.to_f64().unwrap_or(f64::INFINITY).max(1.0).ln() + 2.7;
    let mut good_primes = primes_in(2..an.len().min(HEIGHT_PRIMES_BELOW) as u64);
    good_primes.retain(|&p| !conductor.is_multiple_of(p));
    let with_multiplier = |m: u32| {
        let kills = |p: &&u64| m.is_multiple_of((**p as i32 + 1 - an[**p as usize]) as u32);
        let height: f64 = good_primes.iter().filter(kills).map(|&p| 2.0 * (p as f64).ln()).sum();
        (height - excess) / f64::from(m).powi(2)
    };
    MULTIPLIERS.map(with_multiplier).into_iter().fold(f64::MIN, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::coefficients::of_curve;
    use crate::curve::mordell_weil::height::Heights;

    #[test]
    fn rank_3_is_proved_and_rank_1_is_not() {
        let vanishes = |ainvs: [i64; 5], n| derivative_vanishes(&Curve::new(ainvs).unwrap(), n, 1);
        assert!(vanishes([0, 0, 1, -7, 6], 5077));
        assert!(vanishes([1, -1, 0, -16, 28], 11642));
        assert!(!vanishes([0, 0, 1, -1, 0], 37));
    }

    /// The Heegner point of discriminant −7 on 37a is a generator, of height 0.0511114082.
    #[test]
    fn the_formula_and_the_height_bound_hold_on_37a() {
        let curve = Curve::new([0, 0, 1, -1, 0]).unwrap();
        let an = of_curve(&curve, 1000);
        let product =
            incomplete_gamma::sum(&an, 37, 1) * twisted::central_value(&an, 37, -7, 1e-12);
        let height = product.to_f64() * 7f64.sqrt() / curve.period_lattice(64).area().to_f64();
        assert!((height - 4.0 * 0.0511114082).abs() < 1e-9);
        assert!((1e-6..0.05).contains(&least_height(&curve, 37, &an)));
    }

    #[test]
    fn the_height_bound_is_below_every_published_generator() {
        for row in crate::curve::mordell_weil::tests::published() {
            let conductor = row.curve.conductor().unwrap().to_u64().unwrap();
            let least = least_height(&row.curve, conductor, &of_curve(&row.curve, 1000));
            let heights = Heights::new(&row.curve, &row.local_data);
            assert!(row.generators.iter().all(|point| least < heights.of(point).to_f64()));
        }
    }
}
