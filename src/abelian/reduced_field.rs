//! A small Hecke field as the LMFDB gives it: by PARI's `polredabs`, and its discriminant.
//!
//! Of the integers that generate the field, take those with the least Σ |σx|². Of their minimal
//! polynomials take those of least discriminant, and then the first by |c₁|, c₁, |c₂|, c₂, …, where cᵢ is
//! the coefficient of x^(d−i).

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::eigensystem::Eigensystem;
use super::maximal_order::Order;
use crate::arith::short_vectors::ShortVectors;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;

pub(super) struct ReducedField {
    pub(super) polynomial: Vec<BigInt>,
    pub(super) discriminant: BigInt,
    /// A root, as a polynomial in θ.
    pub(super) root: RationalMatrix,
    /// Some elements, in its powers. Of several roots it is the one that makes these lexicographically least.
    pub(super) expansion: Vec<Vec<BigRational>>,
}

pub(super) fn rows_of(matrix: &RationalMatrix) -> Vec<Vec<BigRational>> {
    let (height, width) = (matrix.numerators.height(), matrix.numerators.width());
    (0..height).map(|i| (0..width).map(|j| matrix.entry(i, j)).collect()).collect()
}

pub(super) fn integer_rows(matrix: &IntegerMatrix) -> Vec<Vec<BigInt>> {
    matrix.rows().map(|row| row.iter().map(BigInt::from).collect()).collect()
}

impl ReducedField {
    /// With the elements that are the rows of `an`, as polynomials in θ. `None` if the discriminant
    /// cannot be factored.
    pub(super) fn of(system: &Eigensystem, an: &RationalMatrix) -> Option<Self> {
        let d = system.dimension();
        if d == 1 {
            let (polynomial, root) = (vec![0.into(), 1.into()], IntegerMatrix::zero(1, 1).into());
            return Some(Self { polynomial, root, discriminant: 1.into(), expansion: rows_of(an) });
        }
        let order = Order::maximal(system)?;
        let described = |x: IntegerMatrix| {
            let powers = order.multiplication(x.row(0)).krylov(&order.one(), d + 1);
            let lower = powers.select_rows(&Vec::from_iter(0..d));
            let top = RationalMatrix::quotient(&powers.select_rows(&[d]), &lower)?.numerators;
            let polynomial: Vec<BigInt> =
                (0..d).map(|j| -top.entry(0, j)).chain([1.into()]).collect();
            let sizes: Vec<_> = polynomial.iter().rev().map(|c| (c.abs(), c.clone())).collect();
            let elements = &an.numerators * &order.basis.denominator;
            let in_order =
                RationalMatrix::quotient(&elements, &(&lower * &order.basis.numerators))?;
            let denominator = in_order.denominator * &an.denominator;
            let expansion = rows_of(&RationalMatrix::new(in_order.numerators, denominator));
            Some((
                (Polynomial::new(&polynomial).discriminant().abs(), sizes, expansion),
                polynomial,
                x,
            ))
        };
        let roots = shortest_generators(system, &order).into_iter().filter_map(described);
        let ((.., expansion), polynomial, x) = roots.min_by(|a, b| a.0.cmp(&b.0))?;
        Some(Self {
            polynomial,
            root: order.basis.map(|basis| &x * basis),
            discriminant: order.discriminant(),
            expansion,
        })
    }
}

/// Σ σx·conj(σy) on the basis. These are integers, since a Hecke field is totally real or CM.
fn gram_matrix(system: &Eigensystem, order: &Order) -> IntegerMatrix {
    let d = system.dimension();
    let attempt = |bits: u32| {
        let roots = ComplexMatrix::roots(&system.polynomial, bits).row(0);
        let powers = ComplexMatrix::from_fn([d, d], bits, |j, s| roots[s].pow(j as u64));
        let images = &ComplexMatrix::from_rationals(&order.basis, bits) * &powers;
        let products =
            &images * &ComplexMatrix::from_fn([d, d], bits, |s, j| images.entry(j, s).conjugate());
        let entries = (0..d * d).map(|i| products.entry(i / d, i % d).re().unique_integer());
        let entries: Vec<BigInt> = entries.collect::<Option<_>>()?;
        Some(IntegerMatrix::from_fn(d, d, |i, j| (&entries[i * d + j]).into()))
    };
    (6..).find_map(|doublings| attempt(1 << doublings)).expect("the precision rises without end")
}

