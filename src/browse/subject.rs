//! What a user types into the one box, or what an address of the LMFDB names.

use std::fmt;
use std::str::FromStr;

use crate::input::curve::Named;
use crate::input::text::quoted;
use crate::tables::labels::number_of;
use crate::{CurveName, Error, Level, Levels, Result, parse};

const CURVES: &str = "/EllipticCurve/Q/";
const FORMS: &str = "/ModularForm/GL2/Q/holomorphic/";

/// The characters of a curve's coefficients, which must fit in an address.
const LONGEST_MODEL: usize = 4000;

/// What a page is about.
#[derive(Debug, Clone, PartialEq)]
pub enum Subject {
    /// One conductor.
    Level(Level),
    /// Several.
    Levels(Levels),
    /// An isogeny class, by its label.
    Class(CurveName),
    /// A curve, by its label or its equation.
    Curve(CurveName),
    /// A space of newforms, or one of its orbits.
    Forms(Forms),
}

/// A label such as `23.2.a` or `23.2.a.a`. Nothing is yet known to exist.
#[derive(Debug, Clone, PartialEq)]
pub struct Forms {
    /// The level N.
    pub level: Level,
    /// The weight k.
    pub weight: i64,
    /// The letters of the character.
    pub character: String,
    /// Those of the orbit, unless it is the whole space.
    pub orbit: Option<String>,
}

impl Subject {
    /// The path of its page, which is the LMFDB's.
    pub fn address(&self) -> String {
        match self {
            Self::Level(level) => format!("{CURVES}{level}"),
            Self::Levels(levels) => {
                format!("{CURVES}?conductor={}", levels.to_string().replace(", ", "+"))
            }
            Self::Class(name) | Self::Curve(name) => match &name.0 {
                Named::Label(label) if label.is_lmfdb => {
                    let number =
                        label.number.map(|number| format!("/{number}")).unwrap_or_default();
                    format!("{CURVES}{}/{}{number}", label.conductor, label.letters)
                }
                _ => format!("{CURVES}{name}"),
            },
            Self::Forms(forms) => format!("{FORMS}{}", forms.to_string().replace('.', "/")),
        }
    }

    /// One conductor, or several.
    pub fn of_levels(levels: Levels) -> Self {
        match levels.iter().next() {
            Some(level) if levels.len() == 1 => Self::Level(level),
            _ => Self::Levels(levels),
        }
    }

    fn of_name(name: CurveName) -> Result<Self> {
        match &name.0 {
            Named::Label(label) if label.number.is_none() => Ok(Self::Class(name)),
            _ if name.to_string().len() <= LONGEST_MODEL => Ok(Self::Curve(name)),
            _ => Err(Error::TooLarge(format!(
                "we show a curve of at most {LONGEST_MODEL} digits here: `findcurves curve` takes longer ones"
            ))),
        }
    }
}

impl FromStr for Subject {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let after = |folder| text.split_once(folder).map(|(_, rest)| rest.trim_end_matches('/'));
        if let Some(rest) = after(FORMS) {
            return rest.replace('/', ".").parse().map(Self::Forms);
        }
        let words = Vec::from_iter(text.split('.'));
        if words.len() > 2
            && words[1].parse::<u32>().is_ok()
            && words[2].starts_with(char::is_alphabetic)
        {
            return text.parse().map(Self::Forms);
        }
        if let Some(level) =
            after(CURVES).filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
        {
            return level.parse().map(Self::Level);
        }
        let has_five = text.split([',', ' ']).filter(|word| !word.is_empty()).count() == 5;
        let is_of_curve = |c: char| c.is_alphabetic() || "[(=/".contains(c);
        match (text.parse::<Levels>(), text.parse()) {
            // `1,1,1,5,7` is a curve, and `11,14` two levels.
            (Ok(levels), Ok(name))
                if text.starts_with('[') || (has_five && levels.contains(Level::new(1)?)) =>
            {
                Self::of_name(name)
            }
            (Ok(levels), _) => Ok(Self::of_levels(levels)),
            (_, Ok(name)) if text.contains(is_of_curve) || has_five => Self::of_name(name),
            (_, Err(error)) if text.contains(is_of_curve) => Err(error),
            (Err(error), _) => Err(error),
        }
    }
}

impl Forms {
    /// The same without its orbit.
    #[must_use]
    pub fn space(&self) -> Self {
        Self { orbit: None, ..self.clone() }
    }
}

impl FromStr for Forms {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let is_word = |word: &&str| !word.is_empty() && number_of(word).is_some();
        match Vec::from_iter(lower.split('.'))[..] {
            [level, weight, ref letters @ ..]
                if (1..=2).contains(&letters.len()) && letters.iter().all(is_word) =>
            {
                Ok(Self {
                    level: level.parse()?,
                    weight: parse::integer(weight)?,
                    character: letters[0].into(),
                    orbit: letters.get(1).map(|&orbit| orbit.into()),
                })
            }
            _ => Err(Error::Input(format!(
                "{} is not the label of an orbit or a space, which are like 23.2.a.a and 23.2.a",
                quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Forms {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}.{}.{}", self.level, self.weight, self.character)?;
        self.orbit.iter().try_for_each(|orbit| write!(f, ".{orbit}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_text_has_its_address_and_is_read_back_from_it() {
        for (text, address) in [
            ("5077", "/EllipticCurve/Q/5077"),
            ("1e5", "/EllipticCurve/Q/100000"),
            ("5077.a1", "/EllipticCurve/Q/5077/a/1"),
            ("210.e2", "/EllipticCurve/Q/210/e/2"),
            ("210e2", "/EllipticCurve/Q/210e2"),
            ("https://www.lmfdb.org/EllipticCurve/Q/11/a/", "/EllipticCurve/Q/11/a"),
            ("y^2 = x^3 - x + 1/4", "/EllipticCurve/Q/[0,0,0,-1,1/4]"),
            ("1,1,1,5,7", "/EllipticCurve/Q/[1,1,1,5,7]"),
            ("[11,14]", "/EllipticCurve/Q/[0,0,0,11,14]"),
            ("23.2.a.a", "/ModularForm/GL2/Q/holomorphic/23/2/a/a"),
            ("13.2.E", "/ModularForm/GL2/Q/holomorphic/13/2/e"),
        ] {
            let subject: Subject = text.parse().unwrap();
            assert_eq!((subject.address(), address.parse()), (address.into(), Ok(subject)));
        }
        assert_eq!(
            "11-20, 37".parse::<Subject>().unwrap().address(),
            "/EllipticCurve/Q/?conductor=11..20+37"
        );
    }

    #[test]
    fn a_refusal_speaks_of_what_was_meant() {
        for (text, cause) in [
            ("5,077", "ambiguous"),
            ("20..11", "backwards"),
            ("y^2 = x^4", "not a curve"),
            ("23.2.a.a.a", "an orbit"),
            ("[0,0,0,1,9^5000]", "at most 4000"),
            ("", "no level"),
        ] {
            let error = text.parse::<Subject>().unwrap_err().to_string();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
