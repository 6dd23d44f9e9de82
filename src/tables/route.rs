//! The two routes from a level to its newforms and their optimal curves.

use std::collections::BTreeMap;

use super::cost::{Work, require_room_to_peel, without_degrees};
use super::labels::label;
use super::lookup::Selection;
use super::optimal::ProvedClass;
use super::peeled::{Matched, Seeder};
use super::recognition::Recogniser;
use super::twisted::{self, Untwisted};
use super::{book, lone, peeled};
use crate::analytic::periods::PeriodMethod;
use crate::homology::cusp::Cusp;
use crate::newform::class_eigenvalues::extend_from_classes;
use crate::newform::database::OldformDatabase;
use crate::newform::eigenform::{Eigenform, extend_eigenvalues};
use crate::newform::eigenvalues::{Eigenvalues, distinguish};
use crate::newform::explanation::Explanation;
use crate::newform::method::may_have_forms;
use crate::newform::search::{Goal, Scope, TernaryForms, search_homology, search_ternary};
use crate::newform::space::HomologySpace;
use crate::ternary::local_types::LocalTypes;
use crate::{Completeness, Curve, Level, Result, SearchMethod};

/// The choices of method for a level. None changes the result.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Route {
    pub(crate) search: SearchMethod,
    pub(crate) periods: PeriodMethod,
}

/// The rational newforms of a level, with what has been found for some of them, by their places.
pub(super) struct FormsWith<T> {
    pub(super) forms: Vec<Eigenvalues>,
    pub(super) found: BTreeMap<usize, T>,
    pub(super) completeness: Completeness,
}

/// What the short route is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'a> {
    pub(crate) level: Level,
    pub(crate) search: SearchMethod,
    pub(crate) database: &'a dyn OldformDatabase,
    pub(crate) selection: Option<&'a Selection>,
}

impl Route {
    /// Whether both eigenvectors are to come from the search in the homology, and the periods from them.
    fn takes_book_route(self) -> bool {
        self.search == SearchMethod::Homology || self.periods != PeriodMethod::Auto
    }

    pub(crate) fn work(self) -> Work {
        if self.takes_book_route() { Work::Book } else { Work::Classes(self.search) }
    }

    /// By the short route if it may be taken and its guesses hold, and otherwise by the book's.
    pub(super) fn optimal_curves(
        self,
        level: Level,
        database: &dyn OldformDatabase,
        selection: Option<&Selection>,
        explanation: &mut Explanation,
    ) -> Result<FormsWith<ProvedClass>> {
        if !self.takes_book_route() && may_have_forms(level) {
            if let Some(found) = short_route(
                Wanted { level, search: self.search, database, selection },
                explanation,
            )? {
                return Ok(found);
            }
            let cause = "a curve was not recognised, or peeling failed: the book's route is taken";
            explanation.note("Falling back", cause);
            Work::Book.require_memory(level)?;
        }
        let goal = Goal { both_signs: true, lower_levels: self.search, ..Goal::default() };
        let (forms, curves) =
            search_homology(level, database, goal, explanation, |space, forms, explanation| {
                book::optimal_curves(space, forms, self.periods, explanation)
            })?;
        let found = curves.into_iter().map(ProvedClass::from).enumerate().collect();
        Ok(FormsWith { forms, found, completeness: Completeness::Proved })
    }
}

/// The newforms, then a curve for each, and then its degree. `None` if a guess fails.
fn short_route(
    wanted: Wanted,
    explanation: &mut Explanation,
) -> Result<Option<FormsWith<ProvedClass>>> {
    let level = wanted.level;
    let (FormsWith { forms, found: curves, completeness }, untwisted) =
        matched_curves(wanted, explanation)?;
    let recognised = curves.into_iter().map(|(place, matched)| Some((place, matched?)));
    let Some(curves) = recognised.collect::<Option<Vec<_>>>() else { return Ok(None) };
    let alone = lone::classes(&Vec::from_iter(curves.iter().map(|(_, own)| &own.curve)), level)?;
    let (mut found, mut places, mut to_peel) = (BTreeMap::new(), Vec::new(), Vec::new());
    for ((place, matched), class) in curves.into_iter().zip(alone) {
        let proved = class.map_or(Ok(None), |class| lone::proved_class(class, level, explanation));
        if let Some(class) = proved? {
            found.insert(place, class);
        } else {
            require_room_to_peel(level).map_err(without_degrees)?;
            places.push(place);
            to_peel.push(matched);
        }
    }
    explanation.meter().stage(&format!("level {level}: peeling"));
    let exact = untwisted.as_ref().map(|forms| |cusps: &[Cusp]| forms.symbols(&places, cusps));
    let exact = exact.as_ref().map(|exact| exact as &Seeder);
    let Some(peeled) = peeled::optimal_curves(level, &to_peel, exact, explanation)? else {
        return Ok(None);
    };
    found.extend(places.into_iter().zip(peeled.into_iter().map(ProvedClass::from)));
    Ok(Some(FormsWith { forms, found, completeness }))
}

