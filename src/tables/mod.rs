//! The pipeline from a level to its labelled isogeny classes.

pub(crate) mod class;
pub(crate) mod exceptions;
pub(crate) mod labels;
#[cfg(test)]
mod published;
pub(crate) mod record;
