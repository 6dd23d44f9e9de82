//! Sums of q-series with proved errors: periods, L-values and numerical modular symbols.
//!
//! Nearly all of it is one integral, λ(τ) = Σ a_n/n·qⁿ, taken where it converges fastest. A cusp is *unitary*
//! if an Atkin–Lehner involution moves it to ∞. Read in this order:
//!
//! - `form`: a curve with its level, signs and a_n. `truncation` and `series`: where to cut λ(τ), and its sum.
//! - `unitary`, `transport` and `twisted`: three ways to reach a period. `periods` chooses between them.
//! - `leading_term`, `incomplete_gamma`, `taylor` and `upper_gamma`: L(E, s) at s = 1.
//! - `numerical` rounds such sums to exact symbols, and `symmetric_square` gives the modular degree.
//! - `rough` and `period_guess` alone prove nothing. They find a curve that is then checked.

pub(crate) mod form;
pub(crate) mod functional_equation;
pub(crate) mod gross_zagier;
pub(crate) mod incomplete_gamma;
pub(crate) mod leading_term;
pub(crate) mod modular_degree;
pub(crate) mod numerical;
pub(crate) mod period_guess;
pub(crate) mod periods;
pub(crate) mod rough;
pub(crate) mod series;
mod symmetric_square;
pub(crate) mod taylor;
mod transport;
pub(crate) mod truncation;
pub(crate) mod twisted;
pub(crate) mod unitary;
pub(crate) mod upper_gamma;
