//! The choice of a search.

use super::projector::is_projected;
use crate::Level;
use crate::arith::factor::valuation;
use crate::ternary::local_types::LocalTypes;

/// How the newforms of a level are found. Both ways give the same ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum SearchMethod {
    /// The faster of the two: ternary forms, except at a square level.
    #[default]
    Auto,
    /// Among modular symbols, as in Cremona's book.
    Homology,
    /// Among functions on ternary quadratic forms, after Birch. At a square level there are none,
    /// and the homology is searched instead.
    Ternary,
}

impl SearchMethod {
    /// The genus that is searched at this level, unless the homology is.
    pub(crate) fn local_types(self, level: Level) -> Option<LocalTypes> {
        LocalTypes::of(level).filter(|_| self != Self::Homology)
    }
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
