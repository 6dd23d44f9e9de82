//! The limits of docs/limits.md, under a cap of 1 GB on the address space.
#![cfg(target_os = "linux")]

use crate::sandbox::{Outcome, Sandbox};

const P31: &str = "2147483648";
const P63: &str = "9223372036854775808";
/// The last prime below 2⁶³, on which trial division would hang.
const PRIME: &str = "9223372036854775783";
const E30: &str = "1000000000000000000000000000000";

fn capped(sandbox: &Sandbox, arguments: &str) -> Outcome {
    sandbox.shell(&format!("set -f; ulimit -v 1000000; findcurves {arguments} --no-store"))
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, arguments: &str, cause: &str) {
    let Outcome { status, stdout, stderr } = capped(sandbox, arguments);
    assert_eq!((status, stdout.as_str()), (Some(2), ""), "{arguments:.80}: {stderr}");
    assert!(stderr.contains(cause), "{arguments:.80}: {stderr}");
}

/// A command with @ for a number; the first value past its limit, and a part of the message; and
/// those of 0, −1, 2³¹, `PRIME`, 2⁶³ and 10³⁰ that it takes.
const NUMBERS: &[(&str, &str, &str, &[&str])] = &[
    ("@", "10^9+1", "10^9", &[]),
    ("11..@", "10^9+1", "10^9", &[]),
    ("11 --threads @", "1025", "1024", &[]),
    ("11 --shard @/4", "5", "from 1 to N", &[]),
    ("11 --shard 1/@", "4294967296", "from 1 to N", &[P31]),
    ("11 --time-limit @", "2^64", "out of range", &["0", P31, PRIME, P63]),
    ("--support @", "31627", "10^9", &[]),
    ("newforms 11 --coefficients @", "10^7+1", "10^7", &["0"]),
    ("newforms @", "10001^2", "10^8", &[]),
    ("space @", "10^8+1", "10^8", &[]),
    ("space 11 --weight @", "401", "400", &[]),
    ("space 11 --character @", "12", "Conrey", &[]),
    ("space 11 --hecke @", "2^32+15", "2^32", &[P31]),
    ("space 11 --atkin-lehner @", "12", "must divide", &[]),
    ("space 11 --path 0 1/@", "2^60", "2^60", &["0", "-1", P31]),
    ("space 11 --weight 4 --path 0 1/3 --monomial @", "3", "at most 2", &["0"]),
    ("orbits @", "10^8+1", "10^8", &[]),
    ("orbits @", "10^6+3", "--dimension", &[]),
    ("orbits 11 --weight @", "401", "400", &[]),
    ("orbits 11 --dimension @", "2^64", "out of range", &[P31, PRIME, P63]),
    ("periods @", "10^8+1", "10^8", &[]),
    ("periods 11 --weight @", "401", "400", &[]),
    ("periods 11 --digits @", "10001", "10000", &[]),
    ("periods 11 --coefficients @", "10^7", "memory", &[]),
    ("curve @a1", "1000000001", "10^9", &[]),
    ("curve 11a@", "4", "only", &[]),
    ("curve [0,1] --search-limit @", "2^64", "out of range", &["0", P31, PRIME, P63]),
    ("curve 37a --time-limit @", "2^64", "out of range", &["0", P31, PRIME, P63]),
    ("symbol 11a1 @/7", "2^60", "2^60", &["0", "-1", P31]),
    ("symbol 11a1 1/@ --engine numerical", "2^60", "2^60", &["0", "-1", P31]),
    ("symbol 11a1 --denominator @", "10^8", "memory", &[]),
    ("symbol 11a1 0 --twist @", "10^8+37", "2^56", &["-1", P31]),
    ("lvalue 11a1 --digits @", "10^6+1", "1000000", &[]),
    ("lvalue 11a1 --derivative @", "201", "200", &["0"]),
    ("lvalue 11a1 --character @.1", "2147483649", "2^31", &[]),
    ("lvalue 11a1 --character 7.@", "8", "Conrey", &[]),
    ("lvalue 11a1 --character @", "5001", "5000", &[]),
    ("padic-l 11a1 @", "2^32+15", "2^32", &[]),
    ("padic-l 11a1 3 --terms @", "10001", "10000", &[]),
    ("padic-l 11a1 3 --precision @", "10001", "10000", &["0"]),
    ("padic-l 11a1 3 --precision 1 --twist @", "10^8+37", "2^56", &["-1", P31]),
    ("twists 11a --from @ --to @", "10^12+1", "10^12", &[]),
    ("heegner 37a --discriminant -@", "2^45", "2^50", &[]),
    ("heegner 37a --from -@ --to -3", "2^45", "2^50", &[]),
    ("heegner 37a --from -7 --to @", "2^63", "out of range", &["0", "-1", P31, PRIME]),
    ("brandt @ --hecke 2", "10^7+19", "10^7", &[]),
    ("brandt @ --hecke 2 --method graph", "2^20+7", "2^20", &[]),
    ("brandt 11 --hecke @", "10^12+1", "10^12", &[P31]),
    ("brandt 11 --hecke @", "100003", "100000", &[P31]),
    ("brandt 11 --hecke @ --method graph", "101", "below 100", &[P31]),
    ("brandt 11 --hecke 2 --discriminant @", "121", "odd number", &[]),
    ("brandt 11a --terms @", "10^6+1", "10^6", &[]),
    ("stark-heegner 11a --discriminant @*11", "10^9", "10^10", &[]),
    ("stark-heegner 11a --discriminant 13 --digits @", "10001", "10000", &[]),
];

