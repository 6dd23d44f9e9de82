//! The curves of one conductor.

use findcurves::browse::{self, Task};
use findcurves::{Completeness, Level};
use maud::html;

use super::Answer;
use crate::cli::output::text::{counted, how_many};
use crate::cli::site::Site;
use crate::cli::site::html::page::{self, Mark, commands, link, term, term_as};
use crate::cli::site::html::{curves, work::offer};

pub(crate) fn page(site: &Site, level: Level) -> Answer {
    let (found, name) =
        (browse::level(level, &curves::columns(""), site.context)?, level.to_string());
    let neighbours = [level.get() - 1, level.get() + 1].map(|n| Level::new(n).ok());
    let body = html! {
        @if let Some((rows, completeness)) = &found {
            @let classes = rows.iter().filter(|row| row.values["optimal"] == true).count();
            p {
                (how_many(rows.len(), "elliptic curve", "elliptic curves")) " over ℚ "
                @if rows.len() == 1 { "has" } @else { "have" } " this " (term("conductor"))
                @if classes > 0 { ", in " (counted(classes, "isogeny class", "isogeny classes")) } "."
                @if *completeness == Completeness::Proved { (Mark::Proved) } @else { (Mark::Probable) }
            }
            @if classes > 0 { (curves::table(rows)) }
            @if rows.iter().any(|row| row.values["sha"].is_null()) {
                (offer(site, &Task::Generators(level.into()),
                    "Some of them have no generators in the store.", "Find generators"))
            }
        } @else {
            (offer(site, &Task::Levels(level.into()), "This conductor is not in the store.", "Compute it"))
        }
        p {
            "See also the " (term_as("newform", "newforms")) " of this level in any dimension, "
            (link(&format!("{level}.2.a")))
            @for other in neighbours.into_iter().flatten() { "; conductor " (link(&other.to_string())) } "."
        }
        (commands(&[&[&name[..]], &[&name, "--generators"]]))
    };
    Ok(page::page(&format!("Conductor {level}"), body))
}
