//! Theta series for the twists of any curve, from those of a few *bases*.
//!
//! E_d is the twist by d′ of another twist of E, its base, which is chosen so that d′ is prime to its additive
//! primes. If the base's conductor is then a square, no auxiliary twist can have a value. It is then twisted
//! by −4, 8 or −8 to make its conductor a non-square, if that is possible, and d′ is even.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use num_integer::Integer;
use num_rational::Rational64;

use super::waldspurger::{ClassAtTwo, Waldspurger, no_series};
use crate::Result;
use crate::arith::factor::is_square;
use crate::arith::modular::prime_discriminant;
use crate::twists::family::{Family, Member, TWO_PARTS, two_part};
use crate::twists::plain_series::PlainSeries;

/// For the twists of one sign.
#[derive(Debug)]
pub(crate) struct Bases {
    range: Range<i64>,
    /// The discriminant of the twist that is semistable at every prime where some twist is.
    least: i64,
    /// The additive primes of that twist.
    additive: Vec<i64>,
    /// By the part of d at the bad primes and 2: the place in `bases`, and d′/d as a fraction.
    routes: HashMap<i64, (usize, [i64; 2])>,
    bases: Vec<Base>,
}

#[derive(Debug)]
struct Base {
    /// Its discriminant as a twist of E, and d′/d.
    key: (i64, [i64; 2]),
    family: Family,
    plain: PlainSeries,
    /// By the class of d′. `None` where we found no series.
    formulas: HashMap<ClassAtTwo, Option<Waldspurger>>,
}

impl Bases {
    /// `None` if every twist has a square conductor.
    pub(crate) fn new(family: &Family, range: &Range<i64>) -> Result<Option<Self>> {
        let (least, form) = family.form.least_twist(1)?;
        let additive =
            form.factors().filter(|&(_, exponent)| exponent > 1).map(|(p, _)| p as i64).collect();
        let bases = Self {
            range: range.clone(),
            least,
            additive,
            routes: HashMap::new(),
            bases: Vec::new(),
        };
        Ok(bases.without_square(family, least)?.map(|_| bases))
    }

    /// Whether some bases are additive at 2, so that their even twists need a whole genus.
    pub(crate) fn needs_genus(&self) -> bool {
        self.additive.contains(&2)
    }

    /// Rough seconds for the whole range, and the largest conductor of a base.
    pub(crate) fn cost(&self, family: &Family) -> Result<(f64, u64)> {
        let least = family.member(self.least)?.base.form.level;
        let twos = least.trailing_zeros();
        let level = if self.needs_genus() { (least >> twos) << twos.max(6) } else { least };
        let classes = level as f64 / 12.0 / f64::from(1 << family.bad_primes.len());
        let largest = (self.range.start.abs().max(self.range.end) as f64) * self.least.abs() as f64;
        let count = f64::from(1 << (2 * family.bad_primes.len()));
        let elimination = if self.needs_genus() { classes.powi(3) } else { 0.0 };
        let each = SECONDS_PER_SERIES
            + SECONDS_PER_CLASS * classes
            + SECONDS_PER_ELIMINATION_STEP * elimination
            + SECONDS_PER_SUM_STEP * largest.powf(1.5);
        Ok((count * each, level))
    }

