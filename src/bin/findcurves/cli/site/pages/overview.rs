//! What the store has, and its pictures.

use findcurves::browse::{Outcome, Overview, Task};
use maud::html;

use super::Answer;
use crate::cli::output::text::counted;
use crate::cli::site::Site;
use crate::cli::site::html::page::{self, Mark, SEARCH, commands, examples, fact, scrolling, term};
use crate::cli::site::html::work::offer;
use crate::cli::site::message::{Reply, SVG};

/// With more, the commands for the pictures are too long to show.
const FEW_RANGES: usize = 50;

pub(crate) fn page(site: &Site) -> Answer {
    let overview = Overview::new(site.context)?;
    let Overview {
        levels, probable, gaps, path, ranks, unproved_ranks, without_generators, ..
    } = &overview;
    let [classes, curves] = [0, 1].map(|i| ranks.values().map(|counts| counts[i]).sum());
    let sample = overview.sample();
    let (task, range) = (Task::Murmurations(sample.clone()), sample.to_string());
    let is_drawn = site.jobs.outcome(&task).is_some();
    let status = Vec::from_iter(
        ["store", "status"].into_iter().chain(site.store_words.iter().map(String::as_str)),
    );
    let all = levels.to_string();
    let lines = [
        &status[..],
        &[&all, "--plot", "ranks.svg"],
        &[&range, "--murmurations", "--plot", "murmurations.svg"],
    ];
    let body = html! {
        (examples())
        dl.facts {
            (fact("store", html! { code { (path.display()) } }))
            (fact("conductor", html! {
                @if levels.is_empty() { "none yet: ask for a range in the box" } @else { (levels.brief()) }
            }))
            @if !probable.is_empty() { dt { "among them" } dd { (probable.brief()) (Mark::Probable) } }
            @if !gaps.is_empty() { dt { "missing between them" } dd { (gaps.brief()) } }
            @if classes > 0 {
                dt { "curves" }
                dd { a href=(SEARCH) { (curves) } ", in " (counted(classes, "isogeny class", "isogeny classes")) }
                (fact("generators", html! {
                    "known for " (counted(classes - without_generators, "class", "classes"))
                }))
            }
        }
        @if classes > 0 {
            h2 { "Ranks" }
            (scrolling("Ranks", html! { table {
                thead { tr { th.right { (term("analytic rank")) } th.right { "classes" } th.right { "curves" } } }
                tbody { @for (rank, [classes, curves]) in ranks { tr {
                    th.right scope="row" { (rank) }
                    td.right { a href={ (SEARCH) "?rank=" (rank) "&optimal=on" } { (classes) } }
                    td.right { a href={ (SEARCH) "?rank=" (rank) } { (curves) } }
                } } }
            } }))
            p.note {
                @if *unproved_ranks == 0 { "Every one is" (Mark::Proved) }
                @else { "That of " (counted(*unproved_ranks, "class", "classes")) " is" (Mark::Numerical) }
            }
            a href="/ranks.svg" {
                img.chart src="/ranks.svg"
                    alt="The number of isogeny classes of each rank, and the mean rank, against the conductor";
            }
            h2 { (term("murmurations")) }
            a href="/murmurations.svg" {
                img.chart src="/murmurations.svg"
                    alt="The mean of a_p over the classes of each rank, against p";
            }
            @if !is_drawn {
                (offer(site, &task,
                    "These are the primes below 100. The oscillation shows as p nears the conductor.", "Draw it all"))
            }
        }
        (commands(&lines[..if classes > 0 && levels.ranges().count() <= FEW_RANGES { 3 } else { 1 }]))
    };
    Ok(page::page("Elliptic curves over ℚ", body))
}

pub(crate) fn ranks(site: &Site) -> Answer {
    Ok(Reply::of(SVG, Overview::new(site.context)?.picture_of_ranks()))
}

pub(crate) fn murmurations(site: &Site) -> Answer {
    let overview = Overview::new(site.context)?;
    Ok(Reply::of(
        SVG,
        match site.jobs.outcome(&Task::Murmurations(overview.sample())) {
            Some(Outcome::Picture(svg)) => svg.clone(),
            _ => overview.glance_at_murmurations(site.context)?,
        },
    ))
}
