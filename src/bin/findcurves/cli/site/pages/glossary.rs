//! The words of the pages, from the first table of the manual's glossary.

use maud::html;

use crate::cli::site::html::page::{self, anchor};
use crate::cli::site::message::Reply;

const MANUAL: &str = include_str!("../../../../../../docs/glossary.md");

pub(crate) fn page() -> Reply {
    let table = MANUAL.lines().skip_while(|line| !line.starts_with("| ---")).skip(1);
    let rows =
        table.map_while(|line| line.strip_prefix("| ")?.strip_suffix(" |")?.split_once(" | "));
    page::page(
        "Glossary",
        html! {
            dl.facts.glossary {
                @for (word, meaning) in rows {
                    dt id=(anchor(word)) { (word) } dd { (with_subscripts(meaning)) }
                }
            }
        },
    )
}

/// The manual writes a_p for a with the subscript p.
fn with_subscripts(text: &str) -> maud::Markup {
    html! { @for (i, part) in text.split('_').enumerate() {
        @match part.split_at_checked(1).filter(|_| i > 0) {
            Some((index, rest)) => { sub { (index) } (rest) },
            None => (part),
        }
    } }
}
