//! Primes: a segmented sieve, and a test for single words.

use std::ops::Range;

use super::modular::{mul_mod, pow_mod};

/// The 25 primes at which tables list a_p.
pub(crate) const PRIMES_BELOW_100: [u64; 25] = [
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97,
];

/// The primes in `range`, ascending, in memory proportional to its length.
pub(crate) fn primes_in(range: Range<u64>) -> Vec<u64> {
    let (start, end) = (range.start.max(2), range.end);
    if start >= end {
        return Vec::new();
    }
    // Entry i stands for the odd number first + 2i.
    let first = start | 1;
    let mut is_prime = vec![true; end.saturating_sub(first).div_ceil(2) as usize];
    for p in primes_in(3..(end - 1).isqrt() + 1) {
        let mut i = ((first.div_ceil(p).max(p) | 1) * p - first) as usize / 2;
        while i < is_prime.len() {
            is_prime[i] = false;
            i += p as usize;
        }
    }
    // Each candidate is written, but the position advances only at a prime: no branch to mispredict.
    let mut kept = usize::from(start == 2);
    let mut primes = vec![2; kept + is_prime.iter().filter(|&&flag| flag).count() + 1];
    for (i, &flag) in is_prime.iter().enumerate() {
        primes[kept] = first + 2 * i as u64;
        kept += usize::from(flag);
    }
    primes.truncate(kept);
    primes
}

/// 2, 3, 5, …, for searches that stop early.
pub(crate) fn primes() -> impl Iterator<Item = u64> + Clone {
    PRIMES_BELOW_100.into_iter().chain((101..).step_by(2).filter(|&n| is_prime(n)))
}

/// The primes that do not divide n, ascending.
pub(crate) fn primes_not_dividing(n: u64) -> impl Iterator<Item = u64> {
    primes().filter(move |&p| !n.is_multiple_of(p))
}

/// Miller–Rabin to the first twelve primes, which is a proof below 2⁶⁴ (Sorenson and Webster).
pub(crate) fn is_prime(n: u64) -> bool {
    if let Some(&p) = PRIMES_BELOW_100.iter().find(|&&p| n.is_multiple_of(p)) {
        return n == p;
    }
    if n < 101 * 101 {
        return n > 1;
    }
    let twos = (n - 1).trailing_zeros();
    PRIMES_BELOW_100[..12].iter().all(|&base| {
        let x = pow_mod(base, (n - 1) >> twos, n);
        let squares = std::iter::successors(Some(x), |&x| Some(mul_mod(x, x, n)));
        x == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sieve_and_test_agree() {
        assert_eq!(primes_in(0..100), PRIMES_BELOW_100);
        assert_eq!(primes_in(0..20000), primes().take_while(|&p| p < 20000).collect::<Vec<_>>());
        let far = 10_000_000_000..10_000_002_000;
        assert_eq!(primes_in(far.clone()), far.filter(|&n| is_prime(n)).collect::<Vec<_>>());
    }

    #[test]
    fn a_strong_pseudoprime_is_composite() {
        assert!(!is_prime(3_825_123_056_546_413_051));
    }
}
