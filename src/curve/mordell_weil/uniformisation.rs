//! The real points of a model as points of ℂ/Λ, with Λ scaled to ℤ + τℤ.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::curve::lattice::PeriodLattice;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::{Curve, Point};

/// The elliptic logarithm Ω⁺·w of a real point, or Ω⁺·(w + τ/2) if it is on the egg, which is the
/// component without the origin. The real number w matters modulo 1.
#[derive(Debug, Clone)]
pub(crate) struct Logarithm {
    pub(crate) w: Ball,
    pub(crate) on_egg: bool,
}

/// The map z ↦ (℘(z), ℘′(z)) = (x + b₂/12, 2y + a₁x + a₃) and its inverse, at one precision.
#[derive(Clone)]
pub(crate) struct Uniformisation<'a> {
    curve: &'a Curve,
    pub(crate) lattice: PeriodLattice,
    pub(crate) tau: ComplexBall,
    /// (Ω⁺)²·℘ at the half periods, which descend if they are real.
    roots: [ComplexBall; 3],
    /// b₂/12.
    shift: Ball,
    /// ¼·ln|Δ| + ln(Ω⁺/2π), which is 2·ln|θ₁′(0)/Ω⁺|.
    pub(super) height_constant: Ball,
}

impl<'a> Uniformisation<'a> {
    pub(crate) fn new(curve: &'a Curve, bits: u32) -> Self {
        let lattice = curve.period_lattice(bits);
        let bits = lattice.real.bits();
        let ratio = &lattice.imaginary / &lattice.real;
        let tau = match lattice.rectangular {
            true => ComplexBall::new(&Ball::zero(bits), &ratio),
            false => ComplexBall::new(&Ball::from_f64(0.5, bits), &(ratio / 2)),
        };
        let discriminant = Ball::from_integer(&curve.discriminant, bits).abs();
        Self {
            curve,
            roots: ComplexBall::half_period_values(&tau),
            shift: Ball::from_integer(&curve.b_invariants()[0], bits) / 12,
            height_constant: (discriminant * (&lattice.real / Ball::pi(bits) / 2).pow(4)).ln() / 4,
            lattice,
            tau,
        }
    }

    pub(crate) fn bits(&self) -> u32 {
        self.shift.bits()
    }

    /// The values of ℘ at the half periods, roughly: three that descend, or the one that is real.
    pub(super) fn real_roots(&self) -> Vec<f64> {
        let count = if self.lattice.rectangular { 3 } else { 1 };
        self.roots[..count].iter().map(|e| (e.re() / self.lattice.real.pow(2)).to_f64()).collect()
    }

    /// b₂/12 = ℘ − x, roughly.
    pub(super) fn shift(&self) -> f64 {
        self.shift.to_f64()
    }

    pub(crate) fn logarithm(&self, point: &Point) -> Logarithm {
        let (bits, Point { x, y }) = (self.bits(), point);
        let [a1, _, a3, ..] = self.curve.ainvs();
        // X = 12x + b₂ and W = 2y + a₁x + a₃, cleared of denominators.
        let big_x = x.numer() * 12u32 + &self.curve.b_invariants()[0] * x.denom();
        let w = (y.numer() * 2u32 + a3 * y.denom()) * x.denom() + a1 * x.numer() * y.denom();
        // The roots of X³ − 3c₄X − 2c₆ are separated by its critical points ±√c₄.
        let is_outer = big_x.pow(2) > &self.curve.c4 * x.denom().pow(2);
        let on_egg = self.lattice.rectangular && !(is_outer && big_x.is_positive());
        if w.is_zero() {
            let w = Ball::from_f64(if on_egg && is_outer { 0.0 } else { 0.5 }, bits);
            return Logarithm { w, on_egg };
        }
        let mut p = Ball::from_integer(&big_x, bits) / Ball::from_integer(x.denom(), bits) / 12
            * self.lattice.real.pow(2);
        if on_egg {
            // Adding τ/2 leads to the other component, and changes the sign of ℘′.
            let [e1, e2, e3] = self.roots.each_ref().map(ComplexBall::re);
            p = (e1 - &e3) * (e2 - &e3) / (p - &e3) + e3;
        }
        let p = ComplexBall::new(&p, &Ball::zero(bits));
        let least = ComplexBall::carlson(&self.roots.each_ref().map(|e| &p - e)).re();
        Logarithm { w: if w.is_positive() == on_egg { least } else { -&least }, on_egg }
    }

    /// The x-coordinate of the point with this logarithm.
    pub(crate) fn abscissa(&self, logarithm: &Logarithm) -> Ball {
        let p = ComplexBall::weierstrass_p(&self.argument(logarithm), &self.tau);
        p.re() / self.lattice.real.pow(2) - &self.shift
    }

    /// The rational point, up to sign, whose x is the simplest that this logarithm allows.
    pub(crate) fn recognise(&self, logarithm: &Logarithm) -> Option<Point> {
        let x: BigRational = self.abscissa(logarithm).simplest_rational()?;
        self.curve.lift(x)
    }

    /// The local height at ∞, normalised to be ln|x| + o(1) at the origin:
    /// −2·ln|Ω⁺·θ₁(z)/θ₁′(0)| + 2π(Im z)²/Im τ (Silverman, *Advanced Topics*, VI.3).
    pub(super) fn local_height(&self, logarithm: &Logarithm) -> Ball {
        let theta = ComplexBall::modulus_of_theta(&self.argument(logarithm), &self.tau);
        let height = &self.height_constant - theta.ln() * 2;
        if logarithm.on_egg { height + Ball::pi(self.bits()) * self.tau.im() / 2 } else { height }
    }

    fn argument(&self, Logarithm { w, on_egg }: &Logarithm) -> ComplexBall {
        let height = if *on_egg { self.tau.im() / 2 } else { Ball::zero(self.bits()) };
        ComplexBall::new(w, &height)
    }
}
