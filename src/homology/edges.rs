//! The M-symbols up to reversal and complex conjugation, which serve both signs at once.
//!
//! A newform's integral along a symbol is a complex number. Reversal negates it, and the mirror image
//! has its conjugate. So one value on each *edge* stands for up to four symbols.

use super::cusp::Cusp;
use super::p1::{MSymbol, ProjectiveLine};
use super::path::convergents;
use crate::Level;
use crate::linalg::lanes::prefetch;
use crate::linalg::sparse::Term;

/// So many look-ups are begun together.
pub(crate) const AT_ONCE: usize = 256;

/// The edges of X₀(N) and its triangles. Coordinate 2i of a [`Term`] is the value on edge i, and
/// coordinate 2i + 1 is its conjugate. Edge 0 is always zero.
pub(crate) struct Edges {
    pub(crate) p1: ProjectiveLine,
    /// The term that the symbol in each slot equals.
    terms: Vec<Term>,
    /// The entries of a symbol on each edge.
    symbols: Vec<[u32; 2]>,
    /// Pairs of terms with sum zero, on the edges that a symmetry keeps in place.
    pub(crate) symmetries: Vec<[Term; 2]>,
    /// One triangle of each conjugate pair, and the size of the pair.
    pub(crate) triangles: Vec<([Term; 3], u8)>,
    /// Edges that, with their conjugates, span the homology over ℤ.
    pub(crate) spanning: Vec<u32>,
}

/// The edge that a term is on.
#[inline(always)]
pub(crate) fn edge_of(term: Term) -> usize {
    term.index() / 2
}

/// Whether a term is ± the conjugate of its edge's value.
#[inline(always)]
pub(crate) fn is_conjugate(term: Term) -> bool {
    term.index() % 2 == 1
}

/// The value on an edge, as a term.
pub(crate) fn on_edge(edge: usize) -> Term {
    Term::new(2 * edge)
}

impl Edges {
    pub(crate) fn new(level: Level) -> Self {
        let p1 = ProjectiveLine::new(level);
        let mut terms = vec![Term::ZERO; p1.slot_count()];
        let (mut symbols, mut symmetries) = (vec![[0, 1]], Vec::new());
        symbols.reserve(level.index() as usize / 4 + 1000);
        p1.for_each_orbit(|x, [own, mirrored, reversed, both]| {
            if reversed == own {
                return;
            }
            let (term, conjugate) = (on_edge(symbols.len()), Term::new(2 * symbols.len() + 1));
            symbols.push([x.c as u32, x.d as u32]);
            // The later slots are scattered, so they are written without being read.
            (terms[mirrored], terms[both]) = (conjugate, -conjugate);
            (terms[own], terms[reversed]) = (term, -term);
            if mirrored == own {
                symmetries.push([term, -conjugate]);
            } else if both == own {
                symmetries.push([term, conjugate]);
            }
        });
        let (triangles, spanning) = (Vec::new(), Vec::new());
        let mut edges = Self { p1, terms, symbols, symmetries, triangles, spanning };
        edges.triangles = edges.list_triangles();
        edges.spanning = edges.off_a_spanning_forest();
        edges
    }

    pub(crate) fn level(&self) -> Level {
        self.p1.level()
    }

    /// The number of edges, edge 0 included.
    pub(crate) fn len(&self) -> usize {
        self.symbols.len()
    }

    /// The symbol whose value is that of an edge, with coprime entries from 0 to N.
    pub(crate) fn symbol(&self, edge: u32) -> MSymbol {
        let [c, d] = self.symbols[edge as usize].map(i64::from);
        MSymbol { c, d }
    }

    #[inline]
    pub(crate) fn in_slot(&self, slot: usize) -> Term {
        self.terms[slot]
    }

    #[inline(always)]
    pub(crate) fn term(&self, symbol: MSymbol) -> Term {
        self.terms[self.p1.slot(symbol)]
    }

    /// Appends the terms of up to a few times [`AT_ONCE`] symbols. A term is two look-ups, both far from the
    /// caches, so each is begun for all the symbols before it is used for any.
    pub(crate) fn look_up(&self, symbols: &[MSymbol], terms: &mut Vec<Term>) {
        symbols.iter().for_each(|&x| self.p1.prefetch(x));
        let start = terms.len();
        terms.extend(symbols.iter().map(|&x| {
            let slot = self.p1.slot(x);
            prefetch(self.terms.as_ptr().wrapping_add(slot));
            Term::new(slot)
        }));
        terms[start..].iter_mut().for_each(|slot| *slot = self.terms[slot.index()]);
    }

    /// The path {∞, r}.
    pub(crate) fn path_to(&self, r: Cusp) -> impl Iterator<Item = Term> {
        convergents(r).map(|g| self.term(MSymbol::of(g)))
    }

