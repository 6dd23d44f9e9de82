//! Local root numbers, which are the eigenvalues of the Atkin–Lehner involutions.
//!
//! The formulas are Rohrlich's for p ≥ 5 and for a j-invariant that is not integral, and Kobayashi's
//! at 3. The rest of the table at 2 is derived, by a lemma and a finite computation.
//!
//! **Lemma.** Let two models over ℤ₂ be congruent modulo 2ᵏ, and let the first have potentially good
//! reduction and ord Δ < 2k. Then they have the same root number.
//!
//! The first gets good reduction by a change of variables that is integral over some field, with
//! u¹² of the order of Δ. That divides each coefficient by at most u⁶, so it takes the second model to
//! the same reduction. The Weil group acts on the Tate module through that reduction and that change
//! of variables (Serre and Tate), so the two representations are isomorphic.
//!
//! The test `the_table_at_2_is_derived` takes a curve over ℚ from each such class, and reads its sign
//! off the functional equation.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::wild_fibre::MovingModel;
use crate::arith::big::{residue, split_power};
use crate::flint::integer::jacobi;
use crate::{Curve, Kodaira, LocalData, Reduction};

/// The sign of the functional equation in weight 2, from the eigenvalue of W_q at each bad prime.
pub(crate) fn root_number(atkin_lehner: impl IntoIterator<Item = i8>) -> i8 {
    -atkin_lehner.into_iter().product::<i8>()
}

impl Curve {
    /// The sign of the functional equation of this minimal model, from all its bad primes.
    pub(crate) fn root_number_from(&self, local_data: &[LocalData]) -> i8 {
        root_number(local_data.iter().map(|local| self.atkin_lehner_at(local)))
    }

    /// The eigenvalue of W_p on the newform of this minimal model, whose reduction is `local`.
    pub(crate) fn atkin_lehner_at(&self, local: &LocalData) -> i8 {
        let is_square = |a: i32| jacobi(&a.into(), &local.p) == 1;
        let positive = match (local.reduction, local.p.to_u64(), local.kodaira) {
            (Reduction::Split, ..) => false,
            (Reduction::NonSplit, ..) => true,
            (_, Some(2), _) => self.is_positive_at_two(),
            (.., Kodaira::IStar(_)) => is_square(-1),
            (.., Kodaira::III | Kodaira::IIIStar) => is_square(-2),
            (_, Some(3), _) => self.is_positive_at_wild_three(),
            (.., Kodaira::IV | Kodaira::IVStar) => is_square(-3),
            _ => is_square(-1),
        };
        if positive { 1 } else { -1 }
    }

    /// Types II, IV, IV* and II*. For y² = x³ + ax² + bx + c with 3 ∤ ord c, and n = ord Δ, the
    /// root number is δ·(Δ, c)₃·(ord c | 3)ⁿ·(−1)^(n(n−1)/2), where δ = 1 only if Δ is a square.
    fn is_positive_at_wild_three(&self) -> bool {
        let mut model = MovingModel::new(self, 3);
        model.additive_fibre();
        let split = |a: &BigInt| {
            let (order, unit) = split_power(a, &3.into());
            (order, u32::from(residue(&unit, 3) == 2))
        };
        let ((n, discriminant_sign), (m, c_sign)) = (split(&self.discriminant), split(&model.b6()));
        let (n, not_square) = (n % 4, u32::from(n % 2 == 1 || discriminant_sign == 1));
        let hilbert = n * m + n * c_sign + m * discriminant_sign;
        (not_square + hilbert + n * u32::from(m % 3 == 2) + n / 2).is_multiple_of(2)
    }

