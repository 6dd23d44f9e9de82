//! The choice of a method for the twists of one sign, and the refusal of what is out of reach.

use std::ops::Range;

use super::birch::SECONDS_PER_RESIDUE;
use super::family::Family;
use super::plain_series::{self, PlainSeries};
use super::theta::bases::Bases;
use super::theta::waldspurger::Waldspurger;
use crate::advice::Setting;
use crate::brandt::quaternion::order::MAX_LEVEL;
use crate::curve::coefficients;
use crate::resources::meter::require_time;
use crate::tables::cost::Work;
use crate::{Error, Level, Result};

/// The share of all integers that are fundamental discriminants of root number +1: 3/2π².
const DENSITY: f64 = 0.152;
/// Jobs shorter than this many seconds count as equal. Then theta series come first, for their
/// coefficients, and symbols next, since they assume nothing.
const INSTANT: f64 = 0.03;
/// `auto` spends up to this many seconds to have proved values in place of a theta series' unproved ones.
const SECONDS_FOR_A_PROOF: f64 = 0.5;

/// The largest level of a theta series where every twist is additive at 2.
const MAX_GENUS_LEVEL: u64 = 100_000;
/// A batch is timed at this far beyond its first |d|, which is more than its width.
const BATCH_LOOKAHEAD: f64 = 1e4;
/// The fewest integers in a batch.
const MIN_BATCH_WIDTH: f64 = 256.0;
/// The most integers in a batch.
const MAX_BATCH_WIDTH: f64 = 8192.0;

/// For a twist whose coefficient is known.
const SECONDS_PER_THETA_TWIST: f64 = 4e-7;
/// For the exact symbols, beyond the newforms of the level.
const SECONDS_PER_SYMBOLS_SETUP: f64 = 2e-3;
const SECONDS_PER_SYMBOLS_TWIST: f64 = 1e-6;
const SECONDS_PER_SERIES_TWIST: f64 = 1e-5;
/// For a value of the character.
const SECONDS_PER_SERIES_RESIDUE: f64 = 3e-9;
const SECONDS_PER_SERIES_TERM: f64 = 2e-9;

/// How central values are computed. All give the same values.
///
/// ```
/// use findcurves::{Curve, TwistMethod, Twists};
///
/// let curve = Curve::new([0, -1, 1, -10, -20])?;
/// for method in [TwistMethod::Theta, TwistMethod::Symbols, TwistMethod::Analytic] {
///     let twist = Twists::new(&curve, 5..=5, method)?.next().unwrap()?;
///     assert_eq!(twist.l_ratio, 5.into());
/// }
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum TwistMethod {
    /// The cheapest that applies.
    #[default]
    Auto,
    /// A form of weight 3/2 and Waldspurger's formula, unless every twist has a square conductor.
    /// All |d| ≤ X cost X^(3/2).
    Theta,
    /// Birch's sum of exact modular symbols. One d costs |d|·log |d|, after the level's newforms.
    Symbols,
    /// The plain series of the twist, for any curve. One d costs |d|·√N.
    Analytic,
}

/// A method, with what it keeps for one sign.
#[derive(Debug)]
pub(super) enum Engine {
    Theta(Box<Waldspurger>),
    /// The same, with each value found again by its plain series.
    CheckedTheta(Box<Waldspurger>),
    /// Theta series at a conductor that is not square-free.
    ThetaOfBases(Box<Bases>),
    Symbols,
    Analytic,
}

