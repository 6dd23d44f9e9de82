//! Arithmetic in place on FLINT's integers, which allocate nothing while they fit in a word.

use flint_sys::fmpz::*;
use flint_sys::fmpz_vec::_fmpz_vec_scalar_addmul_fmpz;

pub(crate) use super::integer::Fmpz;

impl Fmpz {
    pub(crate) fn from_i64(n: i64) -> Self {
        let mut result = Self::default();
        // SAFETY: live operand.
        unsafe { fmpz_set_si(&mut result.0, n) };
        result
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// Adds x·y, or takes it away if `negated`.
    #[inline]
    pub(crate) fn add_product(&mut self, x: &Self, y: &Self, negated: bool) {
        let function = if negated { fmpz_submul } else { fmpz_addmul };
        // SAFETY: live operands.
        unsafe { function(&mut self.0, &x.0, &y.0) }
    }

    /// Adds x·n.
    #[inline]
    pub(crate) fn add_multiple(&mut self, x: &Self, n: i64) {
        // SAFETY: live operands.
        unsafe { fmpz_addmul_si(&mut self.0, &x.0, n) }
    }

    #[inline]
    pub(crate) fn multiply(&mut self, n: i64) {
        let pointer = &raw mut self.0;
        // SAFETY: live operands.
        unsafe { fmpz_mul_si(pointer, pointer, n) }
    }
}

impl Clone for Fmpz {
    fn clone(&self) -> Self {
        let mut result = Self::default();
        // SAFETY: live operands.
        unsafe { fmpz_set(&mut result.0, &self.0) };
        result
    }
}

/// Adds `factor` times `source` to `target`.
pub(crate) fn add_scaled(target: &mut [Fmpz], factor: &Fmpz, source: &[Fmpz]) {
    assert_eq!(target.len(), source.len());
    let (length, target) = (target.len() as i64, target.as_mut_ptr().cast());
    // SAFETY: `Fmpz` is transparent, and both slices have this length.
    unsafe { _fmpz_vec_scalar_addmul_fmpz(target, source.as_ptr().cast(), length, &factor.0) }
}
