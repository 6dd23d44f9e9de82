use std::cell::Cell;

use num_rational::BigRational;
use serde_json::Value;

use super::distribution::Distribution;
use super::l_series;
use super::request::{MomentStore, Request};
use crate::Curve;
use crate::arith::big::to_big;
use crate::newform::database::MemoryDatabase;
use crate::padic::branch::Branch;
use crate::padic::residues::Residues;
use crate::padic::riemann;
use crate::padic::series::{PadicNumber, PadicSeries};
use crate::padic::stark_heegner::tate::parameter;
use crate::symbols::{Engine, Symbols};

fn lifted(
    curve: &Curve,
    p: impl Into<Branch>,
    terms: usize,
    precision: u32,
) -> crate::Result<PadicSeries> {
    let database = MemoryDatabase::default();
    let symbols = Symbols::new(curve, Engine::Exact, &database, &())?;
    l_series::series(&symbols, p, terms, precision, &(), &())
}

#[test]
fn reference_rows_come_out() {
    // From Sage. The last row, of level 5077·7, is left out for its time.
    for line in include_str!("../../../tests/data/padic_l.jsonl").lines().take(5) {
        let row: Value = serde_json::from_str(line).unwrap();
        let (curve, p) = (Curve::from_list(&row["ainvs"].to_string()), row["p"].as_u64().unwrap());
        let precision = row["coefficients"][1]["precision"].as_u64().unwrap() as u32;
        let found = lifted(&curve, p, 5, precision).unwrap();
        assert_eq!(serde_json::to_value(found.coefficients).unwrap(), row["coefficients"]);
    }
}

#[test]
fn riemann_sums_agree_on_each_branch_at_small_primes_and_on_twists() {
    let curves =
        [[0, -1, 1, 0, 0], [1, 0, 1, 4, -6], [1, 1, 1, 0, 0], [0, 1, 0, 4, 4], [0, 0, 1, -1, 0]];
    let (database, mut compared) = (MemoryDatabase::default(), 0);
    for (ainvs, d) in curves.into_iter().flat_map(|a| [1, -7, 8].map(|d| (a, d))) {
        let curve = Curve::new(ainvs).unwrap().quadratic_twist(d).unwrap();
        for (p, power, precision) in
            [(2, 0, 2), (2, 1, 2), (3, 0, 2), (3, 1, 1), (5, 0, 1), (5, 2, 1), (5, 3, 1)]
        {
            let p = Branch { p, power };
            match lifted(&curve, p, 6, precision) {
                Ok(found) => {
                    let mut symbols = Symbols::new(&curve, Engine::Exact, &database, &()).unwrap();
                    let summed = riemann::series(&mut symbols, p, 6, precision).unwrap();
                    assert_eq!(found, summed, "{curve} at {p:?}");
                    compared += 1;
                }
                Err(error) => assert!(error.is_refusal(), "{curve} at {p:?}: {error}"),
            }
        }
    }
    assert!(compared >= 80, "{compared}");
}

/// Twists of 20a, 24a and 32a, which are additive at 2 themselves.
#[test]
fn the_least_twist_is_lifted_even_if_it_is_additive() {
    struct LastLevel(Cell<u64>);
    impl MomentStore for LastLevel {
        fn save(&self, request: Request, _: &[Distribution]) -> crate::Result<()> {
            self.0.set(request.form.level);
            Ok(())
        }
    }
    let database = MemoryDatabase::default();
    let rows = [([0, 1, 0, 4, 4], 20, 3), ([0, -1, 0, -4, 4], 24, 5), ([0, 0, 0, 4, 0], 32, 5)];
    for (ainvs, level, p) in rows {
        for (d, power) in [-4, 8, -8, 28].into_iter().flat_map(|d| [(d, 0), (d, 1)]) {
            let curve = Curve::new(ainvs).unwrap().quadratic_twist(d).unwrap();
            let mut symbols = Symbols::new(&curve, Engine::Exact, &database, &()).unwrap();
            let (branch, last) = (Branch { p, power }, LastLevel(Cell::new(0)));
            let found = l_series::series(&symbols, branch, 4, 2, &last, &()).unwrap();
            assert_eq!(last.0.get(), level, "{curve}");
            assert_eq!(found, riemann::series(&mut symbols, branch, 4, 2).unwrap(), "{curve}");
        }
    }
}

#[test]
fn more_digits_never_change_the_earlier_ones() {
    let curve = Curve::new([1, 0, 1, 4, -6]).unwrap();
    for p in [2, 3, 5, 7] {
        let fine = lifted(&curve, p, 12, 30).unwrap().coefficients;
        for (terms, precision) in [(2, 0), (2, 15), (3, 8), (5, 25), (12, 1), (12, 9)] {
            let rough = lifted(&curve, p, terms, precision).unwrap().coefficients;
            for (rough, fine) in rough.into_iter().zip(&fine) {
                assert_eq!(PadicNumber::new(&fine.value, p, rough.precision), rough, "{p}");
            }
        }
    }
}

/// The theorem of Greenberg and Stevens.
#[test]
fn the_derivative_at_an_exceptional_zero_has_the_l_invariant() {
    let rows =
        [([0, -1, 1, -10, -20], 11, 5u32), ([1, 0, 1, 4, -6], 7, 6), ([1, 1, 1, -10, -10], 5, 8)];
    for (ainvs, p, inverse_ratio) in rows {
        let (curve, ring) = (Curve::new(ainvs).unwrap(), Residues::new(p, 70));
        let (unit, order) = parameter(&curve, &ring).remove_factor(&p.into());
        let log = |x: rug::Integer| to_big(&ring.log(x, &ring.logarithm_series()));
        let expected = BigRational::new(log(unit), log((1 + p).into()) * order * inverse_ratio);
        let found = lifted(&curve, p, 2, 50).unwrap().coefficients;
        assert_eq!(found[0].value, BigRational::default());
        assert_eq!(found[1], PadicNumber::new(&expected, p, 50), "{curve}");
    }
}

#[test]
fn a_vast_lift_is_refused() {
    let error =
        lifted(&Curve::new([0, -1, 1, -10, -20]).unwrap(), 4_000_000_007, 5, 20).unwrap_err();
    assert!(error.is_refusal() && error.to_string().contains("days"), "{error}");
}
