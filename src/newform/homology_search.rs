//! The search in the homology.
//!
//! Every [`Cell`] of the level starts *open*. It is closed once it is proved to be empty, to be filled by
//! oldforms, or to hold just the newforms that were found in it. One round works modulo one prime ℓ:
//!
//! 1. A Krylov sequence gives the dimension of every cell ([`Spectrum`]).
//! 2. The cells with room for a newform give their vectors, a batch at a time.
//! 3. Those are split into lines, lifted to ℤ and checked ([`Solver`]).
//!
//! A cell or a line that [`ImpliedForms`] accounts for skips the rest of those steps.
//!
//! At an unlucky ℓ some line does not lift. Its cell stays open for the next round.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rayon::prelude::*;

use super::cell::{Cell, hasse_interval, least_good_prime};
use super::eigenform::{Eigenform, extend_eigenvalues};
use super::eigenvalues::{Eigenvalues, eigenvalue_bound};
use super::eigenvectors::{Found, Solver};
use super::eisenstein::EisensteinKiller;
use super::explanation::Explanation;
use super::implied::ImpliedForms;
use super::method::SearchMethod;
use super::oldclasses::Oldclasses;
use super::space::HomologySpace;
use super::spectrum::{SequenceShape, Spectrum, TRIES};
use super::splitting::{Candidate, Eigenspace, separating_prime};
use crate::arith::primes::primes;
use crate::arith::random::Random;
use crate::linalg::block::WIDEST;
use crate::linalg::field::Field;
use crate::linalg::generator::Generator;
use crate::resources::threads;
use crate::{Error, Result};

/// The coordinates of all the vectors in a batch: about 400 MB of eigenvectors and blocks.
const BATCH_COORDINATES: usize = 1 << 25;

/// What a search is for.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Goal {
    /// Whether to find the eigenvectors in H⁻(N) as well.
    pub(crate) both_signs: bool,
    /// The one cell to look in, if a single form is wanted.
    pub(crate) only: Option<Cell>,
    /// Whether the receiver of each form will name its [twists](Eigenform::twists).
    pub(crate) names_twists: bool,
    /// Seeds the random starting vectors. The newforms found do not depend on it.
    pub(crate) seed: u64,
    /// How the newforms of divisors are found, where the database lacks them.
    pub(crate) lower_levels: SearchMethod,
}

/// Is given the newforms a batch at a time, since those of a whole level may not fit in memory.
type Sink<'a> = dyn FnMut(&mut [Eigenform], &mut Explanation) -> Result<()> + 'a;

/// What is kept from one round to the next.
pub(super) struct HomologySearch<'a> {
    space: &'a HomologySpace,
    oldclasses: &'a Oldclasses,
    goal: Goal,
    open: BTreeSet<Cell>,
    implied: ImpliedForms,
    shape: SequenceShape,
    random: Random,
    plus: Solver,
    minus: Solver,
}

impl<'a> HomologySearch<'a> {
    pub(super) fn new(space: &'a HomologySpace, oldclasses: &'a Oldclasses, goal: Goal) -> Self {
        let level = space.level();
        let cells = (0..1 << level.factors().len()).flat_map(|signs| {
            hasse_interval(least_good_prime(level)).map(move |ap| Cell { signs, ap })
        });
        Self {
            space,
            oldclasses,
            goal,
            open: cells.filter(|&cell| goal.only.is_none_or(|only| only == cell)).collect(),
            implied: ImpliedForms::new(level),
            shape: SequenceShape::new(level, oldclasses.largest_multiplicity()),
            random: Random::new(goal.seed),
            plus: Solver::new(!goal.seed),
            minus: Solver::new(goal.seed.wrapping_add(1)),
        }
    }

    pub(super) fn run(mut self, explanation: &mut Explanation, sink: &mut Sink) -> Result<()> {
        let level = self.space.level();
        for field in Field::all() {
            // The failed tries have multiplied the loops, so another prime would only cost more.
            let Some(spectrum) = self.spectrum(field, explanation)? else { break };
            let killer = EisensteinKiller::new(field, level, least_good_prime(level));
            let mut eigenspaces = self.eigenspaces(&spectrum, &killer, explanation)?;
            let mut capacity =
                (BATCH_COORDINATES / self.space.plus.homology.extension.len()).max(WIDEST);
            if self.goal.names_twists {
                // Large cells mostly hold some irrational form, and so need their vectors in any case.
                eigenspaces.sort_by_key(|eigenspace| Reverse(eigenspace.polynomials.len()));
                capacity = capacity.min(WIDEST * threads::share());
            }
            while !eigenspaces.is_empty() {
                let mut forms = self.close_filled_cells(&mut eigenspaces);
                let batch = next_batch(&mut eigenspaces, capacity);
                forms.extend(self.forms_in(&batch, &spectrum, &killer, explanation)?);
                if !forms.is_empty() {
                    sink(&mut forms, explanation)?;
                    self.implied.add(&forms);
                }
            }
            if self.open.is_empty() {
                return self.implied.require_all_given();
            }
        }
        Err(Error::Unproved(format!("the newforms of level {level} could not be proved complete")))
    }

