//! Factorisation of words, and the functions that are read off it.

/// The primes of n ≥ 1 with their exponents, ascending. By trial division, so meant for n < 10¹⁴;
/// `flint::factor::factor` takes larger numbers.
pub(crate) fn factor(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    let mut p = 2;
    while p <= n / p {
        let exponent = valuation(n, p);
        if exponent > 0 {
            factors.push((p, exponent));
            n /= p.pow(exponent);
        }
        p += 1 + p % 2;
    }
    if n > 1 {
        factors.push((n, 1));
    }
    factors
}

/// The exponent of p in n ≥ 1.
pub(crate) fn valuation(mut n: u64, p: u64) -> u32 {
    let mut exponent = 0;
    while n.is_multiple_of(p) {
        n /= p;
        exponent += 1;
    }
    exponent
}

/// The divisors of the number with these factors, ascending.
pub(crate) fn divisors(factors: &[(u64, u32)]) -> Vec<u64> {
    let mut divisors = vec![1];
    for &(p, exponent) in factors {
        divisors =
            divisors.iter().flat_map(|d| (0..=exponent).map(move |k| d * p.pow(k))).collect();
    }
    divisors.sort_unstable();
    divisors
}

/// Euler's φ(n).
pub(crate) fn totient(n: u64) -> u64 {
    factor(n).iter().map(|&(p, exponent)| (p - 1) * p.pow(exponent - 1)).product()
}

/// The root of a perfect square.
pub(crate) fn exact_square_root(n: u64) -> Option<u64> {
    Some(n.isqrt()).filter(|root| root * root == n)
}

pub(crate) fn is_square(n: u64) -> bool {
    exact_square_root(n).is_some()
}

/// Whether d is 1 or the discriminant of a quadratic field.
pub(crate) fn is_fundamental_discriminant(d: i64) -> bool {
    let square_free = |n: i64| factor(n.unsigned_abs()).iter().all(|&(_, e)| e == 1);
    match d.rem_euclid(16) {
        1 | 5 | 9 | 13 => square_free(d),
        8 | 12 => square_free(d / 4),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn factors_divisors_and_totient() {
        assert_eq!(factor(235200), [(2, 6), (3, 1), (5, 2), (7, 2)]);
        assert!(factor(1).is_empty());
        assert_eq!(divisors(&factor(12)), [1, 2, 3, 4, 6, 12]);
        assert_eq!(totient(360), 96);
        assert_eq!([0, 48, 49, u64::MAX].map(exact_square_root), [Some(0), None, Some(7), None]);
    }

    #[test]
    fn fundamental_discriminants() {
        let found: Vec<i64> = (-16..=13).filter(|&d| is_fundamental_discriminant(d)).collect();
        assert_eq!(found, [-15, -11, -8, -7, -4, -3, 1, 5, 8, 12, 13]);
    }
}
