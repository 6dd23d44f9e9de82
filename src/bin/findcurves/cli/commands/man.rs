//! `findcurves man`: the manual pages, made from the help.

use std::path::{Path, PathBuf};

use clap_mangen::Man;
use findcurves::{Result, write_whole};

use crate::cli::session::{Run, Session};

/// Write the manual page, which `man -l -` shows
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  findcurves man\n  findcurves man --into man1")]
pub(crate) struct Arguments {
    /// Write a page for each command into this folder
    #[arg(long, value_name = "FOLDER")]
    into: Option<PathBuf>,
}

impl Run for Arguments {
    fn run(&self, session: &Session) -> Result<()> {
        let grammar = (session.grammar)();
        match &self.into {
            Some(folder) => {
                let mut grammar = grammar.disable_help_subcommand(true);
                grammar.build();
                write_pages(&grammar, folder)
            }
            None => session.text(&String::from_utf8_lossy(&page(&Man::new(grammar)))),
        }
    }
}

fn write_pages(command: &clap::Command, folder: &Path) -> Result<()> {
    let manual = Man::new(command.clone());
    write_whole(&folder.join(manual.get_filename()), &page(&manual))?;
    command.get_subcommands().try_for_each(|command| write_pages(command, folder))
}

fn page(manual: &Man) -> Vec<u8> {
    let mut page = Vec::new();
    manual.render(&mut page).expect("nothing but memory is written");
    page
}
