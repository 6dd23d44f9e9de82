//! The degree and the L-ratio of a semistable curve that is alone in its class, with no homology.
//!
//! It is the optimal curve, so its Manin constant is 1 (Česnavičius 2018). Its symmetric square and
//! its numerical symbols then assume nothing, and they take a tenth of peeling's time and memory.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::class::Optimal;
use super::cost::{is_quicker_to_peel, may_skip_peeling};
use super::optimal::{ProvedClass, class_of};
use crate::analytic::form::CurveForm;
use crate::analytic::modular_degree::parametrisation;
use crate::analytic::numerical::NumericalSymbols;
use crate::curve::isogeny::IsogenyGraph;
use crate::homology::cusp::Cusp;
use crate::newform::explanation::Explanation;
use crate::{Curve, Error, Level, Result};

/// For each minimal model of this conductor, its class if it is of that kind and is better not peeled.
pub(super) fn classes(curves: &[&Curve], level: Level) -> Result<Vec<Option<IsogenyGraph>>> {
    let alone = |curve| match may_skip_peeling(level) {
        true => Ok(Some(class_of(curve, level)?).filter(|graph| graph.curves.len() == 1)),
        false => Ok(None),
    };
    let mut classes: Vec<_> = curves.iter().copied().map(alone).collect::<Result<_>>()?;
    let lone = classes.iter().flatten().count();
    if lone > 0 && is_quicker_to_peel(level, lone, curves.len() - lone) {
        classes.fill_with(|| None);
    }
    Ok(classes)
}

/// One of those [`classes`] with its degree, unless the symmetric square cannot give it.
pub(super) fn proved_class(
    graph: IsogenyGraph,
    level: Level,
    explanation: &mut Explanation,
) -> Result<Option<ProvedClass>> {
    let curve = &graph.curves[0];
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
        let class = classes(&[&curve], level).unwrap().remove(0).unwrap();
        let lone =
            proved_class(class, level, &mut Explanation::new(false)).unwrap().unwrap().optimal;
        let peeled =
            KnownCurve::new(&curve, level, &MemoryDatabase::default()).unwrap().optimal.summary();
        assert!(!lone.l_ratio.is_zero());
        assert_eq!((lone.degree, lone.l_ratio), (peeled.degree, peeled.l_ratio));
    }

    #[test]
    fn lone_curves_are_peeled_with_a_class_that_must_be() {
        let level = Level::new(2_000_022).unwrap();
        let [paired, lone] = [[1, 1, 0, -8240, -270_336], [1, 1, 0, -58200, 5_380_416]]
            .map(|ainvs: [i64; 5]| Curve::new(ainvs).unwrap());
        let unpeeled = |curves: &[&Curve]| classes(curves, level).unwrap().iter().flatten().count();
        assert_eq!(unpeeled(&[&lone]), 1);
        assert_eq!(unpeeled(&[&paired, &lone]), 0);
        assert_eq!(unpeeled(&[&lone; 20]), 0);
        // The seeds of a prime level cost more than a symmetric square.
        assert!(!is_quicker_to_peel(Level::new(2_000_003).unwrap(), 20, 1));
    }
}
