//! A space of newforms, and one of its orbits.

use findcurves::GaloisOrbit;
use findcurves::browse::{self, Forms, Orbits, Outcome, Task};
use maud::{Markup, html};

use super::Answer;
use crate::cli::output::algebraic::{polynomial, series};
use crate::cli::output::text::how_many;
use crate::cli::site::Site;
use crate::cli::site::html::math::{formula, sequence, signs};
use crate::cli::site::html::page::{self, Mark, commands, fact, link, scrolling, term, term_as};
use crate::cli::site::html::work::offer;

/// Of the q-expansion, for each dimension from 1 on.
const TERMS: [usize; 6] = [12, 7, 5, 5, 4, 4];
const TRACES: usize = 30;

pub(crate) fn page(site: &Site, forms: &Forms) -> Answer {
    let task = Task::Forms(forms.clone());
    let found = match (browse::orbits(forms, site.context)?, site.jobs.outcome(&task)) {
        (None, Some(Outcome::Orbits(orbits))) => Some(orbits.clone()),
        (stored, _) => stored,
    };
    let (label, largest) = (
        forms.to_string(),
        found.as_ref().map_or_else(|| forms.largest_dimension(), |found| found.up_to_dimension),
    );
    let content = match &found {
        None => offer(site, &task, "These newforms are not in the store.", "Compute them"),
        Some(found) => match found.orbits.iter().find(|orbit| orbit.label == label) {
            Some(own) => orbit(own, forms),
            None => html! {
                (space(found, forms))
                @if largest.is_some() && forms.largest_dimension().is_none() {
                    (offer(site, &task, "The larger orbits are not in the store.", "Compute them"))
                }
            },
        },
    };
    if forms.orbit.is_some() {
        return Ok(page::page(
            &format!("Newform orbit {label}"),
            html! { (content) (commands(&[&["orbits", &label]])) },
        ));
    }
    let mut words = format!(
        "orbits {} --weight {} --character {}",
        forms.level,
        forms.weight,
        forms.character_label()
    );
    words.extend(largest.map(|dimension| format!(" --dimension {dimension}")));
    Ok(page::page(
        &format!("Newspace {label}"),
        html! { (content) (commands(&[&Vec::from_iter(words.split(' '))])) },
    ))
}

fn space(Orbits { orbits, up_to_dimension }: &Orbits, forms: &Forms) -> Markup {
    html! {
        p {
            (how_many(orbits.len(), "Galois orbit", "Galois orbits"))
            " of " (term_as("newform", "newforms")) " of level "
            (link(&forms.level.to_string())) ", weight " (forms.weight) " and " (character(forms))
            @if let Some(dimension) = up_to_dimension { ", up to dimension " (dimension) } "." (Mark::Proved)
        }
        @if !orbits.is_empty() {
            (scrolling("Orbits", html! { table {
                thead { tr {
                    th { (term("orbit")) }
                    th.right { (term("dimension")) }
                    th.right { (term_as("analytic rank", "rank")) }
                    th { (term("Hecke field")) }
                    th { (term("Atkin–Lehner signs")) }
                } }
                tbody { @for orbit in orbits { tr {
                    th scope="row" { (link(&orbit.label)) }
                    td.right { (orbit.dimension) }
                    td.right { (orbit.analytic_rank) @if !orbit.analytic_rank_proved { (Mark::Numerical) } }
                    td.long { (field(orbit)) }
                    td { (signs_of(orbit)) }
                } } }
            } }))
        }
    }
}

fn orbit(orbit: &GaloisOrbit, forms: &Forms) -> Markup {
    let is_of_curves = (orbit.weight, orbit.character, orbit.dimension) == (2, 1, 1);
    let traces =
        orbit.traces.iter().zip(1..=TRACES).map(|(trace, n)| (n.to_string(), trace.to_string()));
    html! {
        @if let Some(an) = &orbit.q_expansion {
            p.display.numbers { (formula(&series(an, TERMS[orbit.dimension.min(TERMS.len()) - 1]))) }
        }
        dl.facts {
            (fact("newform", html! {
                "of level " (link(&forms.level.to_string())) ", weight " (forms.weight) " and " (character(forms))
                ", in the space " (link(&forms.space().to_string()))
            }))
            (fact("dimension", orbit.dimension))
            (fact("Hecke field", field(orbit)))
            @if let Some(d) = orbit.field_discriminant.as_ref().filter(|_| orbit.dimension > 1) {
                dt { "its discriminant" } dd { (formula(&d.to_string())) }
            }
            @for value in orbit.character_values.iter().flatten() {
                dt { "χ(" (value.n) ")" }
                dd {
                    (formula(&polynomial(&value.value, "x")))
                    " = exp(2π" var { "i" } " · " (formula(&value.angle.to_string())) ")"
                }
            }
            (fact("analytic rank", html! { (orbit.analytic_rank) (Mark::proved_if(orbit.analytic_rank_proved)) }))
            @if orbit.atkin_lehner.as_ref().is_some_and(|all| !all.is_empty()) {
                (fact("Atkin–Lehner signs", signs_of(orbit)))
            }
            @if is_of_curves { (fact("isogeny class", link(&orbit.label.replace(".2.a.", ".")))) }
        }
        h2 { "Traces to ℚ" }
        (sequence("n", html! { "Tr " var { "a" sub { "n" } } }, traces))
    }
}

fn character(forms: &Forms) -> String {
    if forms.character == "a" {
        "trivial character".into()
    } else {
        format!("character {}", forms.character_label())
    }
}

fn field(orbit: &GaloisOrbit) -> Markup {
    html! {
        @match &orbit.hecke_field {
            _ if orbit.dimension == 1 => "ℚ",
            Some(own) => { "ℚ(" var { "x" } "), where " (formula(&polynomial(own, "x"))) " = 0" },
            None => { "of degree " (orbit.dimension) },
        }
    }
}

fn signs_of(orbit: &GaloisOrbit) -> Markup {
    signs(orbit.atkin_lehner.iter().flatten().map(|(q, &sign)| (q, sign > 0)))
}
