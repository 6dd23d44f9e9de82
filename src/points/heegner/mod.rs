//! Heegner points (Gross and Zagier; Rodriguez-Villegas, §4; Watkins, *Some remarks on Heegner
//! point computations*).
//!
//! The map from X₀(N) is τ ↦ c·λ(τ) mod Λ, where λ(τ) = Σ a_n/n·qⁿ and c is the Manin constant. If
//! the root number is −1, the images of the Heegner points of one discriminant sum to a point of E(ℚ).
//! If it is +1, they sum to a `quadratic` one.

mod forms;
mod generator;
mod gross_zagier;
pub(crate) mod hypothesis;
mod quadratic;
pub(crate) mod trace;
