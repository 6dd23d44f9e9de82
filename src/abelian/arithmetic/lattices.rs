//! A_f and its dual as two lattices Λ′ ⊂ Λ, with the action of the Hecke ring O.
//!
//! Λ is the image of the homology, and Λ′ is the part of the homology that lies in f's subspace. A point of finite
//! order is a rational vector modulo one of them.

use num_bigint::BigInt;
use num_traits::One;

use crate::abelian::hecke::HeckeElement;
use crate::abelian::hecke_ring::HeckeRing;
use crate::abelian::lattice::{beside, index, invariant_factors, stacked};
use crate::abelian::variety::{Cup, Variety};
use crate::arith::big::gcd;
use crate::arith::primes::primes_not_dividing;
use crate::arith::random::Random;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::cusp::Cusp;
use crate::{Error, Result};

/// The torsion is reduced modulo at most so many primes.
const REDUCTIONS: usize = 15;

/// Vectors have their coordinates on the basis of Λ.
pub(super) struct Lattices<'a> {
    pub(super) ring: &'a HeckeRing,
    pub(super) cup: &'a Cup,
    /// That basis among the values of the two period maps, and its inverse.
    basis: IntegerMatrix,
    inverse: RationalMatrix,
    /// A basis of Λ′, which is the cup product on the dual basis of Λ; and its inverse.
    dual: IntegerMatrix,
    to_dual: RationalMatrix,
    /// A basis of the ideal of O that takes Λ into Λ′.
    annihilator: IntegerMatrix,
}

impl<'a> Lattices<'a> {
    /// In weight 2.
    pub(super) fn new(ring: &'a HeckeRing, variety: &'a Variety) -> Result<Self> {
        let fault =
            || Error::Unproved(format!("a cup product at {} is not integral", ring.grading()));
        let (d, cup) = (ring.dimension(), variety.cup.as_ref().ok_or_else(fault)?);
        let basis = beside(&variety.lattice[0], &variety.lattice[1]);
        let inverse = RationalMatrix::inverse(&basis).ok_or_else(fault)?;
        let [plus, minus] =
            [0..d, d..2 * d].map(|rows| inverse.map(|x| x.select_rows(&Vec::from_iter(rows))));
        let half = &(&plus.map(IntegerMatrix::transpose) * &cup.matrix) * &minus;
        let dual =
            (&half - &half.map(IntegerMatrix::transpose)).into_integers().ok_or_else(fault)?;
        let to_dual = RationalMatrix::inverse(&dual).ok_or_else(fault)?;
        let mut lattices = Self {
            ring,
            cup,
            basis,
            inverse,
            dual,
            to_dual,
            annihilator: IntegerMatrix::identity(d),
        };
        lattices.annihilator = lattices.annihilator();
        Ok(lattices)
    }

    /// The invariant factors of Λ/Λ′, which is the kernel of the isogeny from the dual.
    pub(super) fn modular_kernel(&self) -> Vec<BigInt> {
        invariant_factors(&self.dual, self.exponent())
    }

    /// The index in O of the annihilator of that kernel.
    pub(super) fn index_of_annihilator(&self) -> BigInt {
        index(&self.annihilator, self.exponent())
    }

    /// The invariant factors of the intersection of two duals in the Jacobian.
    pub(super) fn intersection(&self, other: &Self) -> Vec<BigInt> {
        let both = beside(&self.cycles(), &other.cycles());
        invariant_factors(&both, &gcd(self.exponent(), other.exponent()))
    }

    /// A divisor and a multiple of the order of the rational torsion, for A_f and then for its dual.
    ///
    /// The cusps of one denominator are conjugate, so their sum is rational. The annihilator takes points to the dual.
    pub(super) fn torsion_bounds(&self) -> [[BigInt; 2]; 2] {
        let level = self.ring.grading().level;
        let sum_of_cusps = |c: u64| {
            let width = num_integer::gcd(c, level.get() / c);
            let residues = (1..=width).filter(move |&r| num_integer::gcd(r, width) == 1);
            let numerator =
                move |r: u64| (r..).step_by(width as usize).find(|&a| num_integer::gcd(a, c) == 1);
            let cusps =
                Vec::from_iter(residues.filter_map(|r| Cusp::new(numerator(r)? as i64, c as i64)));
            let [x, y] = self.ring.maps.each_ref().map(|map| {
                map.values(&[()], |chain, ()| {
                    cusps.iter().for_each(|&cusp| chain.add_path(0, Cusp::INFINITY, cusp))
                })
            });
            let [plus, minus] = self.ring.maps.each_ref().map(|map| map.denominator());
            self.multiples(&beside(&(&x * minus), &(&y * plus)))
        };
        let points = Vec::from_iter(level.divisors().into_iter().map(|c| sum_of_cusps(c.get())));
        let in_dual = Vec::from_iter(points.iter().map(|multiples| &self.annihilator * multiples));
        let denominator: BigInt = self.ring.maps.iter().map(|map| map.denominator()).product();
        let [points, in_dual] = [points, in_dual]
            .map(|rows| &RationalMatrix::new(stacked(&rows), denominator.clone()) * &self.inverse);
        let least = [points, &in_dual * &self.to_dual].map(|points| order_spanned(&points));
        let most = self.torsion_multiples(&least);
        [0, 1].map(|i| [least[i].clone(), most[i].clone()])
    }

