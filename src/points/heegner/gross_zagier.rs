//! The height of the trace P of the Heegner points of discriminant D (Gross and Zagier 1986, Theorem V.2.1):
//!
//!   ĥ(P) = 2ᵏ·u²c²√|D|·L′(E,1)·L(E_D,1)/(4·area).
//!
//! Here 2u counts the units, c is the Manin constant, and k primes divide both D and N. If the root number
//! is +1, the derivative passes to the twist.

use num_integer::Integer;

use crate::analytic::form::CurveForm;
use crate::analytic::{incomplete_gamma, twisted};
use crate::curve::coefficients::{BYTES_PER_TERM, require_room};
use crate::flint::ball::Ball;
use crate::points::class::Class;
use crate::{Error, Result};

/// The bytes for each term, of which 4 hold the twisted copy of a_n.
const BYTES: f64 = BYTES_PER_TERM + 4.0;
/// The error in L(E_D,1) is never allowed to be larger.
const MOST_TWIST_ERROR: f64 = 0.1;
/// The error in L′(E_D,1).
pub(super) const DERIVATIVE_ERROR: f64 = 1e-13;

impl Class {
    /// ĥ(P)/`unit` on one curve of a class of analytic rank 1, to within about `error`.
    pub(super) fn heegner_height(
        &self,
        form: &mut CurveForm,
        index: usize,
        d: i64,
        unit: &Ball,
        error: f64,
    ) -> Result<Ball> {
        let common = form.level.gcd(&d.unsigned_abs());
        let ramified = form.factors().filter(|(q, _)| common.is_multiple_of(*q)).count();
        let factor = self.height_over_twist(index, d) * (1 << ramified) / unit;
        // The twist has conductor D²·N/gcd(D, N).
        let (level, error) = (form.level / common, (error / factor.to_f64()).min(MOST_TWIST_ERROR));
        let terms = twisted::terms(level, d, error);
        extend_form(form, &format!("the twist by {d}"), terms, BYTES)?;
        Ok(twisted::central_value(form.an(), level, d, error) * factor)
    }

    /// ĥ(P) and L′(E_D,1), on one curve of a class of analytic rank 0, for D prime to N.
    pub(super) fn quadratic_heegner_height(
        &self,
        form: &mut CurveForm,
        index: usize,
        d: i64,
    ) -> Result<[Ball; 2]> {
        let conductor = d.unsigned_abs().checked_pow(2).and_then(|n| n.checked_mul(form.level));
        let Some(conductor) = conductor else {
            let cause = format!("the twist by {d} is too large: our limit is a conductor of 2^64");
            return Err(Error::TooLarge(cause));
        };
        let terms = incomplete_gamma::terms(conductor, DERIVATIVE_ERROR);
        extend_form(form, &format!("the twist by {d}"), terms, BYTES)?;
        let derivative =
            incomplete_gamma::sum(&twisted::coefficients(&form.an()[..=terms], d), conductor, 1);
        Ok([self.height_over_twist(index, d) * &derivative, derivative])
    }

    /// The formula without 2ᵏ and the twist's term.
    fn height_over_twist(&self, index: usize, d: i64) -> Ball {
        let units: i64 = match d {
            -3 => 3,
            -4 => 2,
            _ => 1,
        };
        let scale = (units * i64::from(self.manin_constants[index])).pow(2);
        Ball::from_i64(-d, 64).sqrt() * scale * &self.leading_term
            / (self.family.graph.lattices[index].area() * 4)
    }
}

/// Extends the form to a_terms at least, unless `job` has no room for them at `bytes` each.
pub(super) fn extend_form(form: &mut CurveForm, job: &str, terms: usize, bytes: f64) -> Result<()> {
    require_room(job, terms as f64, bytes)?;
    if terms >= form.an().len() {
        form.extend(terms + terms / 4, &());
    }
    Ok(())
}
