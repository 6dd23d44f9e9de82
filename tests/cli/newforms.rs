//! `variety`, `congruences`, `lvalue` of an orbit, and the coefficients and twists that `orbits` adds.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, column, fields};

fn rows(text: &str) -> impl Iterator<Item = Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap())
}

#[test]
fn varieties_are_those_of_sage() {
    let (sandbox, expected) =
        (Sandbox::new(), Vec::from_iter(rows(include_str!("../data/varieties.jsonl"))));
    let levels = Vec::from_iter(expected.iter().map(|row| row["level"].to_string()));
    let all = sandbox.json(&format!("variety {}", levels.join(" ")));
    for row in expected {
        let traces = |a: &Value| json!([2, 3, 5, 7, 11, 13].map(|p| &a["traces"][p - 1]));
        let name = |a: &Value| fields(a, ["level", "dimension"]);
        let found = all
            .iter()
            .find(|a| name(a) == name(&row) && traces(a) == row["traces_at_primes"])
            .unwrap();
        assert_eq!(found["modular_kernel"], row["modular_kernel"], "{row}");
        for key in ["component_groups", "tamagawa_numbers"] {
            for (p, order) in row[key].as_object().unwrap().iter().filter(|(_, n)| !n.is_null()) {
                assert_eq!(&found[key][p], order, "{row}");
            }
        }
    }
}

/// The command itself compares each with its curve. The levels have many primes, and high powers.
#[test]
fn varieties_of_dimension_1_are_the_optimal_curves() {
    let (sandbox, levels) = (Sandbox::new(), "11..130 210 330 432 570 681");
    let mut orders = sandbox.json(&format!("variety {levels} --dimension 1"));
    assert_eq!(orders.len(), sandbox.json(levels).len());
    orders.retain(|a| a["analytic_rank"] == 0 && a["sha_bounds"] != json!([1, 1]));
    assert_eq!(column(&orders, "sha_bounds"), json!([[9, 9]]));
}

/// From Agashe and Stein, *Visible evidence for the Birch and Swinnerton-Dyer conjecture*.
#[test]
fn the_sha_of_level_389_is_visible() {
    let found = Sandbox::new().json("variety 389.2.a.a 389.2.a.e --intersections");
    assert_eq!(found[1]["intersections"], json!({"389.2.a.a": [20, 20]}));
    assert_eq!(found[1]["tamagawa_numbers"], json!({"389": 97}));
    let keys = ["l_ratio", "torsion_bounds", "dual_torsion_bounds", "sha_bounds"];
    assert_eq!(fields(&found[1], keys), json!(["51200/97", [97, 97], [97, 97], [25, 51200]]));
}

/// The congruence numbers are from the definition, in PARI/GP 2.15.
#[test]
fn what_is_not_determined_is_null() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("variety 125");
    assert_eq!(column(&found, "congruence_number"), json!([100, 100, 625]));
    assert_eq!(column(&found, "tamagawa_numbers"), json!(vec![json!({"5": null}); 3]));
    assert_eq!(found[0]["sha_bounds"], json!(null));
    let hurried = &sandbox.json("variety 9000.2.a.a --time-limit 1")[0];
    assert!(hurried["congruence_number"].is_null() && hurried["notes"][0].is_string());
}

#[test]
fn inner_twists_are_those_of_pari() {
    let sandbox = Sandbox::new();
    for row in rows(include_str!("../data/inner_twists.jsonl")) {
        let (n, k, c) = (&row["level"], &row["weight"], &row["character"]);
        let all = sandbox
            .json(&format!("orbits {n} --weight {k} --character {c} --twists --coefficients 30"));
        let found = all.iter().find(|orbit| orbit["traces"] == row["traces"]).unwrap();
        let expected = json!([row["cm"], row["inner_twists"], true]);
        assert_eq!(fields(found, ["cm", "inner_twist_count", "twists_proved"]), expected, "{row}");
    }
}

/// PARI/GP 2.15 finds the same levels, by trying every character.
#[test]
fn a_minimal_twist_may_have_a_character() {
    let found = Sandbox::new().json("orbits 63.2.a.a 121.2.a.c 169.2.a.a 256.2.a.a --twists");
    assert_eq!(
        column(&found, "minimal_twist"),
        json!(["21.2.a.a", "121.2.a.a", "13.2.e.a", "64.2.b.a"])
    );
    assert_eq!(column(&found, "is_twist_minimal"), json!([false, true, false, false]));
}

