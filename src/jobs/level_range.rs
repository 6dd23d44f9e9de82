//! What the jobs over many levels share: the early refusal, the shard, and the progress.

use crate::context::stream::Source;
use crate::resources::meter::{Meter, in_words};
use crate::store::catalogue::Catalogue;
use crate::tables::cost::Work;
use crate::tables::range::InOrder;
use crate::tables::shard::Shard;
use crate::{Context, Level, Levels, Result};

/// Only this many of the largest levels are checked for memory beforehand, so that work starts at once.
const SAMPLES: u64 = 2000;
/// The most levels whose costs are added up to estimate the work of a range.
const COST_SAMPLES: u64 = 10 * SAMPLES;

/// A level that is estimated to take longer than this says so.
const LONG_SECONDS: f64 = 10.0;

/// The levels that a job has to do. If the largest cannot fit in memory, it is refused now.
pub(super) fn levels_to_do(levels: &Levels, shard: Option<Shard>, work: Work) -> Result<Levels> {
    levels.iter().rev().take(SAMPLES as usize).try_for_each(|level| work.require_memory(level))?;
    Ok(shard.map_or_else(|| levels.clone(), |shard| shard.of(levels)))
}

/// Says how long a level that is alone will take, if that is long and the store does not have it.
pub(super) fn announce(
    context: &Context,
    levels: &Levels,
    expectation: &Expectation,
) -> Result<()> {
    let Some(level) = levels.iter().next().filter(|_| levels.len() == 1) else { return Ok(()) };
    let seconds = expectation.work.seconds(level);
    if seconds > LONG_SECONDS {
        let catalogue = context.catalogue()?;
        let stored =
            expectation.free_with.map(|kind| catalogue.levels_with_any(kind)).transpose()?;
        if !stored.is_some_and(|stored| stored.contains(level)) {
            let time = in_words(seconds);
            context.remark(format!("level {level} should take about {time} of processor time"));
        }
    }
    Ok(())
}

/// What to expect of the work at one level.
#[derive(Default)]
pub(super) struct Expectation {
    pub(super) work: Work,
    /// It takes no time if the store has an entry of this kind.
    pub(super) free_with: Option<&'static str>,
    /// The size of a typical result, if that is large.
    pub(super) result_bytes: usize,
}

/// The result at each level, in order.
pub(super) struct LevelRange<T> {
    results: InOrder<Result<T>>,
    /// The levels whose results are still to come.
    awaited: Box<dyn Iterator<Item = Level> + Send>,
}

impl<T: Send + 'static> LevelRange<T> {
    /// Opens the store, so that a bad one is refused before there is any result.
    pub(super) fn new(
        context: &Context,
        levels: &Levels,
        Expectation { work, free_with, result_bytes }: Expectation,
        job: impl Fn(&Catalogue, Level) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Self> {
        // A level that is alone shows its own stages.
        let catalogue =
            context.catalogue()?.watched_by(context.tracker().filter(|_| levels.len() == 1));
        let tracker = context.tracker().filter(|_| levels.len() > 1);
        let stored = free_with.filter(|_| tracker.is_some());
        let stored =
            stored.map_or(Ok(Levels::default()), |kind| catalogue.levels_with_any(kind))?;
        let cost = move |level| if stored.contains(level) { 0.0 } else { work.seconds(level) };
        if let Some(tracker) = &tracker {
            tracker.begin(levels.estimated_sum(COST_SAMPLES, &cost));
        }
        // Work is counted when it is done, which can be long before its turn to be read.
        let counted_job = move |catalogue: &Catalogue, level| {
            let result = job(catalogue, level)?;
            tracker.iter().for_each(|tracker| tracker.advance(cost(level)));
            Ok(result)
        };
        let pool = context.team().pool()?.clone();
        let results =
            catalogue.each(levels, work, Some(pool), counted_job).with_results_of(result_bytes);
        Ok(Self { results, awaited: Box::new(levels.iter()) })
    }
}

impl<T: Send + 'static> Source for LevelRange<T> {
    type Item = T;

    fn next(&mut self, context: &Context) -> Result<Option<T>> {
        if let Some(level) = self.awaited.next() {
            context.meter().stage(&format!("level {level}"));
        }
        self.results.next().map(|(_, outcome)| outcome).transpose()
    }
}
