//! The newforms of a space, with their period matrices and L-values.

use super::space::grading;
use crate::abelian::orbit_periods::{Question, newform_orbits};
use crate::advice::Setting;
use crate::flint::real::Real;
use crate::input::parse::conrey_number;
use crate::resources::limits::require_count;
use crate::{Context, Level, NewformOrbit, OrbitLabel, Result, SymbolPath};

pub(super) const MOST_DIGITS: u32 = 10_000;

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
        if let Some(label) = OrbitLabel::read(name, weight, character)? {
            let OrbitLabel { level, weight, character, number } = label;
            return Ok(Self { weight, character, orbit: Some(number), ..Self::new(level) });
        }
        let level = name.parse()?;
        let character = character.map_or(Ok(1), |name| conrey_number(name, level))?;
        Ok(Self { weight: weight.unwrap_or(2), character, ..Self::new(level) })
    }

    /// Every orbit, or the one, in the LMFDB's order.
    pub fn run(self, context: &Context) -> Result<Vec<NewformOrbit>> {
        let Self { level, weight, character, digits, coefficients, orbit, path } = self;
        require_count(Setting::Digits, digits, MOST_DIGITS)?;
        coefficients
            .map_or(Ok(()), |count| require_count(Setting::Coefficients, count, u32::MAX))?;
        let coefficients = coefficients.map(|count| count as usize);
        context.install(|| {
            let grading = grading(level, weight, character, context)?;
            let question = Question { orbit, digits, coefficients, path };
            newform_orbits(&grading, question, context.meter())
        })
    }
}
