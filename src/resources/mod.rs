//! Time and memory: what a job may take, how far it has got, and when it is refused.
//!
//! Each job estimates its cost before it starts. `machine` refuses it if it needs more memory than there is,
//! and `meter` if it would take over a day. While it runs, it reports to a `Meter`, and stops at a
//! `team::checkpoint` if it has been cancelled.

mod control_group;
pub(crate) mod deadline;
pub(crate) mod draft;
pub(crate) mod estimates;
pub(crate) mod limits;
pub(crate) mod machine;
pub(crate) mod meter;
pub(crate) mod mounts;
pub(crate) mod progress;
pub(crate) mod team;
pub(crate) mod threads;
