//! `findcurves orbits`: the Galois orbits of newforms of each level, without their periods.

use findcurves::parse::integer;
use findcurves::{BigInt, GaloisOrbit, Levels, OrbitTwists, OrbitsRequest, Result};

use crate::cli::output::algebraic::{
    combination, polynomial, series, sign_pairs, signs, space_name,
};
use crate::cli::output::format::Format;
use crate::cli::output::script::{list_over, over_field};
use crate::cli::output::table::cells;
use crate::cli::output::text::{csv_lines, how_many, joined, json_lines, list, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::RangeArguments;

/// A table gives this many coefficients, and a script the second number, unless others are asked for.
const SHOWN: usize = 10;
const IN_SCRIPTS: u32 = 100;
/// Up to this dimension a field has a reduced polynomial, in which a table writes the coefficients.
const REDUCED: usize = 6;

const SUBJECTS: &str = "Levels, as in 389 or 1..100, or the labels of orbits, as in 23.2.a.a";

/// List the Galois orbits of newforms of any weight and character, with their fields and ranks
#[derive(clap::Args)]
#[command(mut_arg("levels", |levels| levels.value_name("LEVELS|LABEL").help(SUBJECTS)))]
#[command(after_help = "Examples:
  findcurves orbits 389
  findcurves orbits 23.2.a.a 13.2.e.a
  findcurves orbits 1..100 --dimension 2 --format csv
  findcurves orbits 13 --weight 2..3 --character all
  findcurves orbits 169 --coefficients 30 --charpoly 2,3 --twists")]
pub(crate) struct Arguments {
    #[command(flatten)]
    range: RangeArguments,
    /// Give only the orbits of dimension at most D. Up to 6, in weight 2, that reaches far larger levels
    #[arg(long, value_name = "D", value_parser = integer::<usize>)]
    dimension: Option<usize>,
    /// The weight, at least 2, or a range such as 2..8 [default: 2]
    #[arg(long, value_name = "K", value_parser = weights)]
    weight: Option<[i64; 2]>,
    /// The Dirichlet character modulo the one level, by its Conrey number (4 or 13.4) or its orbit (13.e); or all
    /// [default: 1]
    #[arg(long, value_name = "C")]
    character: Option<String>,
    /// Give a_1 to a_B in any dimension: in the powers of a generator, and on a short basis
    #[arg(long, value_name = "B", value_parser = integer::<u32>)]
    coefficients: Option<u32>,
    /// Give the characteristic polynomial of a_p, for each prime of a list
    #[arg(long, value_name = "P,...", value_parser = integer::<u64>, value_delimiter = ',', action = clap::ArgAction::Append)]
    charpoly: Vec<u64>,
    /// Give complex multiplication, the inner twists and the minimal twist
    #[arg(long)]
    twists: bool,
}

fn weights(text: &str) -> Result<[i64; 2]> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    Ok([integer(first)?, integer(last)?])
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json, Format::Csv, Format::Gp, Format::Sage, Format::Magma]
    }

    fn run(&self, session: &Session) -> Result<()> {
        let range = self.weight.filter(|[first, last]| first != last);
        let weight = self.weight.filter(|_| range.is_none()).map(|[weight, _]| weight);
        let named = |text: &str| OrbitsRequest::named(text, weight, self.character.as_deref());
        let mut request = self.range.read(session, named)?;
        request.shard = self.range.shard;
        request.search = self.range.search;
        request.dimension = self.dimension;
        range.inspect(|&[first, last]| (request.weight, request.last_weight) = (first, Some(last)));
        request.coefficients =
            self.coefficients.or(session.format.is_script().then_some(IN_SCRIPTS));
        request.charpoly = self.charpoly.clone();
        request.twists = self.twists;

        let weights =
            range.map_or(request.weight.to_string(), |[first, last]| format!("{first}..{last}"));
        let (character, all_characters) = (request.character, request.all_characters);
        let keys = self.further_keys();
        let (format, is_by_level) = (session.format, request.labels.is_empty());
        let results = request.run(&session.context)?;
        if format == Format::Csv {
            session.text(&csv_lines([COLUMNS.iter().map(|(name, _)| name).chain(&keys)]))?;
        } else if format.is_script() {
            session.text(&list_over(format, "orbits", "x"))?;
        }
        let (mut levels, mut count) = (Levels::default(), 0);
        for found in results {
            let found = found?;
            levels.extend([found.level]);
            count += found.orbits.len();
            session.text(&match format {
                Format::Json => json_lines(&found.orbits),
                Format::Csv => csv_lines(found.orbits.iter().map(|orbit| csv_row(orbit, &keys))),
                Format::Table => found.orbits.iter().map(paragraph).collect(),
                _ => found.orbits.iter().filter_map(|orbit| statement(orbit, format)).collect(),
            })?;
        }
        if format == Format::Table && is_by_level && !levels.is_empty() {
            let found = how_many(count, "orbit of newforms", "orbits of newforms");
            let bound =
                self.dimension.map(|d| format!(" of dimension at most {d},")).unwrap_or_default();
            let space = space_name(levels, weights, character)
                + if all_characters { ", any character" } else { "" };
            session.text(&wrapped(&format!("{found}{bound} of {space}.")))?;
        }
        Ok(())
    }
}

