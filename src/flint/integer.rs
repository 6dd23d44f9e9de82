//! FLINT's integers, as a bridge to and from `BigInt`.

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::caches::free_at_thread_exit;
use super::sys::*;

/// An owned `fmpz`.
#[derive(Default)]
#[repr(transparent)]
pub(crate) struct Fmpz(pub(super) fmpz);

impl Fmpz {
    /// The pointer through which FLINT writes it. A long value starts the writing thread's cache.
    #[inline]
    pub(super) fn output(&mut self) -> *mut fmpz {
        free_at_thread_exit();
        &raw mut self.0
    }
}

impl From<&BigInt> for Fmpz {
    fn from(n: &BigInt) -> Self {
        if let Some(word) = n.to_i64() {
            return Self::from_i64(word);
        }
        let mut result = Self::default();
        let (sign, limbs) = n.to_u64_digits();
        // SAFETY: `limbs` is not empty, and its length is the one passed.
        unsafe { fmpz_set_ui_array(result.output(), limbs.as_ptr(), limbs.len() as i64) };
        if sign == Sign::Minus {
            let pointer = result.output();
            // SAFETY: live operands.
            unsafe { fmpz_neg(pointer, pointer) };
        }
        result
    }
}

/// Copies out an integer that FLINT owns, such as an entry of a matrix.
///
/// # Safety
/// `n` must point to an initialised `fmpz`.
pub(super) unsafe fn to_big_int(n: *const fmpz) -> BigInt {
    // SAFETY: `n` is live; the array has a limb to spare for the sign of the two's complement.
    unsafe {
        if fmpz_fits_si(n) != 0 {
            return fmpz_get_si(n).into();
        }
        let mut limbs = vec![0u64; fmpz_size(n) as usize + 1];
        fmpz_get_signed_ui_array(limbs.as_mut_ptr(), limbs.len() as i64, n);
        let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
        BigInt::from_signed_bytes_le(&bytes)
    }
}

impl From<&Fmpz> for BigInt {
    fn from(n: &Fmpz) -> Self {
        // SAFETY: live operand.
        unsafe { to_big_int(&n.0) }
    }
}

impl PartialEq for Fmpz {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: live operands.
        unsafe { fmpz_equal(&self.0, &other.0) != 0 }
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { fmpz_clear(&mut self.0) }
    }
}

/// The Jacobi symbol (a | n), for odd n > 0.
pub(crate) fn jacobi(a: &BigInt, n: &BigInt) -> i32 {
    // SAFETY: live operands.
    unsafe { fmpz_kronecker(&Fmpz::from(a).0, &Fmpz::from(n).0) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_survive_the_round_trip() {
        for bits in [0u32, 1, 61, 62, 63, 64, 127, 128, 500] {
            let power = BigInt::from(1) << bits;
            for n in [&power - 1, -&power, power] {
                assert_eq!(BigInt::from(&Fmpz::from(&n)), n);
            }
        }
    }
}
