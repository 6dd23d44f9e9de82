//! The integral structure: the cuspidal symbols over ℤ of the group Γ_χ on which χ is trivial.
//!
//! The curve of Γ_χ covers X₀(N), with a sheet for each value of χ. Its Manin symbols are those of
//! Γ0(N) times these values, so a map on M_k(N, χ) is a map on its symbols too.

use super::boundary::{boundary, ends};
use super::cyclotomic::Phase;
use super::orbits::Multiple;
use super::space::SymbolSpace;
use super::symbols::{ManinSymbol, ManinSymbols};
use crate::flint::in_place::add_scaled;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::homology::relations::{Sign, spanning_forest};

/// The vertex that stands for an end without boundary, which weights above 2 have.
const GROUND: usize = 0;

/// A symbol on one sheet, from one vertex to another.
struct Arrow {
    symbol: ManinSymbol,
    phase: Phase,
    ends: [usize; 2],
}

/// Generators of S_k(Γ_χ; ℤ): the cycles of a graph, whose vertices are the cusps of Γ_χ.
pub(crate) struct IntegralCycles {
    vertex_count: usize,
    /// A spanning forest, roots first: each arrow with the side at which it reaches a new vertex.
    tree: Vec<(Arrow, usize)>,
    closing: Vec<Arrow>,
    /// In odd weight, −1 makes these cusps each other's negatives; one paired with itself is torsion.
    opposites: Vec<[usize; 2]>,
}

impl IntegralCycles {
    pub(crate) fn new(symbols: &ManinSymbols) -> Self {
        let (cusps, m) = (ends(symbols, Sign::Both), symbols.field.order());
        let mut starts = vec![GROUND + 1];
        for period in &cusps.periods {
            starts.push(starts[starts.len() - 1] + *period as usize / 2);
        }
        let vertex =
            |index: usize, phase| starts[index] + (phase % cusps.periods[index]) as usize / 2;
        let mut arrows = Vec::new();
        for symbol in generating_symbols(symbols) {
            let ends = boundary(symbols, &cusps, symbol);
            let has_boundary = ends.iter().any(Option::is_some);
            let sheets = if has_boundary { m } else { symbols.field.degree() as u64 };
            for phase in (0..sheets).map(|sheet| 2 * sheet) {
                let ends = ends.map(|end| end.map_or(GROUND, |c| vertex(c.index, c.phase + phase)));
                arrows.push(Arrow { symbol, phase, ends });
            }
        }
        let mut opposites = Vec::new();
        let is_odd_weight = symbols.degree() % 2 == 1;
        for (index, &period) in cusps.periods.iter().enumerate().filter(|_| is_odd_weight) {
            let pair = |phase| [vertex(index, phase), vertex(index, phase + m)];
            opposites.extend((0..period).step_by(2).map(pair));
        }
        let vertex_count = starts[starts.len() - 1];
        let (tree, closing) = span(vertex_count, arrows);
        Self { vertex_count, tree, closing, opposites }
    }

    /// The image of each generator under a map that [`SymbolSpace::linear_map`] made.
    pub(crate) fn images(&self, space: &SymbolSpace, map: &IntegerMatrix) -> IntegerMatrix {
        let signs = [-1, 1].map(Fmpz::from_i64);
        // The image of the path through the tree to each vertex.
        let mut potentials = IntegerMatrix::zero(self.vertex_count, map.width());
        for (arrow, side) in &self.tree {
            let (new, old) = (arrow.ends[*side], arrow.ends[1 - side]);
            potentials.add_row(new, &signs[1], old);
            let value = space.value(map, arrow.symbol, arrow.phase);
            add_scaled(potentials.row_mut(new), &signs[*side], &value);
        }
        let closed = self.closing.iter().map(|arrow| {
            let mut value = space.value(map, arrow.symbol, arrow.phase);
            add_scaled(&mut value, &signs[1], potentials.row(arrow.ends[0]));
            add_scaled(&mut value, &signs[0], potentials.row(arrow.ends[1]));
            value
        });
        let cancelling = self.opposites.iter().map(|&[v, w]| {
            let mut value = potentials.row(v).to_vec();
            add_scaled(&mut value, &Fmpz::from_i64((v != w).into()), potentials.row(w));
            value
        });
        IntegerMatrix::from_rows(map.width(), closed.chain(cancelling))
    }
}

