//! The isogeny graph of a class, and where its curves stand.
//!
//! It is the product of one tree for each prime ℓ. By Kenku's theorem there are at most two primes, and
//! then one of the trees is a single edge. So the picture is one tree, or a tree and its mirror image.

use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_integer::Integer;

use super::chart::Position;
use crate::arith::primes::is_prime;
use crate::curve::isogeny::IsogenyGraph;
use crate::text::counted;
use crate::{ClassMember, Curve, IsogenyClass, Result};

/// A mirrored tree stands this far from the mirror, in lengths of an edge.
const MIRROR_GAP: f64 = 0.4;
/// The third leaf of a mirrored star, from its centre: outside the other two.
const OUTER_LEAF: Position = [1.75, -0.8];

pub(crate) struct Graph {
    pub(super) title: String,
    /// Lines that explain the names.
    pub(super) remarks: Vec<String>,
    /// The lines of text for each curve.
    pub(super) names: Vec<Vec<String>>,
    /// The curve with a heavy frame.
    pub(super) marked: usize,
    /// Of the cyclic isogeny between each pair of curves.
    degrees: Vec<Vec<u32>>,
}

impl Graph {
    /// For a class of the tables, with its optimal curve marked.
    pub(crate) fn of_class(class: &IsogenyClass) -> Self {
        let name = |member: &ClassMember| vec![member.label.clone(), member.lmfdb_label.clone()];
        let (form, count) = (&class.newform, counted(class.curves.len(), "curve", "curves"));
        Self {
            title: format!("The isogeny class {} ({}): {count}", form.class, form.lmfdb_class),
            remarks: vec!["The heavy frame marks the optimal curve.".into()],
            names: class.curves.iter().map(name).collect(),
            marked: class.curves.iter().position(|member| member.optimal).unwrap_or(0),
            degrees: class.isogeny_degrees.clone(),
        }
    }

    /// For a minimal model that has no label. The curves are numbered from it.
    pub(crate) fn of_curve(curve: &Curve, bad_primes: &[BigInt]) -> Result<Self> {
        let IsogenyGraph { curves, degrees, .. } = IsogenyGraph::of(curve, bad_primes)?;
        Ok(Self {
            title: format!("The isogeny class of E1: {}", counted(curves.len(), "curve", "curves")),
            remarks: curves.iter().zip(1..).map(|(curve, i)| format!("E{i} = {curve}")).collect(),
            names: (1..=curves.len()).map(|i| vec![format!("E{i}")]).collect(),
            marked: 0,
            degrees,
        })
    }

    /// The isogenies of prime degree, each with its two curves.
    pub(super) fn edges(&self) -> Vec<(u32, [usize; 2])> {
        let pairs = (0..self.degrees.len()).flat_map(|i| (0..i).map(move |j| [i, j]));
        let with_degrees = pairs.map(|[i, j]| (self.degrees[i][j], [i, j]));
        with_degrees.filter(|&(degree, _)| is_prime(degree.into())).collect()
    }

    /// The place of each curve, in lengths of an edge, with y growing downwards.
    pub(super) fn places(&self) -> Vec<Position> {
        let (edges, all) = (self.edges(), 0..self.degrees.len());
        let count = |l: &u32| edges.iter().filter(|(degree, _)| degree == l).count();
        let l = edges.iter().map(|&(degree, _)| degree).max_by_key(count).unwrap_or(2);
        // The tree of ℓ through the marked curve, from a curve at which it is shallowest.
        let is_power = |degree: u32| l.pow(degree.ilog(l)) == degree;
        let tree: Vec<usize> =
            all.clone().filter(|&i| is_power(self.degrees[self.marked][i])).collect();
        let depth = |i: &usize| tree.iter().map(|&j| self.degrees[*i][j]).max();
        let centre = tree.iter().copied().min_by_key(depth).unwrap_or(0);

        let mut places = vec![[0.0; 2]; all.len()];
        let mut branches = self.neighbours(centre, l);
        branches.sort_by_key(depth);
        // The deepest branches are horizontal, or symmetric about the horizontal.
        let first = if tree.len() == 8 && l == 2 { TAU / 12.0 } else { 0.0 };
        for (k, &branch) in branches.iter().enumerate() {
            let angle = first + TAU * k as f64 / branches.len() as f64;
            self.spread(l, [centre, branch], angle, &mut places);
        }
        if tree.len() < all.len() {
            if let [left, right, outer] = branches[..] {
                (places[left], places[right], places[outer]) =
                    ([-1.0, 0.0], [1.0, 0.0], OUTER_LEAF);
            }
            for &i in &tree {
                let [x, y] = places[i];
                let is_image = |&j: &usize| j != i && self.degrees[i][j].gcd(&l) == 1;
                places[i] = [x, y - MIRROR_GAP];
                all.clone().filter(is_image).for_each(|image| places[image] = [x, MIRROR_GAP - y]);
            }
        }
        places
    }

    fn neighbours(&self, curve: usize, l: u32) -> Vec<usize> {
        (0..self.degrees.len()).filter(|&i| self.degrees[curve][i] == l).collect()
    }

    /// Places a curve in this direction from its parent, and the rest of its branch at equal angles around it.
    fn spread(&self, l: u32, [parent, curve]: [usize; 2], angle: f64, places: &mut [Position]) {
        places[curve] = [places[parent][0] + angle.cos(), places[parent][1] + angle.sin()];
        let around = self.neighbours(curve, l);
        for (&child, k) in around.iter().filter(|&&i| i != parent).zip(1..) {
            let turn = f64::from(k) / around.len() as f64 - 0.5;
            self.spread(l, [curve, child], angle + TAU * turn, places);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_edges_cross_or_near_another_curve_in_any_shape_of_class() {
        let curves: [([i64; 5], &[i64]); 9] = [
            ([0, -1, 1, -10, -20], &[11]),
            ([1, 0, 1, 4, -6], &[2, 7]),
            ([1, 1, 1, -10, -10], &[3, 5]),
            ([1, -1, 1, -1, -14], &[17]),
            ([1, 0, 0, -4, -1], &[3, 7]),
            ([0, 0, 1, 0, -7], &[3]),
            ([1, 0, 1, 1, 2], &[2, 3, 5]),
            ([1, -1, 0, -2, -1], &[7]),
            ([1, 0, 1, -1, -2], &[2, 5]),
        ];
        for (ainvs, primes) in curves {
            let primes: Vec<BigInt> = primes.iter().map(|&p| p.into()).collect();
            let mut graph = Graph::of_curve(&Curve::new(ainvs).unwrap(), &primes).unwrap();
            for marked in 0..graph.names.len() {
                graph.marked = marked;
                let (places, edges) = (graph.places(), graph.edges());
                let along = |[i, j]: [usize; 2]| {
                    let ([x0, y0], [x1, y1]) = (places[i], places[j]);
                    let times = (0..=20).map(|k| f64::from(k) / 20.0);
                    times.map(move |t| [x0 + t * (x1 - x0), y0 + t * (y1 - y0)])
                };
                for (one, other) in edges.iter().flat_map(|e| edges.iter().map(|f| (e.1, f.1))) {
                    let is_apart = along(one)
                        .all(|p| along(other).all(|q| (p[0] - q[0]).hypot(p[1] - q[1]) > 0.4));
                    let share_a_curve = one.iter().any(|i| other.contains(i));
                    assert!(is_apart || share_a_curve, "{ainvs:?}: {places:?}");
                }
            }
        }
    }
}
