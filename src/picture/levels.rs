//! The picture of a range of conductors, which is gathered a level at a time.

use super::graph::Graph;
use super::murmurations::Murmurations;
use super::plot::Picture;
use super::ranks::Ranks;
use crate::IsogenyClass;
use crate::tables::level_set::Levels;

pub(crate) struct LevelsPicture {
    levels: Levels,
    kind: Kind,
}

enum Kind {
    Graph(Graph),
    Ranks(Ranks),
    Murmurations(Murmurations),
}

/// What the picture needs of a level, besides its classes.
pub(crate) struct Part(Option<Murmurations>);

impl LevelsPicture {
    /// About the size of a [`Part`].
    pub(crate) const PART_BYTES: usize = Murmurations::BYTES;

    pub(crate) fn new(levels: &Levels, murmurations: bool) -> Self {
        let kind = match murmurations {
            true => Kind::Murmurations(Murmurations::new(levels)),
            false => Kind::Ranks(Ranks::new(levels)),
        };
        Self { levels: levels.clone(), kind }
    }

    /// The costly step, which any thread may take for any level.
    pub(crate) fn preparation(&self) -> impl Fn(&[IsogenyClass]) -> Part + Send + Sync + use<> {
        let blank = match &self.kind {
            Kind::Murmurations(murmurations) => Some(murmurations.clone()),
            _ => None,
        };
        move |classes| Part(blank.as_ref().map(|blank| blank.of(classes)))
    }

    pub(crate) fn add(&mut self, classes: &[IsogenyClass], Part(part): Part) {
        match (&mut self.kind, classes) {
            (Kind::Murmurations(all), _) => part.into_iter().for_each(|part| all.merge(part)),
            (_, [class]) if self.levels.len() == 1 => {
                self.kind = Kind::Graph(Graph::of_class(class));
            }
            (Kind::Ranks(ranks), _) => classes.iter().for_each(|class| {
                ranks.add(class.newform.conductor, class.analytic_rank as usize, class.curves.len())
            }),
            (Kind::Graph(_), _) => {}
        }
    }

    pub(crate) fn finish(self) -> Picture {
        match self.kind {
            Kind::Graph(graph) => Picture::Graph(graph),
            Kind::Ranks(ranks) => ranks.picture(),
            Kind::Murmurations(murmurations) => murmurations.picture(&self.levels),
        }
    }
}
