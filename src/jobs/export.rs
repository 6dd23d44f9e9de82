//! A store in the forms that other programs read.

use std::path::PathBuf;
use std::sync::Mutex;

use serde::Serialize;

use super::classes::rank_caveat;
use super::probable::format_caveat;
use super::status::existing_store;
use crate::advice::Setting;
use crate::json::path_text;
use crate::resources::team::checkpoint;
use crate::store::export::sage_database;
use crate::store::folder;
use crate::text::counted;
use crate::{Completeness, Context, Error, Levels, Note, Result};

/// Asks for the curves of the context's store as Sage's Cremona database, or as the files of
/// Cremona's tables. This is `findcurves store export`.
///
/// [`StatusRequest`](crate::StatusRequest) has an example.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExportRequest {
    /// A file with an extension, for the database, or a folder, for the files.
    pub path: PathBuf,
}

/// What an export wrote.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StoreExport {
    /// The file or folder.
    #[serde(serialize_with = "path_text")]
    pub path: PathBuf,
    /// The conductors that are in it.
    pub complete: Levels,
    /// Those of them that are from the filter, and are complete but for a chance below 2⁻⁶⁴.
    pub probable: Levels,
}

impl ExportRequest {
    /// To this file or folder.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into() }
    }

    /// Writes every complete level. A file appears only when it is whole.
    pub fn run(self, context: &Context) -> Result<StoreExport> {
        let (path, catalogue, meter) = (self.path, existing_store(context)?, context.meter());
        let (complete, probable) = (catalogue.done()?, catalogue.probable()?);
        let without_generators = Mutex::new(Levels::default());
        let classes = |level| {
            checkpoint();
            meter.advance(1.0);
            let completeness = if probable.contains(level) {
                Completeness::Probable
            } else {
                Completeness::Proved
            };
            let removed = || Error::Storage(format!("level {level} was removed during the export"));
            let mut classes = catalogue.read_classes(level, completeness)?.ok_or_else(removed)?;
            for class in &mut classes {
                catalogue.add_known_generators(class)?;
            }
            classes.iter().filter_map(rank_caveat).for_each(|caveat| context.note(caveat));
            if classes.iter().any(|class| class.optimal().mordell_weil.is_none()) {
                without_generators.lock().expect("no holder panics").extend([level]);
            }
            Ok(classes)
        };
        let is_named_as_folder =
            path.extension().is_none() || path.to_string_lossy().ends_with('/');
        meter.begin(complete.len() as f64);
        context.install(|| {
            if path.is_dir() || (is_named_as_folder && !path.exists()) {
                folder::write(&path, &complete, classes)
            } else {
                sage_database(&path, complete.iter().map(classes))
            }
        })?;
        let lacking = without_generators.into_inner().expect("no holder panics");
        if !lacking.is_empty() {
            let span = lacking.span();
            let levels: Levels = complete.iter().filter(|&level| span.contains(level)).collect();
            context.note(Note::Warning(format!(
                "the export lacks the generators of {}, so it has no allgens or allbsd there, and \
                 Sage will raise in allgens(N), db[N] and look-up by coefficients: run the levels \
                 {levels} again with {} on this store, and then export again",
                counted(lacking.len() as usize, "level", "levels"),
                Setting::Generators.of(true)
            )));
        }
        if !probable.is_empty() {
            context.note(format_caveat(&probable));
        }
        Ok(StoreExport { path, complete, probable })
    }
}
