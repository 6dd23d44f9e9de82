//! `findcurves twists`: the central values of a curve's quadratic twists.

use std::fmt::Display;
use std::path::PathBuf;

use findcurves::parse::integer;
use findcurves::{
    CurveName, Note, Result, Twist, TwistDistribution, TwistMethod, TwistSummary, TwistsRequest,
};
use rayon::prelude::*;

use crate::cli::output::format::Format;
use crate::cli::output::table::Table;
use crate::cli::output::text::{json_lines, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::{PlotArguments, choice};

const MANIN_NOTE: &str =
    "this assumes that the optimal curve has Manin constant 1; --method symbols does not";
/// Writing a row can take longer than finding it, so threads share the rows, this many at a time.
const ROWS_AT_ONCE: usize = 256;
/// The length of the longest bar of the histogram.
const BAR: u64 = 40;

/// Give L(E_d, 1) for every fundamental discriminant d in a range
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves twists 11a --from -50 --to 50
  findcurves twists 37a --from -100000 --to -1 --summary --plot values.svg
  findcurves twists '[-1,0]' --from 1 --to 100 --method symbols --format json")]
pub(crate) struct Arguments {
    /// A label (11a1, 11a, 11.a2), coefficients ([0,-1,1,-10,-20] or [a4,a6]) or an equation
    curve: String,
    /// The least d
    #[arg(long, value_name = "A", value_parser = integer::<i64>)]
    from: i64,
    /// The greatest d
    #[arg(long, value_name = "B", value_parser = integer::<i64>)]
    to: i64,
    /// How the values are computed
    #[arg(long, default_value_t, value_parser = choice([
        (TwistMethod::Auto, "The cheapest that applies"),
        (TwistMethod::Theta, "A form of weight 3/2 and Waldspurger's formula, unless every twist has a square conductor"),
        (TwistMethod::Symbols, "Sums of exact modular symbols"),
        (TwistMethod::Analytic, "The plain series of each twist"),
    ]))]
    method: TwistMethod,
    /// Give counts of signs and vanishings, and the distribution of the values, instead of a list
    #[arg(long)]
    summary: bool,
    /// Also draw the distribution of the values, as SVG, PDF or PNG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    picture: PlotArguments,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let mut request = TwistsRequest::new(self.curve.parse::<CurveName>()?, self.from..=self.to);
        request.method = self.method;
        request.plot = self.picture.plot(&self.plot)?;

        let format = session.format;
        let note_manin = |is_assumed| {
            if is_assumed && format != Format::Json {
                session.streams.note(Note::Remark(MANIN_NOTE.into()));
            }
        };
        if self.summary {
            let summary = request.summarise(&session.context)?;
            note_manin(summary.assumes_manin_constant);
            return match format {
                Format::Json => session.json([summary]),
                Format::Csv => session.table(growth_table(&summary, "x"), None),
                _ => session.text(&self.report(&summary)),
            };
        }
        for (position, batch) in request.run(&session.context)?.enumerate() {
            let batch = batch?;
            if position == 0 {
                note_manin(batch[0].assumes_manin_constant);
                session.text(&self.header(format))?;
            }
            let parts = batch.par_chunks(ROWS_AT_ONCE).map(|twists| self.lines(twists, format));
            session.text(&session.context.install(|| Ok(parts.collect::<String>()))?)?;
        }
        Ok(())
    }
}

impl Arguments {
    fn header(&self, format: Format) -> String {
        match format {
            Format::Json => String::new(),
            Format::Csv => "d,root_number,value,l_ratio,coefficient,proved,sha\n".into(),
            _ => self.aligned([&"d", &"sign", &"L(E_d,1)", &"L/Ω", &"coefficient", &"Sha"]),
        }
    }

    fn lines(&self, twists: &[Twist], format: Format) -> String {
        let line = |twist: &Twist| {
            let (Twist { d, root_number, l_ratio, proved, .. }, value) = (twist, twist.value());
            let coefficient = twist.coefficient.map(|c| c.to_string()).unwrap_or_default();
            let sha = twist.sha.map(|n| n.to_string()).unwrap_or_default();
            if format == Format::Csv {
                return format!(
                    "{d},{root_number},{value},{l_ratio},{coefficient},{proved},{sha}\n"
                );
            }
            let sign = if *root_number > 0 { "+1" } else { "-1" };
            self.aligned([d, &sign, &value, l_ratio, &coefficient, &sha])
        };
        match format {
            Format::Json => json_lines(twists),
            _ => twists.iter().map(line).collect(),
        }
    }

    /// A line in columns of fixed width, since the rows that follow are not yet known.
    fn aligned(&self, [d, sign, value, ratio, coefficient, sha]: [&dyn Display; 6]) -> String {
        let width = self.from.unsigned_abs().max(self.to.unsigned_abs()).ilog10() as usize + 2;
        let line =
            format!("{d:>width$}  {sign:>4}  {value:<21}  {ratio:>9}  {coefficient:>11}  {sha:>3}");
        line.trim_end().to_owned() + "\n"
    }

    fn report(&self, summary: &TwistSummary) -> String {
        let TwistSummary { curve, count, even, odd, vanishing, .. } = summary;
        let mut text =
            wrapped(&format!("Twists of {curve} with {} ≤ d ≤ {}: {count}", self.from, self.to));
        text += &format!(
            "  root number -1: {odd}\n  root number +1: {even}, of which {vanishing} vanish\n"
        );
        if *even > 0 {
            text += "\nVanishings of root number +1 with |d| ≤ X. The prediction is the conjectured growth\n\
                     X^(3/4), without its power of log X, and is scaled to meet the last row.\n";
            text += &growth_table(summary, "X").to_string();
        }
        let Some(values) = &summary.distribution else { return text };
        let TwistDistribution { mean, largest, log_mean, log_deviation, .. } = values;
        let (value, d) = (largest.value(), largest.d);
        text += &format!(
            "\nValues other than 0: mean {mean}, largest {value} at d = {d}.\n\
             Their logarithms have mean {log_mean} and standard deviation {log_deviation}.\n"
        );
        let tallest = values.histogram.iter().map(|bin| bin.count).max().unwrap_or(1);
        let mut table = Table::new(["from", "below", "count", ""]);
        for bin in &values.histogram {
            let bar = "#".repeat((BAR * bin.count).div_ceil(tallest) as usize);
            table.row([bin.from.to_string(), bin.to.to_string(), bin.count.to_string(), bar]);
        }
        text + &table.to_string()
    }
}

fn growth_table(summary: &TwistSummary, bound: &str) -> Table {
    let mut table = Table::new([bound, "even", "vanishing", "predicted"]);
    for row in &summary.growth {
        table.row([row.x, row.even, row.vanishing, row.predicted].map(|n| n.to_string()));
    }
    table
}
