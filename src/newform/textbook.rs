//! The textbook search (Cremona, §2.7), by dense elimination, as an oracle for the fast one.
//!
//! It shares only P¹(N) and the continued fraction with it: T_p and W_q come from their definitions
//! on paths, and every M-symbol is an unknown.

use super::cell::hasse_interval;
use super::database::{MemoryDatabase, OldformDatabase};
use super::eigenform::{Eigenform, extend_eigenvalues};
use super::eigenvalues::Eigenvalues;
use super::explanation::Explanation;
use super::method::Completeness::Proved;
use super::method::SearchMethod::{Homology, Ternary};
use super::search::{Goal, rational_newforms, search_homology};
use super::space::HomologySpace;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::{inverse_mod, mul_mod};
use crate::arith::primes::{PRIMES_BELOW_100, primes_not_dividing};
use crate::arith::random::Random;
use crate::homology::cusp::Cusp;
use crate::homology::operators::AtkinLehner;
use crate::homology::p1::{MSymbol, ProjectiveLine};
use crate::homology::path::convergents;
use crate::{Error, Level};

const PRIME: u64 = (1 << 31) - 1;

/// Functionals on the M-symbols modulo `PRIME`, as their values at each slot.
type Basis = Vec<Vec<u64>>;

/// A formal sum of slots.
type Chain = Vec<(usize, i64)>;

/// The functionals in the span of `basis` that vanish on every chain.
fn annihilator(mut basis: Basis, chains: impl Iterator<Item = Chain>) -> Basis {
    for chain in chains {
        let value = |f: &[u64]| {
            chain.iter().map(|&(slot, c)| c * f[slot] as i64).sum::<i64>().rem_euclid(PRIME as i64)
        };
        let Some(place) = basis.iter().position(|f| value(f) != 0) else { continue };
        let pivot = basis.swap_remove(place);
        let inverse = inverse_mod(-value(&pivot), PRIME).unwrap();
        for f in basis.iter_mut().filter(|f| value(f) != 0) {
            let factor = mul_mod(value(f) as u64, inverse, PRIME);
            f.iter_mut().zip(&pivot).for_each(|(x, y)| *x = (*x + factor * y) % PRIME);
        }
    }
    basis
}

/// The subspace on which the sum of `matrices` acts as a.
fn eigenspace(p1: &ProjectiveLine, basis: &Basis, matrices: &[Matrix2], a: i32) -> Basis {
    let chain = |(slot, symbol): (usize, MSymbol)| {
        let g = Matrix2::with_bottom_row(symbol.c, symbol.d);
        let mut chain = vec![(slot, -i64::from(a))];
        for &m in matrices {
            for (end, sign) in [(Cusp::ZERO, -1), (Cusp::INFINITY, 1)] {
                let path = convergents(end.moved_by(m * g));
                chain.extend(path.map(|h| (p1.slot(MSymbol::of(h)), sign)));
            }
        }
        chain
    };
    annihilator(basis.clone(), p1.symbols().map(chain))
}

/// The W eigenvalues and the a_p at the first `depth` good primes, of each rational newform: the
/// joint eigenspaces of the T_p that have dimension 1, since an oldclass has at least 2.
fn textbook_newforms(level: Level, depth: usize) -> Vec<(Vec<i8>, Vec<i32>)> {
    let p1 = ProjectiveLine::new(level);
    let unit = |slot| (0..p1.slot_count()).map(|other| u64::from(other == slot)).collect();
    let relations = p1.symbols().flat_map(|(slot, x)| {
        let (y, at) = (x.next_in_triangle(), |symbol| p1.slot(symbol));
        [
            vec![(slot, 1), (at(x.reversed()), 1)],
            vec![(slot, 1), (at(x.mirrored()), -1)],
            vec![(slot, 1), (at(y), 1), (at(y.next_in_triangle()), 1)],
        ]
    });
    let plus = annihilator(p1.symbols().map(|(slot, _)| unit(slot)).collect(), relations);

    let mut spaces = vec![(Vec::new(), plus)];
    for p in primes_not_dividing(level.get()).take(depth) {
        let shifts = (0..p as i64).map(|r| Matrix2::new(1, r, 0, p as i64));
        let cosets: Vec<Matrix2> = shifts.chain([Matrix2::new(p as i64, 0, 0, 1)]).collect();
        let mut parts = Vec::new();
        for (ap, basis) in &spaces {
            for a in hasse_interval(p) {
                let part = eigenspace(&p1, basis, &cosets, a);
                parts.extend((!part.is_empty()).then(|| ([&ap[..], &[a]].concat(), part)));
            }
        }
        spaces = parts;
    }
    let signs = |line: &Basis| {
        let sign =
            |w: AtkinLehner| if eigenspace(&p1, line, &[w.matrix], 1).is_empty() { -1 } else { 1 };
        AtkinLehner::at_bad_primes(level).into_iter().map(sign).collect()
    };
    let lines = spaces.into_iter().filter(|(_, basis)| basis.len() == 1);
    lines.map(|(ap, line)| (signs(&line), ap)).collect()
}

