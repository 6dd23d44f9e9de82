//! The view of an orbit of dimension 2 that has a curve of genus 2, whose Jacobian is isogenous to A_f.
//!
//! `lattices` lists principally polarised surfaces, and `theta` suggests a sextic for each. The a_p of `frobenius`
//! then accept it, or prove that there is no such surface.

mod frobenius;
mod lattices;
#[cfg(test)]
mod tests;
mod theta;

use std::collections::BTreeSet;
use std::fmt;

use num_bigint::BigInt;
use num_traits::Signed;
use rayon::prelude::*;
use serde::Serialize;

use self::frobenius::{Frobenius, LAST_PRIME};
use self::lattices::Lattices;
use self::theta::{Outcome, SiegelPoint};
use super::both_signs::hecke_rings;
use super::hecke_ring::HeckeRing;
use super::lattice::beside;
use super::orbit::{Orbit, TRACES};
use super::orbit_periods::periods_at;
use super::path::VerticalPath;
use super::selection::Choice;
use super::variety::Variety;
use crate::curve::genus_two::GenusTwo;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::json::exact;
use crate::resources::meter::Meter;
use crate::{Error, Level, Result};

/// The bits of the periods, in turn. The time grows as their square.
const PRECISIONS: [u32; 7] = [96, 144, 216, 324, 486, 729, 1024];
/// Lattices that may not be defined over ℚ are given up after this one.
const LAST_GUESSING_PRECISION: u32 = 324;
/// A sextic must have the Euler factors up to here before it is made minimal.
const FIRST_PRIMES: u64 = 60;

/// An orbit of newforms of dimension 2, with a curve of genus 2 or the reason that it has none.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Surface {
    /// The orbit's label.
    pub label: String,
    /// The level N.
    pub level: Level,
    /// The discriminant of its Hecke field.
    pub field_discriminant: i64,
    /// f and h, constant terms first, for a minimal model y² + h(x)y = f(x) whose Jacobian seems isogenous to A_f.
    #[serde(serialize_with = "exact")]
    pub curve: Option<[Vec<BigInt>; 2]>,
    /// Why there is none.
    pub reason: Option<NoCurve>,
    /// That of the model.
    #[serde(serialize_with = "exact")]
    pub discriminant: Option<BigInt>,
    /// The last prime at which its Euler factor was compared with the orbit's.
    pub checked_to: Option<u64>,
    /// Whether the answer is proved, as only [`NoCurve::NoPrincipalPolarisation`] is.
    pub proved: bool,
}

/// Why a [`Surface`] has no curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum NoCurve {
    /// No surface that is isogenous over ℚ has one over ℚ, so there is no curve.
    #[serde(rename = "no principal polarisation")]
    NoPrincipalPolarisation,
    /// Those that were found are products of two elliptic curves over a quadratic field, by numerical evidence.
    #[serde(rename = "a product or a Weil restriction")]
    WeilRestriction,
    /// There may be one, on another surface or of a larger height.
    #[serde(rename = "not found within our limits")]
    NotFound,
}

impl fmt::Display for NoCurve {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.serialize(f)
    }
}

/// A curve with the last prime that was compared, or the reason.
pub(crate) type Answer = std::result::Result<(GenusTwo, u64), NoCurve>;

impl Surface {
    pub(crate) fn new(
        label: String,
        level: Level,
        field_discriminant: i64,
        answer: Answer,
    ) -> Self {
        let found = answer.as_ref().ok();
        Self {
            label,
            level,
            field_discriminant,
            curve: found.map(|(curve, _)| curve.equation()),
            discriminant: found.map(|(curve, _)| curve.discriminant.clone()),
            checked_to: found.map(|&(_, prime)| prime),
            proved: answer == Err(NoCurve::NoPrincipalPolarisation),
            reason: answer.err(),
        }
    }

    /// Those of dimension 2 in a choice, in the LMFDB's order.
    pub(crate) fn all(choice: &Choice, meter: &dyn Meter) -> Result<Vec<Self>> {
        meter.stage("stage 1 of 3: Galois orbits");
        let mut orbits = choice.orbits_for_maps(TRACES)?;
        if let Some(other) =
            orbits.iter().find(|orbit| choice.numbers.is_some() && orbit.dimension() != 2)
        {
            return Err(Error::Input(format!(
                "{} has dimension {}, and a surface has 2",
                other.label,
                other.dimension()
            )));
        }
        orbits.retain(|orbit| orbit.dimension() == 2);
        meter.stage("stage 2 of 3: period maps");
        let rings = hecke_rings(&orbits)?;
        meter.stage("stage 3 of 3: periods and curves");
        let view = |(orbit, ring): (&Orbit, HeckeRing)| {
            let mut search = Search::new(ring)?;
            let answer = search.answer()?;
            Ok(Self::new(
                orbit.label.clone(),
                choice.grading.level,
                search.frobenius.discriminant,
                answer,
            ))
        };
        (&orbits, rings).into_par_iter().map(view).collect()
    }
}

