//! The grammar of the command line, and the options that every command takes.

use std::cell::Cell;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, FromArgMatches, Parser, ValueEnum};
use findcurves::parse::integer;
use findcurves::{Context, Error, Result};

use super::advice::as_flag;
use super::commands::{Command, classes};
use super::output::format::Format;
use super::output::text::joined;
use super::session::{Run, Session, Streams};

/// Every elliptic curve over Q of a given conductor, from modular symbols in exact arithmetic.
#[derive(Parser)]
#[command(
    name = "findcurves",
    bin_name = "findcurves",
    version,
    max_term_width = 100,
    arg_required_else_help = true,
    subcommand_negates_reqs = true,
    override_usage = "findcurves [OPTIONS] <LEVELS>...\n       findcurves [OPTIONS] <COMMAND>",
    after_help = "Examples:
  findcurves 5077
  findcurves 11..100 --format allcurves
  findcurves 37 --explain
  findcurves 11..200 --format count --plot ranks.svg

Exit status: 0 if done, 2 if the input was refused, 1 after any other failure."
)]
pub(crate) struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    classes: classes::Arguments,
    #[command(flatten)]
    options: Options,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
struct Options {
    /// How results are written
    #[arg(long, global = true, value_enum, default_value_t)]
    format: Format,
    /// The number of threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = integer::<usize>)]
    threads: Option<usize>,
    /// The file that keeps finished levels [default: $FINDCURVES_STORE, or one in the user's data
    /// directory]
    #[arg(long, global = true, value_name = "PATH")]
    store: Option<PathBuf>,
    /// Read nothing from disk, and write nothing to it
    #[arg(long, global = true, conflicts_with = "store")]
    no_store: bool,
}

impl CommandLine {
    /// Parses the words. Help and the version also come back as `Err`.
    pub(crate) fn read(words: impl IntoIterator<Item = OsString>) -> clap::error::Result<Self> {
        let grammar = Self::lenient_command();
        Self::from_arg_matches(&grammar.try_get_matches_from(words.into_iter().map(shielded))?)
    }

    /// Values may be negative, and names of values may be in either case.
    fn lenient_command() -> clap::Command {
        fn allow(command: clap::Command) -> clap::Command {
            command.mut_subcommands(allow).mut_args(|argument| {
                let takes_values = argument.get_action().takes_values();
                argument.allow_negative_numbers(takes_values).ignore_case(takes_values)
            })
        }
        allow(Self::grammar())
    }

    /// Each command lists only its own formats. It still reads the others, to refuse them in words.
    fn grammar() -> clap::Command {
        let grammar = <Self as CommandFactory>::command();
        let format =
            grammar.get_arguments().find(|argument| argument.get_id() == "format").cloned();
        grammar.mut_subcommands(|command| {
            let Some(own) = Command::formats_of(command.get_name()) else { return command };
            let values = Format::value_variants()
                .iter()
                .filter_map(|format| Some(format.to_possible_value()?.hide(!own.contains(format))));
            let parser =
                PossibleValuesParser::new(values).try_map(|word| Format::from_str(&word, true));
            command.args(format.clone().map(|format| format.value_parser(parser)))
        })
    }

    pub(crate) fn threads(&self) -> Option<usize> {
        self.options.threads
    }

    /// The context, with another store if the words choose one, or none.
    pub(crate) fn with_store(&self, context: Context) -> Context {
        match &self.options.store {
            Some(path) => context.with_store(path),
            None if self.options.no_store => context.without_store(),
            None => context,
        }
    }

    pub(crate) fn run(&self, context: Context, streams: Arc<dyn Streams>) -> Result<()> {
        let ((command, formats), format) = (self.chosen()?, self.options.format);
        if !formats.contains(&format) {
            let formats = joined(formats, ", ");
            return Err(Error::Input(format!(
                "this command has no format {format}: it has {formats}"
            )));
        }
        let listener = Arc::clone(&streams);
        let context = context.with_notes(move |note| listener.note(note.reworded(as_flag)));
        let has_written = Cell::new(false);
        let session = Session { context, format, streams, grammar: Self::grammar, has_written };
        command.run(&session).map_err(|error| error.reworded(as_flag))
    }

    fn chosen(&self) -> Result<(&dyn Run, &'static [Format])> {
        match &self.command {
            None => Ok((&self.classes, classes::Arguments::formats())),
            Some(command) if self.classes == classes::Arguments::default() => Ok(command.get()),
            Some(_) => Err(Error::Input(
                "a command's name comes before its arguments, as in `findcurves newforms 11..100`"
                    .into(),
            )),
        }
    }
}

/// clap would take `-1/7` or `-y^2=…` for flags. It lets them by after a space, which our parsers
/// ignore.
fn shielded(word: OsString) -> OsString {
    let Some(rest) = word.to_str().and_then(|text| text.strip_prefix(['-', '−'])) else {
        return word;
    };
    let starts_a_number = rest.starts_with(|c: char| c.is_ascii_digit());
    if starts_a_number && rest.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("-{rest}").into()
    } else if starts_a_number || rest == "oo" || rest.starts_with(['x', 'y', 'X', 'Y', '(']) {
        format!(" -{rest}").into()
    } else {
        word
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_grammar_is_consistent() {
        CommandLine::lenient_command().debug_assert();
    }

    #[test]
    fn negative_values_are_not_flags() {
        let shield = |word: &str| shielded(word.into());
        assert_eq!(shield("-1/7"), " -1/7");
        assert_eq!(shield("−3"), "-3");
        for unchanged in ["-3", "-", "-h", "--format", "11-100"] {
            assert_eq!(shield(unchanged), unchanged);
        }
    }
}
