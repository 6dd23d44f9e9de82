//! Files of curves as other people make them, and the published files as we write them.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, column};

fn with_file(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("f"), text).unwrap();
    sandbox
}

#[test]
fn each_sample_gives_its_labels_or_is_refused() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/files");
    let expected: Value =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let sandbox = Sandbox::new();
    for (name, labels) in expected.as_object().unwrap() {
        fs::copy(folder.join(name), sandbox.path(name)).unwrap();
        let line = format!("curve --input {name}");
        let refusal = match name.as_str() {
            "count.txt" => Some("`count` file"),
            "label-contradicts.csv" => Some("line 2: the label 11a1 contradicts"),
            "no-such-label.txt" => Some("line 2: there is no curve 11a9"),
            _ => None,
        };
        match refusal {
            Some(cause) => drop(sandbox.refuses(&line, cause)),
            None => assert_eq!(column(&sandbox.json(&line), "label"), *labels, "{name}"),
        }
    }
    let outcome = sandbox.run("curve --input workbook.xlsx --format csv");
    assert!(outcome.stderr.contains("only the sheet `curves`"));
    assert!(outcome.stdout.ends_with(",E₂\n"));
}

#[test]
fn every_label_of_a_row_must_be_its_curves() {
    for text in [
        "11 a 2 [0,-1,1,-10,-20] 0 5",
        "label,lmfdb_label\n11a1,11.a1",
        "11a1 11.a1",
        "lmfdb_iso,ainvs\n37.b,\"[0,0,1,-1,0]\"",
        "{\"label\":\"11a3\",\"ainvs\":[0,-1,1,-10,-20]}",
    ] {
        with_file(text).refuses("curve --input f", "contradicts");
    }
    // Above the search limit the conductors are still compared.
    with_file("5077a1 [0,0,1,-1,0]").refuses("curve --input f --search-limit 0", "conductor 37");
    let scaled = with_file("label,a4,a6\n37a1,-16,16").json("curve --input f");
    assert_eq!(scaled[0]["label"], "37a1");
}

#[test]
fn names_come_through_as_text() {
    let sandbox = with_file("label,a4,a6\n=SUM(A1),-1,0\n\"E², mine\",0,1\n,4,0");
    let names = column(&sandbox.json("curve --input f"), "name");
    assert_eq!(names, json!(["=SUM(A1)", "E², mine", null]));
    let csv = sandbox.text("curve --input f --format csv");
    let ends = [",name", ",'=SUM(A1)", ",\"E², mine\"", ","];
    assert!(csv.lines().zip(ends).all(|(line, end)| line.ends_with(end)), "{csv}");
    assert!(sandbox.text("curve --input f").contains("E², mine"));
}

