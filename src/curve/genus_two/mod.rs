//! Curves of genus 2 over ℚ. The model y² + h(x)y = f(x) is held as the sextic form F = h² + 4f.

mod euler;
mod reduction;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

use super::binary_form::{BinaryForm, Substitution};
use crate::Level;
use crate::arith::big::{divides, gcd, split_power};
use crate::flint::factor::factor;
use crate::flint::polynomial::Polynomial;

/// An integral model.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct GenusTwo {
    form: BinaryForm,
    /// That of F over 2¹². It is not 0.
    pub(crate) discriminant: BigInt,
}

impl GenusTwo {
    /// From f and h, constant terms first, unless their degrees are too high or the curve is singular.
    pub(crate) fn new([f, h]: &[Vec<BigInt>; 2]) -> Option<Self> {
        let form = |coefficients: &[BigInt], length: usize| {
            let padding = vec![BigInt::ZERO; length.checked_sub(coefficients.len())?];
            Some(BinaryForm(
                padding.into_iter().chain(coefficients.iter().rev().cloned()).collect(),
            ))
        };
        let h = form(h, 4)?;
        Self::of_form(h.times(&h).plus(form(f, 7)?.scaled(&4.into())))
    }

    fn of_form(form: BinaryForm) -> Option<Self> {
        let leading = match &form.0[..2] {
            [first, second] if first.is_zero() => second * second,
            _ => 1.into(),
        };
        (!leading.is_zero()).then_some(())?;
        let discriminant = (Polynomial::new(&form.coefficients()).discriminant() * leading) >> 12;
        (!BigInt::is_zero(&discriminant)).then_some(Self { form, discriminant })
    }

    /// f and h, constant terms first and without leading zeros. Each coefficient of h is 0 or 1.
    pub(crate) fn equation(&self) -> [Vec<BigInt>; 2] {
        split(&self.form).expect("it is a model").map(|form| {
            let mut coefficients = form.coefficients();
            while coefficients.pop_if(|c| c.is_zero()).is_some() {}
            coefficients
        })
    }

    /// A reduced model of least discriminant, unless that is too hard to factor. The primes of the level are a hint.
    pub(crate) fn minimal(&self, level: Level) -> Option<Self> {
        let content = self.form.0.iter().fold(BigInt::ZERO, |content, c| gcd(&content, c));
        let mut primes =
            BTreeSet::from_iter(level.factors().into_iter().map(|(p, _)| BigInt::from(p)));
        for multiple in [&content, &self.discriminant] {
            let rest = primes.iter().fold(multiple.clone(), |rest, p| split_power(&rest, p).1);
            primes.extend(factor(&rest).ok()?.into_iter().map(|(p, _)| p));
        }
        Self::of_form(reduction::reduced(primes.iter().fold(self.form.clone(), minimal_at)))
    }

    /// Whether a minimal model has the bad primes that a Jacobian of conductor N² allows. Where the curve is bad and
    /// its Jacobian is good, it reduces to two elliptic curves, and the exponent is 12k or 12k + 10 for some k ≥ 1.
    pub(crate) fn has_bad_primes_of(&self, level: Level) -> bool {
        let bad = Vec::from_iter(level.factors().into_iter().map(|(p, _)| BigInt::from(p)));
        let rest = bad.iter().fold(self.discriminant.clone(), |rest, p| split_power(&rest, p).1);
        let is_harmless =
            |&(_, exponent): &(BigInt, u32)| exponent >= 12 && [0, 10].contains(&(exponent % 12));
        bad.iter().all(|p| divides(p, &self.discriminant))
            && factor(&rest).is_ok_and(|factors| factors.iter().all(is_harmless))
    }
}

/// f and h, if the form is h² + 4f.
fn split(form: &BinaryForm) -> Option<[BinaryForm; 2]> {
    let h = BinaryForm(form.0.iter().step_by(2).map(|c| c.mod_floor(&2.into())).collect());
    Some([form.clone().plus(h.times(&h).scaled(&(-1).into())).divided_by(&4.into())?, h])
}

/// Dividing by p² takes 20 from the exponent of the discriminant, and a substitution of determinant p adds 30. A
/// model that no one step improves is minimal (Liu, *Modèles entiers des courbes hyperelliptiques*).
fn minimal_at(mut form: BinaryForm, p: &BigInt) -> BinaryForm {
    let divided = |form: &BinaryForm, power| {
        form.divided_by(&p.pow(power)).filter(|form| split(form).is_some())
    };
    loop {
        let near = |root| divided(&form.of(&Substitution::near(&root, p).0), 4);
        let moved = || form.primitive_at(p).roots(p).into_iter().find_map(near);
        match divided(&form, 2).or_else(moved) {
            Some(better) => form = better,
            None => return form,
        }
    }
}
