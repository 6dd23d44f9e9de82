//! Whether the twist of one newform is a conjugate of another.
//!
//! Both lie in one space of level N, so it is enough to compare their a_p up to Sturm's bound. A difference is an
//! algebraic integer whose conjugates are at most 4√(pᵏ⁻¹). So if it is small enough, for its degree, it is 0.
//!
//! At a prime of ψ, the twist has the coefficient χψ(p)·conj(a_p) if χψ is unramified there (Atkin and Li). If
//! not, both forms keep the level N when their terms at the multiples of p are left out.

use std::sync::OnceLock;

use super::character::Twist;
use crate::abelian::eigensystem::generators;
use crate::abelian::orbit::{Orbit, TRACES};
use crate::abelian::root::root_near;
use crate::arith::factor::totient;
use crate::arith::primes::primes_in;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::flint::complex_matrix::ComplexMatrix;
use crate::{Error, Result};

/// Without a proof, the values agree to so many bits.
const ROUGH_BITS: u32 = 64;
/// A proof may take so many coefficients, and so many bits times the two dimensions.
const MOST_TERMS: usize = 30_000;
const MOST_WORK: f64 = 2e7;
/// Past those limits, so many are compared.
const UNPROVED_TERMS: usize = 1000;

/// An orbit, with its first a_p under every embedding once they are needed.
pub(super) struct Form {
    pub(super) orbit: Orbit,
    rough: OnceLock<Embedded>,
}

/// The a_p up to a bound, and then χ at the generators, with a column for each of some roots.
struct Embedded {
    primes: Vec<u64>,
    generators: Vec<u64>,
    roots: Vec<ComplexBall>,
    values: ComplexMatrix,
}

/// A twist that was found to be a conjugate.
#[derive(Clone, Copy)]
pub(super) struct Match {
    /// Whether the two embeddings are one.
    pub(super) is_same_root: bool,
    pub(super) is_proved: bool,
}

impl Form {
    pub(super) fn new(orbit: Orbit) -> Self {
        Self { orbit, rough: OnceLock::new() }
    }

    fn rough(&self) -> &Embedded {
        let (system, bits) = (&self.orbit.system, 2 * ROUGH_BITS + self.orbit.system.lost_bits());
        let roots = || ComplexMatrix::roots(&system.polynomial, bits).row(0);
        self.rough.get_or_init(|| Embedded::new(&self.orbit, TRACES, roots(), bits))
    }

    /// The conjugate of `other` that is the twist of this form, if there is one. `identity` is its trivial twist.
    pub(super) fn twisted_to(
        &self,
        other: &Self,
        [identity, twist]: [&Twist; 2],
    ) -> Result<Option<Match>> {
        let (own, theirs) = (self.rough(), other.rough());
        let has_character = |&s: &usize| {
            own.differences(s, own.character(identity, ROUGH_BITS)).all(|z| z.contains_zero())
        };
        let s = (0..own.roots.len()).find(has_character).ok_or_else(imprecise)?;
        let expected = own.twisted(s, twist, theirs, ROUGH_BITS);
        for t in 0..theirs.roots.len() {
            if theirs.differences(t, expected.clone()).all(|z| z.contains_zero())
                && let Some(is_proved) = self.confirmed(other, [s, t], [identity, twist])?
            {
                return Ok(Some(Match { is_same_root: s == t, is_proved }));
            }
        }
        Ok(None)
    }

