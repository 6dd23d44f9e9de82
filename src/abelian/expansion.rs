//! An orbit's coefficients in any dimension: on a short basis, and in the powers of a generator x.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::cost::require_expansion;
use super::hecke::HeckeElement;
use super::lattice::Lattice;
use super::orbit::{Orbit, SHORT_EXPANSION};
use super::reduced_field::{ReducedField, integer_rows, rows_of};
use crate::Result;
use crate::arith::primes::primes;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;
use crate::newform::kernels::SMALL;

/// If one of the first few a_p generates a large field, it is x.
const PRIMES_TRIED: usize = 8;
/// The basis spans at least the a_n up to here, or to Sturm's bound if that is less.
const SPANNED_TERMS: usize = 1000;

/// The generator of the Hecke field that users see.
pub(super) struct Generator {
    pub(super) polynomial: Vec<BigInt>,
    /// x·h′(θ), as a polynomial in θ.
    pub(super) scaled: IntegerMatrix,
}

/// Elements of the field have a list of coefficients each.
pub(super) struct Expansion {
    pub(super) polynomial: Vec<BigInt>,
    /// a₁, a₂, … in the powers of x.
    pub(super) in_powers: Vec<Vec<BigRational>>,
    /// Likewise χ at the generators of the units.
    pub(super) character: Vec<Vec<BigRational>>,
    /// Likewise a short basis of a lattice that holds them.
    pub(super) basis: Vec<Vec<BigRational>>,
    /// a₁, a₂, … on that.
    pub(super) on_basis: Vec<Vec<BigInt>>,
}

impl Generator {
    /// The root of the reduced polynomial in a small field, or else an early a_p, or else θ.
    pub(super) fn of(orbit: &Orbit) -> Self {
        let (system, d) = (&orbit.system, orbit.dimension());
        let scaled = |x: &RationalMatrix| {
            let product = x.map(|x| x * &system.multiplication(system.scaled.row(0)));
            product.into_integers().expect("h′(θ) takes every algebraic integer into ℤ[θ]")
        };
        let reduced =
            || ReducedField::of(system, &system.coefficients_and_character(SHORT_EXPANSION));
        if let Some(field) = (d <= SMALL).then(reduced).flatten() {
            return Self { polynomial: field.polynomial, scaled: scaled(&field.root) };
        }
        let early = primes().take(if d <= SMALL { 0 } else { PRIMES_TRIED }).find_map(|p| {
            let polynomial =
                system.polynomial_of(&HeckeElement::prime(p), orbit.grading().weight)?;
            let generates = polynomial.discriminant() != 0.into();
            generates.then(|| (polynomial, system.scaled.select_rows(&[p as usize - 1])))
        });
        let theta = || system.multiplication(system.scaled.row(0)).select_rows(&[1]);
        let (polynomial, scaled): (Polynomial, _) =
            early.unwrap_or_else(|| (system.polynomial.clone(), theta()));
        Self { polynomial: polynomial.coefficients(), scaled }
    }
}

/// The lattice that at least `count` coefficients span, among the products with h′(θ), and their coordinates.
pub(super) fn spanned(orbit: &mut Orbit, mut count: usize) -> Result<(Lattice, IntegerMatrix)> {
    loop {
        orbit.extend(count)?;
        let rows = orbit.system.scaled.select_rows(&Vec::from_iter(0..count));
        match Lattice::spanned_by(&rows) {
            Some(found) => return Ok(found),
            None => count *= 2,
        }
    }
}

/// The basis on which the first coefficients have small coordinates: at least `count` of them, and enough to span.
fn shortened(
    lattice: Lattice,
    coordinates: &IntegerMatrix,
    count: usize,
) -> (Lattice, IntegerMatrix) {
    let last = coordinates.independent_rows().into_iter().fold(count, |n, row| n.max(row + 1));
    let first = coordinates.select_rows(&Vec::from_iter(0..last));
    let change = (&first.transpose() * &first).reduction_of_gram().transpose();
    let back = RationalMatrix::inverse(&change).expect("it is unimodular").numerators;
    let inverse = lattice.inverse.map(|inverse| inverse * &change);
    (Lattice { basis: &back * &lattice.basis, inverse }, coordinates * &change)
}

impl Expansion {
    pub(super) fn new(orbit: &mut Orbit, count: usize) -> Result<Self> {
        let (d, x) = (orbit.dimension(), Generator::of(orbit));
        require_expansion(orbit.grading(), d, count)?;
        let least = orbit.grading().sturm_bound().min(SPANNED_TERMS);
        let (lattice, coordinates) = spanned(orbit, count.max(least))?;
        let (lattice, coordinates) = shortened(lattice, &coordinates, least);
        let system = &orbit.system;
        // On the short basis, x has a small matrix. In the powers of θ it would have a huge one.
        let times = |scaled| &lattice.basis * &system.multiplication(scaled);
        let action =
            RationalMatrix::quotient(&times(x.scaled.row(0)), &times(system.scaled.row(0)));
        let RationalMatrix { numerators, denominator } = action.expect("h has no double root");
        let powers = numerators.krylov(&coordinates.select_rows(&[0]), d);
        let scales = IntegerMatrix::from_fn(d, d, |i, j| {
            (&if i == j { denominator.pow(i as u32) } else { 0.into() }).into()
        });
        let basis = RationalMatrix::inverse(&powers).expect("x generates").map(|x| x * &scales);
        let on_basis = coordinates.select_rows(&Vec::from_iter(0..count));
        let character = &lattice.inverse.map(|inverse| &system.scaled_character * inverse) * &basis;
        Ok(Self {
            polynomial: x.polynomial,
            in_powers: rows_of(&basis.map(|basis| &on_basis * basis)),
            character: rows_of(&character),
            basis: rows_of(&basis),
            on_basis: integer_rows(&on_basis),
        })
    }
}
