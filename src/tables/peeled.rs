//! The short route to the optimal curves: each curve first, and its eigenvectors from it by peeling.

use rayon::prelude::*;

use super::families::Families;
use super::optimal::{Measurement, OptimalCurve, class_of};
use super::seeds::{Member, Seeded, Seeds, candidates};
use crate::analytic::periods::PeriodMethod;
use crate::arith::primes::primes_in;
use crate::curve::isogeny::IsogenyGraph;
use crate::homology::edges::Edges;
use crate::newform::edge_values::{EdgeValues, FORMS};
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::newform::lattice::Cycles;
use crate::newform::peeling::{Claim, Peeling};
use crate::planted::{Fault, is_planted};
use crate::{Curve, Level, Result};

/// A newform with a curve that belongs to it.
pub(super) struct Matched {
    pub(super) form: Eigenvalues,
    /// The a_p up to this prime single the form out among all those of its level.
    pub(super) last_cut: u64,
    pub(super) curve: Curve,
}

/// The optimal curve of each form, or `None` if peeling stalls or a check fails.
pub(super) fn optimal_curves(
    level: Level,
    forms: &[Matched],
    explanation: &mut Explanation,
) -> Result<Option<Vec<OptimalCurve>>> {
    let Some(last_cut) = forms.iter().map(|form| form.last_cut).max() else {
        return Ok(Some(Vec::new()));
    };
    let edges = Edges::new(level);
    let classes =
        || forms.par_iter().map(|form| class_of(&form.curve, level)).collect::<Result<Vec<_>>>();
    let (peeling, (cycles, classes)) = rayon::join(
        || Peeling::new(&edges, candidates(level), last_cut),
        || (Cycles::new(&edges), classes()),
    );
    let peeling = peeling.filter(|_| !is_planted(Fault::StalledPeeling));
    let (Some(peeling), classes) = (peeling, classes?) else { return Ok(None) };
    explanation.record("Order of peeling", || peeling.describe());

    let Some(seeded) = seeds_of(&Seeds::new(level, peeling.cusps()), level, forms, &classes) else {
        return Ok(None);
    };
    explanation.record("Seeds", || {
        vec!["rounded from sums over each curve's a_n, which its twists share".into()]
    });

    // A batch is checked up to the largest `last_cut` in it, so forms with similar ones go together.
    let (seeds, traces): (Vec<_>, Vec<_>) =
        seeded.into_iter().map(|Seeded { symbols, traces }| (symbols, traces)).unzip();
    let mut sorted: Vec<(usize, Vec<[i32; 2]>)> = seeds.into_iter().enumerate().collect();
    sorted.sort_by_key(|&(i, _)| forms[i].last_cut);
    let measure = |batch: &[(usize, Vec<[i32; 2]>)]| {
        let batch: Vec<_> = batch.iter().map(|(i, seeds)| (&forms[*i], &seeds[..])).collect();
        let signs: Vec<&[i8]> =
            batch.iter().map(|(matched, _)| &matched.form.atkin_lehner[..]).collect();
        let values = eigenvectors(&peeling, &batch)?;
        Some(Measurement::of_forms(&cycles, &values, &signs, PeriodMethod::Auto))
    };
    let batches: Option<Result<Vec<_>>> = sorted.par_chunks(FORMS).map(measure).collect();
    let Some(batches) = batches.transpose()? else { return Ok(None) };
    let mut measurements: Vec<_> =
        sorted.iter().map(|&(i, _)| i).zip(batches.into_iter().flatten()).collect();
    measurements.sort_by_key(|&(i, _)| i);
    explanation.record("Eigenvectors, checked over Z", || {
        measurements.iter().map(|(_, m)| m.describe()).collect()
    });

    let identify = |((_, measurement), class, traces): ((usize, Measurement), _, _)| {
        measurement.identify(class, traces)
    };
    let curves: Vec<_> =
        (measurements, classes, traces).into_par_iter().map(identify).collect::<Result<_>>()?;
    explanation.record("Optimal curves", || curves.iter().map(OptimalCurve::describe).collect());
    Ok(Some(curves))
}

/// The symbols of each form at the seeds.
pub(super) fn seeds_of(
    seeds: &Seeds,
    level: Level,
    forms: &[Matched],
    classes: &[IsogenyGraph],
) -> Option<Vec<Seeded>> {
    let (mut firsts, mut families) =
        (Families::new(level), Vec::<(Vec<usize>, Vec<Member>)>::new());
    for (i, (Matched { form, .. }, class)) in forms.iter().zip(classes).enumerate() {
        let is_twist = |&(d, &family): &(i64, &usize)| {
            let twist = families[family].1[0].class.curves[0].quadratic_twist(d);
            twist.is_ok_and(|twist| class.curves.contains(&twist))
        };
        let (twist, family) = firsts
            .find(form)
            .filter(is_twist)
            .map_or((1, families.len()), |(d, &family)| (d, family));
        if twist == 1 {
            firsts.insert(form, family);
            families.push(Default::default());
        }
        families[family].0.push(i);
        families[family].1.push(Member { class, atkin_lehner: form.signs_at_primes(level), twist });
    }
    let found: Vec<_> =
        families.par_iter().map(|(_, members)| seeds.symbols(members)).collect::<Option<_>>()?;
    let mut seeded = vec![Seeded::default(); forms.len()];
    let places = families.iter().flat_map(|(places, _)| places);
    places.zip(found.into_iter().flatten()).for_each(|(&i, values)| seeded[i] = values);
    Some(seeded)
}

