//! The 2-Selmer group of a curve without a point of order 2, inside its cubic field (Cassels; Schaefer).
//!
//! A point with Y² = f(X) gives the class of X − Θ modulo squares. The Selmer group is the classes that
//! come from a point at every place. At an odd prime with an odd Tamagawa number, those are the ones with
//! even valuations (Schaefer and Stoll).

use std::array::from_fn;
use std::f64::consts::PI;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use super::conic::parametrise;
use super::cubic_local::{LOCAL_BITS, LocalCondition};
use super::cubic_ring::{CubicRing, unit_vector};
use super::relations::{FactorBase, PARITY, Relation};
use crate::arith::big::{gcd, split_power};
use crate::arith::bits::{Span, chosen, joined, sum};
use crate::arith::factor::factor;
use crate::curve::binary_form::BinaryForm;
use crate::flint::ball::Ball;
use crate::resources::deadline::Deadline;

/// Larger discriminants would take minutes.
const MOST_DISCRIMINANT_BITS: u64 = 140;
/// Minkowski's bound is checked up to this, which takes a second or two.
const MOST_CHECKED: f64 = 1e6;
/// The factor base is tried at these multiples of its usual bound.
const BOUND_FACTORS: [f64; 3] = [1.0, 4.0, 16.0];
/// The usual bound of the factor base is this, plus a multiple of exp(½√(ln|D|·ln ln|D|)).
const LEAST_BOUND: f64 = 40.0;
/// The multiple.
const BOUND_COEFFICIENT: f64 = 2.0;

pub(super) struct CubicDescent {
    ring: CubicRing,
    /// The bound of the factor base, and its other primes.
    bound: u64,
    special: Vec<BigInt>,
    /// For each relation, its (u, v) and the primes of F(u, v).
    relations: Vec<([BigInt; 2], Vec<u64>)>,
    /// A basis of the Selmer group, as products of those.
    basis: Vec<BigUint>,
}

impl CubicDescent {
    /// `primes` are 2 and the bad ones, and `special` are 2 and those with an even Tamagawa number.
    pub(super) fn new(
        cubic: &BinaryForm,
        primes: &[BigInt],
        special: Vec<BigInt>,
        deadline: Deadline,
    ) -> Option<Self> {
        let ring = CubicRing::maximal(cubic, primes, deadline)?;
        (ring.discriminant.bits() <= MOST_DISCRIMINANT_BITS).then_some(())?;
        let log_d = ring.discriminant.abs().to_f64()?.ln();
        let usual = LEAST_BOUND + BOUND_COEFFICIENT * ((log_d * log_d.ln()).sqrt() / 2.0).exp();
        let (bound, base, relations) = BOUND_FACTORS.iter().find_map(|factor| {
            let bound = (factor * usual) as u64;
            let base = FactorBase::new(&ring, bound, &special)?;
            base.relations(deadline).map(|relations| (bound, base, relations))
        })?;

        let conditions = special.iter().map(|p| LocalCondition::new(&ring, cubic, p));
        let conditions = conditions.collect::<Option<Vec<_>>>()?;
        let (theta, mut even) = (ring.least_embedding()?, BigUint::from(1u8) << PARITY);
        let plain = base.primes.iter().filter(|prime| !special.contains(&prime.p.into()));
        plain.flat_map(|prime| prime.columns.clone()).for_each(|column| even.set_bit(column, true));
        let obstruction = |Relation { point, bits, .. }: &Relation| {
            let x = ring.balanced(point);
            // A real point has X − Θ > 0 at the least root.
            let [first, second, a] =
                [&x[0], &x[1], &ring.form.0[0]].map(|n| Ball::from_integer(n, theta.bits()));
            let real = Some(first + second * a * &theta).filter(|real| !real.contains_zero())?;
            let local = conditions.iter().map(|condition| condition.obstruction(&x));
            let global = [bits & &even, u8::from(!real.is_positive()).into()];
            Some(joined(global.into_iter().chain(local), LOCAL_BITS))
        };
        let basis = relations.iter().map(obstruction).collect::<Option<Span>>()?.kernel;
        let with_primes = |Relation { point, primes, .. }| {
            (point, primes.into_iter().map(|i: usize| base.primes[i].p).collect())
        };
        let relations = relations.into_iter().map(with_primes).collect();
        Some(Self { ring, bound, special, relations, basis })
    }

