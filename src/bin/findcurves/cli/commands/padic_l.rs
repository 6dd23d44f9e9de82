//! `findcurves padic-l`: the p-adic L-series of a curve.

use std::path::PathBuf;

use findcurves::parse::{integer, range};
use findcurves::{Engine, Error, PadicLRequest, PadicMethod, PadicNumber, PadicSeries, Result};

use crate::cli::output::format::Format;
use crate::cli::output::table::Table;
use crate::cli::output::text::{MANIN_REMARK, inert, joined, list};
use crate::cli::session::{Run, Session};
use crate::cli::values::{ReadingArguments, choice, engine};

/// Give the p-adic L-series of a curve, at a prime that is not additive
///
/// The series is in T = γ - 1 with γ = 1 + p (5 for p = 2), divided by the curve's real period. At a
/// supersingular prime it is G + αH, where α is a root of X^2 - a_p X + p.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves padic-l 11a1 5
  findcurves padic-l 389a1 5 --terms 4 --precision 3
  findcurves padic-l 11a1 11 --precision 50 --method overconvergent
  findcurves padic-l 11a1 3..20 --invariants
  findcurves padic-l 1058d1 5 --sha
  findcurves padic-l 37a1 5 --twist -4 --format json")]
pub(crate) struct Arguments {
    /// A label (11a1, 11a, 11.a2), coefficients ([0,-1,1,-10,-20] or [a4,a6]) or an equation
    #[arg(required_unless_present = "input")]
    curve: Option<String>,
    /// The prime, or a range such as 5..100
    #[arg(required_unless_present = "input")]
    p: Option<String>,
    /// Read the curves from a file, or from standard input for -. Only P is then given
    #[arg(long, value_name = "FILE", conflicts_with = "p")]
    input: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingArguments,
    /// The component of the Ith power of the Teichmüller character
    #[arg(long, value_name = "I", value_parser = integer::<i64>, default_value_t = 0)]
    branch: i64,
    /// Also give Iwasawa's λ and μ
    #[arg(long)]
    invariants: bool,
    /// Also give the p-adic regulator and the power of p in Sha: in rank 0 at an odd prime, and otherwise
    /// at a good ordinary one from 5 on
    #[arg(long)]
    sha: bool,
    /// Give the coefficients of T^0 to T^(T-1)
    #[arg(long, value_name = "T", value_parser = integer::<usize>, default_value_t = PadicLRequest::DEFAULT_TERMS)]
    terms: usize,
    /// Give each coefficient to at least O(p^K) [default: what takes a moment]
    #[arg(long, value_name = "K", value_parser = integer::<u32>)]
    precision: Option<u32>,
    /// How the series is found
    #[arg(long, default_value_t, value_parser = choice([
        (PadicMethod::Auto, "The cheapest"),
        (PadicMethod::Riemann, "Riemann sums, which take p times as long for each further digit"),
        (PadicMethod::Overconvergent, "Overconvergent symbols, in time polynomial in the digits"),
    ]))]
    method: PadicMethod,
    /// How the modular symbols of a Riemann sum are found
    #[arg(long, default_value_t, value_parser = engine())]
    engine: Engine,
    /// Take the minimal model of the quadratic twist by D instead
    #[arg(long, value_name = "D", value_parser = integer::<i64>)]
    twist: Option<i64>,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let (first, context) = (self.curve.as_deref(), &session.context);
        let missing = || Error::Input("give a prime, or a range of them".into());
        let primes = self.p.as_deref().or(first).ok_or_else(missing)?;
        let curves = self.reading.curves(self.input.as_deref(), self.curve.as_slice(), session)?;
        let (primes, is_range) = (range(primes)?, primes.contains(".."));
        let Some(curve) = curves.iter().next() else { return Ok(()) };
        let mut request = PadicLRequest::new(curve.clone(), *primes.start());
        request.terms = self.terms;
        request.precision = self.precision;
        request.method = self.method;
        request.engine = self.engine;
        request.twist = self.twist;
        request.branch = self.branch;
        request.invariants = self.invariants;
        request.sha = self.sha;

        if self.input.is_none() && !is_range {
            return print(&request.run(context)?, false, false, session);
        }
        let has_names = curves.has_names();
        let mut all = request.run_over(curves, primes, context)?;
        all.try_for_each(|series| print(&series?, true, has_names, session))
    }
}

/// One series, which may be among several.
fn print(series: &PadicSeries, is_listed: bool, has_names: bool, session: &Session) -> Result<()> {
    let remark = series.assumes_manin_constant.then_some(MANIN_REMARK);
    match session.format {
        Format::Json => session.json([series]),
        Format::Csv => session.table(columns(series, is_listed, has_names), remark),
        _ if !is_listed => session.table(for_people(series), remark),
        _ => {
            let name = series.name.as_ref().map(|name| name.replace(char::is_control, " ") + ": ");
            let name = name.unwrap_or_default();
            session.paragraph(&format!("{name}{} at {}\n", series.curve, series.p))?;
            session.table(for_people(series), remark)
        }
    }
}

