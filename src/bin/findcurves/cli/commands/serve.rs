//! `findcurves serve`: the store as a site on this machine.

use findcurves::parse::integer;
use findcurves::{Error, Result};

use crate::cli::output::format::Format;
use crate::cli::session::{Run, Session};
use crate::cli::site;

/// Browse the store, in a site on this machine
///
/// It listens on 127.0.0.1 only, and prints its address. What the store lacks is computed when you
/// ask for it. Ctrl-C ends it.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves serve
  findcurves serve --port 0 --store night.db")]
pub(crate) struct Arguments {
    /// The port. With 0 the system chooses one
    #[arg(long, value_name = "P", value_parser = integer::<u16>, default_value_t = 5077)]
    port: u16,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        &[Format::Table]
    }

    fn run(&self, session: &Session) -> Result<()> {
        if !session.streams.owns_the_process() {
            return Err(Error::Input(
                "the site runs until Ctrl-C: start `findcurves serve` from a shell".into(),
            ));
        }
        site::serve(self.port, &session.context, |address| {
            session.text(&format!("{address}\n"))?;
            session.streams.aside("Open that address in a browser. Ctrl-C ends the site.");
            Ok(())
        })
    }
}
