//! Exact modular symbols of a curve.

use std::fmt;

use num_rational::BigRational;
use serde::Serialize;

use crate::advice::Setting;
use crate::arith::factor::totient;
use crate::homology::p1::{MSymbol, ProjectiveLine};
use crate::json::exact;
use crate::picture::distributions;
use crate::picture::plot::Picture;
use crate::resources::machine::require_memory;
use crate::symbols::{Symbols, Values};
use crate::{Context, CurveName, Cusp, Engine, Error, Level, ModularSymbol, Plot, Result};

/// Asks for the modular symbols \[r\]⁺ and \[r\]⁻ of a curve, normalised as in
/// [`ModularSymbols`](crate::ModularSymbols). This is `findcurves symbol`.
///
/// ```
#[doc = include_str!("../../examples/symbol.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SymbolRequest {
    /// The curve.
    pub curve: CurveName,
    /// Where the symbols are wanted.
    pub paths: SymbolSelection,
    /// How they are found.
    pub engine: Engine,
    /// Take instead the minimal model of the quadratic twist by this.
    pub twist: Option<i64>,
    /// Draw the distribution of the symbols of one denominator.
    pub plot: Option<Plot>,
    /// The memory that the caller will take for each value. The job is refused before it starts
    /// if that would not fit.
    #[doc(hidden)]
    pub bytes_per_value: usize,
}

/// The paths along which symbols are taken.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolSelection {
    /// From i∞ to each of these. Many of one denominator cost little more than one.
    Cusps(Vec<Cusp>),
    /// From i∞ to every a/m in lowest terms with 0 ≤ a < m, for this m.
    Denominator(i64),
    /// Every Manin symbol (c : d), which goes from a/c to b/d with ad − bc = 1.
    AllManin,
}

/// The symbols that were asked for. They are kept as words, and become rationals when read.
pub struct SymbolValues {
    places: Vec<SymbolLocation>,
    values: Values,
}

/// The two symbols along one path.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SymbolValue {
    /// The path.
    #[serde(flatten)]
    pub place: SymbolLocation,
    /// The plus symbol.
    #[serde(serialize_with = "exact")]
    pub plus: BigRational,
    /// The minus symbol.
    #[serde(serialize_with = "exact")]
    pub minus: BigRational,
    /// The engine that found them, which is not `Auto`.
    pub engine: Engine,
    /// Whether they rest on Manin's conjecture that the optimal curve's constant is 1.
    pub assumes_manin_constant: bool,
}

/// Where a symbol is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum SymbolLocation {
    /// From i∞ to a cusp.
    Cusp(Cusp),
    /// Along (c : d).
    ManinSymbol([i64; 2]),
}

