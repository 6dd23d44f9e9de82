//! A curve for each newform, from its a_p alone. Any guess will do, since a curve is accepted by its
//! conductor and its a_p.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use rayon::prelude::*;

use super::families::Families;
use crate::analytic::period_guess::Survey;
use crate::arith::modular::kronecker;
use crate::arith::primes::{primes, primes_in};
use crate::curve::coefficients;
use crate::curve::lattice::PeriodLattice;
use crate::curve::recognition::integer_invariants;
use crate::newform::eigenvalues::{Eigenvalues, eigenvalue_bound};
use crate::newform::explanation::Explanation;
use crate::planted::{Fault, is_planted};
use crate::{Curve, Level, Result};

/// The first try sums FIRST_TERMS·√N terms, and no try sums more than LAST_TERMS·√N.
const FIRST_TERMS: f64 = 0.7;
const LAST_TERMS: f64 = 200.0;
/// The first try sums at least this many terms, however small the level.
const LEAST_TERMS: f64 = 30.0;
/// Each try has this many times the terms of the last. It is small, since the a_p up to T cost about T².
const GROWTH: f64 = 1.25;
/// In a try of T terms, the search for c₄ and c₆ may take LEAST_BUDGET nanoseconds for each form, and
/// BUDGET·T² more, shared among the forms.
const BUDGET: f64 = 0.5;
const LEAST_BUDGET: f64 = 2e4;

/// The title under which each curve is explained.
const STAGE: &str = "Curves from their a_p";

/// Finds the curves of one level, a batch of forms at a time.
pub(super) struct Recogniser {
    level: Level,
    survey: Survey,
    /// The curves so far. Their twists need no periods.
    known: Families<Curve>,
    /// Those that [`Self::twists`] has given, by their a_p.
    twists: HashMap<Vec<i32>, Curve>,
}

impl Recogniser {
    pub(super) fn new(level: Level) -> Self {
        Self {
            level,
            survey: Survey::new(level),
            known: Families::new(level),
            twists: HashMap::new(),
        }
    }

    /// A minimal model for each form, unless its periods suggest none. `extend` gives some of the forms
    /// their a_p up to a bound.
    pub(super) fn curves<Form: AsRef<Eigenvalues> + Sync>(
        &mut self,
        forms: &mut [Form],
        mut extend: impl FnMut(Vec<(&mut Form, u64)>) -> Result<()>,
        explanation: &mut Explanation,
    ) -> Result<Vec<Option<Curve>>> {
        let root = (self.level.get() as f64).sqrt();
        let mut curves = vec![None; forms.len()];
        let mut terms = (FIRST_TERMS * root).max(LEAST_TERMS);
        loop {
            for (form, curve) in forms.iter().zip(&mut curves) {
                if curve.is_none() {
                    *curve = self.twist_of_a_known_curve(form.as_ref(), explanation);
                }
            }
            let pending: Vec<usize> = (0..forms.len()).filter(|&i| curves[i].is_none()).collect();
            if pending.is_empty() || terms > LAST_TERMS * root {
                explanation.record(STAGE, Vec::new);
                return Ok(curves);
            }
            let wanting = forms.iter_mut().zip(&curves).filter(|(_, curve)| curve.is_none());
            extend(wanting.map(|(form, _)| (form, terms as u64)).collect())?;
            self.survey.set_terms(terms as usize);
            let budget = LEAST_BUDGET + BUDGET * terms * terms / pending.len() as f64;
            let guess =
                |&i: &usize| Some((i, self.guess(forms[i].as_ref(), terms as usize, budget)?));
            let guesses: Vec<(usize, Curve)> = pending.par_iter().filter_map(guess).collect();
            explanation.list(STAGE, &guesses, |(_, curve)| describe_periods(curve, terms as usize));
            for (i, curve) in guesses {
                self.known.insert(forms[i].as_ref(), curve.clone());
                curves[i] = Some(curve);
            }
            terms *= GROWTH;
        }
    }

