//! `findcurves surfaces`: the curve of genus 2 of each newform of dimension 2.

use findcurves::{NoCurve, Result, Shard, Surface, SurfacesRequest};

use crate::cli::output::algebraic::polynomial;
use crate::cli::output::format::Format;
use crate::cli::output::script::{comment, genus_two, list_over};
use crate::cli::output::table::cells;
use crate::cli::output::text::{csv_lines, how_many, joined, json_lines, wrapped};
use crate::cli::session::{Run, Session};

const KEYS: [&str; 8] = [
    "label",
    "level",
    "field_discriminant",
    "curve",
    "reason",
    "discriminant",
    "checked_to",
    "proved",
];

const EVIDENCE: &str = "Each curve has the bad primes of its newform, and its Euler factors up to 1000. \
    That is strong evidence of an isogeny, and not a proof.";

/// Find the curve of genus 2 of each newform of dimension 2
///
/// A curve is accepted by its bad primes and its Euler factors up to 1000, which is strong evidence
/// and not a proof.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves surfaces 23
  findcurves surfaces 1..100 --format csv
  findcurves surfaces 67.2.a.b --format gp")]
pub(crate) struct Arguments {
    /// Levels, as in 23 or 1..100, or the labels of orbits, as in 23.2.a.a
    #[arg(value_name = "LEVELS|LABEL", required = true)]
    subjects: Vec<String>,
    /// Do only the I-th of N consecutive parts, which have about the same cost
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json, Format::Csv, Format::Gp, Format::Sage, Format::Magma]
    }

    fn run(&self, session: &Session) -> Result<()> {
        let mut request = SurfacesRequest::named(&self.subjects.join(" "))?;
        request.shard = self.shard;

        let (results, format) = (request.run(&session.context)?, session.format);
        if format == Format::Csv {
            session.text(&csv_lines([KEYS]))?;
        } else if format.is_script() {
            session.text(&(comment(format, EVIDENCE) + &list_over(format, "curves", "x")))?;
        }
        let (mut surfaces, mut curves) = (0, 0);
        for found in results {
            let all = found?.surfaces;
            surfaces += all.len();
            curves += all.iter().filter(|surface| surface.curve.is_some()).count();
            session.text(&match format {
                Format::Json => json_lines(&all),
                Format::Csv => csv_lines(all.iter().map(|surface| cells(surface, &KEYS))),
                Format::Table => joined(all.iter().map(paragraph), ""),
                _ => joined(all.iter().map(|surface| statement(surface, format)), ""),
            })?;
        }
        let total = match (surfaces, curves) {
            (0, _) => "No newforms of dimension 2.".into(),
            (_, 0) => format!("No curves for {}.", how_many(surfaces, "surface", "surfaces")),
            _ => format!(
                "{} for {}. {EVIDENCE}",
                how_many(curves, "curve", "curves"),
                how_many(surfaces, "surface", "surfaces")
            ),
        };
        if format == Format::Table { session.paragraph(&wrapped(&total)) } else { Ok(()) }
    }
}

fn without_curve(surface: &Surface) -> String {
    let doubt = if surface.reason == Some(NoCurve::WeilRestriction) {
        ", by numerical evidence"
    } else {
        ""
    };
    format!("{}{doubt}", joined(surface.reason, ""))
}

fn statement(surface: &Surface, format: Format) -> String {
    match &surface.curve {
        Some(equation) => genus_two(format, &surface.label, equation),
        None => comment(format, &format!("{}: {}", surface.label, without_curve(surface))),
    }
}

fn paragraph(surface: &Surface) -> String {
    let heading =
        format!("{}: Hecke field of discriminant {}\n", surface.label, surface.field_discriminant);
    let Some(([f, h], discriminant)) = surface.curve.as_ref().zip(surface.discriminant.as_ref())
    else {
        return heading + &format!("  {}\n", without_curve(surface));
    };
    let left = match polynomial(h, "x") {
        _ if h.is_empty() => String::new(),
        h if h == "1" => " + y".into(),
        h if h.contains(' ') => format!(" + ({h})*y"),
        h => format!(" + {h}*y"),
    };
    heading
        + &wrapped(&format!("  y^2{left} = {}", polynomial(f, "x")))
        + &wrapped(&format!("  discriminant {discriminant}"))
}
