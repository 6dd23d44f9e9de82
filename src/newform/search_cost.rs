//! The seconds that each search among ternary forms takes on one core.

use super::cell::least_good_prime;
use super::filter::plan;
use crate::Level;
use crate::ternary::local_types::LocalTypes;

/// One neighbour in one step of a Krylov pass over ternary forms, for one vector.
const SECONDS_PER_TERNARY_LOOK_UP: f64 = 6e-11;
/// The work of the ternary search that is about linear in its dimension.
const SECONDS_PER_TERNARY_DIMENSION: f64 = 4e-6;
/// One look-up of the filter, for all its vectors, while they are in the caches.
const SECONDS_PER_FILTERED_ROW: f64 = 1.7e-9;

/// Look-ups slow down as the classes outgrow so many, until all go to main memory.
const CACHED_CLASSES: f64 = 1e5;
/// The power of the excess by which they slow down, and the most that they do.
const CERTIFICATE_SLOWING: (f64, f64) = (0.8, 6.0);
/// The filter fetches its rows well ahead, and suffers less.
const FILTER_SLOWING: (f64, f64) = (0.35, 2.7);

/// A level that allows many twists has many forms, which the filter finds a few at a time. So many
/// twists cost as much as all else.
const TWISTS_PER_SEARCH: f64 = 4.0;

pub(crate) fn certificate_seconds(types: &LocalTypes) -> f64 {
    let look_ups = 2.0 * (least_good_prime(types.level) + 1) as f64 * types.classes();
    let look_up = SECONDS_PER_TERNARY_LOOK_UP * slowness(types, CERTIFICATE_SLOWING);
    types.dimension() * (SECONDS_PER_TERNARY_DIMENSION + look_up * look_ups)
}

pub(crate) fn filter_seconds(types: &LocalTypes) -> f64 {
    let many_forms = 1.0 + (twists(types.level) - 1.0) / TWISTS_PER_SEARCH;
    SECONDS_PER_FILTERED_ROW * slowness(types, FILTER_SLOWING) * plan::look_ups(types) * many_forms
}

fn slowness(types: &LocalTypes, (power, most): (f64, f64)) -> f64 {
    (types.classes() / CACHED_CLASSES).powf(power).clamp(1.0, most)
}

/// The number of quadratic twists of a form, itself included, that can stay at its level.
pub(crate) fn twists(level: Level) -> f64 {
    let at = |(p, exponent): (u64, u32)| {
        if p == 2 { (exponent / 2).clamp(1, 3) - 1 } else { (exponent / 2).min(1) }
    };
    f64::from(1 << level.factors().into_iter().map(at).sum::<u32>())
}
