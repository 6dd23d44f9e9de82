//! Positive definite binary quadratic forms: reduction, and class numbers.

use num_integer::Integer;
use num_traits::Signed;

use super::big::nearest;
use super::factor::is_square;

/// A basis u, v of ℤ² with 2·|(u, v)| ≤ (u, u) ≤ (v, v).
pub(crate) struct ReducedBasis<T> {
    pub(crate) vectors: [[T; 2]; 2],
    /// (u, u), (u, v) and (v, v).
    pub(crate) gram: [T; 3],
    /// Whether its determinant is +1.
    pub(crate) is_proper: bool,
}

/// Gauss's reduction of the positive form a·x² + 2b·xy + c·y². Stored moments depend on which basis
/// it gives where there are several.
pub(crate) fn gauss<T: Integer + Signed + Clone>([mut a, mut b, mut c]: [T; 3]) -> ReducedBasis<T> {
    let (mut u, mut v, mut is_proper) = ([T::one(), T::zero()], [T::zero(), T::one()], true);
    loop {
        let k = nearest(&b.abs(), &a) * b.signum();
        let less = |x: &T, y: &T| x.clone() - k.clone() * y.clone();
        let product = less(&b, &a);
        (c, b) = (less(&c, &(b + product.clone())), product);
        v = [less(&v[0], &u[0]), less(&v[1], &u[1])];
        if a <= c {
            return ReducedBasis { vectors: [u, v], gram: [a, b, c], is_proper };
        }
        (a, c, u, v, is_proper) = (c, a, v, u, !is_proper);
    }
}

/// (a, b) of the reduced form that is equivalent to the positive definite form (a, b, c).
pub(crate) fn reduced(a: i128, b: i128, c: i128) -> (i128, i128) {
    let ReducedBasis { gram: [a, b, c], is_proper, .. } = gauss([2 * a, b, 2 * c]);
    let is_ambiguous = a == c || a == 2 * b.abs();
    let sign = if is_proper { 1 } else { -1 };
    (a / 2, if is_ambiguous { b.abs() } else { sign * b })
}

/// The number of reduced forms of a discriminant D < 0, primitive or not.
pub(crate) fn class_number(d: i64) -> usize {
    let with_middle = |b: i64| {
        let ac = (b * b - d) / 4;
        let divisors = (b.max(1)..=ac.isqrt()).filter(|a| ac % a == 0);
        divisors.map(|a| if b == 0 || a == b || a * a == ac { 1 } else { 2 }).sum::<usize>()
    };
    (d & 1..=(-d / 3).isqrt()).step_by(2).map(with_middle).sum()
}

/// 12·H(n), for Hurwitz's class number: the forms of discriminant −n, of which the multiples of
/// x² + y² count a half and those of x² + xy + y² a third. H(0) is −1/12.
pub(crate) fn twelve_hurwitz(n: u64) -> i64 {
    let is_square_times = |k: u64| i64::from(n.is_multiple_of(k) && is_square(n / k));
    let excess = || 6 * is_square_times(4) + 8 * is_square_times(3);
    match n % 4 {
        _ if n == 0 => -1,
        1 | 2 => 0,
        _ => 12 * class_number(-(n as i64)) as i64 - excess(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::is_fundamental_discriminant;
    use crate::arith::modular::kronecker;

    #[test]
    fn class_numbers_are_dirichlets() {
        for d in (-400..-4).filter(|&d| is_fundamental_discriminant(d)) {
            let sum: i64 = (1..-d).map(|n| n * i64::from(kronecker(d, n as u64))).sum();
            assert_eq!(class_number(d) as i64, sum / d);
        }
    }

    /// Σ H(4n − t²) over all t is the sum of max(d, n/d) over the divisors of n.
    #[test]
    fn hurwitz_class_numbers_obey_kroneckers_relation() {
        for n in 1..200u64 {
            let largest = (4 * n).isqrt() as i64;
            let sum: i64 =
                (-largest..=largest).map(|t| twelve_hurwitz(4 * n - (t * t) as u64)).sum();
            let expected: u64 = (1..=n).filter(|d| n % d == 0).map(|d| d.max(n / d)).sum();
            assert_eq!(sum, 12 * expected as i64, "{n}");
        }
    }

    #[test]
    fn each_reduced_form_is_found_again_from_its_equivalents() {
        for (a, b, c) in [(1, 0, 1), (2, 2, 3), (3, 1, 3), (2, -1, 3), (2, 1, 3), (5, -4, 9)] {
            let (mut x, mut y, mut z) = (a, b, c);
            for k in [0, 1, -3, 2, 7, -1, 4] {
                (x, y, z) = (z + (y + x * k) * k, -y - 2 * x * k, x);
                assert_eq!(reduced(x, y, z), (a, b));
                let ReducedBasis { vectors: [[p, q], _], gram, .. } = gauss([2 * x, y, 2 * z]);
                assert_eq!(2 * (x * p * p + y * p * q + z * q * q), gram[0]);
            }
        }
    }
}
