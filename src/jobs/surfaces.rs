//! The curves of genus 2 of the newforms of dimension 2.

use crate::{
    Context, Error, Level, Levels, OrbitLabel, OrbitsRequest, Result, Shard, Stream, Surface,
};

/// Asks for a curve of genus 2 for each orbit of dimension 2, weight 2 and trivial character. This is
/// `findcurves surfaces`.
///
/// ```
/// use findcurves::{Context, SurfacesRequest};
///
/// let found = SurfacesRequest::named("23")?.run(&Context::new())?.next().unwrap()?;
/// assert_eq!(found.surfaces[0].checked_to, Some(1009));
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SurfacesRequest {
    /// The levels.
    pub levels: Levels,
    /// If there are any, give just these, in place of those of the levels.
    pub labels: Vec<OrbitLabel>,
    /// Do only this part of the levels.
    pub shard: Option<Shard>,
}

/// The surfaces of one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelSurfaces {
    /// The level.
    pub level: Level,
    /// In the LMFDB's order.
    pub surfaces: Vec<Surface>,
}

impl SurfacesRequest {
    /// All those of some levels.
    pub fn new(levels: impl Into<Levels>) -> Self {
        Self { levels: levels.into(), labels: Vec::new(), shard: None }
    }

    /// For some levels, or for some labels.
    pub fn named(text: &str) -> Result<Self> {
        let OrbitsRequest { levels, labels, .. } = OrbitsRequest::named(text, None, None)?;
        Ok(Self { labels, ..Self::new(levels) })
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelSurfaces>> {
        let Self { levels, labels, shard } = self;
        if labels.iter().any(|label| (label.weight, label.character) != (2, 1)) {
            return Err(Error::Input("we give surfaces only in weight 2 with trivial character, whose labels are like 23.2.a.a".into()));
        }
        let dimension = labels.is_empty().then_some(2);
        let orbits = OrbitsRequest { labels, shard, dimension, ..OrbitsRequest::new(levels) };
        orbits.require_maps()?;
        orbits.at_each_level(context, |catalogue, level, choices, meter| {
            Ok(LevelSurfaces { level, surfaces: catalogue.surfaces(&choices[0], meter)? })
        })
    }
}
