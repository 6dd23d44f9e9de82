//! How much of each eigenspace the rational newforms of lower levels fill (Cremona, §2.7).

use std::collections::BTreeMap;
use std::sync::Arc;

use super::cell::{Cell, least_good_prime};
use super::eigenvalues::Eigenvalues;
use super::method::Searched;
use crate::arith::primes::primes;
use crate::{Error, Level, Result};

/// The a_p of an oldform, and its multiplicity in one cell.
type Oldform = (Arc<[i32]>, usize);

/// The rational oldclasses of a level.
pub(super) struct Oldclasses {
    level: Level,
    cells: BTreeMap<Cell, Vec<Oldform>>,
    /// Each lower level that has forms, their number, and the dimension of each one's class.
    sources: Vec<(Level, usize, usize)>,
}

impl Oldclasses {
    pub(super) fn none(level: Level) -> Self {
        Self { level, cells: BTreeMap::new(), sources: Vec::new() }
    }

    /// Adds the classes of the newforms of a proper divisor.
    pub(super) fn add(&mut self, searched: &Searched, lower: Level, forms: &[Eigenvalues]) {
        let place = primes().take_while(|&p| p < least_good_prime(self.level)).count();
        for form in forms {
            let sign_spaces = searched.copies(lower, &form.atkin_lehner);
            let ap: Arc<[i32]> = form.ap[..].into();
            for (signs, &count) in sign_spaces.iter().enumerate().filter(|(_, count)| **count > 0) {
                let cell = Cell { signs, ap: ap[place] };
                self.cells.entry(cell).or_default().push((ap.clone(), count));
            }
            if self.sources.last().is_none_or(|source| source.0 != lower) {
                self.sources.push((lower, forms.len(), sign_spaces.iter().sum()));
            }
        }
    }

    pub(super) fn multiplicity(&self, cell: Cell) -> usize {
        self.cells.get(&cell).into_iter().flatten().map(|(_, count)| count).sum()
    }

    /// The multiplicity in the cell of the oldforms that also have these pairs (p, a_p). `None` if
    /// too few a_p of some oldform are known to decide.
    pub(super) fn multiplicity_with(
        &self,
        cell: Cell,
        eigenvalues: &[(u64, i32)],
    ) -> Option<usize> {
        let share = |(ap, count): &Oldform| {
            for &(p, a) in eigenvalues {
                if *ap.get(primes().take_while(|&q| q < p).count())? != a {
                    return Some(0);
                }
            }
            Some(*count)
        };
        self.cells.get(&cell).into_iter().flatten().map(share).sum()
    }

    pub(super) fn largest_multiplicity(&self) -> usize {
        self.cells.keys().map(|&cell| self.multiplicity(cell)).max().unwrap_or(0)
    }

    /// Whether the oldforms fill a cell of this dimension. Fails if their multiplicity exceeds it.
    pub(super) fn fill(&self, cell: Cell, dimension: usize) -> Result<bool> {
        if dimension < self.multiplicity(cell) {
            let cause =
                format!("the oldforms recorded for level {} exceed its eigenspaces", self.level);
            return Err(Error::Unproved(cause));
        }
        Ok(dimension == self.multiplicity(cell))
    }

    pub(super) fn describe_cell(&self, cell: Cell, dimension: usize) -> String {
        let old = self.multiplicity(cell);
        format!("{}: dimension {dimension}, rational oldforms {old}", cell.describe(self.level))
    }

    pub(super) fn describe(&self) -> Vec<String> {
        if self.sources.is_empty() {
            return vec!["no rational oldform needs to be discarded".into()];
        }
        let line = |(level, count, copies): &(Level, usize, usize)| {
            format!("level {level}: {count} rational, each with multiplicity {copies}")
        };
        self.sources.iter().map(line).collect()
    }
}
