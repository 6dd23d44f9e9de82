//! The level N of Γ0(N).

use std::fmt;

use super::factor::{divisors, factor};
use crate::{Error, Result};

/// A level N from 1 to 10⁹.
///
/// ```
/// let level = findcurves::Level::new(5077)?;
/// assert_eq!(level.get(), 5077);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u32);

impl Level {
    /// Up to here 2N < 2³¹, so the entries of a reduced ternary form fit in 32 bits.
    pub(crate) const MAX: u64 = 1_000_000_000;
    /// Up to here #P¹(N) < 2²⁹, which leaves room in 32 bits for a sign and two flags.
    pub(crate) const MAX_FOR_SYMBOLS: u64 = 100_000_000;

    /// Refuses 0, and anything above 10⁹.
    ///
    /// ```
    /// use findcurves::Level;
    ///
    /// assert!(Level::new(11).is_ok() && Level::new(0).is_err());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn new(n: u64) -> Result<Self> {
        match n {
            0 => Err(Error::Input("0 is not a level: levels start at 1".into())),
            1..=Self::MAX => Ok(Self(n as u32)),
            _ => Err(Error::TooLarge(format!("level {n} is too large: our limit is 10^9"))),
        }
    }

    /// A level whose M-symbols can be numbered.
    pub(crate) fn for_symbols(n: u64) -> Result<Self> {
        if n > Self::MAX_FOR_SYMBOLS {
            let limit = "our limit there is 10^8";
            return Err(Error::TooLarge(format!("level {n} is too large for this job: {limit}")));
        }
        Self::new(n)
    }

    /// The number N.
    ///
    /// ```
    /// assert_eq!(findcurves::curves(37)?[0].newform.conductor.get(), 37);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn get(self) -> u64 {
        self.0.into()
    }

    /// The bad primes with their exponents, ascending.
    pub(crate) fn factors(self) -> Vec<(u64, u32)> {
        factor(self.get())
    }

    /// The levels that divide this one, ascending, itself included.
    pub(crate) fn divisors(self) -> Vec<Self> {
        divisors(&self.factors()).into_iter().map(|d| Self(d as u32)).collect()
    }

    /// The index of Γ0(N) in SL₂(ℤ), which is the number of M-symbols.
    pub(crate) fn index(self) -> u64 {
        self.factors().iter().map(|&(q, e)| (q + 1) * q.pow(e - 1)).product()
    }

    /// Whether N ≥ 11 and no exponent exceeds a conductor's bound: 8 at 2, 5 at 3, 2 elsewhere.
    pub fn can_be_conductor(self) -> bool {
        let bound = |q| match q {
            2 => 8,
            3 => 5,
            _ => 2,
        };
        self.0 >= 11 && self.factors().iter().all(|&(q, e)| e <= bound(q))
    }
}

impl From<Level> for u64 {
    fn from(level: Level) -> Self {
        level.get()
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
