//! The square values of a binary form, by a bit sieve in the manner of Elkies and Stoll.

use std::ops::Range;

use multiversion::multiversion;
use num_bigint::BigInt;

use crate::arith::big::{binary_form_value, exact_sqrt, residue};
use crate::arith::modular::squares_mask;
use crate::resources::deadline::Deadline;

/// Each fits its pattern in one word. Together they pass about one value in 2¹⁹.
const MODULI: [usize; 18] =
    [64, 27, 25, 49, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

/// The words that are sieved at once, in registers.
const SEGMENT: usize = 32;

/// The number of u between two looks at the clock.
const STRETCH: i64 = 1 << 28;

fn has_square_value(form: &[BigInt], u: i64, v: i64) -> bool {
    exact_sqrt(&binary_form_value(form, &u.into(), &v.into())).is_some()
}

/// A form of degree at most 4, with the patterns of its squares as far as they have been needed.
pub(super) struct Sieve {
    form: Vec<BigInt>,
    /// For each modulus m and each v mod m: m + [`SEGMENT`] words, whose bit u says if F(u, v) is a
    /// square mod m.
    patterns: [Vec<Vec<u64>>; MODULI.len()],
}

impl Sieve {
    pub(super) fn new(form: &[BigInt]) -> Self {
        Self { form: form.to_vec(), patterns: MODULI.map(|m| vec![Vec::new(); m]) }
    }

    /// The u in `range`, ascending, with F(u, v) a square; some may be missed after the deadline.
    /// Needs |u| < 2⁶². A long range takes about 0.03 ns for each u.
    pub(super) fn squares(&mut self, v: i64, range: Range<i64>, deadline: Deadline) -> Vec<i64> {
        let residues = MODULI.map(|m| v.rem_euclid(m as i64) as usize);
        for ((patterns, m), r) in self.patterns.iter_mut().zip(MODULI).zip(residues) {
            if patterns[r].is_empty() {
                patterns[r] = pattern(&self.form, r, m);
            }
        }
        let patterns = std::array::from_fn(|i| &self.patterns[i][residues[i]][..]);
        let mut found = Vec::new();
        for start in range.clone().step_by(STRETCH as usize) {
            if start > range.start && deadline.has_passed() {
                break;
            }
            let passed = survivors(&patterns, start..range.end.min(start + STRETCH));
            found.extend(passed.into_iter().filter(|&u| has_square_value(&self.form, u, v)));
        }
        found
    }
}

fn pattern(form: &[BigInt], v: usize, m: usize) -> Vec<u64> {
    let (v, m) = (v as u64, m as u64);
    let squares = squares_mask(m);
    // Nothing here exceeds 5·64⁵.
    let scaled: Vec<u64> = form.iter().zip(0..).map(|(f, i)| residue(f, m) * v.pow(i)).collect();
    let value = |u| scaled.iter().fold(0, |sum, f| sum * u + f) % m;
    let period = (0..m).fold(0u128, |bits, u| bits | u128::from(squares >> value(u) & 1) << u);
    let repeated = (0..128).step_by(m as usize).fold(0, |bits, shift| bits | period << shift);
    let mut words: Vec<u64> = (0..m).map(|word| (repeated >> (64 * word % m)) as u64).collect();
    (0..SEGMENT).for_each(|i| words.push(words[i]));
    words
}

/// The u in `range` whose bit is set in every pattern.
#[multiversion(targets("x86_64+avx2"))]
fn survivors(patterns: &[&[u64]; MODULI.len()], range: Range<i64>) -> Vec<i64> {
    let (first, mut found) = (range.start >> 6, Vec::new());
    let mut offsets = MODULI.map(|m| first.rem_euclid(m as i64) as usize);
    let steps = MODULI.map(|m| SEGMENT % m);
    for start in (first..=(range.end - 1) >> 6).step_by(SEGMENT) {
        let mut segment = [u64::MAX; SEGMENT];
        for i in 0..MODULI.len() {
            let words = &patterns[i][offsets[i]..][..SEGMENT];
            for k in 0..SEGMENT {
                segment[k] &= words[k];
            }
            let next = offsets[i] + steps[i];
            offsets[i] = next.min(next.wrapping_sub(MODULI[i]));
        }
        if segment.iter().fold(0, |any, word| any | word) == 0 {
            continue;
        }
        for (mut word, position) in segment.into_iter().zip(start..) {
            while word != 0 {
                found.push(64 * position + i64::from(word.trailing_zeros()));
                word &= word - 1;
            }
        }
    }
    found.retain(|u| range.contains(u));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::curve::mordell_weil::tests::never;

    #[test]
    fn the_sieve_finds_what_trying_every_value_finds() {
        let (mut random, mut total) = (Random::new(7), 0);
        for degree in [2, 3, 4].into_iter().cycle().take(30) {
            let mut small = |bound: u64| random.below(2 * bound) as i64 - bound as i64;
            let form: Vec<BigInt> = (0..=degree).map(|_| small(6).into()).collect();
            let (v, range) = (small(9), small(50) - 2500..small(50) + 300);
            let is_square = |u: &i64| has_square_value(&form, *u, v);
            let found = Sieve::new(&form).squares(v, range.clone(), never());
            assert_eq!(found, range.filter(is_square).collect::<Vec<_>>());
            total += found.len();
        }
        assert!(total > 20);
    }
}
