//! The newforms of a space, with their period matrices and L-values.

use super::space::grading;
use crate::abelian::cost::require_room_for_a_character;
use crate::abelian::label::{character_numbered, space_label};
use crate::abelian::orbit_periods::{Question, newform_orbits};
use crate::flint::real::Real;
use crate::homology::manin::dimension::Grading;
use crate::input::parse::{conrey_number, integer};
use crate::input::text::quoted;
use crate::resources::limits::require_count;
use crate::tables::labels::number_of;
use crate::{Context, Error, Level, NewformOrbit, Result, SymbolPath};

const MOST_DIGITS: u32 = 10_000;

/// Asks for the Galois orbits of newforms of any weight and character, with their periods and
/// L-values. This is `findcurves periods`.
///
/// ```
#[doc = include_str!("../../examples/periods.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PeriodsRequest {
    /// The level N.
    pub level: Level,
    /// The weight, from 2 to 400.
    pub weight: i64,
    /// The Conrey number of the character modulo N.
    pub character: u64,
    /// The significant digits of each real number, up to 10⁴.
    pub digits: u32,
    /// Give so many traces and coefficients of the q-expansion, whatever the dimension.
    pub coefficients: Option<u32>,
    /// Do only the orbit with this number in the LMFDB's order, where `a` is 0.
    pub orbit: Option<usize>,
    /// Also give the periods along this symbol.
    pub path: Option<SymbolPath>,
}

impl PeriodsRequest {
    /// Weight 2 and the trivial character, to 15 digits.
    pub fn new(level: Level) -> Self {
        Self {
            level,
            weight: 2,
            character: 1,
            digits: Real::DEFAULT_DIGITS,
            coefficients: None,
            orbit: None,
            path: None,
        }
    }

    /// For a level, or for an orbit's label such as `23.2.a.a`, with perhaps a weight and the name of a
    /// character. Those must agree with a label, whose character is otherwise the least of its orbit.
    ///
    /// ```
    /// let request = findcurves::PeriodsRequest::named("13.2.e.a", None, None)?;
    /// assert_eq!((request.weight, request.character, request.orbit), (2, 4, Some(0)));
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn named(name: &str, weight: Option<i64>, character: Option<&str>) -> Result<Self> {
        let words: Vec<&str> = name.trim().trim_end_matches('/').rsplit(['.', '/']).collect();
        let with_character = |level| character.map(|name| conrey_number(name, level)).transpose();
        if words.len() < 3 || !words[0].starts_with(char::is_alphabetic) {
            let level = name.parse()?;
            return Ok(Self {
                weight: weight.unwrap_or(2),
                character: with_character(level)?.unwrap_or(1),
                ..Self::new(level)
            });
        }
        let malformed = || {
            Error::Input(format!(
                "{} is not the label of an orbit, which is like 23.2.a.a",
                quoted(name)
            ))
        };
        let is_address = name.contains("lmfdb.org/");
        let Some(&[orbit, letters, own_weight, level]) =
            words.first_chunk().filter(|_| words.len() == 4 || is_address)
        else {
            return Err(malformed());
        };
        let [Some(orbit), Some(place)] = [orbit, letters].map(number_of) else {
            return Err(malformed());
        };
        let (level, own_weight): (Level, i64) = (level.parse()?, integer(own_weight)?);
        let given = with_character(level)?;
        if given.map_or(place != 0, |number| number != 1) {
            require_room_for_a_character(level)?;
        }
        let character = given.map_or_else(|| character_numbered(level, place), Ok)?;
        let space = space_label(&Grading::new(level, weight.unwrap_or(own_weight), character)?)?;
        if space != format!("{level}.{own_weight}.{letters}") {
            return Err(Error::Input(format!(
                "the weight and character name the space {space}, which {} is not in",
                quoted(name)
            )));
        }
        Ok(Self { weight: own_weight, character, orbit: Some(orbit), ..Self::new(level) })
    }

    /// Every orbit, or the one, in the LMFDB's order.
    pub fn run(self, context: &Context) -> Result<Vec<NewformOrbit>> {
        require_count("digits", self.digits, MOST_DIGITS)?;
        self.coefficients.map_or(Ok(()), |count| require_count("coefficients", count, u32::MAX))?;
        let coefficients = self.coefficients.map(|count| count as usize);
        context.install(|| {
            let grading = grading(self.level, self.weight, self.character, context)?;
            newform_orbits(
                &grading,
                Question { orbit: self.orbit, digits: self.digits, coefficients, path: self.path },
                context.meter(),
            )
        })
    }
}
