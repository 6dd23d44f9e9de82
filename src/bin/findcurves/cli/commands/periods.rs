//! `findcurves periods`: the newforms of a space, with their period matrices and L-values.

use findcurves::parse::integer;
use findcurves::{NewformOrbit, PeriodsRequest, Real, Result};

use crate::cli::output::algebraic::{
    combination, complex, polynomial, power, series, signs, space_name,
};
use crate::cli::output::format::Format;
use crate::cli::output::text::{counted, joined, wrapped};
use crate::cli::session::{Run, Session};
use crate::cli::values::PathArguments;

/// A table gives this many coefficients, unless others are asked for.
const SHOWN_COEFFICIENTS: usize = 10;

/// Above this dimension a table leaves the period matrix to JSON.
const LARGEST_SHOWN: usize = 6;

/// List the Galois orbits of newforms of any weight and character, with their periods and L-values
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves periods 23
  findcurves periods 389.2.a.b --path 0 1/3
  findcurves periods 1 --weight 12 --digits 30
  findcurves periods 13 --character 4 --format json")]
pub(crate) struct Arguments {
    /// The level, or the label of one orbit, such as 23.2.a.a
    #[arg(value_name = "N|LABEL")]
    space: String,
    /// The weight, at least 2 [default: 2]
    #[arg(long, value_name = "K", value_parser = integer::<i64>)]
    weight: Option<i64>,
    /// The Dirichlet character modulo N, by its Conrey number: 4 or 13.4 [default: 1]
    #[arg(long, value_name = "C")]
    character: Option<String>,
    #[command(flatten)]
    path: PathArguments,
    /// The significant digits of each real number
    #[arg(long, value_name = "N", default_value_t = Real::DEFAULT_DIGITS, value_parser = integer::<u32>)]
    digits: u32,
    /// Give the traces and the q-expansion as far as a_B, whatever the dimension
    #[arg(long, value_name = "B", value_parser = integer::<u32>)]
    coefficients: Option<u32>,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table, Format::Json]
    }

    fn run(&self, session: &Session) -> Result<()> {
        let mut request =
            PeriodsRequest::named(&self.space, self.weight, self.character.as_deref())?;
        let (level, weight, character) = (request.level, request.weight, request.character);
        request.path = self.path.read();
        request.digits = self.digits;
        request.coefficients = self.coefficients;

        let orbits = request.run(&session.context)?;
        if session.format == Format::Json {
            return session.json(&orbits);
        }
        let shown = self.coefficients.map_or(SHOWN_COEFFICIENTS, |count| count as usize);
        let text: String = orbits.iter().map(|orbit| paragraph(orbit, shown)).collect();
        let found = match orbits.len() {
            0 => "No newforms".into(),
            count => counted(count, "orbit of newforms", "orbits of newforms"),
        };
        let space = space_name(level, weight, character);
        session.text(&(text + &wrapped(&format!("{found} of {space}."))))
    }
}

fn paragraph(orbit: &NewformOrbit, shown: usize) -> String {
    let (values, is_rational) = (&orbit.values, orbit.dimension == 1);
    let mut lines = Vec::new();
    if !is_rational {
        lines.push(format!("Hecke field: Q(x), where {} = 0", polynomial(&orbit.hecke_field, "x")));
        lines.push(format!("traces: {}", joined(orbit.traces.iter().take(shown), " ")));
        let reduced = orbit.field_polynomial.as_ref().map(|field| polynomial(field, "x"));
        if let Some((field, discriminant)) = reduced.zip(orbit.field_discriminant.as_ref()) {
            lines.push(format!("reduced polynomial {field}, field discriminant {discriminant}"));
        }
    }
    lines.extend(orbit.atkin_lehner.as_ref().filter(|all| !all.is_empty()).map(signs));
    let is_short = orbit.dimension <= LARGEST_SHOWN;
    if let Some(an) = orbit.q_expansion.as_ref().filter(|an| is_short || an.len() == shown) {
        lines.push(format!("f = {}", series(an, shown)));
    }
    lines.push(format!(
        "real volume {}, imaginary volume {}, real components {}",
        values.real_volume, values.imaginary_volume, orbit.real_components
    ));
    lines.push(format!("L-ratios: {}", joined(&values.l_ratios, ", ")));
    lines.extend(orbit.modular_degree.iter().map(|degree| format!("modular degree: {degree}")));
    for (x, l_values) in values.embeddings.iter().zip(&values.l_values) {
        let place = if is_rational { String::new() } else { format!("at x = {}: ", complex(x)) };
        let named = l_values.iter().zip(1..).map(|(z, j)| format!("L({j})={}", complex(z)));
        lines.push(place + &joined(named, ", "));
    }
    if is_short {
        for (form, row) in orbit.integral_basis.iter().zip(&values.period_matrix) {
            let terms = form.iter().zip(1..=shown).map(|(a, n)| (a.to_string(), power("q", n)));
            let name = if is_rational { "f".into() } else { combination(terms) + " + …" };
            lines.push(format!("periods of {name}: {}", joined(row.iter().map(complex), ", ")));
        }
    } else {
        lines.push("The period matrix is given by --format json.".into());
    }
    if let (Some(periods), Some(coordinates)) = (&values.path_periods, &values.path_coordinates) {
        lines.push(format!("along the path: {}", joined(periods.iter().map(complex), ", ")));
        lines.push(format!("its coordinates on the periods: {}", joined(coordinates, ", ")));
    }
    let body: String = lines.iter().map(|line| wrapped(&format!("  {line}"))).collect();
    format!("{}: dimension {}\n{body}\n", orbit.label, orbit.dimension)
}
