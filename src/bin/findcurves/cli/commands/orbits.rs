//! `findcurves orbits`: the Galois orbits of newforms of each level, without their periods.

use findcurves::parse::integer;
use findcurves::{BigInt, GaloisOrbit, Levels, OrbitsRequest, Result};

use crate::cli::output::algebraic::{polynomial, series, sign_pairs, signs, space_name};
use crate::cli::output::format::Format;
use crate::cli::output::text::{csv_lines, how_many, joined, json_lines, list, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::RangeArguments;

/// A table gives this many coefficients.
const SHOWN: usize = 10;

const SUBJECTS: &str = "Levels, as in 389 or 1..100, or the labels of orbits, as in 23.2.a.a";

/// List the Galois orbits of newforms of any weight and character, with their fields and ranks
#[derive(clap::Args)]
#[command(mut_arg("levels", |levels| levels.value_name("LEVELS|LABEL").help(SUBJECTS)))]
#[command(after_help = "Examples:
  findcurves orbits 389
  findcurves orbits 23.2.a.a 13.2.e.a
  findcurves orbits 1..100 --dimension 2 --format csv
  findcurves orbits 13 --weight 3 --character 2")]
pub(crate) struct Arguments {
    #[command(flatten)]
    range: RangeArguments,
    /// Give only the orbits of dimension at most D. Up to 6, in weight 2, that reaches far larger levels
    #[arg(long, value_name = "D", value_parser = integer::<usize>)]
    dimension: Option<usize>,
    /// The weight, at least 2 [default: 2]
    #[arg(long, value_name = "K", value_parser = integer::<i64>)]
    weight: Option<i64>,
    /// The Dirichlet character modulo the one level, by its Conrey number: 4 or 13.4 [default: 1]
    #[arg(long, value_name = "C")]
    character: Option<String>,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let named = |text: &str| OrbitsRequest::named(text, self.weight, self.character.as_deref());
        let mut request = self.range.read(session, named)?;
        request.shard = self.range.shard;
        request.search = self.range.search;
        request.dimension = self.dimension;

        let (weight, character) = (request.weight, request.character);
        let (format, is_by_level) = (session.format, request.labels.is_empty());
        let results = request.run(&session.context)?;
        if format == Format::Csv {
            session.text(&csv_lines([COLUMNS.map(|(name, _)| name)]))?;
        }
        let (mut levels, mut count) = (Levels::default(), 0);
        for found in results {
            let found = found?;
            levels.extend([found.level]);
            count += found.orbits.len();
            session.text(&match format {
                Format::Json => json_lines(&found.orbits),
                Format::Csv => csv_lines(found.orbits.iter().map(csv_row)),
                _ => found.orbits.iter().map(paragraph).collect(),
            })?;
        }
        if format == Format::Table && is_by_level && !levels.is_empty() {
            let found = how_many(count, "orbit of newforms", "orbits of newforms");
            let bound =
                self.dimension.map(|d| format!(" of dimension at most {d},")).unwrap_or_default();
            let space = space_name(levels, weight, character);
            session.text(&wrapped(&format!("{found}{bound} of {space}.")))?;
        }
        Ok(())
    }
}

/// The name of a column of CSV, and how its cell is made.
type Column = (&'static str, fn(&GaloisOrbit) -> String);

const COLUMNS: [Column; 11] = [
    ("label", |orbit| orbit.label.clone()),
    ("level", |orbit| orbit.level.to_string()),
    ("weight", |orbit| orbit.weight.to_string()),
    ("character", |orbit| orbit.character.to_string()),
    ("dimension", |orbit| orbit.dimension.to_string()),
    ("analytic_rank", |orbit| orbit.analytic_rank.to_string()),
    ("analytic_rank_proved", |orbit| orbit.analytic_rank_proved.to_string()),
    ("atkin_lehner", |orbit| orbit.atkin_lehner.iter().map(sign_pairs).collect()),
    ("field_polynomial", |orbit| orbit.field_polynomial.iter().map(list).collect()),
    ("field_discriminant", |orbit| {
        orbit.field_discriminant.iter().map(BigInt::to_string).collect()
    }),
    ("traces", |orbit| list(&orbit.traces)),
];

fn csv_row(orbit: &GaloisOrbit) -> [String; 11] {
    COLUMNS.map(|(_, cell)| cell(orbit))
}

fn paragraph(orbit: &GaloisOrbit) -> String {
    let doubt = if orbit.analytic_rank_proved { "" } else { " (not proved)" };
    let GaloisOrbit { label, dimension, analytic_rank: rank, .. } = orbit;
    let mut heading = format!("{label}: dimension {dimension}, analytic rank {rank}{doubt}");
    if let Some(all) = orbit.atkin_lehner.as_ref().filter(|all| !all.is_empty()) {
        heading += &format!(", {}", signs(all));
    }
    let mut lines = vec![heading];
    if let Some(field) = orbit.hecke_field.as_ref().filter(|_| orbit.dimension > 1) {
        let discriminant = match &orbit.field_discriminant {
            Some(discriminant) => format!("of discriminant {discriminant}"),
            None => "whose discriminant is too hard to factor".into(),
        };
        let equation = polynomial(field, "x");
        lines.push(format!("  Hecke field: Q(x), where {equation} = 0, {discriminant}"));
    }
    for chi in orbit.character_values.iter().flatten() {
        let is_real = *chi.angle.denom() <= 2.into();
        let root = if is_real { String::new() } else { format!(" = exp(2πi·{})", chi.angle) };
        lines.push(format!("  χ({}) = {}{root}", chi.n, polynomial(&chi.value, "x")));
    }
    lines.push(match &orbit.q_expansion {
        Some(an) => format!("  f = {}", series(an, SHOWN)),
        None => format!("  traces: {}", joined(orbit.traces.iter().take(SHOWN), " ")),
    });
    lines.iter().map(|line| wrapped(line)).collect::<String>() + "\n"
}
