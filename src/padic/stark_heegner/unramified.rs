//! The integers ℤ_p[√D] of the unramified quadratic extension of ℚ_p, modulo pⁿ, for odd p.

use std::borrow::Borrow;
use std::ops::{Add, Mul, Sub};

use rug::Integer;

use crate::arith::modular::mul_mod;
use crate::padic::residues::Residues;

pub(super) struct Unramified {
    pub(super) ring: Residues,
    /// Not a square modulo p.
    pub(super) d: i64,
}

/// a + b√D, with a and b in 0..pⁿ.
#[derive(Clone)]
pub(super) struct Element<'a> {
    pub(super) field: &'a Unramified,
    pub(super) a: Integer,
    pub(super) b: Integer,
}

impl Unramified {
    pub(super) fn element(&self, a: impl Into<Integer>, b: impl Into<Integer>) -> Element<'_> {
        Element { field: self, a: self.ring.reduce(a), b: self.ring.reduce(b) }
    }

    pub(super) fn integer(&self, a: impl Into<Integer>) -> Element<'_> {
        self.element(a, 0)
    }

    /// A square root of a unit of ℤ_p, by Newton's method.
    pub(super) fn sqrt(&self, unit: &Integer) -> Element<'_> {
        let p = self.ring.p;
        let [residue, d] = [unit.clone(), self.d.into()].map(|x| u64::from(x.mod_u(p as u32)));
        let start = (1..p).find_map(|r| match mul_mod(r, r, p) {
            square if square == residue => Some(self.element(r, 0)),
            square => (mul_mod(square, d, p) == residue).then(|| self.element(0, r)),
        });
        let (square, half) = (self.integer(unit), self.integer(2).inverse());
        let start = start.expect("x or x/D is a square");
        (0..=self.ring.digits().ilog2())
            .fold(start, |root, _| (&square * root.inverse() + root) * &half)
    }
}

impl Element<'_> {
    /// The norm to ℤ_p.
    fn norm(&self) -> Integer {
        self.field.ring.reduce(self.a.clone().square() - self.b.clone().square() * self.field.d)
    }

    /// The inverse of a unit.
    pub(super) fn inverse(&self) -> Self {
        let scale = self.field.ring.inverse(self.norm());
        self.field.element(&self.a * &scale, -(scale.clone() * &self.b))
    }

    /// A power; a negative one needs a unit.
    pub(super) fn pow(&self, exponent: i64) -> Self {
        let (base, size) =
            (if exponent < 0 { self.inverse() } else { self.clone() }, exponent.unsigned_abs());
        (0..u64::BITS - size.leading_zeros()).rev().fold(self.field.integer(1), |power, bit| {
            if size >> bit & 1 == 1 { &power * &power * &base } else { &power * &power }
        })
    }

    /// The valuation, or n if that is less.
    pub(super) fn valuation(&self) -> usize {
        self.field.ring.valuation(&self.a).min(self.field.ring.valuation(&self.b))
    }

    /// The quotient by a power pᵛ that divides it, which is known to v fewer digits.
    pub(super) fn shifted_down(&self, v: usize) -> Self {
        let power = &self.field.ring.powers[v];
        self.field.element(&self.a / power, &self.b / power)
    }

    /// Σ cₖzᵏ for cₖ in ℤ_p, by division by z's own quadratic: two products a term.
    pub(super) fn evaluate(&self, coefficients: &[Integer]) -> Self {
        let (trace, norm) = (Integer::from(&self.a * 2), self.norm());
        let (mut near, mut far) = (Integer::new(), Integer::new());
        for c in coefficients.iter().rev() {
            far *= &norm;
            far -= &trace * &near;
            far -= c;
            far %= self.field.ring.modulus();
            far = -far;
            std::mem::swap(&mut near, &mut far);
        }
        self.field.element(near - &far * &self.a, &far * &self.b)
    }
}

/// Defines an operator on values and references, from the two coordinates of its result.
macro_rules! operator {
    ($trait:ident, $method:ident, |$x:ident, $y:ident| $a:expr, $b:expr) => {
        impl<'a, T: Borrow<Element<'a>>> $trait<T> for &Element<'a> {
            type Output = Element<'a>;
            fn $method(self, other: T) -> Element<'a> {
                let ($x, $y) = (self, other.borrow());
                self.field.element($a, $b)
            }
        }
        impl<'a, T: Borrow<Element<'a>>> $trait<T> for Element<'a> {
            type Output = Element<'a>;
            fn $method(self, other: T) -> Element<'a> {
                (&self).$method(other)
            }
        }
    };
}

operator!(Add, add, |x, y| &x.a + &y.a, &x.b + &y.b);
operator!(Sub, sub, |x, y| &x.a - &y.a, &x.b - &y.b);
operator!(
    Mul,
    mul,
    |x, y| Integer::from(&x.b * &y.b) * x.field.d + &x.a * &y.a,
    Integer::from(&x.a * &y.b) + &x.b * &y.a
);
