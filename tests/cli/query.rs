//! `query`: its answers beside a plain filter of the JSON, what it says of them, and its index.

use std::cmp::Ordering;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, column};
use crate::store::forget;

const KEYS: &str = "label,conductor,analytic_rank,torsion,torsion_order,sha,class_size,degree,cm,j_invariant,optimal,\
    discriminant,real_period,regulator";

/// Knuth's linear congruential generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, n: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % n
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), String::from)
}

fn number(value: &Value) -> Option<f64> {
    let text = text(value);
    let (above, below) = text.split_once('/').unwrap_or((&text, "1"));
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
}

/// Some conditions that one curve meets, which also thin out the list.
fn conditions(dice: &mut Dice, curves: &mut Vec<Value>) -> String {
    let (model, mut words) = (curves[dice.below(curves.len())].clone(), String::new());
    for (flag, key) in [
        ("", "conductor"),
        ("--rank", "analytic_rank"),
        ("--sha", "sha"),
        ("--class-size", "class_size"),
        ("--degree", "degree"),
    ] {
        let Some(n) = model[key].as_u64().filter(|_| dice.below(3) == 0) else { continue };
        let (word, range) = match dice.below(if flag.is_empty() { 2 } else { 4 }) {
            0 => (format!("{n}"), n..=n),
            1 => (format!("{}..{}", n.div_ceil(2), 2 * n), n.div_ceil(2)..=2 * n),
            2 => (format!("{n}.."), n..=u64::MAX),
            _ => (format!("..{n}"), 0..=n),
        };
        words += &format!(" {flag} {word}");
        curves.retain(|curve| curve[key].as_u64().is_some_and(|n| range.contains(&n)));
    }
    for (flag, key) in [("--torsion", "torsion"), ("--cm", "cm"), ("--j-invariant", "j_invariant")]
    {
        if dice.below(5) == 0 {
            words += &format!(" {flag} {}", text(&model[key]));
            curves.retain(|curve| curve[key] == model[key]);
        }
    }
    if dice.below(4) == 0 {
        words += " --optimal";
        curves.retain(|curve| curve["optimal"] == true);
    }
    words
}

#[test]
fn a_query_is_a_plain_filter_and_sort_of_the_json() {
    let (sandbox, mut dice) = (Sandbox::new(), Dice(1));
    let mut all = sandbox.json(&format!("1..130 389 --columns {KEYS}"));
    let without_points = sandbox.json(&format!("131..220 --columns {KEYS} --no-store")).into_iter();
    sandbox.text("131..220");
    all.extend(without_points.map(|mut curve| {
        if curve["analytic_rank"] != 0 {
            (curve["sha"], curve["regulator"]) = (Value::Null, Value::Null);
        }
        curve
    }));
    all.sort_by_key(|curve| curve["conductor"].as_u64());

    for _ in 0..120 {
        let mut expected = all.clone();
        let mut words = conditions(&mut dice, &mut expected);
        assert_eq!(
            sandbox.json(&format!("query {words} --count")),
            [json!({ "count": expected.len() })],
            "{words}"
        );
        let keys = Vec::from_iter(
            KEYS.split(',').filter(|key| !["label", "torsion", "optimal"].contains(key)),
        );
        if let Some(&key) = keys.get(dice.below(keys.len() + 3)) {
            let sign = [1.0, -1.0][dice.below(2)];
            words += &format!(" --sort {}{key}", if sign < 0.0 { "-" } else { "" });
            let value = |curve: &Value| number(&curve[key]).map_or(f64::INFINITY, |x| sign * x);
            expected.sort_by(|a, b| value(a).partial_cmp(&value(b)).unwrap_or(Ordering::Equal));
        }
        let [offset, limit] = [dice.below(3), [0, 1, 20, 5000, 5000][dice.below(5)]];
        let found = sandbox
            .json(&format!("query {words} --offset {offset} --limit {limit} --columns {KEYS}"));
        assert!(
            found.iter().eq(expected.iter().skip(offset).take(limit)),
            "{words} {offset} {limit}"
        );
    }
}

