//! The congruence number r of a rational newform f: the largest modulus to which f is congruent to a cusp form with
//! integer coefficients that is orthogonal to it.
//!
//! It is a multiple of the modular degree, and has the same power of p unless p² divides N (Agashe, Ribet and
//! Stein, *The modular degree, congruence primes, and multiplicity one*, Theorem 2.1).
//!
//! At the other primes we use the definition. If λ(g) is the part of f in g, then λ takes the cusp forms over ℤ
//! onto ℤ/r. Any two loops v and γ on X₀(N) give such a form, Σ (γ·T_n v)·qⁿ, whose λ is a fixed multiple of
//! f⁺(v)·f⁻(γ). Enough of those span all the forms over ℚ. By Sturm's bound the forms over ℤ are their saturation,
//! as vectors of #P¹(N)/6 coefficients. For an orbit of dimension d, λ has d values, and r is the index of λ of
//! the orbit's own forms.

use num_bigint::BigInt;
use num_integer::Integer;
use rayon::prelude::*;

use super::exact::ExactSymbols;
use crate::analytic::form::CurveForm;
use crate::arith::big::{residue, split_power};
use crate::arith::factor::{divisors, factor};
use crate::arith::modular::mul_mod;
use crate::arith::random::Random;
use crate::curve::coefficients;
use crate::homology::cusp::Cusp;
use crate::homology::genus::genus;
use crate::homology::loops::Loop;
use crate::homology::p1::MSymbol;
use crate::homology::path::convergents;
use crate::homology::relations::{Homology, Sign};
use crate::homology::tessellation::Tessellation;
use crate::linalg::saturation::{MOST_RANK, Saturation};
use crate::linalg::sparse::sum_in;
use crate::newform::database::OldformDatabase;
use crate::resources::estimates::announce;
use crate::resources::machine::{require_memory, roughly};
use crate::resources::team::checkpoint;
use crate::{Curve, Error, IsogenyClass, Level, Result};

/// The forms that are taken beyond the dimension, so that their span is nearly saturated.
const SPARE_FORMS: usize = 16;
/// Each try adds so many loops v to each form. One loop misses an oldform of small level a third of the time.
const LOOPS_PER_TRY: usize = 5;
const TRIES: usize = 6;

/// For one prime, in the cube of the genus.
const SECONDS_PER_ELIMINATION_STEP: f64 = 1.7e-9;
/// For the forms, in the square of the genus.
const SECONDS_PER_FORM_ENTRY: f64 = 5e-6;
/// A form has about twice the genus of coefficients, and is held both as integers and as residues.
const BYTES_PER_SQUARED_GENUS: f64 = 32.0;

/// The primes at which the modular degree does not settle it.
pub(crate) fn square_primes(level: Level) -> Vec<u64> {
    level.factors().into_iter().filter(|&(_, exponent)| exponent > 1).map(|(p, _)| p).collect()
}

/// The part λ that an orbit of newforms has in any cusp form.
pub(crate) trait Projection {
    /// So many coefficients of a basis of the orbit's forms over ℤ.
    fn forms(&self, count: usize) -> Vec<Vec<BigInt>>;

    /// For the loops from ∞ to v and to each γ, the image of λ under a fixed map that is one to one.
    fn parts(&self, v: Cusp, gammas: &[Cusp]) -> Vec<Vec<BigInt>>;
}

impl Projection for (&Curve, ExactSymbols) {
    fn forms(&self, count: usize) -> Vec<Vec<BigInt>> {
        vec![coefficients::of_curve(self.0, count).into_iter().skip(1).map(BigInt::from).collect()]
    }

    fn parts(&self, v: Cusp, gammas: &[Cusp]) -> Vec<Vec<BigInt>> {
        let part = |&gamma: &Cusp| {
            vec![(self.1.multiples_at(v)[0] * self.1.multiples_at(gamma)[1]).into()]
        };
        gammas.iter().map(part).collect()
    }
}

/// That of each of some classes of one level. It is refused if it should take more than so many seconds.
pub(crate) fn congruence_numbers(
    classes: &[&IsogenyClass],
    database: &dyn OldformDatabase,
    patience: f64,
) -> Result<Vec<u64>> {
    let Some(level) = classes.first().map(|class| class.newform.conductor) else {
        return Ok(Vec::new());
    };
    let mut numbers = Vec::from_iter(classes.iter().map(|class| class.optimal().degree.into()));
    complete(level, &mut numbers, || projections(classes, database), patience)?;
    let in_word = |n| u64::try_from(n).map_err(|_| Error::TooLarge("it is above 2^64".into()));
    numbers.into_iter().map(in_word).collect()
}

fn projections<'a>(
    classes: &[&'a IsogenyClass],
    database: &dyn OldformDatabase,
) -> Result<Vec<(&'a Curve, ExactSymbols)>> {
    let curves = classes.iter().map(|class| &class.optimal().curve);
    curves.map(|curve| Ok((curve, ExactSymbols::new(&CurveForm::new(curve)?, database)?))).collect()
}

