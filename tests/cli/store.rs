//! The store: what it refuses, what `verify` finds, merging and exporting.

use std::fs;

use rusqlite::Connection;
use rusqlite::config::DbConfig;
use serde_json::{Value, json};

use crate::formats::ALLCURVES;
use crate::sandbox::Sandbox;

fn classes_at(store: &Connection, level: u32) -> String {
    let sql = "SELECT data FROM entries WHERE kind = 'classes' AND level = ?";
    store.query_row(sql, [level], |row| row.get(0)).unwrap()
}

/// Replaces a level's classes and their checksum, as a faulty program would have written them.
fn forge(store: &Connection, level: u32, data: &str) {
    forge_entry(store, ("classes", level, ""), data);
}

pub fn forge_entry(store: &Connection, (kind, level, name): (&str, u32, &str), data: &str) {
    let crc = crc32fast::hash(format!("{kind}\n{level}\n{name}\n{data}").as_bytes());
    let row = format!("WHERE kind = '{kind}' AND level = {level} AND name = '{name}'");
    assert_eq!(store.execute(&format!("UPDATE entries SET data = ? {row}"), [data]), Ok(1));
    store.execute(&format!("UPDATE checksums SET crc = ? {row}"), [crc]).unwrap();
}

/// Removes the entries that meet a condition, and their checksums.
pub fn forget(store: &Connection, condition: &str) {
    for table in ["entries", "checksums"] {
        store.execute(&format!("DELETE FROM {table} WHERE {condition}"), []).unwrap();
    }
}

/// The levels that `store verify` names.
pub fn failing(sandbox: &Sandbox, options: &str) -> Value {
    let outcome = sandbox.run(&format!("store verify --format json --store s.db {options}"));
    let summary: Value = serde_json::from_str(outcome.stdout.lines().last().unwrap()).unwrap();
    assert_eq!(outcome.status, Some(i32::from(summary["failed"] != json!([]))), "{outcome:?}");
    summary["failed"].clone()
}

#[test]
fn status_shows_ranges_and_gaps() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.json("store status")[0]["complete"], json!([]));
    assert!(sandbox.is_empty());
    sandbox.text("1..130 140..150");
    let status = sandbox.text("store status");
    assert!(status.contains("complete: 1..130, 140..150\ngaps: 131..139\n"), "{status}");
}

#[test]
fn one_class_of_a_large_level_is_computed_alone_and_leaves_the_store_sound() {
    let sandbox = Sandbox::new();
    let alone = sandbox.json("curve 20007c1 20007.b1 --generators --store s.db");
    sandbox.refuses("curve 20007zz1 --store s.db", "only 20007a to");
    assert!(!sandbox.text("store status --store s.db").contains("20007"));
    assert_eq!(failing(&sandbox, ""), json!([]));
    sandbox.text("20007 --store s.db");
    assert_eq!(sandbox.json("curve 20007c1 20007.b1 --generators --store s.db"), alone);
}

#[test]
fn a_stored_level_is_read_and_not_computed() {
    let sandbox = Sandbox::new();
    sandbox.text("11 --store s.db");
    forge(&sandbox.database("s.db"), 11, "[]");
    assert_eq!(sandbox.text("11 --format count --store s.db"), "11 0\n");
    assert_eq!(sandbox.text("11 --format count --store s.db --periods direct"), "11 1\n");
    assert_eq!(sandbox.text("11 --format count --store s.db --search homology"), "11 1\n");
    assert_eq!(failing(&sandbox, ""), json!([11]));
}

#[test]
fn damaged_and_missing_rows_are_found_refused_and_repaired() {
    let sandbox = Sandbox::new();
    let expected = sandbox.text("1..60 --format json --store s.db");
    assert_eq!(failing(&sandbox, "--deep"), json!([]));
    let damage = "
        UPDATE entries SET data = replace(data, '-7820', '-7821') WHERE level = 11;
        UPDATE entries SET data = x'ff00' WHERE level = 14 AND kind = 'newforms';
        UPDATE checksums SET crc = crc + 1 WHERE level = 15;
        DELETE FROM entries WHERE level = 22 AND kind = 'classes';
        DELETE FROM checksums WHERE level = 37 AND kind = 'classes';
        UPDATE entries SET level = 61 WHERE level = 59;
        UPDATE checksums SET level = 61 WHERE level = 59;
        UPDATE entries SET level = 'lost' WHERE level = 43;";
    sandbox.database("s.db").execute_batch(damage).unwrap();
    assert_eq!(failing(&sandbox, ""), json!([11, 14, 15, 22, 37, 43, 61]));

    let outcome = sandbox.run("37 --store s.db");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), ""));
    assert!(outcome.stderr.contains("s.db is damaged at level 37"), "{}", outcome.stderr);
    sandbox.text("store verify --repair --store s.db");
    assert_eq!(sandbox.text("1..60 --format json --store s.db"), expected);
    assert_eq!(failing(&sandbox, ""), json!([]));
}

