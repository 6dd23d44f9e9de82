//! Guessing c₄ and c₆ from a rough period lattice (Cremona, §2.14). The caller checks each guess.
//!
//! Rounding would need as many digits as c₆ has. But Δ is ± a product of powers of the bad primes,
//! so a few digits leave few choices for it; and then c₄³ − 1728Δ must be a square.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::FromPrimitive;

use super::lattice::PeriodLattice;
use crate::arith::big::{exact_sqrt, residue};
use crate::arith::modular::{mul_mod, pow_mod, squares_mask};
use crate::arith::smooth::smooth_numbers;
use crate::flint::ball::Ball;

/// Moduli whose squares fit in the bits of a word. About one number in 10⁴ is a square for all.
const SIEVE: [u64; 10] = [64, 63, 55, 61, 59, 53, 47, 43, 41, 37];

/// The work, in nanoseconds, of setting up the sieve for one Δ, and of one c₄ there.
const DISCRIMINANT_WORK: f64 = 400.0;
const CANDIDATE_WORK: f64 = 0.1;

/// The largest error in log |Δ| that is accepted. Beyond it the first-order estimate of errors fails.
const MOST_SLACK: f64 = 1.0;
/// Below this, `f64` holds c₄ to less than a unit.
const SMALL_C4: f64 = 1e13;

/// The pairs (c₄, c₆) that fit the lattice and whose Δ is divisible by the conductor, with no other
/// primes. There are none if finding them would take over about `budget` nanoseconds.
pub(crate) fn integer_invariants(
    lattice: &PeriodLattice,
    conductor: &[(u64, u32)],
    budget: f64,
) -> Vec<(BigInt, BigInt)> {
    let ([c4, c6, log_discriminant], [c4_error, c6_error, slack]) = rough_invariants(lattice);
    let (reach, slack) = ((c4_error + 0.5).floor(), slack + 1e-12);
    let work = DISCRIMINANT_WORK + 2.0 * reach * CANDIDATE_WORK;
    if !(slack < MOST_SLACK && work < budget) {
        return Vec::new();
    }
    let primes: Vec<u64> = conductor.iter().map(|&(q, _)| q).collect();
    let least: f64 = conductor.iter().map(|&(q, e)| f64::from(e) * (q as f64).ln()).sum();
    let cofactors =
        smooth_numbers(&primes, log_discriminant - least, slack, work, budget).unwrap_or_default();
    if cofactors.is_empty() {
        return Vec::new();
    }

    let centre =
        if c4.abs() < SMALL_C4 { BigInt::from_f64(c4.round()) } else { precise_c4(lattice) };
    let Some(first) = centre.map(|centre| centre - reach as u64) else { return Vec::new() };
    let (modulus, factor) =
        (SIEVE.iter().product(), if lattice.rectangular { -1728 } else { 1728 });
    let (start, mut pairs) = (residue(&first, modulus), Vec::new());
    for exponents in cofactors {
        let powers =
            || conductor.iter().zip(exponents).map(|(&(q, e), more)| (q, e + u32::from(more)));
        let times =
            |product, (q, e): (u64, u32)| mul_mod(product, pow_mod(q, e.into(), modulus), modulus);
        let shift = powers().fold(modulus.wrapping_add_signed(factor), times);
        for offset in possible_squares(start, 2 * reach as u64 + 1, shift) {
            let discriminant: BigInt = powers().map(|(q, e)| BigInt::from(q).pow(e)).product();
            let c4 = &first + offset;
            let Some(root) = exact_sqrt(&(c4.pow(3) + discriminant * factor)) else { continue };
            let signs = [-1, 1].into_iter().filter(|&sign| f64::from(sign) * c6 > -c6_error);
            pairs.extend(signs.map(|sign| (c4.clone(), &root * sign)));
        }
    }
    pairs.dedup();
    pairs
}

/// About the shortest period with this relative error whose c₄ is found within `budget` nanoseconds.
pub(crate) fn shortest_period(error: f64, budget: f64) -> f64 {
    TAU * (8.0 * error * CANDIDATE_WORK / budget).powf(0.25)
}

/// The periods, the shorter first, and whether that is the imaginary one. The lattice is then turned
/// by i, which negates c₆, so that |q| ≤ e^(−π).
fn short_and_long(lattice: &PeriodLattice) -> ([&Ball; 2], bool) {
    match lattice.real.to_f64() > lattice.imaginary.to_f64() {
        true => ([&lattice.imaginary, &lattice.real], true),
        false => ([&lattice.real, &lattice.imaginary], false),
    }
}

