//! The moment at which an open-ended search gives up.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::team::{Team, checkpoint, is_cancelled};
use crate::{Error, Result};

/// How often a job with a deadline is looked at.
const WATCH_INTERVAL: Duration = Duration::from_millis(10);

/// A time on the clock. It decides whether there is an answer, never what the answer is.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Deadline {
    start: Instant,
    allowed: Duration,
}

impl Deadline {
    pub(crate) fn after(allowed: Duration) -> Self {
        Self { start: Instant::now(), allowed }
    }

    pub(crate) fn seconds_left(self) -> f64 {
        self.allowed.saturating_sub(self.start.elapsed()).as_secs_f64()
    }

    /// The end of this share of the time that is left.
    pub(crate) fn share(self, share: f64) -> Self {
        let allowed = Duration::try_from_secs_f64(share * self.seconds_left());
        Self::after(allowed.unwrap_or(Duration::MAX))
    }

    /// No sooner than so many seconds from now.
    pub(crate) fn at_least(self, seconds: f64) -> Self {
        let is_short = self.seconds_left() < seconds;
        if is_short { Self::after(Duration::from_secs_f64(seconds)) } else { self }
    }

    pub(crate) fn has_passed(self) -> bool {
        checkpoint();
        self.start.elapsed() >= self.allowed
    }
}

/// Runs a job on as many threads as this one's team has. `None` if the deadline cut it short.
pub(crate) fn until<T: Send>(
    deadline: Deadline,
    job: impl FnOnce() -> Result<T> + Send,
) -> Result<Option<T>> {
    let (team, (sender, finished)) = (Team::of_size(rayon::current_num_threads()), mpsc::channel());
    let outcome = std::thread::scope(|scope| {
        let team = &team;
        scope.spawn(move || sender.send(team.run(job)));
        loop {
            match finished.recv_timeout(WATCH_INTERVAL) {
                Ok(outcome) => return outcome,
                // The scope passes its panic on.
                Err(mpsc::RecvTimeoutError::Disconnected) => return Err(Error::Cancelled),
                Err(_) if deadline.seconds_left() == 0.0 || is_cancelled() => team.cancel(),
                Err(_) => {}
            }
        }
    });
    checkpoint();
    outcome.map(Some).or_else(|error| if error == Error::Cancelled { Ok(None) } else { Err(error) })
}
