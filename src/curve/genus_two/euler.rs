//! The Euler factor 1 + c₁T + c₂T² + p·c₁T³ + p²T⁴ at a small good prime, by counting points.
//!
//! For odd p let χ be the quadratic character. The sum of χ(Res(Q, F))·T^(deg Q) over the monic polynomials Q is
//! that factor times 1 − χ(F(∞))·T.

use multiversion::multiversion;
use num_bigint::BigInt;

use super::GenusTwo;
use crate::arith::big::residue;
use crate::arith::modular::legendre_symbols;

/// The primes must be below this, so that two residues add up in 16 bits.
const PRIME_BOUND: u64 = 1 << 15;

impl GenusTwo {
    /// c₁ and c₂, unless the prime divides the discriminant.
    pub(crate) fn euler_factor(&self, p: u64) -> Option<[i64; 2]> {
        assert!(p < PRIME_BOUND);
        crate::resources::team::checkpoint();
        match p {
            _ if residue(&self.discriminant, p) == 0 => None,
            2 => Some(at_two(&self.equation())),
            _ => Some(at_odd_prime(&Vec::from_iter(self.form.0.iter().map(|c| residue(c, p))), p)),
        }
    }
}

/// The leading coefficient comes first.
fn at_odd_prime(form: &[u64], p: u64) -> [i64; 2] {
    let symbols = legendre_symbols(p);
    let chi = |x: u64| i64::from(symbols[x as usize]);
    let linear: i64 = (0..p).map(|x| chi(form.iter().fold(0, |sum, c| (sum * x + c) % p))).sum();
    // Modulo Q = x² − sx − t the form is ax + b. Its norm has degree 6 in s.
    let resultant = |s: u64, t: u64| {
        let (a, b) = form.iter().fold((0, 0), |(a, b), c| (a * s + b, (a * t + c) % p));
        let a = a % p;
        ((b * b + a * b * s + a * a * (p - t)) % p) as u16
    };
    let rows = std::array::from_fn(|s| (0..p).map(|t| resultant(s as u64, t)).collect());
    let first = linear + chi(form[0]);
    [first, sum_by_differences(rows, &symbols) + chi(form[0]) * first]
}

/// Σ χ(R(s, t)) over all s and t, from the rows s = 0 … 6 of a polynomial of degree 6 in s.
#[multiversion(targets("x86_64+avx2"))]
fn sum_by_differences(mut rows: [Vec<u16>; 7], symbols: &[i8]) -> i64 {
    let p = symbols.len() as u16;
    let reduced = |x: u16| x.min(x.wrapping_sub(p));
    for k in (1..7).flat_map(|order| (order..7).rev()) {
        let (before, after) = rows.split_at_mut(k);
        after[0].iter_mut().zip(&before[k - 1]).for_each(|(x, y)| *x = reduced(*x + p - y));
    }
    let mut sum = 0;
    for _ in 0..p {
        sum += rows[0].iter().map(|&x| i64::from(symbols[usize::from(x)])).sum::<i64>();
        for k in 1..7 {
            let (before, after) = rows.split_at_mut(k);
            before[k - 1].iter_mut().zip(&after[0]).for_each(|(x, y)| *x = reduced(*x + y));
        }
    }
    sum
}

/// From the points over 𝔽₂ and 𝔽₄, whose elements are two bits.
fn at_two([f, h]: &[Vec<BigInt>; 2]) -> [i64; 2] {
    let times = |x: u8, y: u8| {
        [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]][x as usize][y as usize]
    };
    let value = |polynomial: &[BigInt], degree: usize, x: Option<u8>| match x {
        Some(x) => polynomial.iter().rev().fold(0, |sum, c| times(sum, x) ^ u8::from(c.bit(0))),
        None => u8::from(polynomial.get(degree).is_some_and(|c| c.bit(0))),
    };
    let [first, second] = [2, 4].map(|size| {
        let above =
            |x| (0..size).filter(|&y| times(y, y ^ value(h, 3, x)) == value(f, 6, x)).count();
        (0..size).map(Some).chain([None]).map(above).sum::<usize>() as i64 - i64::from(size) - 1
    });
    [first, (first * first + second) / 2]
}
