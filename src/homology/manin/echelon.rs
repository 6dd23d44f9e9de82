//! Elimination over ℚ(ζ) in a matrix of few rows.

use std::sync::OnceLock;

use super::cyclotomic::Cyclotomic;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;

/// An echelon form, whose shape is found at once and whose entries are found when first needed.
pub(super) struct Echelon {
    /// Independent columns. The caller compares their count with the rank that theory gives.
    pub(super) pivots: Vec<usize>,
    pub(super) others: Vec<usize>,
    /// The transpose of a choice of independent rows, one for each pivot.
    columns: IntegerMatrix,
    dependence: OnceLock<RationalMatrix>,
}

impl Echelon {
    pub(super) fn new(field: &Cyclotomic, matrix: &IntegerMatrix) -> Self {
        let (pivots, columns) = (field.pivots(matrix), field.transpose(matrix));
        let others = (0..columns.height()).filter(|j| pivots.binary_search(j).is_err()).collect();
        let rows = field.pivots(&columns.select_rows(&pivots));
        let columns = field.select_columns(&columns, &rows);
        Self { pivots, others, columns, dependence: OnceLock::new() }
    }

    /// Each of the other columns, as a combination of the pivots: a row for each.
    pub(super) fn dependence(&self, field: &Cyclotomic) -> &RationalMatrix {
        self.dependence.get_or_init(|| {
            let pivots = field.over_q(&self.columns.select_rows(&self.pivots));
            RationalMatrix::quotient(&self.columns.select_rows(&self.others), &pivots)
                .expect("the minor is a unit modulo a prime")
        })
    }

    /// Vectors modulo the rows of the matrix, in the coordinates of the other columns.
    pub(super) fn reduce(&self, field: &Cyclotomic, vectors: &IntegerMatrix) -> RationalMatrix {
        let reduced_rows = self.dependence(field).map(|x| field.over_q(&field.transpose(x)));
        let part = |columns| RationalMatrix::from(field.select_columns(vectors, columns));
        &part(&self.others) - &(&part(&self.pivots) * &reduced_rows)
    }
}
