//! The search in nearly linear time: polynomial filters in the T_p on ternary forms.
//!
//! Over ℝ the T_p commute and are self-adjoint, and a rational form is an eigenvector at which every a_p
//! is an integer. A *filter* is a polynomial in T_p that is 1 at the integers and small between them. A few
//! filters leave of a random vector only its components along the rational forms. Those are found and
//! subtracted. If next to no *energy* is then left in sixteen random vectors, another form is very
//! unlikely. `docs/filter.md` has the argument. Read in this order:
//!
//! - `polynomial` and `plan`: the filters, and their degrees.
//! - `vectors` applies them, by the kernel in `step`.
//! - `narrowing` picks single forms out of what is left, and `found` checks them.
//! - `bound` says when to stop.

mod bound;
mod found;
mod narrowing;
pub(crate) mod plan;
mod polynomial;
mod step;
#[cfg(test)]
mod tests;
mod vectors;

use rayon::prelude::*;

use self::bound::{Event, MOST_PRIMES};
use self::found::Found;
use self::narrowing::find_forms;
use self::plan::Plan;
use self::vectors::{VECTORS, Vectors};
use super::explanation::Explanation;
use super::oldclasses::Oldclasses;
use super::ternary_search::ClassFunction;
use crate::Result;
use crate::arith::primes::primes_not_dividing;
use crate::resources::meter::Meter;
use crate::ternary::genus::Genus;
use crate::ternary::graph::Graphs;

const MOST_ATTEMPTS: u32 = 8;
/// Forms are looked for after a pass that has kept this share of the energy.
const STALLED: f64 = 0.6;
/// A form adds less than this to the energy with a chance of 10⁻¹⁵.
const LEAST_FORM: f64 = 0.1;
/// Up to so many classes, the threads take different sign spaces. Beyond it they share the rows.
const FEW_CLASSES: usize = 1 << 16;

/// Every rational newform of the level, without its a_p, but for a chance of 2⁻⁷². `None` if that
/// bound is not reached, or if too few a_p of the oldforms are known.
pub(super) fn class_functions(
    genus: &Genus,
    oldclasses: &Oldclasses,
    explanation: &mut Explanation,
) -> Result<Option<Vec<ClassFunction>>> {
    let (graphs, meter) = (Graphs::new(genus), explanation.meter());
    meter.stage(&format!("level {}: the filter", genus.types.level));
    meter.begin(plan::look_ups(&genus.types));
    let search = |pair: usize| Pair::new(&graphs, oldclasses, pair, meter)?.search();
    // The first pair finds the graphs, and the others share them.
    let (mut outcomes, others) = (vec![search(0)?], 1..1 << (genus.types.factors.len() - 1));
    outcomes.extend(match genus.len() <= FEW_CLASSES {
        true => others.into_par_iter().with_max_len(1).map(search).collect::<Result<Vec<_>>>()?,
        false => others.map(search).collect::<Result<_>>()?,
    });
    let Some(outcomes) = outcomes.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
    explanation.list("Filters", &outcomes, |outcome| outcome.account.clone());
    Ok(Some(outcomes.into_iter().flat_map(|outcome| outcome.forms).collect()))
}

/// What became of a pair of sign spaces.
struct Outcome {
    forms: Vec<ClassFunction>,
    account: String,
}

/// Two sign spaces, whose vectors share the look-ups of a pass.
struct Pair<'a> {
    graphs: &'a Graphs<'a>,
    found: [Found<'a>; 2],
    /// Whether the bound is still to be reached in each.
    is_open: [bool; 2],
    /// The prime and the degree of each pass so far.
    passes: Vec<(u64, usize)>,
    meter: &'a dyn Meter,
}

impl<'a> Pair<'a> {
    fn new(
        graphs: &'a Graphs,
        oldclasses: &'a Oldclasses,
        number: usize,
        meter: &'a dyn Meter,
    ) -> Result<Self> {
        let found = |half: usize| Found::new(graphs, oldclasses, 2 * number + half);
        Ok(Self {
            graphs,
            found: [found(0)?, found(1)?],
            is_open: [true; 2],
            passes: Vec::new(),
            meter,
        })
    }

    fn search(mut self) -> Result<Option<Outcome>> {
        for attempt in 1..=MOST_ATTEMPTS {
            self.attempt(attempt)?;
            if self.is_open == [false; 2] {
                let forms = self.found[0].newforms()?.zip(self.found[1].newforms()?);
                let outcome = |(first, second)| Outcome {
                    forms: [first, second].concat(),
                    account: self.describe(),
                };
                return Ok(forms.map(outcome));
            }
        }
        Ok(None)
    }