    /// Additive reduction at 2, by the orders of c₄, c₆ and Δ and their odd parts u, v and d.
    fn is_positive_at_two(&self) -> bool {
        let split = |a: &BigInt| {
            if a.is_zero() {
                return (u32::MAX, 1);
            }
            let (order, odd) = split_power(a, &2.into());
            (order, residue(&odd, 64))
        };
        let [(a, u), (b, v), (n, d)] = [&self.c4, &self.c6, &self.discriminant].map(split);
        match (a, b, n) {
            (4, 5, _) => u % 4 == 1 && (v % 4 == 1 || u * v % 8 == 3),
            (4, 6, 7) => v % 8 == 5 || u * v % 8 == 5,
            (4, 6, 8) => (u + 2 * v) % 16 == 3 || (u + 2 * v) % 32 == 23,
            (4, 6, 9) => v % 8 == 7 || (u + 2 * v) % 32 == 11,
            (4, 6, 10) => v % 4 == 1 || matches!((u + 62 * v) % 64, 3 | 19),
            (4, 6, 11) => v % 8 != 7,
            (4, 6, _) | (6, 9, 16..) => v % 4 == 3,
            (4, 7, _) => u % 4 == 1 || matches!((u + 12 * v) % 16, 7 | 11),
            (4, 8, _) => matches!(u % 16, 3 | 15),
            (4, ..) => matches!(u % 16, 7 | 11),
            (5, 5, _) => v % 8 != 1,
            (5, 6, _) => u % 4 == 3,
            (5, 7, _) => v % 8 == 3 || (2 * u + v) % 8 == 7,
            (5, 8, _) => matches!((u + 2 * v) % 8, 1 | 7),
            (5, ..) => matches!(u % 8, 1 | 3),
            (6, 7, _) => (2 * u + v) % 8 != 7,
            (6, 8, _) => u * v % 4 == 3,
            (6, 9, 13) => u % 16 == 11 || (u + 4 * v) % 16 == 3,
            (6, 9, 14) => d % 4 == v % 4,
            (6, 9, _) => d % 4 == 3,
            (6, 10, _) => u % 4 == 3 || matches!((u + 4 * v) % 16, 9 | 13),
            (6, 11, _) => matches!(u % 16, 1 | 13),
            (6, 12.., _) => matches!(u % 16, 5 | 9),
            (7, 9, _) => v % 8 == 1 || (2 * u + v) % 8 == 1,
            (7, 10, _) => matches!((u + v) % 8, 0 | 6),
            (7, 11, _) => matches!((u + 2 * v) % 8, 1 | 3),
            (7, 12.., _) => matches!(u % 8, 5 | 7),
            _ => b % 2 == 0 && v % 4 == 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use num_integer::Integer;

    use super::*;
    use crate::analytic::form::CurveForm;
    use crate::analytic::functional_equation::check_sign;

    #[track_caller]
    fn assert_has_its_sign(curve: &Curve) {
        let mut form = CurveForm::new(&curve.minimal_model().unwrap()).unwrap();
        form.extend(6 * form.level.isqrt() as usize, &());
        assert_eq!(check_sign(form.an(), form.level, form.root_number()), Ok(()), "{curve}");
    }

    /// Δ/16, up to sign.
    fn discriminant(a: i64, b: i64) -> i64 {
        4 * a.pow(3) + 27 * b * b
    }

    /// The table's sign on a class, checked on its smallest curve that is semistable away from 2.
    /// `None` if the class is not minimal.
    fn derived_sign(a: i64, b: i64, modulus: i64) -> Option<bool> {
        let lifts = |x: i64| (-4..4).map(move |i| x + i * modulus);
        let pairs = lifts(a).flat_map(|a| lifts(b).map(move |b| (a, b)));
        let is_semistable = |&(a, b): &(i64, i64)| a % 3 != 0 && a.gcd(&b).count_ones() == 1;
        let (a, b) =
            pairs.filter(is_semistable).min_by_key(|&(a, b)| discriminant(a, b).abs()).unwrap();
        let curve = Curve::new([0, 0, 0, a, b]).unwrap();
        (curve.minimal_model().unwrap() == curve).then(|| {
            assert_has_its_sign(&curve);
            curve.is_positive_at_two()
        })
    }

    /// A minimal model with additive reduction is y² = x³ + ax + b over ℤ₂, and if its j is integral
    /// then ord Δ ≤ 18. Neither the lemma nor the table then looks beyond a and b modulo 2¹⁰.
    #[test]
    fn the_table_at_2_is_derived() {
        let mut classes = HashMap::new();
        for (a, b) in (1..=1024i64).flat_map(|a| (1..=1024).map(move |b| (a, b))) {
            let order = 4 + discriminant(a, b).trailing_zeros();
            if order > 18 || order > 3 * (4 + a.trailing_zeros()) {
                continue;
            }
            let modulus = 2 << (order / 2);
            let class = (a % modulus, b % modulus, modulus);
            let sign =
                *classes.entry(class).or_insert_with(|| derived_sign(class.0, class.1, modulus));
            let curve = Curve::new([0, 0, 0, a, b]).unwrap();
            assert!(sign.is_none_or(|sign| sign == curve.is_positive_at_two()), "{curve}");
        }
        assert!(classes.values().flatten().count() > 500);
    }

    #[test]
    fn the_functional_equation_confirms_the_other_wild_signs() {
        let scaled = |p: i64, most| {
            (0..=most).flat_map(move |e| [1, -1, 2, -2, 4, -4].map(|u| u * p.pow(e)))
        };
        let at_three = scaled(3, 4).flat_map(|a| scaled(3, 5).map(move |b| [0, 0, 0, a, b]));
        // The twists of curves with multiplicative reduction at 2.
        let twists =
            (1..=9).flat_map(|e| [-1, 2, -2].map(|d: i64| [0, d, 0, 0, d.pow(3) << (6 + e)]));
        at_three.chain(twists).flat_map(Curve::new).for_each(|curve| assert_has_its_sign(&curve));
    }
}