    /// Each edge lies on two triangles up to conjugation, and lists those on which it is the last.
    fn list_triangles(&self) -> Vec<([Term; 3], u8)> {
        if self.len() == 1 {
            return vec![([Term::ZERO; 3], 1)];
        }
        let mut triangles = Vec::with_capacity(2 * self.len() / 3 + 64);
        let mut symmetric = self.symmetries.iter().map(|pair| edge_of(pair[0])).peekable();
        let (mut symbols, mut terms) = (Vec::new(), Vec::new());
        for edge in 1..self.len() {
            let (x, place) = (self.symbol(edge as u32), (edge - 1) % AT_ONCE);
            if place == 0 {
                for later in (edge..self.len().min(edge + AT_ONCE)).map(|i| self.symbol(i as u32)) {
                    let [y, z] = [later, later.reversed()].map(MSymbol::next_in_triangle);
                    symbols.extend([y, y.next_in_triangle(), z, z.next_in_triangle()]);
                }
                terms.clear();
                self.look_up(&symbols, &mut terms);
                symbols.clear();
            }
            let [a, b, c, d] = terms.as_chunks().0[place];
            let both = [[on_edge(edge), a, b], [-on_edge(edge), c, d]];
            let others = both.map(|[_, y, z]| edge_of(y).max(edge_of(z)));
            if symmetric.next_if_eq(&edge).is_some() || others.contains(&edge) {
                let copies = self.copies_of_triangles(x);
                let kept = (0..2).filter(|&i| others[i] <= edge && copies[i] > 0);
                triangles.extend(kept.map(|i| (both[i], copies[i])));
                continue;
            }
            // A filter without branches: always write, and keep only what is wanted.
            for (sides, other) in both.into_iter().zip(others) {
                triangles.push((sides, 2));
                triangles.truncate(triangles.len() - usize::from(other > edge));
            }
        }
        triangles
    }

    /// The sizes of the conjugate pairs of the triangles on each side of a symbol. The second is 0 if it is the same pair.
    #[cold]
    fn copies_of_triangles(&self, x: MSymbol) -> [u8; 2] {
        let is_on = |side: MSymbol, y: MSymbol| {
            let sides = [y, y.next_in_triangle(), y.next_in_triangle().next_in_triangle()];
            sides.iter().any(|&own| self.p1.slot(own) == self.p1.slot(side))
        };
        let copies = |y: MSymbol| 2 - u8::from(is_on(y.mirrored().reversed(), y));
        let is_same = is_on(x.reversed(), x) || is_on(x.mirrored(), x);
        [copies(x), if is_same { 0 } else { copies(x.reversed()) }]
    }

    /// The edges off a spanning forest of the graph whose vertices are the triangles, found by
    /// union-find. The 3-term relations give each edge of the forest as a sum of others.
    fn off_a_spanning_forest(&self) -> Vec<u32> {
        const NONE: u32 = u32::MAX;
        let mut parents: Vec<u32> = (0..self.triangles.len() as u32).collect();
        let mut first_triangle = vec![NONE; self.len()];
        let mut is_spanning = vec![true; self.len()];
        for (triangle, (sides, copies)) in (0..).zip(&self.triangles) {
            let [x, y, z] = sides.map(edge_of);
            if *copies == 1 || x == y || y == z || z == x {
                continue;
            }
            // A triangle becomes the root of every tree that it joins.
            for edge in [x, y, z].into_iter().filter(|&edge| edge > 0) {
                let mut other = std::mem::replace(&mut first_triangle[edge], triangle);
                while other != NONE && other != triangle {
                    let parent = std::mem::replace(&mut parents[other as usize], triangle);
                    is_spanning[edge] &= parent != other;
                    other = parent;
                }
            }
        }
        (1..self.len() as u32).filter(|&edge| is_spanning[edge as usize]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::homology::genus::{cusp_count, genus};

    #[test]
    fn the_triangles_cover_the_surface_and_the_spanning_edges_give_all_the_others() {
        for level in (1..200).chain([576, 1323, 5077]).map(|n| Level::new(n).unwrap()) {
            let edges = Edges::new(level);
            let is_turned = |sides: &[Term; 3]| sides[0] == sides[1] && sides[1] == sides[2];
            let symbols = |(sides, copies): &([Term; 3], u8)| {
                u64::from(*copies) * if is_turned(sides) { 1 } else { 3 }
            };
            assert_eq!(edges.triangles.iter().map(symbols).sum::<u64>(), level.index(), "{level}");

            let mut is_known = vec![false; edges.len()];
            edges.spanning.iter().chain(&[0]).for_each(|&edge| is_known[edge as usize] = true);
            while is_known.contains(&false) {
                let before = is_known.clone();
                for (sides, _) in &edges.triangles {
                    if sides.iter().filter(|&&side| !is_known[edge_of(side)]).count() == 1 {
                        sides.iter().for_each(|&side| is_known[edge_of(side)] = true);
                    }
                }
                assert_ne!(before, is_known, "{level}");
            }
            let rank = 2 * genus(level) + cusp_count(level) - 1;
            assert!((rank / 2..rank + 9).contains(&(edges.spanning.len() as u64)), "{level}");
        }
    }
}
