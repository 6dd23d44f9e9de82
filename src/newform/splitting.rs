//! Splitting small eigenspaces into lines by further Hecke operators, modulo ℓ (Cremona, §2.7).
//!
//! Every cut is by a condition that a rational newform must meet, so none is ever lost.

use std::ops::Range;

use rayon::prelude::*;

use super::cell::{Cell, hasse_interval, least_good_prime};
use super::eigenvalues::eigenvalue_bound;
use super::hecke_module::HeckeModule;
use crate::arith::primes::primes_not_dividing;
use crate::arith::random::Random;
use crate::linalg::block::Block;
use crate::linalg::dense::Matrix;
use crate::linalg::field::Field;
use crate::linalg::lift::Line;
use crate::linalg::sparse::{SparseRows, Term};
use crate::{Level, Result};

/// Traces or coordinates are sampled: this many, and more for each dimension.
const LEAST_SAMPLE: usize = 24;
/// The further samples for each dimension of the largest eigenspace.
const SAMPLES_PER_DIMENSION: usize = 2;
/// The factor by which a sample of coordinates grows when it is not faithful.
const SAMPLE_GROWTH: usize = 4;

/// A subspace of a cell that holds all its newforms, before its vectors are computed.
pub(super) struct Eigenspace {
    pub(super) cell: Cell,
    /// Whether rational oldforms share the cell, so that newness has to be tested.
    pub(super) has_oldforms: bool,
    /// A basis, as polynomials in T_p of equal length to apply to the starting vectors.
    pub(super) polynomials: Vec<Matrix>,
}

/// The only line modulo ℓ in a cell that has these eigenvalues, and is new if that was tested.
pub(super) struct Candidate {
    pub(super) cell: Cell,
    pub(super) has_oldforms: bool,
    pub(super) eigenvalues: Vec<(u64, i32)>,
    /// `None` if the primes ran out while the space was still larger than a line.
    pub(super) line: Option<Line>,
}

/// The largest prime whose T_p helped to cut out the line with these further eigenvalues.
pub(super) fn separating_prime(level: Level, eigenvalues: &[(u64, i32)]) -> u64 {
    eigenvalues.last().map_or_else(|| least_good_prime(level), |&(p, _)| p)
}

/// The lines of a batch of eigenspaces.
pub(super) struct Lines {
    pub(super) candidates: Vec<Candidate>,
    /// A sample of free coordinates whose values determine any vector of a space that was split.
    pub(super) faithful: Vec<usize>,
}

/// A subspace on its way to being split.
struct Piece<'a> {
    eigenspace: &'a Eigenspace,
    /// The eigenspace's vectors among those of the batch.
    vectors: Range<usize>,
    /// A basis, in terms of those.
    basis: Matrix,
    eigenvalues: Vec<(u64, i32)>,
}

/// The lines in the eigenspaces that can be new, and on which T_p is an integer at each further good
/// prime up to `eigenvalue_bound`. `traces(n, _)` gives a sample, of size n for each lower level, of
/// linear forms that vanish on newforms, if the module has any.
pub(super) fn split(
    module: &impl HeckeModule,
    level: Level,
    eigenspaces: &[Eigenspace],
    batch: &Batch,
    traces: impl FnOnce(usize, &mut Random) -> Option<SparseRows>,
    random: &mut Random,
) -> Result<Lines> {
    let field = batch.field;
    let (mut pieces, mut end) = (Vec::new(), 0);
    for eigenspace in eigenspaces {
        let dimension = eigenspace.polynomials.len();
        let (vectors, basis) = (end..end + dimension, Matrix::identity(dimension));
        pieces.push(Piece { eigenspace, vectors, basis, eigenvalues: Vec::new() });
        end += dimension;
    }
    let sample_size = LEAST_SAMPLE
        + SAMPLES_PER_DIMENSION * pieces.iter().map(|piece| piece.vectors.len()).max().unwrap_or(0);

    if eigenspaces.iter().any(|eigenspace| eigenspace.has_oldforms)
        && let Some(traces) = traces(sample_size, random)
    {
        let traces = batch.values(&traces);
        for piece in pieces.iter_mut().filter(|piece| piece.eigenspace.has_oldforms) {
            piece.basis = traces.slice(piece.vectors.clone()).left_kernel(field);
        }
    }
    let old = |piece: &Piece| module.old_dimension(piece.eigenspace.cell, &piece.eigenvalues);
    let is_line = |piece: &Piece| piece.basis.rows() == 1 && old(piece) == Some(0);
    let may_be_new =
        |piece: &Piece| piece.basis.rows() > 0 && old(piece) != Some(piece.basis.rows());
    pieces.retain(may_be_new);

    let mut faithful = Vec::new();
    if !pieces.iter().all(is_line) {
        let values;
        (faithful, values) =
            batch.faithful_sample(module.dimension(), &pieces, sample_size, random);
        let bound = eigenvalue_bound(level);
        for p in primes_not_dividing(level.get()).skip(1).take_while(|&p| p <= bound) {
            if pieces.iter().all(|piece| piece.basis.rows() == 1) {
                break;
            }
            let images = batch.values(&module.hecke_rows(p, &faithful)?);
            let parts = |piece| Piece::split(piece, field, p, &values, &images);
            pieces = pieces.into_iter().flat_map(parts).filter(may_be_new).collect();
        }
    }

    let coordinates = batch.coordinates(module.dimension());
    let candidate = |piece: Piece| Candidate {
        cell: piece.eigenspace.cell,
        has_oldforms: piece.eigenspace.has_oldforms,
        line: is_line(&piece)
            .then(|| Line::new(field, piece.restrict(field, &coordinates).entries(0))),
        eigenvalues: piece.eigenvalues,
    };
    Ok(Lines { candidates: pieces.into_par_iter().map(candidate).collect(), faithful })
}

