//! The p-adic L-series of a curve, or of many at many primes.

use std::ops::RangeInclusive;

use super::label_check::checked_rows;
use crate::advice::Setting;
use crate::arith::modular::prime_discriminant;
use crate::arith::primes::is_prime;
use crate::context::stream::Source;
use crate::input::row::Row;
use crate::padic::branch::Branch;
use crate::padic::overconvergent::l_series;
use crate::padic::{frobenius, iwasawa, riemann, sha};
use crate::resources::limits::require_count;
use crate::symbols::Symbols;
use crate::tables::report::Needs;
use crate::tables::report::Subject;
use crate::{
    Context, Curve, CurveList, CurveName, Engine, Error, MordellWeil, PadicSeries, Point, Result,
    Stream,
};

const MOST_TERMS: usize = 10_000;
const MOST_DIGITS: u32 = 10_000;
/// The least and the most digits of a regulator, whatever precision is asked for.
const REGULATOR_DIGITS: [u32; 2] = [10, 200];
/// Below so many seconds, a Riemann sum to the usual precision is not worth replacing by a lift.
const A_MOMENT: f64 = 0.2;

/// Asks for the p-adic L-series of a curve, at a prime that is not additive. This is
/// `findcurves padic-l`.
///
/// ```
#[doc = include_str!("../../examples/padic_l.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PadicLRequest {
    /// The curve.
    pub curve: CurveName,
    /// The prime.
    pub p: u64,
    /// The number of coefficients, from that of T⁰ on.
    pub terms: usize,
    /// Give each to at least O(p^precision). Unless given, it is what takes a moment.
    pub precision: Option<u32>,
    /// How the series is found.
    pub method: PadicMethod,
    /// How the modular symbols of a Riemann sum are found.
    pub engine: Engine,
    /// Take instead the minimal model of the quadratic twist by this. If that is additive at p, and its
    /// twist by ±p is not, then the answer is that curve's, on the branch that the twist stands for.
    pub twist: Option<i64>,
    /// The component of this power of the Teichmüller character.
    pub branch: i64,
    /// Also give Iwasawa's λ and μ.
    pub invariants: bool,
    /// Also give the p-adic regulator and the power of p in Ш: in rank 0 at an odd prime, and otherwise at a
    /// good ordinary one from 5 on.
    pub sha: bool,
}

/// How a p-adic L-series is found.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PadicMethod {
    /// The cheapest.
    #[default]
    Auto,
    /// Riemann sums, which take p times as long for each further digit.
    Riemann,
    /// Overconvergent symbols, in time polynomial in the digits.
    Overconvergent,
}

/// A saturated basis, and the order of the torsion.
type Group = (Vec<Point>, u32);

impl PadicLRequest {
    /// The `terms` of a new request.
    pub const DEFAULT_TERMS: usize = 5;

    /// The first few coefficients, to a few digits.
    pub fn new(curve: impl Into<CurveName>, p: u64) -> Self {
        Self {
            curve: curve.into(),
            p,
            terms: Self::DEFAULT_TERMS,
            precision: None,
            method: PadicMethod::Auto,
            engine: Engine::Auto,
            twist: None,
            branch: 0,
            invariants: false,
            sha: false,
        }
    }

    /// Computes the series.
    pub fn run(self, context: &Context) -> Result<PadicSeries> {
        self.check()?;
        context.install(|| {
            let mut symbols = self.curve.symbols(self.twist, self.engine, context)?;
            self.at(&mut symbols, self.p, &mut None, context)?.map_err(Error::Input)
        })
    }