/// For the curve of one orbit.
struct Search {
    ring: HeckeRing,
    variety: Variety,
    frobenius: Frobenius,
    lattices: Lattices,
    /// Whether some polarised lattice was a product.
    has_product: bool,
}

impl Search {
    fn new(mut ring: HeckeRing) -> Result<Self> {
        HeckeRing::extend(std::slice::from_mut(&mut ring), &[LAST_PRIME as usize])?;
        let (variety, frobenius) = (Variety::new(&ring)?, Frobenius::new(&ring));
        let lattices = Lattices::new(&ring, &variety, &frobenius);
        Ok(Self { ring, variety, frobenius, lattices, has_product: false })
    }

    fn answer(&mut self) -> Result<Answer> {
        let (mut certain, primes) =
            (self.polarised(self.lattices.certain()), self.frobenius.isogeny_primes());
        if certain.is_empty()
            && primes.as_ref().is_some_and(|primes| self.lattices.is_obstructed(primes))
        {
            return Ok(Err(NoCurve::NoPrincipalPolarisation));
        }
        let (paths, mut guessed) = (self.ring.maps.each_ref().map(VerticalPath::fastest), None);
        for bits in PRECISIONS {
            let may_guess = bits <= LAST_GUESSING_PRECISION;
            if certain.is_empty() && (!may_guess || guessed.as_ref().is_some_and(Vec::is_empty)) {
                break;
            }
            let Some(periods) = self.periods(&paths, bits)? else { continue };
            let mut found = self.best_curve(&mut certain, &periods, bits);
            if found.is_none() && may_guess {
                let new =
                    || self.polarised(self.lattices.guessed(primes.as_deref().unwrap_or_default()));
                let guessed = guessed.get_or_insert_with(new);
                found = self.best_curve(guessed, &periods, bits);
            }
            if let Some(found) = found {
                return Ok(Ok(found));
            }
        }
        let is_split = self.has_product && certain.is_empty() && self.frobenius.has_inner_twist();
        Ok(Err(if is_split { NoCurve::WeilRestriction } else { NoCurve::NotFound }))
    }

    fn polarised(&self, lattices: Vec<IntegerMatrix>) -> Vec<IntegerMatrix> {
        lattices.iter().flat_map(|lattice| self.lattices.polarised(lattice)).collect()
    }

    /// Those of a rational basis of forms, with a row for each value of the period maps.
    fn periods(&mut self, paths: &[VerticalPath; 2], bits: u32) -> Result<Option<ComplexMatrix>> {
        let Some(periods) = periods_at(&mut self.ring, &self.variety, paths, None, bits)? else {
            return Ok(None);
        };
        let [real, imaginary] = self.variety.oriented(&periods.signs);
        let inverse = RationalMatrix::inverse(&beside(&real, &imaginary)).expect("Λ has full rank");
        let on_basis = ComplexMatrix::from_fn([4, 2], bits, |j, i| periods.columns[j][i].clone());
        Ok(Some(&ComplexMatrix::from_rationals(&inverse, bits) * &on_basis))
    }

    /// The accepted curve of least discriminant that some symplectic bases give. Products and repeats leave the list.
    fn best_curve(
        &mut self,
        bases: &mut Vec<IntegerMatrix>,
        periods: &ComplexMatrix,
        bits: u32,
    ) -> Option<(GenusTwo, u64)> {
        let (mut seen, mut curves) = (BTreeSet::new(), Vec::new());
        bases.retain(|basis| {
            let Some(point) = SiegelPoint::new(periods, basis.clone(), bits) else { return true };
            if seen.contains(&point.fingerprint()) {
                return false;
            }
            match point.sextic(bits) {
                Outcome::Sextic(f) => curves.extend(self.plausible(f)),
                Outcome::Product => {
                    self.has_product = true;
                    return false;
                }
                Outcome::Unrecognised => {}
            }
            seen.insert(point.fingerprint())
        });
        curves.sort_by_cached_key(|curve| {
            let equation = curve.equation();
            (curve.discriminant.abs(), equation[0].iter().map(|c| c * c).sum::<BigInt>(), equation)
        });
        curves
            .into_iter()
            .find_map(|curve| accepted(&curve, &self.frobenius).map(|prime| (curve, prime)))
    }

    /// The minimal model of y² = f, if it has the first Euler factors.
    fn plausible(&self, f: Vec<BigInt>) -> Option<GenusTwo> {
        let curve = GenusTwo::new(&[f, Vec::new()])?;
        self.frobenius.agreement(&curve, FIRST_PRIMES)?;
        curve.minimal(self.frobenius.level)
    }
}

/// The last prime that was compared, if a minimal model has the right bad primes and Euler factors.
fn accepted(curve: &GenusTwo, frobenius: &Frobenius) -> Option<u64> {
    if !curve.has_bad_primes_of(frobenius.level) {
        return None;
    }
    frobenius.agreement(curve, LAST_PRIME)
}
