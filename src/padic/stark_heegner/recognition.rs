//! From p-adic points to the polynomial over ℤ of their x-coordinates (§1.6).

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};
use rug::Integer;
use rug::ops::{Pow, RemRounding};

use super::tate::LocalPoint;
use super::unramified::Unramified;
use crate::arith::big::to_big;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;

/// A random lattice has a vector short enough to be accepted about once in 2^this.
const MARGIN_BITS: u32 = 16;

/// A point that looks like the origin is accepted as such only if pⁿ has at least this many bits.
const ORIGIN_BITS: u32 = 40;

/// The likely ∏(t − x), over the points other than the origin: primitive, with positive leading term.
///
/// Its h + 1 coefficients are known modulo pᵐ up to a common unit, and are a short vector of the
/// lattice that they span with pᵐℤʰ⁺¹. So LLL finds coefficients up to about p^(mh/(h+1)), where
/// rational reconstruction of one at a time would stop at p^(m/2).
pub(super) fn polynomial(field: &Unramified, points: &[LocalPoint]) -> Option<Vec<BigInt>> {
    let (ring, n) = (&field.ring, field.ring.digits());
    let finite = || points.iter().filter(|point| !point.is_origin());
    let depth = finite().map(|point| point.depth).max();
    if finite().count() < points.len() && ring.modulus().significant_bits() < ORIGIN_BITS {
        return None;
    }
    let Some(depth) = depth else { return Some(vec![1.into()]) };
    if 4 * depth >= n {
        return None;
    }
    let mut product = vec![field.integer(1)];
    for point in finite() {
        let denominator = field.integer(&ring.powers[2 * point.depth]);
        let mut next = vec![field.integer(0)];
        next.extend(product.iter().map(|c| c * &denominator));
        next.iter_mut().zip(&product).for_each(|(sum, c)| *sum = &*sum - c * &point.x);
        product = next;
    }
    let modulus = &ring.powers[n - depth];
    if !product.iter().all(|c| c.b.is_divisible(modulus)) {
        return None;
    }
    let pivot = product.iter().position(|c| c.valuation() == 0)?;
    let scale = ring.inverse(&product[pivot].a);
    let basis = IntegerMatrix::from_fn(product.len(), product.len(), |i, j| match i {
        _ if i == pivot => {
            Fmpz::from(&to_big(&Integer::from(&product[j].a * &scale).rem_euc(modulus)))
        }
        _ if i == j => Fmpz::from(&to_big(modulus)),
        _ => Fmpz::default(),
    });
    let basis = basis.reduced_basis();
    let short: Vec<BigInt> = basis.row(0).iter().map(BigInt::from).collect();

    let h = short.len() - 1;
    let bits: u64 = short.iter().map(BigInt::bits).max()? + 1;
    let volume = modulus.clone().pow(h as u32).significant_bits();
    let is_primitive = short.iter().fold(BigInt::zero(), |gcd, c| gcd.gcd(c)) == 1.into();
    let is_short = bits * (h as u64 + 1) + u64::from(MARGIN_BITS) < u64::from(volume);
    (is_short && is_primitive && !short[h].is_zero())
        .then(|| short.iter().map(|c| c * short[h].signum()).collect())
}
