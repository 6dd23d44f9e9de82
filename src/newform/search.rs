//! The searches for all the rational newforms of a level, and the choice between them.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;

use super::cell::Cell;
use super::class_eigenvalues::extend_from_classes;
use super::database::OldformDatabase;
use super::eigenform::{Eigenform, extend_eigenvalues};
use super::eigenvalues::{Eigenvalues, distinguish, eigenvalue_bound};
use super::explanation::Explanation;
use super::filter;
pub(crate) use super::homology_search::Goal;
use super::homology_search::HomologySearch;
use super::method::{Completeness, SearchMethod, Searched, may_have_forms};
use super::oldclasses::Oldclasses;
use super::projector::searched_dimension;
use super::space::HomologySpace;
use super::ternary_search::{ClassFunction, class_functions};
use crate::advice::Setting;
use crate::homology::genus::{genus, new_dimension};
use crate::resources::threads::ThreadClaim;
use crate::ternary::genus::Genus;
use crate::ternary::local_types::LocalTypes;
use crate::{Error, Level, Result};

/// Every form is kept with its a_p up to here, at least.
const KEPT_BOUND: u64 = 100;

/// The rational newforms of a level, from the database, or else computed and added to it.
pub(crate) fn rational_newforms(
    level: Level,
    database: &dyn OldformDatabase,
    method: SearchMethod,
) -> Result<Vec<Eigenvalues>> {
    match known_newforms(level, database, method)? {
        Some((forms, _)) => Ok(forms),
        None => Ok(eigenvalues_up_to(level, database, method, 0, &mut Explanation::new(false))?.0),
    }
}

/// The same if that takes no search. A probable list will do only where the method would give one.
pub(crate) fn known_newforms(
    level: Level,
    database: &dyn OldformDatabase,
    method: SearchMethod,
) -> Result<Option<(Vec<Eigenvalues>, Completeness)>> {
    if !may_have_forms(level) {
        return Ok(Some((Vec::new(), Completeness::Proved)));
    }
    method.best_known(level, |completeness| database.load(level, completeness))
}

/// Searches a level. Returns its forms as the database stores them, and the a_p of each for all p ≤
/// `bound`.
pub(crate) fn eigenvalues_up_to(
    level: Level,
    database: &dyn OldformDatabase,
    method: SearchMethod,
    bound: u64,
    explanation: &mut Explanation,
) -> Result<(Vec<Eigenvalues>, Vec<Vec<i32>>)> {
    let Some(types) = method.local_types(level).filter(|_| may_have_forms(level)) else {
        return eigenvalues_from_homology(level, database, method, bound);
    };
    let scope = Scope::Whole(method.completeness(level));
    let TernaryForms { genus, mut functions, kept } =
        search_ternary(types, database, scope, explanation)?;
    extend_from_classes(&genus, functions.iter_mut().map(|form| (form, bound)))?;
    Ok((kept, functions.into_iter().map(|form| form.eigenvalues.ap).collect()))
}

/// The same from the homology. The newforms of divisors are found by the method `lower_levels`.
pub(crate) fn eigenvalues_from_homology(
    level: Level,
    database: &dyn OldformDatabase,
    lower_levels: SearchMethod,
    bound: u64,
) -> Result<(Vec<Eigenvalues>, Vec<Vec<i32>>)> {
    let goal = Goal { lower_levels, ..Goal::default() };
    search_homology(level, database, goal, &mut Explanation::new(false), |space, forms, _| {
        extend_eigenvalues(&space.plus.homology, forms.iter_mut().map(|form| (form, bound)))?;
        Ok(forms.iter().map(|form| form.eigenvalues.ap.clone()).collect())
    })
}

/// The rational newforms of a level, as the ternary search leaves them.
pub(crate) struct TernaryForms {
    pub(crate) genus: Arc<Genus>,
    pub(crate) functions: Vec<ClassFunction>,
    /// Their eigenvalues, cut to as few as tell them apart.
    pub(crate) kept: Vec<Eigenvalues>,
}

/// What is sought among ternary forms.
#[derive(Clone, Copy)]
pub(crate) enum Scope {
    /// All the rational newforms, by the certificate or by the filter. They are added to the database.
    Whole(Completeness),
    /// Those with the signs of one cell, by the certificate.
    SignsOf(Cell),
}

