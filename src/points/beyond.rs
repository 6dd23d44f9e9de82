//! Points and rank bounds for a curve beyond the tables. The search starts before the L-series is
//! summed, and goes on without it if that is out of reach.

use num_rational::BigRational;

use super::class::Class;
use super::generators::{GRACE_SECONDS, PointMethod, printed_regulator};
use super::hunt::{Family, Hunt};
use super::records::of_rank_zero;
use crate::curve::isogeny::IsogenyGraph;
use crate::resources::deadline::Deadline;
use crate::tables::report::{CurveReport, manin_note};
use crate::{MordellWeil, RankBounds, Result, UnsaturatedPoints};

/// The most values that a round of the search sieves before the L-series is summed: under a second.
const WORK_BEFORE_L_SERIES: f64 = 3e9;

/// The same limit when the analytic rank is unknown, so that there may be no more points: some seconds.
const WORK_WITHOUT_HOPE: f64 = 4e10;

impl CurveReport {
    /// Sets `mordell_weil`. It calls `add_l_series` after a short search, with the number of points found
    /// if that equals the bound of a descent.
    pub(crate) fn find_generators(
        &mut self,
        deadline: Deadline,
        add_l_series: impl FnOnce(&mut Self, Option<usize>) -> Result<()>,
    ) -> Result<()> {
        let bad_primes: Vec<_> = self.local_data.iter().map(|local| local.p.clone()).collect();
        let family = Family::new(IsogenyGraph::of(&self.curve, &bad_primes)?);
        let mut hunt = Hunt::new(&family);
        let is_settled = hunt.search_to_bound(WORK_BEFORE_L_SERIES, deadline.share(0.5));
        let early_bound =
            is_settled.then(|| hunt.upper_bound(hunt.rank(), deadline.share(0.8))).flatten();
        add_l_series(self, is_settled.then(|| hunt.rank()))?;

        let group = match (self.analytic_rank, &self.l_value, &self.l_ratio) {
            (Some(rank), ..) if hunt.rank() > rank as usize => {
                let cause =
                    format!("{} has more independent points than its analytic rank", self.curve);
                return Err(crate::Error::Unproved(cause));
            }
            (Some(0), _, Some(l_ratio)) => {
                let torsion: u32 = self.torsion.iter().product();
                let factor = BigRational::new(torsion.pow(2).into(), self.tamagawa_product.clone());
                of_rank_zero(&(l_ratio * factor), &self.curve.to_string())?
            }
            (Some(rank @ 1..), Some(l_value), _) => {
                let class = Class::of_curve(&self.curve, self.local_data.clone(), rank, l_value)?;
                let bounds = class.complete(&mut hunt, PointMethod::Auto, early_bound, deadline)?;
                class.group(&mut hunt, 0, bounds, deadline.at_least(GRACE_SECONDS))?
            }
            _ => {
                if !is_settled {
                    hunt.search_to_bound(WORK_WITHOUT_HOPE, deadline.share(0.8));
                }
                let bound =
                    early_bound.or_else(|| hunt.upper_bound(hunt.rank(), deadline.share(0.5)));
                let sign = self.curve.root_number_from(&self.local_data);
                // By the parity conjecture, the root number is (−1)^rank.
                let lacks_a_point = |hunt: &Hunt| hunt.rank().is_multiple_of(2) != (sign == 1);
                if lacks_a_point(&hunt) {
                    hunt.search(hunt.rank() + 1, f64::INFINITY, deadline.share(0.9));
                }
                let rank_bounds = RankBounds::from_descent(hunt.rank(), bound)?;
                let basis = hunt.saturated_basis(0, deadline.at_least(GRACE_SECONDS));
                let partial_basis = || hunt.partial_basis(0, deadline.at_least(GRACE_SECONDS));
                let partial = basis.is_none().then(partial_basis).flatten();
                let any = basis.as_ref().or(partial.as_ref().map(|(basis, _)| basis));
                MordellWeil::Points {
                    is_incomplete: basis.is_none() || lacks_a_point(&hunt),
                    regulator: any.map(printed_regulator).transpose()?,
                    generators: basis.map(|basis| basis.points().to_vec()),
                    unsaturated: partial.map(|(basis, saturated_to)| UnsaturatedPoints {
                        points: basis.points().to_vec(),
                        saturated_to,
                    }),
                    rank_bounds,
                }
            }
        };
        if group.settles_analytic_rank() {
            self.analytic_rank_proved = Some(true);
        }
        let has_sha = matches!(group, MordellWeil::Found { .. });
        let manin_notes = self.notes.iter_mut().filter(|note| **note == manin_note(false));
        manin_notes.for_each(|note| *note = manin_note(has_sha));
        self.mordell_weil = Some(group);
        Ok(())
    }
}
