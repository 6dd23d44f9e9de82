//! Sums of q-series with proved errors: periods, L-values and numerical modular symbols.

pub(crate) mod form;
mod incomplete_gamma;
pub(crate) mod leading_term;
pub(crate) mod numerical;
pub(crate) mod periods;
pub(crate) mod series;
pub(crate) mod transport;
pub(crate) mod truncation;
pub(crate) mod twisted;
pub(crate) mod unitary;
