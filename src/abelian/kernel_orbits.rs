//! The Galois orbits of weight 2 and trivial character: the small ones from the kernels that the searches find, or
//! all from whole sign spaces of ternary forms.
//!
//! A kernel is split in exact arithmetic. Its oldforms are counted from the orbits of lower levels.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigInt;
use rayon::prelude::*;

use super::eigensystem::Eigensystem;
use super::functionals::Functionals;
use super::hecke::HeckeElement;
use super::splitting::{Module, PRIME_COUNTS, Part, Splitting, Symbol};
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::homology::genus::new_dimension;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::relations::Sign;
use crate::newform::cell::least_good_prime;
use crate::newform::kernels::{Kernel, kernels};
use crate::newform::method::Searched;
use crate::{Error, Level, Result, SearchMethod};

/// The coefficients that an oldform is given: at first, and if those do not tell it from a newform.
const OLD_COEFFICIENTS: [usize; 2] = [100, 1100];

/// The splittings that hold the orbits of dimension at most `largest`, which is small in the homology.
pub(super) fn kernel_splittings(
    searched: &Searched,
    sign: Sign,
    largest: usize,
) -> Result<Vec<Splitting>> {
    let level = searched.level();
    if new_dimension(level) == 0 {
        return Ok(Vec::new());
    }
    let kernels = shared_kernels(searched, sign, largest)?;
    for count in OLD_COEFFICIENTS {
        let mut lower = Lower { largest, count, orbits: BTreeMap::new() };
        if let Some(splittings) = lower.splittings(searched, &kernels)? {
            return Ok(splittings);
        }
    }
    Err(Error::Unproved(format!("the orbits of level {level} could not be separated")))
}

fn shared_kernels(searched: &Searched, sign: Sign, largest: usize) -> Result<Vec<Arc<Kernel>>> {
    Ok(kernels(searched, sign, largest)?.into_iter().map(Arc::new).collect())
}

/// The orbits of the lower levels that have been needed.
struct Lower {
    largest: usize,
    count: usize,
    orbits: BTreeMap<Level, Vec<Old>>,
}

struct Old {
    atkin_lehner: Vec<i8>,
    system: Eigensystem,
}

impl Lower {
    /// `None` if the oldforms have too few coefficients.
    fn splittings(
        &mut self,
        searched: &Searched,
        kernels: &[Arc<Kernel>],
    ) -> Result<Option<Vec<Splitting>>> {
        let (level, lower_levels) = (searched.level(), searched.lower_levels());
        for &lower in lower_levels.iter() {
            let is_needed = !kernels.is_empty() && new_dimension(lower) > 0;
            if is_needed && !self.orbits.contains_key(&lower) {
                let Some(orbits) = self.search(lower)? else { return Ok(None) };
                self.orbits.insert(lower, orbits);
            }
        }
        let (grading, first) =
            (Grading::new(level, 2, 1)?, HeckeElement::prime(least_good_prime(level)));
        let of_level = |&lower: &Level| {
            self.orbits.get(&lower).into_iter().flatten().map(move |old| (lower, old))
        };
        let described = |(lower, old): (Level, &'_ Old)| {
            let is_needed = kernels.iter().any(|kernel| kernel.factor.is_some());
            (
                is_needed.then(|| old.system.polynomial_of(&first, 2)).flatten(),
                searched.copies(lower, &old.atkin_lehner),
            )
        };
        let all: Vec<(Level, &Old)> = lower_levels.iter().flat_map(of_level).collect();
        let traits: Vec<_> = all.par_iter().map(|&old| described(old)).collect();
        let split = |kernel: &Arc<Kernel>| {
            let inside = all.iter().zip(&traits).filter(|(_, (polynomial, copies))| {
                let is_factor = |h| polynomial.as_ref().and_then(|own| own.divided_by(h)).is_some();
                copies[kernel.signs] > 0 && kernel.factor.as_ref().is_none_or(is_factor)
            });
            let has_constants = kernel.factor.is_none()
                && matches!(searched, Searched::Ternary(types) if types.ramified() == kernel.signs);
            let old: Vec<_> =
                inside.map(|((_, old), (_, copies))| (&old.system, copies[kernel.signs])).collect();
            let Some(part) = new_part(&grading, kernel, (&old, has_constants), self.largest)?
            else {
                return Ok(None);
            };
            let splitting = (!part.factors.is_empty()).then(|| {
                Splitting::new(&grading, Values { level, kernel: kernel.clone() }, vec![part])
            });
            splitting.transpose().map(Some)
        };
        let splittings: Option<Vec<_>> = kernels.par_iter().map(split).collect::<Result<_>>()?;
        Ok(splittings.map(|splittings| splittings.into_iter().flatten().collect()))
    }

