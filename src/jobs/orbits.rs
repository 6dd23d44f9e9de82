//! The Galois orbits of newforms of each level, without their periods.

use super::level_range::{Expectation, LevelRange};
use super::space::grading;
use crate::abelian::selection::{Scope, numbered};
use crate::advice::Setting;
use crate::homology::manin::dimension::Grading;
use crate::input::parse::conrey_number;
use crate::resources::meter::Meter;
use crate::store::catalogue::Catalogue;
use crate::tables::cost::Work;
use crate::{
    Context, Error, GaloisOrbit, Level, Levels, OrbitLabel, Result, SearchMethod, Shard, Stream,
};

/// The last levels of a range, which are tried for size before any is computed.
const TRIED_LEVELS: usize = 200;

/// Asks for the Galois orbits of newforms of any weight and character. This is `findcurves orbits`.
///
/// ```
#[doc = include_str!("../../examples/orbits.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrbitsRequest {
    /// The levels.
    pub levels: Levels,
    /// Do only this part of them.
    pub shard: Option<Shard>,
    /// The weight, from 2 to 400.
    pub weight: i64,
    /// The Conrey number of the character. Unless it is 1, there must be just one level.
    pub character: u64,
    /// Give only the orbits of at most this dimension over ℚ, and all of those. Up to 6, in weight 2
    /// with trivial character, that reaches far larger levels than a whole space does.
    pub dimension: Option<usize>,
    /// How such small orbits are found. Unless it is `Auto`, stored levels are computed again.
    pub search: SearchMethod,
    /// If there are any, give just these orbits, in place of those of the levels, weight and character.
    pub labels: Vec<OrbitLabel>,
}

/// The orbits of one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelOrbits {
    /// The level.
    pub level: Level,
    /// In the LMFDB's order.
    pub orbits: Vec<GaloisOrbit>,
}

impl OrbitsRequest {
    /// Every orbit of weight 2 with trivial character.
    pub fn new(levels: impl Into<Levels>) -> Self {
        Self {
            levels: levels.into(),
            shard: None,
            weight: 2,
            character: 1,
            dimension: None,
            search: SearchMethod::Auto,
            labels: Vec::new(),
        }
    }

    /// For some levels, or for some labels, with perhaps a weight and the name of a character. Those
    /// must agree with a label.
    ///
    /// ```
    /// let request = findcurves::OrbitsRequest::named("389.2.a.b", None, None)?;
    /// let found = request.run(&findcurves::Context::new())?.next().unwrap()?;
    /// assert_eq!(found.orbits[0].dimension, 2);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn named(text: &str, weight: Option<i64>, character: Option<&str>) -> Result<Self> {
        let labels = OrbitLabel::list(text, weight, character)?;
        if !labels.is_empty() {
            return Ok(Self { labels, ..Self::new(Levels::default()) });
        }
        let levels: Levels = text.parse()?;
        let named = character.zip(levels.iter().next());
        let character = named.map_or(Ok(1), |(name, level)| conrey_number(name, level))?;
        Ok(Self { weight: weight.unwrap_or(2), character, ..Self::new(levels) })
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelOrbits>> {
        let Self { mut levels, shard, mut weight, mut character, dimension, search, mut labels } =
            self;
        if dimension == Some(0) {
            return Err(Error::Input(format!("{} must be at least 1", Setting::Dimension)));
        }
        if search == SearchMethod::Filter {
            return Err(Error::Input(format!(
                "the filter finds rational newforms alone: use {}, or {}",
                Setting::NewformsJob,
                Setting::Search.of("auto")
            )));
        }
        let scope = Scope { dimension, search };
        labels.sort_unstable();
        labels.dedup();
        let mut costed = scope;
        if let Some(last) = labels.iter().max_by_key(|label| (label.weight, label.character)) {
            levels = labels.iter().map(|label| label.level).collect();
            (weight, character, costed.dimension) = (last.weight, last.character, Some(1));
        } else {
            require_spaces(&levels, weight, character, scope, context)?;
        }

        // The stages of one space are shown only if it is alone.
        let tracker = context.tracker().filter(|_| levels.len() == 1);
        let job = move |catalogue: &Catalogue, level| {
            let meter = tracker.as_ref().map_or(&() as _, |tracker| &**tracker as _);
            let orbits = match labels.is_empty() {
                true => catalogue.orbits(&Grading::new(level, weight, character)?, scope, meter)?,
                false => labelled(&labels, level, scope, catalogue, meter)?,
            };
            Ok(LevelOrbits { level, orbits })
        };
        let work = match costed.small(weight as u32, character) {
            Some(_) => Work::SmallOrbits(search),
            None => Work::WholeSpace(weight as u32),
        };
        let levels = shard.map_or_else(|| levels.clone(), |shard| shard.of(&levels));
        let expectation = Expectation { work, ..Expectation::default() };
        Ok(Stream::new(LevelRange::new(context, &levels, expectation, job)?, context))
    }
}

/// Refuses spaces that do not exist, or are too large.
fn require_spaces(
    levels: &Levels,
    weight: i64,
    character: u64,
    scope: Scope,
    context: &Context,
) -> Result<()> {
    if character != 1 && levels.len() > 1 {
        return Err(Error::Input(
            "a character belongs to one level, and several were given".into(),
        ));
    }
    let mut last = levels.iter().rev().take(TRIED_LEVELS).peekable();
    last.peek().map(|&level| grading(level, weight, character, context)).transpose()?;
    context.install(|| {
        last.try_for_each(|level| scope.require_room(&Grading::new(level, weight, character)?))
    })
}

/// The orbits that the labels name at one level, as far as the scope has them.
fn labelled(
    labels: &[OrbitLabel],
    level: Level,
    scope: Scope,
    catalogue: &Catalogue,
    meter: &dyn Meter,
) -> Result<Vec<GaloisOrbit>> {
    let mut orbits = Vec::new();
    for label in labels.iter().filter(|label| label.level == level) {
        let grading = Grading::new(level, label.weight, label.character)?;
        let list = |scope| catalogue.orbits(&grading, scope, meter);
        orbits.push(numbered(&grading, label.number, scope.search, list)?);
    }
    orbits.retain(|orbit| scope.dimension.is_none_or(|largest| orbit.dimension <= largest));
    Ok(orbits)
}