impl Arguments {
    /// The keys of JSON that the options add to CSV.
    fn further_keys(&self) -> Vec<&'static str> {
        let groups = [
            (self.coefficients.is_some(), "hecke_field q_expansion basis coefficients"),
            (!self.charpoly.is_empty(), "charpolys"),
            (
                self.twists,
                "cm inner_twist_count inner_twists is_twist_minimal minimal_twist twists_proved",
            ),
        ];
        groups.into_iter().filter(|group| group.0).flat_map(|group| group.1.split(' ')).collect()
    }
}

fn statement(orbit: &GaloisOrbit, format: Format) -> Option<String> {
    let (field, an) = orbit.hecke_field.as_ref().zip(orbit.q_expansion.as_ref())?;
    Some(over_field(format, ("orbits", "x", &orbit.label), field, an, None))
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

fn csv_row(orbit: &GaloisOrbit, keys: &[&str]) -> Vec<String> {
    let further = if keys.is_empty() { Vec::new() } else { cells(orbit, keys) };
    COLUMNS.iter().map(|(_, cell)| cell(orbit)).chain(further).collect()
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
            Some(discriminant) => format!(", of discriminant {discriminant}"),
            None if orbit.dimension > REDUCED => String::new(),
            None => ", whose discriminant is too hard to factor".into(),
        };
        let equation = polynomial(field, "x");
        lines.push(format!("  Hecke field: Q(x), where {equation} = 0{discriminant}"));
    }
    for chi in orbit.character_values.iter().flatten() {
        let is_real = *chi.angle.denom() <= 2.into();
        let root = if is_real { String::new() } else { format!(" = exp(2πi·{})", chi.angle) };
        lines.push(format!("  χ({}) = {}{root}", chi.n, polynomial(&chi.value, "x")));
    }
    match (&orbit.q_expansion, orbit.basis.as_ref().zip(orbit.coefficients.as_ref())) {
        (_, Some((basis, an))) if orbit.dimension > REDUCED => {
            let name = |i: usize| format!("b{}", i + 1);
            lines.extend(
                basis
                    .iter()
                    .enumerate()
                    .map(|(i, b)| format!("  {} = {}", name(i), polynomial(b, "x"))),
            );
            let on_basis = |a: &Vec<BigInt>| {
                combination(a.iter().enumerate().map(|(i, c)| (c.to_string(), name(i))))
            };
            lines.extend(an.iter().zip(1..).map(|(a, n)| format!("  a_{n} = {}", on_basis(a))));
        }
        (Some(an), asked) => {
            lines.push(format!("  f = {}", series(an, asked.map_or(SHOWN, |_| an.len()))))
        }
        _ => lines.push(format!("  traces: {}", joined(orbit.traces.iter().take(SHOWN), " "))),
    }
    let charpoly = |(p, h): (&u64, &Vec<BigInt>)| {
        format!("  characteristic polynomial of a_{p}: {}", polynomial(h, "t"))
    };
    lines.extend(orbit.charpolys.iter().map(charpoly).chain(orbit.twists.iter().map(twists)));
    lines.iter().map(|line| wrapped(line)).collect::<String>() + "\n"
}

fn twists(found: &OrbitTwists) -> String {
    let cm = if found.cm == 0 { "no CM".into() } else { format!("CM by {}", found.cm) };
    let minimal =
        found.minimal_twist.as_deref().unwrap_or("not found, since another space is too large");
    let doubt = if found.twists_proved { "" } else { " (not proved)" };
    format!(
        "  {cm}; inner twists {}; minimal twist {minimal}{doubt}",
        joined(&found.inner_twists, ", ")
    )
}
