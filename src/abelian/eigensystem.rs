//! The coefficients of one Galois orbit, as polynomials over ℤ.
//!
//! Let θ generate the Hecke field, with minimal polynomial h. Then a_n·h′(θ) lies in ℤ\[θ\], and its
//! coefficients are no longer than those of h, while those of a_n itself can be d times as long. They are
//! found modulo as many primes as Deligne's bound asks for.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::hecke::HeckeElement;
use super::residue_field::{Residues, characteristic_polynomial};
use crate::arith::modular::pow_mod;
use crate::arith::primes::primes_in;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::{RationalMatrix, word_primes};
use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::homology::manin::dimension::Grading;

/// Each of the [`word_primes`] adds at least this many bits to the modulus.
const BITS_PER_PRIME: u64 = 59;
/// The most primes whose residues are held at once.
const PRIMES_PER_ROUND: u64 = 16;

#[derive(Clone)]
pub(super) struct Eigensystem {
    /// h, the minimal polynomial of θ.
    pub(super) polynomial: Polynomial,
    /// a_n·h′(θ) for n = 1, 2, …, a row for each.
    pub(super) scaled: IntegerMatrix,
    /// Likewise χ(g)·h′(θ), for the [`generators`] g.
    pub(super) scaled_character: IntegerMatrix,
}

impl Eigensystem {
    /// The first `count` coefficients of the orbits whose h are the `factors` of the characteristic
    /// polynomial of `action`, which is θ's.
    ///
    /// The rows of `images` are the values on a symbol x, on ζx, and on T_p·x for each p ≤ `count`. The
    /// powers of θ must take the first to a basis.
    pub(super) fn all(
        grading: &Grading,
        element: &HeckeElement,
        action: &RationalMatrix,
        factors: &[Polynomial],
        images: &IntegerMatrix,
        count: usize,
    ) -> Vec<Self> {
        let largest = BigInt::from(count).pow(grading.weight.div_ceil(2)) * 2;
        let enough = |h: &Polynomial| {
            element.coefficient_bound(grading.weight, h.degree() - 1, 0) * h.degree() * &largest * 2
        };
        let bounds: Vec<BigInt> = factors.iter().map(enough).collect();
        let height = count + generators(grading).len();
        let mut tables: Vec<_> =
            factors.iter().map(|h| IntegerMatrix::zero(height, h.degree())).collect();
        let (mut modulus, mut moduli) = (BigInt::from(1), word_primes(2));
        while let Some(bound) = bounds.iter().max().filter(|&bound| *bound > modulus) {
            let missing = 1 + bound.bits() - modulus.bits();
            let round = missing.div_ceil(BITS_PER_PRIME).min(PRIMES_PER_ROUND) as usize;
            let primes: Vec<u64> = moduli.by_ref().take(round).collect();
            let reduce = |&prime: &u64| {
                crate::resources::team::checkpoint();
                let polynomials = ResiduePolynomial::in_powers(action, images, prime)?;
                let own = |(h, bound): (&Polynomial, &BigInt)| {
                    (*bound > modulus).then(|| reduced(grading, h, &polynomials, count, prime))
                };
                Some((prime, factors.iter().zip(&bounds).map(own).collect::<Vec<_>>()))
            };
            for (prime, residues) in primes.par_iter().filter_map(reduce).collect::<Vec<_>>() {
                for (table, residues) in tables.iter_mut().zip(residues) {
                    residues.inspect(|residues| *table = table.combined(&modulus, residues, prime));
                }
                modulus *= prime;
            }
        }
        let system = |(h, table): (&Polynomial, IntegerMatrix)| Self {
            polynomial: h.clone(),
            scaled: table.select_rows(&Vec::from_iter(0..count)),
            scaled_character: table.select_rows(&Vec::from_iter(count..height)),
        };
        factors.iter().zip(tables).map(system).collect()
    }

    pub(super) fn dimension(&self) -> usize {
        self.scaled.width()
    }

    /// The traces to ℚ of a₁ … a_count. By Euler's formula they are the top coefficients.
    pub(super) fn traces(&self, count: usize) -> Vec<BigInt> {
        (0..count).map(|n| self.scaled.entry(n, self.dimension() - 1)).collect()
    }

    /// The matrix of multiplication by a polynomial in θ, on the basis 1, θ, θ², ….
    pub(super) fn multiplication(&self, element: &[Fmpz]) -> IntegerMatrix {
        let (h, d) = (self.polynomial.coefficients(), self.dimension());
        let entry = |i: usize, j: usize| {
            if i + 1 < d { Fmpz::from_i64((j == i + 1).into()) } else { (&-&h[j]).into() }
        };
        IntegerMatrix::from_fn(d, d, entry).krylov(&IntegerMatrix::from_rows(d, [element]), d)
    }

    /// a₁ … a_count as polynomials in θ.
    pub(super) fn coefficients(&self, count: usize) -> RationalMatrix {
        self.unscaled(self.scaled.rows().take(count))
    }

