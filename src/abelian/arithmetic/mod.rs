//! The view of an orbit of weight 2 and trivial character that has the arithmetic of A_f (Agashe and Stein, *Visible
//! evidence for the Birch and Swinnerton-Dyer conjecture for modular abelian varieties of analytic rank zero*).
//!
//! Most of it is read from two `lattices`. The `components` at a bad prime come from a quaternion algebra.

mod components;
mod lattices;
mod projection;

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rayon::prelude::*;
use serde::Serialize;

use self::components::Components;
use self::lattices::Lattices;
use super::both_signs::hecke_rings;
use super::centre::SharedSeries;
use super::orbit::{Orbit, TRACES};
use super::rank::Ranks;
use super::selection::Choice;
use super::variety::Variety;
use crate::arith::big::{divides, split_power};
use crate::arith::primes::primes_in;
use crate::json::exact;
use crate::resources::meter::Meter;
use crate::ternary::genus::Genus;
use crate::ternary::local_types::LocalTypes;
use crate::{Error, IsogenyClass, Level, Real, Result};

/// The optimal quotient A_f of J₀(N) that belongs to an orbit of newforms. Its dual is a subvariety of J₀(N).
///
/// A pair of bounds is a divisor and a multiple.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AbelianVariety {
    /// The orbit's label.
    pub label: String,
    /// The level N.
    pub level: Level,
    /// Its dimension d.
    pub dimension: usize,
    /// The traces to ℚ of a₁ … a₁₀₀.
    #[serde(serialize_with = "exact")]
    pub traces: Vec<BigInt>,
    /// The order of vanishing of L(f, s) at 1. That of L(A_f, s) is d times this.
    pub analytic_rank: u32,
    /// Whether that is proved, for every form of the orbit.
    pub analytic_rank_proved: bool,
    /// The first Taylor coefficient of L(A_f, s) at 1 that is not 0.
    pub leading_term: Real,
    /// L(A_f, 1) over the volume of A_f(ℝ), for the cusp forms with integer coefficients.
    #[serde(serialize_with = "exact")]
    pub l_ratio: BigRational,
    /// The square root of the order of the modular kernel.
    #[serde(serialize_with = "exact")]
    pub modular_degree: BigInt,
    /// The invariant factors of the kernel of the map from the dual to A_f, ascending.
    #[serde(serialize_with = "exact")]
    pub modular_kernel: Vec<BigInt>,
    /// The index, in the cusp forms over ℤ, of those of the orbit plus those orthogonal to it; unless a square factor
    /// of a large level puts it out of reach.
    #[serde(serialize_with = "exact")]
    pub congruence_number: Option<BigInt>,
    /// At each bad prime, the order of the component group over the algebraic closure, if it is determined.
    #[serde(serialize_with = "exact")]
    pub component_groups: BTreeMap<u64, Option<BigInt>>,
    /// Likewise its order over 𝔽_p. The dual has the same.
    #[serde(serialize_with = "exact")]
    pub tamagawa_numbers: BTreeMap<u64, Option<BigInt>>,
    /// Bounds on that, if there are any.
    #[serde(serialize_with = "exact")]
    pub tamagawa_bounds: BTreeMap<u64, Option<[BigInt; 2]>>,
    /// Bounds on the order of the torsion of A_f(ℚ).
    #[serde(serialize_with = "exact")]
    pub torsion_bounds: [BigInt; 2],
    /// The same for the dual.
    #[serde(serialize_with = "exact")]
    pub dual_torsion_bounds: [BigInt; 2],
    /// In rank 0, bounds on the order of Ш(A_f) if the conjecture of Birch and Swinnerton-Dyer holds.
    #[serde(serialize_with = "exact")]
    pub sha_bounds: Option<[BigInt; 2]>,
    /// If they were asked for: the invariant factors of the intersection of the dual with that of each other orbit.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "exact")]
    pub intersections: Option<BTreeMap<String, Vec<BigInt>>>,
    /// Sentences on what was left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// What is asked of the varieties of a level.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    pub(crate) digits: u32,
    pub(crate) intersections: bool,
    /// The seconds that the congruence numbers may take.
    pub(crate) patience: f64,
}

