//! The Cassels–Tate pairing on the 2-Selmer group (Fisher, *On binary quartics and the Cassels–Tate pairing*).
//!
//! It is alternating, and 0 on the classes of rational points. So its rank comes off the bound of a descent.
//!
//! A quartic g with invariants I and J has a quadratic form H over L = ℚ[φ]/(φ³ − 3Iφ + J), and its class is
//! z = H(1, 0) modulo squares. Given g₁ and g₂, a conic gives a ξ for which z₁z₂ξ² has no term in φ². Let γ be
//! the term in φ² of z₂ξ·H₁. The pairing is the product of the Hilbert symbols (g₂(1, 0), γ(P)) over all places,
//! where P is any local point of y² = g₁.

use std::array::from_fn;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::conic::{determinant, parametrise};
use super::covering::{Covering, coefficients, hessian};
use super::local::{points, real_points};
use crate::Curve;
use crate::arith::big::gcd;
use crate::arith::bits::Span;
use crate::arith::hilbert::{hilbert_symbol, square_class};
use crate::curve::binary_form::{BinaryForm, Substitution};
use crate::flint::factor::factor_with_effort;
use crate::resources::deadline::Deadline;

/// A quartic is tried in so many coordinates, until two of its numbers are easy to factor.
const COORDINATES: i64 = 50;
const FACTORING_SHARE: f64 = 0.02;
/// At a larger prime that divides none of the data, some local point makes both entries of the symbol units.
const SMALL_PRIMES: [u8; 4] = [2, 3, 5, 7];

/// Its coordinates on 1, φ and φ².
type Element = [BigInt; 3];

/// The ring L.
struct Algebra {
    i: BigInt,
    j: BigInt,
}

/// A covering, in coordinates that suit the formula.
struct Class {
    quartic: BinaryForm,
    /// The coefficients of 9H.
    root: [Element; 3],
    /// The primes of g(1, 0).
    leading_primes: Vec<BigInt>,
    /// Those of the norm of 9z.
    norm_primes: Vec<BigInt>,
}

/// The rows of the pairing on these coverings. `primes` are 2 and the bad ones. `None` if a number could not be
/// factored, or time ran out.
pub(super) fn cassels_tate(
    curve: &Curve,
    coverings: &[Covering],
    primes: &[BigInt],
    deadline: Deadline,
) -> Option<Span> {
    let scale = coverings.iter().fold(BigInt::one(), |all, one| all.lcm(one.scale.numer()));
    let algebra = Algebra { i: curve.c4() * scale.pow(2), j: curve.c6() * scale.pow(3) * 2 };
    let class = |covering: &Covering| {
        let square = &scale / covering.scale.numer() * covering.scale.denom();
        Class::new(&covering.quartic.scaled(&square), &algebra, deadline)
    };
    let classes: Vec<Class> = coverings.iter().map(class).collect::<Option<_>>()?;
    let primes = [primes, &SMALL_PRIMES.map(BigInt::from), &primes_of(&scale)?].concat();

    let mut rows = vec![BigUint::zero(); classes.len()];
    for (i, first) in classes.iter().enumerate() {
        for (j, second) in classes[..i].iter().enumerate() {
            let xi = algebra.linearising_factor(first, second, deadline)?;
            let value = algebra.pairing(first, second, &xi, &primes)?;
            // The other order uses other points at other primes, and so is a check.
            (algebra.pairing(second, first, &xi, &primes)? == value).then_some(())?;
            rows[i].set_bit(j as u64, value);
            rows[j].set_bit(i as u64, value);
        }
    }
    Some(rows.into_iter().collect())
}

impl Class {
    fn new(given: &BinaryForm, algebra: &Algebra, deadline: Deadline) -> Option<Self> {
        let mut shifts = (0..COORDINATES).take_while(|_| !deadline.has_passed());
        shifts.find_map(|k| {
            let change = Substitution::shift(k.into()).then(&Substitution::inversion());
            let quartic = given.of(&change.0);
            let ([a, b, c, d, _], BinaryForm(h)) = (coefficients(&quartic), hessian(&quartic));
            let root_of_norm = b.pow(3) + a * a * d * 8 - a * b * c * 4;
            let (leading_primes, norm_primes) = (primes_of(a)?, primes_of(&(root_of_norm * 3))?);
            let root = [
                [&h[0] * -3, a * 12, 0.into()],
                [&h[1] / 2 * -3, b * 6, 0.into()],
                [&algebra.i * 2 - &h[2] / 2, c * 2, (-2).into()],
            ];
            Some(Self { quartic, root, leading_primes, norm_primes })
        })
    }
}

impl Algebra {
    fn times_phi(&self, [x, y, z]: &Element) -> Element {
        [-z * &self.j, x + z * &self.i * 3, y.clone()]
    }

    /// x, xφ, xφ², …
    fn multiples<const N: usize>(&self, x: &Element) -> [Element; N] {
        let mut next = x.clone();
        from_fn(|_| {
            let after = self.times_phi(&next);
            std::mem::replace(&mut next, after)
        })
    }

    fn times(&self, x: &Element, y: &Element) -> Element {
        let multiples: [Element; 3] = self.multiples(x);
        from_fn(|k| multiples.iter().zip(y).map(|(multiple, c)| &multiple[k] * c).sum())
    }

    /// An invertible ξ for which z₁z₂ξ² has no term in φ².
    fn linearising_factor(
        &self,
        first: &Class,
        second: &Class,
        deadline: Deadline,
    ) -> Option<Element> {
        let multiples: [Element; 5] = self.multiples(&self.times(&first.root[0], &second.root[0]));
        let conic = from_fn(|i| from_fn(|j| multiples[i + j][2].clone()));
        let primes = [&first.norm_primes[..], &second.norm_primes].concat();
        let zeros = parametrise(conic, &primes, deadline)?;
        // The norm is a sextic along the conic.
        let mut candidates = (0..7).map(|u| zeros.each_ref().map(|x| x.at(&[u.into(), 1.into()])));
        candidates.find(|xi| !determinant(&self.multiples(xi)).is_zero())
    }

    /// Whether the pairing is −1.
    fn pairing(
        &self,
        first: &Class,
        second: &Class,
        xi: &Element,
        primes: &[BigInt],
    ) -> Option<bool> {
        let factor = self.times(&second.root[0], xi);
        let gamma = first.root.each_ref().map(|h| self.times(&factor, h)[2].clone());
        // By the product formula, a rational factor of γ changes nothing.
        let content = gamma.iter().fold(BigInt::zero(), |all, x| gcd(&all, x));
        (!content.is_zero()).then_some(())?;
        let (gamma, a) = (BinaryForm(gamma.into()).divided_by(&content)?, &second.quartic.0[0]);
        let value_at = |point: [BigInt; 2]| Some(gamma.at(&point)).filter(|x| !x.is_zero());

        let mut primes = [primes, &second.leading_primes].concat();
        primes.sort_unstable();
        primes.dedup();
        let mut is_negative =
            a.is_negative() && real_points(&first.quartic).find_map(value_at)?.is_negative();
        for p in primes.iter().filter(|p| square_class(a, p) != 0) {
            is_negative ^= hilbert_symbol(a, &points(&first.quartic, p).find_map(value_at)?, p) < 0;
        }
        Some(is_negative)
    }
}

/// `None` for 0, or if they are hard to find.
fn primes_of(n: &BigInt) -> Option<Vec<BigInt>> {
    let factors = (!n.is_zero()).then(|| factor_with_effort(n, FACTORING_SHARE))?.ok()?;
    Some(factors.into_iter().map(|(p, _)| p).collect())
}
