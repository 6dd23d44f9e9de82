//! The periods and L-values of an orbit, from one integral for each sign (Stein, §10.6).
//!
//! Θ(y) = α·Θ(x) for one α in K, and then that part of the period of σ(f) along y is σ(α) times
//! the one along x.

use num_rational::BigRational;

use super::hecke_ring::{Embeddings, HeckeRing};
use super::integral::integrals;
use super::path::VerticalPath;
use super::variety::{Variety, module_index};
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::{Result, SymbolPath};

/// The extra bits of the embeddings, and of the ratios that multiply them.
const EMBEDDING_GUARD_BITS: u32 = 32;

/// The numerical invariants, as balls.
pub(super) struct Periods {
    /// For each of the 2d vectors of Λ's basis, the periods of the d forms gᵢ.
    pub(super) columns: Vec<Vec<ComplexBall>>,
    /// For each map, the signs by which the coordinates of that basis were changed.
    pub(super) signs: [Vec<i64>; 2],
    /// The coordinates of the chosen symbol on those vectors, and the periods along it.
    pub(super) path: Option<(Vec<BigRational>, Vec<ComplexBall>)>,
    /// The real and the imaginary volume.
    pub(super) volumes: [Ball; 2],
    /// L(σf, j) for j = 1 … k − 1, for each embedding σ.
    pub(super) l_values: Vec<Vec<ComplexBall>>,
    /// The embeddings that send ζ to exp(2πi/m), each with the image of K's generator.
    pub(super) extending: Vec<(usize, ComplexBall)>,
}

impl Periods {
    /// The periods from a path for each sign, unless `bits` is too low to tell the embeddings apart.
    /// The orbit must have the coefficients that those paths need.
    pub(super) fn new(
        orbit: &HeckeRing,
        variety: &Variety,
        paths: &[VerticalPath; 2],
        chosen: Option<SymbolPath>,
        bits: u32,
    ) -> Result<Option<Self>> {
        let d = orbit.dimension();
        let embeddings = orbit.embeddings(bits + EMBEDDING_GUARD_BITS);
        let (Some(inverse), Some(extending)) =
            (embeddings.matrix.inverse(), extending(orbit, &embeddings, bits))
        else {
            return Ok(None);
        };
        let halves = [
            Half::new(orbit, 0, &paths[0], &embeddings, bits)?,
            Half::new(orbit, 1, &paths[1], &embeddings, bits)?,
        ];

        let [(re, real_part, plus), (im, imaginary_part, minus)] = [0, 1].map(|sign| {
            let of_forms = &halves[sign].periods * &inverse;
            // Λ contains 2ℤᵈ, so it is kept by a change of sign in any coordinate.
            let is_negative = |i| (-&of_forms.entry(i, 0).re()).is_positive();
            let signs: Vec<i64> = (0..d).map(|i| if is_negative(i) { -1 } else { 1 }).collect();
            let oriented =
                ComplexMatrix::from_fn([d, d], bits, |i, j| of_forms.entry(i, j) * signs[i]);
            let on_chosen = chosen.map(|SymbolPath { power, from, to }| {
                let map = &orbit.maps[sign];
                let values = map.values(&[()], |chain, ()| chain.add_path(power, from, to));
                let flipped =
                    IntegerMatrix::from_fn(1, d, |_, i| (&(values.entry(0, i) * signs[i])).into());
                RationalMatrix::new(flipped, map.denominator().clone())
            });
            let on_path = on_chosen.map(|value| {
                ((&ComplexMatrix::from_rationals(&value, bits) * &oriented).row(0), value)
            });
            (
                &ComplexMatrix::from_integers(&variety.lattice[sign], bits) * &oriented,
                on_path,
                signs,
            )
        });
        let path = real_part.zip(imaginary_part).map(|((re, x), (im, y))| {
            let periods = re.iter().zip(&im).map(|(re, im)| ComplexBall::new(&re.re(), &im.re()));
            (variety.coordinates([x, y]), periods.collect())
        });
        let period = |j, i| ComplexBall::new(&re.entry(j, i).re(), &im.entry(j, i).re());

        // The period along Xⁱ{0, ∞} is −i!·L(f, i + 1)/(−2π√−1)ⁱ.
        let mut l_values = vec![Vec::new(); d];
        let mut factor = Ball::from_i64(-1, bits);
        for (i, winding) in variety.windings.iter().enumerate() {
            let parts = &ComplexMatrix::from_integers(winding, bits) * &halves[i % 2].periods;
            let scale = &factor / Ball::from_integer(orbit.maps[i % 2].denominator(), bits);
            l_values.iter_mut().zip(parts.row(0)).for_each(|(values, z)| values.push(z * &scale));
            factor = factor * Ball::pi(bits) * (if i % 2 == 0 { 2 } else { -2 }) / (i as i64 + 1);
        }
        Ok(Some(Self {
            columns: (0..2 * d).map(|j| (0..d).map(|i| period(j, i)).collect()).collect(),
            signs: [plus, minus],
            path,
            volumes: halves.map(|half| half.volume),
            l_values,
            extending,
        }))
    }
}

