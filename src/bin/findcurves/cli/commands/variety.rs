//! `findcurves variety`: the arithmetic of the abelian variety of each newform.

use std::time::Duration;

use findcurves::parse::integer;
use findcurves::{AbelianVariety, BigInt, Real, Result, Shard, VarietyRequest};

use crate::cli::output::format::Format;
use crate::cli::output::table::cells;
use crate::cli::output::text::{csv_lines, joined, list, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::seconds;

const KEYS: &str = "label level dimension analytic_rank analytic_rank_proved leading_term l_ratio modular_degree \
    modular_kernel congruence_number component_groups tamagawa_numbers tamagawa_bounds torsion_bounds \
    dual_torsion_bounds sha_bounds intersections notes traces";

/// Give the modular kernel, Tamagawa numbers, torsion, leading term and Sha of the varieties of newforms
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves variety 23
  findcurves variety 389.2.a.a 389.2.a.e --intersections
  findcurves variety 1..100 --dimension 2 --format csv")]
pub(crate) struct Arguments {
    /// Levels, as in 389 or 1..100, or the labels of orbits of weight 2, as in 23.2.a.a
    #[arg(value_name = "LEVELS|LABEL", required = true)]
    subjects: Vec<String>,
    /// Give only those of dimension at most D. Up to 6, that reaches far larger levels
    #[arg(long, value_name = "D", value_parser = integer::<usize>)]
    dimension: Option<usize>,
    /// Also intersect each with the others of its level that are given, inside J0(N)
    #[arg(long)]
    intersections: bool,
    /// The significant digits of the leading term
    #[arg(long, value_name = "N", value_parser = integer::<u32>, default_value_t = Real::DEFAULT_DIGITS)]
    digits: u32,
    /// Leave out the congruence numbers of a level that would take longer than this [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Do only the I-th of N consecutive parts, which have about the same cost
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let mut request = VarietyRequest::named(&self.subjects.join(" "))?;
        request.dimension = self.dimension;
        request.intersections = self.intersections;
        request.digits = self.digits;
        request.time_limit = self.time_limit;
        request.shard = self.shard;

        let (results, keys) =
            (request.run(&session.context)?, Vec::from_iter(KEYS.split_whitespace()));
        if session.format == Format::Csv {
            session.text(&csv_lines([&keys]))?;
        }
        for found in results {
            let all = found?.varieties;
            match session.format {
                Format::Json => session.json(&all)?,
                Format::Csv => {
                    session.text(&csv_lines(all.iter().map(|variety| cells(variety, &keys))))?
                }
                _ => all.iter().try_for_each(|variety| session.paragraph(&paragraph(variety)))?,
            }
        }
        let is_empty = session.format == Format::Table && !session.has_written.get();
        session.text(if is_empty { "No such newforms.\n" } else { "" })
    }
}

fn bounded([low, high]: &[BigInt; 2]) -> String {
    match low {
        _ if low == high => low.to_string(),
        _ if *low == 1.into() => format!("a divisor of {high}"),
        _ => format!("a multiple of {low} that divides {high}"),
    }
}

fn paragraph(a: &AbelianVariety) -> String {
    let doubt = if a.analytic_rank_proved { "" } else { " (not proved)" };
    let order = a.analytic_rank as usize * a.dimension;
    let term = if order == 0 { "L(A,1) = ".into() } else { format!("L(A,s) ~ (s-1)^{order} * ") };
    let mut lines = vec![
        format!("{term}{}, L-ratio {}", a.leading_term, a.l_ratio),
        format!("modular degree {}, modular kernel {}", a.modular_degree, list(&a.modular_kernel)),
    ];
    lines.extend(a.congruence_number.iter().map(|r| format!("congruence number {r}")));
    for ((p, order), bounds) in a.component_groups.iter().zip(a.tamagawa_bounds.values()) {
        lines.push(match order.as_ref().zip(bounds.as_ref()) {
            Some((order, bounds)) => {
                format!("at {p}: {order} geometric components, Tamagawa number {}", bounded(bounds))
            }
            None => format!("at {p}: additive, with a component group that is not determined"),
        });
    }
    lines.push(format!("torsion order of A(Q): {}", bounded(&a.torsion_bounds)));
    lines.push(format!("that of the dual: {}", bounded(&a.dual_torsion_bounds)));
    lines.extend(
        a.sha_bounds.iter().map(|sha| format!("order of Sha, if BSD holds: {}", bounded(sha))),
    );
    let meeting = |(label, group): (&String, &Vec<BigInt>)| {
        format!("the dual meets that of {label} in {}", list(group))
    };
    lines.extend(a.intersections.iter().flatten().map(meeting).chain(a.notes.iter().cloned()));
    let (label, d, rank) = (&a.label, a.dimension, a.analytic_rank);
    format!(
        "{label}: the optimal quotient A, of dimension {d}; each form has analytic rank {rank}{doubt}\n"
    ) + &joined(lines.iter().map(|line| wrapped(&format!("  {line}"))), "")
}
