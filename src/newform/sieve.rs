//! Removing oldforms from eigenspaces before their vectors are computed.
//!
//! At a level with many factors most eigenvectors are old, and each would cost a lane of a Krylov
//! pass. One pass that records traces instead tells which combinations can be new.

use rayon::prelude::*;

use super::space::Side;
use super::spectrum::{Spectrum, sequences_by_signs};
use super::splitting::Eigenspace;
use crate::arith::matrix::Matrix2;
use crate::arith::random::Random;
use crate::linalg::dense::Matrix;
use crate::linalg::field::Field;

/// Traces over larger fibres are left out: they cost more than the few oldforms that they remove.
const LARGEST_FIBRE: usize = 64;
/// The recorded sequences are longer than needed by one part in this many.
const SPARE_LENGTH_DIVISOR: usize = 8;

/// The values of the iterates of one side on random traces.
#[derive(Default)]
pub(super) struct Sieve {
    /// For each sign space and step, a row for each loop and a column for each trace.
    traces: Vec<Vec<Matrix>>,
}

impl Sieve {
    /// Replaces each eigenspace by a subspace that still holds all its newforms.
    pub(super) fn apply(
        &mut self,
        side: &Side,
        spectrum: &Spectrum,
        eigenspaces: &mut [Eigenspace],
        random: &mut Random,
    ) {
        let polynomials = eigenspaces.iter().flat_map(|eigenspace| &eigenspace.polynomials);
        let length = polynomials.map(Matrix::rows).max().unwrap_or(0);
        if self.traces.first().map_or(0, Vec::len) < length {
            let chains: Vec<_> =
                (0..spectrum.loops.len()).map(|_| random_trace(side, random)).collect();
            // The polynomials of other sign spaces may be a little longer.
            let length = length + length / SPARE_LENGTH_DIVISOR + 1;
            self.traces =
                sequences_by_signs(side, spectrum.field, &spectrum.krylov(side), &chains, length);
            self.traces.iter_mut().flatten().for_each(|trace| *trace = trace.transposed());
        }
        let mixed = eigenspaces.par_iter_mut().filter(|eigenspace| eigenspace.has_oldforms);
        mixed.for_each(|eigenspace| self.sift(spectrum.field, eigenspace));
    }

    fn sift(&self, field: &Field, eigenspace: &mut Eigenspace) {
        let Some(first) = eigenspace.polynomials.first() else { return };
        let (length, loops) = (first.rows(), first.columns());
        let coefficients: Vec<Matrix> = (0..length)
            .map(|k| Matrix::from_rows(loops, eigenspace.polynomials.iter().map(|g| g.row(k))))
            .collect();
        let mut values = Matrix::zero(eigenspace.polynomials.len(), loops);
        for (coefficient, trace) in coefficients.iter().zip(&self.traces[eigenspace.cell.signs]) {
            values.add_product(field, coefficient, trace);
        }
        let kernel = values.left_kernel(field);
        let kept: Vec<Matrix> = coefficients.iter().map(|c| kernel.times(field, c)).collect();
        let polynomial = |i| Matrix::from_rows(loops, kept.iter().map(|c| c.row(i)));
        eigenspace.polynomials = (0..kernel.rows()).map(polynomial).collect();
    }
}

/// A chain on which every newform vanishes: one fibre over each lower level.
fn random_trace(side: &Side, random: &mut Random) -> Vec<Matrix2> {
    let fibres =
        side.fibres().iter().map(|fibres| fibres.get(random.below(fibres.len() as u64) as usize));
    let slots = fibres.filter(|fibre| fibre.len() <= LARGEST_FIBRE).flatten();
    let symbols = slots.filter_map(|&slot| side.homology.surface.p1.symbol(slot as usize));
    symbols.map(|symbol| Matrix2::with_bottom_row(symbol.c, symbol.d)).collect()
}
