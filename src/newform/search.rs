//! The search for all the rational newforms of a level.

use super::cells::Search;
use super::database::OldformDatabase;
use super::eigenform::Eigenform;
use super::eigenvalues::{Eigenvalues, distinguish};
use super::explanation::Explanation;
use super::oldclasses::Oldclasses;
use super::projector::{is_projected, searched_dimension};
use super::space::{Cell, Space};
use crate::homology::genus::{genus, new_dimension};
use crate::homology::tessellation::Tessellation;
use crate::{Level, Result};

/// What a search is for.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Goal {
    /// Whether to find the eigenvectors in H⁻(N) as well.
    pub(crate) both_signs: bool,
    /// The one cell to look in, if a single form is wanted.
    pub(crate) only: Option<Cell>,
    /// It changes the route, and never the forms.
    pub(crate) seed: u64,
}

/// Whether the level passes the cheap tests for having a rational newform.
pub(crate) fn may_have_forms(level: Level) -> bool {
    level.can_be_conductor() && new_dimension(level) > 0
}

/// Every form has its a_p up to here from the start: far more than tell two forms apart.
pub(crate) fn eigenvalue_bound(level: Level) -> u64 {
    (4 * level.get()).isqrt().max(100)
}

/// The rational newforms of a level, from the database, or else computed and added to it.
pub(crate) fn rational_newforms(
    level: Level,
    database: &dyn OldformDatabase,
) -> Result<Vec<Eigenvalues>> {
    if !may_have_forms(level) {
        return Ok(Vec::new());
    }
    if let Some(forms) = database.load(level)? {
        return Ok(forms);
    }
    let explanation = &mut Explanation::new(false);
    let ignore =
        |_: &Space, forms: &mut [Eigenform], _: &mut Explanation| Ok(vec![(); forms.len()]);
    Ok(search(level, database, Goal::default(), explanation, ignore)?.0)
}

/// Finds the rational newforms, and hands their eigenvectors to `process` a batch at a time, so that
/// memory stays linear in the level. Returns the forms, and what `process` made of each.
pub(crate) fn search<T>(
    level: Level,
    database: &dyn OldformDatabase,
    goal: Goal,
    explanation: &mut Explanation,
    mut process: impl FnMut(&Space, &mut [Eigenform], &mut Explanation) -> Result<Vec<T>>,
) -> Result<(Vec<Eigenvalues>, Vec<T>)> {
    let (mut forms, mut results) = (Vec::new(), Vec::new());
    if !may_have_forms(level) {
        explanation.record("Level", || vec![why_empty(level).into()]);
        return Ok((forms, results));
    }
    let mut oldclasses = Oldclasses::none(level);
    let factors = level.factors();
    let is_seen = |lower: &Level| {
        let is_new_at =
            |&(q, e): &(u64, u32)| !is_projected(level, q) || lower.get().is_multiple_of(q.pow(e));
        *lower < level && factors.iter().all(is_new_at)
    };
    for lower in level.divisors().into_iter().filter(is_seen) {
        oldclasses.add(lower, &rational_newforms(lower, database)?);
    }
    explanation.record("Oldclasses", || oldclasses.describe());
    let surface = Tessellation::new(level);
    let space = Space::new(&surface);
    explanation.record("Homology", || describe(&space));

    Search::new(&space, &oldclasses, goal).run(explanation, &mut |batch, explanation| {
        forms.extend(batch.iter().map(|form| form.eigenvalues.clone()));
        results.extend(process(&space, batch, explanation)?);
        Ok(())
    })?;
    distinguish(level, &mut forms)?;
    if goal.only.is_none() {
        database.save(level, &forms)?;
    }
    Ok((forms, results))
}

fn why_empty(level: Level) -> &'static str {
    match level.can_be_conductor() {
        true => "there are no newforms of this level",
        false => "no conductor is below 11, or divisible by 2^9, 3^6 or the cube of a larger prime",
    }
}

fn describe(space: &Space) -> Vec<String> {
    let (level, extension) = (space.level(), &space.plus.homology.extension);
    vec![
        format!(
            "{} M-symbols, {} generators of H+ after the 2-term relations",
            level.index(),
            extension.len() - 1
        ),
        format!("{} of them lie off a spanning tree of the 3-term relations", extension.free()),
        format!("cuspidal dimension {}, of which {} is new", genus(level), new_dimension(level)),
        format!(
            "dimension {} remains once oldforms at small q with q^2 | N are projected away",
            searched_dimension(level)
        ),
    ]
}
