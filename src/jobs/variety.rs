//! The arithmetic of the abelian varieties of newforms.

use std::time::Duration;

use crate::abelian::arithmetic::Question;
use crate::advice::Setting;
use crate::resources::limits::require_count;
use crate::store::congruence::PATIENCE;
use crate::{
    AbelianVariety, Context, Error, Level, Levels, OrbitLabel, OrbitsRequest, Real, Result, Shard,
    Stream,
};

/// Asks for the varieties A_f of the newforms of weight 2 and trivial character. This is `findcurves variety`.
///
/// ```
/// use findcurves::{Context, VarietyRequest};
///
/// let found = VarietyRequest::named("23.2.a.a")?.run(&Context::new())?.next().unwrap()?;
/// assert_eq!(found.varieties[0].tamagawa_numbers[&23], Some(11.into()));
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct VarietyRequest {
    /// The levels.
    pub levels: Levels,
    /// If there are any, give just these, in place of those of the levels.
    pub labels: Vec<OrbitLabel>,
    /// Do only this part of the levels.
    pub shard: Option<Shard>,
    /// Give only those of at most this dimension. Up to 6, that reaches far larger levels.
    pub dimension: Option<usize>,
    /// The significant digits of the leading term, up to 10⁴.
    pub digits: u32,
    /// Also intersect each with the others of its level that are given.
    pub intersections: bool,
    /// How long the congruence numbers of a level may take: a minute, unless given.
    pub time_limit: Option<Duration>,
}

/// The varieties of one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelVarieties {
    /// The level.
    pub level: Level,
    /// In the LMFDB's order.
    pub varieties: Vec<AbelianVariety>,
}

impl VarietyRequest {
    /// All those of some levels.
    pub fn new(levels: impl Into<Levels>) -> Self {
        Self {
            levels: levels.into(),
            labels: Vec::new(),
            shard: None,
            dimension: None,
            digits: Real::DEFAULT_DIGITS,
            intersections: false,
            time_limit: None,
        }
    }

    /// For some levels, or for some labels.
    pub fn named(text: &str) -> Result<Self> {
        let OrbitsRequest { levels, labels, .. } = OrbitsRequest::named(text, None, None)?;
        Ok(Self { labels, ..Self::new(levels) })
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelVarieties>> {
        let Self { levels, labels, shard, dimension, digits, intersections, time_limit } = self;
        require_count(Setting::Digits, digits, super::periods::MOST_DIGITS)?;
        if labels.iter().any(|label| (label.weight, label.character) != (2, 1)) {
            return Err(Error::Input("we give varieties only in weight 2 with trivial character, whose labels are like 23.2.a.a".into()));
        }
        let question = Question {
            digits,
            intersections,
            patience: time_limit.map_or(PATIENCE, |limit| limit.as_secs_f64()),
        };
        let orbits = OrbitsRequest { labels, shard, dimension, ..OrbitsRequest::new(levels) };
        orbits.require_maps()?;
        orbits.at_each_level(context, move |catalogue, level, choices, meter| {
            let mut varieties = AbelianVariety::all(&choices[0], question, meter)?;
            let curves = varieties.iter().filter(|variety| variety.dimension == 1);
            let classes =
                catalogue.classes_of_orbits(level, curves.map(|variety| &variety.label[..]))?;
            varieties
                .iter_mut()
                .zip(&classes)
                .try_for_each(|(variety, class)| variety.settle_by(class))?;
            Ok(LevelVarieties { level, varieties })
        })
    }
}
