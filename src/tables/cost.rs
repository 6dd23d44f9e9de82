//! What a level will cost.

use super::twisted;
use crate::advice::Setting;
use crate::newform::filter::plan;
use crate::newform::method::{ALWAYS_PROVED, may_have_forms};
use crate::newform::projector::largest_sign_space;
use crate::newform::search_cost::{certificate_seconds, filter_seconds, twists};
use crate::newform::space::look_ups;
use crate::resources::machine;
use crate::ternary::local_types::LocalTypes;
use crate::{Completeness, Error, Level, Result, SearchMethod};

/// One look-up of a Krylov pass, for one vector, takes this times the square root of the dimension.
const SECONDS_PER_LOOK_UP: f64 = 2.2e-12;
/// All the work that is linear in the dimension.
const SECONDS_PER_DIMENSION: f64 = 1.5e-5;

/// The cap on that square root: look-ups slow down as the vectors outgrow the caches, but only until all
/// go to main memory.
const SLOWEST_LOOK_UP: f64 = 500.0;

/// A class of ternary forms with its table, and a vector in each of two sign spaces.
const BYTES_PER_CLASS: f64 = 2000.0;

/// Peeling for one curve: its order and checks, for each edge.
const SECONDS_PER_PEELED_EDGE: f64 = 1.6e-6;
/// The sums for its seeds take this times N^(3/2).
const SECONDS_PER_PEELED_TERM: f64 = 2e-10;
/// Each further form of a level takes this for each edge.
const SECONDS_PER_PEELED_FORM: f64 = 2.5e-8;
/// On average a level's peeling costs this share of one curve's, since many levels have no curves.
const MEAN_PEELING: f64 = 0.8;
/// The degree of one curve from its symmetric square takes the first times N seconds, and the second
/// times N bytes.
const SQUARE_COST: [f64; 2] = [2e-7, 25.0];
/// A level that allows many twists has many forms: count one search of the homology for this many twists.
const TWISTS_PER_PASS: f64 = 3.0;
/// Small orbits cost this many searches.
const SMALL_ORBITS: f64 = 6.0;
/// Splitting a whole space of dimension d takes d² times this.
const BYTES_PER_ENTRY: f64 = 200.0;
/// Peeling's equations take the first for each edge, and the second more for each bad prime.
const BYTES_PER_EDGE: [f64; 2] = [300.0, 60.0];
/// A search of the homology takes this for each M-symbol of a square-free level.
const BYTES_PER_SYMBOL: f64 = 400.0;
/// It takes this much more for each repeated prime factor of the level, counted with multiplicity.
const BYTES_PER_REPEATED_FACTOR: f64 = 150.0;

/// What is wanted of a level.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Work {
    Newforms(SearchMethod),
    /// All its classes, by the short route.
    Classes(SearchMethod),
    /// The same by the book's route.
    Book,
    /// The eigenvectors of one known curve.
    OneCurve,
    /// Its Galois orbits of small dimension.
    SmallOrbits(SearchMethod),
    /// All its orbits of this weight. Its `seconds` are only proportional to the time.
    WholeSpace(u32),
}

impl Default for Work {
    fn default() -> Self {
        Self::Classes(SearchMethod::Auto)
    }
}

