//! Darmon's points over ring class fields of real quadratic fields.

use std::ops::RangeInclusive;

use crate::advice::Setting;
use crate::context::stream::Source;
use crate::padic::stark_heegner::hypothesis::require_inert;
use crate::padic::stark_heegner::points::Problem;
use crate::resources::limits::require_count;
use crate::{Context, Curve, CurveName, Error, Parity, Result, StarkHeegner, Stream};

const MOST_DIGITS: usize = 10_000;

/// Asks for the Stark–Heegner points of a real quadratic order, on a curve of prime conductor.
/// This is `findcurves stark-heegner`.
///
/// ```
#[doc = include_str!("../../examples/stark_heegner.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct StarkHeegnerRequest {
    /// The curve. Its conductor must be inert in the order.
    pub curve: CurveName,
    /// The discriminant of the order, which need not be maximal.
    pub discriminant: i64,
    /// Work to so many p-adic digits. Unless given, they rise until the points are recognised, up
    /// to 1000 digits or about two minutes a step.
    pub digits: Option<usize>,
    /// Which symbol is used. The odd one gives points over the narrow class field.
    pub sign: Parity,
}

impl StarkHeegnerRequest {
    /// The points of the even symbol.
    pub fn new(curve: impl Into<CurveName>, discriminant: i64) -> Self {
        Self { curve: curve.into(), discriminant, digits: None, sign: Parity::Plus }
    }

    /// Computes the points. If they are not all recognised as global ones, a note says so.
    pub fn run(self, context: &Context) -> Result<StarkHeegner> {
        self.at(&self.checked_curve(context)?, self.discriminant, context)
    }

    /// In place of `discriminant`, each of a range in which the conductor is inert, ascending.
    pub fn run_over(
        self,
        range: RangeInclusive<i64>,
        context: &Context,
    ) -> Result<Stream<StarkHeegner>> {
        let curve = self.checked_curve(context)?;
        let (p, first, last) =
            (context.install(|| Problem::prime_form(&curve))?.level, *range.start(), *range.end());
        // Refuse a range that ends above the limit on D. Its end need not itself be suitable.
        require_inert(last, p)
            .or_else(|error| if matches!(error, Error::Input(_)) { Ok(()) } else { Err(error) })?;
        let left = first.max(1)..=last;
        if left.clone().all(|d| require_inert(d, p).is_err()) {
            return Err(Error::Input(format!(
                "there is no discriminant from {first} to {last} in which {p} is inert"
            )));
        }
        Ok(Stream::new(Discriminants { request: self, curve, p, left }, context))
    }

    fn checked_curve(&self, context: &Context) -> Result<Curve> {
        self.digits.map_or(Ok(()), |digits| require_count(Setting::Digits, digits, MOST_DIGITS))?;
        self.curve.minimal_model(context)
    }

    fn at(&self, curve: &Curve, d: i64, context: &Context) -> Result<StarkHeegner> {
        let found = context.install(|| {
            let problem = Problem::new(curve, d, self.sign)?;
            problem.warning(self.digits).into_iter().for_each(|text| context.remark(text));
            let catalogue = context.catalogue()?;
            problem.solve(self.digits, catalogue, catalogue, context.meter())
        })?;
        if !found.verified || found.trace.is_none() {
            let what = if found.verified { "the trace is" } else { "the points are" };
            context.remark(format!(
                "{what} not recognised at {} digits; more digits are needed: try {}",
                found.digits,
                Setting::Digits.of(2 * found.digits)
            ));
        }
        Ok(found)
    }
}

struct Discriminants {
    request: StarkHeegnerRequest,
    curve: Curve,
    p: u64,
    left: RangeInclusive<i64>,
}

impl Source for Discriminants {
    type Item = StarkHeegner;

    fn next(&mut self, context: &Context) -> Result<Option<StarkHeegner>> {
        let next = self.left.find(|&d| require_inert(d, self.p).is_ok());
        next.map(|d| self.request.at(&self.curve, d, context)).transpose()
    }
}
