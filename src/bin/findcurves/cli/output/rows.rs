//! Rows of chosen columns, in each format that has them.

use findcurves::{Columns, CurveRow, Error, Result};
use serde_json::Value;

use super::format::Format;
use super::probable::Probable;
use super::report::given_model_remark;
use super::table::{Table, cell};
use super::text::{csv_lines, inert, joined, json_lines};
use super::{latex, script};

/// A table is aligned a page of so many rows at a time.
const PAGE: usize = 1000;

/// The columns of CSV, unless others are chosen, after the conductor and any class.
const CURVE: &str = "label,lmfdb_label,a1,a2,a3,a4,a6,optimal,analytic_rank,analytic_rank_proved,\
    torsion,tamagawa_product,real_period,l_value,l_ratio,degree,manin_constant";
const GENERATORS: &str =
    "generators,regulator,sha,sha_is_analytic,algebraic_rank_proved,predicted_regulator";
const BOUNDS: &str = "rank_lower_bound,rank_upper_bound,rank_bound_under_grh,points,saturated_to";

/// Makes the text of some rows in three parts: the opening, the rows as they come, and the closing.
pub(crate) struct RowWriter {
    format: Format,
    /// What the job is to be asked for.
    pub(crate) columns: Columns,
    /// What is written.
    keys: Vec<&'static str>,
    page: Vec<Vec<String>>,
}

impl RowWriter {
    /// For the user's own columns.
    pub(crate) fn chosen(format: Format, keys: &str) -> Result<Self> {
        if ![Format::Table, Format::Json, Format::Csv, Format::Latex].contains(&format) {
            return Err(Error::Input(format!(
                "the format {format} has its own columns: leave out --columns"
            )));
        }
        Self::new(format, keys, "")
    }

    pub(crate) fn csv_of_classes(has_generators: bool) -> Result<Self> {
        let rest = if has_generators { format!("{GENERATORS},{BOUNDS}") } else { String::new() };
        Self::new(Format::Csv, &format!("conductor,class,{CURVE},{rest}"), "")
    }

    /// The bounds follow the name, whose position programs may rely on.
    pub(crate) fn csv_of_curves(has_generators: bool, has_names: bool) -> Result<Self> {
        let [generators, bounds] = if has_generators { [GENERATORS, BOUNDS] } else { [""; 2] };
        let name = if has_names { "name" } else { "" };
        let keys = format!("conductor,{CURVE},notes,{generators},{name},{bounds}");
        Self::new(Format::Csv, &keys, "given_ainvs")
    }

    /// For another system, which is given no notes.
    pub(crate) fn script(format: Format, has_generators: bool) -> Result<Self> {
        let generators = if has_generators { "generators,algebraic_rank_proved" } else { "" };
        Self::new(format, &format!("label,ainvs,{generators}"), "notes")
    }

    fn new(format: Format, keys: &str, unwritten: &str) -> Result<Self> {
        let columns = format!("{keys},{unwritten}").parse()?;
        let keys = keys.parse::<Columns>()?.iter().map(|column| column.key).collect();
        Ok(Self { format, columns, keys, page: Vec::new() })
    }

    pub(crate) fn opening(&self) -> String {
        match self.format {
            Format::Table | Format::Json => String::new(),
            Format::Csv => csv_lines([&self.keys]),
            Format::Latex => latex::opening_of_columns(&self.keys),
            script => script::opening(script).into(),
        }
    }

    pub(crate) fn rows(&mut self, rows: &[CurveRow]) -> String {
        let cells =
            rows.iter().map(|row| Vec::from_iter(self.keys.iter().map(|key| self.cell(row, key))));
        match self.format {
            Format::Json => json_lines(rows),
            Format::Csv => csv_lines(cells),
            Format::Latex => cells.map(|cells| latex::row_of_text(&cells)).collect(),
            Format::Table => {
                self.page.extend(Vec::from_iter(cells));
                if self.page.len() < PAGE { String::new() } else { self.whole_page() + "\n" }
            }
            script => cells.map(|cells| script::statement(script, &cells)).collect(),
        }
    }

    pub(crate) fn closing(&mut self, probable: &Probable) -> String {
        match self.format {
            Format::Latex => latex::closing(probable),
            Format::Table => self.whole_page() + &probable.lines(),
            _ => String::new(),
        }
    }

    fn whole_page(&mut self) -> String {
        if self.page.is_empty() {
            return String::new();
        }
        let mut table = Table::new(&self.keys);
        self.page.drain(..).for_each(|cells| table.row(cells));
        table.to_string()
    }

    fn cell(&self, row: &CurveRow, key: &str) -> String {
        let (value, lacks) = (&row.values[key], |key| row.values.get(key) == Some(&Value::Null));
        match key {
            // A flag is left blank beside a blank value.
            "sha_is_analytic" if lacks("sha") => String::new(),
            "algebraic_rank_proved" if lacks("regulator") => String::new(),
            "name" if self.format == Format::Csv => inert(&cell(value)),
            "name" => cell(value).replace(char::is_control, " "),
            "notes" => {
                let given = row.values.get("given_ainvs").filter(|given| !given.is_null());
                let notes = value.as_array().into_iter().flatten().map(cell);
                let remark = given.map(|given| given_model_remark(&cell(given)));
                joined(remark.into_iter().chain(notes), " ")
            }
            _ => cell(value),
        }
    }
}
