//! The weights of the a_n in the derivatives of an L-series at its centre, in ball arithmetic.
//!
//! They are the Taylor coefficients in t of G(t, x) = ∫₁^∞ e^(−xy)·y^(s − 1) dy, at s = k/2 + t:
//!
//!   G(t, x) = x^(−s)·Γ(s) − Σ_(j≥0) (−x)ʲ/(j!·(s + j)).

use std::ops::Range;

use crate::flint::ball::Ball;
use crate::resources::team::checkpoint;

/// The coefficients of G at some orders, for one weight k ≥ 2.
pub(crate) struct UpperGamma {
    weight: i64,
    orders: Range<usize>,
    /// Where the series is cut.
    bits: u32,
    /// The coefficients of Γ(k/2 + t).
    pub(super) gamma: Vec<Ball>,
}

impl UpperGamma {
    pub(crate) fn new(weight: u32, orders: Range<usize>, bits: u32) -> Self {
        let gamma = (Ball::from_i64(weight.into(), bits) / 2).gamma_series(orders.end);
        Self { weight: weight.into(), orders, bits, gamma }
    }

    /// With an absolute error of about 2^−bits.
    pub(crate) fn cut_at(self, bits: u32) -> Self {
        Self { bits, ..self }
    }

    /// The series has terms as large as eˣ, so x needs 1.5·x more bits than the result is to have.
    pub(crate) fn at(&self, x: &Ball) -> Vec<Ball> {
        if self.orders == (0..1) && self.weight % 2 == 0 {
            // Integration by parts ends, when s is an integer.
            let decay = (-x).exp();
            return vec![
                (1..self.weight / 2).fold(&decay / x, |lower, j| (lower * j + &decay) / x),
            ];
        }
        let minus_log = -&x.ln();
        let powers = exponential(&minus_log, self.orders.end);
        let scale = (minus_log * self.weight / 2).exp();
        let convolution = |r: usize| {
            let products = (0..=r).map(|j| &powers[j] * &self.gamma[r - j]);
            products.fold(Ball::zero(x.bits()), |sum, product| sum + product) * &scale
        };
        let mut values: Vec<Ball> = self.orders.clone().map(convolution).collect();
        let (size, mut term, mut log_term) = (x.to_f64(), Ball::from_i64(1, x.bits()), 0.0);
        for j in 0.. {
            checkpoint();
            // The coefficient of tʳ in −1/(s + j) is the (r + 1)th power of −2/(k + 2j).
            let step = |before: &Ball| before.times_power_of_two(1) / -(self.weight + 2 * j);
            let mut scaled = (0..self.orders.start).fold(term.clone(), |before, _| step(&before));
            for value in &mut values {
                scaled = step(&scaled);
                *value = &*value + &scaled;
            }
            // From here the terms fall by half or more, so the rest is below the last.
            if j as f64 > 2.01 * size && log_term < -f64::from(self.bits) {
                break;
            }
            term = term * x / -(j + 1);
            log_term += (size / (j + 1) as f64).log2();
        }
        values.into_iter().map(|value| value.widened(&term)).collect()
    }
}

/// The first `count` ≥ 1 coefficients of exp(c·t).
pub(crate) fn exponential(c: &Ball, count: usize) -> Vec<Ball> {
    let mut series = vec![Ball::from_i64(1, c.bits())];
    (1..count).for_each(|k| series.push(&series[k - 1] * c / k as i64));
    series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closed_form_is_the_sum_of_the_series() {
        for (weight, x) in [(2, 0.1), (4, 3.0), (12, 20.0)] {
            let at = |orders| UpperGamma::new(weight, orders, 200).at(&Ball::from_f64(x, 300));
            let difference = &at(0..1)[0] - &at(0..2)[0];
            assert!(difference.contains_zero() && (-&difference.abs() + 1).is_positive());
        }
    }
}
