//! The command's allocator.
//!
//! A small level makes thousands of small matrices, and the system's allocator took a fifth of its time. So
//! it is mimalloc, except under a low `ulimit -v`: mimalloc reserves up to 1 GB of addresses at once,
//! which can leave none for stacks, FLINT and SQLite.

#![allow(unsafe_code, reason = "an allocator")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::LazyLock;

use mimalloc::MiMalloc;

/// The least limit on addresses under which mimalloc is taken.
const LEAST_ADDRESSES: u64 = 4 << 30;

static HAS_ROOM: LazyLock<bool> =
    LazyLock::new(|| rlimit::Resource::AS.get().map_or(true, |(soft, _)| soft >= LEAST_ADDRESSES));

pub(crate) struct Allocator;

macro_rules! chosen {
    ($method:ident($($argument:expr),*)) => {
        // SAFETY: the caller's promises are passed on. The choice allocates nothing and never changes.
        unsafe {
            if *HAS_ROOM { MiMalloc.$method($($argument),*) } else { System.$method($($argument),*) }
        }
    };
}

// SAFETY: every call goes to the same one of two allocators.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        chosen!(alloc(layout))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        chosen!(alloc_zeroed(layout))
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        chosen!(realloc(block, layout, size))
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        chosen!(dealloc(block, layout))
    }
}
