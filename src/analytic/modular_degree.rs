//! The modular degree of a curve without its homology: about N operations in place of N².
//!
//! For a map of degree d and Manin constant c, d/c² = N·L/(2π·area), where L is the value at 2 of
//! the symmetric square without its Euler factors at the additive primes.

use std::collections::HashSet;

use num_bigint::BigInt;
use num_rational::Rational64;
use num_traits::{Signed, ToPrimitive};

use super::form::CurveForm;
use super::numerical::NumericalSymbols;
use super::series::WORD_BITS;
use super::symmetric_square::SymmetricSquare;
use crate::arith::modular::{mul_mod, pow_mod};
use crate::arith::primes::primes_not_dividing;
use crate::curve::isogeny::IsogenyGraph;
use crate::flint::ball::Ball;
use crate::homology::cusp::Cusp;
use crate::resources::estimates;
use crate::resources::meter::{Meter, require_within};
use crate::{Error, Result};

/// The error that is allowed in the degree of the optimal curve.
const TOLERANCE: f64 = 0.49;

/// Nearly every ball of that radius holds an integer, so as a check the midpoint must be this near to
/// one. The true error of a long sum is far below its proved bound, as the omitted terms cancel.
const NEARNESS: f64 = 0.01;
/// A sum that is estimated to take less time than this is taken to the error [`NEARNESS`].
const SHORT_SECONDS: f64 = 0.02;

/// The least map from X₀(N) to a curve.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Parametrisation {
    pub(crate) degree: u64,
    pub(crate) manin_constant: u32,
    pub(crate) is_optimal: bool,
    /// The conjecture on which these rest, if any.
    pub(crate) assumes: Option<Conjecture>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Conjecture {
    /// The optimal curve has Manin constant 1. This is proved for semistable curves.
    Manin,
    /// That, and the periods of Γ1(N) are the least Néron lattice of the class. It is needed only
    /// to tell which of several curves is the optimal one.
    ManinAndStevens,
}

/// The parametrisation of the form's curve, unless that would take over `patience` seconds of one
/// thread, by an estimate that is the same on every machine.
pub(crate) fn parametrisation(
    form: &CurveForm,
    patience: f64,
    meter: &dyn Meter,
) -> Result<Parametrisation> {
    let (class, square) = (form.isogeny_class()?, SymmetricSquare::new(form)?);
    let additive = form.factors().filter(|&(_, exponent)| exponent > 1);
    let factor = additive
        .fold(Ball::from_integer(&form.level.into(), WORD_BITS), |product, (p, _)| {
            product * square.euler_polynomial_at_two(p)
        });
    let factor_of = |i: usize| {
        &factor / (Ball::pi(WORD_BITS) * 2 * class.curves[i].period_lattice(WORD_BITS).area())
    };
    let seconds = square.seconds(TOLERANCE / factor_of(0).to_f64());
    estimates::announce("the symmetric square", seconds);
    require_within("the symmetric square", seconds, patience)?;

    let optimal = conjectural_optimal_curve(form, &class, meter)?;
    let factor = factor_of(optimal);
    let tolerance = if seconds < SHORT_SECONDS { NEARNESS } else { TOLERANCE };
    let ball = square.value_at_two(tolerance / factor.to_f64(), meter)? * factor;
    let isogeny = class.degrees[optimal][0];
    let degree = whole_degree(&ball).and_then(|degree| (degree * isogeny).to_u64());
    let manin_squared = class.relative_area(0) / class.relative_area(optimal) * i64::from(isogeny);
    let Some(degree) = degree else {
        let curve = &form.curve;
        return Err(Error::Unproved(format!(
            "the degree of {curve}, {ball:?}, is not one integer below 2^64"
        )));
    };
    Ok(Parametrisation {
        degree,
        manin_constant: manin_squared.to_integer().isqrt() as u32,
        is_optimal: optimal == 0,
        assumes: match class.curves.len() {
            1 => (!form.is_semistable()).then_some(Conjecture::Manin),
            _ => Some(Conjecture::ManinAndStevens),
        },
    })
}

/// The one positive integer in the ball, if it is near the midpoint.
fn whole_degree(ball: &Ball) -> Option<BigInt> {
    let is_near = |n: &BigInt| (ball - Ball::from_integer(n, WORD_BITS)).to_f64().abs() <= NEARNESS;
    ball.unique_integer().filter(|n| n.is_positive() && is_near(n))
}

