//! The command line: its grammar, its formats and its progress bar, and no mathematics.
//!
//! [`grammar`] reads the words. A file of [`commands`] turns its arguments into one of the library's
//! requests, runs that in the [`session`], and prints the results with the help of [`output`].
//! The `site` of `serve` shows the same results as pages.
//! The Python module compiles this folder too, for its `run` and its `findcurves` script.

mod advice;
mod commands;
pub(crate) mod grammar;
mod output;
pub(crate) mod session;
#[cfg(feature = "serve")]
mod site;
mod terminal;
mod values;

use std::ffi::OsString;
use std::sync::Arc;

use findcurves::Context;
use grammar::CommandLine;
use session::Streams;
use terminal::Terminal;

const DONE: u8 = 0;
const FAILED: u8 = 1;
const REFUSED: u8 = 2;

/// Runs a command line, whose first word is the program's name, and returns the exit status.
pub(crate) fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let line = match CommandLine::read(words) {
        Ok(line) => line,
        Err(message) => {
            // Only a closed stream can fail here, and then nobody is listening.
            let _ = message.print();
            return if message.use_stderr() { REFUSED } else { DONE };
        }
    };
    let terminal = Arc::new(Terminal::new());
    let threads = line.threads().map_or(Ok(Context::new()), |n| Context::new().with_threads(n));
    let outcome = threads.and_then(|context| {
        let context = line.with_store(context.with_default_store());
        terminal.with_progress_bar(context, |context| line.run(context, terminal.clone()))
    });
    match outcome {
        Ok(()) => DONE,
        Err(_) if terminal.is_closed() => DONE,
        Err(error) => {
            terminal.aside(&format!("error: {}", error.clone().reworded(advice::as_flag)));
            if error.is_refusal() { REFUSED } else { FAILED }
        }
    }
}
