//! Sets of levels.

use std::fmt;
use std::ops::RangeInclusive;

use serde::Serialize;

use crate::arith::factor::divisors;
use crate::arith::primes::is_prime;
use crate::arith::random::Random;
use crate::{Error, Level, Result};

/// A set of levels, in memory proportional to the number of its ranges.
///
/// In JSON it is a list of `[first, last]`.
///
/// ```
/// use findcurves::Levels;
///
/// let levels: Levels = "37, 11..20, 2^4".parse()?;
/// assert_eq!((levels.len(), levels.to_string()), (11, "11..20, 37".into()));
/// assert_eq!(Levels::range(11..=20), "11-20".parse());
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Levels {
    /// The first and last of each range. They ascend, and no two ranges touch.
    ranges: Vec<(u64, u64)>,
}

impl Levels {
    /// Every conductor that a curve with good reduction outside these primes can have.
    ///
    /// ```
    /// assert_eq!(findcurves::Levels::with_support(&[11])?.to_string(), "1, 11, 121");
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn with_support(primes: &[u64]) -> Result<Self> {
        let primes = std::collections::BTreeSet::from_iter(primes);
        if let Some(other) = primes.iter().find(|&&&p| !is_prime(p)) {
            return Err(Error::Input(format!(
                "{other} is not a prime: a support is a list such as 2,3"
            )));
        }
        // The exponent of a conductor is at most 8 at 2, 5 at 3, and 2 elsewhere.
        let exponent = |p| match p {
            2 => 8,
            3 => 5,
            _ => 2,
        };
        let factors: Vec<(u64, u32)> = primes.into_iter().map(|&p| (p, exponent(p))).collect();
        let largest =
            factors.iter().try_fold(1u64, |level, &(p, e)| level.checked_mul(p.checked_pow(e)?));
        if largest.is_none_or(|level| level > Level::MAX) {
            let level = largest.map_or("a level past 2^64".into(), |n| format!("the level {n}"));
            return Err(Error::TooLarge(format!(
                "those primes need {level}, which is above our limit of 10^9"
            )));
        }
        divisors(&factors).into_iter().map(Level::new).collect()
    }

    /// All levels between two ends, which must be levels. It is empty if they are reversed.
    pub fn range(ends: RangeInclusive<u64>) -> Result<Self> {
        Ok(Self::from_ranges([Level::new(*ends.start())?..=Level::new(*ends.end())?]))
    }

    /// Every level up to our limit.
    pub(crate) fn all() -> Self {
        Self { ranges: vec![(1, Level::MAX)] }
    }

    /// The union of ranges in any order.
    pub(crate) fn from_ranges(ranges: impl IntoIterator<Item = RangeInclusive<Level>>) -> Self {
        let ends = |range: RangeInclusive<Level>| (range.start().get(), range.end().get());
        let mut ranges: Vec<_> = ranges.into_iter().map(ends).filter(|(a, b)| a <= b).collect();
        ranges.sort_unstable();
        ranges.into_iter().fold(Self::default(), Self::with)
    }

    /// Adds a range that starts no earlier than any other.
    fn with(mut self, (first, last): (u64, u64)) -> Self {
        match self.ranges.last_mut() {
            Some((_, end)) if first <= *end + 1 => *end = last.max(*end),
            _ => self.ranges.push((first, last)),
        }
        self
    }

    /// The set with each range extended over the neighbours that cannot be conductors, at which
    /// there is nothing to find.
    pub(crate) fn with_impossible_neighbours(&self) -> Self {
        let impossible = |n: &u64| Level::new(*n).is_ok_and(|level| !level.can_be_conductor());
        let extended = self.ranges.iter().map(|&(first, last)| {
            let below = (1..first).rev().take_while(impossible).last();
            let above = (last + 1..).take_while(impossible).last();
            (below.unwrap_or(first), above.unwrap_or(last))
        });
        extended.fold(Self::default(), Self::with)
    }