    /// Tries larger sequences until one spans the space. The shape that did is kept for later rounds.
    fn spectrum(
        &mut self,
        field: &'static Field,
        explanation: &mut Explanation,
    ) -> Result<Option<Spectrum<'static>>> {
        for _ in 0..TRIES {
            let (shape, level) = (self.shape, self.space.level());
            let spectrum = Spectrum::new(self.space, field, &mut self.shape, &mut self.random)?;
            explanation.record("Krylov sequence", || {
                let outcome = match spectrum {
                    Some(_) => "they span the space, so no form is missed",
                    None => "too few to span the space",
                };
                let (p, prime) = (least_good_prime(level), field.modulus().prime());
                let (steps, loops) = (shape.length(), shape.loops);
                vec![format!("{steps} steps of T_{p} on {loops} loops modulo {prime}: {outcome}")]
            });
            if spectrum.is_some() {
                return Ok(spectrum);
            }
        }
        Ok(None)
    }

    /// Closes the cells that oldforms fill, and returns the others. A cell that the Eisenstein
    /// polynomial kills modulo this ℓ is left open for the next.
    fn eigenspaces(
        &mut self,
        spectrum: &Spectrum,
        killer: &EisensteinKiller,
        explanation: &mut Explanation,
    ) -> Result<Vec<Eigenspace>> {
        let mut eigenspaces = Vec::new();
        let mut lines = Vec::new();
        for cell in self.open.clone() {
            let eigenspace = whole_cell(cell, self.oldclasses, &spectrum.plus[cell.signs], killer);
            let dimension = eigenspace.polynomials.len();
            lines.extend((dimension > 0).then_some((cell, dimension)));
            if self.oldclasses.fill(cell, dimension)? {
                self.open.remove(&cell);
            } else if killer.spares(cell.ap) {
                eigenspaces.push(eigenspace);
            }
        }
        // Sieving oldforms out takes one more pass, with a vector for each loop. It pays if it spares
        // the second pass more vectors than that.
        let old: usize = eigenspaces.iter().map(|e| self.oldclasses.multiplicity(e.cell)).sum();
        let pays = old > self.shape.loops + WIDEST;
        self.plus.renew_sieve(pays);
        self.minus.renew_sieve(pays);
        self.plus.sift(&self.space.plus, spectrum, &mut eigenspaces);
        let line =
            |&(cell, dimension): &(Cell, usize)| self.oldclasses.describe_cell(cell, dimension);
        explanation.list("Integer eigenvalues", &lines, line);
        Ok(eigenspaces)
    }

    /// Closes the cells that twists of known forms fill, and returns those.
    fn close_filled_cells(&mut self, eigenspaces: &mut Vec<Eigenspace>) -> Vec<Eigenform> {
        let mut forms = Vec::new();
        eigenspaces.retain(|Eigenspace { cell, polynomials, .. }| {
            let Some(filling) = self.implied.filling(*cell, polynomials.len()) else { return true };
            forms.extend(filling);
            self.open.remove(cell);
            false
        });
        forms
    }

    /// Closes each cell of the batch whose candidates are all proved, and returns their forms.
    fn forms_in(
        &mut self,
        batch: &[Eigenspace],
        spectrum: &Spectrum,
        killer: &EisensteinKiller,
        explanation: &mut Explanation,
    ) -> Result<Vec<Eigenform>> {
        let Self { space, oldclasses, goal, plus, minus, implied, .. } = self;
        let (level, mut known) = (space.level(), Vec::new());
        let mut is_known = |&Candidate { cell, ref eigenvalues, .. }: &Candidate| {
            let form = implied.on_line(cell, eigenvalues, separating_prime(level, eigenvalues));
            form.map(|form| known.push((cell, form))).is_some()
        };
        let mut in_plus = || plus.solve(&space.plus, spectrum, batch, &mut is_known);
        let mut in_minus = |cells: &BTreeSet<Cell>| {
            prepare_minus(space, spectrum, cells);
            let mut eigenspaces = Vec::new();
            for &cell in cells {
                let whole = |generator| whole_cell(cell, oldclasses, generator, killer);
                eigenspaces.extend(spectrum.minus(cell.signs)?.map(whole));
            }
            minus.sift(space.minus(), spectrum, &mut eigenspaces);
            minus.solve(space.minus(), spectrum, &eigenspaces, |_| false)
        };
        // One block of vectors can use only one thread. So a spare thread solves H⁻ meanwhile, before
        // we know which cells hold newforms. Otherwise H⁻ waits, and is solved for those cells alone.
        let vectors: usize = batch.iter().map(|eigenspace| eigenspace.polynomials.len()).sum();
        let at_once = goal.both_signs && (1..=WIDEST).contains(&vectors) && threads::share() > 1;
        let (found, partners) = if at_once {
            let occupied = batch.iter().filter(|eigenspace| !eigenspace.polynomials.is_empty());
            let cells = occupied.map(|eigenspace| eigenspace.cell).collect();
            prepare_minus(space, spectrum, &cells);
            rayon::join(in_plus, || Some(in_minus(&cells)))
        } else {
            (in_plus(), None)
        };
        let found = found?;

        let cells: BTreeSet<Cell> = found.iter().map(|found| found.cell).collect();
        let mut unsettled = BTreeSet::new();
        let mut forms = Vec::new();
        for Found { cell, vector, eigenvalues: cuts } in found {
            let Some(plus) = vector else {
                unsettled.insert(cell);
                continue;
            };
            let eigenvalues =
                Eigenvalues { atkin_lehner: cell.atkin_lehner(level), ap: Vec::new() };
            forms.push((cell, Eigenform::new(eigenvalues, separating_prime(level, &cuts), plus)));
        }
        let bound = eigenvalue_bound(level);
        extend_eigenvalues(&space.plus.homology, forms.iter_mut().map(|(_, form)| (form, bound)))?;
        explanation.list("Eigenvectors in H+", &forms, |(_, form)| form.eigenvalues.describe());

        if goal.both_signs && !cells.is_empty() {
            pair_up(&mut forms, partners.unwrap_or_else(|| in_minus(&cells))?);
            let unpaired = forms.iter().filter(|(_, form)| form.minus.is_empty());
            unsettled.extend(unpaired.map(|&(cell, _)| cell));
            let count = forms.len();
            explanation.record("Eigenvectors in H-", || vec![format!("{count} checked over Z")]);
        }
        for eigenspace in batch.iter().filter(|eigenspace| !unsettled.contains(&eigenspace.cell)) {
            self.open.remove(&eigenspace.cell);
        }
        let settled = forms.into_iter().chain(known).filter(|(cell, _)| !unsettled.contains(cell));
        Ok(settled.map(|(_, form)| form).collect())
    }
}

