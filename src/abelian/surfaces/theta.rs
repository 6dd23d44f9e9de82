//! From a principally polarised lattice in ℂ² to the sextic of its curve (Guàrdia).
//!
//! The gradients of the six odd theta functions at 0 are the linear factors of F. Their product, over that of the ten
//! even theta constants, is a Siegel modular form, and it is F itself (Cléry, Faber and van der Geer). So a rational
//! basis of differentials gives a rational F, with the right twist.
//!
//! These sums only suggest a curve, so their tails are cut without a proof. FLINT's theta functions are not used,
//! since their interface differs between the versions that we link.

use std::f64::consts::{LN_2, PI};

use num_bigint::BigInt;

use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::matrix::IntegerMatrix;

/// A τ that is known to fewer bits than this is of no use.
const LEAST_BITS: i32 = 40;
/// Comparisons in the reduction have this margin, so that it ends.
const MARGIN: f64 = 1.001;
/// The ratio of F to the quotient of the two products, for differentials with periods 2πi∫.
const SCALE: i64 = -1;

/// A point of Siegel's upper half space, in the fundamental domain or near it.
pub(super) struct SiegelPoint {
    /// τ₁₁, τ₁₂ and τ₂₂.
    tau: [ComplexBall; 3],
    /// The inverse of the periods along a₁ and a₂.
    inverse: ComplexMatrix,
}

pub(super) enum Outcome {
    /// The integers of a sextic, constant term first.
    Sextic(Vec<BigInt>),
    /// An even theta constant cannot be told from 0.
    Product,
    /// The sextic is not rational, or needs more bits.
    Unrecognised,
}

