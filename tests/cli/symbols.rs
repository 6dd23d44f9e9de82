//! `symbol`, `lvalue` and `padic-l`, and `curve` beyond the search limit.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, fields};

fn number(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn symbols_at_cusps_by_denominator_and_on_manin_symbols() {
    let sandbox = Sandbox::new();
    for engine in ["exact", "numerical"] {
        let rows = sandbox.json(&format!("symbol 11a1 0 -14/50 1/0 --engine {engine}"));
        let shown = rows.iter().map(|row| fields(row, ["cusp", "plus", "minus", "engine"]));
        let expected = [
            ["0", "1/5", "0", engine],
            ["-7/25", "-3/10", "-1/2", engine],
            ["oo", "0", "0", engine],
        ];
        assert_eq!(Value::from_iter(shown), json!(expected));
    }
    assert_eq!(sandbox.json("symbol 37a1 --denominator 25").len(), 20);
    assert_eq!(sandbox.json("symbol 11a1 --all-manin").len(), 12);
    assert_eq!(sandbox.json("symbol 11a2 3/11 --twist -11"), sandbox.json("symbol 121d3 3/11"));
}

#[test]
fn an_assumed_manin_constant_is_declared() {
    let sandbox = Sandbox::new();
    let line = "symbol [0,0,1,-6,6] 1/3 --engine numerical";
    assert!(sandbox.text(line).contains("assumes"));
    assert_eq!(sandbox.json(line)[0]["assumes_manin_constant"], true);
    sandbox.text("1017");
    assert_eq!(sandbox.json(line)[0]["assumes_manin_constant"], false);
}

#[test]
fn derivatives_are_exact_zeros_only_where_that_is_proved() {
    let sandbox = Sandbox::new();
    let value = |line: &str| sandbox.json(&format!("lvalue {line}"))[0]["value"].clone();
    assert_eq!(value("11a1 --digits 25"), "0.2538418608559106843377589");
    assert_eq!(value("5077a1 --derivative 3"), "10.3910994007158");
    assert!(sandbox.text("lvalue 11a1 --digits 70000").len() > 70000);
    for line in ["37a1", "389a1 --derivative 1", "5077a1 --derivative 1", "5077a1 --derivative 2"] {
        assert_eq!(value(line), "0", "{line}");
    }
    assert_eq!(value("[1,-1,0,-79,289] --derivative 2 --digits 5"), "0.00000");
}

/// The values are Abel sums of the plain series, by PARI/GP.
#[test]
fn twists_by_primitive_and_imprimitive_characters() {
    let sandbox = Sandbox::new();
    for (line, re, im) in [
        ("11a1 --character 7.2", 1.997106827, 1.328439294),
        ("11a1 --character 7.3", 0.241450526, -1.894716811),
        ("11a3 --character 11.2", 0.520642908, 0.156599728),
        ("37a1 --character 5.4", 5.354861617, 0.000000000),
        ("37b1 --character 16.3", 2.309494638, -0.956624001),
        ("27a1 --character 9.2", 1.004473732, -0.177115820),
        ("14a1 --character 35.22", 1.097534145, 0.479212839),
        ("11a1 --character 22.3", 1.547539741, -0.036798021),
        ("11a1 --character 6.1", 1.057674420, 0.000000000),
        ("36a1 --character 12.11", 1.214325324, 0.000000000),
        ("121d1 --character 11.4", 0.914628486, 1.090630989),
    ] {
        let row = &sandbox.json(&format!("lvalue {line}"))[0];
        let error = (number(&row["value"][0]) - re).hypot(number(&row["value"][1]) - im);
        assert!(error < 1e-8, "{line}: {row}");
    }
    assert_eq!(sandbox.json("lvalue 11a1 --character 3.2")[0]["algebraic_part"], json!(["1"]));
}

#[test]
fn a_series_has_the_precision_that_was_asked_for() {
    let row = &Sandbox::new().json("padic-l 11a1 5 --terms 2 --precision 3")[0];
    let expected = json!([{"value": "605", "precision": 6}, {"value": "95", "precision": 3}]);
    assert_eq!([&row["p"], &row["coefficients"]], [&json!(5), &expected]);
}

#[test]
fn the_series_give_what_the_tables_do() {
    let sandbox = Sandbox::new();
    for model in
        ["[0,0,1,0,0]", "[0,0,1,-30,63]", "[0,0,1,-270,-1708]", "[0,1,1,-2,0]", "[0,0,1,-7,6]"]
    {
        let [summed, exact, tabulated] =
            ["--search-limit 0 --engine numerical", "--search-limit 0 --engine exact", ""]
                .map(|limit| sandbox.json(&format!("curve {model} --no-store {limit}")).remove(0));
        assert_eq!(summed["label"], Value::Null);
        assert!(!exact["notes"].to_string().contains("assume"), "{model}");
        for key in [
            "analytic_rank",
            "analytic_rank_proved",
            "l_value",
            "l_ratio",
            "degree",
            "manin_constant",
            "optimal",
        ] {
            assert_eq!([&summed[key], &exact[key]], [&tabulated[key]; 2], "{key} of {model}");
        }
    }
}

#[test]
fn a_cheap_proof_replaces_stevenss_conjecture() {
    let sandbox = Sandbox::new();
    let line = "curve [0,-1,1,0,0] --search-limit 0";
    let notes = |options| sandbox.json(&format!("{line} {options}"))[0]["notes"].to_string();
    assert!(notes("--engine numerical").contains("Stevens"));
    assert!(!notes("").contains("Stevens"));
    let hurried = sandbox.json("curve [0,0,1,-79,342] --engine exact --time-limit 1").remove(0);
    assert!(hurried["degree"].is_null() && hurried["notes"].to_string().contains("exact engine"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let sandbox = Sandbox::new();
    for (line, cause) in [
        ("symbol 11a1 0/0", "not a cusp"),
        ("symbol 11a1 x", "not a cusp"),
        ("symbol 11a1 --denominator 0", "positive"),
        ("symbol 11a1 --denominator 10^15", "memory"),
        ("symbol 11a1 0 --twist 0", "twist by 0"),
        ("symbol [0,0,1,-100003,7] 0 --engine exact", "too large"),
        ("lvalue 11a1 --character 7.x", "Conrey"),
        ("lvalue 11a1 --character 6.3", "share the factor"),
        ("lvalue 11a1 --digits 0", "--digits"),
        ("lvalue 5077a1 --derivative 3 --digits 10^6", "days"),
        ("padic-l 27a1 3", "additive"),
        ("padic-l 11a1 4", "not a prime"),
        ("padic-l 11a1 5 --terms 0", "--terms"),
    ] {
        sandbox.refuses(line, cause);
    }
}
