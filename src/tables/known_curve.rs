//! The eigenvectors of one curve's newform, without the rest of its level.

use super::cost::Work;
use super::optimal::{Measurement, OptimalCurve, class_of};
use super::peeled::{self, Matched};
use super::recognition::belongs_to;
use super::seeds::{candidates, primitive};
use crate::analytic::form::CurveForm;
use crate::analytic::numerical::NumericalSymbols;
use crate::analytic::periods::PeriodMethod;
use crate::arith::primes::PRIMES_BELOW_100;
use crate::homology::edges::Edges;
use crate::newform::cell::{Cell, least_good_prime};
use crate::newform::database::OldformDatabase;
use crate::newform::edge_values::EdgeValues;
use crate::newform::eigenform::Eigenform;
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::newform::lattice::Cycles;
use crate::newform::peeling::Peeling;
use crate::newform::search::{Goal, Scope, search_homology, search_ternary};
use crate::newform::space::HomologySpace;
use crate::newform::ternary_search::ClassFunction;
use crate::resources::estimates::announce;
use crate::ternary::local_types::LocalTypes;
use crate::{Curve, Error, Level, Result};

/// A curve's eigenvectors, as the first form of `values`, and the optimal curve that they prove.
pub(crate) struct KnownCurve {
    pub(crate) edges: Edges,
    pub(crate) values: EdgeValues,
    /// The given curve is the first of its graph.
    pub(crate) optimal: OptimalCurve,
}

impl KnownCurve {
    /// For a minimal model of conductor `level`. Nothing is assumed of the Manin constant.
    pub(crate) fn new(curve: &Curve, level: Level, database: &dyn OldformDatabase) -> Result<Self> {
        Work::OneCurve.require_memory(level)?;
        announce("the eigenvectors of a curve", Work::OneCurve.seconds(level));
        let form = CurveForm::new(curve)?;
        let atkin_lehner: Vec<i8> = form.atkin_lehner.iter().map(|&(_, sign)| sign).collect();
        let cell = Cell::new(&atkin_lehner, curve.ap(least_good_prime(level)) as i32);
        let edges = Edges::new(level);
        let peeled = match LocalTypes::of(level) {
            _ if form.is_semistable() => from_proved_seeds(&edges, form, &atkin_lehner)?,
            Some(types) => from_guessed_seeds(&edges, curve, types, cell, database)?,
            None => None,
        };
        let values = peeled.map_or_else(|| from_the_search(curve, level, cell, database), Ok)?;
        let signs = [&atkin_lehner[..]];
        let mut measured =
            Measurement::of_forms(&Cycles::new(&edges), &values, &signs, PeriodMethod::Auto)?;
        let optimal = measured.remove(0).identify(class_of(curve, level)?, Default::default())?;
        Ok(Self { edges, values, optimal })
    }
}

/// The numerical engine proves the seeds of a semistable curve, so no search is needed.
fn from_proved_seeds(
    edges: &Edges,
    form: CurveForm,
    atkin_lehner: &[i8],
) -> Result<Option<EdgeValues>> {
    let (curve, separating_prime) = (form.curve.clone(), 0);
    let Some(peeling) = Peeling::new(edges, candidates(edges.level()), separating_prime) else {
        return Ok(None);
    };
    let mut numerical = NumericalSymbols::new(form)?;
    let symbols = numerical.run(numerical.plan(peeling.cusps(), f64::INFINITY)?, &())?;
    let form =
        Eigenvalues { atkin_lehner: atkin_lehner.into(), ap: curve.traces(&PRIMES_BELOW_100) };
    let matched = Matched { form, separating_prime, curve };
    Ok(primitive(&symbols).and_then(|seeds| peeled::eigenvectors(&peeling, &[(&matched, &seeds)])))
}

/// The search of one sign space says which T_p must be checked.
fn from_guessed_seeds(
    edges: &Edges,
    curve: &Curve,
    types: LocalTypes,
    cell: Cell,
    database: &dyn OldformDatabase,
) -> Result<Option<EdgeValues>> {
    let level = edges.level();
    let found =
        search_ternary(types, database, Scope::SignsOf(cell), &mut Explanation::new(false))?;
    let own = found.functions.into_iter().find(|form| belongs_to(curve, level, &form.eigenvalues));
    let ClassFunction { eigenvalues: form, separating_prime, .. } =
        own.ok_or_else(|| no_newform(curve, level))?;
    let matched = [Matched { form, separating_prime, curve: curve.clone() }];
    let class = [class_of(curve, level)?];
    Ok(Peeling::new(edges, candidates(level), separating_prime).and_then(|peeling| {
        let seeds = peeled::seeds_of(&peeling, level, &matched, &class)?;
        peeled::eigenvectors(&peeling, &[(&matched[0], &seeds[0].symbols)])
    }))
}

/// The book's way, in the curve's cell alone.
fn from_the_search(
    curve: &Curve,
    level: Level,
    cell: Cell,
    database: &dyn OldformDatabase,
) -> Result<EdgeValues> {
    Work::Book.require_memory(level)?;
    let goal = Goal { both_signs: true, only: Some(cell), ..Goal::default() };
    let read = |space: &HomologySpace, forms: &mut [Eigenform], _: &mut Explanation| {
        let own = forms.chunks(1).filter(|form| belongs_to(curve, level, &form[0].eigenvalues));
        Ok(own.map(|form| EdgeValues::of_eigenforms(space, form)).collect())
    };
    let (_, mut found) =
        search_homology(level, database, goal, &mut Explanation::new(false), read)?;
    found.pop().ok_or_else(|| no_newform(curve, level))
}

fn no_newform(curve: &Curve, level: Level) -> Error {
    Error::Unproved(format!("{curve} has no newform of level {level}"))
}
