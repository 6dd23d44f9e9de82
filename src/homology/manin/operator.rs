//! The matrices of T_n and W_Q, and the class of a path.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use serde::{Serialize, Serializer};

use super::cyclotomic::Phase;
use super::dimension::Grading;
use super::space::SymbolSpace;
use super::symbols::ManinSymbol;
use crate::arith::character::{Character, multiplicative_order};
use crate::arith::factor::factor;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::cusp::Cusp;
use crate::homology::operators::AtkinLehner;
use crate::homology::relations::Sign;
use crate::{Error, Result};

/// An operator on modular symbols.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// T_n, for n ≥ 1. At a prime p that divides N, T_p is U_p.
    Hecke(u64),
    /// The matrix (Q y; N Qw) of determinant Q, over Q^⌊(k − 2)/2⌋.
    AtkinLehner(u64),
}

impl Operator {
    /// Refuses an operator that does not act on the space.
    pub(crate) fn check(self, grading: &Grading, sign: Sign) -> Result<()> {
        let (n, number) = (grading.level.get(), grading.character.number());
        let cause = match self {
            Self::Hecke(0) => "n must be at least 1".into(),
            Self::Hecke(p) if p >> 32 > 0 => {
                return Err(Error::TooLarge(format!("{self} is too large: our limit is n < 2^32")));
            }
            Self::AtkinLehner(q) if q == 0 || n % q != 0 || q.gcd(&(n / q)) > 1 => {
                format!("Q must divide the level {n} and be prime to N/Q, as {n} is")
            }
            Self::AtkinLehner(q) if multiplicative_order(number % q, q) > 2 => format!(
                "it leads to another space, since the part of the character modulo {q} is not real"
            ),
            Self::AtkinLehner(q)
                if sign != Sign::Both && Character::new(q, (number - 1) % q + 1)?.is_odd() =>
            {
                format!(
                    "it exchanges the two signs, since the part of the character modulo {q} is odd"
                )
            }
            _ => return Ok(()),
        };
        Err(Error::Input(format!("there is no operator {self}: {cause}")))
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hecke(p) => write!(f, "T_{p}"),
            Self::AtkinLehner(q) => write!(f, "W_{q}"),
        }
    }
}

/// As its name: `T_2` or `W_11`.
impl Serialize for Operator {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl SymbolSpace {
    /// The matrix over ℚ(χ) of an operator that passed its check: row i is the image of symbol i.
    pub(crate) fn matrix(&self, operator: Operator) -> RationalMatrix {
        match operator {
            Operator::Hecke(n) => factor(n)
                .into_iter()
                .map(|(p, e)| self.hecke_at_power(p, e))
                .reduce(|x, y| self.product(&x, &y))
                .unwrap_or_else(|| self.scalar(0)),
            Operator::AtkinLehner(q) => self.atkin_lehner(q, &self.basis),
        }
    }

    /// The images of some symbols under W_Q.
    pub(crate) fn atkin_lehner(&self, q: u64, symbols: &[ManinSymbol]) -> RationalMatrix {
        let w = AtkinLehner::new(self.symbols.grading.level, q).matrix;
        let image = self.coordinates(symbols, |chain, &x| chain.add_image(w, x, 0));
        let scale = BigInt::from(q).pow(self.symbols.degree() as u32 / 2);
        RationalMatrix::new(image.numerators, image.denominator * scale)
    }

    /// T_{pn} = T_p·T_n − χ(p)·pᵏ⁻¹·T_{n/p}.
    fn hecke_at_power(&self, p: u64, exponent: u32) -> RationalMatrix {
        let first = self.coordinates(&self.basis, |chain, &x| chain.add_hecke_image(p, x, 0));
        let mut powers = vec![first];
        for e in 1..exponent as usize {
            let mut next = self.product(&powers[e - 1], &powers[0]);
            if let Some(phase) = self.symbols.character(p as i64) {
                let power = BigInt::from(p).pow(self.symbols.grading.weight - 1);
                let norm = self.scalar(phase).map(|x| x * &power);
                next = &next - &if e == 1 { norm } else { self.product(&powers[e - 2], &norm) };
            }
            powers.push(next);
        }
        powers.swap_remove(exponent as usize - 1)
    }

    /// The matrix of a root of unity.
    pub(super) fn scalar(&self, phase: Phase) -> RationalMatrix {
        self.coordinates(&self.basis, |chain, &x| chain.add_symbol(x, phase))
    }

    pub(super) fn product(&self, x: &RationalMatrix, y: &RationalMatrix) -> RationalMatrix {
        x * &y.map(|y| self.field().over_q(y))
    }

    /// The coordinates of XⁱYᵏ⁻²⁻ⁱ{from, to}, for cusps with entries below 2⁶¹, as one row.
    pub(crate) fn class_of_path(&self, i: usize, from: Cusp, to: Cusp) -> RationalMatrix {
        self.coordinates(&[()], |chain, ()| chain.add_path(i, from, to))
    }
}
