//! An isogeny class.

use findcurves::CurveName;
use findcurves::browse::{self, Task};
use maud::{Markup, html};
use serde_json::Value;

use super::{Answer, redirect};
use crate::cli::output::table::cell;
use crate::cli::site::Site;
use crate::cli::site::html::math::{items, number, sequence, signs};
use crate::cli::site::html::page::{self, Mark, commands, fact, link, scrolling, term};
use crate::cli::site::html::{curves, work::offer};

const PRIMES: [u8; 25] = [
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97,
];

pub(crate) fn page(site: &Site, name: &CurveName, path: &str) -> Answer {
    let columns =
        curves::columns("class,conductor,l_value,ap,atkin_lehner,isogeny_degrees,modular_degree");
    let task = Task::Curve(name.clone());
    let Some(rows) = browse::class(name, &columns, site.context)? else {
        let body = html! {
            (offer(site, &task, "The conductor of this class is not in the store.", "Compute it"))
            (commands(&[&["curve", &name.to_string()]]))
        };
        return Ok(page::page(&format!("Isogeny class {name}"), body));
    };
    let e = &rows[0].values;
    let [label, own, conductor] = ["lmfdb_class", "class", "conductor"].map(|key| cell(&e[key]));
    if let Some(reply) = redirect(&label, path) {
        return Ok(reply);
    }
    let labels = Vec::from_iter(rows.iter().map(|row| cell(&row.values["lmfdb_label"])));
    let atkin_lehner = e["atkin_lehner"].as_object().into_iter().flatten();
    let traces = PRIMES.iter().zip(items(&e["ap"])).map(|(p, a)| (p.to_string(), cell(a)));
    let body = html! {
        dl.facts {
            (fact("label", html! { (label) " (LMFDB), " (own) " (Cremona)" }))
            (fact("conductor", link(&conductor)))
            (fact("analytic rank", html! {
                (number(&e["analytic_rank"])) (Mark::proved_if(e["analytic_rank_proved"] == true))
            }))
            (fact("leading term", number(&e["l_value"])))
            (fact("modular degree", html! { (number(&e["modular_degree"])) (Mark::Proved) }))
            (fact("newform", link(&label.replacen('.', ".2.a.", 1))))
            (fact("Atkin–Lehner signs", signs(atkin_lehner.map(|(q, sign)| (q, *sign == 1)))))
        }
        h2 { "Curves" }
        (curves::table(&rows))
        @if e["sha"].is_null() {
            (offer(site, &task, "Their generators are not in the store.", "Find generators"))
        }
        h2 { (term("isogeny graph")) }
        .beside {
            img src={ "/graph.svg?class=" (label) }
                alt="The curves of the class, joined by their isogenies of prime degree";
            @if rows.len() > 1 { (matrix(&labels, &e["isogeny_degrees"])) }
        }
        h2 { "Traces of Frobenius" }
        (sequence("p", html! { var { "a" sub { "p" } } }, traces))
        (commands(&[&[&conductor[..], "--generators"], &["curve", &label, "--plot", "graph.svg"]]))
    };
    Ok(page::page(&format!("Isogeny class {label}"), body))
}

fn matrix(labels: &[String], degrees: &Value) -> Markup {
    let table = html! { table {
        thead { tr {
            th { "degree" }
            @for label in labels { th.right { (label.rsplit('.').next().unwrap_or_default()) } }
        } }
        tbody { @for (label, row) in labels.iter().zip(items(degrees)) { tr {
            th scope="row" { (link(label)) }
            @for degree in items(row) { td.right { (number(degree)) } }
        } } }
    } };
    scrolling("Degrees of the isogenies", table)
}