/// The real or the imaginary part of the period map, taken on forms with real coefficients and
/// extended linearly to the σ(f).
struct Half {
    /// Its value on each vector of the basis of ℤᵈ, with a column for each embedding.
    periods: ComplexMatrix,
    volume: Ball,
}

impl Half {
    fn new(
        orbit: &HeckeRing,
        sign: usize,
        path: &VerticalPath,
        embeddings: &Embeddings,
        bits: u32,
    ) -> Result<Self> {
        let whole = integrals(path, orbit.grading().weight, &orbit.coefficients, embeddings, bits)?;
        let part = |s: usize| {
            let (z, w) = (&whole[s], &whole[embeddings.conjugate(s)]);
            match (sign, s == embeddings.conjugate(s)) {
                (0, true) => ComplexBall::from(&z.re()),
                (_, true) => ComplexBall::from(&z.im()),
                (0, false) => ComplexBall::new(&(z.re() + w.re()), &(z.im() - w.im())) / 2,
                (_, false) => ComplexBall::new(&(z.im() + w.im()), &(w.re() - z.re())) / 2,
            }
        };
        let parts: Vec<_> = (0..whole.len()).map(part).collect();
        let (map, value) = (&orbit.maps[sign], path.value(&orbit.maps[sign]));
        let ratios = RationalMatrix::inverse(&orbit.multiples(sign, &value)).expect("K is a field");
        let ratios = ratios.map(|x| x * map.denominator());
        let ratios = ComplexMatrix::from_rationals(&ratios, bits + EMBEDDING_GUARD_BITS);
        let index = Ball::from_rational(&module_index(orbit, sign, &value), bits);
        Ok(Self {
            periods: (&ratios * &embeddings.matrix).map(|s, z| z * &parts[s]),
            volume: norm(&parts, embeddings).abs() / index,
        })
    }
}

/// The product of numbers that are conjugate under conjugate embeddings.
fn norm(values: &[ComplexBall], embeddings: &Embeddings) -> Ball {
    let factor = |(s, z): (usize, &ComplexBall)| match embeddings.conjugate(s) == s {
        true => z.re(),
        false => (z * z.conjugate()).re().sqrt(),
    };
    values.iter().enumerate().map(factor).reduce(|x, y| x * y).expect("d is at least 1")
}

/// The embeddings that extend the character. Exactly d/φ(m) do, so if just that many send ζ to a
/// ball that meets exp(2πi/m), they are the ones. Otherwise the precision is too low.
fn extending(
    orbit: &HeckeRing,
    embeddings: &Embeddings,
    bits: u32,
) -> Option<Vec<(usize, ComplexBall)>> {
    let field = orbit.maps[0].space.field();
    let zeta = ComplexBall::from(&(Ball::from_i64(2, bits) / field.order() as i64)).exp_pi_i();
    let images =
        &ComplexMatrix::from_integers(&orbit.zeta_and_generator(), bits) * &embeddings.matrix;
    let may_be_zeta = |z: ComplexBall| z.re().overlaps(&zeta.re()) && z.im().overlaps(&zeta.im());
    let found = (0..orbit.dimension()).filter(|&s| may_be_zeta(images.entry(0, s)));
    let found: Vec<_> = found.map(|s| (s, images.entry(1, s))).collect();
    (found.len() * field.degree() == orbit.dimension()).then_some(found)
}
