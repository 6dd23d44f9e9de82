//! The level, weight and character of a space, and the dimension formula of Cohen and Oesterlé.

use std::fmt;

use crate::arith::character::{Character, multiplicative_order};
use crate::arith::factor::{factor, valuation};
use crate::{Error, Level, Result};

/// The rotation of a triangle costs k³ products of k bits: about a second at this weight.
const LARGEST_WEIGHT: i64 = 400;

/// What names a space of modular forms: N, k and χ.
#[derive(Debug, Clone)]
pub(crate) struct Grading {
    pub(crate) level: Level,
    pub(crate) weight: u32,
    pub(crate) character: Character,
}

impl Grading {
    /// Refuses a weight below 2, and a number that names no character.
    pub(crate) fn new(level: Level, weight: i64, conrey_number: u64) -> Result<Self> {
        if weight < 2 {
            return Err(Error::Input(format!(
                "weight {weight} has no modular symbols: their polynomials have degree k - 2, \
                 so the weight must be at least 2"
            )));
        } else if weight > LARGEST_WEIGHT {
            let limit = format!("our limit is {LARGEST_WEIGHT}");
            return Err(Error::TooLarge(format!("weight {weight} is too large: {limit}")));
        }
        Level::for_symbols(level.get())?;
        let character = Character::new(level.get(), conrey_number)?;
        Ok(Self { level, weight: weight as u32, character })
    }

    /// Whether the weight is 2 and the character trivial.
    pub(crate) fn is_of_curves(&self) -> bool {
        (self.weight, self.character.order()) == (2, 1)
    }

    /// Why the space is zero, if χ(−1) ≠ (−1)ᵏ.
    pub(crate) fn parity_fault(&self) -> Option<String> {
        let parity = |odd| if odd { "odd" } else { "even" };
        let (odd, k) = (self.character.is_odd(), self.weight);
        (odd != (k % 2 == 1)).then(|| {
            format!(
                "the character {}.{} is {} and the weight {k} is {}, so the space is zero: \
                 -1 acts both as chi(-1) and as (-1)^k",
                self.level,
                self.character.number(),
                parity(odd),
                parity(!odd)
            )
        })
    }

    /// The dimension of S_k(N, χ) over ℂ.
    pub(crate) fn cusp_forms(&self) -> usize {
        self.cusp_forms_at(self.level, self.character.conductor())
    }

    /// The dimension of its new subspace, by inverting dim S(N) = Σ σ₀(N/M)·new(M).
    pub(crate) fn newforms(&self) -> usize {
        let conductor = self.character.conductor();
        let term = |lower: Level| {
            let weight = |&(_, e): &(u64, u32)| [1, -2, 1].get(e as usize).copied().unwrap_or(0);
            let weight: i64 = factor(self.level.get() / lower.get()).iter().map(weight).product();
            weight * self.cusp_forms_at(lower, conductor) as i64
        };
        let levels = self.level.divisors().into_iter();
        levels.filter(|lower| lower.get() % conductor == 0).map(term).sum::<i64>() as usize
    }

    /// The primes q for which level N/q has cusp forms of this weight and character.
    pub(super) fn primes_with_oldforms(&self) -> Vec<u64> {
        let conductor = self.character.conductor();
        let has_forms = |lower: Level| {
            lower.get().is_multiple_of(conductor) && self.cusp_forms_at(lower, conductor) > 0
        };
        let primes = self.level.factors().into_iter().map(|(q, _)| q);
        primes.filter(|q| Level::new(self.level.get() / q).is_ok_and(has_forms)).collect()
    }

    /// A form vanishes modulo any ideal once its coefficients up to here do (Sturm 1987, Theorem 1).
    pub(crate) fn sturm_bound(&self) -> usize {
        (u64::from(self.weight) * self.level.index() / 12) as usize
    }

    /// The formula, at a level between the conductor and N.
    fn cusp_forms_at(&self, level: Level, conductor: u64) -> usize {
        if self.parity_fault().is_some() {
            return 0;
        }
        let (mut cusps, mut order_two, mut order_three) = (1, 1, 1);
        for (p, r) in level.factors() {
            let s = valuation(conductor, p);
            cusps *= if 2 * s <= r { p.pow(r / 2) + p.pow((r - 1) / 2) } else { 2 * p.pow(r - s) };
            // Σ χ_p over the roots of x² + 1 and of x² + x + 1, which χ_p's order determines.
            let q = p.pow(valuation(self.level.get(), p));
            let index = q / p * (p - 1) / multiplicative_order(self.character.number() % q, q);
            order_two *= match p % 4 {
                1 => [2, 0, -2, 0][index as usize % 4],
                _ => i64::from(p == 2 && r == 1),
            };
            order_three *= match p % 3 {
                1 => [2, -1, -1][index as usize % 3],
                _ => i64::from(p == 3 && r == 1),
            };
        }
        let k = self.weight as usize;
        let twelfths = (k as i64 - 1) * level.index() as i64 - 6 * cusps as i64
            + [3, 0, -3, 0][k % 4] * order_two
            + [4, 0, -4][k % 3] * order_three;
        (twelfths / 12 + i64::from(k == 2 && conductor == 1)) as usize
    }
}

impl fmt::Display for Grading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "level {}, weight {}", self.level, self.weight)?;
        match self.character.order() {
            1 => Ok(()),
            m => write!(f, ", character {}.{} of order {m}", self.level, self.character.number()),
        }
    }
}
