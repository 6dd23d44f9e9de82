//! The `findcurves` command.

/// A small level makes thousands of small matrices; the system's allocator took a fifth of its time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    findcurves::cli::run(std::env::args_os()).into()
}
