//! Binary forms over ℤ: substitution, roots modulo a prime, and reduction.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::arith::big::{binary_form_value, divides, nearest};
use crate::arith::definite_forms::{ReducedBasis, gauss};
use crate::flint::ball::Ball;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::modular_roots::roots_modulo;
use crate::flint::polynomial::Polynomial;
use crate::resources::deadline::Deadline;

/// Σ fᵢ·uⁿ⁻ⁱvⁱ.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct BinaryForm(pub(crate) Vec<BigInt>);

/// The linear forms that take the places of u and v.
#[derive(Debug, Clone)]
pub(crate) struct Substitution(pub(crate) [BinaryForm; 2]);

/// A point of the projective line modulo a prime: (r : 1), or `None` for (1 : 0).
pub(crate) type Root = Option<BigInt>;

impl Substitution {
    pub(crate) fn new(rows: [[BigInt; 2]; 2]) -> Self {
        Self(rows.map(|row| BinaryForm(row.into())))
    }

    pub(crate) fn shift(n: BigInt) -> Self {
        Self::new([[1.into(), n], [0.into(), 1.into()]])
    }

    pub(crate) fn inversion() -> Self {
        Self::new([[0, -1], [1, 0]].map(|row| row.map(BigInt::from)))
    }

    /// It has determinant p, and takes the (u : 1) onto the points that reduce to the root.
    pub(crate) fn near(root: &Root, p: &BigInt) -> Self {
        match root {
            Some(r) => Self::new([[p.clone(), r.clone()], [0.into(), 1.into()]]),
            None => Self::new([[0.into(), 1.into()], [-p, 0.into()]]),
        }
    }

    pub(crate) fn then(&self, next: &Self) -> Self {
        Self(self.0.each_ref().map(|row| row.of(&next.0)))
    }

    /// The determinant times the point that goes to (x, y).
    pub(crate) fn preimage(&self, [x, y]: &[BigInt; 2]) -> [BigInt; 2] {
        let [BinaryForm(first), BinaryForm(second)] = &self.0;
        [&second[1] * x - &first[1] * y, &first[0] * y - &second[0] * x]
    }
}

impl BinaryForm {
    pub(crate) fn at(&self, [u, v]: &[BigInt; 2]) -> BigInt {
        binary_form_value(&self.0, u, v)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len() - 1];
        for (i, x) in self.0.iter().enumerate() {
            product[i..].iter_mut().zip(&other.0).for_each(|(c, y)| *c += x * y);
        }
        Self(product)
    }

    pub(crate) fn scaled(&self, n: &BigInt) -> Self {
        Self(self.0.iter().map(|f| f * n).collect())
    }

    /// The sum with a form of the same degree.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self(self.0.into_iter().zip(other.0).map(|(f, g)| f + g).collect())
    }

    /// The quotient by n > 0, if it is exact.
    pub(crate) fn divided_by(&self, n: &BigInt) -> Option<Self> {
        self.0.iter().all(|f| divides(n, f)).then(|| Self(self.0.iter().map(|f| f / n).collect()))
    }

    /// The quotient by the largest power of p.
    pub(crate) fn primitive_at(&self, p: &BigInt) -> Self {
        let quotients = std::iter::successors(Some(self.clone()), |form| form.divided_by(p));
        quotients.last().expect("it starts with this form")
    }

    /// With two forms of one degree in the places of u and v.
    pub(crate) fn of(&self, [u, v]: &[Self; 2]) -> Self {
        let step = |(sum, power): (Self, Self), f: &BigInt| {
            let power = power.times(v);
            (sum.times(u).plus(power.scaled(f)), power)
        };
        self.0[1..].iter().fold((Self(vec![self.0[0].clone()]), Self(vec![1.into()])), step).0
    }

    /// The polynomial F(x, 1), constant term first.
    pub(crate) fn coefficients(&self) -> Vec<BigInt> {
        self.0.iter().rev().cloned().collect()
    }

    /// For a form that p does not divide.
    pub(crate) fn roots(&self, p: &BigInt) -> Vec<Root> {
        let finite = roots_modulo(&self.coefficients(), p).into_iter().map(Some);
        finite.chain(divides(p, &self.0[0]).then_some(None)).collect()
    }

    pub(crate) fn multiplicity(&self, root: &Root, p: &BigInt) -> usize {
        let step = root.clone().map_or_else(Substitution::inversion, Substitution::shift);
        self.of(&step.0).0.iter().rev().take_while(|f| divides(p, f)).count()
    }

    /// The roots of F(x, 1), which must have full degree and no double one. The real ones come first.
    pub(crate) fn complex_roots(&self, bits: u32) -> Vec<crate::flint::complex_ball::ComplexBall> {
        ComplexMatrix::roots(&Polynomial::new(&self.coefficients()), bits).row(0)
    }

    /// A substitution of determinant 1 that makes a cubic or a quartic small. It may be `None` if the form
    /// has a rational root.
    pub(crate) fn reduction(&self, deadline: Deadline) -> Option<Substitution> {
        let (degree, mut form) = (self.0.len() - 1, self.clone());
        let mut change = Substitution::shift(0.into());
        // While the roots lie close together, follow the continued fraction of their mean.
        loop {
            (!form.0[0].is_zero() && !deadline.has_passed()).then_some(())?;
            let mut step = Substitution::shift(nearest(&-&form.0[1], &(&form.0[0] * degree)));
            let is_close = form.of(&step.0).0[degree].abs() * 2 < form.0[0].abs();
            if is_close {
                step = step.then(&Substitution::inversion());
            }
            (form, change) = (form.of(&step.0), change.then(&step));
            if !is_close {
                return Some(change.then(&form.covariant_reduction()?));
            }
        }
    }

    /// Reduces Σ |u − αv|²/|F′(α)|^(2/(n − 2)) over the roots α (Stoll and Cremona), for n = 3, 4 or 6. None may be ∞.
    pub(crate) fn covariant_reduction(&self) -> Option<Substitution> {
        let bits = 64 + 2 * self.0.iter().map(BigInt::bits).max()? as u32;
        let roots = self.complex_roots(bits);
        let (mut a, mut b, mut c) = (Ball::zero(bits), Ball::zero(bits), Ball::zero(bits));
        for (i, root) in roots.iter().enumerate() {
            let others = roots[..i].iter().chain(&roots[i + 1..]);
            let slope = others
                .fold(Ball::from_i64(1, bits), |product, other| product * (root - other).abs());
            let power = if roots.len() == 6 {
                slope.sqrt()
            } else {
                slope.pow(2 / (roots.len() as u64 - 2))
            };
            let weight = Ball::from_i64(1, bits) / power;
            (b, c) = (b - &weight * root.re(), c + &weight * root.abs().pow(2));
            a = a + weight;
        }
        // Rounding can only make the result less small, so long as the form stays positive.
        let rounded =
            |x: Ball| (x / &a).times_power_of_two(bits.into()).midpoint().nearest_integer();
        let (a, b, c) = (BigInt::from(1) << bits, rounded(b)?, rounded(c)?);
        let c = c.max(&b * &b / &a + 1);
        let ReducedBasis { vectors: [[p, q], [r, s]], is_proper, .. } = gauss([a, b, c]);
        let sign = if is_proper { 1 } else { -1 };
        Some(Substitution::new([[p, r * sign], [q, s * sign]]))
    }
}
