//! p-adic L-series of elliptic curves (Mazur, Tate and Teitelbaum).

mod frobenius;
pub(crate) mod overconvergent;
mod residues;
pub(crate) mod riemann;
pub(crate) mod series;
pub(crate) mod stark_heegner;
