//! The completions of a cubic field at one prime, modulo squares, and the image there of the curve.

use std::array::from_fn;

use num_bigint::{BigInt, BigUint};

use super::cubic_ring::{CubicRing, Element, coefficients, unit_vector};
use super::local::points;
use crate::arith::big::{divides, residue};
use crate::arith::bits::{Span, joined};
use crate::arith::hilbert::is_non_residue;
use crate::curve::binary_form::{BinaryForm, Root};

/// The bits that the class at one prime ideal may take.
const CLASS_BITS: u32 = 5;
/// The bits for all the prime ideals above one rational prime.
pub(super) const LOCAL_BITS: u32 = 3 * CLASS_BITS;

/// The condition that a class comes from a point over ℚ_p.
pub(super) struct LocalCondition<'a> {
    ring: &'a CubicRing,
    p: &'a BigInt,
    ideals: Vec<PrimeIdeal>,
    image: Span,
}

struct PrimeIdeal {
    /// This element divided by p has valuation −1 at this ideal, and is integral at the others.
    divider: Element,
    /// For degree 1, the residues of 1, ω and η.
    residues: Option<Element>,
    /// Above 2, the class of each unit modulo 8, by its [`index`].
    units: Vec<u8>,
}

impl<'a> LocalCondition<'a> {
    /// For the curve y² = `cubic`. The image has the dimension of the 2-torsion, and 1 more at 2.
    pub(super) fn new(ring: &'a CubicRing, cubic: &BinaryForm, p: &'a BigInt) -> Option<Self> {
        let mut condition = Self { ring, p, ideals: prime_ideals(ring, p), image: Span::default() };
        if !p.bit(0) {
            (0..condition.ideals.len())
                .for_each(|i| condition.ideals[i].units = condition.units_modulo_8(i));
        }
        let quartic = cubic.times(&BinaryForm(vec![0.into(), 1.into()]));
        let mut found = points(&quartic, p);
        while condition.image.rank() + usize::from(p.bit(0)) < condition.ideals.len() {
            let [u, v] = found.next()?;
            let mut difference = ring.root.each_ref().map(|x| x * -&v * &v);
            difference[0] += u * v;
            let class = condition.class(&difference);
            condition.image.add(class);
        }
        Some(condition)
    }

    /// A linear function of the classes of square norm, whose kernel is the image.
    pub(super) fn obstruction(&self, x: &Element) -> BigUint {
        let [rest, _] = self.image.reduce(self.class(x));
        rest
    }

    /// The class of x modulo squares: at each ideal, its valuation mod 2 and the class of its unit part.
    /// At an odd ideal of degree above 1 the unit part is left out, since the norm is a square.
    fn class(&self, x: &Element) -> BigUint {
        let at = |ideal: &PrimeIdeal| {
            let (valuation, unit) = self.split(ideal, x);
            let character = match &ideal.residues {
                _ if !self.p.bit(0) => ideal.units[index(&unit.each_ref().map(|x| residue(x, 8)))],
                Some(residues) => {
                    is_non_residue(&unit.iter().zip(residues).map(|(x, r)| x * r).sum(), self.p)
                        .into()
                }
                None => 0,
            };
            BigUint::from(character << 1 | valuation as u8 & 1)
        };
        joined(self.ideals.iter().map(at), CLASS_BITS)
    }

    /// The valuation of x ≠ 0, and the unit that is left.
    fn split(&self, ideal: &PrimeIdeal, x: &Element) -> (usize, Element) {
        let divided = |x: &Element| {
            let product = self.ring.times(x, &ideal.divider);
            product.iter().all(|c| divides(self.p, c)).then(|| product.map(|c| c / self.p))
        };
        let quotients = std::iter::successors(Some(x.clone()), divided);
        quotients.enumerate().last().expect("it starts with x")
    }