/// Every integer of least size that generates the field, as a row of coordinates.
fn shortest_generators(system: &Eigensystem, order: &Order) -> Vec<IntegerMatrix> {
    // The form d·Σ |σx|² − (Tr x)² is unchanged by adding an integer to x, so search modulo ℤ.
    let (d, traces) = (system.dimension(), order.traces());
    let centred =
        &(&gram_matrix(system, order) * &BigInt::from(d)) - &(&traces * &traces.transpose());
    let others = IntegerMatrix::identity(d).select_rows(&Vec::from_iter(0..d - 1));
    let on = |basis: &IntegerMatrix| &(basis * &centred) * &basis.transpose();
    let basis = &on(&others).reduction_of_gram() * &others;

    let orthogonal = gram_schmidt(&on(&basis));

    // The bound is d times the least size so far, and `found` has the generators of that size.
    let mut found = Vec::new();
    let mut visit = |x: &[i64], centred: BigRational, least: &mut Option<BigRational>| {
        crate::resources::team::checkpoint();
        let mut element = &IntegerMatrix::from_fn(1, d - 1, |_, i| Fmpz::from_i64(x[i])) * &basis;
        if !generate(order, &element, 1) {
            return;
        }
        let trace = (&element * &traces).entry(0, 0);
        let below = num_integer::Integer::div_floor(&-&trace, &BigInt::from(d));
        for shift in [below.clone(), below + 1] {
            let size = &centred + (&trace + &shift * d).pow(2);
            if least.as_ref().is_none_or(|least| size < *least) {
                (*least, found) = (Some(size.clone()), Vec::new());
            }
            if *least == Some(size) {
                element.row_mut(0)[d - 1] = Fmpz::from(&shift);
                found.extend([element.clone(), &element * &BigInt::from(-1)]);
            }
        }
    };
    // The first few basis vectors may lie in a proper subfield, which has no generator to bound the
    // search. So the last non-zero coordinate, `top`, starts beyond them.
    let mut vectors = ShortVectors { orthogonal: &orthogonal, bound: None };
    for top in (0..d - 1).filter(|&top| generate(order, &basis, top + 1)) {
        vectors.search(top, &mut visit);
    }
    found
}

/// The coefficients below the diagonal, and the squared lengths on it.
fn gram_schmidt(gram: &IntegerMatrix) -> Vec<Vec<BigRational>> {
    let mut mu = rows_of(&gram.clone().into());
    for (k, j) in (0..mu.len()).flat_map(|k| (0..=k).map(move |j| (k, j))) {
        let known: BigRational = (0..j).map(|i| &mu[k][i] * &mu[j][i] * &mu[i][i]).sum();
        let rest = &mu[k][j] - known;
        mu[k][j] = if j < k { rest / &mu[j][j] } else { rest };
    }
    mu
}

/// Whether the first `count` rows generate the field.
fn generate(order: &Order, rows: &IntegerMatrix, count: usize) -> bool {
    let d = rows.width();
    let mut span = order.one();
    for row in rows.rows().take(count) {
        let step = order.multiplication(row);
        let powers: Vec<_> =
            (0..span.height()).map(|i| step.krylov(&span.select_rows(&[i]), d)).collect();
        let all = IntegerMatrix::from_rows(d, powers.iter().flat_map(IntegerMatrix::rows));
        span = all.select_rows(&all.independent_rows());
    }
    span.height() == d
}
