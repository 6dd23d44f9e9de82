//! The boundary map, and its kernel: the cuspidal symbols (Stein, §8.4).
//!
//! The boundary of [P, g] is P(1, 0)·[g∞] − P(0, 1)·[g0].

use super::echelon::Echelon;
use super::orbits::{Multiple, Orbits};
use super::space::Space;
use super::symbols::{ManinSymbol, Symbols};
use crate::arith::matrix::Matrix2;
use crate::flint::in_place::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::relations::Sign;
use crate::{Error, Result};

/// The cusps that survive the character and the sign.
pub(super) struct Cusps {
    orbits: Orbits,
    pub(super) boundary_rank: usize,
}

impl Cusps {
    pub(super) fn new(symbols: &Symbols, sign: Sign) -> Self {
        let orbits = ends(symbols, sign).surviving(&symbols.field);
        // The map is onto, except that a boundary in weight 2 has degree 0.
        let has_degree = symbols.degree() == 0 && symbols.field.order() == 1 && sign != Sign::Minus;
        Self { boundary_rank: orbits.firsts.len() - usize::from(has_degree), orbits }
    }
}

/// The cusp at which the edge in each slot ends.
pub(super) fn ends(symbols: &Symbols, sign: Sign) -> Orbits {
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
    symbols: &Symbols,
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

/// The kernel of the boundary map. Each vector of its basis is one symbol of the space's basis,
/// less the combination of a few others that has the same boundary.
pub(crate) struct Cuspidal<'a> {
    space: &'a Space<'a>,
    boundaries: Echelon,
}

impl<'a> Cuspidal<'a> {
    pub(crate) fn new(space: &'a Space<'a>) -> Result<Self> {
        let (field, cusps) = (space.field(), &space.cusps.orbits);
        let mut map = IntegerMatrix::zero(cusps.firsts.len(), space.basis.len() * field.degree());
        for (j, &symbol) in space.basis.iter().enumerate() {
            for (side, cusp) in boundary(space.symbols, cusps, symbol).into_iter().enumerate() {
                let Some(cusp) = cusp else { continue };
                let (power, negated) = field.split(cusp.phase + field.sign(side + 1));
                let mut root = vec![Fmpz::default(); field.powers()];
                root[power] = Fmpz::from_i64(1);
                let entry = &mut map.row_mut(cusp.index)[j * field.degree()..];
                for (x, c) in entry.iter_mut().zip(field.reduce(&mut root)) {
                    x.add_multiple(c, 1 - 2 * i64::from(negated));
                }
            }
        }
        let boundaries = Echelon::new(field, &map);
        if boundaries.others.len() != space.cuspidal_dimension() {
            return Err(Error::Unproved("the boundary map has the wrong rank".into()));
        }
        Ok(Self { space, boundaries })
    }

    /// The basis, in the coordinates of the whole space.
    pub(crate) fn basis(&self) -> RationalMatrix {
        let (size, degree) = (self.space.basis.len(), self.space.field().degree());
        let entry = |i, j| Fmpz::from_i64((j == i * degree).into());
        self.on_basis(&IntegerMatrix::from_fn(size, size * degree, entry).into())
    }

    /// The matrix of an operator that preserves the cuspidal symbols, from that on the whole space.
    pub(crate) fn restrict(&self, operator: &RationalMatrix) -> RationalMatrix {
        let field = self.space.field();
        self.on_basis(&operator.map(|x| field.select_columns(x, &self.boundaries.others)))
    }

    /// The values of a linear map on the basis, from those on the space's.
    fn on_basis(&self, map: &RationalMatrix) -> RationalMatrix {
        let (field, boundaries) = (self.space.field(), &self.boundaries);
        let on_pivots = map.map(|x| field.over_q(&x.select_rows(&boundaries.pivots)));
        &map.map(|x| x.select_rows(&boundaries.others))
            - &(boundaries.dependence(field) * &on_pivots)
    }
}
