use num_rational::BigRational;
use serde_json::Value;

use super::exact::ExactSymbols;
use super::{Engine, Symbols};
use crate::analytic::form::CurveForm;
use crate::analytic::numerical::NumericalSymbols;
use crate::arith::factor::{divisors, factor};
use crate::arith::random::Random;
use crate::homology::cusp::Cusp;
use crate::homology::p1::MSymbol;
use crate::homology::p1::ProjectiveLine;
use crate::homology::representative::ends;
use crate::newform::database::MemoryDatabase;
use crate::{Curve, Error, Level};

fn symbols_of(curve: &Curve, engine: Engine, cusps: &[Cusp]) -> Vec<[String; 2]> {
    let database = MemoryDatabase::default();
    let values = Symbols::new(curve, engine, &database, &()).unwrap().at(cusps).unwrap();
    (0..cusps.len()).map(|i| values.get(i).map(|x| x.to_string())).collect()
}

fn cusp(a: i64, m: i64) -> Cusp {
    Cusp::new(a, m).unwrap()
}

/// The rows are from PARI/GP 2.15 and Sage 10.8.
#[test]
fn reference_rows_come_out_under_both_engines() {
    let text = include_str!("../../tests/data/symbols.jsonl");
    let rows: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    for rows in rows.chunk_by(|a, b| a["ainvs"] == b["ainvs"]) {
        let curve = Curve::from_list(&rows[0]["ainvs"].to_string());
        let read = |row: &Value, key: &str| row[key].as_str().unwrap().to_string();
        let parsed =
            rows.iter().map(|row| read(row, "cusp").parse::<num_rational::Rational64>().unwrap());
        let cusps: Vec<Cusp> = parsed.map(|r| cusp(*r.numer(), *r.denom())).collect();
        let expected: Vec<_> =
            rows.iter().map(|row| [read(row, "plus"), read(row, "minus")]).collect();
        assert_eq!(symbols_of(&curve, Engine::Numerical, &cusps), expected, "{curve}");
        if rows[0]["conductor"].as_u64().unwrap() < 10_000 {
            assert_eq!(symbols_of(&curve, Engine::Exact, &cusps), expected, "{curve}");
        }
    }
}

#[test]
fn the_examples_of_wuthrichs_paper() {
    let at = |ainvs: [i64; 5], a, m| {
        symbols_of(&Curve::new(ainvs).unwrap(), Engine::Numerical, &[cusp(a, m)])
    };
    assert_eq!(at([0, -1, 1, -40, -221], 3, 11), [["-1/2", "27/50"]]);
    assert_eq!(at([0, 0, 1, -6, 6], 1, 3), [["0", "1"]]);
    assert_eq!(at([0, -1, 1, 0, 0], 0, 1), [["1/25", "0"]]);
    assert_eq!(at([1, -1, 0, -79, 289], 1, 7), [["0", "1"]]);
}

/// Cusps of every class, with small and huge denominators, next to other cusps, and in whole sets.
fn assorted_cusps(level: u64, random: &mut Random) -> Vec<Cusp> {
    let mut cusps = vec![Cusp::INFINITY];
    for divisor in divisors(&factor(level)) {
        for size in [3, 100, 1_000_000_000_000] {
            let m = divisor * (1 + random.below(size));
            cusps.push(cusp(random.below(4 * m) as i64 - 2 * m as i64, m as i64));
        }
        let far = 1 + random.below(1_000_000_000) as i64;
        cusps.push(cusp(far, far * divisor as i64 + 1));
    }
    let m = 1 + random.below(60) as i64;
    cusps.extend((0..m).map(|a| cusp(a, m)));
    cusps
}

/// The numerical engine, with and without its twist, against the eigenvectors of the curve's level.
fn assert_engines_agree(curve: &Curve, database: &MemoryDatabase, random: &mut Random) {
    let form = CurveForm::new(curve).unwrap();
    let exact = ExactSymbols::new(&form, database).unwrap();
    let cusps = assorted_cusps(form.level, random);
    let mut symbols = Symbols::new(curve, Engine::Numerical, database, &()).unwrap();
    let mut untwisted = NumericalSymbols::new(form).unwrap();
    let values = symbols.at(&cusps).unwrap();
    for (i, &r) in cusps.iter().enumerate() {
        assert_eq!(values.get(i), exact.at(r), "{curve} at {r}");
        assert_eq!(untwisted.at(r, &()).unwrap(), exact.at(r), "{curve} at {r}, untwisted");
    }
}

fn curves_of(level: u64) -> Vec<Curve> {
    let classes = crate::curves(level).unwrap();
    classes.into_iter().flat_map(|class| class.curves).map(|member| member.curve).collect()
}

#[test]
fn engines_agree_on_random_curves() {
    let (database, mut random) = (MemoryDatabase::default(), Random::new(2017));
    let drawn: Vec<u64> = (0..25).map(|_| 11 + random.below(490)).collect();
    for level in [27, 32, 36, 49, 64, 121, 144, 162, 256, 450, 900].into_iter().chain(drawn) {
        let curves = curves_of(level);
        for _ in 0..curves.len().min(3) {
            let curve = &curves[random.below(curves.len() as u64) as usize];
            assert_engines_agree(curve, &database, &mut random);
        }
    }
}

#[test]
#[ignore = "takes a minute"]
fn engines_agree_on_every_curve_up_to_conductor_500() {
    let (database, mut random) = (MemoryDatabase::default(), Random::new(500));
    for curve in (11..=500).flat_map(curves_of) {
        assert_engines_agree(&curve, &database, &mut random);
    }
}

#[test]
fn engines_agree_on_all_manin_symbols() {
    let database = MemoryDatabase::default();
    for level in [36, 389, 990, 1017] {
        let (curve, level) = (&curves_of(level)[0], Level::new(level).unwrap());
        let all: Vec<MSymbol> = ProjectiveLine::new(level).symbols().map(|(_, s)| s).collect();
        let exact = ExactSymbols::new(&CurveForm::new(curve).unwrap(), &database).unwrap();
        let mut symbols = Symbols::new(curve, Engine::Numerical, &database, &()).unwrap();
        let values = symbols.on_manin_symbols(&all).unwrap();
        for (i, &symbol) in all.iter().enumerate() {
            let [from, to] = ends(symbol).map(|r| exact.at(r));
            assert_eq!(values.get(i), [&to[0] - &from[0], &to[1] - &from[1]]);
        }
    }
}

#[test]
fn a_job_beyond_the_machine_is_refused_with_its_estimate() {
    let database = MemoryDatabase::default();
    let curve = Curve::new([0, 0, 1, -100_003, 7]).unwrap();
    let mut symbols = Symbols::new(&curve, Engine::Auto, &database, &()).unwrap();
    let Err(Error::TooLarge(message)) = symbols.at(&[cusp(1, 1_000_003)]) else { panic!() };
    assert!(message.contains("coefficients"), "{message}");
}

impl ExactSymbols {
    pub(super) fn at(&self, r: Cusp) -> [BigRational; 2] {
        let multiples = self.multiples_at(r);
        [0, 1].map(|i| &self.units[i] * BigRational::from_integer(multiples[i].into()))
    }
}
