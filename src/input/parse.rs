//! Numbers and characters as people type them.
//!
//! [`Level`], [`Levels`](crate::Levels), [`Shard`](crate::Shard), [`CurveName`](crate::CurveName),
//! [`Cusp`](crate::Cusp) and the choices of method are read by `str::parse`, and files of curves by
//! [`CurveList`](crate::CurveList). Text that has two readings is refused.

use num_bigint::BigInt;

use super::number::whole;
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
