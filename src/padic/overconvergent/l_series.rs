//! The p-adic L-series from the moments of its measure μ.
//!
//! With ℓ = log x/log γ, the coefficient of Tⁱ is ∫ (ℓ choose i) dμ over ℤ_p^×. On the disc of the
//! x = b + ps, log x = log b + log(1 + ps/b) is a power series in s.

use num_bigint::BigInt;
use num_rational::BigRational;
use rayon::prelude::*;
use rug::Integer;

use super::distribution::Distribution;
use super::lift::Eigensymbol;
use super::request::{MomentStore, Parity, Request};
use crate::analytic::form::CurveForm;
use crate::arith::big::{split_power, to_big};
use crate::arith::modular::kronecker;
use crate::homology::cusp::Cusp;
use crate::padic::branch::Branch;
use crate::padic::frobenius::{self, Frobenius, Quadratic};
use crate::padic::residues::{Residues, product_seconds};
use crate::padic::riemann::{EXTRA_DIGITS, GUARD_DIGITS};
use crate::padic::series::{PadicNumber, PadicSeries};
use crate::resources::meter::{Meter, require_time};
use crate::symbols::{Symbols, Twist};
use crate::{Error, Result};

/// The precision if none is asked for.
pub(crate) const USUAL_PRECISION: u32 = 20;

/// The digits lost at a supersingular prime, in dividing the lift by p² and its discs by α or α².
const SUPERSINGULAR_LOSS: u32 = 4;

/// The coefficients of T⁰, …, T^(terms−1), each to O(p^precision). Needs `terms` ≥ 1.
pub(crate) fn series(
    symbols: &Symbols,
    branch: impl Into<Branch>,
    terms: usize,
    precision: u32,
    store: &dyn MomentStore,
    meter: &dyn Meter,
) -> Result<PadicSeries> {
    let (branch @ Branch { p, .. }, digits) =
        (branch.into(), precision + EXTRA_DIGITS + GUARD_DIGITS);
    frobenius::require_suitable(symbols.form(), p)?;
    let (twist @ Twist { d, .. }, base) = Twist::to_least_level(symbols.form().clone())?;
    let rough = request(&base, d, branch, terms, precision);
    rough.require_room(d)?;
    require_time("this series", summing_seconds(rough, terms))?;

    let exact = symbols.exact_of(&base)?;
    let units = twist.units(exact.units.clone());
    // Twisting the minus symbol by an odd character multiplies two factors i.
    let sign = BigInt::from(if d < 0 && branch.side() == 1 { -1 } else { 1 });
    let unit = &units[branch.side()] * sign / branch.components(&symbols.form().curve);
    let request =
        request(&base, d, branch, terms, precision + split_power(unit.denom(), &p.into()).0);
    let alpha = Frobenius::new(symbols.form(), p, digits)?;
    let twisted = |r: Cusp| -> i64 {
        let (size, side) = (d.abs(), usize::from(request.parity == Parity::Minus));
        let shifted =
            |k: i64| Cusp::new(r.numerator() * size + k * r.denominator(), r.denominator() * size);
        let terms = (0..size).filter_map(|k| Some((kronecker(d, k as u64), shifted(k)?)));
        terms.map(|(chi, r)| i64::from(chi) * exact.multiples_at(r)[side]).sum()
    };
    let at_first = Vec::from_iter(branch.first_cusps()?.into_iter().map(twisted));
    let constant = branch.constant_term(&alpha, &at_first, &unit, digits);

    let symbol = Eigensymbol::new(request, &exact, store, meter)?;
    let (ring, unit) = (Residues::new(p, request.digits), unit * BigInt::from(symbol.content));
    let integrals = |part, factor: BigRational| {
        let discs = symbol.paths(part, d, branch.modulus() as i64);
        binomial_integrals(&ring, branch, &discs, terms).into_iter().map(move |x| x * &factor)
    };
    let sums: Vec<Quadratic> = if request.is_supersingular() {
        // The twist's α is χ(p) times the base's.
        let unit = unit / BigInt::from(p).pow(2);
        let second = integrals(1, &unit * BigInt::from(kronecker(d, p)));
        integrals(0, unit).zip(second).map(<Quadratic>::from).collect()
    } else {
        integrals(0, unit).map(|x| [x, BigRational::default()]).collect()
    };
    let known = |z: &Quadratic, precision| z.each_ref().map(|x| PadicNumber::new(x, p, precision));
    let coefficient =
        |sum| known(&(0..branch.modulus().ilog(p)).fold(sum, |z, _| alpha.divide(z)), precision);
    let mut coefficients: Vec<_> = sums.into_iter().map(coefficient).collect();
    if known(&constant, precision) != coefficients[0] {
        return Err(Error::Unproved(format!("the {p}-adic measure does not interpolate L(E,1)")));
    }
    coefficients[0] = known(&constant, precision + EXTRA_DIGITS);
    Ok(PadicSeries::new(&symbols.form().curve, branch, &alpha, coefficients, false))
}

/// About how long [`series`] takes one thread.
pub(crate) fn seconds(
    symbols: &Symbols,
    branch: Branch,
    terms: usize,
    precision: u32,
) -> Result<f64> {
    let (Twist { d, .. }, base) = Twist::to_least_level(symbols.form().clone())?;
    let request = request(&base, d, branch, terms, precision);
    Ok(request.seconds() + request.disc_seconds(d) + summing_seconds(request, terms))
}

