//! The view of an orbit that has its field and its rank, and no periods.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use rayon::prelude::*;
use serde::Serialize;

use super::eigensystem::generators;
use super::orbit::{Orbit, SHORT_EXPANSION, TRACES};
use super::rank::Ranks;
use super::reduced_field::{ReducedField, rows_of};
use super::selection::Scope;
use super::small_orbits::SMALL;
use crate::homology::manin::dimension::Grading;
use crate::json::exact;
use crate::resources::meter::Meter;
use crate::{Level, Result};

/// A Galois orbit of newforms.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct GaloisOrbit {
    /// The LMFDB's label, as in `23.2.a.a`.
    pub label: String,
    /// The level N.
    pub level: Level,
    /// The weight k.
    pub weight: u32,
    /// The Conrey number of the character.
    pub character: u64,
    /// d, the degree of the Hecke field over ℚ.
    pub dimension: usize,
    /// The traces to ℚ of a₁ … a₁₀₀.
    #[serde(serialize_with = "exact")]
    pub traces: Vec<BigInt>,
    /// The eigenvalue of W_q at each bad prime q, if the character is trivial.
    pub atkin_lehner: Option<BTreeMap<u64, i8>>,
    /// The order of vanishing of L(f, s) at s = k/2.
    pub analytic_rank: u32,
    /// Whether that is proved, for every form of the orbit. If not, the evidence is numerical.
    pub analytic_rank_proved: bool,
    /// For d ≤ 6, the field's reduced polynomial as the LMFDB prints it, constant term first; unless a
    /// discriminant is too hard to factor.
    #[serde(serialize_with = "exact")]
    pub field_polynomial: Option<Vec<BigInt>>,
    /// With that, the discriminant of the field.
    #[serde(serialize_with = "exact")]
    pub field_discriminant: Option<BigInt>,
    /// For d ≤ 6, the minimal polynomial of a generator x: `field_polynomial`, if there is one.
    #[serde(serialize_with = "exact")]
    pub hecke_field: Option<Vec<BigInt>>,
    /// With that, a₁ … a₂₀ as polynomials in x.
    #[serde(serialize_with = "exact")]
    pub q_expansion: Option<Vec<Vec<BigRational>>>,
    /// With that, and unless the character is trivial, its values at generators of the units. They say
    /// which roots x give forms of this character, and not of its conjugates.
    pub character_values: Option<Vec<CharacterValue>>,
}

/// A value χ(n) = exp(2πi·`angle`) of an orbit's character, in its Hecke field.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CharacterValue {
    /// A unit modulo the level.
    pub n: u64,
    /// In turns, at least 0 and below 1.
    #[serde(serialize_with = "exact")]
    pub angle: BigRational,
    /// χ(n) as a polynomial in x.
    #[serde(serialize_with = "exact")]
    pub value: Vec<BigRational>,
}

impl CharacterValue {
    /// From the polynomials alone. `None` unless there is one for each generator, and there are some.
    pub(crate) fn list(grading: &Grading, values: Vec<Vec<BigRational>>) -> Option<Vec<Self>> {
        let (chi, units) = (&grading.character, generators(grading));
        let at = |(&n, value): (&u64, _)| {
            let angle = BigRational::new(chi.exponent(n as i64)?.into(), chi.order().into());
            Some(Self { n, angle, value })
        };
        (!units.is_empty() && units.len() == values.len()).then_some(())?;
        units.iter().zip(values).map(at).collect()
    }
}

impl GaloisOrbit {
    /// Those of a scope, in the LMFDB's order.
    pub(crate) fn all(grading: &Grading, scope: Scope, meter: &dyn Meter) -> Result<Vec<Self>> {
        let ranks = Ranks::new(grading);
        let orbits = scope.orbits(grading, TRACES.max(ranks.terms()), meter)?;
        orbits.into_par_iter().map(|mut orbit| Self::of(&mut orbit, &ranks)).collect()
    }

    fn of(orbit: &mut Orbit, ranks: &Ranks) -> Result<Self> {
        let (analytic_rank, analytic_rank_proved) = ranks.of(orbit)?;
        let (grading, system, is_small) =
            (orbit.grading(), &orbit.system, orbit.dimension() <= SMALL);
        let elements = is_small.then(|| system.coefficients_and_character(SHORT_EXPANSION));
        let field = elements.as_ref().and_then(|elements| ReducedField::of(system, elements));
        let reduced =
            field.as_ref().map(|field| (field.polynomial.clone(), field.expansion.clone()));
        let unreduced = || Some((system.polynomial.coefficients(), rows_of(elements.as_ref()?)));
        let (hecke_field, mut q_expansion) = reduced.or_else(unreduced).unzip();
        let values = q_expansion.as_mut().map(|rows| rows.split_off(SHORT_EXPANSION));
        let (field_polynomial, field_discriminant) =
            field.map(|field| (field.polynomial, field.discriminant)).unzip();
        Ok(Self {
            label: orbit.label.clone(),
            level: grading.level,
            weight: grading.weight,
            character: grading.character.number(),
            dimension: orbit.dimension(),
            traces: system.traces(TRACES),
            atkin_lehner: orbit.atkin_lehner(),
            analytic_rank,
            analytic_rank_proved,
            field_polynomial,
            field_discriminant,
            hecke_field,
            q_expansion,
            character_values: values.and_then(|values| CharacterValue::list(grading, values)),
        })
    }
}
