//! The tasks that are running, each on threads of its own, and those that ended lately.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use findcurves::browse::{Outcome, Task};
use findcurves::{Columns, Context, Error, Note, Result};
use hyper::StatusCode;

use super::message::Refusal;

/// So a short job need not wait for a long one.
pub(crate) const MOST_RUNNING: usize = 2;
/// Older ones are forgotten, with what they found and the store did not keep.
const MOST_KEPT: usize = 100;
const MOST_NOTES: usize = 10;
/// An operation inside FLINT cannot be cancelled. The end of the process does not wait longer for one.
const LAST_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) number: usize,
    pub(crate) task: Task,
    pub(crate) started: Instant,
    pub(crate) state: State,
    pub(crate) notes: Vec<Note>,
}

#[derive(Clone)]
pub(crate) enum State {
    Running(Context),
    Ended(Result<Arc<Outcome>>),
}

/// The jobs at one moment, oldest first.
pub(crate) struct JobList(pub(crate) Vec<Job>);

#[derive(Clone)]
pub(crate) struct Jobs {
    context: Context,
    threads: usize,
    board: Arc<Board>,
}

#[derive(Default)]
struct Board {
    /// Oldest first, and one at most for a task.
    jobs: Mutex<Vec<Job>>,
    one_ended: Condvar,
}

impl Job {
    pub(crate) fn is_running(&self) -> bool {
        matches!(self.state, State::Running(_))
    }

    fn stop(&self) {
        if let State::Running(context) = &self.state {
            context.cancel();
        }
    }
}

impl JobList {
    pub(crate) fn of(&self, task: &Task) -> Option<&Job> {
        self.0.iter().find(|job| job.task == *task)
    }

    pub(crate) fn outcome(&self, task: &Task) -> Option<&Outcome> {
        if let State::Ended(outcome) = &self.of(task)?.state {
            outcome.as_deref().ok()
        } else {
            None
        }
    }
}

impl Jobs {
    /// Each will have the store of this context, and as many threads.
    pub(crate) fn new(context: &Context) -> Result<Self> {
        let threads = context.install(|| Ok(rayon::current_num_threads()))?;
        Ok(Self { context: context.clone(), threads, board: Arc::default() })
    }

    pub(crate) fn list(&self) -> JobList {
        JobList(self.board.lock().clone())
    }

    /// Nothing is done if it is running already.
    pub(crate) fn start(&self, task: Task, columns: Columns) -> std::result::Result<(), Refusal> {
        let mut jobs = self.board.lock();
        if jobs.iter().any(|job| job.is_running() && job.task == task) {
            return Ok(());
        }
        if jobs.iter().filter(|job| job.is_running()).count() >= MOST_RUNNING {
            let cause = format!(
                "we run at most {MOST_RUNNING} jobs at once: wait for one, or stop it on the page of jobs"
            );
            return Err(Refusal::new(StatusCode::TOO_MANY_REQUESTS, cause));
        }
        let number = jobs.last().map_or(1, |job| job.number + 1);
        let (board, listener) = (Arc::clone(&self.board), Arc::clone(&self.board));
        let context = self.context.clone().with_threads(self.threads)?.with_progress().with_notes(
            move |note| {
                listener.change(number, |job| {
                    job.notes.extend((job.notes.len() < MOST_NOTES).then_some(note))
                });
            },
        );
        jobs.retain(|job| {
            job.is_running() || (job.task != task && job.number + MOST_KEPT > number)
        });
        let state = State::Running(context.clone());
        jobs.push(Job {
            number,
            task: task.clone(),
            started: Instant::now(),
            state,
            notes: Vec::new(),
        });
        std::thread::spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(move || task.run(columns, &context)));
            let outcome = outcome.unwrap_or_else(|_| {
                Err(Error::Unproved("it met a fault of ours: please report it".into()))
            });
            board.change(number, |job| job.state = State::Ended(outcome.map(Arc::new)));
            board.one_ended.notify_all();
        });
        Ok(())
    }

    pub(crate) fn stop(&self, task: &Task) {
        self.list().of(task).into_iter().for_each(Job::stop);
    }

    /// Also waits for them, so that the store can be closed.
    pub(crate) fn stop_all(&self) {
        let jobs = self.board.lock();
        jobs.iter().for_each(Job::stop);
        drop(
            self.board
                .one_ended
                .wait_timeout_while(jobs, LAST_WAIT, |jobs| jobs.iter().any(Job::is_running)),
        );
    }
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, Vec<Job>> {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change(&self, number: usize, change: impl FnOnce(&mut Job)) {
        self.lock().iter_mut().find(|job| job.number == number).map(change);
    }
}
