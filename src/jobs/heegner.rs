//! Traces of Heegner points, and their indices.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::incomplete::Incomplete;
use crate::analytic::form::CurveForm;
use crate::context::stream::Source;
use crate::points::class::Class;
use crate::points::generators::Effort;
use crate::points::heegner::hypothesis;
use crate::resources::deadline::Deadline;
use crate::tables::lookup::find_curve;
use crate::{Context, CurveName, HeegnerPoint, Level, MordellWeil, Point, Result, Stream};

/// Asks for the traces of Heegner points. This is `findcurves heegner`.
///
/// ```
#[doc = include_str!("../../examples/heegner.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct HeegnerRequest {
    /// The curve.
    pub curve: CurveName,
    /// The discriminants of the imaginary quadratic fields.
    pub discriminants: Discriminants,
    /// When to give up on a generator: after ten minutes, unless given.
    pub time_limit: Option<Duration>,
}

/// One discriminant, or all those of a range that suit the job.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Discriminants {
    /// It is refused, with the reason, if it does not suit.
    One(i64),
    /// It is refused only if none suits.
    Range(RangeInclusive<i64>),
}

/// The Heegner points of one curve.
#[derive(Debug)]
#[non_exhaustive]
pub struct HeegnerPoints {
    /// Cremona's label of the curve.
    pub label: String,
    /// The sign of its functional equation. If that is +1, the traces are
    /// [quadratic](HeegnerPoint::quadratic), and each has its own G.
    pub root_number: i8,
    /// The G to which the indices refer, in rank 1. In higher rank every trace is torsion.
    pub generator: Option<Point>,
    /// The traces, by ascending discriminant.
    pub traces: Stream<HeegnerPoint>,
}

impl From<i64> for Discriminants {
    fn from(d: i64) -> Self {
        Self::One(d)
    }
}

impl From<RangeInclusive<i64>> for Discriminants {
    fn from(range: RangeInclusive<i64>) -> Self {
        Self::Range(range)
    }
}

impl HeegnerRequest {
    /// For negative fundamental discriminants, in whose fields every bad prime splits.
    pub fn new(curve: impl Into<CurveName>, discriminants: impl Into<Discriminants>) -> Self {
        Self { curve: curve.into(), discriminants: discriminants.into(), time_limit: None }
    }

    /// Finds the curve's generator. The traces are computed as they are read.
    pub fn run(self, context: &Context) -> Result<HeegnerPoints> {
        context.install(|| {
            let curve = self.curve.minimal_model(context)?;
            let form = CurveForm::new(&curve)?;
            let discriminants = match self.discriminants {
                Discriminants::One(d) => vec![hypothesis::require(&form, d)?],
                Discriminants::Range(range) => {
                    hypothesis::in_range(&form, *range.start(), *range.end())?
                }
            };

            let catalogue = context.catalogue()?;
            let mut record = [catalogue.identify(&curve, Level::new(form.level)?)?.0];
            record[0].newform.caveat().into_iter().for_each(|caveat| context.remark(caveat));
            let (effort, root_number) = (Effort::within(self.time_limit), form.root_number());
            if root_number < 0 {
                catalogue.add_generators(&mut record, effort)?;
            }
            let (record, member) = find_curve(&record, &curve)?;
            let (group, mut incomplete) = (member.mordell_weil.as_ref(), Incomplete::default());
            if root_number < 0 {
                incomplete.check(context, &member.label, group);
            }
            incomplete.outcome()?;
            let generator = match group.and_then(MordellWeil::generators) {
                Some([generator]) => Some(generator.clone()),
                _ => None,
            };

            context.meter().begin(discriminants.iter().map(|&d| -d as f64).sum());
            let class = Class::from_tables(record)?;
            let traces = Traces {
                index: class.index_of(&curve)?,
                class,
                form,
                generator: generator.clone(),
                time_limit: effort.time_limit,
                discriminants: discriminants.into_iter(),
            };
            let (label, traces) = (member.label.clone(), Stream::new(traces, context));
            Ok(HeegnerPoints { label, root_number, generator, traces })
        })
    }
}

struct Traces {
    class: Class,
    /// The curve's place in the class.
    index: usize,
    /// It keeps its coefficients from one discriminant to the next.
    form: CurveForm,
    generator: Option<Point>,
    time_limit: Duration,
    discriminants: std::vec::IntoIter<i64>,
}

impl Source for Traces {
    type Item = HeegnerPoint;

    fn next(&mut self, context: &Context) -> Result<Option<HeegnerPoint>> {
        let Some(d) = self.discriminants.next() else { return Ok(None) };
        context.meter().stage(&format!("discriminant {d}"));
        let Self { class, index, form, generator, time_limit, .. } = self;
        let trace = context.install(|| match form.root_number() {
            1 => class.quadratic_heegner_trace(*index, form, d, Deadline::after(*time_limit)),
            _ => class.heegner_trace(*index, form, generator.as_ref(), d),
        })?;
        context.meter().advance(-d as f64);
        Ok(Some(trace))
    }
}
