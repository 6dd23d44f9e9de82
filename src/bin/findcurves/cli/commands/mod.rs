//! The commands, one a file.
//!
//! A command is a struct `Arguments`, which derives `clap::Args` and implements [`Run`]. Its doc
//! comment is its help, and its `after_help` has examples, which the tests run. It is named twice
//! here: as a module, and in the list below.

mod brandt;
pub(super) mod classes;
mod completions;
mod congruences;
mod curve;
mod heegner;
mod lvalue;
mod man;
mod newforms;
mod orbits;
mod padic_l;
mod periods;
mod query;
#[cfg(feature = "serve")]
mod serve;
mod space;
mod stark_heegner;
mod store;
mod surfaces;
mod symbol;
mod twists;
mod variety;

use super::output::format::Format;
use super::session::Run;

macro_rules! commands {
    ($($(#[$only:meta])? $name:ident => $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub(super) enum Command {
            $($(#[$only])? $name($module::Arguments),)*
        }

        impl Command {
            /// The command, and its formats.
            pub(super) fn get(&self) -> (&dyn Run, &'static [Format]) {
                match self {
                    $($(#[$only])? Self::$name(arguments) => (arguments, $module::Arguments::formats()),)*
                }
            }

            /// The formats of the command that is called by this word.
            pub(super) fn formats_of(word: &str) -> Option<&'static [Format]> {
                let all = [$($(#[$only])? (stringify!($module), $module::Arguments::formats())),*];
                all.into_iter().find(|(name, _)| name.replace('_', "-") == word).map(|(_, all)| all)
            }
        }
    };
}

// In the order of `--help`.
commands! {
    Query => query,
    #[cfg(feature = "serve")]
    Serve => serve,
    Newforms => newforms,
    Orbits => orbits,
    Space => space,
    Periods => periods,
    Variety => variety,
    Surfaces => surfaces,
    Congruences => congruences,
    Curve => curve,
    Twists => twists,
    Heegner => heegner,
    Brandt => brandt,
    Symbol => symbol,
    Lvalue => lvalue,
    PadicL => padic_l,
    StarkHeegner => stark_heegner,
    Store => store,
    Completions => completions,
    Man => man,
}
