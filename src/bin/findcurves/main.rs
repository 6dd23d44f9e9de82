//! The `findcurves` command. It is a crate of its own, and sees only the library's public API.

mod allocator;
mod cli;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> std::process::ExitCode {
    cli::main(std::env::args_os()).into()
}
