//! The Manin relations for symbols with values in a Σ₀(p)-module.
//!
//! A symbol Φ of level L and sign w has Φ(γD)|γ = Φ(D) for γ in Γ₀(L), and Φ(ιD)|ι = wΦ(D) for the
//! mirror ι = diag(1, −1). So it is known from its values on the *edges*: the paths g{0, ∞} up to
//! Γ₀(L), reversal and ι. Each Farey triangle of a spanning tree gives one edge from the other two,
//! which leaves about one *generator* for each 12 M-symbols.

use crate::Level;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::extended_gcd;
use crate::homology::cusp::Cusp;
use crate::homology::p1::{MSymbol, ProjectiveLine};
use crate::homology::path::convergents_from;
use crate::homology::representative::shortest;

const MIRROR: Matrix2 = Matrix2::new(1, 0, 0, -1);
const REVERSAL: Matrix2 = Matrix2::new(0, -1, 1, 0);

/// sign·Φ(edge)|matrix.
#[derive(Clone, Copy)]
pub(super) struct EdgeImage {
    pub(super) sign: i8,
    pub(super) edge: usize,
    pub(super) matrix: Matrix2,
}

pub(super) struct EdgeRelations {
    p1: ProjectiveLine,
    sign: i8,
    /// The edge to which each slot of P¹ belongs.
    edge_of: Vec<usize>,
    /// A matrix g for each edge g{0, ∞}.
    pub(super) edges: Vec<Matrix2>,
    pub(super) generators: Vec<usize>,
    /// Each other edge as minus the sum of two terms, in generators and earlier edges of this list.
    pub(super) deductions: Vec<(usize, [EdgeImage; 2])>,
}

impl EdgeRelations {
    pub(super) fn new(level: Level, sign: i8) -> Self {
        let p1 = ProjectiveLine::new(level);
        let (mut edge_of, mut edges) = (vec![usize::MAX; p1.slot_count()], vec![]);
        for (slot, symbol) in p1.symbols() {
            if edge_of[slot] == usize::MAX {
                for symbol in [symbol, symbol.reversed()] {
                    edge_of[p1.slot(symbol)] = edges.len();
                    edge_of[p1.slot(symbol.mirrored())] = edges.len();
                }
                let MSymbol { c, d } = shortest(symbol, level.get());
                edges.push(Matrix2::with_bottom_row(c, d));
            }
        }
        let mut this = Self { p1, sign, edge_of, edges, generators: vec![], deductions: vec![] };
        this.solve_triangles();
        this
    }

    /// From the leaves of the tree inwards, each triangle gives the edge by which it was entered.
    fn solve_triangles(&mut self) {
        let mut is_known = vec![false; self.edges.len()];
        for g in self.spanning_tree().into_iter().rev() {
            let [_, others @ ..] = triangle(g);
            let others = others.map(|h| self.term(h, Matrix2::IDENTITY));
            for EdgeImage { edge, .. } in others {
                if !std::mem::replace(&mut is_known[edge], true) {
                    self.generators.push(edge);
                }
            }
            let own = self.term(g, Matrix2::IDENTITY);
            if !std::mem::replace(&mut is_known[own.edge], true) {
                // `own.matrix` has determinant ±1, and scalars act trivially.
                let solved = |term: EdgeImage| EdgeImage {
                    sign: term.sign * own.sign,
                    matrix: term.matrix * own.matrix.adjugate(),
                    ..term
                };
                self.deductions.push((own.edge, others.map(solved)));
            }
        }
    }

    /// The triangles up to ι, breadth first, each by the side through which it is entered.
    ///
    /// The forest of `homology::relations` has slots only, and here each side needs its matrix.
    fn spanning_tree(&self) -> Vec<Matrix2> {
        let mut is_reached = vec![false; self.edge_of.len()];
        let (mut queue, mut tree) = (std::collections::VecDeque::from([self.edges[0]]), vec![]);
        while let Some(g) = queue.pop_front() {
            if is_reached[self.slot(g)] {
                continue;
            }
            tree.push(g);
            for side in triangle(g) {
                is_reached[self.slot(side)] = true;
                is_reached[self.slot(MIRROR * side * REVERSAL * MIRROR)] = true;
                // The edge's own matrix keeps the entries small.
                let edge = self.edges[self.edge_of[self.slot(side)]];
                queue.extend([edge, edge * REVERSAL]);
            }
        }
        tree
    }

    fn slot(&self, g: Matrix2) -> usize {
        self.p1.slot(MSymbol::of(g))
    }

    /// Φ(h{0, ∞})|m, for h in SL₂(ℤ).
    fn term(&self, h: Matrix2, m: Matrix2) -> EdgeImage {
        let edge = self.edge_of[self.slot(h)];
        let (g, back) = (self.edges[edge], h * REVERSAL);
        let images = [
            (1, h, m),
            (-1, back, m),
            (self.sign, MIRROR * h * MIRROR, MIRROR * m),
            (-self.sign, MIRROR * back * MIRROR, MIRROR * m),
        ];
        let slot = self.slot(g);
        let (sign, h, m) =
            images.into_iter().find(|image| self.slot(image.1) == slot).expect("h is on the edge");
        EdgeImage { sign, edge, matrix: g * (h.adjugate() * m) }
    }

    /// Terms that add up to Φ{from → to}|m.
    pub(super) fn path(&self, from: Cusp, to: Cusp, m: Matrix2) -> impl Iterator<Item = EdgeImage> {
        let (_, u, v) = extended_gcd(from.numerator(), from.denominator());
        let start = Matrix2::new(from.numerator(), -v, from.denominator(), u);
        let end = to.moved_by(start.adjugate());
        convergents_from(start, end.numerator(), end.denominator()).map(move |h| self.term(h, m))
    }

    /// Terms that add up to (Φ|U_p) on an edge.
    pub(super) fn hecke(&self, edge: usize, p: i64) -> Vec<EdgeImage> {
        let ends = [Cusp::ZERO, Cusp::INFINITY].map(|end| end.moved_by(self.edges[edge]));
        let cosets = (0..p).map(|a| Matrix2::new(1, a, 0, p));
        cosets.flat_map(|m| self.path(ends[0].moved_by(m), ends[1].moved_by(m), m)).collect()
    }

    /// The 2-term and 3-term relations: lists of terms that add up to 0.
    pub(super) fn relations(&self) -> Vec<Vec<EdgeImage>> {
        let terms =
            |paths: &[Matrix2]| paths.iter().map(|&h| self.term(h, Matrix2::IDENTITY)).collect();
        let reversals = self.edges.iter().map(|&g| terms(&[g, g * REVERSAL]));
        let sides = |g| terms(&triangle(g));
        reversals.chain(self.spanning_tree().into_iter().map(sides)).collect()
    }
}

/// The sides of the Farey triangle that starts with g{0, ∞}.
fn triangle(g: Matrix2) -> [Matrix2; 3] {
    [g, g * Matrix2::ROTATION, g * Matrix2::ROTATION * Matrix2::ROTATION]
}
