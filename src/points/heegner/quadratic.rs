//! The trace P of the Heegner points on a curve of root number +1, where it lies over K = ℚ(√D).
//!
//! P + P̄ is torsion, so a multiple of P is a rational point of the twist E_D, whose generator it gives. For any Q
//! in E(K), 2Q = (Q + Q̄) + (Q − Q̄). So E(K) is made of the halves of the sums of a point of E(ℚ) and one of E_D(ℚ).
//! Then P is the one m·G + T whose ℘ and ℘′ agree with the sum of the series.

use num_rational::BigRational;

use super::forms::Orbit;
use super::generator::{Division, root_of};
use super::trace::{
    ERRORS, HeegnerPoint, QuadraticHeegnerPoint, height_of_multiple, size_of_index, unidentified,
};
use crate::advice::Setting;
use crate::analytic::form::CurveForm;
use crate::curve::coefficients::Traces;
use crate::curve::isogeny::IsogenyGraph;
use crate::curve::mordell_weil::uniformisation::Uniformisation;
use crate::curve::quadratic::{BaseChange, QuadraticPoint};
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::points::class::Class;
use crate::points::hunt::Family;
use crate::resources::deadline::Deadline;
use crate::{Error, Point, Result};

/// The precision of ℘ and ℘′.
const BITS: u32 = 128;

/// One curve of a class of root number +1, with its twist as the first curve of another.
struct Tracer<'a> {
    class: &'a Class,
    index: usize,
    form: &'a mut CurveForm,
    orbit: Orbit,
    twist: Family,
    field: BaseChange<'a>,
}

/// A generator G of E(K) modulo torsion, with ĥ(G) and |m|.
struct Generator {
    point: QuadraticPoint,
    height: Ball,
    size_of_index: i64,
}

impl Class {
    /// The trace on one curve, for a discriminant that satisfies the hypothesis and is within reach.
    pub(crate) fn quadratic_heegner_trace(
        &self,
        index: usize,
        form: &mut CurveForm,
        d: i64,
        deadline: Deadline,
    ) -> Result<HeegnerPoint> {
        let curve = &self.family.graph.curves[index];
        let twist = curve.quadratic_twist(d)?;
        let bad_primes = Vec::from_iter(twist.local_data()?.into_iter().map(|local| local.p));
        let (orbit, field) = (Orbit::new(form, d), BaseChange::new(curve, d));
        let twist = Family::new(IsogenyGraph::of(&twist, &bad_primes)?);
        Tracer { class: self, index, form, orbit, twist, field }.trace(deadline)
    }
}

