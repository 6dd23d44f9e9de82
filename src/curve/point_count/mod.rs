//! The trace of Frobenius a_p = p + 1 − #E(F_p): by a character sum at small primes, and by baby
//! steps and giant steps beyond.
//!
//! A `batch` is 32 neighbouring primes, one to a SIMD lane. `group_law` adds points modulo all of them at once,
//! `search` finds the orders, and `avx2` is the same arithmetic in that instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod batch;
mod group_law;
mod search;

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::Signed;

use self::batch::{BATCH, Portable};
use self::search::{ShortModel, Steps, search};
use crate::Curve;
use crate::arith::big::residue;
use crate::arith::modular::{kronecker, legendre_symbols};

/// The squares modulo smaller primes are tabulated once for all curves.
const TABULATED_BELOW: usize = 2048;

/// A batch of searches costs as much as character sums of this total length.
const BATCH_COST: u64 = 4000;

/// Above 229 the curve or its twist has a point that settles the count (Mestre). Lower down a
/// search is still right when it answers, but it answers too seldom.
const SEARCH_FROM: u64 = 128;
/// The attempt at which a prime whose search still fails is tested for bad reduction.
const BAD_PRIME_ATTEMPT: u32 = 2;

impl Curve {
    /// a_p = p + 1 − #E(F_p) for a prime p at which this model is minimal. At a bad prime the
    /// singular point is counted, which gives 1, −1 or 0.
    ///
    /// It costs about p ns up to 4000, and then p^(1/4)/4 µs; [`Curve::traces`] is 30 times faster.
    ///
    /// # Panics
    /// If p is a good prime above 2⁴⁰.
    pub(crate) fn ap(&self, p: u64) -> i64 {
        if p > BATCH_COST {
            return self.bad_trace(p).unwrap_or_else(|| self.traces(&[p])[0]).into();
        }
        self.trace_by_sum(p).into()
    }

    /// a_p at ascending `primes` below 2⁴⁰. It is fastest if they are consecutive.
    pub(crate) fn traces(&self, primes: &[u64]) -> Vec<i32> {
        assert!(primes.last().is_none_or(|&p| p < 1 << 40), "points are counted below 2^40");
        let mut traces = vec![0; primes.len()];
        let mut pending: Vec<usize> = (0..primes.len()).collect();
        let (mut model, mut search) = (None, fastest_search());
        for attempt in 0.. {
            // The bound for character sums doubles every other attempt, so the loop ends.
            let small = pending.partition_point(|&i| primes[i] < SEARCH_FROM << (attempt / 2));
            let (small, large) = pending.split_at(small);
            small.iter().for_each(|&i| traces[i] = self.trace_by_sum(primes[i]));
            let mut failed = Vec::new();
            for batch in large.rchunks(BATCH).rev() {
                if batch.iter().map(|&i| primes[i]).sum::<u64>() <= BATCH_COST {
                    batch.iter().for_each(|&i| traces[i] = self.trace_by_sum(primes[i]));
                    continue;
                }
                let model = model.get_or_insert_with(|| self.short_model());
                let lanes = std::array::from_fn(|lane| primes[batch[lane.min(batch.len() - 1)]]);
                for (&i, found) in batch.iter().zip(search(model, &lanes, attempt)) {
                    // The search always fails at a bad prime. Testing Δ late spares most good primes.
                    match found.or_else(|| {
                        (attempt == BAD_PRIME_ATTEMPT).then(|| self.bad_trace(primes[i]))?
                    }) {
                        Some(trace) => traces[i] = trace,
                        None => failed.push(i),
                    }
                }
            }
            if failed.is_empty() {
                break;
            }
            pending = failed;
        }
        traces
    }

