//! Newforms of any weight and character, and the periods of their abelian varieties (Stein,
//! *Modular Forms: A Computational Approach*, chapter 10).
//!
//! An *orbit* is a Galois orbit of newforms, held as the rational `functionals` on modular symbols that it
//! cuts out. Read in this order:
//!
//! - `whole_space` splits a new space into orbits; `small_orbits` finds only those of small dimension, by
//!   the searches of `newform`. Both end in `splitting`, which puts them in the LMFDB's order.
//! - `newform`, `eigensystem` and `coefficients`: an orbit's Hecke field and its a_n.
//! - `period_map` and `variety`: its exact lattice. `path`, `integral` and `periods`: the complex numbers.
//! - `orbits` and `orbit_periods` make the records that users see.

mod coefficients;
pub(crate) mod cost;
mod decimals;
mod eigensystem;
mod functionals;
mod hecke;
mod integral;
pub(crate) mod label;
mod lattice;
mod maximal_order;
mod newform;
pub(crate) mod orbit_periods;
pub(crate) mod orbits;
mod path;
mod period_map;
mod periods;
mod rank;
mod reduced_field;
mod selection;
mod small_orbits;
mod splitting;
#[cfg(test)]
mod tests;
mod variety;
mod whole_space;
