//! The integers of the field of a point of order 2, as a binary cubic form (Delone and Faddeev).
//!
//! If aθ³ + bθ² + cθ + d = 0, the ring has the basis 1, ω = aθ and η = aθ² + bθ. Its primes above p
//! correspond to the factors of the form modulo p, for every p.

use std::array::from_fn;

use num_bigint::BigInt;
use num_traits::Zero;

use crate::arith::big::exact_quotient;
use crate::curve::binary_form::{BinaryForm, Substitution};
use crate::flint::ball::Ball;
use crate::resources::deadline::Deadline;

/// Its coordinates on 1, ω and η.
pub(super) type Element = [BigInt; 3];

pub(super) struct CubicRing {
    /// The reduced binary cubic form of the ring.
    pub(super) form: BinaryForm,
    pub(super) discriminant: BigInt,
    /// The root Θ of the cubic that was given.
    pub(super) root: Element,
}

impl CubicRing {
    /// The maximal order of a monic irreducible cubic, whose discriminant has no other primes than these.
    pub(super) fn maximal(
        cubic: &BinaryForm,
        primes: &[BigInt],
        deadline: Deadline,
    ) -> Option<Self> {
        // The coordinates of Θ on ω and η move with the form.
        let (mut form, mut place) = (cubic.clone(), [1, 0].map(BigInt::from));
        for p in primes {
            while let Some((larger, moved)) = enlarged(&form, &place, p) {
                (form, place) = (larger, moved);
            }
        }
        let change = form.reduction(deadline)?;
        let (form, [x, y]) = (form.of(&change.0), change.preimage(&place));
        let [a, b, c, d] = coefficients(&form);
        let constant = exact_quotient(b * &x + c * &y * 2u32 - &cubic.0[1], 3.into())?;
        let discriminant = (b * c).pow(2) + a * b * c * d * 18u32
            - (a * c.pow(3) + b.pow(3) * d) * 4u32
            - (a * d).pow(2) * 27u32;
        let ring = Self { form, discriminant, root: [constant, x, y] };
        let step = |sum: Element, f: &BigInt| {
            let [first, x, y] = ring.times(&sum, &ring.root);
            [first + f, x, y]
        };
        cubic.0.iter().fold(Element::default(), step).iter().all(Zero::is_zero).then_some(ring)
    }

    /// By ω² = aη − bω, ωη = −ad − cω and η² = −bd − dω − cη.
    pub(super) fn times(&self, x: &Element, y: &Element) -> Element {
        let [a, b, c, d] = coefficients(&self.form);
        let (first, mixed, second) = (&x[1] * &y[1], &x[1] * &y[2] + &x[2] * &y[1], &x[2] * &y[2]);
        [
            &x[0] * &y[0] - d * (a * &mixed + b * &second),
            &x[0] * &y[1] + &x[1] * &y[0] - b * &first - c * mixed - d * &second,
            &x[0] * &y[2] + &x[2] * &y[0] + a * first - c * second,
        ]
    }

    /// u − vθ times its norm, up to a rational square. So its own norm is a square.
    pub(super) fn balanced(&self, point: &[BigInt; 2]) -> Element {
        let value = self.form.at(point);
        self.linear(point).map(|x| x * &value)
    }

    /// a·(u − vθ).
    pub(super) fn linear(&self, [u, v]: &[BigInt; 2]) -> Element {
        [&self.form.0[0] * u, -v, 0.into()]
    }

    /// The image of θ under the real embedding that makes Θ least.
    pub(super) fn least_embedding(&self) -> Option<Ball> {
        let bits = 256 + 4 * self.root.iter().map(BigInt::bits).max()? as u32;
        let mut real: Vec<Ball> = self.form.complex_roots(bits).iter().map(|z| z.re()).collect();
        real.truncate(if self.discriminant > BigInt::zero() { 3 } else { 1 });
        let [a, b, x, y] = [&self.form.0[0], &self.form.0[1], &self.root[1], &self.root[2]]
            .map(|n| Ball::from_integer(n, bits));
        let images: Vec<Ball> = real.iter().map(|t| t * (&a * &x + &y * (&a * t + &b))).collect();
        let is_least =
            |&i: &usize| (0..real.len()).all(|j| i == j || (&images[j] - &images[i]).is_positive());
        (0..real.len()).find(is_least).map(|i| real[i].clone())
    }
}

pub(super) fn unit_vector(i: usize) -> Element {
    from_fn(|j| u8::from(i == j).into())
}

pub(super) fn coefficients(cubic: &BinaryForm) -> &[BigInt; 4] {
    cubic.0[..].try_into().expect("it is a cubic")
}

/// The form of a larger order, unless this one is maximal at p (Davenport and Heilbronn).
fn enlarged(
    form: &BinaryForm,
    place: &[BigInt; 2],
    p: &BigInt,
) -> Option<(BinaryForm, [BigInt; 2])> {
    if let Some(smaller) = form.divided_by(p) {
        return Some((smaller, place.each_ref().map(|x| x * p)));
    }
    form.roots(p).iter().find_map(|root| {
        let change = Substitution::near(root, p);
        Some((form.of(&change.0).divided_by(&(p * p))?, change.preimage(place)))
    })
}