    /// Rational torsion is real. It also injects modulo each odd good prime, and so p + 1 − T_p kills it.
    fn torsion_multiples(&self, least: &[BigInt; 2]) -> [BigInt; 2] {
        let (identity, mut count) = (IntegerMatrix::identity(self.ring.dimension()), BigInt::ZERO);
        let [zero, twice] = [0, 2].map(|n| &identity * &BigInt::from(n));
        // Hecke operators are their own adjoints, and conjugation is minus its own.
        let mut killers = [
            vec![self.on_basis([&zero, &twice]).transpose()],
            vec![self.on_basis([&twice, &zero])],
        ];
        let mut most = least.clone();
        for p in primes_not_dividing(2 * self.ring.grading().level.get()).take(REDUCTIONS) {
            let [plus, minus] = self.ring.maps.each_ref().map(|map| {
                &(&identity * &BigInt::from(p + 1)) - &map.action(&HeckeElement::prime(p))
            });
            count = gcd(&count, &plus.determinant());
            let killer = self.on_basis([&plus, &minus]);
            killers[0].push(killer.transpose());
            killers[1].push(killer);
            if killers[0].len() > 3 {
                killers = killers.map(|all| vec![stacked(&all).hermite_basis(&count)]);
                most = killers.each_ref().map(|all| gcd(&count, &index(&all[0], &count)));
                if most == *least {
                    break;
                }
            }
        }
        most
    }

    /// That of Λ/Λ′.
    fn exponent(&self) -> &BigInt {
        &self.to_dual.denominator
    }

    /// The images of some generators of the homology. They are the same generators for each orbit of a level.
    fn cycles(&self) -> IntegerMatrix {
        let [plus, minus] = &self.ring.maps;
        self.coordinates(&beside(&plus.on_cycles, &minus.on_cycles))
    }

    fn coordinates(&self, values: &IntegerMatrix) -> IntegerMatrix {
        self.inverse.map(|inverse| values * inverse).into_integers().expect("they lie in Λ")
    }

    /// The matrix of an operator that keeps Λ, from those on the values of the two maps.
    fn on_basis(&self, [plus, minus]: [&IntegerMatrix; 2]) -> IntegerMatrix {
        let [x, y] = self.halves(&self.basis);
        self.coordinates(&beside(&(&x * plus), &(&y * minus)))
    }

    fn halves(&self, values: &IntegerMatrix) -> [IntegerMatrix; 2] {
        let d = self.ring.dimension();
        [0..d, d..2 * d].map(|columns| values.select_columns(&Vec::from_iter(columns)))
    }

    /// The products of one row of values with the basis of O.
    fn multiples(&self, values: &IntegerMatrix) -> IntegerMatrix {
        let [x, y] = self.halves(values);
        beside(&self.ring.multiples(0, &x), &self.ring.multiples(1, &y))
    }

    /// It is what kills a few random vectors that generate Λ/Λ′ over O.
    fn annihilator(&self) -> IntegerMatrix {
        let (d, exponent, mut random) = (self.ring.dimension(), self.exponent(), Random::new(1));
        let (mut span, mut conditions) = (self.dual.clone(), IntegerMatrix::zero(0, d));
        while !index(&span, exponent).is_one() {
            let vector = IntegerMatrix::from_fn(1, 2 * d, |_, _| {
                Fmpz::from_i64(random.below(1 << 10) as i64)
            });
            let multiples = self.coordinates(&self.multiples(&(&vector * &self.basis)));
            conditions =
                stacked(&[conditions, (&multiples * &self.to_dual.numerators).transpose()]);
            span = stacked(&[span, multiples]).hermite_basis(exponent);
        }
        let scaled = &IntegerMatrix::identity(d) * exponent;
        let ideal =
            RationalMatrix::quotient(&scaled, &conditions.hermite_basis(exponent).transpose());
        ideal
            .and_then(RationalMatrix::into_integers)
            .expect("the conditions hold the multiples of the exponent")
    }
}

/// The order of the group that the rows generate modulo ℤⁿ.
fn order_spanned(RationalMatrix { numerators, denominator }: &RationalMatrix) -> BigInt {
    denominator.pow(numerators.width() as u32) / index(numerators, denominator)
}
