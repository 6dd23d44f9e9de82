//! The ring ℤ_p modulo pⁿ, in GMP's integers.
//!
//! `BigInt` has neither their speed at thousands of digits nor their products in place.

use rug::Integer;
use rug::ops::RemRounding;

/// A product of w words takes the first of these, plus w^`PRODUCT_EXPONENT` times the second.
const SECONDS_PER_PRODUCT: f64 = 5e-8;
const SECONDS_PER_PRODUCT_STEP: f64 = 4e-9;
/// The fitted growth of a product's time with its length.
const PRODUCT_EXPONENT: f64 = 1.7;

/// ℤ/pⁿ, with n ≥ 1. Its elements are plain integers.
pub(super) struct Residues {
    pub(super) p: u64,
    /// p⁰, …, pⁿ.
    pub(super) powers: Vec<Integer>,
}

impl Residues {
    pub(super) fn new(p: u64, digits: usize) -> Self {
        let powers = std::iter::successors(Some(Integer::from(1)), |x| Some(Integer::from(x * p)));
        Self { p, powers: powers.take(digits + 1).collect() }
    }

    pub(super) fn digits(&self) -> usize {
        self.powers.len() - 1
    }

    pub(super) fn modulus(&self) -> &Integer {
        &self.powers[self.digits()]
    }

    /// The residue in 0..pⁿ.
    pub(super) fn reduce(&self, x: impl Into<Integer>) -> Integer {
        x.into().rem_euc(self.modulus())
    }

    pub(super) fn inverse(&self, unit: impl Into<Integer>) -> Integer {
        unit.into().invert(self.modulus()).expect("only units are inverted")
    }

    /// Σ cₖxᵏ, by Horner's rule.
    pub(super) fn evaluate(&self, coefficients: &[Integer], x: &Integer) -> Integer {
        coefficients.iter().rev().fold(Integer::new(), |sum, c| self.reduce(sum * x + c))
    }

    /// ord_p x, or n if that is less.
    pub(super) fn valuation(&self, x: &Integer) -> usize {
        self.powers[1..].iter().take_while(|power| x.is_divisible(power)).count()
    }

    /// The coefficients 1, p, p²/2!, … of exp(py).
    pub(super) fn exponential_series(&self, terms: usize) -> Vec<Integer> {
        let (mut exponent, mut unit) = (0, Integer::from(1));
        let next = |k| {
            let (lost, inverse) = self.split_inverse(k);
            exponent = exponent + 1 - lost;
            unit = self.reduce(inverse * &unit);
            self.reduce(&unit * &self.powers[exponent.min(self.digits())])
        };
        [Integer::from(1)].into_iter().chain((1..terms).map(next)).collect()
    }

    /// The coefficients 0, p, −p²/2, p³/3, … of log(1 + py), as far as they differ from 0.
    pub(super) fn logarithm_series(&self) -> Vec<Integer> {
        let coefficient = |k: usize| {
            let (lost, inverse) = self.split_inverse(k);
            let size = inverse * &self.powers[(k - lost).min(self.digits())];
            self.reduce(if k % 2 == 1 { size } else { -size })
        };
        let matters = |&k: &usize| k - ((k as u64).ilog(self.p) as usize) < self.digits();
        [Integer::new()].into_iter().chain((1..).take_while(matters).map(coefficient)).collect()
    }

    /// Iwasawa's logarithm of an integer prime to p, given the [`Self::logarithm_series`].
    pub(super) fn log(&self, a: impl Into<Integer>, series: &[Integer]) -> Integer {
        let order = Integer::from(self.p - 1);
        let finer = Integer::from(self.modulus() * self.p);
        let power = a.into().pow_mod(&order, &finer).expect("the exponent is positive");
        let y = (power - 1u32) / self.p;
        self.reduce(self.evaluate(series, &y) * self.inverse(order))
    }

    /// The (p − 1)th root of unity that is congruent to a unit, by Newton's method.
    pub(super) fn teichmuller(&self, a: u64) -> Integer {
        let (order, inverse) = (Integer::from(self.p - 1), self.inverse(self.p - 1));
        let step = |root: Integer, _| {
            let power = root.clone().pow_mod(&order, self.modulus());
            let error = power.expect("the exponent is positive") - 1u32;
            self.reduce((1u32 - error * &inverse) * root)
        };
        (0..=self.digits().ilog2()).fold(Integer::from(a), step)
    }

    /// (v, pᵛ/k) with v = ord_p k.
    fn split_inverse(&self, k: usize) -> (usize, Integer) {
        let (unit, exponent) = Integer::from(k).remove_factor(&self.p.into());
        (exponent as usize, self.inverse(unit))
    }
}

/// About how long a product of two residues of so many bits takes, with its reduction.
pub(super) fn product_seconds(bits: f64) -> f64 {
    SECONDS_PER_PRODUCT + SECONDS_PER_PRODUCT_STEP * (bits / 64.0).powf(PRODUCT_EXPONENT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_turns_products_into_sums_and_undoes_the_exponential() {
        for p in [2, 3, 11] {
            let ring = Residues::new(p, 40);
            let log = |a: u64| ring.log(a, &ring.logarithm_series());
            assert_eq!(log(35), ring.reduce(log(5) + log(7)));
            let (a, series) = (1 + p * p, ring.exponential_series(100));
            assert_eq!(ring.evaluate(&series, &(log(a) / p)), a);
        }
    }
}
