//! Rational points.

use num_rational::BigRational;

/// An affine point (x, y) with rational coordinates.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Point {
    /// The x-coordinate.
    pub x: BigRational,
    /// The y-coordinate.
    pub y: BigRational,
}