/// Each copy of the value with one change: a number, a digit or a truth, or a list cut short.
fn mutations(value: &Value) -> Vec<Value> {
    match value {
        Value::Bool(truth) => vec![json!(!truth)],
        Value::Number(n) => vec![json!(n.as_i64().unwrap() + 1)],
        Value::String(text) if text.contains(char::is_alphabetic) => {
            vec![json!(format!("b{text}"))]
        }
        Value::String(text) => vec![json!(format!("1{text}"))],
        Value::Array(items) => {
            let changed = items.iter().enumerate().flat_map(|(i, item)| {
                let with = move |item| json!([&items[..i], &[item], &items[i + 1..]].concat());
                mutations(item).into_iter().map(with)
            });
            changed.chain(items.split_last().map(|(_, rest)| json!(rest))).collect()
        }
        _ => unreachable!("rows hold no objects"),
    }
}

#[test]
fn mathematics_finds_a_wrong_field_under_a_right_checksum() {
    let sandbox = Sandbox::new();
    sandbox.text("37 --store s.db");
    let store = sandbox.database("s.db");
    let sound: Value = serde_json::from_str(&classes_at(&store, 37)).unwrap();
    let mut needing_depth = 0;
    for wrong in mutations(&sound) {
        forge(&store, 37, &wrong.to_string());
        if failing(&sandbox, "--threads 1") == json!([]) {
            needing_depth += 1;
            assert_eq!(failing(&sandbox, "--deep"), json!([37]), "{wrong}");
        }
    }
    assert_eq!(needing_depth, 2, "only the degree and Manin constant of 37a1, alone in its class");
}

#[test]
fn files_that_are_not_sound_stores_are_left_untouched() {
    let sandbox = Sandbox::new();
    sandbox.text("1..100 --store good.db");
    // So the last page holds entries, which a merge must read.
    sandbox.database("good.db").execute_batch("DROP TABLE curve_index; VACUUM").unwrap();
    let good = fs::read(sandbox.path("good.db")).unwrap();
    let mut scrambled = good.clone();
    scrambled[good.len() - 4096..].fill(0x55);
    fs::write(sandbox.path("notes.txt"), "11a1 is the first curve\n").unwrap();
    fs::write(sandbox.path("byte"), "\n").unwrap();
    fs::write(sandbox.path("short.db"), &good[..good.len() / 2]).unwrap();
    fs::write(sandbox.path("scrambled.db"), scrambled).unwrap();
    fs::write(sandbox.path("newer.db"), &good).unwrap();
    sandbox.database("newer.db").pragma_update(None, "user_version", 2).unwrap();
    sandbox.database("other.db").execute_batch("CREATE TABLE t(x)").unwrap();

    for (name, cause) in [
        ("notes.txt", "not a findcurves store"),
        ("byte", "not a findcurves store"),
        ("other.db", "not a findcurves store"),
        ("short.db", "damaged"),
        ("scrambled.db", "damaged"),
        ("newer.db", "newer"),
    ] {
        let before = fs::read(sandbox.path(name)).unwrap();
        for command in
            ["101 --store", "store verify --repair --store", "store merge --store new.db"]
        {
            assert!(sandbox.refuses(&format!("{command} {name}"), cause).contains(name));
        }
        sandbox.refuses(&format!("store export ./{name} --store good.db"), "not an export");
        assert!(fs::read(sandbox.path(name)).unwrap() == before, "{name}");
        assert!(!sandbox.path(&format!("{name}-wal")).exists());
    }
    sandbox.refuses("11 --store .", "not a file");
}

