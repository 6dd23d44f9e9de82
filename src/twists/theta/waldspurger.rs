//! Waldspurger's formula, for all the twists of one sign that are prime to a curve's additive primes.
//!
//! Fix a discriminant l* of the other sign, 1 or ± a prime, with L(E_l*, 1) ≠ 0. A twist d then
//! selects the order that is inert at the p | N where χ_l*(p)·χ_d(p) = −1, reading −a_p for χ_d(p)
//! if p | d. Its algebra is definite exactly when E_d has root number +1. With c(|d|) the
//! coefficients of that order's theta series,
//!
//! B(d) = κ·2^ω(gcd(d, N))·c(|d|)².
//!
//! The rational number κ is read off the first twist that does not vanish, and checked on the next
//! three, and on one for each bad prime that divides a d.
//!
//! At a prime level with l* = 1 this is Gross's theorem (*Heights and the special values of L-series*,
//! Proposition 13.5). In the other cases we have only those checks for our weights.

use std::ops::Range;

use num_rational::Rational64;
use num_traits::Zero;

use super::eigenseries::EvenTwists;
use super::gross::theta_series;
use super::series::ThetaSeries;
use super::window::Shape;
use crate::arith::factor::is_fundamental_discriminant;
use crate::arith::modular::{kronecker, prime_discriminant};
use crate::arith::primes::primes_in;
use crate::brandt::quaternion::classes::IdealClasses;
use crate::brandt::quaternion::eigenvector::Eigenvector;
use crate::brandt::quaternion::order::Order;
use crate::resources::machine::require_memory;
use crate::twists::discriminants::ResidueSymbol;
use crate::twists::family::{Family, Member};
use crate::twists::plain_series::PlainSeries;
use crate::{Error, Result};

/// The ideal classes of one algebra and their eigenvector take N times this.
const SECONDS_PER_IDEAL: f64 = 6e-6;
/// The rank that proves an eigenvector takes the square of its dimension times this.
const SECONDS_PER_RANK_STEP: f64 = 5e-10;
const SECONDS_PER_FORM: f64 = 3e-4;
/// For an entry of a form's table of weights modulo l.
const SECONDS_PER_WEIGHT: f64 = 4e-8;
/// For one unit of [`Shape::costs`].
const SECONDS_PER_WINDOW_STEP: f64 = 1e-9;
/// The norm a of a form's first vector is typically this times N^(2/3).
const TYPICAL_NORM_FACTOR: f64 = 1.5;
/// The setup takes N times this many bytes.
const SETUP_BYTES_PER_LEVEL: f64 = 200.0;
/// For an entry of a form's table of weights modulo l.
const BYTES_PER_WEIGHT: f64 = 8.0;
/// For a coefficient in the window.
const BYTES_PER_COEFFICIENT: f64 = 6.0;
/// For a term of a unary series, if the window is found as a product.
const BYTES_PER_SQUARE: f64 = 40.0;
/// The rows of such a product take N times this many bytes.
const PRODUCT_BYTES_PER_LEVEL: f64 = 600.0;

/// The coefficients that are held at once.
const WINDOW: i64 = 1 << 25;
/// Auxiliary primes are sought below this.
const AUXILIARY_BOUND: u64 = 300;
/// The number of non-zero values on which κ must come out the same.
const CHECKS: usize = 4;

/// The theta series of one sign of d, each made when a twist first calls for it.
#[derive(Debug)]
pub(crate) struct Waldspurger {
    /// l*.
    auxiliary: i64,
    bad_primes: Vec<BadPrime>,
    /// By the inert primes, as bits.
    formulas: Vec<Option<Formula>>,
    class: ClassAtTwo,
    /// The exponents that may be asked for.
    exponents: Range<i64>,
    window: Range<i64>,
    /// The sum of the series so far. No two have a term at the same fundamental discriminant.
    coefficients: Vec<i32>,
}

/// Where 2 is additive and divides d, the series serve one class of d at 2, and their exponent is its odd part.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct ClassAtTwo {
    /// The order of d at 2, or 0 for the one class of all other d.
    shift: u32,
    /// d modulo 2^(shift + 3).
    residue: i64,
}

impl ClassAtTwo {
    pub(super) fn of(d: i64, level: u64) -> Self {
        match d.trailing_zeros() {
            shift @ 1.. if level.is_multiple_of(4) => {
                Self { shift, residue: d.rem_euclid(8 << shift) }
            }
            _ => Self::default(),
        }
    }

