//! What the period maps give of an orbit: in its Hecke field K, the ring O = ℤ\[a₁, a₂, …\], and its q-expansion.
//!
//! The values of the period map form a line over K, so a_n is known from Θ(T_n x) for one symbol x.
//! An element of O is kept as its coordinates in a short basis β₁ … β_d, since those in the powers
//! of a generator are d times as long. In f = Σ βᵢ·gᵢ, the gᵢ are a basis of the forms with integer
//! coefficients in the span of f's conjugates.

use num_bigint::BigInt;
use num_traits::Signed;
use rayon::prelude::*;

use super::coefficients::HeckeImages;
use super::hecke::{HeckeElement, ZETA};
use super::lattice::Lattice;
use super::orbit::Orbit;
use super::period_map::PeriodMap;
use crate::arith::primes::primes;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::dimension::Grading;
use crate::{Error, Result};

/// If one of the first few a_p generates K, it is the generator.
const PRIMES_TRIED: usize = 8;

/// Of an orbit of dimension d.
pub(super) struct HeckeRing {
    /// The period maps of sign + and −.
    pub(super) maps: [PeriodMap; 2],
    orbit: Orbit,
    images: HeckeImages,
    /// O, among the values of the first map.
    ring: Lattice,
    /// a₁, a₂, …, a row for each.
    pub(super) coefficients: IntegerMatrix,
    /// The matrices of a generator θ of K on the values of each map.
    pub(super) generator: [IntegerMatrix; 2],
    /// The minimal polynomial of θ.
    pub(super) polynomial: Polynomial,
    /// 1, θ, …, θ^(d − 1), a row for each.
    powers: IntegerMatrix,
}

/// The embeddings σ of K in ℂ.
pub(super) struct Embeddings {
    /// The σ(βᵢ), with a column for each σ.
    pub(super) matrix: ComplexMatrix,
    /// Whether K is totally real. If not it is a CM field, and conjugates are side by side.
    is_real: bool,
}

impl Embeddings {
    /// The column of the complex conjugate of an embedding.
    pub(super) fn conjugate(&self, column: usize) -> usize {
        if self.is_real { column } else { column ^ 1 }
    }
}

impl HeckeRing {
    /// `splitting` must generate the Hecke field.
    pub(super) fn new(
        maps: [PeriodMap; 2],
        mut orbit: Orbit,
        splitting: &HeckeElement,
    ) -> Result<Self> {
        let (plus, d) = (&maps[0], maps[0].dimension());
        let (grading, field) = (&plus.space.symbols.grading, plus.space.field());
        let failure = || Error::Unproved(format!("a Hecke ring of {grading} has the wrong rank"));
        // By Sturm's bound, these a_n generate O over ℤ[ζ].
        let (mut images, bound) = (HeckeImages::default(), grading.sturm_bound().max(1));
        images.copy(plus, &mut orbit, bound)?;
        HeckeImages::find(vec![(&mut images, plus, bound)]);
        let first = images.table(plus, bound);
        let zeta = plus.rotation(ZETA);
        let turned = std::iter::successors(Some(first.clone()), |rows| Some(rows * &zeta));
        let turned: Vec<_> = turned.take(field.degree()).collect();
        let spanning = (0..first.height()).flat_map(|n| turned.iter().map(move |rows| rows.row(n)));
        let (ring, _) =
            Lattice::spanned_by(&IntegerMatrix::from_rows(d, spanning)).ok_or_else(failure)?;
        let table = ring.coordinates(&first).ok_or_else(failure)?;
        let leading_sign = |j: usize| {
            let first = table.rows().map(|row| &row[j]).find(|c| !c.is_zero());
            if first.is_some_and(|c| BigInt::from(c).is_negative()) { -1 } else { 1 }
        };
        let ring = ring.with_signs(&(0..d).map(leading_sign).collect::<Vec<_>>());

        let simplest = if d == 1 { HeckeElement::default() } else { HeckeElement::zeta() };
        let single = primes().take(PRIMES_TRIED).map(HeckeElement::prime);
        let mut candidates = [simplest].into_iter().chain(single).chain([splitting.clone()]);
        let generates = |element: HeckeElement| {
            let action = plus.action(&element);
            let powers = action.krylov(&first.select_rows(&[0]), d);
            (powers.independent_rows().len() == d).then_some((element, action, powers))
        };
        let (element, action, powers) = candidates.find_map(generates).ok_or_else(failure)?;
        let bound = element.coefficient_bound(grading.weight, d, 0);
        Ok(Self {
            polynomial: RationalMatrix::from(action.clone()).characteristic_polynomial(&bound),
            generator: [action, maps[1].action(&element)],
            powers: ring.coordinates(&powers).ok_or_else(failure)?,
            coefficients: ring.coordinates(&first).ok_or_else(failure)?,
            orbit,
            images,
            ring,
            maps,
        })
    }

    pub(super) fn dimension(&self) -> usize {
        self.powers.height()
    }

