//! A lower bound on heights, after Cremona and Siksek, and the bound that it gives on an index.

use std::f64::consts::{PI, TAU};

use num_integer::Integer;

use super::height::Heights;

/// The half circle 0 ≤ w ≤ ½ is cut into this many cells.
const CELLS: u32 = 128;

/// Covers the rounding in a product of up to K = 1000 factors below. With u = 2⁻⁵³, the kth power of
/// q is out by (2k + 110)u of itself, and a factor is at least 6·10⁻⁴ of that power, so its logarithm
/// is out by under 100 times as much and 10⁵u more. In all that is below 300K²u + 3·10⁵Ku.
const MARGIN: f64 = 1e-6;

impl Heights<'_> {
    /// A lower bound on ĥ(P), for P of infinite order and in the identity component at every place.
    ///
    /// No local height of nP at a prime is negative, so n²·ĥ(P) is at least the one at ∞. By
    /// Dirichlet, some n ≤ M has its logarithm w within 1/(M + 1) of 0, where that height is large.
    pub(super) fn lower_bound(&self) -> f64 {
        let map = &self.uniformisation;
        let y = map.tau.im().to_f64();
        // |θ₁(w)| = 2|q|^(1/8)·sin πw·∏(1 − qⁿ)(1 − 2qⁿ·cos 2πw + q²ⁿ).
        let q = (-TAU * y).exp() * if map.lattice.rectangular { 1.0 } else { -1.0 };
        let powers = std::iter::successors(Some(q), |power| Some(power * q));
        let powers: Vec<f64> = powers.take_while(|power| power.abs() > 1e-15).collect();
        let common: f64 = powers.iter().map(|power| (-power).ln_1p()).sum();
        let constant = map.height_constant.to_f64() - 2.0 * (2f64.ln() - PI * y / 4.0 + common);

        let margin = MARGIN * (powers.len() as f64 / 1000.0).powi(2).max(1.0);

        let (mut least, mut best) = (f64::INFINITY, 0f64);
        for cell in 1..=CELLS {
            // Each factor is monotonic in w, and so is largest at one end of the cell.
            let [left, right] =
                [cell - 1, cell].map(|k| (PI * f64::from(k) / f64::from(2 * CELLS)).sin());
            let factor = |&power: &f64| {
                let sine = if power > 0.0 { right } else { left };
                (1.0 - power).powi(2) + 4.0 * power * sine * sine
            };
            let product = |chunk: &[f64]| chunk.iter().map(factor).product::<f64>().ln();
            let log_theta = right.ln() + powers.chunks(16).map(product).sum::<f64>();
            least = least.min(constant - 2.0 * log_theta - margin);
            if least <= 0.0 {
                break;
            }
            best = best.max(least / f64::from((2 * CELLS).div_ceil(cell) - 1).powi(2));
        }
        best
    }

    /// The orders of the groups of components, at the bad primes and at ∞.
    pub(super) fn component_orders(&self) -> impl Iterator<Item = u64> {
        let real = 1 + u64::from(self.uniformisation.lattice.rectangular);
        self.local_data.iter().map(|local| local.tamagawa.into()).chain([real])
    }

    /// B such that p ≤ B·√R, if a subgroup of this rank and of regulator R is not saturated at a
    /// prime p that divides no [`Heights::component_orders`].
    ///
    /// In a group larger by the index p, the points that [`Heights::lower_bound`] covers have a
    /// regulator of at most i²R/p², where i is their index. Hermite's inequality does the rest.
    pub(crate) fn index_bound(&self, rank: usize) -> f64 {
        let exponent = self.component_orders().fold(1, |e, c| e.lcm(&c)) as f64;
        let order: f64 = self.component_orders().map(|c| c as f64).product();
        let rank = rank as i32;
        let hermite = (4f64 / 3.0).powi(rank * (rank - 1) / 2);
        let index = order.min(exponent.powi(rank));
        index * (hermite / self.lower_bound().powi(rank)).sqrt() * (1.0 + MARGIN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::curve::mordell_weil::uniformisation::Logarithm;
    use crate::flint::ball::Ball;

    /// In balls, some multiple nw of each w is high enough. The last two curves are nearly singular,
    /// with q close to 1 and to −1.
    #[test]
    fn the_bound_holds_on_the_whole_real_circle() {
        let t = 10i128.pow(10);
        let near_node = |c| [0, 0, 0, -3 * t * t, -2 * t * t * t + c];
        for ainvs in [[0, 0, 1, -1, 0], [0, -1, 1, 0, 0], near_node(1), near_node(-1)] {
            let curve = Curve::new(ainvs).unwrap();
            let heights = Heights::new(&curve, &[]);
            let (bound, map) = (heights.lower_bound(), &heights.uniformisation);
            assert!(bound > 0.0, "{curve}");
            for k in 1..=50 {
                let is_high = |n: i64| {
                    let w = Ball::from_i64(n * k % 101, map.bits()) / 101;
                    let height = map.local_height(&Logarithm { w, on_egg: false });
                    (height / (n * n) - Ball::from_f64(bound, 64)).is_positive()
                };
                assert!((1..101).any(is_high), "{curve} {k}");
            }
        }
    }
}
