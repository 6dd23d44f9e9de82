//! The power of p in the order of Ш, by the formula of Mazur, Tate and Teitelbaum (Stein and Wuthrich,
//! *Algorithms for the arithmetic of elliptic curves using Iwasawa theory*).
//!
//! The leading coefficient is (1 − 1/α)²·#Ш·∏c_ℓ·Reg_p/(log γ)ʳ, over the square of the order of the torsion.
//! The series vanishes to at least the rank (Kato 2004, Theorem 17.4).
//! So if it has a term in Tʳ, and there are r
//! independent points, then the rank is r and the p-part of Ш is finite.
//!
//! If L(E,1) ≠ 0 there is no height. At any odd prime that is not additive, the leading coefficient and the
//! formula then have the same local factor, so the conjecture says what the classical one does.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::frobenius::{Frobenius, ReductionAtP};
use super::height::regulator;
use super::series::{PadicNumber, PadicSeries, PadicSha, valuation};
use crate::arith::modular::{kronecker, mul_mod};
use crate::curve::local_data::tamagawa_product;
use crate::curve::mordell_weil::height::Heights;
use crate::homology::cusp::Cusp;
use crate::symbols::Symbols;
use crate::{Curve, Error, LocalData, Point, Result};

/// The digits that are tried beyond those that a trivial Ш needs.
const MORE_DIGITS: [i32; 4] = [1, 3, 7, 15];
/// The number of primes whose a_q are tried, to prove that Galois maps onto GL₂(𝔽_p).
const WITNESSES: usize = 300;
/// Frobenius on the cohomology takes a time that is linear in p.
const MOST_PRIME_FOR_HEIGHTS: u64 = 100_000;

/// L(E,1) over the real period.
fn l_ratio(symbols: &mut Symbols) -> Result<BigRational> {
    let [plus, _] = symbols.at(&[Cusp::ZERO])?.get(0);
    Ok(plus / BigInt::from(symbols.form().curve.real_components()))
}

/// Refuses a prime at which the conjecture says nothing, or needs heights that we do not have.
pub(crate) fn require_suitable(symbols: &mut Symbols, p: u64) -> Result<()> {
    let reduction = Frobenius::new(symbols.form(), p, 1)?.reduction;
    if p == 2 {
        Err(Error::Input("we give the p-part of Sha only at odd primes".into()))
    } else if !l_ratio(symbols)?.is_zero() {
        Ok(())
    } else if reduction != ReductionAtP::Ordinary || p < 5 {
        let curve = &symbols.form().curve;
        Err(Error::Input(format!(
            "we give p-adic heights only at good ordinary primes from 5 on, and {p} is not one for {curve}, which has positive rank"
        )))
    } else if p > MOST_PRIME_FOR_HEIGHTS {
        Err(Error::TooLarge(format!(
            "our limit for p-adic heights is a prime of {MOST_PRIME_FOR_HEIGHTS}"
        )))
    } else {
        Ok(())
    }
}

/// From L(E,1), unless that is 0.
///
/// At a split prime the series has a zero. It is simple, by the formula of Greenberg and Stevens, since the
/// logarithm of Tate's period is not 0 (Barré-Sirieix, Diaz, Gramain and Philibert).
pub(crate) fn in_rank_zero(
    symbols: &mut Symbols,
    p: u64,
    precision: u32,
) -> Result<Option<PadicSha>> {
    let (ratio, form) = (l_ratio(symbols)?, symbols.form());
    if ratio.is_zero() {
        return Ok(None);
    }
    let torsion: u32 = form.isogeny_class()?.torsion(0).structure.iter().product();
    let is_split = Frobenius::new(form, p, 1)?.reduction == ReductionAtP::Split;
    Ok(Some(PadicSha {
        order_of_vanishing: is_split.into(),
        regulator: PadicNumber::new(&BigRational::one(), p, precision + 2 * MORE_DIGITS[0] as u32),
        sha_valuation: valuation(&(ratio / tamagawa_over_torsion(&form.local_data, torsion)), p),
        sha_valuation_is_bound: is_surjective(&form.curve, p),
        rank: 0,
    }))
}

