//! How the lines of a file are laid out: what stands above the curves, and which cells hold them.

use super::cells::is_comment;
use super::curve::Pair;
use super::header::Columns;
use super::headerless::{has_shape_of, header_in, infer_columns, naming_invariants, split};
use super::json::{json_rows, starts_json};
use super::row::{Placed, Row};
use super::text::{plain, quoted};
use crate::{Error, Result};

const LONGEST_LINE: usize = 1_000_000;
/// So many rows settle whether a file is one of counts, or which columns hold its curves.
pub(super) const SAMPLED_ROWS: usize = 1000;
/// The sample ends at a line that is longer than this.
const LONGEST_SAMPLE: usize = 10_000;
const MOST_TITLE_LINES: usize = 10;
/// The most lines over which a quoted cell may run.
const TALLEST_ROW: usize = 20;

/// The curves of some lines, and the remarks on how they were read.
pub(super) fn rows_and_remarks<'a>(
    lines: impl Lines<'a>,
    pair: Pair,
) -> Placed<(Vec<Row>, Vec<String>)> {
    let mut preamble =
        Preamble { prose: Vec::new(), titles: Vec::new(), remarks: Vec::new(), pair };
    let comments = lines.clone().take(SAMPLED_ROWS).filter(|(_, line)| !is_significant(line));
    let mut comments = comments.filter(|(_, line)| line.contains('#')).peekable();
    let mut lines = lines.filter(|(_, line)| is_significant(line)).peekable();
    let rows = loop {
        let Some(&(number, raw)) = lines.peek() else { break Vec::new() };
        if starts_json(raw) {
            break json_rows(lines, pair)?;
        }
        let above = std::iter::from_fn(|| comments.next_if(|&(own, _)| own < number));
        preamble.prose.extend(above.map(|(number, line)| (number, plain(line))));
        let layout = preamble.layout(number, short_line(number, raw)?, lines.clone());
        match layout.map_err(|error| (number, error))? {
            Some(layout) => {
                preamble.require_titles(&layout, raw)?;
                break layout.rows(lines)?;
            }
            None => drop(lines.next()),
        }
    };
    Ok((rows, preamble.remarks))
}

/// Lines, each after its number.
pub(super) trait Lines<'a>: Iterator<Item = (usize, &'a str)> + Clone {}
impl<'a, T: Iterator<Item = (usize, &'a str)> + Clone> Lines<'a> for T {}

/// What stands above the first row or the header.
struct Preamble {
    /// The comments and the titles, each after its number.
    prose: Vec<(usize, String)>,
    titles: Vec<(usize, String)>,
    remarks: Vec<String>,
    /// What the user says that pairs are.
    pair: Pair,
}

/// How the rows are read.
enum Layout {
    /// By these columns. The line of their header, if they have one, is skipped wherever it stands.
    Columns(Columns, Option<String>),
    /// Each by its own shape.
    Bare(Pair),
}

