//! Tests of the proof that no newform is missed.

use num_bigint::BigInt;

use super::database::MemoryDatabase;
use super::kernels::kernels;
use super::method::{SearchMethod, Searched};
use super::search::rational_newforms;
use crate::Level;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::polynomial::Polynomial;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::manin::cuspidal::Cuspidal;
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::operator::Operator;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::manin::symbols::ManinSymbols;
use crate::homology::relations::Sign;
use crate::planted::{Fault, with_fault};
use crate::ternary::genus::Genus;
use crate::ternary::local_types::LocalTypes;
use crate::ternary::sign_space::SignSpace;

/// Neither level has an oldform, so an empty answer would contradict nothing else.
#[test]
fn a_planted_fault_gives_an_error_and_not_an_empty_level() {
    for (fault, method, cause) in [
        (Fault::WrongRelation, SearchMethod::Ternary, "does not obey its generator"),
        (Fault::WrongRelation, SearchMethod::Homology, "does not obey its generator"),
        (Fault::EmptyEigenspaces, SearchMethod::Ternary, "missed the Eisenstein series"),
    ] {
        for level in [389, 5077].map(|n| Level::new(n).unwrap()) {
            let (newforms, orbits) = with_fault(fault, || {
                let orbits = kernels(&Searched::new(level, method), Sign::Plus, 2);
                (rational_newforms(level, &MemoryDatabase::default(), method), orbits)
            });
            assert!(newforms.unwrap_err().to_string().contains(cause), "{fault:?} at {level}");
            // Another sign space may fail first, for a cause of its own.
            assert!(orbits.is_err(), "{fault:?} at {level}");
        }
    }
}

/// For a matrix whose eigenvalues are at most p + 1 in size.
fn characteristic_polynomial(matrix: &RationalMatrix, p: u64) -> Polynomial {
    matrix.characteristic_polynomial(&BigInt::from(p + 2).pow(matrix.numerators.height() as u32))
}

/// The polynomial of T_p on the newforms of a level with each list of signs, from modular symbols.
fn new_polynomials(level: Level, p: u64) -> Vec<(Vec<i8>, Polynomial)> {
    let symbols = ManinSymbols::new(Grading::new(level, 2, 1).unwrap());
    if symbols.grading.newforms() == 0 {
        return Vec::new();
    }
    let space = SymbolSpace::new(&symbols, Sign::Plus).unwrap();
    let new = Cuspidal::new_subspace(&space, symbols.grading.newforms()).unwrap();
    let matrix = |operator| new.restrict(&space.matrix(operator));
    let identity = RationalMatrix::from(IntegerMatrix::identity(symbols.grading.newforms()));
    // The projection onto each sign space.
    let mut parts = vec![(Vec::new(), identity.clone())];
    for (q, e) in level.factors() {
        let twice_minus = &identity - &matrix(Operator::AtkinLehner(q.pow(e)));
        let minus = RationalMatrix::new(twice_minus.numerators, twice_minus.denominator * 2);
        let projections = [(1, &identity - &minus), (-1, minus)];
        let split = |(signs, part): (Vec<i8>, RationalMatrix)| {
            let cut = |(sign, onto): &(i8, _)| ([&signs[..], &[*sign]].concat(), &part * onto);
            projections.each_ref().map(cut)
        };
        parts = parts.into_iter().flat_map(split).collect();
    }
    let hecke = matrix(Operator::Hecke(p));
    let on_image = |(signs, projection): (Vec<i8>, RationalMatrix)| {
        let nullity = identity.numerators.height() - projection.numerators.independent_rows().len();
        let whole = characteristic_polynomial(&(&projection * &hecke), p);
        (signs, Polynomial::new(&whole.coefficients()[nullity..]))
    };
    parts.into_iter().map(on_image).collect()
}

/// The levels have high powers of 2, 3, 5 and 7, at inert primes and at split ones.
#[test]
fn each_sign_space_has_the_characteristic_polynomial_that_the_homology_gives() {
    let levels = (2..=260).chain([343, 420, 486, 500, 512, 540, 686, 864, 1350]);
    for types in levels.filter_map(|n| LocalTypes::of(Level::new(n).unwrap())) {
        let (genus, level) = (Genus::new(types.clone()).unwrap(), types.level);
        let (p, searched) = (genus.p, Searched::Ternary(types.clone()));
        let mut expected = vec![Polynomial::new(&[1.into()]); 1 << types.factors.len()];
        expected[types.ramified()] = Polynomial::new(&[-BigInt::from(p + 1), 1.into()]);
        for lower in searched.lower_levels().into_iter().chain([level]) {
            for (signs, polynomial) in new_polynomials(lower, p) {
                for (product, copies) in expected.iter_mut().zip(searched.copies(lower, &signs)) {
                    (0..copies).for_each(|_| *product = product.clone() * &polynomial);
                }
            }
        }
        for (signs, expected) in expected.into_iter().enumerate() {
            let space = SignSpace::new(&genus, signs).unwrap();
            let sites = genus.neighbours_at(p, space.classes.iter().map(|&c| c as usize)).unwrap();
            let hecke = IntegerMatrix::from_fn(space.dimension(), space.dimension(), |i, j| {
                let row = sites[i * (p as usize + 1)..][..=p as usize].iter();
                let terms = row.map(|&site| space.term(site)).filter(|term| term.index() == j + 1);
                Fmpz::from_i64(terms.map(|term| i64::from(term.sign())).sum())
            });
            let found = characteristic_polynomial(&hecke.into(), p);
            assert_eq!(found.coefficients(), expected.coefficients(), "{level}, signs {signs:b}");
        }
    }
}
