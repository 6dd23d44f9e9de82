//! The Conrey numbers that one character has, modulo the multiples of its conductor.

use super::character::Character;
use super::factor::{factor, valuation};
use super::modular::{inverse_mod, mul_mod, pow_mod};

impl Character {
    /// `None` unless the conductor divides the modulus.
    pub(crate) fn number_modulo(&self, modulus: u64) -> Option<u64> {
        let local = |(p, c): (u64, u32)| {
            let v = valuation(self.modulus(), p);
            let own = if v == 0 { 1 } else { self.number() % p.pow(v) };
            let number = match c >= v {
                true => induced(own, p, v, c),
                false => units(p, c).find(|&n| induced(n, p, c, v) == own).expect("it is induced"),
            };
            (p.pow(c), number)
        };
        modulus
            .is_multiple_of(self.conductor())
            .then(|| product(factor(modulus).into_iter().map(local)).1)
    }
}

/// The modulus and number of a product of characters of coprime moduli, by the Chinese remainder theorem.
pub(crate) fn product(parts: impl Iterator<Item = (u64, u64)>) -> (u64, u64) {
    parts.filter(|&(q, _)| q > 1).fold((1, 1), |(modulus, number), (q, local)| {
        let inverse = inverse_mod(modulus as i64, q).expect("they are coprime");
        (
            modulus * q,
            number % modulus
                + modulus * mul_mod((local + q - number % modulus % q) % q, inverse, q),
        )
    })
}

/// The Conrey numbers modulo a power of p.
pub(crate) fn units(p: u64, exponent: u32) -> impl Iterator<Item = u64> {
    (1..=p.pow(exponent)).filter(move |n| n % p != 0)
}

/// The Conrey number modulo pᵛ of the character that has the number n modulo pᶜ.
pub(crate) fn induced(n: u64, p: u64, c: u32, v: u32) -> u64 {
    let (q, is_negated) = (p.pow(v), p == 2 && n % 4 == 3);
    let negated = |x: u64| if is_negated { q - x } else { x };
    negated(pow_mod(negated(n), p.pow(v - c), q))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_induced_character_has_the_same_values() {
        for (p, c, v) in [(2, 2, 5), (2, 3, 3), (2, 4, 6), (3, 1, 3), (5, 2, 3), (13, 1, 2)] {
            for n in units(p, c) {
                let own = Character::new(p.pow(c), n).unwrap();
                let lifted = Character::new(p.pow(v), induced(n, p, c, v)).unwrap();
                assert_eq!(
                    lifted.number_modulo(7 * p.pow(c)).map(|m| (m % 7, m % p.pow(c))),
                    Some((1, n))
                );
                assert!((0..200).all(|x| own.exponent(x) == lifted.exponent(x)), "{p} {c} {n}");
            }
        }
    }
}
