//! What a page of `findcurves serve` shows. None of it is API.
//!
//! A [`Subject`] is what a page is about. The functions here only read the store, so that looking at a page starts no
//! work. What they do not find there, a [`Task`] computes.

mod overview;
mod stored;
mod subject;
mod task;

pub use overview::Overview;
pub use stored::{Orbits, class, curve, graph, level, named_store, orbits};
pub use subject::{Forms, Subject};
pub use task::{Outcome, Task};
