//! Dirichlet characters, named by their Conrey numbers.

use std::sync::{Arc, OnceLock};

use num_integer::Integer;

use super::factor::{factor, totient, valuation};
use super::modular::{inverse_mod, kronecker, mul_mod, pow_mod};
use crate::resources::machine::require_memory;
use crate::{Error, Result};

/// The exponent listed at numbers that share a factor with the modulus.
const NOT_A_UNIT: u32 = u32::MAX;

const LARGEST_MODULUS: u64 = 1 << 31;

/// The character χ_q(c, ·). The first value that is asked for fills a table of q words.
///
/// Modulo an odd prime power, χ(gᵃ, gᵇ) = exp(2πi·ab/φ), with g the least primitive root modulo
/// p². Modulo 2ᵉ, χ((−1)ˢ5ᵃ, (−1)ᵗ5ᵇ) = (−1)ˢᵗ·exp(2πi·ab/2ᵉ⁻²).
#[derive(Debug, Clone)]
pub(crate) struct Character {
    modulus: u64,
    number: u64,
    order: u64,
    exponents: Arc<OnceLock<Vec<u32>>>,
}

impl Character {
    /// Refuses a Conrey number that is not a unit between 1 and the modulus.
    pub(crate) fn new(modulus: u64, number: u64) -> Result<Self> {
        let refusal = |cause: String| {
            let rule = format!("{number} is not a Conrey number modulo {modulus}");
            Err(Error::Input(format!("{rule}: {cause}; the trivial character is 1")))
        };
        if modulus > LARGEST_MODULUS {
            return Err(Error::TooLarge(format!("the modulus {modulus} is above 2^31")));
        } else if !(1..=modulus).contains(&number) {
            return refusal("it must lie between 1 and the modulus".into());
        } else if number.gcd(&modulus) > 1 {
            return refusal(format!("they share the factor {}", number.gcd(&modulus)));
        }
        require_memory(&format!("a character modulo {modulus}"), 8.0 * modulus as f64)?;
        let order = multiplicative_order(number, modulus);
        Ok(Self { modulus, number, order, exponents: Arc::default() })
    }

    fn table(&self) -> Vec<u32> {
        let Self { modulus, number, order, .. } = *self;
        let mut exponents = vec![0; modulus as usize];
        for (p, e) in factor(modulus) {
            let local = local_exponents(p, p.pow(e), number, order);
            for (total, &part) in exponents.iter_mut().zip(local.iter().cycle()) {
                let is_unit = *total != NOT_A_UNIT && part != NOT_A_UNIT;
                *total = if is_unit { (*total + part) % order as u32 } else { NOT_A_UNIT };
            }
        }
        exponents
    }

    pub(crate) fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The Conrey number.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    pub(crate) fn order(&self) -> u64 {
        self.order
    }

    /// The e in 0..order with χ(n) = exp(2πi·e/order), unless χ(n) = 0.
    pub(crate) fn exponent(&self, n: i64) -> Option<u64> {
        let exponents = self.exponents.get_or_init(|| self.table());
        let exponent = exponents[n.rem_euclid(self.modulus as i64) as usize];
        (exponent != NOT_A_UNIT).then_some(exponent.into())
    }

    /// Generators of the units: Conrey's at each prime power, each made 1 modulo the others.
    pub(crate) fn generators(&self) -> Vec<u64> {
        let at_prime = |(p, e): (u64, u32)| {
            let (q, rest) = (p.pow(e), self.modulus / p.pow(e));
            let local = match (p, e) {
                (2, 1) => vec![],
                (2, 2) => vec![3],
                (2, _) => vec![q - 1, 5],
                _ => vec![generator(p)],
            };
            let inverse = inverse_mod(rest as i64, q).expect("they are coprime");
            local.into_iter().map(move |g| 1 + rest * mul_mod((g - 1) % q, inverse, q))
        };
        factor(self.modulus).into_iter().flat_map(at_prime).collect()
    }

    /// Whether χ(−1) = −1.
    pub(crate) fn is_odd(&self) -> bool {
        let is_odd_at = |&(p, e): &(u64, u32)| match p {
            2 => e > 1 && self.number % 4 == 3,
            _ => kronecker(self.number as i64, p) < 0,
        };
        factor(self.modulus).into_iter().filter(is_odd_at).count().is_odd()
    }

    /// The least modulus from which χ is induced.
    pub(crate) fn conductor(&self) -> u64 {
        let local = |(p, e): (u64, u32)| {
            let (q, c) = (p.pow(e), self.number % p.pow(e));
            match p {
                _ if c == 1 => 1,
                2 => 4 * multiplicative_order(if c % 4 == 3 { q - c } else { c }, q),
                _ => p.pow(1 + valuation(multiplicative_order(c, q), p)),
            }
        };
        factor(self.modulus).into_iter().map(local).product()
    }
}

/// All the characters of a modulus, without a table for each.
pub(crate) struct AllCharacters {
    /// For each cyclic factor of the units, the character whose exponent is the logarithm there.
    logarithms: Vec<Character>,
    /// The exponent of the group.
    period: u64,
}

