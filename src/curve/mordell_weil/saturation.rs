//! Saturation (Siksek; Cremona, Prickett and Siksek): enlarging a subgroup until no point outside
//! it has a multiple inside.
//!
//! If Σ cᵢPᵢ is p times a point, then c is in the kernel of every homomorphism E(ℚ) → 𝔽_p. Those
//! that come from reduction nearly always leave no such c. What they leave is divided, or proved
//! indivisible.

use super::basis::Basis;
use super::reduction::ReducedCurve;
use crate::Point;
use crate::arith::big::residue;
use crate::arith::modular::inverse_mod;
use crate::arith::primes::primes;
use crate::curve::coefficients::Traces;
use crate::resources::deadline::Deadline;

/// Division is tried after this many homomorphisms in a row that do not shrink the kernel.
const PATIENCE: u32 = 10;

/// #E(𝔽_q) is found for ever more q, but only below this bound.
const MOST_AUXILIARY: usize = 1 << 30;

/// The primes up to this are tried even if not all can be.
const SMALL_PRIMES: u64 = 1000;
/// To saturate at every prime up to B takes at least B² times this.
const LEAST_SECONDS_PER_SQUARE: f64 = 2e-10;

impl Basis<'_> {
    /// Saturates at every prime. The `traces` serve the curve's whole isogeny class.
    ///
    /// If time runs out, or is sure to, it fails with the last prime up to which it has saturated, or 1. If the
    /// primes that an index could have are too many for the time, it stops after the [`SMALL_PRIMES`].
    pub(crate) fn saturate(&mut self, traces: &mut Traces, deadline: Deadline) -> Result<(), u64> {
        let (rank, most_components) =
            (self.points().len(), self.heights.component_orders().max().unwrap_or(1));
        let limit = self.heights.index_bound(rank) * self.regulator().to_f64().sqrt();
        // Without a positive lower bound on heights, there is no limit.
        let mut limit = if limit.is_nan() { f64::INFINITY } else { limit };
        let mut last = 1;
        for p in primes().take_while(|_| rank > 0) {
            if p > most_components && p as f64 > limit {
                break;
            }
            if p > SMALL_PRIMES
                && LEAST_SECONDS_PER_SQUARE * limit * limit > deadline.seconds_left()
            {
                return Err(last);
            }
            if p as f64 <= limit || self.heights.component_orders().any(|c| c.is_multiple_of(p)) {
                limit /= self.saturate_at(p, traces, deadline).ok_or(last)?;
            }
            last = p;
        }
        Ok(())
    }

    /// Saturates at the prime p, and returns the index gained. `None` if time ran out.
    pub(crate) fn saturate_at(
        &mut self,
        p: u64,
        traces: &mut Traces,
        deadline: Deadline,
    ) -> Option<f64> {
        let mut index = 1.0;
        while !deadline.has_passed() {
            let factors = self.torsion.structure.iter().zip(&self.torsion.generators);
            let torsion = factors.filter(|(order, _)| u64::from(**order).is_multiple_of(p));
            let points: Vec<Point> =
                self.points().iter().chain(torsion.map(|(_, point)| point)).cloned().collect();
            let kernel = self.common_kernel(&points, p, traces)?;
            let Some((position, quotient)) = self.divide_one(&points, &kernel, p) else {
                return Some(index);
            };
            self.replace(position, quotient);
            index *= p as f64;
        }
        None
    }

    /// A basis of a subspace that holds every c for which Σ cᵢPᵢ is divisible by p. Each vector
    /// starts with a 1, and they do so at ascending positions.
    fn common_kernel(
        &self,
        points: &[Point],
        p: u64,
        traces: &mut Traces,
    ) -> Option<Vec<Vec<u64>>> {
        let (curve, rank) = (self.heights.curve, self.points().len());
        let unit = |i| (0..points.len()).map(|j| u64::from(i == j)).collect();
        let mut kernel: Vec<Vec<u64>> = (0..points.len()).map(unit).collect();
        let (mut next, mut idle) = (2, 0);
        while idle < PATIENCE && kernel.first().is_some_and(|c| leading_position(c) < rank) {
            if next >= traces.primes.len() {
                let bound = traces.primes.last().map_or(100, |&q| 2 * q as usize);
                traces.extend(curve, Some(bound).filter(|&bound| bound < MOST_AUXILIARY)?, &());
            }
            let q = u64::from(traces.primes[next]);
            let order = (q as i64 + 1 - i64::from(traces.ap[next])) as u64;
            next += 1;
            if order.is_multiple_of(p) && residue(&curve.discriminant, q) != 0 {
                let values = ReducedCurve::new(curve, q).character(order, p, points);
                idle = if restrict(&mut kernel, &values, p) { 0 } else { idle + 1 };
            }
        }
        Some(kernel)
    }

    /// Some Σ cᵢPᵢ/p with c in the span of `kernel`, and a free generator that it can replace.
    fn divide_one(&self, points: &[Point], kernel: &[Vec<u64>], p: u64) -> Option<(usize, Point)> {
        let free = kernel.iter().take_while(|c| leading_position(c) < self.points().len());
        free.enumerate().find_map(|(i, first)| {
            let later = &kernel[i + 1..];
            (0..p.pow(later.len() as u32)).find_map(|digits| {
                let weight = |k: usize| digits / p.pow(k as u32) % p;
                let coefficient = |j: usize| {
                    let terms = later.iter().enumerate().map(|(k, c)| weight(k) * c[j]);
                    let sum = terms.fold(first[j], |sum, term| (sum + term) % p);
                    if 2 * sum > p { sum as i64 - p as i64 } else { sum as i64 }
                };
                let coefficients = (0..points.len()).map(coefficient);
                let sum = self.heights.curve.combination(points.iter().zip(coefficients))?;
                Some((leading_position(first), self.heights.divide(&sum, p)?))
            })
        })
    }
}

fn leading_position(vector: &[u64]) -> usize {
    vector.iter().take_while(|&&c| c == 0).count()
}

/// Cuts the span down to where a linear form vanishes, and says whether that changed it.
fn restrict(kernel: &mut Vec<Vec<u64>>, form: &[u64], p: u64) -> bool {
    let value = |c: &[u64]| c.iter().zip(form).fold(0, |sum, (c, f)| (sum + c * f) % p);
    // Taking the last vector as the pivot keeps the leading 1 of every other.
    let Some(last) = kernel.iter().rposition(|c| value(c) != 0) else { return false };
    let pivot = kernel.remove(last);
    let inverse = inverse_mod(value(&pivot) as i64, p).expect("p is prime");
    for vector in &mut kernel[..last] {
        let factor = p - value(vector) * inverse % p;
        vector.iter_mut().zip(&pivot).for_each(|(c, d)| *c = (*c + factor * d) % p);
    }
    true
}
