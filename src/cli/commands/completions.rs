//! `findcurves completions`: tab completion for shells.

use super::Run;
use crate::Result;
use crate::cli::arguments::grammar;
use crate::cli::context::Context;

/// Write the script with which a shell completes commands and options
#[derive(clap::Args)]
#[command(after_help = "Example:\n  findcurves completions bash")]
pub(crate) struct Arguments {
    /// The shell
    shell: clap_complete::Shell,
}

impl Run for Arguments {
    fn run(&self, context: &Context) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut grammar(), "findcurves", &mut script);
        context.output().text(&String::from_utf8_lossy(&script))
    }
}