impl AllCharacters {
    pub(crate) fn new(modulus: u64) -> Result<Self> {
        let mut logarithms = Vec::new();
        for (p, e) in factor(modulus) {
            let q = p.pow(e);
            logarithms.push(Character::new(q, generator(p) % q)?);
            if p == 2 {
                logarithms.push(Character::new(q, q - 1)?);
            }
        }
        let period = logarithms.iter().fold(1, |period, chi| period.lcm(&chi.order));
        Ok(Self { logarithms, period })
    }

    /// The order of the root of unity χ(number, x), unless that value is 0.
    pub(crate) fn order_of_value(&self, number: u64, x: u64) -> Option<u64> {
        let part = |chi: &Character| {
            let product = chi.exponent(number as i64)? * chi.exponent(x as i64)?;
            Some(product % chi.order * (self.period / chi.order))
        };
        let exponent: u64 = self.logarithms.iter().map(part).sum::<Option<_>>()?;
        Some(self.period / self.period.gcd(&exponent))
    }
}

/// The order of a unit, which is also that of the character with that Conrey number.
pub(crate) fn multiplicative_order(unit: u64, modulus: u64) -> u64 {
    let mut order = totient(modulus);
    for (p, _) in factor(order) {
        while order.is_multiple_of(p) && pow_mod(unit, order / p, modulus) == 1 {
            order /= p;
        }
    }
    order
}

/// The base of Conrey's logarithms modulo the powers of p.
fn generator(p: u64) -> u64 {
    let generates = |&g: &u64| {
        g % p != 0 && multiplicative_order(g, p) == p - 1 && pow_mod(g, p - 1, p * p) != 1
    };
    if p == 2 { 5 } else { (2..).find(generates).expect("a primitive root exists") }
}

/// The exponents, out of `order`, of the character of a number modulo a power q of p.
fn local_exponents(p: u64, q: u64, number: u64, order: u64) -> Vec<u32> {
    // The units are the powers of a generator, and where p = 2 their negatives too.
    let (generator, cycle) = (generator(p), if p == 2 { (q / 4).max(1) } else { q / p * (p - 1) });
    let powers = || std::iter::successors(Some(1), |&x| Some(mul_mod(x, generator, q)));
    let has_sign = p == 2 && q >= 4;
    let is_odd = has_sign && number % 4 == 3;
    let target = if is_odd { q - number % q } else { number % q };
    let logarithm = powers().position(|x| x == target).expect("the number is a unit") as u64;
    let step = logarithm * order / cycle;
    let mut exponents = vec![NOT_A_UNIT; q as usize];
    for (i, x) in (0..cycle).zip(powers()) {
        exponents[x as usize] = (i * step % order) as u32;
        if has_sign {
            let sign = if is_odd { order / 2 } else { 0 };
            exponents[(q - x) as usize] = ((i * step + sign) % order) as u32;
        }
    }
    exponents
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_multiplicative_and_symmetric() {
        for q in (1..=50u64).chain([144, 250]) {
            let all: Vec<_> = (1..=q).filter_map(|c| Character::new(q, c).ok()).collect();
            assert_eq!(all.len() as u64, totient(q));
            for (chi, psi) in all.iter().flat_map(|chi| all.iter().map(move |psi| (chi, psi))) {
                let (c, n) = (chi.number() as i64, psi.number() as i64);
                let at = |n| chi.exponent(n).unwrap();
                assert_eq!(at(n) * psi.order(), psi.exponent(c).unwrap() * chi.order());
                assert_eq!(at(n * c), (at(n) + at(c)) % chi.order());
            }
        }
    }

    #[test]
    fn parity_and_conductor_are_those_of_the_table() {
        for q in (1..=130u64).chain([243, 256, 1000]) {
            for chi in (1..=q).filter_map(|c| Character::new(q, c).ok()) {
                let is_trivial_at = |n: u64| chi.exponent(n as i64).unwrap_or(0) == 0;
                let induces =
                    |&f: &u64| q % f == 0 && (1..q).step_by(f as usize).all(is_trivial_at);
                assert_eq!(Some(chi.conductor()), (1..=q).find(induces));
                assert_eq!(chi.is_odd(), chi.exponent(-1) != Some(0));
            }
        }
    }

    #[test]
    fn conrey_numbers_agree_with_pari() {
        // Modulus, number, order, conductor and the exponent at 11, from chareval and zncharconductor.
        let rows = [
            (13, 4, 6, 13, 1),
            (16, 5, 4, 16, 1),
            (16, 3, 4, 16, 1),
            (360, 7, 12, 180, 2),
            (360, 161, 2, 3, 1),
            (40487, 2, 20243, 40487, 14702),
        ];
        for (q, c, order, conductor, exponent) in rows {
            let chi = Character::new(q, c).unwrap();
            let found = (chi.order(), chi.conductor(), chi.exponent(11));
            assert_eq!(found, (order, conductor, Some(exponent)), "{q}.{c}");
        }
        assert!(
            [(12, 3), (5, 0), (5, 6), (0, 1)].iter().all(|&(q, c)| Character::new(q, c).is_err())
        );
    }

    #[test]
    fn only_the_trivial_character_is_trivial_on_the_generators() {
        for chi in (1..=100).flat_map(|q| (1..=q).filter_map(move |c| Character::new(q, c).ok())) {
            let is_trivial = chi.generators().iter().all(|&g| chi.exponent(g as i64).unwrap() == 0);
            assert_eq!(is_trivial, chi.order() == 1);
        }
    }
}
