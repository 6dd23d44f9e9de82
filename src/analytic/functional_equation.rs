//! The functional equation of L(E,s), as a check on a root number that comes from a table.

use super::series::{Tau, integral};
use crate::{Error, Result};

/// The error allowed in each sum, which then takes about 4.5√N terms.
const ERROR: f64 = 1e-9;

/// Fails unless the series bears out the sign w, and refutes −w. For every t,
/// L(E,1) = λ(it/√N) + w·λ(i/(t√N)).
///
/// Only wild reduction needs the check, so other levels pass at once.
pub(crate) fn check_sign(an: &[i32], level: u64, w: i8) -> Result<()> {
    if !level.is_multiple_of(4) && !level.is_multiple_of(27) {
        return Ok(());
    }
    let at = |j, k: u128| integral(an, &Tau::imaginary(j, k * u128::from(level)), ERROR).re();
    let centre = at(1, 1);
    // At one t both signs could fit, by chance.
    for (j, k) in [(2, 1), (3, 2)] {
        let (above, below) = (at(j, k.into()) - &centre, at(k, j.into()) - &centre);
        let fits = |w: i8| (&above + &below * i64::from(w)).contains_zero();
        match [w, -w].map(fits) {
            [true, false] => return Ok(()),
            [true, true] => {}
            [false, _] => break,
        }
    }
    Err(Error::Unproved(format!(
        "the functional equation does not confirm the sign of a curve of conductor {level}"
    )))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;
    use crate::analytic::form::CurveForm;

    #[test]
    fn the_series_confirms_each_wild_root_number_and_refutes_the_other() {
        let mut checked = 0;
        for (a, b) in (-8..=8).flat_map(|a| (1..=16).map(move |b| (a, b))) {
            let Ok(curve) = Curve::new([0, 0, 0, a, b]) else { continue };
            let mut form = CurveForm::new(&curve.minimal_model().unwrap()).unwrap();
            if form.level.is_multiple_of(4) || form.level.is_multiple_of(27) {
                form.extend(6 * form.level.isqrt() as usize, &());
                let passes = |w| check_sign(form.an(), form.level, w).is_ok();
                assert!(passes(form.root_number()) && !passes(-form.root_number()), "{curve}");
                checked += 1;
            }
        }
        assert!(checked > 200, "{checked}");
    }

    #[test]
    fn a_series_too_short_to_refute_either_sign_confirms_neither() {
        assert!([1, -1].iter().all(|&w| check_sign(&[0, 1], 4_000_000, w).is_err()));
    }
}
