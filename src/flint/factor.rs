//! Factorisation of big integers into proved primes, with bounded effort.
//!
//! FLINT's general routine ends in the quadratic sieve, which writes files and has no time limit,
//! so it is given words only. Larger numbers get trial division and the elliptic curve method.

use std::collections::BTreeMap;
use std::mem::MaybeUninit;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::caches::free_at_thread_exit;
use super::integer::Fmpz;
use super::sys::*;
use crate::arith::big::{divides, residue, split_power};
use crate::arith::primes::primes_in;
use crate::{Error, Result};

const TRIAL_BOUND: u64 = 1 << 15;

/// A proof of primality takes about a second at this size.
const LARGEST_PRIME_BITS: u64 = 700;

/// The test for a perfect power takes about half a second at this size.
const LARGEST_POWER_BITS: u64 = 50_000;

/// Beyond this size a cofactor that is not a perfect power is refused at once.
const LARGEST_COFACTOR_BITS: u64 = 4000;

/// The elliptic curves allowed for one factorisation, as a sum of B₁·(limbs + 2): half a second.
/// It counts work and not time, so the same numbers are refused on every machine with the same FLINT.
const EFFORT: u64 = 2_000_000;

/// The primes of n ≠ 0 with their exponents, ascending.
///
/// Gives [`Error::TooLarge`] if the effort runs out, or a prime is too long to prove.
pub(crate) fn factor(n: &BigInt) -> Result<Vec<(BigInt, u32)>> {
    factor_with_effort(n, 1.0)
}

/// The same with this share of the elliptic curves.
pub(crate) fn factor_with_effort(n: &BigInt, share: f64) -> Result<Vec<(BigInt, u32)>> {
    let mut factors = BTreeMap::new();
    let mut rest = n.abs();
    if rest.bits() > 64 {
        for p in primes_in(2..TRIAL_BOUND) {
            if residue(&rest, p) == 0 {
                let (exponent, cofactor) = split_power(&rest, &p.into());
                factors.insert(p.into(), exponent);
                rest = cofactor;
            }
        }
    }
    let mut effort = (share * EFFORT as f64) as u64;
    while rest.bits() > 1 {
        for p in some_primes_of(&rest, &mut effort)? {
            let (exponent, cofactor) = split_power(&rest, &p);
            factors.insert(p, exponent);
            rest = cofactor;
        }
    }
    Ok(factors.into_iter().collect())
}

/// At least one prime of n > 1, and none twice.
fn some_primes_of(n: &BigInt, effort: &mut u64) -> Result<Vec<BigInt>> {
    crate::resources::team::checkpoint();
    if let Some(word) = n.to_u64() {
        return Ok(primes_of_word(word));
    }
    let refusal = || {
        let digits = n.to_string().len();
        Error::TooLarge(format!("a factor of {digits} digits is too hard to split into primes"))
    };
    let (raw, mut root) = (Fmpz::from(n), Fmpz::default());
    // SAFETY: live operands.
    if n.bits() <= LARGEST_POWER_BITS && unsafe { fmpz_is_perfect_power(root.output(), &raw.0) } > 1
    {
        return some_primes_of(&(&root).into(), effort);
    }
    if n.bits() > LARGEST_COFACTOR_BITS {
        return Err(refusal());
    }
    // SAFETY: live operand.
    if unsafe { fmpz_is_probabprime(&raw.0) } == 1 {
        // SAFETY: live operand.
        let proved = n.bits() <= LARGEST_PRIME_BITS && unsafe { fmpz_is_prime(&raw.0) } == 1;
        return if proved { Ok(vec![n.clone()]) } else { Err(refusal()) };
    }
    let divisor = proper_divisor(n, effort).ok_or_else(refusal)?;
    some_primes_of(&(n / &divisor).min(divisor), effort)
}

fn primes_of_word(n: u64) -> Vec<BigInt> {
    free_at_thread_exit();
    let mut factors = MaybeUninit::zeroed();
    // SAFETY: the struct is plain integers, for which zeros are valid; the last argument asks for proofs.
    let factors = unsafe {
        n_factor_init(factors.as_mut_ptr());
        n_factor(factors.as_mut_ptr(), n, 1);
        factors.assume_init()
    };
    factors.p[..factors.num as usize].iter().map(|&p| p.into()).collect()
}

/// Lenstra's method, with bounds that rise until `effort` is spent. n is odd and composite.
fn proper_divisor(n: &BigInt, effort: &mut u64) -> Option<BigInt> {
    let (raw, mut found) = (Fmpz::from(n), Fmpz::default());
    let limbs = n.bits().div_ceil(64);
    let weight = limbs + 2 + limbs * limbs / 8;
    let mut state = MaybeUninit::uninit();
    // SAFETY: this initialises the generator, with a fixed seed.
    unsafe { flint_rand_init(state.as_mut_ptr()) };
    let mut divisor = None;
    for bound in (2..).map(|step| 100 * step) {
        let Some(left) = effort.checked_sub(bound * weight) else { break };
        *effort = left;
        // SAFETY: live operands, and n has no small factor.
        let status = unsafe {
            fmpz_factor_ecm(found.output(), 1, bound, 50 * bound, state.as_mut_ptr(), &raw.0)
        };
        // After a failure `found` is scratch space, and not an integer.
        let d = (status != 0).then(|| BigInt::from(&found));
        divisor = d.filter(|d| *d > 1.into() && d < n && divides(d, n));
        if divisor.is_some() {
            break;
        }
    }
    // SAFETY: initialised above, and not used again.
    unsafe { flint_rand_clear(state.as_mut_ptr()) };
    divisor
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::primes::is_prime;
    use crate::arith::random::Random;

    fn mersenne(exponent: u32) -> BigInt {
        (BigInt::from(1) << exponent) - 1
    }

    #[test]
    fn products_of_known_primes() {
        let primes: [BigInt; 6] = [
            2.into(),
            32771.into(),
            32779.into(),
            mersenne(31),
            999_999_999_989u64.into(),
            mersenne(127),
        ];
        for exponents in
            [[0; 6], [5, 1, 0, 1, 0, 0], [1; 6], [0, 3, 2, 2, 1, 5], [900, 0, 0, 0, 0, 12]]
        {
            let factors = primes.iter().cloned().zip(exponents).filter(|&(_, e)| e > 0);
            let n: BigInt = factors.clone().map(|(p, e)| p.pow(e)).product();
            assert_eq!(factor(&-n), Ok(factors.collect()));
        }
    }

    #[test]
    fn primes_just_beyond_trial_division_are_separated() {
        let mut random = Random::new(3);
        for bits in (15..25).cycle().take(50) {
            let mut expected = BTreeMap::new();
            for _ in 0..3 + random.below(5) {
                let p = ((1 << bits) + random.below(1 << bits)..).find(|&n| is_prime(n)).unwrap();
                *expected.entry(BigInt::from(p)).or_insert(0) += 1 + random.below(2) as u32;
            }
            let n = expected.iter().map(|(p, &e)| p.pow(e)).product();
            assert_eq!(factor(&n), Ok(expected.into_iter().collect()));
        }
    }

    #[test]
    fn hard_numbers_are_refused() {
        for n in [mersenne(107) * mersenne(127), mersenne(1279), mersenne(9689)] {
            assert!(matches!(factor(&n), Err(Error::TooLarge(_))));
        }
    }
}
