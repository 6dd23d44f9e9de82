//! Squares in ℚ_p, and Hilbert's symbol.

use num_bigint::BigInt;
use num_traits::Signed;

use super::big::{from_big, residue, split_power};

/// Whether a unit modulo an odd prime is not a square.
pub(crate) fn is_non_residue(unit: &BigInt, p: &BigInt) -> bool {
    from_big(unit).jacobi(&from_big(p)) < 0
}

/// The class of n ≠ 0 modulo squares, as a vector over 𝔽₂. The "prime" −1 stands for ℝ.
pub(crate) fn square_class(n: &BigInt, p: &BigInt) -> u8 {
    if p.is_negative() {
        return n.is_negative().into();
    }
    let (exponent, unit) = split_power(n, p);
    // Modulo 8, the two upper bits of a unit add when units multiply.
    let class =
        if !p.bit(0) { residue(&unit, 8) as u8 >> 1 } else { is_non_residue(&unit, p).into() };
    class << 1 | (exponent & 1) as u8
}

/// (a, b) at a prime, for a, b ≠ 0 (Serre, *A Course in Arithmetic*, III.1).
pub(crate) fn hilbert_symbol(a: &BigInt, b: &BigInt, p: &BigInt) -> i8 {
    let [a, b] = [a, b].map(|n| square_class(n, p));
    let exponent = if p.bit(0) {
        (a & b & u8::from(p.bit(1))) ^ (a & b >> 1) ^ (b & a >> 1)
    } else {
        // A unit is ±3 modulo 8 if its two bits differ.
        (a >> 1 & b >> 1) ^ (a & (b >> 1 ^ b >> 2)) ^ (b & (a >> 1 ^ a >> 2))
    };
    if exponent & 1 == 0 { 1 } else { -1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hilbert_symbols_satisfy_the_product_formula() {
        for (a, b) in (-30i64..30).flat_map(|a| (-30i64..30).map(move |b| (a, b))) {
            let at = |p: u64| hilbert_symbol(&a.into(), &b.into(), &p.into());
            if a * b != 0 {
                let product: i8 =
                    crate::arith::primes::primes_in(2..31).into_iter().map(at).product();
                assert_eq!(product < 0, a < 0 && b < 0, "{a} {b}");
            }
        }
    }
}
