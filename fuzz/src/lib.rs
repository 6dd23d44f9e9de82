//! The parsers, each giving the clean form of what it read, and what must hold of them all.

use findcurves::{CurveList, CurveName, Cusp, Levels, PeriodsRequest, Result, Shard, parse};

/// The most characters of a message, however long the input.
const LONGEST_MESSAGE: usize = 500;

/// Reads `input` with `parse`, which gives the clean form. A clean form must read as itself, and
/// a refusal must be one short line that is safe to show on a terminal.
pub fn clean_form<T: ?Sized>(parse: fn(&T) -> Result<String>, input: &T) -> Option<String>
where
    String: AsRef<T>,
{
    match parse(input) {
        Ok(clean) => {
            assert_eq!(parse(clean.as_ref()).as_ref(), Ok(&clean));
            Some(clean)
        }
        Err(error) => {
            let message = error.to_string();
            let is_unsafe = |c: char| c.is_control() || ('\u{2028}'..='\u{202e}').contains(&c);
            assert!(error.is_refusal() && !message.contains(is_unsafe), "{error:?}");
            assert!(message.chars().count() <= LONGEST_MESSAGE, "{error:?}");
            None
        }
    }
}

/// LEVELS.
pub fn levels(text: &str) -> Result<String> {
    Ok(text.parse::<Levels>()?.to_string())
}

/// CURVE.
pub fn curve(text: &str) -> Result<String> {
    Ok(text.parse::<CurveName>()?.to_string())
}

/// Curves on a command line, which the shell has split at its spaces.
pub fn curve_words(line: &str) -> Result<String> {
    let words: Vec<String> = line.split(' ').map(String::from).collect();
    Ok(joined(&findcurves::CurveReader::new().from_words(&words)?, " "))
}

/// CUSP.
pub fn cusp(text: &str) -> Result<String> {
    Ok(text.parse::<Cusp>()?.to_string())
}

/// A range of primes.
pub fn range(text: &str) -> Result<String> {
    parse::range(text).map(|range| format!("{}..{}", range.start(), range.end()))
}

/// The label of a character.
pub fn character(text: &str) -> Result<String> {
    parse::character(text).map(|(modulus, number)| format!("{modulus}.{number}"))
}

/// The level of the space or orbit that is named.
pub fn orbit(text: &str) -> Result<String> {
    Ok(PeriodsRequest::named(text, None, None)?.level.to_string())
}

/// A shard, which has no clean form but the first.
pub fn shard(text: &str) -> Result<String> {
    text.parse::<Shard>().map(|_| "1/1".into())
}

/// The primes of a support, and then the first support.
pub fn support(text: &str) -> Result<String> {
    let primes: Vec<u64> = text.split(',').map(parse::integer).collect::<Result<_>>()?;
    Levels::with_support(&primes).map(|_| "2".into())
}

/// A file of curves.
pub fn file(bytes: &[u8]) -> Result<String> {
    Ok(joined(&CurveList::from_reader("curves.txt", bytes)?, "\n"))
}

fn joined(curves: &CurveList, separator: &str) -> String {
    curves.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}
