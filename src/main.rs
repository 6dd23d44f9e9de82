//! The `findcurves` command.

fn main() -> std::process::ExitCode {
    findcurves::cli::run(std::env::args_os()).into()
}