/// Turns divisors of some congruence numbers, which are right but for the [`square_primes`], into those numbers.
pub(crate) fn complete<P: Projection, All: AsRef<[P]>>(
    level: Level,
    numbers: &mut [BigInt],
    projections: impl FnOnce() -> Result<All>,
    patience: f64,
) -> Result<()> {
    let primes = square_primes(level);
    if primes.is_empty() {
        return Ok(());
    }
    require_reach(level, primes.len(), patience)?;
    for (&p, exponents) in primes.iter().zip(exponents_at(level, &primes, projections()?.as_ref())?)
    {
        for (number, exponent) in numbers.iter_mut().zip(exponents) {
            let excess =
                exponent.checked_sub(split_power(number, &p.into()).0).ok_or_else(|| {
                    Error::Unproved(format!(
                        "a congruence number at level {level} lacks a known factor"
                    ))
                })?;
            *number *= BigInt::from(p).pow(excess);
        }
    }
    Ok(())
}

fn require_reach(level: Level, primes: usize, patience: f64) -> Result<()> {
    let genus = genus(level) as f64;
    let seconds = genus.powi(2)
        * (SECONDS_PER_FORM_ENTRY + SECONDS_PER_ELIMINATION_STEP * genus * primes as f64);
    if genus >= MOST_RANK as f64 {
        return Err(Error::TooLarge(format!(
            "with a square factor in the level we need a genus below {MOST_RANK}"
        )));
    }
    require_memory("it", BYTES_PER_SQUARED_GENUS * genus * genus)?;
    if seconds > patience {
        return Err(Error::TooLarge(format!(
            "it would take about {} s: give a time limit that allows that",
            roughly(seconds.ceil())
        )));
    }
    announce("a congruence number", seconds);
    Ok(())
}

/// For each prime, its exponent in the congruence number of each orbit.
pub(crate) fn exponents_at(
    level: Level,
    primes: &[u64],
    orbits: &[impl Projection],
) -> Result<Vec<Vec<u32>>> {
    let (rank, bound) = (genus(level) as usize, (level.index() / 6) as usize);
    let own = Vec::from_iter(orbits.iter().map(|orbit| orbit.forms(bound)));
    let mut forms = Forms::new(level, [rank + SPARE_FORMS, bound, own.iter().map(Vec::len).sum()]);
    let read = |_| {
        (0..LOOPS_PER_TRY).for_each(|_| forms.add_loop(orbits));
        let at = |&p: &u64| {
            let reduced = |x: &BigInt| residue(x, Saturation::modulus(p)) as i64;
            let joined = |(row, parts): (&Vec<i64>, &Vec<BigInt>)| {
                row.iter().copied().chain(parts.iter().map(reduced)).collect()
            };
            let lattice = Saturation::new(
                &Vec::from_iter(forms.rows.iter().zip(&forms.parts).map(joined)),
                bound,
                p,
            );
            (lattice.pivots.len() == rank).then_some(())?;
            let mut start = bound;
            let of_orbit = |basis: &Vec<Vec<BigInt>>| {
                let padded = |form: &Vec<BigInt>| {
                    form.iter().map(reduced).chain(vec![0; forms.parts[0].len()]).collect()
                };
                start += basis.len();
                exponent(
                    &lattice,
                    &Vec::from_iter(basis.iter().map(padded)),
                    bound,
                    start - basis.len(),
                )
            };
            own.iter().map(of_orbit).collect()
        };
        primes.iter().map(at).collect()
    };
    (0..TRIES).find_map(read).ok_or_else(|| {
        Error::TooLarge(format!(
            "the forms of level {level} need more than our 56 bits of precision"
        ))
    })
}

/// The power of p in the index of λ of an orbit's forms, in λ of the saturation. The values of λ start at this
/// column. `None` if the precision does not settle it.
fn exponent(lattice: &Saturation, own: &[Vec<i64>], bound: usize, start: usize) -> Option<u32> {
    let remainders = Vec::from_iter(own.iter().map(|form| lattice.remainder(form)));
    remainders.iter().all(|row| row[..bound].iter().all(|&x| x == 0)).then_some(())?;
    // Both lattices are taken times the power of p that clears every pivot.
    let (d, p, scale) = (own.len(), lattice.p, lattice.exponent());
    let values = |row: &[u64], shift: u32| {
        Vec::from_iter(
            row[start..start + d]
                .iter()
                .map(|&x| mul_mod(x, p.pow(shift), Saturation::modulus(p)) as i64),
        )
    };
    let of_all =
        lattice.pivots.iter().map(|pivot| values(&pivot.row, scale - pivot.valuation)).collect();
    let [all, own] = [of_all, remainders.iter().map(|row| values(row, 0)).collect()]
        .map(|rows: Vec<_>| Saturation::new(&rows, d, p));
    (all.pivots.len() == d && own.pivots.len() == d).then_some(())?;
    // A remainder is p^precision times a form, whose λ may have a denominator.
    (own.exponent() + scale < lattice.precision + all.pivots[0].valuation.min(scale))
        .then_some(())?;
    let volume =
        |values: &Saturation| values.pivots.iter().map(|pivot| pivot.valuation).sum::<u32>();
    volume(&own).checked_sub(volume(&all))
}

