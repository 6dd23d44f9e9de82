//! Linear algebra modulo a small prime ℓ, in vector lanes. It knows nothing of modular forms.
//!
//! Its one large job is block Wiedemann (Coppersmith 1994). A *block* is 16 or 32 vectors side by side, one to
//! a SIMD *lane*, so that each entry of a sparse matrix is fetched once for all of them. Read in this order:
//!
//! - `field`, `lanes` and `modulus`: residues, singly and sixteen at a time.
//! - `sparse` and `regular`: the matrices. `block`: their product with a block, where most of the time goes.
//! - `krylov`: the sequence UᵀTᵏV. `generator` finds its least recurrence, by `approximants`.
//! - `presentation`: the certificate that this recurrence sees the whole space, and its eigenvectors.
//! - `lift` guesses the integer vector on a line. The caller checks it over ℤ.
//!
//! Apart from these, `saturation` works modulo the powers of any one prime.

mod approximants;
pub(crate) mod block;
pub(crate) mod dense;
mod determinant;
pub(crate) mod eigenspace;
mod elimination;
pub(crate) mod field;
pub(crate) mod frobenius;
pub(crate) mod generator;
pub(crate) mod krylov;
pub(crate) mod lanes;
pub(crate) mod lift;
pub(crate) mod modulus;
mod polynomial;
pub(crate) mod presentation;
mod product;
pub(crate) mod regular;
pub(crate) mod saturation;
pub(crate) mod sparse;
mod transform;
