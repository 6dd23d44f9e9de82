//! Points of a curve over a quadratic field ℚ(√D), exactly.

use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use rug::Rational;

use crate::arith::big::{exact_sqrt, from_big, from_big_rational, to_big, to_big_rational};
use crate::flint::polynomial::Polynomial;
use crate::{Curve, Point};

/// a + b√D.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Number {
    a: Rational,
    b: Rational,
    d: i64,
}

/// A point of V² = X³ − 27c₄X − 54c₆, where X = 36℘ and V = 108℘′. `None` stands for the origin.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct QuadraticPoint {
    x: Number,
    v: Number,
}

/// A curve over ℚ(√D), for a D that is not a square.
pub(crate) struct BaseChange<'a> {
    curve: &'a Curve,
    d: i64,
    /// −27c₄ and −54c₆.
    coefficients: [Number; 2],
}

impl<'a> BaseChange<'a> {
    pub(crate) fn new(curve: &'a Curve, d: i64) -> Self {
        let coefficients =
            [&curve.c4 * -27, &curve.c6 * -54].map(|c| Number::new(from_big(&c), 0, d));
        Self { curve, d, coefficients }
    }

    pub(crate) fn rational_point(&self, point: &Point) -> QuadraticPoint {
        let (x, w) = self.curve.weierstrass_coordinates(point);
        let (x, v) = (from_big_rational(&x) * 3, from_big_rational(&w) * 108);
        QuadraticPoint { x: Number::new(x, 0, self.d), v: Number::new(v, 0, self.d) }
    }

    /// From a point of the minimal twist by D, whose lattice is u/√D times the curve's.
    pub(crate) fn point_of_twist(&self, twist: &Curve, point: &Point) -> QuadraticPoint {
        let (x, w) = twist.weierstrass_coordinates(point);
        let (u, d) = (self.curve.twist_scale(self.d, twist), BigInt::from(self.d));
        QuadraticPoint {
            x: Number::new(from_big_rational(&(x * u.pow(2) / &d)) * 3, 0, self.d),
            v: Number::new(0, from_big_rational(&(w * u.pow(3) / d.pow(2))) * 108, self.d),
        }
    }

    /// ℘ and ℘′ at a point, each as [a, b] for a + b√D.
    pub(crate) fn weierstrass_values(&self, point: &QuadraticPoint) -> [[BigRational; 2]; 2] {
        [(&point.x, 36), (&point.v, 108)]
            .map(|(z, scale)| [&z.a, &z.b].map(|part| to_big_rational(&(part.clone() / scale))))
    }

    /// x and y on the curve's own model, in the same way.
    pub(crate) fn coordinates(&self, point: &QuadraticPoint) -> [[BigRational; 2]; 2] {
        let [[p, x], [w, root]] = self.weierstrass_values(point);
        let rational = self.curve.point_from(&(p * BigInt::from(12)), &w);
        let y = (root - &x * &self.curve.ainvs()[0]) / BigInt::from(2);
        [[rational.x, x], [rational.y, y]]
    }

    pub(crate) fn contains(&self, QuadraticPoint { x, v }: &QuadraticPoint) -> bool {
        v * v == self.cubic(x)
    }

    fn cubic(&self, x: &Number) -> Number {
        &(&(&(x * x) + &self.coefficients[0]) * x) + &self.coefficients[1]
    }

    /// P + Q, by chord and tangent.
    pub(crate) fn sum(
        &self,
        p: Option<&QuadraticPoint>,
        q: Option<&QuadraticPoint>,
    ) -> Option<QuadraticPoint> {
        let (Some(p), Some(q)) = (p, q) else { return p.or(q).cloned() };
        let slope = match p.x == q.x {
            true => (&(&p.x * &p.x).times(3) + &self.coefficients[0]).over(&(&p.v + &q.v))?,
            false => (&q.v - &p.v).over(&(&q.x - &p.x))?,
        };
        let x = &(&(&slope * &slope) - &p.x) - &q.x;
        Some(QuadraticPoint { v: &(&slope * &(&p.x - &x)) - &p.v, x })
    }

    /// nP, by doubling and adding.
    pub(crate) fn multiple(&self, point: &QuadraticPoint, n: i64) -> Option<QuadraticPoint> {
        let point = QuadraticPoint { x: point.x.clone(), v: point.v.times(n.signum()) };
        (0..=n.unsigned_abs().checked_ilog2()?).rev().fold(None, |sum, bit| {
            let double = self.sum(sum.as_ref(), sum.as_ref());
            self.sum(double.as_ref(), (n.unsigned_abs() >> bit & 1 == 1).then_some(&point))
        })
    }

