//! Checks of finished results, by means that do not use modular symbols.
//!
//! From a curve's equation alone come its conductor, point counts, isogenies, periods and L-series,
//! and with them nearly all that its row says. Only modular symbols can show that a level has no
//! further class, or which curve is optimal and of what degree.

use std::collections::BTreeSet;

use num_traits::Zero;

use super::class::{Optimal, members};
use super::labels::label;
use super::record::{ClassMember, IsogenyClass, Newform};
use crate::analytic::leading_term::leading_term;
use crate::analytic::twisted;
use crate::arith::primes::{PRIMES_BELOW_100, primes};
use crate::curve::coefficients;
use crate::curve::isogeny::IsogenyGraph;
use crate::curve::local_data::conductor;
use crate::flint::ball::Ball;
use crate::newform::eigenvalues::Eigenvalues;
use crate::{Completeness, Error, Level, Real, Result};

const BITS: u32 = 80;
/// One unit in the last of 15 digits, and a little for the conversion to `f64`.
const TOLERANCE: f64 = 1.05e-14;
/// The error to which L(E,1) is summed, to check an L-ratio.
const SERIES_ERROR: f64 = 1e-12;

/// Checks whatever is known of a level. A fault comes back as [`Error::Unproved`].
pub(crate) fn level(
    level: Level,
    completeness: Completeness,
    classes: Option<&[IsogenyClass]>,
    forms: Option<&[Eigenvalues]>,
) -> Result<()> {
    forms.into_iter().flatten().try_for_each(|form| eigenvalues(level, form))?;
    let Some(classes) = classes else { return Ok(()) };
    for class in classes {
        let named = |cause| Error::Unproved(format!("in class {}, {cause}", class.newform.class));
        equation(class)
            .and_then(|()| isogenies(class))
            .and_then(|()| series(class))
            .map_err(named)?;
    }
    let newforms = || classes.iter().map(|class| &class.newform);
    let has_forms = forms.is_none_or(|forms| same_forms(forms, newforms()));
    require(has_forms, "its classes are not those of its newforms")?;

    let mut curves: Vec<_> = classes.iter().flat_map(|c| &c.curves).map(|m| &m.curve).collect();
    curves.sort_unstable();
    require(curves.windows(2).all(|pair| pair[0] != pair[1]), "a class occurs twice")?;
    let labelled = label(level, completeness, &distinguishing_eigenvalues(classes));
    require(labelled.iter().map(|(_, newform)| newform).eq(newforms()), "its labels are wrong")
}

/// Eigenvalues by counting points, as far as is needed to tell different classes apart.
fn distinguishing_eigenvalues(classes: &[IsogenyClass]) -> Vec<Eigenvalues> {
    let mut forms: Vec<_> = classes.iter().map(|class| eigenvalues_of(&class.newform)).collect();
    for p in primes().skip(PRIMES_BELOW_100.len()) {
        if forms.iter().map(|form| &form.ap).collect::<BTreeSet<_>>().len() == forms.len() {
            break;
        }
        for (form, class) in forms.iter_mut().zip(classes) {
            form.ap.push(class.optimal().curve.ap(p) as i32);
        }
    }
    forms
}

fn require(holds: bool, fault: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Unproved(fault.into())) }
}

/// Hasse's bound, and a_q = −w_q or 0 at a bad prime.
fn eigenvalues(level: Level, form: &Eigenvalues) -> Result<()> {
    let bad: Vec<_> = level.factors().into_iter().zip(&form.atkin_lehner).collect();
    let is_possible = |(p, &ap): (u64, &i32)| match bad.iter().find(|((q, _), _)| *q == p) {
        Some(&((_, 1), &sign)) => ap == -i32::from(sign),
        Some(_) => ap == 0,
        None => u64::from(ap.unsigned_abs()).pow(2) <= 4 * p,
    };
    let has_signs = form.atkin_lehner.iter().all(|sign| matches!(sign, 1 | -1));
    let holds = has_signs && primes().zip(&form.ap).all(is_possible);
    require(holds, "a newform has eigenvalues that no curve could have")
}

/// Each form's W_q and first 25 a_p, in an order that does not depend on theirs.
pub(crate) fn fingerprints(forms: &[Eigenvalues]) -> Vec<(Vec<i8>, Vec<i32>)> {
    let first = |ap: &[i32]| ap.iter().copied().take(PRIMES_BELOW_100.len()).collect();
    let mut prints: Vec<_> = forms.iter().map(|f| (f.atkin_lehner.clone(), first(&f.ap))).collect();
    prints.sort_unstable();
    prints
}

