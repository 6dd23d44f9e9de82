//! Isogeny classes, a level at a time, in the formats that are not rows of columns.

use findcurves::{IsogenyClass, LevelClasses, Levels, Real};

use super::format::Format;
use super::probable::Probable;
use super::table::Table;
use super::text::{counted, json_lines, list, wrapped};
use super::{generators, latex};

/// What is said of an analytic rank that rests on a derivative being tiny.
pub(crate) const NUMERICAL: &str = "numerical, not proved";

/// Makes the text of a range in three parts: the opening, each level, and the closing.
pub(crate) struct Writer {
    format: Format,
    /// Those written so far.
    levels: Levels,
    classes: usize,
    curves: usize,
}

impl Writer {
    pub(crate) fn new(format: Format) -> Self {
        Self { format, levels: Levels::default(), classes: 0, curves: 0 }
    }

    pub(crate) fn opening(&self) -> String {
        if self.format == Format::Latex { latex::opening() } else { String::new() }
    }

    pub(crate) fn level(&mut self, found: &LevelClasses) -> String {
        let classes = &found.classes;
        self.levels.extend([found.level]);
        self.classes += classes.len();
        self.curves += classes.iter().map(|class| class.curves.len()).sum::<usize>();
        match self.format {
            Format::Table => classes.iter().map(paragraph).collect(),
            Format::Json => json_lines(classes),
            Format::Latex => classes.iter().map(latex::rows).collect(),
            other => other.table_file().map(|file| found.lines_of(file)).unwrap_or_default(),
        }
    }

    pub(crate) fn closing(&self, probable: &Probable) -> String {
        let levels = &self.levels;
        match self.format {
            Format::Latex => latex::closing(probable),
            Format::Table if levels.is_empty() => "This shard has no levels.\n".into(),
            Format::Table if self.classes == 0 => {
                wrapped(&format!("There are no elliptic curves of conductor {levels}."))
                    + &probable.lines()
            }
            Format::Table => {
                wrapped(&format!(
                    "{} in {} of conductor {levels}; * marks an optimal curve.",
                    counted(self.curves, "curve", "curves"),
                    counted(self.classes, "isogeny class", "isogeny classes"),
                )) + &probable.lines()
            }
            _ => String::new(),
        }
    }
}

/// A heading with what the class shares, and a row for each curve. `isogeny` is the degree of the
/// isogeny from the optimal curve, and `degree` that of the map from X₀(N).
fn paragraph(class: &IsogenyClass) -> String {
    let (newform, optimal, rank) = (&class.newform, class.optimal(), class.analytic_rank);
    let mut heading = format!("{} ({}): analytic rank {rank}", newform.class, newform.lmfdb_class);
    if !class.analytic_rank_proved {
        heading += &format!(" ({NUMERICAL})");
    }
    heading += &format!(", {}", leading_term(rank, &class.l_value));
    if rank == 0 {
        heading += &format!(", L-ratio {}", optimal.l_ratio);
    }
    heading += &format!(", degree {}", optimal.degree);

    let header = ["  curve", "LMFDB", "[a1,a2,a3,a4,a6]", "torsion", "∏c_p", "degree", "isogeny"];
    let mut table = Table::new(header);
    let from_optimal = class.curves.iter().position(|member| member.optimal).unwrap_or(0);
    for (member, isogeny) in class.curves.iter().zip(&class.isogeny_degrees[from_optimal]) {
        table.row([
            format!("{} {}", if member.optimal { '*' } else { ' ' }, member.label),
            member.lmfdb_label.clone(),
            member.curve.to_string(),
            list(&member.torsion),
            member.tamagawa_product().to_string(),
            member.degree.to_string(),
            isogeny.to_string(),
        ]);
    }
    format!("{}{table}{}\n", wrapped(&heading), generators::paragraph(class))
}

/// `L'''(1)/3! = 1.73…`.
pub(crate) fn leading_term(rank: u32, value: &Real) -> String {
    match rank {
        0 => format!("L(1) = {value}"),
        1 => format!("L'(1) = {value}"),
        2 | 3 => format!("L{}(1)/{rank}! = {value}", "'".repeat(rank as usize)),
        _ => format!("L^({rank})(1)/{rank}! = {value}"),
    }
}
