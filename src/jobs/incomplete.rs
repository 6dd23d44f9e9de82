//! The curves whose generators were not found: each is named at once, and the job fails at its end.

use crate::advice::Setting;
use crate::text::counted;
use crate::{Context, Error, MordellWeil, Note, Result};

/// How many there have been.
#[derive(Default)]
pub(super) struct Incomplete(usize);

impl Incomplete {
    /// Counts a curve, unless it has its generators.
    pub(super) fn check(&mut self, context: &Context, name: &str, group: Option<&MordellWeil>) {
        let cause = match group {
            Some(MordellWeil::Found { .. } | MordellWeil::Points { is_incomplete: false, .. }) => {
                return;
            }
            // More time would seldom help, so the job has not failed.
            Some(MordellWeil::Points { unsaturated: Some(found), .. }) => {
                return context.note(Note::Warning(format!(
                    "the points of {name} are saturated only at the primes up to {}: the bound on their index is too large for the time limit",
                    found.saturated_to
                )));
            }
            Some(MordellWeil::Points { generators: None, .. }) => {
                "its points are not yet saturated".into()
            }
            Some(MordellWeil::Points { .. }) => {
                "by its root number it should have another point".into()
            }
            Some(MordellWeil::Incomplete { predicted_regulator, .. }) => {
                format!("its predicted regulator is {predicted_regulator} if Sha is trivial")
            }
            None => "its points were not sought".into(),
        };
        context.note(Note::Warning(format!("{name} is incomplete: {cause}")));
        self.0 += 1;
    }

    pub(super) fn outcome(&self) -> Result<()> {
        if self.0 == 0 {
            return Ok(());
        }
        let curves = counted(self.0, "curve", "curves");
        Err(Error::Unproved(format!(
            "the generators of {curves} were not found in time: try a larger {}",
            Setting::TimeLimit
        )))
    }
}