/// Whether the two lists have the same eigenvalues, in any order.
pub(crate) fn same_forms<'a>(
    forms: &[Eigenvalues],
    newforms: impl Iterator<Item = &'a Newform>,
) -> bool {
    fingerprints(forms) == fingerprints(&newforms.map(eigenvalues_of).collect::<Vec<_>>())
}

fn eigenvalues_of(newform: &Newform) -> Eigenvalues {
    let atkin_lehner = newform.atkin_lehner.values().copied().collect();
    Eigenvalues { atkin_lehner, ap: newform.ap.clone() }
}

/// The optimal curve is minimal, of the right conductor, and has the newform's eigenvalues.
fn equation(class: &IsogenyClass) -> Result<()> {
    let (newform, curve) = (&class.newform, &class.optimal().curve);
    require(curve.minimal_model()? == *curve, "the optimal curve is not a reduced minimal model")?;
    let counts = PRIMES_BELOW_100.iter().map(|&p| curve.ap(p));
    let has_counts = counts.eq(newform.ap.iter().map(|&ap| i64::from(ap)));
    require(has_counts, "the point counts are not the eigenvalues")?;
    let local_data = curve.local_data()?;
    let has_conductor = conductor(&local_data) == newform.conductor.get().into();
    require(has_conductor, "the optimal curve has another conductor")?;
    let signs = local_data.iter().map(|local| curve.atkin_lehner_at(local));
    let has_signs = signs.eq(newform.atkin_lehner.values().copied());
    require(has_signs, "the local root numbers are not the Atkin-Lehner eigenvalues")
}

/// The other curves, and all that is said of each, follow from the optimal one by isogenies.
fn isogenies(class: &IsogenyClass) -> Result<()> {
    let ClassMember { curve, degree, manin_constant, l_ratio, .. } = class.optimal().clone();
    require(degree > 0 && manin_constant > 0, "a degree or a Manin constant is 0")?;
    let bad_primes: Vec<_> = class.newform.atkin_lehner.keys().map(|&q| q.into()).collect();
    let graph = IsogenyGraph::of(&curve, &bad_primes)?;
    let optimal = Optimal { index: 0, degree, manin_constant, l_ratio };
    let (curves, degrees) = members(&graph, &optimal, &class.newform)?;
    require(degrees == class.isogeny_degrees, "the isogenies are wrong")?;
    curves.into_iter().zip(&class.curves).try_for_each(|(found, stored)| {
        // The last digit of a real may be rounded either way.
        let has_period = is_near(&stored.real_period, found.real_period.to_f64());
        let found = ClassMember { real_period: stored.real_period.clone(), ..found };
        require(has_period && found == *stored, &format!("the row of {} is wrong", stored.label))
    })
}

/// The periods are the AGM's, and the rank, L-value and L-ratio those of the numerical L-series.
fn series(class: &IsogenyClass) -> Result<()> {
    let (newform, optimal, rank) = (&class.newform, class.optimal(), class.analytic_rank);
    let lattice = optimal.curve.period_lattice(BITS);
    let basis = lattice.basis().map(|omega| [omega.re().to_f64(), omega.im().to_f64()]);
    let mut periods = class.periods.as_flattened().iter().zip(basis.as_flattened());
    let has_periods = periods.all(|(stored, &found)| is_near(stored, found));
    let has_type = class.lattice_type == 1 + u8::from(lattice.rectangular);
    require(has_periods && has_type, "the periods are not the optimal curve's")?;

    let level = newform.conductor.get();
    let root_number = newform.root_number();
    let claimed = lattice.real_period() * Ball::from_rational(&optimal.l_ratio, BITS);
    let central_value = match root_number {
        1 => {
            let an = coefficients::of_curve(&optimal.curve, twisted::terms(level, 1, SERIES_ERROR));
            twisted::central_value(&an, level, 1, SERIES_ERROR)
        }
        _ => Ball::from_i64(0, BITS),
    };
    require(claimed.overlaps(&central_value), "the L-ratio is not the numerical L(1)/Ω")?;
    let vanishes = optimal.l_ratio.is_zero();
    let term = leading_term(&optimal.curve, level, root_number, vanishes, Default::default())?;
    let has_term = term.rank == rank && is_near(&class.l_value, term.value.to_f64());
    require(has_term, "the rank or the leading term is wrong")?;
    // Beyond rank 2 a proof needs more than the series, and beyond rank 3 none is known.
    let has_status = rank == 3 || class.analytic_rank_proved == term.proved;
    require(has_status, "the rank is wrongly marked as proved or numerical")
}

fn is_near(stored: &Real, found: f64) -> bool {
    (stored.to_f64() - found).abs() <= TOLERANCE * found.abs()
}
