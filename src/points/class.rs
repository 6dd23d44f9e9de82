//! An isogeny class, with the terms of the Birch–Swinnerton-Dyer formula that need no points.

use super::hunt::Family;
use crate::analytic::form::CurveForm;
use crate::flint::ball::Ball;
use crate::{Curve, Error, IsogenyClass, LocalData, Real, Result};

/// A class of known analytic rank. Its curves go by their indices in `family`.
pub(crate) struct Class {
    pub(super) form: CurveForm,
    pub(super) family: Family,
    pub(super) rank: usize,
    /// L^(r)(E,1)/r!.
    pub(super) leading_term: Ball,
    /// For each curve, a c that carries the newform's lattice into the curve's.
    pub(super) manin_constants: Vec<u32>,
}

impl Class {
    /// The class of a minimal model, which becomes curve 0.
    ///
    /// The optimal curve is not known here, but is expected to have Manin constant 1. Every other
    /// constant then divides the degree of a cyclic isogeny. Points that this finds are checked.
    pub(crate) fn of_curve(
        curve: &Curve,
        local_data: Vec<LocalData>,
        rank: u32,
        l_value: &Real,
    ) -> Result<Self> {
        let form = CurveForm::with_local_data(curve, local_data)?;
        let graph = form.isogeny_class()?;
        let value = Ball::from_f64(l_value.to_f64(), 128);
        let lcm = |row: &Vec<u32>| row.iter().copied().fold(1, num_integer::lcm);
        Ok(Self {
            rank: rank as usize,
            // One unit of the last place, and the rounding to `f64`.
            leading_term: value.clone().widened(&(value * 11 / 10i64.pow(Real::DEFAULT_DIGITS))),
            manin_constants: graph.degrees.iter().map(lcm).collect(),
            form,
            family: Family::new(graph),
        })
    }

    /// A class of the tables, with its true Manin constants.
    pub(crate) fn from_tables(record: &IsogenyClass) -> Result<Self> {
        let first = record.optimal();
        let (local_data, rank) = (first.local_data.clone(), record.analytic_rank);
        let mut class = Self::of_curve(&first.curve, local_data, rank, &record.l_value)?;
        for member in &record.curves {
            let index = class.index_of(&member.curve)?;
            class.manin_constants[index] = member.manin_constant;
        }
        Ok(class)
    }

    /// The index of a reduced minimal model.
    pub(crate) fn index_of(&self, curve: &Curve) -> Result<usize> {
        let index = self.family.graph.curves.iter().position(|other| other == curve);
        index.ok_or_else(|| {
            Error::Unproved(format!("{curve} is not isogenous to {}", self.form.curve))
        })
    }

    /// (L^(r)(E,1)/r!)·#E(ℚ)²_tors/(Ω·∏c_p), which should be the regulator times #Ш.
    pub(super) fn predicted_regulator(&self, index: usize) -> Ball {
        &self.leading_term * self.family.regulator_factor(index)
    }
}
