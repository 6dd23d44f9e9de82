//! The p-adic L-series by Riemann sums of modular symbols (Stein and Wuthrich, *Algorithms for the
//! arithmetic of elliptic curves using Iwasawa theory*, §3).
//!
//! The measure of x + pⁿℤ_p is [x/pⁿ]⁺/αⁿ − [x/pⁿ⁻¹]⁺/αⁿ⁺¹, without the second term at a bad prime.
//! The nth sum adds it up against (1 + T)ʲ, over x = ζγʲ with ζ a root of unity and j < pᵏ, where
//! k is n − 1, or n − 2 for p = 2.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::branch::Branch;
use super::frobenius::{Frobenius, Quadratic, ReductionAtP};
use super::residues::Residues;
use super::series::{PadicNumber, PadicSeries};
use crate::advice::Setting;
use crate::arith::big::split_power;
use crate::arith::modular::{mul_mod, pow_mod};
use crate::homology::cusp::Cusp;
use crate::resources::meter::require_time;
use crate::symbols::Symbols;
use crate::symbols::engine::SECONDS_PER_EXACT_CUSP;
use crate::{Error, Result};

/// For adding the measure of one disc to one coefficient.
const SECONDS_PER_ADDITION: f64 = 2e-9;

/// The constant term comes from the interpolation formula, and is given to this many more digits.
pub(super) const EXTRA_DIGITS: u32 = 3;

/// More digits than a denominator of the symbols can cost.
pub(super) const GUARD_DIGITS: u32 = 64;

/// If no precision is asked for, it is what about this many symbols give.
const USUAL_SYMBOLS: f64 = 20_000.0;
/// A sum of more symbols than this is refused on any machine.
const MAX_SYMBOLS: f64 = 1e15;

/// The coefficients of T⁰, …, T^(terms−1), each to O(p^precision), from about p^(precision+1)
/// symbols, or the square of that at a supersingular prime. Needs `terms` ≥ 1.
pub(crate) fn series(
    symbols: &mut Symbols,
    branch: impl Into<Branch>,
    terms: usize,
    precision: u32,
) -> Result<PadicSeries> {
    let branch @ Branch { p, .. } = branch.into();
    let digits = precision + EXTRA_DIGITS + GUARD_DIGITS;
    let alpha = Frobenius::new(symbols.form(), p, digits)?;
    let bound = ErrorBound { alpha: &alpha, terms };
    let components = branch.components(&symbols.form().curve);
    let first = branch.first_cusps()?;

    // The n that is needed depends on the power of p in the symbols' denominator, which is known only
    // once an engine has found them. So start from that of the symbol at 0, which is never larger, and
    // raise n if need be. The factor 2 is there because x and −x contribute equally.
    let poles = |x: &BigRational| split_power((x * BigInt::from(2)).denom(), &p.into()).0;
    let at_zero = symbols.at(&[Cusp::ZERO])?.get(0)[branch.side()].clone();
    let first_guess = bound.least_level(precision, poles(&(at_zero / &components)));
    let mut n = if terms > 1 { first_guess } else { 0 };
    let (values, unit) = loop {
        let cusps =
            cusps(&alpha, n, terms).map_err(|error| bound.with_advice(error, precision, n))?;
        let values = symbols.at(&[&first[..], &cusps].concat())?;
        let unit = &values.units[branch.side()] / &components;
        match bound.least_level(precision, poles(&unit)) {
            needed if terms > 1 && needed > n => n = needed,
            _ => break (values, unit),
        }
    };

    let multiples: Vec<i64> = values.multiples.iter().map(|value| value[branch.side()]).collect();
    let (at_first, on_discs) = multiples.split_at(first.len());
    let constant = branch.constant_term(&alpha, at_first, &unit, digits);
    let known = |z: &Quadratic, precision| z.each_ref().map(|x| PadicNumber::new(x, p, precision));
    let mut coefficients = vec![known(&constant, precision + EXTRA_DIGITS)];
    if terms > 1 {
        let sum =
            riemann_sum(&alpha, n, terms, &totals(branch, n, on_discs), &(unit * BigInt::from(2)));
        if known(&sum[0], precision) != known(&constant, precision) {
            return Err(Error::Unproved(format!(
                "the {p}-adic measure does not interpolate L(E,1)"
            )));
        }
        coefficients.extend(sum[1..].iter().map(|z| known(z, precision)));
    }
    let curve = &symbols.form().curve;
    Ok(PadicSeries::new(curve, branch, &alpha, coefficients, values.assumes_manin_constant))
}

