//! The search form, a page of its results, and their downloads.

use std::sync::mpsc::{self, Receiver};

use clap::ValueEnum;
use findcurves::browse::Task;
use findcurves::{Context, Error, Note, QueryMatches, Result};
use maud::{Markup, html};

use super::Answer;
use crate::cli::advice::as_flag;
use crate::cli::output::format::Format;
use crate::cli::output::matches::MatchWriter;
use crate::cli::output::script::comment;
use crate::cli::output::text::{how_many, wrapped};
use crate::cli::site::Site;
use crate::cli::site::filters::{FILTERS, Filters, ORDERS};
use crate::cli::site::html::page::{self, SEARCH, commands, notes, sentence};
use crate::cli::site::html::{curves, work::offer};
use crate::cli::site::message::{Refusal, Reply, Writer};

const PAGE: usize = 50;
const TITLE: &str = "Search the store";

/// Each with the name of its file. None needs more than the store has.
const DOWNLOADS: [(Format, &str); 10] = [
    (Format::Csv, "curves.csv"),
    (Format::Json, "curves.jsonl"),
    (Format::Gp, "curves.gp"),
    (Format::Sage, "curves.sage"),
    (Format::Magma, "curves.m"),
    (Format::Latex, "curves.tex"),
    (Format::Table, "curves.txt"),
    (Format::Allcurves, "allcurves.txt"),
    (Format::Alldegphi, "alldegphi.txt"),
    (Format::OptMan, "opt_man.txt"),
];

pub(crate) fn page(site: &Site, filters: &Filters) -> Answer {
    Ok(match results(site, filters).map_err(Refusal::from) {
        Ok(results) => page::page(TITLE, html! { (form(filters)) (results) }),
        Err(Refusal { status, cause }) => page::with_status(
            status,
            TITLE,
            html! { p.warning role="alert" { (sentence(&cause)) } (form(filters)) },
        ),
    })
}

pub(crate) fn download(site: &Site, filters: &Filters) -> Answer {
    let wanted = Format::from_str(filters.get("format").unwrap_or_default(), true).ok();
    let unknown =
        || Error::Input("a download needs one of the formats under the results of a search".into());
    let (format, name) =
        DOWNLOADS.into_iter().find(|(own, _)| Some(*own) == wanted).ok_or_else(unknown)?;
    let (context, said) = with_listener(site);
    let writer = MatchWriter::new(filters.with("format", "").request()?, None, format, &context)?;
    let remark = |note: Note| match (note.reworded(as_flag), format) {
        (note, Format::Table) => wrapped(&format!("note: {note}")),
        (note, Format::Latex) => format!("% {note}\n"),
        (note, _) if format.is_script() => comment(format, &note.to_string()),
        _ => String::new(),
    };
    let remarks: String = said.try_iter().map(remark).collect();
    let write: Writer = Box::new(move |text| text(&remarks).and_then(|()| writer.write(text)));
    Ok(Reply::Download { name: name.into(), write })
}

fn with_listener(site: &Site) -> (Context, Receiver<Note>) {
    let (sender, said) = mpsc::channel();
    (site.context.clone().with_notes(move |note| drop(sender.send(note))), said)
}

fn form(filters: &Filters) -> Markup {
    let sort = filters.get("sort").unwrap_or_default();
    html! {
        form.filters action=(SEARCH) {
            @for filter in FILTERS {
                div {
                    label for=(filter.name) { (filter.term) }
                    input id=(filter.name) name=(filter.name) value=[filters.get(filter.name)]
                        placeholder={ "e.g. " (filter.example) } spellcheck="false" autocapitalize="off";
                }
            }
            div {
                label for="sort" { "order" }
                select #sort name="sort" {
                    @for (key, name) in ORDERS { @for (sign, arrow) in [("", "rising"), ("-", "falling")] {
                        @let value = format!("{sign}{key}");
                        option value=(if value == "conductor" { "" } else { &value }) selected[value == sort] { (name) ", " (arrow) }
                    } }
                }
            }
            label.tick {
                input type="checkbox" name="optimal" checked[filters.get("optimal").is_some()];
                " optimal curves only"
            }
            div { button { "Search" } }
        }
    }
}

fn results(site: &Site, filters: &Filters) -> Result<Markup> {
    let mut request = filters.request()?;
    request.limit = Some(PAGE);
    let (start, levels, (context, said)) =
        (request.offset, request.levels.clone(), with_listener(site));
    let matches = request.run(&context)?;
    // Later notes are left out, since the table has its own marks for its rows.
    let (said, QueryMatches { count, not_stored, searched, without_sha, .. }) =
        (Vec::from_iter(said.try_iter()), matches.clone());
    let levels = levels.unwrap_or(searched);
    let rows = matches.rows(curves::columns("")).collect::<Result<Vec<_>>>()?;
    let from = |start: usize| filters.with("start", &start.to_string()).address(SEARCH);
    let words = [filters.words(), site.store_words.into()].concat();
    Ok(html! {
        h2 #results { (how_many(count, "curve", "curves")) }
        (notes(&said))
        @if !not_stored.is_empty() {
            (offer(site, &Task::Levels(levels), "Some of these conductors are not in the store.", "Compute them"))
        } @else if !without_sha.is_empty() {
            (offer(site, &Task::Generators(levels), "Some of these curves have no generators in the store.",
                "Find generators"))
        }
        @if !rows.is_empty() { (curves::table(&rows)) }
        @if count > rows.len() {
            nav.pages aria-label="Pages" {
                @if start > 0 { a rel="prev" href=(from(start.min(count).saturating_sub(PAGE))) { "← Previous" } }
                @if !rows.is_empty() { span { (start + 1) "–" (start + rows.len()) " of " (count) } }
                @if start + rows.len() < count { a rel="next" href=(from(start + PAGE)) { "Next →" } }
            }
        }
        @if count > 0 {
            p.downloads {
                "Download all of them as"
                @for (format, _) in DOWNLOADS {
                    @let name = format.to_string();
                    " " a href=(filters.with("start", "").with("format", &name).address("/download")) { (name) }
                }
            }
        }
        (commands(&[&words]))
    })
}
