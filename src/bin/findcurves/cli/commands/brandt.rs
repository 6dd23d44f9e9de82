//! `findcurves brandt`: the Brandt matrices of a definite quaternion order, or a curve's eigenvector.

use findcurves::parse::integer;
use findcurves::{
    BrandtForm, BrandtFormRequest, BrandtMatrix, BrandtMethod, BrandtReport, BrandtRequest,
    CurveName, Error, Level, Result,
};

use crate::cli::output::algebraic::{combination, power};
use crate::cli::output::format::Format;
use crate::cli::output::table::Table;
use crate::cli::output::text::{counted, csv_lines, joined, list, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::choice;

/// Show the Brandt matrices of a level, or a curve's eigenvector and its series of weight 3/2
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves brandt 11 --hecke 2,3
  findcurves brandt 389 --hecke 2 --method graph --format json
  findcurves brandt 30 --hecke 7 --discriminant 5
  findcurves brandt 11a --terms 100")]
pub(crate) struct Arguments {
    /// A level that is not a square, with --hecke; or a curve: a label, coefficients or an equation
    #[arg(value_name = "N|CURVE")]
    subject: String,
    /// The index of the matrix B(M), or several, split by commas
    #[arg(long, value_name = "M", value_delimiter = ',', value_parser = integer::<u64>)]
    hecke: Vec<u64>,
    /// Where the matrices come from
    #[arg(long, default_value_t, requires = "hecke", value_parser = choice([
        (BrandtMethod::Quaternion, "The ideal classes of an order of the level"),
        (BrandtMethod::Graph, "The isogenies between supersingular curves, at a prime level"),
    ]))]
    method: BrandtMethod,
    /// The product of the primes at which the algebra ramifies [default: those with an odd
    /// exponent in N, less the largest if they are even in number]
    #[arg(long, value_name = "D", value_parser = integer::<u64>)]
    discriminant: Option<u64>,
    /// For a curve, the number of coefficients of the series [default: 50]
    #[arg(long, value_name = "T", conflicts_with = "hecke", value_parser = integer::<usize>)]
    terms: Option<usize>,
}

impl Arguments {
    fn show_form(&self, session: &Session) -> Result<()> {
        if let Ok(level) = self.subject.parse::<Level>() {
            return Err(Error::Input(format!(
                "a level needs --hecke, as in `brandt {level} --hecke 2`; for an eigenvector, name a curve, as in `brandt 11a`"
            )));
        }
        let mut request = BrandtFormRequest::new(self.subject.parse::<CurveName>()?);
        request.discriminant = self.discriminant;
        request.terms = self.terms.unwrap_or(request.terms);
        let form = request.run(&session.context)?;
        if session.format == Format::Json {
            return session.json([form]);
        }
        let mut table = Table::new(["weight", "eigenvector", "form"]);
        let classes = form.weights.iter().zip(&form.eigenvector).zip(&form.forms);
        for ((weight, entry), ternary) in classes {
            table.row([weight.to_string(), entry.to_string(), list(ternary)]);
        }
        if session.format == Format::Csv {
            return session.table(table, None);
        }
        session.text(&order_line(form.level, form.discriminant, form.weights.len()))?;
        session.table(table, None)?;
        session.text(&series(&form))
    }
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        if self.hecke.is_empty() {
            return self.show_form(session);
        }
        for (i, &hecke) in self.hecke.iter().enumerate() {
            let mut request = BrandtRequest::new(self.subject.parse()?, hecke);
            request.method = self.method;
            request.discriminant = self.discriminant;
            let report = request.run(&session.context)?;
            match session.format {
                Format::Json => session.json([report])?,
                Format::Csv => session.text(&csv(&report, i == 0))?,
                _ if i == 0 => session.text(&(heading(&report) + &paragraph(&report)))?,
                _ => session.text(&paragraph(&report))?,
            }
        }
        Ok(())
    }
}

/// A line for each row, led by its index m and its weight.
fn csv(report: &BrandtReport, is_first: bool) -> String {
    let BrandtMatrix { matrix, weights, .. } = &report.brandt;
    let columns = (1..=weights.len()).map(|j| j.to_string());
    let header = csv_lines([["hecke".into(), "weight".into()].into_iter().chain(columns)]);
    let line = |(row, weight)| format!("{},{weight},{}\n", report.hecke, joined::<&i64>(row, ","));
    is_first.then_some(header).into_iter().chain(matrix.iter().zip(weights).map(line)).collect()
}

fn order_line(level: Level, discriminant: u64, classes: usize) -> String {
    let order = match level.get() / discriminant {
        1 => "A maximal order".into(),
        rest if num_integer::gcd(rest, discriminant) == 1 => {
            format!("An Eichler order of level {rest}")
        }
        _ => format!("Pizer's order of level {level}"),
    };
    let classes = counted(classes, "ideal class", "ideal classes");
    wrapped(&format!("{order} in the algebra of discriminant {discriminant}: {classes}."))
}

fn heading(report: &BrandtReport) -> String {
    let weights = &report.brandt.weights;
    order_line(report.level, report.discriminant, weights.len())
        + &wrapped(&format!("Weights: {}", joined(weights, " ")))
}

fn series(form: &BrandtForm) -> String {
    let terms = form.coefficients.iter().zip(1..).map(|(c, n)| (c.to_string(), power("q", n)));
    let (auxiliary, end) = (form.auxiliary, form.coefficients.len() + 1);
    format!("\nThe series of weight 3/2, with auxiliary discriminant {auxiliary}:\n")
        + &wrapped(&format!("{} + O(q^{end})", combination(terms)))
}

fn paragraph(report: &BrandtReport) -> String {
    let matrix = &report.brandt.matrix;
    let width = matrix.iter().flatten().max().map_or(1, |entry| entry.to_string().len());
    let mut text = format!("\nB({}):\n", report.hecke);
    for row in matrix {
        text += &format!("  {}\n", joined(row.iter().map(|entry| format!("{entry:>width$}")), " "));
    }
    text
}