/// The precision of a Riemann sum if none is asked for.
pub(crate) fn usual_precision(symbols: &Symbols, p: u64, terms: usize) -> Result<u32> {
    Ok(ErrorBound { alpha: &Frobenius::new(symbols.form(), p, 1)?, terms }.usual_precision())
}

/// About how long the exact symbols of a sum take one thread.
pub(crate) fn seconds(symbols: &Symbols, p: u64, terms: usize, precision: u32) -> Result<f64> {
    let alpha = Frobenius::new(symbols.form(), p, 1)?;
    let n =
        if terms > 1 { ErrorBound { alpha: &alpha, terms }.least_level(precision, 0) } else { 0 };
    Ok(SECONDS_PER_EXACT_CUSP * symbols.terms_per_cusp() * (p as f64).powi(n as i32))
}

/// An element θ_n of Mazur and Tate, on the powers of γ below pⁿ.
pub(super) struct MazurTate {
    pub(super) unit: BigRational,
    /// Of the unit, modulo a power of p that fits in a word.
    pub(super) multiples: Vec<u64>,
}

pub(super) fn mazur_tate(symbols: &mut Symbols, branch: Branch, n: u32) -> Result<MazurTate> {
    let (p, level) = (branch.p, n + 1 + u32::from(branch.p == 2));
    Symbols::require_room((p as f64).powi(level as i32) / 2.0)?;
    let values = symbols.at(&Vec::from_iter(cusps_at(p, level)))?;
    let multiples: Vec<i64> = values.multiples.iter().map(|value| value[branch.side()]).collect();
    let unit =
        &values.units[branch.side()] * BigInt::from(2) / branch.components(&symbols.form().curve);
    Ok(MazurTate { unit, multiples: totals(branch, (1u64 << 62).ilog(p), &multiples) })
}

/// For each power of γ, the sum over the roots of unity of ωⁱ times the symbol, modulo pⁿ.
fn totals(branch: Branch, n: u32, multiples: &[i64]) -> Vec<u64> {
    let (ring, modulus) = (Residues::new(branch.p, n as usize), i128::from(branch.p.pow(n)));
    let weights: Vec<i128> =
        (1..=branch.p / 2).map(|a| branch.weight(&ring, a).to_i128_wrapping()).collect();
    let total = |row: &[i64]| {
        row.iter().zip(&weights).fold(0, |sum, (&x, w)| (sum + i128::from(x) * w) % modulus)
    };
    multiples.chunks(weights.len()).map(|row| total(row).rem_euclid(modulus) as u64).collect()
}

/// How far the nth sum is from the series.
struct ErrorBound<'a> {
    alpha: &'a Frobenius,
    terms: usize,
}

