//! A Hecke module that has been split into Galois orbits.
//!
//! Where one operator θ has a characteristic polynomial without a repeated factor, each of its factors
//! over ℚ belongs to one orbit.

use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::eigensystem::Eigensystem;
use super::functionals::Functionals;
use super::hecke::HeckeElement;
use super::residue_field::characteristic_polynomial;
use crate::Result;
use crate::arith::primes::primes_in;
use crate::arith::random::Random;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::{RationalMatrix, word_primes};
use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::SymbolSpace;

/// How many primes each try at θ combines. Twists agree at many primes, and need the most.
pub(super) const PRIME_COUNTS: [usize; 9] = [1, 3, 6, 10, 16, 24, 40, 80, 160];
/// The search for a symbol that generates the module gives up after about this many draws.
const MAX_ATTEMPTS: usize = 200;

/// A combination of some of a module's symbols, by their numbers.
pub(super) type Symbol = [(usize, i32)];

/// Functionals that the Hecke operators preserve.
pub(super) trait Module: Send + Sync {
    /// The number of symbols that may be combined. They generate the module.
    fn symbols(&self) -> usize;

    /// A multiple of the values on x, on ζx and on T_p·x for each of the primes, a row for each.
    fn images(&self, x: &Symbol, primes: &[u64]) -> Result<IntegerMatrix>;

    /// A multiple of the values on a basis over ℚ of the space of modular symbols that they belong to.
    fn on_basis(&self, space: &SymbolSpace) -> Option<IntegerMatrix>;

    /// That space, if they are all its newforms.
    fn whole_space(&self) -> Option<&Arc<SymbolSpace>> {
        None
    }
}

/// Functionals among a module's on which θ has no repeated eigenvalue.
pub(super) struct Part {
    pub(super) functionals: Functionals,
    /// The eigenvalue of W_q at each bad prime, if the character is trivial.
    pub(super) atkin_lehner: Option<Vec<i8>>,
    pub(super) element: HeckeElement,
    pub(super) action: RationalMatrix,
    /// The factors of its characteristic polynomial that are wanted.
    pub(super) factors: Vec<Polynomial>,
}

/// A module with its parts.
pub(super) struct Splitting {
    pub(super) grading: Grading,
    pub(super) module: Box<dyn Module>,
    pub(super) parts: Vec<Part>,
    /// A symbol whose values on each part are a cyclic vector for that part's θ.
    x: Vec<(usize, i32)>,
    /// The most of its [`Module::images`] that have been needed, which its orbits share.
    images: Mutex<IntegerMatrix>,
}

impl Splitting {
    pub(super) fn new(
        grading: &Grading,
        module: impl Module + 'static,
        parts: Vec<Part>,
    ) -> Result<Self> {
        let mut random = Random::new(1);
        // A single symbol is cheapest and nearly always generates, so longer combinations come later.
        for (attempt, prime) in (0..).zip(word_primes(2)) {
            let size = 1 + attempt * attempt / 16;
            let mut draw = |bound: usize| random.below(bound as u64) as usize;
            let x: Vec<_> =
                (0..size).map(|_| (draw(module.symbols()), 1 + draw(size) as i32)).collect();
            let values = module.images(&x, &[])?;
            let generates = |part: &Part| {
                let on_part = &values * &part.functionals.values.numerators;
                ResiduePolynomial::in_powers(&part.action, &on_part, prime).is_some()
            };
            if parts.iter().all(generates) {
                let (grading, images) = (grading.clone(), Mutex::new(values));
                return Ok(Self { grading, module: Box::new(module), parts, x, images });
            }
            if attempt > MAX_ATTEMPTS {
                break;
            }
        }
        Err(crate::Error::Unproved("no symbol was found that generates a Hecke module".into()))
    }

    /// For each part, the first `count` coefficients of each of its orbits.
    pub(super) fn systems(&self, count: usize) -> Result<Vec<Vec<Eigensystem>>> {
        let images = self.images(count)?;
        let systems = |part: &Part| self.on_part(part, &part.factors, &images, count);
        Ok(self.parts.par_iter().map(systems).collect())
    }

    /// The same for the one orbit on which a part's θ has the minimal polynomial h.
    pub(super) fn system(&self, part: &Part, h: &Polynomial, count: usize) -> Result<Eigensystem> {
        Ok(self.on_part(part, std::slice::from_ref(h), &self.images(count)?, count).remove(0))
    }

    fn images(&self, count: usize) -> Result<IntegerMatrix> {
        let primes = primes_in(2..count as u64 + 1);
        let (height, kept) = (2 + primes.len(), || self.images.lock().expect("no holder panics"));
        if kept().height() < height {
            let images = self.module.images(&self.x, &primes)?;
            let mut kept = kept();
            if kept.height() < height {
                *kept = images;
            }
        }
        Ok(kept().select_rows(&Vec::from_iter(0..height)))
    }

    /// The characteristic polynomial of a_p, on the orbit of h. It needs none of the earlier coefficients.
    pub(super) fn characteristic_polynomial(
        &self,
        part: &Part,
        h: &Polynomial,
        p: u64,
    ) -> Result<Polynomial> {
        let images = &self.module.images(&self.x, &[p])? * &part.functionals.values.numerators;
        let bound = HeckeElement::prime(p).coefficient_bound(self.grading.weight, h.degree(), 0);
        Ok(characteristic_polynomial(h, &bound, |field| {
            Some(
                &ResiduePolynomial::in_powers(&part.action, &images, field.prime)?.pop()?
                    % &field.h,
            )
        }))
    }

    fn on_part(
        &self,
        part: &Part,
        factors: &[Polynomial],
        images: &IntegerMatrix,
        count: usize,
    ) -> Vec<Eigensystem> {
        let images = images * &part.functionals.values.numerators;
        Eigensystem::all(&self.grading, &part.element, &part.action, factors, &images, count)
    }
}