    /// A unit that is a square modulo 8 is a square, so the classes are found by trying all 512 residues.
    fn units_modulo_8(&self, number: usize) -> Vec<u8> {
        let table: [[[u64; 3]; 3]; 3] = from_fn(|i| {
            from_fn(|j| self.ring.times(&unit_vector(i), &unit_vector(j)).map(|c| residue(&c, 8)))
        });
        let times = |x: &[u64; 3], y: &[u64; 3]| -> [u64; 3] {
            from_fn(|k| {
                (0..9).map(|n| x[n / 3] * y[n % 3] * table[n / 3][n % 3][k]).sum::<u64>() % 8
            })
        };
        let digits = |n: u64, base: u64| [n % base, n / base % base, n / base / base];
        let is_unit = |ideal: &PrimeIdeal, n: u64| {
            n > 0 && self.split(ideal, &digits(n, 2).map(BigInt::from)).0 == 0
        };
        let is_own_unit: [bool; 8] = from_fn(|n| is_unit(&self.ideals[number], n as u64));

        // Take a unit at this ideal that lies in all the others. Its power 21·2⁶ is the idempotent of
        // this ideal modulo 8, since the units of 𝔽₂, 𝔽₄ and 𝔽₈ have orders that divide 21.
        let is_alone = |&n: &u64| {
            self.ideals.iter().enumerate().all(|(i, ideal)| is_unit(ideal, n) == (i == number))
        };
        let alone = digits((1..8).find(is_alone).expect("the ideals are coprime"), 2);
        let odd_power = (1..21).fold(alone, |power, _| times(&power, &alone));
        let one = (0..6).fold(odd_power, |power, _| times(&power, &power));

        let projections: Vec<[u64; 3]> = (0..512).map(|n| times(&one, &digits(n, 8))).collect();
        let is_own =
            |n: usize| is_own_unit[n & 1 | n >> 2 & 2 | n >> 4 & 4] && index(&projections[n]) == n;
        let units: Vec<[u64; 3]> =
            (0..512).filter(|&n| is_own(n)).map(|n| projections[n]).collect();
        let (mut classes, mut bit) = ([None; 512], 1);
        units.iter().for_each(|unit| classes[index(&times(unit, unit))] = Some(0u8));
        while let Some(generator) = units.iter().find(|unit| classes[index(unit)].is_none()) {
            let known = classes;
            for (unit, class) in units.iter().filter_map(|unit| Some((unit, known[index(unit)]?))) {
                classes[index(&times(unit, generator))] = Some(class | bit);
            }
            bit <<= 1;
        }
        projections.iter().map(|x| classes[index(x)].unwrap_or(0)).collect()
    }
}

fn index(&[x, y, z]: &[u64; 3]) -> usize {
    (x + 8 * y + 64 * z) as usize
}

fn prime_ideals(ring: &CubicRing, p: &BigInt) -> Vec<PrimeIdeal> {
    let [a, b, c, _] = coefficients(&ring.form);
    let of_root = |root: Root| {
        let (divider, residues) = match root {
            // The divider is F(θ)/(θ − r).
            Some(r) => {
                ([(a * &r + b) * &r + c, r.clone(), 1.into()], [1.into(), a * &r, (a * &r + b) * r])
            }
            None => (unit_vector(1), [1.into(), -b, -c]),
        };
        PrimeIdeal { divider, residues: Some(residues), units: Vec::new() }
    };
    let mut ideals: Vec<PrimeIdeal> = ring.form.roots(p).into_iter().map(of_root).collect();
    let divider = match &ideals[..] {
        [] => Some(unit_vector(0)),
        [PrimeIdeal { residues: Some(residues), .. }] if !divides(p, &ring.discriminant) => {
            Some([-&residues[1], 1.into(), 0.into()])
        }
        _ => None,
    };
    ideals.extend(divider.map(|divider| PrimeIdeal { divider, residues: None, units: Vec::new() }));
    ideals
}
