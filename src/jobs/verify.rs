//! Checking a store by other means than made it.

use std::path::PathBuf;

use serde::Serialize;

use super::level_range::{Expectation, LevelRange};
use super::status::existing_store;
use crate::advice::Setting;
use crate::store::catalogue::Catalogue;
use crate::store::maintenance::Audit;
use crate::{Context, Error, Level, Result, Stream};

/// Asks for a check of all that the context's store holds. This is `findcurves store verify`.
///
/// [`StatusRequest`](crate::StatusRequest) has an example.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct VerifyRequest {
    /// Also compute each level again, and match its curves to newforms up to Sturm's bound.
    pub deep: bool,
    /// Remove the levels that fail, so that they are computed again when next needed.
    pub repair: bool,
}

/// What the check of a store came to. [`StoreCheck::outcome`] says whether it passed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
#[must_use = "a store that fails its checks is not an error until `outcome` is asked"]
pub struct StoreCheck {
    /// The number of levels that were checked.
    pub checked: u64,
    /// Those that failed.
    pub failed: Vec<Level>,
    /// The number of rows that belong to no level.
    pub stray_rows: u32,
    /// Why each level failed.
    #[serde(skip)]
    pub faults: Vec<StoreFault>,
    /// Whether anything was removed.
    #[serde(skip)]
    pub is_repaired: bool,
    #[serde(skip)]
    path: PathBuf,
}

/// Why a stored level fails its checks.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StoreFault {
    /// The level.
    pub level: Level,
    /// The first thing that is wrong with it.
    pub fault: String,
}

impl VerifyRequest {
    /// The quick check, which changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks every level.
    pub fn run(self, context: &Context) -> Result<StoreCheck> {
        self.run_reporting(context, |_| Ok(()))
    }

    /// The same, and tells `report` of each fault as soon as it is found.
    pub fn run_reporting(
        self,
        context: &Context,
        mut report: impl FnMut(&StoreFault) -> Result<()>,
    ) -> Result<StoreCheck> {
        let entries = existing_store(context)?.file()?;
        let audit = Audit::new(entries, self.deep)?;
        let levels = audit.levels();
        let job = move |catalogue: &Catalogue, level| {
            Ok(audit.fault(catalogue.file()?, level)?.map(|fault| StoreFault { level, fault }))
        };
        let range = LevelRange::new(context, &levels, Expectation::default(), job)?;
        let mut faults = Vec::new();
        for fault in Stream::new(range, context).filter_map(Result::transpose) {
            let fault = fault?;
            report(&fault)?;
            faults.push(fault);
        }

        let failed: Vec<Level> = faults.iter().map(|fault| fault.level).collect();
        let stray_rows = entries.strays()?;
        let is_repaired = self.repair && (!failed.is_empty() || stray_rows > 0);
        if is_repaired {
            failed.iter().try_for_each(|&level| entries.forget(level))?;
            entries.forget_strays()?;
        }
        let (checked, path) = (levels.len(), entries.path().into());
        Ok(StoreCheck { checked, failed, stray_rows, faults, is_repaired, path })
    }
}

impl StoreCheck {
    /// [`Error::Unproved`] if anything wrong is left in the store.
    pub fn outcome(&self) -> Result<()> {
        if self.is_repaired || (self.failed.is_empty() && self.stray_rows == 0) {
            return Ok(());
        }
        Err(Error::Unproved(format!(
            "the store {} fails its checks: {} removes what is wrong",
            self.path.display(),
            Setting::Repair.of(true)
        )))
    }
}
