//! `orbits`, `periods` of a label or along a path, and `space` with several operators.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, column, fields};
use crate::store::forget;

/// The rows are from PARI/GP 2.15.
#[test]
fn whole_spaces_have_the_traces_that_pari_gives() {
    let sandbox = Sandbox::new();
    for line in include_str!("../data/traces.txt").lines().skip(1) {
        let (n, k, c, expected): (u64, u64, u64, Value) = serde_json::from_str(line).unwrap();
        let orbits = sandbox.json(&format!("orbits {n} --weight {k} --character {c} --no-store"));
        let first = |orbit: &Value| json!(orbit["traces"].as_array().unwrap()[..12]);
        assert_eq!(orbits.iter().map(first).collect::<Value>(), expected, "{line}");
    }
}

/// The levels have squares, high powers, many primes and many oldforms.
#[test]
fn both_searches_find_the_small_orbits_of_the_whole_space() {
    let (sandbox, levels) = (Sandbox::new(), "1..130 256 389 441 512 625 630 729 768");
    let whole = sandbox.json(&format!("orbits {levels} --no-store"));
    for (largest, search) in [(6, "ternary"), (6, "homology"), (2, "auto")] {
        let is_small = |orbit: &&Value| orbit["dimension"].as_u64().unwrap() <= largest;
        let found =
            sandbox.json(&format!("orbits {levels} --dimension {largest} --search {search}"));
        assert_eq!(Vec::from_iter(&found), Vec::from_iter(whole.iter().filter(is_small)));
    }
}

#[test]
fn orbits_of_dimension_1_are_the_isogeny_classes() {
    let sandbox = Sandbox::new();
    let orbits = sandbox.json("orbits 380..440 5077 9240 --dimension 1");
    let mut classes = sandbox.json("380..440 5077 9240");
    let label = |class: &Value| class["lmfdb_class"].as_str().unwrap().replace('.', ".2.a.");
    classes.sort_by_key(|class| orbits.iter().position(|orbit| orbit["label"] == label(class)));
    assert_eq!(column(&orbits, "label"), classes.iter().map(label).collect::<Value>());
    for key in ["atkin_lehner", "analytic_rank", "analytic_rank_proved"] {
        assert_eq!(column(&orbits, key), column(&classes, key), "{key}");
    }
}

/// From `polredabs`, `nfdisc` and `lfunorderzero` in PARI/GP 2.15.
#[test]
fn fields_and_ranks_are_those_of_pari() {
    let sandbox = Sandbox::new();
    let orbits = sandbox.json("orbits 389");
    assert_eq!(column(&orbits, "field_discriminant"), json!([1, 8, 148, 485125, null]));
    assert_eq!(column(&orbits, "analytic_rank"), json!([2, 1, 1, 1, 0]));
    for (space, number, polynomial, discriminant) in [
        ("389", 3, json!([1, -5, 2, 8, -4, -2, 1]), 485125),
        ("47", 0, json!([1, -1, -4, 0, 1]), 1957),
        ("71", 1, json!([3, -4, -1, 1]), 257),
        ("103 --dimension 6", 1, json!([-1, 1, 11, 7, -6, -2, 1]), 6999257),
        ("1 --weight 24", 0, json!([-36042, -1, 1]), 144169),
        ("11 --weight 3 --character 2", 0, json!([1, -1, 1, -1, 1]), 125),
        ("16 --weight 3 --character 3", 0, json!([8, -8, 6, -6, 3, -2, 1]), -399424),
        ("5 --weight 7 --character 2", 0, json!([2500, 0, 101, 0, 1]), 646416),
    ] {
        let orbit = &sandbox.json(&format!("orbits {space}"))[number];
        assert_eq!(orbit["field_polynomial"], polynomial, "{space}");
        assert_eq!(orbit["field_discriminant"], json!(discriminant), "{space}");
    }
}

/// Each form of the first surface of level 1061 has a double zero.
#[test]
fn a_double_zero_of_a_surface_is_said_to_be_numerical() {
    let sandbox = Sandbox::new();
    let orbit = &sandbox.json("orbits 1061 --dimension 2")[0];
    assert_eq!(fields(orbit, ["analytic_rank", "analytic_rank_proved"]), json!([2, false]));
    assert!(sandbox.text("orbits 1061 --dimension 2").contains("rank 2 (not proved)"));
}

