//! A store that is opened when it is first needed, so that a refused job leaves no file behind.

use std::path::PathBuf;
use std::sync::OnceLock;

use super::note::Note;
use crate::advice::Setting;
use crate::store::catalogue::Catalogue;
use crate::{Error, Result};

#[derive(Debug, Default)]
pub(super) enum Location {
    #[default]
    Nowhere,
    /// `$FINDCURVES_STORE`, or else in the user's data directory.
    Usual,
    Path(PathBuf),
}

#[derive(Default)]
pub(super) struct LazyStore {
    pub(super) location: Location,
    catalogue: OnceLock<Result<Catalogue>>,
}

impl LazyStore {
    pub(super) fn at(location: Location) -> Self {
        Self { location, catalogue: OnceLock::new() }
    }

    /// Where the file is, or would be.
    pub(super) fn path(&self) -> Result<PathBuf> {
        match &self.location {
            Location::Nowhere => Err(Error::Input(format!(
                "this job needs a store: leave out {}",
                Setting::Store.of(false)
            ))),
            Location::Path(path) => Ok(path.clone()),
            Location::Usual => usual_path().ok_or_else(|| {
                let cause = "there is no home directory, and $FINDCURVES_STORE is not set";
                Error::Storage(cause.into())
            }),
        }
    }

    /// If the usual store cannot be opened, this warns and goes on without it. A named store must open.
    pub(super) fn catalogue(&self, note: impl Fn(Note)) -> Result<&Catalogue> {
        self.opened_by(|| {
            if matches!(self.location, Location::Nowhere) {
                return Ok(Catalogue::default());
            }
            let catalogue = match self.path().and_then(|path| Catalogue::open(&path)) {
                Err(Error::Storage(cause)) if matches!(self.location, Location::Usual) => {
                    note(Note::Warning(format!("{cause}; going on without a store")));
                    Catalogue::default()
                }
                outcome => outcome?,
            };
            if let Some(entries) = catalogue.entries().filter(|entries| !entries.is_writable()) {
                let name = entries.path().display();
                note(Note::Warning(format!("{name} is read-only, and keeps no results")));
            }
            Ok(catalogue)
        })
    }

    /// For a job on the file itself.
    pub(super) fn catalogue_with_file(&self) -> Result<&Catalogue> {
        let path = self.path()?;
        let catalogue = self.opened_by(|| Catalogue::open(&path))?;
        catalogue.file().map(|_| catalogue)
    }

    fn opened_by(&self, open: impl FnOnce() -> Result<Catalogue>) -> Result<&Catalogue> {
        self.catalogue.get_or_init(open).as_ref().map_err(Error::clone)
    }
}

/// Closes the store, which merges its log into the file, even if abandoned levels are still being computed.
impl Drop for LazyStore {
    fn drop(&mut self) {
        if let Some(Ok(catalogue)) = self.catalogue.get()
            && let Some(entries) = catalogue.entries()
        {
            entries.close();
        }
    }
}

fn usual_path() -> Option<PathBuf> {
    let in_data_directory = || Some(data_directory()?.join("findcurves").join("store.db"));
    variable("FINDCURVES_STORE").or_else(in_data_directory)
}

fn data_directory() -> Option<PathBuf> {
    let usual =
        if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/share" };
    let chosen = variable("XDG_DATA_HOME").filter(|path| path.is_absolute());
    chosen.or_else(|| Some(std::env::home_dir()?.join(usual)))
}

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}
