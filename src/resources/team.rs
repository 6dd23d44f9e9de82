//! Threads whose work can be cancelled.
//!
//! A long loop calls [`checkpoint`]. Once the team is cancelled, that unwinds the thread, so no
//! partial result is ever returned or stored. On any other thread it does nothing.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::machine;
use crate::{Error, Result};

/// As much as the main thread of a program has.
const STACK_BYTES: usize = 8 << 20;

/// A pool of threads, which start when they are first needed.
#[derive(Default)]
pub(crate) struct Team {
    /// One for each core, unless given.
    size: Option<usize>,
    pool: OnceLock<Result<Arc<ThreadPool>>>,
    is_cancelled: Arc<AtomicBool>,
}

/// What a checkpoint unwinds with.
struct Cancellation;

thread_local! {
    /// The flag of this thread's team.
    static IS_CANCELLED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

impl Team {
    pub(crate) fn of_size(size: usize) -> Self {
        Self { size: Some(size), ..Self::default() }
    }

    /// Ends the team's present work, and refuses any more.
    pub(crate) fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// Runs a job on the team, and waits for it.
    pub(crate) fn run<T: Send>(&self, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.unless_cancelled(|| self.pool()?.install(job))
    }

    /// Runs a job on this thread, and turns a cancellation that reaches it into an error.
    pub(crate) fn unless_cancelled<T>(&self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.is_cancelled.load(Relaxed) {
            return Err(Error::Cancelled);
        }
        catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|payload| {
            if payload.is::<Cancellation>() {
                Err(Error::Cancelled)
            } else {
                resume_unwind(payload)
            }
        })
    }

    pub(crate) fn pool(&self) -> Result<&Arc<ThreadPool>> {
        self.pool.get_or_init(|| self.start()).as_ref().map_err(Error::clone)
    }

    fn start(&self) -> Result<Arc<ThreadPool>> {
        let flag = Arc::clone(&self.is_cancelled);
        ThreadPoolBuilder::new()
            .num_threads(machine::fit_threads(self.size)?.unwrap_or(0))
            .stack_size(STACK_BYTES)
            .start_handler(move |_| drop(IS_CANCELLED.with(|cell| cell.set(flag.clone()))))
            .build()
            .map(Arc::new)
            .map_err(|error| Error::TooLarge(format!("cannot start the threads: {error}")))
    }
}

#[inline]
pub(super) fn is_cancelled() -> bool {
    IS_CANCELLED.with(|cell| cell.get().is_some_and(|flag| flag.load(Relaxed)))
}

/// Unwinds if this thread's team has been cancelled. It takes a few nanoseconds.
#[inline]
pub(crate) fn checkpoint() {
    if is_cancelled() {
        resume_unwind(Box::new(Cancellation));
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn cancelling_a_team_ends_an_endless_job_and_no_other() {
        let (cancelled, kept) = (Team::of_size(3), Team::of_size(1));
        let spin = |task| loop {
            if task == 0 {
                cancelled.cancel();
            }
            checkpoint();
        };
        let endless = || {
            (0..8).into_par_iter().for_each(spin);
            Ok(())
        };
        assert_eq!(cancelled.run(endless), Err(Error::Cancelled));
        assert_eq!(cancelled.run(|| Ok(())), Err(Error::Cancelled));
        let checked = || {
            checkpoint();
            Ok(7)
        };
        assert_eq!(kept.run(checked), Ok(7));
    }

    #[test]
    #[should_panic(expected = "a fault")]
    fn a_panic_is_not_taken_for_a_cancellation() {
        Team::of_size(1).run::<()>(|| panic!("a fault")).unwrap_err();
    }
}
