//! The coefficients of a theta series in a window of exponents, by the cheaper of two methods.

use std::f64::consts::PI;
use std::ops::Range;

use super::form::ceiling_sqrt;
use super::series::ThetaSeries;
use super::{enumeration, product};

/// Enumeration: the nanoseconds to start one line in one piece of the window.
const LINE_START_COST: f64 = 20.0;
/// Enumeration: the nanoseconds to add one lattice point.
const POINT_COST: f64 = 4.0;
/// Products: the nanoseconds to enter one line in a binary series.
const BINARY_LINE_COST: f64 = 9.0;
/// Products: the nanoseconds to clear and scan one coefficient of a binary series.
const BINARY_COEFFICIENT_COST: f64 = 0.1;
/// Products: the nanoseconds to make and sort one term of a unary series.
const SQUARE_COST: f64 = 80.0;
/// Products: the nanoseconds for one addition in one lane.
const LANE_COST: f64 = 0.06;

impl ThetaSeries {
    /// Adds the coefficients of qⁿ to `window`, for n from `start` ≥ 1 on, by the cheaper method.
    pub(crate) fn add_to(&self, window: &mut [i32], start: i64) {
        let exponents = start..start + window.len() as i64;
        let level = (self.period + 3) / 4;
        let shapes = self.forms.iter().map(|form| Shape::new(level, form.norm, form.auxiliary));
        let costs = shapes.map(|shape| shape.costs(&exponents));
        if costs.map(|[enumeration, product]| product - enumeration).sum::<f64>() < 0.0 {
            product::add_to(self, window, start);
        } else {
            enumeration::add_to(self, window, start);
        }
        self.add_axes(window, start);
    }

    /// Adds the multiples of u, which both methods leave out. With an auxiliary prime they have
    /// weight 0.
    fn add_axes(&self, window: &mut [i32], start: i64) {
        for form in self.forms.iter().filter(|form| form.auxiliary == 1) {
            let first = ceiling_sqrt((start + form.norm - 1) / form.norm);
            for x in first.. {
                let Some(entry) = window.get_mut((form.norm * x * x - start) as usize) else {
                    break;
                };
                let sign = self.sign_at(form, form.norm * x);
                *entry = entry.wrapping_add(form.multiplier.wrapping_mul(sign.into()));
            }
        }
    }
}

/// What the cost of a form depends on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    level: f64,
    norm: f64,
    auxiliary: f64,
}

impl Shape {
    pub(super) fn new(level: i64, norm: i64, auxiliary: i64) -> Self {
        Self { level: level as f64, norm: norm as f64, auxiliary: auxiliary as f64 }
    }

    /// M = al.
    pub(super) fn modulus(self) -> f64 {
        self.norm * self.auxiliary
    }

