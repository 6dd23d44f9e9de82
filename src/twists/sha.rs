//! The order of Ш that the conjecture of Birch and Swinnerton-Dyer gives a twist of analytic rank 0.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use num_bigint::BigInt;
use num_rational::Rational64;

use super::family::{Family, Member};
use crate::arith::big::residue;
use crate::arith::factor::{factor, is_square};
use crate::arith::modular::kronecker;
use crate::curve::isogeny::IsogenyGraph;
use crate::flint::integer_roots::integer_roots;
use crate::flint::modular_roots::roots_modulo;
use crate::{Error, Result};

/// A twist has other torsion than its points of order 2 only if its field ramifies at 2, 3, 5, 7 and the
/// bad primes alone.
const TORSION_PRIMES: i64 = 3 * 5 * 7;

#[derive(Debug)]
pub(super) struct Orders {
    /// The cubic of the points of order 2, and the order of their group over ℚ.
    cubic: [BigInt; 4],
    two_torsion: i64,
    /// The product of the Tamagawa numbers at 2 and the bad primes, by d₀ and the symbols of d′ there.
    local: HashMap<(i64, u64), i64>,
    /// The Tamagawa numbers at the other primes of d. Only small primes are remembered.
    others: HashMap<u64, i64>,
}

impl Orders {
    pub(super) fn new(family: &Family) -> Self {
        let cubic = family.form.curve.monic_cubic();
        let two_torsion = 1 + integer_roots(&cubic).len() as i64;
        Self { cubic, two_torsion, local: HashMap::new(), others: HashMap::new() }
    }

    /// The analytic order of Ш, from an L-ratio that is not 0. It is an error if that is not a square.
    pub(super) fn of(
        &mut self,
        family: &Family,
        member: Member,
        l_ratio: Rational64,
    ) -> Result<u64> {
        let (d, rest, curve) = (member.d, member.regular_part(), &family.form.curve);
        let primes = || [2].into_iter().chain(family.bad_primes.iter().copied().filter(|&p| p > 2));
        let symbols = primes().fold(0, |bits, p| 2 * bits + u64::from(kronecker(rest, p) < 0));
        let key = (member.base.discriminant, symbols);
        if let Entry::Vacant(place) = self.local.entry(key) {
            let twist = curve.quadratic_twist(d)?;
            let numbers = primes().filter_map(|p| twist.local_data_at(&p.into()));
            place.insert(numbers.map(|local| i64::from(local.tamagawa)).product());
        }
        let factors = factor(rest.unsigned_abs());
        let tamagawa =
            self.local[&key] * factors.iter().map(|&(q, _)| self.at(family, q)).product::<i64>();
        let torsion = if TORSION_PRIMES % rest == 0 {
            let twist = curve.quadratic_twist(d)?;
            let candidates = primes().chain(factors.iter().map(|&(q, _)| q)).map(BigInt::from);
            let bad: Vec<_> = candidates.filter(|p| twist.local_data_at(p).is_some()).collect();
            let class = IsogenyGraph::of(&twist, &bad)?;
            class.torsion(0).structure.iter().map(|&n| i64::from(n)).product()
        } else {
            self.two_torsion
        };
        let order = l_ratio / tamagawa * torsion.pow(2);
        if order.is_integer() && *order.numer() > 0 && is_square(*order.numer() as u64) {
            return Ok(*order.numer() as u64);
        }
        Err(Error::Unproved(format!(
            "the analytic Sha of the twist by {d} is {order}, which is not a square"
        )))
    }

    /// At an odd good prime of d the reduction is I₀*, with a component for each point of order 1 or 2.
    fn at(&mut self, family: &Family, q: u64) -> i64 {
        const REMEMBERED: u64 = 1 << 20;
        let discriminant = || residue(&family.form.curve.discriminant(), q) as i64;
        let count = || match (kronecker(discriminant(), q), self.two_torsion) {
            (-1, _) => 2,
            (_, 2..) => 4,
            _ => 1 + roots_modulo(&self.cubic, &q.into()).len() as i64,
        };
        if q < REMEMBERED { *self.others.entry(q).or_insert_with(count) } else { count() }
    }
}