impl Engine {
    /// The engine for a `range` of one sign, and the seconds that it should take one thread.
    ///
    /// Once a method is set up it is cheaper for every d than those that need less preparation, so
    /// the cheapest for each d is the one whose total is least.
    pub(super) fn choose(
        family: &Family,
        plain: &mut PlainSeries,
        range: &Range<i64>,
        method: TwistMethod,
    ) -> Result<(Self, f64)> {
        let conductor = family.form.level;
        let largest = range.start.abs().max(range.end - 1) as f64;
        let mean = (range.start + range.end - 1).abs() as f64 / 2.0;
        let count = (DENSITY * (range.end - range.start) as f64).max(1.0);
        let sums = |engine: &Self| count * engine.seconds_for(conductor, mean);

        let analytic = || {
            let terms = plain_series::typical_terms(conductor, largest);
            plain_series::require_room(terms)?;
            Ok((Self::Analytic, coefficients::seconds(terms) + sums(&Self::Analytic)))
        };
        let symbols = || {
            let (_, seconds) = Work::OneCurve.at_conductor(conductor)?;
            Ok((Self::Symbols, SECONDS_PER_SYMBOLS_SETUP + seconds + sums(&Self::Symbols)))
        };
        let mut theta = || {
            require_theta_level(family, conductor, MAX_LEVEL)?;
            if !family.form.is_semistable() {
                let squares = || {
                    Error::Input(format!(
                        "our theta method needs a twist whose conductor is not a square, and conductor {conductor} has none: use {}, symbols or analytic",
                        Setting::Method.of("auto")
                    ))
                };
                let bases = Bases::new(family, range)?.ok_or_else(squares)?;
                let (seconds, level) = bases.cost(family)?;
                let most = if bases.needs_genus() { MAX_GENUS_LEVEL } else { MAX_LEVEL };
                require_theta_level(family, level, most)?;
                let engine = Self::ThetaOfBases(Box::new(bases));
                // Its rows are not proved, so it must save more than a proof is worth.
                let seconds = seconds + sums(&engine) + SECONDS_FOR_A_PROOF;
                return Ok((engine, seconds));
            }
            let Some(formula) = Waldspurger::new(family, plain, range)? else { return symbols() };
            formula.require_room(conductor)?;
            let seconds = formula.cost(conductor).0;
            let engine = Self::Theta(Box::new(formula));
            let seconds = seconds + sums(&engine);
            Ok((engine, seconds))
        };
        let (engine, seconds) = match method {
            TwistMethod::Theta => theta()?,
            TwistMethod::Symbols => symbols()?,
            TwistMethod::Analytic => analytic()?,
            TwistMethod::Auto => {
                let possible = [theta(), symbols(), analytic()].into_iter().flatten();
                let felt = |seconds: f64| seconds.max(INSTANT);
                possible.min_by(|x, y| felt(x.1).total_cmp(&felt(y.1))).map_or_else(analytic, Ok)?
            }
        };
        let advice = match (method, &engine) {
            (TwistMethod::Auto, _) | (_, Self::Theta(_) | Self::ThetaOfBases(_)) => String::new(),
            _ => format!(", or {}", Setting::Method.of("auto")),
        };
        require_time("this range of twists", seconds).map_err(|error| {
            Error::TooLarge(format!(
                "{error}: try a shorter range or smaller discriminants{advice}"
            ))
        })?;
        let is_proof_cheap = analytic().is_ok_and(|(_, seconds)| seconds < SECONDS_FOR_A_PROOF);
        let is_checked = method == TwistMethod::Auto && !engine.is_proved() && is_proof_cheap;
        Ok(match engine {
            Self::Theta(formula) if is_checked => (Self::CheckedTheta(formula), seconds),
            _ => (engine, seconds),
        })
    }

    /// Whether a theorem is behind its values.
    pub(super) fn is_proved(&self) -> bool {
        !matches!(self, Self::Theta(formula) if !formula.is_proved())
            && !matches!(self, Self::ThetaOfBases(_))
    }

    /// Rough seconds for one twist of root number +1 with |d| = `size`, once the engine is set up.
    fn seconds_for(&self, conductor: u64, size: f64) -> f64 {
        match self {
            Self::Theta(_) | Self::ThetaOfBases(_) => SECONDS_PER_THETA_TWIST,
            Self::Symbols => SECONDS_PER_SYMBOLS_TWIST + SECONDS_PER_RESIDUE * size,
            Self::Analytic | Self::CheckedTheta(_) => {
                SECONDS_PER_SERIES_TWIST
                    + SECONDS_PER_SERIES_RESIDUE * size
                    + SECONDS_PER_SERIES_TERM * plain_series::typical_terms(conductor, size)
            }
        }
    }

    /// How many integers from d on are taken at once: about a second of work, so that output flows.
    pub(super) fn batch_width(&self, conductor: u64, d: i64) -> i64 {
        let seconds = DENSITY * self.seconds_for(conductor, d.abs() as f64 + BATCH_LOOKAHEAD);
        (1.0 / seconds).clamp(MIN_BATCH_WIDTH, MAX_BATCH_WIDTH) as i64
    }
}

fn require_theta_level(family: &Family, level: u64, most: u64) -> Result<()> {
    let symbols = if family.form.level <= Level::MAX_FOR_SYMBOLS { ", symbols" } else { "" };
    if level > most {
        return Err(Error::TooLarge(format!(
            "our theta method reaches level 10^{} for such a curve, and this needs {level}: use {}{symbols} or analytic",
            most.ilog10(),
            Setting::Method.of("auto")
        )));
    }
    Ok(())
}
