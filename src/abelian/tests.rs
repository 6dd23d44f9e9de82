//! The periods against outside values, the main pipeline and each other.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use serde_json::Value;

use super::both_signs::hecke_rings;
use super::coefficients::HeckeImages;
use super::hecke_ring::HeckeRing;
use super::integral::{integrals, terms_needed};
use super::label::character_letters;
use super::orbit_periods::{NewformOrbit, Question, newform_orbits};
use super::path::VerticalPath;
use super::selection::Scope;
use crate::arith::character::Character;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::dimension::Grading;
use crate::{Level, Real};

/// Level, weight and character: odd weights, complex characters, CM, squares and oldforms.
#[rustfmt::skip]
const VARIED: [(u64, i64, u64); 12] = [
    (1, 24, 1), (11, 4, 1), (13, 2, 4), (16, 2, 5), (7, 5, 3), (12, 3, 7),
    (27, 6, 1), (29, 2, 28), (36, 3, 17), (63, 2, 1), (20, 4, 3), (28, 3, 5),
];

fn grading(n: u64, k: i64, c: u64) -> Grading {
    Grading::new(Level::new(n).unwrap(), k, c).unwrap()
}

fn orbits(n: u64, k: i64, c: u64, digits: u32) -> Vec<NewformOrbit> {
    let question = Question { orbit: None, digits, coefficients: None, path: None };
    newform_orbits(&grading(n, k, c), question, &()).unwrap()
}

fn all_forms(grading: &Grading) -> Vec<HeckeRing> {
    let scope = Scope { dimension: None, search: crate::SearchMethod::Homology };
    hecke_rings(&scope.orbits(grading, 100, &()).unwrap()).unwrap()
}

/// A decimal's value, and the unit of its last place.
fn decimal(text: &str) -> (BigRational, BigRational) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let unit = BigRational::from(BigInt::from(10)).pow(exponent.parse::<i32>().unwrap() - places);
    (&unit * mantissa.replace('.', "").parse::<BigInt>().unwrap(), unit)
}

/// Whether a decimal is within so many of its last units of another.
fn is_near(rough: &str, fine: &str, units: i32) -> bool {
    let (value, unit) = decimal(rough);
    (value - decimal(fine).0).abs() <= unit * BigInt::from(units)
}

fn strings(value: &Value) -> Vec<&str> {
    match value {
        Value::Array(items) => items.iter().flat_map(strings).collect(),
        _ => value.as_str().into_iter().collect(),
    }
}

/// The rows are from PARI/GP 2.15.
#[test]
fn l_values_agree_with_pari() {
    let rows = include_str!("../../tests/data/newforms.jsonl").lines();
    let rows: Vec<Value> = rows.map(|line| serde_json::from_str(line).unwrap()).collect();
    let space =
        |row: &Value| ["level", "weight", "character"].map(|key| row[key].as_u64().unwrap());
    for rows in rows.chunk_by(|a, b| space(a) == space(b)) {
        let [n, k, c] = space(&rows[0]);
        let found = serde_json::to_value(orbits(n, k as i64, c, 28)).unwrap();
        let embeddings = |row: &Value| row["l_values"].as_array().unwrap().clone();
        let agree =
            |a: &Value, b: &Value| strings(a).iter().zip(strings(b)).all(|(a, b)| is_near(a, b, 1));
        for row in rows {
            let is_same = |orbit: &Value| {
                let (ours, theirs) = (embeddings(orbit), embeddings(row));
                (&orbit["dimension"], ours.len()) == (&row["dimension"], theirs.len())
                    && theirs.iter().all(|a| ours.iter().any(|b| agree(a, b)))
            };
            assert!(found.as_array().unwrap().iter().any(is_same), "{row}");
        }
        assert_eq!(found.as_array().unwrap().len(), rows.len());
    }
}

