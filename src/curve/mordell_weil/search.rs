//! The search for points x = a/d² on the curve itself.

use num_integer::Integer;
use num_rational::BigRational;

use super::height::Heights;
use super::sieve::Sieve;
use crate::Point;
use crate::resources::deadline::Deadline;

/// Numerators stay well inside a word.
const LARGEST: f64 = 1e18;
/// D is at most 1 + √work over this, so that each d keeps a long range of a to sieve.
const DENOMINATOR_DIVISOR: f64 = 16.0;

impl Heights<'_> {
    /// The points, one of each pair ±P, among about `work` values of x: by d, then by a.
    ///
    /// If s is the size of the roots of the cubic, the height is about ln max(|a|, s·d²). So the
    /// region is d ≤ D and |a| ≤ s·D², where the cubic is not negative.
    pub(crate) fn search(&self, work: f64, deadline: Deadline) -> Vec<Point> {
        let map = &self.uniformisation;
        let roots = map.real_roots();
        let shortest = map.lattice.real.to_f64().min(map.lattice.imaginary.to_f64());
        let size = (std::f64::consts::PI / shortest).powi(2);
        let last_d =
            (work / size).cbrt().clamp(1.0, work.sqrt() / DENOMINATOR_DIVISOR + 1.0).floor();
        let width = work / last_d;
        let [b2, b4, b6, _] = self.curve.b_invariants();
        let mut sieve = Sieve::new(&[4.into(), b2, b4 * 2, b6]);
        let mut points = Vec::new();
        for d in (1..=last_d as i64).take_while(|_| !deadline.has_passed()) {
            let at = |root: f64| (root - map.shift()) * (d * d) as f64;
            let egg = roots.get(2).map(|&e3| (at(e3), at(roots[1]).min(at(e3) + width)));
            for (low, high) in egg.into_iter().chain([(at(roots[0]), at(roots[0]) + width)]) {
                if low.abs().max(high.abs()) < LARGEST {
                    let squares = sieve.squares(d * d, low as i64 - 1..high as i64 + 2, deadline);
                    let coprime = squares.into_iter().filter(|a| a.gcd(&d) == 1);
                    let lift =
                        |a: i64| self.curve.lift(BigRational::new_raw(a.into(), (d * d).into()));
                    points.extend(coprime.filter_map(lift));
                }
            }
        }
        points
    }
}
