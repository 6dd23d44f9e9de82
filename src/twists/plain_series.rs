//! The plain series of the minimal twist, summed until it leaves one rational number possible.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Rational64;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::family::{Base, Family, Member};
use crate::analytic::twisted::{central_value, terms};
use crate::arith::factor::valuation;
use crate::arith::modular::kronecker;
use crate::arith::primes::is_prime;
use crate::curve::coefficients::{self, Traces};
use crate::curve::isogeny::IsogenyGraph;
use crate::flint::ball::Ball;
use crate::{Error, Result};

/// The error allowed, as a part of the gap between two possible values. Half would decide the value;
/// the rest makes it a check that the sum lands on one.
const SHARE_OF_GAP: f64 = 1e-5;
/// A term in the table of E, of the base twist, and of each of a few threads.
const BYTES_PER_TERM: f64 = 10.0;

/// The a_p of E found so far, and a common denominator of all Birch sums.
#[derive(Debug)]
pub(super) struct PlainSeries {
    traces: Traces,
    denominator: i64,
}

impl PlainSeries {
    pub(super) fn new(family: &Family) -> Result<Self> {
        Ok(Self { traces: Traces::default(), denominator: denominator(family)? })
    }

    /// B(d) for twists of root number +1.
    pub(super) fn birch_sums(
        &mut self,
        family: &Family,
        members: &[Member],
    ) -> Result<Vec<Rational64>> {
        let mut by_base: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
        for (i, member) in members.iter().enumerate() {
            by_base.entry(member.base.discriminant).or_default().push(i);
        }
        let mut sums = vec![Rational64::ZERO; members.len()];
        for indices in by_base.values() {
            let length = |&i: &usize| {
                let (member, error) =
                    (members[i], self.gap(family, members[i]).to_f64() * SHARE_OF_GAP);
                terms(member.base.conductor, member.regular_part(), error)
            };
            let bound = indices.iter().map(length).max().unwrap_or(0);
            require_room(bound as f64)?;
            let an = self.coefficients(family, members[indices[0]].base, bound);
            let found: Vec<_> =
                indices.par_iter().map(|&i| self.birch_sum(family, members[i], &an)).collect();
            for (&i, sum) in indices.iter().zip(found) {
                sums[i] = sum?;
            }
        }
        Ok(sums)
    }

    /// a₀, …, a_bound of the base twist.
    fn coefficients(&mut self, family: &Family, base: &Base, bound: usize) -> Vec<i32> {
        self.traces.extend(&family.curve, bound, &());
        let primes =
            self.traces.primes.iter().map(|&p| u64::from(p)).take_while(|&p| p <= bound as u64);
        let twisted = |(p, &ap): (u64, &i32)| match kronecker(base.discriminant, p) {
            0 => base.curve.ap(p) as i32,
            sign => sign * ap,
        };
        let ap: Vec<i32> = primes.zip(&self.traces.ap).map(twisted).collect();
        coefficients::from_primes(bound, |p| base.conductor.is_multiple_of(p), &ap)
    }

    /// The number of which L(E_d, 1) is an integer multiple.
    fn gap(&self, family: &Family, member: Member) -> Ball {
        let period = if member.d < 0 { &family.lattice.imaginary } else { &family.lattice.real };
        let factor = member.euler_factors() / self.denominator;
        period * *factor.numer()
            / *factor.denom()
            / Ball::from_i64(member.d.abs(), period.bits()).sqrt()
    }

    fn birch_sum(&self, family: &Family, member: Member, an: &[i32]) -> Result<Rational64> {
        let gap = self.gap(family, member);
        let error = gap.to_f64() * SHARE_OF_GAP;
        let value = central_value(an, member.base.conductor, member.regular_part(), error);
        let multiple =
            (value / gap).unique_integer().and_then(|n| n.to_i64()).ok_or_else(|| {
                let (curve, d) = (&family.curve, member.d);
                Error::Unproved(format!(
                    "the series of {curve} twisted by {d} is not a multiple of its period"
                ))
            })?;
        Ok(Rational64::new(multiple, self.denominator))
    }
}

/// About how many terms the twist by d takes.
pub(super) fn typical_terms(conductor: u64, d: f64) -> f64 {
    (conductor as f64).sqrt() * d * (3.0 + 0.15 * (d * conductor as f64).ln())
}

/// Refuses a series too long for the machine.
pub(super) fn require_room(terms: f64) -> Result<()> {
    let bytes = BYTES_PER_TERM + 4.0 * rayon::current_num_threads() as f64;
    coefficients::require_room("the plain series of the last twist", terms, bytes)
}

/// A common denominator of all the symbols [r]^±, if the optimal curve has Manin constant 1.
///
/// Let h² be the largest square in N. For good p ≡ 1 mod h, T_p is p + 1 on the cusps, so that
/// #E(F_p)·λ(r) is a period of the form. Those are the periods of some curve of the class, whose real
/// and imaginary parts are multiples of half its Ω^±.
fn denominator(family: &Family) -> Result<i64> {
    let (curve, n) = (&family.curve, family.conductor);
    let root_of_square = |&p: &u64| p.pow(valuation(n, p) / 2);
    let h: u64 = family.bad_primes.iter().map(root_of_square).product();
    let candidates = (1..).map(|k| k * h + 1).filter(|&p| is_prime(p) && n % p != 0);
    let torsion = candidates.take(12).fold(0, |gcd, p| (p as i64 + 1 - curve.ap(p)).gcd(&gcd));
    let bad_primes: Vec<BigInt> = family.bad_primes.iter().map(|&p| p.into()).collect();
    let ratios = IsogenyGraph::of(curve, &bad_primes)?.period_ratios;
    Ok(2 * torsion * ratios.iter().flatten().fold(1, |lcm, ratio| ratio.denom().lcm(&lcm)))
}
