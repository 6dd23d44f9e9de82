//! The minimal generator of a sequence of matrices: block Berlekamp–Massey.

use super::approximants::least_approximants;
use super::dense::{Matrix, add_multiple};
use super::determinant::diagonal;
use super::field::Field;
use super::lanes::{LANES, Lanes};
use super::product::add_product_at;
use crate::planted::{Fault, is_planted};
use crate::{Error, Result};

/// The b relations of least degree among the terms of a sequence S₀, S₁, … of b × b matrices.
///
/// Each is a polynomial f with row vectors for coefficients, and Σ fₖ·Sᵢ₊ₖ = 0 wherever the terms
/// are known. When Sᵢ = V·Tⁱ·X, the true relations Σ fₖ·V·Tᵏ = 0 are among those, so `degree` is at
/// most the dimension of the space that V generates. If it equals that dimension and `is_isolated`,
/// these are a basis of the true relations, and the space is their cokernel.
pub(crate) struct Generator {
    /// Row k of each matrix is the coefficient of xᵏ.
    relations: Vec<Matrix>,
    is_isolated: bool,
}

impl Generator {
    /// For a sequence of at least one term, whose size is a multiple of 16. No luck can make it
    /// fail: an error is a fault of the program or the machine.
    pub(crate) fn of(field: &Field, sequence: &[Matrix]) -> Result<Self> {
        let size = sequence[0].rows();
        let (reversed, degrees) = least_approximants(field, sequence);
        let zero = vec![Lanes::ZERO; size / LANES];
        let relation = |i: usize| {
            let coefficient = |k| if k < reversed.len() { reversed.row(k, i) } else { &zero };
            Matrix::from_rows(size, (0..=degrees[i]).rev().map(coefficient))
        };
        let mut generator = Self {
            relations: (0..size).map(relation).collect(),
            is_isolated: degrees[size - 1] < degrees[size],
        };
        if is_planted(Fault::WrongRelation) {
            generator.relations[size - 1][(0, 0)] ^= 1;
        }
        if !generator.annihilates(field, sequence) {
            return Err(Error::Unproved("a Krylov sequence does not obey its generator".into()));
        }
        Ok(generator)
    }

    /// Whether Σ fₖ·Sᵢ₊ₖ = 0 for each relation f, at the first, the middle and the last i.
    fn annihilates(&self, field: &Field, sequence: &[Matrix]) -> bool {
        let size = self.relations.len();
        self.relations.chunk_by(|f, g| f.rows() == g.rows()).all(|alike| {
            let Some(last) = sequence.len().checked_sub(alike[0].rows()) else { return true };
            let mut sums = [0, last / 2, last].map(|i| (i, Matrix::zero(alike.len(), size)));
            for k in 0..alike[0].rows() {
                let coefficients = Matrix::from_rows(size, alike.iter().map(|f| f.row(k)));
                for (i, sum) in &mut sums {
                    sum.add_product(field, &coefficients, &sequence[*i + k]);
                }
            }
            sums.iter().all(|(_, sum)| sum.is_zero())
        })
    }

    /// The sum of the degrees of the relations.
    pub(crate) fn degree(&self) -> usize {
        self.relations.iter().map(|relation| relation.rows() - 1).sum()
    }

    /// Whether every other approximant has a larger degree. If not, the sequence was too short.
    pub(crate) fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    /// Polynomials whose product is the characteristic polynomial of T, up to a unit.
    pub(crate) fn determinant(&self, field: &Field) -> Vec<Vec<i16>> {
        diagonal(field, &self.relations)
    }

    /// Polynomials g for which the vectors Σ gₖ·V·Tᵏ are a basis of the eigenspace of T for a.
    pub(crate) fn eigenvector_polynomials(&self, field: &Field, a: i16) -> Vec<Matrix> {
        self.kernel_polynomials(field, &[-a, 1])
    }

    /// The same for the kernel of h(T), where h is monic: the combinations of relations that are
    /// divisible by h, each divided by h.
    pub(crate) fn kernel_polynomials(&self, field: &Field, h: &[i16]) -> Vec<Matrix> {
        if is_planted(Fault::EmptyEigenspaces) {
            return Vec::new();
        }
        let (size, degree) = (self.relations.len(), h.len() - 1);
        let width = size / LANES;
        let length = degree + self.relations.iter().map(Matrix::rows).max().unwrap_or(0);
        // Column k is xᵏ modulo h.
        let mut powers = Matrix::zero(degree, length);
        powers[(0, 0)] = 1;
        for k in 1..length {
            let top = i32::from(powers[(degree - 1, k - 1)]);
            for j in 0..degree {
                let below = if j > 0 { powers[(j - 1, k - 1)].into() } else { 0 };
                powers[(j, k)] = field.residue(below - top * i32::from(h[j]));
            }
        }
        let kernel = self.remainders(field, &powers).left_kernel(field);
        let quotient = |i| {
            let mut sum = Matrix::zero(length, size);
            // In the order of the rows of `remainders`.
            let multiples = self.relations.iter().flat_map(|f| (0..degree).map(move |k| (f, k)));
            for (c, (relation, shift)) in kernel.entries(i).zip(multiples) {
                add_multiple(field, &mut sum.vectors[shift * width..], c, &relation.vectors);
            }
            for k in (degree..length).rev() {
                let (low, high) = sum.vectors.split_at_mut(k * width);
                for (row, &c) in low[(k - degree) * width..].chunks_mut(width).zip(h) {
                    add_multiple(field, row, -c, &high[..width]);
                }
            }
            sum.slice(degree..length - 1)
        };
        (0..kernel.rows()).map(quotient).collect()
    }

