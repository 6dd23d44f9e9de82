//! Polynomials with given values at the integers of Hasse's interval, which are small between them.

use crate::newform::cell::hasse_interval;

/// Gauss–Seidel sweeps. The peaks hardly overlap, so each gains a digit or so.
const SWEEPS: usize = 12;

/// One narrow peak at each integer a of Hasse's interval. Polynomials are given by their
/// coefficients in Chebyshev's basis C_k(x), where x is a multiple of the eigenvalue.
pub(super) struct Peaks {
    pub(super) integers: Vec<i32>,
    /// C₀ … C_D at each integer.
    chebyshev: Vec<Vec<f64>>,
    /// The peak at each integer.
    peaks: Vec<Vec<f64>>,
    /// The value of each peak at each integer.
    overlaps: Vec<Vec<f64>>,
}

impl Peaks {
    /// With x = `scale`·a, which must be at most 1 on all of Hasse's interval.
    pub(super) fn new(p: u64, scale: f64, degree: usize) -> Self {
        let integers: Vec<i32> = hasse_interval(p).collect();
        let chebyshev: Vec<_> =
            integers.iter().map(|&a| chebyshev(scale * f64::from(a), degree)).collect();
        // Dirichlet's kernel has the least mean square. A slight taper lowers its side lobes.
        let taper =
            |k: usize| if k == 0 { 0.5 } else { 1.0 - 0.5 * (k as f64 / degree as f64).powi(2) };
        let peak = |at: &Vec<f64>| at.iter().enumerate().map(|(k, c)| taper(k) * c).collect();
        let peaks: Vec<Vec<f64>> = chebyshev.iter().map(peak).collect();
        let at_integers = |peak: &Vec<f64>| chebyshev.iter().map(|at| dot(peak, at)).collect();
        Self { overlaps: peaks.iter().map(at_integers).collect(), integers, chebyshev, peaks }
    }

    /// The sum of peaks that has about these values at the integers.
    pub(super) fn through(&self, value: impl Fn(i32) -> f64) -> Vec<f64> {
        let mut heights = vec![0.0; self.integers.len()];
        for _ in 0..SWEEPS {
            for (i, overlaps) in self.overlaps.iter().enumerate() {
                heights[i] += (value(self.integers[i]) - dot(overlaps, &heights)) / overlaps[i];
            }
        }
        let coefficient = |k| self.peaks.iter().zip(&heights).map(|(peak, h)| h * peak[k]).sum();
        (0..self.peaks[0].len()).map(coefficient).collect()
    }

    /// The least size of a polynomial at an integer.
    pub(super) fn least_value(&self, polynomial: &[f64]) -> f64 {
        self.chebyshev.iter().map(|at| dot(polynomial, at).abs()).fold(f64::INFINITY, f64::min)
    }

    /// The most that Σ C_k² is at an integer.
    pub(super) fn most_squares(&self) -> f64 {
        self.chebyshev.iter().map(|at| dot(at, at)).fold(0.0, f64::max)
    }
}

/// C₀(x) … C_degree(x).
fn chebyshev(x: f64, degree: usize) -> Vec<f64> {
    let pairs =
        std::iter::successors(Some((1.0, x)), |&(c, next)| Some((next, 2.0 * x * next - c)));
    pairs.take(degree + 1).map(|(c, _)| c).collect()
}

pub(super) fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::newform::filter::plan::kept_share;

    #[test]
    fn a_filter_is_one_at_the_integers_and_keeps_little_of_the_rest() {
        for (p, degree) in [(2, 400), (3, 40), (13, 150), (43, 80), (101, 300)] {
            let scale = 0.5 / (p as f64).sqrt();
            let peaks = Peaks::new(p, scale, degree);
            let filter = peaks.through(|_| 1.0);
            let at = |x: f64| dot(&filter, &chebyshev(x, degree));
            assert!(hasse_interval(p).all(|a| (at(scale * f64::from(a)) - 1.0).abs() < 1e-4));
            // The mean square for the measure of Kesten and McKay.
            let angles = (0..4000).map(|i| (f64::from(i) + 0.5) * std::f64::consts::PI / 4000.0);
            let term = |angle: f64| {
                let (p, (sin, cos)) = (p as f64, angle.sin_cos());
                2.0 * p * (p + 1.0) * (sin * at(cos)).powi(2)
                    / ((p + 1.0).powi(2) - 4.0 * p * cos * cos)
            };
            let ratio = angles.map(term).sum::<f64>() / 4000.0 / kept_share(p, degree);
            assert!((0.8..1.25).contains(&ratio), "{ratio} at {p}");
        }
    }
}
