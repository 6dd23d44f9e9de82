//! Wrapped lines, and lines of JSON and CSV.

pub(crate) use findcurves::text::{counted, joined, list};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// The columns of a terminal that output for people may use.
pub(super) const WIDTH: usize = 100;

/// What a table for people says under results that rest on it.
pub(crate) const MANIN_REMARK: &str =
    "This assumes that the optimal curve has Manin constant 1, as Manin conjectured.";

/// The text in lines of at most 100 columns, broken after spaces and commas. Numbers stay whole.
pub(crate) fn wrapped(text: &str) -> String {
    let indent = " ".repeat(text.len() - text.trim_start().len() + 2);
    let (mut lines, mut line) = (String::new(), String::new());
    for word in text.split_inclusive([' ', ',']) {
        if line.width() + word.trim_end().width() > WIDTH && !line.trim().is_empty() {
            lines += &format!("{}\n", line.trim_end());
            line.clone_from(&indent);
        }
        line += word;
    }
    lines + line.trim_end() + "\n"
}

/// `No classes`, `1 class` or `2 classes`, to begin a sentence.
pub(crate) fn how_many(count: usize, one: &str, many: &str) -> String {
    if count == 0 { format!("No {many}") } else { counted(count, one, many) }
}

/// Each value as a line of JSON.
pub(crate) fn json_lines(values: impl IntoIterator<Item = impl Serialize>) -> String {
    let line = |value| serde_json::to_string(&value).expect("results are valid JSON") + "\n";
    values.into_iter().map(line).collect()
}

/// Each row of cells as a line of CSV.
pub(crate) fn csv_lines<Row>(rows: impl IntoIterator<Item = Row>) -> String
where
    Row: IntoIterator<Item: AsRef<[u8]>>,
{
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("nothing but memory is written");
    }
    let bytes = writer.into_inner().expect("nothing but memory is written");
    String::from_utf8(bytes).expect("the cells are text")
}

/// A user's text, as a cell that a spreadsheet shows and does not run as a formula.
pub(crate) fn inert(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    format!("{}{}", if is_formula { "'" } else { "" }, text.replace(char::is_control, " "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_would_end_a_cell_is_quoted() {
        let line = csv_lines([["a,b", "c\rd", "e\nf", "g\"h", "i j"]]);
        assert_eq!(line, "\"a,b\",\"c\rd\",\"e\nf\",\"g\"\"h\",i j\n");
    }

    #[test]
    fn a_wide_letter_takes_two_columns() {
        assert_eq!(wrapped(&"曲線 ".repeat(21)).lines().count(), 2);
    }
}
