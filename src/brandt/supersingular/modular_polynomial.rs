//! The classical modular polynomial Φ_ℓ(X, Y) modulo a prime, from the q-expansion of j.

use rayon::prelude::*;

/// The coefficient of XᵃYᵇ at `[a][b]`, for a prime ℓ < 2⁸ and a modulus p < 2²⁰. It costs ℓ⁵/2.
///
/// Φ_ℓ(j(q), j(q^ℓ)) = 0, and Φ_ℓ is X^(ℓ+1) + Y^(ℓ+1) plus a symmetric polynomial of degree ℓ in
/// each variable. The terms XᵃYᵇ + XᵇYᵃ with a ≤ b ≤ ℓ have poles of distinct orders a + ℓb, so
/// their coefficients are found one by one, without a division.
pub(super) fn modular_polynomial(l: usize, p: u64) -> Vec<Vec<u64>> {
    let pole = l * (l + 1);
    let j = q_times_j(pole + 1, p);
    let mut one = vec![0; pole + 1];
    one[0] = 1;
    let powers: Vec<Vec<u32>> =
        std::iter::successors(Some(one), |power| Some(product(power, &j, p))).take(l + 2).collect();

    // The polar part of the sum so far, from q^−pole to q⁰. Each entry takes under 2²⁴ products.
    let mut sum = vec![0u64; pole + 1];
    let add_monomial = |sum: &mut [u64], a: usize, b: usize, coefficient: u64| {
        let starts = (pole - a - l * b..=pole).step_by(l);
        for (start, &y) in starts.zip(&powers[b]) {
            let factor = coefficient * u64::from(y) % p;
            sum[start..].iter_mut().zip(&powers[a]).for_each(|(s, &x)| *s += factor * u64::from(x));
        }
    };
    let mut phi = vec![vec![0; l + 2]; l + 2];
    let lower_terms = (0..=l).rev().flat_map(|b| (0..=b).rev().map(move |a| (a, b)));
    for (a, b) in [(0, l + 1)].into_iter().chain(lower_terms) {
        let coefficient = if b > l { 1 } else { (p - sum[pole - a - l * b] % p) % p };
        (phi[a][b], phi[b][a]) = (coefficient, coefficient);
        add_monomial(&mut sum, a, b, coefficient);
        if a != b {
            add_monomial(&mut sum, b, a, coefficient);
        }
    }
    phi
}

/// q·j = E₄³/∏(1 − qⁿ)²⁴, to `length` terms.
fn q_times_j(length: usize, p: u64) -> Vec<u32> {
    let (mut e4, mut partitions) = (vec![0; length], vec![0; length]);
    (e4[0], partitions[0]) = (1, 1);
    for d in 1..length {
        let term = (240 * (d as u64).pow(3) % p) as u32;
        (d..length).step_by(d).for_each(|n| e4[n] = (e4[n] + term) % p as u32);
        (d..length).for_each(|n| partitions[n] = (partitions[n] + partitions[n - d]) % p as u32);
    }
    let eighth_power = (0..3).fold(partitions, |series, _| product(&series, &series, p));
    let cube_root = product(&e4, &eighth_power, p);
    product(&product(&cube_root, &cube_root, p), &cube_root, p)
}

fn product(x: &[u32], y: &[u32], p: u64) -> Vec<u32> {
    crate::resources::team::checkpoint();
    let coefficient = |n: usize| {
        let terms = x[..=n].iter().zip(y[..=n].iter().rev());
        (terms.map(|(&x, &y)| u64::from(x) * u64::from(y)).sum::<u64>() % p) as u32
    };
    (0..x.len()).into_par_iter().with_min_len(256).map(coefficient).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn level_2_is_the_classical_polynomial() {
        let phi: [[i64; 4]; 4] = [
            [-157_464_000_000_000, 8_748_000_000, -162_000, 1],
            [8_748_000_000, 40_773_375, 1488, 0],
            [-162_000, 1488, -1, 0],
            [1, 0, 0, 0],
        ];
        let p = 1_000_003;
        let expected = phi.map(|row| row.map(|c| c.rem_euclid(p) as u64));
        assert_eq!(modular_polynomial(2, p as u64), expected);
    }

    #[test]
    fn kroneckers_congruence_holds() {
        let mut expected = vec![vec![0; 15]; 15];
        (expected[14][0], expected[0][14], expected[13][13], expected[1][1]) = (1, 1, 12, 12);
        assert_eq!(modular_polynomial(13, 13), expected);
    }
}