impl Work {
    /// On one core. A level with many forms can take ten times as long, which nothing known beforehand
    /// predicts.
    pub(crate) fn seconds(self, level: Level) -> f64 {
        let peeling = || {
            SECONDS_PER_PEELED_EDGE * edges(level)
                + SECONDS_PER_PEELED_TERM * (level.get() as f64).powf(1.5)
        };
        let search = |method| Self::Newforms(method).seconds(level);
        match (self, self.genus(level)) {
            (Self::WholeSpace(weight), _) => space_dimension(level, weight).powi(3),
            (Self::SmallOrbits(method), _) => SMALL_ORBITS * search(method.proving()),
            _ if !may_have_forms(level) => 0.0,
            (_, None) => match self.sources(level) {
                Some(sources) => {
                    let lower: f64 = sources.iter().map(|source| self.seconds(source.level)).sum();
                    lower + peeling() * twists(level) / TWISTS_PER_PASS
                }
                None => {
                    homology_seconds(level, SECONDS_PER_LOOK_UP, SECONDS_PER_DIMENSION)
                        * (twists(level) / TWISTS_PER_PASS).max(1.0)
                }
            },
            (Self::Classes(method), _) if may_skip_peeling(level) => {
                search(method) + SQUARE_COST[0] * level.get() as f64
            }
            (Self::Classes(method), _) => search(method) + MEAN_PEELING * peeling(),
            (Self::OneCurve, _) if is_square_free(level) => peeling(),
            // One sign space, and the searches of the divisors.
            (Self::OneCurve, _) => search(SearchMethod::Ternary) / 2.0 + peeling(),
            (_, Some(types)) if self.is_filtered(level) => filter_seconds(&types),
            (_, Some(types)) => certificate_seconds(&types),
        }
    }

    /// The most memory that it takes.
    pub(crate) fn bytes(self, level: Level) -> f64 {
        let search = |types: &LocalTypes| match self.is_filtered(level) {
            true => plan::bytes(types),
            false => BYTES_PER_CLASS * types.classes(),
        };
        match (self, self.genus(level)) {
            (Self::WholeSpace(weight), _) => {
                BYTES_PER_ENTRY * space_dimension(level, weight).powi(2)
            }
            (Self::SmallOrbits(_), Some(types)) => {
                BYTES_PER_CLASS * (types.classes() + types.dimension() / 4.0)
            }
            (Self::SmallOrbits(_), None) => bytes_of_the_homology(level),
            _ if !may_have_forms(level) => 0.0,
            (_, None) => bytes_of_the_homology(level),
            (Self::Newforms(_), Some(types)) => search(&types),
            (Self::Classes(_), Some(types))
                if may_skip_peeling(level) && !has_room_to_peel(level) =>
            {
                search(&types).max(SQUARE_COST[1] * level.get() as f64)
            }
            (_, Some(types)) => search(&types).max(bytes_of_peeling(level)),
        }
    }

    fn is_filtered(self, level: Level) -> bool {
        matches!(self, Self::Newforms(method) | Self::Classes(method)
            if method.completeness(level) == Completeness::Probable)
    }

    /// The lower levels from which it twists all the forms, if it does.
    fn sources(self, level: Level) -> Option<Vec<twisted::Source>> {
        matches!(self, Self::Classes(_)).then(|| twisted::sources(level))?
    }

    /// The genus that it searches, unless it searches the homology.
    fn genus(self, level: Level) -> Option<LocalTypes> {
        match self {
            Self::Newforms(search) | Self::SmallOrbits(search) => search.local_types(level),
            Self::Classes(_) | Self::OneCurve => LocalTypes::of(level),
            Self::Book | Self::WholeSpace(_) => None,
        }
    }

    /// The level of a conductor and the estimated seconds of this work there, if it is within reach.
    pub(crate) fn at_conductor(self, conductor: u64) -> Result<(Level, f64)> {
        let level = Level::for_symbols(conductor)?;
        self.require_memory(level)?;
        Ok((level, self.seconds(level)))
    }

    /// Refuses a level that cannot fit in this machine's memory, or in our words.
    pub(crate) fn require_memory(self, level: Level) -> Result<()> {
        let has_symbols = match self {
            Self::Newforms(_) => self.genus(level).is_none(),
            Self::Classes(_) => !may_skip_peeling(level),
            _ => true,
        };
        let fits = || {
            if has_symbols && may_have_forms(level) {
                Level::for_symbols(level.get())?;
            }
            machine::require_memory_for(&format!("level {level}"), self.bytes(level), |share| {
                format!(
                    "a level of this shape up to {}",
                    machine::roughly(share * level.get() as f64)
                )
            })
        };
        fits().map_err(|error| match self {
            Self::Classes(method) if Self::Newforms(method).require_memory(level).is_ok() => {
                without_degrees(error)
            }
            _ => error,
        })
    }
}

