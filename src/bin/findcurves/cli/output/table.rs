//! Tables, in aligned columns or as CSV.

use std::fmt;

use serde::Serialize;
use serde_json::Value;
use unicode_width::UnicodeWidthStr;

use super::text::{WIDTH, csv_lines, list, wrapped};

const GAP: usize = 2;

/// Rows of cells under a header. `Display` aligns them, numbers to the right and text to the left.
/// A row too wide for 100 columns goes on in the next line, so long cells are best put last.
pub(crate) struct Table {
    header: Vec<String>,
    lines: Vec<Line>,
}

enum Line {
    Cells(Vec<String>),
    Remark(String),
}

impl Table {
    pub(crate) fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        Self { header: header.into_iter().map(|name| name.to_string()).collect(), lines: vec![] }
    }

    /// One row, with a column for each key of the value's JSON that is not `left_out`.
    pub(crate) fn of_object(value: &impl Serialize, left_out: &[&str]) -> Self {
        let json = serde_json::to_value(value).expect("results are valid JSON");
        let entries = json.as_object().into_iter().flatten();
        let kept = entries.filter(|(key, _)| !left_out.contains(&key.as_str()));
        let (keys, cells): (Vec<_>, Vec<_>) = kept.map(|(key, value)| (key, cell(value))).unzip();
        let mut table = Self::new(keys);
        table.row(cells);
        table
    }

    /// Adds a row, with a cell for each column.
    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.lines.push(Line::Cells(cells.into_iter().collect()));
    }

    /// Adds a line of text that takes no notice of the columns. CSV leaves it out.
    pub(crate) fn remark(&mut self, text: impl Into<String>) {
        self.lines.push(Line::Remark(text.into()));
    }

    /// The header and the rows as CSV.
    pub(crate) fn csv(&self) -> String {
        csv_lines(std::iter::once(&self.header).chain(self.rows()))
    }

    fn rows(&self) -> impl Iterator<Item = &Vec<String>> + Clone {
        self.lines.iter().filter_map(|line| match line {
            Line::Cells(cells) => Some(cells),
            Line::Remark(_) => None,
        })
    }
}

/// The cells under some keys of a value's JSON.
pub(crate) fn cells(value: &impl Serialize, keys: &[&str]) -> Vec<String> {
    let object = serde_json::to_value(value).expect("results are valid JSON");
    keys.iter().map(|&key| cell(&object[key])).collect()
}

/// A value without quotes. An object stays JSON.
pub(crate) fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => list(items.iter().map(cell)),
        other => other.to_string(),
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = |(i, name): (usize, &String)| {
            let mut cells = self.rows().filter_map(|cells| cells.get(i));
            let widest = cells.clone().map(|cell| cell.width()).fold(name.width(), usize::max);
            let numeric = |cell: &String| cell.chars().all(|c| "0123456789+-/.".contains(c));
            (widest, widest < WIDTH / 2 && cells.all(numeric))
        };
        let columns: Vec<(usize, bool)> = self.header.iter().enumerate().map(column).collect();
        f.write_str(&aligned(&self.header, &columns))?;
        self.lines.iter().try_for_each(|line| match line {
            Line::Cells(cells) => f.write_str(&aligned(cells, &columns)),
            Line::Remark(text) => f.write_str(&wrapped(text)),
        })
    }
}

fn aligned(cells: &[String], columns: &[(usize, bool)]) -> String {
    let (mut text, mut line) = (String::new(), String::new());
    for (cell, &(wide, right)) in cells.iter().zip(columns) {
        // `format!` refuses a width above 65535.
        let padding = " ".repeat(wide.saturating_sub(cell.width()));
        let padded = if right { padding + cell } else { format!("{cell}{padding}") };
        if line.width() + padded.trim_end().width() > WIDTH && !line.trim().is_empty() {
            text += &wrapped(line.trim_end());
            line = " ".repeat(2 * GAP);
        }
        line += &(padded + &" ".repeat(GAP));
    }
    text + &wrapped(line.trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_go_right_and_text_left() {
        let mut table = Table::new(["curve", "L/Ω", "torsion"]);
        table.row(["11a1", "1/5", "[5]"].map(String::from));
        table.remark("and");
        table.row(["15a1", "1/128", "[2,4]"].map(String::from));
        let text = "curve    L/Ω  torsion\n11a1     1/5  [5]\nand\n15a1   1/128  [2,4]\n";
        assert_eq!(table.to_string(), text);
        assert_eq!(table.csv(), "curve,L/Ω,torsion\n11a1,1/5,[5]\n15a1,1/128,\"[2,4]\"\n");
    }

    #[test]
    fn wide_rows_are_folded_and_lose_nothing() {
        let long = list(1000..1060);
        let mut table = Table::new(["name", "values"]);
        table.row(["first".into(), long.clone()]);
        let text = table.to_string();
        assert!(text.lines().all(|line| line.width() <= WIDTH));
        assert!(text.replace([' ', '\n'], "").ends_with(&long));
    }
}
