//! Refusals: status 2, one line that names the cause, and nothing left behind.

use crate::sandbox::Sandbox;

#[test]
fn bad_levels_get_one_line() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("0", "start at 1"),
        ("-5", "negative"),
        ("abc", "not a level"),
        ("20..10", "backwards"),
        ("5,077", "ambiguous"),
        ("1e12", "too large"),
        ("newforms 0", "start at 1"),
        ("newforms 11 --coefficients 1e9", "too many"),
        ("newforms 11 --format latex", "no format latex"),
        ("newfroms 11", "did you mean `findcurves newforms`"),
        ("11a1", "did you mean `findcurves curve '11a1'`"),
        ("--explain newforms 11", "comes before"),
        ("store verify", "no store at"),
        ("store status --no-store", "needs a store"),
    ] {
        assert_eq!(sandbox.refuses(arguments, cause).lines().count(), 1, "{arguments}");
    }
    assert!(sandbox.is_empty());
}

#[test]
fn bad_options_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("11 --shard 0/4", "from 1 to N");
    sandbox.refuses("11 --threads 0", "--threads");
    sandbox.refuses("11 --format jsn", "json");
    sandbox.refuses("11 --store a.db --no-store", "cannot be used with");
    sandbox.refuses("store verfy", "verify");
    assert!(sandbox.is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_level_too_large_for_memory_is_refused_before_any_other_is_computed() {
    let outcome = Sandbox::new().shell("ulimit -v 500000; findcurves 11 99999989 --no-store");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(2), ""));
    assert!(outcome.stderr.contains("level 99999989 needs about"), "{}", outcome.stderr);
}

#[test]
fn curves_that_do_not_exist() {
    let sandbox = Sandbox::new();
    for (curve, cause) in [
        ("11b1", "conductor 11 has only 11a"),
        ("11a4", "class 11a has only 11a1 to 11a3"),
        ("11.a0", "only 11.a1 to 11.a3"),
        ("12a1", "conductor 12 has no curves"),
        ("[0,0]", "singular"),
        ("11a1 y^2=x^3+x^2", "singular"),
        ("[1,2,3]", "5 coefficients or 2"),
    ] {
        assert_eq!(sandbox.refuses(&format!("curve {curve}"), cause).lines().count(), 1);
    }
}

#[test]
fn a_bad_line_of_a_file_is_named() {
    let sandbox = Sandbox::new();
    for (text, cause) in [
        ("11a1\n\n[0,0,0,0,0]\n", "curves.txt, line 3: [0,0,0,0,0] is singular"),
        ("11a1\n[1,2\n", "curves.txt, line 2: `[1,2` is not a curve"),
        ("# first\n11b1\n", "curves.txt, line 2: there is no curve 11b1"),
        ("# nothing\n", "has no curves"),
    ] {
        std::fs::write(sandbox.path("curves.txt"), text).unwrap();
        sandbox.refuses("curve --input curves.txt", cause);
    }
    sandbox.refuses("curve --input absent.txt", "cannot read absent.txt");
}
