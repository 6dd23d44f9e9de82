//! `--plot`.

use crate::sandbox::Sandbox;

/// The SVG that a command draws.
fn svg(arguments: &str) -> String {
    let sandbox = Sandbox::new();
    let output = sandbox.text(&format!("{arguments} --no-store --plot p.svg"));
    assert_eq!(output, sandbox.text(&format!("{arguments} --no-store")));
    let svg = sandbox.read("p.svg");
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    svg
}

#[track_caller]
fn assert_says(svg: &str, texts: &[&str]) {
    texts.iter().for_each(|text| assert!(svg.contains(&format!(">{text}</text>")), "{text}"));
}

#[test]
fn a_graph_has_each_curve_and_each_prime_isogeny() {
    let graph = svg("curve 14a4");
    assert_says(&graph, &["14a1", "14.a6", "14a6", "14.a4"]);
    assert_eq!([">2</text>", ">3</text>"].map(|degree| graph.matches(degree).count()), [3, 4]);
    assert_eq!(svg("14"), graph);
    assert_says(&svg("curve [0,-432] --search-limit 1"), &["E1", "E4", "E1 = [0,0,1,0,-7]"]);
    assert_says(&svg("curve 37a"), &["The isogeny class 37a (37.a): 1 curve"]);
}

#[test]
fn a_range_has_the_counts_of_the_published_tables() {
    let title = "306 curves in 93 isogeny classes of conductor 1..100";
    assert_says(&svg("1..100"), &[title, "analytic rank 0: 76", "analytic rank 1: 17"]);
    assert_says(&svg("1..10"), &["0 curves in 0 isogeny classes of conductor 1..10"]);
}

#[test]
fn murmurations_do_not_depend_on_the_threads() {
    let sandbox = Sandbox::new();
    let [one, three] = [1, 3].map(|threads| {
        sandbox.text(&format!("37..58 --murmurations --plot p.svg --threads {threads}"));
        sandbox.read("p.svg")
    });
    assert_eq!(one, three);
    // A dot for each prime below 1000, and one in the legend, for each of two ranks. A ring is two discs.
    assert_eq!(one.matches("<circle").count(), 3 * 169);
}

#[test]
fn distributions_count_every_value() {
    assert_says(&svg("symbol 11a --denominator 100"), &["cusps: 40", "[a/100]⁺", "[a/100]⁻"]);
    assert_says(&svg("symbol 11a --denominator 1"), &["cusps: 1"]);
    // PARI's counts, mean and deviation.
    let twists = [
        "twists that do not vanish: 295",
        "Left out, since they vanish: 282 of root number −1, and 34 of root number +1.",
        "normal, of the same mean −0.357 and deviation 1.234",
    ];
    assert_says(&svg("twists 11a --from -2000 --to -1"), &twists);
    assert_says(&svg("twists 11a --from -8 --to -7"), &["twists that do not vanish: 0"]);
}

#[test]
fn the_extension_chooses_the_format() {
    let sandbox = Sandbox::new();
    sandbox.text("11 --plot graph.PNG");
    assert!(std::fs::read(sandbox.path("graph.PNG")).unwrap().starts_with(b"\x89PNG\r\n"));
    sandbox.text("11 --plot graph.pdf");
    let pdf = std::fs::read(sandbox.path("graph.pdf")).unwrap();
    // The whole font has 750 kB.
    assert!(pdf.starts_with(b"%PDF-1.5") && (3000..60_000).contains(&pdf.len()));
}

#[test]
fn a_title_can_be_left_out_but_not_an_assumption() {
    let sandbox = Sandbox::new();
    sandbox.text("twists 36a --from -50 --to -1 --method analytic --plot p.svg --no-title");
    let svg = sandbox.read("p.svg");
    assert!(!svg.contains("Central values for") && svg.contains("Manin constant 1"));
    sandbox.refuses("11 --no-title", "--plot");
}

#[test]
fn a_picture_that_cannot_be_made_is_refused_before_the_job() {
    let sandbox = Sandbox::new();
    for job in ["1..400000", "curve 999999a", "twists 999999a --from 1 --to 9"] {
        sandbox.refuses(&format!("{job} --plot p.eps"), ".svg, .pdf or .png");
        sandbox.refuses(&format!("{job} --plot nowhere/p.svg"), "nowhere/p.svg");
    }
    sandbox.refuses("symbol 999999a --denominator 7 --plot p", ".svg, .pdf or .png");
    sandbox.refuses("symbol 11a 1/3 --plot p.svg", "--denominator");
    sandbox.refuses("curve 11a 37a --plot p.svg", "one curve");
    sandbox.refuses("11..20 --murmurations", "--plot");
    sandbox.refuses("curve [0,0] --plot p.svg", "singular");
    assert!(sandbox.is_empty());
    std::fs::create_dir(sandbox.path("folder.svg")).unwrap();
    sandbox.refuses("11 --plot folder.svg", "not a file");
}
