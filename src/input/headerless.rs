//! What a file without a header shows of its columns: by its comments, or by its rows themselves.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::cells::{SEPARATORS, cells};
use super::curve::{COEFFICIENTS, CurveName, Named, Pair, as_label, inside_brackets};
use super::header::{Columns, column_name};
use super::number;
use super::text::{is_missing, plain};
use crate::{Curve, Error, Result};

/// The number of rows whose conductors are computed, to confirm a reading.
const CONFIRMING_ROWS: usize = 12;
/// A row with more cells than this is not searched for a curve.
const MOST_CELLS: usize = 64;

/// The header that one of these comments or titles is, if it suits the first row.
pub(super) fn header_in<'a>(
    comments: &'a [(usize, String)],
    row: &str,
) -> Option<(&'a (usize, String), Columns)> {
    comments.iter().rev().find_map(|comment| {
        let text = comment.1.rsplit(':').next()?.trim_matches(['#', ' ', '.', '"']);
        let columns =
            Columns::from_header(inside_brackets(text).unwrap_or(text), Pair::A4A6)?.ok()?;
        let mut splittings = SEPARATORS.into_iter().map(|separator| columns.split_by(separator));
        Some((comment, splittings.find(|columns| columns.has_numbers_in(row))?))
    })
}

/// The comment or title which says that bare pairs are c₄ and c₆, if one does. It is refused if
/// they are named in a way that leaves doubt.
pub(super) fn naming_invariants(comments: &[(usize, String)]) -> Result<Option<&(usize, String)>> {
    let words = |text: &str| -> Vec<String> {
        let text = text.replace(['_', '{', '}'], "");
        let words = text.split(|c: char| !c.is_alphanumeric()).map(column_name);
        words.filter(|word| !word.is_empty() && word != "and").collect()
    };
    let naming = |pair: Pair| {
        let names_it =
            |(_, text): &&(usize, String)| words(text).windows(2).any(|two| two == pair.names());
        comments.iter().find(names_it)
    };
    let is_mentioned = |name: &&str| {
        comments.iter().flat_map(|(_, text)| words(text)).any(|word| word.ends_with(name))
    };
    match (naming(Pair::C4C6), naming(Pair::A4A6)) {
        (Some(comment), None) => Ok(Some(comment)),
        (None, Some(_)) => Ok(None),
        _ if !Pair::C4C6.names().iter().all(is_mentioned) => Ok(None),
        _ => Err(Error::Input(
            "the comments leave it open whether a pair is a4, a6 or c4, c6: put the header `a4,a6` or `c4,c6` above the rows".into(),
        )),
    }
}

/// Whether a line has as many cells as a row, and a number, a label or a missing value among them
/// where the row has a number or a label.
pub(super) fn has_shape_of(line: &str, row: &str) -> bool {
    let (separator, below) = split(row);
    let above = cells(unbracketed(line), separator);
    let is_datum =
        |cell: &str| cell.parse::<f64>().is_ok() || cell.contains('/') || as_label(cell).is_some();
    let is_alike = |(cell, below): (&String, &String)| {
        !cell.is_empty() && (is_missing(cell) || (is_datum(cell) && is_datum(below)))
    };
    above.len() == below.len() && above.iter().zip(&below).any(is_alike)
}

fn unbracketed(line: &str) -> &str {
    inside_brackets(line.trim()).unwrap_or(line)
}

/// The cells of a line, by the first separator that it has.
pub(super) fn split(line: &str) -> (char, Vec<String>) {
    let splittings = SEPARATORS.map(|separator| (separator, cells(unbracketed(line), separator)));
    let first = splittings.iter().position(|(_, cells)| cells.len() > 1).unwrap_or(0);
    splittings[first].clone()
}

/// Some adjacent columns, taken for a curve.
#[derive(Clone, Copy)]
struct Reading {
    first: usize,
    /// `None` for five coefficients.
    pair: Option<Pair>,
}

