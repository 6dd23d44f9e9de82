//! The degrees of the filters, and what they cost. No proof rests on these.

use super::vectors::VECTORS;
use crate::arith::primes::primes_not_dividing;
use crate::ternary::graph::Graphs;
use crate::ternary::local_types::LocalTypes;

/// Besides its look-ups, a step streams rows that cost as much as this many.
const STREAMED_ROWS: f64 = 2.5;
/// Finding a neighbour costs as much as this many look-ups.
const LOOK_UPS_PER_NEIGHBOUR: f64 = 12.0;
/// Below this times √p, a filter's peaks run together.
const LEAST_DEGREE: f64 = 12.0;
/// About the energy at which a search ends.
const USUAL_GOAL: f64 = 5e-4;
/// Finding the forms adds about this share to the filters.
const NARROWING_SHARE: f64 = 0.15;
/// No plan has more passes.
const MOST_PASSES: usize = 24;

/// The genus, two sign spaces, their vectors, and three rows of eight `f64`.
const BYTES_PER_CLASS: f64 = 430.0;

/// The share of a random vector's energy that a filter keeps.
pub(super) fn kept_share(p: u64, degree: usize) -> f64 {
    5.0 * (p as f64).sqrt() / degree as f64
}

/// The cost of one step for each class, in look-ups.
pub(super) fn step_cost(p: u64) -> f64 {
    p as f64 + 1.0 + STREAMED_ROWS
}

/// Filters at successive primes.
pub(super) struct Plan {
    /// Each prime, with its degree.
    pub(super) passes: Vec<(u64, usize)>,
}

impl Plan {
    /// The cheapest way to divide the energy by `ratio` with the first few of these primes. For a
    /// given number of passes it is the one in which all cost the same.
    pub(super) fn new(primes: impl Iterator<Item = u64>, ratio: f64) -> Self {
        let primes: Vec<u64> = primes.take(MOST_PASSES).collect();
        let with_primes = |primes: &[u64]| {
            let logarithms = primes.iter().map(|&p| (kept_share(p, 1) * step_cost(p)).ln());
            let cost = ((ratio.ln() + logarithms.sum::<f64>()) / primes.len() as f64).exp();
            let degree = |p: u64| (cost / step_cost(p)).max(LEAST_DEGREE * (p as f64).sqrt());
            // A filter is an even polynomial.
            Self { passes: primes.iter().map(|&p| (p, (degree(p) / 2.0) as usize * 2)).collect() }
        };
        let plans = (1..=primes.len()).map(|count| with_primes(&primes[..count]));
        let cost = |plan: &Self| plan.look_ups() + LOOK_UPS_PER_NEIGHBOUR * plan.neighbours();
        plans.min_by(|x, y| cost(x).total_cmp(&cost(y))).expect("there are primes")
    }

    /// The plan with which a search starts.
    fn of_level(types: &LocalTypes) -> Self {
        let energy = VECTORS as f64 * types.classes().max(1.0);
        Self::new(primes_not_dividing(types.level.get()), energy / USUAL_GOAL)
    }

    fn look_ups(&self) -> f64 {
        self.passes.iter().map(|&(p, degree)| degree as f64 * step_cost(p)).sum()
    }

    fn neighbours(&self) -> f64 {
        self.passes.iter().map(|&(p, _)| p as f64 + 1.0).sum()
    }
}

/// About the cost of a whole search, in look-ups of a row.
pub(crate) fn look_ups(types: &LocalTypes) -> f64 {
    let plan = Plan::of_level(types);
    plan.look_ups() * (1.0 + NARROWING_SHARE) * types.dimension() / 2.0
        + LOOK_UPS_PER_NEIGHBOUR * plan.neighbours() * types.classes()
}

/// About the most memory that it takes.
pub(crate) fn bytes(types: &LocalTypes) -> f64 {
    let plan = Plan::of_level(types);
    let graphs = |neighbours: f64| size_of::<u32>() as f64 * neighbours * types.classes();
    let (last_prime, _) = plan.passes[plan.passes.len() - 1];
    // A search may go a prime or two beyond its first plan.
    let (largest, all) = (graphs(1.3 * last_prime as f64), graphs(1.5 * plan.neighbours()));
    BYTES_PER_CLASS * types.classes() + all.min(Graphs::room() + largest)
}
