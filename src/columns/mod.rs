//! Every value that can be given of one curve, under its key.
//!
//! `table` is the one list of them. A value is read from the `facts` that a job has found, and goes into a
//! row of the user's `choice`, or into the `json` of a record.

pub(crate) mod choice;
pub(crate) mod facts;
mod json;
pub(crate) mod table;
