//! Quadratic twists: the three methods against PARI, and against one another.
//!
//! `data/twists.jsonl` was computed with PARI/GP 2.15.

use std::ops::RangeInclusive;

use findcurves::TwistMethod::{Analytic, Auto, Symbols, Theta};
use findcurves::{Curve, Error, Result, Twist, TwistMethod, Twists};
use serde::Deserialize;

const CURVE_11A: [i64; 5] = [0, -1, 1, -10, -20];

fn twists(curve: &Curve, range: RangeInclusive<i64>, method: TwistMethod) -> Result<Vec<Twist>> {
    Twists::new(curve, range, method)?.collect()
}

/// All that does not depend on the method.
fn results(twists: &[Twist]) -> Vec<String> {
    twists
        .iter()
        .map(|t| format!("{} {} {} {}", t.d, t.root_number, t.l_ratio, t.value()))
        .collect()
}

fn is_square_free(n: u64) -> bool {
    (2..=n.isqrt()).all(|p| !n.is_multiple_of(p * p))
}

#[test]
fn every_method_gives_paris_values() {
    #[derive(Deserialize)]
    struct Row {
        ainvs: [i64; 5],
        d: i64,
        root_number: i8,
        value: String,
    }
    let lines = include_str!("data/twists.jsonl").lines();
    for row in lines.map(|line| serde_json::from_str::<Row>(line).unwrap()) {
        let (curve, expected) = (Curve::new(row.ainvs).unwrap(), row.value.parse::<f64>().unwrap());
        let has_theta = is_square_free(curve.conductor().unwrap().try_into().unwrap());
        for method in [Auto, Symbols, Analytic].into_iter().chain(has_theta.then_some(Theta)) {
            let twist = twists(&curve, row.d..=row.d, method).unwrap()[0];
            assert_eq!((twist.d, twist.root_number), (row.d, row.root_number));
            let error = (twist.value().to_f64() - expected).abs();
            assert!(error <= 1e-11 * expected, "{curve} by {} with {method:?}", row.d);
            assert!(method == Auto || twist.coefficient.is_some() == (method == Theta));
        }
    }
}

#[test]
fn twists_that_remove_additive_reduction_regain_their_euler_factors() {
    let cases =
        [([0, 1, 0, -165, 1427], -4), ([0, 0, 1, -93, 625], -3), ([0, -1, 1, -1250, 31239], -11)];
    for (ainvs, d) in cases {
        for method in [Auto, Symbols, Analytic] {
            let found = twists(&Curve::new(ainvs).unwrap(), d..=d, method).unwrap();
            assert_eq!(results(&found), [format!("{d} 1 1/5 0.253841860855911")]);
        }
    }
}

#[test]
fn theta_series_cover_every_twist_at_square_free_conductors_and_agree_with_symbols() {
    for conductor in (11..300).filter(|&n| is_square_free(n)) {
        for class in findcurves::curves(conductor).unwrap() {
            let curve = &class.curves[class.curves.len() - 1].curve;
            let [theta, symbols] = [Theta, Symbols].map(|m| twists(curve, -500..=500, m).unwrap());
            assert_eq!(results(&theta), results(&symbols), "{curve}");
            assert!(theta.iter().all(|twist| twist.coefficient.is_some()));
        }
    }
}

#[test]
fn the_plain_series_agrees_with_symbols_on_every_curve_of_a_class() {
    for conductor in [11, 14, 27, 32, 36, 49, 50, 121, 144, 162, 176, 256] {
        for class in findcurves::curves(conductor).unwrap() {
            for member in &class.curves {
                let [series, symbols] =
                    [Analytic, Symbols].map(|m| twists(&member.curve, -100..=100, m));
                assert_eq!(
                    results(&series.unwrap()),
                    results(&symbols.unwrap()),
                    "{}",
                    member.label
                );
            }
        }
    }
}

#[test]
fn the_far_end_of_a_long_theta_series_agrees_with_symbols() {
    for (ainvs, far) in [(CURVE_11A, -400_000), (CURVE_11A, 300_000), ([0, 0, 1, -7, 6], -200_000)]
    {
        let curve = Curve::new(ainvs).unwrap();
        let mut theta = twists(&curve, far.min(0)..=far.max(0), Theta).unwrap();
        theta.retain(|twist| (twist.d - far).abs() <= 30);
        let symbols = twists(&curve, theta[0].d..=theta[theta.len() - 1].d, Symbols).unwrap();
        assert_eq!(results(&theta), results(&symbols));
    }
}

#[test]
fn a_coefficient_does_not_depend_on_the_range() {
    let curve = Curve::new([1, 0, 1, 1, 2]).unwrap();
    for twist in twists(&curve, -150..=150, Theta).unwrap() {
        assert_eq!(twists(&curve, twist.d..=twist.d, Theta).unwrap(), [twist]);
    }
}

#[test]
fn an_assumption_is_still_reported_after_the_last_twist() {
    let curve = Curve::new([0, 0, 0, -1, 0]).unwrap();
    let mut twists = Twists::new(&curve, -8..=8, Analytic).unwrap();
    assert_eq!(twists.by_ref().count(), 6);
    assert!(twists.assumes_manin_constant());
}

#[test]
fn ranges_and_methods_that_cannot_work_are_refused() {
    for (ainvs, range, method) in [
        (CURVE_11A, RangeInclusive::new(9, -9), Auto),
        (CURVE_11A, -2..=4, Auto),
        ([0, 0, 0, 0, 1], -9..=9, Theta),
        (CURVE_11A, i64::MIN..=i64::MAX, Auto),
        (CURVE_11A, -1_000_000_000..=-1, Symbols),
    ] {
        let error: Error = Twists::new(&Curve::new(ainvs).unwrap(), range, method).err().unwrap();
        assert!(error.is_refusal());
    }
}
