//! Reducing sixteen residues at once.

use super::lanes::{Lanes, Register};

/// The largest modulus.
pub(super) const LARGEST_PRIME: i16 = 12289;
/// The largest size of a reduced residue. Five of those add up within an `i16`.
pub(super) const REDUCED_BOUND: i16 = 6170;

/// A prime ℓ between 2¹² and `LARGEST_PRIME`, with the constants for reducing lanes by it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Modulus {
    prime: i16,
    /// 2²⁶/ℓ, rounded.
    reciprocal: i16,
    /// 1/ℓ modulo 2¹⁶.
    inverse: i16,
}

impl Modulus {
    pub(super) fn new(prime: i16) -> Self {
        assert!((1 << 12..=LARGEST_PRIME).contains(&prime));
        let reciprocal = ((1 << 26) + i32::from(prime) / 2) / i32::from(prime);
        // The odd residues modulo 2¹⁶ have exponent 2¹⁴.
        Self { prime, reciprocal: reciprocal as i16, inverse: prime.wrapping_pow((1 << 14) - 1) }
    }

    pub(crate) fn prime(self) -> i16 {
        self.prime
    }

    /// Barrett's reduction of any lanes to at most `REDUCED_BOUND`; multiples of ℓ become 0.
    #[inline(always)]
    pub(super) fn reduce<R: Register>(self, x: R) -> R {
        let quotient = x.high_product(R::splat(self.reciprocal)).over_1024();
        x.minus(quotient.low_product(R::splat(self.prime)))
    }

    /// Montgomery's product x·c/2¹⁶ for a reduced c. It is at most 0.76·ℓ.
    #[inline(always)]
    pub(super) fn montgomery<R: Register>(self, x: R, c: i16) -> R {
        self.montgomery_by_lane(x, R::splat(c))
    }

    #[inline(always)]
    pub(super) fn montgomery_by_lane<R: Register>(self, x: R, c: R) -> R {
        let quotient = x.low_product(c.low_product(R::splat(self.inverse)));
        x.high_product(c).minus(quotient.high_product(R::splat(self.prime)))
    }

    /// Adds Montgomery's product of `source` and c to `target`, and reduces.
    #[inline(always)]
    pub(super) fn add_multiple<R: Register>(self, target: &mut [Lanes], c: i16, source: &[Lanes]) {
        for (x, y) in target.iter_mut().zip(source) {
            self.reduce(R::load(x).plus(self.montgomery(R::load(y), c))).store(x);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::field::Field;

    #[test]
    fn every_word_reduces_within_the_bounds() {
        for modulus in Field::all().map(Field::modulus) {
            let prime = i64::from(modulus.prime);
            for x in i16::MIN..=i16::MAX {
                let reduced = modulus.reduce(Lanes::splat(x)).0[3];
                assert_eq!((i64::from(x) - i64::from(reduced)) % prime, 0);
                assert!(i64::from(reduced.abs()) < prime && reduced.abs() <= REDUCED_BOUND);
                let product = i64::from(modulus.montgomery(Lanes::splat(x), reduced).0[5]);
                assert_eq!(((product << 16) - i64::from(x) * i64::from(reduced)) % prime, 0);
                assert!(100 * product.abs() <= 76 * prime);
            }
        }
    }
}
