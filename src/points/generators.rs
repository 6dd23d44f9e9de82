//! From a class to the generators, regulator and analytic Sha of each of its curves.

use std::time::Duration;

use num_traits::ToPrimitive;

use super::class::Class;
use super::hunt::Hunt;
use crate::arith::big::exact_sqrt;
use crate::curve::coefficients::Traces;
use crate::curve::mordell_weil::basis::Basis;
use crate::curve::mordell_weil::descent::UpperBound;
use crate::resources::deadline::Deadline;
use crate::{Error, MordellWeil, Point, RankBounds, Real, Result};

/// In rank 1 a search is cheaper than a Heegner point up to about this many values for each unit
/// of the conductor.
const SEARCH_BEFORE_HEEGNER: f64 = 200.0;

/// From the first number on, as a conductor, the search includes a descent, and the second number
/// replaces [`SEARCH_BEFORE_HEEGNER`].
const DESCENT_BEFORE_HEEGNER: (u64, f64) = (50_000, 4000.0);

/// The time allowed for one class, unless the user says.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(600);

/// Points that were found are saturated for this long after the deadline.
pub(super) const GRACE_SECONDS: f64 = 0.3;

/// A predicted regulator has at least this many right digits.
const PREDICTED_DIGITS: u32 = 12;
/// The search is tried if the logarithm of its predicted work exceeds that of its budget by less than this.
const SEARCH_LOG_MARGIN: f64 = 3.0;
/// An analytic Sha is accepted only from a ball of smaller radius.
const MOST_SHA_RADIUS: f64 = 1e-3;

/// Where points come from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointMethod {
    /// A short search, then a Heegner point in rank 1, then search and descent together.
    #[default]
    Auto,
    /// In rank 1, no search before the Heegner point.
    Heegner,
    /// Search and descent, in rank 1 too.
    Descent,
}

/// How hard to look for generators.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) method: PointMethod,
    /// For one isogeny class.
    pub(crate) time_limit: Duration,
}

impl Effort {
    /// With the user's limit, if there is one.
    pub(crate) fn within(time_limit: Option<Duration>) -> Self {
        Self { method: PointMethod::Auto, time_limit: time_limit.unwrap_or(DEFAULT_TIME_LIMIT) }
    }
}

impl Class {
    /// The group of each curve, in positive rank.
    pub(super) fn groups(&self, effort: Effort) -> Result<Vec<MordellWeil>> {
        let (mut hunt, deadline) = (Hunt::new(&self.family), Deadline::after(effort.time_limit));
        let bounds = self.complete(&mut hunt, effort.method, None, deadline)?;
        let indices = 0..self.family.graph.curves.len();
        let groups = indices.map(|index| self.group(&mut hunt, index, bounds, deadline));
        let groups = groups.collect::<Result<Vec<_>>>()?;
        if groups.iter().all(|group| group.generators().is_some()) {
            return Ok(groups);
        }
        let incomplete = |(index, group): (usize, MordellWeil)| match group {
            MordellWeil::Found { generators, .. } => self.incomplete(index, generators, bounds),
            other => Ok(other),
        };
        groups.into_iter().enumerate().map(incomplete).collect()
    }

    /// Seeks as many points as the analytic rank, and bounds the rank, unless a bound is `known`.
    pub(super) fn complete(
        &self,
        hunt: &mut Hunt,
        method: PointMethod,
        known: Option<UpperBound>,
        deadline: Deadline,
    ) -> Result<RankBounds> {
        if self.rank > 1 {
            let bound = known.or_else(|| hunt.upper_bound(self.rank, deadline.share(0.5)));
            hunt.search(self.rank, f64::INFINITY, deadline);
            return RankBounds::from_descent(hunt.rank(), bound);
        }
        if method != PointMethod::Descent {
            // A search reaches the height h with about exp(3h/2) values, and a descent with exp(h/2).
            let (height, level) =
                (self.predicted_regulator(hunt.source()).to_f64(), self.form.level);
            let (growth, each) = match DESCENT_BEFORE_HEEGNER {
                (least, each) if level >= least => (0.5, each),
                _ => (1.5, SEARCH_BEFORE_HEEGNER),
            };
            let budget = each * level as f64;
            if method == PointMethod::Auto && growth * height < budget.ln() + SEARCH_LOG_MARGIN {
                hunt.search(1, budget, deadline.share(0.5));
            }
            if hunt.rank() == 0 && !deadline.has_passed() {
                self.add_heegner_point(hunt.source(), &mut hunt.basis, deadline);
            }
        }
        hunt.search(1, f64::INFINITY, deadline);
        Ok(RankBounds::exactly(1))
    }

