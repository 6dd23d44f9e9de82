//! An `.xlsx` workbook as text, with a line for each row of one sheet and tabs between its cells.

use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::token::Parsed;
use crate::resources::machine::require_memory;

const MOST_UNPACKED_BYTES: u64 = 256_000_000;
/// The memory for each byte of the unpacked XML.
const PER_BYTE: f64 = 4.0;
/// The size of a sheet.
const MOST_ROWS_AND_COLUMNS: (u32, u32) = (1 << 20, 1 << 14);
/// A larger number has lost digits in a spreadsheet.
const LARGEST_EXACT: f64 = 1e15;

/// The text of the first sheet that has any, and a remark if others have some too.
pub(super) fn text(bytes: &[u8]) -> Parsed<(String, Option<String>)> {
    require_small(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|_| NOT_A_WORKBOOK)?;
    let mut sheets =
        workbook.sheet_names().into_iter().filter_map(|name| match sheet(&mut workbook, &name) {
            Ok(text) if text.is_empty() => None,
            outcome => Some((name, outcome)),
        });
    let Some((name, text)) = sheets.next() else { return Ok(Default::default()) };
    let name = super::text::quoted(&name);
    Ok((text?, sheets.next().map(|_| format!("only the sheet {name} is read"))))
}

const NOT_A_WORKBOOK: &str =
    "it is an archive, or a workbook that is damaged or not .xlsx: save it as CSV";

/// Unpacks the archive to nowhere, since the sizes that it declares may be false.
fn require_small(bytes: &[u8]) -> Parsed<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| NOT_A_WORKBOOK)?;
    let mut size = 0;
    for i in 0..archive.len() {
        let mut part = archive.by_index(i).map_err(|_| NOT_A_WORKBOOK)?.take(MOST_UNPACKED_BYTES);
        size += std::io::copy(&mut part, &mut std::io::sink()).map_err(|_| NOT_A_WORKBOOK)?;
        if size >= MOST_UNPACKED_BYTES {
            return Err("it unpacks to more than 256 MB: save it as CSV".into());
        }
    }
    require_memory("the workbook", PER_BYTE * size as f64).map_err(|error| error.to_string())
}

fn sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Parsed<String> {
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(String::new()),
        reader => reader.map_err(|_| NOT_A_WORKBOOK)?,
    };
    let (mut cells, mut bytes) = (Vec::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(|_| NOT_A_WORKBOOK)? {
        let ((row, column), text) = (cell.get_position(), written(cell.get_value()));
        bytes += text.len() as u64;
        let is_outside = row >= MOST_ROWS_AND_COLUMNS.0 || column >= MOST_ROWS_AND_COLUMNS.1;
        if is_outside || bytes > MOST_UNPACKED_BYTES {
            return Err(NOT_A_WORKBOOK.into());
        }
        cells.extend((!text.is_empty()).then_some((row, column, text)));
    }
    cells.sort_by_key(|&(row, column, _)| (row, column));
    // Columns that are empty throughout are left out, and every row gets all the others.
    let mut columns: Vec<u32> = cells.iter().map(|cell| cell.1).collect();
    columns.sort_unstable();
    columns.dedup();
    let (mut text, mut lines) = (String::new(), 0);
    for row in cells.chunk_by(|x, y| x.0 == y.0) {
        let at = |column| row.binary_search_by_key(column, |cell| cell.1).map_or("", |i| &row[i].2);
        text += &"\n".repeat((row[0].0 - lines) as usize);
        text += &columns.iter().map(at).collect::<Vec<_>>().join("\t");
        lines = row[0].0;
        if text.len() as u64 > MOST_UNPACKED_BYTES {
            return Err("its sheet is too large: save it as CSV".into());
        }
    }
    Ok(text)
}

fn written(value: &DataRef) -> String {
    let one_line = |text: &str| {
        let text = text.trim().replace(['\t', '\n', '\r'], " ");
        let is_open = text.matches(['(', '[', '{']).count() > text.matches([')', ']', '}']).count();
        if is_open || text.contains('"') {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(n) => n.to_string(),
        DataRef::Float(x) if x.abs() < LARGEST_EXACT => x.to_string(),
        DataRef::Float(x) => format!("{x:E}"),
        DataRef::String(text) => one_line(text),
        DataRef::SharedString(text) => one_line(text),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(error) => error.to_string(),
        // A spreadsheet takes 1/4 for the first of April.
        _ => "date".into(),
    }
}