#[test]
fn every_number_at_its_edges() {
    let sandbox = Sandbox::new();
    for &(command, past, cause, taken) in NUMBERS {
        assert_refused(&sandbox, &command.replace('@', past), cause);
        for value in ["0", "-1", P31, PRIME, P63, E30] {
            let arguments = command.replace('@', value);
            if taken.contains(&value) {
                let outcome = capped(&sandbox, &arguments);
                assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.stderr);
            } else {
                assert_refused(&sandbox, &arguments, "error: ");
            }
        }
    }
}

#[test]
fn jobs_too_large_for_the_memory_are_refused() {
    let sandbox = Sandbox::new();
    for arguments in [
        "20000003",
        "2000003 --search homology",
        "1..10^8",
        "curve 19047851a1",
        "newforms 37 --coefficients 10^7",
        "space 5000011",
        "space 59999999 --character 3",
        "space 20011 --hecke 2",
        "periods 59999999",
        "periods 99999989.2.b.a",
        "periods 73513440.2.zz.a",
        "periods 9999991.2.a.a --character 2",
        "symbol 11a1 --denominator 15000017 --format json",
        "symbol 11a1 --denominator 5000011 --format json --engine numerical",
        "symbol 11a1 --denominator 2500009",
        "symbol 11a1 0 --twist 15000017",
        "lvalue [1,10^7]",
        "lvalue 11a1 --character 59999999.2",
        "lvalue 11a1 --character 4999 --digits 100000",
        "padic-l 11a1 5 --precision 9 --method riemann",
        "padic-l 11a1 5 --precision 3000",
        "twists 11a --from 10^7 --to 10^7+10 --method analytic",
        "heegner 37a --discriminant -4000003",
        "--support 2,3,5,7",
        "padic-l 11a1 10007 --invariants",
        "padic-l 37a1 99991 --sha",
        "brandt 36007 --hecke 2",
        "stark-heegner 11a --discriminant 13 --digits 10000",
    ] {
        assert_refused(&sandbox, arguments, "of memory, and ulimit -v leaves 512 MB");
    }
}

#[test]
fn ordinary_jobs_run_on_any_number_of_threads() {
    let sandbox = Sandbox::new();
    for arguments in ["11..60 --generators", "periods 23", "twists 11a --from -500 --to 500"] {
        let outcome = capped(&sandbox, &format!("{arguments} --threads 1024"));
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.stderr);
        assert_eq!(outcome.stdout, sandbox.text(&format!("{arguments} --threads 1")));
    }
}

