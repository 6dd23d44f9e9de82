//! Relations of two terms, x = ω·y with ω a root of unity, solved by walking their orbits.

use num_integer::Integer;

use super::cyclotomic::{Cyclotomic, Phase};

/// A root of unity times the generator with this number.
#[derive(Debug, Clone, Copy)]
pub(super) struct Multiple {
    pub(super) index: usize,
    pub(super) phase: Phase,
}

/// The classes into which relations of two terms gather some elements.
pub(super) struct Orbits {
    /// Each element, as a multiple of the first of its orbit.
    pub(super) members: Vec<Option<Multiple>>,
    /// The first element of each orbit.
    pub(super) firsts: Vec<usize>,
    /// For each orbit, the least phase > 0 whose root of unity fixes its elements, by the
    /// relations. If that root is not 1, the orbit is zero.
    pub(super) periods: Vec<Phase>,
}

impl Orbits {
    /// `equals(x)` lists multiples that equal x, by permutations of the `elements`, all below `count`.
    pub(super) fn new<Equals: IntoIterator<Item = Multiple>>(
        field: &Cyclotomic,
        count: usize,
        elements: impl Iterator<Item = usize>,
        equals: impl Fn(usize) -> Equals,
    ) -> Self {
        let turn = 2 * field.order();
        let mut orbits = Self { members: vec![None; count], firsts: vec![], periods: vec![] };
        let mut pending = Vec::new();
        for first in elements {
            if orbits.members[first].is_some() {
                continue;
            }
            let (index, mut period) = (orbits.firsts.len(), turn);
            pending.push((first, 0));
            while let Some((x, phase)) = pending.pop() {
                if let Some(known) = orbits.members[x] {
                    period = period.gcd(&known.phase.abs_diff(phase));
                } else {
                    orbits.members[x] = Some(Multiple { index, phase });
                    let solved = |y: Multiple| (y.index, (phase + turn - y.phase % turn) % turn);
                    pending.extend(equals(x).into_iter().map(solved));
                }
            }
            orbits.firsts.push(first);
            orbits.periods.push(period);
        }
        orbits
    }

    /// The orbits that are not zero, numbered afresh.
    pub(super) fn surviving(self, field: &Cyclotomic) -> Self {
        let (mut firsts, turn) = (Vec::new(), 2 * field.order());
        let mut numbers = vec![None; self.firsts.len()];
        for (old, _) in self.periods.iter().enumerate().filter(|&(_, &period)| period == turn) {
            numbers[old] = Some(firsts.len());
            firsts.push(self.firsts[old]);
        }
        let renumbered = |x: Multiple| Some(Multiple { index: numbers[x.index]?, ..x });
        let members = self.members.into_iter().map(|x| x.and_then(renumbered)).collect();
        Self { members, periods: vec![turn; firsts.len()], firsts }
    }
}