pub(crate) fn search_ternary(
    types: LocalTypes,
    database: &dyn OldformDatabase,
    scope: Scope,
    explanation: &mut Explanation,
) -> Result<TernaryForms> {
    let (level, is_filtered) = (types.level, matches!(scope, Scope::Whole(Completeness::Probable)));
    // A proof may rest only on lower levels that are proved.
    let method = if is_filtered { SearchMethod::Auto } else { SearchMethod::Ternary };
    let searched = Searched::Ternary(types.clone());
    let (known, genus) = rayon::join(
        || oldclasses(&searched, &|lower| rational_newforms(lower, database, method)),
        || Genus::new(types.clone()),
    );
    let (known, genus) = (known?, Arc::new(genus?));
    explanation
        .record("Ternary forms and oldclasses", || [genus.describe(), known.describe()].concat());
    let _threads = ThreadClaim::new();
    let mut search = |oldclasses: &Arc<Oldclasses>| match scope {
        _ if is_filtered => filter::class_functions(&genus, oldclasses, explanation),
        Scope::Whole(_) => class_functions(&genus, oldclasses, None, explanation),
        Scope::SignsOf(cell) => class_functions(&genus, oldclasses, Some(cell), explanation),
    };
    let mut functions = search(&known)?;
    if functions.is_none() && !known.is_empty() {
        // A newform may agree with an oldform at every prime that the database has.
        let longer = oldclasses(&searched, &|lower| {
            let (bound, silent) = (eigenvalue_bound(level), &mut Explanation::new(false));
            let (forms, ap) = eigenvalues_up_to(lower, database, method, bound, silent)?;
            Ok(forms.into_iter().zip(ap).map(|(form, ap)| Eigenvalues { ap, ..form }).collect())
        })?;
        functions = search(&longer)?;
    }
    let mut functions = functions.ok_or_else(|| incomplete(level, is_filtered))?;

    let mut kept_with = |bound| {
        extend_from_classes(&genus, functions.iter_mut().map(|form| (form, bound)))?;
        let mut kept: Vec<_> = functions.iter().map(|form| form.eigenvalues.clone()).collect();
        distinguish(level, &mut kept).map(|()| kept)
    };
    let kept = kept_with(KEPT_BOUND).or_else(|_| kept_with(eigenvalue_bound(level)))?;
    explanation.list("Newforms", &kept, Eigenvalues::describe);
    if let Scope::Whole(completeness) = scope {
        database.save(level, completeness, &kept)?;
    }
    Ok(TernaryForms { genus, functions, kept })
}

fn incomplete(level: Level, is_filtered: bool) -> Error {
    let advice = Setting::Search.of("ternary");
    Error::Unproved(match is_filtered {
        true => format!("the newforms of level {level} could not be shown complete: try {advice}"),
        false => format!("the newforms of level {level} could not be proved complete"),
    })
}

/// Finds the rational newforms in H⁺(N), and hands their eigenvectors to `process` a batch at a time, so that
/// memory stays linear in the level. Returns the forms, and what `process` made of each.
pub(crate) fn search_homology<T>(
    level: Level,
    database: &dyn OldformDatabase,
    goal: Goal,
    explanation: &mut Explanation,
    mut process: impl FnMut(&HomologySpace, &mut [Eigenform], &mut Explanation) -> Result<Vec<T>>,
) -> Result<(Vec<Eigenvalues>, Vec<T>)> {
    let (mut forms, mut results) = (Vec::new(), Vec::new());
    if !may_have_forms(level) {
        explanation.note("Level", why_empty(level));
        return Ok((forms, results));
    }
    let homology = || HomologySpace::new(level);
    let forms_of = |lower| rational_newforms(lower, database, goal.lower_levels.proving());
    let (oldclasses, space) =
        rayon::join(|| oldclasses(&Searched::Homology(level), &forms_of), homology);
    let oldclasses = oldclasses?;
    explanation
        .record("Homology and oldclasses", || [describe(&space), oldclasses.describe()].concat());

    let _threads = ThreadClaim::new();
    let search = HomologySearch::new(&space, &oldclasses, goal);
    search.run(explanation, &mut |batch, explanation| {
        forms.extend(batch.iter().map(|form| form.eigenvalues.clone()));
        results.extend(process(&space, batch, explanation)?);
        Ok(())
    })?;
    distinguish(level, &mut forms)?;
    if goal.only.is_none() {
        database.save(level, Completeness::Proved, &forms)?;
    }
    Ok((forms, results))
}

/// The classes of the lower levels that the search sees.
fn oldclasses(
    searched: &Searched,
    forms_of: &(dyn Fn(Level) -> Result<Vec<Eigenvalues>> + Sync),
) -> Result<Arc<Oldclasses>> {
    // Levels with equally many prime factors do not divide one another, so they can run together.
    let depth = |lower: &Level| lower.factors().iter().map(|&(_, e)| e).sum::<u32>();
    let mut divisors = searched.lower_levels();
    divisors.sort_by_cached_key(|lower| (depth(lower), Reverse(*lower)));
    let mut oldclasses = Oldclasses::none(searched.level());
    for wave in divisors.chunk_by(|x, y| depth(x) == depth(y)) {
        let forms = wave.par_iter().map(|&lower| forms_of(lower));
        for (&lower, forms) in wave.iter().zip(forms.collect::<Vec<_>>()).rev() {
            oldclasses.add(searched, lower, &forms?);
        }
    }
    Ok(Arc::new(oldclasses))
}

fn why_empty(level: Level) -> &'static str {
    match level.can_be_conductor() {
        true => "there are no newforms of this level",
        false => "no conductor is below 11, or divisible by 2^9, 3^6 or the cube of a larger prime",
    }
}

fn describe(space: &HomologySpace) -> Vec<String> {
    let (level, extension) = (space.level(), &space.plus.homology.extension);
    let (symbols, generators) = (level.index(), extension.len() - 1);
    vec![
        format!("{symbols} M-symbols, {generators} generators of H+ after the 2-term relations"),
        format!("{} of them lie off a spanning tree of the 3-term relations", extension.free()),
        format!("cuspidal dimension {}, of which {} is new", genus(level), new_dimension(level)),
        format!(
            "dimension {} remains once oldforms at small q with q^2 | N are projected away",
            searched_dimension(level)
        ),
    ]
}
