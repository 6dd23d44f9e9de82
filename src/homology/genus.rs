//! Dimension formulas for weight 2 (Shimura, Propositions 1.40 and 1.43).

use crate::Level;
use crate::arith::modular::kronecker;

/// The number of cusps of X₀(N): Σ φ(gcd(d, N/d)).
pub(crate) fn cusp_count(level: Level) -> u64 {
    level.factors().iter().map(|&(q, e)| q.pow(e / 2) + q.pow((e - 1) / 2)).product()
}

/// The genus of X₀(N), which is the dimension of S₂(Γ0(N)).
pub(crate) fn genus(level: Level) -> u64 {
    let factors = level.factors();
    let elliptic_points = |discriminant: i64| -> u64 {
        let local = |&(q, e): &(u64, u32)| match kronecker(discriminant, q) {
            0 if e > 1 => 0,
            symbol => (1 + symbol) as u64,
        };
        factors.iter().map(local).product()
    };
    let corrections = 3 * elliptic_points(-4) + 4 * elliptic_points(-3) + 6 * cusp_count(level);
    (12 + level.index() - corrections) / 12
}

/// The dimension of the new subspace of S₂(Γ0(N)).
pub(crate) fn new_dimension(level: Level) -> u64 {
    dimension_new_at(level, |_| true)
}

/// The dimension of the cusp forms that are new at the chosen primes, by inverting
/// g(N) = Σ σ₀(N/M)·new(M) there.
pub(crate) fn dimension_new_at(level: Level, is_chosen: impl Fn(u64) -> bool) -> u64 {
    let mut terms = vec![(level, 1)];
    for (q, e) in level.factors().into_iter().filter(|&(q, _)| is_chosen(q)) {
        let lowered = |&(level, weight): &(Level, i64)| {
            let steps = [1, -2, 1].into_iter().zip(0..=e);
            steps.filter_map(move |(w, k)| {
                Some((Level::new(level.get() / q.pow(k)).ok()?, weight * w))
            })
        };
        terms = terms.iter().flat_map(lowered).collect();
    }
    terms.iter().map(|&(lower, weight)| weight * genus(lower) as i64).sum::<i64>() as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dimensions_agree_with_pari() {
        // mfdim([N, 2], 1) and mfdim([N, 2], 0).
        let rows = [(1, 0, 0), (11, 1, 1), (33, 3, 1), (37, 2, 2), (49, 1, 1), (5077, 422, 422)];
        for (n, cuspidal, new) in rows {
            let level = Level::new(n).unwrap();
            assert_eq!((genus(level), new_dimension(level)), (cuspidal, new), "level {n}");
        }
    }
}
