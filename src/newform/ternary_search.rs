//! The search for newforms among functions on ternary forms, one sign space at a time.

use std::sync::Arc;

use rayon::prelude::*;

use super::cell::{Cell, hasse_interval};
use super::eigenvalues::Eigenvalues;
use super::explanation::Explanation;
use super::hecke_module::{HeckeModule, Lift};
use super::oldclasses::Oldclasses;
use super::proof::{Unlifted, prove};
use super::splitting::{Batch, Candidate, Eigenspace, separating_prime, split};
use crate::arith::random::Random;
use crate::linalg::field::Field;
use crate::linalg::presentation::Presentation;
use crate::linalg::regular::Regular;
use crate::linalg::sparse::SparseRows;
use crate::ternary::genus::Genus;
use crate::ternary::sign_space::SignSpace;
use crate::{Error, Result};

/// A proved rational newform, as a function on the genus.
#[derive(Debug, Clone)]
pub(crate) struct ClassFunction {
    /// The W eigenvalues, and the a_p that have been computed.
    pub(crate) eigenvalues: Eigenvalues,
    /// The a_p up to this prime single it out among all the newforms of its level, rational or not.
    pub(crate) separating_prime: u64,
    /// The character of its [`SignSpace`].
    pub(super) character: usize,
    /// Its value at each class.
    pub(super) values: Vec<i32>,
}

impl AsRef<Eigenvalues> for ClassFunction {
    fn as_ref(&self) -> &Eigenvalues {
        &self.eigenvalues
    }
}

/// What became of one sign space.
#[derive(Default)]
struct Outcome {
    forms: Vec<ClassFunction>,
    dimension: usize,
    /// The number of starting vectors and of terms in the Krylov sequence at the latest ℓ.
    shape: [usize; 2],
    /// Its cells that are not empty modulo the first ℓ, with their dimensions.
    cells: Vec<(Cell, usize)>,
}

/// Every rational newform of the level, or `only` those with a cell's signs, without their a_p.
/// `None` if a cell could not be settled, as when too few a_p of its oldforms are known.
pub(super) fn class_functions(
    genus: &Arc<Genus>,
    oldclasses: &Arc<Oldclasses>,
    only: Option<Cell>,
    explanation: &mut Explanation,
) -> Result<Option<Vec<ClassFunction>>> {
    let all_signs =
        only.map_or(0..1 << genus.types.factors.len(), |cell| cell.signs..cell.signs + 1);
    let all_signs = all_signs.into_par_iter().with_max_len(1);
    let outcomes: Option<Vec<Outcome>> = all_signs
        .map(|signs| Functions::new(genus, oldclasses, signs)?.settle())
        .collect::<Result<_>>()?;
    let Some(outcomes) = outcomes else { return Ok(None) };
    explanation.record("Integer eigenvalues and eigenvectors", || {
        let Outcome { dimension, shape: [vectors, steps], .. } =
            outcomes.iter().max_by_key(|outcome| outcome.dimension).expect("there are sign spaces");
        let total: usize = outcomes.iter().map(|outcome| outcome.dimension).sum();
        let summary = [
            format!("{} sign spaces, of dimension {total} in all", outcomes.len()),
            format!(
                "the largest, of dimension {dimension}, takes {steps} steps of T_{} on {vectors} \
                 vectors; each generator's degree is its space's dimension, so no form is missed",
                genus.p
            ),
        ];
        let cells = outcomes.iter().flat_map(|outcome| &outcome.cells);
        let cells = cells.map(|&(cell, n)| oldclasses.describe_cell(cell, n));
        summary.into_iter().chain(cells).collect()
    });
    Ok(Some(outcomes.into_iter().flat_map(|outcome| outcome.forms).collect()))
}

/// One sign space, with what it takes to split it.
pub(super) struct Functions {
    genus: Arc<Genus>,
    oldclasses: Arc<Oldclasses>,
    signs: usize,
    space: SignSpace,
    hecke: Regular,
}

impl Functions {
    pub(super) fn new(
        genus: &Arc<Genus>,
        oldclasses: &Arc<Oldclasses>,
        signs: usize,
    ) -> Result<Self> {
        let space = SignSpace::new(genus, signs)?;
        let (genus, oldclasses) = (genus.clone(), oldclasses.clone());
        Ok(Self { hecke: space.hecke(&genus)?, genus, oldclasses, signs, space })
    }

