//! Descent by 2-isogeny, with its second descent (Cremona, §3.6, and *Higher descents on elliptic curves*).
//!
//! The two curves are y² = x(x² + cx + d), and the same with c′ = −2c and d′ = c² − 4d. On each, x modulo
//! squares is a homomorphism, and the dimensions of the two images add up to the rank plus 2.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use super::conic::parametrise;
use super::local::points;
use crate::arith::big::exact_quotient;
use crate::arith::bits::{Span, chosen, joined, sum};
use crate::arith::hilbert::square_class;
use crate::curve::binary_form::BinaryForm;
use crate::resources::deadline::Deadline;

pub(super) struct IsogenyDescent {
    /// −1, which stands for ℝ, then 2 and the bad primes. A class is the bits of those that divide it.
    places: Vec<BigInt>,
    sides: [Side; 2],
    /// For each side, a basis of the classes that survive the second descent.
    survivors: [Vec<BigUint>; 2],
}

struct Side {
    c: BigInt,
    d: BigInt,
    /// The classes of x at each place.
    images: Vec<Span>,
    /// The `places` modulo those. Its kernel is the Selmer group of the isogeny.
    global: Span,
}

impl Side {
    /// A class at each place, modulo the images.
    fn residue(&self, classes: impl Iterator<Item = u8>) -> BigUint {
        let rest = |(image, class): (&Span, u8)| image.reduce(class.into()).into_iter().next();
        joined(self.images.iter().zip(classes).filter_map(rest), 3)
    }
}

impl IsogenyDescent {
    /// `primes` are 2 and the bad ones.
    pub(super) fn new(c: BigInt, d: BigInt, primes: &[BigInt], deadline: Deadline) -> Option<Self> {
        let places = [&[BigInt::from(-1)], primes].concat();
        let side = |c, d| Side { c, d, images: Vec::new(), global: Span::default() };
        let mut sides = [side(c.clone(), d.clone()), side(&c * -2, &c * &c - d * 4)];
        for place in &places {
            let images = local_images(&sides, place)?;
            sides.iter_mut().zip(images).for_each(|(side, image)| side.images.push(image));
        }
        for side in &mut sides {
            let residue = |n| side.residue(places.iter().map(|p| square_class(n, p)));
            side.global = places.iter().map(residue).collect();
        }
        let mut descent = Self { places, sides, survivors: Default::default() };
        for side in 0..2 {
            // The obstruction is a homomorphism: it is the Cassels–Tate pairing.
            let selmer = &descent.sides[side].global.kernel;
            let obstructions =
                selmer.iter().map(|class| Some(descent.lift(side, class, deadline)?.obstruction));
            let kernel = obstructions.collect::<Option<Span>>()?.kernel;
            descent.survivors[side] = kernel.iter().map(|bits| sum(selmer, bits)).collect();
        }
        Some(descent)
    }

    pub(super) fn rank_bound(&self) -> usize {
        self.survivors[0].len() + self.survivors[1].len() - 2
    }

    /// The number of bits that name a covering of the first curve. Those of one bit span its 2-Selmer group,
    /// whose dimension is this, less 2, plus that of the 2-torsion.
    pub(super) fn dimension(&self) -> usize {
        self.survivors[0].len() + self.sides[1].global.kernel.len()
    }

    /// If d₃·U and d₃·W are both squares, then x = d₁·U/W gives a point. The first is a conic.
    pub(super) fn quartic(&self, bits: &BigUint, deadline: Deadline) -> Option<BinaryForm> {
        let Lift { forms: [u, w], twist, .. } =
            self.lift(0, &sum(&self.survivors[0], bits), deadline)?;
        let other = sum(&self.sides[1].global.kernel, &(bits >> self.survivors[0].len()));
        let d3 = self.number(&(twist ^ other));
        Some(w.scaled(&d3).of(&self.square_values(&u.scaled(&d3), deadline)?))
    }

    fn number(&self, class: &BigUint) -> BigInt {
        chosen(&self.places, class).product()
    }

    /// Two quadratic forms that parametrise the (u : v) at which q(u, v) is a square.
    fn square_values(&self, form: &BinaryForm, deadline: Deadline) -> Option<[BinaryForm; 2]> {
        let (q, zero) = (&form.0, BigInt::zero);
        let gram = [
            [&q[0] * 2, q[1].clone(), zero()],
            [q[1].clone(), &q[2] * 2, zero()],
            [zero(), zero(), (-2).into()],
        ];
        let [first, second, _] = parametrise(gram, &self.places[1..], deadline)?;
        Some([first, second])
    }

    /// The class d₁ has a point if d₁U² + cUW + (d/d₁)W² and UW are both squares. At each place, the class
    /// of U at such a point is known up to the other side's image; one rational d₃ must have them all.
    fn lift(&self, side: usize, class: &BigUint, deadline: Deadline) -> Option<Lift> {
        let (Side { c, d, .. }, other, d1) =
            (&self.sides[side], &self.sides[1 - side], self.number(class));
        let conic = BinaryForm(vec![d1.clone(), c.clone(), exact_quotient(d.clone(), d1.clone())?]);
        let [u, w] = self.square_values(&conic, deadline)?;
        let product = u.times(&w);
        // If the sign matters at all, then this form has that of U wherever UW > 0, and has no real zero.
        let real = if d1.is_positive() { &d1 * &u.0[0] * 2 + c * &w.0[0] } else { w.0[0].clone() };
        let class_at = |p| Some(square_class(&u.at(&points(&product, p).next()?), p));
        let finite = self.places[1..].iter().map(class_at);
        let classes: Vec<u8> =
            [Some(real.is_negative().into())].into_iter().chain(finite).collect::<Option<_>>()?;
        let [obstruction, twist] = other.global.reduce(other.residue(classes.into_iter()));
        Some(Lift { forms: [u, w], obstruction, twist })
    }
}

/// The second descent on one class.
struct Lift {
    /// U and W.
    forms: [BinaryForm; 2],
    obstruction: BigUint,
    /// If that is zero, the class of a d₃.
    twist: BigUint,
}

/// The classes of x at the points over ℚ_p, on each of the two curves. These images annihilate each other
/// (Tate), so they are complete once their dimensions add up to that of ℚ_pˣ modulo squares.
fn local_images(sides: &[Side; 2], p: &BigInt) -> Option<[Span; 2]> {
    if p.is_negative() {
        let has_negative_x = |i: usize| {
            sides[i].d.is_negative() || (sides[i].c.is_positive() && sides[1 - i].d.is_positive())
        };
        return Some([0, 1].map(|i| Span::from_iter([u8::from(has_negative_x(i)).into()])));
    }
    let mut images =
        sides.each_ref().map(|side| Span::from_iter([square_class(&side.d, p).into()]));
    let forms = sides
        .each_ref()
        .map(|side| BinaryForm(vec![0.into(), 1.into(), side.c.clone(), side.d.clone(), 0.into()]));
    let mut found = forms.each_ref().map(|form| points(form, p));
    while images[0].rank() + images[1].rank() < 2 + usize::from(!p.bit(0)) {
        let next = found.each_mut().map(Iterator::next);
        next.iter().any(Option::is_some).then_some(())?;
        for (image, point) in images.iter_mut().zip(next) {
            point.into_iter().for_each(|[u, v]| _ = image.add(square_class(&(u * v), p).into()));
        }
    }
    Some(images)
}
