//! `findcurves._native`: the library's jobs, for the Python package.
//!
//! Each function of `requests.rs` fills in one request from Python's `keywords.rs`, and starts it as
//! a `job.rs` on other threads. Python then reads its events, without holding the interpreter's lock.

#[path = "../../src/bin/findcurves/cli/mod.rs"]
mod cli;
mod command_line;
mod job;
mod keywords;
mod objects;
mod requests;
mod symbols;
mod threads;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::command_line::{main, run};
    #[pymodule_export]
    use crate::job::{Job, is_any_running};
    #[pymodule_export]
    use crate::requests::{
        brandt, brandt_form, classes, congruences, curve, export, heegner, is_orbit, lvalue, merge,
        newforms, orbit_lvalue, orbits, padic_l, periods, query, space, stark_heegner, status,
        support, surfaces, twist_summary, twists, variety, verify,
    };
    #[pymodule_export]
    use crate::symbols::Symbols;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