/// Both eigenvectors of every form, up to sign.
fn eigenvectors(level: Level, database: &dyn OldformDatabase, seed: u64) -> Vec<[Vec<i32>; 2]> {
    let positive = |vector: &[i32]| {
        let sign = vector.iter().find(|&&x| x != 0).unwrap().signum();
        vector.iter().map(|x| sign * x).collect()
    };
    let vectors = |_: &HomologySpace, forms: &mut [Eigenform], _: &mut Explanation| {
        Ok(forms.iter().map(|form| [positive(&form.plus), positive(&form.minus)]).collect())
    };
    let goal = Goal { both_signs: true, seed, ..Goal::default() };
    let mut found =
        search_homology(level, database, goal, &mut Explanation::new(false), vectors).unwrap().1;
    found.sort();
    found
}

#[test]
fn the_fast_search_finds_the_textbooks_newforms() {
    const DEPTH: usize = 6;
    let databases = [(); 2].map(|()| MemoryDatabase::default());
    let mut random = Random::new(9);
    let drawn: Vec<u64> = (0..20).map(|_| 60 + random.below(240)).collect();
    for level in (1..60).chain([121, 144, 162, 256]).chain(drawn).map(|n| Level::new(n).unwrap()) {
        let summary = |form: Eigenvalues| {
            let good = PRIMES_BELOW_100.iter().zip(form.ap).filter(|(p, _)| level.get() % *p != 0);
            (form.atkin_lehner, good.map(|(_, ap)| ap).take(DEPTH).collect())
        };
        let mut slow = textbook_newforms(level, DEPTH);
        slow.sort();
        for (method, database) in [Homology, Ternary].into_iter().zip(&databases) {
            let forms = rational_newforms(level, database, method).unwrap();
            let mut fast: Vec<_> = forms.into_iter().map(summary).collect();
            fast.sort();
            assert_eq!(fast, slow, "level {level}, {method:?}");
        }
    }
}

#[test]
fn the_eigenvectors_do_not_depend_on_the_seed() {
    let database = MemoryDatabase::default();
    for (n, classes) in [(389, 1), (960, 16), (1728, 28)] {
        let level = Level::new(n).unwrap();
        let first = eigenvectors(level, &database, 0);
        assert_eq!(first.len(), classes);
        assert!((1..4).all(|seed| eigenvectors(level, &database, seed) == first), "level {n}");
    }
}

#[test]
fn an_oldform_that_does_not_exist_is_caught() {
    let database = MemoryDatabase::default();
    let invented = Eigenvalues { atkin_lehner: vec![1], ap: vec![2; 25] };
    database.save(Level::new(11).unwrap(), Proved, &[invented]).unwrap();
    for method in [Homology, Ternary] {
        let outcome = rational_newforms(Level::new(143).unwrap(), &database, method);
        assert!(matches!(outcome, Err(Error::Unproved(_))));
    }
}

#[test]
fn an_oldform_that_was_missed_is_caught() {
    for n in [33, 55, 121, 165] {
        let database = MemoryDatabase::default();
        database.save(Level::new(11).unwrap(), Proved, &[]).unwrap();
        // The search at 11² sees no oldforms, and so does not rest on level 11.
        let outcome = rational_newforms(Level::new(n).unwrap(), &database, Homology);
        assert_eq!(matches!(outcome, Err(Error::Unproved(_))), n != 121, "level {n}");
    }
}

#[test]
fn a_wrong_eigenvector_gives_no_eigenvalues() {
    let damage = |space: &HomologySpace, forms: &mut [Eigenform], _: &mut Explanation| {
        forms[0].plus[1] += 1;
        extend_eigenvalues(&space.plus.homology, forms.iter_mut().map(|form| (form, 500)))?;
        Ok(vec![()])
    };
    let (level, database) = (Level::new(389).unwrap(), MemoryDatabase::default());
    let outcome =
        search_homology(level, &database, Goal::default(), &mut Explanation::new(false), damage);
    assert!(outcome.unwrap_err().to_string().contains("has no integer a_p"));
    assert_eq!(database.load(level, Proved), Ok(None));
}

#[test]
fn the_two_searches_agree() {
    let databases = [(); 2].map(|()| MemoryDatabase::default());
    let rich = [1728, 2310, 3888, 4800, 6912, 9450, 3 * 47 * 47];
    for level in (300..700).chain(rich).map(|n| Level::new(n).unwrap()) {
        let [homology, ternary] = [(Homology, 0), (Ternary, 1)].map(|(method, i)| {
            let mut forms = rational_newforms(level, &databases[i], method).unwrap();
            forms.sort_by(|f, g| f.ap.cmp(&g.ap));
            forms
        });
        assert_eq!(homology, ternary, "level {level}");
    }
}

#[test]
fn oldforms_with_too_few_eigenvalues_are_computed_further() {
    let level = Level::new(3 * 9450).unwrap();
    let (database, short) = (MemoryDatabase::default(), MemoryDatabase::default());
    let expected = rational_newforms(level, &database, Ternary).unwrap();
    for lower in level.divisors().into_iter().filter(|&lower| lower < level) {
        let mut forms = rational_newforms(lower, &database, Ternary).unwrap();
        forms.iter_mut().for_each(|form| form.ap.truncate(5));
        short.save(lower, Proved, &forms).unwrap();
    }
    assert_eq!(rational_newforms(level, &short, Ternary).unwrap(), expected);
}
