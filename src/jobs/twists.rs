//! The central values of a curve's quadratic twists.

use std::ops::RangeInclusive;

use crate::advice::Setting;
use crate::context::stream::Source;
use crate::picture::distributions::CentralValues;
use crate::picture::plot::Picture;
use crate::twists::summary::Tally;
use crate::{
    Context, Curve, CurveName, Plot, Result, Stream, Twist, TwistMethod, TwistSummary, Twists,
};

const UNPROVED: &str = "some values come from an explicit form of Waldspurger's formula that was \
    checked on a few twists, and is not proved here";

/// Asks for L(E_d, 1) at every fundamental discriminant d ≠ 1 of a range. This is
/// `findcurves twists`.
///
/// ```
#[doc = include_str!("../../examples/twists.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TwistsRequest {
    /// The curve.
    pub curve: CurveName,
    /// The range of d. |d| may reach 10¹².
    pub discriminants: RangeInclusive<i64>,
    /// How the values are computed.
    pub method: TwistMethod,
    /// Draw the distribution of the values.
    pub plot: Option<Plot>,
}

impl TwistsRequest {
    /// By the cheapest method.
    pub fn new(curve: impl Into<CurveName>, discriminants: RangeInclusive<i64>) -> Self {
        Self { curve: curve.into(), discriminants, method: TwistMethod::Auto, plot: None }
    }

    /// The twists by ascending d, in batches of up to about a second's work. None is empty.
    pub fn run(self, context: &Context) -> Result<Stream<Vec<Twist>>> {
        Ok(Stream::new(self.start(context)?, context))
    }

    /// The counts of signs and vanishings, and the distribution of the values.
    pub fn summarise(self, context: &Context) -> Result<TwistSummary> {
        context.install(|| {
            let (mut batches, mut tally) = (self.start(context)?, Tally::default());
            batches.twists.skip_sha();
            while let Some(batch) = batches.next(context)? {
                batch.iter().for_each(|twist| tally.add(twist));
            }
            batches.finish()?;
            let [from, to] = batches.ends;
            let reach = from.unsigned_abs().max(to.unsigned_abs());
            Ok(tally.summary(batches.curve, reach, batches.twists.assumes_manin_constant()))
        })
    }

    fn start(self, context: &Context) -> Result<Batches> {
        let (from, to) = self.discriminants.into_inner();
        let curve = self.curve.minimal_model(context)?;
        let twists = context.install(|| {
            Twists::with_database(&curve, from..=to, self.method, context.catalogue()?)
        })?;
        context.note_if_long("these twists", twists.seconds);
        context.meter().begin(work_up_to(to) - work_up_to(from));
        let picture = self.plot.map(|plot| (plot, CentralValues::new(self.curve.to_string())));
        Ok(Batches { curve, twists, ends: [from, to], reached: from, picture, is_proved: true })
    }
}

/// Under every method the work up to d grows about as d².
fn work_up_to(d: i64) -> f64 {
    d as f64 * (d as f64).abs()
}

struct Batches {
    curve: Curve,
    twists: Twists,
    ends: [i64; 2],
    /// The last d so far.
    reached: i64,
    /// Whether every value so far is proved.
    is_proved: bool,
    picture: Option<(Plot, CentralValues)>,
}

impl Source for Batches {
    type Item = Vec<Twist>;

    fn next(&mut self, context: &Context) -> Result<Option<Vec<Twist>>> {
        context.meter().stage(&format!("from d = {}", self.reached));
        while let Some(batch) = context.install(|| self.twists.next_batch().transpose())? {
            let Some(last) = batch.last() else { continue };
            context.meter().advance(work_up_to(last.d) - work_up_to(self.reached));
            self.reached = last.d;
            if self.is_proved && batch.iter().any(|twist| !twist.proved) {
                self.is_proved = false;
                let advice = Setting::Method.of(TwistMethod::Symbols);
                context.remark(format!("{UNPROVED}; use {advice} for proved ones"));
            }
            if let Some((_, values)) = &mut self.picture {
                batch.iter().for_each(|twist| values.add(twist));
            }
            return Ok(Some(batch));
        }
        Ok(None)
    }

    fn finish(&mut self) -> Result<()> {
        let Some((plot, values)) = &self.picture else { return Ok(()) };
        let chart = values.chart(self.ends, self.twists.assumes_manin_constant());
        plot.save(&Picture::Charts(vec![chart]))
    }
}