    /// The newforms of the twists of a form's curve that have the same conductor.
    pub(super) fn twists(&mut self, form: &Eigenvalues, curve: &Curve) -> Vec<Eigenvalues> {
        let (level, mut found) = (self.level, Vec::new());
        let first = primes_in(0..eigenvalue_bound(level) + 1);
        for d in self.known.discriminants() {
            let ap =
                Vec::from_iter(first.iter().zip(&form.ap).map(|(&p, ap)| ap * kronecker(d, p)));
            let twist =
                (!self.twists.contains_key(&ap)).then(|| curve.quadratic_twist(d).ok()).flatten();
            if let Some((atkin_lehner, twist)) =
                twist.and_then(|twist| Some((signs_at(&twist, level)?, twist)))
            {
                self.twists.insert(ap.clone(), twist);
                found.push(Eigenvalues { atkin_lehner, ap });
            }
        }
        found
    }

    fn guess(&self, form: &Eigenvalues, terms: usize, budget: f64) -> Option<Curve> {
        if is_planted(Fault::UnrecognisedCurve) {
            return None;
        }
        let level = self.level;
        let an = coefficients::from_primes(terms, |p| level.get().is_multiple_of(p), &form.ap);
        let lattices = self.survey.lattices(&an, &form.signs_at_primes(level), budget);
        lattices.iter().find_map(|lattice| curve_near(lattice, level, form, budget))
    }

    fn twist_of_a_known_curve(
        &self,
        form: &Eigenvalues,
        explanation: &mut Explanation,
    ) -> Option<Curve> {
        if let Some(twist) = self.twists.get(&form.ap) {
            explanation
                .record(STAGE, || vec![format!("a twist, which needed no eigenvector: {twist}")]);
            return Some(twist.clone());
        }
        let (d, base) = self.known.find(form)?;
        let twist =
            base.quadratic_twist(d).ok().filter(|twist| belongs_to(twist, self.level, form))?;
        explanation.record(STAGE, || vec![format!("the twist of {base} by {d}: {twist}")]);
        Some(twist)
    }
}

pub(super) fn describe_periods(curve: &Curve, terms: usize) -> String {
    format!("{terms} terms give c4 = {}, c6 = {}: {curve}", curve.c4(), curve.c6())
}

/// A minimal model that belongs to the form, if one with about this lattice is found within `budget`
/// nanoseconds.
pub(super) fn curve_near(
    lattice: &PeriodLattice,
    level: Level,
    form: &Eigenvalues,
    budget: f64,
) -> Option<Curve> {
    let pairs = integer_invariants(lattice, &level.factors(), budget).into_iter();
    let mut curves =
        pairs.filter_map(|(c4, c6)| Curve::from_c_invariants(&c4, &c6)?.minimal_model().ok());
    curves.find(|curve| belongs_to(curve, level, form))
}

/// Whether a minimal model has conductor N and the form's eigenvalues, as far as they are known
/// and at most to `eigenvalue_bound`.
///
/// By modularity it then belongs to a rational newform of level N with those eigenvalues, and the
/// search checks that there is only one.
pub(crate) fn belongs_to(curve: &Curve, level: Level, form: &Eigenvalues) -> bool {
    let bound = eigenvalue_bound(level);
    let known = || primes().take_while(|&p| p <= bound).take(form.ap.len());
    signs_at(curve, level).is_some_and(|signs| signs == form.atkin_lehner)
        && form.ap.starts_with(&curve.traces(&Vec::from_iter(known())))
}

/// The eigenvalues of the W_q on the newform of a minimal model, if this is its conductor.
pub(super) fn signs_at(curve: &Curve, level: Level) -> Option<Vec<i8>> {
    let (mut discriminant, mut signs) = (BigInt::one(), Vec::new());
    for (q, exponent) in level.factors() {
        let local =
            curve.local_data_at(&q.into()).filter(|local| local.conductor_exponent == exponent)?;
        signs.push(curve.atkin_lehner_at(&local));
        discriminant *= local.p.pow(local.discriminant_exponent);
    }
    (discriminant == curve.discriminant().abs()).then_some(signs)
}
