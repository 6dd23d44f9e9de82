//! Which levels a store has.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::json::path_text;
use crate::store::catalogue::{Catalogue, NEWFORMS};
use crate::store::file::FORMAT_VERSION;
use crate::{Context, Error, Levels, Result};

/// Asks which ranges of conductors the context's store has. This is `findcurves store status`.
///
/// ```
#[doc = include_str!("../../examples/store.rs")]
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct StatusRequest {}

/// What a store holds.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StoreStatus {
    /// Where it is, or would be.
    #[serde(serialize_with = "path_text")]
    pub path: PathBuf,
    /// The version of its format.
    pub format_version: i32,
    /// The size of its file, which is 0 if that is not made yet.
    pub bytes: u64,
    /// The levels whose curves are proved to be all known.
    pub complete: Levels,
    /// Those whose curves are from the filter, and are all but for a chance below 2⁻⁶⁴.
    pub probable: Levels,
    /// What is missing between the levels of both kinds.
    pub gaps: Levels,
    /// The levels at which only the newforms are known.
    pub newforms_only: Levels,
}

impl StatusRequest {
    /// It has no options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the store. One that does not exist is empty, and is not made.
    pub fn run(self, context: &Context) -> Result<StoreStatus> {
        let (path, empty) = (context.store_path()?, Catalogue::default());
        let catalogue =
            if require_store(&path).is_ok() { context.catalogue_with_file()? } else { &empty };
        let (done, newforms) = (catalogue.done()?, catalogue.levels_with_any(NEWFORMS)?);
        Ok(StoreStatus {
            format_version: FORMAT_VERSION,
            bytes: path.metadata().map_or(0, |file| file.len()),
            gaps: done.span().gaps(&done),
            newforms_only: newforms.iter().filter(|&level| !done.contains(level)).collect(),
            complete: catalogue.finished()?,
            probable: catalogue.probable()?,
            path,
        })
    }
}

pub(super) fn require_store(path: &Path) -> Result<()> {
    match path.metadata() {
        Ok(file) if file.len() > 0 => Ok(()),
        _ => Err(Error::Input(format!("there is no store at {}", path.display()))),
    }
}

/// The context's store, which must already exist.
pub(super) fn existing_store(context: &Context) -> Result<&Catalogue> {
    require_store(&context.store_path()?)?;
    context.catalogue_with_file()
}