/// c₄, c₆ and log |Δ| from the q-series of E₄, E₆ and η²⁴, and what the radii may add to each.
fn rough_invariants(lattice: &PeriodLattice) -> ([f64; 3], [f64; 3]) {
    // The relative step of the finite differences that estimate the errors.
    const NUDGE: f64 = 1e-7;
    let (periods, is_turned) = short_and_long(lattice);
    let at = |short: f64, long: f64| {
        let scale = TAU / short;
        let exponent = scale * long / if lattice.rectangular { -1.0 } else { -2.0 };
        let q = exponent.exp() * if lattice.rectangular { 1.0 } else { -1.0 };
        let (mut e4, mut e6, mut eta, mut power, mut n) = (1.0, 1.0, 1.0, q, 1f64);
        while power.abs() > 1e-24 {
            let lambert = power / (1.0 - power);
            (e4, e6) = (e4 + 240.0 * n.powi(3) * lambert, e6 - 504.0 * n.powi(5) * lambert);
            (eta, power, n) = (eta * (1.0 - power), power * q, n + 1.0);
        }
        let c6 = scale.powi(6) * if is_turned { -e6 } else { e6 };
        [scale.powi(4) * e4, c6, 12.0 * (scale * eta * eta).ln() + exponent]
    };
    let ([short, long], [x, y]) =
        (periods.map(Ball::to_f64), periods.map(|p| p.radius() / p.to_f64() / NUDGE));
    let centre = at(short, long);
    let (shorter, longer) = (at(short * (1.0 + NUDGE), long), at(short, long * (1.0 + NUDGE)));
    let error = |i: usize| x * (shorter[i] - centre[i]).abs() + y * (longer[i] - centre[i]).abs();
    (centre, [0, 1, 2].map(error))
}

/// The integer nearest to the c₄ of the midpoints.
fn precise_c4(lattice: &PeriodLattice) -> Option<BigInt> {
    let [short, long] = short_and_long(lattice).0.map(Ball::midpoint);
    let bits = short.bits();
    let scale = Ball::pi(bits) * 2 / short;
    let exponent = &scale * long / if lattice.rectangular { -1 } else { -2 };
    let q = exponent.exp() * if lattice.rectangular { 1 } else { -1 };
    let (one, size) = (Ball::from_i64(1, bits), scale.pow(4));
    let (mut e4, mut power) = (one.clone(), q.clone());
    for n in (1i64..200).map(|n| 240 * n.pow(3)) {
        if power.to_f64().abs() * n as f64 * size.to_f64() < 1e-3 {
            break;
        }
        e4 = e4 + &power / (&one - &power) * n;
        power = power * &q;
    }
    (size * e4).nearest_integer()
}

/// The k < count for which (first + k)³ + shift is a square modulo each number of `SIEVE`.
fn possible_squares(first: u64, count: u64, shift: u64) -> Vec<u64> {
    /// For each modulus and shift, a bit for each x < 128 that passes.
    static PATTERNS: LazyLock<[Vec<u128>; SIEVE.len()]> = LazyLock::new(|| {
        SIEVE.map(|m| {
            let (squares, cubes) =
                (u128::from(squares_mask(m)), Vec::from_iter((0..m).map(|x| x.pow(3) % m)));
            let pattern = |shift| {
                let sums = (squares | squares << m) >> shift;
                let period = (0..m).fold(0, |bits, x| bits | (sums >> cubes[x as usize] & 1) << x);
                (0..128).step_by(m as usize).fold(0, |bits, start| bits | period << start)
            };
            (0..m).map(pattern).collect()
        })
    });
    let patterns: [u128; SIEVE.len()] =
        std::array::from_fn(|i| PATTERNS[i][(shift % SIEVE[i]) as usize]);
    let (mut phases, mut survivors) = (SIEVE.map(|m| first % m), Vec::new());
    for start in (0..count).step_by(64) {
        let mut bits = u64::MAX >> (start + 64).saturating_sub(count);
        for i in 0..SIEVE.len() {
            bits &= (patterns[i] >> (phases[i] % 64)) as u64;
            let next = phases[i] + 64 % SIEVE[i];
            phases[i] = next.min(next.wrapping_sub(SIEVE[i]));
        }
        while bits != 0 {
            survivors.push(start + u64::from(bits.trailing_zeros()));
            bits &= bits - 1;
        }
    }
    survivors
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;

    #[test]
    fn eight_digits_give_a_c6_of_twelve() {
        // In the class 210e of Cremona's tables.
        let curve = Curve::new([1, 0, 0, -1920800, -1024800150]).unwrap();
        let exact = curve.period_lattice(80);
        let blur = |x: &Ball| (x * Ball::from_f64(1.0 + 3e-9, 80)).widened(&(x / 100_000_000));
        let rough =
            PeriodLattice { real: blur(&exact.real), imaginary: blur(&exact.imaginary), ..exact };
        let conductor = [(2, 1), (3, 1), (5, 1), (7, 1)];
        assert_eq!(integer_invariants(&rough, &conductor, 1e6), [(curve.c4(), curve.c6())]);
        assert_eq!(integer_invariants(&rough, &conductor, 1.0), []);
    }
}
