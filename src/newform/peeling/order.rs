//! The order in which the equations are solved. It is found without values, so it serves every form.

use std::collections::VecDeque;

use super::equations::{Equations, Operator, Writer};
use super::seed::{Paths, Seed};
use crate::homology::edges::{AT_ONCE, edge_of};
use crate::linalg::lanes::prefetch;
use crate::linalg::sparse::Term;

/// When peeling stalls, the seeds on offer grow by this fraction.
const GROWTH: f64 = 0.04;

/// Equations that each have one unknown when their turn comes.
#[derive(Default)]
pub(super) struct PeelingOrder {
    pub(super) steps: Equations,
    /// The place of the unknown in each.
    pub(super) pivots: Vec<u8>,
    /// The paths whose values must be given.
    pub(super) seeds: Vec<Seed>,
}

/// The state of the search for an order.
pub(super) struct Peeler<'a> {
    paths: &'a Paths<'a>,
    equations: &'a Equations,
    /// The equations in which edge i occurs are `occurrences[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    occurrences: Vec<u32>,
    /// The terms of each equation that are not known yet.
    unknowns: Vec<u8>,
    /// Edges that have become known, but are not yet subtracted from `unknowns`.
    fresh: VecDeque<u32>,
    is_known: Vec<bool>,
    /// Whether each equation is one of the steps.
    is_step: Vec<bool>,
    order: PeelingOrder,
}

impl<'a> Peeler<'a> {
    pub(super) fn new(paths: &'a Paths, equations: &'a Equations) -> Self {
        let edges = paths.edges;
        let mut starts = vec![0; edges.len() + 1];
        equations.terms.iter().for_each(|&term| starts[edge_of(term)] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let (mut occurrences, mut unknowns) = (vec![0; total as usize], vec![0; equations.len()]);
        for (i, (_, terms)) in (0..).zip(equations.iter()) {
            for &term in terms {
                let start = &mut starts[edge_of(term)];
                *start -= 1;
                occurrences[*start as usize] = i;
            }
            unknowns[i as usize] = terms.len() as u8;
        }
        let steps = Equations::with_room(edges.len(), 6);
        let mut peeler = Self {
            paths,
            equations,
            starts,
            occurrences,
            unknowns,
            fresh: VecDeque::new(),
            is_known: vec![false; edges.len()],
            is_step: vec![false; equations.len()],
            order: PeelingOrder { steps, ..PeelingOrder::default() },
        };
        peeler.learn(0);
        peeler
    }

    /// Takes one group of seeds after another, until every edge is known. Returns the
    /// order, and which equations are its steps; or nothing if the groups run out.
    pub(super) fn run(
        mut self,
        mut groups: impl Iterator<Item = Vec<Seed>>,
    ) -> Option<(PeelingOrder, Vec<bool>)> {
        let (mut paths, mut offered, mut waiting) =
            (Writer::new(self.paths.edges, 0, 0), Vec::new(), Vec::new());
        loop {
            self.peel_ready_equations();
            let known = self.order.steps.len();
            if known + 1 == self.is_known.len() {
                return Some((self.order, self.is_step));
            }
            let written = paths.so_far();
            waiting.retain(|&i: &usize| self.keeps_waiting(offered[i], &written.get(i).1[1..]));
            let wanted = offered.len() + (GROWTH * offered.len() as f64) as usize;
            while self.order.steps.len() == known && offered.len() <= wanted {
                for seed in groups.next()? {
                    waiting.push(offered.len());
                    offered.push(seed);
                    paths.push(Operator::Identity, Term::ZERO, self.paths.of(seed));
                }
            }
        }
    }

    /// Makes a seed the next step if its path has exactly one unknown edge. Returns whether it has
    /// more than one, and so should be tried again later.
    fn keeps_waiting(&mut self, seed: Seed, path: &[Term]) -> bool {
        let mut unknown = (0..path.len()).filter(|&i| !self.is_known[edge_of(path[i])]);
        let (first, second) = (unknown.next(), unknown.next());
        if let (Some(place), None) = (first, second) {
            let value = self.paths.value_of_seed(self.order.seeds.len());
            self.order.seeds.push(seed);
            self.order.steps.push(Operator::Identity, value, path.iter().copied());
            self.order.pivots.push(1 + place as u8);
            self.learn(edge_of(path[place]));
        }
        second.is_some()
    }

    /// Solves equations with one unknown until none is left. It takes many ready ones together,
    /// so that their terms can be prefetched.
    fn peel_ready_equations(&mut self) {
        while !self.fresh.is_empty() {
            crate::resources::team::checkpoint();
            let ready = self.count_down();
            self.equations.prefetch(&ready);
            for i in ready {
                let (operator, terms) = self.equations.get(i as usize);
                let place = terms.iter().position(|&term| !self.is_known[edge_of(term)]);
                // To solve for the subject of T_p would be to divide by a_p.
                let is_solvable =
                    |&place: &usize| place > 0 || !matches!(operator, Operator::Hecke(_));
                if let Some(place) = place.filter(is_solvable) {
                    self.order.steps.push(operator, terms[0], terms[1..].iter().copied());
                    self.order.pivots.push(place as u8);
                    self.is_step[i as usize] = true;
                    self.learn(edge_of(terms[place]));
                }
            }
        }
    }

    /// Takes some fresh edges out of the counts, and returns the equations that are left with one unknown.
    fn count_down(&mut self) -> Vec<u32> {
        let Self { fresh, starts, occurrences, unknowns, .. } = self;
        let count = fresh.len().min(AT_ONCE);
        fresh.range(..count).for_each(|&edge| prefetch(&starts[edge as usize]));
        let first = |&edge: &u32| occurrences.as_ptr().wrapping_add(starts[edge as usize] as usize);
        fresh.range(..count).map(first).for_each(prefetch);
        let mut ready = Vec::with_capacity(16 * count);
        for edge in fresh.drain(..count) {
            let own = starts[edge as usize] as usize..starts[edge as usize + 1] as usize;
            ready.extend_from_slice(&occurrences[own]);
        }
        // A filter without branches: always write, and advance only past an equation that is kept.
        let mut kept = 0;
        for k in 0..ready.len() {
            let i = ready[k];
            unknowns[i as usize] -= 1;
            ready[kept] = i;
            kept += usize::from(unknowns[i as usize] == 1);
        }
        ready.truncate(kept);
        ready.retain(|&i| unknowns[i as usize] == 1);
        ready
    }

    fn learn(&mut self, edge: usize) {
        self.is_known[edge] = true;
        self.fresh.push_back(edge as u32);
    }
}
