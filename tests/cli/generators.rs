//! Generators and Heegner points. Regulators and Sha are from John Cremona's tables.

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, column, fields};
use crate::store::{forge_entry, forget};

#[test]
fn curves_of_rank_0_to_3() {
    let rows = Sandbox::new().json("curve 571a1 681b1 37a1 389a1 5077a1 --generators");
    let column = |key| column(&rows, key);
    assert_eq!(column("sha"), json!([4, 9, 1, 1, 1]));
    let regulators = ["1", "1", "0.0511114082399688", "0.152460177943144", "0.417143558758384"];
    assert_eq!(column("regulator"), json!(regulators));
    assert_eq!(column("algebraic_rank_proved"), json!([true, true, true, true, true]));
    assert_eq!(column("rank_bounds"), json!([[0, 0], [0, 0], [1, 1], [2, 2], [3, 3]]));
    assert_eq!(rows[2]["generators"], json!([["0", "0"]]));
    assert_eq!(rows[4]["analytic_rank_proved"], true);
}

#[test]
fn a_curve_beyond_the_search_limit_has_the_same_generators() {
    let sandbox = Sandbox::new();
    for curve in ["[0,-1,1,-929,-10595]", "[0,1,1,13,42]", "[0,1,1,-2,0]"] {
        let command = format!("curve {curve} --generators --no-store --search-limit");
        let [inside, beyond] =
            [1000, 1].map(|limit| sandbox.json(&format!("{command} {limit}")).remove(0));
        assert!(inside["sha"].is_number());
        let keys = ["generators", "regulator", "sha"];
        assert_eq!(fields(&inside, keys), fields(&beyond, keys));
    }
}

#[test]
fn the_published_files_and_the_exports() {
    let sandbox = Sandbox::new();
    sandbox.text("1..100 --format count");
    let allgens = sandbox.text("1..70 --format allgens");
    assert!(allgens.contains("37 a 1 [0,0,1,-1,0] 1 [] [0:0:1]\n"));
    assert!(allgens.contains("65 a 1 [1,0,0,-1,0] 1 [2] [1:0:1] [0:0:1]\n"));
    let allbsd =
        "37 a 1 [0,0,1,-1,0] 1 1 1 5.98691729246392 0.305999773834052 0.0511114082399688 1\n";
    assert!(sandbox.text("37 --format allbsd").starts_with(allbsd));

    // The next curve of positive rank has conductor 77.
    sandbox.text("store export ecdata");
    assert!(sandbox.read("ecdata/allgens/allgens.00000-00076").starts_with(&allgens));
    sandbox.text("store export sage.db");
    let database = sandbox.database("sage.db");
    let sql = "SELECT gens FROM t_curve WHERE curve = ?";
    let gens =
        |curve| database.query_row(sql, [curve], |row| row.get::<_, Option<String>>(0)).unwrap();
    let expected = [Some("[]".into()), Some("[[0,0,1]]".into()), None];
    assert_eq!(["11a1", "37a1", "77a1"].map(gens), expected);
}

#[test]
fn what_is_not_found_in_time_is_incomplete_and_is_not_stored() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run("37 38 --generators --time-limit 0 --format json");
    let rows: Vec<Value> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!((outcome.status, rows.len()), (Some(1), 4));
    assert!(outcome.stderr.contains("37a1 is incomplete"));
    let curve = &rows[0]["curves"][0];
    assert!(curve["generators"].is_null() && curve["sha"].is_null());
    assert_eq!(curve["predicted_regulator"], "0.0511114082400");

    // Once stored, they take no time.
    assert_eq!(sandbox.text("37 --generators"), sandbox.text("37 --generators --time-limit 0"));
}

#[test]
fn verify_finds_a_generator_that_is_not_saturated() {
    let sandbox = Sandbox::new();
    sandbox.text("37 91 --generators --store s.db");
    sandbox.text("store verify --deep --store s.db");
    let data = r#"[[[["1","0"]],"0.204445632959875",1]]"#;
    forge_entry(&sandbox.database("s.db"), ("generators", 37, "a"), data);
    let outcome = sandbox.run("store verify --store s.db");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.stdout.contains("the generators of 37a are wrong"));
}

/// The table of Rodriguez-Villegas, *Computing central values of L-functions*, §4.
#[test]
fn heegner_indices_of_37a() {
    let rows = Sandbox::new().json("heegner 37a --from -100 --to -5");
    let column = |key: &str| Value::from_iter(rows.iter().rev().map(|row| row[key].clone()));
    assert_eq!(column("d"), json!([-7, -11, -40, -47, -67, -71, -83, -84, -95]));
    assert_eq!(column("index"), json!([1, -1, -2, 1, -6, -1, 1, 1, 0]));
    assert_eq!((&rows[0]["point"], &rows[4]["point"][0]), (&Value::Null, &json!("6")));
}

#[test]
fn heegner_in_rank_3_and_its_refusals() {
    let sandbox = Sandbox::new();
    let rows = sandbox.json("heegner 5077a --from -60 --to -1");
    assert!(rows.len() > 3 && rows.iter().all(|row| row["index"] == 0));
    sandbox.refuses("heegner 37a --discriminant -8", "is inert: try -7, -11, -40");
    sandbox.refuses("heegner 37a --discriminant -111", "ramifies");
    sandbox.refuses("heegner 37a --discriminant -28", "not a fundamental");
    sandbox.refuses("heegner 37a --discriminant 5", "not negative");
    sandbox.refuses("heegner 37a --discriminant -9223372036854775808", "too large");
    sandbox.refuses("heegner 37a --from -5 --to -100", "backwards");
    sandbox.refuses("heegner 37a --from 1 --to 100", "no discriminant");
}

