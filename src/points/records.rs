//! Generators for the rows of the tables.

use std::time::Duration;

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::class::Class;
use super::generators::{Effort, PointMethod};
use crate::arith::big::exact_sqrt;
use crate::resources::deadline::Deadline;
use crate::{Error, IsogenyClass, MordellWeil, RankBounds, Real, Result};

impl IsogenyClass {
    /// Sets `mordell_weil` on every curve. After `time_limit`, all are left incomplete.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let class = &mut findcurves::curves(37)?[0];
    /// class.find_generators(Duration::from_secs(60))?;
    /// let Some(findcurves::MordellWeil::Found { generators, regulator, sha, .. }) =
    ///     &class.optimal().mordell_weil
    /// else {
    ///     panic!("no generators");
    /// };
    /// assert_eq!(format!("({},{})", generators[0].x, generators[0].y), "(0,0)");
    /// assert_eq!((regulator.to_string().as_str(), *sha), ("0.0511114082399688", 1));
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn find_generators(&mut self, time_limit: Duration) -> Result<()> {
        self.find_generators_by(Effort { method: PointMethod::Auto, time_limit })
    }

    pub(crate) fn find_generators_by(&mut self, effort: Effort) -> Result<()> {
        let members = self.curves.iter();
        let groups: Result<_> = if self.analytic_rank == 0 {
            members.map(|member| of_rank_zero(&member.sha_in_rank_zero(), &member.label)).collect()
        } else {
            let class = Class::from_tables(self)?;
            let groups = class.groups(effort)?;
            members.map(|member| Ok(groups[class.index_of(&member.curve)?].clone())).collect()
        };
        self.set_groups(groups?);
        Ok(())
    }

    /// Bounds the rank by descent, for a class that has all its generators.
    pub(crate) fn descend(&self, time_limit: Duration) -> Result<RankBounds> {
        Class::from_tables(self)?.rank_bounds(Deadline::after(time_limit))
    }

    pub(crate) fn set_rank_bounds(&mut self, bounds: RankBounds) {
        for member in &mut self.curves {
            if let Some(MordellWeil::Found { rank_bounds, .. }) = &mut member.mordell_weil {
                *rank_bounds = bounds;
            }
        }
    }

    /// Whether there is a group for each curve, with enough generators, and those on the curve.
    pub(crate) fn can_have(&self, groups: &[MordellWeil]) -> bool {
        groups.len() == self.curves.len()
            && self.curves.iter().zip(groups).all(|(member, group)| {
                group.generators().is_some_and(|points| {
                    points.len() == self.analytic_rank as usize
                        && points.iter().all(|point| member.curve.contains(point))
                })
            })
    }

    pub(crate) fn set_groups(&mut self, groups: Vec<MordellWeil>) {
        self.analytic_rank_proved |= groups.iter().any(MordellWeil::settles_analytic_rank);
        self.curves
            .iter_mut()
            .zip(groups)
            .for_each(|(member, group)| member.mordell_weil = Some(group));
    }

    /// Proves again that these are saturated, with this regulator and Sha, in positive rank.
    pub(crate) fn verify_groups(&self, groups: &[MordellWeil]) -> Result<()> {
        let wrong =
            || Error::Unproved(format!("the generators of {} are wrong", self.newform.class));
        (self.analytic_rank > 0 && self.can_have(groups)).then_some(()).ok_or_else(wrong)?;
        let class = Class::from_tables(self)?;
        self.curves.iter().zip(groups).try_for_each(|(member, group)| {
            let points = group.generators().unwrap_or_default();
            let again = class.group_from(class.index_of(&member.curve)?, points)?;
            (again == *group).then_some(()).ok_or_else(wrong)
        })
    }
}

/// The group of a curve of rank 0, from the exact value of (L(E,1)/Ω)·#E(ℚ)²/∏c_p.
pub(super) fn of_rank_zero(sha: &BigRational, name: &str) -> Result<MordellWeil> {
    let is_square = sha.is_integer() && exact_sqrt(sha.numer()).is_some();
    let square = sha.numer().to_u64().filter(|&n| n > 0 && is_square);
    let sha = square.ok_or_else(|| {
        Error::Unproved(format!("the analytic Sha of {name} is {sha}, which is not a square"))
    })?;
    Ok(MordellWeil::Found {
        generators: Vec::new(),
        regulator: Real::exact(1),
        sha,
        rank_bounds: RankBounds::exactly(0),
    })
}
