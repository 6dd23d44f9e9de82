//! The site of `findcurves serve`: the library's results as pages, and no mathematics.
//!
//! `http` listens, and applies the guards and limits. `routes` turns a request into one of the `pages`, which read
//! the store, or starts one of the `jobs`, which compute what it lacks. All text goes through maud, which escapes it.

mod filters;
mod html;
mod http;
mod jobs;
mod message;
mod pages;
mod routes;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use findcurves::browse::{self, Overview};
use findcurves::{Context, Error, Result};

use self::jobs::{JobList, Jobs};

/// What a page is made from.
pub(crate) struct Site<'a> {
    /// For reading. Each job has threads of its own.
    context: &'a Context,
    /// As they were before the store was read, so that the page has the result of any that had ended.
    jobs: JobList,
    /// The words that give a command the same store.
    store_words: &'a [String],
}

/// Runs until Ctrl-C. `announce` is told the address, once requests are accepted.
pub(super) fn serve(
    port: u16,
    context: &Context,
    announce: impl FnOnce(&str) -> Result<()>,
) -> Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
        Error::Input(format!(
            "cannot listen on port {port}: {error}; try --port 0, for any free one"
        ))
    })?;
    // This refuses a bad store, and brings its index up to date.
    Overview::new(context)?;
    let store_words = browse::named_store(context)
        .map(|path| vec!["--store".into(), path.to_string_lossy().into()]);
    let (store_words, jobs) = (store_words.unwrap_or_default(), Jobs::new(context)?);
    let (reading, shared) = (context.clone().with_progress(), jobs.clone());
    let answer = move |request| {
        let site = Site { context: &reading, jobs: shared.list(), store_words: &store_words };
        routes::answer(&site, &shared, &request)
    };
    let outcome = http::listen(listener, announce, Arc::new(answer));
    context.cancel();
    jobs.stop_all();
    outcome
}
