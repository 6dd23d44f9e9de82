//! The book's route to the optimal curves: both eigenvectors from the search in the homology, and the
//! periods from those (Cremona, §2.14).

use rayon::prelude::*;

use super::optimal::{ERRORS, Measurement, OptimalCurve, class_of};
use super::recognition::{curve_near, describe_periods};
use crate::analytic::periods::PeriodMethod;
use crate::curve::coefficients;
use crate::curve::lattice::PeriodLattice;
use crate::flint::ball::Ball;
use crate::newform::edge_values::{EdgeValues, FORMS};
use crate::newform::eigenform::{Eigenform, extend_eigenvalues};
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::newform::lattice::Cycles;
use crate::newform::space::HomologySpace;
use crate::{Curve, Error, Level, Result};

/// A guess scales its proved radius by error^(−this)/√terms, or by 1 if that is less.
const WIDENING_EXPONENT: f64 = 0.1;
/// The nanoseconds that a guess may spend on c₄ and c₆, however few its terms.
const LEAST_BUDGET: f64 = 1e4;

/// The optimal curve of each form, with as many a_p and digits as that takes.
pub(super) fn optimal_curves(
    space: &HomologySpace,
    forms: &mut [Eigenform],
    method: PeriodMethod,
    explanation: &mut Explanation,
) -> Result<Vec<OptimalCurve>> {
    let (level, measurements) = (space.level(), measurements(space, forms, method)?);
    explanation.list("Integral structure", &measurements, Measurement::describe);

    let mut found: Vec<Option<Curve>> = vec![None; forms.len()];
    for error in ERRORS {
        let pending =
            forms.iter_mut().zip(&measurements).zip(&found).filter(|(_, curve)| curve.is_none());
        let bounds =
            pending.map(|((form, measurement), _)| (form, measurement.terms(error) as u64));
        extend_eigenvalues(&space.plus.homology, bounds)?;
        let unfound = (0..forms.len()).into_par_iter().filter(|&i| found[i].is_none());
        let guess_at =
            |i: usize| Some((i, guess(&measurements[i], level, &forms[i].eigenvalues, error)?));
        let guesses: Vec<(usize, Curve)> = unfound.filter_map(guess_at).collect();
        explanation.list("Periods, c4 and c6", &guesses, |(i, curve)| {
            describe_periods(curve, measurements[*i].terms(error))
        });
        guesses.into_iter().for_each(|(i, curve)| found[i] = Some(curve));
        if found.iter().all(Option::is_some) {
            break;
        }
    }

    let identify = |(curve, measurement): (Option<Curve>, Measurement)| {
        let cause = || format!("no curve was found for a newform of level {level}");
        let class = class_of(&curve.ok_or_else(|| Error::Unproved(cause()))?, level)?;
        measurement.identify(class, Default::default())
    };
    let curves: Vec<OptimalCurve> =
        (found, measurements).into_par_iter().map(identify).collect::<Result<_>>()?;
    explanation.list("Optimal curves", &curves, OptimalCurve::describe);
    Ok(curves)
}

fn measurements(
    space: &HomologySpace,
    forms: &[Eigenform],
    method: PeriodMethod,
) -> Result<Vec<Measurement>> {
    let cycles = Cycles::new(space.edges());
    let measure = |forms: &[Eigenform]| {
        let signs: Vec<&[i8]> =
            forms.iter().map(|form| &form.eigenvalues.atkin_lehner[..]).collect();
        Measurement::of_forms(&cycles, &EdgeValues::of_eigenforms(space, forms), &signs, method)
    };
    let batches: Vec<_> = forms.par_chunks(FORMS).map(measure).collect::<Result<_>>()?;
    Ok(batches.into_iter().flatten().collect())
}

