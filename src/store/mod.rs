//! The SQLite file that keeps finished levels, so that none is computed twice.
//!
//! `file` opens it, and `entries` sees it as a map from keys to checksummed text. `encoding` turns results into
//! that text. Jobs ask the `catalogue`, which reads a level or computes and keeps it; `generators`, `congruence`,
//! `orbits` and `moments` do the same for their own entries. `index` is for searches,
//! and `export` and `folder` write the published formats.

pub(crate) mod catalogue;
pub(crate) mod congruence;
mod encoding;
pub(crate) mod entries;
pub(crate) mod export;
pub(crate) mod file;
pub(crate) mod folder;
mod generators;
pub(crate) mod index;
pub(crate) mod maintenance;
mod moments;
mod orbits;
pub(crate) mod reporter;
pub(crate) mod surfaces;
mod unlocked;