/// The newforms, and a curve for each that is wanted, if its periods suggest one. With them come the
/// forms of lower levels, if they are all twists of those.
pub(super) fn matched_curves(
    wanted: Wanted,
    explanation: &mut Explanation,
) -> Result<(FormsWith<Option<Matched>>, Option<Untwisted>)> {
    let untwisted = untwisted(wanted)?;
    let found = match (&untwisted, LocalTypes::of(wanted.level)) {
        (Some(untwisted), _) => by_twisting(untwisted, wanted, explanation),
        (None, Some(types)) => among_ternary_forms(types, wanted, explanation),
        (None, None) => in_the_homology(wanted, explanation),
    };
    Ok((found?, untwisted))
}

/// `None` if the level has forms of its own, or a curve of a lower level is not recognised.
fn untwisted(wanted: Wanted) -> Result<Option<Untwisted>> {
    let Some(sources) = twisted::sources(wanted.level) else { return Ok(None) };
    let with_forms = |source: twisted::Source| {
        let search = wanted.search.proving();
        let lower = Wanted { level: source.level, search, selection: None, ..wanted };
        let (FormsWith { found, .. }, _) = matched_curves(lower, &mut Explanation::new(false))?;
        Ok(Option::from_iter(found.into_values()).map(|forms| (source, forms)))
    };
    Ok(sources.into_iter().map(with_forms).collect::<Result<Option<_>>>()?.map(Untwisted))
}

fn by_twisting(
    untwisted: &Untwisted,
    wanted: Wanted,
    explanation: &mut Explanation,
) -> Result<FormsWith<Option<Matched>>> {
    let (level, completeness) = (wanted.level, Completeness::Proved);
    let twists = untwisted.twists(level)?;
    let mut forms = Vec::from_iter(twists.iter().map(|twist| twist.form.clone()));
    distinguish(level, &mut forms)?;
    wanted.database.save(level, completeness, &forms)?;
    explanation.record("Twists from lower levels", || untwisted.describe());
    let found = wanted.among(&forms, twists).map(|(place, twist)| (place, Some(twist))).collect();
    Ok(FormsWith { forms, found, completeness })
}

/// The search gives as many a_p as it takes to recognise a curve.
fn among_ternary_forms(
    types: LocalTypes,
    wanted: Wanted,
    explanation: &mut Explanation,
) -> Result<FormsWith<Option<Matched>>> {
    let completeness = wanted.search.completeness(wanted.level);
    let TernaryForms { genus, functions, kept: forms } =
        search_ternary(types, wanted.database, Scope::Whole(completeness), explanation)?;
    explanation.meter().stage(&format!("level {}: the curves", wanted.level));
    let (places, mut functions): (Vec<_>, Vec<_>) = wanted.among(&forms, functions).unzip();
    let mut recogniser = Recogniser::new(wanted.level);
    let curves =
        recogniser.curves(&mut functions, |some| extend_from_classes(&genus, some), explanation)?;
    let mut found = BTreeMap::new();
    for ((place, function), curve) in places.into_iter().zip(functions).zip(curves) {
        let (form, separating_prime) = (forms[place].clone(), function.separating_prime);
        found.insert(place, curve.map(|curve| Matched { form, separating_prime, curve }));
    }
    Ok(FormsWith { forms, found, completeness })
}

fn in_the_homology(
    wanted: Wanted,
    explanation: &mut Explanation,
) -> Result<FormsWith<Option<Matched>>> {
    let Wanted { level, database, .. } = wanted;
    explanation.note("Search", "a square level has no ternary forms, so its homology is searched");
    let mut recogniser = Recogniser::new(level);
    let recognise = |space: &HomologySpace, batch: &mut [Eigenform], explanation: &mut _| {
        let homology = &space.plus.homology;
        let curves =
            recogniser.curves(batch, |some| extend_eigenvalues(homology, some), explanation)?;
        for (form, curve) in batch.iter_mut().zip(&curves).filter(|(form, _)| !form.plus.is_empty())
        {
            form.twists
                .extend(curve.iter().flat_map(|curve| recogniser.twists(&form.eigenvalues, curve)));
        }
        let matched = |(form, curve): (&Eigenform, Option<Curve>)| {
            let (form, separating_prime) = (form.eigenvalues.clone(), form.separating_prime);
            Some(Matched { form, separating_prime, curve: curve? })
        };
        Ok(batch.iter().zip(curves).map(matched).collect())
    };
    let goal = Goal { names_twists: true, ..Goal::default() };
    let (forms, matched) = search_homology(level, database, goal, explanation, recognise)?;
    let found = wanted.among(&forms, matched).collect();
    Ok(FormsWith { forms, found, completeness: Completeness::Proved })
}

