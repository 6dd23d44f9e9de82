//! Each format, against John Cremona's tables and the LMFDB's labels.

use serde_json::json;

use crate::sandbox::{Sandbox, fields};

/// From John Cremona's tables of elliptic curves (Artistic License 2.0).
pub const ALLCURVES: &str = include_str!("../data/allcurves.00000-00150");

#[test]
fn allcurves_is_the_published_file() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.text("1..150 --format allcurves"), ALLCURVES);
    let first_curves = ALLCURVES.lines().filter(|line| line.split(' ').nth(2) == Some("1"));
    assert!(sandbox.text("1..150 --format curves").lines().eq(first_curves));
}

#[test]
fn lines_of_the_other_published_files() {
    let sandbox = Sandbox::new();
    for (arguments, expected) in [
        ("10..14 --format count", "10 0\n11 1\n12 0\n13 0\n14 1\n"),
        ("newforms 36..37 --format count", "36 1\n37 2\n"),
        (
            "11 58 --format degphi",
            "11 a 1 1 {} [0,-1,1,-10,-20]\n58 a 1 4 {2} [1,-1,0,-1,1]\n58 b 1 4 {2} [1,1,1,5,9]\n",
        ),
        (
            "11 --format alldegphi",
            "11 a 1 [0,-1,1,-10,-20] 1\n11 a 2 [0,-1,1,-7820,-263580] 5\n11 a 3 [0,-1,1,0,0] 5\n",
        ),
        (
            "11 --format opt_man",
            "11 a 1 [0,-1,1,-10,-20] 1 1\n11 a 2 [0,-1,1,-7820,-263580] 0 1\n11 a 3 [0,-1,1,0,0] 0 5\n",
        ),
        ("11 --format alllabels", "11 a 1 11 a 2\n11 a 2 11 a 1\n11 a 3 11 a 3\n"),
        (
            "11 --format allisog",
            "11 a 1 [0,-1,1,-10,-20] [[0,-1,1,-10,-20],[0,-1,1,-7820,-263580],[0,-1,1,0,0]] \
             [[1,5,5],[5,1,25],[5,25,1]]\n",
        ),
    ] {
        assert_eq!(sandbox.text(arguments), expected);
    }
    let aplist = "\
101 a  0 -2 -1 -2 -2  1  3 -5  1  -4  -9  -2   8  -8   7  -2 -14   4   2  13   8  -9  -4  14   2 +(101)
122 a  + -2  1 -5 -3 -3  0  0  5   6   0 -12  -3  -8  12  -2  -9   +   7 -16  -3   1 -12  12   2
";
    assert_eq!(sandbox.text("101 122 --format aplist"), aplist);
    assert_eq!(sandbox.text("newforms 101 122 --format aplist --no-store"), aplist);
}

#[test]
fn json_keys_of_a_class_and_of_its_newform() {
    let sandbox = Sandbox::new();
    let class = &sandbox.json("11")[0];
    let expected = json!({
        "conductor": 11, "class": "11a", "lmfdb_class": "11.a", "atkin_lehner": {"11": -1},
        "ainvs": [0, -1, 1, -10, -20], "c4": 496, "c6": 20008, "lattice_type": 1,
        "analytic_rank": 0, "l_value": "0.253841860855911", "l_ratio": "1/5",
        "modular_degree": 1, "manin_constant": 1,
        "isogeny_degrees": [[1, 5, 5], [5, 1, 25], [5, 25, 1]],
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&class[key], value));
    let third = json!({
        "label": "11a3", "lmfdb_label": "11.a3", "ainvs": [0, -1, 1, 0, 0], "optimal": false,
        "torsion": [5], "tamagawa_product": 1, "real_period": "6.34604652139777", "degree": 5,
        "manin_constant": 5,
    });
    let curve = &class["curves"][2];
    third.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&curve[key], value));

    let mut newform: serde_json::Value =
        class.as_object().unwrap().clone().into_iter().take(5).collect();
    newform["level_complete"] = "proved".into();
    assert_eq!(sandbox.json("newforms 11"), [newform]);
    let form = &sandbox.json("newforms 11 --coefficients 10")[0];
    assert_eq!(form["coefficients"], json!([1, -2, -1, 2, 1, 2, -2, 0, -2, -2]));
}

