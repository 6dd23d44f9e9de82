//! A square matrix whose rows each have the same number of entries ±1, such as a signed graph's.
//!
//! Its kernel has no loop over a row, and is several times as fast as the one for any sparse rows.

#![allow(unsafe_code, reason = "a vector kernel")]

use super::block::Block;
use super::krylov::Operator;
use super::lanes::{Lanes, Register, vectorised};
use super::modulus::Modulus;
use super::sparse::Term;

/// How many reduced residues can be added without overflow in `i16`.
const MOST_SUMMANDS: usize = 5;

pub(crate) struct Regular {
    /// The entries in a row.
    degree: usize,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    index: u32,
    /// ±1 twice, which one load spreads over the lanes.
    signs: [i16; 2],
}

impl Regular {
    /// From the terms of row 1, of row 2, and so on.
    pub(crate) fn new(degree: usize, terms: impl Iterator<Item = Term>) -> Self {
        let entry =
            |term: Term| Entry { index: term.index() as u32, signs: [term.sign() as i16; 2] };
        let entries: Vec<Entry> = terms.map(entry).collect();
        // The kernel relies on this, and checks no index.
        let dimension = entries.len() / degree;
        assert!(entries.iter().fold(0, |most, entry| most.max(entry.index)) as usize <= dimension);
        Self { degree, entries }
    }

    /// Whether an integer vector, which starts with coordinate 0, has this eigenvalue.
    pub(crate) fn has_eigenvector(&self, vector: &[i32], eigenvalue: i32) -> bool {
        let value =
            |entry: &Entry| i64::from(entry.signs[0]) * i64::from(vector[entry.index as usize]);
        let image =
            self.entries.chunks_exact(self.degree).map(|row| row.iter().map(value).sum::<i64>());
        image.eq(vector[1..].iter().map(|&x| i64::from(x) * i64::from(eigenvalue)))
    }
}

impl Operator for &Regular {
    fn dimension(&self) -> usize {
        self.entries.len() / self.degree
    }

    fn apply(&self, modulus: Modulus, block: &mut Block) {
        crate::resources::team::checkpoint();
        block.replace(|width, input, output| {
            assert!(input.len() > self.dimension() * width);
            match (self.degree, width) {
                (3, 1) => vectorised!(sum_rows::<3>(modulus, self, 1, input, output)),
                (4, 1) => vectorised!(sum_rows::<4>(modulus, self, 1, input, output)),
                (6, 1) => vectorised!(sum_rows::<6>(modulus, self, 1, input, output)),
                (8, 1) => vectorised!(sum_rows::<8>(modulus, self, 1, input, output)),
                _ => vectorised!(sum_rows::<0>(modulus, self, width, input, output)),
            }
        });
    }
}

/// `DEGREE` is 0 if it is not known in advance. Needs `input` to have every coordinate.
#[inline(always)]
fn sum_rows<R: Register, const DEGREE: usize>(
    modulus: Modulus,
    matrix: &Regular,
    width: usize,
    input: &[Lanes],
    output: &mut [Lanes],
) {
    let degree = if DEGREE > 0 { DEGREE } else { matrix.degree };
    for (row, output) in
        matrix.entries.chunks_exact(degree).zip(output[width..].chunks_exact_mut(width))
    {
        for (register, output) in output.iter_mut().enumerate() {
            let mut sum = R::splat(0);
            for (i, entry) in row.iter().enumerate() {
                // SAFETY: `new` has checked the indices, and `apply` the length of the input.
                let value = unsafe { input.get_unchecked(entry.index as usize * width + register) };
                if i > 1 && i % (MOST_SUMMANDS - 1) == 1 {
                    sum = modulus.reduce(sum);
                }
                sum = sum.plus(R::load(value).low_product(R::splat_pair(entry.signs)));
            }
            modulus.reduce(sum).store(output);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::linalg::dense::Matrix;
    use crate::linalg::field::Field;
    use crate::linalg::sparse::SparseRows;

    #[test]
    fn both_paths_agree_with_the_kernel_for_any_rows() {
        let (field, mut random) = (Field::all().next().unwrap(), Random::new(5));
        let (modulus, places) = (field.modulus(), Vec::from_iter(1..=50));
        for (degree, lanes) in [(3, 16), (4, 16), (6, 16), (8, 16), (24, 16), (3, 32)] {
            // The first row has the largest sum that there can be.
            let mut any = || Term::new(random.below(51) as usize).negated_if(random.below(2) == 1);
            let term = |i| if i < degree { Term::new(1) } else { any() };
            let terms: Vec<Term> = (0..50 * degree).map(term).collect();
            let mut block = Block::zero(51, lanes);
            let values =
                Matrix::from_fn(50, lanes, |i, j| field.residue(6144 + 77 * (i * j) as i32));
            block.add_at(modulus, &places, &values);
            let rows: SparseRows = terms.chunks(degree).map(|row| row.to_vec()).collect();
            let (expected, matrix) =
                (block.evaluate(modulus, &rows), Regular::new(degree, terms.into_iter()));
            let mut portable = Matrix::zero(51, lanes);
            let (input, output) = (block.coordinates(), &mut portable.vectors);
            sum_rows::<Lanes, 0>(modulus, &matrix, lanes / 16, input, output);
            (&matrix).apply(modulus, &mut block);
            for found in [block.head(50), portable.slice(1..51)] {
                assert!(found.is_congruent(field, &expected), "{degree}");
            }
        }
    }
}
