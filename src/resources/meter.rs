//! How a long computation says how far it has got, and is refused if it would never end.

use super::estimates;
use crate::{Error, Result};

/// A job that would keep all threads busy for longer than this is refused.
pub(crate) const MOST_SECONDS: f64 = 86_400.0;

/// Listens to a computation. Work is in any unit that is proportional to time; `()` ignores it.
pub(crate) trait Meter: Sync {
    /// A stage of this much work begins.
    fn begin(&self, _work: f64) {}

    /// This much more of it is done.
    fn advance(&self, _work: f64) {}

    /// Says in a few words what is going on.
    fn stage(&self, _description: &str) {}
}

impl Meter for () {}

/// Refuses `job`, a noun phrase, if its `seconds` of work would take the threads over a day.
pub(crate) fn require_time(job: &str, seconds: f64) -> Result<()> {
    estimates::announce(job, seconds);
    if seconds <= MOST_SECONDS || seconds <= MOST_SECONDS * rayon::current_num_threads() as f64 {
        return Ok(());
    }
    let days = seconds / MOST_SECONDS / rayon::current_num_threads() as f64;
    let days = if days < 1e4 { format!("{days:.1}") } else { format!("{days:.0e}") };
    Err(Error::TooLarge(format!("{job} would take about {days} days, and our limit is one day")))
}

/// Refuses `job`, a noun phrase, if its `seconds` are more than its share of a time limit.
pub(crate) fn require_within(job: &str, seconds: f64, share: f64) -> Result<()> {
    if seconds <= share {
        return Ok(());
    }
    let time = in_words(seconds);
    Err(Error::TooLarge(format!(
        "{job} would take about {time}, more than the time limit leaves for it"
    )))
}

/// `0.3 seconds`, `40 seconds`, `3 hours`.
pub(crate) fn in_words(seconds: f64) -> String {
    let units = [(31_557_600.0, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, unit) =
        units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "seconds"));
    match seconds / length {
        count @ ..2.0 => format!("{:.1} {unit}", count.max(0.1)),
        count => format!("{count:.0} {unit}"),
    }
}
