//! A newform's eigenvectors from a few of its symbols, in time linear in the level.
//!
//! The values of a newform on the edges obey many short equations: its [`conditions`]. Its values on
//! some paths, the *seeds*, give a few more. *Peeling* solves any equation that has one unknown left,
//! and repeats. With enough seeds that reaches every edge.
//!
//! The seeds may be guesses, since the result v is checked over ℤ:
//!
//! 1. It obeys every short equation, and its traces to lower levels vanish.
//! 2. Each T_p − a_p, and each W_q − ε_q that is not among the short equations, keeps v among their
//!    solutions. A solution that vanishes at the seeds is zero, so these are checked only there. Once the
//!    W_q act by signs, the seeds W{∞, r} of one cusp stand or fall together, so T_p is checked on {∞, r}.
//! 3. So v is new, and has the eigenvalues that single out the form. It is a multiple of the form's
//!    eigenvector in each sign. That they single it out is the search's claim, which after the
//!    filter is only probable.

mod conditions;
mod equations;
mod order;
mod seed;

use rayon::prelude::*;

use self::equations::{Eigenlanes, Equations};
use self::order::{Peeler, PeelingOrder};
use self::seed::{Paths, Seed};
use super::edge_values::{EdgeValues, FORMS, Parts};
use crate::arith::primes::{primes as all_primes, primes_in};
use crate::homology::cusp::Cusp;
use crate::homology::edges::Edges;

/// Every value must be below this in size. A step has at most 60 terms, even along a seed, so an
/// equation that holds modulo 2³² holds over ℤ.
const VALUE_BOUND: u32 = 1 << 26;

/// The checks of T_p are kept while the cusps times p² are below this. The others are written anew
/// for each batch, since they would take too much memory.
const KEPT_PATHS: u64 = 1 << 23;

/// What is claimed of one newform.
pub(crate) struct Claim<'a> {
    pub(crate) atkin_lehner: &'a [i8],
    /// a_p at 2, 3, 5, …. All are checked. There are at least two, and as many for each form of a batch.
    pub(crate) ap: Vec<i32>,
    /// Its real and imaginary parts at the cusps, each in any unit.
    pub(crate) symbols: &'a [[i32; 2]],
}

/// A way from the seeds to every edge of a level.
pub(crate) struct Peeling<'a> {
    edges: &'a Edges,
    order: PeelingOrder,
    cusps: Vec<Cusp>,
    /// The place among them of each seed's cusp.
    places: Vec<usize>,
    /// The short equations that are not steps.
    short_checks: Equations,
    /// The long traces, and the other W_q at the seeds.
    long_checks: Equations,
    /// T_p at the cusps, for the first primes. It is empty where p is bad, or among the equations.
    hecke_checks: Vec<Equations>,
}

impl<'a> Peeling<'a> {
    /// Takes its seeds from as few of the `groups` as will do, or is `None` if all will not. It is ready
    /// for claims with a_p up to `last_prime`.
    pub(crate) fn new(
        edges: &'a Edges,
        groups: impl Iterator<Item = Vec<Cusp>> + Send,
        last_prime: u64,
    ) -> Option<Self> {
        let (paths, mut short_checks) = (Paths::new(edges), conditions::short(edges));
        // Add each seed's images under the long W_q only: the short equations give the others.
        let long = conditions::long_involutions(edges.level());
        let with_images = |cusps: Vec<Cusp>| {
            let involutions = (0..=long).filter(|bits| bits & !long == 0);
            involutions
                .flat_map(|involution| cusps.iter().map(move |&cusp| Seed { cusp, involution }))
                .collect()
        };
        let (found, traces) = rayon::join(
            || Peeler::new(&paths, &short_checks).run(groups.map(with_images)),
            || conditions::long_traces(edges),
        );
        let (order, is_step) = found?;
        short_checks.remove(&is_step);
        let long_checks =
            Equations::joined(vec![traces, conditions::atkin_lehner_at(&paths, &order.seeds)]);
        let key = |r: &Cusp| (r.denominator(), r.numerator());
        let mut cusps: Vec<Cusp> = order.seeds.iter().map(|seed| seed.cusp).collect();
        cusps.sort_unstable_by_key(key);
        cusps.dedup();
        let place_of = |seed: &Seed| cusps.partition_point(|r| key(r) < key(&seed.cusp));
        let places = order.seeds.iter().map(place_of).collect();
        let last_kept = last_prime.min((KEPT_PATHS / cusps.len().max(1) as u64).isqrt());
        let (primes, first) = (primes_in(0..last_kept + 1), edges.len() + order.seeds.len());
        let check = |(place, p)| conditions::hecke_at(edges, &cusps, first, place, p);
        let hecke_checks = primes.into_par_iter().enumerate().map(check).collect();
        Some(Self { edges, order, cusps, places, short_checks, long_checks, hecke_checks })
    }

