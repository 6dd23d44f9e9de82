//! The output claims no more than is proved, and a limit of ours is worded as ours.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn a_twist_without_a_theorem_behind_it_says_so() {
    let sandbox = Sandbox::new();
    let proved = |arguments: &str| -> Vec<bool> {
        let rows = sandbox.json(&format!("twists {arguments}"));
        let even = rows.iter().filter(|row| row["root_number"] != -1);
        even.map(|row| row["proved"].as_bool().unwrap()).collect()
    };
    let unproved = "5077a --from -15240 --to -15228 --method theta";
    for arguments in [
        unproved,
        "14a --from -50 --to -1 --method theta",
        "14a --from -50 --to -1 --method theta --summary",
    ] {
        assert_eq!(proved(arguments).into_iter().max(), Some(false), "{arguments}");
    }
    assert!(sandbox.run(&format!("twists {unproved}")).stderr.contains("is not proved here"));
    // Gross's theorem, exact symbols, and a short range that `auto` checks row by row.
    for arguments in [
        "11a --from -50 --to -1 --method theta",
        "14a --from -50 --to 50 --method symbols",
        "14a --from -50 --to 50",
    ] {
        assert_eq!(proved(arguments).into_iter().min(), Some(true), "{arguments}");
    }
}

#[test]
fn the_last_digit_of_a_twist_is_rounded_correctly() {
    // PARI/GP has 0.786827169999220479….
    let rows = Sandbox::new().json("twists 11a --from -55 --to -55");
    assert_eq!(rows[0]["value"], json!("0.786827169999220"));
}

#[test]
fn a_rank_is_called_analytic_and_an_unproved_one_is_never_silent() {
    let sandbox = Sandbox::new();
    assert!(sandbox.text("37").contains("37a (37.a): analytic rank 1"));
    assert_eq!(sandbox.run("5077 --format allcurves").stderr, "");
    for line in ["234446 --format allcurves", "store export sage.db"] {
        let warning = "warning: the analytic rank 4 of 234446a is numerical";
        assert!(sandbox.run(line).stderr.contains(warning), "{line}");
    }
    assert_eq!(sandbox.run("234446 --format count").stderr, "");
}

#[test]
fn a_limit_of_ours_is_not_put_as_a_fact() {
    let sandbox = Sandbox::new();
    for (line, cause) in [
        ("stark-heegner 15a --discriminant 13", "we give"),
        ("padic-l 50a 5", "we give"),
        ("periods 11..20", "several levels, and this takes one"),
        ("2e9", "our limit"),
        ("symbol 11a --denominator 10^15", "would fit"),
        ("padic-l 11a 5 --precision 18 --method riemann", "that is --precision"),
    ] {
        sandbox.refuses(line, cause);
    }
}

#[test]
fn a_long_range_of_twists_begins_with_its_estimate() {
    let line = "findcurves twists 11a --from 5 --to 300000 --method symbols | head -n 1";
    assert!(Sandbox::new().shell(line).stderr.contains("minutes of processor time"));
}

#[test]
fn the_origin_is_not_called_verified() {
    let sandbox = Sandbox::new();
    let text = sandbox.text("stark-heegner 389a --discriminant 8");
    assert!(text.contains("the origin, to 6 digits") && !text.contains("Verified"), "{text}");
}

#[test]
fn sha_is_named_where_it_rests_on_the_manin_constant() {
    let line = "curve [0,0,0,-289,0] --search-limit 0 --engine numerical";
    let sandbox = Sandbox::new();
    assert!(sandbox.text(line).contains("L-ratio and L-value assume"));
    assert!(sandbox.text(&format!("{line} --generators")).contains("L-value and Sha assume"));
}
