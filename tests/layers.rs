//! Imports between the folders of `src` go one way, as `docs/architecture.md` says.

use std::fs;
use std::path::{Path, PathBuf};

/// From the ground up. A module may use only the layers before its own.
const LAYERS: &[&[&str]] = &[
    &["advice"],
    &["error", "json", "planted", "text"],
    &["resources"],
    &["arith"],
    &["flint", "linalg"],
    &["curve", "homology", "ternary"],
    &["newform", "brandt"],
    &["analytic"],
    &["tables"],
    &["symbols"],
    &["points", "twists", "padic", "abelian"],
    &["store"],
    &["api", "input", "picture", "context"],
    &["columns"],
    &["jobs"],
    &["browse", "maintenance"],
];

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// What follows `crate::`, outside comments and tests, which may use any layer as an oracle.
fn names_from_root(text: &str) -> Vec<String> {
    let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: Vec<&str> = product.lines().map(|line| line.split("//").next().unwrap()).collect();
    let mut names = Vec::new();
    for path in code.join("\n").split("crate::").skip(1) {
        match path.strip_prefix('{') {
            Some(list) => names.extend(words(list.split(';').next().unwrap()).map(String::from)),
            None => names.extend(words(path).next().map(String::from)),
        }
    }
    names
}

/// The module that a name at the root is, or that `lib.rs` takes it from.
fn home<'a>(name: &'a str, root: &'a str) -> &'a str {
    let mut exports = root.split("pub use ").skip(1).map(|rest| rest.split(';').next().unwrap());
    let export = exports.find(|path| layer(name).is_none() && words(path).any(|word| word == name));
    export.and_then(|path| words(path).next()).unwrap_or(name)
}

fn is_above(used: &str, user: &str) -> bool {
    used != user && layer(used) >= layer(user)
}

#[test]
fn no_folder_imports_from_its_own_layer_or_a_later_one() {
    let root = fs::read_to_string(source().join("lib.rs")).unwrap();
    let mut faults = Vec::new();
    for file in files(&source()) {
        let relative = file.strip_prefix(source()).unwrap().to_str().unwrap();
        let module = words(relative).next().unwrap();
        if ["lib", "bin"].contains(&module) || relative.ends_with("tests.rs") {
            continue;
        }
        assert!(layer(module).is_some(), "{module} has no layer");
        let names = names_from_root(&fs::read_to_string(&file).unwrap());
        let upward = names.iter().filter(|name| is_above(home(name, &root), module));
        faults.extend(upward.map(|name| format!("{relative} uses {name}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn an_upward_import_is_seen_through_the_root() {
    let root = "pub use api::store::{Store, curves};";
    let names = names_from_root("use crate::{Store}; // crate::jobs\nuse crate::arith::big;");
    assert_eq!(names, ["Store", "arith"]);
    assert!(is_above(home("Store", root), "curve") && !is_above(home("arith", root), "curve"));
}
