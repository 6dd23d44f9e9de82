//! The whole store at a glance.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::picture::murmurations::Murmurations;
use crate::picture::ranks::Ranks;
use crate::{Completeness, Context, Level, Levels, Result};

/// The murmurations are those of about so many classes.
const SAMPLE: usize = 6000;
/// A glance at them goes up to this prime, as the stored a_p do.
const GLANCE: u64 = 100;

/// The counts of a store.
#[derive(Debug, Clone)]
pub struct Overview {
    /// Where it is.
    pub path: PathBuf,
    /// The levels that it has.
    pub levels: Levels,
    /// Those of them that are from the filter.
    pub probable: Levels,
    /// What is missing between them.
    pub gaps: Levels,
    /// The number of classes of each analytic rank, and that of their curves.
    pub ranks: BTreeMap<u8, [usize; 2]>,
    /// The number of classes whose rank is only numerical.
    pub unproved_ranks: usize,
    /// The number of classes whose generators it lacks.
    pub without_generators: usize,
    /// The conductor, rank and size of each class.
    classes: Vec<(Level, u8, u8)>,
}

impl Overview {
    /// From the index.
    pub fn new(context: &Context) -> Result<Self> {
        let (mut classes, mut unproved_ranks, mut without_generators) = (Vec::new(), 0, 0);
        let covered = context.install(|| {
            context.catalogue_with_file()?.scan(&Levels::all(), &(), |curve| {
                if curve.is_optimal {
                    classes.push((curve.place.level, curve.rank, curve.class_size));
                    unproved_ranks += usize::from(!curve.is_rank_proved);
                    without_generators += usize::from(curve.sha.is_none());
                }
            })
        })?;
        let mut ranks = BTreeMap::<u8, [usize; 2]>::new();
        for &(_, rank, size) in &classes {
            let [classes, curves] = ranks.entry(rank).or_default();
            (*classes, *curves) = (*classes + 1, *curves + usize::from(size));
        }
        let levels = covered.levels.with_impossible_neighbours();
        let (path, gaps) = (context.store_path()?, levels.span().gaps(&levels));
        Ok(Self {
            path,
            levels,
            gaps,
            probable: covered.probable,
            ranks,
            unproved_ranks,
            without_generators,
            classes,
        })
    }

    /// The picture of the ranks, as SVG.
    pub fn picture_of_ranks(&self) -> Vec<u8> {
        let mut ranks = Ranks::new(&self.levels);
        self.classes
            .iter()
            .for_each(|&(level, rank, size)| ranks.add(level, rank.into(), size.into()));
        ranks.picture().svg(true)
    }

    /// The conductors whose murmurations are shown: the last ones, less any that lie far beyond most.
    pub fn sample(&self) -> Levels {
        let median = self.classes.get(self.classes.len() / 2).map_or(0, |(level, ..)| level.get());
        let near =
            &self.classes[..self.classes.partition_point(|(level, ..)| level.get() <= 3 * median)];
        let ends = near.get(near.len().saturating_sub(SAMPLE)).zip(near.last());
        let window = Levels::from_ranges(ends.map(|(first, last)| first.0..=last.0));
        window.without(&window.without(&self.levels))
    }

    /// Their first few primes, as SVG. A task draws the rest.
    pub fn glance_at_murmurations(&self, context: &Context) -> Result<Vec<u8>> {
        let (catalogue, levels) = (context.catalogue_with_file()?, self.sample());
        let mut all = Murmurations::up_to(GLANCE);
        for level in levels.iter() {
            let completeness = if self.probable.contains(level) {
                Completeness::Probable
            } else {
                Completeness::Proved
            };
            all.merge(all.of(&catalogue.read_classes(level, completeness)?.unwrap_or_default()));
        }
        Ok(all.picture(&levels).svg(true))
    }
}
