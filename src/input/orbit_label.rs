//! The LMFDB's label of an orbit of newforms, or the address of its page.

use std::str::FromStr;

use super::parse::{conrey_number, integer};
use super::text::quoted;
use crate::abelian::cost::require_room_for_a_character;
use crate::abelian::label::{character_numbered, space_label};
use crate::abelian::selection::{Choice, Scope};
use crate::homology::manin::dimension::Grading;
use crate::tables::labels::number_of;
use crate::{CurveName, Error, Level, Result};

/// An orbit of newforms, by a label such as `23.2.a.a`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct OrbitLabel {
    /// The level N.
    pub level: Level,
    /// The weight k.
    pub weight: i64,
    /// The Conrey number of a character in its orbit.
    pub character: u64,
    /// Its place in the LMFDB's order, where `a` is 0.
    pub number: usize,
}

/// A newform, by its elliptic curve or by the label of its orbit.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum FormName {
    /// Any way to write a curve.
    Curve(CurveName),
    /// A label such as `23.2.a.a`.
    Orbit(OrbitLabel),
}

impl FromStr for FormName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_of_curve = text.contains("EllipticCurve") || text.contains('=');
        match if is_of_curve { None } else { OrbitLabel::read(text, None, None)? } {
            Some(label) => Ok(Self::Orbit(label)),
            None => text.parse().map(Self::Curve),
        }
    }
}

impl OrbitLabel {
    /// That orbit alone.
    pub(crate) fn choice(self) -> Result<Choice> {
        let grading = Grading::new(self.level, self.weight, self.character)?;
        Ok(Choice { grading, scope: Scope::WHOLE, numbers: Some(vec![self.number]) })
    }

    /// `None` if the text does not look like a label. A weight and the name of a character must agree
    /// with it. Without a name, the character is the least of its orbit.
    pub(crate) fn read(
        text: &str,
        weight: Option<i64>,
        character: Option<&str>,
    ) -> Result<Option<Self>> {
        let words: Vec<&str> = text.trim().trim_end_matches('/').rsplit(['.', '/']).collect();
        if words.len() < 3 || !words[0].starts_with(char::is_alphabetic) {
            return Ok(None);
        }
        let is_whole = words.len() == 4 || text.contains("lmfdb.org/");
        let &[orbit, letters, own_weight, level] =
            words.first_chunk().filter(|_| is_whole).ok_or_else(|| malformed(text))?;
        let (number, place) =
            number_of(orbit).zip(number_of(letters)).ok_or_else(|| malformed(text))?;
        let (level, own_weight): (Level, i64) = (level.parse()?, integer(own_weight)?);
        let given = character.map(|name| conrey_number(name, level)).transpose()?;
        if given.map_or(place != 0, |number| number != 1) {
            require_room_for_a_character(level)?;
        }
        let character = given.map_or_else(|| character_numbered(level, place), Ok)?;
        let space = space_label(&Grading::new(level, weight.unwrap_or(own_weight), character)?)?;
        if space != format!("{level}.{own_weight}.{letters}") {
            return Err(Error::Input(format!(
                "the weight and character name the space {space}, which {} is not in",
                quoted(text)
            )));
        }
        Ok(Some(Self { level, weight: own_weight, character, number }))
    }

    /// The same for several, split by spaces or commas. There are none unless the first word is one.
    pub(crate) fn list(
        text: &str,
        weight: Option<i64>,
        character: Option<&str>,
    ) -> Result<Vec<Self>> {
        let mut labels = Vec::new();
        for word in text.split([' ', '\t', '\n', ',']).filter(|word| !word.is_empty()) {
            match Self::read(word, weight, character)? {
                Some(label) => labels.push(label),
                None if labels.is_empty() => break,
                None => return Err(malformed(word)),
            }
        }
        Ok(labels)
    }
}

impl FromStr for OrbitLabel {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(text, None, None)?.ok_or_else(|| malformed(text))
    }
}

fn malformed(text: &str) -> Error {
    Error::Input(format!("{} is not the label of an orbit, which is like 23.2.a.a", quoted(text)))
}
