//! Where to cut the series Σ b_n/n²·V(n/C), given that |b_n| ≤ n·d₃(n).
//!
//! The bound d₃(n) is some 200 on average, and only 3 at a prime. So points are counted only up to
//! a lower cut, beyond which the primes are left out and the other terms are kept.

use super::kernel::bound;
use crate::analytic::truncation::SAFETY;

/// The terms are bounded in intervals from n to n·(1 + 1/64).
const RATIO: f64 = 1.0 + 1.0 / 64.0;

/// Beyond x = 1000 the kernel is below 10⁻⁷⁸, and all the terms together are below this.
const FARTHEST: (f64, f64) = (1000.0, 1e-70);
/// The share of the error for the terms beyond the last one.
const TAIL_SHARE: f64 = 0.1;
/// The share for those and the omitted primes together.
const OMITTED_SHARE: f64 = 0.9;

pub(super) struct Cuts {
    /// The last n that is summed.
    pub(super) terms: f64,
    /// The last prime that is summed, which is at least half of that.
    pub(super) primes: f64,
    /// A bound on all that is left out.
    pub(super) error: f64,
}

impl Cuts {
    /// Leaves out at most nine tenths of `error`.
    pub(super) fn new(scale: f64, error: f64) -> Self {
        let least = (4.0 * scale).max(256.0);
        let mut cut = (FARTHEST.0 * scale).max(2.0 * least).ceil();
        let mut left_out = FARTHEST.1;
        // Moves the cut down for as long as the terms that it passes, by `count`, fit in the budget.
        let mut lower = |floor: f64, budget: f64, count: &dyn Fn(f64, f64) -> f64| loop {
            let next = (cut / RATIO).floor();
            let part = SAFETY * count(cut, cut - next) * bound(next / scale) / next;
            if next < floor || left_out + part > budget {
                return cut;
            }
            (cut, left_out) = (next, left_out + part);
        };
        let terms = lower(least, TAIL_SHARE * error, &sum_of_d3);
        // By the Brun–Titchmarsh inequality of Montgomery and Vaughan.
        let primes = lower(least.max(terms / 2.0), OMITTED_SHARE * error, &|_, length| {
            6.0 * length / length.ln()
        });
        Self { terms, primes, error: left_out }
    }
}

/// A bound on Σ d₃(n) over an interval. Each n = abc with a ≤ b ≤ c counts at most 6 times, and
/// given a and b there are at most length/ab + 1 values of c.
fn sum_of_d3(end: f64, length: f64) -> f64 {
    let log = end.ln() / 3.0;
    6.0 * length * (1.65 + 1.5 * log + 0.75 * log * log) + 12.0 * end.powf(2.0 / 3.0)
}
