//! A Hecke module that has been split into Galois orbits, and their order.
//!
//! Where one operator θ has a characteristic polynomial without a repeated factor, each of its factors
//! over ℚ belongs to one orbit.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::eigensystem::Eigensystem;
use super::functionals::Functionals;
use super::hecke::HeckeElement;
use crate::Result;
use crate::arith::primes::primes_in;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::{RationalMatrix, word_primes};
use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::Space;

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
    fn on_basis(&self, space: &Space) -> Option<IntegerMatrix>;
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
pub(super) struct Splitting<'a> {
    module: Box<dyn Module + 'a>,
    parts: Vec<Part>,
    /// A symbol whose values on each part are a cyclic vector for that part's θ.
    x: Vec<(usize, i32)>,
}

/// One orbit, with as many coefficients as have been asked for.
pub(super) struct Found<'a> {
    splitting: &'a Splitting<'a>,
    pub(super) part: &'a Part,
    pub(super) system: Eigensystem,
}

impl<'a> Splitting<'a> {
    pub(super) fn new(module: impl Module + 'a, parts: Vec<Part>) -> Result<Self> {
        let mut random = Random::new(1);
        // A single symbol is cheapest and nearly always generates, so longer combinations come later.
        for (attempt, prime) in (0..).zip(word_primes(2)) {
            let size = 1 + attempt * attempt / 16;
            let mut draw = |bound: usize| random.below(bound as u64) as usize;
            let x: Vec<_> =
                (0..size).map(|_| (draw(module.symbols()), 1 + draw(size) as i32)).collect();
            let values = module.images(&x, &[])?;
            let generates = |part: &Part| {
                ResiduePolynomial::in_powers(
                    &part.action,
                    &(&values * &part.functionals.values.numerators),
                    prime,
                )
                .is_some()
            };
            if parts.iter().all(generates) {
                return Ok(Self { module: Box::new(module), parts, x });
            }
            if attempt > MAX_ATTEMPTS {
                break;
            }
        }
        Err(crate::Error::Unproved("no symbol was found that generates a Hecke module".into()))
    }

    /// Each orbit, with its first `count` coefficients.
    pub(super) fn orbits(&'a self, grading: &Grading, count: usize) -> Result<Vec<Found<'a>>> {
        let images = self.module.images(&self.x, &primes_in(2..count as u64 + 1))?;
        let of_part = |part: &'a Part| {
            let images = &images * &part.functionals.values.numerators;
            let systems = Eigensystem::all(
                grading,
                &part.element,
                &part.action,
                &part.factors,
                &images,
                count,
            );
            systems.into_iter().map(move |system| Found { splitting: self, part, system })
        };
        Ok(self.parts.par_iter().flat_map_iter(of_part).collect())
    }
}

impl Found<'_> {
    /// Makes sure of the first `count` coefficients.
    pub(super) fn extend(&mut self, grading: &Grading, count: usize) -> Result<()> {
        if count > self.system.scaled.height() {
            let Self { splitting: Splitting { module, x, .. }, part, system } = self;
            let images = &module.images(x, &primes_in(2..count as u64 + 1))?
                * &part.functionals.values.numerators;
            let own = std::slice::from_ref(&system.polynomial);
            *system = Eigensystem::all(grading, &part.element, &part.action, own, &images, count)
                .remove(0);
        }
        Ok(())
    }

    /// A basis of the orbit's functionals, as rows of values on a basis over ℚ of the space.
    ///
    /// It is θⁱ·(F/h)(θ)·w for a random functional w, where F is the characteristic polynomial.
    pub(super) fn functionals(&self, space: &Space) -> Option<IntegerMatrix> {
        let (Part { functionals, element, action, .. }, h) = (self.part, &self.system.polynomial);
        let (size, mut random) = (functionals.dimension(), Random::new(1));
        let bound = element.coefficient_bound(space.symbols.grading.weight, size, 0);
        let cofactor = action.characteristic_polynomial(&bound).divided_by(h)?.coefficients();
        let step = action.map(IntegerMatrix::transpose);
        let start =
            IntegerMatrix::from_fn(1, size, |_, _| Fmpz::from_i64(random.below(1 << 30) as i64));
        // As θ preserves a lattice, the denominators of its powers are bounded.
        let powers: Vec<_> =
            std::iter::successors(Some(start.into()), |w: &RationalMatrix| Some(w * &step))
                .take(size)
                .collect();
        let common: BigInt =
            powers.iter().fold(1.into(), |lcm, w| num_integer::lcm(lcm, w.denominator.clone()));
        let scaled =
            |w: RationalMatrix| (&w.numerators * &(&common / &w.denominator)).row(0).to_vec();
        let powers = IntegerMatrix::from_rows(size, powers.into_iter().map(scaled));
        let shifted = |i, j: usize| {
            j.checked_sub(i).and_then(|n| cofactor.get(n)).map(Fmpz::from).unwrap_or_default()
        };
        let on_basis = &self.splitting.module.on_basis(space)? * &functionals.values.numerators;
        Some(
            &(&IntegerMatrix::from_fn(h.degree(), size, shifted) * &powers) * &on_basis.transpose(),
        )
    }
}

/// Every orbit with at least `count` coefficients, in the LMFDB's order: by the traces of a₁, a₂, ….
pub(super) fn in_order<'a>(
    splittings: &'a [Splitting<'a>],
    grading: &Grading,
    count: usize,
) -> Result<Vec<Found<'a>>> {
    let found: Vec<_> = splittings
        .par_iter()
        .map(|splitting| splitting.orbits(grading, count))
        .collect::<Result<_>>()?;
    let mut orbits: Vec<Found> = found.into_iter().flatten().collect();
    sort(&mut orbits, grading, count)?;
    Ok(orbits)
}

/// Sorts by `count` traces, and ties by twice as many. This ends, as distinct orbits differ in a trace.
fn sort(orbits: &mut [Found], grading: &Grading, count: usize) -> Result<()> {
    orbits.iter_mut().try_for_each(|orbit| orbit.extend(grading, count))?;
    orbits.sort_by_cached_key(|orbit| orbit.system.traces(count));
    let is_tied = |x: &Found, y: &Found| {
        (0..count).all(|n| x.system.scaled.row(n).last() == y.system.scaled.row(n).last())
    };
    let ties = orbits.chunk_by_mut(is_tied).filter(|run| run.len() > 1);
    ties.into_iter().try_for_each(|run| sort(run, grading, 2 * count))
}
