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
        let place = place_of(least_good_prime(self.level));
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

    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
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
                if *ap.get(place_of(p))? != a {
                    return Some(0);
                }
            }
            Some(*count)
        };
        self.cells.get(&cell).into_iter().flatten().map(share).sum()
    }

    /// The largest multiplicity in a sign space of an oldform that has these pairs (p, a_p), as far
    /// as its a_p are known.
    pub(super) fn most_copies(&self, signs: usize, eigenvalues: &[(u64, i32)]) -> usize {
        let agrees = |(ap, _): &&Oldform| {
            let differs = |&(p, a): &(u64, i32)| ap.get(place_of(p)).is_some_and(|&own| own != a);
            !eigenvalues.iter().any(differs)
        };
        self.in_sign_space(signs).filter(agrees).map(|&(_, count)| count).max().unwrap_or(0)
    }

    /// The dimension of all the rational oldforms of a sign space.
    pub(super) fn dimension(&self, signs: usize) -> usize {
        self.in_sign_space(signs).map(|(_, count)| count).sum()
    }

    fn in_sign_space(&self, signs: usize) -> impl Iterator<Item = &Oldform> {
        let cells = Cell { signs, ap: i32::MIN }..=Cell { signs, ap: i32::MAX };
        self.cells.range(cells).flat_map(|(_, forms)| forms)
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

/// The number of primes below p.
fn place_of(p: u64) -> usize {
    primes().take_while(|&q| q < p).count()
}