#[test]
fn repeated_capitals_are_the_old_scheme() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run("curve 1728AA1 --format json");
    assert!(outcome.stdout.contains(r#""label":"1728ba1""#));
    assert!(outcome.stderr.contains("old scheme of capitals, as 1728ba1"));
    assert!(sandbox.run("lvalue 1728AA1").stderr.contains("old scheme"));
}

#[test]
fn class_990h_shows_its_optimal_curve_as_the_published_files_do() {
    let sandbox = Sandbox::new();
    for (format, start) in [
        ("degphi", "990 h 1 1728 {2,3} [1,-1,1,-1568,-4669]"),
        ("curves", "990 h 3 [1,-1,1,-1568,-4669] 1 6"),
        ("allisog", "990 h 1 [1,-1,1,-1568,-4669] [[1,-1,1,-96608,-11533373],"),
    ] {
        let text = sandbox.text(&format!("990 --format {format}"));
        assert!(text.lines().any(|line| line.starts_with(start)), "{text}");
        fs::write(sandbox.path("f"), text).unwrap();
        assert_eq!(sandbox.json("curve --input f")[7]["label"], "990h3");
    }
}

/// The published tables call curve 1 optimal, and `docs/tables.md` shows that it is not.
#[test]
fn class_390150gy_shows_its_optimal_curve_as_number_2() {
    let text = Sandbox::new().text("390150 --format degphi");
    assert_eq!(
        text.lines().find(|line| line.starts_with("390150 gy ")),
        Some("390150 gy 2 1881169920 {2,3,5,7} [1,-1,1,-217743149855,-39107871633311353]")
    );
}

#[test]
fn an_export_says_what_it_lacks_and_has_no_file_without_a_conductor() {
    let sandbox = Sandbox::new();
    sandbox.text("37..43 9999 --format count");
    let warning = sandbox.run("store export sage.db").stderr;
    assert!(warning.contains("allgens(N)"));
    assert!(warning.contains("run the levels 37..43, 9999 again with --generators"));
    sandbox.text("37..43 9999 --generators");
    assert_eq!(sandbox.run("store export out/").stderr, "");
    let names = sandbox.shell("ls out/count").stdout;
    assert_eq!(names, "count.00037-00043\ncount.09999-09999\n");
}

#[test]
fn pairs_are_c4_and_c6_by_a_flag_or_a_comment() {
    let sandbox = with_file("496 20008\n48,-216");
    let labels = |line: &str| Vec::from_iter(sandbox.json(line).iter().map(|c| c["label"].clone()));
    assert_eq!(labels("curve --input f --c4c6"), ["11a1", "37a1"]);
    assert_eq!(labels("curve --c4c6 496,20008 [0,0,1,-1,0]"), ["11a1", "37a1"]);
    assert_eq!(sandbox.json("lvalue c4=496,c6=20008"), sandbox.json("lvalue 11a1"));
    with_file("a4,a6\n-1,0").refuses("curve --input f --c4c6", "names a4 and a6");
    let outcome = with_file("# (c4,c6)\n(48,-216)").run("curve --input f");
    assert!(outcome.stdout.starts_with("37a1"), "{outcome:?}");
    assert!(outcome.stderr.contains("(c4,c6)"), "{outcome:?}");
}

#[test]
fn the_labels_of_an_old_download_are_checked() {
    let text = "labels = [\n\"11.a1\"]\ndata = [\n[0, -1, 1, -10, -20]]";
    with_file(text).refuses("curve --input f", "line 4: the label 11.a1 contradicts");
}

#[test]
fn series_keep_the_names_of_their_file() {
    let sandbox = with_file("name,a4,a6\n=E,-1,0");
    assert_eq!(sandbox.json("padic-l --input f 5")[0]["name"], "=E");
    assert!(sandbox.text("padic-l --input f 5").starts_with("=E: [0,0,0,-1,0] at 5"));
    let csv = sandbox.text("padic-l --input f 5 --terms 1 --format csv");
    assert!(csv.contains(",name\n") && csv.ends_with(",'=E\n"), "{csv}");
}

#[test]
fn a_second_export_replaces_the_first_and_no_other_file() {
    let sandbox = Sandbox::new();
    let names = || sandbox.shell("ls -A out/count").stdout;
    sandbox.text("1..20");
    sandbox.text("store export out/");
    fs::write(sandbox.path("out/count/count.00500-00600"), "mine").unwrap();
    sandbox.text("21..30");
    sandbox.text("store export out/");
    sandbox.text("store export out/");
    assert_eq!(names(), "count.00000-00030\ncount.00500-00600\n");

    sandbox.text("31..40");
    for name in ["out/opt_man/opt_man.00000-00040", "out/opt_man/opt_man.00035-00099"] {
        fs::write(sandbox.path(name), "mine").unwrap();
        sandbox.refuses("store export out/", &format!("{name} is in the way"));
        assert_eq!(sandbox.read(name), "mine");
        assert_eq!(names(), "count.00000-00030\ncount.00500-00600\n");
        fs::remove_file(sandbox.path(name)).unwrap();
    }
}