    /// For each relation f in turn, a row for each k < deg h, with the coefficients of xᵏ·f modulo h
    /// side by side. Column k of `powers` is xᵏ modulo h.
    fn remainders(&self, field: &Field, powers: &Matrix) -> Matrix {
        let (size, degree) = (self.relations.len(), powers.rows());
        let (width, mut place) = (size / LANES, 0);
        let mut remainders = Matrix::zero(size * degree, size * degree);
        for alike in self.relations.chunk_by(|f, g| f.rows() == g.rows()) {
            let shifted = Matrix::from_fn(degree * degree, alike[0].rows(), |i, k| {
                powers[(i % degree, k + i / degree)]
            });
            for relation in alike {
                let rows = &mut remainders.vectors[place..];
                add_product_at(field, rows, |i| i * width, (&shifted).into(), relation.into());
                place += shifted.rows() * width;
            }
        }
        remainders
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    /// The sequence V·Tⁱ·X for a diagonal T, and the vectors V·Tⁱ.
    fn diagonal_sequence(field: &Field, diagonal: &[i16], terms: usize) -> [Vec<Matrix>; 2] {
        let mut random = Random::new(5);
        let start = Matrix::random(field, LANES, diagonal.len(), &mut random);
        let probes = Matrix::random(field, diagonal.len(), LANES, &mut random);
        let step = |v: &Matrix| {
            Some(Matrix::from_fn(LANES, v.columns(), |i, j| field.product(v[(i, j)], diagonal[j])))
        };
        let iterates: Vec<Matrix> = std::iter::successors(Some(start), step).take(terms).collect();
        [iterates.iter().map(|v| v.times(field, &probes)).collect(), iterates]
    }

    fn generator_of(field: &Field, diagonal: &[i16], terms: usize) -> Generator {
        Generator::of(field, &diagonal_sequence(field, diagonal, terms)[0]).unwrap()
    }

    #[test]
    fn a_generator_does_not_annihilate_a_sequence_that_differs_at_an_end_or_between() {
        let (field, diagonal) = (Field::all().next().unwrap(), Vec::from_iter(0..200));
        let [sequence, _] = diagonal_sequence(field, &diagonal, 30);
        let generator = Generator::of(field, &sequence).unwrap();
        for term in 0..sequence.len() {
            let mut other = sequence.clone();
            other[term] = Matrix::random(field, LANES, LANES, &mut Random::new(1));
            assert!(!generator.annihilates(field, &other), "{term}");
        }
    }

    #[test]
    fn the_generator_gives_the_dimension_and_the_eigenvectors() {
        let field = Field::all().next().unwrap();
        for dimension in [5, 100, 1000] {
            let diagonal: Vec<i16> = (0..dimension).map(|i| if i < 3 { -2 } else { i }).collect();
            let [sequence, iterates] = diagonal_sequence(field, &diagonal, diagonal.len() / 8 + 4);
            let generator = Generator::of(field, &sequence).unwrap();
            assert!(generator.is_isolated());
            assert_eq!(generator.degree(), diagonal.len());
            assert!(generator.eigenvector_polynomials(field, 0).is_empty());
            let polynomials = generator.eigenvector_polynomials(field, -2);
            assert_eq!(polynomials.len(), 3);
            for g in polynomials {
                let mut vector = Matrix::zero(1, diagonal.len());
                (0..g.rows())
                    .for_each(|k| vector.add_product(field, &g.slice(k..k + 1), &iterates[k]));
                assert!(vector.entries(0).take(3).any(|x| x != 0));
                assert!(vector.entries(0).skip(3).all(|x| x == 0));
            }
        }
    }

    #[test]
    fn the_determinant_has_each_eigenvalue_as_often_as_the_operator() {
        let field = Field::all().next().unwrap();
        let eigenvalues: Vec<i16> = (0..300).map(|i| i.max(4) / 2).collect();
        let generator = generator_of(field, &eigenvalues, 44);
        let factors = generator.determinant(field);
        assert_eq!(factors.iter().map(|f| f.len() - 1).sum::<usize>(), 300);
        for a in 0..200 {
            let horner = |sum: i16, &c: &i16| field.residue(i32::from(sum) * a + i32::from(c));
            let is_root = factors.iter().any(|f| f.iter().rev().fold(0, horner) == 0);
            assert_eq!(is_root, eigenvalues.contains(&(a as i16)), "{a}");
        }
        // (x − 2)(x − 5).
        assert_eq!(generator.kernel_polynomials(field, &[10, -7, 1]).len(), 6 + 2);
    }

    #[test]
    fn a_short_sequence_or_a_crowded_eigenspace_shows() {
        let field = Field::all().next().unwrap();
        let distinct: Vec<i16> = (0..200).collect();
        assert!(generator_of(field, &distinct, 20).degree() < 200);
        let crowded: Vec<i16> = (0..200).map(|i| i.max(19)).collect();
        assert_eq!(generator_of(field, &crowded, 40).degree(), 196);
    }
}
