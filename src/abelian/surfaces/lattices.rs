//! The lattices of the surfaces that are isogenous to A_f, and their principal polarisations.
//!
//! A vector is the four values of the two period maps, and matrices act from the right. The polarisations over ℚ are
//! the forms E(λx, y), for one form E and the totally positive λ of the Hecke field. One is principal on a lattice
//! if it is integral there and has Pfaffian 1.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::frobenius::Frobenius;
use crate::abelian::hecke_ring::HeckeRing;
use crate::abelian::lattice::{beside, stacked};
use crate::abelian::reduced_field::integer_rows;
use crate::abelian::variety::Variety;
use crate::arith::big::residue;
use crate::arith::factor::{divisors, factor};
use crate::arith::hilbert::hilbert_symbol;
use crate::arith::indefinite_forms::cycles;
use crate::arith::modular::{inverse_mod, mul_mod};
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;

/// The most lattices that are guessed.
const MOST_GUESSES: usize = 300;

pub(super) struct Lattices {
    /// That of A_f.
    own: IntegerMatrix,
    /// E.
    form: IntegerMatrix,
    /// The action of √D.
    root: RationalMatrix,
    discriminant: i64,
    /// That of an order which acts on every lattice that we need.
    conductor: i64,
}

impl Lattices {
    pub(super) fn new(ring: &HeckeRing, variety: &Variety, frobenius: &Frobenius) -> Self {
        let (zero, half) = (
            IntegerMatrix::zero(2, 2),
            variety.cup.as_ref().expect("the weight is 2").intersections(),
        );
        let form = stacked(&[beside(&zero, &half), beside(&(&zero - &half.transpose()), &zero)]);
        let trace = &IntegerMatrix::identity(2) * &-&ring.polynomial.coefficients()[1];
        let [plus, minus] =
            ring.generator.each_ref().map(|theta| &(theta * &BigInt::from(2)) - &trace);
        let root = stacked(&[beside(&plus, &zero), beside(&zero, &minus)]);
        Self {
            own: beside(&variety.lattice[0], &variety.lattice[1]),
            form,
            root: RationalMatrix::new(root, frobenius.index.into()),
            discriminant: frobenius.discriminant,
            conductor: frobenius.conductor(),
        }
    }

