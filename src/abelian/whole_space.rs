//! Splitting a whole new space of any weight and character: by Atkin–Lehner signs, and then each sign space by
//! one characteristic polynomial. The sign spaces are proved whole by the dimension formula.

use std::sync::Arc;

use num_bigint::BigInt;
use rayon::iter::Either;
use rayon::prelude::*;

use super::functionals::Functionals;
use super::hecke::{HeckeElement, ZETA};
use super::splitting::{Module, PRIME_COUNTS, Part, Splitting, Symbol};
use crate::arith::primes::primes_not_dividing;
use crate::arith::random::Random;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::chain::Chain;
use crate::homology::manin::cuspidal::Cuspidal;
use crate::homology::manin::cyclotomic::Phase;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::manin::symbols::ManinSymbol;
use crate::resources::meter::Meter;
use crate::{Error, Result};

/// The functionals of the newforms on a space of one sign, viewed as a vector space over ℚ.
struct NewPart {
    space: Arc<SymbolSpace>,
    functionals: Functionals,
    /// The edges of X₀(N).
    edges: Vec<ManinSymbol>,
}

/// The orbits of dimension at most `largest`. The space must have a newform.
pub(super) fn split(
    space: &Arc<SymbolSpace>,
    largest: usize,
    meter: &dyn Meter,
) -> Result<Splitting> {
    let grading = &space.symbols.grading;
    let fault =
        |what: &str| Error::Unproved(format!("the newforms of {grading} could not be {what}"));
    meter.stage(&format!("the new subspace of {grading}"));
    let new = NewPart::new(space)?.ok_or_else(|| fault("found"))?;
    let sign_spaces = new.sign_spaces();
    let dimension: usize = sign_spaces.iter().map(|(_, part)| part.dimension()).sum();
    if dimension != grading.newforms() * space.field().degree() {
        return Err(fault("found"));
    }
    meter.stage(&format!("the Galois orbits of {grading}"));
    let (mut pending, mut parts, mut random) = (sign_spaces, Vec::new(), Random::new(1));
    for count in PRIME_COUNTS {
        if pending.is_empty() {
            break;
        }
        let element = HeckeElement::random(grading, count, &mut random);
        let whole = new.action(|chain, x, phase| element.add_image(chain, x, phase));
        let attempt = |(atkin_lehner, functionals): SignSpace| {
            let action = functionals.restrict(&whole);
            let bound = element.coefficient_bound(grading.weight, functionals.dimension(), 0);
            let factors = action.characteristic_polynomial(&bound).factor();
            if factors.iter().any(|&(_, exponent)| exponent > 1) {
                return Either::Right((atkin_lehner, functionals));
            }
            let factors =
                factors.into_iter().map(|(h, _)| h).filter(|h| h.degree() <= largest).collect();
            let element = element.clone();
            Either::Left(Part { functionals, atkin_lehner, element, action, factors })
        };
        let split: Vec<Part>;
        (split, pending) = pending.into_par_iter().partition_map(attempt);
        parts.extend(split.into_iter().filter(|part| !part.factors.is_empty()));
    }
    if pending.is_empty() { Splitting::new(grading, new, parts) } else { Err(fault("separated")) }
}

/// Some of the new functionals, with their Atkin–Lehner signs.
type SignSpace = (Option<Vec<i8>>, Functionals);