#[test]
fn orbits_are_kept_sharded_and_verified() {
    let sandbox = Sandbox::new();
    let whole = sandbox.json("orbits 20..70 --dimension 3 --no-store");
    let part =
        |i| sandbox.json(&format!("orbits 20..70 --dimension 3 --shard {i}/2 --store {i}.db"));
    assert_eq!(part(1).len() + part(2).len(), whole.len());
    sandbox.text("store merge 1.db 2.db");
    assert_eq!(sandbox.json("orbits 20..70 --dimension 3"), whole);
    let twisted = "orbits 13 --weight 3 --character 2";
    assert_eq!(sandbox.json(twisted), sandbox.json(twisted));
    sandbox.text("store verify --deep");
}

#[test]
fn a_label_gives_the_periods_that_its_space_does() {
    let sandbox = Sandbox::new();
    for space in ["137", "63", "20 --weight 4 --character 3", "7 --weight 8"] {
        for orbit in sandbox.json(&format!("periods {space}")) {
            let alone = &sandbox.json(&format!("periods {}", orbit["label"].as_str().unwrap()))[0];
            let keys =
                ["label", "traces", "real_volume", "l_ratios", "modular_degree", "atkin_lehner"];
            assert_eq!(fields(alone, keys), fields(&orbit, keys), "{space}");
        }
    }
    sandbox.refuses("periods 389.2.a.f", "only 389.2.a.a to 389.2.a.e");
    sandbox.refuses("periods 22.2.a.a", "no newforms");
    sandbox.refuses("periods 23.2.a.a --weight 4", "23.4.a");
    sandbox.refuses("periods 23.2.z.a", "23");
}

/// The period of f along Xʲ⁻¹Yᵏ⁻¹⁻ʲ{0, ∞} is iʲ⁺¹·(j − 1)!·L(f, j)/(2π)ʲ⁻¹.
#[test]
fn periods_along_paths_are_l_values_and_have_their_coordinates() {
    let sandbox = Sandbox::new();
    let real = |value: &Value| -> f64 {
        let text = value.as_str().unwrap();
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
    };
    let delta = &sandbox.json("periods 1.12.a.a --path 0 oo --monomial 2")[0];
    let expected = 2.0 * real(&delta["l_values"][0][2][0]) / std::f64::consts::TAU.powi(2);
    assert!((real(&delta["path_periods"][0][0]) / expected - 1.0).abs() < 1e-13, "{delta}");
    for question in
        ["23 --path 1/3 2/7", "13.2.e.a --path 0 1/5", "11.4.a.a --path 1/2 oo --monomial 1"]
    {
        let orbit = &sandbox.json(&format!("periods {question}"))[0];
        let list = |key: &str| orbit[key].as_array().unwrap();
        for (row, period) in list("period_matrix").iter().zip(list("path_periods")) {
            for part in 0..2 {
                let terms = list("path_coordinates").iter().enumerate();
                let sum: f64 = terms.map(|(j, c)| real(c) * real(&row[j][part])).sum();
                assert!((sum - real(&period[part])).abs() < 1e-12, "{question}");
            }
        }
    }
}

/// 33a has a₂ = 1, a₃ = −1 and a₅ = −2.
#[test]
fn composite_operators_act_on_the_new_part() {
    let space =
        &Sandbox::new().json("space 33 --sign plus --new --hecke 1,4,6,20 --atkin-lehner 3")[0];
    let matrices = column(space["operators"].as_array().unwrap(), "matrix");
    assert_eq!(matrices, json!([[[1]], [[-1]], [[-1]], [[2]], [[1]]]));
}

/// On 13.2.e.a, a₂ = −1 − χ(2).
#[test]
fn conjugate_characters_are_told_apart_also_in_an_older_store() {
    let sandbox = Sandbox::new();
    let of = |character: u64| {
        sandbox.json(&format!("orbits 13 --character {character} --store s.db")).remove(0)
    };
    let (first, second) = (of(4), of(10));
    assert_eq!(first["q_expansion"][1], json!(["-2", "1"]));
    for (orbit, angle) in [(&first, "1/6"), (&second, "5/6")] {
        let expected = json!([{"n": 2, "angle": angle, "value": ["1", "-1"]}]);
        assert_eq!(orbit["character_values"], expected);
    }
    assert_eq!(of(4), first);
    sandbox.text("store verify --deep --store s.db");
    forget(&sandbox.database("s.db"), "kind = 'character values'");
    assert_eq!(of(4), first);
    sandbox.refuses("orbits 11 --dimension 0", "--dimension must be at least 1");
}
