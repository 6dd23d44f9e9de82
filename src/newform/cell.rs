//! The *cells* into which both searches first cut the newforms of a level.

use crate::Level;
use crate::arith::primes::primes_not_dividing;

/// The least prime that does not divide the level. It drives the search.
pub(crate) fn least_good_prime(level: Level) -> u64 {
    primes_not_dividing(level.get()).next().expect("there are infinitely many")
}

/// The integers a with a² ≤ 4p.
pub(super) fn hasse_interval(p: u64) -> std::ops::RangeInclusive<i32> {
    let bound = (4 * p).isqrt() as i32;
    -bound..=bound
}

/// A joint eigenspace of the W_q and of T_p at the least good prime.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    /// Its sign space. Bit i is set if W_q is −1 at the i-th bad prime.
    pub(crate) signs: usize,
    pub(crate) ap: i32,
}

impl Cell {
    pub(crate) fn new(atkin_lehner: &[i8], ap: i32) -> Self {
        let bit = |(i, &sign): (usize, &i8)| usize::from(sign < 0) << i;
        Self { signs: atkin_lehner.iter().enumerate().map(bit).sum(), ap }
    }

    /// The eigenvalue of W_q at the i-th bad prime.
    pub(super) fn sign(self, i: usize) -> i8 {
        if self.signs >> i & 1 == 1 { -1 } else { 1 }
    }

    /// The eigenvalues of all the W_q.
    pub(super) fn atkin_lehner(self, level: Level) -> Vec<i8> {
        (0..level.factors().len()).map(|i| self.sign(i)).collect()
    }

    /// `W = +-, a_3 = 2`.
    pub(super) fn describe(self, level: Level) -> String {
        let signs: String =
            self.atkin_lehner(level).iter().map(|&w| if w > 0 { '+' } else { '-' }).collect();
        format!("W = {signs}, a_{} = {}", least_good_prime(level), self.ap)
    }
}
