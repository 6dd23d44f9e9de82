//! p-adic L-series of elliptic curves (Mazur, Tate and Teitelbaum), and what they are used for.
//!
//! A `series` belongs to a root of `frobenius` and to a `branch`. `riemann` sums it from modular symbols, at a
//! cost of p for each digit; `overconvergent` lifts the symbols once, and gives any number of digits. From a
//! series, `iwasawa` reads λ and μ, and `sha`, with `height` and `e2`, the p-part of Ш. `stark_heegner` integrates
//! against the same measure.

pub(crate) mod branch;
mod e2;
pub(crate) mod frobenius;
mod height;
pub(crate) mod iwasawa;
pub(crate) mod overconvergent;
mod residues;
pub(crate) mod riemann;
pub(crate) mod series;
pub(crate) mod sha;
pub(crate) mod stark_heegner;
