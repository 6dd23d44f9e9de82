//! The sentence with which a table owns that some of its levels are from the filter.

use findcurves::{Completeness, Level, Levels};

/// The levels so far that are not proved to be complete.
#[derive(Default)]
pub(crate) struct Probable(Levels);

impl Probable {
    pub(crate) fn of(levels: Levels) -> Self {
        Self(levels)
    }

    pub(crate) fn add(&mut self, level: Level, completeness: Completeness) {
        self.0.extend((completeness != Completeness::Proved).then_some(level));
    }

    /// With the bound in plain text, or in some markup.
    pub(crate) fn sentence_with(&self, bound: &str) -> Option<String> {
        (!self.0.is_empty()).then(|| {
            format!(
                "The list of conductor {} is probably complete, and not proved so: the chance of a \
                 miss is below {bound} at each level.",
                self.0
            )
        })
    }

    /// The last lines of a table, which are none if every level is proved.
    pub(crate) fn lines(&self) -> String {
        self.sentence_with("2^-64").map(|text| super::text::wrapped(&text)).unwrap_or_default()
    }
}
