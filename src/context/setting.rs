//! The setting in which jobs run.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use super::lazy_store::{LazyStore, Location};
use super::note::Note;
use crate::advice::Setting;
use crate::resources::meter::{MOST_SECONDS, Meter, in_words};
use crate::resources::progress::{Progress, Tracker};
use crate::resources::team::Team;
use crate::store::catalogue::Catalogue;
use crate::{Error, Result};

const MOST_THREADS: usize = 1024;
/// A longer job says so before it starts.
const LONG_SECONDS: f64 = 5.0;

/// The store, threads, progress, cancellation and notes of the jobs that are run with it.
///
/// A clone is cheap, and shares all of these. Each `with_` method replaces one of them and keeps
/// the rest. No result depends on the number of threads.
///
/// ```
/// use findcurves::{Context, CurveName};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("curves.db");
/// let context = Context::new().with_store(path).with_notes(|note| eprintln!("{note}"));
/// let curve = "11a3".parse::<CurveName>()?.minimal_model(&context)?;
/// assert_eq!(curve.to_string(), "[0,-1,1,0,0]");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Context {
    store: Arc<LazyStore>,
    team: Arc<Team>,
    tracker: Option<Arc<Tracker>>,
    listener: Option<Arc<dyn Fn(Note) + Send + Sync>>,
}

impl Context {
    /// No store, a thread for each core, and nobody listening.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps finished levels in this file. It is opened, or made, when a job first needs it, and
    /// closed when the last clone and the last [`Stream`](crate::Stream) are dropped.
    #[must_use]
    pub fn with_store(self, path: impl Into<PathBuf>) -> Self {
        Self { store: Arc::new(LazyStore::at(Location::Path(path.into()))), ..self }
    }

    /// Uses the command's store: `$FINDCURVES_STORE`, or else one in the user's data directory.
    /// If that cannot be opened, jobs go on without it, and a note says so.
    #[must_use]
    pub fn with_default_store(self) -> Self {
        Self { store: Arc::new(LazyStore::at(Location::Usual)), ..self }
    }

    /// Reads nothing from disk, and keeps nothing on it.
    #[must_use]
    pub fn without_store(self) -> Self {
        Self { store: Arc::default(), ..self }
    }

    /// Works on so many new threads, from 1 to 1024. They are fewer if `ulimit -v` has no room
    /// for them. The result is not cancelled by the clones of `self`.
    pub fn with_threads(self, count: usize) -> Result<Self> {
        if !(1..=MOST_THREADS).contains(&count) {
            let setting = Setting::Threads;
            return Err(Error::Input(format!("{setting} must be from 1 to {MOST_THREADS}")));
        }
        Ok(Self { team: Arc::new(Team::of_size(count)), ..self })
    }

    /// Hands each note to `listener`, on whichever thread makes it.
    #[must_use]
    pub fn with_notes(self, listener: impl Fn(Note) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Has jobs estimate their work, for [`Context::progress`].
    #[must_use]
    pub fn with_progress(self) -> Self {
        Self { tracker: Some(Arc::default()), ..self }
    }

    /// How far the latest job has got, after [`Context::with_progress`]. Ask from another thread.
    pub fn progress(&self) -> Option<Progress> {
        self.tracker.as_deref().map(Tracker::progress)
    }

    /// Ends the running and all later jobs on these threads with [`Error::Cancelled`].
    ///
    /// Finished levels stay in the store. An operation inside FLINT or GMP first runs to its end.
    /// The work is ended by unwinding, so a program built with `panic = "abort"` must not call this.
    ///
    /// ```
    /// let context = findcurves::Context::new();
    /// let remote = context.clone();
    /// std::thread::spawn(move || remote.cancel());
    /// let outcome = context.install(|| findcurves::curves(999983));
    /// assert_eq!(outcome, Err(findcurves::Error::Cancelled));
    /// ```
    pub fn cancel(&self) {
        self.team.cancel();
    }

    /// Runs a closure on the context's threads, as `rayon`'s method of this name does. So functions
    /// that take no context, such as [`curves`](crate::curves), can be limited and cancelled too.
    pub fn install<T: Send>(&self, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.team.run(job)
    }

    pub(crate) fn team(&self) -> &Team {
        &self.team
    }

    /// The source of levels and labels.
    pub(crate) fn catalogue(&self) -> Result<&Catalogue> {
        self.store.catalogue(|note| self.note(note))
    }

    /// The same for a job of one level, whose progress is that of the work there.
    pub(crate) fn watched_catalogue(&self) -> Result<Catalogue> {
        Ok(self.catalogue()?.watched_by(self.tracker()))
    }

    /// The same, for a job that cannot go on without the file.
    pub(crate) fn catalogue_with_file(&self) -> Result<&Catalogue> {
        self.store.catalogue_with_file()
    }

    pub(crate) fn store_path(&self) -> Result<PathBuf> {
        self.store.path()
    }

    pub(crate) fn note(&self, note: Note) {
        if let Some(listener) = &self.listener {
            listener(note);
        }
    }

    pub(crate) fn remark(&self, text: String) {
        self.note(Note::Remark(text));
    }

    /// Says how long `job`, a noun phrase, will take, if that is long. The `seconds` are one thread's.
    /// A job of days is about to be refused, with its own estimate.
    pub(crate) fn note_if_long(&self, job: &str, seconds: f64) {
        if seconds > LONG_SECONDS && seconds <= MOST_SECONDS * rayon::current_num_threads() as f64 {
            let time = in_words(seconds);
            self.remark(format!("{job} should take about {time} of processor time"));
        }
    }

    pub(crate) fn meter(&self) -> &dyn Meter {
        self.tracker.as_deref().map_or(&(), |tracker| tracker)
    }

    /// `None` if nobody is watching, so that there is no need to estimate the work.
    pub(crate) fn tracker(&self) -> Option<Arc<Tracker>> {
        self.tracker.clone()
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("store", &self.store.location).finish_non_exhaustive()
    }
}