    /// The same for each of some curves in place of `curve`, at each prime of a range in place of `p`. A
    /// prime that does not suit a curve is left out, with a note.
    pub fn run_over(
        self,
        curves: CurveList,
        primes: RangeInclusive<u64>,
        context: &Context,
    ) -> Result<Stream<PadicSeries>> {
        self.check()?;
        let (first, last) = (*primes.start(), *primes.end());
        if last >= 1 << 32 {
            let cause = format!("the range ends at {last}, above our limit of 2^32");
            return Err(Error::TooLarge(cause));
        } else if !primes.clone().any(is_prime) {
            return Err(Error::Input(format!("there is no prime from {first} to {last}")));
        }
        let CurveList { origin, rows, remarks } = curves;
        remarks.into_iter().for_each(|remark| context.remark(remark));
        let model = |(row, _): (Row, Subject)| {
            let curve = row.curve.minimal_model(context);
            Ok((curve.map_err(|error| origin.place(row.line, error))?, row.name))
        };
        let (rows, _) = checked_rows(rows, &origin, context, |catalogue| {
            catalogue.reporter(0, None, self.engine, Needs::DEGREE)
        })?;
        let curves = rows.into_iter().map(model).collect::<Result<Vec<_>>>()?.into_iter();
        Ok(Stream::new(ManySeries { request: self, curves, primes, current: None }, context))
    }

    fn check(&self) -> Result<()> {
        require_count(Setting::Terms, self.terms, MOST_TERMS)?;
        if self.precision.is_some_and(|digits| digits > MOST_DIGITS) {
            let setting = Setting::Precision;
            return Err(Error::TooLarge(format!("{setting} must be at most {MOST_DIGITS}")));
        }
        Ok(())
    }

    /// All that is asked of one curve at one prime, or why the prime does not suit it. Its `group` is
    /// found when it is first needed.
    fn at<'a>(
        &self,
        symbols: &mut Symbols<'a>,
        p: u64,
        group: &mut Option<Group>,
        context: &'a Context,
    ) -> Result<std::result::Result<PadicSeries, String>> {
        let mut branch = Branch::new(p, self.branch);
        let mut own_symbols;
        let symbols = match self.untwisted(symbols, p)? {
            Some(curve) => {
                branch = branch.twisted();
                let remark = format!("at {p} that twist is branch {} of {curve}", branch.power);
                context.remark(remark);
                own_symbols = context.catalogue()?.symbols(&curve, self.engine, context.meter())?;
                &mut own_symbols
            }
            None => symbols,
        };
        match self.require_suitable(symbols, branch) {
            Err(Error::Input(cause)) => return Ok(Err(cause)),
            checked => checked?,
        }
        let (found, assumes_manin_constant) = symbols
            .noting_assumptions(|symbols| self.on_branch(symbols, branch, group, context))?;
        Ok(Ok(PadicSeries { assumes_manin_constant, ..found }))
    }

    fn require_suitable(&self, symbols: &mut Symbols, Branch { p, power }: Branch) -> Result<()> {
        frobenius::require_suitable(symbols.form(), p)?;
        match (self.sha, power) {
            (false, _) => Ok(()),
            (true, 0) => sha::require_suitable(symbols, p),
            _ => Err(Error::Input(format!("Sha belongs to branch 0, and this is branch {power}"))),
        }
    }

    /// If a twist was asked for and is additive at p: its own twist by ±p, provided that is not additive.
    /// That curve shares a series with it, but neither its rank nor its Sha.
    fn untwisted(&self, symbols: &Symbols, p: u64) -> Result<Option<Curve>> {
        let is_additive =
            |level: u64| p.checked_mul(p).is_some_and(|square| level.is_multiple_of(square));
        if self.twist.is_none() || self.sha || !is_additive(symbols.form().level) || !is_prime(p) {
            return Ok(None);
        }
        let d = if p == 2 { -4 } else { prime_discriminant(p as i64) };
        let curve = symbols.form().curve.quadratic_twist(d)?;
        let level = u64::try_from(curve.conductor()?);
        Ok(level.is_ok_and(|level| !is_additive(level)).then_some(curve))
    }

    fn on_branch(
        &self,
        symbols: &mut Symbols,
        branch: Branch,
        group: &mut Option<Group>,
        context: &Context,
    ) -> Result<PadicSeries> {
        let p = branch.p;
        let mut found = self.series(symbols, branch, self.terms, self.precision, context)?;
        let series = |symbols: &mut Symbols, terms, digits| {
            self.series(symbols, branch, terms, Some(digits), context)
        };
        found.invariants =
            self.invariants.then(|| iwasawa::invariants(symbols, branch, series)).transpose()?;
        let digits = self.precision.unwrap_or(0).clamp(REGULATOR_DIGITS[0], REGULATOR_DIGITS[1]);
        if self.sha {
            found.sha = sha::in_rank_zero(symbols, p, digits)?;
        }
        if self.sha && found.sha.is_none() {
            let (points, torsion) = match group {
                Some(group) => group,
                None => group.insert(group_of(&symbols.form().curve, context)?),
            };
            found.sha = Some(sha::sha(symbols, (points, *torsion), (p, digits), series)?);
        }
        Ok(found)
    }

    fn series(
        &self,
        symbols: &mut Symbols,
        branch: Branch,
        terms: usize,
        precision: Option<u32>,
        context: &Context,
    ) -> Result<PadicSeries> {
        let digits = match (precision, self.method) {
            (Some(digits), _) => digits,
            (None, PadicMethod::Overconvergent) => l_series::USUAL_PRECISION,
            (None, _) => riemann::usual_precision(symbols, branch.p, terms)?,
        };
        let summing = riemann::seconds(symbols, branch.p, terms, digits)?;
        let lifting = l_series::seconds(symbols, branch, terms, digits)?;
        let lifts = match self.method {
            PadicMethod::Auto => {
                let is_quick = terms == 1 || (precision.is_none() && summing < A_MOMENT);
                self.engine != Engine::Numerical && !is_quick && lifting < summing
            }
            method => method == PadicMethod::Overconvergent,
        };
        context.note_if_long("this series", if lifts { lifting } else { summing });
        let meter = context.meter();
        if lifts {
            meter.stage("lifting the symbol");
            l_series::series(symbols, branch, terms, digits, context.catalogue()?, meter)
        } else {
            meter.stage("Riemann sums");
            riemann::series(symbols, branch, terms, digits)
        }
    }
}

