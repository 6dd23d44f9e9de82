//! Real balls: a midpoint with a proved radius, through FLINT's Arb.

use std::fmt;
use std::ops::Neg;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::initialised;
use super::integer::Fmpz;
use super::sys::*;
use crate::arith::double_double::DoubleDouble;

/// An interval that is proved to contain a real number.
///
/// It carries a working precision in bits; an operation on two balls works at the larger one.
pub(crate) struct Ball {
    pub(super) raw: arb_struct,
    pub(super) bits: u32,
}

/// Defines what real and complex balls share: how they are made, copied and freed.
macro_rules! ownership {
    ($ball:ty, $raw:ty, $init:ident, $set:ident, $clear:ident) => {
        // SAFETY: a ball owns its limbs, and FLINT only reads through a `const` pointer.
        unsafe impl Send for $ball {}
        // SAFETY: as for `Send`.
        unsafe impl Sync for $ball {}

        impl $ball {
            /// Initialises a ball to zero and lets `write` set it.
            pub(super) fn build(bits: u32, write: impl FnOnce(*mut $raw, i64)) -> Self {
                super::caches::free_at_thread_exit();
                // SAFETY: FLINT's initialiser makes the struct valid.
                let mut ball = Self { raw: unsafe { super::initialised(|raw| $init(raw)) }, bits };
                write(&mut ball.raw, bits.into());
                ball
            }

            pub(crate) fn zero(bits: u32) -> Self {
                Self::build(bits, |_, _| ())
            }
        }

        impl Clone for $ball {
            fn clone(&self) -> Self {
                // SAFETY: live operands.
                Self::build(self.bits, |z, _| unsafe { $set(z, &self.raw) })
            }
        }

        impl Drop for $ball {
            fn drop(&mut self) {
                // SAFETY: initialised, and not used again.
                unsafe { $clear(&mut self.raw) }
            }
        }
    };
}
pub(super) use ownership;

/// Defines methods `fn name(&self) -> Self` from functions `(result, x, precision)`.
macro_rules! unary_functions {
    ($($name:ident => $function:ident),* $(,)?) => {$(
        pub(crate) fn $name(&self) -> Self {
            // SAFETY: live operands.
            Self::build(self.bits, |z, bits| unsafe { $function(z, &self.raw, bits) })
        }
    )*};
}
pub(super) use unary_functions;