#[test]
fn orbits_and_traces_agree_with_pari() {
    for line in include_str!("../../tests/data/traces.txt").lines().skip(1) {
        let (n, k, c, expected): (_, _, _, Vec<Vec<i64>>) = serde_json::from_str(line).unwrap();
        let traces =
            |f: &NewformOrbit| f.traces[..12].iter().map(|t| t.try_into().unwrap()).collect();
        let found: Vec<Vec<i64>> = orbits(n, k, c, 5).iter().map(traces).collect();
        assert_eq!(found, expected, "{line}");
    }
}

#[test]
fn rational_forms_agree_with_the_main_pipeline() {
    for n in (11..=130).chain([144, 162, 256]) {
        let mut classes = crate::curves(n).unwrap();
        classes.sort_by(|a, b| a.newform.ap.cmp(&b.newform.ap));
        let rational: Vec<_> =
            orbits(n, 2, 1, 20).into_iter().filter(|f| f.dimension == 1).collect();
        assert_eq!(rational.len(), classes.len());
        for (form, class) in rational.iter().zip(&classes) {
            assert_eq!(form.label, class.newform.lmfdb_class.replace('.', ".2.a."));
            assert_eq!(form.values.l_ratios, [class.optimal().l_ratio.clone()]);
            assert_eq!(form.modular_degree, Some(class.optimal().degree.into()));
            let periods = form.values.period_matrix[0].as_flattened();
            let ours = periods.iter().chain([&form.values.real_volume]);
            let theirs = class.periods.as_flattened().iter().chain([&class.optimal().real_period]);
            let agree = theirs.zip(ours).all(|(a, b)| is_near(&a.to_string(), &b.to_string(), 1));
            assert!(agree, "{n}");
        }
    }
}

/// The determinant of the real or imaginary parts of d columns of a period matrix.
fn determinant(matrix: &[Vec<[Real; 2]>], part: usize) -> f64 {
    let (d, scale) = (matrix.len(), BigInt::from(10).pow(60));
    let entry = |i: usize, j: usize| {
        (decimal(&matrix[i][part * d + j][part].to_string()).0 * &scale).to_integer()
    };
    let determinant = IntegerMatrix::from_fn(d, d, |i, j| (&entry(i, j)).into()).determinant();
    Ball::from_rational(&BigRational::new(determinant, scale.pow(d as u32)), 64).to_f64().abs()
}

#[test]
fn l_ratios_are_products_of_l_values_over_volumes() {
    for (n, k, c) in VARIED {
        let conjugates = (1..=n).filter(|&other| {
            let same_orbit =
                |chi| character_letters(&chi) == character_letters(&Character::new(n, c).unwrap());
            Character::new(n, other).is_ok_and(same_orbit)
        });
        let spaces: Vec<_> = conjugates.map(|other| orbits(n, k, other, 20)).collect();
        for (i, orbit) in spaces[0].iter().enumerate() {
            let (values, d) = (&orbit.values, orbit.dimension as i32);
            let components = orbit.real_components.to_string().parse::<f64>().unwrap();
            let scales = [components, 2f64.powi(d)];
            let volumes =
                [0, 1].map(|part| scales[part] * determinant(&values.period_matrix, part));
            let printed = [&values.real_volume, &values.imaginary_volume].map(Real::to_f64);
            assert!((0..2).all(|part| (volumes[part] / printed[part] - 1.0).abs() < 1e-12));
            let mut factor = 1.0;
            for (j, ratio) in values.l_ratios.iter().enumerate() {
                let all = spaces.iter().flat_map(|space| &space[i].values.l_values);
                let value =
                    |[re, im]: &[Real; 2]| num_complex::Complex::new(re.to_f64(), im.to_f64());
                let product: num_complex::Complex64 = all.map(|l| value(&l[j]) * factor).product();
                let exact = Ball::from_rational(ratio, 64).to_f64();
                let error = (product / volumes[j % 2] - exact).norm();
                assert!(error <= 1e-12 * exact.abs(), "{}", orbit.label);
                assert_eq!(ratio.is_zero(), product.is_zero());
                factor *= (j + 1) as f64 / std::f64::consts::TAU;
            }
        }
    }
}

