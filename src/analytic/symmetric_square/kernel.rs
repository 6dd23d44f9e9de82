//! The weight V(x) = 4x·f₀(x) + 2f₁(x), where f_m(x) = ∫ tᵐ·exp(−t² − x/t) dt over t > 0.
//!
//! It is x² times the inverse Mellin transform of Γ(z)·Γ(z/2)·(1/(z − 2) + 1/(z − 1)). The f_m are
//! those of Abramowitz and Stegun, §27.5: f_m′ = −f_{m−1}, and 2f_m = (m − 1)·f_{m−2} + x·f_{m−3}.

use crate::flint::ball::Ball;

/// The power series is cut where its terms are below this.
const NEGLIGIBLE: f64 = 1e-34;

/// The first `length` Taylor coefficients of V at x > 0.
pub(super) fn taylor_series(x: &Ball, length: usize) -> Vec<Ball> {
    // Entry k is f_{1−k}(x).
    let mut f = first_three(x).to_vec();
    for k in 3..=length {
        f.push((&f[k - 3] * 2 + &f[k - 1] * (k as i64 - 3)) / x);
    }
    let mut factor = Ball::from_i64(1, x.bits());
    let coefficient = |k: usize| {
        let c = (&f[k + 1] * x * 4 + &f[k] * (2 - 4 * k as i64)) * &factor;
        factor = &factor / -(k as i64 + 1);
        c
    };
    (0..length).map(coefficient).collect()
}

/// An upper bound on V(x), which decreases for x ≥ 4 and is then within a fifth of the truth.
///
/// With t₀ = (x/2)^(1/3), the exponent t² + x/t is 3t₀² + (t − t₀)²(1 + 2t₀/t), and the last factor
/// is at least 3 up to t₀, and 2 up to 2t₀.
pub(super) fn bound(x: f64) -> f64 {
    let t = (x / 2.0).cbrt();
    let integral = 0.512 + 0.627 + 0.887 * (-t * t).exp();
    ((4.0 * x + 2.0 * t) * integral + 1.0) * (-3.0 * t * t).exp()
}

/// f₁, f₀ and f₋₁, from 2f₁ = Σ (α_k·ln x + β_k), where α_k and β_k are multiples of xᵏ.
fn first_three(x: &Ball) -> [Ball; 3] {
    let (bits, log, square) = (x.bits(), x.ln(), x * x);
    let zero = || Ball::zero(bits);
    let mut terms = vec![
        [zero(), zero() + 1],
        [zero(), -&(Ball::pi(bits).sqrt() * x)],
        [-&square, (Ball::euler_gamma(bits) - 1) * &square * -3 / 2],
    ];
    let factor = &square * -2;
    let rest = loop {
        let k = terms.len() as i64;
        let ([alpha, beta], divisor) = (&terms[k as usize - 2], k * (k - 1) * (k - 2));
        let alpha = alpha * &factor / divisor;
        let beta = (beta * &factor - &alpha * (3 * k * k - 6 * k + 2)) / divisor;
        terms.push([alpha, beta]);
        // From here max(|α|, |β|) falls by 4 every two terms, and by 2 even with its weight.
        if k >= 7 && divisor as f64 > 17.0 * square.to_f64() {
            let last =
                terms[k as usize - 1..].iter().flatten().map(|c| c.to_f64().abs() + c.radius());
            let rest = last.sum::<f64>() * (2 * k * k) as f64 * (log.to_f64().abs() + 2.0);
            if rest < NEGLIGIBLE {
                break Ball::from_f64(rest, bits);
            }
        }
    };

    // 2f₁, and x and x² times its first two derivatives.
    let mut sums = [zero(), zero(), zero()];
    for ([alpha, beta], k) in terms.iter().zip(0..) {
        let term = alpha * &log + beta;
        let [value, first, second] = sums;
        sums = [
            value + &term,
            first + &term * k + alpha,
            second + term * (k * (k - 1)) + alpha * (2 * k - 1),
        ];
    }
    let [value, first, second] = sums.map(|sum| sum.widened(&rest) / 2);
    [value, -&first / x, second / square]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_is_the_integral_and_lies_below_its_bound() {
        let integral = |x: f64| {
            let nodes = (-1200..300).map(|i| (f64::from(i) / 50.0).exp());
            nodes.map(|t| (4.0 * x + 2.0 * t) * t * (-t * t - x / t).exp() / 50.0).sum::<f64>()
        };
        for x in [0.001, 0.5, 4.0, 30.0, 100.0] {
            let series = taylor_series(&Ball::from_f64(x, 256), 20);
            let step = x / 32.0;
            let value = series.iter().rev().fold(0.0, |sum, c| sum * step + c.to_f64());
            assert!((value / integral(x + step) - 1.0).abs() < 1e-11, "{x}");
            assert!(value < bound(x + step) && series[0].radius() < 1e-30);
        }
    }
}