impl SiegelPoint {
    /// For a symplectic basis, in the coordinates whose periods are the rows of `periods`. `None` asks for more bits.
    pub(super) fn new(
        periods: &ComplexMatrix,
        mut basis: IntegerMatrix,
        bits: u32,
    ) -> Option<Self> {
        loop {
            crate::resources::team::checkpoint();
            let along = |rows: &[usize]| {
                &ComplexMatrix::from_integers(&basis.select_rows(rows), bits) * periods
            };
            let inverse = along(&[0, 1]).inverse()?;
            let matrix = &along(&[2, 3]) * &inverse;
            let tau = [(0, 0), (0, 1), (1, 1)].map(|(i, j)| matrix.entry(i, j));
            let (x, y) = (tau.each_ref().map(ComplexBall::re), tau.each_ref().map(ComplexBall::im));
            let is_sharp =
                |part: &Ball| part.radius() < y[0].to_f64().abs().min(1.0) * 2f64.powi(-LEAST_BITS);
            x.iter().chain(&y).all(is_sharp).then_some(())?;

            let mut add =
                |target, factor: BigInt, source| basis.add_row(target, &(&factor).into(), source);
            let rounded = |x: &Ball| {
                (2.0 * x.to_f64().abs() > MARGIN).then(|| x.midpoint().nearest_integer())?
            };
            if !y[0].is_positive() {
                (2..4).for_each(|i| basis.row_mut(i).iter_mut().for_each(|x| x.multiply(-1)));
            } else if let Some(n) = rounded(&(&y[1] / &y[0])) {
                add(3, -&n, 2);
                add(0, n, 1);
            } else if y[0].to_f64() > MARGIN * y[2].to_f64() {
                basis = basis.select_rows(&[1, 0, 3, 2]);
            } else if x.iter().any(|x| rounded(x).is_some()) {
                for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    add(2 + i, -rounded(&x[i + j]).unwrap_or_default(), j);
                }
            } else if MARGIN * tau[0].abs().to_f64() < 1.0 {
                basis = basis.select_rows(&[2, 1, 0, 3]);
                basis.row_mut(2).iter_mut().for_each(|x| x.multiply(-1));
            } else {
                return Some(Self { tau, inverse });
            }
        }
    }

    /// Isomorphic surfaces have the same, unless they lie near the edge of the domain.
    pub(super) fn fingerprint(&self) -> [[i64; 2]; 3] {
        let rounded = |x: Ball| (x.to_f64().abs() * 1e9).round() as i64;
        self.tau.each_ref().map(|z| [rounded(z.re()), rounded(z.im())])
    }

    pub(super) fn sextic(&self, bits: u32) -> Outcome {
        let sums = self.sums(bits);
        let i = ComplexBall::new(&Ball::zero(bits), &Ball::from_i64(1, bits));
        let determinant = {
            let at = |i, j| self.inverse.entry(i, j);
            at(0, 0) * at(1, 1) - at(0, 1) * at(1, 0)
        };
        let mut form =
            vec![ComplexBall::from(&(Ball::pi(bits).pow(2) * SCALE)) / determinant.pow(2)];
        for [a, b] in (0..16).map(|n| [[n & 1, n >> 1 & 1], [n >> 2 & 1, n >> 3]]) {
            let theta = |part: usize| {
                let classes = [[0, 0], [0, 2], [2, 0], [2, 2]].map(|[r, s]| [a[0] + r, a[1] + s]);
                let term = |[r, s]: [usize; 2]| {
                    &sums[4 * r + s][part] * i.pow((r * b[0] + s * b[1]) as u64)
                };
                classes.map(term).into_iter().fold(ComplexBall::zero(bits), |sum, z| sum + z)
            };
            if (a[0] * b[0] + a[1] * b[1]) % 2 == 0 {
                let constant = theta(0);
                if constant.contains_zero() {
                    return Outcome::Product;
                }
                form.iter_mut().for_each(|c| *c = &*c / &constant);
            } else {
                let gradient = [theta(1), theta(2)];
                let [u, v] = [0, 1].map(|j| {
                    self.inverse.entry(j, 0) * &gradient[0]
                        + self.inverse.entry(j, 1) * &gradient[1]
                });
                let mut product =
                    Vec::from_iter(form.iter().map(|c| c * &u).chain([ComplexBall::zero(bits)]));
                product[1..].iter_mut().zip(&form).for_each(|(sum, c)| *sum = &*sum + c * &v);
                form = product;
            }
        }
        recognised(&form).map_or(Outcome::Unrecognised, Outcome::Sextic)
    }

    /// For each class of m modulo 4, the sums of exp(πi·mτm/4) times 1, m₁ and m₂. Since m and −m add the same to a
    /// theta constant or a gradient, only one of them is taken.
    fn sums(&self, bits: u32) -> Vec<[ComplexBall; 3]> {
        let [a, b, c] = self.tau.each_ref().map(|z| z.im().to_f64());
        let bound = 4.0 * f64::from(bits + 16) * LN_2 / PI + a + 2.0 * b.abs() + c;
        let mut sums = vec![[(); 3].map(|()| ComplexBall::zero(bits)); 16];
        for n in 0..=(bound / (c - b * b / a)).sqrt() as i64 {
            let (centre, radius) =
                (-b * n as f64 / a, ((bound - (c - b * b / a) * (n * n) as f64) / a).sqrt());
            for m in ((centre - radius).ceil() as i64..=(centre + radius).floor() as i64)
                .filter(|&m| n > 0 || m >= 0)
            {
                let exponent =
                    &self.tau[0] * (m * m) + &self.tau[1] * (2 * m * n) + &self.tau[2] * (n * n);
                let term = (exponent / 4).exp_pi_i() * if (m, n) == (0, 0) { 1 } else { 2 };
                for (sum, factor) in
                    sums[(4 * (m & 3) + (n & 3)) as usize].iter_mut().zip([1, m, n])
                {
                    *sum = &*sum + &term * factor;
                }
            }
        }
        sums
    }
}

/// The coefficients times a square, if they look rational.
fn recognised(form: &[ComplexBall]) -> Option<Vec<BigInt>> {
    let mut common = BigInt::from(1);
    let scaled = |z: &ComplexBall, n: &BigInt| z.re() * Ball::from_integer(n, z.re().bits());
    for z in form {
        common *= denominator(scaled(z, &common))?;
    }
    form.iter().map(|z| Some(scaled(z, &common).unique_integer()? * &common)).collect()
}

/// That of a rational in the ball, if it is much simpler than the width would lead one to expect.
fn denominator(mut x: Ball) -> Option<BigInt> {
    let (mut before, mut last) = (BigInt::from(1), BigInt::ZERO);
    loop {
        (x.radius() < 1.0 / 256.0).then_some(())?;
        let n = x.midpoint().nearest_integer()?;
        (last, before) = (&n * &last + before, last);
        if x.contains_integer() {
            return Some(num_traits::Signed::abs(&last));
        }
        x = Ball::from_i64(1, x.bits()) / (&x - Ball::from_integer(&n, x.bits()));
    }
}
