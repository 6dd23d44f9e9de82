//! One curve.

use findcurves::browse::{self, Outcome, Task};
use findcurves::{Columns, CurveName};
use maud::{Markup, Render, html};
use serde_json::{Map, Value};

use super::{Answer, redirect};
use crate::cli::output::table::cell;
use crate::cli::site::Site;
use crate::cli::site::html::math::{
    equation, factored, formula, fraction, group, items, kodaira, listed, number, point,
};
use crate::cli::site::html::page::{self, Mark, commands, fact, link, scrolling, term, term_as};
use crate::cli::site::html::work::offer;

type Row = Map<String, Value>;

const KEYS: &str = "label,lmfdb_label,lmfdb_class,level_complete,conductor,ainvs,given_ainvs,\
    discriminant,j_invariant,cm,faltings_height,szpiro_ratio,galois_images,torsion,torsion_order,\
    torsion_generators,local_data,tamagawa_product,real_period,analytic_rank,analytic_rank_proved,\
    l_value,l_ratio,optimal,degree,manin_constant,generators,heights,regulator,sha,\
    algebraic_rank_proved,rank_bounds,rank_bound_under_grh,incomplete,points,integral_points,notes";

pub(crate) fn columns() -> Columns {
    KEYS.parse().expect("they are columns")
}

pub(crate) fn page(site: &Site, name: &CurveName, path: &str) -> Answer {
    let (task, text) = (Task::Curve(name.clone()), name.to_string());
    let stored = browse::curve(name, &columns(), site.context)?;
    let is_stored = stored.is_some();
    let row = match (stored, site.jobs.outcome(&task)) {
        (Some(row), _) if !row.values["sha"].is_null() => Some(row),
        (_, Some(Outcome::Curve(row))) => Some(row.clone()),
        (stored, _) => stored,
    };
    let Some(e) = row.as_ref().map(|row| &row.values) else {
        let reason = "This curve is not in the store, or its conductor is still to be found.";
        let body = html! {
            @if let Ok(ainvs) = serde_json::from_str(&text) { p.display { (equation(&ainvs)) } }
            (offer(site, &task, reason, "Compute it"))
            (commands(&[&["curve", &text, "--generators"]]))
        };
        return Ok(page::page(&title(Some(&text).filter(|text| !text.starts_with('['))), body));
    };
    let label = e["lmfdb_label"].as_str().map(String::from);
    let elsewhere = label.as_ref().filter(|_| is_stored && e["given_ainvs"].is_null());
    if let Some(reply) = elsewhere.and_then(|label| redirect(label, path)) {
        return Ok(reply);
    }
    let body = html! {
        p.display { (equation(&e["ainvs"])) }
        @if !e["given_ainvs"].is_null() {
            p.note {
                "This is the " (term("minimal model"))
                " of the curve that was given, " (equation(&e["given_ainvs"])) "."
            }
        }
        @for note in items(&e["notes"]) { p.warning { (cell(note)) } }
        (invariants(e))
        h2 { "Rational points" }
        (points(e))
        @if e["algebraic_rank_proved"].is_null() {
            (offer(site, &task, "Its generators are not in the store.", "Find generators"))
        }
        h2 { (term("BSD formula")) }
        (bsd(e))
        h2 { "Local data" }
        (local_data(&e["local_data"]))
        (commands(&[
            &["curve", &text, "--generators"],
            &["curve", &text, "--columns", "faltings_height,szpiro_ratio,galois_images,heights,integral_points"],
        ]))
    };
    Ok(page::page(&title(label.as_ref()), body))
}

fn title(label: Option<&String>) -> String {
    label.map_or("An elliptic curve".into(), |label| format!("Elliptic curve {label}"))
}

/// Nothing, if the value was not found.
fn known(word: &str, value: &Value, shown: impl FnOnce(&Value) -> Markup) -> Markup {
    html! { @if !value.is_null() { (fact(word, shown(value))) } }
}

fn invariants(e: &Row) -> Markup {
    let with_factors = |value: &Value, exponent| {
        let local = items(&e["local_data"]);
        html! {
            @if local.len() > 1 || local.iter().any(|local| local[exponent] != 1) {
                " = " @if cell(value).starts_with('-') { "−" } (factored(&e["local_data"], exponent))
            }
        }
    };
    // Without its class, a degree may rest on conjectures, which the notes then name.
    let mark = || html! { @if !e["lmfdb_class"].is_null() { (Mark::Proved) } };
    html! {
        dl.facts {
            (known("label", &e["label"], |own| html! {
                (cell(&e["lmfdb_label"])) " (LMFDB), " (cell(own)) " (Cremona)"
                @if e["level_complete"] == "probable" { (Mark::Probable) }
            }))
            (fact("minimal model", formula(&cell(&e["ainvs"]).replace(',', ", "))))
            (fact("conductor", html! {
                (link(&cell(&e["conductor"]))) (with_factors(&e["conductor"], "conductor_exponent"))
            }))
            (known("isogeny class", &e["lmfdb_class"], |class| link(&cell(class))))
            (fact("discriminant", html! {
                (number(&e["discriminant"])) (with_factors(&e["discriminant"], "discriminant_exponent"))
            }))
            (fact("j-invariant", number(&e["j_invariant"])))
            (fact("complex multiplication", html! {
                @if e["cm"] == 0 { "none" } @else { "by the order of discriminant " (number(&e["cm"])) }
            }))
            (known("optimal curve", &e["optimal"], |is| html! {
                @if *is == true { "yes" } @else { "no" } (mark())
            }))
            (known("modular degree", &e["degree"], |degree| html! { (number(degree)) (mark()) }))
            (known("Manin constant", &e["manin_constant"], |c| html! { (number(c)) (mark()) }))
            (known("Faltings height", &e["faltings_height"], number))
            (known("Szpiro ratio", &e["szpiro_ratio"], number))
            (known("images of Galois", &e["galois_images"], |codes| html! {
                @if items(codes).is_empty() { "maximal at every prime" }
                @else { (listed(codes, |code| cell(code).render())) ", and maximal at the other primes" }
                @if e["cm"] != 0 { ", as far as complex multiplication allows" }
            }))
        }
    }
}

