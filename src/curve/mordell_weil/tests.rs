//! Heights, saturation and descent against the generators and regulators of Cremona's tables.

use std::collections::BTreeSet;
use std::time::Duration;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::basis::Basis;
use super::height::Heights;
use crate::arith::random::Random;
use crate::curve::coefficients::Traces;
use crate::curve::isogeny::IsogenyGraph;
use crate::curve::torsion::Torsion;
use crate::resources::deadline::Deadline;
use crate::{Curve, LocalData, Point, Real};

/// A row of the tables.
pub(crate) struct Published {
    pub(crate) label: &'static str,
    pub(crate) curve: Curve,
    pub(crate) local_data: Vec<LocalData>,
    pub(crate) l_value: Real,
    pub(crate) regulator: f64,
    pub(crate) sha: u64,
    pub(crate) generators: Vec<Point>,
    torsion: Torsion,
}

pub(crate) fn published() -> impl Iterator<Item = Published> {
    include_str!("../../../tests/data/generators.txt").lines().skip(1).map(|line| {
        let fields: Vec<&str> = line.split(' ').collect();
        let curve = Curve::from_list(fields[1]);
        let local_data = curve.local_data().unwrap();
        let primes: Vec<BigInt> = local_data.iter().map(|local| local.p.clone()).collect();
        let numbers = fields[6].split(',').map(|n| n.trim_matches(['[', ']']).parse().unwrap());
        let point = |xyz: &[BigInt]| {
            let [x, y] = [0, 1].map(|i| BigRational::new(xyz[i].clone(), xyz[2].clone()));
            Point { x, y }
        };
        Published {
            label: fields[0],
            l_value: serde_json::from_value(fields[3].into()).unwrap(),
            regulator: fields[4].parse().unwrap(),
            sha: fields[5].parse().unwrap(),
            generators: numbers.collect::<Vec<_>>().chunks(3).map(point).collect(),
            torsion: IsogenyGraph::of(&curve, &primes).unwrap().torsion(0),
            local_data,
            curve,
        }
    })
}

impl Published {
    pub(crate) fn basis(&self, points: impl IntoIterator<Item = Point>) -> Basis<'_> {
        let mut basis = Basis::new(Heights::new(&self.curve, &self.local_data), &self.torsion);
        assert!(points.into_iter().all(|point| basis.extend(point)), "{}", self.label);
        basis
    }

    pub(crate) fn assert_regulator(&self, regulator: f64) {
        assert!((regulator / self.regulator - 1.0).abs() < 1e-12, "{}: {regulator}", self.label);
    }
}

pub(crate) fn never() -> Deadline {
    Deadline::after(Duration::MAX)
}

#[test]
fn regulators_are_the_published_ones() {
    published().for_each(|row| {
        row.assert_regulator(row.basis(row.generators.clone()).regulator().to_f64())
    });
}

/// Multiples and translates meet every component, so a wrong local height cannot hide.
#[test]
fn heights_are_quadratic_at_every_kind_of_fibre() {
    let mut fibres = BTreeSet::new();
    for row in published().filter(|row| row.regulator < 10.0) {
        let (curve, generator) = (&row.curve, &row.generators[0]);
        let heights = Heights::new(curve, &row.local_data);
        let (height, torsion) = (heights.of(generator), row.torsion.points(curve));
        for n in 1..6 {
            let multiple = curve.multiple(generator, n).unwrap();
            let translates = torsion.iter().map(|t| curve.add(&multiple, t).unwrap());
            for point in translates.chain([multiple.clone()]) {
                assert!(heights.of(&point).overlaps(&(&height * (n * n))), "{}", row.label);
            }
        }
        assert!(torsion.iter().all(|point| heights.of(point).contains_zero()));
        let meets = row.local_data.iter().filter(|local| local.tamagawa > 1);
        fibres.extend(meets.map(|local| local.kodaira.to_string()));
    }
    for fibre in ["I2", "I3", "I5", "III", "IV", "I0*", "I1*", "I2*", "III*", "IV*"] {
        assert!(fibres.contains(fibre), "{fibre}");
    }
}

#[test]
fn the_lower_bound_is_positive_and_holds() {
    for row in published() {
        let heights = Heights::new(&row.curve, &row.local_data);
        let exponent = heights.component_orders().fold(1, num_integer::lcm) as f64;
        let height = heights.of(&row.generators[0]).to_f64() * exponent * exponent;
        assert!((1e-6..height).contains(&heights.lower_bound()), "{}", row.label);
    }
}

#[test]
fn saturation_recovers_the_group_from_multiples() {
    let mut random = Random::new(7);
    for row in published().filter(|row| row.regulator < 5.0) {
        let (curve, torsion) = (&row.curve, row.torsion.points(&row.curve));
        let mut multiple = |i: usize| {
            let factor = [2, 3, 4, 5, 6, 7, 11][random.below(7) as usize];
            let earlier = row.generators[..i].iter().map(|point| (point, random.below(3) as i64));
            let mut terms: Vec<_> = earlier.chain([(&row.generators[i], factor)]).collect();
            terms.extend(torsion.get(random.below(4) as usize).map(|point| (point, 1)));
            curve.combination(terms.into_iter()).unwrap()
        };
        let mut basis = row.basis((0..row.generators.len()).map(&mut multiple));
        basis.saturate(&mut Traces::default(), never()).unwrap();
        basis.normalise();
        row.assert_regulator(basis.regulator().to_f64());
        let mut direct = row.basis(row.generators.clone());
        direct.normalise();
        assert_eq!(basis.points(), direct.points(), "{}", row.label);
    }
}

#[test]
fn saturation_reaches_a_large_prime() {
    let row = published().next().unwrap();
    let mut basis = row.basis(row.curve.multiple(&row.generators[0], -101));
    basis.saturate(&mut Traces::default(), never()).unwrap();
    row.assert_regulator(basis.regulator().to_f64());
}

#[test]
fn dependent_points_are_not_taken() {
    let row = published().find(|row| row.label == "389a1").unwrap();
    let mut basis = row.basis(row.generators.clone());
    assert!(!basis.extend(row.curve.combination(row.generators.iter().zip([3, -2])).unwrap()));
    assert_eq!(basis.points().len(), 2);
}
