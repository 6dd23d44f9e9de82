//! Every job of the command and of Python, one a file.
//!
//! A job is a request: a struct whose `new` takes what is required, and whose public fields are the
//! options. Its `run` checks the limits, chooses the method, and does the work on the threads of a
//! [`Context`](crate::Context). `brandt.rs` is a short one to read first.

pub(crate) mod brandt;
mod choices;
pub(crate) mod classes;
pub(crate) mod congruences;
pub(crate) mod curve;
mod curve_name;
pub(crate) mod export;
pub(crate) mod heegner;
mod incomplete;
pub(crate) mod l_value;
mod label_check;
mod level_range;
pub(crate) mod merge;
pub(crate) mod newforms;
pub(crate) mod orbit_l_value;
pub(crate) mod orbits;
pub(crate) mod padic_l;
pub(crate) mod periods;
mod probable;
pub(crate) mod query;
pub(crate) mod space;
pub(crate) mod stark_heegner;
pub(crate) mod status;
pub(crate) mod surfaces;
pub(crate) mod symbols;
pub(crate) mod twists;
pub(crate) mod variety;
pub(crate) mod verify;
