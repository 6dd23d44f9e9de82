//! The LMFDB's downloads of a search: its text, and its scripts for Sage, GP, Magma and Oscar.

use super::cells::{SEPARATORS, cells};
use super::curve::inside_brackets;
use super::layout::is_significant;

/// The most lines before the names of the columns.
const LONGEST_PREAMBLE: usize = 50;

/// The columns that give a curve: each title, as the comment of a download has it, and its name.
const COLUMNS: [(&str, &str); 8] = [
    ("Label", "lmfdb_label"),
    ("LMFDB label", "lmfdb_label"),
    ("Class", "lmfdb_iso"),
    ("LMFDB class", "lmfdb_iso"),
    ("Cremona label", "Clabel"),
    ("Cremona class", "Ciso"),
    ("Weierstrass coefficients", "ainvs"),
    ("Weierstrass equation", "ainvs"),
];

/// The header and the rows, with tabs between their cells and each after the number of its line.
/// `None` if the text is not such a download.
pub(super) fn table(text: &str) -> Option<Vec<(usize, String)>> {
    let lines = || (1..).zip(text.lines());
    let from = |name: &str| {
        let (first, _) = lines().find(|(_, line)| starts_list(line, name))?;
        Some(lines().skip(first - 1))
    };
    let header =
        lines().take(LONGEST_PREAMBLE).find_map(|(number, line)| Some((number, columns(line)?)));
    let rows = match (from("data"), &header) {
        (Some(data), Some(_)) => script_rows(data)?,
        (Some(data), None) => with_labels(script_rows(data)?, from("labels").map(quoted_words)),
        (None, Some((number, names))) => text_rows(lines().skip(*number), names.len())?,
        (None, None) => return None,
    };
    let header = header.map(|(number, names)| (number, names.join("\t")));
    (!rows.is_empty()).then(|| header.into_iter().chain(rows).collect())
}

/// `name = [`, `name := [` or `name = {[`.
fn starts_list(line: &str, name: &str) -> bool {
    let value = line
        .strip_prefix(name)
        .and_then(|rest| rest.trim_start_matches([' ', ':']).strip_prefix('='));
    value.is_some_and(|value| value.trim_start_matches([' ', '{']).starts_with('['))
}

/// From `columns = ["a", "b"]`, or from the comment `# [a, b]`, if a column is one of the LMFDB's.
fn columns(line: &str) -> Option<Vec<String>> {
    let list =
        line.strip_prefix("columns").unwrap_or(line).trim_matches(|c| "#/\\ :=;,\t\"".contains(c));
    let name = |heading: &String| {
        let is_it =
            |column: &&(&str, &str)| column.0.eq_ignore_ascii_case(heading) || column.1 == heading;
        COLUMNS.iter().find(is_it).map(|column| column.1.to_owned())
    };
    let headings = cells(inside_brackets(list)?, ',');
    let is_known = headings.len() > 1 && headings.iter().any(|heading| name(heading).is_some());
    is_known
        .then(|| headings.iter().map(|heading| name(heading).unwrap_or(heading.clone())).collect())
}

/// The lines that are not comments, if a separator gives the first of them this many cells.
fn text_rows<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    width: usize,
) -> Option<Vec<(usize, String)>> {
    let mut rows = lines.filter(|(_, line)| is_significant(line)).peekable();
    let first = rows.peek()?.1;
    let separator = SEPARATORS.into_iter().find(|&c| cells(first, c).len() == width)?;
    Some(rows.map(|(number, line)| (number, cells(line, separator).join("\t"))).collect())
}

/// The strings in the list that opens in the first line.
fn quoted_words<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Vec<&'a str> {
    let mut words = Vec::new();
    for (_, line) in lines {
        words.extend(line.split('"').skip(1).step_by(2));
        if line.contains(']') {
            break;
        }
    }
    words
}

/// Until 2023, a script had a list of labels and then one of coefficients, in the same order.
fn with_labels(rows: Vec<(usize, String)>, labels: Option<Vec<&str>>) -> Vec<(usize, String)> {
    let are_models = rows.iter().all(|(_, row)| row.split('\t').count() == 5);
    let Some(labels) = labels.filter(|labels| are_models && labels.len() == rows.len()) else {
        return rows;
    };
    let labelled = |((number, row), label): ((usize, String), &str)| {
        (number, format!("{label}\t[{}]", row.replace('\t', ",")))
    };
    rows.into_iter().zip(labels).map(labelled).collect()
}

/// The lists within the list that opens in the first line, unless that one is never closed.
fn script_rows<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Option<Vec<(usize, String)>> {
    let (mut rows, mut row, mut depth) = (Vec::new(), String::new(), 0);
    for (number, line) in lines {
        for c in line.chars() {
            depth -= i32::from(c == ']');
            match (c, depth) {
                (']', ..=0) => return Some(rows),
                (']', 1) => {
                    // Magma's mixed lists are [* … *].
                    let inside = std::mem::take(&mut row);
                    rows.push((number, cells(inside.trim_matches(['*', ' ']), ',').join("\t")));
                }
                (_, 2..) => row.push(c),
                // Anything else between the rows is a curve that we would lose.
                (_, 1) if !"[,\\* \t".contains(c) => return None,
                _ => {}
            }
            depth += i32::from(c == '[');
        }
    }
    None
}