#[test]
fn each_format_has_the_lines_of_the_whole_levels() {
    let sandbox = Sandbox::new();
    for format in [
        "allgens",
        "allcurves",
        "opt_man",
        "allbsd",
        "intpts",
        "galrep",
        "allbigsha",
        "gp",
        "csv --columns all --digits 20",
    ] {
        let whole = sandbox.text(&format!("37..66 --format {format}"));
        assert_eq!(sandbox.text(&format!("query --format {format}")), whole, "{format}");
    }
}

#[test]
fn what_was_not_searched_is_said_and_not_computed() {
    let sandbox = Sandbox::new();
    sandbox.text("1..50");
    let says = |arguments: &str, output: &str, notes: &[&str]| {
        let outcome = sandbox.run(arguments);
        assert_eq!(outcome.stdout, output, "{arguments}");
        assert!(notes.iter().all(|note| outcome.stderr.contains(note)), "{outcome:?}");
    };
    for _ in 0..2 {
        says(
            "query 40..10^9 --rank 2 --count",
            "0\n",
            &["stored conductors 40..50\n", "51..1000000000 are not in the store"],
        );
        says("query 389 --count", "0\n", &["no conductor was searched"]);
        says(
            "query --rank 1 --sha 1 --count",
            "0\n",
            &["conductor 37, 43 have no Sha", "--generators", "Swinnerton-Dyer"],
        );
        says(
            "query 43 --format csv --columns label,regulator",
            "label,regulator\n43a1,\n",
            &["43 have no generators"],
        );
        says("query 43 --format allgens", "", &["43 have no generators"]);
        says(
            "query 44 --optimal --format json --columns congruence_number",
            "{\"congruence_number\":null}\n",
            &["44 have no congruence"],
        );
    }
    sandbox.text("66 234446");
    says("query 1..66 --format allbigsha --limit 1", "66 b 3 [1,1,1,-352,-2689] 0 2 4\n", &[]);
    says("query --sort -label --limit 1 --format alllabels", "234446 c 1 234446 c 1\n", &[]);
    says("query --rank 2 --count", "0\n", &["rank of 1 curve, which is numerical"]);
    sandbox.text("1009 --search filter");
    says("query 1009 --count", "0\n", &["1009 is complete with high probability"]);
}

/// The other store stands for a version that keeps no index.
#[test]
fn the_index_follows_entries_that_were_changed_without_it() {
    let sandbox = Sandbox::new();
    sandbox.text("37 43 --store s.db");
    sandbox.text("37 53 --generators --store other.db");
    let labels = |words: &str| {
        column(&sandbox.json(&format!("query --store s.db --rank 1 {words}")), "label")
    };
    assert_eq!([labels(""), labels("--sha 1")], [json!(["37a1", "43a1"]), json!([])]);

    let store = sandbox.database("s.db");
    store.execute("ATTACH ? AS other", [sandbox.path("other.db").to_str()]).unwrap();
    for table in ["entries", "checksums"] {
        store
            .execute(&format!("INSERT OR IGNORE INTO {table} SELECT * FROM other.{table}"), [])
            .unwrap();
    }
    forget(&store, "level = 43");
    for damage in [
        "SELECT 1",
        "UPDATE curve_index SET data = zeroblob(length(data))",
        "UPDATE curve_index SET data = 'text', crc = 'text'",
        "UPDATE curve_index SET level = level + 16 WHERE level = 53; UPDATE curve_index SET level = 53 WHERE level = 37",
        "DROP TABLE main.curve_index",
    ] {
        store.execute_batch(damage).unwrap();
        assert_eq!(labels("--sha 1"), json!(["37a1", "53a1"]), "{damage}");
    }
}

#[test]
fn a_bad_query_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("query", "there is no store");
    assert!(sandbox.is_empty());
    sandbox.text("11");
    for (arguments, cause) in [
        ("--no-store", "needs a store"),
        ("--rank 4..2", "backwards"),
        ("--rank 4-2", "backwards"),
        ("--rank -1", "out of range"),
        ("--sha many", "refused"),
        ("--torsion 2,2,2", "two cyclic factors"),
        ("--torsion 2*4", "not a group"),
        ("--cm 4", "not the discriminant"),
        ("--cm -1", "not the discriminant"),
        ("--j-invariant 0.5", "refused"),
        ("--sort height", "no column"),
        ("--sort ainvs", "only by a number"),
        ("--format aplist", "no format"),
        ("--format gp --columns label", "own columns"),
    ] {
        sandbox.refuses(&format!("query {arguments}"), cause);
    }
}
