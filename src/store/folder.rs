//! A folder of the published files, laid out as in Cremona's tables.

use std::path::Path;

use super::export::{unwritable, write_whole};
use crate::tables::level_set::Levels;
use crate::{IsogenyClass, Level, Result, TableFile};

/// A new file starts at each multiple of this, as in the published tables.
const CONDUCTORS_PER_FILE: u64 = 10_000;

/// Writes every file for these levels.
pub(crate) fn write(
    folder: &Path,
    levels: &Levels,
    classes: impl Fn(Level) -> Result<Vec<IsogenyClass>>,
) -> Result<()> {
    // A number that cannot be a conductor counts as complete, so 1..9999 comes with 10000.
    let mut spans = spans(levels).filter(|span| span.iter().any(|level| level.can_be_conductor()));
    spans.try_for_each(|span| published_files(folder, &span, &classes))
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

/// Writes `allcurves/allcurves.00000-09999` and the other kinds of file, for consecutive levels.
fn published_files(
    folder: &Path,
    span: &[Level],
    classes: impl Fn(Level) -> Result<Vec<IsogenyClass>>,
) -> Result<()> {
    let mut texts = TableFile::WITHOUT_GENERATORS.map(|_| String::new());
    let mut rows = Vec::new();
    for &level in span {
        let classes = classes(level)?;
        for (text, kind) in texts.iter_mut().zip(TableFile::WITHOUT_GENERATORS) {
            *text += &kind.lines(level, &classes);
        }
        rows.push(GeneratorRows {
            is_complete: classes.iter().all(|class| class.optimal().mordell_weil.is_some()),
            has_points: classes.iter().any(|class| class.analytic_rank > 0),
            texts: TableFile::WITH_GENERATORS.map(|kind| kind.lines(level, &classes)),
            level,
        });
    }
    for (text, kind) in texts.iter().zip(TableFile::WITHOUT_GENERATORS) {
        file(folder, kind, [span[0], span[span.len() - 1]], text)?;
    }
    // Levels of rank 0 alone are always complete, and a stretch of them is not worth a file.
    for run in rows.chunk_by(|a, b| a.is_complete == b.is_complete) {
        if run[0].is_complete && (run.len() == span.len() || run.iter().any(|row| row.has_points)) {
            for (i, kind) in TableFile::WITH_GENERATORS.into_iter().enumerate() {
                let text: String = run.iter().map(|row| row.texts[i].as_str()).collect();
                file(folder, kind, [run[0].level, run[run.len() - 1].level], &text)?;
            }
        }
    }
    Ok(())
}

/// One level's part of the files that need generators.
struct GeneratorRows {
    level: Level,
    is_complete: bool,
    has_points: bool,
    texts: [String; 2],
}

fn file(folder: &Path, kind: TableFile, ends: [Level; 2], text: &str) -> Result<()> {
    let [first, last] = ends.map(Level::get);
    let first = if first == 1 { 0 } else { first };
    let path = folder.join(format!("{kind}/{kind}.{first:05}-{last:05}"));
    write_whole(&path, |draft| std::fs::write(draft, text).map_err(|e| unwritable(&path, &e)))
}
