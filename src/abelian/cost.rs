//! Estimates, by which a job too large for the machine is refused.

use crate::advice::Setting;
use crate::homology::genus::cusp_count;
use crate::homology::manin::cyclotomic::Cyclotomic;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::{SymbolSpace, integer_bytes};
use crate::homology::relations::Sign;
use crate::resources::machine::require_memory;
use crate::resources::meter::require_time;
use crate::ternary::local_types::LocalTypes;
use crate::{Error, Level, Result};

/// The periods of a space of dimension n and weight k take n⁴·k² times this.
const SECONDS_PER_PERIODS_STEP: f64 = 1e-9;
/// Splitting it takes k·(n³ + b⁴/30) times this, for sign spaces of dimension b.
const SECONDS_PER_SPLITTING_STEP: f64 = 3e-9;
/// The 30 in that estimate: each sign space is charged b⁴/30 steps.
const SIGN_SPACE_DIVISOR: f64 = 30.0;
/// A q-expansion takes this for each pair of terms, pair of monomials and word of an integer.
const SECONDS_PER_SERIES_STEP: f64 = 1e-8;
/// Splitting takes the memory of about this many square matrices of the size of the space.
const SPLITTING_MATRICES: f64 = 12.0;
/// The periods take the memory of about this many square matrices of the size of the new part.
const PERIOD_MATRICES: f64 = 6.0;
/// The period maps of a small orbit take this for each generator of the symbols.
const BYTES_PER_GENERATOR: f64 = 600.0;
/// They take this much more, for each generator and each dimension of the orbit.
const BYTES_PER_GENERATOR_VALUE: f64 = 100.0;
/// A fraction takes this beyond its digits, as a number and as text.
const BYTES_PER_FRACTION: f64 = 200.0;

/// The dimensions over ℚ of a space of one sign and of its new part, and its name as a job.
fn sizes(grading: &Grading) -> (f64, f64, String) {
    let degree = Cyclotomic::sizes(&grading.character).0;
    let size = ((grading.cusp_forms() + cusp_count(grading.level) as usize) * degree) as f64;
    let job = format!("the space of {grading}, of dimension {size} over Q,");
    (size, (grading.newforms() * degree) as f64, job)
}

/// In weight 2 with trivial character, adds to a refusal that the small orbits can be asked for.
fn with_advice(grading: &Grading, outcome: Result<()>) -> Result<()> {
    let (job, setting) = (Setting::OrbitsJob, Setting::Dimension.of(6));
    outcome.map_err(|error| match error {
        Error::TooLarge(cause) if grading.is_of_curves() => {
            Error::TooLarge(format!("{cause}. For its small orbits, try {job} with {setting}"))
        }
        other => other,
    })
}

/// The dimension of the largest matrices in splitting a space, and how many there are. A genus of ternary forms has
/// one for each sign space.
fn blocks(grading: &Grading, genus: Option<&LocalTypes>) -> (f64, f64) {
    genus.map_or((sizes(grading).0, 1.0), |types| {
        (types.classes(), types.dimension() / types.classes())
    })
}

pub(super) fn splitting_seconds(grading: &Grading, genus: Option<&LocalTypes>) -> f64 {
    let ((size, count), new) = (blocks(grading, genus), sizes(grading).1);
    let involutions =
        if grading.character.order() == 1 { grading.level.factors().len() } else { 0 };
    let sign_spaces = f64::from(1 << involutions);
    SECONDS_PER_SPLITTING_STEP
        * f64::from(grading.weight)
        * (count * size.powi(3) + sign_spaces * (new / sign_spaces).powi(4) / SIGN_SPACE_DIVISOR)
}

/// Refuses a space that is too large to split: among the forms of a genus, or else in modular symbols.
pub(super) fn require_room_to_split(grading: &Grading, genus: Option<&LocalTypes>) -> Result<()> {
    let ((_, new, job), (size, count)) = (sizes(grading), blocks(grading, genus));
    if new == 0.0 {
        return Ok(());
    }
    let outcome =
        require_memory(&job, SPLITTING_MATRICES * count * size * size * integer_bytes(grading))
            .and_then(|()| require_time(&job, splitting_seconds(grading, genus)))
            .and_then(|()| SymbolSpace::require_room(grading, Sign::Plus));
    with_advice(grading, outcome)
}