    /// A product of `discriminant` with 1, −4, 8 and −8 whose twist has a conductor
    /// that is not a square.
    fn without_square(&self, family: &Family, discriminant: i64) -> Result<Option<i64>> {
        // A negative d′ needs no auxiliary prime as a rule, and has simpler weights.
        let mut others = TWO_PARTS.map(|part| product(discriminant, part));
        others[1..].sort_by_key(|other| other.signum() == self.range.start.signum());
        for other in others {
            if !is_square(family.member(other)?.base.form.level) {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    fn route(&mut self, family: &Family, member: Member) -> Result<(usize, [i64; 2])> {
        let part = member.base.discriminant;
        if let Some(&route) = self.routes.get(&part) {
            return Ok(route);
        }
        let rest = product(part, self.least);
        let at = |&p: &i64| match p {
            2 => two_part(rest),
            _ if rest % p == 0 => prime_discriminant(p),
            _ => 1,
        };
        let discriminant = product(self.least, self.additive.iter().map(at).product());
        let discriminant =
            self.without_square(family, discriminant)?.ok_or_else(|| no_series(member.d))?;
        let (above, below) = Rational64::new(product(part, discriminant), part).into_raw();
        let key = (discriminant, [above, below]);
        let place = self.bases.iter().position(|base| base.key == key).unwrap_or(self.bases.len());
        if place == self.bases.len() {
            let family = Family::new(&family.member(discriminant)?.base.form.curve)?;
            let plain = PlainSeries::new(&family)?;
            self.bases.push(Base { key, family, plain, formulas: HashMap::new() });
        }
        Ok(*self.routes.entry(part).or_insert((place, key.1)))
    }

    /// B(d) and the base's coefficient, for a twist of root number +1. Where there is no theta series, B(d)
    /// comes from the plain series, without a coefficient.
    pub(crate) fn birch_sum(
        &mut self,
        family: &Family,
        member: Member,
    ) -> Result<(Rational64, Option<i32>)> {
        let (place, [above, below]) = self.route(family, member)?;
        let (Base { family, plain, formulas, .. }, d) =
            (&mut self.bases[place], member.d / below * above);
        let class = ClassAtTwo::of(d, family.form.level);
        let formula = match formulas.entry(class) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let [first, last] = [self.range.start, self.range.end - 1]
                    .map(|end| end.abs() * above.abs() / below);
                let (least, most) = (first.min(last).max(1), first.max(last));
                let range = if d < 0 { -most..1 - least } else { least..most + 1 };
                let formula = Waldspurger::new(family, plain, &range)?;
                formula.iter().try_for_each(|formula| formula.require_room(family.form.level))?;
                place.insert(formula.map(|formula| formula.for_class(class)))
            }
        };
        let own = family.member(d)?;
        let found = formula.as_mut().map(|formula| formula.birch_sum(family, plain, own));
        let (sum, coefficient) = match found.transpose()?.flatten() {
            Some((sum, coefficient)) => (sum, Some(coefficient)),
            None => {
                *formula = None;
                (plain.birch_sums(family, &[own])?[0], None)
            }
        };
        Ok((member.birch_sum(own.twist(sum, None).l_ratio), coefficient))
    }
}

const SECONDS_PER_SERIES: f64 = 0.009;
/// For the ideals of one type, with its ternary form.
const SECONDS_PER_CLASS: f64 = 4e-4;
/// The combination of h classes takes h³ times this.
const SECONDS_PER_ELIMINATION_STEP: f64 = 5e-8;
/// The exponents up to X take X^(3/2) times this.
const SECONDS_PER_SUM_STEP: f64 = 8e-13;

/// The fundamental discriminant of the product of two.
fn product(d: i64, e: i64) -> i64 {
    let [x, y] = [d, e].map(|n| n / two_part(n));
    let at_two = match (two_part(d), two_part(e)) {
        (1, part) | (part, 1) => part,
        (a, b) if a == b => 1,
        (-4, part) | (part, -4) => -part,
        _ => -4,
    };
    x / x.gcd(&y) * (y / x.gcd(&y)) * at_two
}

#[cfg(test)]
mod tests {
    use crate::{Curve, Twist, TwistMethod, Twists};

    fn twists(ainvs: [i64; 5], method: TwistMethod) -> Vec<Twist> {
        let all = Twists::new(&Curve::new(ainvs).unwrap(), -500..=500, method).unwrap();
        all.collect::<Result<_, _>>().unwrap()
    }

    #[test]
    fn theta_series_agree_with_symbols_where_the_conductor_is_not_square_free() {
        // 20a, 24a, 27a, 32a, 50a, 54a, 64a, 72a, 99a, 99d, 128a and 147b; and 200b and 288a, whose
        // auxiliary primes are 3 or 5 modulo 8.
        for ainvs in [
            [0, 1, 0, 4, 4],
            [0, -1, 0, -4, 4],
            [0, 0, 1, 0, -7],
            [0, 0, 0, 4, 0],
            [1, 0, 1, -1, -2],
            [1, -1, 0, 12, 8],
            [0, 0, 0, -4, 0],
            [0, 0, 0, 6, -7],
            [1, -1, 1, -2, 0],
            [0, 0, 1, -3, -5],
            [0, 1, 0, 1, 1],
            [0, 1, 1, -114, 473],
            [0, 1, 0, -3, -2],
            [0, 0, 0, 3, 0],
        ] {
            let [theta, symbols] =
                [TwistMethod::Theta, TwistMethod::Symbols].map(|method| twists(ainvs, method));
            assert_eq!(theta.len(), symbols.len());
            for (found, exact) in theta.iter().zip(symbols) {
                assert_eq!((found.d, found.l_ratio), (exact.d, exact.l_ratio), "{ainvs:?}");
                assert!(found.coefficient.is_some(), "{ainvs:?} by {}", found.d);
            }
        }
    }
}
