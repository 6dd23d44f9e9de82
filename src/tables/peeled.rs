//! The short route to the optimal curves: each curve first, and its eigenvectors from it by peeling.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::families::Families;
use super::optimal::{Measurement, OptimalCurve, class_of};
use super::seeds::{Member, Seeded, Seeds, candidates};
use crate::analytic::periods::PeriodMethod;
use crate::arith::primes::primes_in;
use crate::curve::isogeny::IsogenyGraph;
use crate::homology::cusp::Cusp;
use crate::homology::edges::Edges;
use crate::linalg::sparse::Term;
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
    pub(super) separating_prime: u64,
    pub(super) curve: Curve,
}

/// Gives the true symbols of each form at some cusps, if it can.
pub(super) type Seeder<'a> = dyn Fn(&[Cusp]) -> Result<Option<Vec<Seeded>>> + 'a;

/// The optimal curve of each form, or `None` if peeling stalls or a check fails. The seeds are
/// guessed, unless there is an `exact` way to them.
pub(super) fn optimal_curves(
    level: Level,
    forms: &[Matched],
    exact: Option<&Seeder>,
    explanation: &mut Explanation,
) -> Result<Option<Vec<OptimalCurve>>> {
    if forms.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let edges = Edges::new(level);
    let (peeling, (cycles, classes)) = rayon::join(
        || peeling_for(&edges, forms),
        || (Cycles::new(&edges), isogeny_classes(level, forms)),
    );
    let classes = classes?;
    let Some(peeling) = peeling else { return Ok(None) };
    explanation.record("Order of peeling", || peeling.describe());

    let (seeded, origin) = match exact {
        Some(exact) => (exact(peeling.cusps())?, "sums of the symbols of the untwisted forms"),
        None => (
            seeds_of(&peeling, level, forms, &classes),
            "rounded from sums over each curve's a_n, which its twists share",
        ),
    };
    let Some(seeded) = seeded else { return Ok(None) };
    explanation.note("Seeds", origin);

    let measure = |values: &EdgeValues, batch: &[&Matched]| {
        let signs = Vec::from_iter(batch.iter().map(|own| &own.form.atkin_lehner[..]));
        Measurement::of_forms(&cycles, values, &signs, PeriodMethod::Auto)
    };
    let Some(lattices) = read_eigenvectors(&peeling, forms, &seeded, measure)? else {
        return Ok(None);
    };
    explanation.list("Eigenvectors, checked over Z", &lattices, Measurement::describe);

    let each_form = (lattices, classes, seeded).into_par_iter();
    let curves = each_form.map(|(lattice, class, seeded)| lattice.identify(class, seeded.traces));
    let curves: Vec<OptimalCurve> = curves.collect::<Result<_>>()?;
    explanation.list("Optimal curves", &curves, OptimalCurve::describe);
    Ok(Some(curves))
}

/// What `keep` makes of each form's integrals along some chains, whose real and imaginary parts are
/// in units of their own. `None` if peeling stalls or a check fails.
pub(super) fn symbols_along<T: Send>(
    level: Level,
    forms: &[Matched],
    chains: impl FnOnce(&Edges) -> Vec<Vec<Term>>,
    keep: impl Fn(Vec<[i64; 2]>) -> T + Sync,
) -> Result<Option<Vec<T>>> {
    if forms.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let (edges, classes) = (Edges::new(level), isogeny_classes(level, forms)?);
    let Some(peeling) = peeling_for(&edges, forms) else { return Ok(None) };
    let Some(seeded) = seeds_of(&peeling, level, forms, &classes) else { return Ok(None) };
    let chains = chains(&edges);
    read_eigenvectors(&peeling, forms, &seeded, |values, batch| {
        let sums = Vec::from_iter(chains.iter().map(|chain| values.sum(chain, chain.len())));
        let of_form = |i: usize| keep(sums.iter().map(|sum| [sum[i], sum[FORMS + i]]).collect());
        Ok((0..batch.len()).map(of_form).collect())
    })
}

fn peeling_for<'a>(edges: &'a Edges, forms: &[Matched]) -> Option<Peeling<'a>> {
    let largest_prime = forms.iter().map(|form| form.separating_prime).max()?;
    Peeling::new(edges, candidates(edges.level()), largest_prime)
        .filter(|_| !is_planted(Fault::StalledPeeling))
}

fn isogeny_classes(level: Level, forms: &[Matched]) -> Result<Vec<IsogenyGraph>> {
    forms.par_iter().map(|form| class_of(&form.curve, level)).collect()
}