/// The proved eigenvectors of a few forms, given the symbols of each at the seeds.
pub(super) fn eigenvectors<'a>(
    peeling: &Peeling,
    batch: &[(&'a Matched, &'a [[i32; 2]])],
) -> Option<EdgeValues> {
    let primes = primes_in(0..batch.iter().map(|(form, _)| form.last_cut).max()?.max(3) + 1);
    let claim = |(Matched { form, curve, .. }, seeds): (&'a Matched, &'a [[i32; 2]])| {
        let ap = form.ap.get(..primes.len()).map_or_else(|| curve.traces(&primes), <[i32]>::to_vec);
        Claim { atkin_lehner: &form.atkin_lehner, ap, symbols: seeds }
    };
    peeling.eigenvectors(&batch.iter().copied().map(claim).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::form::Form;
    use crate::analytic::numerical::NumericalSymbols;
    use crate::arith::primes::PRIMES_BELOW_100;
    use crate::tables::seeds::primitive;

    fn matched(ainvs: [i64; 5], atkin_lehner: &[i8], last_cut: u64) -> Matched {
        let curve = Curve::new(ainvs).unwrap();
        let form =
            Eigenvalues { atkin_lehner: atkin_lehner.into(), ap: curve.traces(&PRIMES_BELOW_100) };
        Matched { form, last_cut, curve }
    }

    fn symbols(curve: &Curve, peeling: &Peeling) -> Vec<[i32; 2]> {
        let mut numerical = NumericalSymbols::new(Form::new(curve).unwrap()).unwrap();
        let job = numerical.plan(peeling.cusps(), f64::INFINITY).unwrap();
        primitive(&numerical.run(job, &()).unwrap()).unwrap()
    }

    /// At 1110 = 2·3·5·37, where T_7 and W_37 are checked at the seeds alone.
    #[test]
    fn each_wrong_claim_is_caught() {
        let edges = Edges::new(Level::new(1110).unwrap());
        let peeling = Peeling::new(&edges, candidates(edges.level()), 13).unwrap();
        let classes = crate::curves(1110).unwrap();
        let right = |i: usize| {
            let ainvs =
                classes[i].curves[0].curve.ainvs().clone().map(|a| i64::try_from(a).unwrap());
            matched(ainvs, &Vec::from_iter(classes[i].newform.atkin_lehner.values().copied()), 13)
        };
        let is_proved =
            |form: &Matched, seeds: &[[i32; 2]]| eigenvectors(&peeling, &[(form, seeds)]).is_some();
        let seeds = symbols(&right(0).curve, &peeling);
        assert!(is_proved(&right(0), &seeds));
        for i in 0..4 {
            let mut wrong = right(0);
            wrong.form.atkin_lehner[i] *= -1;
            assert!(!is_proved(&wrong, &seeds), "W at place {i}");
        }
        for i in 3..6 {
            let mut wrong = right(0);
            wrong.form.ap[i] += 1;
            assert!(!is_proved(&wrong, &seeds), "a_p at place {i}");
        }
        for i in 0..seeds.len() {
            let mut wrong = seeds.clone();
            wrong[i][i % 2] += 1;
            assert!(!is_proved(&right(0), &wrong), "seed {i}");
        }
        assert!(!is_proved(&right(0), &symbols(&right(1).curve, &peeling)));
        assert!(!is_proved(&right(0), &Vec::from_iter(seeds.iter().map(|&[x, _]| [x, 0]))));
        assert!(!is_proved(&right(0), &Vec::from_iter(seeds.iter().map(|x| x.map(|x| x << 26)))));
    }

    /// f(z) ± q·f(qz), for the newform f of 11a, has every eigenvalue that is claimed of it.
    #[test]
    fn an_oldform_is_caught() {
        for q in [5, 17] {
            let edges = Edges::new(Level::new(11 * q as u64).unwrap());
            let peeling = Peeling::new(&edges, candidates(edges.level()), 3).unwrap();
            let form = matched([0, -1, 1, -10, -20], if q < 11 { &[1, -1] } else { &[-1, 1] }, 3);
            let mut numerical = NumericalSymbols::new(Form::new(&form.curve).unwrap()).unwrap();
            let scaled =
                |r: &crate::Cusp| crate::Cusp::new(q * r.numerator(), r.denominator()).unwrap();
            let mut value = |r| {
                numerical.at(r, &()).unwrap().map(|x| {
                    i32::try_from((x * num_bigint::BigInt::from(10)).to_integer()).unwrap()
                })
            };
            let seeds: Vec<_> = (peeling.cusps().iter().map(|r| [value(*r), value(scaled(r))]))
                .map(|[x, y]| [x[0] + y[0], x[1] + y[1]])
                .collect();
            assert!(eigenvectors(&peeling, &[(&form, &seeds)]).is_none());
        }
    }

    #[test]
    fn too_few_cusps_or_another_forms_curve_give_nothing() {
        let level = Level::new(5077).unwrap();
        assert!(Peeling::new(&Edges::new(level), candidates(level).take(5), 3).is_none());
        let mixed = Matched {
            curve: Curve::new([0, 1, 1, -23, -50]).unwrap(),
            ..matched([0, 0, 1, -1, 0], &[1], 2)
        };
        let found = optimal_curves(Level::new(37).unwrap(), &[mixed], &mut Explanation::new(false));
        assert!(found.unwrap().is_none());
    }
}
