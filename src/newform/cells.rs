//! Settling every cell of a level: each is proved empty, filled by oldforms, or split into newforms.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::eigenform::{Eigenform, extend_eigenvalues};
use super::eigenvalues::Eigenvalues;
use super::eisenstein::EisensteinKiller;
use super::explanation::Explanation;
use super::oldclasses::Oldclasses;
use super::proof::{Unlifted, prove};
use super::search::{Goal, eigenvalue_bound};
use super::sieve::Sieve;
use super::space::{Cell, Side, Space, hasse_interval, least_good_prime};
use super::spectrum::{Plan, Spectrum};
use super::splitting::{Candidate, Eigenspace, split};
use crate::arith::primes::primes;
use crate::arith::random::Random;
use crate::linalg::block::WIDEST;
use crate::linalg::field::Field;
use crate::linalg::generator::Generator;
use crate::{Error, Result};

/// Tries at a whole spectrum, for each prime ℓ. Each is larger than the last.
const TRIES: usize = 5;

/// The coordinates of all the vectors in a batch: about 400 MB of eigenvectors and blocks.
const BATCH_COORDINATES: usize = 1 << 25;

type Sink<'a> = dyn FnMut(&mut [Eigenform], &mut Explanation) -> Result<()> + 'a;

/// The state that outlasts one prime ℓ. An unlucky prime leaves a few cells open for the next.
pub(super) struct Search<'a> {
    space: &'a Space<'a>,
    oldclasses: &'a Oldclasses,
    goal: Goal,
    open: BTreeSet<Cell>,
    plan: Plan,
    random: Random,
    unlifted: [Unlifted; 2],
    /// One for each side, if this prime's eigenspaces have enough oldforms to pay for them.
    sieves: Option<[Sieve; 2]>,
}

impl<'a> Search<'a> {
    pub(super) fn new(space: &'a Space<'a>, oldclasses: &'a Oldclasses, goal: Goal) -> Self {
        let level = space.level();
        let cells = (0..1 << level.factors().len()).flat_map(|block| {
            hasse_interval(least_good_prime(level)).map(move |ap| Cell { block, ap })
        });
        Self {
            space,
            oldclasses,
            goal,
            open: cells.filter(|&cell| goal.only.is_none_or(|only| only == cell)).collect(),
            plan: Plan::new(level, oldclasses.largest_multiplicity()),
            random: Random::new(goal.seed),
            unlifted: Default::default(),
            sieves: None,
        }
    }

    pub(super) fn run(mut self, explanation: &mut Explanation, sink: &mut Sink) -> Result<()> {
        let level = self.space.level();
        for field in Field::all() {
            let Some(spectrum) = self.spectrum(field, explanation) else { break };
            let killer = EisensteinKiller::new(field, level, least_good_prime(level));
            let eigenspaces = self.eigenspaces(&spectrum, &killer, explanation)?;
            let capacity =
                (BATCH_COORDINATES / self.space.plus.homology.extension.len()).max(WIDEST);
            for batch in batches(&eigenspaces, capacity) {
                let mut forms = self.forms_in(batch, &spectrum, &killer, explanation)?;
                if !forms.is_empty() {
                    sink(&mut forms, explanation)?;
                }
            }
            if self.open.is_empty() {
                return Ok(());
            }
        }
        Err(Error::Unproved(format!("the newforms of level {level} could not be proved complete")))
    }

