//! The two routes from a level to its newforms and their optimal curves.

use super::cost::Work;
use super::labels::label;
use super::lookup::Selection;
use super::optimal::OptimalCurve;
use super::peeled::Matched;
use super::recognition::Recogniser;
use super::{book, peeled};
use crate::analytic::periods::PeriodMethod;
use crate::newform::class_eigenvalues::extend_from_classes;
use crate::newform::database::OldformDatabase;
use crate::newform::eigenform::extend_eigenvalues;
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::newform::search::{Goal, TernaryForms, may_have_forms, search_homology, search_ternary};
use crate::{Curve, Level, Result, SearchMethod};

/// The choices of method for a level. None changes the result.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Route {
    pub(crate) search: SearchMethod,
    pub(crate) periods: PeriodMethod,
}

/// The rational newforms of a level, and the optimal curve of each that was selected.
type Parametrised = (Vec<Eigenvalues>, Vec<Option<OptimalCurve>>);

/// A form's index among those of its level, its [`Matched::last_cut`], and its curve if one was found.
type Recognised = (usize, u64, Option<Curve>);

impl Route {
    /// Whether both eigenvectors are to come from the search in the homology, and the periods from them.
    fn takes_book_route(self) -> bool {
        self.search == SearchMethod::Homology || self.periods != PeriodMethod::Auto
    }

    pub(crate) fn work(self) -> Work {
        if self.takes_book_route() { Work::Book } else { Work::Classes }
    }

    /// By the short route if it may be taken and its guesses hold, and otherwise by the book's.
    pub(super) fn optimal_curves(
        self,
        level: Level,
        database: &dyn OldformDatabase,
        selection: Option<&Selection>,
        explanation: &mut Explanation,
    ) -> Result<Parametrised> {
        if !self.takes_book_route() && may_have_forms(level) {
            if let Some(found) = self.short(level, database, selection, explanation)? {
                return Ok(found);
            }
            explanation.record("Falling back", || {
                vec![
                    "a curve was not recognised, or peeling failed: the book's route is taken"
                        .into(),
                ]
            });
            Work::Book.require_memory(level)?;
        }
        let goal = Goal { both_signs: true, lower_levels: self.search, ..Goal::default() };
        search_homology(level, database, goal, explanation, |space, forms, explanation| {
            Ok(book::optimal_curves(space, forms, self.periods, explanation)?
                .into_iter()
                .map(Some)
                .collect())
        })
    }

    /// The newforms, then their curves, and then their eigenvectors.
    fn short(
        self,
        level: Level,
        database: &dyn OldformDatabase,
        selection: Option<&Selection>,
        explanation: &mut Explanation,
    ) -> Result<Option<Parametrised>> {
        let (forms, recognised) = self.forms_and_curves(level, database, selection, explanation)?;
        let matched = |(i, last_cut, curve): &Recognised| {
            Some(Matched { form: forms[*i].clone(), last_cut: *last_cut, curve: curve.clone()? })
        };
        let Some(matched) = recognised.iter().map(matched).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let Some(found) = peeled::optimal_curves(level, &matched, explanation)? else {
            return Ok(None);
        };
        let mut curves: Vec<_> = forms.iter().map(|_| None).collect();
        recognised.iter().zip(found).for_each(|(&(i, ..), curve)| curves[i] = Some(curve));
        Ok(Some((forms, curves)))
    }

    /// Either search gives as many a_p as it takes to recognise a curve.
    fn forms_and_curves(
        self,
        level: Level,
        database: &dyn OldformDatabase,
        selection: Option<&Selection>,
        explanation: &mut Explanation,
    ) -> Result<(Vec<Eigenvalues>, Vec<Recognised>)> {
        let mut recogniser = Recogniser::new(level);
        if let Some(types) = self.search.local_types(level) {
            let TernaryForms { genus, functions, kept } =
                search_ternary(types, database, None, explanation)?;
            let (places, mut functions): (Vec<_>, Vec<_>) =
                selected(level, &kept, selection, functions).unzip();
            let curves = recogniser.curves(
                &mut functions,
                |forms| extend_from_classes(&genus, forms),
                explanation,
            )?;
            let found = places.into_iter().zip(functions).zip(curves);
            return Ok((kept, found.map(|((i, form), curve)| (i, form.last_cut, curve)).collect()));
        }
        explanation.record("Search", || {
            vec!["a square level has no ternary forms, so its homology is searched".into()]
        });
        let (forms, found) = search_homology(
            level,
            database,
            Goal::default(),
            explanation,
            |space, forms, explanation| {
                let curves = recogniser.curves(
                    forms,
                    |forms| extend_eigenvalues(&space.plus.homology, forms.into_iter()),
                    explanation,
                )?;
                Ok(forms.iter().map(|form| form.last_cut).zip(curves).collect())
            },
        )?;
        let found = selected(level, &forms, selection, found)
            .map(|(i, (cut, curve))| (i, cut, curve))
            .collect();
        Ok((forms, found))
    }
}

