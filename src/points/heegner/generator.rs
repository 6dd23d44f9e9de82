//! A point of infinite order in rank 1, from a Heegner point.
//!
//! The trace is m·G + torsion, where G has the height that Birch and Swinnerton-Dyer predict and m
//! comes from the formula of Gross and Zagier. The trace is divided by m in ℂ/Λ, so the precision
//! depends on G alone. Nothing here need be proved: the point is checked exactly.

use std::f64::consts::LN_2;

use rayon::prelude::*;

use super::forms::{Orbit, Part, WeightedRoot};
use super::hypothesis::LARGEST_PRODUCT;
use crate::Curve;
use crate::analytic::form::CurveForm;
use crate::analytic::series::{integral, integral_to_bits};
use crate::analytic::truncation::terms_for_log_error;
use crate::analytic::twisted;
use crate::arith::factor::is_fundamental_discriminant;
use crate::arith::modular::kronecker;
use crate::curve::coefficients::{self, BYTES_PER_TERM, require_room};
use crate::curve::mordell_weil::basis::Basis;
use crate::curve::mordell_weil::uniformisation::{Logarithm, Uniformisation};
use crate::flint::ball::Ball;
use crate::points::class::Class;
use crate::resources::deadline::Deadline;
use crate::resources::estimates;

/// The time for a term in machine words, for a term in balls, and what each unit of precision adds to
/// the latter. A precision P means an error of exp(−P).
const SECONDS_PER_WORD_TERM: f64 = 3e-9;
const SECONDS_PER_BALL_TERM: f64 = 1.5e-7;
const SECONDS_PER_BALL_DIGIT: f64 = 1.5e-10;

/// Minus the logarithm of the least error that sums in machine words reach.
const WORD_PRECISION: f64 = 48.0;

/// Sums that take longer than this are shared between the threads.
const PARALLEL_SECONDS: f64 = 0.2;

/// The discriminants that may fail before the method is given up.
const ATTEMPTS: usize = 3;
/// The most discriminants whose costs are compared at once.
const MOST_COMPARED: f64 = 200.0;
/// They are compared at this much more precision than twice the height.
const COMPARISON_MARGIN: f64 = 8.0;
/// The error to which m² = ĥ(trace)/ĥ(G) is computed.
const SQUARE_ERROR: f64 = 0.002;
/// A fraction is taken for m if its square is this near to that value.
const SQUARE_TOLERANCE: f64 = 0.004;
/// The largest denominator of such a fraction.
const MOST_DENOMINATOR: i64 = 8;
/// The error in L(E_D,1) that estimates of time assume.
const ASSUMED_TWIST_ERROR: f64 = 1e-4;
/// The least precision that is likely to recognise G is twice its height, plus this.
const LEAST_MARGIN: f64 = 6.0;
/// The last precision tried is that, plus twice what the bad primes can take from the height, plus this.
const LAST_MARGIN: f64 = 30.0;
/// No sum is taken to a lower precision.
const LOWEST_PRECISION: f64 = 24.0;
/// A first sum in balls is taken to this multiple of the least likely precision.
const FIRST_BALL_FACTOR: f64 = 1.25;
/// But it stays this far below the last precision.
const FIRST_BALL_GAP: f64 = 24.0;
/// The lattice has this many bits more than the sums.
const GUARD_BITS: u32 = 48;

