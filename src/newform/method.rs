//! The choice of a search.

use serde::Serialize;

use super::projector::is_projected;
use super::search_cost::{certificate_seconds, filter_seconds};
use crate::arith::factor::valuation;
use crate::homology::genus::new_dimension;
use crate::ternary::local_types::LocalTypes;
use crate::{Level, Result};

/// Up to this level `Auto` always proves its list.
pub(crate) const ALWAYS_PROVED: u64 = 2_000_000;
/// Beyond it, it does if that takes at most this many times as long as the filter.
const WORTH_OF_A_PROOF: f64 = 2.0;

/// How the newforms of a level are found. All ways give the same ones. A square level has no
/// ternary forms, so there each searches the homology.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum SearchMethod {
    /// `Ternary` up to level 2·10⁶, and wherever it costs at most twice as much as `Filter`.
    #[default]
    Auto,
    /// Among modular symbols, as in Cremona's book.
    Homology,
    /// Among functions on ternary quadratic forms, after Birch, with a proof that none is missed.
    Ternary,
    /// Among the same functions, in nearly linear time. The list is then [`Completeness::Probable`].
    Filter,
}

/// How sure it is that a level's list has all its rational newforms, and so all its curves.
///
/// ```
/// use findcurves::{Completeness, Context, Level, NewformsRequest, SearchMethod};
///
/// let mut request = NewformsRequest::new(Level::new(5077)?);
/// request.search = SearchMethod::Filter;
/// let found = request.run(&Context::new())?.next().unwrap()?;
/// assert_eq!((found.newforms.len(), found.level_complete), (1, Completeness::Probable));
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Completeness {
    /// There is a certificate.
    Proved,
    /// The filter found the list. Its chance of missing a form is below 2⁻⁶⁴.
    Probable,
}

impl SearchMethod {
    /// The genus that is searched at this level, unless the homology is.
    pub(crate) fn local_types(self, level: Level) -> Option<LocalTypes> {
        LocalTypes::of(level).filter(|_| self != Self::Homology)
    }

    /// What it gives at this level. It is the same on every machine.
    pub(crate) fn completeness(self, level: Level) -> Completeness {
        let is_filtered = match self {
            Self::Auto if level.get() > ALWAYS_PROVED => {
                LocalTypes::of(level).is_some_and(|types| {
                    certificate_seconds(&types) > WORTH_OF_A_PROOF * filter_seconds(&types)
                })
            }
            Self::Filter => LocalTypes::of(level).is_some(),
            _ => false,
        };
        if is_filtered && may_have_forms(level) {
            Completeness::Probable
        } else {
            Completeness::Proved
        }
    }

    /// A proved list if `read` has one, or else a probable one if that is what this method gives.
    pub(crate) fn best_known<T>(
        self,
        level: Level,
        read: impl Fn(Completeness) -> Result<Option<T>>,
    ) -> Result<Option<(T, Completeness)>> {
        let with = |completeness| Ok(read(completeness)?.map(|list| (list, completeness)));
        match with(Completeness::Proved)? {
            None if self.completeness(level) == Completeness::Probable => {
                with(Completeness::Probable)
            }
            known => Ok(known),
        }
    }

    /// The method that is most like this one, and always proves its list.
    pub(crate) fn proving(self) -> Self {
        if self == Self::Homology { self } else { Self::Ternary }
    }
}

/// Whether the level passes the cheap tests for having a rational newform.
pub(crate) fn may_have_forms(level: Level) -> bool {
    level.can_be_conductor() && new_dimension(level) > 0
}

/// The space that a search looks in, and the oldforms that it has.
pub(crate) enum Searched {
    Ternary(LocalTypes),
    Homology(Level),
}

impl Searched {
    pub(crate) fn new(level: Level, method: SearchMethod) -> Self {
        method.local_types(level).map_or(Self::Homology(level), Self::Ternary)
    }

    pub(crate) fn level(&self) -> Level {
        match self {
            Self::Ternary(types) => types.level,
            Self::Homology(level) => *level,
        }
    }

    /// The proper divisors whose newforms occur in it.
    pub(crate) fn lower_levels(&self) -> Vec<Level> {
        let (level, factors) = (self.level(), self.level().factors());
        let is_seen = |lower: Level| match self {
            Self::Ternary(types) => types.has_oldforms_of(lower),
            Self::Homology(_) => factors
                .iter()
                .all(|&(q, e)| !is_projected(level, q) || lower.get().is_multiple_of(q.pow(e))),
        };
        level.divisors().into_iter().filter(|&lower| lower < level && is_seen(lower)).collect()
    }

    /// How often a newform of such a level, with these signs, occurs in each sign space.
    ///
    /// At an inert prime it occurs once, with its own sign: the normaliser of the order there is that
    /// of every larger order in its chain.
    pub(crate) fn copies(&self, lower: Level, atkin_lehner: &[i8]) -> Vec<usize> {
        let (mut signs, mut sign_spaces) = (atkin_lehner.iter().copied(), vec![1]);
        for (q, exponent) in self.level().factors() {
            // W_q swaps f(qⁱz) with ±f(q^(β−i)z), and so fixes the middle one if β is even.
            let own = valuation(lower.get(), q);
            let sign = if own > 0 { signs.next() } else { None }.unwrap_or(1);
            let is_inert = matches!(self, Self::Ternary(types) if types.is_inert(q));
            let copies = if is_inert { 1 } else { (exponent - own + 1) as usize };
            let plus = if sign > 0 { copies.div_ceil(2) } else { copies / 2 };
            let times = |share: usize| sign_spaces.iter().map(move |m| m * share);
            sign_spaces = times(plus).chain(times(copies - plus)).collect();
        }
        sign_spaces
    }
}
