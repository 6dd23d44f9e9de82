//! One Galois orbit of newforms, of which `findcurves orbits` and `findcurves periods` each give a view.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use rayon::prelude::*;

use super::eigensystem::Eigensystem;
use super::label::space_label;
use super::splitting::{Part, Splitting};
use crate::Result;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::SymbolSpace;
use crate::tables::labels::letters;

/// The number of traces in an orbit's record.
pub(crate) const TRACES: usize = 100;
/// The number of terms of its q-expansion.
pub(super) const SHORT_EXPANSION: usize = 20;

/// It shares the module that it was found in, so more can be asked of it at any time.
#[derive(Clone)]
pub(super) struct Orbit {
    /// The LMFDB's label.
    pub(super) label: String,
    /// Its place among the orbits of its space, where `a` is 0.
    pub(super) number: usize,
    /// As many coefficients as have been asked for.
    pub(super) system: Eigensystem,
    pub(super) splitting: Arc<Splitting>,
    part: usize,
}

impl Orbit {
    /// The orbits of some splittings of one space, with at least `count` coefficients. They are in the
    /// LMFDB's order: by the traces of a₁, a₂, ….
    pub(super) fn all(splittings: Vec<Splitting>, count: usize) -> Result<Vec<Self>> {
        let Some(first) = splittings.first() else { return Ok(Vec::new()) };
        let space = space_label(&first.grading)?;
        let systems = splittings.par_iter().map(|splitting| splitting.systems(count));
        let systems: Vec<_> = systems.collect::<Result<_>>()?;
        let mut orbits = Vec::new();
        for (splitting, by_part) in splittings.into_iter().map(Arc::new).zip(systems) {
            for (part, systems) in by_part.into_iter().enumerate() {
                for system in systems {
                    let splitting = splitting.clone();
                    orbits.push(Self { label: String::new(), number: 0, system, splitting, part });
                }
            }
        }
        sort(&mut orbits, count)?;
        for (number, orbit) in orbits.iter_mut().enumerate() {
            (orbit.number, orbit.label) = (number, format!("{space}.{}", letters(number)));
        }
        Ok(orbits)
    }

    pub(super) fn grading(&self) -> &Grading {
        &self.splitting.grading
    }

    pub(super) fn dimension(&self) -> usize {
        self.system.dimension()
    }

    pub(super) fn part(&self) -> &Part {
        &self.splitting.parts[self.part]
    }

    /// The eigenvalue of W_q at each bad prime q, if the character is trivial.
    pub(super) fn atkin_lehner(&self) -> Option<BTreeMap<u64, i8>> {
        let primes = self.grading().level.factors().into_iter().map(|(q, _)| q);
        Some(primes.zip(self.part().atkin_lehner.clone()?).collect())
    }

    /// Makes sure of the first `count` coefficients.
    pub(super) fn extend(&mut self, count: usize) -> Result<()> {
        if count > self.system.scaled.height() {
            self.system = self.splitting.system(self.part(), &self.system.polynomial, count)?;
        }
        Ok(())
    }

    /// A copy with at least so many.
    pub(super) fn extended(&self, count: usize) -> Result<Self> {
        let mut copy = self.clone();
        copy.extend(count).map(|()| copy)
    }

    /// That of a_p over ℚ.
    pub(super) fn characteristic_polynomial(&self, p: u64) -> Result<Polynomial> {
        self.splitting.characteristic_polynomial(self.part(), &self.system.polynomial, p)
    }

    /// A basis of the orbit's functionals, as rows of values on a basis over ℚ of the space.
    ///
    /// It is θⁱ·(F/h)(θ)·w for a random functional w, where F is the characteristic polynomial.
    pub(super) fn functionals(&self, space: &SymbolSpace) -> Option<IntegerMatrix> {
        let (Part { functionals, element, action, .. }, h) = (self.part(), &self.system.polynomial);
        let (size, mut random) = (functionals.dimension(), Random::new(1));
        let bound = element.coefficient_bound(space.symbols.grading.weight, size, 0);
        let cofactor = action.characteristic_polynomial(&bound).divided_by(h)?.coefficients();
        let step = action.map(IntegerMatrix::transpose);
        let start =
            IntegerMatrix::from_fn(1, size, |_, _| Fmpz::from_i64(random.below(1 << 30) as i64));
        // As θ preserves a lattice, the denominators of its powers are bounded.
        let powers = std::iter::successors(Some(RationalMatrix::from(start)), |w| Some(w * &step));
        let powers: Vec<_> = powers.take(size).collect();
        let common: BigInt =
            powers.iter().fold(1.into(), |lcm, w| num_integer::lcm(lcm, w.denominator.clone()));
        let scaled =
            |w: RationalMatrix| (&w.numerators * &(&common / &w.denominator)).row(0).to_vec();
        let powers = IntegerMatrix::from_rows(size, powers.into_iter().map(scaled));
        let shifted = |i, j: usize| {
            j.checked_sub(i).and_then(|n| cofactor.get(n)).map(Fmpz::from).unwrap_or_default()
        };
        let on_basis = &self.splitting.module.on_basis(space)? * &functionals.values.numerators;
        let basis = &IntegerMatrix::from_fn(h.degree(), size, shifted) * &powers;
        Some(&basis * &on_basis.transpose())
    }
}

/// Sorts by `count` traces, and ties by twice as many. This ends, as distinct orbits differ in a trace.
fn sort(orbits: &mut [Orbit], count: usize) -> Result<()> {
    orbits.iter_mut().try_for_each(|orbit| orbit.extend(count))?;
    orbits.sort_by_cached_key(|orbit| orbit.system.traces(count));
    let is_tied = |x: &Orbit, y: &Orbit| {
        (0..count).all(|n| x.system.scaled.row(n).last() == y.system.scaled.row(n).last())
    };
    let ties = orbits.chunk_by_mut(is_tied).filter(|run| run.len() > 1);
    ties.into_iter().try_for_each(|run| sort(run, 2 * count))
}