    fn exponent(self, d: i64) -> i64 {
        d.abs() >> self.shift
    }
}

#[derive(Debug)]
struct BadPrime {
    is_additive: bool,
    /// d ↦ χ_d(p).
    symbol: ResidueSymbol,
    /// χ_l*(p).
    auxiliary: i8,
    ap: i8,
}

#[derive(Debug)]
struct Formula {
    series: ThetaSeries,
    /// κ.
    constant: Rational64,
    /// The bad primes, as bits, that divide a d at which κ has been checked with c(|d|) ≠ 0.
    checked_primes: usize,
    is_in_window: bool,
}

/// How a discriminant d behaves at the bad primes. Bit i of a set stands for the ith bad prime.
#[derive(Clone, Copy)]
struct LocalType {
    /// Those at which its order is inert. The algebra ramifies at the ones with an odd exponent.
    inert: usize,
    /// The multiplicative primes that divide d.
    dividing: usize,
}

/// The exact values against which a formula is checked.
struct Oracle<'a> {
    family: &'a Family,
    plain: &'a mut PlainSeries,
    bad_primes: &'a [BadPrime],
    class: ClassAtTwo,
}

impl Waldspurger {
    /// For the twists by d in `range`, which are all of one sign, unless no auxiliary prime is found.
    pub(crate) fn new(
        family: &Family,
        plain: &mut PlainSeries,
        range: &Range<i64>,
    ) -> Result<Option<Self>> {
        let Some(auxiliary) = auxiliary_discriminant(family, plain, range.start >= 0)? else {
            return Ok(None);
        };
        let local = |&p: &u64| BadPrime {
            is_additive: family.form.level.is_multiple_of(p * p),
            symbol: ResidueSymbol::new(p),
            auxiliary: kronecker(auxiliary, p) as i8,
            ap: family.form.curve.ap(p) as i8,
        };
        Ok(Some(Self {
            auxiliary,
            bad_primes: family.bad_primes.iter().map(local).collect(),
            formulas: (0..1 << family.bad_primes.len()).map(|_| None).collect(),
            exponents: if range.start < 0 { 1 - range.end..1 - range.start } else { range.clone() },
            class: ClassAtTwo::default(),
            window: 0..0,
            coefficients: Vec::new(),
        }))
    }

    /// Restricts it to the d of one class.
    pub(super) fn for_class(self, class: ClassAtTwo) -> Self {
        let shift = class.shift;
        let exponents = (self.exponents.start >> shift).max(1)
            ..(self.exponents.end >> shift) + i64::from(shift > 0);
        Self { class, exponents, ..self }
    }

    /// Whether a theorem covers the formula.
    pub(crate) fn is_proved(&self) -> bool {
        matches!(&self.bad_primes[..], [prime] if !prime.is_additive) && self.auxiliary == 1
    }

    /// Rough seconds and bytes for the whole range.
    pub(crate) fn cost(&self, level: u64) -> (f64, f64) {
        let Range { start, end } = self.exponents;
        let (n, l) = (level as f64, self.auxiliary.abs());
        // There are 2^(ω−1) algebras, each with about N/12 classes in orbits of 2^ω.
        let algebras = f64::from(1 << (self.bad_primes.len() - 1)).min((end - start) as f64);
        let forms = algebras * (1.0 + n / 12.0 / f64::from(1 << self.bad_primes.len()));
        let shape = Shape::new(level as i64, (TYPICAL_NORM_FACTOR * n.powf(2.0 / 3.0)) as i64, l);
        let windows = ((end - start) as f64 / WINDOW as f64).ceil();
        let middle = (start + end - WINDOW).max(2 * start) / 2;
        let [enumeration, product] = shape.costs(&(middle..end.min(middle + WINDOW)));
        let setup = SECONDS_PER_IDEAL * n * algebras
            + SECONDS_PER_RANK_STEP * forms * forms / algebras
            + forms * (SECONDS_PER_FORM + SECONDS_PER_WEIGHT * (l * l) as f64);
        let squares = (shape.modulus() * end as f64).sqrt() * rayon::current_num_threads() as f64;
        let bytes = SETUP_BYTES_PER_LEVEL * n
            + BYTES_PER_WEIGHT * forms * (l * l) as f64
            + BYTES_PER_COEFFICIENT * WINDOW.min(end - start) as f64;
        let seconds = setup + SECONDS_PER_WINDOW_STEP * forms * windows * enumeration.min(product);
        let product_bytes = BYTES_PER_SQUARE * squares + PRODUCT_BYTES_PER_LEVEL * n;
        (seconds, if product < enumeration { bytes + product_bytes } else { bytes })
    }