/// A minimal model that is proved to belong to the form, if these few terms suggest one.
fn guess(measurement: &Measurement, level: Level, form: &Eigenvalues, error: f64) -> Option<Curve> {
    let terms = measurement.terms(error);
    let an = coefficients::from_primes(terms, |p| level.get().is_multiple_of(p), &form.ap);
    // The proved bound ignores cancellation in the tail, so it is about √terms too wide. First try a
    // narrower ball, and bring it nearer to the proved one on each retry.
    let shrink = (error.powf(-WIDENING_EXPONENT) / (terms as f64).sqrt()).min(1.0);
    let [real, imaginary] = (measurement.periods(&an, error)).map(|period| {
        period.midpoint().abs().widened(&Ball::from_f64(period.radius() * shrink, 64))
    });
    let lattice = PeriodLattice { real, imaginary, rectangular: measurement.lattice.rectangular };
    // More a_p would cost about terms² nanoseconds, so the search for c₄ and c₆ may take as long.
    curve_near(&lattice, level, form, (terms as f64).powi(2) + LEAST_BUDGET)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::newform::database::MemoryDatabase;
    use crate::newform::search::{Goal, search_homology};
    use crate::tables::recognition::belongs_to;

    /// Runs `check` on the two forms of level 37, with 37a first.
    fn at_level_37(check: impl Fn(&HomologySpace, &mut [Eigenform])) {
        let goal = Goal { both_signs: true, ..Goal::default() };
        let run = |space: &HomologySpace, forms: &mut [Eigenform], _: &mut Explanation| {
            forms.sort_by_key(|form| form.eigenvalues.ap[0]);
            check(space, forms);
            Ok(vec![(); forms.len()])
        };
        let (level, database) = (Level::new(37).unwrap(), MemoryDatabase::default());
        let found = search_homology(level, &database, goal, &mut Explanation::new(false), run);
        assert_eq!(found.unwrap().1.len(), 2);
    }

    #[test]
    fn only_the_forms_own_curve_is_accepted() {
        at_level_37(|space, forms| {
            let accepts = |ainvs| {
                belongs_to(&Curve::new(ainvs).unwrap(), space.level(), &forms[0].eigenvalues)
            };
            assert!(accepts([0, 0, 1, -1, 0]));
            let others = [[0, 1, 1, -23, -50], [0, 0, 1, -2, 0], [0, 0, 1, -25, 31]];
            assert!(!others.into_iter().any(accepts));
        });
    }

    #[test]
    fn the_lattice_picks_the_optimal_curve_and_exposes_a_wrong_one() {
        at_level_37(|space, forms| {
            let measure =
                || measurements(space, &forms[1..], PeriodMethod::Auto).unwrap().remove(0);
            let class = || class_of(&Curve::new([0, 1, 1, -3, 1]).unwrap(), space.level()).unwrap();
            let found = measure().identify(class(), Default::default()).unwrap();
            assert_eq!(found.graph.curves[found.index].to_string(), "[0,1,1,-23,-50]");
            let mut stretched = measure();
            stretched.lattice.periods[1] *= 2;
            assert!(stretched.identify(class(), Default::default()).is_err());
        });
    }

    #[test]
    fn eigenvectors_of_two_different_forms_span_no_lattice() {
        at_level_37(|space, forms| {
            let mixed = Eigenform { minus: forms[1].minus.clone(), ..forms[0].clone() };
            assert!(measurements(space, &[mixed], PeriodMethod::Auto).is_err());
        });
    }

    #[test]
    fn a_wrong_c4_or_a_wrong_period_gives_no_curve() {
        at_level_37(|space, forms| {
            let (level, form) = (space.level(), &forms[0].eigenvalues);
            let with_c4 = |c4: i32| Curve::from_c_invariants(&c4.into(), &(-216).into());
            let accepts =
                |c4: &i32| with_c4(*c4).is_some_and(|curve| belongs_to(&curve, level, form));
            assert_eq!((-2000..2000).filter(accepts).collect::<Vec<_>>(), [48]);
            let mut measurement = measurements(space, forms, PeriodMethod::Auto).unwrap().remove(0);
            assert!(guess(&measurement, level, form, 1e-5).is_some());
            let mut wrong = form.clone();
            wrong.ap[24] += 1;
            assert!(guess(&measurement, level, &wrong, 1e-5).is_none());
            measurement.lattice.periods[0] *= 3;
            assert!(guess(&measurement, level, form, 1e-5).is_none());
        });
    }
}
