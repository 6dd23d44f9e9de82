//! The numbers that identify a rational newform.

use serde::{Deserialize, Serialize};

/// The Hecke and Atkin–Lehner eigenvalues of a rational newform.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Eigenvalues {
    /// The eigenvalue ±1 of W_q at each bad prime q, ascending.
    pub(crate) atkin_lehner: Vec<i8>,
    /// a_p at 2, 3, 5, …, bad primes included. There are at least 25, and enough for the good
    /// primes among them to tell this form from every other of its level.
    pub(crate) ap: Vec<i32>,
}