/// ∏c_ℓ over the square of the order of the torsion.
fn tamagawa_over_torsion(local_data: &[LocalData], torsion: u32) -> BigRational {
    BigRational::new(tamagawa_product(local_data), torsion.pow(2).into())
}

/// In positive rank, from a saturated basis and the order of the torsion. `series(symbols, terms, digits)` computes the
/// p-adic L-series.
pub(crate) fn sha(
    symbols: &mut Symbols,
    (points, torsion): (&[Point], u32),
    (p, precision): (u64, u32),
    mut series: impl FnMut(&mut Symbols, usize, u32) -> Result<PadicSeries>,
) -> Result<PadicSha> {
    let (curve, local_data, rank) =
        (symbols.form().curve.clone(), symbols.form().local_data.clone(), points.len());
    let heights = Heights::new(&curve, &local_data);
    let with_valuation = |more: i32| {
        let regulator =
            regulator(&heights, points, p, precision.max(2 * rank as u32) + 2 * more as u32);
        regulator.map(|regulator| regulator.valuation(p).map(|size| (regulator, size))).transpose()
    };
    let unproved = |what: &str| {
        Error::Unproved(format!("the {p}-adic {what} of {curve} could not be told from zero"))
    };
    let (regulator, size) =
        MORE_DIGITS.into_iter().find_map(with_valuation).ok_or_else(|| unproved("regulator"))??;

    // 1 − 1/α has the valuation of #E(𝔽_p).
    let others = tamagawa_over_torsion(&local_data, torsion)
        * BigInt::from(p as i64 + 1 - curve.ap(p)).pow(2);
    let trivial = size - rank as i32 + valuation(&others, p);
    for more in MORE_DIGITS {
        let coefficients = series(symbols, rank + 1, (trivial + more).max(1) as u32)?.coefficients;
        if coefficients[..rank].iter().any(|c| c.valuation(p).is_some()) {
            return Err(Error::Unproved(format!(
                "the {p}-adic L-series of {curve} vanishes to less than the rank"
            )));
        }
        if let Some(leading) = coefficients[rank].valuation(p) {
            return Ok(PadicSha {
                order_of_vanishing: rank as u32,
                rank: rank as u32,
                regulator,
                sha_valuation: leading - trivial,
                sha_valuation_is_bound: is_surjective(&curve, p),
            });
        }
    }
    Err(unproved(&format!("coefficient of T^{rank}")))
}

/// Whether some traces prove that Galois maps onto GL₂(𝔽_p), and so for p ≥ 5 onto GL₂(ℤ_p) (Serre,
/// *Propriétés galoisiennes des points d'ordre fini des courbes elliptiques*, Proposition 19).
///
/// At 3, a trace other than 0 with determinant −1 is an element of order 8, and there is one of order 3 unless
/// the discriminant is a cube. Together they generate GL₂(𝔽₃). That suffices if 3 is not additive (Wuthrich 2014).
fn is_surjective(curve: &Curve, p: u64) -> bool {
    if p == 3 {
        let has_order_8 = |q: u64| q % 3 == 2 && curve.ap(q) % 3 != 0;
        let discriminant = curve.discriminant();
        return discriminant.cbrt().pow(3) != discriminant
            && curve.good_primes().take(WITNESSES).any(has_order_8);
    }
    let mut seen = [false; 3];
    for q in curve.good_primes().filter(|&q| q != p).take(WITNESSES) {
        let (a, norm) = (curve.ap(q), q % p);
        let square = (a * a) as u64 % p;
        if square != 0 {
            let symbol = kronecker(a * a - 4 * q as i64, p);
            // u = a²/q is none of 0, 1, 2 and 4, and no root of u² − 3u + 1.
            let is_exceptional = [1, 2, 4].iter().any(|u| u * norm % p == square)
                || (mul_mod(square, square, p) + mul_mod(norm, norm, p)) % p
                    == mul_mod(3 * square % p, norm, p);
            let shown = [symbol == 1, symbol == -1, !is_exceptional];
            seen.iter_mut().zip(shown).for_each(|(seen, is)| *seen |= is);
        }
    }
    seen == [true; 3]
}
