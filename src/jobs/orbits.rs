//! The Galois orbits of newforms of each level, without their periods.

use super::level_range::{Expectation, LevelRange};
use super::space::grading;
use crate::abelian::orbits::Scope;
use crate::homology::manin::dimension::Grading;
use crate::store::catalogue::Catalogue;
use crate::tables::cost::Work;
use crate::{Context, Error, GaloisOrbit, Level, Levels, Result, SearchMethod, Shard, Stream};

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
        }
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelOrbits>> {
        let Self { levels, shard, weight, character, dimension, search } = self;
        if dimension == Some(0) {
            return Err(Error::Input("the number of dimensions must be at least 1".into()));
        }
        if character != 1 && levels.len() > 1 {
            return Err(Error::Input(
                "a character belongs to one level, and several were given".into(),
            ));
        }
        let scope = Scope { dimension, search };
        levels
            .iter()
            .next_back()
            .map(|level| grading(level, weight, character, context))
            .transpose()?;
        let mut last = levels.iter().rev().take(TRIED_LEVELS);
        context.install(|| {
            last.try_for_each(|level| scope.require_room(&Grading::new(level, weight, character)?))
        })?;

        // The stages of one space are shown only if it is alone.
        let tracker = context.tracker().filter(|_| levels.len() == 1);
        let job = move |catalogue: &Catalogue, level| {
            let meter = tracker.as_ref().map_or(&() as _, |tracker| &**tracker as _);
            Ok(LevelOrbits {
                level,
                orbits: catalogue.orbits(&Grading::new(level, weight, character)?, scope, meter)?,
            })
        };
        let work = match scope.small(weight as u32, character) {
            Some(_) => Work::SmallOrbits(search),
            None => Work::WholeSpace(weight as u32),
        };
        let levels = shard.map_or_else(|| levels.clone(), |shard| shard.of(&levels));
        Ok(Stream::new(
            LevelRange::new(context, &levels, Expectation { work, ..Expectation::default() }, job)?,
            context,
        ))
    }
}
