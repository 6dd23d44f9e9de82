//! Numbers and characters as people type them.
//!
//! [`Level`], [`Levels`](crate::Levels), [`Shard`](crate::Shard), [`CurveName`](crate::CurveName),
//! [`Cusp`](crate::Cusp) and the choices of method are read by `str::parse`, and files of curves by
//! [`CurveList`](crate::CurveList). Text that has two readings is refused.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::number::{exact, whole};
use super::text::{plain, quoted};
use crate::abelian::cost::require_room_for_a_character;
use crate::abelian::label::character_numbered;
use crate::tables::labels::number_of;
use crate::{Error, Level, Result};

/// A whole number of any integer type: `5077`, `5_077`, `1e5`, `2^4*3*5` or `−3`.
///
/// ```
/// assert_eq!(findcurves::parse::integer("2^4*3*5"), Ok(240));
/// assert!(findcurves::parse::integer::<u64>("5,077").is_err());
/// ```
pub fn integer<T: TryFrom<BigInt>>(text: &str) -> Result<T> {
    let fault = |cause: &str| Error::Input(format!("{} {cause}", quoted(text)));
    let value = whole(&plain(text)).map_err(|cause| fault(&format!("is refused: {cause}")))?;
    T::try_from(value).map_err(|_| fault("is out of range"))
}

/// The modulus and the number in the Conrey label of a character.
///
/// ```
/// assert_eq!(findcurves::parse::character("7.2"), Ok((7, 2)));
/// ```
pub fn character(label: &str) -> Result<(u64, u64)> {
    let advice = "give its modulus and Conrey number, as in 7.2";
    let refusal = || Error::Input(format!("{} is not a character: {advice}", quoted(label)));
    let (modulus, number) = label.trim().split_once('.').ok_or_else(refusal)?;
    modulus.parse().ok().zip(number.parse().ok()).ok_or_else(refusal)
}

/// Two integers with `..` between them, both included, or one alone.
///
/// ```
/// assert_eq!(findcurves::parse::range("5..10^2")?, 5..=100);
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn range(text: &str) -> Result<std::ops::RangeInclusive<u64>> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    Ok(integer(first)?..=integer(last)?)
}

/// The Conrey number of a character modulo a level, from that number or from its label.
///
/// ```
/// use findcurves::{Level, parse::conrey_number};
///
/// assert_eq!([conrey_number("4", Level::new(13)?)?, conrey_number("13.4", Level::new(13)?)?], [4, 4]);
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn conrey_number(text: &str, level: Level) -> Result<u64> {
    let name = text.trim();
    let own = name.strip_prefix(&format!("{level}."));
    if let Some(place) = own.and_then(number_of) {
        if place > 0 {
            require_room_for_a_character(level)?;
        }
        return character_numbered(level, place);
    }
    own.unwrap_or(name).parse().map_err(|_| {
        let example = format!("the trivial character is 1, or {level}.1");
        Error::Input(format!("{} is not a Conrey number modulo {level}: {example}", quoted(name)))
    })
}

/// The same as [`range`] for a condition, where either end may be left out, and `-` may stand for `..`.
///
/// ```
/// assert_eq!(findcurves::parse::bounds("4..")?, 4..=u64::MAX);
/// assert_eq!(findcurves::parse::bounds("2-4")?, 2..=4);
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn bounds(text: &str) -> Result<std::ops::RangeInclusive<u64>> {
    let plain = plain(text.trim());
    let dashed = || plain.split_once('-').filter(|(first, _)| !first.is_empty());
    let Some((first, last)) = plain.split_once("..").or_else(dashed) else { return range(text) };
    let end = |text: &str, open| if text.trim().is_empty() { Ok(open) } else { integer(text) };
    let (first, last) = (end(first, 0)?, end(last, u64::MAX)?);
    let cause = || format!("the range {} runs backwards: write {last}..{first}", quoted(text));
    (first <= last).then_some(first..=last).ok_or_else(|| Error::Input(cause()))
}

/// An exact fraction, or a formula for one. A decimal may have been rounded, and is refused.
///
/// ```
/// assert_eq!(findcurves::parse::rational("-2^12/11")?.to_string(), "-4096/11");
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn rational(text: &str) -> Result<BigRational> {
    exact(&plain(text))
        .map_err(|cause| Error::Input(format!("{} is refused: {cause}", quoted(text))))
}

/// The orders of some cyclic groups, split by commas, with brackets or without.
///
/// ```
/// assert_eq!(findcurves::parse::orders("[2, 4]")?, [2, 4]);
/// # Ok::<(), findcurves::Error>(())
/// ```
pub fn orders(text: &str) -> Result<Vec<u32>> {
    let inside = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    match inside.map(str::trim) {
        Some("") => Ok(Vec::new()),
        _ if plain(text).contains(['-', '*', '^', '+']) => Err(Error::Input(format!(
            "{} is not a group: give the orders of its cyclic factors, as in 5 or 2,4",
            quoted(text)
        ))),
        _ => inside.unwrap_or(text).split(',').map(integer).collect(),
    }
}
