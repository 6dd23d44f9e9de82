//! Word-size number theory, and the small types that every layer shares.
//!
//! FLINT has some of these functions too. They are here in Rust since inner loops inline them.

pub(crate) mod big;
pub(crate) mod bits;
pub(crate) mod character;
pub(crate) mod conrey;
pub(crate) mod definite_forms;
pub(crate) mod double_double;
pub(crate) mod factor;
pub(crate) mod hilbert;
pub(crate) mod indefinite_forms;
pub(crate) mod lanes;
pub(crate) mod level;
pub(crate) mod matrix;
pub(crate) mod modular;
pub(crate) mod multiplicative;
pub(crate) mod primes;
pub(crate) mod random;
pub(crate) mod short_vectors;
pub(crate) mod smooth;