impl Tracer<'_> {
    fn trace(&mut self, deadline: Deadline) -> Result<HeegnerPoint> {
        let (curve, d) = (&self.class.family.graph.curves[self.index], self.orbit.d);
        let sums = self.sums_of_torsion_points();
        let generator = self.generator(&sums, deadline)?;
        let field = &self.field;
        let mut torsion: Vec<_> =
            sums.iter().flat_map(|sum| field.halves(sum.as_ref())).map(Some).collect();
        torsion.push(None);
        let mut candidates = Vec::new();
        for sign in if generator.is_some() { &[1, -1][..] } else { &[0] } {
            let multiple =
                generator.as_ref().and_then(|g| field.multiple(&g.point, sign * g.size_of_index));
            candidates
                .extend(torsion.iter().map(|t| (*sign, field.sum(multiple.as_ref(), t.as_ref()))));
        }
        let map = Uniformisation::new(curve, BITS);
        for error in ERRORS {
            let z = self.class.heegner_logarithm(self.form, self.index, &self.orbit, error)?;
            let [(sign, point)] = self.matching(&candidates, &z, &map)[..] else { continue };
            let index = generator.as_ref().map_or(0, |g| g.size_of_index);
            let height = height_of_multiple(index, generator.as_ref().map(|g| g.height.clone()));
            let height = height.filter(|_| point.iter().all(|point| field.contains(point)));
            let generator = generator.and_then(|g| field.multiple(&g.point, *sign));
            let [point, generator] =
                [point, &generator].map(|q| q.as_ref().map(|q| field.coordinates(q)));
            let height = height.ok_or_else(|| unidentified(curve, d))?;
            let quadratic = Some(QuadraticHeegnerPoint { point, generator });
            return Ok(HeegnerPoint { d, point: None, index, height, quadratic });
        }
        Err(unidentified(curve, d))
    }

    /// Each sum of a torsion point of E(ℚ) and one of E_D(ℚ), once.
    fn sums_of_torsion_points(&self) -> Vec<Option<QuadraticPoint>> {
        let (own, field) = (&self.class.family, &self.field);
        let (curve, twist) = (&own.graph.curves[self.index], &self.twist.graph.curves[0]);
        let first =
            own.torsion[self.index].points(curve).into_iter().map(|t| field.rational_point(&t));
        let second = self.twist.torsion[0].points(twist).into_iter();
        let second = second.map(|t| Some(field.point_of_twist(twist, &t)));
        let second: Vec<_> = second.chain([None]).collect();
        let with = |s: Option<QuadraticPoint>| {
            second.iter().map(move |t| field.sum(s.as_ref(), t.as_ref()))
        };
        let mut sums: Vec<_> = first.map(Some).chain([None]).flat_map(with).collect();
        sums.sort();
        sums.dedup();
        sums
    }

    /// `None` if P is torsion.
    fn generator(
        &mut self,
        sums: &[Option<QuadraticPoint>],
        deadline: Deadline,
    ) -> Result<Option<Generator>> {
        if self.class.rank > 0 {
            return Ok(None);
        }
        let (curve, d) = (&self.class.family.graph.curves[self.index], self.orbit.d);
        let [height, derivative] = self.class.quadratic_heegner_height(self.form, self.index, d)?;
        // P − P̄ is on the twist, with four times the height. There 1/B² bounds heights from below.
        let bound = self.twist.heights(0).index_bound(1);
        if 4.0 * (height.to_f64() + height.radius()) * bound * bound < 0.5 {
            return Ok(None);
        }
        let (point, own_height) = self.generator_of_twist(&height, &derivative, deadline)?;
        let point = self.field.point_of_twist(&self.twist.graph.curves[0], &point);
        let half_of = |sum: &Option<QuadraticPoint>| {
            self.field.halves(self.field.sum(Some(&point), sum.as_ref()).as_ref()).pop()
        };
        let (point, own_height) = match sums.iter().find_map(half_of) {
            Some(half) => (half, own_height / 4),
            None => (point, own_height),
        };
        let size = size_of_index(&(height / &own_height)).filter(|&m| m > 0);
        let size_of_index = size.ok_or_else(|| unidentified(curve, d))?;
        Ok(Some(Generator { point, height: own_height, size_of_index }))
    }

    /// A generator of E_D(ℚ) modulo torsion, and its height, given ĥ(P) and L′(E_D,1).
    fn generator_of_twist(
        &mut self,
        height: &Ball,
        derivative: &Ball,
        deadline: Deadline,
    ) -> Result<(Point, Ball)> {
        let (own, d) = (&self.class.family, self.orbit.d);
        let curve = &own.graph.curves[self.index];
        let predicted = (derivative * self.twist.regulator_factor(0)).to_f64();
        // If the ratio is not recognised, 2P itself is taken.
        let ratio = root_of(height.to_f64() / predicted);
        let (numerator, denominator) = ratio.unwrap_or((1, 2));
        let predicted = ratio.map_or(4.0 * height.to_f64(), |_| predicted);
        let [own_exponent, exponent] = [&own.torsion[self.index], &self.twist.torsion[0]]
            .map(|torsion| i64::from(torsion.structure.last().copied().unwrap_or(1)));
        let manin_constant = i64::from(self.class.manin_constants[self.index]);
        let division = Division {
            orbit: &self.orbit,
            twisted_from: Some(curve),
            multiplier: own_exponent * exponent * denominator * manin_constant,
            divisor: own_exponent * exponent * numerator,
        };
        let too_long = || {
            Error::TooLarge(format!(
                "the Heegner point of discriminant {d} has height {:.0}, too much for the memory or the time: try a smaller discriminant, or a larger {}",
                height.to_f64(),
                Setting::TimeLimit
            ))
        };
        let mut basis = self.twist.basis(0);
        if !division.find(self.form, &mut basis, predicted, deadline).ok_or_else(too_long)? {
            return Err(unidentified(curve, d));
        }
        basis.saturate(&mut Traces::default(), deadline).map_err(|_| too_long())?;
        basis.normalise();
        Ok((basis.points()[0].clone(), basis.regulator()))
    }

    /// The candidates that may have the logarithm Ω⁺·z.
    fn matching<'b>(
        &self,
        candidates: &'b [(i64, Option<QuadraticPoint>)],
        z: &ComplexBall,
        map: &Uniformisation,
    ) -> Vec<&'b (i64, Option<QuadraticPoint>)> {
        let along_tau = z.im() / map.tau.im();
        let along_one = z.re() - &along_tau * map.tau.re();
        if along_one.contains_integer() && along_tau.contains_integer() {
            // Then ℘ says nothing. But the logarithms of n torsion points are multiples of 1/n.
            let is_narrow = |x: &Ball| 2.0 * x.radius() * (candidates.len() as f64) < 1.0;
            let are_narrow = is_narrow(&along_one) && is_narrow(&along_tau);
            return candidates.iter().filter(|(_, point)| are_narrow && point.is_none()).collect();
        }
        let (period, root) = (&map.lattice.real, Ball::from_i64(-self.orbit.d, BITS).sqrt());
        let values = [
            ComplexBall::weierstrass_p(z, &map.tau) / period.pow(2),
            ComplexBall::weierstrass_derivative(z, &map.tau) / period.pow(3),
        ];
        let agrees = |(value, [a, b]): (&ComplexBall, [BigRational; 2])| {
            let [a, b] = [a, b].map(|part| Ball::from_rational(&part, BITS));
            (value - ComplexBall::new(&a, &(b * &root))).contains_zero()
        };
        let matches = |(_, point): &&(i64, Option<QuadraticPoint>)| {
            point.as_ref().is_some_and(|point| {
                values.iter().zip(self.field.weierstrass_values(point)).all(agrees)
            })
        };
        candidates.iter().filter(matches).collect()
    }
}
