//! Central values of quadratic twists, after Rodriguez-Villegas.

pub(crate) mod brandt;
mod quaternion;
mod supersingular;
mod theta;