impl NewPart {
    fn new(space: &Arc<SymbolSpace>) -> Result<Option<Self>> {
        let (symbols, field) = (&space.symbols, space.field());
        let functionals = match space.old_projections() {
            Some(projections) => Functionals::kernel(&field.over_q(&projections.numerators)),
            None => Some(Functionals::all(space.basis.len() * field.degree())),
        };
        let Some(functionals) = functionals else { return Ok(None) };
        let edge = |(_, edge)| ManinSymbol { powers: [0, symbols.degree()], edge };
        let edges = symbols.surface.p1.symbols().map(edge).collect();
        let mut new = Self { space: space.clone(), functionals, edges };
        let grading = &symbols.grading;
        if new.functionals.dimension() > grading.newforms() * field.degree() {
            // From 7 on, T_p is larger on every Eisenstein series than on any cusp form.
            let p = primes_not_dividing(grading.level.get())
                .find(|&p| p >= 7)
                .expect("primes never end");
            let boundary = Cuspidal::new(space)?.on_boundary(p).map(|x| field.over_q(x));
            let eisenstein = boundary.numerators.height();
            let bound = HeckeElement::prime(p).coefficient_bound(grading.weight, 0, eisenstein);
            let factors = boundary.characteristic_polynomial(&bound).factor().into_iter();
            let killer = factors
                .fold(Polynomial::new(&[1.into()]), |product, (factor, _)| product * &factor);
            let action = new.action(|chain, x, phase| chain.add_hecke_image(p, x, phase));
            new.functionals = new.functionals.image(&action.evaluate(&killer));
        }
        Ok(Some(new))
    }

    /// The matrix of an operator. `add` adds to a chain its image of a symbol times a root of unity.
    fn action(&self, add: impl Fn(&mut Chain, ManinSymbol, Phase) + Sync) -> RationalMatrix {
        let degree = self.space.field().degree();
        let image = |chain: &mut Chain, &row: &usize| {
            add(chain, self.space.basis[row / degree], (row % degree) as u64 * ZETA)
        };
        &self.space.coordinates(&self.functionals.pivots, image) * &self.functionals.values
    }

    /// With a character there is one sign space, since the W_q lead to other spaces.
    fn sign_spaces(&self) -> Vec<SignSpace> {
        let (grading, size) = (&self.space.symbols.grading, self.functionals.dimension());
        if grading.character.order() > 1 {
            return vec![(None, Functionals::all(size))];
        }
        let mut sign_spaces = vec![(Vec::new(), Functionals::all(size))];
        for (q, exponent) in grading.level.factors() {
            let rows: Vec<_> =
                self.functionals.pivots.iter().map(|&row| self.space.basis[row]).collect();
            let w = &self.space.atkin_lehner(q.pow(exponent), &rows) * &self.functionals.values;
            let halves = |(signs, part): (Vec<i8>, Functionals)| {
                let w = part.restrict(&w);
                [1, -1].map(|sign: i8| {
                    let shift = &IntegerMatrix::identity(part.dimension()) * &BigInt::from(-sign);
                    ([&signs[..], &[sign]].concat(), part.image(&(&w - &shift.into())))
                })
            };
            let halves = sign_spaces.into_par_iter().flat_map_iter(halves);
            sign_spaces = halves.filter(|(_, part)| part.dimension() > 0).collect();
        }
        sign_spaces.into_iter().map(|(signs, part)| (Some(signs), part)).collect()
    }
}

impl Module for NewPart {
    /// Those with at most one X, whose images are the quickest to expand.
    fn symbols(&self) -> usize {
        self.edges.len() * (self.space.symbols.degree() + 1).min(2)
    }

    fn images(&self, x: &Symbol, primes: &[u64]) -> Result<IntegerMatrix> {
        let mut elements = vec![None, Some(HeckeElement::zeta())];
        elements.extend(primes.iter().map(|&p| Some(HeckeElement::prime(p))));
        let add = |chain: &mut Chain, element: &Option<HeckeElement>| {
            for &(number, c) in x {
                let (ManinSymbol { powers: [_, degree], edge }, i) =
                    (self.edges[number % self.edges.len()], number / self.edges.len());
                let symbol = ManinSymbol { powers: [i, degree - i], edge };
                chain.add_times(c, |chain| match element {
                    Some(element) => element.add_image(chain, symbol, 0),
                    None => chain.add_symbol(symbol, 0),
                });
            }
        };
        Ok((&self.space.coordinates(&elements, add) * &self.functionals.values).numerators)
    }

    fn on_basis(&self, _: &SymbolSpace) -> Option<IntegerMatrix> {
        Some(self.functionals.values.numerators.clone())
    }

    fn whole_space(&self) -> Option<&Arc<SymbolSpace>> {
        Some(&self.space)
    }
}
