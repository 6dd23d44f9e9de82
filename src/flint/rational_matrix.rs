//! Dense matrices over ℚ, as integers over one denominator.

use std::mem::MaybeUninit;
use std::ops::{Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::integer::Fmpz;
use super::matrix::{IntegerMatrix, Reduction};
use super::polynomial::Polynomial;
use super::sys::*;
use crate::arith::big::residue;
use crate::arith::modular::inverse_mod;
use crate::arith::primes::is_prime;

/// A matrix in lowest terms.
#[derive(Clone, PartialEq)]
pub(crate) struct RationalMatrix {
    pub(crate) numerators: IntegerMatrix,
    pub(crate) denominator: BigInt,
}

/// Primes of 60 bits that are 1 modulo `modulus` < 2³².
pub(crate) fn word_primes(modulus: u64) -> impl Iterator<Item = u64> {
    ((1 << 59) / modulus + 1..).map(move |t| t * modulus + 1).filter(|&n| is_prime(n))
}

impl IntegerMatrix {
    /// The first rows that are independent modulo a large prime, and so over ℚ.
    pub(crate) fn independent_rows(&self) -> Vec<usize> {
        self.transpose().pivots_modulo(word_primes(2).next().expect("primes never end"))
    }
}

impl RationalMatrix {
    /// Needs a positive denominator.
    pub(crate) fn new(numerators: IntegerMatrix, denominator: BigInt) -> Self {
        if denominator.is_one() {
            return Self { numerators, denominator };
        }
        let common = numerators.content().gcd(&denominator);
        Self { numerators: numerators.divided_by(&common), denominator: denominator / common }
    }

    /// The X with X·`divisor` = `dividend`, unless the square matrix `divisor` is singular. Its
    /// cost follows the size of X, not that of the determinant.
    pub(crate) fn quotient(dividend: &IntegerMatrix, divisor: &IntegerMatrix) -> Option<Self> {
        let size = divisor.height();
        assert_eq!((divisor.width(), dividend.width()), (size, size));
        let (a, b) = (divisor.transpose(), dividend.transpose());
        let (mut x, mut denominator) = (IntegerMatrix::zero(size, b.width()), Fmpz::from_i64(1));
        // SAFETY: live operands whose shapes agree.
        let solved = unsafe { fmpz_mat_solve(&mut x.0, denominator.output(), &a.0, &b.0) } != 0;
        let denominator = BigInt::from(&denominator);
        solved.then(|| Self::new(&x.transpose() * &denominator.signum(), denominator.abs()))
    }

    pub(crate) fn inverse(matrix: &IntegerMatrix) -> Option<Self> {
        Self::quotient(&IntegerMatrix::identity(matrix.height()), matrix)
    }

    /// A basis of the columns that a matrix kills, and the rows in which that is the identity. `None` if the
    /// rank of the matrix is too small modulo a prime.
    pub(crate) fn kernel(matrix: &IntegerMatrix) -> Option<(Self, Vec<usize>)> {
        let (size, solved) = (matrix.width(), matrix.transpose().independent_rows());
        let free: Vec<usize> = (0..size).filter(|j| solved.binary_search(j).is_err()).collect();
        let equations =
            matrix.select_rows(&matrix.select_columns(&solved).independent_rows()).transpose();
        let values =
            Self::quotient(&equations.select_rows(&free), &equations.select_rows(&solved))?;
        let mut columns = IntegerMatrix::zero(size, free.len());
        let dependent = &values.numerators.transpose() * &BigInt::from(-1);
        let unit = &IntegerMatrix::identity(free.len()) * &values.denominator;
        for (&j, row) in solved.iter().zip(dependent.rows()).chain(free.iter().zip(unit.rows())) {
            columns.row_mut(j).clone_from_slice(row);
        }
        (matrix * &columns).is_zero().then(|| (Self::new(columns, values.denominator), free))
    }

    pub(crate) fn entry(&self, i: usize, j: usize) -> BigRational {
        // GMP's gcd is far quicker on long numbers than the one that `BigRational::new` uses.
        let numerator = self.numerators.entry(i, j);
        let common = crate::arith::big::gcd(&numerator, &self.denominator);
        BigRational::new_raw(numerator / &common, &self.denominator / common)
    }

    /// The result of a ℤ-linear operation on the entries.
    pub(crate) fn map(&self, operation: impl FnOnce(&IntegerMatrix) -> IntegerMatrix) -> Self {
        Self::new(operation(&self.numerators), self.denominator.clone())
    }

    /// The product with a multiple of the denominator.
    fn times(&self, multiple: &BigInt) -> IntegerMatrix {
        &self.numerators * &(multiple / &self.denominator)
    }

    /// A polynomial in this square matrix.
    pub(crate) fn evaluate(&self, polynomial: &Polynomial) -> Self {
        let identity = IntegerMatrix::identity(self.numerators.height());
        let mut sum = Self::from(IntegerMatrix::zero(identity.height(), identity.height()));
        for c in polynomial.coefficients().iter().rev() {
            crate::resources::team::checkpoint();
            sum = &(&sum * self) - &(&identity * &-c).into();
        }
        sum
    }

    /// The matrix, if its entries are integers.
    pub(crate) fn into_integers(self) -> Option<IntegerMatrix> {
        self.denominator.is_one().then_some(self.numerators)
    }

    /// The characteristic polynomial, if its coefficients are known to be integers of absolute
    /// value at most `bound`. That many bits of primes determine it, however long the entries are.
    pub(crate) fn characteristic_polynomial(&self, bound: &BigInt) -> Polynomial {
        assert_eq!(self.numerators.height(), self.numerators.width());
        let enough = bound * 2;
        let (mut polynomial, mut modulus) = (Polynomial::new(&[]), BigInt::one());
        let mut primes = word_primes(2);
        while let Some(prime) = primes.next().filter(|_| modulus <= enough) {
            crate::resources::team::checkpoint();
            let Some(inverse) = inverse_mod(residue(&self.denominator, prime) as i64, prime) else {
                continue;
            };
            let mut reduction = Reduction::new(&self.numerators, prime);
            let (matrix, mut local) = (&raw mut reduction.0, MaybeUninit::uninit());
            // SAFETY: live operands; `local` is initialised before use and cleared after it.
            polynomial = Polynomial::build(|z| unsafe {
                nmod_mat_scalar_mul(matrix, matrix, inverse);
                nmod_poly_init(local.as_mut_ptr(), prime);
                nmod_mat_charpoly(local.as_mut_ptr(), matrix);
                fmpz_poly_CRT_ui(z, &polynomial.0, &Fmpz::from(&modulus).0, local.as_ptr(), 1);
                nmod_poly_clear(local.as_mut_ptr());
            });
            modulus *= prime;
        }
        polynomial
    }
}

impl From<IntegerMatrix> for RationalMatrix {
    fn from(numerators: IntegerMatrix) -> Self {
        Self { numerators, denominator: BigInt::one() }
    }
}

impl Mul for &RationalMatrix {
    type Output = RationalMatrix;

    fn mul(self, other: Self) -> RationalMatrix {
        let denominator = &self.denominator * &other.denominator;
        RationalMatrix::new(&self.numerators * &other.numerators, denominator)
    }
}

impl Sub for &RationalMatrix {
    type Output = RationalMatrix;

    fn sub(self, other: Self) -> RationalMatrix {
        let common = self.denominator.lcm(&other.denominator);
        RationalMatrix::new(&self.times(&common) - &other.times(&common), common)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn conjugation_keeps_the_characteristic_polynomial() {
        let mut random = Random::new(8);
        for size in [0, 1, 3, 9, 20] {
            let change =
                IntegerMatrix::from_fn(size, size, |_, _| Fmpz::from_i64(random.below(999) as i64));
            let diagonal = |i, j| Fmpz::from_i64(if i == j { -(i as i64) } else { 0 });
            let product = &change * &IntegerMatrix::from_fn(size, size, diagonal);
            let conjugate = RationalMatrix::quotient(&product, &change).unwrap();
            assert!(&conjugate * &change.into() == product.into());
            let times_root = |f: Polynomial, i| f * &Polynomial::new(&[BigInt::from(i), 1.into()]);
            let expected = (0..size).fold(Polynomial::new(&[1.into()]), times_root);
            let bound = BigInt::from(size + 1).pow(size as u32);
            assert!(conjugate.characteristic_polynomial(&bound) == expected);
        }
    }
}
