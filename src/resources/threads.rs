//! How many threads a job can count on, when others of its kind are running beside it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static CLAIMS: AtomicUsize = AtomicUsize::new(0);

/// Held by a job for as long as it wants an equal share of the threads.
pub(crate) struct ThreadClaim(());

impl ThreadClaim {
    pub(crate) fn new() -> Self {
        CLAIMS.fetch_add(1, Relaxed);
        Self(())
    }
}

impl Drop for ThreadClaim {
    fn drop(&mut self) {
        CLAIMS.fetch_sub(1, Relaxed);
    }
}

/// The threads for each claim, at least 1. It may decide which method is used, but no result may
/// depend on it.
pub(crate) fn share() -> usize {
    (rayon::current_num_threads() / CLAIMS.load(Relaxed).max(1)).max(1)
}
