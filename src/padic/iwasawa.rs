//! Iwasawa's invariants: μ is the least valuation of a coefficient, and λ is the first place that has it.
//!
//! No number of coefficients bounds μ from below. At an odd prime of semistable reduction, the series of every
//! curve of the class is integral (Wuthrich 2014, Corollary 18).
//! That gives a floor, and a coefficient that reaches the floor proves both invariants.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::branch::Branch;
use super::frobenius::Frobenius;
use super::riemann::mazur_tate;
use super::series::{IwasawaInvariants, PadicSeries, ReductionAtP, valuation};
use crate::homology::cusp::Cusp;
use crate::symbols::Symbols;
use crate::{Error, Result};

/// For each try, the number of coefficients, and their digits beyond the lower bound on μ.
const TRIES: [(usize, i32); 7] = [(1, 1), (5, 1), (16, 1), (40, 2), (128, 1), (128, 4), (400, 1)];
/// At 2 the lower bound need not be attained, so only this many of the tries are made.
const TRIES_AT_2: usize = 6;
/// The largest degree pⁿ of an element θ_n of Mazur and Tate that is tried, for n ≥ 3.
const MOST_DEGREE: u64 = 3000;

/// λ and μ of a branch. `series(symbols, terms, digits)` computes its series.
pub(crate) fn invariants(
    symbols: &mut Symbols,
    branch: Branch,
    mut series: impl FnMut(&mut Symbols, usize, u32) -> Result<PadicSeries>,
) -> Result<IwasawaInvariants> {
    let alpha = Frobenius::new(symbols.form(), branch.p, 1)?;
    let floor = mu_lower_bound(symbols, branch)?;
    let mut found = [None, None];
    let is_done = |best: &Option<(i32, usize)>| best.is_some_and(|(mu, _)| mu <= floor);
    let signs = if alpha.reduction == ReductionAtP::Supersingular { 2 } else { 1 };
    if signs == 2 {
        for n in (0..).take_while(|&n| n < 3 || branch.p.pow(n) <= MOST_DEGREE) {
            let best = &mut found[usize::from((n % 2 == 0) != (branch.p == 2))];
            if !is_done(best) {
                *best = signed_invariants(symbols, branch, n, floor)?.or(*best);
            }
        }
    } else {
        for &(terms, digits) in &TRIES[..if branch.p == 2 { TRIES_AT_2 } else { TRIES.len() }] {
            if !is_done(&found[0]) {
                let coefficients =
                    series(symbols, terms, (floor + digits).max(0) as u32)?.coefficients;
                let known = coefficients
                    .iter()
                    .zip(0..)
                    .filter_map(|(c, i)| Some((c.valuation(branch.p)?, i)));
                // The constant term has more digits than the others, which may be hiding a smaller valuation.
                found[0] = known.filter(|&(mu, _)| mu < floor + digits).chain(found[0]).min();
            }
        }
    }
    let unproved =
        || Error::Unproved(format!("the Iwasawa invariants at {} were not reached", branch.p));
    let found: Vec<_> = found[..signs]
        .iter()
        .map(|best| best.filter(|&(mu, _)| mu >= floor).ok_or_else(unproved))
        .collect::<Result<_>>()?;
    Ok(IwasawaInvariants {
        lambda: found.iter().map(|&(_, lambda)| lambda as u32).collect(),
        mu: found.iter().map(|&(mu, _)| mu).collect(),
        are_proved: found.iter().all(|&(mu, _)| mu == floor),
    })
}

/// A lower bound on μ. At 2 it is only the valuation of twice the symbols' unit, as x and −x
/// contribute equally.
fn mu_lower_bound(symbols: &mut Symbols, branch: Branch) -> Result<i32> {
    let (p, side) = (branch.p, branch.side());
    if p == 2 {
        let unit = &symbols.at(&[Cusp::ZERO])?.units[side] * BigInt::from(2);
        return Ok(valuation(&(unit / branch.components(&symbols.form().curve)), p));
    }
    let graph = symbols.form().isogeny_class()?;
    let of_period = |i: usize| {
        let ratio = graph.period_ratios[i][side];
        valuation(&BigRational::new((*ratio.numer()).into(), (*ratio.denom()).into()), p)
    };
    Ok((0..graph.curves.len()).map(of_period).fold(0, i32::max))
}

/// μ and λ of Pollack's plus series if n is odd, and of his minus one if it is even (for p = 2 the reverse), as far as the element
/// θ_n of Mazur and Tate shows them.
///
/// Modulo p and (1 + T)^(pⁿ) − 1, θ_n is that series times T^q, with q = pⁿ⁻¹ − pⁿ⁻² + … as far as p − 1 or
/// p² − p (Pollack 2003, Proposition 6.18).
fn signed_invariants(
    symbols: &mut Symbols,
    branch: Branch,
    n: u32,
    floor: i32,
) -> Result<Option<(i32, usize)>> {
    let (p, (unit, mut theta)) = (branch.p, mazur_tate(symbols, branch, n)?);
    let Some(content) =
        theta.iter().filter(|&&c| c != 0).map(|&c| crate::arith::factor::valuation(c, p)).min()
    else {
        return Ok(None);
    };
    theta.iter_mut().for_each(|c| *c = *c / p.pow(content) % p);
    // Each pass divides by T, and leaves the remainder first.
    let mut remainder = |start: &usize| {
        (*start + 1..theta.len()).rev().for_each(|j| theta[j - 1] = (theta[j - 1] + theta[j]) % p);
        theta[*start] != 0
    };
    let order =
        (0..p.pow(n) as usize).find(|start| remainder(start)).expect("it is not zero modulo p");
    let shift: u64 = (1..n).rev().step_by(2).map(|k| p.pow(k) - p.pow(k - 1)).sum();
    let mu = valuation(&unit, p) + content as i32;
    // Only at the floor does reduction modulo p prove anything; above it the last n is the best guess.
    Ok(order
        .checked_sub(shift as usize)
        .map(|lambda| (mu, lambda))
        .filter(|_| mu <= floor || p == 2))
}
