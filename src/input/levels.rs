//! LEVELS: `5077`, `11..1000`, `11-1000`, or several, split by spaces or commas.

use std::ops::RangeInclusive;
use std::str::FromStr;

use num_traits::{Signed, ToPrimitive};

use super::number::whole;
use super::text::{has_thousands, is_digits, plain, quoted};
use crate::advice::Setting;
use crate::{Error, Level, Levels, Result, Shard};

const EXAMPLE: &str = "as in 5077 or 11..100";

impl FromStr for Levels {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = tightened(&plain(&with_commas_for_thin_spaces(text)));
        let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(&text);
        let mut ranges = Vec::new();
        for word in list.split_whitespace() {
            if word.split("..").flat_map(|end| end.split('-')).any(|end| has_thousands(end, ',')) {
                return Err(Error::Input(format!(
                    "{} is ambiguous: write one level as {}, and several with spaces, as `11 389`",
                    quoted(word),
                    quoted(&word.replace(',', ""))
                )));
            }
            for item in word.split([',', ';']).filter(|item| !item.is_empty()) {
                // The second half of `5 077`.
                if !ranges.is_empty() && item.starts_with('0') && item.len() > 1 {
                    return Err(Error::Input(format!(
                        "{} is ambiguous: write levels without thousands separators, {EXAMPLE}",
                        quoted(list)
                    )));
                }
                ranges.push(range(item)?);
            }
        }
        if ranges.is_empty() {
            return Err(Error::Input(format!("no level is given: name some, {EXAMPLE}")));
        }
        Ok(Self::from_ranges(ranges))
    }
}

/// Typeset numbers set off their thousands with spaces that do not break.
fn with_commas_for_thin_spaces(text: &str) -> String {
    text.replace(['\u{a0}', '\u{2009}', '\u{202f}'], ",")
}

/// Removes the spaces around operators, so that those that remain separate levels.
fn tightened(text: &str) -> String {
    let mut text = text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" - ", "-");
    for operator in ["..", "*", "^"] {
        text = text.replace(&format!(" {operator}"), operator);
        text = text.replace(&format!("{operator} "), operator);
    }
    text.replace("...", "..").replace("..=", "..")
}

fn range(item: &str) -> Result<RangeInclusive<Level>> {
    let dashed = || item.split_once('-').filter(|(first, _)| !first.is_empty());
    let Some((first, last)) = item.split_once("..").or_else(dashed) else {
        return lone_level(item).map(|level| level..=level);
    };
    if first.is_empty() || last.is_empty() {
        return Err(Error::Input(format!("the range {} needs both ends, {EXAMPLE}", quoted(item))));
    }
    let (first, last) = (level(first, EXAMPLE)?, level(last, EXAMPLE)?);
    if first > last {
        return Err(Error::Input(format!(
            "the range {} is empty, since it runs backwards: write {last}..{first}",
            quoted(item)
        )));
    }
    Ok(first..=last)
}

/// `210e2` and `210.e2` are labels of curves as well as numbers. No level up to 100 has a class e.
fn lone_level(text: &str) -> Result<Level> {
    let is_label = text.split_once(['e', 'E']).is_some_and(|(conductor, number)| {
        conductor.trim_end_matches('.').parse::<u64>().is_ok_and(|n| n > 100) && is_digits(number)
    });
    if is_label {
        return Err(Error::Input(format!(
            "{} is ambiguous: write a level in full, or give the label to {}",
            quoted(text),
            Setting::CurveJob
        )));
    }
    level(text, EXAMPLE)
}

/// One level, in any notation.
impl FromStr for Level {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        level(text, "as in 5077").map_err(|error| match text.parse::<Levels>() {
            Ok(_) => {
                Error::Input(format!("{} names several levels, and this takes one", quoted(text)))
            }
            Err(_) => error,
        })
    }
}

fn level(text: &str, example: &str) -> Result<Level> {
    let refusal = |cause: &str| {
        Error::Input(format!("{} is not a level: {cause} (levels go {example})", quoted(text)))
    };
    let n = whole(&plain(text)).map_err(|cause| refusal(&cause))?;
    if n.is_negative() {
        return Err(refusal("it is negative"));
    }
    Level::new(n.to_u64().ok_or_else(|| {
        Error::TooLarge(format!("level {} is too large: our limit is 10^9", quoted(text)))
    })?)
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (index, count) = text.split_once('/').ok_or_else(Self::refusal)?;
        let number = |part: &str| part.trim().parse().map_err(|_| Self::refusal());
        Self::new(number(index)?, number(count)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_as_people_type_them() {
        for (text, clean) in [
            ("5_077", "5077"),
            ("1e5", "100000"),
            ("1.5E+5", "150000"),
            ("2^4*3*5", "240"),
            ("2^4 * 3 * 5", "240"),
            ("2⁴·3·5", "240"),
            ("11-1000", "11..1000"),
            ("11–1000", "11..1000"),
            ("11 - 1000", "11..1000"),
            ("11 .. 1e3", "11..1000"),
            ("[11...1000]", "11..1000"),
            ("11,37,389", "11, 37, 389"),
            ("11, 389", "11, 389"),
            ("5077,11", "11, 5077"),
            ("37 11 37 20..30 25..36", "11, 20..37"),
            ("100e3..200e3", "100000..200000"),
        ] {
            assert_eq!(text.parse::<Levels>().unwrap().to_string(), clean, "{text}");
        }
    }

    #[test]
    fn refusals_name_the_cause() {
        for (text, cause) in [
            ("0", "start at 1"),
            ("-5", "negative"),
            ("11 -5", "negative"),
            ("abc", "not a level"),
            ("20..10", "backwards"),
            ("20..", "both ends"),
            ("11.5", "whole number"),
            ("5,077", "ambiguous"),
            ("11,389", "ambiguous"),
            ("1..10,000", "ambiguous"),
            ("5 077", "ambiguous"),
            ("11\u{202f}389", "ambiguous"),
            ("5.077", "ambiguous"),
            ("210e2", "ambiguous"),
            ("2e9", "too large"),
            ("1e100", "too large"),
            (" , ", "no level"),
        ] {
            let error = text.parse::<Levels>().unwrap_err();
            assert!(error.is_refusal() && error.to_string().contains(cause), "{text}: {error}");
        }
    }

    #[test]
    fn shards_count_from_one() {
        assert_eq!("3/8".parse(), Shard::new(3, 8));
        assert!(
            ["0/4", "5/4", "1/0", "2", "a/b"].iter().all(|text| text.parse::<Shard>().is_err())
        );
    }
}
