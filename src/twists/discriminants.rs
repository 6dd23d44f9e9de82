//! The fundamental discriminants of a range, by a sieve of squares, and their residue symbols.

use std::ops::Range;

use crate::arith::modular::kronecker;

/// The symbol (d | n) is tabulated for n below this.
const TABULATED_BELOW: u64 = 10_000;

/// The function d ↦ (d | n) for a fixed n ≥ 1, by a table if n is small.
#[derive(Debug)]
pub(super) struct ResidueSymbol {
    n: u64,
    period: Vec<i8>,
}

impl ResidueSymbol {
    pub(super) fn new(n: u64) -> Self {
        let length = match n {
            TABULATED_BELOW.. => 0,
            _ if n.is_multiple_of(2) => 4 * n,
            _ => n,
        };
        Self { n, period: (0..length as i64).map(|d| kronecker(d, n) as i8).collect() }
    }

    pub(super) fn of(&self, d: i64) -> i8 {
        match self.period.len() {
            0 => kronecker(d, self.n) as i8,
            length => self.period[d.rem_euclid(length as i64) as usize],
        }
    }
}

/// The fundamental discriminants other than 1 in `range`, ascending. `primes` are 2, 3, 5, …, as
/// far as the root of the largest |d|.
///
/// `is_fundamental_discriminant` factors one number, which is too slow for millions.
pub(super) fn fundamental_discriminants(range: Range<i64>, primes: &[u64]) -> Vec<i64> {
    let good_at_two = |d: i64| (d != 1) & ((d & 3 == 1) | (d & 11 == 8));
    let mut is_fundamental: Vec<bool> = range.clone().map(good_at_two).collect();
    for square in primes.iter().skip(1).map(|&p| (p * p) as i64) {
        let first = (-range.start).rem_euclid(square) as usize;
        is_fundamental.iter_mut().skip(first).step_by(square as usize).for_each(|d| *d = false);
    }
    // Each d is written, and overwritten unless it is kept: a branch here could not be predicted.
    let (mut found, mut count) = (vec![0; is_fundamental.len() / 2 + 4], 0);
    for (d, keep) in range.zip(is_fundamental) {
        found[count] = d;
        count += usize::from(keep);
    }
    found.truncate(count);
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::is_fundamental_discriminant;
    use crate::arith::primes::primes_in;

    #[test]
    fn tabulated_symbols_are_kroneckers() {
        for n in [1, 2, 11, 30, 10_007] {
            let symbol = ResidueSymbol::new(n);
            assert!((-300..300).all(|d| i32::from(symbol.of(d)) == kronecker(d, n)));
        }
    }

    #[test]
    fn the_sieve_agrees_with_factoring() {
        let primes = primes_in(2..10_001);
        for range in [-3000..3000, 1..2, -100_000_000..-99_999_000] {
            let expected = range.clone().filter(|&d| d != 1 && is_fundamental_discriminant(d));
            assert_eq!(fundamental_discriminants(range, &primes), expected.collect::<Vec<_>>());
        }
    }
}
