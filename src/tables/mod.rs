//! The pipeline from a level to its labelled isogeny classes, and from a range to its levels.
//!
//! Start with `level`, which is the outline. Its `route` to the *optimal curves* is one of two:
//!
//! - The short route: `recognition` guesses each curve from its form's a_p, and `peeled` gets the eigenvectors
//!   from the curve, starting from `seeds`. At a large level a `lone` curve needs none, and the
//!   forms of some squares are all `twisted` from lower levels.
//! - The `book`'s route: both eigenvectors from the homology, and the curve from their periods.
//!
//! Both end in `optimal`. Then `class` and `labels` make each `record`. `range` and `shard` run many levels,
//! and `verify` and `sturm` check stored ones. `names` gives labels where there is no room for degrees. On request
//! a record gains `extras`, or other `digits`.

mod book;
pub(crate) mod class;
pub(crate) mod cost;
mod digits;
mod exceptions;
pub(crate) mod extras;
mod families;
pub(crate) mod files;
mod json;
pub(crate) mod known_curve;
pub(crate) mod labels;
pub(crate) mod level;
pub(crate) mod level_set;
mod lone;
pub(crate) mod lookup;
pub(crate) mod names;
pub(crate) mod optimal;
mod peeled;
pub(crate) mod range;
mod recognition;
pub(crate) mod record;
pub(crate) mod report;
pub(crate) mod route;
mod seeds;
pub(crate) mod shard;
pub(crate) mod sturm;
mod twisted;
pub(crate) mod verify;