/// Permissions do not bind root, but nobody can make a folder inside a file.
#[test]
fn an_unusable_default_location_gets_a_warning() {
    let sandbox = Sandbox::new();
    fs::write(sandbox.path("file"), "").unwrap();
    let outcome = sandbox.shell("HOME=$PWD/file findcurves 11 --format count");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "11 1\n"));
    assert!(outcome.stderr.starts_with("warning") && outcome.stderr.contains("without a store"));
    assert_eq!(sandbox.run("11 --store file/s.db").status, Some(1));
    sandbox.shell("FINDCURVES_STORE=chosen.db findcurves 11");
    assert!(sandbox.path("chosen.db").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_read_only_store_is_read_and_nothing_is_left_beside_it() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.text("11 --store s.db");
    forge(&sandbox.database("s.db"), 11, "[]");
    fs::set_permissions(sandbox.path("s.db"), fs::Permissions::from_mode(0o444)).unwrap();
    let user = crate::clusters::plain_user(&sandbox);
    let outcome =
        sandbox.shell(&format!("{user} findcurves 11 14 --format count --store s.db; ls"));
    assert_eq!(outcome.stdout, "11 0\n14 1\ns.db\n", "{}", outcome.stderr);
    assert!(outcome.stderr.contains("s.db is read-only"));
}

#[test]
fn shards_merge_to_the_whole_and_faults_are_reported() {
    let sandbox = Sandbox::new();
    for i in 1..=3 {
        sandbox.text(&format!("1..150 --shard {i}/3 --store {i}.db"));
    }
    let partial = sandbox.json("store merge 3.db 1.db");
    assert_eq!(partial[2]["gaps"], sandbox.json("store status --store 2.db")[0]["complete"]);
    assert_eq!(sandbox.run("store merge 1.db --expect 1..150").status, Some(1));
    sandbox.text("store merge 1.db 2.db 3.db --expect 1..150");
    assert_eq!(sandbox.json("store merge 2.db")[0]["added"], json!([]));
    assert_eq!(sandbox.json("store status")[0]["complete"], json!([[1, 150]]));

    let first = sandbox.database("1.db");
    forge(&first, 11, &classes_at(&first, 11).replace("1/5", "1/4"));
    first.execute("DELETE FROM entries WHERE level = 14", []).unwrap();
    let outcome = sandbox.run("store merge 1.db");
    assert_eq!(outcome.status, Some(1));
    assert!(
        outcome.stdout.contains("conflicts at 11,") && outcome.stdout.contains("damage at 14,")
    );
    assert_eq!(sandbox.text("1..150 --format allcurves"), ALLCURVES);
    sandbox.text("store verify");
}

#[test]
fn exports_hold_the_published_rows() {
    let sandbox = Sandbox::new();
    sandbox.text("1..150 571 9999..10001");
    sandbox.text("store export ecdata");
    let file = |name| sandbox.read(&format!("ecdata/{name}"));
    assert_eq!(file("allcurves/allcurves.00000-00150"), ALLCURVES);
    assert_eq!(file("count/count.10000-10001"), "10000 0\n10001 1\n");
    assert!(file("aplist/aplist.09999-09999").contains(
        "9999 e  0  -  3  0  +  4  0  2  5   8   7   3   8   4   0 -10 -11  -2   3  -5   6 -14 -16  15  -3 +(101)\n"
    ));

    sandbox.text("store export cremona.db");
    sandbox.text("store export cremona.db");
    let row = |label: &str| -> String {
        let sql = "SELECT json_array(conductor, rank, round(L, 9), deg, eqn, gens, tors, cp,
                   round(om, 9), reg, sha) FROM t_class JOIN t_curve USING (class) WHERE curve = ?";
        sandbox.database("cremona.db").query_row(sql, [label], |row| row.get(0)).unwrap()
    };
    for (label, expected) in [
        ("11a1", r#"[11,0,0.253841861,1,"[0,-1,1,-10,-20]","[]",5,5,1.269209304,1.0,1]"#),
        ("37a1", r#"[37,1,0.305999774,2,"[0,0,1,-1,0]",null,1,1,5.986917292,null,null]"#),
    ] {
        assert_eq!(row(label), expected);
    }
    assert!(row("571a1").ends_with(",4]"));
}

#[test]
fn text_that_is_not_a_label_or_a_number_is_never_printed() {
    let sandbox = Sandbox::new();
    sandbox.text("11 --store s.db");
    let store = sandbox.database("s.db");
    let sound = classes_at(&store, 11);
    for (text, other) in [("\"a\"", "\"a);quit(\""), ("1.26920930427955", "=1+1")] {
        forge(&store, 11, &sound.replacen(text, other, 1));
        let outcome = sandbox.run("11 --format gp --store s.db");
        assert!(outcome.stderr.contains("cannot be read") && !outcome.stdout.contains(other));
    }
}

#[test]
fn a_wrong_moment_is_computed_again_or_found_by_a_deep_check() {
    let sandbox = Sandbox::new();
    let command = format!("{} --store s.db", LIFTS[0]);
    let expected = sandbox.text(&command);
    let store = sandbox.database("s.db");
    let sql = "SELECT name, data FROM entries WHERE kind = 'moments'";
    let (name, sound): (String, String) = store.query_row(sql, [], |row| row.try_into()).unwrap();
    let words: Vec<&str> = sound.split_inclusive([' ', '\n']).collect();
    for (i, word) in words.iter().enumerate() {
        let wrong = format!("{}1{word}{}", words[..i].concat(), words[i + 1..].concat());
        forge_entry(&store, ("moments", 11, &name), &wrong);
        assert_eq!(failing(&sandbox, "--deep"), json!([11]));
        // The Manin relations find these.
        assert!(i > 1 || sandbox.text(&command) == expected);
        store.execute("UPDATE checksums SET crc = crc + 1 WHERE kind = 'moments'", []).unwrap();
        assert_eq!(sandbox.text(&command), expected);
    }
    forge_entry(&store, ("moments", 11, &name), &sound);
    assert_eq!(failing(&sandbox, "--deep"), json!([]));
}

/// The newer program has other tables, and was killed before it folded in its log.
#[test]
#[cfg(unix)]
fn a_later_format_is_refused_with_its_log_untouched() {
    let sandbox = Sandbox::new();
    sandbox.text("11 --store s.db");
    let newer = sandbox.database("s.db");
    newer.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true).unwrap();
    newer.execute_batch("ALTER TABLE entries RENAME TO results; PRAGMA user_version = 2").unwrap();
    drop(newer);
    std::os::unix::fs::symlink(sandbox.path("s.db"), sandbox.path("link.db")).unwrap();
    let files = || ["s.db", "s.db-wal"].map(|name| fs::read(sandbox.path(name)).ok());
    let before = files();
    for name in ["s.db", "link.db"] {
        sandbox.refuses(&format!("14 --store {name}"), "format 2, from a newer findcurves");
        assert!(files() == before, "{name}");
    }
}