impl Class {
    /// Adds a point to the empty `basis` of one curve. `None` if that fails, or would take too long.
    pub(in crate::points) fn add_heegner_point(
        &self,
        index: usize,
        basis: &mut Basis,
        deadline: Deadline,
    ) -> Option<()> {
        let mut form = self.form.clone();
        let predicted = self.predicted_regulator(index);
        let height = predicted.to_f64();
        let discriminants = (3..LARGEST_PRODUCT / self.form.level).map(|d| -(d as i64));
        let mut discriminants = discriminants.filter(|&d| is_suitable(&self.form, d));
        // A greater height needs longer sums, so it pays to compare more discriminants first.
        let batch = (2.0 + height / 2.0).min(MOST_COMPARED) as usize;
        let mut attempts = 0;
        // Each orbit begins by trying up to N residues, and its series has more terms than that.
        let least_seconds = coefficients::seconds(form.level as f64) * batch as f64;
        while attempts < ATTEMPTS && least_seconds < deadline.seconds_left() {
            let mut orbits: Vec<Orbit> =
                discriminants.by_ref().take(batch).map(|d| Orbit::new(&form, d)).collect();
            orbits.first()?;
            orbits.sort_by_cached_key(|orbit| {
                (1e9 * seconds(&form, orbit, Part::Real, 2.0 * height + COMPARISON_MARGIN)) as u64
            });
            for orbit in orbits {
                let estimate = seconds(&form, &orbit, Part::Real, 2.0 * height);
                estimates::announce("a Heegner point", estimate);
                (estimate < deadline.seconds_left()).then_some(())?;
                let square = self
                    .heegner_height(&mut form, index, orbit.d, &predicted, SQUARE_ERROR)
                    .ok()?;
                let Some((numerator, denominator)) = root_of(square.to_f64()) else { continue };
                // The exponent of the torsion subgroup kills the cusps too.
                let exponent = i64::from(basis.torsion.structure.last().copied().unwrap_or(1));
                let multiplier = exponent * denominator * i64::from(self.manin_constants[index]);
                let divisor = exponent * numerator;
                let division = Division { orbit: &orbit, twisted_from: None, multiplier, divisor };
                if division.find(&mut form, basis, height, deadline)? {
                    return Some(());
                }
                attempts += 1;
                if attempts == ATTEMPTS {
                    break;
                }
            }
        }
        None
    }
}

/// Whether each bad prime splits, or ramifies without forcing the trace to be torsion.
fn is_suitable(form: &CurveForm, d: i64) -> bool {
    let mut primes = form.factors().zip(&form.atkin_lehner);
    let allows = |((q, exponent), &(_, sign)): ((u64, u32), &(u64, i8))| match kronecker(d, q) {
        0 => exponent == 1 && sign == 1,
        symbol => symbol == 1,
    };
    d & 3 < 2 && primes.all(allows) && is_fundamental_discriminant(d)
}

/// The square root as a positive fraction. It need not be an integer, as G is √#Ш times a generator.
pub(super) fn root_of(square: f64) -> Option<(i64, i64)> {
    let near = |denominator: i64| {
        let numerator = (square.sqrt() * denominator as f64).round();
        let miss = (numerator / denominator as f64).powi(2) - square;
        (numerator >= 1.0 && miss.abs() < SQUARE_TOLERANCE)
            .then_some((numerator as i64, denominator))
    };
    (1..=MOST_DENOMINATOR).find_map(near)
}

/// About how long one thread takes to find the index, and the trace to within exp(−precision).
fn seconds(form: &CurveForm, orbit: &Orbit, part: Part, precision: f64) -> f64 {
    let lengths =
        orbit.terms_of(part).map(|term| terms_for_log_error(term.tau.y(), -precision) as f64);
    let (total, longest) =
        lengths.fold((0.0, 0f64), |(total, longest), n| (total + n, longest.max(n)));
    let each = if precision <= WORD_PRECISION {
        SECONDS_PER_WORD_TERM
    } else {
        SECONDS_PER_BALL_TERM + SECONDS_PER_BALL_DIGIT * precision
    };
    let twist = twisted::terms(form.level, orbit.d, ASSUMED_TWIST_ERROR) as f64;
    total * each + coefficients::seconds(longest.max(twist))
}

