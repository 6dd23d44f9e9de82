//! Digits of complex numbers, some of whose parts may be zero.

use crate::Real;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;

/// Each number as [re, im], with `digits` significant digits in each part, if those are proved.
///
/// A part that is known to be zero is "0". One that cannot be told from zero, to that many digits
/// of the largest, is 0.000…, which is right to its last place.
pub(super) fn decimals(numbers: &[ComplexBall], digits: u32) -> Option<Vec<[Real; 2]>> {
    let sizes = numbers.iter().map(|z| z.re().abs() + z.im().abs());
    let size = sizes.fold(Ball::from_i64(0, 64), |sum, size| sum + size);
    let negligible = size / Ball::from_i64(10, 64).pow(digits.into());
    let part = |x: Ball| match x.contains_zero() {
        true if x.is_exactly_zero() => Some(Real::exact(0)),
        true if (&negligible - x.abs()).is_positive() => Real::with_places(&x, digits.into()),
        true => None,
        false => Real::from_ball(&x, digits),
    };
    numbers.iter().map(|z| Some([part(z.re())?, part(z.im())?])).collect()
}

/// The bits of each attempt at so many digits.
pub(super) fn precisions(digits: u32) -> [u32; 7] {
    [40, 100, 220, 460, 940, 1900, 3800].map(|guard| Real::bits_for(digits) + guard)
}
