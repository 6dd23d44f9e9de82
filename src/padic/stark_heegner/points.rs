//! The Stark–Heegner points of one discriminant, at rising precision until they are recognised.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use serde::Serialize;

use super::global::{PointOrbit, orbits, passes_splitting};
use super::hypothesis::require_inert;
use super::integrals::{Measure, digits_of_moments};
use super::recognition::polynomial;
use super::tate::{LocalPoint, Uniformisation};
use super::unramified::{Element, Unramified};
use crate::analytic::form::CurveForm;
use crate::arith::big::to_big;
use crate::arith::factor::{divisors, factor};
use crate::arith::indefinite_forms::{QuadraticForm, cycles};
use crate::arith::primes::is_prime;
use crate::homology::cusp::Cusp;
use crate::json::exact;
use crate::newform::database::OldformDatabase;
use crate::padic::overconvergent::lift::Eigensymbol;
use crate::padic::overconvergent::request::{MomentStore, Parity, Request};
use crate::padic::residues::{Residues, product_seconds};
use crate::padic::series::PadicNumber;
use crate::resources::meter::{Meter, require_time};
use crate::symbols::exact::ExactSymbols;
use crate::{Curve, Error, Result};

/// Recognising h points from b bits takes h⁴·b times this.
const SECONDS_PER_LLL_STEP: f64 = 1e-9;
/// The integral over one disc takes about this many products for each digit.
const DISC_PRODUCTS_PER_DIGIT: f64 = 4.0;
/// It takes about this many more, whatever the precision.
const DISC_PRODUCTS: f64 = 80.0;

/// The precisions that are tried in turn, if none is asked for.
const LADDER: [usize; 12] = [6, 12, 20, 32, 50, 75, 100, 150, 225, 400, 650, 1000];

/// A first step that should take longer than this is announced.
const LONG_SECONDS: f64 = 10.0;

/// The ladder stops below a step that should take longer than this, on one thread.
const PATIENCE_SECONDS: f64 = 120.0;
/// The order of the torsion is taken to be the gcd of this many numbers #E(𝔽_l).
const TORSION_WITNESSES: usize = 25;

/// The Stark–Heegner points of one discriminant. A pair \[a, b\] stands for a + b√D.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StarkHeegner {
    /// The discriminant D.
    pub d: i64,
    /// The conductor.
    pub p: u64,
    /// Which symbol was used.
    pub sign: Parity,
    /// The class number of the order.
    pub class_number: usize,
    /// The same in the narrow sense.
    pub narrow_class_number: usize,
    /// The periods in K_p^× are known modulo p^digits.
    pub digits: usize,
    /// One for each class in the wide sense; for the odd symbol, in the narrow sense.
    pub points: Vec<PadicPoint>,
    /// The sum of the points, if it is recognised: \[x, y\], or nothing for the origin.
    #[serde(serialize_with = "exact")]
    pub trace: Option<Vec<[BigRational; 2]>>,
    /// h_D, if it is verified.
    #[serde(serialize_with = "exact")]
    pub polynomial: Option<Vec<BigInt>>,
    /// The points above the irreducible factors of h_D.
    pub orbits: Option<Vec<PointOrbit>>,
    /// The points are this multiple of those of the primitive symbol: the least that is global.
    pub multiplier: u64,
    /// Whether global points were recognised, and passed the exact checks. Those cannot fail
    /// if `all_at_origin`.
    pub verified: bool,
    /// Always true: no theorem says that the p-adic points are the global ones that they match.
    pub conjectural: bool,
    /// The reduced minimal model.
    #[serde(rename = "ainvs")]
    pub curve: Curve,
    /// Whether every point is the origin to `digits`, which is then all that is known.
    pub all_at_origin: bool,
}

/// The p-adic point of one class of quadratic forms.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct PadicPoint {
    /// \[a, b, c\]; τ is (−b + √D)/2a.
    pub form: [i64; 3],
    /// Absent for the origin, or a point too near it to have a digit.
    pub x: Option<[PadicNumber; 2]>,
    /// Likewise.
    pub y: Option<[PadicNumber; 2]>,
}

/// A curve of prime conductor p, and a real quadratic order in which p is inert.
pub(crate) struct Problem {
    form: CurveForm,
    d: i64,
    parity: Parity,
    cycles: Vec<Vec<QuadraticForm>>,
}

