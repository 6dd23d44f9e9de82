//! The coefficients a_n of a curve's newform, from the a_p.

use rayon::prelude::*;

use crate::arith::big::residue;
use crate::arith::multiplicative::{expand_euler_factor, odd_coefficients};
use crate::arith::primes::primes_in;
use crate::resources::machine::{require_memory_for, roughly};
use crate::resources::meter::Meter;
use crate::{Curve, Error, Result};

/// The time that the sieve takes for each a_n.
const SECONDS_PER_COEFFICIENT: f64 = 1e-8;
/// The point counts up to B take B^(5/4) times this.
const SECONDS_PER_COUNTING_STEP: f64 = 4e-10;

/// One parallel task counts points at the primes in an interval of this length.
const SEGMENT: usize = 1 << 17;

/// The a_p of a minimal model at all primes up to a bound that can be raised.
#[derive(Debug, Clone, Default)]
pub(crate) struct Traces {
    bound: usize,
    pub(crate) primes: Vec<u32>,
    pub(crate) ap: Vec<i32>,
}

impl Traces {
    /// Counts points up to `bound` < 2³², on all threads. The meter advances by [`seconds`].
    pub(crate) fn extend(&mut self, curve: &Curve, bound: usize, meter: &dyn Meter) {
        let count = |start: usize| {
            crate::resources::team::checkpoint();
            let end = (start + SEGMENT).min(bound + 1);
            let primes = primes_in(start as u64..end as u64);
            let ap = curve.traces(&primes);
            meter.advance(seconds(end as f64) - seconds(start as f64));
            (primes.into_iter().map(|p| p as u32).collect::<Vec<_>>(), ap)
        };
        let starts: Vec<usize> = (self.bound + 1..=bound).step_by(SEGMENT).collect();
        let segments: Vec<_> = match starts[..] {
            [start] => vec![count(start)],
            _ => starts.into_par_iter().map(count).collect(),
        };
        for (primes, ap) in segments {
            self.primes.extend(primes);
            self.ap.extend(ap);
        }
        self.bound = self.bound.max(bound);
    }

    /// a₀ = 0, a₁, …, a_bound, counting only the points that are missing. Any minimal model of the
    /// isogeny class will do.
    pub(crate) fn coefficients_to(&mut self, curve: &Curve, bound: usize) -> Vec<i32> {
        self.extend(curve, bound, &());
        self.expand(curve, bound)
    }

    /// A copy of those up to a bound.
    pub(crate) fn up_to(&self, bound: usize) -> Self {
        let count = self.count_to(bound);
        let (primes, ap) = (self.primes[..count].to_vec(), self.ap[..count].to_vec());
        Self { bound: bound.min(self.bound), primes, ap }
    }

    fn count_to(&self, bound: usize) -> usize {
        self.primes.partition_point(|&p| p as usize <= bound)
    }

    /// a₀ = 0, a₁, … as far as points have been counted.
    pub(crate) fn coefficients(&self, curve: &Curve) -> Vec<i32> {
        self.expand(curve, self.bound)
    }

    fn expand(&self, curve: &Curve, bound: usize) -> Vec<i32> {
        let (count, is_bad) = (self.count_to(bound), |p| residue(&curve.discriminant, p) == 0);
        sieve(bound, &self.primes[..count], &self.ap[..count], is_bad)
    }
}

/// a₀ = 0, a₁, …, a_bound of a minimal model. See [`require_room`] if the bound may be large.
pub(crate) fn of_curve(curve: &Curve, bound: usize) -> Vec<i32> {
    Traces::default().coefficients_to(curve, bound)
}

/// a₀ = 0, a₁, …, a_bound, from `ap` at 2, 3, 5, …, which must reach `bound` < 2³².
pub(crate) fn from_primes(bound: usize, is_bad: impl Fn(u64) -> bool, ap: &[i32]) -> Vec<i32> {
    let primes: Vec<u32> = primes_in(2..bound as u64 + 1).into_iter().map(|p| p as u32).collect();
    sieve(bound, &primes, &ap[..primes.len()], is_bad)
}

/// About how long [`of_curve`] takes on one thread.
pub(crate) fn seconds(bound: f64) -> f64 {
    bound * (SECONDS_PER_COEFFICIENT + SECONDS_PER_COUNTING_STEP * bound.powf(0.25))
}

/// Refuses `job`, a noun phrase, if it needs more `terms` than can be held, at `bytes` each.
pub(crate) fn require_room(job: &str, terms: f64, bytes: f64) -> Result<()> {
    let job = format!("{job}, with {terms:.1e} coefficients a_n,");
    require_memory_for(&job, terms * bytes, |share| format!("{} terms", roughly(share * terms)))?;
    if terms >= f64::from(u32::MAX) {
        return Err(Error::TooLarge(format!("{job} is beyond our limit of 2^32")));
    }
    Ok(())
}

/// The bytes that [`of_curve`] needs for each term.
pub(crate) const BYTES_PER_TERM: f64 = 7.0;

/// Products stay below d(n)·√n < 2²⁸, even those that the sieve overwrites.
fn sieve(bound: usize, primes: &[u32], ap: &[i32], is_bad: impl Fn(u64) -> bool) -> Vec<i32> {
    let at_powers = |i: usize, count| -> Vec<i32> {
        let norm = if is_bad(primes[i].into()) { 0 } else { primes[i].into() };
        let values = expand_euler_factor(&[(-ap[i]).into(), norm], count);
        values.into_iter().map(|a| a as i32).collect()
    };
    let odd = odd_coefficients(bound, primes, |i| ap[i], at_powers);
    let at_two = if bound < 2 { Vec::new() } else { at_powers(0, bound.ilog2() as usize) };
    let at_two: Vec<i32> = [1].into_iter().chain(at_two).collect();
    let coefficient = |n: usize| {
        let twos = n.trailing_zeros();
        at_two[twos as usize] * odd[n >> twos >> 1]
    };
    [0].into_iter().chain((1..bound + 1).map(coefficient)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::factor;

    #[test]
    fn the_form_of_level_11_is_an_eta_product() {
        let bound = 700;
        let mut product = vec![0i128; bound + 1];
        product[1] = 1;
        for k in (1..bound).flat_map(|n| [n, n, 11 * n, 11 * n]) {
            (k..=bound).rev().for_each(|n| product[n] = product[n].wrapping_sub(product[n - k]));
        }
        let curve = Curve::new([0, -1, 1, -10, -20]).unwrap();
        for bound in (0..30).chain([bound]) {
            let an: Vec<i128> = of_curve(&curve, bound).into_iter().map(i128::from).collect();
            assert_eq!(an, product[..=bound]);
        }
    }

    #[test]
    fn segments_and_extensions_agree_with_factorisation() {
        let curve = Curve::new([1, -1, 1, -1568, -4669]).unwrap();
        let mut traces = Traces::default();
        traces.extend(&curve, 1009, &());
        traces.extend(&curve, 400_000, &());
        let an = traces.coefficients(&curve);
        assert_eq!(an, from_primes(400_000, |p| 990 % p == 0, &traces.ap));
        for n in (1..=400_000).step_by(397) {
            let local = |&(p, k): &(u64, u32)| {
                let (ap, norm) = (curve.ap(p), if 990 % p == 0 { 0 } else { p as i64 });
                (0..k).fold((0, 1), |(before, last), _| (last, ap * last - norm * before)).1
            };
            assert_eq!(i64::from(an[n as usize]), factor(n).iter().map(local).product::<i64>());
        }
    }
}