#[test]
fn more_digits_move_no_value() {
    for (n, k, c) in VARIED {
        let [rough, fine] = [12, 24].map(|digits| orbits(n, k, c, digits));
        for (a, b) in rough.iter().zip(&fine) {
            let [a, b] = [a, b].map(|orbit| serde_json::to_value(&orbit.values).unwrap());
            assert_eq!(a["l_ratios"], b["l_ratios"]);
            for key in
                ["period_matrix", "real_volume", "imaginary_volume", "embeddings", "l_values"]
            {
                let mut pairs = strings(&a[key]).into_iter().zip(strings(&b[key]));
                let agree = pairs.all(|(a, b)| is_near(a, b, 1) && (a == "0") == (b == "0"));
                assert!(agree, "{n}.{k}.{c}");
            }
        }
    }
}

/// Every path, whether cut by Γ0(N), by W_N or by another W_Q, has the integral that the exact
/// period map predicts from the fastest two.
#[test]
fn integrals_along_all_paths_fit_the_period_map() {
    const BITS: u32 = 50;
    for (n, k, c) in
        [(6, 4, 1), (7, 5, 3), (13, 2, 4), (12, 3, 5), (15, 3, 7), (23, 2, 1), (9, 4, 4)]
    {
        let grading = grading(n, k, c);
        let mut forms = all_forms(&grading);
        let paths = (1..=6).chain([n]).flat_map(|m| VerticalPath::with_denominator(&grading, m));
        let paths: Vec<_> = paths.collect();
        let terms = paths.iter().map(|path| terms_needed(path, k as u32, BITS)).fold(0, usize::max);
        let counts = vec![terms; forms.len()];
        HeckeRing::extend(&mut forms, &counts).unwrap();
        for f in &forms {
            let embeddings = f.embeddings(2 * BITS);
            let along =
                |path| integrals(path, k as u32, &f.coefficients, &embeddings, BITS).unwrap();
            let fastest = f.maps.each_ref().map(VerticalPath::fastest);
            for (sign, map) in f.maps.iter().enumerate() {
                let part = |z: &[ComplexBall], s: usize| {
                    &z[s] + z[embeddings.conjugate(s)].conjugate() * [1, -1][sign]
                };
                let (unit, known) =
                    (f.multiples(sign, &fastest[sign].value(map)), along(&fastest[sign]));
                for path in &paths {
                    let ratio = RationalMatrix::quotient(&path.value(map), &unit).unwrap();
                    let ratio =
                        &ComplexMatrix::from_rationals(&ratio, 2 * BITS) * &embeddings.matrix;
                    let found = along(path);
                    for s in 0..f.dimension() {
                        let error = part(&found, s) - ratio.entry(0, s) * part(&known, s);
                        let is_zero = |x: Ball| x.contains_zero() && x.radius() < 1e-8;
                        assert!(
                            is_zero(error.re()) && is_zero(error.im()),
                            "{n}.{k}.{c}: {path:?}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn the_jacobian_of_x1_13_and_the_factors_of_j0_389() {
    // J₁(13) has L/Ω = 1/19², by the conjecture of Birch and Swinnerton-Dyer, and is principally
    // polarised. At level 389, Cremona's tables have the first degree and Sage has the L-ratio.
    let orbit = &orbits(13, 2, 4, 5)[0];
    assert_eq!(orbit.label, "13.2.e.a");
    assert_eq!(orbit.values.l_ratios[0].to_string(), "1/361");
    assert_eq!(orbit.modular_degree, Some(1.into()));
    let factors = orbits(389, 2, 1, 5);
    let degrees: Vec<_> = factors.iter().filter_map(|f| f.modular_degree.clone()).collect();
    assert_eq!(degrees, [40, 144, 992, 17856, 20480].map(BigInt::from));
    assert_eq!(factors[4].values.l_ratios[0].to_string(), "51200/97");
}

#[test]
fn characters_have_their_lmfdb_letters() {
    let rows = [(1, 1, "a"), (7, 6, "b"), (13, 4, "e"), (16, 5, "e"), (16, 3, "f"), (20, 3, "e")];
    for (q, c, expected) in rows {
        assert_eq!(character_letters(&Character::new(q, c).unwrap()).unwrap(), expected, "{q}.{c}");
    }
}

#[test]
fn a_wrong_coefficient_fails_the_functional_equation() {
    let grading = grading(23, 2, 1);
    let mut forms = all_forms(&grading);
    let path = VerticalPath::with_denominator(&grading, 3)[0];
    HeckeRing::extend(&mut forms, &[terms_needed(&path, 2, 50)]).unwrap();
    let (embeddings, mut coefficients) = (forms[0].embeddings(100), forms[0].coefficients.clone());
    assert!(integrals(&path, 2, &coefficients, &embeddings, 50).is_ok());
    coefficients.row_mut(6)[0].set(100);
    assert!(integrals(&path, 2, &coefficients, &embeddings, 50).is_err());
}

/// With E the polarisation, P·E⁻¹·Pᵗ = 0, and the Hermitian form that E gives is definite with the sign of Im τ.
#[test]
fn the_polarisation_obeys_riemanns_relations() {
    let spaces = [(11, 1), (37, 1), (63, 1), (97, 1), (143, 1), (13, 4), (29, 28)];
    for orbit in spaces.into_iter().flat_map(|(n, c)| orbits(n, 2, c, 20)) {
        let (d, form) = (orbit.dimension, orbit.values.polarisation.unwrap());
        let form = IntegerMatrix::from_fn(2 * d, 2 * d, |i, j| (&form[i][j]).into());
        let inverse = RationalMatrix::inverse(&form).unwrap();
        let pair = |[i, j]: [usize; 2], [a, b]: [usize; 2]| -> f64 {
            let rows = &orbit.values.period_matrix;
            let term = |(r, s): (usize, usize)| {
                let entry = num_traits::ToPrimitive::to_f64(&inverse.entry(r, s)).unwrap();
                rows[i][r][a].to_f64() * entry * rows[j][s][b].to_f64()
            };
            (0..2 * d).flat_map(|r| (0..2 * d).map(move |s| (r, s))).map(term).sum()
        };
        for rows in (0..d).flat_map(|i| (0..d).map(move |j| [i, j])) {
            assert!((pair(rows, [0, 0]) - pair(rows, [1, 1])).abs() < 1e-9, "{}", orbit.label);
            assert!((pair(rows, [0, 1]) + pair(rows, [1, 0])).abs() < 1e-9, "{}", orbit.label);
        }
        assert!((0..d).all(|i| pair([i, i], [1, 0]) > 0.0), "{}", orbit.label);
    }
    let curve = orbits(11, 2, 1, 5).remove(0).values.polarisation;
    assert_eq!(curve, Some([[0, 1], [-1, 0]].map(|row| row.map(BigInt::from).to_vec()).to_vec()));
}

#[test]
fn coefficients_from_ternary_forms_are_those_of_the_homology() {
    let (grading, scope) = (grading(389, 2, 1), Scope { dimension: Some(3), ..Scope::WHOLE });
    let mut orbits = scope.orbits(&grading, 100, &()).unwrap();
    for (ring, orbit) in hecke_rings(&orbits).unwrap().iter().zip(&mut orbits) {
        let (map, [mut copied, mut found]) =
            (&ring.maps[0], [(); 2].map(|()| HeckeImages::default()));
        copied.copy(map, orbit, 3000).unwrap();
        HeckeImages::find(vec![(&mut found, map, 3000)]);
        assert!((&copied.table(map, 3000) - &found.table(map, 3000)).is_zero());
    }
    let rings = hecke_rings(&scope.orbits(&self::grading(37, 2, 1), 100, &()).unwrap()).unwrap();
    assert!(HeckeImages::default().copy(&rings[0].maps[0], &mut orbits[0], 3000).is_err());
}
