//! The Manin symbols [XⁱYᵏ⁻²⁻ⁱ, (c : d)], and the action of matrices on their polynomials.

use std::fmt;
use std::sync::Arc;

use super::cyclotomic::{Cyclotomic, Phase};
use super::dimension::Grading;
use super::orbits::Multiple;
use crate::arith::matrix::Matrix2;
use crate::flint::integer::Fmpz;
use crate::homology::p1::MSymbol;
use crate::homology::relations::Sign;
use crate::homology::tessellation::Tessellation;

/// The symbol g·(XⁱYʲ{0, ∞}), where g in SL₂(ℤ) has the bottom row `edge`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct ManinSymbol {
    pub(crate) powers: [usize; 2],
    pub(crate) edge: MSymbol,
}

impl fmt::Display for ManinSymbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factor = |(name, power): (&str, usize)| match power {
            0 => None,
            1 => Some(name.to_owned()),
            _ => Some(format!("{name}^{power}")),
        };
        let factors: Vec<_> = ["X", "Y"].into_iter().zip(self.powers).filter_map(factor).collect();
        match factors.is_empty() {
            true => self.edge.fmt(f),
            false => write!(f, "[{},{}]", factors.join("*"), self.edge),
        }
    }
}

/// Numbers the Manin symbols of a weight and character, subject to [P, λ(c, d)] = χ(λ)·[P, (c, d)].
pub(crate) struct ManinSymbols {
    pub(crate) grading: Grading,
    pub(crate) surface: Arc<Tessellation>,
    pub(crate) field: Cyclotomic,
    /// A matrix of SL₂(ℤ) for the symbol in each slot. The trivial character needs none.
    lifts: Vec<Option<Matrix2>>,
}

impl ManinSymbols {
    pub(crate) fn new(grading: Grading) -> Arc<Self> {
        let surface = Arc::new(Tessellation::new(grading.level));
        let field = Cyclotomic::new(grading.character.order());
        let slots = if field.order() == 1 { 0 } else { surface.p1.slot_count() };
        let lift = |slot| surface.p1.symbol(slot).map(|x| Matrix2::with_bottom_row(x.c, x.d));
        Arc::new(Self { lifts: (0..slots).map(lift).collect(), grading, surface, field })
    }

    /// k − 2, the degree of the polynomials.
    pub(crate) fn degree(&self) -> usize {
        self.grading.weight as usize - 2
    }

    /// The phase of χ(n), unless that is 0.
    pub(crate) fn character(&self, n: i64) -> Option<Phase> {
        self.grading.character.exponent(n).map(|exponent| 2 * exponent)
    }

    /// The symbol in a slot that holds one.
    pub(super) fn edge(&self, slot: usize) -> MSymbol {
        self.surface.p1.symbol(slot).expect("the slot holds a symbol")
    }

    /// An edge, as a multiple of the one in its slot.
    #[inline]
    pub(super) fn locate(&self, edge: MSymbol) -> Multiple {
        let (index, n) = (self.surface.p1.slot(edge), self.grading.level.get() as i64);
        let scale = |g: Matrix2| self.character(g.a * (edge.d % n) - g.b * (edge.c % n));
        Multiple { index, phase: self.lifts.get(index).and_then(|g| scale((*g)?)).unwrap_or(0) }
    }

    /// The symbol with Xⁱ on an edge, as a multiple of a numbered one.
    #[inline]
    pub(super) fn numbered(&self, i: usize, edge: MSymbol, phase: Phase) -> Multiple {
        let slot = self.locate(edge);
        Multiple { index: slot.index * (self.degree() + 1) + i, phase: slot.phase + phase }
    }

    /// The symbol with a number.
    pub(super) fn symbol(&self, number: usize) -> ManinSymbol {
        let (slot, i) = (number / (self.degree() + 1), number % (self.degree() + 1));
        ManinSymbol { powers: [i, self.degree() - i], edge: self.edge(slot) }
    }

    /// What the 2-term relation makes of a symbol: −[P(−Y, X), (d : −c)].
    pub(super) fn reversed(&self, ManinSymbol { powers: [i, j], edge }: ManinSymbol) -> Multiple {
        self.numbered(j, edge.reversed(), self.field.sign(i + 1))
    }

    /// What the relation of a sign makes of a symbol: ±[P(−X, Y), (−c : d)].
    pub(super) fn mirrored(&self, symbol: ManinSymbol, sign: Sign) -> Option<Multiple> {
        let i = symbol.powers[0];
        let phase = self.field.sign(i + usize::from(sign == Sign::Minus));
        (sign != Sign::Both).then(|| self.numbered(i, symbol.edge.mirrored(), phase))
    }
}

/// Sets `image` to the coefficients of X⁰, X¹, … in (aX + bY)ⁱ(cX + dY)ʲ, where i + j + 1 is its length.
#[inline]
pub(crate) fn substitute(i: usize, h: Matrix2, image: &mut [Fmpz]) {
    /// From this exponent on, the binomial theorem is quicker than repeated products.
    const BINOMIAL_FROM: usize = 10;
    let j = image.len() - 1 - i;
    let start = if j >= BINOMIAL_FROM && h.d != 0 { j } else { 0 };
    image[0].set(1);
    (0..start).for_each(|_| image[0].multiply(h.d));
    for n in 0..start {
        let (lower, upper) = image.split_at_mut(n + 1);
        upper[0].set(0);
        upper[0].add_multiple(&lower[n], h.c);
        upper[0].multiply((j - n) as i64);
        [h.d, n as i64 + 1].into_iter().for_each(|divisor| upper[0].divide_exactly(divisor));
    }
    for degree in start..image.len() - 1 {
        let (x, y) = if degree < j { (h.c, h.d) } else { (h.a, h.b) };
        image[degree + 1].set(0);
        for n in (0..degree + 1).rev() {
            let (lower, upper) = image.split_at_mut(n + 1);
            upper[0].add_multiple(&lower[n], x);
            lower[n].multiply(y);
        }
    }
}
