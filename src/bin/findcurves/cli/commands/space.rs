//! `findcurves space`: a space of modular symbols, with an operator's matrix or a path's class.

use findcurves::parse::{conrey_number, integer};
use findcurves::{
    CyclotomicMatrix, Error, Operator, Result, Sign, SpaceReport, SpaceRequest, SymbolPath,
};

use crate::cli::output::algebraic::{combination, polynomial, space_name};
use crate::cli::output::format::Format;
use crate::cli::output::script::{list_over, over_field};
use crate::cli::output::text::{joined, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::{PathArguments, choice};

/// A table lists no more of the basis than this.
const LONGEST_LIST: usize = 200;

/// Show a space of modular symbols: dimensions, a basis, an operator's matrix, a path's class
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves space 37 --sign plus --hecke 2
  findcurves space 33 --new --hecke 2,4 --atkin-lehner 3
  findcurves space 11 --path 0 1/3
  findcurves space 13 --weight 3 --character 2 --hecke 2 --format json")]
pub(crate) struct Arguments {
    /// The level
    #[arg(value_name = "N")]
    level: String,
    /// The weight, at least 2
    #[arg(long, value_name = "K", default_value = "2", value_parser = integer::<i64>)]
    weight: i64,
    /// The Dirichlet character modulo N, by its Conrey number: 4 or 13.4
    #[arg(long, value_name = "C", default_value = "1")]
    character: String,
    /// The quotient on which complex conjugation acts by this sign, or the whole space
    #[arg(long, default_value_t = Sign::Both, value_parser = choice([
        (Sign::Plus, "The quotient of sign +1"),
        (Sign::Minus, "The quotient of sign -1"),
        (Sign::Both, "The whole space"),
    ]))]
    sign: Sign,
    /// Give the matrix of T_n on the cuspidal part, for each n of a list such as 2,3,6
    #[arg(long, value_name = "n", value_parser = integer::<u64>, value_delimiter = ',', action = clap::ArgAction::Append)]
    hecke: Vec<u64>,
    /// Give the matrix of W_Q on the cuspidal part, for each Q of a list
    #[arg(long, value_name = "Q", value_parser = integer::<u64>, value_delimiter = ',', action = clap::ArgAction::Append)]
    atkin_lehner: Vec<u64>,
    /// Give a basis of the new subspace, and the matrices on that
    #[arg(long)]
    new: bool,
    #[command(flatten)]
    path: PathArguments,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json, Format::Gp, Format::Sage, Format::Magma]
    }

    fn run(&self, session: &Session) -> Result<()> {
        let path = self.path.read();
        let mut request = SpaceRequest::new(self.level.parse()?);
        request.weight = self.weight;
        request.character = conrey_number(&self.character, request.level)?;
        request.sign = self.sign;
        request.operators = self.hecke.iter().copied().map(Operator::Hecke).collect();
        request.operators.extend(self.atkin_lehner.iter().copied().map(Operator::AtkinLehner));
        request.new_subspace = self.new;
        request.path = path;

        if session.format.is_script() && request.operators.is_empty() {
            return Err(Error::Input(format!(
                "the format {} is for matrices: give --hecke or --atkin-lehner",
                session.format
            )));
        }
        let report = request.run(&session.context)?;
        match session.format {
            Format::Json => session.json([report]),
            Format::Table => session.text(&for_people(&report, path)),
            format => session.text(&script(&report, format)),
        }
    }
}

fn matrices(space: &SpaceReport) -> impl Iterator<Item = (Operator, &CyclotomicMatrix)> {
    let others = space.operators.iter().skip(1).map(|other| (other.operator, &other.matrix));
    space.operator.zip(space.matrix.as_ref()).into_iter().chain(others)
}

fn script(space: &SpaceReport, format: Format) -> String {
    let statement = |(operator, matrix): (Operator, &CyclotomicMatrix)| {
        let n = matrix.height();
        let entries = Vec::from_iter((0..n * n).map(|k| matrix.entry(k / n, k % n)));
        over_field(
            format,
            ("operators", "z", &operator.to_string()),
            &space.field_polynomial(),
            &entries,
            Some(n),
        )
    };
    list_over(format, "operators", "z") + &matrices(space).map(statement).collect::<String>()
}

fn for_people(space: &SpaceReport, path: Option<SymbolPath>) -> String {
    let mut name = space_name(space.level, space.weight, space.character);
    if space.character_order > 1 {
        name += &format!(" of order {}", space.character_order);
    }
    let sign = match space.sign {
        Sign::Plus => "sign +",
        Sign::Minus => "sign -",
        Sign::Both => "both signs",
    };
    let mut lines = vec![format!("Modular symbols of {name}, {sign}")];
    if space.character_order > 2 {
        lines.push(format!("over Q(z), where z = exp(2πi/{})", space.character_order));
    }
    let (whole, cuspidal, new) = (space.dimension, space.cuspidal_dimension, space.new_dimension);
    lines.push(format!("dimension {whole}, cuspidal {cuspidal}, new {new}"));
    if whole > 0 {
        let shown = joined(space.basis.iter().take(LONGEST_LIST), ", ");
        lines.push(match whole.saturating_sub(LONGEST_LIST) {
            0 => format!("basis: {shown}"),
            rest => format!("basis: {shown}, and {rest} more, which --format json lists"),
        });
    }
    let in_basis = |matrix, i| combination(row(matrix, i).zip(space.basis.iter().cloned()));
    if let Some((SymbolPath { power, from, to }, class)) = path.zip(space.path.as_ref()) {
        let monomial = format!("X^{power}*Y^{}", space.weight as usize - 2 - power);
        let monomial = if space.weight == 2 { "" } else { &monomial };
        lines.push(format!("{monomial}{{{from}, {to}}} = {}", in_basis(class, 0)));
    }
    if let Some(basis) = &space.cuspidal_basis {
        lines.extend((0..basis.height()).map(|i| format!("e{} = {}", i + 1, in_basis(basis, i))));
    }
    let mut text: String = lines.iter().map(|line| wrapped(line)).collect();
    let part = if space.new_subspace { "new" } else { "cuspidal" };
    for (operator, matrix) in matrices(space) {
        text += &format!("{operator} on the {part} part; row i is the image of e_i:\n");
        let rows = || (0..matrix.height()).map(|i| row(matrix, i));
        let width = rows().flatten().map(|entry| entry.len()).max().unwrap_or(0);
        for entries in rows() {
            let entries = entries.map(|entry| format!("{entry:>width$}"));
            text += &format!("  [{}]\n", joined(entries, ", "));
        }
    }
    text
}

/// The entries of a row, as polynomials in z.
fn row(matrix: &CyclotomicMatrix, i: usize) -> impl Iterator<Item = String> {
    (0..matrix.width()).map(move |j| polynomial(&matrix.entry(i, j), "z"))
}
