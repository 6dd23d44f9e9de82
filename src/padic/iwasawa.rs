//! Iwasawa's invariants: μ is the least valuation of a coefficient, and λ is the first place that has it.
//!
//! No number of coefficients bounds μ from below. But the series of some curves of the class are known to be
//! integral, and the ratios of the periods then give a *floor*. A coefficient that reaches the floor proves
//! both invariants. The manual's page on p-adic L-series has the arguments.

use num_bigint::BigInt;
use num_rational::{BigRational, Rational64};

use super::branch::Branch;
use super::frobenius::{Frobenius, ReductionAtP};
use super::riemann::{MazurTate, mazur_tate};
use super::series::{IwasawaInvariants, PadicSeries, valuation};
use crate::curve::isogeny::IsogenyGraph;
use crate::symbols::Symbols;
use crate::{Curve, Error, Result};

/// For each try, the number of coefficients, and their digits beyond the μ that is expected.
const TRIES: [(usize, i32); 7] = [(1, 1), (5, 1), (16, 1), (40, 2), (128, 1), (128, 4), (400, 1)];
/// At 2 the expected μ need not be attained, so only this many of the tries are made.
const TRIES_AT_2: usize = 6;
/// The largest degree pⁿ of an element θ_n of Mazur and Tate that is tried, for n ≥ 3.
const MOST_DEGREE: u64 = 3000;
/// At 2, the optimal curve is found if that raises the floor and should take at most so many seconds.
const SECONDS_FOR_A_FLOOR: f64 = 30.0;

/// The least valuation that has been seen, and the first power of T that has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Least {
    mu: i32,
    lambda: usize,
}

/// λ and μ of a branch. `series(symbols, terms, digits)` computes its series.
///
/// What is tried depends on the curve alone, so the result does not depend on the engine.
pub(crate) fn invariants(
    symbols: &mut Symbols,
    branch: Branch,
    series: impl FnMut(&mut Symbols, usize, u32) -> Result<PadicSeries>,
) -> Result<IwasawaInvariants> {
    let (p, floors) = (branch.p, floors(&symbols.form().isogeny_class()?, branch));
    let [lowest, highest] =
        [i32::min, i32::max].map(|pick| floors.iter().copied().fold(floors[0], pick));
    let found = match Frobenius::new(symbols.form(), p, 1)?.reduction {
        ReductionAtP::Supersingular => from_mazur_tate(symbols, branch, highest)?.to_vec(),
        _ => vec![from_series(symbols, p, highest, series)?],
    };
    let unproved = || Error::Unproved(format!("the Iwasawa invariants at {p} were not reached"));
    let found: Vec<Least> = found.into_iter().collect::<Option<_>>().ok_or_else(unproved)?;
    // At 2 only the optimal curve's series is known to be integral.
    let floor = match p {
        2 if lowest < highest => {
            let optimal = symbols.optimal_class(SECONDS_FOR_A_FLOOR)?;
            optimal.map_or(lowest, |(class, index)| self::floors(&class, branch)[index])
        }
        _ => highest,
    };
    if found.iter().any(|least| least.mu < floor) {
        return Err(Error::Unproved(format!("μ at {p} is below its lower bound")));
    }
    Ok(IwasawaInvariants {
        lambda: found.iter().map(|least| least.lambda as u32).collect(),
        mu: found.iter().map(|least| least.mu).collect(),
        are_proved: found.iter().all(|least| least.mu == floor),
        are_sprungs: found.len() == 2 && symbols.form().curve.ap(p) != 0,
    })
}

/// For each curve of a class, the floor that the first gets if its measure lies in that curve's lattice.
///
/// Twice the real or imaginary part of a period is a multiple of the least such period, times the number of
/// real components. The 2 is there because x and −x contribute equally.
fn floors(class: &IsogenyGraph, branch: Branch) -> Vec<i32> {
    let floor = |(curve, ratios): (&Curve, &[Rational64; 2])| {
        let (above, below) = ratios[branch.side()].into_raw();
        let below = BigInt::from(below) * branch.components(&class.curves[0]);
        valuation(&BigRational::new((above * curve.real_components()).into(), below), branch.p)
    };
    class.curves.iter().zip(&class.period_ratios).map(floor).collect()
}

/// Takes more terms until one has the `expected` valuation.
fn from_series(
    symbols: &mut Symbols,
    p: u64,
    expected: i32,
    mut series: impl FnMut(&mut Symbols, usize, u32) -> Result<PadicSeries>,
) -> Result<Option<Least>> {
    let mut best: Option<Least> = None;
    for &(terms, digits) in &TRIES[..if p == 2 { TRIES_AT_2 } else { TRIES.len() }] {
        if best.is_some_and(|best| best.mu <= expected) {
            break;
        }
        let coefficients = series(symbols, terms, (expected + digits).max(0) as u32)?.coefficients;
        let known = coefficients.iter().zip(0..);
        let known = known.filter_map(|(c, lambda)| Some(Least { mu: c.valuation(p)?, lambda }));
        // The constant term has more digits than the others, which may be hiding a smaller valuation.
        best = known.filter(|least| least.mu < expected + digits).chain(best).min();
    }
    Ok(best)
}

/// The same for the two signed series at a supersingular prime.
fn from_mazur_tate(
    symbols: &mut Symbols,
    branch: Branch,
    floor: i32,
) -> Result<[Option<Least>; 2]> {
    let mut found = [None::<Least>; 2];
    for n in (0..).take_while(|&n| n < 3 || branch.p.pow(n) <= MOST_DEGREE) {
        let best = &mut found[usize::from((n % 2 == 0) != (branch.p == 2))];
        if best.is_none_or(|best| best.mu > floor) {
            *best =
                signed_invariants(mazur_tate(symbols, branch, n)?, branch.p, n, floor).or(*best);
        }
    }
    Ok(found)
}

/// μ and λ of Pollack's plus series if n is odd, and of his minus one if it is even (for p = 2 the reverse), as far as the element
/// θ_n of Mazur and Tate shows them.
///
/// Modulo p and (1 + T)^(pⁿ) − 1, θ_n is that series times T^q, with q = pⁿ⁻¹ − pⁿ⁻² + … as far as p − 1 or
/// p² − p (Pollack 2003, Proposition 6.18). If a_p ≠ 0, the same holds for the series of Sprung.
fn signed_invariants(element: MazurTate, p: u64, n: u32, floor: i32) -> Option<Least> {
    let MazurTate { unit, multiples: mut theta } = element;
    let sizes = theta.iter().filter(|&&c| c != 0).map(|&c| crate::arith::factor::valuation(c, p));
    let content = sizes.min()?;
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
    let lambda = order.checked_sub(shift as usize)?;
    (mu <= floor || p == 2).then_some(Least { mu, lambda })
}
