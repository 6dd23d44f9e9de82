//! p-adic L-series of elliptic curves (Mazur, Tate and Teitelbaum).

mod frobenius;
pub(crate) mod riemann;
pub(crate) mod series;
