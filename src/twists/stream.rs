//! All the twists of a range, a batch at a time.

use std::ops::{Range, RangeInclusive};

use num_rational::Rational64;
use rayon::prelude::*;

use super::birch::birch_sum;
use super::discriminants::fundamental_discriminants;
use super::family::{Family, Member};
use super::plain_series::PlainSeries;
use super::plan::{Engine, TwistMethod};
use super::sha::Orders;
use super::theta::waldspurger::no_series;
use super::twist::Twist;
use crate::advice::range_to_try;
use crate::arith::primes::primes_in;
use crate::newform::database::{MemoryDatabase, OldformDatabase};
use crate::symbols::exact::ExactSymbols;
use crate::{Curve, Error, Result};

/// The largest |d|.
const MAX_DISCRIMINANT: u64 = 1_000_000_000_000;

/// The twists of a curve by the fundamental discriminants d ≠ 1 of a range, by ascending d.
/// Memory does not grow with the length of the range.
///
/// ```
/// use findcurves::{Curve, TwistMethod, Twists};
///
/// let curve = Curve::new([0, -1, 1, -10, -20])?;
/// let twists = Twists::new(&curve, -47..=-1, TwistMethod::Theta)?;
/// let twists = twists.collect::<findcurves::Result<Vec<_>>>()?;
/// let (first, last) = (twists[0], twists[twists.len() - 1]);
/// assert_eq!((first.d, first.root_number, first.value().to_string()), (-47, 1, "0".into()));
/// assert_eq!((last.d, last.coefficient, last.l_ratio), (-3, Some(1), 1.into()));
/// # Ok::<(), findcurves::Error>(())
/// ```
pub struct Twists {
    family: Family,
    plain: PlainSeries,
    symbols: Option<ExactSymbols>,
    /// The primes whose squares are sieved out.
    primes: Vec<u64>,
    /// What is left of the negative and the positive part of the range.
    parts: Vec<(Range<i64>, Engine)>,
    /// What is left of the last batch.
    ready: std::vec::IntoIter<Twist>,
    assumes_manin_constant: bool,
    /// Finds the orders of Ш. `None` if they are not wanted.
    orders: Option<Orders>,
    /// The estimate for one thread.
    pub(crate) seconds: f64,
}