    /// The longest ranges in the set, ascending.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<Level>> {
        self.ranges.iter().map(|&(first, last)| level(first)..=level(last))
    }

    /// The levels, ascending.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Level> + Send + use<> {
        self.ranges.clone().into_iter().flat_map(|(first, last)| first..=last).map(level)
    }

    /// The number of levels.
    pub fn len(&self) -> u64 {
        self.ranges.iter().map(|(first, last)| last - first + 1).sum()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Whether this is one of them.
    pub fn contains(&self, level: Level) -> bool {
        let position = self.ranges.partition_point(|&(_, last)| last < level.get());
        self.ranges.get(position).is_some_and(|&(first, _)| first <= level.get())
    }

    /// Everything from the least level to the greatest.
    pub(crate) fn span(&self) -> Self {
        Self::from_ranges(self.iter().next().zip(self.iter().next_back()).map(|(a, b)| a..=b))
    }

    /// The levels that are not in `other`.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for &(mut first, last) in &self.ranges {
            let later = &other.ranges[other.ranges.partition_point(|&(_, end)| end < first)..];
            for &(start, end) in later.iter().take_while(|&&(start, _)| start <= last) {
                rest.ranges.extend((first < start).then(|| (first, start - 1)));
                first = end + 1;
            }
            rest.ranges.extend((first <= last).then_some((first, last)));
        }
        rest
    }

    /// Less the ranges in which no number can be a conductor.
    pub(crate) fn without_impossible_ranges(mut self) -> Self {
        self.ranges.retain(|&(first, last)| (first..=last).any(|n| level(n).can_be_conductor()));
        self
    }

    /// The sum of a cost over the levels, estimated from one random level in each of at most `samples` stretches.
    pub(crate) fn estimated_sum(&self, samples: u64, cost: impl Fn(Level) -> f64) -> f64 {
        let (stride, mut random) = (self.len().div_ceil(samples).max(1), Random::new(1));
        let mut places = (0..).map(|stretch| stretch * stride + random.below(stride)).peekable();
        let (mut passed, mut sum) = (0, 0.0);
        for &(first, last) in &self.ranges {
            while let Some(place) = places.next_if(|place| place - passed <= last - first) {
                sum += cost(level(first + place - passed));
            }
            passed += last - first + 1;
        }
        sum * stride as f64
    }

    /// As it is displayed, but cut short if it has many ranges.
    #[doc(hidden)]
    pub fn brief(&self) -> String {
        const SHOWN: usize = 10;
        let part = |ranges: &[(u64, u64)]| Self { ranges: ranges.into() };
        match self.ranges.split_at_checked(SHOWN) {
            Some((first, [_, .., last])) => {
                format!("{}, …, {} ({} in all)", part(first), part(&[*last]), self.len())
            }
            _ => self.to_string(),
        }
    }

    /// The levels that are not in `other`, less those that cannot be conductors at either end of
    /// a range.
    pub(crate) fn gaps(&self, other: &Self) -> Self {
        let missing = self.without(other);
        Self::from_ranges(missing.ranges.into_iter().filter_map(|(first, last)| {
            let mut possible = (first..=last).map(level).filter(|level| level.can_be_conductor());
            let first = possible.next()?;
            Some(first..=possible.next_back().unwrap_or(first))
        }))
    }
}

impl From<Level> for Levels {
    fn from(level: Level) -> Self {
        Self::from_iter([level])
    }
}

/// Levels in any order. It is quickest if they ascend.
impl Extend<Level> for Levels {
    fn extend<I: IntoIterator<Item = Level>>(&mut self, levels: I) {
        let mut earlier = Vec::new();
        for level in levels {
            match self.ranges.last() {
                Some(&(first, _)) if level.get() < first => earlier.push(level..=level),
                _ => *self = std::mem::take(self).with((level.get(), level.get())),
            }
        }
        if !earlier.is_empty() {
            *self = Self::from_ranges(self.ranges().chain(earlier));
        }
    }
}

impl FromIterator<Level> for Levels {
    fn from_iter<I: IntoIterator<Item = Level>>(levels: I) -> Self {
        let mut set = Self::default();
        set.extend(levels);
        set
    }
}

fn level(n: u64) -> Level {
    Level::new(n).expect("a number between two levels is a level")
}

impl fmt::Display for Levels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, (first, last)) in self.ranges.iter().enumerate() {
            write!(f, "{}{first}", if i == 0 { "" } else { ", " })?;
            if last > first {
                write!(f, "..{last}")?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn levels(text: &str) -> Levels {
        text.parse().unwrap()
    }

    #[test]
    fn differences_and_sums_are_those_of_the_members() {
        let mut random = Random::new(5);
        let mut set = || Levels::from_iter((1..40).filter(|_| random.below(3) > 0).map(level));
        for (a, b) in (0..200).map(|_| (set(), set())) {
            assert_eq!(a.without(&b), a.iter().filter(|&level| !b.contains(level)).collect());
            let sum = a.iter().map(Level::get).sum::<u64>() as f64;
            assert_eq!(a.estimated_sum(40, |level| level.get() as f64), sum);
        }
        assert_eq!(levels("1..10^9").estimated_sum(100, |_| 1.0), 1e9);
    }

    #[test]
    fn levels_are_gathered_in_any_order() {
        let gathered: Levels = [30, 31, 11, 30, 40, 12, 29].into_iter().map(level).collect();
        assert_eq!(gathered, levels("11 12 29..31 40"));
    }

    #[test]
    fn impossible_conductors_are_not_gaps() {
        let stored = levels("11..124 126..130 140");
        assert_eq!(stored.with_impossible_neighbours().to_string(), "1..130, 140");
        assert_eq!(levels("1..150").gaps(&stored).to_string(), "131..139, 141..150");
    }
}