/// The whole cell, from the generator of its sign space.
fn whole_cell(
    cell: Cell,
    oldclasses: &Oldclasses,
    generator: &Generator,
    killer: &EisensteinKiller,
) -> Eigenspace {
    let polynomials = generator.eigenvector_polynomials(killer.field, cell.ap as i16);
    Eigenspace {
        cell,
        has_oldforms: oldclasses.multiplicity(cell) > 0,
        polynomials: polynomials.iter().map(|g| killer.times(g)).collect(),
    }
}

/// Builds H⁻ and its generators for these cells, side by side, unless that is done.
fn prepare_minus(space: &HomologySpace, spectrum: &Spectrum, cells: &BTreeSet<Cell>) {
    let sign_spaces: BTreeSet<usize> = cells.iter().map(|cell| cell.signs).collect();
    rayon::join(
        || space.minus(),
        || sign_spaces.par_iter().for_each(|&signs| _ = spectrum.minus(signs)),
    );
}

/// Gives each form the eigenvector in H⁻ that has its eigenvalues, which no other newform has.
fn pair_up(forms: &mut [(Cell, Eigenform)], partners: Vec<Found>) {
    for partner in partners {
        let is_match = |(cell, form): &&mut (Cell, Eigenform)| {
            let known = || primes().zip(form.eigenvalues.ap.iter().copied());
            *cell == partner.cell
                && partner.eigenvalues.iter().all(|&claim| known().any(|pair| pair == claim))
        };
        if let (Some((_, form)), Some(vector)) = (forms.iter_mut().find(is_match), partner.vector) {
            form.minus = vector;
        }
    }
}

/// Takes out the first eigenspace, and each later one that leaves the vectors within `capacity`.
fn next_batch(eigenspaces: &mut Vec<Eigenspace>, capacity: usize) -> Vec<Eigenspace> {
    let mut vectors = 0;
    let fits = |eigenspace: &mut Eigenspace| {
        let with_it = vectors + eigenspace.polynomials.len();
        (vectors == 0 || with_it <= capacity).then(|| vectors = with_it).is_some()
    };
    eigenspaces.extract_if(.., fits).collect()
}
