//! `findcurves symbol`: exact modular symbols of a curve.

use std::path::PathBuf;

use findcurves::parse::integer;
use findcurves::{
    CurveName, Engine, Result, SymbolLocation, SymbolRequest, SymbolSelection, SymbolValue,
};

use crate::cli::output::format::Format;
use crate::cli::output::table::Table;
use crate::cli::output::text::{MANIN_REMARK, list};
use crate::cli::session::{Run, Session};
use crate::cli::values::{PlotArguments, engine};

/// Any format but JSON is laid out whole, in a table.
const BYTES_PER_ROW: usize = 384;

/// Give the modular symbols [r]+ and [r]- of a curve, as exact rationals
///
/// They are the real and imaginary parts of 2πi times the integral of the newform from i∞ to r,
/// divided by the least real and imaginary periods of the curve's minimal model.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves symbol 11a1 0 1/3 -2/7
  findcurves symbol '[0,0,0,101,103]' 1/7
  findcurves symbol 37a1 --denominator 25 --twist -4
  findcurves symbol 11a1 --denominator 1009 --plot symbols.svg
  findcurves symbol 11a1 --all-manin --engine numerical")]
#[command(group = clap::ArgGroup::new("paths").required(true))]
pub(crate) struct Arguments {
    /// A label (11a1, 11a, 11.a2), coefficients ([0,-1,1,-10,-20] or [a4,a6]) or an equation
    curve: String,
    /// Cusps, as in 3/11, -1/7, 0 or oo
    #[arg(value_name = "CUSP", group = "paths")]
    cusps: Vec<String>,
    /// Every cusp a/M in lowest terms with 0 <= a < M
    #[arg(long, value_name = "M", value_parser = integer::<i64>, group = "paths")]
    denominator: Option<i64>,
    /// Every Manin symbol (c:d), which is the path from a/c to b/d with ad - bc = 1
    #[arg(long, group = "paths")]
    all_manin: bool,
    /// How the symbols are found
    #[arg(long, default_value_t, value_parser = engine())]
    engine: Engine,
    /// Take the minimal model of the quadratic twist by D instead
    #[arg(long, value_name = "D", value_parser = integer::<i64>)]
    twist: Option<i64>,
    /// With --denominator, also draw the distribution of the symbols, as SVG, PDF or PNG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    picture: PlotArguments,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let (format, curve) = (session.format, self.curve.parse::<CurveName>()?);
        let cusps = self.cusps.iter().map(|cusp| cusp.parse());
        let paths = match self.denominator {
            Some(m) => SymbolSelection::Denominator(m),
            None if self.all_manin => SymbolSelection::AllManin,
            None => SymbolSelection::Cusps(cusps.collect::<Result<_>>()?),
        };
        let mut request = SymbolRequest::new(curve, paths);
        request.engine = self.engine;
        request.twist = self.twist;
        request.plot = self.picture.plot(&self.plot)?;
        request.bytes_per_value = if format == Format::Json { 0 } else { BYTES_PER_ROW };

        let values = request.run(&session.context)?;
        if format == Format::Json {
            return session.json(values.iter());
        }
        let heading = match self.all_manin {
            false => "cusp",
            true if format == Format::Csv => "manin_symbol",
            true => "(c:d)",
        };
        let mut table = Table::new([heading, "plus", "minus", "engine"]);
        for SymbolValue { place, plus, minus, engine, .. } in values.iter() {
            let place = match place {
                SymbolLocation::Cusp(cusp) => cusp.to_string(),
                SymbolLocation::ManinSymbol(pair) if format == Format::Csv => list(pair),
                SymbolLocation::ManinSymbol([c, d]) => format!("({c}:{d})"),
            };
            table.row([place, plus.to_string(), minus.to_string(), engine.to_string()]);
        }
        session.table(table, values.assumes_manin_constant().then_some(MANIN_REMARK))
    }
}
