//! The setting that a message blames, and the value that it suggests, for each client to word.
//!
//! An error or a note holds nothing but its text, and programs rely on that. So advice travels in the
//! text, as `‹digits›` or `‹digits=40›`, and only this file writes or reads that notation.

use std::fmt;

macro_rules! settings {
    ($($setting:ident: $name:literal),* $(,)?) => {
        /// A field of a request or a context, or the job that would serve better.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $name, "`.")] $setting,)*
        }

        impl Setting {
            /// Its name in Rust and Python, as in `time_limit`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$setting => $name),* }
            }

            fn named(name: &str) -> Option<Self> {
                match name { $($name => Some(Self::$setting),)* _ => None }
            }
        }
    };
}

settings! {
    Coefficients: "coefficients", Denominator: "denominator", Derivative: "derivative",
    Digits: "digits", Dimension: "dimension", From: "from", Generators: "generators",
    Method: "method", Precision: "precision", Repair: "repair", SearchLimit: "search_limit",
    Search: "search",
    Store: "store", Terms: "terms", Threads: "threads", TimeLimit: "time_limit", To: "to",
    CurveJob: "curve", OrbitsJob: "orbits", NewformsJob: "newforms",
}

/// A setting that an [`Error`](crate::Error) or a [`Note`](crate::Note) speaks of.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// Which one.
    pub setting: Setting,
    /// Its value, if the message gives one.
    pub value: Option<String>,
}

impl Setting {
    /// The setting with a value, for a message.
    pub(crate) fn of(self, value: impl fmt::Display) -> String {
        format!("‹{}={value}›", self.name())
    }
}

/// The two ends of a range, for a message.
pub(crate) fn range_to_try(from: i64, to: i64) -> String {
    format!("{} {}", Setting::From.of(from), Setting::To.of(to))
}

/// As in a message.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "‹{}›", self.name())
    }
}

/// The message, with each piece of advice in a client's words.
pub(crate) fn reworded(message: &str, mut words: impl FnMut(Advice) -> String) -> String {
    let mut parts = message.split('‹');
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        text += &match leading_advice(part) {
            Some((advice, rest)) => words(advice) + rest,
            None => format!("‹{part}"),
        };
    }
    text
}

fn leading_advice(text: &str) -> Option<(Advice, &str)> {
    let (inside, rest) = text.split_once('›')?;
    let (name, value) = inside.split_once('=').unzip();
    let setting = Setting::named(name.unwrap_or(inside))?;
    Some((Advice { setting, value: value.map(String::from) }, rest))
}
