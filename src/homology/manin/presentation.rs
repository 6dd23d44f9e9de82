//! The relations between Manin symbols, solved over ℤ\[ζ\] along a spanning forest.
//!
//! As in weight 2, each triangle but the roots gives the k − 1 symbols on one edge in terms of those
//! on the other two. No division is needed, and only the roots are left for elimination.

use super::cyclotomic::Cyclotomic;
use super::orbits::{Multiple, Orbits};
use super::symbols::{ManinSymbol, ManinSymbols, substitute};
use crate::arith::matrix::Matrix2;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::homology::relations::{Homology, Sign, spanning_forest};
use crate::linalg::sparse::Term;

/// A sum of integer multiples of generators.
type Sum = Vec<(Fmpz, Multiple)>;

/// Generators: some free, the rest given by earlier ones, and all subject to a few constraints.
pub(super) struct ManinPresentation {
    /// The generator that each numbered symbol equals, unless it is zero.
    pub(super) generators: Vec<Option<Multiple>>,
    pub(super) count: usize,
    pub(super) free: Vec<(usize, ManinSymbol)>,
    solved: Vec<(usize, Sum)>,
    constraints: Vec<Sum>,
    /// In weight 2 with trivial character, the same generators in tables that are small enough for the cache.
    pub(super) homology: Option<Homology>,
}

impl ManinPresentation {
    pub(super) fn new(symbols: &ManinSymbols, sign: Sign) -> Self {
        match (symbols.degree(), symbols.field.order()) {
            (0, 1) => Self::of_homology(Homology::new(&symbols.surface, sign)),
            _ => Self::along_forest(symbols, sign),
        }
    }

    /// In weight 2 with trivial character: the presentation from which the curves are computed.
    fn of_homology(homology: Homology) -> Self {
        let multiple = |term: Term| {
            Some(Multiple { index: term.index().checked_sub(1)?, phase: term.is_negative().into() })
        };
        let sum = |terms: &[Term]| -> Sum {
            terms.iter().filter_map(|&term| Some((Fmpz::from_i64(1), multiple(term)?))).collect()
        };
        let (extension, constraints) = (&homology.extension, &homology.constraints);
        let slots = 0..homology.surface.p1.slot_count() as u32;
        let free = homology.free_symbols.iter().map(|&edge| ManinSymbol { powers: [0, 0], edge });
        let solved = extension.sums().iter().map(|terms| sum(terms));
        Self {
            generators: slots.map(|slot| multiple(homology.in_slot(slot))).collect(),
            count: extension.len() - 1,
            free: free.enumerate().collect(),
            solved: (extension.free()..).zip(solved).collect(),
            constraints: constraints.rows(0..constraints.len()).map(sum).collect(),
            homology: Some(homology),
        }
    }

