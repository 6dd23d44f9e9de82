//! The view of an orbit that has its field and its rank, and no periods.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use rayon::prelude::*;
use serde::Serialize;

use super::cost::{require_prime, require_terms};
use super::eigensystem::generators;
use super::expansion::Expansion;
use super::orbit::{Orbit, SHORT_EXPANSION, TRACES};
use super::rank::Ranks;
use super::reduced_field::{ReducedField, rows_of};
use super::selection::Choice;
use super::twists::{OrbitTwists, TwistSearch};
use crate::homology::manin::dimension::Grading;
use crate::json::exact;
use crate::newform::kernels::SMALL;
use crate::resources::meter::Meter;
use crate::{Level, Result};

/// A Galois orbit of newforms. If coefficients were asked for, it has that many traces and terms of its q-expansion,
/// and it has that expansion in any dimension.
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
    /// If coefficients were asked for: a short basis of a lattice of integers that holds them, as polynomials in x.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "exact")]
    pub basis: Option<Vec<Vec<BigRational>>>,
    /// With that, a₁, a₂, … on that basis.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "exact")]
    pub coefficients: Option<Vec<Vec<BigInt>>>,
    /// The characteristic polynomial over ℚ of a_p, at each prime that was asked for.
    #[serde(skip_serializing_if = "BTreeMap::is_empty", serialize_with = "exact")]
    pub charpolys: BTreeMap<u64, Vec<BigInt>>,
    /// If they were asked for.
    #[serde(flatten)]
    pub twists: Option<OrbitTwists>,
}

/// What is wanted of an orbit beyond what the store keeps.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Details {
    pub(crate) coefficients: Option<usize>,
    pub(crate) charpolys: Vec<u64>,
    pub(crate) twists: bool,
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
    /// In the LMFDB's order.
    pub(crate) fn all(choice: &Choice, details: &Details, meter: &dyn Meter) -> Result<Vec<Self>> {
        let (grading, ranks) = (&choice.grading, Ranks::new(&choice.grading));
        details.charpolys.iter().try_for_each(|&p| require_prime(grading, p))?;
        details.coefficients.iter().try_for_each(|&count| require_terms(grading, 1, count, 0))?;
        let mut orbits = choice.orbits(TRACES.max(ranks.terms()), meter)?;
        let view = |orbit: &mut Orbit| {
            let mut summary = Self::of(orbit, &ranks)?;
            summary.add(orbit, details).map(|()| summary)
        };
        let mut summaries: Vec<Self> = orbits.par_iter_mut().map(view).collect::<Result<_>>()?;
        let mut search = TwistSearch::default();
        for (summary, orbit) in summaries.iter_mut().zip(&orbits).filter(|_| details.twists) {
            summary.twists = Some(search.of(orbit)?);
        }
        Ok(summaries)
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
            basis: None,
            coefficients: None,
            charpolys: BTreeMap::new(),
            twists: None,
        })
    }

    fn add(&mut self, orbit: &mut Orbit, details: &Details) -> Result<()> {
        if let Some(count) = details.coefficients {
            let expansion = Expansion::new(orbit, count)?;
            self.traces = orbit.system.traces(count);
            self.character_values = CharacterValue::list(orbit.grading(), expansion.character);
            (self.hecke_field, self.q_expansion) =
                (Some(expansion.polynomial), Some(expansion.in_powers));
            (self.basis, self.coefficients) = (Some(expansion.basis), Some(expansion.on_basis));
        }
        for &p in &details.charpolys {
            self.charpolys.insert(p, orbit.characteristic_polynomial(p)?.coefficients());
        }
        Ok(())
    }
}
