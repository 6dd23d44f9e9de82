//! The ways in which a job can end without an answer.

use crate::advice::{Advice, reworded};

/// Why there is no answer. The message names the cause, on one line.
///
/// ```
/// let error = findcurves::Level::new(0).unwrap_err();
/// assert!(error.is_refusal());
/// ```
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or names something that does not exist.
    #[error("{0}")]
    Input(String),
    /// The job is beyond this machine or a documented limit, and was not started.
    #[error("{0}")]
    TooLarge(String),
    /// A result failed one of its checks, and is withheld.
    #[error("{0}")]
    Unproved(String),
    /// The store, or another file, could not be read or written.
    #[error("{0}")]
    Storage(String),
    /// The job was ended by [`Context::cancel`](crate::Context::cancel).
    #[error("the job was cancelled")]
    Cancelled,
}

impl Error {
    /// Whether the request was at fault (exit status 2) rather than the run (exit status 1).
    ///
    /// ```
    /// assert!(findcurves::curves(10u64.pow(12)).unwrap_err().is_refusal());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Input(_) | Self::TooLarge(_))
    }

    /// The same error, with each setting that it speaks of in your own words.
    ///
    /// ```
    /// let error = findcurves::Context::new().with_threads(0).unwrap_err();
    /// let error = error.reworded(|advice| format!("the box for {}", advice.setting.name()));
    /// assert!(error.to_string().starts_with("the box for threads must"));
    /// ```
    pub fn reworded(self, words: impl FnMut(Advice) -> String) -> Self {
        self.map_message(|message| reworded(&message, words))
    }

    /// An error of the same kind.
    pub(crate) fn map_message(self, change: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Input(message) => Self::Input(change(message)),
            Self::TooLarge(message) => Self::TooLarge(change(message)),
            Self::Unproved(message) => Self::Unproved(change(message)),
            Self::Storage(message) => Self::Storage(change(message)),
            Self::Cancelled => self,
        }
    }
}

/// A value, or the [`Error`] that explains its absence.
///
/// ```
/// fn count(conductor: u64) -> findcurves::Result<usize> {
///     Ok(findcurves::curves(conductor)?.len())
/// }
/// assert_eq!(count(37)?, 2);
/// # Ok::<(), findcurves::Error>(())
/// ```
pub type Result<T> = std::result::Result<T, Error>;
