//! An account of the work on one level.

use std::sync::Arc;
use std::time::Instant;

use crate::resources::meter::Meter;
use crate::resources::progress::Tracker;

/// One stage of the work on a level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// What it does.
    pub title: String,
    /// What it found, for people to read.
    pub lines: Vec<String>,
    /// How long it took.
    pub seconds: f64,
}

/// Gathers the stages as they end. When disabled it costs nothing.
pub(crate) struct Explanation {
    enabled: bool,
    stages: Vec<Stage>,
    since: Instant,
    /// Hears of the progress of the long stages.
    tracker: Option<Arc<Tracker>>,
}

impl Explanation {
    pub(crate) fn new(enabled: bool) -> Self {
        Self { enabled, stages: Vec::new(), since: Instant::now(), tracker: None }
    }

    pub(crate) fn watched_by(self, tracker: Option<Arc<Tracker>>) -> Self {
        Self { tracker, ..self }
    }

    pub(crate) fn meter(&self) -> &dyn Meter {
        self.tracker.as_deref().map_or(&(), |tracker| tracker)
    }

    pub(crate) fn into_stages(self) -> Vec<Stage> {
        self.stages
    }

    /// Credits the time since the last call to the stage `title`, which may recur.
    pub(crate) fn record(&mut self, title: &str, lines: impl FnOnce() -> Vec<String>) {
        if !self.enabled {
            return;
        }
        let seconds = self.since.elapsed().as_secs_f64();
        match self.stages.iter_mut().find(|stage| stage.title == title) {
            Some(stage) => {
                stage.lines.extend(lines());
                stage.seconds += seconds;
            }
            None => self.stages.push(Stage { title: title.into(), lines: lines(), seconds }),
        }
        self.since = Instant::now();
    }

    /// The same for a stage with one line.
    pub(crate) fn note(&mut self, title: &str, line: &str) {
        self.record(title, || vec![line.into()]);
    }

    /// The same with a line for each item.
    pub(crate) fn list<T>(&mut self, title: &str, items: &[T], line: impl Fn(&T) -> String) {
        self.record(title, || items.iter().map(line).collect());
    }
}
