//! The component group Φ of A_f at a prime that divides the level once (Kohel and Stein; Conrad and Stein).
//!
//! The character group X of J₀(N) there is the divisors of degree 0 on the ideal classes of an Eichler order, where
//! a class has the squared length w, its number of units up to sign. Let X_f be its part in f's subspace, and Ψ the
//! cokernel of X → Hom(X_f, ℤ). Then Ψ ⊂ Φ, and #Φ = #Ψ²·(modular degree)/disc X_f.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::abelian::functionals::Functionals;
use crate::abelian::hecke::HeckeElement;
use crate::abelian::lattice::{Lattice, invariant_factors, stacked};
use crate::abelian::orbit::Orbit;
use crate::abelian::splitting::PRIME_COUNTS;
use crate::arith::big::{exact_quotient, residue};
use crate::arith::primes::PRIMES_BELOW_100;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::residue_polynomial::ResiduePolynomial;
use crate::newform::kernels::{SMALL, in_sign_space};
use crate::ternary::genus::Genus;
use crate::ternary::sign_space::SignSpace;
use crate::{Error, Result};

/// A sign space of up to this dimension is taken whole, which is quicker than a search.
const FEW_CLASSES: usize = 100;

pub(super) struct Components {
    /// That of Φ over the algebraic closure.
    pub(super) order: BigInt,
    /// A divisor and a multiple of that over 𝔽_p.
    pub(super) tamagawa: [BigInt; 2],
}

impl Components {
    /// The genus is that of the Eichler orders for p.
    pub(super) fn new(orbit: &Orbit, p: u64, genus: &Arc<Genus>, degree: &BigInt) -> Result<Self> {
        let fault = || {
            Error::Unproved(format!(
                "the component group of {} at {p} failed its checks",
                orbit.label
            ))
        };
        let atkin_lehner = orbit.atkin_lehner().ok_or_else(fault)?;
        let signs =
            atkin_lehner.values().rev().fold(0, |bits, &sign| 2 * bits + usize::from(sign < 0));
        let (space, units) = (SignSpace::new(genus, signs)?, genus.units());
        let scaled = |matrix: &IntegerMatrix, factor: &dyn Fn(usize) -> i64| {
            let entry =
                |i: usize, j| Fmpz::from(&(matrix.entry(i, j) * factor(space.classes[i] as usize)));
            IntegerMatrix::from_fn(matrix.height(), matrix.width(), entry)
        };
        // A function v gives the divisor v/w. A ternary class stands for 2^ω·w/#SO ideal classes.
        let functions = functions(orbit, genus, signs, space.dimension())?.ok_or_else(fault)?;
        let (_, divisors) =
            Lattice::spanned_by(&scaled(&functions, &|class| 12 / i64::from(units[class])))
                .ok_or_else(fault)?;
        let values = scaled(&divisors, &|class| units[class].into());
        let count = |class: usize| {
            (i64::from(genus.weights[class] * units[class]) << atkin_lehner.len()) / 24
        };
        let discriminant = (&scaled(&values, &count).transpose() * &divisors).determinant().abs();

        // Among the ideal classes a function takes these values, their negatives, and perhaps 0.
        let first = values.select_rows(&vec![0; values.height()]);
        let multiple =
            if space.dimension() < units.len() { 1 } else { 2 * i64::from(space.character != 0) };
        let differences =
            stacked(&[&values - &first, &values.select_rows(&[0]) * &BigInt::from(multiple)]);
        let inner = invariant_factors(&differences, &discriminant);
        let inner_order: BigInt = inner.iter().product();
        let excess = exact_quotient(&inner_order * degree, discriminant).ok_or_else(fault)?;
        let order = inner_order * &excess;

        // Frobenius acts as −W_p. If that is −1, it fixes the 2-torsion, whose rank is at most d.
        let (d, rank) =
            (orbit.dimension() as u64, inner.iter().filter(|n| n.is_even()).count() as u64);
        let ranks = match order.is_even() {
            false => [0, 0],
            true if is_inert_at_two(orbit) => [d, d],
            true => [rank.max(1), d.min(rank + excess.trailing_zeros().unwrap_or(0))],
        };
        let tamagawa = ranks
            .map(|rank| if atkin_lehner[&p] < 0 { order.clone() } else { BigInt::one() << rank });
        Ok(Self { order, tamagawa })
    }
}

/// A basis of the orbit's functions on a sign space of this dimension, as columns.
fn functions(
    orbit: &Orbit,
    genus: &Arc<Genus>,
    signs: usize,
    size: usize,
) -> Result<Option<IntegerMatrix>> {
    let (d, mut random) = (orbit.dimension(), Random::new(1));
    let kernels = in_sign_space(genus, signs, if size <= FEW_CLASSES { SMALL + 1 } else { d })?;
    for count in PRIME_COUNTS {
        let element = HeckeElement::random(orbit.grading(), count, &mut random);
        let last = element.terms.last().map_or(1, |&(p, _)| p as usize);
        let Some(h) = orbit.extended(last)?.system.polynomial_of(&element, 2) else { continue };
        let mut found = Vec::new();
        for kernel in &kernels {
            let killed = Functionals::kernel(&element.on_kernel(kernel)?.evaluate(&h).numerators);
            found.extend(
                killed.filter(|killed| killed.dimension() > 0).map(|killed| (kernel, killed)),
            );
        }
        if let [(kernel, killed)] = &found[..]
            && killed.dimension() == d
        {
            return Ok(Some(
                &kernel.values(None, &Vec::from_iter(0..size))? * &killed.values.numerators,
            ));
        }
    }
    Ok(None)
}

/// Whether an early a_p shows that O/2 is a field. The 2-part of Φ is then a cyclic module.
fn is_inert_at_two(orbit: &Orbit) -> bool {
    PRIMES_BELOW_100[..10].iter().any(|&p| {
        let polynomial =
            orbit.system.polynomial_of(&HeckeElement::prime(p), 2).map(|h| h.coefficients());
        let residues = Vec::from_iter(polynomial.iter().flatten().map(|c| residue(c, 2)));
        let factors = ResiduePolynomial::new(&residues, 2).irreducible_factors();
        factors.iter().any(|factor| factor.coefficients().len() == orbit.dimension() + 1)
    })
}
