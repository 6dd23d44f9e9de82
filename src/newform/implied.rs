//! Newforms that are known before the search reaches their cells, because they are twists of those that it has found.
//!
//! They need no eigenvectors. Most forms of a smooth square level are such, and their vectors would take most of its time.

use std::collections::{BTreeMap, BTreeSet};

use super::cell::{Cell, least_good_prime};
use super::eigenform::Eigenform;
use super::eigenvalues::{Eigenvalues, eigenvalue_bound};
use crate::arith::primes::{primes, primes_in};
use crate::{Error, Level, Result};

pub(super) struct ImpliedForms {
    level: Level,
    /// The a_p that tell forms apart are those at these primes.
    primes: Vec<u64>,
    /// Those of the forms that are known in each cell.
    known: BTreeMap<Cell, BTreeSet<Vec<i32>>>,
    /// Those of the forms that the search has given.
    given: BTreeSet<(Cell, Vec<i32>)>,
}

impl ImpliedForms {
    pub(super) fn new(level: Level) -> Self {
        let primes = primes_in(0..eigenvalue_bound(level) + 1);
        Self { level, primes, known: BTreeMap::new(), given: BTreeSet::new() }
    }

    /// Takes note of some forms that the search has given, and of their twists.
    pub(super) fn add(&mut self, forms: &[Eigenform]) {
        for form in forms {
            self.given.insert(self.key(&form.eigenvalues));
            for twist in &form.twists {
                let (cell, ap) = self.key(twist);
                self.known.entry(cell).or_default().insert(ap);
            }
        }
    }

    /// The newforms of a cell, if as many are known as it has room for.
    pub(super) fn filling(&self, cell: Cell, room: usize) -> Option<Vec<Eigenform>> {
        let all = self.known.get(&cell).filter(|all| all.len() == room)?;
        let form = |ap: &Vec<i32>| {
            let first_difference =
                |other: &Vec<i32>| ap.iter().zip(other).position(|(x, y)| x != y);
            let last = all.iter().filter_map(first_difference).max().map_or(0, |i| self.primes[i]);
            self.form(cell, ap, last.max(least_good_prime(self.level)))
        };
        Some(all.iter().map(form).collect())
    }

    /// The known form, if any, on the only line of a cell that has some further a_p.
    pub(super) fn on_line(
        &self,
        cell: Cell,
        cuts: &[(u64, i32)],
        separating_prime: u64,
    ) -> Option<Eigenform> {
        let fits = |ap: &&Vec<i32>| {
            cuts.iter().all(|&(p, a)| self.primes.binary_search(&p).is_ok_and(|i| ap[i] == a))
        };
        self.known.get(&cell)?.iter().find(fits).map(|ap| self.form(cell, ap, separating_prime))
    }

    /// A twist may fall in a cell that was closed before it was known. It must have been found there.
    pub(super) fn require_all_given(&self) -> Result<()> {
        let mut all = self
            .known
            .iter()
            .flat_map(|(&cell, forms)| forms.iter().map(move |ap| (cell, ap.clone())));
        let missed = || {
            Error::Unproved(format!(
                "the search at level {} missed a twist of one of its forms",
                self.level
            ))
        };
        all.all(|key| self.given.contains(&key)).then_some(()).ok_or_else(missed)
    }

    fn key(&self, form: &Eigenvalues) -> (Cell, Vec<i32>) {
        let p = least_good_prime(self.level);
        let cell = Cell::new(&form.atkin_lehner, form.ap[primes().take_while(|&q| q < p).count()]);
        (cell, form.ap[..self.primes.len()].into())
    }

    fn form(&self, cell: Cell, ap: &[i32], separating_prime: u64) -> Eigenform {
        let eigenvalues =
            Eigenvalues { atkin_lehner: cell.atkin_lehner(self.level), ap: ap.into() };
        Eigenform::new(eigenvalues, separating_prime, Vec::new())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_twist_that_the_search_does_not_give_is_caught() {
        let mut implied = ImpliedForms::new(Level::new(121).unwrap());
        let values =
            |a3| Eigenvalues { atkin_lehner: vec![1], ap: [vec![1, a3], vec![0; 23]].concat() };
        let twists = vec![values(1), values(2)];
        implied.add(&[Eigenform { twists, ..Eigenform::new(values(1), 2, Vec::new()) }]);
        assert!(implied.require_all_given().is_err());

        let cell = Cell::new(&[1], 1);
        assert!(
            implied.filling(cell, 3).is_none() && implied.on_line(cell, &[(3, 0)], 3).is_none()
        );
        let both = implied.filling(cell, 2).unwrap();
        assert!(both.iter().all(|form| form.separating_prime == 3));
        implied.add(&both);
        assert!(implied.require_all_given().is_ok());
    }
}
