//! Safe wrappers around FLINT: the only place with foreign calls.
//!
//! Each wrapper owns one initialised FLINT object and clears it on drop. FLINT keeps no pointer past
//! a call, and only scalar and entrywise operations here write over an input, so a call on live
//! wrappers is sound; the `SAFETY` comments say "live operands" for that, and spell out anything more.
//! FLINT aborts the process on a bad shape or a zero divisor, so the wrappers assert first.
//!
//! Its caches belong to one thread each, and an object may be dropped on another thread than made it.

#![allow(unsafe_code, reason = "foreign calls")]

pub(crate) mod ball;
mod caches;
pub(crate) mod complex_ball;
pub(crate) mod complex_matrix;
mod elliptic;
pub(crate) mod factor;
pub(crate) mod in_place;
pub(crate) mod integer;
pub(crate) mod integer_roots;
pub(crate) mod matrix;
pub(crate) mod modular_roots;
pub(crate) mod polynomial;
pub(crate) mod rational_matrix;
pub(crate) mod real;
pub(crate) mod residue_polynomial;
mod sys;

/// The struct that `init` writes.
///
/// # Safety
/// `init` must make the struct valid.
unsafe fn initialised<T>(init: impl FnOnce(*mut T)) -> T {
    let mut raw = std::mem::MaybeUninit::uninit();
    init(raw.as_mut_ptr());
    // SAFETY: the caller promises it.
    unsafe { raw.assume_init() }
}
