//! A Hecke field modulo a large prime, where its elements have no long denominators.

use num_bigint::BigInt;

use crate::arith::big::residue;
use crate::arith::modular::{inverse_mod, mul_mod};
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::word_primes;
use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::resources::team::checkpoint;

/// The polynomials in θ, modulo its minimal polynomial h and a prime.
pub(super) struct Residues {
    pub(super) prime: u64,
    pub(super) h: ResiduePolynomial,
}

impl Residues {
    pub(super) fn new(h: &Polynomial, prime: u64) -> Self {
        Self { prime, h: reduced(&h.coefficients(), prime) }
    }

    pub(super) fn times(&self, x: &ResiduePolynomial, y: &ResiduePolynomial) -> ResiduePolynomial {
        &(x * y) % &self.h
    }

    /// The element whose product with h′(θ) has these coefficients, unless the prime divides h's discriminant.
    pub(super) fn unscaled(&self, scaled: &[BigInt]) -> Option<ResiduePolynomial> {
        Some(
            self.times(&reduced(scaled, self.prime), &self.h.derivative().inverse_modulo(&self.h)?),
        )
    }

    /// Constant term first. Euler's formula gives the traces of the powers, and Newton's identities the rest.
    fn characteristic_polynomial(&self, x: &ResiduePolynomial) -> Vec<u64> {
        let (prime, d) = (self.prime, self.h.coefficients().len() - 1);
        let (mut power, mut traces, mut from_top) = (self.h.derivative(), Vec::new(), vec![1]);
        for k in 1..=d {
            checkpoint();
            power = self.times(&power, x);
            traces.push(power.coefficients().get(d - 1).copied().unwrap_or(0));
            let terms = traces.iter().zip(from_top.iter().rev());
            let sum = terms.fold(0, |sum, (&trace, &c)| (sum + mul_mod(trace, c, prime)) % prime);
            let inverse = inverse_mod(-(k as i64), prime).expect("the prime exceeds the degree");
            from_top.push(mul_mod(sum, inverse, prime));
        }
        from_top.into_iter().rev().collect()
    }
}

/// That of an algebraic integer of the field of h, with coefficients of at most `bound`. It is given modulo all
/// but finitely many primes.
pub(super) fn characteristic_polynomial(
    h: &Polynomial,
    bound: &BigInt,
    element: impl Fn(&Residues) -> Option<ResiduePolynomial>,
) -> Polynomial {
    let (width, mut primes) = (h.degree() + 1, word_primes(2));
    let (mut known, mut modulus) = (IntegerMatrix::zero(1, width), BigInt::from(1));
    while let Some(prime) = primes.next().filter(|_| modulus <= bound * 2) {
        let field = Residues::new(h, prime);
        let Some(local) = element(&field).map(|x| field.characteristic_polynomial(&x)) else {
            continue;
        };
        let local = IntegerMatrix::from_fn(1, width, |_, j| Fmpz::from_i64(local[j] as i64));
        known = known.combined(&modulus, &local, prime);
        modulus *= prime;
    }
    Polynomial::new(&Vec::from_iter(known.row(0).iter().map(BigInt::from)))
}

fn reduced(coefficients: &[BigInt], prime: u64) -> ResiduePolynomial {
    ResiduePolynomial::new(&Vec::from_iter(coefficients.iter().map(|c| residue(c, prime))), prime)
}