    /// Every Q other than the origin with 2Q = P, ascending.
    pub(crate) fn halves(&self, point: Option<&QuadraticPoint>) -> Vec<QuadraticPoint> {
        let ([a, b], number) = (&self.coefficients, |n: i64| Number::new(n, 0, self.d));
        // The duplication formula, with x(2Q) given.
        let polynomial = match point {
            None => vec![b.clone(), a.clone(), number(0), number(1)],
            Some(QuadraticPoint { x, .. }) => vec![
                &(a * a) - &(b * x).times(4),
                &b.times(-8) - &(a * x).times(4),
                a.times(-2),
                x.times(-4),
                number(1),
            ],
        };
        let lifts = self.possible_roots(&polynomial).into_iter().flat_map(|x| {
            let values = self.possible_roots(&[self.cubic(&x).times(-1), number(0), number(1)]);
            values.into_iter().map(move |v| QuadraticPoint { x: x.clone(), v })
        });
        let is_half =
            |q: &QuadraticPoint| self.contains(q) && self.sum(Some(q), Some(q)).as_ref() == point;
        let mut halves: Vec<_> = lifts.filter(is_half).collect();
        halves.sort();
        halves
    }

    /// The roots in the field of the norm of a polynomial. They are its own, and their conjugates.
    fn possible_roots(&self, polynomial: &[Number]) -> Vec<Number> {
        let mut norm = vec![Rational::new(); 2 * polynomial.len() - 1];
        for (i, x) in polynomial.iter().enumerate() {
            let products = polynomial.iter().map(|y| (x * &y.conjugate()).a);
            norm[i..].iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
        }
        let common = norm.iter().fold(rug::Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        let norm: Vec<BigInt> = norm.into_iter().map(|c| to_big((c * &common).numer())).collect();
        let part =
            |above: BigInt, below: BigInt| Rational::from((from_big(&above), from_big(&below)));
        let roots_of = |(factor, _): (Polynomial, u32)| match &factor.coefficients()[..] {
            [b, a] => vec![Number::new(part(-b, a.clone()), 0, self.d)],
            [c, b, a] => {
                let Some(root) = exact_sqrt(&((b * b - a * c * 4) * self.d)) else { return vec![] };
                let with = |root| Number::new(part(-b, a * 2), part(root, a * 2 * self.d), self.d);
                vec![with(root.clone()), with(-root)]
            }
            _ => Vec::new(),
        };
        Polynomial::new(&norm).factor().into_iter().flat_map(roots_of).collect()
    }
}

impl Number {
    fn new(a: impl Into<Rational>, b: impl Into<Rational>, d: i64) -> Self {
        Self { a: a.into(), b: b.into(), d }
    }

    fn conjugate(&self) -> Self {
        Self::new(&self.a, -&self.b, self.d)
    }

    fn times(&self, n: i64) -> Self {
        Self::new(&self.a * n, &self.b * n, self.d)
    }

    /// `None` for a divisor of 0.
    fn over(&self, divisor: &Self) -> Option<Self> {
        let (product, norm) = (self * &divisor.conjugate(), (divisor * &divisor.conjugate()).a);
        (!norm.is_zero()).then(|| Self::new(product.a / &norm, product.b / &norm, self.d))
    }
}

impl Add for &Number {
    type Output = Number;

    fn add(self, other: Self) -> Number {
        Number::new(&self.a + &other.a, &self.b + &other.b, self.d)
    }
}

impl Sub for &Number {
    type Output = Number;

    fn sub(self, other: Self) -> Number {
        Number::new(&self.a - &other.a, &self.b - &other.b, self.d)
    }
}

impl Mul for &Number {
    type Output = Number;

    fn mul(self, other: Self) -> Number {
        let product = |x: &Rational, y: &Rational| Rational::from(x * y);
        let a = product(&self.a, &other.a) + product(&self.b, &other.b) * self.d;
        Number::new(a, product(&self.a, &other.b) + product(&self.b, &other.a), self.d)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On y² = x³ − x over ℚ(i), the torsion is ℤ/2 × ℤ/4.
    #[test]
    fn the_halves_of_a_point_double_to_it() {
        let curve = Curve::new([0, 0, 0, -1, 0]).unwrap();
        let field = BaseChange::new(&curve, -4);
        let of_order_2 = field.halves(None);
        let counts: Vec<usize> = of_order_2.iter().map(|t| field.halves(Some(t)).len()).collect();
        assert_eq!(counts, [0, 4, 0]);

        let curve = Curve::new([0, 0, 1, -1, 0]).unwrap();
        let (field, origin) =
            (BaseChange::new(&curve, -7), curve.lift(Default::default()).unwrap());
        let g = field.rational_point(&origin);
        let times = |n| field.multiple(&g, n);
        assert_eq!(field.halves(times(-10).as_ref()), [times(-5).unwrap()]);
        assert_eq!(times(7), curve.multiple(&origin, 7).map(|p| field.rational_point(&p)));
        assert!(field.halves(Some(&g)).is_empty());
    }
}
