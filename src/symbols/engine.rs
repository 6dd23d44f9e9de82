//! The symbols of one curve, from whichever engine is the cheaper.

use std::sync::LazyLock;

use num_rational::BigRational;
use rayon::prelude::*;
use serde::Serialize;

use super::exact::ExactSymbols;
use super::twist::Twist;
use crate::analytic::form::CurveForm;
use crate::analytic::numerical::{BYTES_PER_RESIDUE, NumericalSymbols};
use crate::curve::isogeny::IsogenyGraph;
use crate::homology::cusp::Cusp;
use crate::homology::p1::MSymbol;
use crate::homology::representative::{ends, shortest};
use crate::newform::database::{MemoryDatabase, OldformDatabase};
use crate::resources::machine::{require_memory_for, roughly};
use crate::resources::meter::{Meter, require_time};
use crate::tables::cost::Work;
use crate::tables::known_curve::KnownCurve;
use crate::{Curve, Error, Result};

pub(crate) const SECONDS_PER_EXACT_CUSP: f64 = 2e-7;

/// `Auto` accepts an exact engine that is this much slower, if it proves an assumed Manin constant.
const SECONDS_FOR_A_PROOF: f64 = 0.05;

/// A cusp, its value, and room for either to be copied.
const BYTES_PER_CUSP: f64 = 64.0;
/// With fewer terms than this in the sum over a twist, one exact symbol counts as quick.
const QUICK_TERMS: f64 = 1e4;

/// The oldforms of symbols that have no store, in memory that is bounded.
pub(crate) static OLDFORMS: LazyLock<MemoryDatabase> = LazyLock::new(MemoryDatabase::default);

/// How modular symbols are found.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// The cheaper of the two.
    #[default]
    Auto,
    /// From the eigenvectors in the homology of the level.
    Exact,
    /// From floating-point sums with proved error bounds.
    Numerical,
}

/// The symbols of one curve. What has been computed is kept, so later batches are cheaper.
pub(crate) struct Symbols<'a> {
    twist: Twist,
    /// For the twist's base, as is `exact`.
    numerical: NumericalSymbols,
    exact: Option<ExactSymbols>,
    engine: Engine,
    /// Whether the optimal curve of the base's class is known to have Manin constant 1.
    has_manin_constant_one: bool,
    /// Whether any values so far have rested on that without its being known.
    has_assumed: bool,
    pub(super) database: &'a dyn OldformDatabase,
    pub(super) meter: &'a dyn Meter,
}

/// The two symbols at one cusp r.
///
/// ```
/// let mut symbols = findcurves::ModularSymbols::new(&findcurves::Curve::new([0, -1, 1, -10, -20])?)?;
/// let symbol = symbols.at(1, 3)?;
/// assert_eq!(format!("{} {}", symbol.plus, symbol.minus), "-3/10 1/2");
/// assert!(!symbol.assumes_manin_constant);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModularSymbol {
    /// \[r\]⁺.
    pub plus: BigRational,
    /// \[r\]⁻.
    pub minus: BigRational,
    /// Whether they rest on Manin's conjecture that the optimal curve's constant is 1. They never do
    /// for a semistable curve.
    pub assumes_manin_constant: bool,
}

/// The symbols of a batch of cusps.
pub(crate) struct Values {
    /// [r]⁺ and [r]⁻ at each cusp, as multiples of `units`.
    pub(crate) multiples: Vec<[i64; 2]>,
    /// Every symbol of the curve, in this batch or not, is an integer multiple of these.
    pub(crate) units: [BigRational; 2],
    /// The engine that found them, which is not `Auto`.
    pub(crate) engine: Engine,
    /// Whether they rest on Manin's conjecture that the optimal curve's constant is 1.
    pub(crate) assumes_manin_constant: bool,
}

impl Values {
    /// The symbols at one cusp of the batch.
    pub(crate) fn symbol(&self, index: usize) -> ModularSymbol {
        let [plus, minus] = self.get(index);
        ModularSymbol { plus, minus, assumes_manin_constant: self.assumes_manin_constant }
    }

    /// [r]⁺ and [r]⁻ at one cusp of the batch.
    pub(crate) fn get(&self, index: usize) -> [BigRational; 2] {
        [0, 1].map(|i| &self.units[i] * BigRational::from_integer(self.multiples[index][i].into()))
    }
}

