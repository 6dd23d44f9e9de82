//! What splitting and proving ask of a space, whether it is the homology or ternary forms.

use super::cell::Cell;
use crate::Result;
use crate::linalg::sparse::SparseRows;

/// A vector over ℤ that is claimed to lie in a cell.
pub(super) struct Lift {
    pub(super) cell: Cell,
    /// Whether the cell has oldforms that `old_dimension` does not count. The vector must then be new.
    pub(super) has_oldforms: bool,
    pub(super) free: Vec<i32>,
}

/// Integer vectors with Hecke operators. A vector starts with a zero, and then its free coordinates.
pub(super) trait HeckeModule: Send + Sync {
    /// The number of free coordinates.
    fn dimension(&self) -> usize;

    /// T_p at these free coordinates, which are counted from 0.
    fn hecke_rows(&self, p: u64, places: &[usize]) -> Result<SparseRows>;

    /// For each of at most `ABREAST` lifts, its whole vector, if over ℤ that lies in its cell.
    fn in_cells(&self, lifts: &[Lift]) -> Vec<Option<Vec<i32>>>;

    /// As `in_cells`, but without checking the eigenvalue of T_p.
    fn in_sign_spaces(&self, lifts: &[Lift]) -> Vec<Option<Vec<i32>>>;

    /// The dimension of the rational oldforms of a cell that have these further a_p, unless those are
    /// not known. Oldforms that were removed in another way do not count.
    fn old_dimension(&self, _: Cell, _eigenvalues: &[(u64, i32)]) -> Option<usize> {
        Some(0)
    }
}
