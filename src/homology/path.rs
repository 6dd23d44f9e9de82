//! Manin's trick: any path between cusps is a sum of unimodular ones (Cremona, §2.1.6).

use super::cusp::Cusp;
use super::p1::MSymbol;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::extended_gcd;

/// The nearest-integer continued fraction a/b = q₀ − 1/(q₁ − 1/(q₂ − …)), halves rounded away from
/// zero. It has about 0.58·ln b terms, and none if b = 0.
#[inline]
pub(crate) fn partial_quotients(mut a: i64, mut b: i64) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        if b == 0 {
            return None;
        }
        let (truncated, rest) = (a / b, a % b);
        let away = ((a ^ b) >> 63) | 1;
        let carry = away * i64::from(rest.abs() >= b.abs() - rest.abs());
        (a, b) = (-b, rest - carry * b);
        Some(truncated + carry)
    })
}

/// The products of `start` with the steps (q −1; 1 0) of the continued fraction of a/b.
///
/// If `start` is in SL₂(ℤ), the paths g{0, ∞} of these g join start(∞) to start(a/b).
#[inline]
pub(crate) fn convergents_from(start: Matrix2, a: i64, b: i64) -> impl Iterator<Item = Matrix2> {
    partial_quotients(a, b).scan(start, |g, q| {
        *g = *g * Matrix2::new(q, -1, 1, 0);
        Some(*g)
    })
}

/// Matrices g of SL₂(ℤ) whose paths g{0, ∞} add up to {∞, r}. Needs the entries of r below 2⁶¹.
pub(crate) fn convergents(r: Cusp) -> impl Iterator<Item = Matrix2> {
    convergents_from(Matrix2::IDENTITY, r.numerator(), r.denominator())
}

/// M-symbols that add up to m{0, ∞}: about 0.58·ln det m of them. Needs the entries of m, and its
/// `determinant` > 0, below 2⁶².
pub(crate) fn image_of_axis(m: Matrix2, determinant: i64) -> impl Iterator<Item = MSymbol> {
    // With m = g·(x h; y 0) and g in SL₂(ℤ), the path runs from g(∞) to g(x/y).
    let (h, u, v) = extended_gcd(m.b, m.d);
    let y = -determinant / h;
    let x = i128::from(u) * i128::from(m.a) + i128::from(v) * i128::from(m.c);
    // Moving the whole part of x/y into g keeps every entry as small as those of m.
    let x = (x % i128::from(y)) as i64;
    let c = m.d / h;
    let d = ((i128::from(m.c) - i128::from(c) * i128::from(x)) / i128::from(y)) as i64;
    // An M-symbol is a bottom row, so the top row of g is not needed.
    convergents_from(Matrix2::new(0, 0, c, d), x, y).map(MSymbol::of)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn convergents_join_infinity_to_the_cusp() {
        let mut random = Random::new(1);
        for bits in 1..=60 {
            let mut draw = || random.below(1 << bits) as i64;
            let r = Cusp::new(draw() - draw(), draw() + 1).unwrap();
            let mut reached = Cusp::INFINITY;
            for g in convergents(r) {
                let [a, b, c, d] = [g.a, g.b, g.c, g.d].map(i128::from);
                assert_eq!(a * d - b * c, 1);
                assert_eq!(Cusp::ZERO.moved_by(g), reached);
                reached = Cusp::INFINITY.moved_by(g);
            }
            assert_eq!(reached, r);
        }
    }
}
