//! `findcurves stark-heegner`: Darmon's points over ring class fields of real quadratic fields.

use findcurves::parse::integer;
use findcurves::{BigRational, CurveName, PadicNumber, Parity, Result};
use findcurves::{StarkHeegner, StarkHeegnerRequest};
use num_traits::Zero;

use crate::cli::output::algebraic::{in_quadratic_field, polynomial};
use crate::cli::output::format::Format;
use crate::cli::output::table::Table;
use crate::cli::output::text::list;
use crate::cli::session::{Run, Session};
use crate::cli::values::choice;

/// Give the Stark-Heegner points of a real quadratic order, on a curve of prime conductor
///
/// The conductor p must be inert in the order. The points are p-adic, and Darmon's conjecture says
/// that they are defined over the ring class field. They are recognised, and then checked exactly.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves stark-heegner 11a --discriminant 13
  findcurves stark-heegner 11a --from 5 --to 50 --format gp
  findcurves stark-heegner 37a --discriminant 257 --format json
  findcurves stark-heegner 11a --discriminant 21 --sign minus --digits 20")]
pub(crate) struct Arguments {
    /// A label (11a1, 11a, 11.a2), coefficients ([0,-1,1,-10,-20] or [a4,a6]) or an equation
    curve: String,
    /// The discriminant of the order, which need not be maximal
    #[arg(long, value_name = "D", value_parser = integer::<i64>, required_unless_present = "from")]
    discriminant: Option<i64>,
    /// In its place, every discriminant from this in which the conductor is inert
    #[arg(long, value_name = "A", value_parser = integer::<i64>, requires = "to", conflicts_with = "discriminant")]
    from: Option<i64>,
    /// Up to this
    #[arg(long, value_name = "B", value_parser = integer::<i64>, requires = "from")]
    to: Option<i64>,
    /// Work to this many p-adic digits [default: more until the points are recognised, up to 1000
    /// digits or about two minutes a step]
    #[arg(long, value_name = "N", value_parser = integer::<usize>)]
    digits: Option<usize>,
    /// Which symbol: minus gives points over the narrow class field
    #[arg(long, default_value_t, value_parser = choice([
        (Parity::Plus, "The even symbol"),
        (Parity::Minus, "The odd symbol"),
    ]))]
    sign: Parity,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json, Format::Csv, Format::Gp]
    }

    fn run(&self, session: &Session) -> Result<()> {
        let curve: CurveName = self.curve.parse()?;
        let mut request = StarkHeegnerRequest::new(curve, self.discriminant.unwrap_or_default());
        request.digits = self.digits;
        request.sign = self.sign;

        let Some((from, to)) = self.from.zip(self.to) else {
            return print(&request.run(&session.context)?, session);
        };
        let mut all = request.run_over(from..=to, &session.context)?;
        all.try_for_each(|result| print(&result?, session))
    }
}

fn print(result: &StarkHeegner, session: &Session) -> Result<()> {
    match session.format {
        Format::Json => session.json([result]),
        Format::Csv => session.table(Table::of_object(result, &["points", "orbits"]), None),
        Format::Gp if !session.has_written.get() => {
            session.text(&format!("{GP_OPENING}E = ellinit({});\n{}", result.curve, for_gp(result)))
        }
        Format::Gp => session.text(&for_gp(result)),
        _ => session.paragraph(&for_people(result)),
    }
}

const GP_OPENING: &str = "\\\\ Each entry of `points` is [D, h_D, trace, orbits], and an orbit is [x, y] or [x], with x modulo a factor of h_D.
\\\\ What was not recognised is []. The construction is conjectural.
points = List();
";

