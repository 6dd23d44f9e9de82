//! The torsion subgroup, from the kernels of the rational isogenies.
//!
//! A rational point of prime order generates such a kernel, and by Mazur (1977, Theorem 8) the only other
//! prime-power orders are 4, 8 and 9. The coordinate is X = 12x + b₂, an integer at every torsion point.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::isogeny::{Direction, IsogenyGraph, Kernel};
use super::model::b_invariants;
use crate::arith::big::{exact_sqrt, residue};
use crate::flint::integer_roots::{evaluate, integer_roots};
use crate::flint::polynomial::Polynomial;
use crate::{Curve, Point};

/// A point of order 9 is sought only if 9 divides #E(F_p) at this many odd good primes.
const TESTED_PRIMES: usize = 5;

/// E(ℚ)_tors.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Torsion {
    /// The invariant factors: `[]`, `[5]`, `[2, 4]`.
    pub(crate) structure: Vec<u32>,
    /// A generator for each factor. The choice depends on the model alone.
    pub(crate) generators: Vec<Point>,
}

impl IsogenyGraph {
    /// The torsion subgroup of a curve.
    pub(crate) fn torsion(&self, index: usize) -> Torsion {
        let kernels = self.isogenies[index].iter().map(|isogeny| &isogeny.kernel);
        Torsion::from_kernels(&self.curves[index], kernels)
    }
}

impl Torsion {
    /// The torsion of a minimal model, given all its rational subgroups of prime order.
    fn from_kernels<'a>(curve: &Curve, kernels: impl Iterator<Item = &'a Kernel> + Clone) -> Self {
        let of_order_two = kernels.clone().filter(|kernel| kernel.degree == 2).map(Kernel::root);
        let mut parts = two_primary_part(curve, &of_order_two.collect::<Vec<_>>());
        let mut real =
            kernels.filter(|kernel| kernel.degree > 2 && kernel.direction == Direction::Real);
        // Mazur: at most one odd prime divides the order.
        if let Some((odd_order, odd)) = real.find_map(|kernel| odd_part(curve, kernel)) {
            let combined = match parts.pop() {
                Some((order, even)) => {
                    (order * odd_order, curve.add(&even, &odd).expect("their orders differ"))
                }
                None => (odd_order, odd),
            };
            parts.push(combined);
        }
        debug_assert!(parts.iter().all(|(_, point)| curve.contains(point)));
        let (structure, generators) = parts.into_iter().unzip();
        Self { structure, generators }
    }

    /// Every torsion point but the origin.
    pub(crate) fn points(&self, curve: &Curve) -> Vec<Point> {
        let mut points: Vec<Point> = Vec::new();
        for generator in &self.generators {
            let multiples =
                std::iter::successors(Some(generator.clone()), |p| curve.add(p, generator));
            let earlier = points.clone();
            for multiple in multiples {
                points.extend(earlier.iter().filter_map(|point| curve.add(point, &multiple)));
                points.push(multiple);
            }
        }
        points
    }
}

/// The cyclic factors of 2-power order, the larger last, given the points of order 2.
fn two_primary_part(curve: &Curve, order_two: &[BigInt]) -> Vec<(u32, Point)> {
    let halved = order_two.iter().find_map(|x| {
        let offset = exact_sqrt(&((x * x - &curve.c4) * 3))?;
        let halves = [x + &offset, x - offset];
        let point = halves.iter().find_map(|x| curve.point_at(x))?;
        let quarter =
            halves.iter().find_map(|x| curve.point_among_roots(&curve.halving_polynomial(x)));
        Some((x, quarter.map_or((4, point), |quarter| (8, quarter))))
    });
    let plain = || Some((order_two.last()?, (2, curve.point_at(order_two.last()?)?)));
    let Some((inside, largest)) = halved.or_else(plain) else { return Vec::new() };
    let outside = order_two.iter().find(|&x| x != inside).and_then(|x| curve.point_at(x));
    outside.map(|point| (2, point)).into_iter().chain([largest]).collect()
}

/// The order and a generator of the ℓ-primary part, if this kernel of odd order ℓ lies in it.
fn odd_part(curve: &Curve, kernel: &Kernel) -> Option<(u32, Point)> {
    let l = kernel.degree;
    if l == 3 {
        let (x, point) = (kernel.root(), curve.point_at(&kernel.root())?);
        let mut odd_primes = curve.good_primes().filter(|&p| p > 2).take(TESTED_PRIMES);
        let possible = odd_primes.all(|p| (p as i64 + 1 - curve.ap(p)) % 9 == 0);
        let third = possible.then(|| curve.point_among_roots(&curve.thirding_polynomial(&x)));
        return Some(third.flatten().map_or((3, point), |third| (9, third)));
    }
    let divide = |c: &BigInt| (residue(c, l.into()) == 0).then(|| c / l);
    let monic: Vec<BigInt> = kernel.polynomial.iter().map(divide).collect::<Option<_>>()?;
    Some((l, curve.point_among_roots(&monic)?))
}

impl Curve {
    /// The monic quartic whose roots are the X(P) with X(2P) = x.
    fn halving_polynomial(&self, x: &BigInt) -> [BigInt; 5] {
        let (c4, c6) = (&self.c4, &self.c6);
        [c4 * c4 * 9 + c6 * x * 8, c6 * 16 + c4 * x * 12, c4 * 6, x * -4, 1.into()]
    }

    /// The monic polynomial of degree 9 whose roots are the X(P) with X(3P) = x, by
    /// X(3P) = X − ψ₂ψ₄/ψ₃².
    fn thirding_polynomial(&self, x: &BigInt) -> Vec<BigInt> {
        let f = Polynomial::new(&self.cubic());
        let psi3 = Polynomial::new(&self.three_division_polynomial()) * 3;
        let psi2_psi4 = (f.derivative() * &psi3 - &f * &f * 8) * &f * 8;
        (Polynomial::new(&[-x, 1.into()]) * &psi3 * &psi3 - psi2_psi4).coefficients()
    }

    /// The rational point with the largest X among the integer roots.
    fn point_among_roots(&self, monic: &[BigInt]) -> Option<Point> {
        integer_roots(monic).iter().rev().find_map(|x| self.point_at(x))
    }

    /// The point with this X, if 2y + a₁x + a₃ can be an integer ≥ 0, as it is for torsion.
    fn point_at(&self, big_x: &BigInt) -> Option<Point> {
        let value = evaluate(&self.cubic(), big_x);
        let w = exact_sqrt(&(&value / 432)).filter(|_| residue(&value, 432) == 0)?;
        let ([a1, _, a3, ..], [b2, ..]) = (self.ainvs(), b_invariants(self.ainvs()));
        let twelve_x = big_x - b2;
        // Nearly all torsion points are integral, and a remainder is much cheaper than a gcd.
        let over = |n: BigInt, d: u64| match residue(&n, d) {
            0 => BigRational::from(n / d),
            _ => BigRational::new(n, d.into()),
        };
        Some(Point { y: over((w - a3) * 12 - a1 * &twelve_x, 24), x: over(twelve_x, 12) })
    }
}
