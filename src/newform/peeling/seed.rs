//! The paths whose values are given to peeling.

use crate::arith::matrix::Matrix2;
use crate::homology::cusp::Cusp;
use crate::homology::edges::{Edges, on_edge};
use crate::homology::operators::AtkinLehner;
use crate::homology::p1::MSymbol;
use crate::linalg::sparse::Term;

/// The path W{∞, r}. Its value is ± the symbol at r, so one sum serves several seeds.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub(super) cusp: Cusp,
    /// The bad primes whose involutions make up W, as bits.
    pub(super) involution: usize,
}

impl Seed {
    /// The eigenvalue of W on a form with these signs.
    pub(super) fn sign(self, atkin_lehner: &[i8]) -> i32 {
        let own =
            atkin_lehner.iter().enumerate().filter(|(place, _)| self.involution >> place & 1 == 1);
        own.map(|(_, &sign)| i32::from(sign)).product()
    }
}

/// Writes such paths in M-symbols.
pub(super) struct Paths<'a> {
    pub(super) edges: &'a Edges,
    group: Vec<AtkinLehner>,
}

impl<'a> Paths<'a> {
    pub(super) fn new(edges: &'a Edges) -> Self {
        Self { edges, group: AtkinLehner::group(edges.level()) }
    }

    pub(super) fn of(&self, seed: Seed) -> impl Iterator<Item = MSymbol> + use<> {
        let (a, m) = (seed.cusp.numerator(), seed.cusp.denominator());
        let backwards = self.group[seed.involution].image_of_path(Matrix2::new(1, a % m, 0, m));
        backwards.map(MSymbol::reversed)
    }

    /// The values of the seeds that are taken follow those of the edges.
    pub(super) fn value_of_seed(&self, number: usize) -> Term {
        on_edge(self.edges.len() + number)
    }
}
