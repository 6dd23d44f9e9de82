//! Positive definite binary quadratic forms: reduction, and class numbers.

use super::factor::is_square;

/// (a, b) of the reduced form that is equivalent to the positive definite form (a, b, c).
pub(crate) fn reduced(mut a: i128, mut b: i128, mut c: i128) -> (i128, i128) {
    loop {
        let shift = (a - b).div_euclid(2 * a);
        (b, c) = (b + 2 * a * shift, c + (b + a * shift) * shift);
        if a < c || (a == c && b >= 0) {
            return (a, b);
        }
        (a, b, c) = (c, -b, a);
    }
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
    match n % 4 {
        _ if n == 0 => -1,
        1 | 2 => 0,
        _ => {
            12 * class_number(-(n as i64)) as i64 - 6 * is_square_times(4) - 8 * is_square_times(3)
        }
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
}
