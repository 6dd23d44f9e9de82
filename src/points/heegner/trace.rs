//! The trace P = m·G + T of the Heegner points of one discriminant, exactly.
//!
//! The formula of Gross and Zagier gives |m|. The sign of m and the torsion point T are the only
//! ones whose elliptic logarithm agrees with the sum of the series, in balls.

use num_rational::BigRational;
use serde::{Serialize, Serializer};

use super::forms::{Orbit, WeightedRoot};
use super::gross_zagier::extend_form;
use crate::analytic::form::CurveForm;
use crate::analytic::series::integral;
use crate::analytic::truncation::terms_needed;
use crate::analytic::unitary;
use crate::arith::factor::exact_square_root;
use crate::curve::coefficients::BYTES_PER_TERM;
use crate::curve::mordell_weil::uniformisation::{Logarithm, Uniformisation};
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::json::{Exact, object};
use crate::points::class::Class;
use crate::{Curve, Error, Point, Real, Result};

/// The errors, relative to the real period, that are tried in turn.
pub(super) const ERRORS: [f64; 3] = [1e-4, 1e-9, 1e-18];
/// The error to which m² = ĥ(P)/ĥ(G) is computed, so that its ball holds one integer.
const SQUARE_ERROR: f64 = 0.1;

/// The trace P of the Heegner points of one discriminant.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeegnerPoint {
    /// The discriminant.
    pub d: i64,
    /// P, if the root number is −1, where `None` is the origin. Otherwise it is `None`.
    pub point: Option<Point>,
    /// The m of P = m·G + torsion, which is 0 if P is torsion.
    pub index: i64,
    /// The canonical height of P, normalised as for a rational point.
    pub height: Real,
    /// If the root number is +1, P and G over ℚ(√D).
    pub quadratic: Option<QuadraticHeegnerPoint>,
}

/// A trace over ℚ(√D). A point is \[x, y\], and a coordinate \[a, b\] stands for a + b√D.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuadraticHeegnerPoint {
    /// P, or `None` for the origin.
    pub point: Option<[[BigRational; 2]; 2]>,
    /// The G that generates E(ℚ(√D)) modulo torsion and makes the index positive, unless P is torsion.
    pub generator: Option<[[BigRational; 2]; 2]>,
}

impl Serialize for HeegnerPoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match &self.quadratic {
            None => object!(serializer, {
                d: self.d,
                point: self.point,
                index: self.index,
                height: self.height,
            }),
            Some(quadratic) => object!(serializer, {
                d: self.d,
                point: quadratic.point.json(),
                index: self.index,
                height: self.height,
                generator: quadratic.generator.json(),
            }),
        }
    }
}

/// m² times the height of G.
pub(super) fn height_of_multiple(m: i64, height: Option<Ball>) -> Option<Real> {
    match height {
        Some(height) if m != 0 => Real::from_ball(&(height * m * m), Real::DEFAULT_DIGITS),
        _ => Some(Real::exact(0)),
    }
}

pub(super) fn unidentified(curve: &Curve, d: i64) -> Error {
    Error::Unproved(format!(
        "the Heegner point of discriminant {d} on {curve} could not be identified"
    ))
}

/// |m|, if the ball of ĥ(P)/ĥ(G) holds one integer, and that is a square.
pub(super) fn size_of_index(square: &Ball) -> Option<i64> {
    let square = u64::try_from(square.unique_integer()?).ok()?;
    exact_square_root(square).map(|root| root as i64)
}

