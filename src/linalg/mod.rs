//! Linear algebra modulo a small prime, in vector lanes. It knows nothing of modular forms.

pub(crate) mod sparse;
