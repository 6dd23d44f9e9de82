//! The 2-coverings y² = au⁴ + bu³v + cu²v² + duv³ + ev⁴ of a curve (Cremona, §3.6).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::arith::big::{divides, exact_sqrt};
use crate::curve::binary_form::{BinaryForm, Root, Substitution};
use crate::curve::mordell_weil::sieve::Sieve;
use crate::resources::deadline::Deadline;
use crate::{Curve, Point};

/// Minimisation at a prime stops after this many steps in a row that do not lower the invariants.
const IDLE_STEPS: u32 = 3;

/// A small quartic, with invariants I = λ⁴c₄ and J = 2λ⁶c₆.
pub(super) struct Covering {
    pub(super) quartic: BinaryForm,
    /// λ².
    pub(super) scale: BigRational,
}

impl Covering {
    /// Minimises a quartic at these primes (Cremona, Fisher and Stoll), and reduces it. It may be `None` if
    /// it has a rational root, since that gives no new point.
    pub(super) fn new(
        curve: &Curve,
        mut quartic: BinaryForm,
        primes: &[BigInt],
        deadline: Deadline,
    ) -> Option<Self> {
        let mut scale = scale_of(curve, &quartic)?;
        for p in primes {
            let (square, mut idle) = (p * p, 0);
            while idle < IDLE_STEPS && divides(p, scale.numer()) && !deadline.has_passed() {
                if let Some(smaller) = quartic.divided_by(&square) {
                    (quartic, scale, idle) = (smaller, scale / &square, 0);
                    continue;
                }
                let primitive = quartic.primitive_at(p);
                let is_triple = |root: &Root| primitive.multiplicity(root, p) >= 3;
                let Some(root) = primitive.roots(p).into_iter().find(is_triple) else { break };
                let moved = quartic.of(&Substitution::near(&root, p).0);
                let Some(moved) = moved.divided_by(&square) else { break };
                idle += u32::from(moved.divided_by(&square).is_none());
                quartic = moved;
            }
        }
        let quartic = quartic.of(&quartic.reduction(deadline)?.0);
        (!quartic.0[0].is_zero()).then_some(Self { quartic, scale })
    }

    /// The first (u, v) at which the quartic is a square, among about `work` pairs.
    pub(super) fn search(&self, work: f64, deadline: Deadline) -> Option<(i64, i64)> {
        let [a, .., e] = coefficients(&self.quartic);
        if exact_sqrt(a).is_some() {
            return Some((1, 0));
        }
        // The roots have about this size.
        let skew = (e.abs().to_f64()? / a.abs().to_f64()?).powf(0.25).max(1.0);
        let rows = (work / 2.0 / skew).sqrt().ceil().max(1.0);
        let (reach, mut sieve) = ((work / 2.0 / rows) as i64, Sieve::new(&self.quartic.0));
        let mut rows = (1..=rows as i64).take_while(|_| !deadline.has_passed());
        rows.find_map(|v| Some((*sieve.squares(v, -reach..reach + 1, deadline).first()?, v)))
    }

    /// The image on the curve, up to sign: λ²(12x + b₂) is minus the Hessian over 4 times the quartic.
    pub(super) fn image(&self, curve: &Curve, (u, v): (i64, i64)) -> Option<Point> {
        let point = [u.into(), v.into()];
        let value = Some(self.quartic.at(&point) * 4u32).filter(|value| !value.is_zero())?;
        let shifted = BigRational::new(-hessian(&self.quartic).at(&point), value) / &self.scale;
        curve.lift((shifted - &curve.b_invariants()[0]) / BigInt::from(12))
    }
}

pub(super) fn hessian(quartic: &BinaryForm) -> BinaryForm {
    let [a, b, c, d, e] = coefficients(quartic);
    BinaryForm(vec![
        a * c * 8u32 - b * b * 3u32,
        (a * d * 6u32 - b * c) * 4u32,
        (a * e * 24u32 + b * d * 3u32 - c * c * 2u32) * 2u32,
        (b * e * 6u32 - c * d) * 4u32,
        c * e * 8u32 - d * d * 3u32,
    ])
}

pub(super) fn coefficients(quartic: &BinaryForm) -> &[BigInt; 5] {
    quartic.0[..].try_into().expect("it is a quartic")
}

/// λ², from 4I³ − J² = 4λ¹²·(c₄³ − c₆²).
fn scale_of(curve: &Curve, quartic: &BinaryForm) -> Option<BigRational> {
    use crate::arith::big::{from_big, to_big};
    let [a, b, c, d, e] = coefficients(quartic).each_ref().map(from_big);
    let i = a.clone() * &e * 12u32 - b.clone() * &d * 3u32 + c.clone().square();
    let j = (a.clone() * &e * 72u32 + b.clone() * &d * 9u32 - c.clone().square() * 2u32) * c
        - (a * d.square() + e * b.square()) * 27u32;
    let discriminant = i.clone().square() * i * 4u32 - j.square();
    let power = rug::Rational::from((discriminant, from_big(&curve.discriminant) * 6912u32));
    let root = |n: rug::Integer| {
        let (root, rest) = Some(n).filter(|n| n.is_positive())?.root_rem(rug::Integer::new(), 6);
        rest.is_zero().then(|| to_big(&root))
    };
    let (above, below) = power.into_numer_denom();
    Some(BigRational::new_raw(root(above)?, root(below)?))
}