impl Piece<'_> {
    /// Turns `values`, with a row for each vector of the batch, into a row for each basis vector.
    fn restrict(&self, field: &Field, values: &Matrix) -> Matrix {
        self.basis.times(field, &values.slice(self.vectors.clone()))
    }

    /// The eigenspaces of T_p for integers, given the values of the batch and of its images.
    fn split(self, field: &Field, p: u64, values: &Matrix, images: &Matrix) -> Vec<Self> {
        if self.basis.rows() == 1 {
            return vec![self];
        }
        let (values, images) = (self.restrict(field, values), self.restrict(field, images));
        let part = |a: i32| {
            let mut difference = images.clone();
            difference.add_multiple(field, field.residue(-a), &values);
            let kernel = difference.left_kernel(field);
            // A prime that cuts nothing off need not be checked over ℤ.
            let condition = (kernel.rows() < self.basis.rows()).then_some((p, a));
            (kernel.rows() > 0).then(|| Self {
                eigenspace: self.eigenspace,
                vectors: self.vectors.clone(),
                basis: kernel.times(field, &self.basis),
                eigenvalues: self.eigenvalues.iter().copied().chain(condition).collect(),
            })
        };
        hasse_interval(p).filter_map(part).collect()
    }
}

/// The vectors of several eigenspaces, side by side in the lanes.
pub(super) struct Batch<'a> {
    pub(super) field: &'a Field,
    pub(super) blocks: Vec<Block>,
}

impl Batch<'_> {
    /// Turns a column for each vector of each block into a row for each vector.
    fn stack(&self, columns: impl Fn(&Block) -> Matrix) -> Matrix {
        let parts: Vec<Matrix> =
            self.blocks.iter().map(|block| columns(block).transposed()).collect();
        let rows = parts.iter().flat_map(|part| (0..part.rows()).map(|i| part.row(i)));
        Matrix::from_rows(parts.first().map_or(0, Matrix::columns), rows)
    }

    /// A row for each vector, a column for each free coordinate.
    pub(super) fn coordinates(&self, dimension: usize) -> Matrix {
        self.stack(|block| block.head(dimension))
    }

    /// A row for each vector, a column for each linear form.
    fn values(&self, forms: &SparseRows) -> Matrix {
        self.stack(|block| block.evaluate(self.field.modulus(), forms))
    }

    /// Free coordinates whose values determine a vector of any piece, with the values of the batch there.
    fn faithful_sample(
        &self,
        dimension: usize,
        pieces: &[Piece],
        mut size: usize,
        random: &mut Random,
    ) -> (Vec<usize>, Matrix) {
        loop {
            let places: Vec<usize> = sample(dimension, size, random).collect();
            let values = self.values(&places.iter().map(|&i| [Term::new(1 + i)]).collect());
            let is_seen = |piece: &Piece| {
                piece.restrict(self.field, &values).left_kernel(self.field).rows() == 0
            };
            if size >= dimension || pieces.iter().all(is_seen) {
                return (places, values);
            }
            size *= SAMPLE_GROWTH;
        }
    }
}

/// `size` random numbers below `bound`, or all of them if they are no more.
pub(super) fn sample(
    bound: usize,
    size: usize,
    random: &mut Random,
) -> impl Iterator<Item = usize> {
    (0..size.min(bound))
        .map(move |i| if size < bound { random.below(bound as u64) as usize } else { i })
}