    fn spectrum(
        &mut self,
        field: &'static Field,
        explanation: &mut Explanation,
    ) -> Option<Spectrum<'static>> {
        (0..TRIES).find_map(|_| {
            let (plan, level) = (self.plan, self.space.level());
            let spectrum = Spectrum::new(self.space, field, &mut self.plan, &mut self.random);
            explanation.record("Krylov sequence", || {
                let outcome = match spectrum {
                    Some(_) => "they span the space, so no form is missed",
                    None => "too few to span the space",
                };
                let (p, prime) = (least_good_prime(level), field.modulus().prime());
                let (steps, loops) = (plan.length(), plan.loops);
                vec![format!("{steps} steps of T_{p} on {loops} loops modulo {prime}: {outcome}")]
            });
            spectrum
        })
    }

    /// The open cells that oldclasses do not fill. The others are closed.
    fn eigenspaces(
        &mut self,
        spectrum: &Spectrum,
        killer: &EisensteinKiller,
        explanation: &mut Explanation,
    ) -> Result<Vec<Eigenspace>> {
        let level = self.space.level();
        let mut eigenspaces = Vec::new();
        let mut lines = Vec::new();
        for cell in self.open.clone() {
            let eigenspace = self.eigenspace(cell, &spectrum.plus[cell.block], spectrum, killer);
            let (dimension, old) =
                (eigenspace.polynomials.len(), self.oldclasses.multiplicity(cell));
            lines.extend((dimension > 0).then_some((cell, dimension, old)));
            if dimension < old {
                let cause =
                    format!("the oldforms recorded for level {level} exceed its eigenspaces");
                return Err(Error::Unproved(cause));
            } else if dimension == old {
                self.open.remove(&cell);
            } else if killer.spares(cell.ap) {
                eigenspaces.push(eigenspace);
            }
        }
        // The sieve costs a lane for each loop, and saves one for each oldform.
        let old: usize = eigenspaces.iter().map(|e| self.oldclasses.multiplicity(e.cell)).sum();
        self.sieves = (old > self.plan.loops + WIDEST).then(Default::default);
        if let Some([sieve, _]) = &mut self.sieves {
            sieve.apply(self.space, &self.space.plus, spectrum, &mut eigenspaces, &mut self.random);
        }
        let line = |&(cell, dimension, old): &(Cell, usize, usize)| {
            let signs: String = (0..level.factors().len())
                .map(|i| if cell.sign(i) > 0 { '+' } else { '-' })
                .collect();
            let p = least_good_prime(level);
            format!(
                "W = {signs}, a_{p} = {}: dimension {dimension}, rational oldforms {old}",
                cell.ap
            )
        };
        explanation.record("Integer eigenvalues", || lines.iter().map(line).collect());
        Ok(eigenspaces)
    }

    fn eigenspace(
        &self,
        cell: Cell,
        generator: &Generator,
        spectrum: &Spectrum,
        killer: &EisensteinKiller,
    ) -> Eigenspace {
        let polynomials = generator.eigenvector_polynomials(spectrum.field, cell.ap as i16);
        Eigenspace {
            cell,
            has_oldforms: self.oldclasses.multiplicity(cell) > 0,
            polynomials: polynomials.iter().map(|g| killer.times(g)).collect(),
        }
    }

    /// Closes each cell of the batch whose candidates are all proved, and returns their forms.
    fn forms_in(
        &mut self,
        batch: &[Eigenspace],
        spectrum: &Spectrum,
        killer: &EisensteinKiller,
        explanation: &mut Explanation,
    ) -> Result<Vec<Eigenform>> {
        let (space, level) = (self.space, self.space.level());
        let (candidates, vectors) = self.eigenvectors(&space.plus, 0, spectrum, batch);
        let mut unsettled = BTreeSet::new();
        let mut forms = Vec::new();
        for (candidate, vector) in candidates.iter().zip(vectors) {
            let Some(plus) = vector else {
                unsettled.insert(candidate.cell);
                continue;
            };
            let atkin_lehner = (0..level.factors().len()).map(|i| candidate.cell.sign(i)).collect();
            let eigenvalues = Eigenvalues { atkin_lehner, ap: Vec::new() };
            forms.push((candidate.cell, Eigenform { eigenvalues, plus, minus: Vec::new() }));
        }
        let bound = eigenvalue_bound(level);
        extend_eigenvalues(&space.plus.homology, forms.iter_mut().map(|(_, form)| (form, bound)))?;
        explanation.record("Eigenvectors in H+", || describe_forms(&forms));

        if self.goal.both_signs && !candidates.is_empty() {
            let cells = candidates.iter().map(|candidate| candidate.cell).collect();
            self.add_minus_vectors(&cells, &mut forms, spectrum, killer);
            unsettled.extend(
                forms.iter().filter(|(_, form)| form.minus.is_empty()).map(|&(cell, _)| cell),
            );
            let count = forms.len();
            explanation.record("Eigenvectors in H-", || vec![format!("{count} checked over Z")]);
        }
        for eigenspace in batch.iter().filter(|eigenspace| !unsettled.contains(&eigenspace.cell)) {
            self.open.remove(&eigenspace.cell);
        }
        Ok(forms
            .into_iter()
            .filter(|(cell, _)| !unsettled.contains(cell))
            .map(|(_, form)| form)
            .collect())
    }

    fn add_minus_vectors(
        &mut self,
        cells: &BTreeSet<Cell>,
        forms: &mut [(Cell, Eigenform)],
        spectrum: &Spectrum,
        killer: &EisensteinKiller,
    ) {
        let space = self.space;
        let blocks: BTreeSet<usize> = cells.iter().map(|cell| cell.block).collect();
        let generators = || blocks.par_iter().for_each(|&block| _ = spectrum.minus(block));
        let (side, ()) = rayon::join(|| space.minus(), generators);
        let eigenspace = |&cell: &Cell| {
            Some(self.eigenspace(cell, spectrum.minus(cell.block)?, spectrum, killer))
        };
        let mut eigenspaces: Vec<Eigenspace> = cells.iter().filter_map(eigenspace).collect();
        if let Some([_, sieve]) = &mut self.sieves {
            sieve.apply(space, side, spectrum, &mut eigenspaces, &mut self.random);
        }
        let (candidates, vectors) = self.eigenvectors(side, 1, spectrum, &eigenspaces);
        for (candidate, vector) in candidates.iter().zip(vectors) {
            // A candidate's eigenvalues belong to one newform alone.
            let is_partner = |(cell, form): &&mut (Cell, Eigenform)| {
                let known = || primes().zip(form.eigenvalues.ap.iter().copied());
                *cell == candidate.cell
                    && candidate.eigenvalues.iter().all(|&claim| known().any(|pair| pair == claim))
            };
            if let (Some((_, form)), Some(vector)) = (forms.iter_mut().find(is_partner), vector) {
                form.minus = vector;
            }
        }
    }

    fn eigenvectors(
        &mut self,
        side: &Side,
        side_number: usize,
        spectrum: &Spectrum,
        eigenspaces: &[Eigenspace],
    ) -> (Vec<Candidate>, Vec<Option<Vec<i32>>>) {
        let bound = eigenvalue_bound(self.space.level());
        let lines = split(self.space, side, spectrum, eigenspaces, bound, &mut self.random);
        let vectors = prove(self.space, side, &lines, &mut self.unlifted[side_number]);
        (lines.candidates, vectors)
    }
}

/// Runs of eigenspaces with at most `capacity` vectors, or of a single one.
fn batches(mut eigenspaces: &[Eigenspace], capacity: usize) -> impl Iterator<Item = &[Eigenspace]> {
    std::iter::from_fn(move || {
        let mut vectors = 0;
        let fits = |eigenspace: &&Eigenspace| {
            vectors += eigenspace.polynomials.len();
            vectors <= capacity
        };
        let count = eigenspaces.iter().take_while(fits).count().max(1);
        eigenspaces.split_off(..count)
    })
}

fn describe_forms(forms: &[(Cell, Eigenform)]) -> Vec<String> {
    let line = |(_, form): &(Cell, Eigenform)| {
        let Eigenvalues { atkin_lehner, ap } = &form.eigenvalues;
        format!("W = {atkin_lehner:?}, a_p = {:?} for p < 30, checked over Z", &ap[..10])
    };
    forms.iter().map(line).collect()
}