/// From `mfcoef` in PARI/GP 2.15.
#[test]
fn characteristic_polynomials_reach_past_the_coefficients() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("orbits 97 --charpoly 1009");
    let expected = json!([{"1009": [923, 1634, 81, 1]}, {"1009": [507634, -77881, 4402, -109, 1]}]);
    assert_eq!(column(&found, "charpolys"), expected);
    let large = &sandbox.json("orbits 389.2.a.e --coefficients 150 --charpoly 149")[0];
    assert_eq!(large["charpolys"]["149"][19], -large["traces"][148].as_i64().unwrap());
    let length = |key: &str| large[key].as_array().unwrap().len();
    assert_eq!(["q_expansion", "coefficients", "basis"].map(length), [150, 150, 20]);
    let is_short =
        |a: &Value| a.as_array().unwrap().iter().all(|c| c.as_i64().unwrap().abs() < 100);
    assert!(large["coefficients"].as_array().unwrap().iter().all(is_short));
}

#[test]
fn one_call_takes_all_characters_and_weights() {
    let sandbox = Sandbox::new();
    let found = sandbox.json("orbits 13 --weight 2..3 --character all");
    assert_eq!(column(&found, "label"), json!(["13.2.e.a", "13.3.d.a", "13.3.f.a"]));
    assert_eq!(sandbox.json("orbits 13 --character 13.e"), found[..1]);
}

/// They are among the pairs of Cremona and Freitas. In the last, Sturm's bound is too far.
#[test]
fn congruent_curves_are_found() {
    let sandbox = Sandbox::new();
    for (question, class, prime, is_proved) in [
        ("52a1 --levels 988", "988b", 13, true),
        ("1210k1", "1210m", 11, true),
        ("190b1 --levels 2470 --dimension 1", "2470a", 11, true),
        ("8096a1 --levels 13984 --dimension 1", "13984a", 11, false),
    ] {
        let all = sandbox.json(&format!("congruences {question}"));
        let found = all.iter().find(|other| other["class"] == class).unwrap();
        assert_eq!(fields(found, ["primes", "proved"]), json!([[prime], is_proved]), "{question}");
    }
}

/// From the valuations of a_p − b_p in each compositum, in PARI/GP 2.15.
#[test]
fn congruences_are_those_of_pari() {
    let sandbox = Sandbox::new();
    let pairs = |question: &str| -> Value {
        let all = sandbox.json(&format!("congruences {question}"));
        all.iter().map(|other| fields(other, ["label", "primes"])).collect()
    };
    assert_eq!(
        pairs("23.2.a.a --levels 1..70"),
        json!([["46.2.a.a", [5]], ["67.2.a.c", [11]], ["69.2.a.b", [11]]])
    );
    assert_eq!(pairs("1.12.a.a --levels 1..3"), json!([["3.12.a.a", [2, 3, 17]]]));
    assert_eq!(pairs("389a"), pairs("389.2.a.a"));
}

/// From `lfunmf` in PARI/GP 2.15.
#[test]
fn an_orbit_has_derivatives_at_the_centre() {
    let sandbox = Sandbox::new();
    let values = |question: &str| column(&sandbox.json(&format!("lvalue {question}")), "value");
    let expected = json!([["0.424839420990198", "0"], ["0.551031535555379", "0"]]);
    assert_eq!(values("67.2.a.b --derivative 1"), expected);
    assert_eq!(values("67.2.a.b"), json!([["0", "0"], ["0", "0"]]));
    assert_eq!(values("1.12.a.a --derivative 2"), json!([["-0.0408819601177129", "0"]]));
    assert_eq!(values("1061.2.a.a --digits 3"), json!([["0.000", "0"], ["0.000", "0"]]));
    assert!(sandbox.text("lvalue 1061.2.a.a").contains("not proved"));
}

#[test]
fn what_cannot_be_done_is_refused() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("variety 13.2.e.a", "only in weight 2"),
        ("variety 23.2.a.b", "only 23.2.a.a"),
        ("variety 10000019", "--dimension"),
        ("variety 23 --digits 0", "--digits"),
        ("congruences 11a --levels 0", "not a level"),
        ("congruences [0,0,1,-79,342]", "--dimension"),
        ("lvalue 23.2.a.a --twist 5", "for a curve"),
        ("orbits 23 --charpoly 4", "for a prime"),
        ("orbits 23 --coefficients 0", "--coefficients"),
        ("orbits 23 --coefficients 4000000000", "would fit"),
        ("orbits 11 --weight 4..2", "empty"),
        ("orbits 1.12.a.a --weight 2..4", "own weight"),
        ("space 11 --format gp", "--hecke"),
    ] {
        sandbox.refuses(arguments, cause);
    }
}