    /// The cusps whose symbols must be given, by denominator.
    pub(crate) fn cusps(&self) -> &[Cusp] {
        &self.cusps
    }

    /// The eigenvectors of at most [`FORMS`] forms, unless a check fails for one of them.
    pub(crate) fn eigenvectors(&self, claims: &[Claim]) -> Option<EdgeValues> {
        crate::resources::team::checkpoint();
        assert!(claims.len() <= FORMS);
        let first = self.edges.len() + self.places.len();
        let mut values = EdgeValues(Vec::with_capacity(first + self.cusps.len()));
        values.0.resize(self.edges.len(), Parts::default());
        for (seed, &place) in self.order.seeds.iter().zip(&self.places) {
            let value = |claim: &Claim| {
                claim.symbols[place].map(|x| x.wrapping_mul(seed.sign(claim.atkin_lehner)))
            };
            values.0.push(Parts::of(claims.iter().map(value)));
        }
        values.0.extend(
            (0..self.cusps.len()).map(|i| Parts::of(claims.iter().map(|claim| claim.symbols[i]))),
        );
        let primes = claims.first()?.ap.len();
        let lanes = |count: usize, entry: &dyn Fn(&Claim, usize) -> i32| {
            (0..count).map(|i| Parts::of(claims.iter().map(|claim| [entry(claim, i); 2]))).collect()
        };
        let bad_primes = self.edges.level().factors().len();
        let eigenvalues = Eigenlanes {
            atkin_lehner: lanes(bad_primes, &|claim, i| claim.atkin_lehner[i].into()),
            hecke: lanes(primes, &|claim, i| claim.ap[i]),
        };
        self.order.steps.solve(&self.order.pivots, &eigenvalues, &mut values);

        let kept = self.hecke_checks.iter().take(primes).chain([&self.long_checks]);
        let others = all_primes().enumerate().take(primes).skip(self.hecke_checks.len());
        let others =
            others.map(|(place, p)| conditions::hecke_at(self.edges, &self.cusps, first, place, p));
        let mut faults = (kept.map(|checks| checks.exact_faults(&eigenvalues, &values)))
            .chain(others.map(|checks| checks.exact_faults(&eigenvalues, &values)))
            .chain([self.short_checks.faults(&eigenvalues, &values)]);
        let sizes = values.sizes();
        let is_sized =
            |form| [form, FORMS + form].iter().all(|&lane| (1..VALUE_BOUND).contains(&sizes[lane]));
        let is_proved =
            (0..claims.len()).all(is_sized) && faults.all(|faults| faults == Parts::default());
        is_proved.then_some(values)
    }

    pub(crate) fn describe(&self) -> Vec<String> {
        let (edges, seeds) = (self.edges.len() - 1, self.cusps());
        let largest = seeds.iter().map(|r| r.denominator()).max().unwrap_or(0);
        let terms = self.order.steps.terms.len() as f64 / edges as f64;
        let checks = self.short_checks.len() + self.long_checks.len();
        vec![
            format!(
                "{edges} M-symbols up to sign and conjugation, solved at {terms:.1} terms each"
            ),
            format!("from the symbols at {} cusps, with denominators up to {largest}", seeds.len()),
            format!("{checks} further equations check them"),
        ]
    }
}
