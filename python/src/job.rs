//! A request at work on other threads, and the events by which Python follows it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use findcurves::{Context, Error, Result, Stream};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use serde::Serialize;
use serde_json::Value;

use crate::keywords::Keywords;
use crate::objects::{as_keyword, exception, object};
use crate::threads::Threads;

/// The events that a job may make before it waits for its reader.
const BACKLOG: usize = 2;
/// The most results in one event.
pub(crate) const RESULTS_AT_ONCE: usize = 1024;
/// How long the reader waits for an event, before it looks for Ctrl-C and shows progress.
const PATIENCE: Duration = Duration::from_millis(50);

static RUNNING: AtomicUsize = AtomicUsize::new(0);

enum Event {
    /// There are none in the event that only accepts the request.
    Results(Vec<Value>),
    Note(String),
    End(Result<()>),
}

/// Where a job sends its results and notes.
#[derive(Clone)]
pub(crate) struct Reader(SyncSender<Event>);

impl Reader {
    pub(crate) fn results(&self, results: impl IntoIterator<Item = impl Serialize>) -> Result<()> {
        let value = |result| serde_json::to_value(result).expect("results are valid JSON");
        let mut values = results.into_iter().map(value).peekable();
        while values.peek().is_some() {
            self.send(Event::Results(values.by_ref().take(RESULTS_AT_ONCE).collect()))?;
        }
        Ok(())
    }

    /// Says that the request was accepted, and then sends the results in each item.
    pub(crate) fn stream<T, Results>(
        &self,
        mut stream: Stream<T>,
        results: impl Fn(T) -> Results,
    ) -> Result<()>
    where
        Results: IntoIterator<Item: Serialize>,
    {
        self.send(Event::Results(Vec::new()))?;
        stream.try_for_each(|item| self.results(results(item?)))
    }

    pub(crate) fn note(&self, note: impl ToString) {
        // Nobody is listening to a job that was stopped.
        let _ = self.send(Event::Note(note.to_string()));
    }

    fn send(&self, event: Event) -> Result<()> {
        self.0.send(event).map_err(|_| Error::Cancelled)
    }
}

/// A request at work. Closing or dropping it stops the work.
#[pyclass(frozen)]
pub(crate) struct Job(Mutex<Option<Running>>);

struct Running {
    events: Receiver<Event>,
    threads: Threads,
    /// It has the job's progress, but does not keep its store open.
    watched: Context,
}

impl Job {
    /// Starts `work` in the context of the keywords that are left: `store`, `threads` and `progress`.
    pub(crate) fn start(
        given: &Keywords,
        work: impl FnOnce(&Context, &Reader) -> Result<()> + Send + 'static,
    ) -> PyResult<Self> {
        let threads = Threads::new(given.take("threads")?).map_err(exception)?;
        let watched = match given.take("progress")? {
            true => threads.context().with_progress(),
            false => threads.context(),
        };
        let context = match given.take::<Option<PathBuf>>("store")? {
            Some(path) => watched.clone().with_store(path),
            None if given.take("default_store")? => watched.clone().with_default_store(),
            None => watched.clone(),
        };
        given.require_all_taken()?;

        let (sender, events) = sync_channel(BACKLOG);
        let (reader, listener) = (Reader(sender.clone()), Reader(sender));
        let context = context.with_notes(move |note| listener.note(note.reworded(as_keyword)));
        let running = Count::one_more();
        std::thread::Builder::new().spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&context, &reader)));
            // The store is closed before the reader hears of the end.
            drop((context, running));
            let failure = |_| Err(Error::Unproved("an internal check failed".into()));
            let _ = reader.send(Event::End(outcome.unwrap_or_else(failure)));
        })?;
        Ok(Self(Mutex::new(Some(Running { events, threads, watched }))))
    }

    /// The same, for a job with one result.
    pub(crate) fn single<T: Serialize>(
        given: &Keywords,
        work: impl FnOnce(&Context) -> Result<T> + Send + 'static,
    ) -> PyResult<Self> {
        Self::start(given, |context, reader| reader.results([work(context)?]))
    }

    fn lock(&self) -> MutexGuard<'_, Option<Running>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The next event, if it comes soon.
    fn wait(&self) -> Option<Event> {
        let mut state = self.lock();
        let Some(running) = &*state else { return Some(Event::End(Ok(()))) };
        if running.threads.are_inherited() {
            let cause = "this iterator belongs to the parent process: make a new one after a fork";
            return Some(Event::End(Err(Error::Input(cause.into()))));
        }
        let event = match running.events.recv_timeout(PATIENCE) {
            Err(RecvTimeoutError::Timeout) => return None,
            event => event.unwrap_or(Event::End(Ok(()))),
        };
        if let Some(ended) = state.take_if(|_| matches!(event, Event::End(Ok(())))) {
            ended.threads.keep();
        }
        Some(event)
    }
}

#[pymethods]
impl Job {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    /// A list of results, the text of a note, or `None` if nothing has happened for a moment.
    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        match py.detach(|| self.wait()) {
            Some(Event::Results(results)) => object(py, &Value::Array(results)).map(Some),
            Some(Event::Note(note)) => note.into_bound_py_any(py).map(Some),
            Some(Event::End(outcome)) => outcome.map(|()| None).map_err(exception),
            None => Ok(Some(py.None().into_bound(py))),
        }
    }

    /// What is going on, the part that is done, and the seconds that are left.
    fn progress(&self) -> Option<(String, Option<f64>, Option<f64>)> {
        let progress = self.lock().as_ref()?.watched.progress()?;
        let seconds = progress.remaining.map(|time| time.as_secs_f64());
        Some((progress.description, progress.fraction, seconds))
    }

    /// Stops the work, if any is left.
    fn close(&self) {
        self.lock().take();
    }
}

/// One of the jobs in [`RUNNING`].
struct Count;

impl Count {
    fn one_more() -> Self {
        RUNNING.fetch_add(1, SeqCst);
        Self
    }
}

impl Drop for Count {
    fn drop(&mut self) {
        RUNNING.fetch_sub(1, SeqCst);
    }
}

/// Whether any job may have a store open. SQLite's locks do not survive a fork.
#[pyfunction]
pub(crate) fn is_any_running() -> bool {
    RUNNING.load(SeqCst) > 0
}
