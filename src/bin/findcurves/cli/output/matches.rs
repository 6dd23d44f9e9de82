//! The curves that a query has found, in any format that has a line for each curve.

use findcurves::{Columns, Context, Error, QueryMatches, QueryRequest, Result, Stream};

use super::format::Format;
use super::probable::Probable;
use super::rows::RowWriter;
use super::text::{how_many, wrapped};

/// So many curves are written at once.
const PART: usize = 1000;

pub(crate) const FORMATS: &[Format] = {
    use Format::*;
    &[
        Table, Json, Csv, Gp, Sage, Magma, Latex, Allcurves, Alldegphi, OptMan, Alllabels, Allgens,
        Allbsd, Intpts, Galrep, Allbigsha,
    ]
};

/// A search that is done, and is still to be written.
pub(crate) struct MatchWriter {
    matches: QueryMatches,
    format: Format,
    /// Unless the format is one of Cremona's files.
    rows: Option<RowWriter>,
}

impl MatchWriter {
    pub(crate) fn new(
        request: QueryRequest,
        keys: Option<&str>,
        format: Format,
        context: &Context,
    ) -> Result<Self> {
        if !FORMATS.contains(&format) {
            return Err(Error::Input(format!("a search has no format {format}")));
        }
        let rows = match keys {
            Some(keys) => Some(RowWriter::chosen(format, keys)?),
            None if format.is_script() => Some(RowWriter::script(format, false)?),
            None if format.table_file().is_some() => None,
            None => Some(RowWriter::chosen(format, &keys_of(&request.usual_columns()?))?),
        };
        Ok(Self { matches: request.run(context)?, format, rows })
    }

    pub(crate) fn write(self, mut text: impl FnMut(&str) -> Result<()>) -> Result<()> {
        let Self { matches, format, rows } = self;
        let Some(mut writer) = rows else {
            let file = format.table_file().expect("any other format has rows");
            return in_parts(matches.lines(file)?, |lines| text(&lines.concat()));
        };
        let (total, probable) = (total(&matches), Probable::of(matches.probable.clone()));
        text(&writer.opening())?;
        in_parts(matches.rows(writer.columns.clone()), |rows| text(&writer.rows(rows)))?;
        text(&writer.closing(&probable))?;
        if format == Format::Table { text(&total) } else { Ok(()) }
    }
}

fn keys_of(columns: &Columns) -> String {
    super::text::joined(columns.iter().map(|column| column.key), ",")
}

fn total(matches: &QueryMatches) -> String {
    wrapped(&format!("{} in the store.", how_many(matches.count, "such curve", "such curves")))
}

fn in_parts<T>(mut items: Stream<T>, mut write: impl FnMut(&[T]) -> Result<()>) -> Result<()> {
    loop {
        match items.by_ref().take(PART).collect::<Result<Vec<T>>>()?[..] {
            [] => return Ok(()),
            ref part => write(part)?,
        }
    }
}
