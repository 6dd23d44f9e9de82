//! The a_p of a surface, and what they say of its isogenies.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use crate::Level;
use crate::abelian::hecke_ring::HeckeRing;
use crate::arith::big::gcd;
use crate::arith::factor::factor;
use crate::arith::modular::pow_mod;
use crate::arith::primes::primes_in;
use crate::curve::genus_two::GenusTwo;
use crate::flint::modular_roots::roots_modulo;

/// The Euler factors are compared up to this, the first prime above 1000.
pub(super) const LAST_PRIME: u64 = 1009;
/// So many primes bound the degrees of isogenies.
const BOUNDING_PRIMES: usize = 12;

pub(super) struct Frobenius {
    pub(super) level: Level,
    /// The discriminant D of the Hecke field.
    pub(super) discriminant: i64,
    /// That of the ring's generator θ is D times the square of this.
    pub(super) index: i64,
    /// Each good p, with the t and s of a_p = (t + s√D)/2.
    traces: Vec<(u64, [i64; 2])>,
}

impl Frobenius {
    /// The ring must have the coefficients up to the last prime.
    pub(super) fn new(ring: &HeckeRing) -> Self {
        let (level, own) =
            (ring.grading().level, ring.polynomial.discriminant().to_u64().expect("θ is small"));
        let root: u64 = factor(own).into_iter().map(|(p, exponent)| p.pow(exponent / 2)).product();
        let index = if own / (root * root) % 4 == 1 { root } else { root / 2 };
        let (an, trace) =
            (ring.in_powers(&ring.first(LAST_PRIME as usize)), -&ring.polynomial.coefficients()[1]);
        let at = |p: u64| {
            let [u, v] = [0, 1].map(|j| an.entry(p as usize - 1, j));
            let parts = [u * BigInt::from(2) + &v * &trace, v * BigInt::from(index)];
            (p, parts.map(|x| x.to_i64().expect("a_p is small")))
        };
        let good =
            primes_in(2..LAST_PRIME + 1).into_iter().filter(|&p| !level.get().is_multiple_of(p));
        Self {
            level,
            discriminant: (own / (index * index)) as i64,
            index: index as i64,
            traces: good.map(at).collect(),
        }
    }

    /// The c₁ and c₂ of the Euler factor at each good prime.
    fn euler_factors(&self) -> impl Iterator<Item = (u64, [i64; 2])> {
        let factor = |&(p, [t, s]): &(u64, [i64; 2])| {
            (p, [-t, (t * t - s * s * self.discriminant) / 4 + 2 * p as i64])
        };
        self.traces.iter().map(factor)
    }

    /// The last prime up to a bound at which the curve has our Euler factor, if it has at all those where both are good.
    pub(super) fn agreement(&self, curve: &GenusTwo, bound: u64) -> Option<u64> {
        let mut factors = self.euler_factors().take_while(|&(p, _)| p <= bound);
        factors.try_fold(None, |last, (p, own)| match curve.euler_factor(p) {
            None => Some(last),
            Some(other) => (other == own).then_some(Some(p)),
        })?
    }

    /// The index of the order that these a_p generate. It acts on every isogenous surface.
    pub(super) fn conductor(&self) -> i64 {
        self.traces
            .iter()
            .filter(|&&(p, _)| p > 2)
            .fold(0, |conductor, (_, [_, s])| s.gcd(&conductor))
            .max(1)
    }

    /// Whether each a_p is rational or has trace 0, as it is for a Weil restriction.
    pub(super) fn has_inner_twist(&self) -> bool {
        self.traces.iter().all(|(_, [t, s])| t * s == 0)
    }

    /// Every ℓ for which some isogenous surface may have a rational subgroup of order ℓ, unless a bound is too hard
    /// to factor. Galois acts on one through a character, and so Frobenius has an eigenvalue in 𝔽_ℓ.
    pub(super) fn isogeny_primes(&self) -> Option<Vec<u64>> {
        let factors =
            crate::flint::factor::factor(&(self.isogeny_multiple() * 2 * self.level.get())).ok()?;
        let has_eigenvalues = |l: &BigInt| {
            self.euler_factors().filter(|&(p, _)| *l != p.into()).all(|(p, [first, second])| {
                let p = p as i64;
                !roots_modulo(&[p * p, p * first, second, first, 1].map(BigInt::from), l).is_empty()
            })
        };
        factors.into_iter().map(|(l, _)| l).filter(has_eigenvalues).map(|l| l.to_u64()).collect()
    }

    /// If ℓ does not divide 2N, that character or its partner is unramified at ℓ (Raynaud), and the square of its
    /// conductor divides N. So ℓ divides the number of points over 𝔽_q, where q is a power of p that is 1 modulo that.
    fn isogeny_multiple(&self) -> BigInt {
        let modulus: u64 =
            self.level.factors().into_iter().map(|(p, exponent)| p.pow(exponent / 2)).product();
        let points = |&(p, [t, s]): &(u64, [i64; 2])| {
            let degree =
                (1..).find(|&r| pow_mod(p, r, modulus) == 1 % modulus).expect("p is a unit");
            let (mut before, mut power, mut q) =
                ([4, 0].map(BigInt::from), [t, s].map(BigInt::from), BigInt::from(p));
            for _ in 1..degree {
                let [x, y] = &power;
                let next = [
                    (x * t + y * s * self.discriminant) / 2 - &before[0] * p,
                    (x * s + y * t) / 2 - &before[1] * p,
                ];
                (before, power, q) = (power, next, q * p);
            }
            let [x, y] = power;
            (BigInt::pow(&((q + BigInt::one()) * 2 - x), 2) - &y * &y * self.discriminant) / 4 * p
        };
        self.traces
            .iter()
            .take(BOUNDING_PRIMES)
            .map(points)
            .fold(BigInt::ZERO, |all, n| gcd(&all, &n))
    }
}