impl Problem {
    /// For a minimal model.
    pub(crate) fn new(curve: &Curve, d: i64, parity: Parity) -> Result<Self> {
        let form = Self::prime_form(curve)?;
        require_inert(d, form.level)?;
        Ok(Self { form, d, parity, cycles: cycles(d) })
    }

    /// Refuses a conductor that is not prime.
    pub(crate) fn prime_form(curve: &Curve) -> Result<CurveForm> {
        let form = CurveForm::new(curve)?;
        if !is_prime(form.level) {
            return Err(Error::Input(format!(
                "we give Stark-Heegner points only at a prime conductor, and {curve} has the composite conductor {}: take a curve such as 37a, with D = 5",
                form.level
            )));
        }
        Ok(form)
    }

    /// What a user should know before a long wait.
    pub(crate) fn warning(&self, digits: Option<usize>) -> Option<String> {
        let first = digits.unwrap_or(LADDER[0]);
        let seconds = Some(self.seconds(first)).filter(|&seconds| seconds > LONG_SECONDS)?;
        let reached =
            LADDER.into_iter().take_while(|&n| n == first || self.seconds(n) <= PATIENCE_SECONDS);
        let last = digits.or(reached.last())?;
        Some(format!(
            "D = {} should take about {seconds:.0} s of one core at {first} digits; it stops at {last} digits, which may be too few to recognise the points",
            self.d
        ))
    }

    /// The points to `digits` ≥ 1, or else at the first step of the ladder that recognises them.
    pub(crate) fn solve(
        &self,
        digits: Option<usize>,
        database: &dyn OldformDatabase,
        store: &dyn MomentStore,
        meter: &dyn Meter,
    ) -> Result<StarkHeegner> {
        let first = digits.unwrap_or(LADDER[0]);
        self.request(first).require_room(1)?;
        require_time(&format!("D = {} at {first} digits", self.d), self.seconds(first))?;
        let symbols = ExactSymbols::new(&self.form, database)?;
        let mut result = self.at(first, &symbols, store, meter)?;
        for &next in LADDER[1..].iter().filter(|_| digits.is_none()) {
            if (result.verified && result.trace.is_some()) || self.seconds(next) > PATIENCE_SECONDS
            {
                break;
            }
            result = self.at(next, &symbols, store, meter)?;
        }
        Ok(result)
    }

