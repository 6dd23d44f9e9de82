//! Central values of quadratic twists (Cremona, §2.11).

use super::series::{Tau, integral};
use super::truncation::terms_needed;
use crate::arith::modular::quadratic_character;
use crate::flint::ball::Ball;

/// The last n whose a_n [`central_value`] reads.
pub(crate) fn terms(level: u64, d: i64, error: f64) -> usize {
    terms_needed(1.0 / (d.unsigned_abs() as f64 * (level as f64).sqrt()), error / 2.0)
}

/// L(f⊗χ_D, 1) = 2·Σ χ_D(n)·a_n/n·exp(−2πn/(|D|√N)), with radius at most `error`.
///
/// D must be 1 or a fundamental discriminant, prime to N, and the twist must have sign +1.
pub(crate) fn central_value(an: &[i32], level: u64, d: i64, error: f64) -> Ball {
    let an = &an[..an.len().min(terms(level, d, error).saturating_add(1))];
    let conductor = u128::from(d.unsigned_abs()).pow(2) * u128::from(level);
    integral(&coefficients(an, d), &Tau::new(0, 1, conductor), error / 2.0).re() * 2
}

/// The χ_D(n)·a_n.
pub(crate) fn coefficients(an: &[i32], d: i64) -> Vec<i32> {
    let (character, mut twisted) = (quadratic_character(d), an.to_vec());
    for chunk in twisted.chunks_mut(character.len()) {
        chunk.iter_mut().zip(&character).for_each(|(a, &sign)| *a *= i32::from(sign));
    }
    twisted
}
