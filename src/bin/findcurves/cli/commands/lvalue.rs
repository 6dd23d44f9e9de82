//! `findcurves lvalue`: L(E,1), its derivatives, and its twists by Dirichlet characters.

use findcurves::parse::{character, integer};
use findcurves::{CharacterReport, CurveName, Engine, LValue, LValueReport, LValueRequest};
use findcurves::{Error, FormName, OrbitLValueRequest, OrbitLabel, Real, Result, TwistedLValue};

use crate::cli::output::algebraic::{complex, polynomial};
use crate::cli::output::format::Format;
use crate::cli::output::table::Table;
use crate::cli::output::text::{MANIN_REMARK, list};
use crate::cli::session::{Run, Session};
use crate::cli::values::engine;

const NUMERICAL_ZERO: &str =
    "The value is 0 to every place that was computed; that it is 0 is not proved.";

/// Give L(E,1), a derivative of L(E,s) at 1, or L(E,χ,1) with its exact algebraic part
///
/// L(E,χ,1) is the sum of χ(n) a_n/n. It is AΩ/g, where A is the algebraic part, Ω is the least real
/// or imaginary period as χ is even or odd, and g is the Gauss sum of the primitive conjugate of χ.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves lvalue 11a1 --digits 50
  findcurves lvalue 5077a1 --derivative 3
  findcurves lvalue 67.2.a.b --derivative 1
  findcurves lvalue 37a1 --character 7.2")]
pub(crate) struct Arguments {
    /// A label (11a1, 11a, 11.a2), coefficients ([0,-1,1,-10,-20] or [a4,a6]) or an equation; or the label of an
    /// orbit (23.2.a.a), for the value of each of its forms at the centre
    curve: String,
    /// Twist by the Dirichlet character modulo Q with Conrey number C, or for Q alone by each
    #[arg(long, value_name = "Q.C")]
    character: Option<String>,
    /// Take instead the quadratic twist by D
    #[arg(long, value_name = "D", value_parser = integer::<i64>)]
    twist: Option<i64>,
    /// Give the Rth derivative
    #[arg(long, value_name = "R", value_parser = integer::<u32>, default_value_t = 0)]
    derivative: u32,
    /// The number of significant digits
    #[arg(long, value_name = "N", value_parser = integer::<u32>, default_value_t = Real::DEFAULT_DIGITS)]
    digits: u32,
    /// How the modular symbols of an algebraic part are found
    #[arg(long, default_value_t, value_parser = engine())]
    engine: Engine,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let mut request = match self.curve.parse()? {
            FormName::Orbit(label) => return self.of_orbit(label, session),
            _ => LValueRequest::new(self.curve.parse::<CurveName>()?),
        };
        request.derivative = self.derivative;
        request.digits = self.digits;
        request.engine = self.engine;
        request.twist = self.twist;

        if let Some(modulus) = self.character.as_deref().filter(|text| !text.contains('.')) {
            let reports = request.run_modulo(integer(modulus)?, &session.context)?;
            return every_character(&reports, session);
        }
        request.character = self.character.as_deref().map(character).transpose()?;
        print(&request.run(&session.context)?, session)
    }
}

impl Arguments {
    fn of_orbit(&self, label: OrbitLabel, session: &Session) -> Result<()> {
        if self.character.is_some() || self.twist.is_some() {
            return Err(Error::Input(
                "--character and --twist are for a curve, and not for an orbit".into(),
            ));
        }
        let mut request = OrbitLValueRequest::new(label);
        (request.derivative, request.digits) = (self.derivative, self.digits);
        let values = request.run(&session.context)?;
        let remark = values.iter().any(|row| row.numerically_zero).then_some(NUMERICAL_ZERO);
        match session.format {
            Format::Json => return session.json(&values),
            Format::Csv => {
                return values
                    .iter()
                    .try_for_each(|row| session.table(Table::of_object(row, &[]), None));
            }
            _ => {}
        }
        let centre = if label.weight % 2 == 0 {
            (label.weight / 2).to_string()
        } else {
            format!("{}/2", label.weight)
        };
        let order =
            if self.derivative == 0 { String::new() } else { format!("^({})", self.derivative) };
        let name = format!("L{order}(f,{centre})");
        if let [only] = &values[..] {
            let mut table = Table::new(["quantity", "value"]);
            table.row([name, complex(&only.value)]);
            return session.table(table, remark);
        }
        let mut table = Table::new(["x".into(), name]);
        values.iter().for_each(|row| table.row([&row.embedding, &row.value].map(complex)));
        table.remark(format!(
            "The Hecke field is Q(x), where {} = 0.",
            polynomial(&values[0].hecke_field, "x")
        ));
        session.table(table, remark)
    }
}

fn every_character(reports: &[LValueReport], session: &Session) -> Result<()> {
    reports.iter().try_for_each(|report| {
        if let (Format::Table, LValueReport::Twisted { character, .. }) = (session.format, report) {
            session.paragraph(&format!("χ = {}.{}\n", character.modulus, character.number))?;
        }
        print(report, session)
    })
}

fn print(report: &LValueReport, session: &Session) -> Result<()> {
    if session.format == Format::Json {
        return session.json([report]);
    }
    let (table, remark) = match report {
        LValueReport::Plain { derivative, value, .. } => plain(*derivative, value),
        LValueReport::Twisted { character, value, .. } => twisted(character, value),
    };
    match session.format {
        Format::Csv => session.table(Table::of_object(report, &[]), remark),
        _ => session.table(table, remark),
    }
}

/// The table for people, and what must be said beside it.
fn plain(r: u32, found: &LValue) -> (Table, Option<&'static str>) {
    let name = if r == 0 { "L(E,1)".into() } else { format!("L^({r})(E,1)") };
    let mut table = Table::new(["quantity", "value"]);
    table.row([name.clone(), found.value.to_string()]);
    if r > 1 {
        table.row([format!("{name}/{r}!"), found.taylor_coefficient.to_string()]);
    }
    if let Some(ratio) = &found.l_ratio {
        table.row(["L(E,1)/Ω".into(), ratio.to_string()]);
    }
    let assumption = found.assumes_manin_constant.then_some(MANIN_REMARK);
    (table, if found.is_numerically_zero { Some(NUMERICAL_ZERO) } else { assumption })
}

fn twisted(chi: &CharacterReport, found: &TwistedLValue) -> (Table, Option<&'static str>) {
    let mut table = Table::new(["quantity", "value"]);
    table.row(["Re L(E,χ,1)".into(), found.value[0].to_string()]);
    table.row(["Im L(E,χ,1)".into(), found.value[1].to_string()]);
    table.row(["algebraic part".into(), list(&found.algebraic_part)]);
    table.remark(format!(
        "χ is {}, of conductor {}. The algebraic part is on 1, ζ, ζ², …, for ζ = exp(2πi/{}).",
        if chi.is_odd { "odd" } else { "even" },
        chi.conductor,
        chi.order
    ));
    (table, found.assumes_manin_constant.then_some(MANIN_REMARK))
}
