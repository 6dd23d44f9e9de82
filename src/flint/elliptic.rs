//! Elliptic functions of the lattice ℤ + τℤ, and the recognition of their rational values.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::ball::Ball;
use super::complex_ball::ComplexBall;
use super::integer::Fmpz;
use super::sys::*;

impl ComplexBall {
    /// ℘(1/2), ℘((1 + τ)/2) and ℘(τ/2).
    pub(crate) fn half_period_values(tau: &Self) -> [Self; 3] {
        let [mut second, mut third] = [tau.bits; 2].map(Self::zero);
        // SAFETY: live operands.
        let first = Self::build(tau.bits, |first, bits| unsafe {
            acb_elliptic_roots(first, &mut second.raw, &mut third.raw, &tau.raw, bits);
        });
        [first, second, third]
    }

    /// ℘′(z).
    pub(crate) fn weierstrass_derivative(z: &Self, tau: &Self) -> Self {
        // SAFETY: live operands.
        Self::build(z.bits, |p, bits| unsafe { acb_elliptic_p_prime(p, &z.raw, &tau.raw, bits) })
    }

    /// Carlson's R_F(x, y, z) = ½∫ dt/√((t + x)(t + y)(t + z)), from 0 to ∞.
    pub(crate) fn carlson([x, y, z]: &[Self; 3]) -> Self {
        // SAFETY: live operands.
        Self::build(x.bits, |r, bits| unsafe {
            acb_elliptic_rf(r, &x.raw, &y.raw, &z.raw, 0, bits)
        })
    }

    /// |θ₁(z, τ)|, where θ₁ = 2Σ(−1)ⁿ·exp(πiτ(n + ½)²)·sin((2n + 1)πz).
    pub(crate) fn modulus_of_theta(z: &Self, tau: &Self) -> Ball {
        let [mut b, mut c, mut d] = [z.bits; 3].map(Self::zero);
        // SAFETY: live operands.
        let theta = Self::build(z.bits, |a, bits| unsafe {
            acb_modular_theta(a, &mut b.raw, &mut c.raw, &mut d.raw, &z.raw, &tau.raw, bits);
        });
        theta.abs()
    }
}

impl Ball {
    /// The rational of least denominator in the ball, if that is bounded.
    pub(crate) fn simplest_rational(&self) -> Option<BigRational> {
        // SAFETY: live operand.
        if unsafe { arb_is_finite(&self.raw) } == 0 || self.radius() > 1e18 {
            return None;
        }
        let [mut low, mut high, mut exponent, mut top, mut bottom] = <[Fmpz; 5]>::default();
        // SAFETY: live operands, and the ball is finite.
        unsafe {
            arb_get_interval_fmpz_2exp(low.output(), high.output(), exponent.output(), &self.raw)
        };
        let Ok(places) = usize::try_from(-BigInt::from(&exponent).to_i64()?) else {
            return self.nearest_integer().map(BigRational::from);
        };
        let scale = Fmpz::from(&(BigInt::from(1) << places));
        let (numerator, denominator) = (top.output(), bottom.output());
        // SAFETY: live operands, with low ≤ high and a positive denominator.
        unsafe {
            _fmpq_simplest_between(numerator, denominator, &low.0, &scale.0, &high.0, &scale.0)
        };
        Some(BigRational::new_raw((&top).into(), (&bottom).into()))
    }
}