impl Class {
    /// The trace on one curve of root number −1, for a discriminant that satisfies the hypothesis and is
    /// within reach. The class's `form` gains the coefficients that this takes.
    /// The generator is G, in rank 1.
    pub(crate) fn heegner_trace(
        &self,
        index: usize,
        form: &mut CurveForm,
        generator: Option<&Point>,
        d: i64,
    ) -> Result<HeegnerPoint> {
        let heights = self.family.heights(index);
        let (curve, own_height) = (heights.curve, generator.map(|g| heights.of(g)));
        let unproved = || unidentified(curve, d);
        let size = match &own_height {
            Some(unit) => {
                size_of_index(&self.heegner_height(form, index, d, unit, SQUARE_ERROR)?)
            }
            None => Some(0),
        };
        let size = size.ok_or_else(unproved)?;
        let torsion = self.family.torsion[index].points(curve);
        let translates = || torsion.iter().map(Some).chain([None]);
        let parts = |m, t| [(generator, m), (t, 1)].into_iter().filter_map(|(p, n)| Some((p?, n)));
        let (orbit, map) = (Orbit::new(form, d), &heights.uniformisation);
        for error in ERRORS {
            let z = self.heegner_logarithm(form, index, &orbit, error)?;
            let signed = [size, -size].into_iter().take(if size == 0 { 1 } else { 2 });
            let candidates = signed.flat_map(|m| translates().map(move |t| (m, t)));
            let matches: Vec<_> =
                candidates.filter(|&(m, t)| agrees(map, &z, parts(m, t))).collect();
            if let [(index, t)] = matches[..] {
                let point = curve.combination(parts(index, t));
                let is_on_curve = point.iter().all(|point| curve.contains(point));
                let height = height_of_multiple(index, own_height);
                let height = height.filter(|_| is_on_curve).ok_or_else(unproved)?;
                return Ok(HeegnerPoint { d, point, index, height, quadratic: None });
            }
        }
        Err(unproved())
    }

    /// c·Σλ(τ)/Ω⁺, to within about `error`.
    pub(super) fn heegner_logarithm(
        &self,
        form: &mut CurveForm,
        index: usize,
        orbit: &Orbit,
        error: f64,
    ) -> Result<ComplexBall> {
        let lattice = &self.family.graph.curves[index].period_lattice(128);
        let scale = Ball::from_i64(self.manin_constants[index].into(), 128) / &lattice.real;
        let points: i64 = orbit.moves.iter().map(|(_, count)| count).sum();
        let (level, error) = (form.level, error / scale.to_f64() / (2 * points) as f64);
        // W_Q·∞ is the cusp Q/N. λ vanishes at ∞, and at 0 unless the rank is 0.
        let vanishes = |q: u64| q == 1 || (q == level && self.rank > 0);
        let cusps = orbit.moves.iter().filter(|&&(q, count)| count > 0 && !vanishes(q));
        let lengths = orbit.terms.iter().map(|term| terms_needed(term.tau.y(), error));
        let lengths = lengths
            .chain(cusps.clone().filter_map(|(q, _)| unitary::terms(level, level / q, error)));
        let longest = lengths.max().unwrap_or(1);
        extend_form(form, "a Heegner point", longest, BYTES_PER_TERM)?;
        let (an, mut sum) = (form.an(), ComplexBall::zero(128));
        for WeightedRoot { tau, weights: [real, imaginary] } in &orbit.terms {
            let value = integral(an, tau, error);
            sum = sum + ComplexBall::new(&(value.re() * *real), &(value.im() * *imaginary));
        }
        for &(q, count) in cusps {
            sum = sum
                + unitary::integral_to(an, level, &form.atkin_lehner, 1, level / q, error) * count;
        }
        Ok(sum * scale)
    }
}

/// Whether z may be the logarithm of Σ nᵢPᵢ, modulo ℤ + τℤ.
fn agrees<'a>(
    map: &Uniformisation,
    z: &ComplexBall,
    terms: impl Iterator<Item = (&'a Point, i64)>,
) -> bool {
    // Imaginary parts are in units of Im τ.
    let halves = if map.lattice.rectangular { 1 } else { 2 };
    let (mut re, mut im) = (z.re(), z.im() * halves * &map.lattice.real / &map.lattice.imaginary);
    for (point, times) in terms {
        let Logarithm { w, on_egg } = map.logarithm(point);
        re = re - w * times;
        im = im - Ball::from_i64(times * i64::from(on_egg), 64) / 2;
    }
    if map.lattice.rectangular { re } else { re - &im / 2 }.contains_integer()
        && im.contains_integer()
}