impl Wanted<'_> {
    /// The items, one for each form, that belong to the selection, with their places.
    fn among<T>(
        self,
        forms: &[Eigenvalues],
        items: Vec<T>,
    ) -> impl Iterator<Item = (usize, T)> + use<T> {
        let is_needed = self.selection.map(|selection| {
            let by_place: BTreeMap<_, _> =
                label(self.level, self.search.completeness(self.level), forms)
                    .into_iter()
                    .collect();
            selection.among(&Vec::from_iter(by_place.values()))
        });
        let numbered = items.into_iter().enumerate();
        numbered.filter(move |&(i, _)| is_needed.as_ref().is_none_or(|is_needed| is_needed[i]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::IsogenyClass;
    use crate::newform::database::MemoryDatabase;
    use crate::planted::{Fault, with_fault};
    use crate::tables::level::isogeny_classes;
    use crate::tables::lookup::Label;

    /// The result of `isogeny_classes` by this search, and whether it fell back to the book's route.
    fn run(
        level: Level,
        database: &MemoryDatabase,
        search: SearchMethod,
    ) -> ((Vec<IsogenyClass>, bool), bool) {
        let (route, mut explanation) =
            (Route { search, ..Route::default() }, Explanation::new(true));
        let found = isogeny_classes(level, database, route, None, &mut explanation).unwrap();
        (
            (found.0.items, found.1),
            explanation.into_stages().iter().any(|stage| stage.title == "Falling back"),
        )
    }

    /// Among them are square levels, high powers of 2 and 3, and large primes beside square factors.
    #[test]
    fn the_short_route_never_falls_back_and_agrees_with_the_books() {
        let database = MemoryDatabase::default();
        for n in (1..=400).chain([1728, 2304, 3042, 3600, 3888, 4900, 6555, 9390, 14_400, 14_816]) {
            let level = Level::new(n).unwrap();
            let (short, fell_back) = run(level, &database, SearchMethod::Auto);
            assert!(!fell_back, "{n}");
            assert_eq!(short, run(level, &database, SearchMethod::Homology).0, "{n}");
        }
    }

    #[test]
    fn a_failed_guess_falls_back_to_the_same_classes() {
        for level in [37, 225, 400, 990].map(|n| Level::new(n).unwrap()) {
            let afresh = || run(level, &MemoryDatabase::default(), SearchMethod::Auto);
            let expected = (afresh().0, true);
            for fault in [Fault::UnrecognisedCurve, Fault::StalledPeeling] {
                assert_eq!(with_fault(fault, afresh), expected, "{fault:?} at {level}");
            }
        }
    }

    #[test]
    fn a_selection_gets_its_own_classes_alone() {
        let (database, explanation) = (MemoryDatabase::default(), &mut Explanation::new(false));
        for level in [960, 900, 576].map(|n| Level::new(n).unwrap()) {
            let mut classes = |selection| {
                let found =
                    isogeny_classes(level, &database, Route::default(), selection, explanation);
                found.map(|(listed, is_whole)| (listed.items, is_whole)).unwrap()
            };
            let (all, is_whole) = classes(None);
            let label = |letters: &str, is_lmfdb| Label {
                conductor: level,
                is_lmfdb,
                letters: letters.into(),
                number: None,
                old_letters: None,
            };
            let (present, absent) = (label("c", true), label("zz", false));
            let (selection, missing) =
                (Selection::of_label(&present), Selection::of_label(&absent));
            let of_curve = Selection::of_curve(&all[3].curves[0].curve);
            let (own, refusal) = (present.locate(&all).unwrap().0.clone(), absent.locate(&all));
            assert!(is_whole);
            assert_eq!(classes(Some(&selection)), (vec![own], false));
            assert_eq!(classes(Some(&of_curve)).0, all[3..4]);
            assert_eq!(
                absent.locate(&classes(Some(&missing)).0).unwrap_err(),
                refusal.unwrap_err()
            );
        }
    }
}
