//! The ring of integers of a small Hecke field, by Zassenhaus's second round (Cohen, *A Course in
//! Computational Algebraic Number Theory*, §6.1).

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::eigensystem::Eigensystem;
use crate::flint::factor::factor_with_effort;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;

/// The share of the usual factoring effort that a discriminant gets, since a space can have many.
const EFFORT: f64 = 0.1;
/// The most a_n that go into the order from which the search starts.
const STARTING_COEFFICIENTS: usize = 100;

/// An order of the field, with a basis in the powers of θ whose last element is 1.
pub(super) struct Order {
    pub(super) basis: RationalMatrix,
    /// Multiplication by each element of the basis, in that basis.
    pub(super) products: Vec<IntegerMatrix>,
}

impl Order {
    /// The ring of integers, unless its discriminant cannot be factored.
    pub(super) fn maximal(system: &Eigensystem) -> Option<Self> {
        let mut order = Self::of_coefficients(system)?;
        for (p, exponent) in factor_with_effort(&order.discriminant(), EFFORT).ok()? {
            while let Some(larger) = (exponent > 1).then(|| order.enlarged_at(system, &p)).flatten()
            {
                order = larger;
            }
        }
        Some(order)
    }

    /// The ring that θ and the first a_n generate. Its index has fewer primes than that of ℤ\[θ\].
    fn of_coefficients(system: &Eigensystem) -> Option<Self> {
        let d = system.dimension();
        let count = system.scaled.height().min(STARTING_COEFFICIENTS);
        let mut basis = spanned_with_powers(&system.coefficients(count));
        loop {
            let multiples =
                basis.numerators.rows().map(|row| &basis.numerators * &system.multiplication(row));
            let multiples: Vec<IntegerMatrix> = multiples.collect();
            let products =
                IntegerMatrix::from_rows(d, multiples.iter().flat_map(IntegerMatrix::rows));
            let larger =
                spanned_with_powers(&RationalMatrix::new(products, basis.denominator.pow(2)));
            if std::mem::replace(&mut basis, larger) == basis {
                return Self::with_basis(system, basis);
            }
        }
    }

    fn with_basis(system: &Eigensystem, basis: RationalMatrix) -> Option<Self> {
        let inverse = RationalMatrix::inverse(&basis.numerators)?;
        let product = |row| {
            let products = &basis.numerators * &system.multiplication(row);
            (&RationalMatrix::new(products, basis.denominator.clone()) * &inverse).into_integers()
        };
        Some(Self { products: basis.numerators.rows().map(product).collect::<Option<_>>()?, basis })
    }

    /// The coordinates of 1, as a row.
    pub(super) fn one(&self) -> IntegerMatrix {
        let d = self.products.len();
        IntegerMatrix::identity(d).select_rows(&[d - 1])
    }

    /// Multiplication by the element with these coordinates.
    pub(super) fn multiplication(&self, element: &[Fmpz]) -> IntegerMatrix {
        let (d, element) =
            (self.products.len(), IntegerMatrix::from_rows(self.products.len(), [element]));
        let rows: Vec<IntegerMatrix> =
            self.products.iter().map(|product| &element * product).collect();
        IntegerMatrix::from_rows(d, rows.iter().map(|row| row.row(0)))
    }

    /// The trace of each element of the basis, as a column.
    pub(super) fn traces(&self) -> IntegerMatrix {
        let d = self.products.len();
        IntegerMatrix::from_fn(d, 1, |i, _| {
            (&(0..d).map(|j| self.products[i].entry(j, j)).sum::<BigInt>()).into()
        })
    }

    fn trace_form(&self) -> IntegerMatrix {
        let (d, traces) = (self.products.len(), self.traces());
        let rows =
            self.products.iter().map(|product| (product * &traces).transpose().row(0).to_vec());
        IntegerMatrix::from_rows(d, rows)
    }

    pub(super) fn discriminant(&self) -> BigInt {
        self.trace_form().determinant()
    }

    /// The ring of multipliers of the radical at p, unless that is this order, which is then maximal at p.
    fn enlarged_at(&self, system: &Eigensystem, p: &BigInt) -> Option<Self> {
        let d = self.products.len();
        // The radical is the kernel of the trace form if p > d, and always that of a high Frobenius.
        let nilpotence = match p.to_usize().filter(|&p| p <= d) {
            None => self.trace_form(),
            Some(p) => {
                let exponent = std::iter::successors(Some(p), |q| Some(q * p)).find(|&q| q >= d)?;
                let one = self.one();
                let power = |x: &IntegerMatrix| x.krylov(&one, exponent + 1).row(exponent).to_vec();
                IntegerMatrix::from_rows(d, self.products.iter().map(power))
            }
        };
        let radical = kernel_modulo(&nilpotence, p)?;
        let on_radical = |product| {
            let matrix =
                RationalMatrix::quotient(&(&radical * product), &radical)?.into_integers()?;
            Some(matrix.rows().flatten().cloned().collect::<Vec<_>>())
        };
        let actions: Vec<_> = self.products.iter().map(on_radical).collect::<Option<_>>()?;
        let multipliers = kernel_modulo(&IntegerMatrix::from_rows(d * d, actions), p)?;
        let basis =
            spanned_with_powers(&(&RationalMatrix::new(multipliers, p.clone()) * &self.basis));
        (basis != self.basis)
            .then(|| Self::with_basis(system, basis).expect("the multipliers are a ring"))
    }
}

/// The Hermite basis of what the rows span together with ℤ\[θ\], by descending degree.
fn spanned_with_powers(rows: &RationalMatrix) -> RationalMatrix {
    let reversed: Vec<usize> = (0..rows.numerators.width()).rev().collect();
    let hermite = rows.numerators.select_columns(&reversed).hermite_basis(&rows.denominator);
    RationalMatrix::new(hermite.select_columns(&reversed), rows.denominator.clone())
}

/// A basis of the rows x with x·matrix ≡ 0 modulo p: p times the dual of what the columns span with p.
fn kernel_modulo(matrix: &IntegerMatrix, p: &BigInt) -> Option<IntegerMatrix> {
    debug_assert!(p.is_positive() && !p.is_one());
    let dual = RationalMatrix::inverse(&matrix.transpose().hermite_basis(p))?;
    dual.map(|x| &x.transpose() * p).into_integers()
}
