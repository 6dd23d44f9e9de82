//! The trace P = m·G + T of the Heegner points of one discriminant, exactly.
//!
//! The formula of Gross and Zagier gives |m|. The sign of m and the torsion point T are the only
//! ones whose elliptic logarithm agrees with the sum of the series, in balls.

use serde::Serialize;

use super::forms::Orbit;
use crate::analytic::form::Form;
use crate::analytic::series::integral;
use crate::analytic::truncation::terms_needed;
use crate::analytic::unitary;
use crate::arith::factor::exact_square_root;
use crate::curve::coefficients::{BYTES_PER_TERM, require_room};
use crate::curve::mordell_weil::height::Heights;
use crate::curve::mordell_weil::uniformisation::Logarithm;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::points::class::Class;
use crate::{Error, Point, Result};

/// The errors, relative to the real period, that are tried in turn.
const ERRORS: [f64; 3] = [1e-4, 1e-9, 1e-18];
/// The error to which m² = ĥ(P)/ĥ(G) is computed, so that its ball holds one integer.
const SQUARE_ERROR: f64 = 0.1;

/// The trace of the Heegner points of one discriminant.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct HeegnerPoint {
    /// The discriminant.
    pub d: i64,
    /// `None` is the origin.
    pub point: Option<Point>,
    /// The m of P = m·G + torsion, which is 0 in rank above 1.
    pub index: i64,
}

/// The Heegner points on one curve of a class of root number −1.
struct Tracer<'a> {
    class: &'a Class,
    index: usize,
    form: &'a mut Form,
    heights: Heights<'a>,
    /// G, in rank 1.
    generator: Option<&'a Point>,
}

impl Class {
    /// The trace on one curve, for a discriminant that satisfies the hypothesis and is within reach.
    /// The class's `form` gains the coefficients that this takes. The generator is G, in rank 1.
    pub(crate) fn heegner_trace(
        &self,
        index: usize,
        form: &mut Form,
        generator: Option<&Point>,
        d: i64,
    ) -> Result<HeegnerPoint> {
        Tracer { class: self, index, form, heights: self.family.heights(index), generator }.trace(d)
    }
}

impl Tracer<'_> {
    fn trace(&mut self, d: i64) -> Result<HeegnerPoint> {
        let curve = self.heights.curve;
        let unproved = || {
            Error::Unproved(format!(
                "the Heegner point of discriminant {d} on {curve} could not be identified"
            ))
        };
        let size = self.size_of_index(d)?.ok_or_else(unproved)?;
        let torsion = self.class.family.torsion[self.index].points(curve);
        let translates = || torsion.iter().map(Some).chain([None]);
        let orbit = Orbit::new(self.form, d);
        for error in ERRORS {
            let z = self.logarithm(&orbit, error)?;
            let signed = [size, -size].into_iter().take(if size == 0 { 1 } else { 2 });
            let candidates = signed.flat_map(|m| translates().map(move |t| (m, t)));
            let matches: Vec<_> = candidates.filter(|&(m, t)| self.agrees(&z, m, t)).collect();
            if let [(index, t)] = matches[..] {
                let parts = self.generator.into_iter().map(|g| (g, index)).chain(t.map(|t| (t, 1)));
                let point = curve.combination(parts);
                let is_on_curve = point.iter().all(|point| curve.contains(point));
                return is_on_curve
                    .then_some(HeegnerPoint { d, point, index })
                    .ok_or_else(unproved);
            }
        }
        Err(unproved())
    }

    /// |m|, if the ball of ĥ(P)/ĥ(G) holds one integer, and that is a square.
    fn size_of_index(&mut self, d: i64) -> Result<Option<i64>> {
        let Some(generator) = self.generator else { return Ok(Some(0)) };
        let square = self.class.heegner_height(
            self.form,
            self.index,
            d,
            &self.heights.of(generator),
            SQUARE_ERROR,
        )?;
        let square = square.unique_integer().and_then(|n| u64::try_from(n).ok());
        Ok(square.and_then(exact_square_root).map(|root| root as i64))
    }

    /// c·Σλ(τ)/Ω⁺, to within about `error`.
    fn logarithm(&mut self, orbit: &Orbit, error: f64) -> Result<ComplexBall> {
        let lattice = &self.heights.uniformisation.lattice;
        let scale =
            Ball::from_i64(self.class.manin_constants[self.index].into(), 128) / &lattice.real;
        let points: i64 = orbit.moves.iter().map(|(_, count)| count).sum();
        let (level, error) = (self.form.level, error / scale.to_f64() / (2 * points) as f64);
        // W_Q·∞ is the cusp Q/N, and λ vanishes at ∞ and at 0.
        let cusps = orbit.moves.iter().filter(|&&(q, count)| count > 0 && q != 1 && q != level);
        let lengths = orbit.terms.iter().map(|term| terms_needed(term.tau.y(), error));
        let lengths = lengths
            .chain(cusps.clone().filter_map(|(q, _)| unitary::terms(level, level / q, error)));
        let longest = lengths.max().unwrap_or(1);
        require_room("a Heegner point", longest as f64, BYTES_PER_TERM)?;
        if longest >= self.form.an().len() {
            self.form.extend(longest + longest / 4, &());
        }
        let (an, zero) = (self.form.an(), Ball::zero(128));
        let mut sum = ComplexBall::new(&zero, &zero);
        for term in &orbit.terms {
            let value = integral(an, &term.tau, error);
            sum = sum
                + ComplexBall::new(
                    &(value.re() * term.weights[0]),
                    &(value.im() * term.weights[1]),
                );
        }
        for &(q, count) in cusps {
            sum = sum
                + unitary::integral_to(an, level, &self.form.atkin_lehner, 1, level / q, error)
                    * count;
        }
        Ok(sum * scale)
    }

    /// Whether z may be the logarithm of m·G + T, modulo ℤ + τℤ.
    fn agrees(&self, z: &ComplexBall, m: i64, t: Option<&Point>) -> bool {
        let map = &self.heights.uniformisation;
        // Imaginary parts are in units of Im τ.
        let halves = if map.lattice.rectangular { 1 } else { 2 };
        let (mut re, mut im) =
            (z.re(), z.im() * halves * &map.lattice.real / &map.lattice.imaginary);
        for (point, times) in self.generator.into_iter().map(|g| (g, m)).chain(t.map(|t| (t, 1))) {
            let Logarithm { w, on_egg } = map.logarithm(point);
            re = re - w * times;
            im = im - Ball::from_i64(times * i64::from(on_egg), 64) / 2;
        }
        if map.lattice.rectangular { re } else { re - &im / 2 }.contains_integer()
            && im.contains_integer()
    }
}
