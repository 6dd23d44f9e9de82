//! Generators, regulators and analytic Sha for a whole isogeny class, and Heegner points.

pub(crate) mod class;
pub(crate) mod generators;
pub(crate) mod heegner;
mod records;
#[cfg(test)]
mod tests;