    /// Whether it is proved, unless further coefficients differ.
    fn confirmed(
        &self,
        other: &Self,
        [s, t]: [usize; 2],
        [identity, twist]: [&Twist; 2],
    ) -> Result<Option<bool>> {
        let (grading, [d, e]) =
            (self.orbit.grading(), [self, other].map(|f| f.orbit.dimension() as f64));
        let sturm = grading.sturm_bound().max(2);
        let size = 2.0 + f64::from(grading.weight - 1) * (sturm as f64).log2() / 2.0;
        let bits = d * e * totient(twist.order(0)) as f64 * size + f64::from(ROUGH_BITS);
        let is_proved = sturm <= MOST_TERMS && bits * (d + e) <= MOST_WORK;
        let (terms, bits) =
            if is_proved { (sturm, bits as u32) } else { (sturm.min(UNPROVED_TERMS), ROUGH_BITS) };
        let refined = |form: &Self, root: usize| -> Result<Embedded> {
            let orbit = form.orbit.extended(terms)?;
            let bits = 2 * (bits + ROUGH_BITS + orbit.system.lost_bits());
            let root = root_near(&orbit.system.polynomial, &form.rough().roots[root], bits);
            Ok(Embedded::new(&orbit, terms, vec![root.ok_or_else(imprecise)?], bits))
        };
        let (own, theirs) = (refined(self, s)?, refined(other, t)?);
        let of_twist = theirs.differences(0, own.twisted(0, twist, &theirs, bits));
        let differences =
            Vec::from_iter(of_twist.chain(own.differences(0, own.character(identity, bits))));
        let least = Ball::from_i64(1, 64).times_power_of_two(-i64::from(bits));
        match differences.iter().all(|z| (&least - z.abs()).is_positive()) {
            true => Ok(Some(is_proved)),
            false if differences.iter().any(|z| !z.contains_zero()) => Ok(None),
            false => Err(imprecise()),
        }
    }
}

impl Embedded {
    fn new(orbit: &Orbit, terms: usize, roots: Vec<ComplexBall>, bits: u32) -> Self {
        let (system, primes) = (&orbit.system, primes_in(2..terms as u64 + 1));
        let rows = primes.iter().map(|&p| system.scaled.row(p as usize - 1));
        let values = system.embedded(rows.chain(system.scaled_character.rows()), &roots, bits);
        Self { primes, generators: generators(orbit.grading()), roots, values }
    }

    /// The values that χψ² has, with their rows here.
    fn character(&self, twist: &Twist, bits: u32) -> Vec<(usize, ComplexBall)> {
        let rows = (self.primes.len()..).zip(&self.generators);
        rows.filter_map(|(row, &n)| Some((row, value(twist, 2, n, bits)?))).collect()
    }

    /// The values that the twist of one embedding has, with their rows in `other`.
    fn twisted(
        &self,
        s: usize,
        twist: &Twist,
        other: &Self,
        bits: u32,
    ) -> Vec<(usize, ComplexBall)> {
        let coefficient = |(row, &p): (usize, &u64)| {
            let ap = self.values.entry(row, s);
            let conjugated = || Some(ap.conjugate() * value(twist, 1, p, bits)?);
            Some((row, value(twist, 0, p, bits).map(|psi| &ap * psi).or_else(conjugated)?))
        };
        let coefficients = self.primes.iter().enumerate().filter_map(coefficient);
        coefficients.chain(other.character(twist, bits)).collect()
    }

    fn differences(
        &self,
        s: usize,
        expected: Vec<(usize, ComplexBall)>,
    ) -> impl Iterator<Item = ComplexBall> {
        expected.into_iter().map(move |(row, z)| z - self.values.entry(row, s))
    }
}

/// Of ψ, χψ or χψ², to many more bits than these, unless it is 0.
fn value(twist: &Twist, which: usize, n: u64, bits: u32) -> Option<ComplexBall> {
    let bits = 2 * bits + 4 * ROUGH_BITS;
    let half_turns =
        |[exponent, order]: [u64; 2]| Ball::from_i64(2 * exponent as i64, bits) / order as i64;
    let angle =
        twist.turns(which, n)?.into_iter().map(half_turns).fold(Ball::zero(bits), |sum, x| sum + x);
    Some(ComplexBall::from(&angle).exp_pi_i())
}

fn imprecise() -> Error {
    Error::Unproved("the embeddings of a Hecke field were too rough to compare twists".into())
}
