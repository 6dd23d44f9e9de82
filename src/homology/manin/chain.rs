//! Sums of modular symbols, written in the generators by Manin's trick.

use super::cyclotomic::Phase;
use super::presentation::ManinPresentation;
use super::symbols::{ManinSymbol, ManinSymbols, substitute};
use crate::arith::matrix::Matrix2;
use crate::flint::integer::Fmpz;
use crate::homology::cusp::Cusp;
use crate::homology::heilbronn::heilbronn_matrices;
use crate::homology::p1::MSymbol;
use crate::homology::path::convergents;

/// An integer coefficient for ζʲ times each generator of a space.
pub(crate) struct Chain<'a> {
    symbols: &'a ManinSymbols,
    presentation: &'a ManinPresentation,
    coefficients: Vec<Fmpz>,
    polynomial: Vec<Fmpz>,
    /// What each new term is multiplied by.
    factor: i64,
}

impl<'a> Chain<'a> {
    /// The coefficients of the sum that `add` makes.
    pub(super) fn of(
        symbols: &'a ManinSymbols,
        presentation: &'a ManinPresentation,
        add: impl FnOnce(&mut Self),
    ) -> Vec<Fmpz> {
        crate::resources::team::checkpoint();
        let coefficients = vec![Fmpz::default(); presentation.count * symbols.field.powers()];
        let polynomial = vec![Fmpz::default(); symbols.degree() + 1];
        let mut chain = Self { symbols, presentation, coefficients, polynomial, factor: 1 };
        add(&mut chain);
        chain.coefficients
    }

    /// Adds a root of unity times [P(aX + bY, cX + dY), edge], where P is the monomial with Xⁱ.
    #[inline]
    fn add(&mut self, i: usize, h: Matrix2, edge: MSymbol, phase: Phase) {
        let (field, generators) = (&self.symbols.field, &self.presentation.generators);
        substitute(i, h, &mut self.polynomial);
        let first = self.symbols.numbered(0, edge, phase);
        for (c, generator) in self.polynomial.iter().zip(&generators[first.index..]) {
            let Some(generator) = generator else { continue };
            let (power, negated) = field.split(first.phase + generator.phase);
            let place = generator.index * field.powers() + power;
            self.coefficients[place]
                .add_multiple(c, if negated { -self.factor } else { self.factor });
        }
    }

    /// Adds `factor` times the sum that `add` makes. Calls nest at most twice.
    pub(crate) fn add_times(&mut self, factor: i32, add: impl FnOnce(&mut Self)) {
        let outer = self.factor;
        self.factor *= i64::from(factor);
        add(self);
        self.factor = outer;
    }

    /// Adds a root of unity times a symbol.
    pub(crate) fn add_symbol(&mut self, symbol: ManinSymbol, phase: Phase) {
        self.add(symbol.powers[0], Matrix2::IDENTITY, symbol.edge, phase);
    }

    /// Adds a root of unity times T_p of a symbol, by Heilbronn matrices. If the prime p < 2³²
    /// divides N, that is U_p.
    pub(crate) fn add_hecke_image(&mut self, p: u64, symbol: ManinSymbol, phase: Phase) {
        crate::resources::team::checkpoint();
        let p1 = &self.symbols.surface.p1;
        let is_good = !p1.level().get().is_multiple_of(p);
        if let Some(homology) = self.presentation.homology.as_ref().filter(|_| is_good) {
            let (one, factor) = (Fmpz::from_i64(1), self.factor * (1 - 2 * (phase % 2) as i64));
            for term in homology.hecke_images(&[p], symbol.edge).rows(0..1).flatten() {
                let Some(generator) = term.index().checked_sub(1) else { continue };
                self.coefficients[generator].add_multiple(&one, factor * i64::from(term.sign()));
            }
            return;
        }
        heilbronn_matrices(p).for_each(|h| {
            if is_good || p1.contains(symbol.edge * h) {
                self.add(symbol.powers[0], h, symbol.edge * h, phase);
            }
        });
    }

    /// Adds XⁱYᵏ⁻²⁻ⁱ{from, to}, for cusps with entries below 2⁶¹.
    pub(crate) fn add_path(&mut self, i: usize, from: Cusp, to: Cusp) {
        self.add_substituted_path(i, Matrix2::IDENTITY, [from, to], 0);
    }

    /// Adds (mX − bY)ⁱYᵏ⁻²⁻ⁱ{b/m, ∞}, for a cusp with entries below 2³¹.
    pub(crate) fn add_vertical_path(&mut self, i: usize, cusp: Cusp) {
        let h = Matrix2::new(cusp.denominator(), -cusp.numerator(), 0, 1);
        self.add_substituted_path(i, h, [cusp, Cusp::INFINITY], 0);
    }

    /// Adds a root of unity times the image of a symbol under a matrix with entries at most N².
    ///
    /// A matrix sends P{α, β} to P(dX − bY, −cX + aY){gα, gβ}.
    pub(crate) fn add_image(&mut self, matrix: Matrix2, symbol: ManinSymbol, phase: Phase) {
        let g = matrix * Matrix2::with_bottom_row(symbol.edge.c, symbol.edge.d);
        let ends = [Cusp::ZERO, Cusp::INFINITY].map(|cusp| cusp.moved_by(g));
        self.add_substituted_path(symbol.powers[0], g.adjugate(), ends, phase);
    }

    fn add_substituted_path(&mut self, i: usize, h: Matrix2, ends: [Cusp; 2], phase: Phase) {
        for (side, end) in ends.into_iter().enumerate() {
            let phase = phase + self.symbols.field.sign(side + 1);
            for g in convergents(end) {
                self.add(i, cancelling_product(h, g), MSymbol::of(g), phase);
            }
        }
    }
}

/// h·g, where the columns of g are convergents of a column of h's adjugate (or h is the identity).
/// The entries are about as small as those of h, but only by cancellation, so `i128` is used.
fn cancelling_product(h: Matrix2, g: Matrix2) -> Matrix2 {
    let dot = |x: [i64; 2], y: [i64; 2]| {
        let sum = i128::from(x[0]) * i128::from(y[0]) + i128::from(x[1]) * i128::from(y[1]);
        i64::try_from(sum).expect("convergents keep the product small")
    };
    let (top, bottom, left, right) = ([h.a, h.b], [h.c, h.d], [g.a, g.c], [g.b, g.d]);
    Matrix2::new(dot(top, left), dot(top, right), dot(bottom, left), dot(bottom, right))
}
