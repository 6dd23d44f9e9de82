//! A square matrix modulo ℓ, presented by block Wiedemann from random vectors, with a certificate.

use super::block::Block;
use super::dense::Matrix;
use super::field::Field;
use super::generator::Generator;
use super::krylov::{Krylov, Operator};
use super::lanes::LANES;
use super::sparse::{SparseRows, Term};
use crate::Result;
use crate::arith::random::Random;

/// The terms of a random vector or probe.
const RANDOM_TERMS: usize = 8;
/// The starting vectors outnumber the known multiplicity by at least this.
const SPARE_VECTORS: usize = 3;
/// Doubling stops at this multiple of the dimension plus the first number of vectors.
const WIDEST_MULTIPLE: usize = 4;

/// A Krylov sequence whose generator has the dimension of the space as its degree. That proves that
/// no relation is missing, so the generator gives the whole of each eigenspace modulo ℓ.
pub(crate) struct Presentation<'a, T> {
    field: &'a Field,
    krylov: Krylov<'a, T>,
    pub(crate) generator: Generator,
    /// The number of starting vectors, and of terms in the sequence.
    pub(crate) shape: [usize; 2],
}

impl<'a, T: Operator + Copy> Presentation<'a, T> {
    /// Doubles the starting vectors until they span the space. They must outnumber the dimensions of
    /// every eigenspace, of which one is known to have `multiplicity`. `None` after very bad luck.
    pub(crate) fn new(
        field: &'a Field,
        operator: T,
        multiplicity: usize,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let (dimension, least) =
            (operator.dimension(), (multiplicity + SPARE_VECTORS).next_multiple_of(LANES));
        let widths = (0..)
            .map(|doublings| least << doublings)
            .take_while(|&b| b <= WIDEST_MULTIPLE * (dimension + least));
        let of_width =
            |b| Self::of_shape(field, operator, [b, 2 * dimension.div_ceil(b) + 2], random);
        widths.map(of_width).find_map(Result::transpose).transpose()
    }

    fn of_shape(
        field: &'a Field,
        operator: T,
        [vectors, length]: [usize; 2],
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let dimension = operator.dimension();
        let mut term = || {
            Term::new(1 + random.below(dimension as u64) as usize).negated_if(random.below(2) == 1)
        };
        let mut combinations = || -> Vec<Vec<Term>> {
            (0..vectors).map(|_| (0..RANDOM_TERMS).map(|_| term()).collect()).collect()
        };
        let krylov = Krylov::new(field, operator, &combinations());
        let probes: SparseRows = combinations().into_iter().collect();
        let mut sequence = krylov.sequence(|_| {}, &probes, length);
        sequence.iter_mut().for_each(|term| *term = term.transposed());
        let generator = Generator::of(field, &sequence)?;
        let is_whole = generator.is_isolated() && generator.degree() == dimension;
        Ok(is_whole.then_some(Self { field, krylov, generator, shape: [vectors, length] }))
    }

    /// A basis of the eigenspace of an integer, as polynomials in the operator.
    pub(crate) fn eigenspace(&self, eigenvalue: i32) -> Vec<Matrix> {
        self.generator.eigenvector_polynomials(self.field, self.field.residue(eigenvalue))
    }

    /// The vectors that such polynomials stand for.
    pub(crate) fn vectors(&self, polynomials: &[&Matrix]) -> Vec<Block> {
        self.krylov.evaluate(polynomials)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::regular::Regular;

    /// Any of these could have missed an eigenvector.
    #[test]
    fn too_short_a_sequence_or_too_few_vectors_are_not_accepted() {
        let field = Field::all().next().unwrap();
        // The sum of two opposite shifts of ℤ/600, which has the eigenvalue 2 on each of their orbits.
        let graph = |k: usize| {
            let neighbours = (0..600).flat_map(|i| [i + k, i + 600 - k]);
            Regular::new(2, neighbours.map(|j| Term::new(1 + j % 600)))
        };
        let (cycle, twenty) = (graph(1), graph(20));
        let is_whole = |graph, shape| {
            Presentation::of_shape(field, graph, shape, &mut Random::new(1)).unwrap().is_some()
        };
        assert!(is_whole(&cycle, [16, 78]));
        assert!([1, 2, 40, 70, 74].iter().all(|&length| !is_whole(&cycle, [16, length])));
        assert!(!is_whole(&twenty, [16, 200]));
        let whole = Presentation::new(field, &twenty, 0, &mut Random::new(1)).unwrap().unwrap();
        assert_eq!([2, 1, 3].map(|a| whole.eigenspace(a).len()), [20, 40, 0]);
    }
}