impl Preamble {
    /// The layout that starts at the first of these lines, or `None` if that line is a title.
    fn layout<'a>(
        &mut self,
        number: usize,
        raw: &str,
        lines: impl Lines<'a>,
    ) -> Result<Option<Layout>> {
        let line = plain(raw);
        let bare = Row::without_header(&line, self.pair);
        if bare.is_err()
            && let Some(columns) = Columns::from_header(&line, self.pair).transpose()?
        {
            if self.pair == Pair::C4C6 && columns.pair != Pair::C4C6 {
                return Err(Error::Input("the header names a4 and a6, and not c4 and c6".into()));
            }
            return Ok(Some(Layout::Columns(columns, Some(line))));
        }
        let is_pair = bare.is_ok() && {
            let [first, second] =
                [Pair::A4A6, Pair::C4C6].map(|pair| Row::without_header(&line, pair));
            first.ok().map(|row| row.curve) != second.ok().map(|row| row.curve)
        };
        let is_wanted = |columns: &Columns| match bare {
            Ok(_) => is_pair && columns.pair == Pair::C4C6,
            Err(_) => columns.row(&line).is_ok(),
        };
        if let Some(((number, text), columns)) =
            header_in(&self.prose, &line).filter(|(_, columns)| is_wanted(columns))
        {
            self.remarks.push(format!("line {number}: {} is taken for the header", quoted(text)));
            return Ok(Some(Layout::Columns(columns, None)));
        }
        let Err(error) = bare else {
            let is_open = is_pair && self.pair == Pair::A4A6;
            let naming = if is_open { naming_invariants(&self.prose)? } else { None };
            self.remarks.extend(naming.map(|(number, text)| {
                format!("line {number}: pairs are read as c4 and c6, after {}", quoted(text))
            }));
            return Ok(Some(Layout::Bare(naming.map_or(self.pair, |_| Pair::C4C6))));
        };
        let sample = lines.clone().take(SAMPLED_ROWS).map(|(_, line)| line);
        if let Some((columns, words)) =
            infer_columns(sample.take_while(|line| line.len() <= LONGEST_SAMPLE))
        {
            self.remarks.push(words);
            return Ok(Some(Layout::Columns(columns, None)));
        }
        if is_prose(&line) && self.titles.len() < MOST_TITLE_LINES && lines.clone().nth(1).is_some()
        {
            self.remarks.push(format!("line {number}: {} is taken for a title", quoted(raw)));
            self.prose.push((number, line.clone()));
            self.titles.push((number, line));
            return Ok(None);
        }
        Err(match error {
            Error::Input(cause) if ![1, 2, 5].contains(&split(&line).1.len()) => {
                Error::Input(format!(
                    "{cause}; if the rows have other columns too, a header such as `a4,a6,rank` would do"
                ))
            }
            error => error,
        })
    }

    /// Refuses a supposed title that has the shape of the first row, and so is a bad row.
    fn require_titles(&self, layout: &Layout, first_row: &str) -> Placed<()> {
        let is_row = |(_, title): &&(usize, String)| has_shape_of(title, &plain(first_row));
        let Some((number, title)) = self.titles.iter().find(is_row) else { return Ok(()) };
        let read = match layout {
            Layout::Columns(_, Some(_)) => return Ok(()),
            Layout::Columns(columns, None) => columns.row(title),
            Layout::Bare(pair) => Row::without_header(title, *pair),
        };
        let cause = || Error::Input(format!("{} is not like the rows below it", quoted(title)));
        Err((*number, read.err().unwrap_or_else(cause)))
    }
}

impl Layout {
    fn rows<'a>(&self, lines: impl Lines<'a>) -> Placed<Vec<Row>> {
        let (mut lines, mut rows) = (lines.peekable(), Vec::new());
        while let Some((number, raw)) = lines.next() {
            let line = plain(short_line(number, raw)?);
            let row = match self {
                Self::Columns(_, Some(header)) if *header == line => continue,
                Self::Columns(columns, _) => {
                    let mut whole = raw.to_owned();
                    for _ in 1..TALLEST_ROW {
                        let Some((number, more)) = lines.next_if(|_| columns.is_unfinished(&whole))
                        else {
                            break;
                        };
                        whole += &format!(" {}", short_line(number, more)?);
                    }
                    match columns.is_unfinished(&whole) {
                        true => Err(Error::Input("a quote is not closed".into())),
                        false => columns.row(&whole),
                    }
                }
                Self::Bare(pair) => Row::without_header(&line, *pair),
            };
            rows.push(Row { line: number, ..row.map_err(|error| (number, error))? });
        }
        Ok(rows)
    }
}

fn short_line(number: usize, line: &str) -> Placed<&str> {
    if line.len() > LONGEST_LINE {
        return Err((number, Error::TooLarge("the line is longer than 1 MB".into())));
    }
    Ok(line)
}

/// Whether a line is more than blanks, empty cells, a comment, or a rule or fence of Markdown.
pub(super) fn is_significant(line: &str) -> bool {
    let bare = line.trim_matches(|c: char| c.is_whitespace() || ",;\"\u{feff}".contains(c));
    let is_rule = bare.contains("---") && bare.chars().all(|c| "|-: ".contains(c));
    !(bare.is_empty() || is_comment(bare) || bare.starts_with("```") || is_rule)
}

/// Whether a line that is no curve is plainly not a damaged one either.
fn is_prose(line: &str) -> bool {
    let line = line.trim().trim_start_matches('"').to_lowercase();
    let has_list = line
        .split(['[', '{'])
        .skip(1)
        .any(|rest| rest.trim_start_matches([' ', '-']).starts_with(|c: char| c.is_ascii_digit()));
    let has_formula =
        ["^", "y2", "ellinit", "ellipticcurve"].iter().any(|sign| line.contains(sign));
    let starts_with_word =
        line.trim_start_matches(['[', '(', '%', '/', ' ']).starts_with(char::is_alphabetic);
    starts_with_word && !has_list && !has_formula
}