    /// Refuses a range too large for the machine.
    pub(crate) fn require_room(&self, level: u64) -> Result<()> {
        require_memory("the theta series", self.cost(level).1)
    }

    /// B(d) and c(|d|) for a twist of root number +1. It is fastest to ask in order of |d|.
    ///
    /// `None` if we find no series, which happens only where 2 divides d and is additive.
    pub(crate) fn birch_sum(
        &mut self,
        family: &Family,
        plain: &mut PlainSeries,
        member: Member,
    ) -> Result<Option<(Rational64, i32)>> {
        let exponent = self.class.exponent(member.d);
        if !self.window.contains(&exponent) {
            let first = exponent - (exponent - self.exponents.start) % WINDOW;
            self.window = first..self.exponents.end.min(first + WINDOW);
            self.coefficients.clear();
            self.coefficients.resize((self.window.end - self.window.start) as usize, 0);
            self.formulas.iter_mut().flatten().for_each(|formula| formula.is_in_window = false);
        }
        let local = LocalType::of(member.d, &self.bad_primes);
        let mut oracle = Oracle { family, plain, bad_primes: &self.bad_primes, class: self.class };
        let formula = match &mut self.formulas[local.inert] {
            Some(known) => known,
            place => {
                let (auxiliary, inert, shift) = (self.auxiliary, local.inert, self.class.shift);
                let mut calibrate = |series| Formula::calibrated(series, member.d, &mut oracle);
                let formula = if shift == 0 {
                    calibrate(series_of(family, inert, auxiliary)?)?
                } else {
                    let wanted = EvenTwists { family, auxiliary, inert, shift };
                    let similar = similar_discriminants(member.d, 1, &self.bad_primes, self.class);
                    let formula = wanted.series(similar).find_map(|series| calibrate(series).ok());
                    let Some(formula) = formula else { return Ok(None) };
                    formula
                };
                let reach = formula.reach(family, member.d);
                if reach >> shift < self.exponents.end {
                    let limit = "our theta series for this curve stops at";
                    return Err(Error::TooLarge(format!("{limit} |d| = {reach}")));
                }
                place.insert(formula)
            }
        };
        if !std::mem::replace(&mut formula.is_in_window, true) {
            formula.series.add_to(&mut self.coefficients, self.window.start);
        }
        let c = self.coefficients[(exponent - self.window.start) as usize];
        if local.dividing & !formula.checked_primes != 0 && c != 0 {
            formula.check_at_primes_of(member.d, &mut oracle)?;
        }
        let (numerator, denominator) = formula.constant.into_raw();
        let sum = local.square(c).and_then(|square| square.checked_mul(numerator));
        let sum =
            sum.ok_or_else(|| Error::TooLarge(format!("the L-ratio at {} passes 2^63", member.d)))?;
        Ok(Some((if denominator == 1 { sum.into() } else { Rational64::new(sum, denominator) }, c)))
    }
}

impl LocalType {
    fn of(d: i64, bad_primes: &[BadPrime]) -> Self {
        let (mut inert, mut dividing) = (0, 0);
        for (i, BadPrime { symbol, auxiliary, ap, is_additive }) in bad_primes.iter().enumerate() {
            let symbol = symbol.of(d);
            inert |= usize::from(auxiliary * if symbol == 0 { -ap } else { symbol } < 0) << i;
            dividing |= usize::from(symbol == 0 && !is_additive) << i;
        }
        Self { inert, dividing }
    }

    /// 2^ω(gcd(d, N))·c².
    fn square(self, c: i32) -> Option<i64> {
        i64::from(c).pow(2).checked_mul(1 << self.dividing.count_ones())
    }
}

