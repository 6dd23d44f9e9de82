//! `findcurves heegner`: traces of Heegner points, and their indices.

use std::time::Duration;

use findcurves::parse::integer;
use findcurves::{
    BigRational, CurveName, Discriminants, HeegnerPoint, HeegnerPoints, HeegnerRequest, Result,
};

use crate::cli::output::algebraic::in_quadratic_field;
use crate::cli::output::format::Format;
use crate::cli::output::generators::{affine, coordinates};
use crate::cli::output::table::Table;
use crate::cli::output::text::{joined, list, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::seconds;

/// Give the trace P of a Heegner point, its height, and its index m, with P = m·G + torsion
///
/// P is rational if the root number is -1, and otherwise lies over Q(√D).
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves heegner 37a --discriminant -67
  findcurves heegner 11a --discriminant -7
  findcurves heegner 37a --from -100 --to -5 --format json")]
pub(crate) struct Arguments {
    /// A label (37a1, 37a, 37.a1), coefficients or an equation
    curve: String,
    /// A negative fundamental discriminant, in whose field every bad prime splits
    #[arg(long, value_name = "D", value_parser = integer::<i64>, required_unless_present = "from", conflicts_with_all = ["from", "to"])]
    discriminant: Option<i64>,
    /// Take every such discriminant from this one
    #[arg(long, value_name = "A", value_parser = integer::<i64>, requires = "to")]
    from: Option<i64>,
    /// Take every such discriminant up to this one
    #[arg(long, value_name = "B", value_parser = integer::<i64>, requires = "from")]
    to: Option<i64>,
    /// Give up on the generator G after this long [default: 600]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let discriminants = match self.from.zip(self.to) {
            Some((from, to)) => Discriminants::Range(from..=to),
            None => Discriminants::One(self.discriminant.unwrap_or_default()),
        };
        let mut request = HeegnerRequest::new(self.curve.parse::<CurveName>()?, discriminants);
        request.time_limit = self.time_limit;

        let HeegnerPoints { label, root_number, generator, mut traces, .. } =
            request.run(&session.context)?;
        if session.format == Format::Json {
            return traces.try_for_each(|trace| session.json([trace?]));
        }
        let traces: Vec<_> = traces.collect::<Result<_>>()?;
        if session.format == Format::Table {
            session.text(&wrapped(&match generator {
                Some(g) => format!("{label}: P = index·G + torsion, with G = {}", affine(&g)),
                None if root_number > 0 => format!(
                    "{label}: P = index·G + torsion, where G generates E(Q(√d)) modulo torsion"
                ),
                None => format!("{label} has analytic rank above 1, so each P is a torsion point"),
            }))?;
        }
        session.table(table(&traces, root_number, session.format), None)
    }
}

fn table(traces: &[HeegnerPoint], root_number: i8, format: Format) -> Table {
    let is_csv = format == Format::Csv;
    let mut table = match (is_csv, root_number) {
        (true, 1) => Table::new(["d", "index", "point", "height", "generator"]),
        (true, _) => Table::new(["d", "index", "point", "height"]),
        _ => Table::new(["d", "index", "height", "point"]),
    };
    for HeegnerPoint { d, point, index, height, quadratic, .. } in traces {
        let over_root = |point: &[[BigRational; 2]; 2]| match is_csv {
            true => list(point.iter().map(list)),
            false => format!("({})", joined(point.iter().map(|z| in_quadratic_field(z, *d)), ", ")),
        };
        let point = match quadratic {
            Some(quadratic) => quadratic.point.as_ref().map(over_root),
            None => point.as_ref().map(if is_csv { coordinates } else { affine }),
        };
        let [d_cell, index, height] = [d.to_string(), index.to_string(), height.to_string()];
        if is_csv {
            let generator = quadratic.iter().map(|own| own.generator.as_ref().map(over_root));
            let cells = [d_cell, index, point.unwrap_or_default(), height].into_iter();
            table.row(cells.chain(generator.map(Option::unwrap_or_default)));
        } else {
            table.row([d_cell, index, height, point.unwrap_or("O".into())]);
        }
    }
    table
}
