//! When the energy that is left is too small for a form to be hiding in it.
//!
//! `docs/filter.md` has the argument, whose names these are. Sizes are in units of the standard
//! deviation of a start's component along a unit vector.

use std::f64::consts::{LN_2, PI};

use super::vectors::VECTORS;

/// The chance of a miss at one level. A level and the divisors that it rests on are at most 2⁸.
const CHANCE: f64 = 1.0 / (1u128 << 72) as f64;
/// The most primes that a search uses.
pub(super) const MOST_PRIMES: usize = 64;
/// The most passes that an attempt may discard.
pub(super) const MOST_DISCARDS: u32 = 64;
/// How near each unit vector of a subspace is to a point of its net.
const MESH: f64 = 2e-4;
/// The deviation of the rounding is rounded up to a multiple of this. It takes at most 1000 values
/// before it is too large for any bound.
const DEVIATION_STEP: f64 = 1e-5;
/// This covers the rounding in `f64` of all that is computed here, and of the energy.
const MARGIN: f64 = 1.01;
/// The variance that Hoeffding's lemma gives to one rounding.
const ONE_ROUNDING: f64 = 0.25;

/// What an attempt has done to the component of its vectors along a rational form.
#[derive(Clone)]
pub(super) struct Ledger {
    /// It has been multiplied by at least this.
    gain: f64,
    /// The variance of all the rounding in it.
    variance: f64,
    /// The most that subtracting inexact eigenvectors has changed it by.
    leak: f64,
    /// The passes that were discarded, after an overflow.
    pub(super) discards: u32,
}

/// The event that a bound is about, among all those that share the chance of a miss.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub(super) sign_spaces: usize,
    /// Counted from 1.
    pub(super) attempt: u32,
    /// The number of vectors that have been found in the sign space.
    pub(super) found: usize,
    /// One more than the most that this attempt has found in one joint eigenspace.
    pub(super) dimension: usize,
}

impl Ledger {
    /// For starts with this standard deviation, as they were before they were rounded.
    pub(super) fn new(deviation: f64) -> Self {
        let mut ledger = Self { gain: deviation, variance: 0.0, leak: 0.0, discards: 0 };
        ledger.record(1.0, 1.0);
        ledger
    }

    /// Records a step that multiplies it by at least `gain`, and then adds roundings whose
    /// multipliers have this sum of squares.
    pub(super) fn record(&mut self, gain: f64, squares: f64) {
        self.gain *= gain;
        self.variance += ONE_ROUNDING * squares / self.gain.powi(2);
    }

    /// The gain at which such a step would add only this deviation.
    pub(super) fn gain_for(&self, squares: f64, deviation: f64) -> f64 {
        (ONE_ROUNDING * squares).sqrt() / (self.gain * deviation)
    }

    /// Records a change of at most this size, in the vectors' present unit.
    pub(super) fn record_leak(&mut self, size: f64) {
        self.leak += size / self.gain;
    }

    /// The energy of vectors that have this sum of squared norms, in their present unit.
    pub(super) fn energy(&self, squares: f64) -> f64 {
        squares / self.gain.powi(2)
    }

    /// The energy below which no form is missed, but for the event's share of the chance. `None` if
    /// rounding has used up most of the room, so that it is better to start again.
    pub(super) fn goal(&self, event: Event) -> Option<f64> {
        // A third each for a small component, for large starts, and for large rounding.
        let chance = event.chance() / 3.0;
        let free = (event.dimension - 1) as f64;
        let net = event.dimension as f64 * (free.sqrt() / MESH + 1.0).powf(free);
        let radius = small_ball(chance / net) / MARGIN;

        let entries = (VECTORS * event.dimension) as f64;
        let off_net = MESH * free.min(1.0) * spread(entries, -chance.ln());
        let deviation = (self.variance.sqrt() / DEVIATION_STEP).ceil() * DEVIATION_STEP;
        let choices = 1000f64.ln() + LN_2 * f64::from(1 + 8 * self.discards);
        let rounding = deviation * spread(entries, choices - chance.ln());
        let room = radius - MARGIN * (off_net + rounding + self.leak);
        (room > radius / 8.0).then_some(room * room)
    }
}

impl Event {
    /// These add up to less than [`CHANCE`], over all the events of a level.
    fn chance(self) -> f64 {
        let place = self.found as f64 + 1.0;
        let halvings = 2f64.powi(self.attempt as i32 + self.dimension as i32);
        CHANCE / (self.sign_spaces * MOST_PRIMES) as f64 / halvings / (place * (place + 1.0))
    }
}

/// The radius within which the starts' components along a unit vector lie with at most this chance.
/// Each has a density of at most 1/√6, by Ball's theorem on sections of a cube.
fn small_ball(chance: f64) -> f64 {
    let unit_ball: f64 = (1..=VECTORS / 2).map(|k| PI / k as f64).product();
    6f64.sqrt() * (chance / unit_ball).powf(1.0 / VECTORS as f64)
}

/// A sub-Gaussian vector of variance 1 with so many entries is longer than this with a chance of at
/// most e^(−exponent) (Hsu, Kakade and Zhang 2012).
fn spread(entries: f64, exponent: f64) -> f64 {
    (entries + 2.0 * (entries * exponent).sqrt() + 2.0 * exponent).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    const FIRST: Event = Event { sign_spaces: 2, attempt: 1, found: 0, dimension: 1 };

    #[test]
    fn the_events_share_the_chance() {
        let of_attempt = |attempt| {
            let events =
                (0..2000).flat_map(|found| (1..9).map(move |dimension| (found, dimension)));
            let chance = |(found, dimension)| Event { attempt, found, dimension, ..FIRST }.chance();
            events.map(chance).sum::<f64>()
        };
        let total = (1..12).map(of_attempt).sum::<f64>() * (2 * MOST_PRIMES) as f64;
        assert!((0.99 * CHANCE..CHANCE).contains(&total));
    }

    /// The density is largest along the diagonal of two coordinates.
    #[test]
    fn starts_are_small_or_large_no_oftener_than_is_claimed() {
        let mut random = Random::new(1);
        let mut uniform =
            || 3f64.sqrt() * (random.below(1 << 40) as f64 / (1u64 << 39) as f64 - 1.0);
        let mut length = || {
            let squares = (0..VECTORS).map(|_| (uniform() + uniform()).powi(2) / 2.0);
            squares.sum::<f64>().sqrt()
        };
        let lengths: Vec<f64> = (0..200_000).map(|_| length()).collect();
        let share =
            |is: &dyn Fn(f64) -> bool| lengths.iter().filter(|&&x| is(x)).count() as f64 / 2e5;
        assert!((1e-4..1e-2).contains(&share(&|x| x < small_ball(1e-2))));
        assert!(share(&|x| x > spread(VECTORS as f64, 3.0)) < (-3f64).exp());
    }

    #[test]
    fn rounding_and_leaks_lower_the_goal_and_then_end_it() {
        let mut ledger = Ledger::new(1e4);
        let exact = ledger.goal(FIRST).unwrap();
        // For Gaussian starts the chance is (E/2)⁸/8!.
        assert!((exact / 2.0).powi(8) / 40320.0 < FIRST.chance() && exact > 1e-3);
        ledger.record(1.0, 1000.0);
        assert!(ledger.goal(FIRST).unwrap() < exact / 2.0);
        ledger.record_leak(500.0);
        assert_eq!(ledger.goal(FIRST), None);
    }
}