#[test]
fn tables_say_what_a_reader_looks_for() {
    let sandbox = Sandbox::new();
    for (arguments, phrases) in [
        ("5077", &["[0,0,1,-7,6]", "rank 3", "L'''(1)/3! = 1.7318499001193", "degree 1984"][..]),
        ("11", &["[0,-1,1,-10,-20]", "L-ratio 1/5", "3 curves in 1 isogeny class"]),
        ("22", &["no elliptic curves of conductor 22"]),
        ("newforms 11 --coefficients 5", &["q - 2q^2 - q^3 + 2q^4 + q^5 + O(q^6)", "W_11 = -1"]),
        ("1..300", &["210e8"]),
    ] {
        let text = sandbox.text(arguments);
        assert!(phrases.iter().all(|phrase| text.contains(phrase)), "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
        assert!(!text.contains('\x1b'));
    }
}

#[test]
fn formats_of_other_programs() {
    let sandbox = Sandbox::new();
    for (format, line) in [
        ("gp", r#"listput(~curves, ["37a1", ellinit([0,0,1,-1,0])]);"#),
        ("sage", r#"curves.append(("37a1", EllipticCurve([0,0,1,-1,0])))"#),
        ("magma", r#"Append(~curves, <"37a1", EllipticCurve([0,0,1,-1,0])>);"#),
        (
            "csv",
            "37,37a,37a1,37.a1,0,0,1,-1,0,true,1,true,[],1,5.98691729246392,0.305999773834052,0,2,1",
        ),
        (
            "latex",
            r"37b1 & $0$ & $1$ & $1$ & $-23$ & $-50$ & 0 & 3 & 3 & 3 & $\mathrm{I}_{3}$ & \textbf{3}:2,3 \\",
        ),
    ] {
        let text = sandbox.text(&format!("37 --format {format}"));
        assert!(text.lines().any(|found| found == line), "{text}");
    }
}

#[test]
fn output_depends_on_neither_threads_nor_store_nor_shards() {
    let sandbox = Sandbox::new();
    let expected = sandbox.text("1..400 --format json --no-store --threads 1");
    assert!(sandbox.is_empty());
    for options in ["--no-store --threads 4", "--threads 4", "--threads 4", "--threads 1"] {
        assert!(sandbox.text(&format!("1..400 --format json {options}")) == expected, "{options}");
    }
    let shards = (1..=3).map(|i| sandbox.text(&format!("1..400 --format json --shard {i}/3")));
    assert!(shards.inspect(|text| assert!(!text.is_empty())).collect::<String>() == expected);
}

#[test]
fn an_explanation_leaves_machine_formats_clean() {
    let sandbox = Sandbox::new();
    let plain = sandbox.text("37 --format json");
    let explained = sandbox.run("37 --format json --explain");
    assert_eq!(explained.stdout, plain);
    assert!(explained.stderr.contains("\n1. "), "a stored level is computed again");
    assert!(sandbox.text("37 --explain").contains("\n1. "));
}

#[test]
fn the_search_changes_the_explanation_and_not_the_output() {
    let sandbox = Sandbox::new();
    for job in ["1..300", "newforms 1..600 --coefficients 150"] {
        let [ternary, homology] = ["ternary", "homology"].map(|search| {
            sandbox.text(&format!("{job} --format json --no-store --search {search}"))
        });
        assert_eq!(ternary, homology);
    }
    assert!(sandbox.text("37 --explain").contains("whose mass is that of the whole genus"));
    assert!(!sandbox.text("37 --explain --search homology").contains("mass"));
    assert!(sandbox.text("49 --explain --search ternary").contains("no ternary forms"));
}

/// The conductors have 2², 2³, 2⁵, 3², 3³ and 5², and twists that are squares or semistable.
#[test]
fn theta_series_agree_with_symbols_where_the_conductor_is_not_square_free() {
    let sandbox = Sandbox::new();
    for class in ["20a", "24a", "27a", "32a", "50a", "64a", "72a", "75a", "99d", "200a"] {
        let rows = |method: &str| {
            let line = format!("twists {class} --from -200 --to 200 --method {method}");
            let values = |row| fields(&row, ["d", "l_ratio", "sha"]);
            Vec::from_iter(sandbox.json(&line).into_iter().map(values))
        };
        assert_eq!(rows("theta"), rows("symbols"), "{class}");
    }
    sandbox.refuses("twists 36a --from -9 --to 9 --method theta", "not a square");
    // By Tunnell's theorem, and Cremona's tables.
    let congruent = &sandbox.json("twists 32a2 --from 17 --to 17 --method theta")[0];
    assert_eq!(fields(congruent, ["sha", "proved"]), json!([4, false]));
}