    /// The same, followed by χ at the [`generators`].
    pub(super) fn coefficients_and_character(&self, count: usize) -> RationalMatrix {
        self.unscaled(self.scaled.rows().take(count).chain(self.scaled_character.rows()))
    }

    fn unscaled<'a>(&self, rows: impl Iterator<Item = &'a [Fmpz]>) -> RationalMatrix {
        let rows = IntegerMatrix::from_rows(self.dimension(), rows);
        RationalMatrix::quotient(&rows, &self.multiplication(self.scaled.row(0)))
            .expect("h has no double root")
    }

    /// The characteristic polynomial of an element without ζ, unless its a_p are not all known.
    pub(super) fn polynomial_of(&self, element: &HeckeElement, weight: u32) -> Option<Polynomial> {
        element.terms.iter().all(|&(p, _)| p as usize <= self.scaled.height()).then_some(())?;
        let sum =
            |j| element.terms.iter().map(|&(p, c)| self.scaled.entry(p as usize - 1, j) * c).sum();
        let (d, h) = (self.dimension(), &self.polynomial);
        let scaled = Vec::from_iter((0..d).map(sum));
        let bound = element.coefficient_bound(weight, d, 0);
        Some(characteristic_polynomial(h, &bound, |field| field.unscaled(&scaled)))
    }

    /// The images of some elements, given times h′(θ), with a column for each of these roots of h.
    pub(super) fn embedded<'a>(
        &self,
        scaled: impl Iterator<Item = &'a [Fmpz]>,
        roots: &[ComplexBall],
        bits: u32,
    ) -> ComplexMatrix {
        let d = self.dimension();
        let powers = ComplexMatrix::from_fn([d, roots.len()], bits, |j, s| roots[s].pow(j as u64));
        let images = |rows: &IntegerMatrix| &ComplexMatrix::from_integers(rows, bits) * &powers;
        let ones = images(&self.scaled.select_rows(&[0])).row(0);
        images(&IntegerMatrix::from_rows(d, scaled)).map(|s, z| z / &ones[s])
    }

    /// The bits that [`Self::embedded`] may lose by cancellation.
    pub(super) fn lost_bits(&self) -> u32 {
        4 * self.scaled.bits() + 4 * self.dimension() as u32
    }
}

/// The units at which the character is given: none if it is trivial.
pub(super) fn generators(grading: &Grading) -> Vec<u64> {
    if grading.character.order() == 1 { Vec::new() } else { grading.character.generators() }
}

/// The a_n·h′(θ) and then the χ(g)·h′(θ) modulo a prime, from ζ and the a_p as polynomials in θ.
fn reduced(
    grading: &Grading,
    h: &Polynomial,
    polynomials: &[ResiduePolynomial],
    count: usize,
    prime: u64,
) -> IntegerMatrix {
    let (d, constant) = (h.degree(), |c| ResiduePolynomial::new(&[c], prime));
    let field = Residues::new(h, prime);
    let (h, zeta) = (&field.h, &polynomials[0] % &field.h);
    let times = |x: &ResiduePolynomial, y: &ResiduePolynomial| field.times(x, y);
    let mut rows: Vec<Option<ResiduePolynomial>> =
        (0..=count).map(|n| (n == 1).then(|| h.derivative())).collect();
    // The primes descend, so `known` holds the n ≤ count with no prime factor below the current p.
    let mut known = vec![1];
    for (p, ap) in primes_in(2..count as u64 + 1).into_iter().zip(&polynomials[1..]).rev() {
        let (ap, exponent) =
            (ap % h, grading.character.exponent(p as i64).filter(|_| p * p <= count as u64));
        let power = constant(pow_mod(p, (grading.weight - 1).into(), prime));
        let norm =
            exponent.map(|exponent| (0..exponent).fold(power, |product, _| times(&product, &zeta)));
        let (p, mut next) = (p as usize, 0);
        while let Some(&n) = known.get(next).filter(|&&n| n == 1 || p * p <= count) {
            next += 1;
            if n * p <= count {
                let row = |n: usize| rows[n].as_ref().expect("it is among the known");
                let product = times(&ap, row(n));
                let below =
                    norm.as_ref().filter(|_| n % p == 0).map(|norm| times(norm, row(n / p)));
                rows[n * p] = Some(below.map(|below| &product - &below).unwrap_or(product));
                known.push(n * p);
            }
        }
    }
    let exponents = generators(grading).into_iter().map(|g| grading.character.exponent(g as i64));
    let value = |exponent| (0..exponent).fold(h.derivative(), |product, _| times(&product, &zeta));
    rows.extend(exponents.map(|exponent| exponent.map(value)));
    let entry = |n: usize, j: usize| {
        let coefficient = rows[n + 1].as_ref().and_then(|row| row.coefficients().get(j).copied());
        Fmpz::from_i64(coefficient.unwrap_or(0) as i64)
    };
    IntegerMatrix::from_fn(rows.len() - 1, d, entry)
}
