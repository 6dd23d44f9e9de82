//! The number of isogeny classes of each rank, along a range of conductors.

use std::collections::BTreeMap;

use super::axis::{Axis, round_step};
use super::chart::{Chart, Marks, Series};
use super::plot::Picture;
use crate::Level;
use crate::tables::level_set::Levels;
use crate::text::counted;

const MOST_BARS: f64 = 100.0;
/// Half the drawn width of a bar, as a share of its interval. Below ½ it leaves a gap.
const HALF_BAR: f64 = 0.42;

pub(crate) struct Ranks {
    levels: Levels,
    /// The least and the greatest level.
    ends: [u64; 2],
    /// The number of conductors in one bar.
    width: u64,
    /// For each bar that has a class, the count at each rank.
    bars: BTreeMap<u64, Vec<u64>>,
    curves: usize,
}

impl Ranks {
    pub(crate) fn new(levels: &Levels) -> Self {
        let ends = [levels.iter().next(), levels.iter().next_back()];
        let ends = ends.map(|level| level.map_or(1, Level::get));
        let width = round_step((ends[1] - ends[0]).max(1) as f64 / MOST_BARS).max(1.0) as u64;
        Self { levels: levels.clone(), ends, width, bars: BTreeMap::new(), curves: 0 }
    }

    /// One class, of so many curves.
    pub(crate) fn add(&mut self, conductor: Level, rank: usize, curves: usize) {
        let bar = (conductor.get() - self.ends[0]) / self.width;
        // The last level of a round range, such as 1000..2000, gets no bar to itself.
        let last = (self.ends[1] - self.ends[0] - u64::from(self.width > 1)) / self.width;
        let counts = self.bars.entry(bar.min(last)).or_default();
        counts.resize(counts.len().max(rank + 1), 0);
        counts[rank] += 1;
        self.curves += curves;
    }

    pub(crate) fn picture(&self) -> Picture {
        Picture::Charts(vec![self.counts(), self.mean_ranks()])
    }

    fn centre(&self, bar: u64) -> f64 {
        (self.ends[0] + bar * self.width) as f64 + (self.width - 1) as f64 / 2.0
    }

    fn conductors(&self) -> Axis {
        let half = self.width as f64 / 2.0;
        let sides = self.bars.keys().flat_map(|&bar| [-half, half].map(|h| self.centre(bar) + h));
        Axis::integer("conductor", sides.chain(self.ends.map(|level| level as f64)))
    }

    fn counts(&self) -> Chart {
        let half = HALF_BAR * self.width as f64;
        let of_rank = |rank: usize| {
            let counts = self.bars.iter().filter_map(|(&bar, counts)| {
                let count = *counts.get(rank).filter(|&&count| count > 0)?;
                Some((self.centre(bar), counts[..rank].iter().sum::<u64>(), count))
            });
            let total: u64 = counts.clone().map(|(_, _, count)| count).sum();
            let bar =
                |(x, below, count)| [[x - half, below as f64], [x + half, (below + count) as f64]];
            let marks = Marks::Bars(counts.map(bar).collect());
            let name = format!("analytic rank {rank}: {total}");
            (total > 0).then_some(Series { name, style: rank, marks })
        };
        let ranks = self.bars.values().map(Vec::len).max().unwrap_or(0);
        let heights = self.bars.values().map(|counts| counts.iter().sum::<u64>());
        let classes =
            counted(heights.clone().sum::<u64>() as usize, "isogeny class", "isogeny classes");
        let label = match self.width {
            1 => "classes".into(),
            width => format!("classes in each {width} conductors"),
        };
        let curves = counted(self.curves, "curve", "curves");
        Chart {
            title: format!("{curves} in {classes} of conductor {}", self.levels),
            remarks: Vec::new(),
            x: self.conductors(),
            y: Axis::integer(&label, heights.chain([0]).map(|height| height as f64)),
            series: (0..ranks).filter_map(of_rank).collect(),
            height: 280.0,
        }
    }

    fn mean_ranks(&self) -> Chart {
        let (mut in_bar, mut so_far, mut totals) = (Vec::new(), Vec::new(), [0.0; 2]);
        for (&bar, counts) in &self.bars {
            let classes = counts.iter().sum::<u64>() as f64;
            let ranks =
                counts.iter().zip(0..).map(|(count, rank)| count * rank).sum::<u64>() as f64;
            totals = [totals[0] + ranks, totals[1] + classes];
            in_bar.push([self.centre(bar), ranks / classes]);
            so_far.push([self.centre(bar), totals[0] / totals[1]]);
        }
        let y = Axis::real("mean analytic rank", in_bar.iter().map(|&[_, mean]| mean).chain([0.0]));
        let series = [
            ("of the classes in one bar", Marks::Dots(in_bar)),
            ("of those and all before them", Marks::Line(so_far)),
        ];
        let series = series.map(|(name, marks)| Series { name: name.into(), style: 0, marks });
        Chart {
            title: "The mean analytic rank".into(),
            remarks: Vec::new(),
            x: self.conductors(),
            y,
            series: series.into(),
            height: 180.0,
        }
    }
}