#[test]
fn curves_past_the_limits() {
    let sandbox = Sandbox::new();
    let nested = |depth| format!("[0,{}1{}]", "(".repeat(depth), "+0)".repeat(depth));
    for (curve, cause) in [
        (format!("[0,{}]", "1".repeat(10_001)), "10000 digits"),
        ("[0,10^9999*10]".into(), "10000 digits"),
        ("10^9999y^2=x^3+1".into(), "10000 digits"),
        ("[1/7^11000,1/11^9000]".into(), "common denominator"),
        (format!("y^2=x^3{}", "+9^9999/7^9999".repeat(100)), "more than 500"),
        (nested(33), "32 deep"),
        (format!("[{}1]", "9^9999,".repeat(10_000)), "has 10001"),
        ("11aaaaaaa1".into(), "so many classes"),
        ("[10^50+151,10^70+33]".into(), "too hard to split"),
        ("[10^9999,1]".into(), "too hard to split"),
    ] {
        assert_refused(&sandbox, &format!("curve '{curve}'"), cause);
    }
    for curve in [nested(32), "[0,10^9996]".into(), "[0,1/10^9996]".into()] {
        assert_eq!(sandbox.json(&format!("curve {curve}"))[0]["label"], "36a1");
    }
}

#[test]
fn files_past_the_limits() {
    let (sandbox, command) = (Sandbox::new(), "curve --input curves.txt");
    let path = sandbox.path("curves.txt");
    for (text, cause) in [
        (format!("11a1\n{{\"a\":{}", " ".repeat(1_000_000)), "line 2: the line is longer"),
        (format!("a4,a6\n1,\"2\n{}", "3".repeat(1_000_001)), "line 3: the line is longer"),
        ("\n".repeat(10_000_001), "more than 10^7 lines"),
        ("11a1\n".repeat(500_000), "of memory"),
        (format!("[{}{{}}]", r#"{"label":"11a1"},"#.repeat(700_000)), "of memory"),
    ] {
        std::fs::write(&path, text).unwrap();
        assert_refused(&sandbox, command, cause);
    }
    std::fs::File::create(&path).unwrap().set_len(256_000_001).unwrap();
    assert_refused(&sandbox, command, "larger than 256 MB");
    assert_refused(&sandbox, "curve --input - < /dev/zero", "standard input needs about");
}

#[test]
fn the_text_of_a_file_stays_out_of_the_results_and_cannot_command_a_terminal() {
    let sandbox = Sandbox::new();
    let text = "=SUM(A1) \\input</svg> system \u{1b}c\u{9b}2J\u{202e}";
    let rows = format!("Curves {text}\nlabel,note\n11a1,{text}\n");
    for format in ["table", "json", "csv", "gp", "sage", "magma"] {
        let command = format!("curve --input - --format {format}");
        let outcome = sandbox.run_with_input(&command, rows.as_bytes());
        assert_eq!(outcome.stdout, sandbox.text(&format!("curve 11a1 --format {format}")));
        assert!(outcome.stderr.contains("title") && is_plain(&outcome.stderr), "{outcome:?}");
    }
    let outcome = sandbox.run_with_input("curve --input -", format!("11a1\n{text}").as_bytes());
    assert!(outcome.status == Some(2) && is_plain(&outcome.stderr), "{outcome:?}");
}

fn is_plain(line: &str) -> bool {
    line.trim_end_matches('\n').chars().all(|c| (' '..='~').contains(&c))
}

/// At these limits, a reservation of 128 MB or 1 GB would leave nearly no other addresses.
#[test]
#[cfg(target_os = "linux")]
fn a_job_fits_a_low_limit_on_addresses_or_is_refused() {
    let sandbox = Sandbox::new();
    let expected = sandbox.text("1..200 --format count --no-store");
    for limit in [150_000, 175_000, 190_000, 1_090_000] {
        let line =
            format!("ulimit -v {limit}; findcurves 1..200 --format count --no-store --threads 2");
        assert_eq!(sandbox.shell(&line).stdout, expected, "{limit}");
    }
    let outcome = sandbox.shell("ulimit -v 65000; findcurves 11 --no-store");
    assert!(outcome.status == Some(2) && outcome.stderr.contains("ulimit -v"), "{outcome:?}");
}
