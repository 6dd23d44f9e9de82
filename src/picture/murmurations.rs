//! The mean of a_p over the classes of each rank, against p.
//!
//! He, Lee, Oliver and Pozdnyakov found that it oscillates, as a function of p over the conductor.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::axis::Axis;
use super::chart::{Chart, Marks, Series};
use super::plot::Picture;
use crate::arith::primes::primes_in;
use crate::tables::level_set::Levels;
use crate::text::{counted, joined};
use crate::{IsogenyClass, Level};

/// The primes go up to the greatest conductor, within these bounds.
const BOUNDS: [u64; 2] = [1000, 1_000_000];
/// With more primes than this, consecutive ones share a dot.
const MOST_DOTS: usize = 1250;
/// A rank that is this many times rarer than another is left out: its noise would hide the rest.
const RARITY: usize = 5;

#[derive(Clone)]
pub(crate) struct Murmurations {
    primes: Arc<[u64]>,
    /// For each rank, the number of classes, and the sum of their a_p at each dot.
    ranks: BTreeMap<u32, (usize, Vec<i64>)>,
}

impl Murmurations {
    /// About the size of one, however many classes it has.
    pub(super) const BYTES: usize = 3 * 8 * MOST_DOTS;

    pub(super) fn new(levels: &Levels) -> Self {
        Self::up_to(Self::last_prime(levels))
    }

    /// The bound on the primes that are shown for some levels.
    pub(crate) fn last_prime(levels: &Levels) -> u64 {
        levels.iter().next_back().map_or(0, Level::get).clamp(BOUNDS[0], BOUNDS[1])
    }

    pub(crate) fn up_to(bound: u64) -> Self {
        Self { primes: primes_in(2..bound + 1).into(), ranks: BTreeMap::new() }
    }

    /// These classes alone, at the same primes. This is where points are counted.
    pub(crate) fn of(&self, classes: &[IsogenyClass]) -> Self {
        let mut part = Self { primes: self.primes.clone(), ranks: BTreeMap::new() };
        for class in classes {
            let ap = class.optimal().curve.traces(&self.primes);
            let sum = |ap: &[i32]| ap.iter().copied().map(i64::from).sum();
            part.add(class.analytic_rank, 1, ap.chunks(self.primes_per_dot()).map(sum).collect());
        }
        part
    }

    pub(crate) fn merge(&mut self, part: Self) {
        part.ranks.into_iter().for_each(|(rank, (count, sums))| self.add(rank, count, sums));
    }

    fn add(&mut self, rank: u32, count: usize, sums: Vec<i64>) {
        let (classes, totals) = self.ranks.entry(rank).or_insert_with(|| (0, vec![0; sums.len()]));
        *classes += count;
        totals.iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
    }

    fn primes_per_dot(&self) -> usize {
        self.primes.len().div_ceil(MOST_DOTS)
    }

    /// The mean p and the mean a_p of each dot.
    fn dots(&self, rank: u32) -> Vec<[f64; 2]> {
        let (classes, sums) = &self.ranks[&rank];
        let dot = |(primes, &sum): (&[u64], &i64)| {
            let count = primes.len() as f64;
            [primes.iter().sum::<u64>() as f64 / count, sum as f64 / count / *classes as f64]
        };
        self.primes.chunks(self.primes_per_dot()).zip(sums).map(dot).collect()
    }

    pub(crate) fn picture(&self, levels: &Levels) -> Picture {
        Picture::Charts(vec![self.chart(levels)])
    }

    fn chart(&self, levels: &Levels) -> Chart {
        let most = self.ranks.values().map(|(classes, _)| *classes).max().unwrap_or(0);
        let (shown, rare): (Vec<u32>, Vec<u32>) =
            self.ranks.keys().partition(|rank| self.ranks[rank].0 * RARITY >= most);
        let classes = |rank: &u32| counted(self.ranks[rank].0, "class", "classes");
        let series = |&rank: &u32| {
            let marks = Marks::Dots(self.dots(rank));
            let name = format!("analytic rank {rank}: {}", classes(&rank));
            Series { name, style: rank as usize, marks }
        };
        let mut remarks = Vec::new();
        if most == 0 {
            remarks.push("There are no curves.".into());
        } else if !rare.is_empty() {
            let groups =
                rare.iter().map(|rank| format!("{} of analytic rank {rank}", classes(rank)));
            remarks.push(format!("Too few to show: {}.", joined(groups, "; ")));
        }
        let label = match self.primes_per_dot() {
            1 => "prime p".into(),
            count => format!("prime p, with {count} consecutive primes to a dot"),
        };
        let means = shown.iter().flat_map(|&rank| self.dots(rank)).map(|[_, mean]| mean);
        Chart {
            title: format!("Murmurations of the isogeny classes of conductor {levels}"),
            remarks,
            x: Axis::integer(&label, self.primes.iter().map(|&p| p as f64).chain([0.0])),
            y: Axis::real("mean of aₚ", means),
            series: shown.iter().map(series).collect(),
            height: 380.0,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::catalogue::Catalogue;

    #[test]
    fn a_dot_is_the_mean_over_the_classes_of_its_rank() {
        let mut all = Murmurations::new(&"11..37".parse().unwrap());
        for level in [11, 37] {
            all.merge(all.of(&Catalogue::default().classes(Level::new(level).unwrap()).unwrap()));
        }
        // The a_p of 11a and 37b, and of 37a, from Cremona's tables.
        assert_eq!(all.dots(0)[..5], [[2., -1.], [3., 0.], [5., 0.5], [7., -1.5], [11., 2.]]);
        assert_eq!(all.dots(1)[..2], [[2., -2.], [3., -3.]]);
        assert_eq!(all.dots(1).len(), 168);
    }
}
