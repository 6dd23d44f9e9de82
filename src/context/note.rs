//! What a job has to say besides its results.

use std::fmt;

use crate::advice::{Advice, reworded};

/// A line for the user, from [`Context::with_notes`](crate::Context::with_notes).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// How the input was read, or what a result means.
    Remark(String),
    /// Something did not go as was asked, and the job went on.
    Warning(String),
}

impl Note {
    /// The same note, with each setting that it speaks of in your own words.
    pub fn reworded(self, words: impl FnMut(Advice) -> String) -> Self {
        match self {
            Self::Remark(text) => Self::Remark(reworded(&text, words)),
            Self::Warning(text) => Self::Warning(reworded(&text, words)),
        }
    }
}

/// The text alone.
impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Remark(text) | Self::Warning(text)) = self;
        f.write_str(text)
    }
}