/// Random cusp forms.
struct Forms {
    homology: Homology,
    /// For each form, a₁ to a_bound.
    rows: Vec<Vec<i64>>,
    /// For each form, the values of λ for one orbit after another.
    parts: Vec<Vec<BigInt>>,
    random: Random,
}

impl Forms {
    fn new(level: Level, [count, bound, values]: [usize; 3]) -> Self {
        let homology = Homology::new(&Tessellation::new(level).into(), Sign::Plus);
        let (rows, parts) = (vec![vec![0; bound]; count], vec![vec![BigInt::ZERO; values]; count]);
        Self { homology, rows, parts, random: Random::new(1) }
    }

    /// Adds to each form that of one new v, with a γ of its own.
    fn add_loop(&mut self, orbits: &[impl Projection]) {
        let level = self.homology.surface.level();
        let v = Loop::random(level, &mut self.random).end();
        let gammas =
            Vec::from_iter(self.rows.iter().map(|_| Loop::random(level, &mut self.random)));
        let crossings = Vec::from_iter(gammas.iter().map(|gamma| gamma.crossings(&self.homology)));
        let ends = Vec::from_iter(gammas.iter().map(|gamma| gamma.end()));
        let parts = Vec::from_iter(orbits.iter().map(|orbit| orbit.parts(v, &ends)));
        for (i, sums) in self.parts.iter_mut().enumerate() {
            sums.iter_mut()
                .zip(parts.iter().flat_map(|parts| &parts[i]))
                .for_each(|(sum, x)| *sum += x);
        }
        let coefficients = |n: usize| {
            let chain = self.hecke_image(n as u64 + 1, v);
            crossings.iter().map(|terms| sum_in(terms, &chain)).collect()
        };
        let columns: Vec<Vec<i64>> =
            (0..self.rows[0].len()).into_par_iter().map(coefficients).collect();
        for (i, row) in self.rows.iter_mut().enumerate() {
            row.iter_mut().zip(&columns).for_each(|(x, column)| *x += column[i]);
        }
    }

    /// T_n{∞, v}, with a coefficient for each generator. At a bad prime T_p is U_p.
    fn hecke_image(&self, n: u64, v: Cusp) -> Vec<i32> {
        checkpoint();
        let (level, mut chain) =
            (self.homology.surface.level(), vec![0; self.homology.extension.len()]);
        for d in divisors(&factor(n)).into_iter().filter(|d| (n / d).gcd(&level.get()) == 1) {
            let (a, d) = ((n / d) as i64, d as i64);
            let image = |b| Cusp::new(a * v.numerator() + b * v.denominator(), d * v.denominator());
            for step in (0..d).filter_map(image).flat_map(convergents) {
                let term = self.homology.generator(MSymbol::of(step));
                chain[term.index()] += term.sign();
            }
        }
        // That is the place of the symbols that are 0.
        chain[0] = 0;
        chain
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::factor::valuation;
    use crate::newform::database::MemoryDatabase;

    /// From table 1 of Agashe, Ribet and Stein, with classes whose degree it is.
    #[test]
    fn congruence_numbers_are_the_published_ones() {
        for (level, expected) in [
            (37, &[2, 2][..]),
            (54, &[6, 6]),
            (64, &[4]),
            (99, &[12, 12, 12, 6]),
            (108, &[18]),
            (128, &[32, 32, 32, 32]),
            (242, &[176, 176]),
        ] {
            let classes = crate::curves(level).unwrap();
            let found =
                congruence_numbers(&Vec::from_iter(&classes), &MemoryDatabase::default(), 60.0);
            assert_eq!(found.unwrap(), expected, "{level}");
        }
    }

    /// The theorem, and so the whole method, since the degree comes from elsewhere.
    #[test]
    fn at_other_primes_the_definition_gives_the_modular_degree() {
        for level in [37, 57, 142, 210, 275, 389, 681] {
            let primes = [2, 3, 5, 7].into_iter().filter(|p| level % (p * p) != 0);
            let (primes, classes) = (Vec::from_iter(primes), crate::curves(level).unwrap());
            let orbits = projections(&Vec::from_iter(&classes), &MemoryDatabase::default());
            let found = exponents_at(Level::new(level).unwrap(), &primes, &orbits.unwrap());
            for (p, exponents) in primes.into_iter().zip(found.unwrap()) {
                let of_degrees = classes.iter().map(|class| valuation(class.optimal().degree, p));
                assert_eq!(exponents, Vec::from_iter(of_degrees), "{level} {p}");
            }
        }
    }
}
