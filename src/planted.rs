//! Faults that a test can plant deep in a job, to see a check catch them. Outside the tests,
//! [`is_planted`] is the constant `false`.

use std::cell::Cell;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fault {
    /// One coefficient of a generator is wrong, and its degrees are right.
    WrongRelation,
    /// A generator is right, and every eigenspace that is read from it is empty.
    EmptyEigenspaces,
    /// The filter finds the newforms, and leaves them out of its list.
    HiddenForm,
    /// Peeling finds no order.
    StalledPeeling,
    /// No lattice suggests a curve.
    UnrecognisedCurve,
}

thread_local! {
    static PLANTED: Cell<Option<Fault>> = const { Cell::new(None) };
}

#[inline(always)]
pub(crate) fn is_planted(fault: Fault) -> bool {
    cfg!(test) && PLANTED.get() == Some(fault)
}

/// Runs a job on threads of its own, so that other tests do not meet the fault.
#[cfg(test)]
pub(crate) fn with_fault<T: Send>(fault: Fault, job: impl FnOnce() -> T + Send) -> T {
    let threads = rayon::ThreadPoolBuilder::new().num_threads(2);
    threads.start_handler(move |_| PLANTED.set(Some(fault))).build().unwrap().install(job)
}
