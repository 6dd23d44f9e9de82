//! Tate's uniformisation K_p^×/q^ℤ → E(K_p), at a prime p ≥ 5 of multiplicative reduction.
//!
//! Over the unramified quadratic extension K_p the reduction is split, so one formula serves for
//! a_p = 1 and a_p = −1.

use rug::Integer;

use super::unramified::{Element, Unramified};
use crate::Curve;
use crate::arith::big::from_big;
use crate::padic::residues::Residues;

/// A point with x = X/p²ᵛ and 2y + a₁x + a₃ = W/p³ᵛ, where X and W are known modulo pⁿ⁻ᵛ.
#[derive(Clone)]
pub(super) struct LocalPoint<'a> {
    pub(super) x: Element<'a>,
    pub(super) w: Element<'a>,
    /// v: the point is in the vth step of the formal group. At v = n it is taken for the origin.
    pub(super) depth: usize,
}

impl LocalPoint<'_> {
    pub(super) fn is_origin(&self) -> bool {
        self.depth == self.x.field.ring.digits()
    }

    pub(super) fn negate(&mut self) {
        self.w = self.w.field.integer(0) - &self.w;
    }
}

pub(super) struct Uniformisation<'a> {
    field: &'a Unramified,
    /// The coefficients k·qᵏ/(1 − qᵏ) and k²·qᵏ/(1 − qᵏ), from k = 0, where they are 0.
    series: [Vec<Integer>; 2],
    /// The λ with c₄ = λ⁴E₄(q) and c₆ = −λ⁶E₆(q).
    scale: Element<'a>,
    b2: Element<'a>,
}

/// The Tate parameter: the fixed point of q ↦ q·j(q)/j(E), where q·j(q) = E₄³/∏(1 − qᵏ)²⁴.
pub(in crate::padic) fn parameter(curve: &Curve, ring: &Residues) -> Integer {
    let inverse_j =
        ring.reduce(from_big(&curve.discriminant()) * ring.inverse(from_big(&curve.c4().pow(3))));
    let terms = ring.digits().div_ceil(ring.valuation(&inverse_j));
    // σ₃(k), and Euler's product by the pentagonal numbers.
    let (mut e4, mut euler) = (vec![Integer::new(); terms + 1], vec![Integer::new(); terms + 1]);
    e4[0] += 1;
    for k in 1..=terms {
        (k..=terms).step_by(k).for_each(|m| e4[m] += Integer::from(k * k) * (240 * k));
    }
    for k in -(terms as i64)..=terms as i64 {
        if let Some(c) = euler.get_mut((k * (3 * k - 1) / 2) as usize) {
            *c += if k % 2 == 0 { 1 } else { -1 };
        }
    }
    // Each round is right to one more power of q.
    (1..terms).fold(inverse_j.clone(), |q, round| {
        let power = |series: &[Integer], exponent: i32| {
            let sum = ring.evaluate(&series[..=round], &q);
            sum.pow_mod(&exponent.into(), ring.modulus()).expect("the sum is a unit")
        };
        ring.reduce(power(&e4, 3) * power(&euler, -24) * &inverse_j)
    })
}

impl<'a> Uniformisation<'a> {
    pub(super) fn new(curve: &Curve, field: &'a Unramified) -> Self {
        let (ring, q) = (&field.ring, parameter(curve, &field.ring));
        let powers = std::iter::successors(Some(q.clone()), |power| Some(ring.reduce(power * &q)));
        let lambert =
            powers.take_while(|power| !power.is_zero()).map(|power| ring.inverse(1 - power) - 1u32);
        let lambert: Vec<Integer> = [Integer::new()].into_iter().chain(lambert).collect();
        let weighted = |exponent| -> Vec<Integer> {
            let term = |(k, c): (usize, &Integer)| {
                ring.reduce(Integer::from((k as u128).pow(exponent)) * c)
            };
            lambert.iter().enumerate().map(term).collect()
        };
        let sum = |exponent| weighted(exponent).into_iter().sum::<Integer>();
        let (e4, e6) = (sum(3) * 240u32 + 1u32, 1u32 - sum(5) * 504u32);
        let square = -from_big(&curve.c6()) * e4 * ring.inverse(from_big(&curve.c4()) * e6);
        let b2 = field.integer(from_big(&curve.b_invariants()[0]));
        Self { field, series: [weighted(1), weighted(2)], scale: field.sqrt(&square), b2 }
    }

    /// The image of a unit u.
    ///
    /// On the Tate curve, X = u/(1 − u)² + Σ k·qᵏ/(1 − qᵏ)·(uᵏ + u⁻ᵏ − 2), and 2Y + X = u·dX/du.
    pub(super) fn point(&self, u: &Element<'a>) -> LocalPoint<'a> {
        let [one, two, twelve] = [1, 2, 12].map(|n| self.field.integer(n));
        let depth = (&one - u).valuation();
        if depth == self.field.ring.digits() {
            return LocalPoint { x: one.clone(), w: one, depth };
        }
        let (pole, inverse) = ((&one - u).shifted_down(depth).inverse(), u.inverse());
        let shift = |k: i64| self.field.integer(self.field.ring.p).pow(k * depth as i64);
        let [first, second] = &self.series;
        let x = u.evaluate(first) + inverse.evaluate(first) - two * one.evaluate(first);
        let x = u * pole.pow(2) + (x + twelve.inverse()) * shift(2);
        let w = u * (u + &one) * pole.pow(3)
            + (u.evaluate(second) - inverse.evaluate(second)) * shift(3);
        LocalPoint {
            x: x * self.scale.pow(2) - &self.b2 * twelve.inverse() * shift(2),
            w: w * self.scale.pow(3),
            depth,
        }
    }
}