    /// Rough nanoseconds for these exponents, by enumeration and by products.
    pub(super) fn costs(self, exponents: &Range<i64>) -> [f64; 2] {
        let (low, high) = (exponents.start as f64, exponents.end as f64);
        let (modulus, four_n) = (self.modulus(), 4.0 * self.level);
        let lines = PI * modulus * high / (four_n * self.norm.sqrt());
        let volume = high.powf(1.5) - low.powf(1.5);
        let points = 4.0 * PI / 3.0 * self.auxiliary.sqrt() * volume / four_n;
        let pieces = ((high - low) / enumeration::PIECE as f64).ceil();

        let (squares, tile) = ((modulus * high).sqrt(), product::TILE as f64);
        let binary = BINARY_COEFFICIENT_COST * modulus * (high / four_n + 2.0 * tile);
        let sums =
            LANE_COST * (2.0 / 3.0 * modulus.sqrt() * volume / four_n + 2.0 * squares * tile);
        [
            LINE_START_COST * lines * pieces + POINT_COST * points,
            BINARY_LINE_COST * lines + binary + SQUARE_COST * squares + sums,
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::super::gross::theta_series;
    use super::*;
    use crate::Curve;
    use crate::analytic::form::CurveForm;
    use crate::arith::factor::{factor, is_fundamental_discriminant};
    use crate::arith::modular::kronecker;
    use crate::brandt::quaternion::classes::IdealClasses;
    use crate::brandt::quaternion::eigenvector::Eigenvector;
    use crate::brandt::quaternion::order::Order;

    fn series_of(ainvs: [i64; 5], inert: u64, auxiliary: i64) -> ThetaSeries {
        let form = CurveForm::new(&Curve::new(ainvs).unwrap()).unwrap();
        let classes = IdealClasses::new(Order::new(form.level, inert)).unwrap();
        let vector = Eigenvector::new(&classes, &form.curve, &form.atkin_lehner).unwrap();
        theta_series(&classes, &vector.folded(), &vector.involution_signs, auxiliary)
    }

    /// The coefficients from q⁰ to q^last.
    fn coefficients(series: &ThetaSeries, last: usize) -> Vec<i32> {
        let mut all = vec![0; last + 1];
        series.add_to(&mut all[1..], 1);
        all
    }

    #[test]
    fn level_11_gives_grosss_series() {
        let mut expected = [0; 24];
        for (n, c) in [(3, 1), (4, -1), (11, -1), (12, -1), (15, 1), (16, 2), (20, 1), (23, -1)] {
            expected[n] = c;
        }
        assert_eq!(coefficients(&series_of([0, -1, 1, -10, -20], 11, 1), 23), expected);
    }

    #[test]
    fn level_37_gives_the_papers_heegner_indices() {
        let all = coefficients(&series_of([0, 0, 1, -1, 0], 37, 5), 95);
        let indices = [7, 11, 40, 47, 67, 71, 83, 84, 95].map(|n| all[n] * all[7]);
        assert_eq!(indices, [1, -1, -2, 1, -6, -1, 1, 1, 0]);
    }

    /// 12·H(n), by counting reduced forms.
    fn twelve_times_hurwitz(n: i64) -> i32 {
        let pairs = (1..=n.isqrt()).flat_map(|a| (1 - a..=a).map(move |b| (a, b)));
        let forms = pairs.filter(|(a, b)| (b * b + n) % (4 * a) == 0);
        let weight = |(a, b): (i64, i64)| match (b * b + n) / (4 * a) {
            c if c < a || (c == a && b < 0) => 0,
            c if c == a && b == 0 => 6,
            c if c == a && b == a => 4,
            _ => 12,
        };
        forms.map(weight).sum()
    }

    #[test]
    fn the_eisenstein_vector_gives_class_numbers() {
        for level in [2, 3, 11, 37, 389, 2 * 3 * 5 * 7] {
            let primes: Vec<u64> = factor(level).iter().map(|&(p, _)| p).collect();
            let classes = IdealClasses::new(Order::new(level, primes[0])).unwrap();
            let vector: Vec<_> =
                classes.weights.iter().map(|&w| 12 / i64::from(w)).enumerate().collect();
            let sign = |p| if p == primes[0] { 1 } else { -1 };
            let signs = vec![1; primes.len()];
            let all = coefficients(&theta_series(&classes, &vector, &signs, 1), 600);
            for d in (-600..0).filter(|&d| is_fundamental_discriminant(d)) {
                let local: i32 = primes.iter().map(|&p| 1 - sign(p) * kronecker(d, p)).product();
                assert_eq!(2 * all[-d as usize], local * twelve_times_hurwitz(-d), "{level}, {d}");
            }
        }
    }

    #[test]
    fn products_agree_with_enumeration_in_every_window() {
        let all = [
            series_of([0, -1, 1, -10, -20], 11, 1),
            series_of([0, -1, 1, -10, -20], 11, -3),
            series_of([0, 0, 1, -1, 0], 37, 5),
            series_of([1, 0, 1, 4, -6], 2, 1),
            series_of([1, 0, 1, 4, -6], 7, -3),
            series_of([0, 1, 1, -2, 0], 389, 5),
        ];
        for series in &all {
            let mut whole = vec![0; 120_000];
            enumeration::add_to(series, &mut whole, 1);
            assert!(whole.iter().filter(|&&c| c != 0).count() > 1000);
            for (skip, length) in [(0, 120_000), (0, 7), (77_777, 1), (30_001, 50_000)] {
                let mut windows = [(); 3].map(|()| vec![0; length]);
                enumeration::add_to(series, &mut windows[0], skip as i64 + 1);
                product::add_to(series, &mut windows[1], skip as i64 + 1);
                product::add_in_chunks(series, &mut windows[2], skip as i64 + 1, 1000);
                assert!(windows.iter().all(|window| *window == whole[skip..skip + length]));
            }
        }
    }
}
