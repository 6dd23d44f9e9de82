//! The columns that a header names, and the rows under it.

use super::cells::{SEPARATORS, cells, split};
use super::curve::{COEFFICIENTS, CurveName, Pair, as_label, inside_brackets};
use super::row::Row;
use super::text::{is_missing, missing_value, plain};
use crate::{Error, Result};

/// Names of a column that holds a whole model, the most telling first.
const MODEL_COLUMNS: [&str; 9] = [
    "ainvs",
    "a1a2a3a4a6",
    "ainvariants",
    "weierstrasscoefficients",
    "coefficients",
    "equation",
    "weierstrassequation",
    "eqn",
    "model",
];
/// Names of a column that holds c₄ and c₆.
const INVARIANT_COLUMNS: [&str; 3] = ["c4c6", "cinvariants", "cinvs"];
/// Likewise for a label. Beside a model, such a column may hold the user's own names instead.
const LABEL_COLUMNS: [&str; 9] =
    ["curve", "label", "lmfdblabel", "cremonalabel", "clabel", "lmfdb", "url", "lmfdbiso", "ciso"];
const NAME_COLUMNS: [&str; 7] =
    ["name", "curvename", "id", "curveid", "identifier", "tag", "title"];

/// Where a header says that the curve is.
#[derive(Clone)]
pub(super) struct Columns {
    separator: char,
    /// In lower case, without punctuation.
    names: Vec<String>,
    /// The columns of a₁ … a₆, or of a pair, or the one of the whole curve.
    source: Vec<usize>,
    pub(super) pair: Pair,
}

impl Columns {
    /// Reads a line as a header, if it is one. A `pair` that it does not name is taken to be this.
    pub(super) fn from_header(line: &str, pair: Pair) -> Option<Result<Self>> {
        let with = |separator| {
            let names = cells(line, separator).iter().map(|cell| column_name(cell)).collect();
            (separator, names)
        };
        let splittings: [(char, Vec<String>); 5] = SEPARATORS.map(with);
        // A line is a single heading only if no separator makes a header of it.
        let (several, single): (Vec<_>, Vec<_>) =
            splittings.into_iter().partition(|(_, names)| names.len() > 1);
        let mut all = several.into_iter().chain(single.into_iter().take(1));
        all.find_map(|(separator, names)| Self::named(separator, names, pair))
    }

    /// The columns with these names, if some of them give a curve.
    pub(super) fn named(separator: char, names: Vec<String>, pair: Pair) -> Option<Result<Self>> {
        let refusal = |cause: &str| Some(Err(Error::Input(cause.into())));
        let column = |wanted: &str| names.iter().position(|name| name == wanted);
        let all =
            |wanted: &[&str]| wanted.iter().map(|name| column(name)).collect::<Option<Vec<_>>>();
        let one = |wanted: &[&str]| {
            let found = wanted.iter().find_map(|name| column(name));
            found.filter(|_| separator != ' ').map(|i| vec![i])
        };
        let is_long = COEFFICIENTS[..3].iter().any(|name| column(name).is_some());
        let (source, pair) = if let Some(source) = all(&COEFFICIENTS[if is_long { 0 } else { 3 }..])
        {
            (source, Pair::A4A6)
        } else if is_long && names.len() > 1 {
            return refusal("the header needs all of a1, a2, a3, a4 and a6, or only a4 and a6");
        } else if let Some(source) = one(&MODEL_COLUMNS) {
            (source, pair)
        } else if let Some(source) = all(Pair::C4C6.names()).or_else(|| one(&INVARIANT_COLUMNS)) {
            (source, Pair::C4C6)
        } else if let Some(source) = one(&LABEL_COLUMNS) {
            (source, pair)
        } else if all(&["g2", "g3"]).is_some() {
            return refusal("we do not read g2 and g3: give c4 = 12·g2 and c6 = 216·g3");
        } else {
            return None;
        };
        if let Some(&i) = source.iter().find(|&&i| names[i + 1..].contains(&names[i])) {
            return refusal(&format!("two columns are named {}", names[i]));
        }
        Some(Ok(Self { separator, names, source, pair }))
    }

