//! A table with a row for each curve.

use findcurves::{Columns, CurveRow};
use maud::{Markup, html};

use super::math::{formula, group, number};
use super::page::{Mark, link, scrolling, term, term_as};
use crate::cli::output::table::cell;

const KEYS: &str = "label,lmfdb_label,lmfdb_class,level_complete,ainvs,optimal,analytic_rank,analytic_rank_proved,\
    torsion,sha,degree,class_size,cm";

/// Those that [`table`] needs, and some others.
pub(crate) fn columns(others: &str) -> Columns {
    format!("{KEYS},{others}").parse().expect("they are columns")
}

pub(crate) fn table(rows: &[CurveRow]) -> Markup {
    let is_first =
        |i: usize| i == 0 || rows[i].values["lmfdb_class"] != rows[i - 1].values["lmfdb_class"];
    let table = html! {
        table.curves {
            thead { tr {
                th { (term_as("label", "curve")) }
                th { (term_as("label", "Cremona")) }
                th { (term_as("isogeny class", "class")) }
                th { (term("minimal model")) }
                th.right { (term_as("analytic rank", "rank")) }
                th { (term("torsion")) }
                th.right { (term("Ш")) }
                th.right { (term_as("modular degree", "degree")) }
                th.right { (term_as("class size", "size")) }
                th.right { (term_as("complex multiplication", "CM")) }
            } }
            tbody {
                @for (i, CurveRow { values: e, .. }) in rows.iter().enumerate() {
                    tr.first[is_first(i)] {
                        th scope="row" { (link(&cell(&e["lmfdb_label"]))) @if e["optimal"] == true { " *" } }
                        td { (cell(&e["label"])) }
                        td {
                            (link(&cell(&e["lmfdb_class"]))) @if e["level_complete"] != "proved" { (Mark::Probable) }
                        }
                        td.long { (formula(&cell(&e["ainvs"]).replace(',', ", "))) }
                        td.right {
                            (number(&e["analytic_rank"])) @if e["analytic_rank_proved"] != true { (Mark::Numerical) }
                        }
                        td { (group(0, &e["torsion"])) }
                        td.right { @if e["sha"].is_null() { "?" } @else { (number(&e["sha"])) } }
                        td.right { (number(&e["degree"])) }
                        td.right { (number(&e["class_size"])) }
                        td.right { @if e["cm"] != 0 { (number(&e["cm"])) } }
                    }
                }
            }
        }
    };
    html! {
        (scrolling("Curves", table))
        p.note {
            "* marks an " (term("optimal curve")) ". The order of Ш" (Mark::AssumesBsd)
            @if rows.iter().any(|row| row.values["sha"].is_null()) {
                " and is ? until the " (term("generators")) " are found"
            }
            ". All else is" (Mark::Proved) " unless it is marked."
        }
    }
}
