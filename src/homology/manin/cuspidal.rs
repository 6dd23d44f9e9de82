//! The cuspidal symbols: the kernel of the boundary map (Stein, §8.4).

use super::boundary::boundary;
use super::echelon::Echelon;
use super::space::SymbolSpace;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::{Error, Result};

/// The kernel of the boundary map. Each vector of its basis is one symbol of the space's basis,
/// less the combination of a few others that has the same boundary.
pub(crate) struct Cuspidal<'a> {
    space: &'a SymbolSpace,
    boundaries: Echelon,
}

impl<'a> Cuspidal<'a> {
    pub(crate) fn new(space: &'a SymbolSpace) -> Result<Self> {
        Self::within(space, None, space.cuspidal_dimension())
    }

    /// The new ones among them, which must have this dimension.
    pub(crate) fn new_subspace(space: &'a SymbolSpace, dimension: usize) -> Result<Self> {
        Self::within(space, space.old_projections(), dimension)
    }

    /// The cuspidal symbols that `operator`, if given, also kills. They must have this dimension.
    fn within(
        space: &'a SymbolSpace,
        operator: Option<RationalMatrix>,
        dimension: usize,
    ) -> Result<Self> {
        let (field, cusps) = (space.field(), &space.cusps.orbits);
        let mut map = IntegerMatrix::zero(cusps.firsts.len(), space.basis.len() * field.degree());
        for (j, &symbol) in space.basis.iter().enumerate() {
            for (side, cusp) in boundary(&space.symbols, cusps, symbol).into_iter().enumerate() {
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
        if let Some(operator) = operator {
            let transpose = field.transpose(&operator.numerators);
            map = IntegerMatrix::from_rows(map.width(), map.rows().chain(transpose.rows()));
        }
        let boundaries = Echelon::new(field, &map);
        if boundaries.others.len() != dimension {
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

    /// The matrix of T_p on the quotient by these symbols.
    pub(crate) fn on_boundary(&self, p: u64) -> RationalMatrix {
        let (Self { space, boundaries }, field) = (self, self.space.field());
        let images = space.coordinates(&boundaries.pivots, |chain, &j| {
            chain.add_hecke_image(p, space.basis[j], 0)
        });
        let part = |columns: &[usize]| images.map(|x| field.select_columns(x, columns));
        let minus_dependence =
            boundaries.dependence(field).map(|x| &field.over_q(x) * &num_bigint::BigInt::from(-1));
        &part(&boundaries.pivots) - &(&part(&boundaries.others) * &minus_dependence)
    }

    /// The values of a linear map on the basis, from those on the space's.
    fn on_basis(&self, map: &RationalMatrix) -> RationalMatrix {
        let (field, boundaries) = (self.space.field(), &self.boundaries);
        let on_pivots = map.map(|x| field.over_q(&x.select_rows(&boundaries.pivots)));
        &map.map(|x| x.select_rows(&boundaries.others))
            - &(boundaries.dependence(field) * &on_pivots)
    }
}
