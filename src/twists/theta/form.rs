//! A weighted ternary form, split into a square and a binary form.
//!
//! Let u be a primitive vector of a Gross lattice of level N, of norm a prime to 2Nl, and complete
//! it to a basis. For v = (x, y, z) and t = (v, u),
//!
//! a·Q(v) = t² + 4N·F(y, z),
//!
//! where F is an integral form of discriminant −a. The series counts the v with l | Q(v), at the
//! exponent Q(v)/l. For a given (y, z) they are the t in at most two classes mod M = al, and the
//! weight w_l is constant on each such line.

use std::ops::Range;

use crate::arith::modular::{inverse_mod, quadratic_character, square_roots};

/// The vectors of one lattice, with their weights. Callers keep M times an exponent below 2⁶⁰.
#[derive(Debug, Clone)]
pub(super) struct WeightedForm {
    /// The factor of this form in the series.
    pub(super) multiplier: i32,
    /// a = Q(u).
    pub(super) norm: i64,
    /// The auxiliary prime l, or 1.
    pub(super) auxiliary: i64,
    /// The coefficients of y², yz and z² in F, which is reduced.
    pub(super) binary: [i64; 3],
    /// t − ax, as a linear form in y and z.
    pub(super) slope: [i64; 2],
    /// The orientation of v is this times t, mod 2N.
    pub(super) orientation: i64,
    /// At zl + y, for y and z mod l: the x mod l that have a weight, with it. The rest is padding,
    /// of weight 0.
    pub(super) lifts: Vec<[(u16, i8); 2]>,
}

/// The vectors with a given (y, z), and t in a given class mod M.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line {
    /// F(y, z).
    pub(super) value: i64,
    /// t, in 0..M.
    pub(super) class: i64,
    /// w_l, which is ±1.
    pub(super) weight: i8,
}

impl WeightedForm {
    /// M = al, which is odd.
    pub(super) fn modulus(&self) -> i64 {
        self.norm * self.auxiliary
    }

    /// The absolute value of the discriminant of F. For a Gross lattice it is a.
    pub(super) fn discriminant(&self) -> i64 {
        4 * self.binary[0] * self.binary[2] - self.binary[1].pow(2)
    }

    /// Visits one of each pair of opposite lines that has F ≠ 0 in `values`.
    #[inline(always)]
    pub(super) fn for_each_line(&self, values: Range<i64>, mut visit: impl FnMut(Line)) {
        let ([a, b, c], l, modulus) = (self.binary, self.auxiliary, self.modulus());
        let wrap = |t: i64| if t >= modulus { t - modulus } else { t };
        let step = self.slope[0].rem_euclid(modulus);
        for z in 0.. {
            // 4aF = s² + (4ac − b²)z², with s = 2ay + bz.
            let [low, high] =
                [values.start.max(1), values.end].map(|f| 4 * a * f - self.discriminant() * z * z);
            if high <= 0 {
                break;
            }
            let lifts = &self.lifts[(z % l * l) as usize..][..l as usize];
            let (inner, outer) = (ceiling_sqrt(low), ceiling_sqrt(high));
            let negative = if z == 0 { 0..0 } else { 1 - outer..1 - inner.max(1) };
            for s in [negative, inner..outer] {
                let [first, end] = [s.start, s.end].map(|s| -(b * z - s).div_euclid(2 * a));
                let mut t = (first * step + z * self.slope[1]).rem_euclid(modulus);
                let mut residue = first.rem_euclid(l) as usize;
                for y in first..end {
                    let value = (a * y + b * z) * y + c * z * z;
                    for &(x, weight) in lifts[residue].iter().take_while(|lift| lift.1 != 0) {
                        visit(Line { value, class: wrap(t + self.norm * i64::from(x)), weight });
                    }
                    t = wrap(t + step);
                    residue = if residue + 1 == lifts.len() { 0 } else { residue + 1 };
                }
            }
        }
    }
}

/// The table [`WeightedForm::lifts`]. The weight is χ_l of the first linear form that is not 0.
pub(super) fn lifts(
    gram: [[i64; 3]; 3],
    linear_forms: [[i64; 3]; 2],
    auxiliary: i64,
) -> Vec<[(u16, i8); 2]> {
    let l = auxiliary.abs();
    let (character, roots) = (quadratic_character(auxiliary), square_roots(l as u64));
    let dot = |v: [i64; 3], w: [i64; 3]| (v[0] * w[0] + v[1] * w[1] + v[2] * w[2]).rem_euclid(l);
    let weight = |v: [i64; 3]| {
        let mut values = linear_forms.iter().map(|&form| character[dot(form, v) as usize]);
        values.find(|&value| value != 0)
    };
    let a = gram[0][0];
    let over_a = inverse_mod(a, l as u64).expect("a is prime to l") as i64;
    let over = |y, z| {
        // Q(x, y, z) = ax² + 2bx + c.
        let [b, row_y, row_z] = gram.map(|row| dot(row, [0, y, z]));
        let discriminant = (b * b - a * (y * row_y + z * row_z)).rem_euclid(l);
        let root = roots[discriminant as usize].map(i64::from);
        let roots = root.into_iter().chain(root.filter(|&t| t != 0).map(|t| -t));
        let solutions = roots.map(|t| ((t - b) * over_a).rem_euclid(l));
        let mut weighted = solutions.filter_map(|x| Some((x as u16, weight([x, y, z])?)));
        std::array::from_fn(|_| weighted.next().unwrap_or((0, 0)))
    };
    (0..l * l).map(|k| over(k % l, k / l)).collect()
}

/// The least s ≥ 0 with s² ≥ n.
#[inline(always)]
pub(super) fn ceiling_sqrt(n: i64) -> i64 {
    // The rounded root is within 1 of the true one.
    let s = (n.max(0) as f64).sqrt() as i64;
    s + i64::from(s * s < n)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn square_roots_round_up_beside_large_squares() {
        for s in [2, 3, (1 << 26) + 1, (1 << 30) - 1, (1 << 31) - 1] {
            assert_eq!([-1, 0, 1].map(|k| ceiling_sqrt(s * s + k)), [s, s, s + 1]);
        }
        assert_eq!([-5, 0, 1].map(ceiling_sqrt), [0, 0, 1]);
    }
}
