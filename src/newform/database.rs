//! Where the newforms of lower levels are kept, to be discarded as oldclasses at higher ones.

use super::eigenvalues::Eigenvalues;
use crate::{Level, Result};

/// A cache of the rational newforms of each level. What it lacks is computed and offered to it.
pub(crate) trait OldformDatabase: Sync {
    /// All the rational newforms of `level`, if it is known.
    fn load(&self, level: Level) -> Result<Option<Vec<Eigenvalues>>>;

    /// Records all the rational newforms of `level`.
    fn save(&self, level: Level, forms: &[Eigenvalues]) -> Result<()>;
}