/// The lift of a form that gives the integrals of its twist by d to O(p^precision).
///
/// In (log x)ᵐ, the coefficient of sʲ is pʲ over products of at most m integers with sum j, so it
/// has valuation at least j − min(j/p, m·log_p j), which increases from j = 2m on. The jth moment
/// is known modulo pⁿ⁻ʲ. Dividing by (log γ)ᵐ and by m! costs the rest.
fn request(form: &CurveForm, d: i64, branch: Branch, terms: usize, precision: u32) -> Request<'_> {
    let p = branch.p;
    let parity = if (d > 0) == (branch.side() == 0) { Parity::Plus } else { Parity::Minus };
    let request = Request { form, p, parity, digits: 0 };
    let precision = precision + if request.is_supersingular() { SUPERSINGULAR_LOSS } else { 0 };
    let (m, prime) = (terms - 1, p as usize);
    let needed = precision as usize + m * (1 + usize::from(p == 2)) + m / (prime - 1);
    let lost = |n: usize| (n / prime).min((m as f64 * (n as f64).log(p as f64) + 1e-6) as usize);
    let digits = (needed.max(2 * m).max(1)..).find(|&n| n - lost(n) >= needed);
    Request { digits: digits.expect("n − n/p grows"), ..request }
}

fn summing_seconds(Request { p, digits, .. }: Request, terms: usize) -> f64 {
    let products = p as f64 * digits as f64 * (terms as f64 + 4.0) * 2.0;
    products * product_seconds(digits as f64 * (p as f64).log2())
}

/// ∫ (ℓ choose i) dμ on a branch for i < `terms`, from the moments on each disc of its modulus.
fn binomial_integrals(
    ring: &Residues,
    branch: Branch,
    discs: &[Distribution],
    terms: usize,
) -> Vec<BigRational> {
    let (p, n) = (ring.p, ring.digits());
    // The logarithms are divided by p or 4, so they have two more digits.
    let finer = Residues::new(p, n + 2);
    let (logarithm, exponential) =
        (finer.logarithm_series(), ring.exponential_series(n.max(terms)));

    // ∫ (log x)ᵐ/m! on one disc. With y = ps/b, log(1 + y)ᵐ/m! = Σ s(j, m)·yʲ/j!.
    let on_disc = |b: usize| {
        crate::resources::team::checkpoint();
        let inverses = powers(ring, &(ring.inverse(b) * (branch.modulus() / p)), n);
        let weight = branch.weight(ring, b as u64);
        let mut centred = vec![Integer::new(); terms];
        for (j, row) in stirling_rows(ring, terms).take(n).enumerate() {
            let moment = ring.reduce(ring.reduce(&discs[b][j] * &inverses[j]) * &exponential[j]);
            centred.iter_mut().zip(&row).for_each(|(sum, s)| *sum += s * &moment);
        }
        let logs = powers(ring, &(finer.log(b, &logarithm) / p), terms);
        let shift: Vec<Integer> = logs.into_iter().zip(&exponential).map(|(x, c)| x * c).collect();
        let product = |m| {
            ring.reduce((0..=m).map(|i| &centred[i] * &shift[m - i]).sum::<Integer>() * &weight)
        };
        (0..terms).map(product).collect::<Vec<_>>()
    };
    let add = |x: Vec<Integer>, y: Vec<Integer>| x.into_iter().zip(y).map(|(x, y)| x + y).collect();
    let units = (1..discs.len()).into_par_iter().filter(|b| b % p as usize != 0);
    let totals = units.map(on_disc).reduce_with(add).expect("p > 1");

    // i!·(ℓ choose i) = Σ s(i, m)·ℓᵐ.
    let log_gamma = finer.log(if p == 2 { 5 } else { 1 + p }, &logarithm);
    let (log_powers, factorial) =
        (powers(&finer, &log_gamma, terms), |m| Integer::factorial(m as u32));
    let moments: Vec<Integer> =
        (0..terms).map(|m| Integer::from(factorial(m)) * &totals[m]).collect();
    let integral = |(i, row): (usize, Vec<Integer>)| {
        let sum: Integer =
            (0..=i).map(|m| ring.reduce(&row[m] * &moments[m]) * &log_powers[i - m]).sum();
        let denominator = Integer::from(factorial(i)) * &log_powers[i];
        BigRational::new(to_big(&ring.reduce(sum)), to_big(&denominator))
    };
    stirling_rows(ring, terms).take(terms).enumerate().map(integral).collect()
}

fn powers(ring: &Residues, x: &Integer, count: usize) -> Vec<Integer> {
    let powers = std::iter::successors(Some(1.into()), |y: &Integer| Some(ring.reduce(x * y)));
    powers.take(count).collect()
}

/// For j = 0, 1, …, the first coefficients s(j, m) of X(X − 1)…(X − j + 1).
fn stirling_rows(ring: &Residues, width: usize) -> impl Iterator<Item = Vec<Integer>> {
    let first: Vec<Integer> = (0..width).map(|m| u32::from(m == 0).into()).collect();
    (0u64..).scan(first, move |row, j| {
        let below = |m: usize| m.checked_sub(1).map_or_else(Integer::new, |m| row[m].clone());
        let next = (0..width).map(|m| ring.reduce(below(m) - &row[m] * j)).collect();
        Some(std::mem::replace(row, next))
    })
}