impl ErrorBound<'_> {
    /// The least n that proves `precision` digits, if the symbols have denominator p^poles.
    ///
    /// Two sums in a row differ by values of the measure times (1 + T)^(pᵏ) − 1, whose coefficients
    /// up to Tⁱ are divisible by pᵉ, with e = k − ⌊log_p i⌋. At a supersingular prime 1/α costs half a
    /// digit, n + 2 times; but for odd p the term with αⁿ⁺² is the same at p points, and gains one.
    fn least_level(&self, precision: u32, poles: u32) -> u32 {
        let p = self.alpha.p;
        let lost = 1 + u32::from(p == 2) + (self.terms as u64).saturating_sub(1).max(1).ilog(p);
        match self.alpha.reduction {
            ReductionAtP::Supersingular => 2 * (precision + poles + lost) + 1 + u32::from(p == 2),
            _ => (precision + poles).max(1) + lost,
        }
    }

    /// Adds the precision that would fit, to a refusal of the nth sum for its size.
    fn with_advice(&self, error: Error, precision: u32, n: u32) -> Error {
        let fits =
            |n: u32| Symbols::require_room((self.alpha.p as f64).powi(n as i32) / 2.0).is_ok();
        let fewer = |digits| n + self.least_level(digits, 0) - self.least_level(precision, 0);
        match (0..precision).rev().find(|&digits| fits(fewer(digits))) {
            Some(digits) if !fits(n) => {
                Error::TooLarge(format!("{error}; that is {}", Setting::Precision.of(digits)))
            }
            _ => error,
        }
    }

    fn usual_precision(&self) -> u32 {
        let symbols = |precision| (self.alpha.p as f64).powi(self.least_level(precision, 0) as i32);
        let least = u32::from(self.alpha.reduction != ReductionAtP::Supersingular);
        (least..).find(|&precision| symbols(precision + 1) > USUAL_SYMBOLS).expect("powers grow")
    }
}

/// The number of roots of unity in ℤ_p up to sign, and the order of γ modulo pⁿ.
fn shape(p: u64, n: u32) -> (usize, usize) {
    if p == 2 { (1, 1 << (n - 2)) } else { (p as usize / 2, p.pow(n - 1) as usize) }
}

/// The cusps of the nth sum: [`cusps_at`] n and then, at a good prime, at n − 1. None if n = 0.
fn cusps(alpha: &Frobenius, n: u32, terms: usize) -> Result<Vec<Cusp>> {
    let p = alpha.p;
    if n == 0 {
        return Ok(Vec::new());
    }
    let count = (p as f64).powi(n as i32) / 2.0;
    if count > MAX_SYMBOLS {
        return Err(Error::TooLarge(format!(
            "this precision needs about {p}^{n} modular symbols, and fewer would fit"
        )));
    }
    Symbols::require_room(count)?;
    require_time("this Riemann sum", SECONDS_PER_ADDITION * count / p as f64 * terms as f64)?;
    Ok((n - u32::from(alpha.is_good())..=n).rev().flat_map(|n| cusps_at(p, n)).collect())
}

/// The ζγʲ/pⁿ, by j and then ζ.
fn cusps_at(p: u64, n: u32) -> impl Iterator<Item = Cusp> {
    let (modulus, (roots, order), gamma) = (p.pow(n), shape(p, n), if p == 2 { 5 } else { 1 + p });
    let first: Vec<u64> = (1..=roots as u64).map(|a| pow_mod(a, modulus / p, modulus)).collect();
    let rows = std::iter::successors(Some(first), move |row| {
        Some(row.iter().map(|&x| mul_mod(x, gamma, modulus)).collect())
    });
    rows.take(order).flatten().filter_map(move |x| Cusp::new(x as i64, modulus as i64))
}

