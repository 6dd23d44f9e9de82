//! A folder of the published files, laid out as in Cremona's tables.
//!
//! A file there whose range meets a new one's is replaced only if it has exactly the lines that the store
//! gives for its own range, all of which the new file has. So an earlier export needs no mark, and no
//! other file is lost.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::resources::draft::{Draft, unwritable};
use crate::tables::level_set::Levels;
use crate::{Error, IsogenyClass, Level, Result, TableFile};

/// A new file starts at each multiple of this, as in the published tables.
const CONDUCTORS_PER_FILE: u64 = 10_000;

/// Writes every file for these levels. If it fails, no file has changed.
pub(crate) fn write(
    folder: &Path,
    levels: &Levels,
    classes: impl Fn(Level) -> Result<Vec<IsogenyClass>>,
) -> Result<()> {
    let mut export = Export { folder, drafts: Vec::new(), superseded: Vec::new() };
    // A number that cannot be a conductor counts as complete, so 1..9999 comes with 10000.
    let mut spans = spans(levels).filter(|span| span.iter().any(|level| level.can_be_conductor()));
    spans.try_for_each(|span| export.add_span(&span, &classes))?;
    export.drafts.into_iter().try_for_each(Draft::publish)?;
    let remove = |path: &PathBuf| std::fs::remove_file(path).map_err(|e| unwritable(path, &e));
    export.superseded.iter().try_for_each(remove)
}

/// The published files each cover 10000 conductors. Here they also end at each gap, so that the
/// name of a file never promises more than it holds.
fn spans(complete: &Levels) -> impl Iterator<Item = Vec<Level>> {
    let mut levels = complete.iter().peekable();
    std::iter::from_fn(move || {
        let goes_on = |last: Level, next: Level| {
            next.get() == last.get() + 1 && !next.get().is_multiple_of(CONDUCTORS_PER_FILE)
        };
        let first = levels.next()?;
        let next = |&last: &Level| levels.next_if(|&next| goes_on(last, next));
        Some(std::iter::successors(Some(first), next).collect())
    })
}

struct Export<'a> {
    folder: &'a Path,
    drafts: Vec<Draft>,
    /// Files of an earlier export, whose lines the drafts have under another name.
    superseded: Vec<PathBuf>,
}

/// One level's part of each file.
struct Part {
    level: Level,
    has_generators: bool,
    has_points: bool,
    lines: Vec<(TableFile, String)>,
}

impl Export<'_> {
    /// Drafts `allcurves/allcurves.00000-09999` and the other kinds of file, for consecutive levels.
    fn add_span(
        &mut self,
        span: &[Level],
        classes: impl Fn(Level) -> Result<Vec<IsogenyClass>>,
    ) -> Result<()> {
        let part = |&level: &Level| {
            let classes = classes(level)?;
            let kinds = TableFile::WITHOUT_GENERATORS.into_iter().chain(TableFile::WITH_GENERATORS);
            Ok(Part {
                level,
                has_generators: classes.iter().all(|class| class.optimal().mordell_weil.is_some()),
                has_points: classes.iter().any(|class| class.analytic_rank > 0),
                lines: kinds.map(|kind| (kind, kind.lines(level, &classes))).collect(),
            })
        };
        let parts: Vec<Part> = span.iter().map(part).collect::<Result<_>>()?;
        TableFile::WITHOUT_GENERATORS.iter().try_for_each(|&kind| self.add_file(kind, &parts))?;
        // Levels of rank 0 alone always have their generators, and a stretch of them is not worth a file.
        for run in parts.chunk_by(|a, b| a.has_generators == b.has_generators) {
            let is_worth_it = run.len() == span.len() || run.iter().any(|part| part.has_points);
            if run[0].has_generators && is_worth_it {
                TableFile::WITH_GENERATORS.iter().try_for_each(|&kind| self.add_file(kind, run))?;
            }
        }
        Ok(())
    }

    fn add_file(&mut self, kind: TableFile, parts: &[Part]) -> Result<()> {
        let text = |range: &RangeInclusive<u64>| -> String {
            let within = parts.iter().filter(|part| range.contains(&part.level.get()));
            let lines = within.flat_map(|part| &part.lines).filter(|(own, _)| *own == kind);
            lines.map(|(_, lines)| lines.as_str()).collect()
        };
        let [first, last] = [0, parts.len() - 1].map(|i| parts[i].level.get());
        let first = if first == 1 { 0 } else { first };
        let path = self.folder.join(format!("{kind}/{kind}.{first:05}-{last:05}"));
        for (other, range) in files_of(kind, self.folder) {
            if *range.start() > last || *range.end() < first {
                continue;
            }
            let (is_within, own) = (first <= *range.start() && *range.end() <= last, text(&range));
            let has_length = other.metadata().is_ok_and(|file| file.len() == own.len() as u64);
            let has_text = || std::fs::read(&other).is_ok_and(|bytes| bytes == own.as_bytes());
            if !(is_within && has_length && has_text()) {
                return Err(Error::Input(format!(
                    "{} is in the way, and is not an earlier export of this store: move it, or choose another folder",
                    other.display()
                )));
            }
            self.superseded.extend((other != path).then_some(other));
        }
        self.drafts.push(Draft::of(&path, text(&(first..=last)).as_bytes())?);
        Ok(())
    }
}

/// The files of a kind that are there already, with the ranges that their names give.
fn files_of(
    kind: TableFile,
    folder: &Path,
) -> impl Iterator<Item = (PathBuf, RangeInclusive<u64>)> {
    let entries = std::fs::read_dir(folder.join(kind.to_string())).into_iter().flatten().flatten();
    entries.filter_map(move |entry| {
        let name = entry.file_name().into_string().ok()?;
        let (first, last) = name.strip_prefix(&format!("{kind}."))?.split_once('-')?;
        Some((entry.path(), first.parse().ok()?..=last.parse().ok()?))
    })
}