/// What `read` gives for each form, from the eigenvectors of a batch. `None` if those fail a check.
fn read_eigenvectors<T: Send>(
    peeling: &Peeling,
    forms: &[Matched],
    seeded: &[Seeded],
    read: impl Fn(&EdgeValues, &[&Matched]) -> Result<Vec<T>> + Sync,
) -> Result<Option<Vec<T>>> {
    // A batch is checked up to its largest separating prime, so forms with similar ones go together.
    let mut places: Vec<usize> = (0..forms.len()).collect();
    places.sort_by_key(|&i| forms[i].separating_prime);
    let of_batch = |places: &[usize]| {
        let claims: Vec<_> = places.iter().map(|&i| (&forms[i], &seeded[i].symbols[..])).collect();
        let values = eigenvectors(peeling, &claims)?;
        Some(read(&values, &Vec::from_iter(claims.iter().map(|&(form, _)| form))))
    };
    let batches: Option<Result<Vec<_>>> = places.par_chunks(FORMS).map(of_batch).collect();
    let Some(batches) = batches.transpose()? else { return Ok(None) };
    let by_place: BTreeMap<_, _> = places.into_iter().zip(batches.into_iter().flatten()).collect();
    Ok(Some(by_place.into_values().collect()))
}

/// Forms that are quadratic twists of the first of them, and so share their point counts.
#[derive(Default)]
struct TwistFamily<'a> {
    /// Among the forms of the level.
    places: Vec<usize>,
    members: Vec<Member<'a>>,
}

fn twist_families<'a>(
    level: Level,
    forms: &[Matched],
    classes: &'a [IsogenyGraph],
) -> Vec<TwistFamily<'a>> {
    let (mut firsts, mut families) = (Families::new(level), Vec::<TwistFamily>::new());
    for (place, (Matched { form, .. }, class)) in forms.iter().zip(classes).enumerate() {
        let is_twist = |&(d, &family): &(i64, &usize)| {
            let twist = families[family].members[0].class.curves[0].quadratic_twist(d);
            twist.is_ok_and(|twist| class.curves.contains(&twist))
        };
        let (twist, &family) = firsts.find(form).filter(is_twist).unwrap_or((1, &families.len()));
        if twist == 1 {
            firsts.insert(form, family);
            families.push(TwistFamily::default());
        }
        let TwistFamily { places, members } = &mut families[family];
        places.push(place);
        members.push(Member { class, atkin_lehner: form.signs_at_primes(level), twist });
    }
    families
}

/// The symbols of each form at the seeds.
pub(super) fn seeds_of(
    peeling: &Peeling,
    level: Level,
    forms: &[Matched],
    classes: &[IsogenyGraph],
) -> Option<Vec<Seeded>> {
    let (seeds, families) =
        (Seeds::new(level, peeling.cusps()), twist_families(level, forms, classes));
    let found: Vec<_> =
        families.par_iter().map(|f| seeds.symbols(&f.members)).collect::<Option<_>>()?;
    let places = families.iter().flat_map(|family| &family.places);
    let by_place: BTreeMap<_, _> = places.zip(found.into_iter().flatten()).collect();
    Some(by_place.into_values().collect())
}

/// The proved eigenvectors of a few forms, given the symbols of each at the seeds.
pub(super) fn eigenvectors<'a>(
    peeling: &Peeling,
    batch: &[(&'a Matched, &'a [[i32; 2]])],
) -> Option<EdgeValues> {
    let primes =
        primes_in(0..batch.iter().map(|(form, _)| form.separating_prime).max()?.max(3) + 1);
    let claim = |(Matched { form, curve, .. }, seeds): (&'a Matched, &'a [[i32; 2]])| {
        let ap = form.ap.get(..primes.len()).map_or_else(|| curve.traces(&primes), <[i32]>::to_vec);
        Claim { atkin_lehner: &form.atkin_lehner, ap, symbols: seeds }
    };
    peeling.eigenvectors(&batch.iter().copied().map(claim).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::form::CurveForm;
    use crate::analytic::numerical::NumericalSymbols;
    use crate::arith::primes::PRIMES_BELOW_100;
    use crate::tables::seeds::primitive;

    fn matched(ainvs: [i64; 5], atkin_lehner: &[i8], separating_prime: u64) -> Matched {
        let curve = Curve::new(ainvs).unwrap();
        let form =
            Eigenvalues { atkin_lehner: atkin_lehner.into(), ap: curve.traces(&PRIMES_BELOW_100) };
        Matched { form, separating_prime, curve }
    }

    fn symbols(curve: &Curve, peeling: &Peeling) -> Vec<[i32; 2]> {
        let mut numerical = NumericalSymbols::new(CurveForm::new(curve).unwrap()).unwrap();
        let job = numerical.plan(peeling.cusps(), f64::INFINITY).unwrap();
        primitive(&numerical.run(job, &()).unwrap()).unwrap()
    }

    /// At 1110 = 2·3·5·37, where T_7 and W_37 are checked at the seeds alone.
    #[test]
    fn each_wrong_claim_is_caught() {
        let edges = Edges::new(Level::new(1110).unwrap());
        // T_7 is checked by kept equations, and T_11 and T_13 by new ones.
        let peeling = Peeling::new(&edges, candidates(edges.level()), 7).unwrap();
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
            let mut numerical =
                NumericalSymbols::new(CurveForm::new(&form.curve).unwrap()).unwrap();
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
        let mut mixed = matched([0, 0, 1, -1, 0], &[1], 2);
        mixed.curve = Curve::new([0, 1, 1, -23, -50]).unwrap();
        let found =
            optimal_curves(Level::new(37).unwrap(), &[mixed], None, &mut Explanation::new(false));
        assert!(found.unwrap().is_none());
    }
}
