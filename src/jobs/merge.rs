//! Joining stores.

use std::path::PathBuf;

use serde::Serialize;

use super::status::require_store;
use crate::store::entries::Entries;
pub use crate::store::maintenance::StoreSource;
use crate::store::maintenance::merge;
use crate::{Context, Error, Levels, Result};

/// Asks for the levels of other stores to be copied into the context's. This is
/// `findcurves store merge`.
///
/// [`StatusRequest`](crate::StatusRequest) has an example.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct MergeRequest {
    /// The stores to copy from.
    pub sources: Vec<PathBuf>,
    /// The levels that should then be complete.
    pub expect: Option<Levels>,
}

/// What a store holds after a merge. [`StoreMerge::outcome`] says whether all went well.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[must_use = "conflicts, damage and gaps are not errors until `outcome` is asked"]
pub struct StoreMerge {
    /// The levels whose curves are proved to be all known.
    pub complete: Levels,
    /// Those whose curves are from the filter, and are all but for a chance below 2⁻⁶⁴.
    pub probable: Levels,
    /// What is missing of the expected levels, or else between the levels of both kinds.
    pub gaps: Levels,
    /// What was made of each source.
    #[serde(skip)]
    pub sources: Vec<StoreSource>,
    #[serde(skip)]
    lacks_expected: bool,
}

impl MergeRequest {
    /// From these stores, of which there must be at least one.
    pub fn new(sources: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { sources: sources.into_iter().map(Into::into).collect(), expect: None }
    }

    /// Copies each level in a transaction of its own.
    pub fn run(self, context: &Context) -> Result<StoreMerge> {
        self.run_reporting(context, |_| Ok(()))
    }

    /// The same, and tells `report` of each source as soon as it is done.
    pub fn run_reporting(
        self,
        context: &Context,
        mut report: impl FnMut(&StoreSource) -> Result<()>,
    ) -> Result<StoreMerge> {
        if self.sources.is_empty() {
            return Err(Error::Input("a merge needs a store to copy from".into()));
        }
        let open = |path: &PathBuf| require_store(path).and_then(|()| Entries::open(path));
        // A bad name is refused before anything is copied.
        self.sources.iter().try_for_each(|path| open(path).map(drop))?;
        let (target, meter) = (context.catalogue_with_file()?, context.meter());
        meter.begin(self.sources.len() as f64);
        let mut sources = Vec::new();
        for path in &self.sources {
            meter.stage(&path.to_string_lossy());
            let source = context.install(|| merge(target.file()?, &open(path)?, meter))?;
            report(&source)?;
            sources.push(source);
        }
        super::classes::update_index(
            context,
            &sources.iter().flat_map(|source| source.added.iter()).collect(),
        )?;
        let (complete, probable, done) = (target.finished()?, target.probable()?, target.done()?);
        let gaps = self.expect.as_ref().unwrap_or(&done.span()).gaps(&done);
        let lacks_expected = self.expect.is_some() && !gaps.is_empty();
        Ok(StoreMerge { complete, probable, gaps, sources, lacks_expected })
    }
}

impl StoreMerge {
    /// [`Error::Unproved`] if there were conflicts or damage, or if expected levels are missing.
    pub fn outcome(&self) -> Result<()> {
        let faults = [
            ("conflicts", self.sources.iter().any(|source| !source.conflicts.is_empty())),
            ("damage", self.sources.iter().any(|source| !source.damaged.is_empty())),
            ("gaps", self.lacks_expected),
        ];
        let found: Vec<&str> = faults.iter().filter(|fault| fault.1).map(|fault| fault.0).collect();
        if found.is_empty() {
            return Ok(());
        }
        Err(Error::Unproved(format!("the merge found {}", found.join(" and "))))
    }
}
