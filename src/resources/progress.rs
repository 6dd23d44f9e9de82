//! How far the running job has got.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::meter::Meter;

/// The first hundredth of a stage says little of its length, unless it has taken this long.
const LONG_ENOUGH: Duration = Duration::from_secs(30);
/// The fraction of a stage below which progress is not shown, until `LONG_ENOUGH` has passed.
const LEAST_FRACTION: f64 = 0.01;
/// From this fraction on, a stage counts as done.
const DONE_FRACTION: f64 = 0.999;

/// How far a job has got, from [`Context::progress`](crate::Context::progress).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What is going on, in a few words. It may be empty.
    pub description: String,
    /// The part of the present stage that is done, from 0 to 1, if that can be told.
    pub fraction: Option<f64>,
    /// An estimate of the time that the rest of the stage will take.
    pub remaining: Option<Duration>,
}

/// A meter that remembers what it is told.
#[derive(Default)]
pub(crate) struct Tracker(Mutex<Stage>);

#[derive(Default)]
struct Stage {
    description: String,
    done: f64,
    total: f64,
    started: Option<Instant>,
}

impl Tracker {
    pub(crate) fn progress(&self) -> Progress {
        let Stage { description, done, total, started } = &*self.lock();
        let elapsed = started.map(|started| started.elapsed()).unwrap_or_default();
        // A job that goes on after its stage is done has work that it did not estimate.
        let fraction = (*done > 0.0 && *done < DONE_FRACTION * total).then(|| done / total);
        let fraction =
            fraction.filter(|&fraction| fraction >= LEAST_FRACTION || elapsed > LONG_ENOUGH);
        let remaining = fraction.and_then(|fraction| {
            Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 - fraction) / fraction).ok()
        });
        Progress { description: description.clone(), fraction, remaining }
    }

    fn lock(&self) -> MutexGuard<'_, Stage> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Meter for Tracker {
    fn begin(&self, work: f64) {
        let mut stage = self.lock();
        (stage.done, stage.total, stage.started) = (0.0, work, Some(Instant::now()));
    }

    fn advance(&self, work: f64) {
        self.lock().done += work;
    }

    fn stage(&self, description: &str) {
        description.clone_into(&mut self.lock().description);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_stage_has_no_fraction_to_show() {
        let tracker = Tracker::default();
        tracker.begin(4.0);
        let fractions = [0.0, 1.0, 3.0].map(|work| {
            tracker.advance(work);
            tracker.progress().fraction
        });
        assert_eq!(fractions, [None, Some(0.25), None]);
    }
}