    /// Filters fresh random vectors until the bound is reached, or is out of this attempt's reach.
    fn attempt(&mut self, attempt: u32) -> Result<()> {
        let (genus, level) = (self.graphs.genus, self.graphs.genus.types.level.get());
        let characters = self.found.each_ref().map(|found| found.space.character);
        let seed = level << 20 | (characters[0] as u64) << 8 | u64::from(attempt);
        let mut vectors = Vectors::random(genus, characters, seed);
        for (half, found) in self.found.iter_mut().enumerate() {
            (found.attempt, found.is_spoilt) = (attempt, false);
            vectors.subtract(half, &found.forms);
        }
        for pass in 0..MOST_PRIMES {
            let excess = [0, 1].map(|half| self.excess(&vectors, half));
            let Some(most) = excess.into_iter().flatten().reduce(f64::max) else { break };
            let (p, degree) = Plan::new(primes_not_dividing(level).skip(pass), most).passes[0];
            let (wanted, before) =
                (excess.map(|x| x.is_some()), [0, 1].map(|half| vectors.energy(half)));
            if !self.filter(&mut vectors, (p, degree), wanted)? {
                break;
            }
            for half in (0..2).filter(|&half| wanted[half]) {
                self.remove_forms(&mut vectors, half, before[half])?;
                self.is_open[half] =
                    self.goal(&vectors, half).is_none_or(|goal| vectors.energy(half) >= goal);
            }
        }
        Ok(())
    }

    /// The energy below which a sign space is settled, unless this attempt cannot settle it.
    fn goal(&self, vectors: &Vectors, half: usize) -> Option<f64> {
        let found = Some(&self.found[half]).filter(|found| !found.is_spoilt)?;
        vectors.ledger(half).goal(Event {
            sign_spaces: 1 << self.graphs.genus.types.factors.len(),
            attempt: found.attempt,
            found: found.forms.len(),
            dimension: found.most_fresh() + 1,
        })
    }

    /// How many times too large its energy is, if this attempt has more to do there. One that cannot
    /// settle it still finds its forms, which gives the next attempt more room for rounding.
    fn excess(&self, vectors: &Vectors, half: usize) -> Option<f64> {
        let energy = self.is_open[half].then(|| vectors.energy(half))?;
        match self.goal(vectors, half) {
            Some(goal) => Some(energy / goal),
            None => (energy > LEAST_FORM).then_some(energy / LEAST_FORM),
        }
    }

    /// One pass. Returns false if it overflowed too often.
    fn filter(
        &mut self,
        vectors: &mut Vectors,
        (p, degree): (u64, usize),
        wanted: [bool; 2],
    ) -> Result<bool> {
        let graph = self.graphs.at(p)?;
        for (found, _) in self.found.iter_mut().zip(wanted).filter(|&(_, is_wanted)| is_wanted) {
            if !found.primes.contains(&p) {
                found.add_prime(&graph)?;
            }
        }
        self.passes.push((p, degree));
        Ok(vectors.filter(&graph, degree, wanted, self.meter))
    }

    /// Subtracts the known forms, and looks for more if the last pass has left much of the energy
    /// that there was `before` it.
    fn remove_forms(&mut self, vectors: &mut Vectors, half: usize, before: f64) -> Result<()> {
        let found = &mut self.found[half];
        vectors.subtract(half, &found.forms);
        let mut is_promising = vectors.energy(half) > (STALLED * before).max(LEAST_FORM);
        while is_promising && find_forms(found, vectors.values(half), self.meter)? {
            vectors.subtract(half, &found.forms);
            is_promising = vectors.energy(half) > VECTORS as f64 / 2.0;
        }
        Ok(())
    }

    fn describe(&self) -> String {
        let [first, second] =
            self.found.each_ref().map(|found| (found.space.dimension(), found.forms.len()));
        let passes: Vec<_> =
            self.passes.iter().map(|(p, degree)| format!("{degree} in T_{p}")).collect();
        format!(
            "sign spaces of dimensions {} and {} have {} and {} rational forms, old or new; degrees {}",
            first.0,
            second.0,
            first.1,
            second.1,
            passes.join(", ")
        )
    }
}
