//! The exact invariants of A_f: its lattice, its L-ratios and its modular degree.
//!
//! The two period maps send the period lattice Λ into ℤᵈ ⊕ ℤᵈ, onto each factor, and Λ contains
//! twice the whole. So the volume of A(ℝ), over all its components, is that of ℝᵈ/2ℤᵈ.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::hecke_ring::HeckeRing;
use super::lattice::beside;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::homology::cusp::Cusp;
use crate::{Error, Result};

/// The invariants that come from the period maps alone, without numerical integration.
pub(super) struct Variety {
    /// A basis of Λ, as its images under the two maps. The first d vectors are real.
    pub(super) lattice: [IntegerMatrix; 2],
    pub(super) real_components: BigInt,
    /// For j = 1 … k − 1, the denominator of Θ times Θ(Xʲ⁻¹Yᵏ⁻¹⁻ʲ{0, ∞}), of sign (−1)ʲ⁻¹.
    pub(super) windings: Vec<IntegerMatrix>,
    /// The index [2ℤᵈ : O·Θ(Xʲ⁻¹Yᵏ⁻¹⁻ʲ{0, ∞})], which is the L-ratio up to sign.
    pub(super) indices: Vec<BigRational>,
    /// In weight 2.
    pub(super) cup: Option<Cup>,
}

/// The cup product, which is 0 on functionals of one sign.
pub(super) struct Cup {
    /// Its values on the coordinates of the first map, by those of the second.
    pub(super) matrix: RationalMatrix,
    /// The square root of the degree of A^∨ → J → A, which is its Pfaffian on Hom(Λ, ℤ).
    pub(super) degree: BigInt,
}

impl Variety {
    pub(super) fn new(orbit: &HeckeRing) -> Result<Self> {
        let ([plus, minus], d) = (&orbit.maps, orbit.dimension());
        let hermite = beside(&minus.on_cycles, &plus.on_cycles).hermite_basis(&2.into());
        let index: BigInt = (0..2 * d).map(|i| hermite.entry(i, i)).product();
        let halves = [(d..2 * d).collect::<Vec<_>>(), (0..d).collect()];
        let real_first = hermite.select_rows(&halves.concat());

        let winding = |i: usize| {
            orbit.maps[i % 2]
                .values(&[i], |chain, &i| chain.add_path(i, Cusp::ZERO, Cusp::INFINITY))
        };
        let windings: Vec<_> = (0..orbit.grading().weight as usize - 1).map(winding).collect();
        let indices =
            windings.iter().enumerate().map(|(i, v)| module_index(orbit, i % 2, v)).collect();
        let is_weight_two = orbit.grading().weight == 2;
        Ok(Self {
            lattice: halves.map(|columns| real_first.select_columns(&columns)),
            real_components: (BigInt::from(1) << d) / &index,
            windings,
            indices,
            cup: is_weight_two.then(|| Cup::new(orbit, &index)).transpose()?,
        })
    }

    /// The basis of Λ, with these changes of sign in the coordinates of each map.
    pub(super) fn oriented(&self, signs: &[Vec<i64>; 2]) -> [IntegerMatrix; 2] {
        [0, 1].map(|side| {
            let basis = &self.lattice[side];
            IntegerMatrix::from_fn(basis.height(), basis.width(), |i, j| {
                (&(basis.entry(i, j) * signs[side][j])).into()
            })
        })
    }

    /// The least integral multiple of the inverse of the cup product, on that basis.
    pub(super) fn polarisation(&self, signs: &[Vec<i64>; 2]) -> Option<IntegerMatrix> {
        let [real, imaginary] = self.oriented(signs);
        let half = &(&real * &self.cup.as_ref()?.intersections()) * &imaginary.transpose();
        let form = &half.transpose() - &half;
        let content = form.content();
        RationalMatrix::new(form, content).into_integers()
    }

    /// The coordinates on the basis of Λ of a symbol with these values under the two maps.
    pub(super) fn coordinates(&self, [x, y]: [RationalMatrix; 2]) -> Vec<BigRational> {
        let values = beside(&(&x.numerators * &y.denominator), &(&y.numerators * &x.denominator));
        let basis = &beside(&self.lattice[0], &self.lattice[1]) * &(x.denominator * y.denominator);
        let coordinates = RationalMatrix::quotient(&values, &basis).expect("Λ has full rank");
        (0..basis.width()).map(|j| coordinates.entry(0, j)).collect()
    }
}

/// [2ℤᵈ : O·Θ(x)], from the denominator times Θ(x). It is 0 if Θ(x) is.
pub(super) fn module_index(orbit: &HeckeRing, sign: usize, value: &IntegerMatrix) -> BigRational {
    let scale = (orbit.maps[sign].denominator() * 2u32).pow(orbit.dimension() as u32);
    BigRational::new(orbit.multiples(sign, value).determinant().abs(), scale)
}

impl Cup {
    /// Λ has this `index` in ℤᵈ ⊕ ℤᵈ.
    fn new(orbit: &HeckeRing, index: &BigInt) -> Result<Self> {
        let [[a, b], [c, d]] =
            orbit.maps.each_ref().map(|map| map.space.corners(&map.matrix.numerators));
        let cup = &(&a.transpose() * &d) - &(&b.transpose() * &c);
        let scale = orbit.maps[0].denominator() * orbit.maps[1].denominator() * 6u32;
        let degree =
            BigRational::new(cup.determinant().abs(), scale.pow(cup.height() as u32) * index);
        if !degree.is_integer() || !degree.is_positive() {
            let grading = orbit.grading();
            return Err(Error::Unproved(format!("a modular degree at {grading} is {degree}")));
        }
        Ok(Self { matrix: RationalMatrix::new(cup, scale), degree: degree.to_integer() })
    }

    /// A positive multiple of the intersection pairing, on the values of the first map by those of the second.
    pub(super) fn intersections(&self) -> IntegerMatrix {
        let inverse =
            RationalMatrix::inverse(&self.matrix.numerators).expect("the degree is not 0");
        inverse.numerators.transpose()
    }
}
