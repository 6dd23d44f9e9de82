//! One level, from its M-symbols to its labelled isogeny classes.

use num_rational::BigRational;
use num_traits::Zero;
use rayon::prelude::*;

use super::class::{Optimal, members};
use super::cost;
use super::labels::label;
use super::optimal::{OptimalCurve, optimal_curves};
use super::record::{IsogenyClass, Newform};
use crate::analytic::gross_zagier::derivative_vanishes;
use crate::analytic::leading_term::{LeadingTerm, leading_term};
use crate::analytic::periods::PeriodMethod;
use crate::curve::coefficients;
use crate::flint::ball::Ball;
use crate::flint::real::DEFAULT_DIGITS;
use crate::newform::database::OldformDatabase;
use crate::newform::eigenform::{Eigenform, extend_eigenvalues};
use crate::newform::explanation::Explanation;
use crate::newform::search::{Goal, eigenvalue_bound, rational_newforms, search};
use crate::newform::space::Space;
use crate::{Error, Level, Real, Result};

/// Every isogeny class of conductor N, in Cremona's order.
pub(crate) fn isogeny_classes(
    level: Level,
    database: &dyn OldformDatabase,
    periods: PeriodMethod,
    explanation: &mut Explanation,
) -> Result<Vec<IsogenyClass>> {
    cost::require_memory(level)?;
    let goal = Goal { both_signs: true, ..Goal::default() };
    let (forms, curves) =
        search(level, database, goal, explanation, |space, forms, explanation| {
            optimal_curves(space, forms, periods, explanation)
        })?;
    let class = |(index, newform): (usize, Newform)| isogeny_class(newform, &curves[index]);
    let classes: Vec<IsogenyClass> =
        label(level, &forms).into_par_iter().map(class).collect::<Result<_>>()?;
    explanation.record("Classes and L-values", || classes.iter().map(describe).collect());
    Ok(classes)
}

/// Every rational newform of level N in Cremona's order, from H⁺(N) alone, with a₁ … a_count.
pub(crate) fn newforms(
    level: Level,
    database: &dyn OldformDatabase,
    count: usize,
) -> Result<Vec<(Newform, Vec<i32>)>> {
    cost::require_memory(level)?;
    let (forms, ap) = if count <= 100 {
        let forms = rational_newforms(level, database)?;
        let ap = forms.iter().map(|form| form.ap.clone()).collect();
        (forms, ap)
    } else if count as u64 <= 8 * eigenvalue_bound(level) {
        let extend = |space: &Space, forms: &mut [Eigenform], _: &mut Explanation| {
            extend_eigenvalues(
                &space.plus.homology,
                forms.iter_mut().map(|form| (form, count as u64)),
            )?;
            Ok(forms.iter().map(|form| form.eigenvalues.ap.clone()).collect())
        };
        search(level, database, Goal::default(), &mut Explanation::new(false), extend)?
    } else {
        return newforms_by_counting_points(level, database, count);
    };
    let expand = |(index, newform): (usize, Newform)| {
        let an = coefficients::from_primes(count, |p| level.get().is_multiple_of(p), &ap[index]);
        (newform, an[1..].to_vec())
    };
    Ok(label(level, &forms).into_iter().map(expand).collect())
}

/// Symbols cost the square of the count, so a long expansion is cheaper through the curve.
fn newforms_by_counting_points(
    level: Level,
    database: &dyn OldformDatabase,
    count: usize,
) -> Result<Vec<(Newform, Vec<i32>)>> {
    let classes =
        isogeny_classes(level, database, PeriodMethod::Auto, &mut Explanation::new(false))?;
    let expand = |class: IsogenyClass| {
        (class.newform, coefficients::of_curve(&class.curves[0].curve, count)[1..].to_vec())
    };
    Ok(classes.into_iter().map(expand).collect())
}

fn isogeny_class(newform: Newform, found: &OptimalCurve) -> Result<IsogenyClass> {
    let OptimalCurve { graph, index, manin_constant, lattice, .. } = found;
    let (curve, periods) = (&graph.curves[*index], &graph.lattices[*index]);
    let (numerator, denominator) = lattice.l_ratio.into_raw();
    let l_ratio =
        BigRational::new(numerator.into(), (denominator * i64::from(*manin_constant)).into());

    let leading = if l_ratio.is_zero() {
        let root_number = -newform.atkin_lehner.values().product::<i8>();
        let conductor = newform.conductor.get();
        let term = leading_term(curve, conductor, root_number, true)?;
        let is_rank_three =
            term.rank == 3 && derivative_vanishes(curve, conductor, *manin_constant);
        LeadingTerm { proved: term.proved || is_rank_three, ..term }
    } else {
        let period = periods.real_period();
        LeadingTerm {
            rank: 0,
            proved: true,
            value: Ball::from_rational(&l_ratio, period.bits()) * period,
        }
    };
    let real = |ball: &Ball| {
        let cause = || format!("too few digits of a value of {} are proved", newform.class);
        Real::from_ball(ball, DEFAULT_DIGITS).ok_or_else(|| Error::Unproved(cause()))
    };
    let [first, second] = periods.basis();
    let shear = if periods.rectangular { Real::exact(0) } else { real(&second.re())? };
    let optimal =
        Optimal { index: *index, degree: lattice.degree, manin_constant: *manin_constant, l_ratio };
    let (curves, isogeny_degrees) = members(graph, &optimal, &newform)?;
    Ok(IsogenyClass {
        periods: [[real(&first.re())?, Real::exact(0)], [shear, real(&second.im())?]],
        lattice_type: 1 + u8::from(periods.rectangular),
        analytic_rank: leading.rank,
        analytic_rank_proved: leading.proved,
        l_value: real(&leading.value)?,
        newform,
        curves,
        isogeny_degrees,
    })
}

fn describe(class: &IsogenyClass) -> String {
    let IsogenyClass { newform, analytic_rank, l_value, curves, .. } = class;
    format!(
        "{}: class of size {}, analytic rank {analytic_rank}, leading term {l_value}",
        newform.class,
        curves.len()
    )
}