impl Twists {
    /// Refuses a range without a discriminant, a method that does not apply to the curve, and a job
    /// too large for the machine. |d| may reach 10¹².
    ///
    /// ```
    /// use findcurves::{Curve, TwistMethod, Twists};
    ///
    /// let curve = Curve::new([0, -1, 1, -10, -20])?;
    /// assert_eq!(Twists::new(&curve, 1..=13, TwistMethod::Auto)?.count(), 4); // 5, 8, 12, 13
    /// assert!(Twists::new(&curve, 1..=4, TwistMethod::Auto).is_err());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn new(curve: &Curve, range: RangeInclusive<i64>, method: TwistMethod) -> Result<Self> {
        Self::with_database(curve, range, method, &MemoryDatabase::default())
    }

    /// As [`Self::new`], with a cache for the oldforms that exact symbols need.
    pub(crate) fn with_database(
        curve: &Curve,
        range: RangeInclusive<i64>,
        method: TwistMethod,
        database: &dyn OldformDatabase,
    ) -> Result<Self> {
        let (from, to) = range.into_inner();
        let primes = sieving_primes(from, to)?;
        let family = Family::new(curve)?;
        let mut plain = PlainSeries::new(&family)?;
        let (mut parts, mut seconds) = (Vec::new(), 0.0);
        for part in [from..(to + 1).min(-2), from.max(5)..to + 1] {
            if !part.is_empty() {
                let (engine, estimate) = Engine::choose(&family, &mut plain, &part, method)?;
                parts.push((part, engine));
                seconds += estimate;
            }
        }
        let needs_symbols = parts.iter().any(|(_, engine)| matches!(engine, Engine::Symbols));
        let symbols =
            needs_symbols.then(|| ExactSymbols::new(&family.form, database)).transpose()?;
        let is_analytic = parts
            .iter()
            .any(|(_, engine)| matches!(engine, Engine::Analytic | Engine::ThetaOfBases(_)));
        let assumes_manin_constant = is_analytic && !family.form.is_semistable();
        Ok(Self {
            orders: Some(Orders::new(&family)),
            family,
            plain,
            symbols,
            primes,
            parts,
            ready: Default::default(),
            assumes_manin_constant,
            seconds,
        })
    }

    /// Whether the L-ratios, and so the vanishings, rest on Manin's conjecture that an optimal curve
    /// has constant 1. They do for the plain series of a curve that is not semistable.
    ///
    /// ```
    /// use findcurves::{Curve, TwistMethod, Twists};
    ///
    /// let curve = Curve::new([0, -1, 1, -10, -20])?;
    /// assert!(!Twists::new(&curve, 1..=13, TwistMethod::Analytic)?.assumes_manin_constant());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn assumes_manin_constant(&self) -> bool {
        self.assumes_manin_constant
    }

    /// Leaves out Ш, which takes longer than a theta series does.
    pub(crate) fn skip_sha(&mut self) {
        self.orders = None;
    }

    /// About a second's work. After an error there are no more batches.
    pub(crate) fn next_batch(&mut self) -> Option<Result<Vec<Twist>>> {
        self.parts.retain(|(part, _)| !part.is_empty());
        let batch = (!self.parts.is_empty()).then(|| self.compute_batch())?;
        if batch.is_err() {
            self.parts.clear();
        }
        Some(batch)
    }

    fn compute_batch(&mut self) -> Result<Vec<Twist>> {
        let (family, plain, (part, engine)) = (&self.family, &mut self.plain, &mut self.parts[0]);
        let end = part.end.min(part.start + engine.batch_width(family.form.level, part.start));
        let discriminants = fundamental_discriminants(part.start..end, &self.primes);
        part.start = end;
        let members = discriminants.iter().map(|&d| family.member(d));
        let members: Vec<Member> = members.collect::<Result<_>>()?;
        let even: Vec<Member> = members.iter().copied().filter(|m| m.root_number > 0).collect();

        let without_coefficient = |sum| (sum, None);
        let sums: Vec<(Rational64, Option<i32>)> = match (&mut *engine, &self.symbols) {
            (Engine::Theta(formula) | Engine::CheckedTheta(formula), _) => {
                let sum = |&member: &Member| {
                    let found = formula.birch_sum(family, plain, member)?;
                    found.map(|(sum, c)| (sum, Some(c))).ok_or_else(|| no_series(member.d))
                };
                even.iter().map(sum).collect::<Result<_>>()?
            }
            (Engine::ThetaOfBases(bases), _) => {
                even.iter().map(|&member| bases.birch_sum(family, member)).collect::<Result<_>>()?
            }
            (Engine::Symbols, Some(symbols)) => {
                let sums = even.par_iter().map(|member| birch_sum(symbols, member.d));
                sums.map(|sum| sum.map(without_coefficient)).collect::<Result<_>>()?
            }
            _ => plain.birch_sums(family, &even)?.into_iter().map(without_coefficient).collect(),
        };
        if matches!(engine, Engine::CheckedTheta(_))
            && !sums.iter().map(|sum| &sum.0).eq(&plain.birch_sums(family, &even)?)
        {
            let curve = &family.form.curve;
            return Err(Error::Unproved(format!(
                "Waldspurger's formula fails for {curve} below {end}"
            )));
        }
        // A twist of root number −1 vanishes, and no theta series has a term there.
        let has_coefficients = !matches!(engine, Engine::Symbols | Engine::Analytic);
        let odd = (Rational64::ZERO, has_coefficients.then_some(0));
        let (mut sums, assumes_manin_constant) = (sums.into_iter(), self.assumes_manin_constant);
        let twist = |member: Member| {
            let even = (member.root_number > 0).then(|| sums.next()).flatten();
            let (sum, coefficient) = even.unwrap_or(odd);
            let proved = engine.is_proved() || member.root_number < 0;
            let twist = member.twist(sum, coefficient);
            let orders = self.orders.as_mut().filter(|_| sum != Rational64::ZERO);
            let sha = orders.map(|orders| orders.of(family, member, twist.l_ratio)).transpose()?;
            Ok(Twist { assumes_manin_constant, proved, sha, ..twist })
        };
        members.into_iter().map(twist).collect()
    }
}

impl Iterator for Twists {
    type Item = Result<Twist>;

    /// After an error there are no more twists.
    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.len() == 0 {
            match self.next_batch()? {
                Ok(batch) => self.ready = batch.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        self.ready.next().map(Ok)
    }
}

impl std::fmt::Debug for Twists {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Twists").field("curve", &self.family.form.curve).finish_non_exhaustive()
    }
}

/// The primes whose squares sieve a range. Refuses one that is reversed, too large or without a
/// discriminant.
fn sieving_primes(from: i64, to: i64) -> Result<Vec<u64>> {
    if from > to {
        return Err(Error::Input(format!(
            "the range from {from} to {to} is reversed: try {}",
            range_to_try(to, from)
        )));
    }
    let largest = from.unsigned_abs().max(to.unsigned_abs());
    if largest > MAX_DISCRIMINANT {
        return Err(Error::TooLarge(format!(
            "discriminants may reach 10^12 in absolute value, and this range reaches {largest}"
        )));
    }

    const MARGIN: i64 = 200;
    let primes = primes_in(2..(largest + MARGIN as u64).isqrt() + 1);
    let near = fundamental_discriminants(from - MARGIN..from + MARGIN, &primes);
    let (below, above) = near.split_at(near.partition_point(|&d| d < from));
    if let (Some(below), Some(above)) = (below.last(), above.first().filter(|&&d| d > to)) {
        return Err(Error::Input(format!(
            "the range from {from} to {to} is empty: it has no fundamental discriminant other than 1, \
             and the nearest are {below} and {above}; try {}",
            range_to_try(*below, *above)
        )));
    }
    Ok(primes)
}
