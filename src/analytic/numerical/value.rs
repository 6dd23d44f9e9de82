//! The exact value of an integral.

use std::ops::{Add, Neg, Sub};

/// The real and imaginary parts, in the units of the curve. Sums do not overflow: a rounded integral
/// is below 2³⁶, and a route adds fewer than 2²⁷ of them.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Value(pub(super) [i64; 2]);

impl Value {
    /// The value on the mirror image of the path under z ↦ −z̄, if `is_mirrored`.
    pub(super) fn mirrored_if(self, is_mirrored: bool) -> Self {
        if is_mirrored { Self([self.0[0], -self.0[1]]) } else { self }
    }
}

impl Add for Value {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.map(|part| -part))
    }
}

impl Sub for Value {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