    fn search(&mut self, level: Level) -> Result<Option<Vec<Old>>> {
        let searched = Searched::new(level, SearchMethod::Auto);
        let kernels = shared_kernels(&searched, Sign::Plus, self.largest)?;
        let Some(splittings) = self.splittings(&searched, &kernels)? else { return Ok(None) };
        let of_splitting = |splitting: &Splitting| {
            let signs = splitting.parts[0].atkin_lehner.clone().unwrap_or_default();
            let systems = splitting.systems(self.count)?.into_iter().flatten();
            Ok(systems.map(|system| Old { atkin_lehner: signs.clone(), system }).collect())
        };
        let old: Vec<Vec<Old>> = splittings.par_iter().map(of_splitting).collect::<Result<_>>()?;
        Ok(Some(old.into_iter().flatten().collect()))
    }
}

/// The small new orbits of a kernel, given its small `old` ones with their multiplicities, and whether it has the
/// Eisenstein series.
///
/// A small factor of θ's polynomial is old if the oldforms account for its whole multiplicity, and new
/// if it is simple and belongs to no oldform. Otherwise a θ that combines more T_p is tried.
fn new_part(
    grading: &Grading,
    kernel: &Kernel,
    (old, has_constants): (&[(&Eigensystem, usize)], bool),
    largest: usize,
) -> Result<Option<Part>> {
    let (level, size, mut random) = (grading.level, kernel.dimension(), Random::new(1));
    for count in PRIME_COUNTS {
        let element = HeckeElement::random(grading, count, &mut random);
        let action = element.on_kernel(kernel)?;
        let whole = action.characteristic_polynomial(&element.coefficient_bound(2, size, 1));
        let degree: BigInt = element.terms.iter().map(|&(p, c)| BigInt::from(p + 1) * c).sum();
        let eisenstein = (Some(Polynomial::new(&[-degree, 1.into()])), usize::from(has_constants));
        let of_old =
            old.iter().map(|&(system, copies)| (system.polynomial_of(&element, 2), copies));
        let mut rest = whole.clone();
        for (polynomial, copies) in of_old.chain([eisenstein]) {
            let Some(polynomial) = polynomial else { return Ok(None) };
            let excess =
                || Error::Unproved(format!("the oldforms of level {level} exceed its eigenspaces"));
            rest = (0..copies)
                .try_fold(rest, |rest, _| rest.divided_by(&polynomial).ok_or_else(excess))?;
        }
        let is_wanted =
            |(h, _): &(Polynomial, u32)| h.degree() <= largest && rest.divided_by(h).is_some();
        let (wanted, others): (Vec<_>, Vec<_>) = whole.factor().into_iter().partition(is_wanted);
        if wanted.iter().all(|&(_, exponent)| exponent == 1) {
            let killer =
                others.iter().fold(Polynomial::new(&[1.into()]), |product, (h, _)| product * h);
            let functionals = if wanted.is_empty() {
                Functionals::all(0)
            } else {
                Functionals::all(size).image(&action.evaluate(&killer))
            };
            let factors: Vec<Polynomial> = wanted.into_iter().map(|(h, _)| h).collect();
            if functionals.dimension() == factors.iter().map(Polynomial::degree).sum::<usize>() {
                let action =
                    if factors.is_empty() { action } else { functionals.restrict(&action) };
                let atkin_lehner = Some(kernel.atkin_lehner.clone());
                return Ok(Some(Part { functionals, atkin_lehner, element, action, factors }));
            }
        }
    }
    Ok(None)
}

/// A kernel, on whose newforms T_q at a bad prime is −W_q or 0.
struct Values {
    level: Level,
    kernel: Arc<Kernel>,
}

impl Module for Values {
    fn symbols(&self) -> usize {
        self.kernel.places()
    }

    fn images(&self, x: &Symbol, primes: &[u64]) -> Result<IntegerMatrix> {
        let (Self { level, kernel }, places) =
            (self, Vec::from_iter(x.iter().map(|&(place, _)| place)));
        let weights = IntegerMatrix::from_fn(1, x.len(), |_, i| Fmpz::from_i64(x[i].1.into()));
        let (own, factors) = (&weights * &kernel.values(None, &places)?, level.factors());
        let image = |&p: &u64| match factors.iter().position(|&(q, _)| q == p) {
            Some(bad) => Ok(&own
                * &BigInt::from(if factors[bad].1 == 1 { -kernel.atkin_lehner[bad] } else { 0 })),
            None => Ok(&weights * &kernel.values(Some(p), &places)?),
        };
        let images: Vec<IntegerMatrix> = primes.par_iter().map(image).collect::<Result<_>>()?;
        let rows = [&own, &own].into_iter().chain(&images).map(|row| row.row(0));
        Ok(IntegerMatrix::from_rows(kernel.dimension(), rows))
    }

    fn on_basis(&self, space: &SymbolSpace) -> Option<IntegerMatrix> {
        self.kernel.on_symbols(space.basis.iter().map(|symbol| symbol.edge))
    }
}