/// The items, one for each form, that belong to the selection, with their places.
fn selected<T>(
    level: Level,
    forms: &[Eigenvalues],
    selection: Option<&Selection>,
    items: Vec<T>,
) -> impl Iterator<Item = (usize, T)> + use<T> {
    let is_needed = selection.map(|selection| {
        let mut labelled = label(level, forms);
        labelled.sort_by_key(|&(i, _)| i);
        selection.among(&labelled.iter().map(|(_, newform)| newform).collect::<Vec<_>>())
    });
    items
        .into_iter()
        .enumerate()
        .filter(move |&(i, _)| is_needed.as_ref().is_none_or(|is_needed| is_needed[i]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::newform::database::MemoryDatabase;
    use crate::planted::{Fault, with_fault};
    use crate::tables::level::isogeny_classes;

    /// Among them are square levels, high powers of 2 and 3, and large primes beside square factors.
    #[test]
    fn the_short_route_never_falls_back_and_agrees_with_the_books() {
        let database = MemoryDatabase::default();
        for n in (1..400).chain([1728, 2304, 3042, 3888, 4900, 6555, 9390, 14_816]) {
            let (level, mut explanation) = (Level::new(n).unwrap(), Explanation::new(true));
            let short = isogeny_classes(level, &database, Route::default(), None, &mut explanation);
            assert!(
                explanation.into_stages().iter().all(|stage| stage.title != "Falling back"),
                "{n}"
            );
            let book = Route { search: SearchMethod::Homology, ..Route::default() };
            assert_eq!(
                short,
                isogeny_classes(level, &database, book, None, &mut Explanation::new(false)),
                "{n}"
            );
        }
    }

    #[test]
    fn a_failed_guess_falls_back_to_the_same_classes() {
        for level in [37, 225, 990].map(|n| Level::new(n).unwrap()) {
            let run = || {
                let (database, mut explanation) =
                    (MemoryDatabase::default(), Explanation::new(true));
                let found =
                    isogeny_classes(level, &database, Route::default(), None, &mut explanation);
                let stages = explanation.into_stages();
                (found.unwrap(), stages.iter().any(|stage| stage.title == "Falling back"))
            };
            let (expected, _) = run();
            for fault in [Fault::UnrecognisedCurve, Fault::StalledPeeling] {
                assert_eq!(
                    with_fault(fault, run),
                    (expected.clone(), true),
                    "{fault:?} at {level}"
                );
            }
        }
    }

    #[test]
    fn a_selection_gets_its_own_classes_alone() {
        let (database, explanation) = (MemoryDatabase::default(), &mut Explanation::new(false));
        for level in [960, 900].map(|n| Level::new(n).unwrap()) {
            let mut classes = |selection| {
                isogeny_classes(level, &database, Route::default(), selection, explanation).unwrap()
            };
            let (all, is_whole) = classes(None);
            let label = |letters: &str, is_lmfdb| {
                let label = crate::tables::lookup::Label {
                    conductor: level,
                    is_lmfdb,
                    letters: letters.into(),
                    number: None,
                    old_letters: None,
                };
                (
                    label.find(&all).map(|(class, _)| class.clone()),
                    Selection::of_label(&label),
                    label,
                )
            };
            let (own, selection, _) = label("c", true);
            let of_curve = Selection::of_curve(&all[3].curves[0].curve);
            let (refusal, missing, absent) = label("zz", false);
            assert!(is_whole);
            assert_eq!(classes(Some(&selection)), (vec![own.unwrap()], false));
            assert_eq!(classes(Some(&of_curve)).0, all[3..4]);
            assert_eq!(absent.find(&classes(Some(&missing)).0).unwrap_err(), refusal.unwrap_err());
        }
    }
}
