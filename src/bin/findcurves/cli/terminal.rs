//! The process's own streams, and the progress bar that shares them.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use findcurves::{Context, Error, Progress, Result};
use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::session::Streams;

/// A shorter job shows no progress.
const DELAY: Duration = Duration::from_secs(2);
const REDRAW: Duration = Duration::from_millis(200);
const BAR_STEPS: u64 = 1000;

pub(super) struct Terminal {
    bar: ProgressBar,
    /// Whether results would be written over the bar.
    shares_screen: bool,
    is_closed: AtomicBool,
}

impl Terminal {
    pub(super) fn new() -> Self {
        let shares_screen = io::stdout().is_terminal() && io::stderr().is_terminal();
        // Results can be written, and the bar drawn again after them, before its first drawing.
        let bar = ProgressBar::hidden().with_style(style(""));
        Self { bar, shares_screen, is_closed: AtomicBool::new(false) }
    }

    /// Whether the reader has gone away, as `head` does.
    pub(super) fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// Runs a job, and shows its progress if standard error is a terminal.
    pub(super) fn with_progress_bar<T>(
        &self,
        context: Context,
        job: impl FnOnce(Context) -> T,
    ) -> T {
        if !io::stderr().is_terminal() {
            return job(context);
        }
        let context = context.with_progress();
        let (watched, (running, ended)) = (context.clone(), mpsc::channel::<()>());
        let outlasts = move |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
        std::thread::scope(|scope| {
            scope.spawn(move || {
                if outlasts(DELAY) {
                    self.bar.set_draw_target(ProgressDrawTarget::stderr());
                    while outlasts(REDRAW) {
                        watched.progress().inspect(|progress| self.draw(progress));
                    }
                    self.bar.finish_and_clear();
                }
            });
            // Dropping this ends the drawing, even if the job panics.
            let _running = running;
            job(context)
        })
    }

    /// A spinner, and a bar if the job can tell how much is done.
    fn draw(&self, progress: &Progress) {
        if let Some(fraction) = progress.fraction {
            self.bar.set_length(BAR_STEPS);
            self.bar.set_position((fraction * BAR_STEPS as f64) as u64);
        }
        self.bar.set_style(style(match progress.fraction {
            Some(_) => "{spinner} {elapsed_precise} {bar:24} {percent:>3}% {wide_msg}",
            None => "{spinner} {elapsed_precise} {wide_msg}",
        }));
        let left = progress.remaining.map(|left| format!(", about {} left", HumanDuration(left)));
        let message = progress.description.clone() + &left.unwrap_or_default();
        self.bar.set_message(message.trim_start_matches(", ").to_owned());
        self.bar.tick();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are valid")
}

impl Streams for Terminal {
    fn text(&self, lines: &str) -> Result<()> {
        let write = || io::stdout().write_all(lines.as_bytes()).and_then(|()| io::stdout().flush());
        let outcome = if self.shares_screen { self.bar.suspend(write) } else { write() };
        outcome.map_err(|error| {
            self.is_closed.store(error.kind() == io::ErrorKind::BrokenPipe, Ordering::Relaxed);
            Error::Storage(format!("cannot write the results: {error}"))
        })
    }

    fn aside(&self, line: &str) {
        // There is nowhere left to report a failure of standard error.
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{line}"));
    }

    #[cfg(feature = "serve")]
    fn owns_the_process(&self) -> bool {
        true
    }

    fn while_reading(&self, read: &mut dyn FnMut()) {
        self.bar.suspend(read);
    }
}