/// The index of the curve whose lattice is the periods of Γ0(N).
///
/// Γ0(N)/Γ1(N) is (ℤ/N)ˣ, and the period of a matrix with lower right entry m is λ(1/m) − λ(0). The
/// periods of Γ1(N) are taken to be the least lattice of the class, so the answer is the least lattice
/// that also contains these differences.
pub(crate) fn conjectural_optimal_curve(
    form: &CurveForm,
    class: &IsogenyGraph,
    meter: &dyn Meter,
) -> Result<usize> {
    if class.curves.len() == 1 {
        return Ok(0);
    }
    let mut symbols = NumericalSymbols::new(form.clone())?;
    let mut at = |r| -> Result<[Rational64; 2]> {
        let word = |x: &BigInt| x.to_i64().expect("symbols are found in words");
        Ok(symbols.at(r, meter)?.map(|x| Rational64::new(word(x.numer()), word(x.denom()))))
    };
    let origin = at(Cusp::ZERO)?;
    let mut candidates: Vec<usize> = (0..class.curves.len()).collect();
    // The quotient of the two lattices is a group of rational points, so Mazur bounds its primes.
    let isogeny_primes = [2, 3, 5, 7]
        .into_iter()
        .filter(|&l| class.degrees[0].iter().any(|&d| u64::from(d) % l == 0));
    for m in isogeny_primes.flat_map(|l| generators(form, l)) {
        let value = at(Cusp::new(1, m as i64).expect("m is positive"))?;
        candidates.retain(|&i| {
            let [x, y] =
                [0, 1].map(|part| (value[part] - origin[part]) / class.period_ratios[i][part]);
            let is_period = (x + y).is_integer() && (x * 2).is_integer();
            is_period && (x.is_integer() || !class.lattices[i].rectangular)
        });
    }
    let least = candidates.into_iter().max_by_key(|&i| class.relative_area(i));
    least.ok_or_else(|| {
        Error::Unproved(format!("no curve isogenous to {} has the form's periods", form.curve))
    })
}

/// Small primes that generate (ℤ/N)ˣ modulo ℓth powers.
fn generators(form: &CurveForm, l: u64) -> Vec<u64> {
    // The maps x ↦ x^exponent mod modulus whose images, of the given orders, make up that quotient.
    let symbol = |(q, e): (u64, u32)| match (q, l) {
        (2, 2) => Some((1 << e.min(3), 1, 1 << (e.min(3) - 1))),
        _ if q == l && e > 1 => Some((q * q, q - 1, l)),
        _ => (q % l == 1).then(|| (q, (q - 1) / l, l)),
    };
    let symbols: Vec<(u64, u64, u64)> = form.factors().filter_map(symbol).collect();
    let order: u64 = symbols.iter().map(|&(.., order)| order).product();
    let (mut group, mut generators) = (HashSet::from([vec![1; symbols.len()]]), Vec::new());
    for m in primes_not_dividing(form.level) {
        if group.len() as u64 == order {
            break;
        }
        let times = |x: &Vec<u64>, k: u64| -> Vec<u64> {
            let product = |(&x, &(modulus, exponent, _))| {
                mul_mod(x, pow_mod(m, k * exponent, modulus), modulus)
            };
            x.iter().zip(&symbols).map(product).collect()
        };
        if !group.contains(&times(&vec![1; symbols.len()], 1)) {
            group = group.iter().flat_map(|x| (0..l).map(|k| times(x, k))).collect();
            generators.push(m);
        }
    }
    generators
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;

    /// Each class's optimal curve, and its last, against the homology.
    fn assert_degrees(levels: impl Iterator<Item = u64>) {
        for class in levels.flat_map(|level| crate::curves(level).unwrap()) {
            let last = class.curves.last().filter(|member| !member.optimal);
            for member in [class.optimal()].into_iter().chain(last) {
                let found = parametrisation(&CurveForm::new(&member.curve).unwrap(), 1e9, &());
                let found =
                    found.map(|found| (found.degree, found.manin_constant, found.is_optimal));
                let expected = (member.degree, member.manin_constant, member.optimal);
                assert_eq!(found, Ok(expected), "{}", member.label);
            }
        }
    }

    #[test]
    fn degrees_are_those_of_the_homology() {
        assert_degrees(
            (11..=64).chain([80, 121, 128, 162, 243, 256, 324, 405, 441, 768, 990, 1225]),
        );
    }

    #[test]
    #[ignore = "takes minutes"]
    fn degrees_are_those_of_the_homology_up_to_conductor_3000() {
        assert_degrees(11..=3000);
    }

    #[test]
    fn the_first_curve_of_rank_4_has_its_published_degree() {
        let form = CurveForm::new(&Curve::new([1, -1, 0, -79, 289]).unwrap()).unwrap();
        let found = parametrisation(&form, 1e9, &()).unwrap();
        assert_eq!((found.degree, found.assumes), (334976, None));
        assert!(parametrisation(&form, 1e-6, &()).unwrap_err().is_refusal());
    }

    #[test]
    fn a_wrong_euler_factor_gives_no_degree() {
        let mut form = CurveForm::new(&Curve::new([0, 0, 1, -7, 6]).unwrap()).unwrap();
        assert_eq!(parametrisation(&form, 1e9, &()).unwrap().degree, 1984);
        form.local_data[0].conductor_exponent = 2;
        assert!(matches!(parametrisation(&form, 1e9, &()), Err(Error::Unproved(_))));
        let wide = |x| Ball::from_f64(x, 64).widened(&Ball::from_f64(TOLERANCE, 64));
        assert_eq!([7.001, 7.3, 0.0].map(|x| whole_degree(&wide(x))), [Some(7.into()), None, None]);
    }
}
