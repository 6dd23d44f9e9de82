//! The field ℚ(ζ) of a character's values, and matrices over it.
//!
//! An element is its φ coordinates in 1, ζ, ζ², …, so a matrix with c columns over ℚ(ζ) is one with
//! c·φ columns over ℚ.

use num_bigint::BigInt;

use crate::arith::big::residue;
use crate::arith::character::Character;
use crate::arith::factor::{factor, totient};
use crate::arith::modular::{mul_mod, pow_mod};
use crate::flint::in_place::add_scaled;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::word_primes;

/// The root of unity exp(πi·phase/m), where ζ = exp(2πi/m). Phases add, and are not kept reduced.
pub(crate) type Phase = u64;

/// ℚ(ζ), where ζ has order m.
pub(crate) struct Cyclotomic {
    order: u64,
    /// ζ^φ, in the lower powers.
    overflow: Vec<Fmpz>,
}

impl Cyclotomic {
    pub(crate) fn new(order: u64) -> Self {
        let coefficients = Polynomial::cyclotomic(order).coefficients();
        let lower = &coefficients[..coefficients.len() - 1];
        Self { order, overflow: lower.iter().map(|c| (&-c).into()).collect() }
    }

    /// The degree and the count of [`Self::powers`] of a character's field, without making it.
    pub(crate) fn sizes(character: &Character) -> (usize, usize) {
        (totient(character.order()) as usize, powers_up_to_sign(character.order()))
    }

    pub(crate) fn order(&self) -> u64 {
        self.order
    }

    /// φ, the degree over ℚ.
    pub(crate) fn degree(&self) -> usize {
        self.overflow.len()
    }

    /// How many powers of ζ differ by more than a sign.
    pub(crate) fn powers(&self) -> usize {
        powers_up_to_sign(self.order)
    }

    /// The phase of (−1)ⁿ.
    pub(crate) fn sign(&self, n: usize) -> Phase {
        (n % 2) as u64 * self.order
    }

    /// A root of unity as ±ζʲ with j below [`Self::powers`]: j, and whether the sign is minus.
    #[inline]
    pub(crate) fn split(&self, phase: Phase) -> (usize, bool) {
        let m = self.order;
        let phase = if m == 1 { phase % 2 } else { phase % (2 * m) };
        let negative = if m % 2 == 1 { phase % 2 == 1 } else { phase >= m };
        let turned = if phase >= m { phase - m } else { phase + m };
        ((if negative { turned } else { phase } / 2) as usize, negative)
    }

    /// Reduces a polynomial in ζ, of degree at least φ − 1, to its first φ coefficients.
    pub(crate) fn reduce<'a>(&self, polynomial: &'a mut [Fmpz]) -> &'a mut [Fmpz] {
        for top in (self.degree()..polynomial.len()).rev() {
            let leading = std::mem::take(&mut polynomial[top]);
            add_scaled(&mut polynomial[top - self.degree()..top], &leading, &self.overflow);
        }
        &mut polynomial[..self.degree()]
    }

    /// Each row times 1, ζ, …, ζ^(count − 1).
    pub(crate) fn multiples(&self, matrix: &IntegerMatrix, count: usize) -> IntegerMatrix {
        let mut multiples = IntegerMatrix::zero(matrix.height() * count, matrix.width());
        for (i, row) in matrix.rows().enumerate() {
            let mut row = row.to_vec();
            for j in 0..count {
                for element in row.chunks_mut(self.degree()).filter(|_| j > 0) {
                    element.rotate_right(1);
                    let leading = std::mem::take(&mut element[0]);
                    add_scaled(element, &leading, &self.overflow);
                }
                multiples.row_mut(i * count + j).clone_from_slice(&row);
            }
        }
        multiples
    }

    /// The same map, as one of vector spaces over ℚ. The product A·B is A times `over_q(B)`.
    pub(crate) fn over_q(&self, matrix: &IntegerMatrix) -> IntegerMatrix {
        self.multiples(matrix, self.degree())
    }

    pub(crate) fn transpose(&self, matrix: &IntegerMatrix) -> IntegerMatrix {
        let degree = self.degree();
        let entry = |i: usize, j: usize| matrix.row(j / degree)[i * degree + j % degree].clone();
        IntegerMatrix::from_fn(matrix.width() / degree, matrix.height() * degree, entry)
    }

    pub(crate) fn select_columns(&self, matrix: &IntegerMatrix, chosen: &[usize]) -> IntegerMatrix {
        let columns = |&j: &usize| j * self.degree()..(j + 1) * self.degree();
        matrix.select_columns(&chosen.iter().flat_map(columns).collect::<Vec<_>>())
    }

    /// Columns that are independent over ℚ(ζ): the pivot columns modulo a prime ideal of norm about
    /// 2⁵⁹. The caller must prove that there are enough.
    pub(crate) fn pivots(&self, matrix: &IntegerMatrix) -> Vec<usize> {
        let (m, degree) = (self.order, self.degree());
        let prime = word_primes(2 * m).next().expect("primes never end");
        let is_primitive = |&z: &u64| factor(m).iter().all(|(p, _)| pow_mod(z, m / p, prime) != 1);
        let root = (2..).map(|g| pow_mod(g, (prime - 1) / m, prime)).find(is_primitive);
        let root = root.expect("the prime splits");
        let horner = |sum, c: &Fmpz| match c.is_zero() {
            true => mul_mod(sum, root, prime),
            false => (mul_mod(sum, root, prime) + residue(&BigInt::from(c), prime)) % prime,
        };
        let reduced = IntegerMatrix::from_fn(matrix.height(), matrix.width() / degree, |i, j| {
            Fmpz::from_i64(matrix.row(i)[j * degree..][..degree].iter().rev().fold(0, horner) as i64)
        });
        reduced.pivots_modulo(prime)
    }
}

fn powers_up_to_sign(order: u64) -> usize {
    (if order.is_multiple_of(2) { order / 2 } else { order }) as usize
}
