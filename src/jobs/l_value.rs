//! L(E,1), its derivatives, and its twists by Dirichlet characters.

use serde::{Serialize, Serializer};

use crate::arith::character::Character;
use crate::flint::real::Real;
use crate::json::{Exact, object};
use crate::symbols::l_value::{require_digits, require_order};
use crate::{Context, CurveName, Engine, Error, LValue, Result, TwistedLValue};

/// The largest modulus m for all characters at once: their algebraic parts have up to about m² entries.
const MOST_CHARACTERS: u64 = 5000;

/// Asks for a derivative of L(E,s) at 1, or for L(E,χ,1). This is `findcurves lvalue`.
///
/// ```
#[doc = include_str!("../../examples/lvalue.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LValueRequest {
    /// The curve.
    pub curve: CurveName,
    /// Twist by the Dirichlet character with this modulus and Conrey number.
    pub character: Option<(u64, u64)>,
    /// The order of the derivative, up to 200. It must be 0 with a character.
    pub derivative: u32,
    /// The number of significant digits, up to 10⁶.
    pub digits: u32,
    /// How the modular symbols of an algebraic part are found.
    pub engine: Engine,
    /// Take instead the minimal model of the quadratic twist by this.
    pub twist: Option<i64>,
}

/// The answer to an [`LValueRequest`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LValueReport {
    /// Without a character.
    #[non_exhaustive]
    Plain {
        /// The order r.
        derivative: u32,
        /// L^(r)(E,1).
        value: LValue,
    },
    /// With one.
    #[non_exhaustive]
    Twisted {
        /// χ.
        character: CharacterReport,
        /// L(E,χ,1).
        value: TwistedLValue,
    },
}

/// The invariants of a Dirichlet character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct CharacterReport {
    /// Its modulus.
    pub modulus: u64,
    /// Its Conrey number.
    pub number: u64,
    /// Its order.
    pub order: u64,
    /// Its conductor.
    pub conductor: u64,
    /// Whether χ(−1) = −1.
    pub is_odd: bool,
}

impl LValueRequest {
    /// L(E,1), to 15 digits.
    pub fn new(curve: impl Into<CurveName>) -> Self {
        let (curve, engine) = (curve.into(), Engine::Auto);
        Self {
            curve,
            character: None,
            derivative: 0,
            digits: Real::DEFAULT_DIGITS,
            engine,
            twist: None,
        }
    }

    /// Computes the value.
    pub fn run(self, context: &Context) -> Result<LValueReport> {
        let Self { curve, character, derivative, digits, engine, twist } = self;
        require_digits(digits)?;
        require_order(derivative)?;
        let chi = character.map(|(modulus, number)| Character::new(modulus, number)).transpose()?;
        let chi = chi.filter(|chi| chi.modulus() > 1 || derivative == 0);
        if chi.is_some() && derivative > 0 {
            return Err(Error::Input(
                "we give derivatives of L(E,s) itself, and not with a character: for a quadratic \
                 character, give the twisted curve"
                    .into(),
            ));
        }
        context.install(|| {
            let mut symbols = curve.symbols(twist, engine, context)?;
            let Some(chi) = chi else {
                let value = symbols.derivative(derivative, digits)?;
                return Ok(LValueReport::Plain { derivative, value });
            };
            let value = symbols.twisted_value(&chi, digits)?;
            Ok(LValueReport::Twisted { character: CharacterReport::of(&chi), value })
        })
    }

    /// In place of `character`, every character of a modulus, by its Conrey number.
    pub fn run_modulo(self, modulus: u64, context: &Context) -> Result<Vec<LValueReport>> {
        require_digits(self.digits)?;
        Character::new(modulus, 1)?;
        if self.derivative > 0 {
            return Err(Error::Input("we give no derivatives with a character".into()));
        } else if modulus > MOST_CHARACTERS {
            return Err(Error::TooLarge(format!(
                "our limit for all characters is a modulus of {MOST_CHARACTERS}"
            )));
        }
        context.install(|| {
            let mut symbols = self.curve.symbols(self.twist, self.engine, context)?;
            let numbers = (1..=modulus).filter(|&number| num_integer::gcd(number, modulus) == 1);
            let characters = numbers.map(|number| Character::new(modulus, number));
            let characters: Vec<Character> = characters.collect::<Result<_>>()?;
            let reports: Vec<_> = characters.iter().map(CharacterReport::of).collect();
            let values = symbols.twisted_values(characters, self.digits)?;
            let twisted = |(character, value)| LValueReport::Twisted { character, value };
            Ok(reports.into_iter().zip(values).map(twisted).collect())
        })
    }
}

impl CharacterReport {
    fn of(chi: &Character) -> Self {
        Self {
            modulus: chi.modulus(),
            number: chi.number(),
            order: chi.order(),
            conductor: chi.conductor(),
            is_odd: chi.is_odd(),
        }
    }
}

impl Serialize for LValueReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Plain { derivative, value } => object!(serializer, {
                derivative: derivative,
                value: value.value,
                taylor_coefficient: value.taylor_coefficient,
                algebraic_part if_given: value.l_ratio.as_ref().map(Exact::json),
                numerically_zero: value.is_numerically_zero,
                assumes_manin_constant: value.assumes_manin_constant,
            }),
            Self::Twisted { character, value } => object!(serializer, {
                character_modulus: character.modulus,
                character: character.number,
                character_order: character.order,
                character_conductor: character.conductor,
                character_parity: if character.is_odd { "odd" } else { "even" },
                value: value.value,
                algebraic_part: value.algebraic_part.json(),
                assumes_manin_constant: value.assumes_manin_constant,
            }),
        }
    }
}