    /// Whether it names each coefficient, and the line has a cell under each heading.
    pub(super) fn has_numbers_in(&self, line: &str) -> bool {
        self.source.len() > 1
            && cells(unbracketed(line, 2), self.separator).len() == self.names.len()
    }

    /// The same columns in rows with another separator.
    pub(super) fn split_by(&self, separator: char) -> Self {
        Self { separator, ..self.clone() }
    }

    /// Whether the line ends inside a quoted cell, which then goes on in the next line.
    pub(super) fn is_unfinished(&self, line: &str) -> bool {
        split(&plain(line), self.separator).1
    }

    /// Reads a line as it was written, so that a name keeps its characters.
    pub(super) fn row(&self, line: &str) -> Result<Row> {
        let count = self.names.len();
        let [cells, written] = [&plain(line), line].map(|line| {
            let mut cells = cells(unbracketed(line, self.source.len()), self.separator);
            while cells.len() > count && cells.last().is_some_and(String::is_empty) {
                cells.pop();
            }
            cells
        });
        let curve = match self.source[..] {
            [_] if count == 1 || cells.len() != count => {
                return Row::without_header(&plain(line), self.pair);
            }
            [column] if is_missing(&cells[column]) => {
                return Err(Error::Input(missing_value(&self.names[column], &cells[column])));
            }
            [column] => CurveName::parse(&cells[column], self.pair)?,
            // With a cell more or less, there is no telling which column is which.
            _ if cells.len() != count => {
                let cause = format!("the row has {} cells, and the header {count}", cells.len());
                return Err(Error::Input(cause));
            }
            _ if cells.iter().any(|cell| is_summary(cell)) => {
                let cause = "the row sums up the others, and is no curve: remove it";
                return Err(Error::Input(cause.into()));
            }
            _ => {
                let entries: Vec<&str> = self.source.iter().map(|&i| cells[i].as_str()).collect();
                CurveName::from_coefficients(&entries, self.pair).map_err(Error::Input)?
            }
        };
        let labels = self.others(&LABEL_COLUMNS).filter_map(|i| as_label(&cells[i])).collect();
        let written = if written.len() == count { &written } else { &cells };
        let name = self.name_column(&cells).map(|i| written[i].clone());
        Ok(Row { labels, name, ..curve.into() })
    }

    /// The columns with these names, but for the curve's own.
    fn others(&self, names: &[&str]) -> impl Iterator<Item = usize> {
        let columns = names.iter().filter_map(|name| self.names.iter().position(|n| n == name));
        columns.filter(|i| !self.source.contains(i))
    }

    /// A column that is called a name; or else one of labels, or the first, whose cell is a word.
    fn name_column(&self, cells: &[String]) -> Option<usize> {
        let is_word = |&i: &usize| {
            cells[i].contains(char::is_alphabetic)
                && !is_missing(&cells[i])
                && as_label(&cells[i]).is_none()
        };
        let mut unnamed =
            self.others(&LABEL_COLUMNS).chain((!self.source.contains(&0)).then_some(0));
        let named = self.others(&NAME_COLUMNS).next();
        named.or_else(|| unnamed.find(is_word)).filter(|&i| !cells[i].is_empty())
    }
}

/// A row whose curve takes several cells may be written as one list.
fn unbracketed(line: &str, curve_cells: usize) -> &str {
    inside_brackets(line.trim()).filter(|_| curve_cells > 1).unwrap_or(line)
}

/// The LMFDB's CSV makes each heading a link, `=HYPERLINK("address", "name")`.
pub(super) fn column_name(cell: &str) -> String {
    let cell = cell.to_lowercase();
    let linked = cell.strip_prefix("=hyperlink(").and_then(|link| link.rsplit('"').nth(1));
    let name = linked.unwrap_or(&cell).replace('₄', "4").replace('₆', "6");
    name.replace(|c: char| !c.is_alphanumeric(), "")
}

fn is_summary(cell: &str) -> bool {
    let words = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"];
    words.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
}