fn group_of(curve: &Curve, context: &Context) -> Result<Group> {
    context.meter().stage("generators");
    let mut reporter =
        context.catalogue()?.reporter(0, None, Engine::Numerical, Needs::DEGREE.and(Needs::POINTS));
    let report = reporter.report(&Subject::Model(curve.clone().into(), None), &())?;
    let points = report.mordell_weil.as_ref().and_then(MordellWeil::generators);
    let points = points.ok_or_else(|| {
        Error::Unproved(format!("the generators of {curve} were not found in time"))
    })?;
    Ok((points.to_vec(), report.torsion.iter().product()))
}

/// The series of some curves, by curve and then by prime.
struct ManySeries {
    request: PadicLRequest,
    /// Each with its name.
    curves: std::vec::IntoIter<(Curve, Option<String>)>,
    primes: RangeInclusive<u64>,
    current: Option<(Symbols<'static>, Rest)>,
}

/// What is kept of a curve from one prime to the next, beside its symbols.
struct Rest {
    name: Option<String>,
    /// Once it has been found.
    group: Option<Group>,
    primes: RangeInclusive<u64>,
}

impl Source for ManySeries {
    type Item = PadicSeries;

    fn next(&mut self, context: &Context) -> Result<Option<PadicSeries>> {
        context.install(|| {
            let Self { request, curves, primes, current } = self;
            loop {
                let (mut symbols, mut rest) = match current.take() {
                    Some((kept, rest)) => (kept.using(context.catalogue()?, context.meter()), rest),
                    None => {
                        let Some((curve, name)) = curves.next() else { return Ok(None) };
                        let curve = CurveName::from(curve);
                        let symbols = curve.symbols(request.twist, request.engine, context)?;
                        (symbols, Rest { name, group: None, primes: primes.clone() })
                    }
                };
                while let Some(p) = rest.primes.find(|&p| is_prime(p)) {
                    match request.at(&mut symbols, p, &mut rest.group, context)? {
                        Err(cause) => context.remark(format!("{p} is left out: {cause}")),
                        Ok(series) => {
                            let name = rest.name.clone();
                            *current = Some((symbols.detached(), rest));
                            return Ok(Some(PadicSeries { name, ..series }));
                        }
                    }
                }
            }
        })
    }
}
