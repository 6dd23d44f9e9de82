//! Newforms of any weight and character, and the periods of their abelian varieties (Stein,
//! *Modular Forms: A Computational Approach*, chapter 10).
//!
//! An *orbit* is a Galois orbit of newforms, held as the rational `functionals` on modular symbols that it
//! cuts out. Read in this order:
//!
//! - `selection` chooses a search. `whole_space` splits a new space; `kernel_orbits` is quicker in
//!   weight 2, by the searches of `newform`. Both end in a `splitting`.
//! - `orbit`: the one type that they give, which can be asked for more. Its a_n are an `eigensystem`.
//! - `both_signs` gives its `period_map`s, and they its `hecke_ring` and the exact lattice of its `variety`.
//!   `path`, `integral` and `periods`: the complex numbers.
//! - `centre` sums the L-series at the centre, for the `rank`.
//! - The views that users see: `summary`, with its `expansion` and `twists`; `orbit_periods`; `l_value`;
//!   `congruences`; the `arithmetic` of the variety; and the curves of its `surfaces`.

pub(crate) mod arithmetic;
mod both_signs;
mod centre;
mod coefficients;
pub(crate) mod congruences;
pub(crate) mod cost;
mod decimals;
mod eigensystem;
mod expansion;
mod functionals;
mod hecke;
mod hecke_ring;
mod integral;
mod kernel_orbits;
pub(crate) mod l_value;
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
mod residue_field;
mod root;
pub(crate) mod selection;
mod splitting;
pub(crate) mod summary;
pub(crate) mod surfaces;
#[cfg(test)]
mod tests;
pub(crate) mod twists;
mod variety;
mod whole_space;
