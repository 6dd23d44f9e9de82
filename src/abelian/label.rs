//! The LMFDB's labels of Galois orbits of characters.

use std::collections::BTreeMap;

use num_integer::Integer;

use crate::arith::character::{AllCharacters, Character, multiplicative_order};
use crate::arith::factor::{divisors, factor, totient};
use crate::arith::modular::mul_mod;
use crate::homology::manin::dimension::Grading;
use crate::tables::labels::letters;
use crate::{Error, Level, Result};

/// The label of a space, as in `23.2.a`.
pub(crate) fn space_label(grading: &Grading) -> Result<String> {
    Ok(format!("{}.{}.{}", grading.level, grading.weight, character_letters(&grading.character)?))
}

/// The letters of a character's orbit.
pub(super) fn character_letters(character: &Character) -> Result<String> {
    let (n, order) = (character.modulus(), character.order());
    if order == 1 {
        return Ok(letters(0));
    }
    let orbits = character_orbits(n);
    let own = conjugates(character.number(), order, n).min();
    let place = by_traces(n, order, &orbits)?.into_iter().position(|number| Some(number) == own);
    let earlier = orbits.partition_point(|orbit| orbit.0 < order);
    Ok(letters(earlier + place.expect("every orbit is listed")))
}

/// The least Conrey number in the orbit with this number. Orbits go by order, and then by the traces of
/// χ(1), χ(2), ….
pub(crate) fn character_numbered(level: Level, place: usize) -> Result<u64> {
    let n = level.get();
    if place == 0 {
        return Ok(1);
    }
    let orbits = character_orbits(n);
    let Some(&(order, _)) = orbits.get(place) else {
        let (wanted, last) = (letters(place), letters(orbits.len() - 1));
        return Err(Error::Input(format!(
            "there is no character orbit {n}.{wanted}: the last modulo {n} is {n}.{last}"
        )));
    };
    let earlier = orbits.partition_point(|orbit| orbit.0 < order);
    Ok(by_traces(n, order, &orbits)?[place - earlier])
}

/// The least Conrey number in each orbit, in their order.
pub(crate) fn all_characters(level: Level) -> Result<Vec<u64>> {
    let orbits = character_orbits(level.get());
    let of_order = |run: &[(u64, u64)]| by_traces(level.get(), run[0].0, run);
    Ok(orbits.chunk_by(|a, b| a.0 == b.0).map(of_order).collect::<Result<Vec<_>>>()?.concat())
}

/// The order and the least Conrey number of each Galois orbit of characters, by order.
fn character_orbits(n: u64) -> Vec<(u64, u64)> {
    let (mut seen, mut orbits) = (vec![false; n as usize], vec![(1, 1)]);
    for number in (2..n).filter(|c| c.gcd(&n) == 1) {
        if seen[number as usize] {
            continue;
        }
        let order = multiplicative_order(number, n);
        conjugates(number, order, n).for_each(|conjugate| seen[conjugate as usize] = true);
        orbits.push((order, number));
    }
    orbits.sort_unstable();
    orbits
}

/// The Conrey numbers in the Galois orbit of a character of this order.
pub(super) fn conjugates(number: u64, order: u64, n: u64) -> impl Iterator<Item = u64> {
    let powers = std::iter::successors(Some(number), move |&x| Some(mul_mod(x, number, n)));
    (1..=order).zip(powers).filter(move |(j, _)| j.gcd(&order) == 1).map(|(_, power)| power)
}

/// The Conrey numbers of the orbits of one order, sorted by the traces to ℚ of χ(1), χ(2), ….
fn by_traces(n: u64, order: u64, orbits: &[(u64, u64)]) -> Result<Vec<u64>> {
    let characters = &AllCharacters::new(n)?;
    let with_trace = |divisor| (divisor, trace_of_root(divisor, order));
    let trace_by_order: &BTreeMap<u64, i64> =
        &divisors(&factor(order)).into_iter().map(with_trace).collect();
    let traces = |number| {
        let orders = (2..n).filter_map(move |x| characters.order_of_value(number, x));
        orders.map(|order| trace_by_order[&order])
    };
    let peers = orbits.iter().filter(|orbit| orbit.0 == order);
    let mut numbers: Vec<u64> = peers.map(|&(_, number)| number).collect();
    numbers.sort_by(|&a, &b| traces(a).cmp(traces(b)));
    Ok(numbers)
}

/// The trace from ℚ(ζ_m) to ℚ of a root of unity of this order, which divides m.
fn trace_of_root(order: u64, m: u64) -> i64 {
    let moebius: i64 = factor(order).iter().map(|&(_, e)| -i64::from(e == 1)).product();
    moebius * (totient(m) / totient(order)) as i64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orbits_are_in_the_order_of_all_their_traces() {
        for n in (1..=130).chain([360, 512, 819]) {
            let key = |&(order, number): &(u64, u64)| {
                let character = Character::new(n, number).unwrap();
                let trace = |e: u64| trace_of_root(order / order.gcd(&e), order);
                let traces = (1..n as i64).map(|x| character.exponent(x).map_or(0, trace));
                (order, traces.collect::<Vec<_>>())
            };
            let mut orbits = character_orbits(n);
            orbits.sort_by_cached_key(key);
            for (place, (order, number)) in orbits.into_iter().enumerate() {
                assert_eq!(character_numbered(Level::new(n).unwrap(), place), Ok(number));
                let last = conjugates(number, order, n).last().unwrap();
                let conjugate = Character::new(n, last).unwrap();
                assert_eq!(character_letters(&conjugate), Ok(letters(place)));
            }
        }
    }
}
