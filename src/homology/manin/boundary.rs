//! The boundary map (Stein, §8.4).
//!
//! The boundary of [P, g] is P(1, 0)·[g∞] − P(0, 1)·[g0].

use super::orbits::{Multiple, Orbits};
use super::symbols::{ManinSymbol, ManinSymbols};
use crate::arith::matrix::Matrix2;
use crate::homology::relations::Sign;

/// The cusps that survive the character and the sign.
pub(super) struct Cusps {
    pub(super) orbits: Orbits,
    pub(super) boundary_rank: usize,
}

impl Cusps {
    pub(super) fn new(symbols: &ManinSymbols, sign: Sign) -> Self {
        let orbits = ends(symbols, sign).surviving(&symbols.field);
        // The map is onto, except that a boundary in weight 2 has degree 0.
        let has_degree = symbols.degree() == 0 && symbols.field.order() == 1 && sign != Sign::Minus;
        Self { boundary_rank: orbits.firsts.len() - usize::from(has_degree), orbits }
    }
}

/// The cusp at which the edge in each slot ends.
pub(super) fn ends(symbols: &ManinSymbols, sign: Sign) -> Orbits {
    let equals = |slot| {
        let edge = symbols.edge(slot);
        let mirrored = symbols.mirrored(ManinSymbol { powers: [symbols.degree(), 0], edge }, sign);
        let on_edge = |x: Multiple| Multiple { index: x.index / (symbols.degree() + 1), ..x };
        let translated = symbols.locate(edge * Matrix2::new(1, 1, 0, 1));
        std::iter::once(translated).chain(mirrored.map(on_edge))
    };
    let (surface, field) = (&symbols.surface, &symbols.field);
    Orbits::new(field, surface.p1.slot_count(), surface.slots().map(|slot| slot as usize), equals)
}

/// The cusps, among `ends`, at which a symbol starts and ends with a coefficient other than 0.
pub(super) fn boundary(
    symbols: &ManinSymbols,
    ends: &Orbits,
    symbol: ManinSymbol,
) -> [Option<Multiple>; 2] {
    let edges = [symbol.edge.reversed(), symbol.edge];
    [0, 1].map(|side| {
        let slot = symbols.locate(edges[side]);
        let cusp = ends.members[slot.index].filter(|_| symbol.powers[side] == 0)?;
        Some(Multiple { phase: cusp.phase + slot.phase, ..cusp })
    })
}