    /// T_p modulo ℓ, unless luck is very bad. An eigenspace is known to have dimension `multiplicity`.
    ///
    /// The constants have the eigenvalue p + 1. Finding them shows that eigenspaces are read
    /// rightly, even at a level where all the others are empty.
    pub(super) fn present<'b>(
        &'b self,
        field: &'b Field,
        multiplicity: usize,
        random: &mut Random,
    ) -> Result<Option<Presentation<'b, &'b Regular>>> {
        let presentation = Presentation::new(field, &self.hecke, multiplicity, random)?;
        let misses_constants = |presentation: &Presentation<_>| {
            self.space.character == 0 && presentation.eigenspace(self.genus.p as i32 + 1).is_empty()
        };
        if presentation.as_ref().is_some_and(misses_constants) {
            let level = self.genus.types.level;
            let cause = format!("the search at level {level} missed the Eisenstein series");
            return Err(Error::Unproved(cause));
        }
        Ok(presentation)
    }

    /// Each cell is proved empty, filled by oldforms, or split. An unlucky prime ℓ leaves some open.
    fn settle(&self) -> Result<Option<Outcome>> {
        let (level, dimension) = (self.genus.types.level, self.space.dimension());
        let mut open: Vec<Cell> =
            hasse_interval(self.genus.p).map(|ap| Cell { signs: self.signs, ap }).collect();
        let mut outcome = Outcome { dimension, ..Outcome::default() };
        if dimension == 0 {
            open.iter().try_for_each(|&cell| self.oldclasses.fill(cell, 0).map(drop))?;
            return Ok(Some(outcome));
        }
        let most_old =
            open.iter().map(|&cell| self.oldclasses.multiplicity(cell)).max().unwrap_or(0);
        let (mut random, mut unlifted) = (Random::new(self.signs as u64), Unlifted::default());
        for field in Field::all() {
            let Some(presentation) = self.present(field, most_old, &mut random)? else { continue };
            let mut eigenspaces = Vec::new();
            for &cell in &open {
                let polynomials = presentation.eigenspace(cell.ap);
                if outcome.shape == [0; 2] && !polynomials.is_empty() {
                    outcome.cells.push((cell, polynomials.len()));
                }
                if !self.oldclasses.fill(cell, polynomials.len())? {
                    eigenspaces.push(Eigenspace { cell, has_oldforms: false, polynomials });
                }
            }
            outcome.shape = presentation.shape;
            if eigenspaces.is_empty() {
                return Ok(Some(outcome));
            }

            let polynomials: Vec<_> = eigenspaces.iter().flat_map(|e| &e.polynomials).collect();
            let batch = Batch { field, blocks: presentation.vectors(&polynomials) };
            let lines = split(self, level, &eigenspaces, &batch, |_, _| None, &mut random)?;
            let vectors = prove(self, &lines, &mut unlifted)?;
            let found = || lines.candidates.iter().zip(&vectors);
            open.retain(|cell| found().any(|(own, vector)| own.cell == *cell && vector.is_none()));
            let settled = found().filter(|(line, _)| !open.contains(&line.cell));
            outcome.forms.extend(
                settled.filter_map(|(line, vector)| Some(self.function(line, vector.as_ref()?))),
            );
            if open.is_empty() {
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    fn function(&self, line: &Candidate, vector: &[i32]) -> ClassFunction {
        let level = self.genus.types.level;
        let mut values = vec![0; self.genus.len()];
        for (&class, &x) in self.space.classes.iter().zip(&vector[1..]) {
            values[class as usize] = x;
        }
        let eigenvalues =
            Eigenvalues { atkin_lehner: line.cell.atkin_lehner(level), ap: Vec::new() };
        let separating_prime = separating_prime(level, &line.eigenvalues);
        ClassFunction { eigenvalues, separating_prime, character: self.space.character, values }
    }
}

impl HeckeModule for Functions {
    fn dimension(&self) -> usize {
        self.space.dimension()
    }

    fn hecke_rows(&self, p: u64, places: &[usize]) -> Result<SparseRows> {
        let sites =
            self.genus.neighbours_at(p, places.iter().map(|&i| self.space.classes[i] as usize))?;
        Ok(self.space.sums(sites.chunks(p as usize + 1)))
    }

    fn in_cells(&self, lifts: &[Lift]) -> Vec<Option<Vec<i32>>> {
        let checked = |(vector, lift): (Option<Vec<i32>>, &Lift)| {
            vector.filter(|vector| self.hecke.has_eigenvector(vector, lift.cell.ap))
        };
        self.in_sign_spaces(lifts).into_iter().zip(lifts).map(checked).collect()
    }

    fn in_sign_spaces(&self, lifts: &[Lift]) -> Vec<Option<Vec<i32>>> {
        lifts.iter().map(|lift| Some([&[0], &lift.free[..]].concat())).collect()
    }

    fn old_dimension(&self, cell: Cell, eigenvalues: &[(u64, i32)]) -> Option<usize> {
        self.oldclasses.multiplicity_with(cell, eigenvalues)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::ternary::local_types::LocalTypes;

    #[test]
    fn a_wrong_eigenvalue_or_a_wrong_entry_is_caught() {
        let level = Level::new(389).unwrap();
        let genus = Arc::new(Genus::new(LocalTypes::of(level).unwrap()).unwrap());
        let oldclasses = Arc::new(Oldclasses::none(level));
        let forms = class_functions(&genus, &oldclasses, None, &mut Explanation::new(false));
        let form = forms.unwrap().unwrap().remove(0);

        // 389a has W = −1 and a₂ = −2.
        let functions = Functions::new(&genus, &oldclasses, 1).unwrap();
        let mut free: Vec<i32> =
            functions.space.classes.iter().map(|&c| form.values[c as usize]).collect();
        let is_in_cell = |ap, free: &[i32]| {
            let lift = Lift { cell: Cell { signs: 1, ap }, has_oldforms: false, free: free.into() };
            functions.in_cells(&[lift])[0].is_some()
        };
        assert!(is_in_cell(-2, &free) && !is_in_cell(2, &free));
        free[3] += 1;
        assert!(!is_in_cell(-2, &free));
    }
}
