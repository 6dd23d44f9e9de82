//! The view of an orbit that has its periods and L-values.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use rayon::prelude::*;
use serde::Serialize;

use super::both_signs::hecke_rings;
use super::cost;
use super::decimals::{decimals, precisions};
use super::hecke_ring::HeckeRing;
use super::integral::terms_needed;
use super::orbit::{Orbit, SHORT_EXPANSION, TRACES};
use super::path::VerticalPath;
use super::periods::Periods;
use super::reduced_field::{ReducedField, integer_rows, rows_of};
use super::selection::{Choice, Scope};
use super::variety::Variety;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::homology::manin::dimension::Grading;
use crate::json::exact;
use crate::newform::kernels::SMALL;
use crate::resources::meter::Meter;
use crate::{Error, Level, Real, Result, SymbolPath};

/// A Galois orbit of newforms f, and its abelian variety A_f.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NewformOrbit {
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
    /// The traces to ℚ of a₁, a₂, ….
    #[serde(serialize_with = "exact")]
    pub traces: Vec<BigInt>,
    /// The minimal polynomial of a generator θ of the Hecke field.
    #[serde(serialize_with = "exact")]
    pub hecke_field: Vec<BigInt>,
    /// For d ≤ 6, the field's reduced polynomial as the LMFDB prints it, unless a discriminant is too hard
    /// to factor.
    #[serde(serialize_with = "exact")]
    pub field_polynomial: Option<Vec<BigInt>>,
    /// With that, the discriminant of the field.
    #[serde(serialize_with = "exact")]
    pub field_discriminant: Option<BigInt>,
    /// The eigenvalue of W_q at each bad prime q, if the character is trivial.
    pub atkin_lehner: Option<BTreeMap<u64, i8>>,
    /// a₁, a₂, … as polynomials in θ.
    #[serde(serialize_with = "exact")]
    pub q_expansion: Option<Vec<Vec<BigRational>>>,
    /// The forms g₁ … g_d that the rows of the period matrix belong to, up to Sturm's bound.
    #[serde(serialize_with = "exact")]
    pub integral_basis: Vec<Vec<BigInt>>,
    /// The number of components of A_f(ℝ).
    #[serde(serialize_with = "exact")]
    pub real_components: BigInt,
    /// The modular degree, where it is defined.
    #[serde(serialize_with = "exact")]
    pub modular_degree: Option<BigInt>,
    /// The periods and L-values.
    #[serde(flatten)]
    pub values: OrbitPeriods,
}

/// What is known of an orbit from its integrals. A complex number is \[re, im\].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OrbitPeriods {
    /// d rows of 2d periods.
    pub period_matrix: Vec<Vec<[Real; 2]>>,
    /// In weight 2: the polarisation that the Jacobian induces, as a primitive alternating form on those columns.
    #[serde(serialize_with = "exact")]
    pub polarisation: Option<Vec<Vec<BigInt>>>,
    /// The volume of the real points.
    pub real_volume: Real,
    /// The same for the points that conjugation negates.
    pub imaginary_volume: Real,
    /// Π L(σf, j)·(j − 1)!/(2π)ʲ⁻¹ over all d embeddings, over the real volume if j is odd and the
    /// imaginary one if it is even.
    #[serde(serialize_with = "exact")]
    pub l_ratios: Vec<BigRational>,
    /// σ(θ), for each embedding σ that extends the character.
    pub embeddings: Vec<[Real; 2]>,
    /// L(σf, 1) … L(σf, k − 1), for each of those.
    pub l_values: Vec<Vec<[Real; 2]>>,
    /// With a path: the period along it of the form of each row of the period matrix.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path_periods: Option<Vec<[Real; 2]>>,
    /// With a path: those periods as a combination of the columns.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "exact")]
    pub path_coordinates: Option<Vec<BigRational>>,
}

/// What is asked of a space.
#[derive(Clone, Copy)]
pub(crate) struct Question {
    /// The number of the one orbit that is wanted, or `None` for all.
    pub(crate) orbit: Option<usize>,
    /// The significant digits, at least 1.
    pub(crate) digits: u32,
    pub(crate) coefficients: Option<usize>,
    pub(crate) path: Option<SymbolPath>,
}

/// The orbits of newforms in S_k(N, χ), in the LMFDB's order.
pub(crate) fn newform_orbits(
    grading: &Grading,
    question: Question,
    meter: &dyn Meter,
) -> Result<Vec<NewformOrbit>> {
    let Question { orbit, digits, coefficients, path } = question;
    path.iter().try_for_each(|path| path.check(grading))?;
    meter.stage("stage 1 of 4: Galois orbits");
    let numbers = orbit.map(|number| vec![number]);
    let choice = Choice { grading: grading.clone(), scope: Scope::WHOLE, numbers };
    let orbits = choice.orbits_for_maps(coefficients.unwrap_or(TRACES))?;
    meter.stage("stage 2 of 4: period maps");
    let mut rings = hecke_rings(&orbits)?;

    meter.stage("stage 3 of 4: q-expansions");
    let paths: Vec<_> =
        rings.par_iter().map(|ring| ring.maps.each_ref().map(VerticalPath::fastest)).collect();
    let needed = |(ring, paths)| {
        Ok(terms(ring, paths, precisions(digits)[0])?.max(coefficients.unwrap_or(TRACES)))
    };
    let counts: Vec<_> = rings.iter().zip(&paths).map(needed).collect::<Result<_>>()?;
    HeckeRing::extend(&mut rings, &counts)?;

    meter.stage("stage 4 of 4: periods and L-values");
    let view = |(orbit, ring, paths)| describe(orbit, ring, paths, question);
    let results: Vec<_> = (&orbits, rings, &paths).into_par_iter().map(view).collect();
    results.into_iter().collect()
}

