//! The degree and the L-ratio of a semistable curve that is alone in its class, with no homology.
//!
//! It is the optimal curve, so its Manin constant is 1 (Česnavičius 2018). Its symmetric square and
//! its numerical symbols then assume nothing, and they take a tenth of peeling's time and memory.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::class::Optimal;
use super::cost::may_skip_peeling;
use super::optimal::{ProvedClass, class_of};
use crate::analytic::form::CurveForm;
use crate::analytic::modular_degree::parametrisation;
use crate::analytic::numerical::NumericalSymbols;
use crate::homology::cusp::Cusp;
use crate::newform::explanation::Explanation;
use crate::{Curve, Error, Level, Result};

/// The class of a minimal model of this conductor, if it is of that kind and the level is large.
pub(super) fn proved_class(
    curve: &Curve,
    level: Level,
    explanation: &mut Explanation,
) -> Result<Option<ProvedClass>> {
    if !may_skip_peeling(level) {
        return Ok(None);
    }
    let graph = class_of(curve, level)?;
    if graph.curves.len() > 1 {
        return Ok(None);
    }
    explanation.meter().stage(&format!("level {level}: the degree of {curve}"));
    let form = CurveForm::new(curve)?;
    let degree = match parametrisation(&form, f64::INFINITY, explanation.meter()) {
        Ok(found) => found.degree,
        // Peeling may yet fit, or settle a sum that is not near enough to an integer.
        Err(Error::TooLarge(_) | Error::Unproved(_)) => return Ok(None),
        Err(error) => return Err(error),
    };
    let l_ratio = l_ratio(form)?;
    explanation.record("Degrees from the symmetric square", || {
        vec![format!("{curve} is alone in its class: degree {degree}, L-ratio {l_ratio}")]
    });
    let optimal = Optimal { index: 0, degree, manin_constant: 1, l_ratio };
    Ok(Some(ProvedClass { graph, optimal, traces: Default::default() }))
}

fn l_ratio(form: CurveForm) -> Result<BigRational> {
    if form.root_number() < 0 {
        return Ok(BigRational::zero());
    }
    let components = BigInt::from(form.curve.real_components());
    let [plus, _] = NumericalSymbols::new(form)?.at(Cusp::ZERO, &())?;
    Ok(plus / components)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::newform::database::MemoryDatabase;
    use crate::tables::known_curve::KnownCurve;

    #[test]
    fn a_lone_curve_has_the_degree_and_the_l_ratio_of_its_eigenvectors() {
        let curve = Curve::new([0, 1, 1, -96, 155]).unwrap();
        let level = Level::new(curve.conductor().unwrap().try_into().unwrap()).unwrap();
        let lone =
            proved_class(&curve, level, &mut Explanation::new(false)).unwrap().unwrap().optimal;
        let peeled =
            KnownCurve::new(&curve, level, &MemoryDatabase::default()).unwrap().optimal.summary();
        assert!(!lone.l_ratio.is_zero());
        assert_eq!((lone.degree, lone.l_ratio), (peeled.degree, peeled.l_ratio));
    }
}