impl AbelianVariety {
    /// In the LMFDB's order.
    pub(crate) fn all(choice: &Choice, question: Question, meter: &dyn Meter) -> Result<Vec<Self>> {
        meter.stage("stage 1 of 3: Galois orbits");
        let (level, mut orbits) = (choice.grading.level, choice.orbits_for_maps(TRACES)?);
        if orbits.is_empty() {
            return Ok(Vec::new());
        }
        meter.stage("stage 2 of 3: period maps");
        let rings = hecke_rings(&orbits)?;
        let varieties: Vec<Variety> = rings.par_iter().map(Variety::new).collect::<Result<_>>()?;
        let lattices =
            rings.par_iter().zip(&varieties).map(|(ring, variety)| Lattices::new(ring, variety));
        let lattices: Vec<Lattices> = lattices.collect::<Result<_>>()?;

        meter.stage("stage 3 of 3: component groups, torsion and L-values");
        let simple = level.factors().into_iter().filter(|&(_, exponent)| exponent == 1);
        let genus = |(p, _)| Ok((p, Arc::new(Genus::new(LocalTypes::ramified_at(level, p))?)));
        let (genera, ranks) =
            (simple.map(genus).collect::<Result<Vec<_>>>()?, Ranks::new(&choice.grading));
        let series = SharedSeries::default();
        let view = |(orbit, variety, lattices): (&mut Orbit, &Variety, &Lattices)| {
            Self::of(
                orbit,
                &variety.indices[0],
                lattices,
                &genera,
                (&ranks, &series, question.digits),
            )
        };
        let mut all: Vec<Self> = (&mut orbits, &varieties, &lattices)
            .into_par_iter()
            .map(view)
            .collect::<Result<_>>()?;
        let numbers = projection::congruence_numbers(&lattices, question.patience);
        for (place, found) in all.iter_mut().enumerate() {
            match &numbers {
                Ok(numbers) => found.congruence_number = Some(numbers[place].clone()),
                Err(Error::TooLarge(cause)) => {
                    found.notes.push(format!("The congruence number is left out, since {cause}."))
                }
                Err(error) => return Err(error.clone()),
            }
            let with = |other: usize| {
                (orbits[other].label.clone(), lattices[place].intersection(&lattices[other]))
            };
            let others = (0..orbits.len()).filter(|&other| other != place);
            found.intersections = question.intersections.then(|| others.map(with).collect());
        }
        Ok(all)
    }

    fn of(
        orbit: &mut Orbit,
        l_ratio: &BigRational,
        lattices: &Lattices,
        genera: &[(u64, Arc<Genus>)],
        (ranks, series, digits): (&Ranks, &SharedSeries, u32),
    ) -> Result<Self> {
        let (level, degree, (rank, is_proved)) =
            (orbit.grading().level, &lattices.cup.degree, ranks.of(orbit)?);
        let leading_term = Real::from_balls(digits, |bits| {
            let [values, _] = orbit.taylor_coefficients(rank as usize, bits + 16, series)?;
            Ok(values.iter().map(|z| z.re()).reduce(|x, y| x * y).expect("d is at least 1"))
        })?;
        let mut components =
            BTreeMap::from_iter(level.factors().into_iter().map(|(p, _)| (p, None)));
        for (p, genus) in genera {
            components.insert(*p, Some(Components::new(orbit, *p, genus, degree)?));
        }
        let [torsion_bounds, dual_torsion_bounds] = lattices.torsion_bounds();
        let mut found = Self {
            label: orbit.label.clone(),
            level,
            dimension: orbit.dimension(),
            traces: orbit.system.traces(TRACES),
            analytic_rank: rank,
            // The L-ratio is exactly 0, the sign is +1, and no conjugate has L″(1) = 0.
            analytic_rank_proved: is_proved || rank == 2,
            leading_term,
            l_ratio: l_ratio.clone(),
            modular_degree: degree.clone(),
            modular_kernel: lattices.modular_kernel(),
            congruence_number: None,
            component_groups: components
                .iter()
                .map(|(&p, at)| (p, at.as_ref().map(|at| at.order.clone())))
                .collect(),
            tamagawa_numbers: BTreeMap::new(),
            tamagawa_bounds: components
                .into_iter()
                .map(|(p, at)| (p, at.map(|at| at.tamagawa)))
                .collect(),
            torsion_bounds,
            dual_torsion_bounds,
            sha_bounds: None,
            intersections: None,
            notes: Vec::new(),
        };
        found.conclude(None).map(|()| found)
    }

