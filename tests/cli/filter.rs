//! Levels from the filter: how they are marked, and how they are stored.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

#[test]
fn the_filter_gives_the_same_classes_and_marks_them() {
    let sandbox = Sandbox::new();
    let [mut filtered, proved] =
        ["filter", "ternary"].map(|search| sandbox.json(&format!("35..40 --search {search}")));
    for class in &mut filtered {
        // 36 is a square.
        assert_eq!(class["level_complete"] == "probable", class["conductor"] != 36);
        class["level_complete"] = "proved".into();
    }
    assert_eq!(filtered, proved);
    assert_eq!(sandbox.json("newforms 37 --search filter")[1]["level_complete"], "probable");
    let row = sandbox.json("11 --search filter --columns level_complete");
    assert_eq!(row[0], json!({"level_complete": "probable"}));
}

/// Level 41 has newforms, and none is rational.
#[test]
fn every_format_says_so_even_where_there_is_no_curve() {
    let sandbox = Sandbox::new();
    for command in ["41", "newforms 41", "41 --columns label", "41 --format latex"] {
        assert!(sandbox.text(&format!("{command} --search filter")).contains("probably complete"));
        assert!(!sandbox.text(command).contains("probably"), "{command}");
    }
    for command in ["41 --format allcurves", "41 --format count", "newforms 41 --format aplist"] {
        let warning = sandbox.run(&format!("{command} --search filter")).stderr;
        assert!(warning.contains("conductor 41 is complete with high probability"), "{command}");
    }
    assert!(sandbox.run("41 --search filter --format csv").stderr.contains("does not prove"));
    assert_eq!(sandbox.run("orbits 41 --dimension 3 --search filter").status, Some(2));
}

#[test]
fn a_probable_level_is_stored_apart_until_it_is_proved() {
    let sandbox = Sandbox::new();
    sandbox.text("388..390 --search filter --generators --store a.db");
    let sql = "SELECT group_concat(DISTINCT kind) FROM (SELECT kind FROM entries WHERE level = 389 ORDER BY kind)";
    let kinds: String = sandbox.database("a.db").query_row(sql, [], |row| row.get(0)).unwrap();
    assert_eq!(kinds, "probable classes,probable generators,probable newforms,probable rank bound");

    let sets = |command: &str| -> [Value; 3] {
        let last = sandbox.json(command).pop().unwrap();
        ["complete", "probable", "gaps"].map(|key| last[key].clone())
    };
    let probable = [json!([]), json!([[388, 390]]), json!([])];
    assert_eq!(sets("store status --store a.db"), probable);
    assert_eq!(sets("store merge a.db --store b.db --expect 388..390"), probable);
    assert!(sandbox.text("store verify --deep --store b.db").contains("0 failed"));
    assert!(
        sandbox
            .run("store export out --store b.db")
            .stderr
            .contains("388..390 is complete with high")
    );
    assert!(sandbox.read("out/allcurves/allcurves.00388-00390").starts_with("389 a 1"));

    assert_eq!(sandbox.json("389 --store b.db")[0]["level_complete"], "proved");
    let [complete, probable, _] = sets("store status --store b.db");
    assert_eq!([complete, probable], [json!([[389, 389]]), json!([[388, 388], [390, 390]])]);
}