/// The least l* of this sign, 1 or ± an odd prime of good reduction, with L(E_l*, 1) ≠ 0.
pub(super) fn auxiliary_discriminant(
    family: &Family,
    plain: &mut PlainSeries,
    is_negative: bool,
) -> Result<Option<i64>> {
    let primes =
        primes_in(3..AUXILIARY_BOUND).into_iter().filter(|l| !family.form.level.is_multiple_of(*l));
    let discriminants = [1].into_iter().chain(primes.map(|l| prime_discriminant(l as i64)));
    for auxiliary in discriminants.filter(|l| (*l < 0) == is_negative) {
        let member = family.member(auxiliary)?;
        if member.root_number > 0 && !plain.birch_sums(family, &[member])?[0].is_zero() {
            return Ok(Some(auxiliary));
        }
    }
    Ok(None)
}

pub(crate) fn no_series(d: i64) -> Error {
    Error::Unproved(format!("we found no theta series for the twist by {d}"))
}

fn series_of(family: &Family, inert: usize, auxiliary: i64) -> Result<ThetaSeries> {
    let primes = family.bad_primes.iter().enumerate();
    let inert = primes.filter(|(i, _)| inert >> i & 1 == 1).map(|(_, &p)| p).product();
    let form = &family.form;
    let classes = IdealClasses::new(Order::new(form.level, inert))?;
    let vector = Eigenvector::new(&classes, &form.curve, &form.atkin_lehner)?;
    Ok(theta_series(&classes, &vector.folded(), &vector.involution_signs, auxiliary))
}

impl Formula {
    /// Finds κ from the first twists that have the sign and the algebra of `like`, and fixes the sign
    /// of the series: the first coefficient that is not 0 is positive.
    fn calibrated(series: ThetaSeries, like: i64, oracle: &mut Oracle) -> Result<Self> {
        let constant = Rational64::ZERO;
        let mut formula = Self { series, constant, checked_primes: 0, is_in_window: false };
        let (mut coefficients, mut signs) = (Vec::new(), Vec::new());
        // A series that was fitted to its first coefficients is checked on as many later ones.
        let (class, fitted) = (oracle.class, formula.series.known_below);
        for d in similar_discriminants(like, 1, oracle.bad_primes, class).filter(|&d| d != 1) {
            if signs.len() >= CHECKS && class.exponent(d) < fitted {
                continue;
            }
            let exponent = oracle.class.exponent(d) as usize;
            if exponent > coefficients.len() {
                coefficients = vec![0; 4 * exponent];
                formula.series.add_to(&mut coefficients, 1);
            }
            let c = coefficients[exponent - 1];
            formula.check(d, c, oracle)?;
            signs.extend((c != 0).then_some(c.signum()));
            if signs.len() == CHECKS << usize::from(fitted > 0) {
                break;
            }
        }
        if signs[0] < 0 {
            formula.series.negate();
        }
        Ok(formula)
    }

    /// Checks the factor 2 at each bad prime of d, on the least twist that shows it. Needs c(|d|) ≠ 0.
    fn check_at_primes_of(&mut self, d: i64, oracle: &mut Oracle) -> Result<()> {
        let primes = oracle.family.bad_primes.iter().enumerate();
        for (i, &p) in primes.filter(|(_, p)| d % **p as i64 == 0) {
            for multiple in similar_discriminants(d, p as i64, oracle.bad_primes, oracle.class) {
                if self.checked_primes >> i & 1 == 1 || oracle.bad_primes[i].is_additive {
                    break;
                }
                let mut c = [0];
                self.series.add_to(&mut c, oracle.class.exponent(multiple));
                self.check(multiple, c[0], oracle)?;
            }
        }
        Ok(())
    }

    /// Compares the formula with the exact value at d. The first value that is not 0 gives κ.
    fn check(&mut self, d: i64, c: i32, oracle: &mut Oracle) -> Result<()> {
        let (family, local) = (oracle.family, LocalType::of(d, oracle.bad_primes));
        let birch = oracle.plain.birch_sums(family, &[family.member(d)?])?[0];
        let square = local.square(c).unwrap_or(0);
        if self.constant.is_zero() && square != 0 {
            if self.series.crude_bound(oracle.class.exponent(d)) >= f64::from(i32::MAX) {
                return Err(Error::TooLarge(
                    "the theta series of this curve is too long for our sums".into(),
                ));
            }
            self.constant = birch / square;
        }
        if birch != self.constant * square || birch.is_zero() != (c == 0) {
            let curve = &family.form.curve;
            return Err(Error::Unproved(format!("Waldspurger's formula fails for {curve} at {d}")));
        }
        self.checked_primes |= if c == 0 { 0 } else { local.dividing };
        Ok(())
    }

