//! An account of the work on one level, for `--explain`.

use std::time::Instant;

/// One stage of the work.
#[derive(Debug, Clone)]
pub(crate) struct Step {
    pub(crate) title: String,
    pub(crate) lines: Vec<String>,
    pub(crate) seconds: f64,
}

/// Gathers the stages as they end. When disabled it costs nothing.
pub(crate) struct Explanation {
    enabled: bool,
    steps: Vec<Step>,
    since: Instant,
}

impl Explanation {
    pub(crate) fn new(enabled: bool) -> Self {
        Self { enabled, steps: Vec::new(), since: Instant::now() }
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Credits the time since the last call to the stage `title`, which may recur.
    pub(crate) fn record(&mut self, title: &str, lines: impl FnOnce() -> Vec<String>) {
        if !self.enabled {
            return;
        }
        let seconds = self.since.elapsed().as_secs_f64();
        match self.steps.iter_mut().find(|step| step.title == title) {
            Some(step) => {
                step.lines.extend(lines());
                step.seconds += seconds;
            }
            None => self.steps.push(Step { title: title.into(), lines: lines(), seconds }),
        }
        self.since = Instant::now();
    }
}
