//! The dimension of each sign space, from class numbers of binary forms. No lattice enters it.
//!
//! Skoruppa and Zagier give the trace of W_Q on a space of level m that has each newform of each
//! divisor of m once. Möbius inversion at the inert primes, and its inverse at the split one, turn
//! that into the oldforms of the ternary module. The term of their formula that takes the Eisenstein
//! series away is left out, since the module has that series.

use std::collections::HashMap;

use num_integer::Integer;

use super::local_types::LocalTypes;
use crate::arith::definite_forms::twelve_hurwitz;
use crate::arith::factor::factor;
use crate::arith::modular::kronecker;

/// The dimension of the space on which W_q is −1 at the ith prime when bit i of its index is set.
pub(super) fn sign_space_dimensions(types: &LocalTypes) -> Vec<usize> {
    let mut class_numbers = ClassNumbers::default();
    let subsets = 0..1usize << types.factors.len();
    let traces: Vec<i64> =
        subsets.clone().map(|primes| trace(types, primes, &mut class_numbers)).collect();
    let dimension = |signs: usize| {
        let signed =
            |(primes, &trace): (usize, &i64)| if is_odd(primes & signs) { -trace } else { trace };
        traces.iter().enumerate().map(signed).sum::<i64>() as usize / traces.len()
    };
    subsets.map(dimension).collect()
}

/// The trace of W_Q, for the exact divisor Q that has these primes of the level, as bits.
fn trace(types: &LocalTypes, primes: usize, class_numbers: &mut ClassNumbers) -> i64 {
    let (mut q, mut squares, mut levels) = (1, vec![(1, 1)], vec![(1, 1)]);
    for (i, &(prime, exponent)) in types.factors.iter().enumerate() {
        let power = prime.pow(exponent);
        if primes >> i & 1 == 1 {
            q *= power;
            if exponent > 1 {
                squares = product(&squares, [(1, 1), (prime * prime, -1)]);
            }
        } else {
            let sign = if types.is_inert(prime) { -1 } else { 1 };
            levels = product(&levels, [(power, 1), (power / prime, sign)]);
        }
    }
    // The matrices of determinant Q and trace 0, ±Q and ±2Q, as far as their fixed points are inside.
    let mut terms: Vec<(u64, i64)> =
        squares.iter().map(|&(square, sign)| (4 * q / square, sign)).collect();
    terms.extend((q <= 3).then(|| (q * (4 - q), 2)));
    terms.extend((q == 1).then_some((0, 2)));
    let mut sum = 0;
    for &(m, sign) in &levels {
        for &(n, weight) in &terms {
            sum += sign * weight * class_numbers.twelve_at_level(m, n);
        }
    }
    -sum / 24
}

/// The product of two formal sums of integers.
fn product(sum: &[(u64, i64)], other: [(u64, i64); 2]) -> Vec<(u64, i64)> {
    sum.iter().flat_map(|&(m, a)| other.map(|(n, b)| (m * n, a * b))).collect()
}

/// Each takes a time that is linear in its discriminant, and is wanted many times.
#[derive(Default)]
struct ClassNumbers(HashMap<u64, i64>);

impl ClassNumbers {
    /// 12·H_m(−n), in the notation of Skoruppa and Zagier.
    fn twelve_at_level(&mut self, m: u64, n: u64) -> i64 {
        // gcd(m, n) = a²b with b square-free, and `square` is a²b².
        let common = m.gcd(&n);
        let square: u64 = factor(common).iter().map(|&(p, e)| p.pow(e + e % 2)).product();
        if !n.is_multiple_of(square) {
            return 0;
        }
        let rest = n / square;
        let symbol = i64::from(kronecker(-(rest as i64), m / common));
        common as i64 * symbol * *self.0.entry(rest).or_insert_with(|| twelve_hurwitz(rest))
    }
}

/// Whether an odd number of bits are set: a product of signs is then −1.
#[inline(always)]
pub(crate) fn is_odd(bits: usize) -> bool {
    bits.count_ones() % 2 == 1
}