#[test]
fn csv_and_latex_have_the_generators() {
    let sandbox = Sandbox::new();
    let csv = sandbox.text("43 --generators --format csv");
    assert!(csv.contains(",generators,regulator,sha,sha_is_analytic,algebraic_rank_proved,"));
    assert!(csv.ends_with(",\"[[0,0]]\",0.0628165070874876,1,true,true,,1,1,,,\n"), "{csv}");
    let latex = sandbox.text("43 --generators --format latex");
    assert!(latex.contains("$(0,\\allowbreak 0)$; regulator 0.0628165070874876; analytic Sha 1"));
}

/// The regulators are from PARI's `ellrank` and `ellsaturation`.
#[test]
fn points_and_bounds_need_no_l_series() {
    let sandbox = Sandbox::new();
    for (curve, regulator, bounds, under_grh) in [
        ("[1,0,0,-11690287988320,-8201500993088281600]", "12.7321082061", json!([1, 1]), None),
        ("[1,0,0,-167136621717,26299962235235169]", "14.1701383428", json!([1, 1]), None),
        ("[0,0,1,-23737,960366]", "10423.479888", json!([8, null]), Some(8)),
        ("[-6116626690992,5822588213063936640]", "33274.544295", json!([7, null]), Some(7)),
    ] {
        let report = &sandbox.json(&format!("curve {curve} --generators"))[0];
        assert!(report["regulator"].as_str().unwrap().starts_with(regulator), "{report}");
        let keys = ["rank_bounds", "rank_bound_under_grh"];
        assert_eq!(fields(report, keys), json!([bounds, under_grh]));
        assert_eq!(report["algebraic_rank_proved"], under_grh.is_none());
    }
    assert!(sandbox.text("curve [0,0,1,-23737,960366] --generators").contains("8 under GRH"));
}

#[test]
fn stored_generators_gain_their_bound_and_a_wrong_one_is_found() {
    let sandbox = Sandbox::new();
    let expected = sandbox.text("389 --generators --store s.db");
    let store = sandbox.database("s.db");
    forget(&store, "kind = 'rank bound'");
    assert_eq!(sandbox.text("389 --generators --store s.db"), expected);
    sandbox.text("store verify --store s.db");
    forge_entry(&store, ("rank bound", 389, "a"), "1");
    let report = sandbox.run("store verify --store s.db").stdout;
    assert!(report.contains("the rank bound of 389a is wrong"));
}

#[test]
fn a_costly_label_is_left_out_or_refused_with_the_way_round() {
    let sandbox = Sandbox::new();
    let report = &sandbox.json("curve [-44100,0] --generators")[0];
    assert_eq!([&report["label"], &report["rank_bounds"]], [&json!(null), &json!([2, 2])]);
    assert!(report["notes"][0].as_str().unwrap().contains("time limit"));
    sandbox.refuses("curve 705600.vn2 --time-limit 2", "equation is quicker");
}

#[test]
fn curves_and_l_values_can_be_twisted() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("curve 11a1 --twist -3"), sandbox.json("curve 99d2"));
    assert_eq!(sandbox.json("lvalue 11a1 --twist -3"), sandbox.json("lvalue 99d2"));
    sandbox.refuses("curve 11a1 --twist 0", "no twist by 0");
}

/// PARI confirms each point, index and height.
#[test]
fn heegner_points_of_root_number_plus_one() {
    let sandbox = Sandbox::new();
    let of = |line: &str| sandbox.json(&format!("heegner {line}")).remove(0);
    let first = of("11a1 --discriminant -7");
    assert_eq!(first["point"], json!([["1/2", "-1/2"], ["-2", "-2"]]));
    // This one is wrong by a torsion point if the cusp 0 is forgotten.
    let moved = of("38a1 --discriminant -15");
    assert_eq!(moved["point"], json!([["3/8", "-11/8"], ["-157/16", "-11/16"]]));
    for (line, index, height) in [
        ("11a3 --discriminant -7", 1, "0.555680735709940"),
        ("14a1 --discriminant -31", 1, "0.913423144234472"),
        ("17a1 --discriminant -4", 1, "0.509074358672685"),
        ("681b1 --discriminant -8", 3, "22.1899373998546"),
        ("389a1 --discriminant -7", 0, "0"),
    ] {
        let found = of(line);
        assert_eq!((&found["index"], &found["height"]), (&index.into(), &height.into()), "{line}");
    }
}

/// The regulator is PARI's.
#[test]
fn points_whose_index_has_no_useful_bound_say_how_far_they_are_saturated() {
    let curve = "[1,1,0,-13090855380197225497885639100,565556190731874633970553888696412336858000]";
    let found = Sandbox::new().json(&format!("curve {curve} --generators")).remove(0);
    assert_eq!(found["points"].as_array().unwrap().len(), 8);
    assert_eq!(found["saturated_to"], 997);
    assert!(found["generators"].is_null() && found["algebraic_rank_proved"] == true);
    assert!(found["regulator"].as_str().unwrap().starts_with("5575435.849"));
}
