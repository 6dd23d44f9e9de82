//! Newforms of any weight and character, and the periods of their abelian varieties (Stein,
//! *Modular Forms: A Computational Approach*, chapter 10).

mod coefficients;
mod cost;
mod decimals;
mod hecke;
mod integral;
mod label;
mod lattice;
mod newform;
pub(crate) mod orbits;
mod path;
mod period_map;
mod periods;
mod splitting;
#[cfg(test)]
mod tests;
mod variety;