/// The coefficients of each power of T: one, or those of G and H.
fn rows(series: &PadicSeries) -> impl Iterator<Item = Vec<&PadicNumber>> {
    let parts = || [&series.coefficients].into_iter().chain(&series.alpha_coefficients);
    (0..series.coefficients.len()).map(move |i| parts().map(|part| &part[i]).collect())
}

fn for_people(series: &PadicSeries) -> Table {
    let p = series.p;
    let mut table = match series.alpha_coefficients {
        Some(_) => Table::new(["term", "G", "valuation", "H", "valuation"]),
        None => Table::new(["term", "coefficient", "valuation"]),
    };
    for (i, row) in rows(series).enumerate() {
        let valuation = |c: &PadicNumber| {
            c.valuation(p).map_or(format!("≥{}", c.precision), |v| v.to_string())
        };
        let cells = row.into_iter().flat_map(|c| [written(c, p), valuation(c)]);
        table.row([format!("T^{i}")].into_iter().chain(cells));
    }
    if series.alpha_coefficients.is_some() {
        let equation = format!("α² − a_{p}·α + {p} = 0");
        table.remark(format!("{p} is supersingular: the series is G + αH, where {equation}."));
    }
    if let Some(found) = &series.invariants {
        let signs = match (found.mu.len(), found.are_sprungs) {
            (1, _) => String::new(),
            (_, true) => format!(", for Sprung's two series, since a_{p} ≠ 0"),
            (_, false) => ", for Pollack's plus and minus series".into(),
        };
        let doubt = if found.are_proved { "proved" } else { "not proved: μ may be smaller" };
        let (lambda, mu) = (joined(&found.lambda, ", "), joined(&found.mu, ", "));
        table.remark(format!("λ = {lambda} and μ = {mu}{signs}; {doubt}."));
    }
    if let Some(sha) = &series.sha {
        let (order, regulator) = (sha.order_of_vanishing, written(&sha.regulator, p));
        let rank = match order == sha.rank {
            true => "and so is the rank".into(),
            false => format!("since {p} is split, and the rank is {}", sha.rank),
        };
        table.remark(format!(
            "The order of vanishing is {order}, {rank}; the regulator is {regulator}."
        ));
        let bound = if sha.sha_valuation_is_bound {
            "by Kato's theorem it is at most that"
        } else {
            "it is not proved to be a bound"
        };
        let size = format!("{p}^{}", sha.sha_valuation);
        table.remark(format!("By conjecture the {p}-part of Sha has order {size}; {bound}."));
    }
    table
}

fn written(x: &PadicNumber, p: u64) -> String {
    format!("{} + O({p}^{})", x.value, x.precision)
}

/// Among several series, each row has the columns for α, and names its curve.
fn columns(series: &PadicSeries, is_listed: bool, has_names: bool) -> Table {
    let header = ["p", "power", "value", "precision", "alpha_value", "alpha_precision"];
    let width = if series.alpha_coefficients.is_some() || is_listed { 6 } else { 4 };
    let mut shared = Vec::new();
    if is_listed {
        shared.extend([("ainvs", series.curve.to_string()), ("branch", series.branch.to_string())]);
    }
    if let Some(found) = &series.invariants {
        let cell = |values: Vec<i64>| {
            if let [value] = values[..] { value.to_string() } else { list(values) }
        };
        shared.push(("lambda", cell(found.lambda.iter().map(|&n| n.into()).collect())));
        shared.push(("mu", cell(found.mu.iter().map(|&n| n.into()).collect())));
        shared.push(("invariants_proved", found.are_proved.to_string()));
    }
    if let Some(sha) = &series.sha {
        shared.extend([
            ("order_of_vanishing", sha.order_of_vanishing.to_string()),
            ("regulator_value", sha.regulator.value.to_string()),
            ("regulator_precision", sha.regulator.precision.to_string()),
            ("sha_valuation", sha.sha_valuation.to_string()),
            ("sha_valuation_is_bound", sha.sha_valuation_is_bound.to_string()),
            ("rank", sha.rank.to_string()),
        ]);
    }
    shared.extend(has_names.then(|| ("name", inert(series.name.as_deref().unwrap_or_default()))));
    let mut table = Table::new(header[..width].iter().chain(shared.iter().map(|(name, _)| name)));
    for (i, row) in rows(series).enumerate() {
        let mut cells = vec![series.p.to_string(), i.to_string()];
        cells.extend(row.into_iter().flat_map(|c| [c.value.to_string(), c.precision.to_string()]));
        cells.resize(width, String::new());
        table.row(cells.into_iter().chain(shared.iter().map(|(_, cell)| cell.clone())));
    }
    table
}
