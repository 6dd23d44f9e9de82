//! What every command is given: the library's context, the format, and the streams.

use std::cell::Cell;
use std::sync::Arc;

use findcurves::{Context, Note, Result};
use serde::Serialize;

use super::output::format::Format;
use super::output::table::Table;
use super::output::text::json_lines;

/// JSON is written in parts of this many lines.
const LINES_AT_ONCE: usize = 1024;

/// What a command does with its arguments.
pub(super) trait Run {
    /// The formats that it can write. Any other is refused before it runs.
    fn formats() -> &'static [Format]
    where
        Self: Sized,
    {
        &[Format::Table, Format::Json, Format::Csv]
    }

    /// Makes the request, runs it, and prints the results.
    fn run(&self, session: &Session) -> Result<()>;
}

/// Standard output and standard error, or what Python puts in their place.
pub(crate) trait Streams: Send + Sync {
    /// Writes whole lines of results, at once.
    fn text(&self, lines: &str) -> Result<()>;

    /// Writes a line where it does not disturb the results.
    fn aside(&self, line: &str);

    /// The same for a note.
    fn note(&self, note: Note) {
        let kind = if matches!(note, Note::Warning(_)) { "warning" } else { "note" };
        self.aside(&format!("{kind}: {note}"));
    }

    /// Whether a command may take over Ctrl-C.
    #[cfg(feature = "serve")]
    fn owns_the_process(&self) -> bool {
        false
    }

    /// Keeps the progress bar out of the way while the user may be typing.
    fn while_reading(&self, read: &mut dyn FnMut()) {
        read();
    }
}

pub(super) struct Session {
    pub(super) context: Context,
    pub(super) format: Format,
    pub(super) streams: Arc<dyn Streams>,
    /// That of the whole command line, for completions, the manual and hints.
    pub(super) grammar: fn() -> clap::Command,
    /// Whether there has been any result yet.
    pub(super) has_written: Cell<bool>,
}

impl Session {
    pub(super) fn text(&self, lines: &str) -> Result<()> {
        if lines.is_empty() {
            return Ok(());
        }
        self.has_written.set(true);
        self.streams.text(lines)
    }

    /// The same, after a blank line unless it is the first result.
    pub(super) fn paragraph(&self, lines: &str) -> Result<()> {
        self.text(&format!("{}{lines}", if self.has_written.get() { "\n" } else { "" }))
    }

    /// Writes each value as a line of JSON.
    pub(super) fn json(&self, values: impl IntoIterator<Item = impl Serialize>) -> Result<()> {
        let mut values = values.into_iter().peekable();
        while values.peek().is_some() {
            self.text(&json_lines(values.by_ref().take(LINES_AT_ONCE)))?;
        }
        Ok(())
    }

    /// Writes a table with a remark under it, or as CSV with the remark as a note. Several tables of CSV
    /// share the first one's header.
    pub(super) fn table(&self, mut table: Table, remark: Option<&str>) -> Result<()> {
        if self.format == Format::Csv {
            remark.inspect(|&remark| self.streams.note(Note::Remark(remark.into())));
            let text = table.csv();
            let rows = text.split_once('\n').filter(|_| self.has_written.get());
            return self.text(rows.map_or(&text, |(_, rows)| rows));
        }
        remark.inspect(|&remark| table.remark(remark));
        self.text(&table.to_string())
    }
}