/// The symbols on the edges off the forest of triangles, each edge in one direction.
fn generating_symbols(symbols: &ManinSymbols) -> impl Iterator<Item = ManinSymbol> {
    let (surface, width) = (&symbols.surface, symbols.degree() + 1);
    let name = |slot: u32| slot.min(surface.edge(slot).reversed);
    let mut solved: Vec<u32> =
        spanning_forest(surface, Sign::Both).0.into_iter().map(name).collect();
    solved.sort_unstable();
    let free = surface.slots().filter(move |&x| name(x) == x && solved.binary_search(&x).is_err());
    free.flat_map(move |slot| (0..width).map(move |i| symbols.symbol(slot as usize * width + i)))
}

/// Splits the arrows into a breadth-first spanning forest, from the ground up, and the rest.
fn span(vertex_count: usize, arrows: Vec<Arrow>) -> (Vec<(Arrow, usize)>, Vec<Arrow>) {
    let mut exits = vec![Vec::new(); vertex_count];
    for (number, arrow) in arrows.iter().enumerate() {
        (0..2).for_each(|side| exits[arrow.ends[1 - side]].push((number, side, arrow.ends[side])));
    }
    let mut arrows: Vec<_> = arrows.into_iter().map(Some).collect();
    let (mut tree, mut reached) = (Vec::new(), vec![false; vertex_count]);
    for root in GROUND..vertex_count {
        let is_new = !std::mem::replace(&mut reached[root], true);
        let mut queue: std::collections::VecDeque<_> = is_new.then_some(root).into_iter().collect();
        while let Some(vertex) = queue.pop_front() {
            for &(number, side, next) in &exits[vertex] {
                if !std::mem::replace(&mut reached[next], true) {
                    tree.extend(arrows[number].take().map(|arrow| (arrow, side)));
                    queue.push_back(next);
                }
            }
        }
    }
    (tree, arrows.into_iter().flatten().collect())
}

impl SymbolSpace {
    /// The value, on a root of unity times a symbol, of a map that [`Self::linear_map`] made.
    fn value(&self, map: &IntegerMatrix, symbol: ManinSymbol, phase: Phase) -> Vec<Fmpz> {
        let numbered = self.symbols.numbered(symbol.powers[0], symbol.edge, phase);
        let mut value = vec![Fmpz::default(); map.width()];
        if let Some(Multiple { index, phase }) = self.presentation.generators[numbered.index] {
            let (power, negated) = self.field().split(phase + numbered.phase);
            let sign = Fmpz::from_i64(if negated { -1 } else { 1 });
            add_scaled(&mut value, &sign, map.row(index * self.field().powers() + power));
        }
        value
    }

    /// In weight 2: a map's values on each edge of the curve of Γ_χ, and on the edge that follows
    /// it round its triangle. If these are (a, b) and (a′, b′) for two functionals, then their cup
    /// product is Σ (ab′ − ba′)/6.
    pub(crate) fn corners(&self, map: &IntegerMatrix) -> [IntegerMatrix; 2] {
        [false, true].map(|follows| {
            let on_sheets = self.symbols.surface.p1.symbols().flat_map(|(_, edge)| {
                let edge = if follows { edge.next_in_triangle() } else { edge };
                let value =
                    move |sheet| self.value(map, ManinSymbol { powers: [0, 0], edge }, 2 * sheet);
                (0..self.field().order()).map(value)
            });
            IntegerMatrix::from_rows(map.width(), on_sheets)
        })
    }
}
