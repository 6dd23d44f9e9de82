//! The presentations against textbook elimination, and the operators against their definitions.

use num_bigint::BigInt;

use super::cuspidal::Cuspidal;
use super::dimension::Grading;
use super::operator::Operator;
use super::space::SymbolSpace;
use super::symbols::{ManinSymbol, ManinSymbols, substitute};
use crate::Level;
use crate::arith::factor::divisors;
use crate::arith::matrix::Matrix2;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::homology::cusp::Cusp;
use crate::homology::genus::{genus, new_dimension};
use crate::homology::relations::Sign;

const SIGNS: [Sign; 3] = [Sign::Plus, Sign::Minus, Sign::Both];

fn symbols(n: u64, k: u64, number: u64) -> Option<std::sync::Arc<ManinSymbols>> {
    let grading = Grading::new(Level::new(n).unwrap(), k as i64, number).ok()?;
    grading.parity_fault().is_none().then(|| ManinSymbols::new(grading))
}

/// Runs a check on every sign of some random spaces, half of them of weight 2 and no character.
fn on_random_spaces(seed: u64, check: impl Fn(&SymbolSpace, Sign, &str)) {
    let mut random = Random::new(seed);
    let mut general = || {
        let n = 1 + random.below(32);
        symbols(n, 2 + random.below(5), 1 + random.below(n)).filter(|s| s.field.degree() <= 6)
    };
    let general: Vec<_> = std::iter::repeat_with(&mut general).flatten().take(30).collect();
    let plain = (0..30).filter_map(|_| symbols(1 + random.below(200), 2, 1));
    for symbols in general.into_iter().chain(plain) {
        for sign in SIGNS {
            let name = format!("{}, {sign:?}", symbols.grading);
            check(&SymbolSpace::new(&symbols, sign).unwrap(), sign, &name);
        }
    }
}

/// Every relation between all the Manin symbols, as a matrix over ℚ(χ), with those symbols.
fn textbook_relations(space: &SymbolSpace, sign: Sign) -> (IntegerMatrix, Vec<ManinSymbol>) {
    let (symbols, field, width) = (&space.symbols, space.field(), space.symbols.degree() + 1);
    let slots = symbols.surface.slots().map(|slot| slot as usize);
    let numbers: Vec<_> = slots.flat_map(|slot| slot * width..(slot + 1) * width).collect();
    let all: Vec<_> = numbers.iter().map(|&number| symbols.symbol(number)).collect();
    let (one, tau) = (Matrix2::new(1, 0, 0, 1), Matrix2::new(0, -1, 1, -1));
    let mut relations = vec![vec![(1, one), (1, Matrix2::new(0, -1, 1, 0))]];
    relations.push(vec![(1, one), (1, tau), (1, tau * tau)]);
    if sign != Sign::Both {
        let sign = if sign == Sign::Plus { -1 } else { 1 };
        relations.push(vec![(1, one), (sign, Matrix2::new(-1, 0, 0, 1))]);
    }
    let row = |x: ManinSymbol, terms: &[(i64, Matrix2)]| -> Vec<Fmpz> {
        let mut row = vec![vec![Fmpz::default(); field.powers()]; all.len()];
        let mut polynomial = vec![Fmpz::default(); width];
        for &(sign, h) in terms {
            substitute(x.powers[0], h, &mut polynomial);
            for (i, c) in polynomial.iter().enumerate() {
                let term = symbols.numbered(i, x.edge * h, 0);
                let (power, negated) = field.split(term.phase);
                let entry = &mut row[numbers.binary_search(&term.index).unwrap()][power];
                entry.add_product(c, &Fmpz::from_i64(sign), negated);
            }
        }
        row.iter_mut().flat_map(|element| field.reduce(element).to_vec()).collect()
    };
    let rows = all.iter().flat_map(|&x| relations.iter().map(move |terms| row(x, terms)));
    (IntegerMatrix::from_rows(all.len() * field.degree(), rows), all)
}

#[test]
fn presentations_agree_with_textbook_elimination() {
    on_random_spaces(1, |space, sign, name| {
        let (relations, all) = textbook_relations(space, sign);
        assert_eq!(all.len() - space.field().pivots(&relations).len(), space.basis.len(), "{name}");
        let classes = space.coordinates(&all, |chain, &x| chain.add_symbol(x, 0));
        let residues = space.product(&relations.into(), &classes);
        assert_eq!(residues.numerators.content(), 0.into(), "{name}");
    });
}

