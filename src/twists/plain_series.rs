//! The plain series of the minimal twist, summed until it leaves one rational number possible.

use std::collections::BTreeMap;

use num_rational::Rational64;
use num_traits::ToPrimitive;
use rayon::prelude::*;

use super::family::{Base, Family, Member};
use crate::analytic::numerical::denominators::Denominators;
use crate::analytic::twisted::{central_value, terms};
use crate::arith::modular::kronecker;
use crate::curve::coefficients::{self, Traces};
use crate::flint::ball::Ball;
use crate::{Error, Result};

/// The error allowed, as a part of the gap between two possible values. Half would decide the value;
/// the rest makes it a check that the sum lands on one.
const SHARE_OF_GAP: f64 = 1e-5;
/// A term in the table of E, of the base twist, and of each of a few threads.
const BYTES_PER_TERM: f64 = 10.0;
/// The series of a twist has about |d|·√N·(this + `LENGTH_PER_LOG`·ln(|d|N)) terms.
const BASE_LENGTH: f64 = 3.0;
/// The fitted growth of that length, as the error allowed shrinks.
const LENGTH_PER_LOG: f64 = 0.15;

/// The a_p of E found so far, and the rational `units` of which Birch sums are integer multiples.
#[derive(Debug)]
pub(super) struct PlainSeries {
    traces: Traces,
    /// For d > 0 and d < 0. They are right if the optimal curve has Manin constant 1.
    units: [Rational64; 2],
}

impl PlainSeries {
    pub(super) fn new(family: &Family) -> Result<Self> {
        Ok(Self { traces: Traces::default(), units: Denominators::new(&family.form)?.units })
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
                let error = self.gap(family, members[i]).to_f64() * SHARE_OF_GAP;
                terms(members[i].base.form.level, members[i].regular_part(), error)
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
        self.traces.extend(&family.form.curve, bound, &());
        let primes =
            self.traces.primes.iter().map(|&p| u64::from(p)).take_while(|&p| p <= bound as u64);
        let twisted = |(p, &ap): (u64, &i32)| match kronecker(base.discriminant, p) {
            0 => base.form.curve.ap(p) as i32,
            sign => sign * ap,
        };
        let ap: Vec<i32> = primes.zip(&self.traces.ap).map(twisted).collect();
        coefficients::from_primes(bound, |p| base.form.level.is_multiple_of(p), &ap)
    }

    /// The number of which L(E_d, 1) is an integer multiple.
    fn gap(&self, family: &Family, member: Member) -> Ball {
        let period = if member.d < 0 { &family.lattice.imaginary } else { &family.lattice.real };
        let factor = member.euler_factors() * self.units[usize::from(member.d < 0)];
        let root = Ball::from_i64(member.d.abs(), period.bits()).sqrt();
        period * *factor.numer() / *factor.denom() / root
    }

    fn birch_sum(&self, family: &Family, member: Member, an: &[i32]) -> Result<Rational64> {
        crate::resources::team::checkpoint();
        let gap = self.gap(family, member);
        let error = gap.to_f64() * SHARE_OF_GAP;
        let value = central_value(an, member.base.form.level, member.regular_part(), error);
        let Some(multiple) = (value / gap).unique_integer().and_then(|n| n.to_i64()) else {
            let (curve, d) = (&family.form.curve, member.d);
            return Err(Error::Unproved(format!(
                "the series of {curve} twisted by {d} is not a multiple of its period"
            )));
        };
        Ok(self.units[usize::from(member.d < 0)] * multiple)
    }
}

/// About how many terms the twist by d takes.
pub(super) fn typical_terms(conductor: u64, d: f64) -> f64 {
    (conductor as f64).sqrt() * d * (BASE_LENGTH + LENGTH_PER_LOG * (d * conductor as f64).ln())
}

/// Refuses a series too long for the machine.
pub(super) fn require_room(terms: f64) -> Result<()> {
    let bytes = BYTES_PER_TERM + 4.0 * rayon::current_num_threads() as f64;
    coefficients::require_room("the plain series of the last twist", terms, bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;

    #[test]
    fn a_wrong_coefficient_or_too_few_terms_give_no_value() {
        let family = Family::new(&Curve::new([0, -1, 1, -10, -20]).unwrap()).unwrap();
        let (plain, member) = (PlainSeries::new(&family).unwrap(), family.member(-103).unwrap());
        let mut an = coefficients::of_curve(&family.form.curve, 3000);
        assert_eq!(member.root_number, 1);
        assert!(plain.birch_sum(&family, member, &an).is_ok());
        assert!(plain.birch_sum(&family, member, &an[..50]).is_err());
        an[101] += 1;
        assert!(plain.birch_sum(&family, member, &an).is_err());
    }
}
