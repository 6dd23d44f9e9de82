//! Polynomials modulo a prime that fits in a word.

use std::ops::{Div, Mul, Rem, Sub};

use super::caches::free_at_thread_exit;
use super::initialised;
use super::matrix::{IntegerMatrix, Reduction};
use super::rational_matrix::RationalMatrix;
use super::sys::*;
use crate::arith::big::residue;
use crate::arith::modular::{inverse_mod, mul_mod};

/// The operands of an operation must have the same prime.
pub(crate) struct ResiduePolynomial(nmod_poly_struct);

// SAFETY: a polynomial owns its coefficients, and FLINT only reads through a `const` pointer.
unsafe impl Send for ResiduePolynomial {}
// SAFETY: as for `Send`.
unsafe impl Sync for ResiduePolynomial {}

impl ResiduePolynomial {
    /// From its coefficients, constant term first.
    pub(crate) fn new(coefficients: &[u64], prime: u64) -> Self {
        free_at_thread_exit();
        // SAFETY: `nmod_poly_init` makes the struct valid, and setting a coefficient reduces it.
        unsafe {
            let mut raw = initialised(|raw| nmod_poly_init(raw, prime));
            for (i, &c) in coefficients.iter().enumerate().rev() {
                nmod_poly_set_coeff_ui(&mut raw, i as i64, c);
            }
            Self(raw)
        }
    }

    /// Starts from zero modulo this one's prime, and lets `write` set it.
    fn build(&self, write: impl FnOnce(*mut nmod_poly_struct)) -> Self {
        let nmod_t { n, ninv, .. } = self.0.mod_;
        // SAFETY: `nmod_poly_init_preinv` makes the struct valid.
        let mut polynomial = Self(unsafe { initialised(|z| nmod_poly_init_preinv(z, n, ninv)) });
        write(&mut polynomial.0);
        polynomial
    }

    /// From the constant term to the last that is not 0.
    pub(crate) fn coefficients(&self) -> &[u64] {
        match self.0.length {
            0 => &[],
            // SAFETY: the first `length` coefficients are initialised.
            length => unsafe { std::slice::from_raw_parts(self.0.coeffs, length as usize) },
        }
    }

    pub(crate) fn derivative(&self) -> Self {
        // SAFETY: live operands.
        self.build(|z| unsafe { nmod_poly_derivative(z, &self.0) })
    }

    /// The inverse modulo another polynomial, unless they have a common factor.
    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        let constant = |c| Self::new(&[c], self.0.mod_.n);
        let mut pairs = [(modulus * &constant(1), constant(0)), (self % modulus, constant(1))];
        while pairs[1].0.coefficients().len() > 1 {
            let [(a, x), (b, y)] = pairs;
            let next = (&a % &b, &x - &(&(&a / &b) * &y));
            pairs = [(b, y), next];
        }
        let [_, (unit, multiple)] = pairs;
        (!unit.coefficients().is_empty()).then(|| &multiple / &unit)
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, other: &Self) -> Self {
        // SAFETY: live operands.
        self.build(|z| unsafe { nmod_poly_gcd(z, &self.0, &other.0) })
    }

    /// The distinct monic irreducible factors of a polynomial that is not 0.
    pub(crate) fn irreducible_factors(&self) -> Vec<Self> {
        assert!(self.0.length > 0);
        // SAFETY: initialised before use and cleared after it; `p` has `num` entries.
        unsafe {
            let raw = &mut initialised(|raw| nmod_poly_factor_init(raw));
            nmod_poly_factor(raw, &self.0);
            let factor = |i| self.build(|z| nmod_poly_set(z, raw.p.add(i)));
            let factors = (0..raw.num as usize).map(factor).collect();
            nmod_poly_factor_clear(raw);
            factors
        }
    }

    /// For each row w of `rows` but the first, v, the polynomial g of least degree with w = v·g(A).
    /// `None` unless v, vA, vA², … span the space modulo the prime.
    pub(crate) fn in_powers(
        matrix: &RationalMatrix,
        rows: &IntegerMatrix,
        prime: u64,
    ) -> Option<Vec<Self>> {
        let (size, others) = (rows.width(), rows.height() - 1);
        assert_eq!((matrix.numerators.height(), matrix.numerators.width()), (size, size));
        let scale = inverse_mod(residue(&matrix.denominator, prime) as i64, prime)?;
        let reduced = |matrix: IntegerMatrix| Reduction::new(&matrix.transpose(), prime);
        let step = Reduction::new(&matrix.numerators.transpose(), prime);
        let targets = reduced(IntegerMatrix::from_rows(size, rows.rows().skip(1)));
        let [mut powers, mut solution] =
            [size, others].map(|height| reduced(IntegerMatrix::zero(height, size)));
        let mut vector: Vec<u64> = (0..size).map(|j| residue(&rows.entry(0, j), prime)).collect();
        // SAFETY: live operands whose shapes agree, and indices within those.
        unsafe {
            for power in 0..size as i64 {
                (0..)
                    .zip(&vector)
                    .for_each(|(i, &x)| nmod_mat_set_entry(&mut powers.0, i, power, x));
                let mut image = vec![0; size];
                nmod_mat_mul_nmod_vec(image.as_mut_ptr(), &step.0, vector.as_ptr(), size as i64);
                vector = image.into_iter().map(|x| mul_mod(x, scale, prime)).collect();
            }
            let is_solved =
                others > 0 && nmod_mat_solve(&mut solution.0, &powers.0, &targets.0) != 0;
            let column =
                |j| Vec::from_iter((0..size as i64).map(|i| nmod_mat_get_entry(&solution.0, i, j)));
            is_solved.then(|| (0..others as i64).map(|j| Self::new(&column(j), prime)).collect())
        }
    }
}

/// Defines an operator on references. A divisor must not be 0.
macro_rules! operator {
    ($trait:ident, $method:ident, $function:ident, $divides:literal) => {
        impl $trait for &ResiduePolynomial {
            type Output = ResiduePolynomial;

            fn $method(self, other: Self) -> ResiduePolynomial {
                assert!(!$divides || other.0.length > 0);
                // SAFETY: live operands, and a divisor is not 0.
                self.build(|z| unsafe { $function(z, &self.0, &other.0) })
            }
        }
    };
}

operator!(Sub, sub, nmod_poly_sub, false);
operator!(Mul, mul, nmod_poly_mul, false);
operator!(Div, div, nmod_poly_div, true);
operator!(Rem, rem, nmod_poly_rem, true);

impl Drop for ResiduePolynomial {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { nmod_poly_clear(&mut self.0) }
    }
}
