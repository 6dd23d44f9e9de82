//! The rational newforms of each level, without their curves.

use serde::Serialize;

use super::level_range::{Expectation, LevelRange, announce, levels_to_do};
use super::probable;
use crate::context::stream::Source;
use crate::resources::machine::require_memory;
use crate::store::catalogue::{Catalogue, NEWFORMS};
use crate::tables::cost::Work;
use crate::tables::files;
use crate::{
    Completeness, Context, Error, Level, Levels, Newform, Note, Result, SearchMethod, Shard,
    Stream, TableFile,
};

const MOST_COEFFICIENTS: usize = 10_000_000;
/// Up to here the series of a level take less memory than its homology.
const SHORT_SERIES: usize = 10_000;
/// The memory for one coefficient, held both as a number and as text.
const BYTES_PER_TERM: usize = 40;
/// About how many rational newforms a level has.
const FORMS_PER_LEVEL: usize = 4;

/// Asks for the rational newforms of weight 2. This is `findcurves newforms`.
///
/// ```
#[doc = include_str!("../../examples/newforms.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct NewformsRequest {
    /// The levels.
    pub levels: Levels,
    /// Do only this part of them.
    pub shard: Option<Shard>,
    /// Also give so many coefficients of each q-expansion, up to 10⁷.
    pub coefficients: Option<usize>,
    /// How the newforms are found. Unless it is `Auto`, stored levels are computed again.
    pub search: SearchMethod,
}

/// The rational newforms of one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelNewforms {
    /// The level.
    pub level: Level,
    /// All of them, in Cremona's order.
    pub newforms: Vec<NewformExpansion>,
    /// How sure it is that there is no other.
    pub level_complete: Completeness,
}

/// A newform, with as much of its q-expansion as was asked for.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NewformExpansion {
    /// Its labels and eigenvalues.
    #[serde(flatten)]
    pub newform: Newform,
    /// a₁, a₂, ….
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coefficients: Option<Vec<i32>>,
}

impl NewformsRequest {
    /// The newforms of these levels, with their a_p for p < 100.
    pub fn new(levels: impl Into<Levels>) -> Self {
        Self { levels: levels.into(), shard: None, coefficients: None, search: SearchMethod::Auto }
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelNewforms>> {
        let (search, work) = (self.search, Work::Newforms(self.search));
        let (levels, bound) = (levels_to_do(&self.levels, self.shard, work)?, self.coefficients);
        if let Some(bound) = bound.filter(|&bound| bound > MOST_COEFFICIENTS) {
            let limit = "our limit is 10^7";
            return Err(Error::TooLarge(format!("{bound} coefficients are too many: {limit}")));
        }
        let expectation = Expectation {
            work,
            free_with: (bound.is_none() && search == SearchMethod::Auto).then_some(NEWFORMS),
            result_bytes: FORMS_PER_LEVEL * size_of::<i32>() * bound.unwrap_or(0),
        };
        let job = move |catalogue: &Catalogue, level| expansions(catalogue, level, search, bound);
        announce(context, &levels, &expectation)?;
        probable::note_on_request(context, search);
        let range = LevelRange::new(context, &levels, expectation, job)?;
        Ok(Stream::new(Newforms { range, search }, context))
    }
}

struct Newforms {
    range: LevelRange<LevelNewforms>,
    search: SearchMethod,
}

impl Source for Newforms {
    type Item = LevelNewforms;

    fn next(&mut self, context: &Context) -> Result<Option<LevelNewforms>> {
        Ok(self.range.next(context)?.inspect(|found| {
            probable::note_on_level(context, self.search, found.level, found.level_complete);
        }))
    }
}

impl LevelNewforms {
    /// The level's lines in `count` or `aplist`. The other files need the curves, and give `None`.
    pub fn lines_of(&self, file: TableFile) -> Option<String> {
        match file {
            TableFile::Count => Some(files::count(self.level, self.newforms.len())),
            TableFile::Aplist => {
                Some(self.newforms.iter().map(|form| files::aplist(&form.newform)).collect())
            }
            _ => None,
        }
    }

    /// What those lines cannot say, and their reader should be told.
    pub fn caveat(&self) -> Option<Note> {
        (self.level_complete == Completeness::Probable)
            .then(|| probable::format_caveat(&self.level.into()))
    }
}

fn expansions(
    catalogue: &Catalogue,
    level: Level,
    search: SearchMethod,
    bound: Option<usize>,
) -> Result<LevelNewforms> {
    if let Some(bound) = bound.filter(|&bound| bound > SHORT_SERIES) {
        let bytes =
            catalogue.newforms(level, SearchMethod::Auto, 0)?.items.len() * bound * BYTES_PER_TERM;
        require_memory(&format!("the output of level {level}"), bytes as f64)?;
    }
    let forms = catalogue.newforms(level, search, bound.unwrap_or(0))?;
    let expansion = |(newform, an)| NewformExpansion { newform, coefficients: bound.and(Some(an)) };
    let newforms = forms.items.into_iter().map(expansion).collect();
    Ok(LevelNewforms { level, newforms, level_complete: forms.completeness })
}
