//! A histogram that is filled a value at a time, beside the normal curve that fits it.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::axis::Axis;
use super::chart::{Chart, Marks, Series};

const MOST_BARS: i64 = 60;
const CURVE_POINTS: u32 = 200;
/// Half the drawn width of a bar, as a share of its interval. Below ½ it leaves a gap.
const HALF_BAR: f64 = 0.45;

/// Counts values at the nearest of the points origin + k·step. Every bar has equally many of those,
/// so values that lie in a progression show no false pattern.
pub(super) struct Histogram {
    origin: f64,
    step: f64,
    counts: BTreeMap<i64, u64>,
    /// Σ 1, Σ x and Σ x².
    moments: [f64; 3],
}

impl Histogram {
    pub(super) fn new(origin: f64, step: f64) -> Self {
        Self { origin, step, counts: BTreeMap::new(), moments: [0.0; 3] }
    }

    pub(super) fn add(&mut self, x: f64) {
        *self.counts.entry(((x - self.origin) / self.step).round() as i64).or_default() += 1;
        let [count, sum, squares] = self.moments;
        self.moments = [count + 1.0, sum + x, squares + x * x];
    }

    /// The width of the bars, and the centre and height of each that is not empty.
    fn bars(&self) -> (f64, Vec<[f64; 2]>) {
        let [first, last] = [self.counts.first_key_value(), self.counts.last_key_value()]
            .map(|entry| entry.map_or(0, |(&k, _)| k));
        let bars = (2 * self.moments[0].sqrt() as i64).clamp(MOST_BARS / 3, MOST_BARS);
        let points = (last - first) / bars + 1;
        let mut heights = BTreeMap::<i64, u64>::new();
        for (k, count) in &self.counts {
            *heights.entry((k - first) / points).or_default() += count;
        }
        let bar = |(bar, height): (i64, u64)| {
            let k = (first + bar * points) as f64 + (points - 1) as f64 / 2.0;
            [self.origin + k * self.step, height as f64]
        };
        (points as f64 * self.step, heights.into_iter().map(bar).collect())
    }

    /// `name` is that of a value, and `things` is what is counted.
    pub(super) fn chart(&self, title: String, name: &str, things: &str) -> Chart {
        let ((width, bars), [count, sum, squares]) = (self.bars(), self.moments);
        let sides = bars.iter().flat_map(|[x, _]| [x - width, x + width]);
        let x = Axis::real(name, sides);
        let bar =
            |&[x, height]: &[f64; 2]| [[x - HALF_BAR * width, 0.0], [x + HALF_BAR * width, height]];
        let marks = Marks::Bars(bars.iter().map(bar).collect());
        let mut series = vec![Series { name: format!("{things}: {count}"), style: 1, marks }];
        let mut heights: Vec<f64> = bars.iter().map(|&[_, height]| height).chain([0.0]).collect();
        if bars.len() > 1 {
            let mean = sum / count;
            let deviation = (squares / count - mean * mean).sqrt();
            let point = |i: u32| {
                let x =
                    x.ends[0] + (x.ends[1] - x.ends[0]) * f64::from(i) / f64::from(CURVE_POINTS);
                let density = (-((x - mean) / deviation).powi(2) / 2.0).exp() / TAU.sqrt();
                [x, count * width * density / deviation]
            };
            let curve: Vec<_> = (0..=CURVE_POINTS).map(point).collect();
            heights.extend(curve.iter().map(|&[_, height]| height));
            // Adding 0 turns −0 into 0.
            let mean = (mean * 1e3).round() / 1e3 + 0.0;
            let name = format!("normal, of the same mean {mean:.3} and deviation {deviation:.3}");
            let name = name.replace('-', "−");
            series.push(Series { name, style: 0, marks: Marks::Line(curve) });
        }
        let y = Axis::integer(things, heights);
        Chart { title, remarks: Vec::new(), x, y, series, height: 260.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uniform_progression_has_level_bars() {
        let mut histogram = Histogram::new(0.2, 0.5);
        (-500..500).for_each(|k| histogram.add(0.2 + 0.5 * f64::from(k)));
        let (width, bars) = histogram.bars();
        let (last, others) = bars.split_last().unwrap();
        assert!(others.iter().all(|&[_, height]| height == width / 0.5));
        assert_eq!(others.len() as f64 * width / 0.5 + last[1], 1000.0);
    }
}