/// The first coefficients of the nth sum, from the [`totals`] at its cusps as multiples of `unit`.
fn riemann_sum(
    alpha: &Frobenius,
    n: u32,
    terms: usize,
    totals: &[u64],
    unit: &BigRational,
) -> Vec<Quadratic> {
    let (modulus, (_, order)) = (alpha.p.pow(n), shape(alpha.p, n));
    let (upper, lower) = totals.split_at(order);
    // Σ θⱼ(1 + T)ʲ by Horner's rule. Modulo pⁿ is enough for all the digits that are proved.
    let expand = |theta: &[u64]| {
        let mut sum = vec![0; terms];
        for &total in theta.iter().rev().cycle().take(order) {
            let mut carry = total;
            for c in &mut sum {
                (*c, carry) = ((*c + carry).min((*c + carry).wrapping_sub(modulus)), *c);
            }
        }
        sum.into_iter().map(|c| unit * BigInt::from(c))
    };
    let measure = |(first, second): (BigRational, BigRational)| {
        let [x, y] = alpha.divide([second, BigRational::zero()]);
        (0..n).fold([first - x, -y], |z, _| alpha.divide(z))
    };
    expand(upper).zip(expand(lower)).map(measure).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;
    use crate::Curve;
    use crate::newform::database::MemoryDatabase;
    use crate::symbols::Engine;

    fn series_of(curve: &Curve, engine: Engine, p: u64, precision: u32) -> Result<PadicSeries> {
        let database = MemoryDatabase::default();
        series(&mut Symbols::new(curve, engine, &database, &())?, p, 5, precision)
    }

    /// The rows are from Sage 10.8; the supersingular ones are plain sums of its modular symbols.
    #[test]
    fn reference_rows_come_out() {
        let rows = [
            include_str!("../../tests/data/padic_l.jsonl"),
            include_str!("../../tests/data/padic_l_more.jsonl"),
        ];
        for line in rows.iter().flat_map(|text| text.lines()) {
            let row: Value = serde_json::from_str(line).unwrap();
            let (curve, p) =
                (Curve::from_list(&row["ainvs"].to_string()), row["p"].as_u64().unwrap());
            let precision = |c: &Value| c["precision"].as_u64().unwrap() as u32;
            let found =
                series_of(&curve, Engine::Auto, p, precision(&row["coefficients"][1])).unwrap();
            let parts = [Some(found.coefficients), found.alpha_coefficients];
            for (key, found) in ["coefficients", "alpha_coefficients"].into_iter().zip(parts) {
                assert_eq!(found.is_some(), row[key].is_array());
                let expected = row[key].as_array().into_iter().flatten();
                for (found, expected) in found.iter().flatten().zip(expected) {
                    assert!(found.precision >= precision(expected));
                    let value = PadicNumber::new(&found.value, p, precision(expected)).value;
                    assert_eq!(value.to_string(), expected["value"], "{curve} at {p}");
                }
            }
        }
    }

    #[test]
    fn more_digits_never_change_the_earlier_ones() {
        let curves = [
            [0, -1, 1, 0, 0],
            [1, 0, 1, 4, -6],
            [1, 1, 1, 0, 0],
            [0, 0, 1, -1, 0],
            [0, 1, 1, 1, 0],
            [1, -1, 1, -1, 0],
        ];
        for (curve, p) in
            curves.map(|a| Curve::new(a).unwrap()).iter().flat_map(|c| [(c, 2), (c, 3)])
        {
            let all = |s: PadicSeries| {
                [s.coefficients, s.alpha_coefficients.unwrap_or_default()].concat()
            };
            let fine = all(series_of(curve, Engine::Exact, p, 2).unwrap());
            for precision in 0..2 {
                let rough = series_of(curve, Engine::Numerical, p, precision).unwrap();
                for (rough, fine) in all(rough).into_iter().zip(&fine) {
                    let rounded = PadicNumber::new(&fine.value, p, rough.precision);
                    assert_eq!(rounded, rough, "{curve} at {p}");
                }
            }
        }
    }

    #[test]
    fn the_first_curve_of_rank_4_has_order_4_at_5() {
        let curve = Curve::new([1, -1, 0, -79, 289]).unwrap();
        let series = series_of(&curve, Engine::Auto, 5, 1).unwrap();
        let values: Vec<String> = series.coefficients.iter().map(|c| c.value.to_string()).collect();
        assert_eq!(values, ["0", "0", "0", "0", "1"]);
    }

    #[test]
    fn additive_primes_composites_and_vast_sums_are_refused() {
        let curve = Curve::new([0, 0, 1, 0, -7]).unwrap();
        for (p, precision, cause) in [(3, 2, "additive"), (9, 2, "not a prime"), (7, 40, "symbols")]
        {
            let error = series_of(&curve, Engine::Auto, p, precision).unwrap_err();
            assert!(error.is_refusal() && error.to_string().contains(cause), "{error}");
        }
    }
}