/// The columns of the curve among others, with words for them, if just one reading fits these rows.
///
/// A reading fits if another column is its conductor. Failing that, five coefficients fit if they are
/// the only five integers side by side, or if every model is reduced.
pub(super) fn infer_columns<'a>(lines: impl Iterator<Item = &'a str>) -> Option<(Columns, String)> {
    let mut lines = lines.map(plain).peekable();
    let (separator, width) =
        lines.peek().map(|line| split(line)).map(|(c, cells)| (c, cells.len()))?;
    let rows: Vec<Vec<String>> = lines.map(|line| cells(unbracketed(&line), separator)).collect();
    ((3..=MOST_CELLS).contains(&width) && rows.iter().all(|row| row.len() == width))
        .then_some(())?;
    let integers =
        |j: usize| rows.iter().map(|row| whole(&row[j])).collect::<Option<Vec<BigInt>>>();
    let columns: Vec<Option<Vec<BigInt>>> = (0..width).map(integers).collect();

    let kinds = [None, Some(Pair::A4A6), Some(Pair::C4C6)].into_iter();
    let readings = kinds.flat_map(|pair| (0..width).map(move |first| Reading { first, pair }));
    let is_whole = |reading: &Reading| {
        columns.get(reading.columns()).is_some_and(|own| own.iter().all(Option::is_some))
    };
    let readings: Vec<Reading> = readings.filter(is_whole).collect();
    let confirmed = readings
        .iter()
        .filter_map(|&reading| Some((reading, reading.conductor_column(&rows, &columns)?)));
    let confirmed: Vec<(Reading, usize)> = confirmed.collect();
    // With a₁ = a₂ = a₃ = 0, the last two of five coefficients are the same curve.
    let is_part = |reading: &Reading| {
        let is_end_of = |other: &Reading| other.pair.is_none() && other.first + 3 == reading.first;
        reading.pair == Some(Pair::A4A6) && confirmed.iter().any(|(other, _)| is_end_of(other))
    };
    let confirmed: Vec<_> = confirmed.iter().filter(|(reading, _)| !is_part(reading)).collect();
    let long: Vec<Reading> =
        readings.into_iter().filter(|reading| reading.pair.is_none()).collect();
    let reduced: Vec<_> = long.iter().filter(|reading| reading.is_reduced(&columns)).collect();
    let (reading, reason) = match (&confirmed[..], &long[..], &reduced[..]) {
        (&[&(reading, j)], ..) => (reading, format!("column {} is their conductor", j + 1)),
        ([], &[reading], _) => (reading, "no others could be".into()),
        ([], _, &[&reading]) if !reading.may_have_a5(&columns) => {
            (reading, "only those are a reduced model".into())
        }
        _ => return None,
    };
    let mut names = vec![String::new(); width];
    names.splice(reading.columns(), reading.names().iter().map(|&name| name.into()));
    let (first, last, taken_for) =
        (reading.first + 1, reading.columns().end, reading.names().join(","));
    let words = format!("columns {first} to {last} are taken for {taken_for}, since {reason}");
    Some((Columns::named(separator, names, Pair::A4A6)?.ok()?, words))
}

fn whole(cell: &str) -> Option<BigInt> {
    let is_plain = cell.trim_start_matches('-').chars().all(|c| c.is_ascii_digit() || c == '.');
    let value = is_plain.then(|| number::exact(cell).ok()).flatten()?;
    value.is_integer().then(|| value.to_integer())
}

impl Reading {
    fn names(self) -> &'static [&'static str] {
        self.pair.map_or(&COEFFICIENTS, Pair::names)
    }

    fn columns(self) -> std::ops::Range<usize> {
        self.first..self.first + self.names().len()
    }

    fn curve(self, row: &[String]) -> Option<Curve> {
        let entries: Vec<&str> = row[self.columns()].iter().map(String::as_str).collect();
        match CurveName::from_coefficients(&entries, self.pair.unwrap_or_default()).ok()?.0 {
            Named::Model(ainvs) => Curve::from_rational(*ainvs).ok(),
            Named::Label(_) => None,
        }
    }

    fn conductor_column(
        self,
        rows: &[Vec<String>],
        columns: &[Option<Vec<BigInt>>],
    ) -> Option<usize> {
        let curves = rows.iter().take(CONFIRMING_ROWS).map(|row| self.curve(row));
        let curves: Vec<Curve> = curves.collect::<Option<_>>()?;
        let is_conductor = |numbers: &Vec<BigInt>| {
            let pairs = || curves.iter().zip(numbers);
            // The first test spares nearly every factorisation.
            pairs().all(|(curve, n)| *n > 10.into() && (curve.discriminant() % n).is_zero())
                && pairs()
                    .all(|(curve, n)| curve.conductor().is_ok_and(|conductor| conductor == *n))
        };
        let others = (0..columns.len()).filter(|j| !self.columns().contains(j));
        others.into_iter().find(|&j| columns[j].as_ref().is_some_and(is_conductor))
    }

    /// Whether a₁ and a₃ are 0 or 1 in every row, and a₂ is at most 1 in size.
    fn is_reduced(self, columns: &[Option<Vec<BigInt>>]) -> bool {
        let entries = |i: usize| columns[self.first + i].iter().flatten();
        (0..3).all(|i| entries(i).all(|a| a.bits() <= 1 && (i == 1 || !a.is_negative())))
    }

    /// Whether its last column could be an a₅ = 0, as some programs write, with a₆ after it.
    fn may_have_a5(self, columns: &[Option<Vec<BigInt>>]) -> bool {
        columns[self.first + 4].iter().flatten().all(Zero::is_zero)
            && columns.get(self.first + 5).is_some_and(Option::is_some)
    }
}