/// The equation divisor·z(G) ≡ multiplier·Σλ(τ) mod Λ, of which only one part is used.
pub(super) struct Division<'a> {
    pub(super) orbit: &'a Orbit,
    /// If G is on the twist by D, the curve of the Heegner points. Its imaginary periods are the twist's real ones.
    pub(super) twisted_from: Option<&'a Curve>,
    pub(super) multiplier: i64,
    pub(super) divisor: i64,
}

impl Division<'_> {
    /// Whether G was found, and added to the basis. `None` if time or memory is short.
    ///
    /// To recognise x = a/d² takes an error below 1/d⁴, and ln d² is about ĥ(G), but for what the
    /// bad primes take from the height. The precision rises from the least that is likely to do.
    pub(super) fn find(
        &self,
        form: &mut CurveForm,
        basis: &mut Basis,
        height: f64,
        deadline: Deadline,
    ) -> Option<bool> {
        let least = 2.0 * height + LEAST_MARGIN;
        let most = least + 2.0 * basis.heights.largest_deficit() + LAST_MARGIN;
        let mut precision =
            if least < LOWEST_PRECISION { LOWEST_PRECISION } else { least.max(WORD_PRECISION) };
        if precision > WORD_PRECISION {
            precision = (most - FIRST_BALL_GAP).min(FIRST_BALL_FACTOR * least);
        }
        loop {
            let map =
                Uniformisation::new(basis.heights.curve, (precision / LN_2) as u32 + GUARD_BITS);
            // The real parts of the periods are the multiples of Ω⁺, or of Ω⁺/2.
            let halves = if map.lattice.rectangular { 1 } else { 2 };
            let imaginary =
                self.twisted_from.map(|curve| curve.period_lattice(map.bits()).imaginary);
            let w = self.sum(form, precision, deadline)? * (self.multiplier * halves)
                / imaginary.as_ref().unwrap_or(&map.lattice.real);
            let count = self.divisor * halves;
            for j in 0..count {
                (!deadline.has_passed()).then_some(())?;
                for on_egg in
                    [false, true].into_iter().take(if map.lattice.rectangular { 2 } else { 1 })
                {
                    let point = map.recognise(&Logarithm { w: (&w + j) / count, on_egg });
                    if point.is_some_and(|point| basis.extend(point)) {
                        return Some(true);
                    }
                }
            }
            if precision >= most {
                return Some(false);
            }
            precision =
                if precision < WORD_PRECISION { WORD_PRECISION } else { most.min(2.0 * precision) };
        }
    }

    /// That part of Σλ(τ), with each term to within exp(−precision).
    fn sum(&self, form: &mut CurveForm, precision: f64, deadline: Deadline) -> Option<Ball> {
        let part = if self.twisted_from.is_some() { Part::Imaginary } else { Part::Real };
        let length = |term: &WeightedRoot| terms_for_log_error(term.tau.y(), -precision - 0.2);
        let terms: Vec<&WeightedRoot> = self.orbit.terms_of(part).collect();
        let longest = terms.iter().map(|term| length(term)).max()?;
        let seconds = seconds(form, self.orbit, part, precision);
        require_room("a Heegner point", longest as f64, BYTES_PER_TERM).ok()?;
        (seconds < deadline.seconds_left()).then_some(())?;
        form.extend(longest, &());
        let an = form.an();
        let value = |term: &&WeightedRoot| {
            let value = match precision <= WORD_PRECISION {
                true => integral(an, &term.tau, (-precision).exp()),
                false if deadline.has_passed() => return None,
                false => {
                    integral_to_bits(&an[..=length(term)], &term.tau, (precision / LN_2) as u32)
                }
            };
            Some(
                if part == Part::Real { value.re() } else { value.im() }
                    * term.weights[part as usize],
            )
        };
        let values: Option<Vec<Ball>> = match seconds > PARALLEL_SECONDS {
            true => terms.par_iter().map(value).collect(),
            false => terms.iter().map(value).collect(),
        };
        values?.into_iter().reduce(|sum, value| sum + value)
    }
}
