//! Where the newforms of lower levels are kept, to be discarded as oldclasses at higher ones.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::eigenvalues::Eigenvalues;
use crate::{Completeness, Level, Result};

/// A cache of the rational newforms of each level. What it lacks is computed and offered to it.
pub(crate) trait OldformDatabase: Sync {
    /// All the rational newforms of `level`, if a list of just this completeness is known.
    fn load(&self, level: Level, completeness: Completeness) -> Result<Option<Vec<Eigenvalues>>>;

    /// Records all the rational newforms of `level`.
    fn save(&self, level: Level, completeness: Completeness, forms: &[Eigenvalues]) -> Result<()>;
}

/// The database of a run without a store. It forgets what has gone longest unused, so its memory
/// does not grow with the range.
#[derive(Default)]
pub(crate) struct MemoryDatabase(Mutex<Generations>);

#[derive(Default)]
struct Generations {
    recent: HashMap<(Level, Completeness), Vec<Eigenvalues>>,
    older: HashMap<(Level, Completeness), Vec<Eigenvalues>>,
    /// The levels and forms in `recent`.
    weight: usize,
}

impl Generations {
    /// About 12 MB.
    const CAPACITY: usize = 1 << 16;

    fn insert(&mut self, key: (Level, Completeness), forms: Vec<Eigenvalues>) {
        if self.weight > Self::CAPACITY {
            self.older = std::mem::take(&mut self.recent);
            self.weight = 0;
        }
        self.weight += 1 + forms.len();
        self.recent.insert(key, forms);
    }
}

impl OldformDatabase for MemoryDatabase {
    fn load(&self, level: Level, completeness: Completeness) -> Result<Option<Vec<Eigenvalues>>> {
        let key = (level, completeness);
        let mut generations = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(forms) = generations.older.remove(&key) {
            generations.insert(key, forms);
        }
        Ok(generations.recent.get(&key).cloned())
    }

    fn save(&self, level: Level, completeness: Completeness, forms: &[Eigenvalues]) -> Result<()> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert((level, completeness), forms.to_vec());
        Ok(())
    }
}
