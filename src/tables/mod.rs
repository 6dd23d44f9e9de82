//! The pipeline from a level to its labelled isogeny classes.

pub(crate) mod record;
