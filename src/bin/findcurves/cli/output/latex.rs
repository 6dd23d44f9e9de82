//! The curves as a LaTeX document, with the columns of Table 1 in Cremona's book or with chosen ones.

use findcurves::{ClassMember, IsogenyClass, LocalData, MordellWeil};

use super::generators::affine;
use super::probable::Probable;
use super::text::joined;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=10mm,includefoot]{geometry}
\usepackage{longtable}
\begin{document}
\footnotesize
";

const HEAD: &str = r"\noindent $r$ is the analytic rank; with a question mark, it rests on numerical evidence.
\setlength{\tabcolsep}{3pt}
\begin{longtable}{l rrrrr cc llll}
curve & $a_1$ & $a_2$ & $a_3$ & $a_4$ & $a_6$ & $r$ & $|T|$ & ord$(\Delta)$ & $c_p$ & Kodaira & isogenies \\
\hline
\endhead
";

pub(super) fn closing(probable: &Probable) -> String {
    let remark = probable.sentence_with("$2^{-64}$").map(|text| text + "\n").unwrap_or_default();
    format!("\\end{{longtable}}\n{remark}\\end{{document}}\n")
}

pub(super) fn opening() -> String {
    [PREAMBLE, HEAD].concat()
}

pub(super) fn opening_of_columns(keys: &[&str]) -> String {
    let (columns, heading) = ("l".repeat(keys.len()), row_of_text(keys));
    format!("{PREAMBLE}\\begin{{longtable}}{{{columns}}}\n{heading}\\hline\n\\endhead\n")
}

/// In typewriter type, where each of TeX's special characters has its place in ASCII.
pub(super) fn row_of_text(cells: &[impl AsRef<str>]) -> String {
    let escaped = |c: char| match r#"\{}$&#^_~%""#.contains(c) {
        true => format!("\\symbol{{{}}}", u32::from(c)),
        false => c.into(),
    };
    let cell = |text: &str| format!("\\texttt{{{}}}", String::from_iter(text.chars().map(escaped)));
    joined(cells.iter().map(|text| cell(text.as_ref())), " & ") + " \\\\\n"
}

/// A row for each curve of the class.
pub(super) fn rows(class: &IsogenyClass) -> String {
    let rank =
        format!("{}{}", class.analytic_rank, if class.analytic_rank_proved { "" } else { "?" });
    let row = |(member, degrees): (&ClassMember, &Vec<u32>)| {
        let local =
            |cell: fn(&LocalData) -> String| joined(member.local_data.iter().map(cell), ",");
        let mut cells = vec![member.label.clone()];
        cells.extend(member.curve.ainvs().iter().map(|a| format!("${a}$")));
        cells.extend([
            rank.clone(),
            member.torsion_order().to_string(),
            local(|local| local.discriminant_exponent.to_string()),
            local(|local| local.tamagawa.to_string()),
            local(kodaira),
            isogenies(degrees),
        ]);
        let group = member.mordell_weil.as_ref().map(group_row).unwrap_or_default();
        cells.join(" & ") + " \\\\\n" + &group
    };
    class.curves.iter().zip(&class.isogeny_degrees).map(row).collect::<String>()
        + "\\noalign{\\smallskip}\n"
}

/// A row under the curve's own. Long coordinates may go on in the next line.
fn group_row(group: &MordellWeil) -> String {
    let breakable =
        |point| affine(point).replace('/', "/\\allowbreak ").replace(',', ",\\allowbreak ");
    let text = match group {
        MordellWeil::Found { generators, sha, .. } if generators.is_empty() => {
            format!("analytic Sha {sha}")
        }
        MordellWeil::Found { generators, regulator, sha, .. } => {
            let points = generators.iter().map(|point| format!("${}$", breakable(point)));
            let points = joined(points, ", ");
            format!("generators {points}; regulator {regulator}; analytic Sha {sha}")
        }
        _ => "the generators were not found in time".into(),
    };
    format!(" & \\multicolumn{{11}}{{p{{16cm}}}}{{\\raggedright {text}}} \\\\\n")
}

fn kodaira(local: &LocalData) -> String {
    let symbol = local.kodaira.to_string();
    let (symbol, star) = symbol.strip_suffix('*').map_or((&symbol[..], ""), |rest| (rest, "^*"));
    let numeral = symbol.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &symbol[numeral.len()..];
    let subscript = if index.is_empty() { String::new() } else { format!("_{{{index}}}") };
    format!("$\\mathrm{{{numeral}}}{subscript}{star}$")
}

/// For each prime ℓ in bold, the numbers of the curves that are ℓ-isogenous to this one.
fn isogenies(degrees: &[u32]) -> String {
    // An isogeny of composite degree goes through another curve of the class.
    let is_prime = |&d: &u32| d > 1 && !degrees.iter().any(|&e| 1 < e && e < d && d % e == 0);
    let mut primes: Vec<u32> = degrees.iter().copied().filter(is_prime).collect();
    primes.sort_unstable();
    primes.dedup();
    let neighbours =
        |l: u32| degrees.iter().zip(1..).filter(move |(d, _)| **d == l).map(|(_, n)| n);
    joined(primes.iter().map(|&l| format!("\\textbf{{{l}}}:{}", joined(neighbours(l), ","))), "; ")
}
