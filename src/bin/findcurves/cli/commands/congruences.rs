//! `findcurves congruences`: the newforms that are congruent to a given one.

use findcurves::parse::integer;
use findcurves::{Congruence, CongruencesRequest, Levels, Result};

use crate::cli::output::format::Format;
use crate::cli::output::table::cells;
use crate::cli::output::text::{csv_lines, how_many, joined, wrapped};
use crate::cli::session::{Run, Session};

const KEYS: [&str; 7] =
    ["label", "dimension", "class", "primes", "unfactored", "proved", "checked_to"];

/// Find the newforms that are congruent to a curve or an orbit, and modulo which primes
///
/// Two are congruent modulo l if their a_p agree modulo a prime above l, wherever p divides neither l
/// nor a level.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves congruences 389a
  findcurves congruences 52a1 --levels 988 --dimension 1
  findcurves congruences 23.2.a.a --levels 1..100")]
pub(crate) struct Arguments {
    /// A curve (11a1, [0,-1,1,-10,-20] or an equation), or the label of an orbit (23.2.a.a)
    #[arg(value_name = "CURVE|LABEL")]
    form: String,
    /// The levels of the other forms, as in 988 or 1..100 [default: its own]
    #[arg(long, value_name = "LEVELS")]
    levels: Option<String>,
    /// Try only the orbits of dimension at most D. Up to 6, in weight 2, that reaches far larger levels
    #[arg(long, value_name = "D", value_parser = integer::<usize>)]
    dimension: Option<usize>,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let mut request = CongruencesRequest::new(self.form.parse()?);
        request.levels = self.levels.as_deref().map(str::parse::<Levels>).transpose()?;
        request.dimension = self.dimension;

        let (results, mut count) = (request.run(&session.context)?, 0);
        if session.format == Format::Csv {
            session.text(&csv_lines([KEYS]))?;
        }
        for found in results {
            let all = found?.congruences;
            count += all.len();
            match session.format {
                Format::Json => session.json(&all)?,
                Format::Csv => session.text(&csv_lines(all.iter().map(|one| cells(one, &KEYS))))?,
                _ => session.text(&joined(all.iter().map(line), ""))?,
            }
        }
        let total = how_many(count, "orbit is congruent to it.\n", "orbits are congruent to it.\n");
        if session.format == Format::Table { session.paragraph(&total) } else { Ok(()) }
    }
}

fn line(found: &Congruence) -> String {
    let kind = found.class.clone().unwrap_or_else(|| format!("dimension {}", found.dimension));
    let rest = found.unfactored.iter().map(|n| format!("the primes of {n}"));
    let primes = joined(found.primes.iter().map(ToString::to_string).chain(rest), ", ");
    let doubt = if found.proved {
        String::new()
    } else {
        format!("; not proved, but checked to n = {}", found.checked_to)
    };
    wrapped(&format!("{} ({kind}): modulo {primes}{doubt}", found.label))
}
