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

/// The dimension of the new subspace of S₂(Γ0(N)), by inverting g(N) = Σ σ₀(N/M)·new(M).
pub(crate) fn new_dimension(level: Level) -> u64 {
    let term = |lower: Level| {
        let cofactor = crate::arith::factor::factor(level.get() / lower.get());
        let weight = |&(_, e): &(u64, u32)| [1, -2, 1].get(e as usize).copied().unwrap_or(0);
        cofactor.iter().map(weight).product::<i64>() * genus(lower) as i64
    };
    level.divisors().into_iter().map(term).sum::<i64>() as u64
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
