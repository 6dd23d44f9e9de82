//! The genus that is taken at a level, prime by prime.
//!
//! At q | N a form of the genus is a unimodular binary form plus a multiple of N·z². Call q *inert* or
//! *split* as that binary form is. Inert primes give a smaller space with fewer oldforms, but those of
//! odd exponent are where the quaternion algebra ramifies, so they must be odd in number.

use super::form::TernaryForm;
use crate::Level;
use crate::arith::modular::{kronecker, square_roots};
use crate::arith::primes::primes;

#[derive(Debug, Clone)]
pub(crate) struct LocalTypes {
    pub(crate) level: Level,
    pub(crate) factors: Vec<(u64, u32)>,
    pub(crate) split: Vec<u64>,
}

impl LocalTypes {
    /// The smallest genus: only the largest prime of odd exponent is split, and that only if those are even in
    /// number. `None` at a square level, which has no such genus.
    pub(crate) fn of(level: Level) -> Option<Self> {
        let factors = level.factors();
        let odd: Vec<u64> = factors.iter().filter(|(_, e)| e % 2 == 1).map(|&(q, _)| q).collect();
        let split = odd.len().is_multiple_of(2).then_some(*odd.last()?);
        Some(Self { level, factors, split: split.into_iter().collect() })
    }

    /// That of the Eichler orders in the algebra that ramifies at p, which must divide the level just once.
    pub(crate) fn ramified_at(level: Level, p: u64) -> Self {
        let factors = level.factors();
        let split = factors.iter().map(|&(q, _)| q).filter(|&q| q != p).collect();
        Self { level, factors, split }
    }

    /// 12·2^ω·Σ 1/|SO(L)| over the classes, by Eichler's mass formula (Voight 2021, Theorem 25.3.18, and 25.3.19
    /// at an inert prime whose square divides N).
    pub(super) fn scaled_mass(&self) -> u64 {
        let local =
            |&(q, e): &(u64, u32)| q.pow(e - 1) * if self.is_inert(q) { q - 1 } else { q + 1 };
        self.factors.iter().map(local).product()
    }

    /// About the dimension of the whole module.
    pub(crate) fn dimension(&self) -> f64 {
        self.scaled_mass() as f64 / 12.0
    }

    /// About the number of classes.
    pub(crate) fn classes(&self) -> f64 {
        self.dimension() / f64::from(1 << self.factors.len())
    }

    pub(crate) fn is_inert(&self, q: u64) -> bool {
        !self.split.contains(&q)
    }

    /// The ramified primes, as bits. There W_q is minus the sign of the radical vector.
    pub(crate) fn ramified(&self) -> usize {
        let bit =
            |(i, &(q, e)): (usize, &(u64, u32))| usize::from(self.is_inert(q) && e % 2 == 1) << i;
        self.factors.iter().enumerate().map(bit).sum()
    }

    /// Whether the newforms of a divisor occur: its exponent at each inert prime has the parity of
    /// the level's (Gross, *Local orders, root numbers, and modular curves*).
    pub(crate) fn has_oldforms_of(&self, lower: Level) -> bool {
        let quotient = crate::arith::factor::factor(self.level.get() / lower.get());
        quotient.into_iter().all(|(q, e)| e % 2 == 0 || !self.is_inert(q))
    }

    /// The product of the odd primes of N, times 4 if N is even. Signs are read modulo this.
    pub(super) fn sign_modulus(&self) -> i64 {
        self.factors.iter().map(|&(q, _)| if q == 2 { 4 } else { q as i64 }).product()
    }

    /// A form of the genus, whose binary part has the discriminant −l for a prime l.
    pub(super) fn first_form(&self) -> TernaryForm {
        let n = self.level.get();
        let has_type =
            |l: u64, q| kronecker(-(l as i64), q) == if self.is_inert(q) { -1 } else { 1 };
        let suits = |&l: &u64| l % 4 == 3 && self.factors.iter().all(|&(q, _)| has_type(l, q));
        let l = primes().find(suits).expect("Dirichlet's theorem");
        let root = square_roots(l)[((l - n % l) % l) as usize];
        let t = i64::from(root.expect("by reciprocity, as the ramified primes are odd in number"));
        let (n, l) = (n as i64, l as i64);
        TernaryForm {
            norms: [2, (l + 1) / 2, 2 * (n + t * t) / l],
            products: [t, 0, 1],
            radical: [t, -2 * t, l],
        }
    }
}
