//! Birch's Hecke module: functions on the classes of positive ternary forms of discriminant N.
//!
//! It holds each newform of a level that is not a square once, and few oldforms. The reference is
//! Hein, Tornaría and Voight, *Computing Hilbert modular forms as orthogonal modular forms*
//! (arXiv 2506.21981). Read in this order:
//!
//! - [`local_types`]: which genus is taken, its mass, and a first form in it.
//! - [`form`]: a form with its *radical vector*, whose signs tell Atkin–Lehner eigenvalues apart.
//! - [`reduction`] and [`neighbours`]: the p + 1 lattices whose sum is T_p, reduced many at a time.
//! - [`genus`]: all the classes, and the class and signs of any reduced form.
//! - [`graph`]: the neighbours of every class, at one prime after another.
//! - [`sign_space`]: the functions with given Atkin–Lehner signs, and T_p on them.
//! - [`dimensions`]: how large each of those spaces must be.

pub(crate) mod dimensions;
pub(crate) mod form;
pub(crate) mod genus;
pub(crate) mod graph;
pub(crate) mod local_types;
pub(crate) mod neighbours;
mod reduction;
pub(crate) mod sign_space;
#[cfg(test)]
mod tests;
