//! The rational newforms of a level, as exact eigenvectors.
//!
//! A *sign space* is a joint eigenspace of the Atkin–Lehner involutions. A *cell* is the part of one on which
//! T_p, at the least good prime, is a given integer. Every newform lies in one cell, and a search settles them
//! all. Read in this order:
//!
//! - `search`: the entry point, with its `method`. `cell` and `oldclasses`: what there is to settle, and how much of it is old.
//! - `ternary_search` searches among ternary forms. `homology_search`, with `spectrum` and `eigenvectors`, searches the homology.
//! - `splitting` and `proof` serve both, through `hecke_module`: from a cell modulo ℓ to lines over ℤ.
//! - `filter` searches among ternary forms too, in nearly linear time, and with a chance of a miss.
//! - `peeling` finds the eigenvectors in the homology from a known curve, and `lattice` reads their periods.
//! - `kernels` and `small_factors` extend both searches to orbits of small dimension.
//!
//! `textbook` is the search as Cremona prints it, against which the tests hold the others.

pub(crate) mod cell;
pub(crate) mod class_eigenvalues;
#[cfg(test)]
mod completeness_tests;
pub(crate) mod database;
pub(crate) mod edge_values;
pub(crate) mod eigenform;
pub(crate) mod eigenvalues;
mod eigenvectors;
mod eisenstein;
pub(crate) mod explanation;
pub(crate) mod filter;
mod hecke_module;
mod homology_search;
mod implied;
pub(crate) mod kernels;
pub(crate) mod lattice;
pub(crate) mod method;
mod oldclasses;
pub(crate) mod peeling;
pub(crate) mod projector;
mod proof;
pub(crate) mod search;
pub(crate) mod search_cost;
mod sieve;
mod small_factors;
pub(crate) mod space;
mod spectrum;
mod splitting;
mod subspace_lift;
pub(crate) mod ternary_search;
#[cfg(test)]
mod textbook;
