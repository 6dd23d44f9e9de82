//! The README and docs/, against the product.
//!
//! A line that starts with `$ findcurves` is run, each page in a folder of its own. The lines under it,
//! up to the next `$` or the end of the block, must be what it writes to either stream; `…` stands for
//! any text. An example that is too long to run is written without the `$`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::help::helps;
use crate::sandbox::Sandbox;

/// The path and text of each page.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let read = |path: PathBuf| (path.clone(), std::fs::read_to_string(path).unwrap());
    paths.chain([root.join("README.md")]).map(read).collect()
}

/// Each command, with the output shown under it.
fn examples(page: &str) -> Vec<(&str, String)> {
    let lines: Vec<&str> = page.lines().collect();
    let example = |i: usize| {
        let command = lines[i].strip_prefix("$ ").filter(|line| line.starts_with("findcurves"))?;
        let is_output = |line: &&&str| !line.starts_with("$ ") && !line.starts_with("```");
        let shown = lines[i + 1..].iter().take_while(is_output);
        Some((command, shown.map(|line| format!("{line}\n")).collect()))
    };
    (0..lines.len()).filter_map(example).collect()
}

fn fits(shown: &str, output: &str) -> bool {
    let Some((start, shown)) = shown.split_once('…') else { return shown == output };
    let Some(output) = output.strip_prefix(start) else { return false };
    let next = shown.split('…').next().unwrap();
    let mut cuts = (0..=output.len()).filter_map(|i| output.get(i..));
    cuts.any(|rest| rest.starts_with(next) && fits(shown, rest))
}

#[test]
fn only_an_ellipsis_hides_a_difference() {
    assert!(fits("a\n…\nd\n", "a\nb\nc\nd\n") && fits("1.2… b\n", "1.234 b\n"));
    assert!(!fits("a\n", "a\nb\n") && !fits("a\n…\nd\n", "a\nb\nd\ne\n") && !fits("", "a\n"));
}

#[test]
fn examples_give_the_output_shown() {
    let (mut count, mut faults) = (0, String::new());
    for (path, page) in pages() {
        let sandbox = Sandbox::new();
        for (command, shown) in examples(&page) {
            let outcome = sandbox.shell(&format!("exec 2>&1; {command}"));
            let status = if shown.starts_with("error:") { 2 } else { 0 };
            if outcome.status != Some(status) || !fits(&shown, &outcome.stdout) {
                faults += &format!("{}\n$ {command}\n{}\n", path.display(), outcome.stdout);
            }
            count += 1;
        }
    }
    assert!(faults.is_empty(), "these give other output:\n{faults}");
    assert!(count > 30, "only {count} examples were found");
}

#[test]
fn every_option_is_documented() {
    let manual: String = pages().into_iter().map(|(_, page)| page).collect();
    let options = |text: &str| -> BTreeSet<String> {
        let words = text.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        words.filter(|word| word.starts_with("--")).map(String::from).collect()
    };
    let help: String = helps(&Sandbox::new(), "").into_iter().map(|(_, help)| help).collect();
    let missing = &options(&help) - &options(&manual);
    assert!(missing.is_empty(), "{missing:?}");
}

fn keys(value: &Value) -> Vec<&String> {
    match value {
        Value::Object(object) => object.keys().chain(object.values().flat_map(keys)).collect(),
        Value::Array(items) => items.iter().flat_map(keys).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn every_json_key_is_on_the_page_of_its_command() {
    let (sandbox, pages) = (Sandbox::new(), pages());
    sandbox.text("14 --store other.db");
    for (command, names) in [
        ("37 --generators", "json generators"),
        ("newforms 11 --coefficients 2", "json"),
        ("curve [-16,16] --search-limit 1 --no-store", "json"),
        ("space 11 --hecke 2 --path 0 1/3", "spaces"),
        ("space 11 --weight 3", "spaces"),
        ("space 33 --hecke 2,4 --new", "spaces"),
        ("orbits 23", "orbits"),
        ("surfaces 23", "surfaces"),
        ("periods 11 --path 0 1/3", "periods"),
        ("symbol 11a 0", "symbols"),
        ("symbol 11a --all-manin", "symbols"),
        ("lvalue 11a", "l-values"),
        ("lvalue 11a --character 7.2", "l-values"),
        ("padic-l 37a 3 --precision 1", "padic-l"),
        ("padic-l 37a 5 --invariants --sha", "padic-l"),
        ("twists 11a --from -50 --to -1 --summary", "twists"),
        ("heegner 37a --discriminant -7", "heegner"),
        ("brandt 11 --hecke 2", "brandt"),
        ("brandt 11a", "brandt"),
        ("stark-heegner 11a --discriminant 13", "stark-heegner"),
        ("store status", "store"),
        ("store verify", "store"),
        ("store merge other.db", "store"),
        ("store export folder", "store"),
    ] {
        let is_named = |path: &Path| names.split(' ').any(|name| path.file_stem().unwrap() == name);
        let texts: Vec<_> = pages.iter().filter(|(path, _)| is_named(path)).collect();
        for key in sandbox.json(command).iter().flat_map(keys) {
            let is_found = texts.iter().any(|(_, page)| page.contains(&format!("`{key}`")));
            assert!(is_found || key.parse::<u64>().is_ok(), "{command}: {key} is not in {names}");
        }
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    for (path, page) in pages() {
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| link.contains(['.', '#']) && !link.contains([':', ' '])) {
            let (file, place) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_there = target.exists() && {
                let text = std::fs::read_to_string(target).unwrap_or_default();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                place.is_empty() || headings.any(|heading| anchor(heading) == place)
            };
            assert!(is_there, "{}: {link}", path.display());
        }
    }
}
