//! The equations that the values of a newform on the edges obey.

use rayon::prelude::*;

use super::equations::{Equations, Operator, Writer};
use super::seed::{Paths, Seed};
use crate::Level;
use crate::arith::matrix::Matrix2;
use crate::arith::primes::PRIMES_BELOW_100;
use crate::homology::cusp::Cusp;
use crate::homology::edges::{Edges, on_edge};
use crate::homology::genus::genus;
use crate::homology::heilbronn::heilbronn_matrices;
use crate::homology::operators::{AtkinLehner, Fibres, fibre};
use crate::homology::p1::MSymbol;
use crate::homology::path::convergents_from;

/// W_q and the trace at q are *short*, and used for peeling, at the primes below this. A long
/// equation costs more to write down than the seeds that it saves.
const SHORT_BAD: u64 = 12;
/// T_p is short at the good primes below this.
const SHORT_GOOD: u64 = 4;

/// The usual number of edges in a path to a cusp that is checked.
const PATH_LENGTH: usize = 7;

/// A set of equations whose solutions every Hecke operator preserves. Each has the index of its prime.
#[derive(Clone, Copy)]
enum EquationSet {
    Relations,
    AtkinLehner(usize),
    Trace(usize),
    Hecke(usize),
}

/// The relations, and the operators at small primes. No equation has over 32 terms.
pub(super) fn short(edges: &Edges) -> Equations {
    let level = edges.level();
    let bad = level.factors().iter().take_while(|&&(q, _)| q < SHORT_BAD).count();
    let small = PRIMES_BELOW_100.iter().take_while(|&&p| p < SHORT_GOOD).enumerate();
    let good = small.filter(|&(_, &p)| !level.get().is_multiple_of(p));
    let at_good_primes = good.map(|(place, _)| EquationSet::Hecke(place));
    let at_bad_primes =
        (0..bad).flat_map(|place| [EquationSet::AtkinLehner(place), EquationSet::Trace(place)]);
    let sets = Vec::from_iter(at_bad_primes.chain(at_good_primes).chain([EquationSet::Relations]));
    Equations::joined(sets.into_par_iter().map(|set| set.equations(edges)).collect())
}

/// The traces at the other bad primes, to the levels that have cusp forms. A trace obeys the relations of its own
/// level, so it need only vanish on the spanning edges there.
pub(super) fn long_traces(edges: &Edges) -> Equations {
    let (level, mut equations) = (edges.level(), Writer::new(edges, 0, 0));
    for (q, _) in level.factors() {
        if q >= SHORT_BAD && genus(lowered(level, q)) > 0 {
            let below = Edges::new(lowered(level, q));
            for &edge in &below.spanning {
                equations.push_zero(fibre(level, q, below.symbol(edge)));
            }
        }
    }
    equations.finish()
}

/// The bad primes whose W_q is not short, as bits.
pub(super) fn long_involutions(level: Level) -> usize {
    let bit = |(place, &(q, _)): (usize, &(u64, u32))| usize::from(q >= SHORT_BAD) << place;
    level.factors().iter().enumerate().map(bit).sum()
}

/// The equation of each W_q that is not short, at each seed.
pub(super) fn atkin_lehner_at(paths: &Paths, seeds: &[Seed]) -> Equations {
    let (long, mut equations) =
        (long_involutions(paths.edges.level()), Writer::new(paths.edges, 0, 0));
    for place in (0..u8::BITS as u8).filter(|place| long >> place & 1 == 1) {
        for (i, &Seed { cusp, involution }) in seeds.iter().enumerate() {
            let image = paths.of(Seed { cusp, involution: involution ^ 1 << place });
            equations.push(Operator::AtkinLehner(place), paths.value_of_seed(i), image);
        }
    }
    equations.finish()
}

/// T_p{∞, r} = {∞, pr} + Σ {∞, (r + k)/p} at each cusp, unless p is bad or short. `place` is its index
/// among the primes, and the values at the cusps are the coordinates from `first` on.
pub(super) fn hecke_at(
    edges: &Edges,
    cusps: &[Cusp],
    first: usize,
    place: usize,
    p: u64,
) -> Equations {
    if edges.level().get().is_multiple_of(p) || p < SHORT_GOOD {
        return Equations::default();
    }
    let mut equations = Writer::new(edges, cusps.len(), PATH_LENGTH * (p as usize + 1));
    for (i, cusp) in cusps.iter().enumerate() {
        let (a, m, p) = (cusp.numerator(), cusp.denominator(), p as i64);
        let ends = (0..p).map(|k| (a + k * m, p * m)).chain([(p * a % m, m)]);
        let image = ends.flat_map(|(a, m)| convergents_from(Matrix2::IDENTITY, a, m));
        equations.push(Operator::Hecke(place as u16), on_edge(first + i), image.map(MSymbol::of));
    }
    equations.finish()
}

fn lowered(level: Level, q: u64) -> Level {
    Level::new(level.get() / q).expect("a divisor is a level")
}

impl EquationSet {
    fn equations(self, edges: &Edges) -> Equations {
        crate::resources::team::checkpoint();
        let level = edges.level();
        match self {
            Self::Relations => {
                let mut equations =
                    Equations::with_room(edges.symmetries.len() + edges.triangles.len(), 3);
                edges.symmetries.iter().for_each(|&pair| equations.push_zero(pair));
                edges.triangles.iter().for_each(|&(sides, _)| equations.push_zero(sides));
                equations
            }
            Self::AtkinLehner(place) => {
                let w = AtkinLehner::at_bad_primes(level)[place];
                on_spanning_edges(edges, Operator::AtkinLehner(place as u8), |x| w.image(x))
            }
            Self::Trace(place) => {
                let fibres = Fibres::new(&edges.p1, lowered(level, level.factors()[place].0));
                let mut equations = Equations::with_room(fibres.len(), fibres.get(0).len());
                for fibre in (0..fibres.len()).map(|i| fibres.get(i)) {
                    equations.push_zero(fibre.iter().map(|&slot| edges.in_slot(slot as usize)));
                }
                equations
            }
            Self::Hecke(place) => {
                let matrices: Vec<_> = heilbronn_matrices(PRIMES_BELOW_100[place]).collect();
                on_spanning_edges(edges, Operator::Hecke(place as u16), |x| {
                    matrices.iter().map(move |&m| x * m)
                })
            }
        }
    }
}

/// An operator commutes with conjugation, so these equations and the relations imply all its others.
fn on_spanning_edges<Image: Iterator<Item = MSymbol>>(
    edges: &Edges,
    operator: Operator,
    image: impl Fn(MSymbol) -> Image,
) -> Equations {
    let mut equations = Writer::new(edges, edges.spanning.len(), 7);
    for &edge in &edges.spanning {
        equations.push(operator, on_edge(edge as usize), image(edges.symbol(edge)));
    }
    equations.finish()
}