    /// A bound on |d|, for d of the sign of `like`, below which c(|d|) is known from c(|d|) mod 2³².
    ///
    /// A number n has at most 3.53·n^(1/3) divisors. So |a_n|/n ≤ 3.53·n^(−1/6), and the series of
    /// L(E_d, 1) is at most 8·(|d|√N/2π)^(5/6). The formula turns that into a bound on c.
    fn reach(&self, family: &Family, like: i64) -> i64 {
        let period = if like < 0 { &family.lattice.imaginary } else { &family.lattice.real };
        let constant = (*self.constant.numer() as f64 / *self.constant.denom() as f64).abs();
        let growth =
            8.0 * ((family.form.level as f64).sqrt() / std::f64::consts::TAU).powf(5.0 / 6.0);
        let reach = (f64::from(i32::MAX).powi(2) * constant * period.to_f64() / growth).powf(0.75);
        self.series.reach().min(reach as i64)
    }
}

/// The fundamental multiples of `step`, and 1, that have the sign and the algebra of d, by ascending size.
fn similar_discriminants(
    d: i64,
    step: i64,
    bad_primes: &[BadPrime],
    class: ClassAtTwo,
) -> impl Iterator<Item = i64> + Clone {
    let inert = |d| LocalType::of(d, bad_primes).inert;
    let is_allowed = move |e: i64| {
        let odd = e >> class.shift;
        (class.shift == 0 || e.rem_euclid(8 << class.shift) == class.residue)
            && bad_primes.iter().all(|prime| !prime.is_additive || prime.symbol.of(odd) != 0)
    };
    let multiples = (1..).map(move |k| k * step * d.signum());
    multiples.filter(move |&e| {
        is_allowed(e) && inert(e) == inert(d) && (e == 1 || is_fundamental_discriminant(e))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Curve;

    #[test]
    fn the_series_of_another_curve_is_not_accepted() {
        let family = |ainvs| Family::new(&Curve::new(ainvs).unwrap()).unwrap();
        let (own, other) = (family([0, -1, 1, -10, -20]), family([0, 1, 1, -9, -15]));
        let mut plain = PlainSeries::new(&own).unwrap();
        let bad_primes = Waldspurger::new(&own, &mut plain, &(-50..0)).unwrap().unwrap().bad_primes;
        let class = ClassAtTwo::default();
        let mut oracle = Oracle { family: &own, plain: &mut plain, bad_primes: &bad_primes, class };
        let mut calibrate =
            |source| Formula::calibrated(series_of(source, 1, 1).unwrap(), -3, &mut oracle);
        assert!(calibrate(&own).is_ok());
        assert!(matches!(calibrate(&other), Err(Error::Unproved(_))));
    }

    #[test]
    fn a_large_bad_prime_has_its_own_check() {
        let family = Family::new(&Curve::new([0, 0, 1, -7, 6]).unwrap()).unwrap();
        let mut plain = PlainSeries::new(&family).unwrap();
        let mut theta = Waldspurger::new(&family, &mut plain, &(-15231..-15230)).unwrap().unwrap();
        assert!(!theta.is_proved());
        let member = family.member(-3 * 5077).unwrap();
        theta.birch_sum(&family, &mut plain, member).unwrap();
        let formula = theta.formulas[1].as_mut().unwrap();
        assert_eq!(formula.checked_primes, 1);
        // A formula whose factor is wrong only there is caught.
        (formula.checked_primes, formula.constant) = (0, formula.constant / 2);
        assert!(matches!(theta.birch_sum(&family, &mut plain, member), Err(Error::Unproved(_))));
    }

    #[test]
    fn the_bounds_on_coefficients_hold() {
        let family = Family::new(&Curve::new([0, -1, 1, -10, -20]).unwrap()).unwrap();
        let (series, mut all) = (series_of(&family, 1, 1).unwrap(), vec![0; 5000]);
        series.add_to(&mut all, 1);
        assert!(all.iter().zip(1..).all(|(c, n)| f64::from(c.abs()) <= series.crude_bound(n)));
        let formula = |constant| Formula {
            series: series.clone(),
            constant,
            checked_primes: 0,
            is_in_window: false,
        };
        assert!(formula(1.into()).reach(&family, -3) > 1_000_000_000_000);
        assert!(formula(Rational64::new(1, 1 << 40)).reach(&family, -3) < 1_000_000);
    }
}
