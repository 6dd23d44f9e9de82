//! The rational newforms of a level, as exact eigenvectors in its homology.

pub(crate) mod database;
pub(crate) mod eigenvalues;