/// The commands that made the moments of the store of format 1.
const LIFTS: [&str; 3] = [
    "padic-l 11a1 11 --precision 5 --terms 2 --method overconvergent",
    "padic-l 37a1 5 --precision 3 --terms 2 --method overconvergent",
    "stark-heegner 11a1 --discriminant 21 --sign minus --digits 20",
];

/// Every later version must read a store of format 1, which this text lays out.
fn with_format_1() -> (Sandbox, Connection) {
    let sandbox = Sandbox::new();
    let store = sandbox.database("s.db");
    store.execute_batch(include_str!("../data/store_format_1.sql")).unwrap();
    (sandbox, store)
}

#[test]
fn format_1_gives_what_is_computed_afresh() {
    let (sandbox, store) = with_format_1();
    forget(&store, "level > 1000");
    let sql = "SELECT count(*) FROM entries WHERE kind != 'rank bound'";
    let rows = || -> u32 { store.query_row(sql, [], |row| row.get(0)).unwrap() };
    let before = rows();
    for command in LIFTS.into_iter().chain(["1..37 91 389 571 --generators"]) {
        let [stored, fresh] =
            ["s.db", "fresh.db"].map(|name| sandbox.json(&format!("{command} --store {name}")));
        assert_eq!(stored, fresh, "{command}");
    }
    assert_eq!(rows(), before, "something was not found in the store");
    assert_eq!(failing(&sandbox, "--deep"), json!([]));
    // What is written today agrees with it, and a kind from the future is carried along.
    sandbox.text("store merge s.db --store fresh.db");
    let sql = "SELECT data FROM entries WHERE kind = 'future'";
    let data = sandbox.database("fresh.db").query_row(sql, [], |row| row.get(0));
    assert_eq!(data, Ok("?".to_owned()));
}

/// The values are those of Cremona's tables.
#[test]
fn format_1_holds_long_coefficients_and_a_rank_that_is_not_proved() {
    let (sandbox, _) = with_format_1();
    let complete = &sandbox.json("store status --store s.db")[0]["complete"];
    assert_eq!(complete[0], json!([1, 37]));
    let curves = sandbox.text("71953 234446 --format allcurves --store s.db");
    assert!(curves.contains("71953 a 1 [0,-1,1,-74724097646618,248621782621900414774] "));
    assert!(curves.contains("234446 a 1 [1,-1,0,-79,289] 4 1\n"));
    let report = &sandbox.json("curve 234446a1 --generators --store s.db")[0];
    assert_eq!(report["analytic_rank_proved"], json!(false));
    assert_eq!(report["regulator"], json!("1.50434488827528"));
    assert_eq!(failing(&sandbox, ""), json!([]));
}