    /// The dimension of the Selmer group, if the factor base generates the class group.
    pub(super) fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// Keeps only the span of these sums of the basis.
    pub(super) fn restrict(&mut self, sums: &[BigUint]) {
        self.basis = sums.iter().map(|bits| sum(&self.basis, bits)).collect();
    }

    /// Proves that the factor base generates the class group, and returns whether the proof assumes the
    /// generalised Riemann hypothesis. Under GRH the primes up to 12·ln²|D| generate the class group
    /// (Bach); those up to Minkowski's bound always do. `None` if the proof fails.
    pub(super) fn prove(&self, deadline: Deadline) -> Option<bool> {
        let size = self.ring.discriminant.abs().to_f64()?;
        let for_complex_place = if self.ring.discriminant.is_negative() { 4.0 / PI } else { 1.0 };
        let minkowski = 2.0 / 9.0 * for_complex_place * size.sqrt();
        let base = FactorBase::new(&self.ring, self.bound, &self.special)?;
        let generates = |limit: f64| base.generates_up_to(limit as u64 + 1, deadline);
        let bach = 12.0 * size.ln().powi(2);
        if minkowski <= bach {
            return generates(minkowski).then_some(false);
        }
        generates(bach).then(|| minkowski > MOST_CHECKED || !generates(minkowski))
    }

    /// The covering of a class α, with the primes at which it may not be minimal. If αz² = X − Θ, then its
    /// term in Θ² is zero, which is a conic in z, and its term in −Θ is a square.
    pub(super) fn quartic(
        &self,
        bits: &BigUint,
        bad: &[BigInt],
        deadline: Deadline,
    ) -> Option<(BinaryForm, Vec<BigInt>)> {
        let (ring, product) = (&self.ring, sum(&self.basis, bits));
        let mut primes: Vec<BigInt> =
            factor(ring.form.0[0].abs().to_u64()?).into_iter().map(|(p, _)| p.into()).collect();
        let (mut alpha, mut norm) = (unit_vector(0), BigInt::from(1));
        for (point, own) in chosen(&self.relations, &product) {
            (alpha, norm) = (ring.times(&alpha, &ring.linear(point)), norm * ring.form.at(point));
            primes.extend(own.iter().map(|&p| BigInt::from(p)));
        }
        primes.extend_from_slice(bad);
        primes.sort_unstable();
        primes.dedup();
        // Only the class of the rational factor matters.
        let content = alpha.iter().fold(BigInt::zero(), |all, x| gcd(&all, x));
        let is_odd = |p: &&BigInt| (split_power(&norm, p).0 + split_power(&content, p).0) % 2 == 1;
        let scalar = primes.iter().filter(is_odd).product::<BigInt>() * norm.signum();
        let alpha = alpha.map(|x| x / &content * &scalar);

        let ([_, x, y], common) = (&ring.root, gcd(&ring.root[1], &ring.root[2]));
        let products: [[_; 3]; 3] = from_fn(|i| {
            from_fn(|j| ring.times(&alpha, &ring.times(&unit_vector(i), &unit_vector(j))))
        });
        let conic = products
            .each_ref()
            .map(|row| row.each_ref().map(|z| (x * &z[2] - y * &z[1]) / &common));
        let z = parametrise(conic, &primes, deadline)?;
        let k = if x.is_zero() { 2 } else { 1 };
        let terms = (0..9).map(|n| z[n / 3].times(&z[n % 3]).scaled(&products[n / 3][n % 3][k]));
        let linear = terms.reduce(BinaryForm::plus)?.divided_by(&(ring.root[k].abs() / &common))?;
        Some((linear.scaled(&(-ring.root[k].signum() * common)), primes))
    }
}