/// Refuses a level at which no space with a character could be split. It is quick, where finding the
/// character of a label takes a pass over the residues.
pub(crate) fn require_room_for_a_character(level: Level) -> Result<()> {
    let least_size = level.index() as f64 / 12.0;
    let bytes = SPLITTING_MATRICES * least_size * least_size * size_of::<i64>() as f64;
    require_memory(&format!("the smallest space of level {level} with a character"), bytes)
}

/// Refuses a space whose period maps are too large, all together.
pub(super) fn require_room_for_periods(grading: &Grading) -> Result<()> {
    require_room_to_split(grading, None)?;
    let ((_, new, job), k) = (sizes(grading), f64::from(grading.weight));
    // The Krylov vectors have entries of about this many bytes, and so have the Hermite forms.
    let bytes = 40.0 + new * (k + 4.0) / 8.0;
    let job = job.replacen("the space", "finding the periods of the space", 1);
    let memory = PERIOD_MATRICES * new * new * bytes + generators(grading) * new * bytes / 2.0;
    let seconds = SECONDS_PER_PERIODS_STEP * new.powi(4) * k * k;
    with_advice(grading, require_memory(&job, memory).and_then(|()| require_time(&job, seconds)))
}

/// Refuses the period maps of one small orbit, with its coefficients to Sturm's bound.
pub(super) fn require_room_for_maps(grading: &Grading, dimension: usize) -> Result<()> {
    let each = BYTES_PER_GENERATOR + BYTES_PER_GENERATOR_VALUE * dimension as f64;
    require_memory(&format!("a period map at {grading}"), generators(grading) * each)?;
    require_terms(grading, dimension, grading.sturm_bound(), 0)
}

fn generators(grading: &Grading) -> f64 {
    grading.level.index() as f64
        * f64::from(grading.weight - 1)
        * Cyclotomic::sizes(&grading.character).1 as f64
}

/// Refuses to find so many coefficients of an orbit, and to sum them at this precision.
pub(super) fn require_terms(
    grading: &Grading,
    dimension: usize,
    terms: usize,
    bits: u32,
) -> Result<()> {
    let (job, terms) = (format!("a series of {terms} terms at {grading}"), terms as f64);
    let coefficient = 56.0 + f64::from(grading.weight) * terms.log2() / 16.0;
    let bytes_per_term = 3.0 * dimension as f64 * coefficient + 2.0 * f64::from(bits) + 800.0;
    require_memory(&job, terms * bytes_per_term)?;
    let monomials = f64::from(grading.weight - 1);
    let each = SECONDS_PER_SERIES_STEP * monomials.powi(2) * integer_bytes(grading) / 8.0;
    require_time(&job, terms * terms * each)
}

/// Refuses the characteristic polynomial of a_p, if T_p is too long.
pub(super) fn require_prime(grading: &Grading, p: u64) -> Result<()> {
    let (job, terms) = (format!("T_{p} at {grading}"), p as f64 * (p as f64).ln());
    require_memory(&job, terms * size_of::<u64>() as f64)?;
    let monomials = f64::from(grading.weight - 1);
    require_time(&job, SECONDS_PER_SERIES_STEP * terms * monomials.powi(2) * integer_bytes(grading))
}

/// Refuses to write so many coefficients of an orbit in the powers of one element, where each has d³ digits or so.
pub(super) fn require_expansion(grading: &Grading, dimension: usize, terms: usize) -> Result<()> {
    require_terms(grading, dimension, terms, 0)?;
    let (d, job) =
        (dimension as f64, format!("a q-expansion of dimension {dimension} to {terms} terms"));
    let each = BYTES_PER_FRACTION + d * d * f64::from(grading.weight) / 4.0;
    require_memory(&job, (terms + dimension) as f64 * d * each)
}
