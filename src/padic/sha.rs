//! The power of p in the order of Ш, by the formula of Mazur, Tate and Teitelbaum (Stein and Wuthrich,
//! *Algorithms for the arithmetic of elliptic curves using Iwasawa theory*).
//!
//! The leading coefficient is (1 − 1/α)²·#Ш·∏c_ℓ·Reg_p/(log γ)ʳ, over the square of the order of the torsion.
//! The series vanishes to at least the rank (Kato 2004, Theorem 17.4).
//! So if it has a term in Tʳ, and there are r
//! independent points, then the rank is r and the p-part of Ш is finite.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::frobenius::Frobenius;
use super::height::regulator;
use super::series::{PadicSeries, PadicSha, ReductionAtP, valuation};
use crate::arith::big::residue;
use crate::arith::modular::{kronecker, mul_mod};
use crate::arith::primes::primes;
use crate::curve::mordell_weil::height::Heights;
use crate::symbols::Symbols;
use crate::{Curve, Error, Point, Result};

/// The digits that are tried beyond those that a trivial Ш needs.
const MORE_DIGITS: [i32; 4] = [1, 3, 7, 15];
/// The number of primes whose a_q are tried, to prove that Galois maps onto GL₂(𝔽_p).
const WITNESSES: usize = 300;

/// Refuses a prime that we have no heights for.
pub(crate) fn require_suitable(symbols: &Symbols, p: u64) -> Result<()> {
    if Frobenius::new(symbols.form(), p, 1)?.reduction != ReductionAtP::Ordinary || p < 5 {
        let curve = &symbols.form().curve;
        return Err(Error::Input(format!(
            "we give p-adic heights only at good ordinary primes from 5 on, and {p} is not one for {curve}"
        )));
    }
    Ok(())
}

/// From a saturated basis, and the order of the torsion. `series(symbols, terms, digits)` computes the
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
    let tamagawa: BigInt = local_data.iter().map(|local| BigInt::from(local.tamagawa)).product();
    let others = BigRational::new(
        BigInt::from(p as i64 + 1 - curve.ap(p)).pow(2) * tamagawa,
        torsion.pow(2).into(),
    );
    let trivial = size - rank as i32 + valuation(&others, p);
    for more in MORE_DIGITS {
        let coefficients = series(symbols, rank + 1, (trivial + more).max(1) as u32)?.coefficients;
        if coefficients[..rank].iter().any(|c| c.valuation(p).is_some()) {
            return Err(Error::Unproved(format!(
                "the {p}-adic L-series of {curve} vanishes to less than the rank"
            )));
        }
        if let Some(leading) = coefficients[rank].valuation(p) {
            let (order_of_vanishing, sha_valuation) = (rank as u32, leading - trivial);
            return Ok(PadicSha {
                order_of_vanishing,
                regulator,
                sha_valuation,
                sha_valuation_is_bound: is_surjective(&curve, p),
            });
        }
    }
    Err(unproved(&format!("coefficient of T^{rank}")))
}

/// Whether some traces prove that Galois maps onto GL₂(𝔽_p), and so for p ≥ 5 onto GL₂(ℤ_p) (Serre,
/// *Propriétés galoisiennes des points d'ordre fini des courbes elliptiques*, Proposition 19).
fn is_surjective(curve: &Curve, p: u64) -> bool {
    let mut seen = [false; 3];
    for q in primes().filter(|&q| q != p && residue(&curve.discriminant(), q) != 0).take(WITNESSES)
    {
        let (a, norm) = (curve.ap(q), q % p);
        let square = (a * a) as u64 % p;
        if square != 0 {
            let symbol = kronecker(a * a - 4 * q as i64, p);
            // u = a²/q is none of 0, 1, 2 and 4, and no root of u² − 3u + 1.
            let is_exceptional = [1, 2, 4].iter().any(|u| u * norm % p == square)
                || (mul_mod(square, square, p) + mul_mod(norm, norm, p)) % p
                    == mul_mod(3 * square % p, norm, p);
            seen.iter_mut()
                .zip([symbol == 1, symbol == -1, !is_exceptional])
                .for_each(|(seen, is)| *seen |= is);
        }
    }
    seen == [true; 3]
}
