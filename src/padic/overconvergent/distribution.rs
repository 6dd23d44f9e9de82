//! Approximate distributions on ℤ_p, and the action of Σ₀(p) on them (§2.4).

use rug::ops::RemRoundingAssign;
use rug::{Assign, Integer};

use crate::arith::matrix::Matrix2;
use crate::padic::residues::Residues;

/// The moments μ(tʲ) modulo pⁿ⁻ʲ, for j < n: a distribution modulo the step Filⁿ of the filtration.
pub(crate) type Distribution = Vec<Integer>;

/// A sum of terms ±μ|γ modulo Filⁿ, with the room in which they are worked out.
pub(super) struct Sum<'a> {
    /// p⁰, …, pⁿ.
    powers: &'a [Integer],
    total: Distribution,
    work: Distribution,
    scales: Vec<Integer>,
}

impl<'a> Sum<'a> {
    pub(super) fn new(ring: &'a Residues, n: usize) -> Self {
        let zero = || vec![Integer::new(); n];
        Self { powers: &ring.powers[..=n], total: zero(), work: zero(), scales: zero() }
    }

    /// Adds sign·μ|γ, where (μ|γ)(h) = μ(h((b + dt)/(a + ct))), for p ∤ a and p | c.
    ///
    /// With t = as and w = s/(1 + cs), the fraction is (b + w·det γ)/a. Each of the two
    /// substitutions is a Pascal triangle of products by one word: at most n² of them in all.
    pub(super) fn add(&mut self, sign: i8, mu: &[Integer], gamma: Matrix2) {
        let Self { powers, total, work: v, scales } = self;
        let (n, Matrix2 { a, b, c, d }) = (total.len(), gamma);
        if mu.iter().all(Integer::is_zero) {
            return;
        }
        let inverse = Integer::from(a).invert(&powers[n]).expect("γ is in Σ₀(p)");
        scales[0].assign(1);
        for k in 1..n {
            let (done, rest) = scales.split_at_mut(k);
            rest[0].assign(&done[k - 1] * &inverse);
            rest[0] %= &powers[n - k];
        }
        for k in 0..n {
            v[k].assign(&mu[k] * &scales[k]);
            v[k] %= &powers[n - k];
        }

        // If p divides det γ, then μ(wʲ) gains a factor pʲ, and half of each triangle is in Filⁿ.
        let determinant =
            Integer::from(i128::from(a) * i128::from(d) - i128::from(b) * i128::from(c));
        let contracts = determinant.is_divisible(&powers[1]);
        let mut power = Integer::from(1);
        for j in 1..n {
            let end = if contracts { n - j } else { n };
            if j >= end {
                v[j].assign(0);
                continue;
            }
            if c != 0 {
                for k in (j + 1..end).rev() {
                    let (low, high) = v.split_at_mut(k);
                    low[k - 1] -= &high[0] * c;
                }
            }
            power *= &determinant;
            v[j] *= &power;
            v[j] %= &powers[n - j];
        }
        for j in (1..n).filter(|_| b != 0) {
            let end = if contracts { (n + j).div_ceil(2) } else { n };
            for k in (j..end).rev() {
                let (low, high) = v.split_at_mut(k);
                high[0] += &low[k - 1] * b;
            }
        }

        for ((total, moment), scale) in total.iter_mut().zip(&*v).zip(&*scales) {
            if sign > 0 { *total += moment * scale } else { *total -= moment * scale }
        }
    }

    pub(super) fn merge(mut self, other: Self) -> Self {
        self.total.iter_mut().zip(other.total).for_each(|(x, y)| *x += y);
        self
    }

    /// The sum times a scalar, each moment being its least residue.
    pub(super) fn times(mut self, scalar: &Integer) -> Distribution {
        for (moment, modulus) in self.total.iter_mut().zip(self.powers.iter().rev()) {
            *moment *= scalar;
            moment.rem_euc_assign(modulus);
        }
        self.total
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::{Pow, RemRounding};

    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn point_masses_move_by_the_fractional_linear_map() {
        let mut random = Random::new(9);
        for (p, n) in [2, 3, 11].into_iter().flat_map(|p| (1..14).map(move |n| (p, n))) {
            let ring = Residues::new(p as u64, n);
            let dirac = |t: Integer| -> Distribution {
                (0..n).map(|j| t.clone().pow(j as u32).rem_euc(&ring.powers[n - j])).collect()
            };
            for factor in [1, p] {
                let [a, b, c, d, t] = [0; 5].map(|_| random.below(2000) as i64 - 1000);
                let gamma = Matrix2::new(a * p + 1, b, c * p, d * factor);
                let mut sum = Sum::new(&ring, n);
                sum.add(-1, &dirac(t.into()), gamma);
                let image = ring.inverse(gamma.a + gamma.c * t) * (gamma.b + gamma.d * t);
                assert_eq!(sum.times(&(-1).into()), dirac(image), "{gamma:?} modulo {p}^{n}");
            }
        }
    }
}