/// Adds to a refusal of a level's curves what can be had without their degrees.
pub(super) fn without_degrees(refusal: Error) -> Error {
    let Error::TooLarge(cause) = refusal else { return refusal };
    let (newforms, curve) = (Setting::NewformsJob, Setting::CurveJob);
    Error::TooLarge(format!(
        "{cause}; only the degrees need that, so {newforms} can list the classes, and {curve} give each by its label"
    ))
}

/// Whether a class of one curve may take its degree from the symmetric square at this level. Small
/// levels keep to integers, at little more cost.
pub(super) fn may_skip_peeling(level: Level) -> bool {
    level.get() > ALWAYS_PROVED && is_square_free(level)
}

/// Whether peeling beats the symmetric squares of `lone` curves, beside `others` that must be peeled.
pub(super) fn is_quicker_to_peel(level: Level, lone: usize, others: usize) -> bool {
    let n = level.get() as f64;
    let order = if others == 0 { SECONDS_PER_PEELED_EDGE * edges(level) } else { 0.0 };
    // Measured: each further bad prime at least halves the sums for the seeds.
    let seeds = SECONDS_PER_PEELED_TERM * n.powf(1.5) / 2f64.powi(level.factors().len() as i32 - 1);
    let saved = SQUARE_COST[0] * n - seeds - SECONDS_PER_PEELED_FORM * edges(level);
    saved * lone as f64 > order && has_room_to_peel(level)
}

pub(crate) fn has_room_to_peel(level: Level) -> bool {
    require_room_to_peel(level).is_ok()
}

pub(super) fn require_room_to_peel(level: Level) -> Result<()> {
    Level::for_symbols(level.get())?;
    machine::require_memory(&format!("peeling at level {level}"), bytes_of_peeling(level))
}

fn bytes_of_peeling(level: Level) -> f64 {
    edges(level) * (BYTES_PER_EDGE[0] + BYTES_PER_EDGE[1] * level.factors().len() as f64)
}

fn space_dimension(level: Level, weight: u32) -> f64 {
    level.index() as f64 * f64::from(weight - 1) / 12.0
}

fn edges(level: Level) -> f64 {
    level.index() as f64 / 4.0
}

fn is_square_free(level: Level) -> bool {
    level.factors().iter().all(|&(_, exponent)| exponent == 1)
}

/// A level's weight in a shard: the microseconds that the first release expected it to take. These
/// rates are never refitted, since shards must stay the same in every build.
pub(super) fn shard_weight(level: Level) -> u64 {
    const FIRST_RATES: [f64; 2] = [2.2e-12, 1.5e-5];
    const MICROSECOND: f64 = 1e-6;
    let seconds = homology_seconds(level, FIRST_RATES[0], FIRST_RATES[1]).max(MICROSECOND);
    (seconds * 1e6) as u64 + 1
}

/// The seconds of one search of the homology, given its two coefficients.
fn homology_seconds(level: Level, per_look_up: f64, per_dimension: f64) -> f64 {
    if !may_have_forms(level) {
        return 0.0;
    }
    let dimension = level.index() as f64 / 12.0;
    let look_up = per_look_up * dimension.sqrt().min(SLOWEST_LOOK_UP);
    look_up * look_ups(level) as f64 * dimension * largest_sign_space(level)
        + per_dimension * dimension
}

fn bytes_of_the_homology(level: Level) -> f64 {
    let symbols = level.index() as f64;
    // Levels with many square factors have the most forms, and need the longest blocks of loops.
    let excess: u32 = level.factors().iter().map(|&(_, e)| e - 1).sum();
    symbols * (BYTES_PER_SYMBOL + BYTES_PER_REPEATED_FACTOR * f64::from(excess))
}