#[test]
fn dimensions_agree_with_the_genus() {
    let mut random = Random::new(2);
    for n in (1..=200).chain((0..20).map(|_| 1 + random.below(20000))) {
        let (symbols, level) = (symbols(n, 2, 1).unwrap(), Level::new(n).unwrap());
        let found =
            SIGNS.map(|sign| SymbolSpace::new(&symbols, sign).unwrap().cuspidal_dimension());
        assert_eq!(found.map(|d| d as u64), [1, 1, 2].map(|c| c * genus(level)), "level {n}");
        assert_eq!(symbols.grading.newforms() as u64, new_dimension(level));
    }
}

#[test]
fn dimensions_agree_with_cohen_and_oesterle() {
    let mut totals = [0, 0];
    for (n, k) in (1..=50).flat_map(|n| (2..=8).map(move |k| (n, k))) {
        for symbols in (1..=n).filter_map(|number| symbols(n, k, number)) {
            let sign = SIGNS[(symbols.grading.character.number() + k) as usize % 3];
            let space = SymbolSpace::new(&symbols, sign).unwrap();
            totals[0] += space.cuspidal_dimension() / super::space::copies(sign);
            totals[1] += symbols.grading.newforms();
        }
    }
    // The sums of mfdim([N, k, -1], 1) and of mfdim([N, k, -1], 0), from PARI.
    assert_eq!(totals, [36897, 26457]);
}

#[test]
fn heilbronn_matrices_agree_with_the_definition_on_paths() {
    on_random_spaces(3, |space, _, name| {
        for p in [2, 3, 5, 13] {
            let defined = space.coordinates(&space.basis, |chain, &x| {
                (0..p).for_each(|r| chain.add_image(Matrix2::new(1, r, 0, p), x, 0));
                if let Some(phase) = space.symbols.character(p) {
                    chain.add_image(Matrix2::new(p, 0, 0, 1), x, phase);
                }
            });
            assert!(space.matrix(Operator::Hecke(p as u64)) == defined, "T_{p} at {name}");
        }
    });
}

#[test]
fn hecke_operators_commute_and_preserve_the_cuspidal_symbols() {
    on_random_spaces(4, |space, _, name| {
        let [s, t] = [2, 7].map(|p| space.matrix(Operator::Hecke(p)));
        assert!(space.product(&s, &t) == space.product(&t, &s), "{name}");
        let cuspidal = Cuspidal::new(space).unwrap();
        let (basis, restricted) = (cuspidal.basis(), cuspidal.restrict(&t));
        assert!(space.product(&basis, &t) == space.product(&restricted, &basis), "{name}");
    });
}

#[test]
fn atkin_lehner_operators_square_to_scalars() {
    on_random_spaces(5, |space, sign, name| {
        let (grading, field) = (&space.symbols.grading, space.field());
        for q in divisors(&grading.level.factors()) {
            if Operator::AtkinLehner(q).check(grading, sign).is_err() {
                continue;
            }
            let w = space.matrix(Operator::AtkinLehner(q));
            // W²/Q is in Γ0(N), with lower right entry −1 modulo Q and 1/Q modulo N/Q.
            let cofactor = grading.level.get() / q;
            let d = (1..).find(|d| (d + 1) % q == 0 && d * q % cofactor == 1 % cofactor).unwrap();
            let phase = space.symbols.character(d as i64).unwrap();
            let scalar = space.scalar(phase).map(|x| x * &BigInt::from(q).pow(grading.weight % 2));
            assert!(space.product(&w, &w) == scalar, "W_{q} at {name}");
            if field.order() == 1 {
                let t = space.matrix(Operator::Hecke(211));
                assert!(&t * &w == &w * &t, "W_{q} at {name}");
            }
        }
    });
}

#[test]
fn paths_add_up_and_are_invariant() {
    on_random_spaces(6, |space, _, name| {
        let (n, i) = (space.symbols.grading.level.get() as i64, space.symbols.degree());
        let [a, b] = [(3, 11), (-1_000_003, 777_777)].map(|(a, m)| Cusp::new(a, m).unwrap());
        let class = |from, to| space.class_of_path(i, from, to);
        assert!(&class(a, b) - &class(Cusp::ZERO, b) == class(a, Cusp::ZERO), "{name}");
        // The matrix (1 0; N 1) fixes Xᵏ⁻².
        let moved = |cusp: Cusp| cusp.moved_by(Matrix2::new(1, 0, n, 1));
        assert!(class(moved(a), moved(b)) == class(a, b), "{name}");
    });
}
