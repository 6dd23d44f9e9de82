//! The LMFDB's labels of Galois orbits of characters.

use num_integer::Integer;

use crate::Result;
use crate::arith::character::{Character, multiplicative_order};
use crate::arith::factor::{factor, totient};
use crate::arith::modular::mul_mod;
use crate::tables::labels::letters;

/// The letters of a character's orbit. Orbits go by order, and then by the traces of χ(1), χ(2), ….
pub(super) fn character_letters(character: &Character) -> Result<String> {
    let (n, order, own) = (character.modulus(), character.order(), traces(character));
    let (mut seen, mut earlier) = (vec![false; n as usize], 0);
    for number in (1..n).filter(|c| c.gcd(&n) == 1) {
        if seen[number as usize] {
            continue;
        }
        let other = multiplicative_order(number, n);
        let powers = std::iter::successors(Some(number), |&x| Some(mul_mod(x, number, n)));
        for (_, conjugate) in (1..=other).zip(powers).filter(|(j, _)| j.gcd(&other) == 1) {
            seen[conjugate as usize] = true;
        }
        earlier += usize::from(
            other < order || other == order && traces(&Character::new(n, number)?) < own,
        );
    }
    Ok(letters(earlier))
}

/// The traces to ℚ of χ(1), χ(2), …, which are Ramanujan sums.
fn traces(character: &Character) -> Vec<i64> {
    let m = character.order();
    let trace = |exponent: u64| {
        let order = m / m.gcd(&exponent);
        let moebius: i64 = factor(order).iter().map(|&(_, e)| -i64::from(e == 1)).product();
        moebius * (totient(m) / totient(order)) as i64
    };
    let by_exponent: Vec<i64> = (0..m).map(trace).collect();
    let values = (1..character.modulus() as i64).map(|x| character.exponent(x));
    values.map(|exponent| exponent.map_or(0, |e| by_exponent[e as usize])).collect()
}
