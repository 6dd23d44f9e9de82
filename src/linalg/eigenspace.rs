//! An upper bound on the dimension of a joint eigenspace of sparse operators.

use super::dense::Matrix;
use super::field::Field;
use super::presentation::Presentation;
use super::sparse::{Extension, SparseRows};
use crate::Result;
use crate::arith::random::Random;

/// The dimension modulo a prime ℓ of the vectors on which each operator has its eigenvalue. That is
/// at least the dimension over ℚ. `None` after very bad luck.
pub(crate) fn joint_dimension(operators: &[(SparseRows, i64)]) -> Result<Option<usize>> {
    let (field, (first, eigenvalue)) =
        (Field::all().next().expect("there are primes"), &operators[0]);
    let (dimension, space) = (first.len(), Extension::new(first.len(), Vec::new()));
    let Some(presentation) = Presentation::new(field, (first, &space), 0, &mut Random::new(1))?
    else {
        return Ok(None);
    };
    let polynomials = presentation.eigenspace(*eigenvalue as i32);
    let blocks = presentation.vectors(&polynomials.iter().collect::<Vec<_>>());
    // The combinations of those eigenvectors that have the eigenvalue of each operator so far.
    let mut kernel = Matrix::identity(polynomials.len());
    for (operator, eigenvalue) in &operators[1..] {
        let residues = blocks.iter().map(|block| {
            let mut residue = block.evaluate(field.modulus(), operator);
            residue.add_multiple(field, field.residue(-*eigenvalue as i32), &block.head(dimension));
            residue.transposed()
        });
        let residues: Vec<Matrix> = residues.collect();
        let rows = residues.iter().flat_map(|part| (0..part.rows()).map(|i| part.row(i)));
        let residues = Matrix::from_rows(dimension, rows.take(polynomials.len()));
        kernel = kernel.times(field, &residues).left_kernel(field).times(field, &kernel);
    }
    Ok(Some(kernel.rows()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::sparse::Term;

    #[test]
    fn each_operator_cuts_the_eigenspace_down() {
        let shift = |n: usize, k: usize| -> SparseRows {
            (0..n).map(|i| [Term::new(1 + (i + k) % n)]).collect()
        };
        // A function on ℤ/600 with periods 40, 12 and 25 is constant.
        let operators = [40, 12, 25].map(|period| (shift(600, period), 1));
        let dimensions = [1, 2, 3].map(|n| joint_dimension(&operators[..n]).unwrap());
        assert_eq!(dimensions, [40, 4, 1].map(Some));
        assert_eq!(joint_dimension(&[(shift(1, 0), 1)]), Ok(Some(1)));
        assert_eq!(joint_dimension(&[(shift(5, 1), 2), (shift(5, 2), 1)]), Ok(Some(0)));
    }
}