    /// Whether no isogenous surface has a principal polarisation, if these are all the possible prime degrees of
    /// isogenies. Up to squares, only they can change the Pfaffian of E, and λ multiplies it by a norm.
    pub(super) fn is_obstructed(&self, primes: &[u64]) -> bool {
        let (own, d) =
            (pfaffian(&restricted(&self.form, &self.own)).abs(), BigInt::from(self.discriminant));
        let is_norm = |subset: usize| {
            let chosen = primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1);
            let n = chosen.fold(own.clone(), |n, (_, &l)| n * l);
            let places = crate::flint::factor::factor(&(&n * &d * 2));
            places
                .ok()
                .is_none_or(|places| places.iter().all(|(p, _)| hilbert_symbol(&n, &d, p) == 1))
        };
        !(0..1 << primes.len()).any(is_norm)
    }

    /// Lattices that Hecke operators make from that of A_f or its dual, and which are therefore defined over ℚ.
    pub(super) fn certain(&self) -> Vec<IntegerMatrix> {
        let dual = RationalMatrix::inverse(&(&self.form * &self.own.transpose()))
            .expect("E is not degenerate");
        let orders = self.conductors().map(|f| self.element(f * self.discriminant, f));
        let closures = |omega: RationalMatrix| {
            [&self.own, &dual.numerators].map(|lattice| times(lattice, 1, &omega))
        };
        let mut seen = BTreeSet::new();
        orders.flat_map(closures).filter(|lattice| seen.insert(integer_rows(lattice))).collect()
    }

    /// Further lattices, by steps of these prime indices and those of the conductor. Complex conjugation and the a_p
    /// keep them, but the rest of the Galois group may not.
    pub(super) fn guessed(&self, primes: &[u64]) -> Vec<IntegerMatrix> {
        let of_conductor = factor(self.conductor as u64).into_iter().map(|(l, _)| l);
        let (primes, mut all) =
            (BTreeSet::from_iter(primes.iter().copied().chain(of_conductor)), self.certain());
        let (mut seen, first) = (BTreeSet::from_iter(all.iter().map(integer_rows)), all.len());
        for next in 0.. {
            let Some(lattice) = all.get(next).filter(|_| all.len() < MOST_GUESSES).cloned() else {
                break;
            };
            let steps = primes.iter().flat_map(|&l| self.sublattices(&lattice, l));
            all.extend(steps.filter(|lattice| seen.insert(integer_rows(lattice))));
        }
        all.split_off(first)
    }

    /// A symplectic basis a₁, a₂, b₁, b₂ for each principal polarisation or its negative, on the products of a lattice with
    /// an ideal from each class. Some may be isomorphic.
    pub(super) fn polarised(&self, lattice: &IntegerMatrix) -> Vec<IntegerMatrix> {
        let acts = |&f: &i64| on_basis(&self.element(f * self.discriminant, f), lattice).is_some();
        let f = self.conductors().find(acts).unwrap_or(self.conductor);
        let ideals = cycles(f * f * self.discriminant).into_iter().map(|cycle| cycle[0]);
        let bases = |lattice: IntegerMatrix| {
            Vec::from_iter(
                self.principal_forms(&lattice)
                    .iter()
                    .map(|form| &symplectic_basis(form) * &lattice),
            )
        };
        ideals
            .map(|ideal| times(lattice, ideal.a, &self.element(-ideal.b, f)))
            .flat_map(bases)
            .collect()
    }

    /// Ascending.
    fn conductors(&self) -> impl Iterator<Item = i64> + use<> {
        BTreeSet::from_iter(divisors(&factor(self.conductor as u64))).into_iter().map(|f| f as i64)
    }

    /// (t + s√D)/2.
    fn element(&self, t: i64, s: i64) -> RationalMatrix {
        let RationalMatrix { numerators, denominator } = &self.root;
        let sum =
            &(numerators * &BigInt::from(s)) - &(&IntegerMatrix::identity(4) * &(denominator * -t));
        RationalMatrix::new(sum, denominator * 2)
    }

    /// The kernels of the functionals modulo ℓ that are eigenvectors of conjugation and of the order.
    fn sublattices(&self, lattice: &IntegerMatrix, l: u64) -> Vec<IntegerMatrix> {
        let conjugation = IntegerMatrix::from_fn(4, 4, |i, j| {
            Fmpz::from_i64([1, 1, -1, -1][i] * i64::from(i == j))
        });
        let operators =
            [conjugation.into(), self.element(self.conductor * self.discriminant, self.conductor)];
        let [Some(conjugation), Some(omega)] = operators.each_ref().map(|x| on_basis(x, lattice))
        else {
            return Vec::new();
        };
        let of_sign = |sign: i64| {
            let images =
                (&conjugation - &(&IntegerMatrix::identity(4) * &BigInt::from(sign))).transpose();
            let plane = images.select_rows(&images.transpose().pivots_modulo(l));
            let points = (0..l as i64).map(|x| [x, 1]).chain([[1, 0]]);
            points.map(move |point| &row(&point) * &plane)
        };
        let functionals: Vec<_> = match l {
            2 => (1..16).map(|bits| row(&[0, 1, 2, 3].map(|i| bits >> i & 1))).collect(),
            _ => of_sign(1).chain(of_sign(-1)).collect(),
        };
        let is_eigenvector = |phi: &IntegerMatrix| {
            let images = [phi.clone(), phi * &conjugation.transpose(), phi * &omega.transpose()];
            stacked(&images).pivots_modulo(l).len() == 1
        };
        let kernel = |phi: IntegerMatrix| {
            let pivot = phi.pivots_modulo(l)[0];
            let scale =
                inverse_mod(-(residue(&phi.entry(0, pivot), l) as i64), l).expect("it is a pivot");
            let mut basis = lattice.clone();
            for i in (0..4).filter(|&i| i != pivot) {
                basis.add_row(
                    i,
                    &Fmpz::from_i64(mul_mod(residue(&phi.entry(0, i), l), scale, l) as i64),
                    pivot,
                );
            }
            basis.row_mut(pivot).iter_mut().for_each(|x| x.multiply(l as i64));
            primitive(&basis, &basis.determinant())
        };
        functionals.into_iter().filter(is_eigenvector).map(kernel).collect()
    }

    /// The Pfaffian is an indefinite form on the integral E(λx, y). Two turns of its cycle meet each class with value 1.
    fn principal_forms(&self, lattice: &IntegerMatrix) -> Vec<IntegerMatrix> {
        let spanning = [self.form.clone(), &self.root.numerators * &self.form]
            .map(|form| restricted(&form, lattice));
        let (sign, [mut x, mut y]) = (pfaffian(&spanning[0]).signum(), saturated(&spanning));
        let (mut visits, mut found) = (BTreeMap::new(), Vec::new());
        loop {
            let [a, c, difference] = [&x, &y, &(&x - &y)].map(|form| pfaffian(form) * &sign);
            let b = &a + &c - difference;
            let count =
                visits.entry([a.clone(), b.clone()]).and_modify(|count| *count += 1).or_insert(1);
            if *count > 2 {
                return found;
            }
            found.extend(a.is_one().then(|| x.clone()));
            let top = BigInt::sqrt(&(&b * &b - a * &c * 4)).max(c.abs());
            let step = (top + b).div_floor(&(c.abs() * 2)) * c.signum();
            (y, x) = (&(&y * &step) - &x, y);
        }
    }
}

