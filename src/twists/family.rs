//! The minimal twists E_d of one curve: their signs, periods and Euler factors.
//!
//! Write d = d₀·d′, with d₀ the product of the prime discriminants of d at the primes of 2N. All that
//! is irregular happens in the twist by d₀, which is computed once, from its equation. The twist by
//! d′ then multiplies the conductor by d′², the root number by χ_d′(−N₀) and the periods by 1/√|d′|.

use std::sync::OnceLock;

use num_rational::Rational64;
use num_traits::ToPrimitive;

use super::discriminants::ResidueSymbol;
use super::twist::Twist;
use crate::analytic::form::CurveForm;
use crate::arith::big::residue;
use crate::arith::double_double::DoubleDouble;
use crate::arith::modular::{kronecker, prime_discriminant};
use crate::curve::lattice::PeriodLattice;
use crate::{Curve, Error, Result};

/// The prime discriminants at 2, and 1.
pub(super) const TWO_PARTS: [i64; 4] = [1, -4, 8, -8];
/// The precision of the periods: a little more than a [`DoubleDouble`] holds.
const PERIOD_BITS: u32 = 110;

/// The prime discriminant at 2 of a fundamental discriminant, or 1.
pub(super) fn two_part(d: i64) -> i64 {
    TWO_PARTS[place_of_two_part(d)]
}

fn place_of_two_part(d: i64) -> usize {
    match d & 31 {
        8 => 2,
        24 => 3,
        _ => usize::from(d & 1 == 0),
    }
}

/// A minimal model E, ready to be twisted.
#[derive(Debug)]
pub(super) struct Family {
    pub(super) form: CurveForm,
    /// The primes of N, ascending.
    pub(super) bad_primes: Vec<u64>,
    pub(super) lattice: PeriodLattice,
    /// The odd primes of N.
    odd_primes: Vec<i64>,
    /// The twists by each d₀. The two low bits of an index are the place of d₀'s part at 2 in
    /// [`TWO_PARTS`], and the higher bits say which of `odd_primes` divide it.
    bases: Vec<OnceLock<Result<Box<Base>>>>,
}

/// The twist by d₀.
#[derive(Debug)]
pub(super) struct Base {
    /// d₀.
    pub(super) discriminant: i64,
    /// Its level is N₀.
    pub(super) form: CurveForm,
    root_number: i8,
    /// d′ ↦ χ_d′(N₀).
    symbol: ResidueSymbol,
    /// The real period of a twist, with both components, is this times Ω^±/√|d|.
    period_factor: i64,
    /// That factor times Ω⁺ and Ω⁻.
    scaled_periods: [DoubleDouble; 2],
    /// (p, a_p, 1 if the reduction is good) at the primes of d₀ where this twist is not additive.
    restored: Vec<(i64, i64, i64)>,
}

/// The twist by d, before its value is known.
#[derive(Debug, Clone, Copy)]
pub(super) struct Member<'a> {
    pub(super) d: i64,
    pub(super) base: &'a Base,
    pub(super) root_number: i8,
}

impl Family {
    pub(super) fn new(curve: &Curve) -> Result<Self> {
        let form = CurveForm::new(&curve.minimal_model()?)?;
        let bad_primes: Vec<u64> = form.factors().map(|(p, _)| p).collect();
        let odd_primes: Vec<i64> =
            bad_primes.iter().filter(|&&p| p > 2).map(|&p| p as i64).collect();
        let bases = (0..4 << odd_primes.len()).map(|_| OnceLock::new()).collect();
        let lattice = form.curve.period_lattice(PERIOD_BITS);
        Ok(Self { form, bad_primes, lattice, odd_primes, bases })
    }

