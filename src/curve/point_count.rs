//! The trace of Frobenius a_p = p + 1 − #E(F_p).

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::Curve;

/// The squares modulo smaller primes are tabulated once for all curves.
const TABULATED_BELOW: usize = 2048;

impl Curve {
    /// a_p = p + 1 − #E(F_p) for a prime p at which this model is minimal. At a bad prime the
    /// singular point is counted, which gives 1, −1 or 0.
    pub(crate) fn ap(&self, p: u64) -> i64 {
        let [a1, a2, a3, a4, a6] = self.ainvs().each_ref().map(|a| residue(a, p));
        if p == 2 {
            let on_curve =
                |(x, y): &(u64, u64)| (y * (1 + a1 * x + a3) + x * (1 + a2 + a4) + a6) % 2 == 0;
            return 2 - [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(on_curve).count()
                as i64;
        }
        let [b2, b4, b6] = [a1 * a1 + 4 * a2, a1 * a3 + 2 * a4, a3 * a3 + 4 * a6];
        -character_sum([b6, 2 * b4, b2], p)
    }
}

/// n mod p, in 0..p.
fn residue(n: &BigInt, p: u64) -> u64 {
    if let Some(n) = n.to_i64() {
        return n.rem_euclid(p as i64) as u64;
    }
    let limbs = n.iter_u64_digits().rev();
    let rest = limbs.fold(0, |rest, limb| (rest << 64 | u128::from(limb)) % u128::from(p)) as u64;
    if n.is_negative() { (p - rest) % p } else { rest }
}

/// Σ (g(x) | p) over x mod p, for g = 4x³ + c₂x² + c₁x + c₀ and odd p, by finite differences.
fn character_sum([c0, c1, c2]: [u64; 3], p: u64) -> i64 {
    static TABLES: [OnceLock<Vec<i8>>; TABULATED_BELOW / 2] =
        [const { OnceLock::new() }; TABULATED_BELOW / 2];
    let symbols = match TABLES.get(p as usize / 2) {
        Some(table) => table.get_or_init(|| legendre_symbols(p)),
        None => &legendre_symbols(p),
    };
    let add = |a: u64, b: u64| (a + b).min((a + b).wrapping_sub(p));
    let [mut value, mut first, mut second, third] =
        [c0, 4 + c2 + c1, 24 + 2 * c2, 24].map(|difference| difference % p);
    let mut sum = 0;
    for _ in 0..p {
        sum += i64::from(symbols[value as usize]);
        (value, first, second) = (add(value, first), add(first, second), add(second, third));
    }
    sum
}

/// (x | p) for x in 0..p.
fn legendre_symbols(p: u64) -> Vec<i8> {
    let mut symbols = vec![-1; p as usize];
    let mut square = 0;
    for odd in (1..p).step_by(2) {
        square = (square + odd).min((square + odd).wrapping_sub(p));
        symbols[square as usize] = 1;
    }
    symbols[0] = 0;
    symbols
}