    /// In dimension 1, checks the figures against the optimal curve, and takes from it those that they leave open.
    pub(crate) fn settle_by(&mut self, class: &IsogenyClass) -> Result<()> {
        let curve = class.optimal();
        let exactly = |bounds: &mut [BigInt; 2], n: BigInt| {
            let holds = divides(&bounds[0], &n) && divides(&n, &bounds[1]);
            *bounds = [n.clone(), n];
            holds
        };
        let mut agrees = self.modular_degree == curve.degree.into()
            && self.analytic_rank == class.analytic_rank
            && self.l_ratio == &curve.l_ratio * BigInt::from(curve.manin_constant)
            && exactly(&mut self.torsion_bounds, curve.torsion_order().into())
            && exactly(&mut self.dual_torsion_bounds, curve.torsion_order().into());
        let places = self.component_groups.values_mut().zip(self.tamagawa_bounds.values_mut());
        for ((order, bounds), local) in places.zip(&curve.local_data) {
            let (own, tamagawa) =
                (BigInt::from(local.geometric_components()), BigInt::from(local.tamagawa));
            agrees &= *order.get_or_insert(own.clone()) == own
                && exactly(bounds.get_or_insert([1.into(), own]), tamagawa);
        }
        if !agrees {
            return Err(Error::Unproved(format!(
                "{} disagrees with the curve {}",
                self.label, curve.label
            )));
        }
        self.analytic_rank_proved = class.analytic_rank_proved;
        self.conclude(Some(curve.manin_constant))
    }

    /// Draws the Tamagawa numbers and Ш from the bounds. BSD says that #Ш = L-ratio·#A(ℚ)·#A^∨(ℚ)/(c·∏c_p).
    ///
    /// A prime of the Manin constant c has its square in N, or it is 2, divides the modular degree, and has an
    /// exponent of at most d (Agashe, Ribet and Stein). Where p² divides N, the other primes of c_p are at most
    /// 2d + 1 (Lenstra and Oort).
    fn conclude(&mut self, manin_constant: Option<u32>) -> Result<()> {
        let exact = |bounds: &Option<[BigInt; 2]>| {
            bounds.clone().and_then(|[low, high]| (low == high).then_some(low))
        };
        self.tamagawa_numbers =
            self.tamagawa_bounds.iter().map(|(&p, bounds)| (p, exact(bounds))).collect();
        let [least, most] = [0, 1].map(|side| {
            let tamagawa: BigInt =
                self.tamagawa_bounds.values().flatten().map(|bounds| &bounds[1 - side]).product();
            &self.l_ratio * &self.torsion_bounds[side] * &self.dual_torsion_bounds[side]
                / (tamagawa * manin_constant.unwrap_or(1))
        });
        let is_sound = most.is_integer()
            && self.l_ratio.is_zero() == (self.analytic_rank > 0)
            && [&self.torsion_bounds, &self.dual_torsion_bounds]
                .iter()
                .all(|[low, high]| divides(low, high));
        if !is_sound {
            return Err(Error::Unproved(format!(
                "the figures of {} contradict one another, or BSD",
                self.label
            )));
        }
        let mut unknown = Vec::from_iter(
            self.tamagawa_bounds.iter().filter(|(_, at)| at.is_none()).map(|(&p, _)| p),
        );
        if !unknown.is_empty() {
            unknown.extend(primes_in(2..2 * self.dimension as u64 + 2));
        }
        let may_be_even = manin_constant.is_none() && !self.modular_degree.bit(0);
        let least = least / (BigInt::from(1) << if may_be_even { self.dimension } else { 0 });
        let known_part =
            || unknown.iter().fold(least.numer().clone(), |n, &p| split_power(&n, &p.into()).1);
        self.sha_bounds = (self.analytic_rank == 0).then(|| [known_part(), most.to_integer()]);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::{AbelianVariety, Context, VarietyRequest};

    fn variety(label: &str) -> AbelianVariety {
        let mut levels = VarietyRequest::named(label).unwrap().run(&Context::new()).unwrap();
        levels.next().unwrap().unwrap().varieties.remove(0)
    }

    #[test]
    fn a_figure_that_is_not_the_curves_is_caught() {
        let (right, class) = (variety("14.2.a.a"), &crate::curves(14).unwrap()[0]);
        assert!(right.clone().settle_by(class).is_ok());
        let faults: [fn(&mut AbelianVariety); 5] = [
            |a| a.modular_degree *= 2,
            |a| a.l_ratio *= num_bigint::BigInt::from(4),
            |a| a.dual_torsion_bounds = [1, 3].map(Into::into),
            |a| drop(a.component_groups.insert(2, Some(3.into()))),
            |a| drop(a.tamagawa_bounds.insert(7, Some([1, 1].map(Into::into)))),
        ];
        for fault in faults {
            let mut wrong = right.clone();
            fault(&mut wrong);
            assert!(wrong.settle_by(class).is_err());
        }
    }

    #[test]
    fn a_tamagawa_number_that_bsd_forbids_is_caught() {
        let mut wrong = variety("23.2.a.a");
        wrong.tamagawa_bounds.insert(23, Some([22, 22].map(Into::into)));
        assert!(wrong.conclude(None).is_err());
    }
}
