//! The frame of every page, and what most pages have in it.

use findcurves::Note;
use findcurves::browse::Subject;
use hyper::StatusCode;
use maud::{DOCTYPE, Markup, Render, html};

use crate::cli::advice::as_flag;
use crate::cli::output::text::joined;
use crate::cli::site::message::{Refusal, Reply};

pub(crate) const SEARCH: &str = "/EllipticCurve/Q/";

/// What a value rests on. Each is a word of the glossary.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Proved,
    Numerical,
    AssumesBsd,
    Probable,
}

impl Mark {
    pub(crate) fn proved_if(is_proved: bool) -> Self {
        if is_proved { Self::Proved } else { Self::Numerical }
    }
}

impl Render for Mark {
    fn render(&self) -> Markup {
        let word = ["proved", "numerical", "assumes BSD", "probable"][*self as usize];
        html! { " " a.mark.doubt[!matches!(self, Self::Proved)] href={ "/glossary#" (anchor(word)) } { (word) } }
    }
}

pub(crate) fn page(title: &str, body: Markup) -> Reply {
    with_status(StatusCode::OK, title, body)
}

pub(crate) fn with_status(status: StatusCode, title: &str, body: Markup) -> Reply {
    let whole = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) " · findcurves" }
                link rel="stylesheet" href="/style.css";
                link rel="icon" href="/icon.svg";
                script defer src="/script.js" {}
            }
            body {
                a.skip href="#main" { "Skip to the content" }
                header {
                    nav aria-label="Site" {
                        a.name href="/" { "findcurves" }
                        a href=(SEARCH) { "Search" }
                        a href="/jobs" { "Jobs" }
                        a href="/glossary" { "Glossary" }
                    }
                    form role="search" action="/find" {
                        input type="search" name="jump" required spellcheck="false" autocapitalize="off"
                            aria-label="A level, a range, a label or an equation"
                            placeholder="Level, range, label or equation";
                        button { "Go" }
                    }
                }
                main #main tabindex="-1" { h1 { (title) } (body) }
            }
        }
    };
    Reply::Whole { status, kind: "text/html; charset=utf-8", bytes: whole.into_string().into() }
}

pub(crate) fn refusal(Refusal { status, cause }: Refusal) -> Reply {
    let title = match status {
        StatusCode::NOT_FOUND => "Not found",
        _ if status.is_server_error() => "That failed",
        _ => "That was refused",
    };
    with_status(status, title, html! { p.warning role="alert" { (sentence(&cause)) } (examples()) })
}

pub(crate) fn examples() -> Markup {
    html! {
        p {
            "The box takes a level such as " (link("5077")) ", a range such as " (link("11..100"))
            ", a label such as " (link("11a1")) ", " (link("210.e")) " or " (link("23.2.a.a"))
            ", or an equation such as " (link("y^2+y=x^3-x")) "."
        }
    }
}

/// A label, or anything else that the box takes, as a link to its page.
pub(crate) fn link(text: &str) -> Markup {
    html! { a href=[text.parse().ok().as_ref().map(Subject::address)] { (text) } }
}

pub(crate) fn anchor(word: &str) -> String {
    word.to_lowercase().replace('ш', "sha").replace([' ', '–'], "-")
}

/// A word of the glossary, as a link to it.
pub(crate) fn term(word: &str) -> Markup {
    term_as(word, word)
}

pub(crate) fn term_as(word: &str, shown: impl Render) -> Markup {
    html! { a.term href={ "/glossary#" (anchor(word)) } { (shown) } }
}

/// A line of a list of facts.
pub(crate) fn fact(word: &str, value: impl Render) -> Markup {
    html! { dt { (term(word)) } dd { (value) } }
}

/// What is wider than the page scrolls by itself, also from the keyboard.
pub(crate) fn scrolling(name: &str, content: Markup) -> Markup {
    html! { .scroll role="region" aria-label=(name) tabindex="0" { (content) } }
}

pub(crate) fn notes(notes: &[Note]) -> Markup {
    html! {
        @for note in notes {
            p.note.warning[matches!(note, Note::Warning(_))] {
                (sentence(&note.clone().reworded(as_flag).to_string()))
            }
        }
    }
}

/// A message of the library, which starts in lower case and puts code between backquotes.
pub(crate) fn sentence(text: &str) -> Markup {
    let mut letters = text.trim_end_matches('.').chars();
    let text =
        String::from_iter(letters.next().into_iter().flat_map(char::to_uppercase).chain(letters))
            + ".";
    html! { @for (i, part) in text.split('`').enumerate() { @if i % 2 == 1 { code { (part) } } @else { (part) } } }
}

/// The lines of shell that give the same results.
pub(crate) fn commands<Word: AsRef<str>>(lines: &[&[Word]]) -> Markup {
    let quoted = |word: &Word| match word.as_ref() {
        plain if plain.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,/".contains(c)) => {
            plain.into()
        }
        other => format!("'{}'", other.replace('\'', r"'\''")),
    };
    html! {
        h2 { "From the command line" }
        @for words in lines { pre { code { "findcurves " (joined(words.iter().map(quoted), " ")) } } }
    }
}
