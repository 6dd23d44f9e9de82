//! The conditions of a query, in the terms of the index.

use std::ops::RangeInclusive;

use num_integer::Integer;

use crate::store::index::{Indexed, j_bytes};
use crate::{Error, QueryRequest, Result};

pub(super) struct Conditions<'a> {
    request: &'a QueryRequest,
    torsion: Option<[u64; 2]>,
    j_invariant: Option<Vec<u8>>,
}

impl<'a> Conditions<'a> {
    pub(super) fn new(request: &'a QueryRequest) -> Result<Self> {
        if let Some(d) = request.cm.filter(|&d| d > 0 || d.rem_euclid(4) > 1) {
            return Err(Error::Input(format!(
                "{d} is not the discriminant of an imaginary quadratic order: give one, as in -3 or -4, or 0 for none"
            )));
        }
        Ok(Self {
            request,
            torsion: request.torsion.as_deref().map(invariant_factors).transpose()?,
            j_invariant: request.j_invariant.as_ref().map(|j| j_bytes(&j.reduced())),
        })
    }

    /// Whether its rank is only numerical, and it may meet the conditions with that rank or with the true one. That has the
    /// same parity, and is no larger.
    pub(super) fn turns_on_rank(&self, curve: &Indexed) -> bool {
        let may_meet = |rank| self.verdict(&Indexed { rank, ..*curve }) != Some(false);
        !curve.is_rank_proved && (2..=curve.rank).rev().step_by(2).any(may_meet)
    }

    /// `None` if it turns on a Sha that the store lacks.
    pub(super) fn verdict(&self, curve: &Indexed) -> Option<bool> {
        let QueryRequest { rank, sha, class_size, degree, cm, optimal, .. } = self.request;
        let within = |range: &Option<RangeInclusive<u64>>, n: u64| {
            range.as_ref().is_none_or(|range| range.contains(&n))
        };
        let meets_the_rest = within(rank, curve.rank.into())
            && within(class_size, curve.class_size.into())
            && within(degree, curve.degree)
            && cm.is_none_or(|cm| cm == curve.cm)
            && (curve.is_optimal || !optimal)
            && self.torsion.is_none_or(|torsion| torsion == curve.torsion.map(u64::from))
            && self.j_invariant.as_ref().is_none_or(|j| j == curve.j_invariant);
        Some(meets_the_rest && (sha.is_none() || within(sha, curve.sha?)))
    }
}

fn invariant_factors(orders: &[u32]) -> Result<[u64; 2]> {
    if orders.len() > 2 || orders.contains(&0) {
        let cause = "a torsion subgroup has at most two cyclic factors, of positive order, as in 1, 5 or 2,4";
        return Err(Error::Input(cause.into()));
    }
    let [m, n] = [0, 1].map(|i| orders.get(i).map_or(1, |&n| u64::from(n)));
    Ok([m.gcd(&n), m.lcm(&n)])
}