    fn request(&self, digits: usize) -> Request<'_> {
        let p = self.form.level;
        Request { form: &self.form, p, parity: self.parity, digits: digits_of_moments(p, digits) }
    }

    /// About how long the lift, the integrals and LLL take.
    fn seconds(&self, digits: usize) -> f64 {
        let (p, n) = (self.form.level as f64, digits as f64);
        let (forms, bits) = (self.cycles.iter().map(Vec::len).sum::<usize>() as f64, n * p.log2());
        let integrals =
            forms * p * (DISC_PRODUCTS_PER_DIGIT * n + DISC_PRODUCTS) * product_seconds(bits);
        self.request(digits).seconds()
            + integrals
            + SECONDS_PER_LLL_STEP * (self.cycles.len() as f64).powi(4) * bits
    }

    fn at(
        &self,
        digits: usize,
        symbols: &ExactSymbols,
        store: &dyn MomentStore,
        meter: &dyn Meter,
    ) -> Result<StarkHeegner> {
        let (curve, p, parity) = (&self.form.curve, self.form.level, self.parity);
        let symbol = Eigensymbol::new(self.request(digits), symbols, store, meter)?;
        let (ap, side) = (curve.ap(p), usize::from(parity == Parity::Minus));
        let cusps = (0..p as i64).filter_map(|b| Cusp::new(b, p as i64));
        let masses: Vec<i64> =
            cusps.map(|r| ap * symbols.multiples_at(r)[side] / symbol.content).collect();

        let field = Unramified { ring: Residues::new(p, digits), d: self.d };
        let measure = Measure::new(&field, &symbol.discs(), &masses);
        let tate = Uniformisation::new(curve, &field);
        let periods: Vec<Element> =
            self.cycles.iter().map(|cycle| measure.period(cycle, parity)).collect();

        let images = |k: u64| -> Vec<LocalPoint> {
            periods.iter().map(|u| tate.point(&u.pow(k as i64))).collect()
        };
        let found = self.multipliers().into_iter().find_map(|k| {
            let points = images(k);
            let polynomial = polynomial(&field, &points)?;
            passes_splitting(curve, &field, parity, &polynomial).then_some((k, polynomial))
        });
        let (multiplier, polynomial) =
            (found.as_ref().map_or(1, |found| found.0), found.map(|found| found.1));
        let mut points = images(multiplier);
        let product = periods.iter().fold(field.integer(1), |x, y| x * y).pow(multiplier as i64);
        let mut trace = match parity {
            Parity::Plus => self.rational_point(tate.point(&product)),
            Parity::Minus => Some(vec![]),
        };
        if trace.as_deref_mut().is_some_and(|point| orient(curve, point)) {
            points.iter_mut().for_each(LocalPoint::negate);
        }
        let orbits = polynomial.as_ref().and_then(|h| orbits(curve, &field, parity, h, &points));

        let all_at_origin = points.iter().all(LocalPoint::is_origin);
        let has_two_narrow_classes = self.cycles[0].len().is_multiple_of(2);
        let mut shown = vec![];
        for (cycle, mut point) in self.cycles.iter().zip(points) {
            shown.push(PadicPoint::new(curve, cycle[0], &point));
            if parity == Parity::Minus && has_two_narrow_classes {
                point.negate();
                shown.push(PadicPoint::new(curve, cycle[1], &point));
            }
        }
        Ok(StarkHeegner {
            d: self.d,
            p,
            sign: parity,
            class_number: self.cycles.len(),
            narrow_class_number: self.cycles.len() << usize::from(has_two_narrow_classes),
            digits,
            points: shown,
            trace,
            verified: orbits.is_some(),
            polynomial: polynomial.filter(|_| orbits.is_some()),
            orbits,
            multiplier,
            conjectural: true,
            curve: curve.clone(),
            all_at_origin,
        })
    }

    /// The divisors of n, the order of the optimal curve's torsion. Conjecture 1.9 is about the nth
    /// multiples of the points, but often a smaller one is global already.
    fn multipliers(&self) -> Vec<u64> {
        let curve = &self.form.curve;
        let counts =
            curve.good_primes().skip(1).take(TORSION_WITNESSES).map(|l| l as i64 + 1 - curve.ap(l));
        divisors(&factor(counts.fold(0, |n, count| count.gcd(&n)) as u64))
    }

    /// The point of E(ℚ(√D)), with x in ℚ, that a p-adic point seems to be.
    fn rational_point(&self, point: LocalPoint) -> Option<Vec<[BigRational; 2]>> {
        let (field, points) = (point.x.field, [point]);
        let polynomial = polynomial(field, &points)?;
        let mut orbits = orbits(&self.form.curve, field, Parity::Plus, &polynomial, &points)?;
        let Some(orbit) = orbits.pop() else { return Some(vec![]) };
        let x = BigRational::new(-&polynomial[0], polynomial[1].clone());
        Some(vec![[x, BigRational::zero()], orbit.y?.map(|part| part[0].clone())])
    }
}

/// The uniformisation is fixed only up to sign. Of ±P this takes the one with 2y + a₁x + a₃ ≤ 0,
/// and says whether that is −P.
fn orient(curve: &Curve, point: &mut [[BigRational; 2]]) -> bool {
    let ([[x, _], [u, v]], [a1, _, a3, ..]) = (point, curve.ainvs()) else { return false };
    let opposite = -(&*u + &*x * a1 + a3);
    let is_positive = *u > opposite || v.is_positive();
    if is_positive {
        (*u, *v) = (opposite, -&*v);
    }
    is_positive
}

impl PadicPoint {
    fn new(curve: &Curve, QuadraticForm { a, b, c }: QuadraticForm, point: &LocalPoint) -> Self {
        let (field, v, [a1, _, a3, ..]) = (point.x.field, point.depth, curve.ainvs());
        let (p, n) = (field.ring.p, field.ring.digits());
        if 4 * v >= n {
            return Self { form: [a, b, c], x: None, y: None };
        }
        let over = |z: &Element, k: usize| {
            [&z.a, &z.b]
                .map(|part| BigRational::new(to_big(part), to_big(&field.ring.powers[k * v])))
        };
        let (x, w) = (over(&point.x, 2), over(&point.w, 3));
        let y = [&w[0] - &x[0] * a1 - a3, &w[1] - &x[1] * a1].map(|part| part / BigInt::from(2));
        let known = |z: [BigRational; 2], digits| {
            Some(z.map(|part| PadicNumber::new(&part, p, digits as u32)))
        };
        Self { form: [a, b, c], x: known(x, n - 3 * v), y: known(y, n - 4 * v) }
    }
}
