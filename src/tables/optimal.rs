//! The optimal curve of a class, from its newform's eigenvectors (Cremona, §2.14).
//!
//! The two eigenvectors give the form's period lattice exactly, but for one unknown real factor in each
//! sign. One integral along a path, a [`Gauge`], measures each factor. The optimal curve is then the one
//! curve of the class whose Néron lattice is an integer multiple of that lattice.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::class::Optimal;
use crate::analytic::leading_term;
use crate::analytic::periods::{Gauge, PeriodMethod};
use crate::curve::coefficients::Traces;
use crate::curve::isogeny::IsogenyGraph;
use crate::curve::lattice::PeriodLattice;
use crate::flint::ball::Ball;
use crate::homology::relations::Sign;
use crate::newform::edge_values::EdgeValues;
use crate::newform::lattice::{Cycles, IntegralLattice};
use crate::{Curve, Error, Level, Result};

/// The integrals are summed to each of these errors in turn, until one curve fits. The first usually does.
pub(super) const ERRORS: [f64; 10] =
    [1e-3, 1e-5, 1e-7, 1e-10, 1e-13, 1e-17, 1e-22, 1e-30, 1e-45, 1e-70];

/// A newform's isogeny class, with the curve whose Néron lattice is a multiple of the form's.
pub(crate) struct OptimalCurve {
    pub(crate) graph: IsogenyGraph,
    /// The optimal curve's place in the graph.
    pub(crate) index: usize,
    pub(crate) manin_constant: u32,
    pub(crate) lattice: IntegralLattice,
    /// An eigenvector is known only up to sign. For each, whether the true symbols are a negative multiple of it.
    pub(crate) is_negated: [bool; 2],
    /// The first a_p, which the L-series will need again.
    traces: Traces,
}

/// What a route hands on of each class.
pub(super) struct ProvedClass {
    pub(super) graph: IsogenyGraph,
    pub(super) optimal: Optimal,
    /// The first a_p, if they were counted on the way.
    pub(super) traces: Traces,
}

impl From<OptimalCurve> for ProvedClass {
    fn from(curve: OptimalCurve) -> Self {
        Self { optimal: curve.summary(), graph: curve.graph, traces: curve.traces }
    }
}

/// The class of a minimal model of conductor `level`.
pub(super) fn class_of(curve: &Curve, level: Level) -> Result<IsogenyGraph> {
    let bad_primes: Vec<BigInt> = level.factors().iter().map(|&(q, _)| q.into()).collect();
    IsogenyGraph::of(curve, &bad_primes)
}

/// A form's lattice, known exactly but for the two scales that its gauges measure.
pub(super) struct Measurement {
    pub(super) lattice: IntegralLattice,
    conductor: u64,
    gauges: [Gauge; 2],
}

impl Measurement {
    /// One for each of the forms that are side by side in `values`, given their Atkin–Lehner signs.
    pub(super) fn of_forms(
        cycles: &Cycles,
        values: &EdgeValues,
        signs: &[&[i8]],
        method: PeriodMethod,
    ) -> Result<Vec<Self>> {
        let (edges, lattices) = (cycles.edges, cycles.lattices(values, signs.len())?);
        let measure = |(form, lattice): (usize, IntegralLattice)| {
            let gauge = |(part, sign): (usize, Sign)| {
                let symbol = |r| values.of_form(form, edges.path_to(r))[part];
                Gauge::choose(method, edges.level(), sign, &symbol, signs[form])
            };
            let gauges = [(0, Sign::Plus), (1, Sign::Minus)].map(gauge);
            Self { lattice, conductor: edges.level().get(), gauges }
        };
        Ok(lattices.into_iter().enumerate().map(measure).collect())
    }

    /// The a_n that both integrals need, for this error.
    pub(super) fn terms(&self, error: f64) -> usize {
        self.gauges[0].terms(error).max(self.gauges[1].terms(error))
    }

    /// ± the form's Ω⁺ and Ω⁻, in proved balls.
    pub(super) fn periods(&self, an: &[i32], error: f64) -> [Ball; 2] {
        [0, 1].map(|i| self.gauges[i].unit(an, error) * self.lattice.periods[i])
    }

    /// Finds the optimal curve in a class, which must belong to the form. `traces` may know some a_p.
    ///
    /// Its Néron lattice is c times the form's for an integer c (Edixhoven 1991, Proposition 2). The balls narrow until
    /// one curve and one c alone are left.
    pub(super) fn identify(self, graph: IsogenyGraph, mut traces: Traces) -> Result<OptimalCurve> {
        let curve = &graph.curves[0];
        for error in ERRORS {
            let periods = self.periods(&traces.coefficients_to(curve, self.terms(error)), error);
            let candidates = graph.lattices.iter().enumerate();
            let fits: Vec<(usize, Option<BigInt>)> = candidates
                .filter(|(_, lattice)| lattice.rectangular == self.lattice.rectangular)
                .filter_map(|(index, lattice)| Some((index, integer_ratio(lattice, &periods)?)))
                .collect();
            if let [(index, Some(constant))] = &fits[..]
                && let Some(manin_constant) = constant.to_u32().filter(|&c| c > 0)
            {
                let is_negated = periods.map(|period| !period.is_positive());
                return Ok(OptimalCurve {
                    index: *index,
                    graph,
                    manin_constant,
                    lattice: self.lattice,
                    is_negated,
                    traces: traces.up_to(leading_term::terms(self.conductor)),
                });
            }
            if fits.is_empty() {
                break;
            }
        }
        Err(Error::Unproved(format!("no curve isogenous to {curve} has its newform's lattice")))
    }

    pub(super) fn describe(&self) -> String {
        let IntegralLattice { rectangular, l_ratio, degree, .. } = self.lattice;
        let [real, imaginary] = &self.gauges;
        let kind = 1 + u8::from(rectangular);
        format!(
            "type {kind}, L-ratio {l_ratio}, degree {degree}; real period from {real}, imaginary from {imaginary}"
        )
    }
}

/// `None` if the lattice is proved not to be an integer multiple of these periods. Otherwise that integer,
/// if the balls are narrow enough to tell it.
fn integer_ratio(lattice: &PeriodLattice, periods: &[Ball; 2]) -> Option<Option<BigInt>> {
    let [real, imaginary] =
        [&lattice.real / periods[0].abs(), &lattice.imaginary / periods[1].abs()];
    let is_possible =
        real.contains_integer() && imaginary.contains_integer() && real.overlaps(&imaginary);
    is_possible
        .then(|| real.unique_integer().filter(|c| Some(c) == imaginary.unique_integer().as_ref()))
}

impl OptimalCurve {
    pub(crate) fn summary(&self) -> Optimal {
        let Self { index, manin_constant, ref lattice, .. } = *self;
        let (numerator, denominator) = lattice.l_ratio.into_raw();
        let l_ratio =
            BigRational::new(numerator.into(), (denominator * i64::from(manin_constant)).into());
        Optimal { index, degree: lattice.degree, manin_constant, l_ratio }
    }

    pub(super) fn describe(&self) -> String {
        let PeriodLattice { real, imaginary, .. } = &self.graph.lattices[self.index];
        format!(
            "{} has the form's lattice, with periods {:.9} and {:.9}i; Manin constant {}",
            self.graph.curves[self.index],
            real.to_f64(),
            imaginary.to_f64(),
            self.manin_constant
        )
    }
}
