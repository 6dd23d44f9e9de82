//! `findcurves orbits`: the Galois orbits of newforms of each level, without their periods.

use findcurves::parse::integer;
use findcurves::{GaloisOrbit, Levels, OrbitsRequest, Result};

use crate::cli::output::algebraic::{polynomial, series, signs, space_name};
use crate::cli::output::format::Format;
use crate::cli::output::text::{counted, csv_lines, joined, json_lines, list, wrapped};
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
            session.text(&csv_lines([HEADER]))?;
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
            let found = match count {
                0 => "No orbits of newforms".into(),
                _ => counted(count, "orbit of newforms", "orbits of newforms"),
            };
            let bound =
                self.dimension.map(|d| format!(" of dimension at most {d},")).unwrap_or_default();
            session.text(&wrapped(&format!(
                "{found}{bound} of {}.",
                space_name(levels, weight, character)
            )))?;
        }
        Ok(())
    }
}

const HEADER: [&str; 11] = [
    "label",
    "level",
    "weight",
    "character",
    "dimension",
    "analytic_rank",
    "analytic_rank_proved",
    "atkin_lehner",
    "field_polynomial",
    "field_discriminant",
    "traces",
];

fn csv_row(orbit: &GaloisOrbit) -> [String; 11] {
    let pairs = |signs: &std::collections::BTreeMap<u64, i8>| {
        list(signs.iter().map(|(q, sign)| format!("[{q},{sign}]")))
    };
    [
        orbit.label.clone(),
        orbit.level.to_string(),
        orbit.weight.to_string(),
        orbit.character.to_string(),
        orbit.dimension.to_string(),
        orbit.analytic_rank.to_string(),
        orbit.analytic_rank_proved.to_string(),
        orbit.atkin_lehner.as_ref().map(pairs).unwrap_or_default(),
        orbit.field_polynomial.as_ref().map(list).unwrap_or_default(),
        orbit.field_discriminant.as_ref().map(ToString::to_string).unwrap_or_default(),
        list(&orbit.traces),
    ]
}

fn paragraph(orbit: &GaloisOrbit) -> String {
    let doubt = if orbit.analytic_rank_proved { "" } else { " (not proved)" };
    let mut heading = format!(
        "{}: dimension {}, analytic rank {}{doubt}",
        orbit.label, orbit.dimension, orbit.analytic_rank
    );
    heading.extend(
        orbit
            .atkin_lehner
            .as_ref()
            .filter(|all| !all.is_empty())
            .map(|all| format!(", {}", signs(all))),
    );
    let mut lines = vec![heading];
    if let Some(field) = orbit.hecke_field.as_ref().filter(|_| orbit.dimension > 1) {
        let discriminant = match &orbit.field_discriminant {
            Some(discriminant) => format!("of discriminant {discriminant}"),
            None => "whose discriminant is too hard to factor".into(),
        };
        lines.push(format!(
            "  Hecke field: Q(x), where {} = 0, {discriminant}",
            polynomial(field, "x")
        ));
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
