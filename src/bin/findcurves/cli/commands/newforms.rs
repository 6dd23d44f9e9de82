//! `findcurves newforms`: the rational newforms of each level, without their curves.

use findcurves::parse::integer;
use findcurves::{Levels, NewformExpansion, NewformsRequest, Result};

use crate::cli::output::algebraic::{sign_pairs, signs};
use crate::cli::output::format::Format;
use crate::cli::output::probable::Probable;
use crate::cli::output::text::{csv_lines, how_many, joined, json_lines, list, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::RangeArguments;

/// List the rational newforms of weight 2, with their Hecke and Atkin-Lehner eigenvalues
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves newforms 37 --coefficients 20
  findcurves newforms 11..100 --format aplist")]
pub(crate) struct Arguments {
    #[command(flatten)]
    range: RangeArguments,
    /// Also give the coefficients a_1 … a_B of each q-expansion
    #[arg(long, value_name = "B", value_parser = integer::<usize>)]
    coefficients: Option<usize>,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json, Format::Csv, Format::Aplist, Format::Count]
    }

    fn run(&self, session: &Session) -> Result<()> {
        let mut request = NewformsRequest::new(self.range.levels(session)?);
        request.shard = self.range.shard;
        request.search = self.range.search;
        request.coefficients = self.coefficients;

        let (format, results) = (session.format, request.run(&session.context)?);
        if format == Format::Csv {
            let header = ["conductor", "class", "lmfdb_class", "ap", "atkin_lehner"];
            let last = self.coefficients.map(|_| "coefficients");
            session.text(&csv_lines([header.into_iter().chain(last)]))?;
        }
        let (mut levels, mut count, file) = (Levels::default(), 0, format.table_file());
        let mut probable = Probable::default();
        for found in results {
            let found = found?;
            probable.add(found.level, found.level_complete);
            file.and_then(|_| found.caveat())
                .into_iter()
                .for_each(|note| session.streams.note(note));
            levels.extend([found.level]);
            count += found.newforms.len();
            session.text(&match format {
                Format::Table => found.newforms.iter().map(paragraph).collect(),
                Format::Json => json_lines(&found.newforms),
                Format::Csv => csv_lines(found.newforms.iter().map(csv_row)),
                _ => file.and_then(|file| found.lines_of(file)).unwrap_or_default(),
            })?;
        }
        if format == Format::Table && !levels.is_empty() {
            let found = how_many(count, "rational newform", "rational newforms");
            session.text(&wrapped(&format!("{found} of level {levels}.")))?;
            session.text(&probable.lines())?;
        }
        Ok(())
    }
}

fn csv_row(NewformExpansion { newform: form, coefficients, .. }: &NewformExpansion) -> Vec<String> {
    let labels = [form.conductor.to_string(), form.class.clone(), form.lmfdb_class.clone()];
    let cells = labels.into_iter().chain([list(&form.ap), sign_pairs(&form.atkin_lehner)]);
    cells.chain(coefficients.as_ref().map(list)).collect()
}

fn paragraph(NewformExpansion { newform: form, coefficients, .. }: &NewformExpansion) -> String {
    let root_number = form.root_number();
    let (class, lmfdb_class, signs) = (&form.class, &form.lmfdb_class, signs(&form.atkin_lehner));
    let mut text = wrapped(&format!("{class} ({lmfdb_class}): {signs}; sign {root_number:+}"));
    text += &wrapped(&format!("  a_2 … a_97: {}", joined(&form.ap, " ")));
    if let Some(an) = coefficients {
        text += &wrapped(&format!("  {}", q_expansion(an)));
    }
    text + "\n"
}

/// `q - 2q^2 - q^3 + O(q^4)`, from a₁ = 1, a₂, ….
fn q_expansion(an: &[i32]) -> String {
    let term = |(&a, n): (&i32, usize)| match (n, a) {
        (1, _) => "q".into(),
        (_, 1) => format!(" + q^{n}"),
        (_, -1) => format!(" - q^{n}"),
        _ => format!(" {} {}q^{n}", if a < 0 { '-' } else { '+' }, a.unsigned_abs()),
    };
    let terms: String = an.iter().zip(1..).filter(|(a, _)| **a != 0).map(term).collect();
    if an.is_empty() { "O(q)".into() } else { format!("{terms} + O(q^{})", an.len() + 1) }
}