fn points(e: &Row) -> Markup {
    let mark = Mark::proved_if(e["algebraic_rank_proved"] == true);
    let is_whole = e["incomplete"] == false && !e["generators"].is_null();
    html! {
        dl.facts {
            @if is_whole {
                (fact("Mordell–Weil group", html! {
                    (group(items(&e["generators"]).len(), &e["torsion"])) (mark)
                }))
            }
            @if e["algebraic_rank_proved"] == false {
                (fact("rank", html! {
                    "at least " (number(&e["rank_bounds"][0]))
                    @if !e["rank_bounds"][1].is_null() { " and at most " (number(&e["rank_bounds"][1])) }
                    (Mark::Proved)
                    @if !e["rank_bound_under_grh"].is_null() {
                        " and at most " (number(&e["rank_bound_under_grh"])) " under GRH"
                    }
                }))
            }
            @if !items(&e["generators"]).is_empty() {
                (fact("generators", html! {
                    @for (i, generator) in items(&e["generators"]).iter().enumerate() {
                        .line { (point(generator)) ", of " (term("height")) " " (number(&e["heights"][i])) }
                    }
                }))
            }
            @if e["incomplete"] == true {
                (fact("generators", html! {
                    "not all found in time" @for found in items(&e["points"]) { .line { (point(found)) } }
                }))
            }
            (fact("torsion", html! {
                (group(0, &e["torsion"]))
                @if e["torsion_order"] != 1 { ", generated by " (listed(&e["torsion_generators"], point)) }
                (Mark::Proved)
            }))
            (known("integral points", &e["integral_points"], |all| html! {
                @if items(all).is_empty() { "none" } @else { var { "x" } " = " (listed(all, number)) } (mark)
            }))
        }
    }
}

fn bsd(e: &Row) -> Markup {
    html! {
        p.display {
            (fraction(
                html! { var { "L" } sup { "(" var { "r" } ")" } "(" var { "E" } ", 1)" },
                html! { var { "r" } "!" },
            ))
            " = "
            (fraction(
                html! { "#Ш · Ω · Reg · ∏" var { "c" sub { "p" } } },
                html! { "(#" var { "E" } "(ℚ)" sub { "tors" } ")" sup { "2" } },
            ))
        }
        @if !e["sha"].is_null() && !e["l_value"].is_null() {
            p.display.numbers {
                (number(&e["l_value"])) " ≈ "
                (fraction(
                    html! { @for (i, key) in ["sha", "real_period", "regulator",
                        "tamagawa_product"].into_iter().enumerate() {
                        @if i > 0 { " · " } (number(&e[key]))
                    } },
                    html! { (number(&e["torsion_order"])) sup { "2" } },
                ))
            }
        }
        dl.facts {
            (known("analytic rank", &e["analytic_rank"], |rank| html! {
                (number(rank)) (Mark::proved_if(e["analytic_rank_proved"] == true))
            }))
            (known("leading term", &e["l_value"], number))
            @if e["analytic_rank"] == 0 { (known("L-ratio", &e["l_ratio"], number)) }
            (fact("real period", number(&e["real_period"])))
            (known("regulator", &e["regulator"], |regulator| html! {
                (number(regulator)) @if e["algebraic_rank_proved"] != true { ", of the points found" }
            }))
            (fact("Tamagawa product", number(&e["tamagawa_product"])))
            (known("Ш", &e["sha"], |order| html! { "of order " (number(order)) (Mark::AssumesBsd) }))
        }
    }
}

fn local_data(all: &Value) -> Markup {
    scrolling(
        "Local data",
        html! { table {
            thead { tr {
                th.right { var { "p" } }
                th { (term("reduction")) }
                th { (term("Kodaira symbol")) }
                th.right { (term_as("Tamagawa product", html! { var { "c" sub { "p" } } })) }
                th.right { "ord" sub { var { "p" } } " " var { "N" } }
                th.right { "ord" sub { var { "p" } } " Δ" }
            } }
            tbody { @for local in items(all) { tr {
                th.right.long scope="row" { (number(&local["p"])) }
                td { (cell(&local["reduction"])) }
                td { (kodaira(&local["kodaira"])) }
                @for key in ["tamagawa", "conductor_exponent", "discriminant_exponent"] {
                    td.right { (number(&local[key])) }
                }
            } } }
        } },
    )
}