    fn along_forest(symbols: &ManinSymbols, sign: Sign) -> Self {
        let (field, width) = (&symbols.field, symbols.degree() + 1);
        let on_edge = |slot: u32| slot as usize * width..(slot as usize + 1) * width;
        let equals = |number| {
            let symbol = symbols.symbol(number);
            std::iter::once(symbols.reversed(symbol)).chain(symbols.mirrored(symbol, sign))
        };
        let count = symbols.surface.p1.slot_count() * width;
        let numbers = symbols.surface.slots().flat_map(on_edge);
        let orbits = Orbits::new(field, count, numbers, equals).surviving(field);
        let generators = orbits.members;

        let rotations = [Matrix2::ROTATION, Matrix2::ROTATION * Matrix2::ROTATION].map(|h| {
            let mut images = IntegerMatrix::zero(width, width);
            (0..width).for_each(|i| substitute(i, h, images.row_mut(i)));
            (h, images)
        });
        // The 3-term relation of a symbol, without the symbol itself, times a root of unity.
        let rest_of_triangle = |number: usize, phase| -> Sum {
            let ManinSymbol { powers: [i, _], edge } = symbols.symbol(number);
            let mut sum = Vec::new();
            for (h, images) in &rotations {
                let first = symbols.numbered(0, edge * *h, phase);
                for (c, generator) in images.row(i).iter().zip(&generators[first.index..]) {
                    let term = |x: Multiple| Multiple { phase: x.phase + first.phase, ..x };
                    sum.extend(generator.filter(|_| !c.is_zero()).map(|x| (c.clone(), term(x))));
                }
            }
            sum
        };
        let solve = |number: usize| {
            let pivot = generators[number].expect("no symmetry fixes an edge of the forest");
            (pivot.index, rest_of_triangle(number, 3 * field.order() - pivot.phase))
        };
        let constraint = |number: usize| {
            let own = generators[number].map(|x| (Fmpz::from_i64(1), x));
            rest_of_triangle(number, 0).into_iter().chain(own).collect()
        };
        let (entries, roots) = spanning_forest(&symbols.surface, sign);
        let solved: Vec<_> = entries.into_iter().flat_map(on_edge).map(solve).collect();
        let constraints = roots.into_iter().flat_map(on_edge).map(constraint).collect();

        let mut unsolved: Vec<_> = orbits.firsts.iter().copied().enumerate().map(Some).collect();
        solved.iter().for_each(|&(generator, _)| unsolved[generator] = None);
        let free = unsolved.into_iter().flatten().map(|(g, first)| (g, symbols.symbol(first)));
        Self {
            generators,
            count: orbits.firsts.len(),
            free: free.collect(),
            solved,
            constraints,
            homology: None,
        }
    }

    /// Writes a combination of ζʲ times the generators in the free ones alone, over ℚ(ζ).
    pub(super) fn in_free(&self, field: &Cyclotomic, mut chain: Vec<Fmpz>) -> Vec<Fmpz> {
        let powers = field.powers();
        for (generator, sum) in self.solved.iter().rev() {
            for j in 0..powers {
                let factor = std::mem::take(&mut chain[generator * powers + j]);
                for (c, x) in sum.iter().take_while(|_| !factor.is_zero()) {
                    let (power, negated) = field.split(x.phase + 2 * j as u64);
                    chain[x.index * powers + power].add_product(&factor, c, negated);
                }
            }
        }
        let mut coordinates = Vec::with_capacity(self.free.len() * field.degree());
        for (generator, _) in &self.free {
            let element = field.reduce(&mut chain[generator * powers..][..powers]);
            coordinates.extend(element.iter_mut().map(std::mem::take));
        }
        coordinates
    }

    /// The constraints on the free generators, as a matrix over ℚ(ζ).
    pub(super) fn constraints(&self, field: &Cyclotomic) -> IntegerMatrix {
        let row = |sum: &Sum| {
            let mut chain = vec![Fmpz::default(); self.count * field.powers()];
            for (c, x) in sum {
                let (power, negated) = field.split(x.phase);
                chain[x.index * field.powers() + power].add_multiple(c, 1 - 2 * i64::from(negated));
            }
            self.in_free(field, chain)
        };
        IntegerMatrix::from_rows(self.free.len() * field.degree(), self.constraints.iter().map(row))
    }

    /// Extends a linear map over ℚ(ζ) from the free generators to ζʲ times every generator.
    pub(super) fn extend(&self, field: &Cyclotomic, on_free: &IntegerMatrix) -> IntegerMatrix {
        let powers = field.powers();
        let mut values = IntegerMatrix::zero(self.count * powers, on_free.width());
        let places = self.free.iter().flat_map(|(g, _)| g * powers..(g + 1) * powers);
        for (place, row) in places.zip(field.multiples(on_free, powers).rows()) {
            values.row_mut(place).clone_from_slice(row);
        }
        for (generator, sum) in &self.solved {
            for (j, (c, x)) in (0..powers).flat_map(|j| sum.iter().map(move |term| (j, term))) {
                let (power, negated) = field.split(x.phase + 2 * j as u64);
                let mut factor = c.clone();
                factor.multiply(1 - 2 * i64::from(negated));
                values.add_row(generator * powers + j, &factor, x.index * powers + power);
            }
        }
        values
    }
}
