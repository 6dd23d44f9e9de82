//! The characters ψ by which a form of level N and character χ may be twisted without raising its level.
//!
//! The level of f ⊗ ψ divides lcm(N, cond ψ·cond χψ). It equals that if f is minimal and has a minimal character
//! (Booker, Lee and Strömbergsson, *Twist-minimal trace formulas and the Selberg eigenvalue conjecture*). So we
//! take the ψ for which cond ψ·cond χψ divides N, prime by prime.

use crate::arith::character::Character;
use crate::arith::conrey::{self, induced, units};
use crate::arith::modular::{inverse_mod, mul_mod, pow_mod};
use crate::homology::manin::dimension::Grading;
use crate::{Level, Result};

/// The part of a twist at one prime. Each character has the modulus pᵛ of the level.
#[derive(Clone)]
pub(super) struct Local {
    pub(super) p: u64,
    /// ψ, χψ and χψ².
    pub(super) characters: [Character; 3],
}

/// A part for each prime of the level.
#[derive(Clone)]
pub(super) struct Twist(pub(super) Vec<Local>);

impl Local {
    /// All of them at each prime. The trivial one comes first.
    pub(super) fn all(grading: &Grading) -> Vec<Vec<Self>> {
        let at_prime = |(p, v): (u64, u32)| {
            let (q, chi) = (p.pow(v), grading.character.number() % p.pow(v));
            let inverse = inverse_mod(chi as i64, q).expect("a Conrey number is a unit");
            // One of the two conductors is at most √q.
            let small = units(p, v / 2).map(|n| induced(n, p, v / 2, v));
            let mut numbers = Vec::from_iter(small.flat_map(|n| [n, mul_mod(n, inverse, q)]));
            numbers.sort_unstable();
            numbers.dedup();
            let local = |psi: u64| {
                let numbers = [psi, mul_mod(chi, psi, q), mul_mod(chi, pow_mod(psi, 2, q), q)];
                Self { p, characters: numbers.map(|n| Character::new(q, n).expect("it is a unit")) }
            };
            numbers.into_iter().map(local).filter(|local| local.reach() <= q).collect()
        };
        grading.level.factors().into_iter().map(at_prime).collect()
    }

    pub(super) fn modulus(&self) -> u64 {
        self.characters[0].modulus()
    }

    /// cond ψ·cond χψ.
    pub(super) fn reach(&self) -> u64 {
        self.characters[0].conductor() * self.characters[1].conductor()
    }
}

impl Twist {
    /// Every way to take one part at each prime.
    pub(super) fn products(parts: Vec<Vec<Local>>) -> Vec<Self> {
        parts.iter().fold(vec![Self(Vec::new())], |twists, choices| {
            let with = |twist: &Self, local: &Local| {
                Self([&twist.0[..], std::slice::from_ref(local)].concat())
            };
            twists
                .iter()
                .flat_map(|twist| choices.iter().map(move |local| with(twist, local)))
                .collect()
        })
    }

    /// The order of ψ, χψ or χψ².
    pub(super) fn order(&self, which: usize) -> u64 {
        self.0.iter().map(|local| local.characters[which].order()).fold(1, num_integer::lcm)
    }

    /// The modulus and the Conrey number of the primitive ψ.
    pub(super) fn name(&self) -> (u64, u64) {
        self.joined(0, |local| local.characters[0].conductor())
    }

    /// The discriminant of a quadratic ψ.
    pub(super) fn discriminant(&self) -> i64 {
        let odd_parts = self.0.iter().filter(|local| local.characters[0].is_odd()).count();
        self.name().0 as i64 * if odd_parts % 2 == 1 { -1 } else { 1 }
    }

    /// The space with these powers in its level, and the least conjugate of χψ².
    pub(super) fn space(&self, weight: u32, power: impl Fn(&Local) -> u64) -> Result<Grading> {
        let (level, number) = self.joined(2, power);
        let least = crate::abelian::label::conjugates(number, self.order(2), level).min();
        Grading::new(Level::new(level)?, weight.into(), least.unwrap_or(1).max(1))
    }

    /// A value of the primitive ψ, χψ or χψ², as fractions of a turn that add up. `None` if it is 0.
    pub(super) fn turns(&self, which: usize, n: u64) -> Option<Vec<[u64; 2]>> {
        let parts =
            self.0.iter().map(|local| &local.characters[which]).filter(|part| part.order() > 1);
        parts.map(|part| Some([part.exponent(n as i64)?, part.order()])).collect()
    }

    /// The modulus and Conrey number of one of the three, with a multiple of its conductor at each prime.
    fn joined(&self, which: usize, power: impl Fn(&Local) -> u64) -> (u64, u64) {
        let part = |local: &Local| {
            (
                power(local),
                local.characters[which].number_modulo(power(local)).expect("it is induced"),
            )
        };
        conrey::product(self.0.iter().map(part))
    }
}