    /// The upper bound alone, for points that are known.
    pub(super) fn rank_bounds(&self, deadline: Deadline) -> Result<RankBounds> {
        let bound = Hunt::new(&self.family).upper_bound(self.rank, deadline);
        RankBounds::from_descent(self.rank, bound)
    }

    /// What the points that have been found give on one curve.
    pub(super) fn group(
        &self,
        hunt: &mut Hunt,
        index: usize,
        bounds: RankBounds,
        deadline: Deadline,
    ) -> Result<MordellWeil> {
        let is_whole = hunt.rank() == self.rank;
        let deadline = if is_whole { deadline } else { deadline.at_least(GRACE_SECONDS) };
        match hunt.saturated_basis(index, deadline) {
            Some(basis) if is_whole => self.checked(index, &basis, bounds),
            Some(basis) => self.incomplete(index, basis.points().to_vec(), bounds),
            None => self.incomplete(index, Vec::new(), bounds),
        }
    }

    fn incomplete(
        &self,
        index: usize,
        points: Vec<Point>,
        rank_bounds: RankBounds,
    ) -> Result<MordellWeil> {
        let predicted_regulator =
            Real::from_ball(&self.predicted_regulator(index), PREDICTED_DIGITS)
                .ok_or_else(|| self.fault(index, "has no accurate L-value"))?;
        Ok(MordellWeil::Incomplete { predicted_regulator, points, rank_bounds })
    }

    /// Accepts a saturated basis if its Sha is a square.
    fn checked(&self, index: usize, basis: &Basis, rank_bounds: RankBounds) -> Result<MordellWeil> {
        let quotient = self.predicted_regulator(index) / basis.regulator();
        let is_square = |n: &_| quotient.radius() < MOST_SHA_RADIUS && exact_sqrt(n).is_some();
        let sha = quotient.unique_integer().filter(is_square).and_then(|n| n.to_u64());
        let Some(sha) = sha.filter(|&n| n > 0) else {
            let what = format!("has analytic Sha {}, which is not a square", quotient.to_f64());
            return Err(self.fault(index, &what));
        };
        let regulator = printed_regulator(basis)?;
        Ok(MordellWeil::Found { generators: basis.points().to_vec(), regulator, sha, rank_bounds })
    }

    /// The group that these points of one curve give, if they are independent.
    pub(super) fn group_from(&self, index: usize, points: &[Point]) -> Result<MordellWeil> {
        let mut basis = self.family.basis(index);
        let curve = &self.family.graph.curves[index];
        let is_basis =
            points.iter().all(|point| curve.contains(point) && basis.extend(point.clone()))
                && basis.saturate(&mut Traces::default(), Deadline::after(Duration::MAX)).is_ok();
        if !is_basis {
            return Err(self.fault(index, "does not have these independent points"));
        }
        self.checked(index, &basis, RankBounds::of_points(points.len()))
    }

    fn fault(&self, index: usize, what: &str) -> Error {
        Error::Unproved(format!("{} {what}", self.family.graph.curves[index]))
    }
}

/// The regulator of a basis, if its points are on its curve.
pub(super) fn printed_regulator(basis: &Basis) -> Result<Real> {
    let curve = basis.heights.curve;
    let regulator = match basis.points() {
        [] => Some(Real::exact(1)),
        points if points.iter().all(|point| curve.contains(point)) => {
            Real::from_ball(&basis.regulator(), Real::DEFAULT_DIGITS)
        }
        _ => None,
    };
    regulator.ok_or_else(|| {
        Error::Unproved(format!("the points that were found on {curve} have no proved regulator"))
    })
}

impl RankBounds {
    /// From so many independent points, and a descent. They must not contradict each other.
    pub(super) fn from_descent(points: usize, bound: Option<UpperBound>) -> Result<Self> {
        if let Some(UpperBound { rank, .. }) = bound.filter(|bound| bound.rank < points) {
            return Err(Error::Unproved(format!(
                "a descent allows {rank} independent points, and {points} were found"
            )));
        }
        let with = |grh: bool| {
            bound.filter(|bound| bound.assumes_grh == grh).map(|bound| bound.rank as u32)
        };
        Ok(Self { lower: points as u32, upper: with(false), upper_under_grh: with(true) })
    }
}