    fn trace_by_sum(&self, p: u64) -> i32 {
        let [a1, a2, a3, a4, a6] = self.ainvs().each_ref().map(|a| residue(a, p));
        if p == 2 {
            let on_curve =
                |(x, y): &(u64, u64)| (y * (1 + a1 * x + a3) + x * (1 + a2 + a4) + a6) % 2 == 0;
            return 2 - [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(on_curve).count()
                as i32;
        }
        let [b2, b4, b6] = [a1 * a1 + 4 * a2, a1 * a3 + 2 * a4, a3 * a3 + 4 * a6];
        -character_sum([b6, 2 * b4, b2], p) as i32
    }

    /// a_p = (−c₆ | p), if p > 3 is bad.
    fn bad_trace(&self, p: u64) -> Option<i32> {
        let is_bad = residue(&self.discriminant, p) == 0;
        is_bad.then(|| kronecker(-(residue(&self.c6, p) as i64), p))
    }

    /// y² = x³ − 27c₄x − 54c₆.
    fn short_model(&self) -> ShortModel {
        let digits = |n: BigInt| {
            let sign = if n.is_negative() { -1.0 } else { 1.0 };
            n.iter_u32_digits().rev().map(|digit| sign * f64::from(digit)).collect()
        };
        ShortModel { a: digits(self.c4() * -27), b: digits(self.c6() * -54) }
    }
}

type BatchSearch = Box<dyn FnMut(&ShortModel, &[u64; BATCH], u32) -> [Option<i32>; BATCH]>;

fn fastest_search() -> BatchSearch {
    #[cfg(target_arch = "x86_64")]
    if let Some(mut searcher) = avx2::Searcher::new() {
        return Box::new(move |model, primes, attempt| searcher.run(model, primes, attempt));
    }
    portable_search()
}

fn portable_search() -> BatchSearch {
    let mut steps = Steps::<Portable>::new();
    Box::new(move |model, primes, attempt| search(model, primes, attempt, &mut steps))
}

/// Σ (g(x) | p) over x mod p, for g = 4x³ + c₂x² + c₁x + c₀ and odd p, by finite differences.
fn character_sum([c0, c1, c2]: [u64; 3], p: u64) -> i64 {
    static TABLES: [OnceLock<Vec<i8>>; TABULATED_BELOW / 2] =
        [const { OnceLock::new() }; TABULATED_BELOW / 2];
    let symbols = match TABLES.get(p as usize / 2) {
        Some(table) => table.get_or_init(|| legendre_symbols(p)),
        None => &legendre_symbols(p),
    };
    let add = |a: u64, b: u64| (a + b).min((a + b).wrapping_sub(p));
    let [mut value, mut first, mut second, third] =
        [c0, 4 + c2 + c1, 24 + 2 * c2, 24].map(|difference| difference % p);
    let mut sum = 0;
    for _ in 0..p {
        sum += i64::from(symbols[value as usize]);
        (value, first, second) = (add(value, first), add(first, second), add(second, third));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::primes::primes_in;

    /// With and without torsion and complex multiplication, and with bad primes in range.
    fn curves() -> Vec<Curve> {
        let large = [1, 0, 0, -(1i128 << 100) - 7, 3i128.pow(70)];
        let ainvs = [
            [0, 0, 1, -7, 6],
            [0, 0, 0, 0, 1],
            [0, 0, 0, -1, 0],
            [1, 0, 0, -1070, 7812],
            [0, 0, 0, 0, 4001],
            large,
        ];
        ainvs.map(|ainvs| Curve::new(ainvs).unwrap()).into()
    }

    #[test]
    fn searches_agree_with_character_sums() {
        for curve in curves() {
            for primes in [primes_in(2..9000), primes_in(300_000..300_600)] {
                let sums: Vec<i32> = primes.iter().map(|&p| curve.trace_by_sum(p)).collect();
                assert_eq!(curve.traces(&primes), sums, "{curve}");
            }
        }
    }

    #[test]
    fn large_primes_match_pari() {
        let curve = Curve::new([0, 0, 1, -7, 6]).unwrap();
        let primes = [5077, 1_000_000_007, 4_294_967_311, 1_099_511_627_689];
        assert_eq!(primes.map(|p| curve.ap(p)), [-1, 10831, 58024, -353046]);
    }

    #[test]
    fn vector_and_portable_searches_are_identical() {
        for start in [1_000_000, 46_990_000, 47_000_000, 1 << 33] {
            let primes = primes_in(start..start + 2000)[..BATCH].try_into().unwrap();
            let model = curves()[0].short_model();
            let found = fastest_search()(&model, &primes, 0);
            assert!(found.iter().flatten().count() > BATCH / 2);
            assert_eq!(portable_search()(&model, &primes, 0), found);
        }
    }
}
