//! Weierstrass models and their invariants.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::{Error, Result};

/// The curve y² + a₁xy + a₃y = x³ + a₂x² + a₄x + a₆, with integer coefficients and Δ ≠ 0.
///
/// ```
/// let curve = findcurves::Curve::new([0, -1, 1, -10, -20])?;
/// assert_eq!(curve.c4(), 496.into());
/// assert_eq!(curve.to_string(), "[0,-1,1,-10,-20]");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Curve {
    ainvs: [BigInt; 5],
}

impl Curve {
    /// The curve [a₁, a₂, a₃, a₄, a₆], unless it is singular.
    pub fn new<T: Into<BigInt>>(ainvs: [T; 5]) -> Result<Self> {
        let curve = Self { ainvs: ainvs.map(Into::into) };
        if curve.discriminant().is_zero() {
            return Err(Error::Input(format!("{curve} is singular: its discriminant is 0")));
        }
        Ok(curve)
    }

    /// [a₁, a₂, a₃, a₄, a₆].
    pub fn ainvs(&self) -> &[BigInt; 5] {
        &self.ainvs
    }

    /// [b₂, b₄, b₆, b₈].
    pub(crate) fn b_invariants(&self) -> [BigInt; 4] {
        let [a1, a2, a3, a4, a6] = &self.ainvs;
        let b2: BigInt = a1 * a1 + 4 * a2;
        let b4: BigInt = a1 * a3 + 2 * a4;
        let b6: BigInt = a3 * a3 + 4 * a6;
        let b8 = (&b2 * &b6 - &b4 * &b4) / 4;
        [b2, b4, b6, b8]
    }

    /// c₄ = b₂² − 24b₄.
    pub fn c4(&self) -> BigInt {
        let [b2, b4, ..] = self.b_invariants();
        &b2 * &b2 - 24 * b4
    }

    /// c₆ = −b₂³ + 36b₂b₄ − 216b₆.
    pub fn c6(&self) -> BigInt {
        let [b2, b4, b6, _] = self.b_invariants();
        (36 * b4 - &b2 * &b2) * b2 - 216 * b6
    }

    /// Δ = (c₄³ − c₆²)/1728.
    pub fn discriminant(&self) -> BigInt {
        (self.c4().pow(3) - self.c6().pow(2)) / 1728
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a1, a2, a3, a4, a6] = &self.ainvs;
        f.pad(&format!("[{a1},{a2},{a3},{a4},{a6}]"))
    }
}
