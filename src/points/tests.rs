//! Whole classes against Cremona's tables, by each method, and traces against their definition.

use std::f64::consts::PI;

use num_bigint::BigInt;
use num_complex::Complex;

use super::class::Class;
use super::generators::{Effort, PointMethod};
use super::heegner::hypothesis;
use crate::arith::definite_forms::reduced;
use crate::curve::coefficients::of_curve;
use crate::curve::mordell_weil::tests::{Published, never, published};
use crate::{Error, MordellWeil, Point, Real};

fn class_of(row: &Published) -> Class {
    let rank = row.generators.len() as u32;
    Class::of_curve(&row.curve, row.local_data.clone(), rank, &row.l_value).unwrap()
}

fn check(row: &Published, method: PointMethod) {
    let effort = Effort { method, ..Effort::within(None) };
    let MordellWeil::Found { generators, regulator, sha, .. } =
        &class_of(row).groups(effort).unwrap()[0]
    else {
        panic!("{} is incomplete", row.label);
    };
    row.assert_regulator(regulator.to_f64());
    assert_eq!((generators.len(), *sha), (row.generators.len(), row.sha), "{}", row.label);
    assert!(generators.iter().all(|point| row.curve.contains(point)));
}

/// The rows include ranks 1 to 4, Sha 4 in rank 1, and 6798a1, whose generator has height 110.95.
#[test]
fn every_curve_has_its_published_regulator_and_sha() {
    published().for_each(|row| check(&row, PointMethod::Auto));
}

#[test]
fn descent_serves_in_rank_1() {
    published()
        .filter(|row| row.regulator < 20.0)
        .for_each(|row| check(&row, PointMethod::Descent));
}

#[test]
fn heegner_points_need_no_search() {
    for row in published().filter(|row| row.generators.len() == 1 && row.regulator < 20.0) {
        let class = class_of(&row);
        let mut basis = class.family.basis(0);
        assert!(class.add_heegner_point(0, &mut basis, never()).is_some(), "{}", row.label);
    }
}

/// Σλ(τ) over forms (A, B, C) with N | A and B ≡ β mod 2N, one for each class, with no moves.
fn textbook_trace(class: &Class, d: i64) -> Complex<f64> {
    let n = class.form.level as i64;
    let an = of_curve(&class.form.curve, 40_000);
    let beta = (0..).find(|b| (b * b - d) % (4 * n) == 0).unwrap();
    let (mut seen, mut sum) = (Vec::new(), Complex::new(0.0, 0.0));
    for a in (1..40).map(|k| k * n) {
        for b in (beta..2 * a).step_by(2 * n as usize).filter(|b| (b * b - d) % (4 * a) == 0) {
            let form = reduced(a.into(), b.into(), ((b * b - d) / (4 * a)).into());
            if !seen.contains(&form) {
                seen.push(form);
                let log_q = Complex::new(-(-d as f64).sqrt(), -b as f64) * PI / a as f64;
                sum += (1..an.len())
                    .map(|k| (log_q * k as f64).exp() * f64::from(an[k]) / k as f64)
                    .sum::<Complex<f64>>();
            }
        }
    }
    sum
}

/// With torsion and composite levels, the cusps of the Atkin–Lehner moves matter.
#[test]
fn traces_are_the_sums_that_define_them() {
    for level in [65, 82, 91, 130] {
        let classes = crate::curves(level).unwrap();
        let mut record = classes.into_iter().rfind(|class| class.analytic_rank == 1).unwrap();
        record.find_generators_by(Effort::within(None)).unwrap();
        let class = Class::from_tables(&record).unwrap();
        for d in hypothesis::in_range(&class.form, -160, -3).unwrap() {
            let sum = textbook_trace(&class, d);
            for member in &record.curves {
                let index = class.index_of(&member.curve).unwrap();
                let generators = member.mordell_weil.as_ref().unwrap().generators().unwrap();
                let generator = generators.first().filter(|_| class.rank == 1);
                let trace = class.heegner_trace(index, &mut class.form.clone(), generator, d);
                let map = class.family.heights(index).uniformisation;
                let [real, imaginary] =
                    [&map.lattice.real, &map.lattice.imaginary].map(|x| x.to_f64());
                let mut z = sum * f64::from(member.manin_constant);
                if let Some(log) = trace.unwrap().point.map(|point| map.logarithm(&point)) {
                    let height = f64::from(log.on_egg) * imaginary / 2.0;
                    z -= Complex::new(log.w.to_f64() * real, height);
                }
                let (u, v) = (z.re / real, z.im / imaginary);
                let coordinates = if map.lattice.rectangular { [u, v] } else { [u - v, 2.0 * v] };
                let is_period = coordinates.iter().all(|c| (c - c.round()).abs() < 1e-6);
                assert!(is_period, "{} {d}", member.label);
            }
        }
    }
}

#[test]
fn unsaturated_or_dependent_generators_and_wrong_invariants_are_caught() {
    for level in [37, 389] {
        let record = &mut crate::curves(level).unwrap()[0];
        record.find_generators_by(Effort::within(None)).unwrap();
        let (curve, sound) =
            (&record.curves[0].curve, record.curves[0].mordell_weil.clone().unwrap());
        let MordellWeil::Found { generators, regulator, .. } = sound.clone() else { panic!() };
        let passes = |first: Point, regulator: &Real, sha| {
            let generators = [&[first], &generators[1..]].concat();
            let rank_bounds = crate::RankBounds::of_points(generators.len());
            let group =
                MordellWeil::Found { generators, regulator: regulator.clone(), sha, rank_bounds };
            record.verify_groups(&[group]).is_ok()
        };
        let (first, last) = (&generators[0], &generators[generators.len() - 1]);
        assert!(passes(first.clone(), &regulator, 1));
        assert!(!passes(first.clone(), &regulator, 4));
        assert!(!passes(first.clone(), &Real::exact(1), 1));
        for n in [2, 3, 7] {
            assert!(!passes(curve.multiple(first, n).unwrap(), &regulator, 1));
            assert!(!passes(curve.multiple(last, n).unwrap(), &regulator, 1));
        }
        assert!(!passes(Point { x: &first.x + BigInt::from(9), ..first.clone() }, &regulator, 1));
    }
}

#[test]
fn a_wrong_l_value_gives_no_sha_and_a_wrong_generator_no_heegner_point() {
    let row = published().find(|row| row.label == "37a1").unwrap();
    let mut class = class_of(&row);
    let trace =
        |generator: Point| class.heegner_trace(0, &mut class.form.clone(), Some(&generator), -7);
    assert!(trace(row.generators[0].clone()).is_ok());
    let multiple = row.curve.multiple(&row.generators[0], 3).unwrap();
    assert!(matches!(trace(multiple), Err(Error::Unproved(_))));
    class.leading_term = &class.leading_term * 2;
    assert!(class.groups(Effort::within(None)).unwrap_err().to_string().contains("not a square"));
}
