//! The 2-term and 3-term relations (Cremona, §2.2), solved without elimination.
//!
//! After the 2-term and sign relations each generator lies in at most two triangles, so the 3-term
//! relations form a graph. A spanning tree pairs each triangle with one edge to solve for; the edges
//! off the tree are free.

use std::sync::Arc;

use super::p1::MSymbol;
use super::tessellation::Tessellation;
use crate::linalg::sparse::{Extension, SparseRows, Term};

/// Which homology: H⁺(N), H⁻(N) or the whole of H(N).
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Sign {
    /// The quotient on which complex conjugation acts by +1.
    Plus,
    /// The one on which it acts by −1.
    Minus,
    /// The whole space.
    Both,
}

/// The homology of X₀(N) relative to the cusps, modulo torsion.
///
/// A linear functional on it is a vector with a coordinate for each generator: any values on the
/// free ones, extended by `extension`, on which the few `constraints` vanish.
pub(crate) struct Homology {
    pub(crate) surface: Arc<Tessellation>,
    /// The generator, with its sign, that the symbol in each slot equals.
    generators: Vec<Term>,
    /// A symbol equal to each free generator, in order.
    pub(crate) free_symbols: Vec<MSymbol>,
    pub(crate) extension: Extension,
    /// The 3-term relations at the roots of the spanning forest.
    pub(crate) constraints: SparseRows,
}

impl Homology {
    pub(crate) fn new(surface: &Arc<Tessellation>, sign: Sign) -> Self {
        let orbits = Orbits::new(surface, sign);
        let forest = Forest::grow(surface, sign, &orbits.generators);
        let (numbers, free_slots) = numbering(surface, &orbits, &forest);
        let mut generators = orbits.generators;
        for term in &mut generators {
            *term = Term::new(numbers[term.index()] as usize).negated_if(term.is_negative());
        }

        let relation = |slot| surface.triangle(slot).map(|slot| generators[slot as usize]);
        let solve = |&slot: &u32| {
            let [pivot, y, z] = relation(slot);
            [y, z].map(|term| term.negated_if(!pivot.is_negative()))
        };
        let layers = forest.layers.iter().rev().map(|layer| layer.iter().map(solve).collect());
        let extension = Extension::new(free_slots.len(), layers.collect());
        let constraints = forest.roots.iter().map(|&slot| relation(slot)).collect();
        let free_symbols =
            free_slots.iter().filter_map(|&slot| surface.p1.symbol(slot as usize)).collect();
        Self { surface: surface.clone(), generators, free_symbols, extension, constraints }
    }

    /// The generator that the symbol in a slot equals.
    #[inline]
    pub(crate) fn in_slot(&self, slot: u32) -> Term {
        self.generators[slot as usize]
    }

    /// The generator that a symbol equals.
    #[inline]
    pub(crate) fn generator(&self, symbol: MSymbol) -> Term {
        self.generators[self.surface.p1.slot(symbol)]
    }
}

/// The spanning forest alone, for `manin` to use in any weight: the edges through which triangles
/// are entered, leaves first, and the roots. For either sign it crosses no edge that a symmetry
/// keeps in place.
pub(super) fn spanning_forest(surface: &Tessellation, sign: Sign) -> (Vec<u32>, Vec<u32>) {
    let sign = if sign == Sign::Minus { Sign::Plus } else { sign };
    let forest = Forest::grow(surface, sign, &Orbits::new(surface, sign).generators);
    (forest.layers.into_iter().rev().flatten().collect(), forest.roots)
}

/// The symbols modulo the 2-term and sign relations.
struct Orbits {
    generators: Vec<Term>,
    /// A slot whose symbol equals each generator; the first entry stands for zero.
    slots: Vec<u32>,
}

impl Orbits {
    fn new(surface: &Tessellation, sign: Sign) -> Self {
        let mut generators = vec![Term::ZERO; surface.p1.slot_count()];
        let mut slots = vec![0];
        for slot in surface.slots() {
            let edge = surface.edge(slot);
            let mirrored = if sign == Sign::Both { slot } else { edge.mirrored };
            if edge.reversed < slot || mirrored < slot {
                continue;
            }
            let mirrored_reversed = surface.edge(mirrored).reversed;
            let odd = sign == Sign::Minus;
            let negative = if odd { mirrored } else { mirrored_reversed };
            if mirrored_reversed < slot || edge.reversed == slot || negative == slot {
                continue;
            }
            let term = Term::new(slots.len());
            slots.push(slot);
            generators[slot as usize] = term;
            generators[edge.reversed as usize] = -term;
            generators[mirrored as usize] = term.negated_if(odd);
            generators[mirrored_reversed as usize] = term.negated_if(!odd);
        }
        Self { generators, slots }
    }
}

/// A breadth-first spanning forest of the triangles, a triangle and its mirror image being one.
struct Forest {
    /// The triangles at each depth, each named by the edge through which it was entered.
    layers: Vec<Vec<u32>>,
    /// The triangles that were not entered through any edge.
    roots: Vec<u32>,
}

impl Forest {
    fn grow(surface: &Tessellation, sign: Sign, generators: &[Term]) -> Self {
        let mut reached = vec![false; generators.len()];
        let mark = |reached: &mut [bool], slot| {
            for slot in surface.triangle(slot) {
                reached[slot as usize] = true;
                if sign != Sign::Both {
                    reached[surface.edge(surface.edge(slot).mirrored).reversed as usize] = true;
                }
            }
        };
        let can_solve_for = |slot| {
            let [x, y, z] = surface.triangle(slot).map(|slot| generators[slot as usize].index());
            x != 0 && x != y && x != z
        };

        let mut forest = Self { layers: Vec::new(), roots: Vec::new() };
        for root in surface.slots() {
            if reached[root as usize] {
                continue;
            }
            mark(&mut reached, root);
            forest.roots.push(root);
            let mut exits = surface.triangle(root).to_vec();
            while !exits.is_empty() {
                let mut layer = Vec::new();
                for exit in std::mem::take(&mut exits) {
                    let entry = surface.edge(exit).reversed;
                    if !reached[entry as usize] && can_solve_for(entry) {
                        mark(&mut reached, entry);
                        layer.push(entry);
                        exits.extend(&surface.triangle(entry)[1..]);
                    }
                }
                forest.layers.extend((!layer.is_empty()).then_some(layer));
            }
        }
        forest
    }
}

/// New numbers for the generators, and a slot for each free one. The free ones come first, in the
/// order in which the extension reads them, and then the rest, in the order in which it solves for
/// them. So the extension mostly reads memory in sequence.
fn numbering(surface: &Tessellation, orbits: &Orbits, forest: &Forest) -> (Vec<u32>, Vec<u32>) {
    let index = |slot: u32| orbits.generators[slot as usize].index();
    let solved = || forest.layers.iter().rev().flatten().copied();
    let mut numbers = vec![0; orbits.slots.len()];
    let first_solved = orbits.slots.len() - solved().count();
    for (number, slot) in (first_solved as u32..).zip(solved()) {
        numbers[index(slot)] = number;
    }
    let mut free_slots = Vec::with_capacity(first_solved);
    let met = solved().chain(forest.roots.iter().copied()).flat_map(|slot| surface.triangle(slot));
    met.map(index).for_each(|old| {
        if old != 0 && numbers[old] == 0 {
            free_slots.push(orbits.slots[old]);
            numbers[old] = free_slots.len() as u32;
        }
    });
    (numbers, free_slots)
}
