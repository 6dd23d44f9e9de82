//! Complex balls: a pair of real ones, through FLINT's Acb.

use std::fmt;

use super::ball::{Ball, operator, ownership, unary_functions, word_operator};
use super::sys::*;

/// A rectangle that is proved to contain a complex number.
pub(crate) struct ComplexBall {
    pub(super) raw: acb_struct,
    pub(super) bits: u32,
}

ownership!(ComplexBall, acb_struct, acb_init, acb_set, acb_clear);

impl ComplexBall {
    pub(crate) fn new(re: &Ball, im: &Ball) -> Self {
        // SAFETY: live operands.
        Self::build(re.bits.max(im.bits), |z, _| unsafe { acb_set_arb_arb(z, &re.raw, &im.raw) })
    }

    pub(crate) fn re(&self) -> Ball {
        // SAFETY: live operands.
        Ball::build(self.bits, |z, _| unsafe { arb_set(z, &self.raw.real) })
    }

    pub(crate) fn im(&self) -> Ball {
        // SAFETY: live operands.
        Ball::build(self.bits, |z, _| unsafe { arb_set(z, &self.raw.imag) })
    }

    pub(crate) fn conjugate(&self) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, _| unsafe { acb_conj(z, &self.raw) })
    }

    // `exp_pi_i` is z ↦ exp(πiz).
    unary_functions!(exp_pi_i => acb_exp_pi_i, sqrt => acb_sqrt);

    pub(crate) fn abs(&self) -> Ball {
        // SAFETY: live operands.
        Ball::build(self.bits, |z, bits| unsafe { acb_abs(z, &self.raw, bits) })
    }

    pub(crate) fn contains_zero(&self) -> bool {
        self.re().contains_zero() && self.im().contains_zero()
    }

    pub(crate) fn widened(&self, error: &Ball) -> Self {
        Self::new(&self.re().widened(error), &self.im().widened(error))
    }

    /// ℘(z), for the lattice spanned by 1 and τ.
    pub(crate) fn weierstrass_p(z: &Self, tau: &Self) -> Self {
        // SAFETY: live operands.
        Self::build(z.bits, |p, bits| unsafe { acb_elliptic_p(p, &z.raw, &tau.raw, bits) })
    }

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, bits| unsafe { acb_pow_ui(z, &self.raw, exponent, bits) })
    }
}

operator!(ComplexBall, ComplexBall, Add, add, acb_add);
operator!(ComplexBall, ComplexBall, Sub, sub, acb_sub);
operator!(ComplexBall, ComplexBall, Mul, mul, acb_mul);
operator!(ComplexBall, ComplexBall, Div, div, acb_div);
operator!(ComplexBall, Ball, Mul, mul, acb_mul_arb);
operator!(ComplexBall, Ball, Div, div, acb_div_arb);
word_operator!(ComplexBall, Add, add, acb_add_si);
word_operator!(ComplexBall, Mul, mul, acb_mul_si);
word_operator!(ComplexBall, Div, div, acb_div_si);

impl From<&Ball> for ComplexBall {
    fn from(x: &Ball) -> Self {
        // SAFETY: live operands.
        Self::build(x.bits, |z, _| unsafe { acb_set_arb(z, &x.raw) })
    }
}

impl fmt::Debug for ComplexBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} + {:?}i", self.re(), self.im())
    }
}
