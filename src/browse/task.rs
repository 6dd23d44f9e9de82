//! The work that a page can ask for.

use std::sync::mpsc;

use super::{Forms, Orbits};
use crate::abelian::selection::Scope;
use crate::curve::coefficients;
use crate::homology::manin::dimension::Grading;
use crate::input::curve::Named;
use crate::newform::kernels::SMALL;
use crate::picture::murmurations::Murmurations;
use crate::resources::meter::in_words;
use crate::tables::cost::Work;
use crate::{
    ClassesRequest, Columns, Context, CurveName, CurveRequest, CurveRow, Error, Level, Levels,
};
use crate::{OrbitsRequest, Plot, Result, SearchMethod, parse};

/// The levels whose costs are added up for an estimate.
const SAMPLES: u64 = 500;
/// A task may be estimated to take a day of processor time.
const MOST_SECONDS: f64 = 86_400.0;
/// Where a whole space would take longer, its small orbits are found instead.
const WHOLE_SPACE_SECONDS: f64 = 60.0;
/// Above this level, even finding a character by its letters is left to the task.
const QUICK_CHARACTERS: u64 = 10_000;
/// They must fit in a form.
const MOST_RANGES: usize = 500;
/// Generators take about this share of the time that their levels did.
const POINTS_PER_LEVEL: f64 = 0.3;
/// The mean number of isogeny classes of a conductor, in the published tables.
const CLASSES_PER_LEVEL: f64 = 4.3;

/// Something to compute.
#[derive(Debug, Clone, PartialEq)]
pub enum Task {
    /// The curves of some conductors.
    Levels(Levels),
    /// The same with their generators.
    Generators(Levels),
    /// The picture of their murmurations.
    Murmurations(Levels),
    /// A curve with its generators, after its whole level if it is given by a label.
    Curve(CurveName),
    /// The orbits of a space, as far as is needed.
    Forms(Forms),
}

/// What a task has found, besides what it has put in the store.
#[derive(Debug, Clone)]
pub enum Outcome {
    /// Nothing else.
    Stored,
    /// SVG.
    Picture(Vec<u8>),
    /// It may have no label, and lack generators that took too long.
    Curve(CurveRow),
    /// Those that were asked for.
    Orbits(Orbits),
}

impl Task {
    /// A sentence on how long it will take. One that is too long for a page is refused.
    pub fn estimate(&self, context: &Context) -> Result<String> {
        let of_levels = |levels: &Levels| -> Result<f64> {
            if levels.ranges().count() > MOST_RANGES {
                let cause = format!(
                    "we take at most {MOST_RANGES} ranges of conductors here: use the command"
                );
                return Err(Error::TooLarge(cause));
            }
            let stored = context.catalogue_with_file()?.stored_among(levels)?;
            Ok(levels
                .without(&stored)
                .estimated_sum(SAMPLES, |level| Work::default().seconds(level)))
        };
        let seconds = match self {
            Self::Levels(levels) => of_levels(levels)?,
            Self::Generators(levels) => {
                of_levels(levels)?
                    + POINTS_PER_LEVEL
                        * levels.estimated_sum(SAMPLES, |level| Work::default().seconds(level))
            }
            Self::Murmurations(levels) => {
                let each = coefficients::seconds(Murmurations::last_prime(levels) as f64);
                of_levels(levels)? + CLASSES_PER_LEVEL * levels.len() as f64 * each
            }
            Self::Curve(name) => {
                level_of(name).map_or(Ok(0.0), |level| of_levels(&level.into()))?
            }
            Self::Forms(forms) => match forms.plan()? {
                Some((_, seconds)) => seconds,
                None => return Ok("We have no estimate for a character of this level.".into()),
            },
        };
        let time = format!("about {} of processor time", in_words(seconds));
        if seconds > MOST_SECONDS {
            return Err(Error::TooLarge(format!(
                "it would take {time}, and we allow a page one day: run the command instead"
            )));
        }
        Ok(match self {
            Self::Curve(_) if seconds == 0.0 => {
                "It mostly takes a second or so, and is given up after ten minutes.".into()
            }
            Self::Curve(_) => {
                format!("Its level should take {time}, and its points get up to ten minutes.")
            }
            _ => format!("It should take {time}."),
        })
    }

    /// Does it. A curve gets a row of these columns.
    pub fn run(self, columns: Columns, context: &Context) -> Result<Outcome> {
        let finish =
            |request: ClassesRequest| request.run(context)?.try_for_each(|level| level.map(drop));
        match self {
            Self::Levels(levels) => finish(ClassesRequest::new(levels)).map(|()| Outcome::Stored),
            Self::Generators(levels) => {
                finish(ClassesRequest { generators: true, ..ClassesRequest::new(levels) })
                    .map(|()| Outcome::Stored)
            }
            Self::Murmurations(levels) => {
                let (sender, receiver) = mpsc::channel();
                finish(ClassesRequest {
                    plot: Some(Plot::sent_to(sender)),
                    murmurations: true,
                    ..ClassesRequest::new(levels)
                })?;
                receiver.try_recv().map(Outcome::Picture).map_err(|_| Error::Cancelled)
            }
            Self::Curve(name) => {
                level_of(&name)
                    .into_iter()
                    .try_for_each(|level| finish(ClassesRequest::new(level)))?;
                CurveRequest::new(name)
                    .rows(columns, context)?
                    .next()
                    .unwrap_or(Err(Error::Cancelled))
                    .map(Outcome::Curve)
            }
            Self::Forms(forms) => {
                let mut request = match forms.orbit {
                    Some(_) => OrbitsRequest::named(&forms.to_string(), None, None)?,
                    None => OrbitsRequest::named(
                        &forms.level.to_string(),
                        Some(forms.weight),
                        Some(&forms.character_label()),
                    )?,
                };
                let up_to_dimension = forms.largest_dimension();
                request.dimension = up_to_dimension;
                let found = request.run(context)?.next().unwrap_or(Err(Error::Cancelled))?;
                Ok(Outcome::Orbits(Orbits { orbits: found.orbits, up_to_dimension }))
            }
        }
    }
}

impl Forms {
    /// As in `13.e`.
    pub fn character_label(&self) -> String {
        format!("{}.{}", self.level, self.character)
    }

    /// If it is a space that is too long to split, the dimension up to which a task finds its orbits.
    pub fn largest_dimension(&self) -> Option<usize> {
        self.plan().ok().flatten().filter(|_| self.orbit.is_none())?.0.dimension
    }

    /// `None` if its character would take long to find.
    pub(super) fn grading(&self) -> Result<Option<Grading>> {
        if self.character != "a" && self.level.get() > QUICK_CHARACTERS {
            return Ok(None);
        }
        let character = parse::conrey_number(&self.character_label(), self.level)?;
        Grading::new(self.level, self.weight, character).map(Some)
    }

    /// The first search that a task makes, and its seconds.
    fn plan(&self) -> Result<Option<(Scope, f64)>> {
        let Some(grading) = self.grading()? else { return Ok(None) };
        let is_long = self.orbit.is_some() || Scope::WHOLE.seconds(&grading) > WHOLE_SPACE_SECONDS;
        let scope = Scope {
            dimension: (is_long && grading.is_of_curves()).then_some(SMALL),
            search: SearchMethod::Auto,
        };
        Ok(Some((scope, scope.seconds(&grading))))
    }
}

fn level_of(name: &CurveName) -> Option<Level> {
    if let Named::Label(label) = &name.0 { Some(label.conductor) } else { None }
}
