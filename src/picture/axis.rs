//! An axis of a chart: its range, and round numbers to mark along it.

/// An axis has at most this many steps between its ticks.
const MOST_STEPS: f64 = 8.0;
/// The margin beyond the extreme values, as a share of their range.
const MARGIN_SHARE: f64 = 0.03;

pub(super) struct Axis {
    pub(super) label: String,
    pub(super) ends: [f64; 2],
    pub(super) ticks: Vec<(f64, String)>,
}

/// The least of 1, 2 and 5 times a power of 10 that is at least `length` > 0.
pub(super) fn round_step(length: f64) -> f64 {
    let power = 10f64.powf(length.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    steps.find(|&step| step >= length).unwrap_or(10.0 * power)
}

impl Axis {
    /// An axis that holds all the values, with a margin unless they end at 0.
    pub(super) fn real(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::with_least_step(label, values, 0.0)
    }

    /// The same, with ticks at integers only.
    pub(super) fn integer(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::with_least_step(label, values, 1.0)
    }

    fn with_least_step(label: &str, values: impl IntoIterator<Item = f64>, least: f64) -> Self {
        let extremes = values.into_iter().map(|x| (x, x));
        let (low, high) = extremes.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let margin = if low < high { MARGIN_SHARE * (high - low) } else { 1.0 };
        let ends = [if low == 0.0 { low } else { low - margin }, high + margin];
        let step = round_step((ends[1] - ends[0]) / MOST_STEPS).max(least);
        let places = (-step.log10().floor()).max(0.0) as usize;
        let multiples = (ends[0] / step).ceil() as i64..=(ends[1] / step).floor() as i64;
        let tick = |x: f64| (x, format!("{x:.places$}").replace('-', "−"));
        let ticks = multiples.map(|k| tick(k as f64 * step)).collect();
        Self { label: label.into(), ends, ticks }
    }

    /// Where a value falls, if the ends of the axis are at these two pixels.
    pub(super) fn place(&self, value: f64, [first, last]: [f64; 2]) -> f64 {
        first + (last - first) * (value - self.ends[0]) / (self.ends[1] - self.ends[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_distinct() {
        let ticks = |axis: Axis| axis.ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>();
        assert_eq!(ticks(Axis::real("", [-0.31, 0.5])), ["−0.2", "0.0", "0.2", "0.4"]);
        assert_eq!(ticks(Axis::integer("", [0.0, 2.0])), ["0", "1", "2"]);
        assert_eq!(ticks(Axis::integer("", [5077.0])), ["5076", "5077", "5078"]);
        assert_eq!(ticks(Axis::integer("", [])), ["0", "1"]);
    }
}
