//! Which discriminants have a Heegner point, and the refusal of the others.

use super::gross_zagier::DERIVATIVE_ERROR;
use crate::advice::range_to_try;
use crate::analytic::form::CurveForm;
use crate::analytic::twisted;
use crate::arith::factor::is_fundamental_discriminant;
use crate::arith::modular::kronecker;
use crate::curve::coefficients::{self, BYTES_PER_TERM, require_room};
use crate::resources::meter::require_time;
use crate::{Error, Result};

/// For a term of the twisted L-series, or of an integral to a Heegner point.
const SECONDS_PER_TERM: f64 = 3e-9;

/// N·|D| stays below this, so that the coefficients of a Heegner form fit in a word.
pub(super) const LARGEST_PRODUCT: u64 = 1 << 50;
/// The error in L(E_D,1) that estimates of time and memory assume.
const ASSUMED_TWIST_ERROR: f64 = 1e-6;
/// They also assume at least this many coefficients for each unit of the level.
const LEAST_TERMS_PER_LEVEL: f64 = 10.0;

/// Whether D < 0 is a fundamental discriminant in whose field every bad prime splits.
fn holds(form: &CurveForm, d: i64) -> bool {
    form.factors().all(|(q, _)| kronecker(d, q) == 1) && is_fundamental_discriminant(d)
}

/// The discriminants below −4 for which it holds, descending.
fn examples(form: &CurveForm) -> impl Iterator<Item = i64> {
    (5..).map(|d: i64| -d).filter(|&d| holds(form, d))
}

fn refusal(form: &CurveForm, cause: &str) -> Error {
    let examples: Vec<String> = examples(form).take(3).map(|d| d.to_string()).collect();
    Error::Input(format!("{cause}: try {}", examples.join(", ")))
}

/// The discriminant, unless it fails the hypothesis or is out of reach.
pub(crate) fn require(form: &CurveForm, d: i64) -> Result<i64> {
    if d >= 0 {
        return Err(refusal(form, &format!("the discriminant {d} is not negative")));
    }
    require_reach(form, d, 1.0)?;
    if !is_fundamental_discriminant(d) {
        return Err(refusal(form, &format!("{d} is not a fundamental discriminant")));
    }
    let Some((q, _)) = form.factors().find(|&(q, _)| kronecker(d, q) != 1) else { return Ok(d) };
    let fate = if kronecker(d, q) == 0 { "ramifies" } else { "is inert" };
    let cause = format!(
        "{d} fails the Heegner hypothesis: the bad prime {q} must split in Q(√{d}), and {fate}"
    );
    Err(refusal(form, &cause))
}

/// The discriminants in a range for which the hypothesis holds, ascending. There must be one.
pub(crate) fn in_range(form: &CurveForm, from: i64, to: i64) -> Result<Vec<i64>> {
    if from > to {
        let advice = range_to_try(to, from);
        return Err(Error::Input(format!("the range runs backwards: try {advice}")));
    }
    let last = to.min(-3);
    if from <= last {
        // Fundamental discriminants have density 3/π², and each bad prime splits for about half of them.
        let share = 0.3 / 2f64.powi(form.factors().count() as i32);
        require_reach(form, from, share * (last - from) as f64 + 1.0)?;
    }
    let found: Vec<i64> = (from..=last).filter(|&d| holds(form, d)).collect();
    if found.is_empty() {
        let cause = format!("no discriminant from {from} to {to} satisfies the Heegner hypothesis");
        return Err(refusal(form, &cause));
    }
    Ok(found)
}

/// Refuses `count` discriminants of this size if they are too much for the machine.
fn require_reach(form: &CurveForm, d: i64, count: f64) -> Result<()> {
    let (job, n, size) =
        (format!("the discriminant {d}"), form.level as f64, d.unsigned_abs() as f64);
    if n * size >= LARGEST_PRODUCT as f64 {
        return Err(Error::TooLarge(format!("{job} is too large: our limit is N·|D| below 2^50")));
    }
    let error = if form.root_number() < 0 { ASSUMED_TWIST_ERROR } else { DERIVATIVE_ERROR };
    let terms = (twisted::terms(form.level, d, error) as f64).max(LEAST_TERMS_PER_LEVEL * n);
    require_room(&job, 1.25 * terms, BYTES_PER_TERM + 4.0)?;
    let summing = count * SECONDS_PER_TERM * (terms + n * size.sqrt());
    require_time(&job, coefficients::seconds(terms) + summing)
}
