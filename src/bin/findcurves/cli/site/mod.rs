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

use self::jobs::Jobs;

/// What all requests share.
pub(crate) struct Site {
    /// For reading. Each job has threads of its own.
    context: Context,
    jobs: Jobs,
    /// The words that give a command the same store.
    store_words: Vec<String>,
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
    let named = browse::named_store(context).into_iter();
    let site = Arc::new(Site {
        context: context.clone().with_progress(),
        jobs: Jobs::new(context)?,
        store_words: named
            .flat_map(|path| ["--store".into(), path.to_string_lossy().into()])
            .collect(),
    });
    let shared = Arc::clone(&site);
    let outcome =
        http::listen(listener, announce, Arc::new(move |request| routes::answer(&shared, request)));
    site.context.cancel();
    site.jobs.stop_all();
    outcome
}
