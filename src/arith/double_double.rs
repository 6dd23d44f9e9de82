//! Numbers of 106 bits, as sums of two `f64`.
//!
//! With u = 2⁻⁵³, a product or quotient has relative error below 8u², and a sum x + y has error
//! below 8u²(|x| + |y|), barring underflow: that is [`DOUBLE_DOUBLE_ROUNDING`]. The bounds for
//! products and quotients are from Joldes, Muller and Popescu (2017).

use std::ops::{Add, Mul, Neg, Sub};

use super::lanes::{Floats, Lanes};

/// The relative error u of one operation on `f64`.
pub(crate) const ROUNDING: f64 = f64::EPSILON / 2.0;

/// 8u².
pub(crate) const DOUBLE_DOUBLE_ROUNDING: f64 = 8.0 * ROUNDING * ROUNDING;

/// high + low, where |low| is at most u·|high|.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct DoubleDouble<T = f64> {
    pub(crate) high: T,
    pub(crate) low: T,
}

impl<T: Floats> DoubleDouble<T> {
    #[inline(always)]
    pub(crate) fn new(high: T) -> Self {
        Self { high, low: T::splat(0.0) }
    }

    /// `x` in every lane.
    #[inline(always)]
    pub(crate) fn splat(x: DoubleDouble) -> Self {
        Self { high: T::splat(x.high), low: T::splat(x.low) }
    }

    #[inline(always)]
    pub(crate) fn quotient(a: T, b: T) -> Self {
        let high = a / b;
        Self { high, low: (-high).mul_add(b, a) / b }
    }

    /// Exactly a + b (Knuth).
    #[inline(always)]
    fn sum(a: T, b: T) -> Self {
        let high = a + b;
        let part_of_b = high - a;
        Self { high, low: (a - (high - part_of_b)) + (b - part_of_b) }
    }
}

impl<const N: usize> DoubleDouble<Lanes<N>> {
    #[inline(always)]
    pub(crate) fn from_lanes(lanes: &[DoubleDouble]) -> Self {
        Self { high: Lanes::from_fn(|i| lanes[i].high), low: Lanes::from_fn(|i| lanes[i].low) }
    }

    /// Σ cₖ·selfᵏ by Horner's rule.
    #[inline(always)]
    pub(crate) fn polynomial(self, coefficients: &[DoubleDouble]) -> Self {
        let mut sum = Self::new(Lanes::splat(0.0));
        for &c in coefficients.iter().rev() {
            // The compiler vectorises a loop over the lanes. It leaves `sum * self + c` scalar.
            for i in 0..N {
                let next = sum.lane(i) * self.lane(i) + c;
                (sum.high.0[i], sum.low.0[i]) = (next.high, next.low);
            }
        }
        sum
    }

    #[inline(always)]
    fn lane(&self, i: usize) -> DoubleDouble {
        DoubleDouble { high: self.high.0[i], low: self.low.0[i] }
    }

    /// The sum of the lanes, in N additions.
    #[inline(always)]
    pub(crate) fn total(self) -> DoubleDouble {
        let mut total = DoubleDouble::new(0.0);
        for i in 0..N {
            total = total + self.lane(i);
        }
        total
    }
}

impl<T: Floats> Add for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let leading = Self::sum(self.high, other.high);
        Self::sum(leading.high, leading.low + (self.low + other.low))
    }
}

impl<T: Floats> Neg for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<T: Floats> Sub for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Floats> Mul for DoubleDouble<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let leading = self.high * other.high;
        let cross = self.low.mul_add(other.high, self.high * other.low);
        let rest = self.high.mul_add(other.high, -leading) + cross;
        let high = leading + rest;
        Self { high, low: rest - (high - leading) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::flint::ball::Ball;

    #[test]
    fn errors_are_within_the_stated_bound() {
        let mut random = Random::new(1);
        let mut draw = || {
            let numerator = random.below(1 << 50) as f64 - (1u64 << 49) as f64;
            DoubleDouble::quotient(numerator, random.below(1 << 50) as f64 + 1.0)
        };
        let exact = |x| Ball::from_double_double(x, 300);
        for _ in 0..2000 {
            let (x, y) = (draw(), draw());
            let error = (exact(x * y) - exact(x) * exact(y)).to_f64();
            assert!(error.abs() < DOUBLE_DOUBLE_ROUNDING * (x.high * y.high).abs());
            let error = (exact(x - y) - (exact(x) - exact(y))).to_f64();
            assert!(error.abs() < DOUBLE_DOUBLE_ROUNDING * (x.high.abs() + y.high.abs()));
        }
    }
}