/// The coefficients that the integrals need, unless they are too many for the machine.
fn terms(ring: &HeckeRing, paths: &[VerticalPath; 2], bits: u32) -> Result<usize> {
    let [plus, minus] =
        paths.each_ref().map(|path| terms_needed(path, ring.grading().weight, bits));
    cost::require_terms(ring.grading(), ring.dimension(), plus.max(minus), bits)?;
    Ok(plus.max(minus))
}

fn describe(
    orbit: &Orbit,
    mut ring: HeckeRing,
    paths: &[VerticalPath; 2],
    question: Question,
) -> Result<NewformOrbit> {
    let (grading, d, asked) = (orbit.grading(), orbit.dimension(), question.coefficients);
    let field =
        (d <= SMALL).then(|| ReducedField::of(&orbit.system, &orbit.system.coefficients(1)));
    let (field_polynomial, field_discriminant) =
        field.flatten().map(|field| (field.polynomial, field.discriminant)).unzip();
    let variety = Variety::new(&ring)?;
    let values = values(&mut ring, &variety, paths, question)?;
    // Unless it is asked for, a long one is left out: a coefficient has about d³ digits.
    let expansion = |count: usize| rows_of(&ring.in_powers(&ring.first(count)));
    let form =
        |i| (0..grading.sturm_bound().max(1)).map(|n| ring.coefficients.entry(n, i)).collect();
    Ok(NewformOrbit {
        label: orbit.label.clone(),
        level: grading.level,
        weight: grading.weight,
        character: grading.character.number(),
        dimension: d,
        traces: ring.traces(asked.unwrap_or(TRACES)),
        hecke_field: ring.polynomial.coefficients(),
        field_polynomial,
        field_discriminant,
        atkin_lehner: orbit.atkin_lehner(),
        q_expansion: asked.or((d <= SHORT_EXPANSION).then_some(SHORT_EXPANSION)).map(expansion),
        integral_basis: (0..d).map(form).collect(),
        modular_degree: variety.cup.as_ref().map(|cup| cup.degree.clone()),
        real_components: variety.real_components,
        values,
    })
}

/// [`Periods::new`], after finding the coefficients that it needs.
pub(super) fn periods_at(
    ring: &mut HeckeRing,
    variety: &Variety,
    paths: &[VerticalPath; 2],
    path: Option<SymbolPath>,
    bits: u32,
) -> Result<Option<Periods>> {
    let count = terms(ring, paths, bits)?;
    HeckeRing::extend(std::slice::from_mut(ring), &[count])?;
    Periods::new(ring, variety, paths, path, bits)
}

/// Raises the precision until every digit is proved.
fn values(
    ring: &mut HeckeRing,
    variety: &Variety,
    paths: &[VerticalPath; 2],
    Question { digits, path, .. }: Question,
) -> Result<OrbitPeriods> {
    for bits in precisions(digits) {
        let periods = periods_at(ring, variety, paths, path, bits)?;
        if let Some(values) = periods.and_then(|periods| rounded(&periods, variety, digits)) {
            return Ok(values);
        }
    }
    let grading = ring.grading();
    Err(Error::Unproved(format!("the periods at {grading} could not be found to {digits} digits")))
}

fn rounded(periods: &Periods, variety: &Variety, digits: u32) -> Option<OrbitPeriods> {
    let single = |z: &ComplexBall| decimals(std::slice::from_ref(z), digits)?.pop();
    let columns = periods.columns.iter().map(|column| decimals(column, digits));
    let columns: Vec<_> = columns.collect::<Option<_>>()?;
    let row = |i: usize| columns.iter().map(|column| column[i].clone()).collect();
    let embedding = |(_, theta): &(usize, ComplexBall)| single(theta);
    let l_values = |(s, _): &(usize, _)| periods.l_values[*s].iter().map(single).collect();
    // Conjugate values have a positive product, so only real ones bear on the sign.
    let ratio = |(j, index): (usize, &BigRational)| {
        let values = periods.l_values.iter().map(|values| &values[j]);
        let real =
            values.filter(|z| z.im().is_exactly_zero() && !index.is_zero()).map(ComplexBall::re);
        let product = real.fold(Ball::from_i64(1, 64), |product, x| product * x);
        (!product.contains_zero())
            .then(|| if product.is_positive() { index.clone() } else { -index })
    };
    let on_path = periods.path.as_ref().map(|(_, periods)| decimals(periods, digits));
    Some(OrbitPeriods {
        path_periods: on_path.map_or(Some(None), |periods| periods.map(Some))?,
        path_coordinates: periods.path.as_ref().map(|(coordinates, _)| coordinates.clone()),
        period_matrix: (0..columns.len() / 2).map(row).collect(),
        polarisation: variety.polarisation(&periods.signs).map(|form| integer_rows(&form)),
        real_volume: Real::from_ball(&periods.volumes[0], digits)?,
        imaginary_volume: Real::from_ball(&periods.volumes[1], digits)?,
        l_ratios: variety.indices.iter().enumerate().map(ratio).collect::<Option<_>>()?,
        embeddings: periods.extending.iter().map(embedding).collect::<Option<_>>()?,
        l_values: periods.extending.iter().map(l_values).collect::<Option<_>>()?,
    })
}
