//! One row of a file, and how it is read by its own shape where there is no header.

use super::cells::{SEPARATORS, cells, is_comment};
use super::curve::{CurveName, Named, Pair, as_label, inside_brackets};
use super::text::{has_thousands, is_digits, quoted};
use crate::tables::lookup::Label;
use crate::{Error, Result};

/// A value, or an error after the number of its line.
pub(super) type Placed<T> = std::result::Result<T, (usize, Error)>;

/// A curve, with what else its row says of it.
#[derive(Debug, Clone)]
pub(crate) struct Row {
    /// The number of its line.
    pub(crate) line: usize,
    pub(crate) curve: CurveName,
    /// Further labels, which must be those of the curve or of its class.
    pub(crate) labels: Vec<Label>,
    /// The user's own name for it.
    pub(crate) name: Option<String>,
}

impl From<CurveName> for Row {
    fn from(curve: CurveName) -> Self {
        Self { line: 0, curve, labels: Vec::new(), name: None }
    }
}

impl Row {
    /// The curve is the whole line, or a part that can be nothing else.
    pub(super) fn without_header(line: &str, pair: Pair) -> Result<Self> {
        let comment = line.match_indices(" #").find(|&(i, _)| is_comment(&line[i + 1..]));
        let line = comment.map_or(line, |(i, _)| &line[..i]);
        let line = line.trim_matches(|c| SEPARATORS.contains(&c));
        CurveName::parse(line, pair).map(Self::from).or_else(|error| {
            let row = inside_brackets(line).unwrap_or(line);
            let in_cells = |separator| Self::among_cells(&cells(row, separator), separator);
            SEPARATORS.into_iter().find_map(in_cells).unwrap_or(Err(error))
        })
    }

    fn among_cells(cells: &[String], separator: char) -> Option<Result<Self>> {
        if cells.len() < 2 {
            return None;
        }
        // Other lists, such as the torsion and points of the published files, are shorter or nested.
        let is_model = |cell: &&String| match cell.strip_prefix('[') {
            Some(list) => !list.contains('[') && list.matches(',').count() >= 3,
            None => {
                let is_equation = cell.contains('=') && cell.contains(['x', 'X']);
                separator != ' ' && (is_equation || has_five_integers(cell))
            }
        };
        let several = || {
            let row = quoted(&cells.join(" "));
            Some(Err(Error::Input(format!("{row} has several curves: give one a line"))))
        };
        let leading = leading_label(cells);
        // A row of `intpts` is a label, a model, and the x of its integral points.
        let is_intpts = leading.is_some() && cells.len() == 3 && is_ascending(&cells[2]);
        let searched = if is_intpts && is_model(&&cells[1]) { &cells[..2] } else { cells };
        match searched.iter().filter(is_model).collect::<Vec<_>>()[..] {
            [model] => {
                let is_word = cells[0].starts_with(char::is_alphabetic) && *model != cells[0];
                let name = (is_word && leading.is_none()).then(|| cells[0].clone());
                let labels = leading.into_iter().collect();
                let curve = model.parse::<CurveName>();
                return Some(curve.map(|curve| Self { labels, name, ..curve.into() }));
            }
            [] => {}
            _ => return several(),
        }
        let first = leading?;
        let others = cells[1..].iter().filter(|cell| !is_galois_image(cell));
        let labels: Vec<Label> = others.filter_map(|cell| as_label(cell)).collect();
        // Cremona's label and the LMFDB's may stand together, and so may a curve's and its class's.
        let is_rival = |other: &Label| {
            other.is_lmfdb == first.is_lmfdb && other.number.is_some() == first.number.is_some()
        };
        if labels.iter().any(is_rival) {
            return several();
        }
        Some(Ok(Self { labels, ..CurveName(Named::Label(first)).into() }))
    }
}

/// Whether a cell is a model whose coefficients have a separator of their own.
fn has_five_integers(cell: &str) -> bool {
    let list = cell.strip_prefix('(').and_then(|list| list.strip_suffix(')')).unwrap_or(cell);
    let entries = list.split([',', ' ']).filter(|entry| !entry.is_empty());
    let are_whole = entries.clone().all(|entry| is_digits(entry.trim_start_matches('-')));
    let is_one_number = [',', ' '].iter().any(|&c| has_thousands(list.trim_start_matches('-'), c));
    entries.count() == 5 && are_whole && !is_one_number
}

/// The label in the first cell, or in the first few as the published files have it.
fn leading_label(cells: &[String]) -> Option<Label> {
    if !(is_digits(&cells[0]) && cells[1].starts_with(char::is_alphabetic)) {
        return as_label(&cells[0]);
    }
    // `aplist` names a class, and then has 25 eigenvalues. `degphi`, with its braces, and `allisog`,
    // with its matrix, have a line for each class, which may be numbered 1 and show another curve.
    let is_of_class =
        cells.len() >= 27 || cells.iter().any(|c| c.starts_with('{') || c.starts_with("[[1,"));
    as_label(&cells.get(..if is_of_class { 2 } else { 3 })?.join(" "))
}

fn is_ascending(list: &str) -> bool {
    let entries =
        inside_brackets(list).unwrap_or(list).split(',').map(|x| x.trim().parse::<i128>().ok());
    entries.collect::<Option<Vec<_>>>().is_some_and(|xs| xs.is_sorted_by(|x, y| x < y))
}

/// Sutherland's name for an image of Galois, as in `galrep`: `2B`, `13S4` or `5Cs.1.1`.
fn is_galois_image(cell: &str) -> bool {
    let group =
        cell.split('.').next().unwrap_or(cell).trim_start_matches(|c: char| c.is_ascii_digit());
    ["B", "Cs", "Cn", "Ns", "Nn", "A4", "S4", "A5"].contains(&group)
}
