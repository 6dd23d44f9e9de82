//! Pictures.
//!
//! A job gathers its results into a `graph`, or into `chart`s (`ranks`, `murmurations` and
//! `distributions`). `layout` and `marks` turn those into the shapes of a `drawing`, which `svg` and `pdf`
//! encode. A `plot` is the file that it goes to.

// Without the feature no `Plot` can be made, so the charts are never read.
#![cfg_attr(not(feature = "plot"), allow(dead_code))]

mod axis;
mod chart;
pub(crate) mod distributions;
#[cfg(feature = "plot")]
mod drawing;
pub(crate) mod graph;
mod histogram;
#[cfg(feature = "plot")]
mod layout;
pub(crate) mod levels;
#[cfg(feature = "plot")]
mod marks;
pub(crate) mod murmurations;
#[cfg(feature = "plot")]
mod pdf;
pub(crate) mod plot;
pub(crate) mod ranks;
#[cfg(feature = "plot")]
mod svg;
