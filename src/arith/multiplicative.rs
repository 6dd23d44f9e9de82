//! The one sieve for the coefficients of Euler products.

use std::ops::Mul;

use num_traits::{One, Zero};
use rayon::prelude::*;

/// The entries of a segment, which stays in the second-level cache.
const SEGMENT: usize = 1 << 15;

/// c₁, c₃, c₅, … up to `bound`, for the multiplicative c that is `at_powers(i, count)` at the
/// first `count` powers p, p², … of p = `primes[i]`, and `at_prime(i)` at p itself.
///
/// `primes` are 2, 3, 5, …, at least to √bound; c is 0 at the primes that they do not reach.
/// The entry of an odd n is overwritten by c(pᵏ)·c(n/pᵏ) for each small prime power that divides n.
/// The last such pᵏ is prime to n/pᵏ, so the last value is right. That is about two products an entry.
pub(crate) fn odd_coefficients<T>(
    bound: usize,
    primes: &[u32],
    at_prime: impl Fn(usize) -> T + Sync,
    at_powers: impl Fn(usize, usize) -> Vec<T>,
) -> Vec<T>
where
    T: Copy + Zero + One + Mul<Output = T> + Send + Sync,
{
    let small = primes.iter().map(|&p| p as usize).enumerate().skip(1);
    let mut powers = Vec::new();
    for (i, p) in small.take_while(|(_, p)| p * p <= bound) {
        let values = at_powers(i, bound.ilog(p) as usize);
        powers.extend((1..).map(|k| p.pow(k)).take(values.len()).zip(values));
    }
    let sieve = |known: &[T], start: usize, segment: &mut [T]| {
        let end = start + segment.len();
        let first = primes.partition_point(|&p| (p as usize) < 2 * start + 1);
        for (i, &p) in primes.iter().enumerate().skip(first) {
            let Some(entry) = segment.get_mut(p as usize / 2 - start) else { break };
            *entry = at_prime(i);
        }
        // Entry i holds 2i + 1, whose multiple by q is at entry qi + q/2.
        for &(q, value) in powers.iter().filter(|(q, _)| q / 2 < end) {
            let mut cofactor = (start + q / 2) / q;
            let mut position = q * cofactor + q / 2 - start;
            while position < segment.len() {
                segment[position] = value * known[cofactor];
                (position, cofactor) = (position + q, cofactor + 1);
            }
        }
    };

    let mut odd = vec![T::zero(); bound.div_ceil(2).max(1)];
    odd[0] = T::one();
    let mut done = 1;
    while done < odd.len() {
        // Cofactors are at most a third of n, so these segments need nothing from one another.
        let end = odd.len().min(3 * done);
        let (known, fresh) = odd[..end].split_at_mut(done);
        if fresh.len() <= SEGMENT {
            sieve(known, done, fresh);
        } else {
            let segments = fresh.par_chunks_mut(SEGMENT).enumerate();
            segments.for_each(|(i, segment)| sieve(known, done + i * SEGMENT, segment));
        }
        done = end;
    }
    odd
}

/// c(p), c(p²), …, `count` of them, where Σ c(pᵏ)Xᵏ = 1/(1 + e₁X + e₂X² + …) and `euler` is e₁, e₂, ….
pub(crate) fn expand_euler_factor(euler: &[i64], count: usize) -> Vec<i64> {
    let mut series = vec![1];
    for _ in 0..count {
        series.push(-series.iter().rev().zip(euler).map(|(c, e)| c * e).sum::<i64>());
    }
    series.split_off(1)
}
