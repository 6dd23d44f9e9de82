//! Newforms of any weight and character, and the periods of their abelian varieties (Stein,
//! *Modular Forms: A Computational Approach*, chapter 10).
//!
//! An *orbit* is a Galois orbit of newforms, held as the rational `functionals` on modular symbols that it
//! cuts out. Read in this order:
//!
//! - `selection` chooses a search. `whole_space` splits a new space; `small_orbits` finds only the orbits of
//!   small dimension, by the searches of `newform`. Both end in a `splitting`.
//! - `orbit`: the one type that they give, which can be asked for more. Its a_n are an `eigensystem`.
//! - `both_signs` gives its `period_map`s, and they its `hecke_ring` and the exact lattice of its `variety`.
//!   `path`, `integral` and `periods`: the complex numbers.
//! - `summary` and `orbit_periods` are the two views that users see.

mod both_signs;
mod coefficients;
pub(crate) mod cost;
mod decimals;
mod eigensystem;
mod functionals;
mod hecke;
mod hecke_ring;
mod integral;
pub(crate) mod label;
mod lattice;
mod maximal_order;
pub(crate) mod orbit;
pub(crate) mod orbit_periods;
mod path;
mod period_map;
mod periods;
mod rank;
mod reduced_field;
pub(crate) mod selection;
mod small_orbits;
mod splitting;
pub(crate) mod summary;
#[cfg(test)]
mod tests;
mod variety;
mod whole_space;
