//! One root of a polynomial, where finding them all would be slow.

use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::polynomial::Polynomial;

/// The most steps at one precision.
const LAGUERRE_STEPS: i32 = 100;

/// A ball with some root of h, to half of these bits, by Laguerre's iteration. There is one within d·|h/h′| of any point.
pub(super) fn root_near(h: &Polynomial, start: &ComplexBall, bits: u32) -> Option<ComplexBall> {
    let (d, first) = (h.degree() as i64, h.derivative());
    let ball = |c| ComplexBall::from(&Ball::from_integer(&c, bits));
    let polynomials = [h, &first, &first.derivative()]
        .map(|f| Vec::from_iter(f.coefficients().into_iter().map(ball)));
    let centre = |z: &ComplexBall| ComplexBall::new(&z.re().midpoint(), &z.im().midpoint());
    let mut z = centre(&(ball(0.into()) + start));
    for _ in 0..LAGUERRE_STEPS {
        crate::resources::team::checkpoint();
        let at = |f: &Vec<ComplexBall>| f.iter().rev().fold(ball(0.into()), |sum, c| sum * &z + c);
        let [value, slope, curvature] = polynomials.each_ref().map(at);
        let distance = (&value / &slope).abs() * d;
        if (Ball::from_i64(1, 64).times_power_of_two(-i64::from(bits / 2)) - &distance)
            .is_positive()
        {
            return Some(z.widened(&distance));
        }
        let root = centre(&((&slope * &slope * (d - 1) - &value * curvature * d) * (d - 1))).sqrt();
        let is_along = (&slope * root.conjugate()).re().midpoint().is_positive();
        z = centre(&(z - value * d / (slope + root * if is_along { 1 } else { -1 })));
    }
    None
}