impl<'a> Symbols<'a> {
    /// For a minimal model. The exact engine keeps its oldforms in `database`.
    pub(crate) fn new(
        curve: &Curve,
        engine: Engine,
        database: &'a dyn OldformDatabase,
        meter: &'a dyn Meter,
    ) -> Result<Self> {
        let (twist, base) = Twist::to_semistable(CurveForm::new(curve)?)?;
        // The conjecture is proved for semistable curves (Česnavičius 2018, Theorem 1.2).
        let has_manin_constant_one = base.is_semistable();
        let numerical = NumericalSymbols::new(base)?;
        Ok(Self {
            twist,
            numerical,
            exact: None,
            engine,
            has_manin_constant_one,
            has_assumed: false,
            database,
            meter,
        })
    }

    /// The same symbols, with another database and meter.
    pub(crate) fn using<'b>(
        self,
        database: &'b dyn OldformDatabase,
        meter: &'b dyn Meter,
    ) -> Symbols<'b> {
        Symbols {
            twist: self.twist,
            numerical: self.numerical,
            exact: self.exact,
            engine: self.engine,
            has_manin_constant_one: self.has_manin_constant_one,
            has_assumed: self.has_assumed,
            database,
            meter,
        }
    }

    /// The same symbols, with no store and no meter.
    pub(crate) fn detached(self) -> Symbols<'static> {
        self.using(&*OLDFORMS, &())
    }

    /// Whether the symbols of one cusp are a few look-ups, on the calling thread.
    pub(crate) fn is_quick(&self) -> bool {
        self.exact.is_some() && self.twist.terms() < QUICK_TERMS
    }

    /// The form of the curve.
    pub(crate) fn form(&self) -> &CurveForm {
        &self.twist.form
    }

    /// About how many symbols of the twist's base are summed for each cusp.
    pub(crate) fn terms_per_cusp(&self) -> f64 {
        self.twist.terms()
    }

    /// The exact symbols of any form, with the oldforms of this database.
    pub(crate) fn exact_of(&self, form: &CurveForm) -> Result<ExactSymbols> {
        ExactSymbols::new(form, self.database)
    }

    /// The curve's class, which starts with it, and the place of the optimal curve. `None` if that
    /// is estimated to take over `patience` seconds.
    pub(crate) fn optimal_class(&self, patience: f64) -> Result<Option<(IsogenyGraph, usize)>> {
        let work = Work::OneCurve.at_conductor(self.form().level).ok();
        let Some((level, _)) = work.filter(|&(_, seconds)| seconds <= patience) else {
            return Ok(None);
        };
        let optimal = KnownCurve::new(&self.form().curve, level, self.database)?.optimal;
        Ok(Some((optimal.graph, optimal.index)))
    }

    /// Runs a job, and says whether any symbols that it asked for rest on Manin's conjecture.
    pub(crate) fn noting_assumptions<T>(
        &mut self,
        job: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, bool)> {
        self.has_assumed = false;
        job(self).map(|result| (result, self.has_assumed))
    }

    /// Drops the assumption on the Manin constant if `is_one` finds that of the optimal curve to be
    /// 1. It is asked about the quadratic twist whose symbols are actually summed.
    pub(crate) fn consult(
        &mut self,
        is_one: impl FnOnce(&CurveForm) -> Result<bool>,
    ) -> Result<()> {
        self.has_manin_constant_one = self.has_manin_constant_one || is_one(self.numerical.form())?;
        Ok(())
    }

    /// Refuses a batch of so many cusps, before they are listed, if they would not fit in memory.
    pub(crate) fn require_room(cusps: f64) -> Result<()> {
        let job = format!("a table of {cusps:.1e} modular symbols");
        let feasible = |share: f64| format!("{} symbols", roughly(share * cusps));
        require_memory_for(&job, cusps * BYTES_PER_CUSP, feasible)
    }

    /// The symbols at these cusps. Many of one denominator cost little more than one, and are best
    /// listed together. A job that is beyond the machine is refused.
    pub(crate) fn at(&mut self, cusps: &[Cusp]) -> Result<Values> {
        self.twist.require_small(cusps)?;
        let base_cusps = cusps.len() as f64 * self.twist.terms();
        let exact_work = Work::OneCurve.at_conductor(self.numerical.form().level);
        let building = exact_work.as_ref().map_or(f64::INFINITY, |&(_, seconds)| seconds);
        let building = if self.exact.is_some() { 0.0 } else { building };
        let exact_seconds = building + base_cusps * SECONDS_PER_EXACT_CUSP;
        // The numerical engine is used if it expects to take no more than this many seconds.
        let patience = match self.engine {
            Engine::Auto if self.has_manin_constant_one => exact_seconds,
            Engine::Auto => exact_seconds - SECONDS_FOR_A_PROOF,
            Engine::Exact => 0.0,
            Engine::Numerical => f64::INFINITY,
        };
        if patience > base_cusps * SECONDS_PER_EXACT_CUSP {
            match self.sum(cusps, patience) {
                Ok(Some(values)) => return Ok(values),
                Ok(None) => {}
                // Too large to sum, but the exact engine may still do it in time.
                Err(Error::TooLarge(_))
                    if patience.is_finite() && require_time("", patience).is_ok() => {}
                Err(error) => return Err(error),
            }
        }
        let level = exact_work?.0;
        require_time(&format!("the exact engine at level {level}"), exact_seconds)?;
        self.read(cusps)
    }

    /// The cusps a/m with 0 ≤ a < m prime to m > 0, ascending, and their symbols.
    pub(crate) fn with_denominator(&mut self, m: i64) -> Result<(Vec<Cusp>, Values)> {
        // Listing the cusps takes seconds, so the numerical engine's table is counted beforehand.
        let table = if self.engine == Engine::Numerical { BYTES_PER_RESIDUE } else { 0.0 };
        let bytes = m as f64 * (BYTES_PER_CUSP + table);
        let feasible = |share: f64| format!("a denominator up to {}", roughly(share * m as f64));
        require_memory_for(&format!("the denominator {m}"), bytes, feasible)?;
        let cusps: Vec<Cusp> = Cusp::with_denominator(m).collect();
        self.at(&cusps).map(|values| (cusps, values))
    }

    /// The Manin symbols M(c : d) = λ(b/d) − λ(a/c), where ad − bc = 1, in the same units.
    pub(crate) fn on_manin_symbols(&mut self, symbols: &[MSymbol]) -> Result<Values> {
        let level = self.form().level;
        let cusps: Vec<Cusp> = symbols.iter().flat_map(|&s| ends(shortest(s, level))).collect();
        let values = self.at(&cusps)?;
        let pairs = values.multiples.as_chunks().0.iter();
        let multiples = pairs.map(|[from, to]| [to[0] - from[0], to[1] - from[1]]).collect();
        Ok(Values { multiples, ..values })
    }

    /// By the numerical engine, unless that would take over `patience` seconds.
    fn sum(&mut self, cusps: &[Cusp], patience: f64) -> Result<Option<Values>> {
        Self::require_room(cusps.len() as f64 * self.twist.terms())?;
        let character = self.twist.character();
        let translates: Vec<Cusp> =
            cusps.iter().flat_map(|&r| self.twist.translates(r, &character)).collect();
        let job = self.numerical.plan(&translates, patience)?;
        if job.seconds > patience {
            return Ok(None);
        }
        let base = self.numerical.run(job, self.meter)?;
        self.has_assumed |= !self.has_manin_constant_one;
        let combine = |values: &[[i64; 2]]| self.twist.combine(values.iter().copied(), &character);
        Ok(Some(Values {
            multiples: base.chunks(character.len()).map(combine).collect(),
            units: self.twist.units(self.numerical.units()),
            engine: Engine::Numerical,
            assumes_manin_constant: !self.has_manin_constant_one,
        }))
    }

    /// By the exact engine.
    fn read(&mut self, cusps: &[Cusp]) -> Result<Values> {
        const TERMS_PER_TASK: usize = 1 << 14;
        Self::require_room(self.twist.terms())?;
        let exact = match &mut self.exact {
            Some(exact) => exact,
            slot => slot.insert(ExactSymbols::new(self.numerical.form(), self.database)?),
        };
        let (twist, character, meter) = (&self.twist, self.twist.character(), self.meter);
        let read = |chunk: &[Cusp]| -> Vec<[i64; 2]> {
            crate::resources::team::checkpoint();
            meter.advance((chunk.len() * character.len()) as f64 * SECONDS_PER_EXACT_CUSP);
            let values = |r| twist.translates(r, &character).map(|s| exact.multiples_at(s));
            chunk.iter().map(|&r| twist.combine(values(r), &character)).collect()
        };
        meter.begin((cusps.len() * character.len()) as f64 * SECONDS_PER_EXACT_CUSP);
        let multiples = match TERMS_PER_TASK.div_ceil(character.len()) {
            length if length >= cusps.len() => read(cusps),
            length => cusps.par_chunks(length).flat_map_iter(read).collect(),
        };
        let units = twist.units(exact.units.clone());
        Ok(Values { multiples, units, engine: Engine::Exact, assumes_manin_constant: false })
    }
}