/// Defines an operator, on values and references alike, from `(result, x, y, precision)`.
macro_rules! operator {
    ($left:ty, $right:ty, $trait:ident, $method:ident, $function:ident) => {
        impl std::ops::$trait<&$right> for &$left {
            type Output = $left;
            fn $method(self, other: &$right) -> $left {
                let bits = self.bits.max(other.bits);
                // SAFETY: live operands.
                <$left>::build(bits, |z, bits| unsafe { $function(z, &self.raw, &other.raw, bits) })
            }
        }
        impl std::ops::$trait<$right> for &$left {
            type Output = $left;
            fn $method(self, other: $right) -> $left {
                std::ops::$trait::$method(self, &other)
            }
        }
        impl std::ops::$trait<&$right> for $left {
            type Output = $left;
            fn $method(self, other: &$right) -> $left {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$right> for $left {
            type Output = $left;
            fn $method(self, other: $right) -> $left {
                std::ops::$trait::$method(&self, &other)
            }
        }
    };
}
pub(super) use operator;

/// Defines an operator whose right side is an `i64`.
macro_rules! word_operator {
    ($left:ty, $trait:ident, $method:ident, $function:ident) => {
        impl std::ops::$trait<i64> for &$left {
            type Output = $left;
            fn $method(self, n: i64) -> $left {
                // SAFETY: live operands.
                <$left>::build(self.bits, |z, bits| unsafe { $function(z, &self.raw, n, bits) })
            }
        }
        impl std::ops::$trait<i64> for $left {
            type Output = $left;
            fn $method(self, n: i64) -> $left {
                std::ops::$trait::$method(&self, n)
            }
        }
    };
}
pub(super) use word_operator;

ownership!(Ball, arb_struct, arb_init, arb_set, arb_clear);

impl Ball {
    /// Exactly n.
    pub(crate) fn from_i64(n: i64, bits: u32) -> Self {
        // SAFETY: live operand.
        Self::build(bits, |z, _| unsafe { arb_set_si(z, n) })
    }

    /// Exactly x.
    pub(crate) fn from_f64(x: f64, bits: u32) -> Self {
        // SAFETY: live operand.
        Self::build(bits, |z, _| unsafe { arb_set_d(z, x) })
    }

    /// Exactly n.
    pub(crate) fn from_integer(n: &BigInt, bits: u32) -> Self {
        // SAFETY: live operands.
        Self::build(bits, |z, _| unsafe { arb_set_fmpz(z, &Fmpz::from(n).0) })
    }

    pub(crate) fn from_rational(x: &BigRational, bits: u32) -> Self {
        Self::from_integer(x.numer(), bits) / Self::from_integer(x.denom(), bits)
    }

    pub(crate) fn pi(bits: u32) -> Self {
        // SAFETY: live operand.
        Self::build(bits, |z, bits| unsafe { arb_const_pi(z, bits) })
    }

    /// Euler's constant γ.
    pub(crate) fn euler_gamma(bits: u32) -> Self {
        // SAFETY: live operand.
        Self::build(bits, |z, bits| unsafe { arb_const_euler(z, bits) })
    }

    pub(crate) fn from_double_double(x: DoubleDouble, bits: u32) -> Self {
        Self::from_f64(x.high, bits) + Self::from_f64(x.low, bits)
    }

    /// The midpoint, to 106 bits.
    pub(crate) fn to_double_double(&self) -> DoubleDouble {
        let high = self.to_f64();
        DoubleDouble { high, low: (self - Self::from_f64(high, self.bits)).to_f64() }
    }

    pub(crate) fn bits(&self) -> u32 {
        self.bits
    }

    /// The same midpoint, with |error| added to the radius.
    pub(crate) fn widened(mut self, error: &Self) -> Self {
        // SAFETY: live operands.
        unsafe { arb_add_error(&mut self.raw, &error.raw) };
        self
    }

    /// Exactly 2^exponent times the ball.
    pub(crate) fn times_power_of_two(&self, exponent: i64) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, _| unsafe { arb_mul_2exp_si(z, &self.raw, exponent) })
    }

    unary_functions!(sqrt => arb_sqrt, exp => arb_exp, ln => arb_log);

    /// The first Taylor coefficients of Γ at this point.
    pub(crate) fn gamma_series(&self, count: usize) -> Vec<Self> {
        // SAFETY: the series is initialised before use, and cleared after it.
        unsafe {
            let mut raw = initialised(|raw| arb_poly_init(raw));
            let series = &raw mut raw;
            arb_poly_set_coeff_arb(series, 0, &self.raw);
            arb_poly_set_coeff_si(series, 1, 1);
            arb_poly_gamma_series(series, series, count as i64, self.bits.into());
            let coefficient =
                |i| Self::build(self.bits, |z, _| arb_poly_get_coeff_arb(z, series, i));
            let coefficients = (0..count as i64).map(coefficient).collect();
            arb_poly_clear(series);
            coefficients
        }
    }

    /// The real cube root of a positive ball.
    pub(crate) fn cube_root(&self) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, bits| unsafe { arb_root_ui(z, &self.raw, 3, bits) })
    }

    /// The arithmetic–geometric mean of two positive balls.
    pub(crate) fn agm(&self, other: &Self) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, bits| unsafe { arb_agm(z, &self.raw, &other.raw, bits) })
    }

    /// cos(θ/3), where θ is the argument of x + iy.
    pub(crate) fn cos_of_third_of_argument(x: &Self, y: &Self) -> Self {
        // SAFETY: live operands.
        let angle = Self::build(x.bits, |z, bits| unsafe { arb_atan2(z, &y.raw, &x.raw, bits) });
        // SAFETY: live operands.
        Self::build(x.bits, |z, bits| unsafe { arb_cos(z, &(angle / 3).raw, bits) })
    }

    pub(crate) fn abs(&self) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, _| unsafe { arb_abs(z, &self.raw) })
    }

    pub(crate) fn pow(&self, exponent: u64) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, bits| unsafe { arb_pow_ui(z, &self.raw, exponent, bits) })
    }

    /// The midpoint, rounded to the nearest `f64`.
    pub(crate) fn to_f64(&self) -> f64 {
        // SAFETY: live operand.
        unsafe { arf_get_d(&self.raw.mid, ARF_RND_NEAR) }
    }

    /// An upper bound on the radius. FLINT gives no less than 2⁻¹⁰⁰⁰ unless the ball is exact.
    pub(crate) fn radius(&self) -> f64 {
        // SAFETY: live operand.
        unsafe { mag_get_d(&self.raw.rad) }
    }

    /// Whether every point of the ball is positive.
    pub(crate) fn is_positive(&self) -> bool {
        // SAFETY: live operand.
        unsafe { arb_is_positive(&self.raw) != 0 }
    }

    pub(crate) fn is_exactly_zero(&self) -> bool {
        // SAFETY: live operand.
        unsafe { arb_is_zero(&self.raw) != 0 }
    }

    pub(crate) fn contains_zero(&self) -> bool {
        // SAFETY: live operand.
        unsafe { arb_contains_zero(&self.raw) != 0 }
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        // SAFETY: live operands.
        unsafe { arb_overlaps(&self.raw, &other.raw) != 0 }
    }

    pub(crate) fn contains_integer(&self) -> bool {
        // SAFETY: live operand.
        unsafe { arb_contains_int(&self.raw) != 0 }
    }

    /// The integer in the ball, if there is exactly one.
    pub(crate) fn unique_integer(&self) -> Option<BigInt> {
        let mut n = Fmpz::default();
        // SAFETY: live operands.
        let unique = unsafe { arb_get_unique_fmpz(n.output(), &self.raw) };
        (unique != 0).then(|| (&n).into())
    }

    /// The midpoint alone, which no longer proves anything.
    pub(crate) fn midpoint(&self) -> Self {
        // SAFETY: live operands.
        Self::build(self.bits, |z, _| unsafe { arb_get_mid_arb(z, &self.raw) })
    }

    /// The integer nearest to the midpoint, if that is finite.
    pub(crate) fn nearest_integer(&self) -> Option<BigInt> {
        let midpoint = self.midpoint();
        // SAFETY: live operands.
        Self::build(self.bits, |z, bits| unsafe { arb_nint(z, &midpoint.raw, bits) })
            .unique_integer()
    }
}

operator!(Ball, Ball, Add, add, arb_add);
operator!(Ball, Ball, Sub, sub, arb_sub);
operator!(Ball, Ball, Mul, mul, arb_mul);
operator!(Ball, Ball, Div, div, arb_div);
word_operator!(Ball, Add, add, arb_add_si);
word_operator!(Ball, Sub, sub, arb_sub_si);
word_operator!(Ball, Mul, mul, arb_mul_si);
word_operator!(Ball, Div, div, arb_div_si);

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        // SAFETY: live operands.
        Ball::build(self.bits, |z, _| unsafe { arb_neg(z, &self.raw) })
    }
}

impl fmt::Debug for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{} ± {:.1e}]", self.to_f64(), self.radius())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn balls_keep_the_true_value() {
        let two = Ball::from_i64(2, 80).sqrt().pow(2);
        assert_eq!(two.unique_integer(), Some(2.into()));
        assert!(two.radius() < 1e-22);
        assert!(!(Ball::pi(80) * 113).contains_integer());
        assert_eq!((Ball::pi(80) * 113).nearest_integer(), Some(355.into()));
        assert_eq!(two.widened(&Ball::from_i64(1, 80)).unique_integer(), None);
    }
}
