//! `findcurves curve`.

use serde_json::{Value, json};

use crate::formats::ALLCURVES;
use crate::sandbox::{Sandbox, column};

#[test]
fn every_name_of_a_curve_gives_the_same_report() {
    let sandbox = Sandbox::new();
    let expected = sandbox.json("curve 11a1");
    assert_eq!(expected[0]["lmfdb_label"], "11.a2");
    assert_eq!([&expected[0]["l_ratio"], &expected[0]["degree"]], [&json!("1/5"), &json!(1)]);
    let local = json!([{
        "p": 11, "kodaira": "I5", "tamagawa": 5, "reduction": "split",
        "conductor_exponent": 1, "discriminant_exponent": 5,
    }]);
    assert_eq!(expected[0]["local_data"], local);
    for name in [
        "11A1",
        "11a",
        "11.a2",
        "[0, -1, 1, -10, -20]",
        "0 -1 1 -10 -20",
        "y^2 + y = x^3 - x^2 - 10x - 20",
        "-y^2-y+x^3-x^2=10x+20",
        "https://www.lmfdb.org/EllipticCurve/Q/11/a/2",
    ] {
        assert_eq!(sandbox.json(&format!("curve {name}")), expected, "{name}");
    }
    assert_eq!(sandbox.json("curve 990h")[0]["label"], "990h3");
}

#[test]
fn another_model_gives_the_minimal_one_and_says_so() {
    let sandbox = Sandbox::new();
    for model in ["[-16,16]", "[-1,1/4]", "y^2=4x^3-4x+1"] {
        let mut report = sandbox.json(&format!("curve {model}")).remove(0);
        assert!(report.as_object_mut().unwrap().shift_remove("given_ainvs").is_some());
        assert_eq!([report], sandbox.json("curve 37a1")[..]);
        assert!(sandbox.text(&format!("curve {model}")).contains("not a reduced minimal model"));
    }
}

/// The values are from PARI/GP.
#[test]
fn a_conductor_too_large_to_search_gets_what_the_equation_gives() {
    let sandbox = Sandbox::new();
    let report = &sandbox.json("curve [0,0,0,-1000003,0] --time-limit 0")[0];
    assert_eq!(report["conductor"], json!(64_000_384_000_576_u64));
    assert_eq!([&report["torsion"], &report["tamagawa_product"]], [&json!([2]), &json!(2)]);
    assert_eq!([&report["label"], &report["optimal"]], [&Value::Null; 2]);
    assert!(sandbox.text("curve [0,0,0,-1000003,0] --time-limit 0").contains("left out"));
    assert_eq!(sandbox.json("curve [0,0,1,-1,0] --search-limit 36")[0]["label"], Value::Null);
    let past_all_levels = "curve 37a1 --twist 5209 --search-limit 100000000000 --time-limit 1";
    assert_eq!(sandbox.json(past_all_levels)[0]["label"], Value::Null);
}

#[test]
fn the_published_files_and_our_own_output_are_read_back() {
    let sandbox = Sandbox::new();
    let labels = |text: &str| -> Vec<String> {
        let outcome = sandbox.run_with_input("curve --input - --format json", text.as_bytes());
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        let label =
            |line| serde_json::from_str::<Value>(line).unwrap()["label"].as_str().unwrap().into();
        outcome.stdout.lines().map(label).collect()
    };
    let all: Vec<String> =
        ALLCURVES.lines().map(|line| line.split(' ').take(3).collect()).collect();
    let first: Vec<String> = all.iter().filter(|label| label.ends_with('1')).cloned().collect();
    assert_eq!(labels(ALLCURVES), all);
    for format in ["csv", "alldegphi", "opt_man", "alllabels"] {
        assert_eq!(labels(&sandbox.text(&format!("1..150 --format {format}"))), all, "{format}");
    }
    for format in ["json", "curves", "aplist", "allisog", "degphi"] {
        assert_eq!(labels(&sandbox.text(&format!("1..150 --format {format}"))), first, "{format}");
    }
    for format in ["json", "csv"] {
        let text = sandbox.text(&format!("curve 37b2 11a --format {format}"));
        assert_eq!(labels(&text), ["37b2", "11a1"]);
    }
}

/// The degrees and the height are from PARI/GP, and a regulator of rank 0 is 1.
#[test]
fn the_errors_of_the_published_tables_are_not_ours() {
    let sandbox = Sandbox::new();
    let (labels, degrees): (Vec<&str>, Vec<u64>) = [
        ("190096b1", 93312),
        ("190096b2", 279936),
        ("333270bu1", 5412814848),
        ("359282a1", 2564352),
        ("369194a1", 1800560),
        ("375410g1", 58195968),
        ("377034t1", 80769024),
        ("389774b1", 1422592),
        ("457226e1", 12496320),
        ("461342l1", 48743424),
        ("463834b1", 10483200),
    ]
    .into_iter()
    .unzip();
    let rows = sandbox.json(&format!("curve {}", labels.join(" ")));
    assert_eq!(column(&rows, "degree"), json!(degrees));
    let rows = sandbox.json("curve 120054bc1 495198m3 --generators");
    assert_eq!(column(&rows, "regulator"), json!(["1", "55.0308626032878"]));
}
