//! One operator whose kernel, among cusp forms, is the new subspace.
//!
//! A form is new when it is orthogonal to each g(z) and g(qz) with g of level N/q (Atkin and
//! Lehner). The orthogonal projections on those are positive semidefinite, so the kernel of their
//! sum is the intersection of their kernels.

use super::chain::Chain;
use super::space::SymbolSpace;
use super::symbols::ManinSymbol;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::extended_gcd;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::p1::MSymbol;

impl SymbolSpace {
    /// A sum of positive multiples of those projections, as a matrix over ℚ(χ); or `None` if there are
    /// no oldforms.
    pub(crate) fn old_projections(&self) -> Option<RationalMatrix> {
        let (grading, n) = (&self.symbols.grading, self.symbols.grading.level.get() as i64);
        let primes = grading.primes_with_oldforms();
        let add = |chain: &mut Chain, &x: &ManinSymbol| {
            primes.iter().for_each(|&q| add_projections(chain, x, n / q as i64, q as i64))
        };
        (!primes.is_empty()).then(|| self.coordinates(&self.basis, add))
    }
}

/// The trace from level Mq to level M, and its conjugate by (q 0; 0 1). Every coset is taken with a
/// lower right entry that is 1 modulo M, so the character does not enter.
fn add_projections(chain: &mut Chain, x: ManinSymbol, m: i64, q: i64) {
    let g = Matrix2::with_bottom_row(x.edge.c, x.edge.d);
    let mut add = |coset: MSymbol, conjugate: Matrix2| {
        chain.add_symbol(ManinSymbol { edge: coset * g, ..x }, 0);
        chain.add_image(conjugate, x, 0);
    };
    (0..q).for_each(|k| add(MSymbol { c: k * m, d: 1 }, Matrix2::new(q, k, 0, q)));
    if let (1, u, minus_v) = extended_gcd(q, m) {
        add(MSymbol { c: m, d: q * u }, Matrix2::new(q * q * u, -minus_v, q * q * m, q));
    }
}
