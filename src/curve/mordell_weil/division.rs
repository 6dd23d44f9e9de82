//! Division of a rational point by a prime, through its elliptic logarithm.

use num_rational::BigRational;

use super::height::Heights;
use super::uniformisation::{Logarithm, Uniformisation};
use crate::Point;
use crate::flint::ball::Ball;

/// The first retry has this many bits more than the numerator or denominator of x(P).
const GUARD_BITS: u32 = 160;
/// A numerator whose ball has a larger radius is computed again, with more bits.
const MOST_RADIUS: f64 = 1e-3;

/// The balls were too wide to decide.
struct Undecided;

impl Heights<'_> {
    /// A rational Q with pQ = ±P, for P of infinite order. `None` proves that there is none.
    ///
    /// The denominator of x(Q) divides that of x(P), as each Eₙ(ℚ_ℓ) is a group. So every real Q
    /// leaves at most one candidate for x(Q), which is checked exactly.
    pub(super) fn divide(&self, point: &Point, p: u64) -> Option<Point> {
        let mut outcome = self.divide_with(&self.uniformisation, point, p);
        let mut bits = point.x.numer().bits().max(point.x.denom().bits()) as u32 + GUARD_BITS;
        loop {
            match outcome {
                Ok(quotient) => return quotient,
                Err(Undecided) => {
                    outcome = self.divide_with(&Uniformisation::new(self.curve, bits), point, p);
                    bits *= 2;
                }
            }
        }
    }

    fn divide_with(
        &self,
        map: &Uniformisation,
        point: &Point,
        p: u64,
    ) -> Result<Option<Point>, Undecided> {
        let Logarithm { w, on_egg } = map.logarithm(point);
        let components: &[bool] = match (p, on_egg) {
            (2, true) => &[],
            (2, false) if map.lattice.rectangular => &[false, true],
            _ => &[on_egg],
        };
        let denominator = point.x.denom();
        for (j, &on_egg) in (0..p as i64).flat_map(|j| components.iter().map(move |egg| (j, egg))) {
            let x = map.abscissa(&Logarithm { w: (&w + j) / p as i64, on_egg });
            let numerator = x * Ball::from_integer(denominator, map.bits());
            if numerator.radius() > MOST_RADIUS {
                return Err(Undecided);
            }
            let x = numerator.unique_integer().map(|n| BigRational::new(n, denominator.clone()));
            if let Some(quotient) = x.and_then(|x| self.curve.lift(x))
                && self.curve.multiple(&quotient, p as i64).is_some_and(|again| again.x == point.x)
            {
                return Ok(Some(quotient));
            }
        }
        Ok(None)
    }
}
