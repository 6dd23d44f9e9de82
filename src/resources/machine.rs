//! What this machine can hold, so that a job too large for it is refused before it starts.

use std::sync::OnceLock;

use rayon::prelude::*;
use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use super::control_group;
use crate::{Error, Result};

/// The addresses that a thread takes, for its stack and its pages of the heap, with room to spare.
const ADDRESSES_PER_THREAD: u64 = 64 << 20;
/// A job of fewer bytes is let through without asking the system how much memory there is.
const SMALL_JOB_BYTES: f64 = 1e7;

/// The bytes that this process may use: the least of the physical memory, the control group's
/// limit (as set by Slurm or a container) and half of `ulimit -v`. That counts addresses, of which
/// the allocator, the stacks and each growing list reserve more than they use.
pub(crate) fn memory() -> u64 {
    static MEMORY: OnceLock<u64> = OnceLock::new();
    *MEMORY.get_or_init(|| {
        let limits =
            [physical_memory(), control_group::memory_limit(), address_limit().map(|n| n / 2)];
        limits.into_iter().flatten().min().unwrap_or(u64::MAX)
    })
}

/// The threads to start, where `None` is one for each core. Under `ulimit -v` they are no more than
/// there are addresses for, and are made to share one heap.
pub(crate) fn fit_threads(wanted: Option<usize>) -> Result<Option<usize>> {
    let Some(addresses) = address_limit() else { return Ok(wanted) };
    if addresses < ADDRESSES_PER_THREAD {
        return Err(Error::TooLarge(format!(
            "any job needs {} of addresses, and ulimit -v allows {}",
            in_units(ADDRESSES_PER_THREAD as f64),
            in_units(addresses as f64)
        )));
    }
    // Otherwise glibc, from which FLINT and GMP allocate, reserves 64 MB for each thread.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code, reason = "a foreign call")]
    // SAFETY: it takes plain integers, and sets a parameter under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    Ok(Some(wanted.unwrap_or_else(cores).min((addresses / ADDRESSES_PER_THREAD) as usize)))
}

/// Refuses `job`, a noun phrase, if it needs more `bytes` than there are.
pub(crate) fn require_memory(job: &str, bytes: f64) -> Result<()> {
    require_memory_for(job, bytes, |share| match 1.0 / share {
        times @ ..1e4 => format!("a job {:.1} times smaller", (10.0 * times).ceil() / 10.0),
        times => format!("a job {times:.0e} times smaller"),
    })
}

/// The same, where `smaller` names the job that takes a given share of those bytes.
pub(crate) fn require_memory_for(
    job: &str,
    bytes: f64,
    smaller: impl FnOnce(f64) -> String,
) -> Result<()> {
    if bytes < SMALL_JOB_BYTES || bytes <= memory() as f64 {
        return Ok(());
    }
    let is_halved = address_limit().is_some_and(|limit| limit / 2 == memory());
    Err(Error::TooLarge(format!(
        "{job} needs about {} of memory, and {} {}: {} would fit",
        in_units(bytes),
        if is_halved { "ulimit -v leaves" } else { "this machine has" },
        in_units(memory() as f64),
        smaller(memory() as f64 / bytes)
    )))
}

/// A list that will be read at random. A long one is put on huge pages, where the system has them,
/// since otherwise most look-ups would also miss the processor's table of pages.
pub(crate) fn zeroed_for_look_ups<T: Clone + Default + Send>(length: usize) -> Vec<T> {
    const ENTRIES_OF_A_TASK: usize = 1 << 15;
    let mut list = Vec::<T>::with_capacity(length);
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let start = list.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(HUGE_PAGE);
        let bytes = (length * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if bytes > 0 {
            #[allow(unsafe_code, reason = "a foreign call")]
            // SAFETY: the range is inside the list's own block, and this advice changes no content.
            unsafe {
                libc::madvise(start.add(skipped).cast(), bytes, libc::MADV_HUGEPAGE);
            }
        }
    }
    list.par_extend(rayon::iter::repeat_n(T::default(), length).with_min_len(ENTRIES_OF_A_TASK));
    list
}

/// The number, cut down to two significant digits.
pub(crate) fn roughly(x: f64) -> u64 {
    let unit = 10u64.pow((x as u64).max(10).ilog10() - 1);
    x as u64 / unit * unit
}

fn in_units(bytes: f64) -> String {
    match bytes {
        ..1e9 => format!("{:.0} MB", bytes / 1e6),
        ..1e13 => format!("{:.1} GB", bytes / 1e9),
        _ => format!("{:.0e} GB", bytes / 1e9),
    }
}

/// `None` where the system does not say.
fn physical_memory() -> Option<u64> {
    let wanted = RefreshKind::nothing().with_memory(MemoryRefreshKind::nothing().with_ram());
    Some(System::new_with_specifics(wanted).total_memory()).filter(|&bytes| bytes > 0)
}

fn address_limit() -> Option<u64> {
    let (soft, _) = rlimit::Resource::AS.get().ok()?;
    (soft != rlimit::INFINITY).then_some(soft)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_only_what_cannot_fit() {
        assert!(require_memory("a small job", 1e6).is_ok());
        assert!(matches!(require_memory("a vast job", 1e18), Err(Error::TooLarge(_))));
    }
}
