//! Branches, λ and μ, regulators and Sha, against PARI/GP 2.15; and the jobs over ranges and sets.

use serde_json::json;

use crate::sandbox::{Sandbox, fields};

const INVARIANTS: [&str; 3] = ["lambda", "mu", "invariants_proved"];

#[test]
fn branches_have_the_values_of_pari() {
    let sandbox = Sandbox::new();
    let first =
        |options: &str| sandbox.json(&format!("padic-l 11a1 5 --precision 4 {options}")).remove(0);
    assert_eq!(first("--branch 2")["coefficients"][0]["value"], "280");
    assert_eq!(first("--branch -1")["coefficients"][1]["value"], "303");
    assert_eq!(first("--twist 5"), first("--branch 2"));
    assert_eq!(first("--twist -15 --branch 1"), first("--twist -3 --branch 3"));
    sandbox.refuses("padic-l 11a1 2 --twist 8", "additive");
}

#[test]
fn invariants_are_those_of_pari() {
    let sandbox = Sandbox::new();
    for (question, lambda, mu) in [
        ("11a1 5", json!(0), json!(1)),
        ("11a2 5", json!(0), json!(2)),
        ("11a3 5", json!(0), json!(0)),
        ("11a1 5 --branch 1", json!(0), json!(0)),
        ("11a1 5 --branch 2", json!(0), json!(1)),
        ("37a1 13", json!(3), json!(0)),
        ("26b1 7", json!(4), json!(0)),
        ("19a1 3", json!(0), json!(1)),
        ("5077a1 5", json!(3), json!(0)),
        ("37a1 3", json!([1, 5]), json!([0, 0])),
    ] {
        let found = &sandbox.json(&format!("padic-l {question} --terms 1 --invariants"))[0];
        assert_eq!(fields(found, INVARIANTS), json!([lambda, mu, true]), "{question}");
    }
}

#[test]
fn regulators_and_sha() {
    let sandbox = Sandbox::new();
    let of =
        |question: &str| sandbox.json(&format!("padic-l {question} --terms 1 --sha")).remove(0);
    let regulator = of("37a1 5")["regulator"]["value"].as_str().unwrap().parse::<u64>().unwrap();
    assert_eq!(regulator % 5u64.pow(11), 12078280);
    // 37a1 is anomalous at 53, and 11a1 and 49a1 have small images of Galois.
    for (question, order, sha, is_bound) in [
        ("1058d1 5", 0, 2, true),
        ("389a1 5", 2, 0, true),
        ("37a1 53", 1, 0, true),
        ("123a1 5", 1, 0, false),
        ("11a1 5", 0, 0, false),
        ("49a1 11", 0, 0, false),
        // Non-split, split and supersingular primes, and 3 with a small image and a large one.
        ("681b 3", 0, 2, true),
        ("270b1 5", 0, 0, true),
        ("11a1 11", 1, 0, true),
        ("11a1 19", 0, 0, true),
        ("182b3 3", 0, 2, false),
        ("17a1 3", 0, 0, true),
    ] {
        let keys = ["order_of_vanishing", "sha_valuation", "sha_valuation_is_bound"];
        assert_eq!(fields(&of(question), keys), json!([order, sha, is_bound]), "{question}");
    }
    sandbox.refuses("padic-l 37a1 17 --sha", "good ordinary");
    sandbox.refuses("padic-l 37a1 5 --sha --branch 1", "branch 0");
    sandbox.refuses("padic-l 11a1 2 --sha", "odd primes");
    // The twist is 925e1, of rank 0, and the series would be that of 37a1.
    sandbox.refuses("padic-l 37a1 5 --twist 5 --branch 2 --sha", "additive");
    assert_eq!(of("11a1 11")["rank"], 0);
}

#[test]
fn invariants_at_2_depend_on_no_option() {
    let sandbox = Sandbox::new();
    for (curve, lambda, mu) in [("21a1", 1, 0), ("414a2", 2, 0), ("15a1", 0, 1), ("57b1", 0, 0)] {
        let of = |options: &str| {
            let line = format!("padic-l {curve} 2 --terms 1 --invariants {options}");
            fields(&sandbox.json(&line)[0], INVARIANTS)
        };
        let first = of("--no-store");
        assert_eq!([&first[0], &first[1]], [lambda, mu], "{curve}");
        for options in ["--engine exact --precision 3", "--engine numerical", "--precision 12"] {
            assert_eq!(of(options), first, "{curve} {options}");
        }
    }
}

#[test]
fn what_the_invariants_rest_on_is_said() {
    let sandbox = Sandbox::new();
    let line = "padic-l 27a1 5 --terms 1 --precision 1 --engine numerical --method overconvergent --no-store";
    let assumes = |options: &str| {
        sandbox.json(&format!("{line} {options}"))[0]["assumes_manin_constant"].clone()
    };
    assert_eq!([assumes(""), assumes("--invariants")], [false, true]);
    assert!(sandbox.text("padic-l 37a1 3 --invariants").contains("Sprung"));
    assert!(sandbox.text("padic-l 17a1 3 --invariants").contains("Pollack"));
}

#[test]
fn files_and_ranges_give_what_single_jobs_do() {
    let sandbox = Sandbox::new();
    let each = |commands: &[&str]| {
        Vec::from_iter(commands.iter().flat_map(|command| sandbox.json(command)))
    };
    std::fs::write(sandbox.path("two.txt"), "11a1\n27a1\n").unwrap();
    let singles = ["padic-l 11a1 3", "padic-l 11a1 5", "padic-l 27a1 5"];
    assert_eq!(sandbox.json("padic-l --input two.txt 3..6"), each(&singles));
    assert_eq!(sandbox.text("padic-l --input two.txt 3..6 --format csv").lines().count(), 16);
    sandbox.refuses("padic-l 11a1 24..28", "no prime");

    let singles = ["lvalue 11a --character 3.1", "lvalue 11a --character 3.2"];
    assert_eq!(sandbox.json("lvalue 11a --character 3"), each(&singles));
    let singles = ["stark-heegner 11a --discriminant 8", "stark-heegner 11a --discriminant 13"];
    assert_eq!(sandbox.json("stark-heegner 11a --from -3 --to 16"), each(&singles));
    sandbox.refuses("stark-heegner 11a --from 1 --to 7", "no discriminant");
    let odd = &sandbox.json("stark-heegner 11a --discriminant 21 --sign minus")[0];
    assert_eq!(odd["orbits"][0]["y_radicand"], -7);
}

/// The counts are Ogg's and Coghlan's.
#[test]
fn curves_with_good_reduction_outside_a_set() {
    let sandbox = Sandbox::new();
    let count = |primes: &str| {
        sandbox.text(&format!("--support {primes} --format allcurves")).lines().count()
    };
    assert_eq!([count("2"), count("3,2,3")], [24, 752]);
    sandbox.refuses("--support 2,3,5,7,11", "9220780800");
    sandbox.refuses("--support 6", "not a prime");
}
