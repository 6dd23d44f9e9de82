//! How much of each eigenspace the rational newforms of lower levels fill (Cremona, §2.7).

use std::collections::BTreeMap;

use super::eigenvalues::Eigenvalues;
use super::space::{Cell, least_good_prime};
use crate::Level;
use crate::arith::factor::valuation;
use crate::arith::primes::primes;

/// The rational oldclasses of a level.
pub(super) struct Oldclasses {
    level: Level,
    multiplicities: BTreeMap<Cell, usize>,
    /// Each lower level that has forms, their number, and the dimension of each one's class.
    sources: Vec<(Level, usize, usize)>,
}

impl Oldclasses {
    pub(super) fn none(level: Level) -> Self {
        Self { level, multiplicities: BTreeMap::new(), sources: Vec::new() }
    }

    /// Adds the classes of the newforms of a proper divisor.
    pub(super) fn add(&mut self, lower: Level, forms: &[Eigenvalues]) {
        let place = primes().take_while(|&p| p < least_good_prime(self.level)).count();
        let factors = self.level.factors();
        for form in forms {
            let mut signs = form.atkin_lehner.iter().copied();
            let mut blocks = vec![1];
            for &(q, exponent) in &factors {
                // W_q swaps f(qⁱz) with ±f(q^(β−i)z), and so fixes the middle one if β is even.
                let own = valuation(lower.get(), q);
                let sign = if own > 0 { signs.next() } else { None }.unwrap_or(1);
                let copies = (exponent - own + 1) as usize;
                let plus = if sign > 0 { copies.div_ceil(2) } else { copies / 2 };
                let shares = [plus, copies - plus];
                blocks =
                    shares.iter().flat_map(|share| blocks.iter().map(move |m| m * share)).collect();
            }
            for (block, &count) in blocks.iter().enumerate().filter(|(_, count)| **count > 0) {
                *self.multiplicities.entry(Cell { block, ap: form.ap[place] }).or_default() +=
                    count;
            }
            if self.sources.last().is_none_or(|source| source.0 != lower) {
                self.sources.push((lower, forms.len(), blocks.iter().sum()));
            }
        }
    }

    pub(super) fn multiplicity(&self, cell: Cell) -> usize {
        self.multiplicities.get(&cell).copied().unwrap_or(0)
    }

    pub(super) fn largest_multiplicity(&self) -> usize {
        self.multiplicities.values().copied().max().unwrap_or(0)
    }

    pub(super) fn describe(&self) -> Vec<String> {
        if self.sources.is_empty() {
            return vec!["no rational oldform needs to be discarded".into()];
        }
        let line = |(level, count, copies): &(Level, usize, usize)| {
            format!("level {level}: {count} rational, each with multiplicity {copies}")
        };
        self.sources.iter().map(line).collect()
    }
}