fn row(entries: &[i64]) -> IntegerMatrix {
    IntegerMatrix::from_fn(1, entries.len(), |_, j| Fmpz::from_i64(entries[j]))
}

/// The matrix of an operator, if it keeps the lattice.
fn on_basis(operator: &RationalMatrix, lattice: &IntegerMatrix) -> Option<IntegerMatrix> {
    RationalMatrix::quotient(&(lattice * &operator.numerators), &(lattice * &operator.denominator))?
        .into_integers()
}

fn restricted(form: &IntegerMatrix, lattice: &IntegerMatrix) -> IntegerMatrix {
    &(lattice * form) * &lattice.transpose()
}

fn pfaffian(form: &IntegerMatrix) -> BigInt {
    form.entry(0, 1) * form.entry(2, 3) - form.entry(0, 2) * form.entry(1, 3)
        + form.entry(0, 3) * form.entry(1, 2)
}

/// The Hermite basis of the span of some rows, over its content. The span must hold `multiple`·ℤ⁴.
fn primitive(rows: &IntegerMatrix, multiple: &BigInt) -> IntegerMatrix {
    let basis = rows.hermite_basis(&multiple.abs());
    let content = basis.content();
    RationalMatrix::new(basis, content).numerators
}

/// The product with the ideal (n, x), up to a rational factor.
fn times(lattice: &IntegerMatrix, n: i64, x: &RationalMatrix) -> IntegerMatrix {
    let first = lattice * &(&x.denominator * n);
    let multiple = first.determinant();
    primitive(&stacked(&[first, lattice * &x.numerators]), &multiple)
}

/// A basis of the integer matrices in the span of two independent ones.
fn saturated(pair: &[IntegerMatrix; 2]) -> [IntegerMatrix; 2] {
    let columns = IntegerMatrix::from_fn(16, 2, |i, j| pair[j].row(i / 4)[i % 4].clone());
    let minor = columns.select_rows(&columns.independent_rows()).determinant();
    let basis = RationalMatrix::quotient(&columns, &columns.hermite_basis(&minor.abs()))
        .expect("it has rank 2");
    [0, 1].map(|k| IntegerMatrix::from_fn(4, 4, |i, j| basis.numerators.row(4 * i + j)[k].clone()))
}

/// The rows a₁, a₂, b₁, b₂ on which an alternating form of Pfaffian ±1 pairs each aᵢ with bᵢ alone, to 1.
fn symplectic_basis(form: &IntegerMatrix) -> IntegerMatrix {
    let mut basis = IntegerMatrix::identity(4);
    let pairing = |basis: &IntegerMatrix, i, j| restricted(form, basis).entry(i, j);
    // Euclid's algorithm leaves row 2 as the only partner of row 0.
    for other in [1, 3] {
        while !pairing(&basis, 0, other).is_zero() {
            basis.add_row(
                2,
                &(&-(pairing(&basis, 0, 2) / pairing(&basis, 0, other))).into(),
                other,
            );
            basis = basis.select_rows(&if other == 1 { [0, 2, 1, 3] } else { [0, 1, 3, 2] });
        }
    }
    let orient = |basis: &mut IntegerMatrix, i: usize| {
        let sign = if pairing(basis, i, i + 2).is_negative() { -1 } else { 1 };
        basis.row_mut(i + 2).iter_mut().for_each(|x| x.multiply(sign));
    };
    orient(&mut basis, 0);
    for other in [1, 3] {
        basis.add_row(other, &(&pairing(&basis, 2, other)).into(), 0);
    }
    orient(&mut basis, 1);
    basis
}
