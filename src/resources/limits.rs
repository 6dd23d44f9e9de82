//! The refusal of a count that is out of range.

use std::fmt::Display;

use crate::advice::Setting;
use crate::{Error, Result};

/// Refuses a count that is 0, or above `most`.
pub(crate) fn require_count<T>(setting: Setting, count: T, most: T) -> Result<()>
where
    T: PartialOrd + Default + Display,
{
    let rule = || format!("{setting} must be from 1 to {most}, and is {count}");
    if count == T::default() {
        Err(Error::Input(rule()))
    } else if count > most {
        Err(Error::TooLarge(rule()))
    } else {
        Ok(())
    }
}