/// What was computed for the symbols of one curve, kept for [`SymbolRequest::run_with`].
#[derive(Default)]
pub struct SymbolCache(Option<(Subject, Symbols<'static>)>);

/// The curve, the twist and the engine.
type Subject = (CurveName, Option<i64>, Engine);

impl SymbolRequest {
    /// By the cheaper engine.
    pub fn new(curve: impl Into<CurveName>, paths: SymbolSelection) -> Self {
        let (curve, engine) = (curve.into(), Engine::Auto);
        Self { curve, paths, engine, twist: None, plot: None, bytes_per_value: 0 }
    }

    /// Computes the symbols.
    pub fn run(self, context: &Context) -> Result<SymbolValues> {
        self.run_with(&mut SymbolCache::default(), context)
    }

    /// The same, but cheaper if the cache last served this curve, twist and engine. A job that is
    /// cancelled leaves the cache empty.
    pub fn run_with(self, cache: &mut SymbolCache, context: &Context) -> Result<SymbolValues> {
        match self.paths {
            SymbolSelection::Denominator(m @ ..=0) => {
                let cause = format!("{m} is not a denominator: it must be positive, as 25 is");
                return Err(Error::Input(cause));
            }
            SymbolSelection::Cusps(_) | SymbolSelection::AllManin if self.plot.is_some() => {
                let cause = "a plot shows the symbols of one denominator: give one, as in";
                return Err(Error::Input(format!("{cause} {}", Setting::Denominator.of(1009))));
            }
            _ => {}
        }
        let subject = (self.curve.clone(), self.twist, self.engine);
        context.install(|| {
            let mut symbols = match cache.0.take().filter(|(kept, _)| *kept == subject) {
                Some((_, symbols)) => symbols.using(context.catalogue()?, context.meter()),
                None => self.curve.symbols(self.twist, self.engine, context)?,
            };
            let outcome = self.evaluate(&mut symbols);
            cache.0 = Some((subject, symbols.detached()));
            outcome
        })
    }

    fn evaluate(&self, symbols: &mut Symbols) -> Result<SymbolValues> {
        let at_cusps = |cusps: &[Cusp], values| SymbolValues {
            places: cusps.iter().copied().map(SymbolLocation::Cusp).collect(),
            values,
        };
        match self.paths {
            SymbolSelection::Cusps(ref cusps) => {
                self.require_room(cusps.len() as u64)?;
                Ok(at_cusps(cusps, symbols.at(cusps)?))
            }
            SymbolSelection::Denominator(m) => {
                // The first refusal keeps m small enough to factor.
                Symbols::require_room(m as f64)?;
                self.require_room(totient(m as u64))?;
                let (cusps, values) = symbols.with_denominator(m)?;
                if let Some(plot) = &self.plot {
                    let twist = self.twist.map(|d| format!("the twist by {d} of "));
                    let name = format!("{}{}", twist.unwrap_or_default(), self.curve);
                    let charts = distributions::of_symbols(&name, m, &values);
                    plot.save(&Picture::Charts(charts.into()))?;
                }
                Ok(at_cusps(&cusps, values))
            }
            SymbolSelection::AllManin => {
                let all = manin_symbols(symbols.form().level)?;
                self.require_room(all.len() as u64)?;
                let values = symbols.on_manin_symbols(&all)?;
                let places =
                    all.iter().map(|symbol| SymbolLocation::ManinSymbol([symbol.c, symbol.d]));
                Ok(SymbolValues { places: places.collect(), values })
            }
        }
    }

    fn require_room(&self, rows: u64) -> Result<()> {
        let bytes = self.bytes_per_value as f64 * rows as f64;
        require_memory(&format!("a table of {rows} rows"), bytes)
    }
}

fn manin_symbols(conductor: u64) -> Result<Vec<MSymbol>> {
    let level = Level::for_symbols(conductor).map_err(|_| {
        Error::TooLarge(format!(
            "conductor {conductor} has too many Manin symbols to list: our limit is 10^8"
        ))
    })?;
    Symbols::require_room(3.0 * level.index() as f64)?;
    Ok(ProjectiveLine::new(level).symbols().map(|(_, symbol)| symbol).collect())
}

impl SymbolValues {
    /// The values, in the order of their paths.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = SymbolValue> {
        let Values { engine, assumes_manin_constant, .. } = self.values;
        self.places.iter().enumerate().map(move |(i, &place)| {
            let [plus, minus] = self.values.get(i);
            SymbolValue { place, plus, minus, engine, assumes_manin_constant }
        })
    }

    /// Whether they rest on Manin's conjecture that the optimal curve's constant is 1.
    pub fn assumes_manin_constant(&self) -> bool {
        self.values.assumes_manin_constant
    }
}

impl SymbolCache {
    /// Whether it has nothing, so that the next request must find its curve again.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The symbols of the last request's curve at one cusp, if they only need to be looked up.
    /// That takes microseconds, on the calling thread.
    pub fn look_up(&mut self, r: Cusp) -> Result<Option<ModularSymbol>> {
        match &mut self.0 {
            Some((_, symbols)) if symbols.is_quick() => Ok(Some(symbols.at(&[r])?.symbol(0))),
            _ => Ok(None),
        }
    }
}

impl fmt::Debug for SymbolValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl fmt::Debug for SymbolCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SymbolCache").field(&self.0.as_ref().map(|(subject, _)| subject)).finish()
    }
}