    pub(super) fn grading(&self) -> &Grading {
        &self.maps[0].space.symbols.grading
    }

    /// Makes sure that each orbit knows so many coefficients. They cost about count² in all.
    pub(super) fn extend(orbits: &mut [Self], counts: &[usize]) -> Result<()> {
        for (f, &count) in orbits.iter_mut().zip(counts) {
            f.images.copy(&f.maps[0], &mut f.orbit, count)?;
        }
        let wanted =
            orbits.iter_mut().zip(counts).map(|(f, &count)| (&mut f.images, &f.maps[0], count));
        HeckeImages::find(wanted.collect());
        let wanted = orbits.par_iter_mut().zip(counts);
        let short = wanted.filter(|(f, count)| f.coefficients.height() < **count);
        short.try_for_each(|(f, &count)| {
            let fault = format!("a coefficient at {} is outside the Hecke ring", f.grading());
            let coefficients = f.ring.coordinates(&f.images.table(&f.maps[0], count));
            f.coefficients = coefficients.ok_or(Error::Unproved(fault))?;
            Ok(())
        })
    }

    /// The first coefficients, which must be known.
    pub(super) fn first(&self, count: usize) -> IntegerMatrix {
        IntegerMatrix::from_rows(self.dimension(), self.coefficients.rows().take(count))
    }

    /// The traces to ℚ of the first coefficients, which must be known.
    pub(super) fn traces(&self, count: usize) -> Vec<BigInt> {
        // Newton's identities give the traces of the powers of θ.
        let (h, d) = (self.polynomial.coefficients(), self.dimension());
        let mut sums = vec![BigInt::from(d)];
        for n in 1..d {
            let earlier: BigInt = (1..n).map(|i| &h[d - i] * &sums[n - i]).sum();
            sums.push(-earlier - &h[d - n] * n);
        }
        let sums = IntegerMatrix::from_fn(d, 1, |i, _| (&sums[i]).into());
        let traces = &self.first(count) * &self.on_ring_basis(&sums);
        (0..traces.height()).map(|n| traces.entry(n, 0)).collect()
    }

    /// The values on the βᵢ of an integral linear map, from those on the powers of θ.
    fn on_ring_basis(&self, on_powers: &IntegerMatrix) -> IntegerMatrix {
        let solution = RationalMatrix::quotient(&on_powers.transpose(), &self.powers.transpose());
        let integers = solution.and_then(RationalMatrix::into_integers);
        integers.expect("the map is integral on O").transpose()
    }

    /// β₁·v, …, β_d·v, for a row v among the values of the map of a sign.
    pub(super) fn multiples(&self, sign: usize, v: &IntegerMatrix) -> IntegerMatrix {
        self.on_ring_basis(&self.generator[sign].krylov(v, self.dimension()))
    }

    /// Elements of O as polynomials in θ.
    pub(super) fn in_powers(&self, elements: &IntegerMatrix) -> RationalMatrix {
        RationalMatrix::quotient(elements, &self.powers).expect("θ generates the field")
    }

    /// ζ and θ, as elements of O.
    pub(super) fn zeta_and_generator(&self) -> IntegerMatrix {
        let one = &self.first(1) * &self.ring.basis;
        let both = [&one * &self.maps[0].rotation(ZETA), &one * &self.generator[0]];
        let both = IntegerMatrix::from_rows(self.dimension(), both.iter().map(|x| x.row(0)));
        self.ring.coordinates(&both).expect("O contains them")
    }

    /// The embeddings, in the order in which [`ComplexMatrix::roots`] gives the σ(θ).
    ///
    /// If λ = σ(θ) is a root of h, then h(θ)/(θ − λ) = Σ λʲ·H_j(θ) projects on σ, where the H_j are
    /// the steps of Horner's rule for h.
    pub(super) fn embeddings(&self, bits: u32) -> Embeddings {
        let (h, d) = (self.polynomial.coefficients(), self.dimension());
        let start = IntegerMatrix::from_fn(1, d, |_, j| Fmpz::from_i64((j == 0).into()));
        let horner = |j: usize, i: usize| h.get(i + j + 1).map(Fmpz::from).unwrap_or_default();
        let steps = &IntegerMatrix::from_fn(d, d, horner)
            * &self.generator[0].transpose().krylov(&start, d);
        let steps = &self.ring.basis * &steps.transpose();
        let extended = bits + 2 * steps.bits();
        let roots = ComplexMatrix::roots(&self.polynomial, extended).row(0);
        let vandermonde = ComplexMatrix::from_fn([d, d], extended, |j, s| roots[s].pow(j as u64));
        let scaled = &ComplexMatrix::from_integers(&steps, extended) * &vandermonde;
        let ones = (&ComplexMatrix::from_integers(&self.first(1), extended) * &scaled).row(0);
        let matrix = scaled.map(|s, z| z / &ones[s]).rounded(bits);
        Embeddings { matrix, is_real: roots[0].im().is_exactly_zero() }
    }
}
