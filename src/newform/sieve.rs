//! Removing oldforms from eigenspaces before their vectors are computed.
//!
//! At a level like 235200 nine eigenvectors in ten are old, and each would cost a lane of a Krylov
//! pass. One pass that records traces instead tells which combinations can be new.

use super::space::{Side, Space};
use super::spectrum::{Spectrum, sequences_by_block};
use super::splitting::Eigenspace;
use crate::arith::matrix::Matrix2;
use crate::arith::random::Random;
use crate::linalg::dense::Matrix;

/// Larger fibres cost more than their few oldforms do.
const LARGEST_FIBRE: usize = 64;

/// Replaces each eigenspace by a subspace that still holds all its newforms.
pub(super) fn sieve(
    space: &Space,
    side: &Side,
    spectrum: &Spectrum,
    eigenspaces: &mut [Eigenspace],
    random: &mut Random,
) {
    let field = spectrum.field;
    let polynomials = || eigenspaces.iter().map(|eigenspace| &eigenspace.polynomials);
    let length = polynomials().flatten().map(Matrix::rows).max().unwrap_or(0);
    let count = 8 + polynomials().map(Vec::len).max().unwrap_or(0);
    let chains: Vec<Vec<Matrix2>> = (0..count).map(|_| random_trace(space, random)).collect();
    let traces = sequences_by_block(side, field, &spectrum.krylov(side), &chains, length);

    for eigenspace in eigenspaces.iter_mut().filter(|eigenspace| eigenspace.has_oldforms) {
        let Some(first) = eigenspace.polynomials.first() else { continue };
        let (length, loops) = (first.rows(), first.columns());
        let coefficients: Vec<Matrix> = (0..length)
            .map(|k| Matrix::from_rows(loops, eigenspace.polynomials.iter().map(|g| g.row(k))))
            .collect();
        let mut values = Matrix::zero(eigenspace.polynomials.len(), count);
        for (coefficient, trace) in coefficients.iter().zip(&traces[eigenspace.cell.block]) {
            values.add_product(field, coefficient, &trace.transposed());
        }
        let kernel = values.left_kernel(field);
        let kept: Vec<Matrix> = coefficients.iter().map(|c| kernel.times(field, c)).collect();
        let polynomial = |i| Matrix::from_rows(loops, kept.iter().map(|c| c.row(i)));
        eigenspace.polynomials = (0..kernel.rows()).map(polynomial).collect();
    }
}

/// A chain on which every newform vanishes: one fibre over each lower level.
fn random_trace(space: &Space, random: &mut Random) -> Vec<Matrix2> {
    let fibres =
        space.fibres().iter().map(|fibres| fibres.get(random.below(fibres.len() as u64) as usize));
    let slots = fibres.filter(|fibre| fibre.len() <= LARGEST_FIBRE).flatten();
    let symbols = slots.filter_map(|&slot| space.surface.p1.symbol(slot as usize));
    symbols.map(|symbol| Matrix2::with_bottom_row(symbol.c, symbol.d)).collect()
}