    /// The twist by a fundamental discriminant, or by 1.
    pub(super) fn member(&self, d: i64) -> Result<Member<'_>> {
        let (mut index, mut discriminant) = (place_of_two_part(d), two_part(d));
        for (i, &p) in self.odd_primes.iter().enumerate().filter(|(_, p)| d % **p == 0) {
            index |= 4 << i;
            discriminant *= prime_discriminant(p);
        }
        let base = self.bases[index].get_or_init(|| self.base(discriminant).map(Box::new));
        let base = base.as_deref().map_err(Error::clone)?;
        let rest = d / discriminant;
        let sign = rest.signum() as i8 * base.symbol.of(rest);
        Ok(Member { d, base, root_number: base.root_number * sign })
    }

    fn base(&self, discriminant: i64) -> Result<Base> {
        let curve = self.form.curve.quadratic_twist(discriminant)?;
        let primes = [2].into_iter().chain(self.odd_primes.iter().copied());
        let local_data: Vec<_> =
            primes.clone().filter_map(|p| curve.local_data_at(&p.into())).collect();
        let form = CurveForm::with_local_data(&curve, local_data)?;
        let odd_powers = form.factors().filter(|(_, exponent)| exponent % 2 == 1);
        let u = self.form.curve.twist_scale(discriminant, &curve).to_i64().expect("u divides 2·d₀");
        let factor = |p: i64| {
            (p, curve.ap(p as u64), i64::from(residue(&curve.discriminant(), p as u64) != 0))
        };
        let factors = primes.filter(|p| discriminant % p == 0).map(factor);
        let period_factor = curve.real_components() * u;
        let periods = [&self.lattice.real, &self.lattice.imaginary];
        Ok(Base {
            discriminant,
            root_number: form.root_number(),
            symbol: ResidueSymbol::new(odd_powers.map(|(p, _)| p).product()),
            period_factor,
            scaled_periods: periods.map(|period| (period * period_factor).to_double_double()),
            restored: factors.filter(|&(_, ap, good)| (ap, good) != (0, 0)).collect(),
            form,
        })
    }
}

impl Member<'_> {
    /// The record of this twist, given its Birch sum.
    pub(super) fn twist(self, birch: Rational64, coefficient: Option<i32>) -> Twist {
        let Self { d, base, root_number } = self;
        // Most twists need neither step, and each takes a gcd.
        let multiple = if base.restored.is_empty() { birch } else { birch * self.euler_factors() };
        let l_ratio =
            if base.period_factor == 1 { multiple } else { multiple / base.period_factor };
        let scaled_period = base.scaled_periods[usize::from(d < 0)];
        Twist {
            d,
            root_number,
            l_ratio,
            coefficient,
            assumes_manin_constant: false,
            proved: true,
            sha: None,
            scaled_period,
        }
    }

    /// The Birch sum that gives this L-ratio.
    pub(super) fn birch_sum(self, l_ratio: Rational64) -> Rational64 {
        l_ratio * self.base.period_factor / self.euler_factors()
    }

    /// d′.
    pub(super) fn regular_part(&self) -> i64 {
        self.d / self.base.discriminant
    }

    /// L(E_d, 1) over Σ χ_d(n)·a_n/n: the Euler factors of E_d at the primes of d.
    pub(super) fn euler_factors(&self) -> Rational64 {
        let factor = |&(p, ap, good): &(i64, i64, i64)| {
            Rational64::new(p, p - i64::from(kronecker(self.regular_part(), p as u64)) * ap + good)
        };
        self.base.restored.iter().map(factor).product()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Real;
    use crate::arith::factor::is_fundamental_discriminant;

    #[test]
    fn signs_conductors_and_periods_are_those_of_the_twisted_equation() {
        let curves = [
            [0, -1, 1, -10, -20],
            [1, 0, 1, 4, -6],
            [0, 0, 0, -1, 0],
            [0, 0, 1, 0, -7],
            [0, 1, 0, -165, 1427],
            [0, 0, 0, -300, 2000 * 13],
        ];
        for ainvs in curves {
            let family = Family::new(&Curve::new(ainvs).unwrap()).unwrap();
            for d in (-130..130).filter(|&d| is_fundamental_discriminant(d)) {
                let (member, curve) =
                    (family.member(d).unwrap(), family.form.curve.quadratic_twist(d).unwrap());
                let form = CurveForm::new(&curve).unwrap();
                assert_eq!(member.root_number, form.root_number());
                let conductor = member.base.form.level * member.regular_part().pow(2) as u64;
                assert_eq!(conductor, form.level);
                let twist = member.twist(7.into(), None);
                let period = curve.period_lattice(80).real_period();
                let value = period * *twist.l_ratio.numer() / *twist.l_ratio.denom();
                assert_eq!(Some(twist.value()), Real::from_ball(&value, 15), "{ainvs:?} by {d}");
                assert!((twist.to_f64() / value.to_f64() - 1.0).abs() < 1e-15);
            }
        }
    }
}