fn for_gp(result: &StarkHeegner) -> String {
    let over_root = |[a, b]: [String; 2]| format!("{a} + ({b})*Mod('y, 'y^2 - {})", result.d);
    let trace = result.trace.as_deref().map_or("[]".into(), |point| match point {
        [] => "[0]".into(),
        _ => list(point.iter().map(|z| over_root(z.each_ref().map(ToString::to_string)))),
    });
    let in_gp = |coefficients: String| format!("Polrev({coefficients})");
    let orbit = |orbit: &findcurves::PointOrbit| {
        let y = orbit.y.as_ref().map(|y| over_root(y.each_ref().map(|part| in_gp(list(part)))));
        let coordinates = ["'x".into()].into_iter().chain(y);
        list(coordinates.map(|z| format!("Mod({z}, {})", in_gp(list(&orbit.polynomial)))))
    };
    let polynomial = result.polynomial.as_ref().map_or("[]".into(), |h| in_gp(list(h)));
    let orbits = list(result.orbits.iter().flatten().map(orbit));
    format!("listput(~points, [{}, {polynomial}, {trace}, {orbits}]);\n", result.d)
}

/// Long numbers are left whole, so that they can be pasted.
fn for_people(result: &StarkHeegner) -> String {
    let StarkHeegner { d, p, class_number, narrow_class_number, digits, .. } = *result;
    let in_x = |part: &Vec<BigRational>| polynomial(part, "x");
    let exact = |z: &[BigRational; 2]| in_quadratic_field(z, d);
    let local = |[a, b]: &[PadicNumber; 2]| {
        format!("{} + O({p}^{})", in_quadratic_field(&[&a.value, &b.value], d), a.precision)
    };
    let mut lines = vec![format!(
        "D = {d}: class number {class_number}, narrow class number {narrow_class_number}, {digits} digits at p = {p}"
    )];
    lines.extend(result.polynomial.iter().map(|h| format!("h_D(x) = {}", polynomial(h, "x"))));
    for orbit in result.orbits.iter().flatten() {
        lines.push(format!("points with {} = 0:", polynomial(&orbit.polynomial, "x")));
        lines.push(match &orbit.y {
            Some([u, v]) if v.iter().all(Zero::is_zero) => format!("  y = {}", in_x(u)),
            Some(y) => format!("  y = {}", in_quadratic_field(&y.each_ref().map(in_x), d)),
            None => {
                let [a1, a2, a3, a4, a6] = result.curve.ainvs();
                let cubic = [a3 * a3 + a6 * 4, a1 * a3 * 2 + a4 * 4, a1 * a1 + a2 * 4, 4.into()];
                let radicand =
                    orbit.y_radicand.map_or_else(|| polynomial(&cubic, "x"), |m| m.to_string());
                format!("  y is either root of the curve's equation, in Q(x, sqrt({radicand}))")
            }
        });
    }
    let origin = format!("the origin, to {digits} digits");
    for point in &result.points {
        let place = match point.x.as_ref().zip(point.y.as_ref()) {
            None if result.verified => format!(" {origin}"),
            None => " the origin, or too near it for this precision".into(),
            Some(_) if result.verified => continue,
            Some((x, y)) => format!("\n  x = {}\n  y = {}", local(x), local(y)),
        };
        lines.push(format!("form {}:{place}", list(point.form)));
    }
    lines.extend(result.trace.as_deref().map(|trace| match trace {
        [x, y] => format!("trace: ({}, {})", exact(x), exact(y)),
        // The points of the odd symbol come in opposite pairs.
        _ if result.sign == Parity::Minus => "trace: the origin".into(),
        _ => format!("trace: {origin}"),
    }));
    if result.multiplier > 1 {
        let k = result.multiplier;
        lines.push(format!("These are {k} times the points of the primitive symbol: no smaller multiple is recognised."));
    }
    if result.verified && !result.all_at_origin {
        let checks = "the points are on the curve, and their field splits primes as it must";
        lines.push(format!("Verified: {checks}."));
    }
    let caveat = "The construction is conjectural: no theorem makes these p-adic points global.";
    format!("{}\n{caveat}\n", lines.join("\n"))
}
