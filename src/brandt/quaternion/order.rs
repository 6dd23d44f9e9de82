//! Orders of a definite quaternion algebra, of any level that is not a square.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

use crate::arith::factor::factor;
use crate::arith::modular::kronecker;
use crate::arith::primes::primes;

/// The largest reduced discriminant. It has some 10⁶ ideal classes.
pub(crate) const MAX_LEVEL: u64 = 10_000_000;

/// An element of an [`Order`], by its coordinates. The first basis element is 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(crate) struct Quaternion(pub(super) [i128; 4]);

impl Quaternion {
    /// The basis of the order.
    pub(super) const BASIS: [Self; 4] =
        [Self([1, 0, 0, 0]), Self([0, 1, 0, 0]), Self([0, 0, 1, 0]), Self([0, 0, 0, 1])];

    /// x + x̄.
    fn trace(self) -> i128 {
        2 * self.0[0] + self.0[1]
    }

    pub(crate) fn conjugate(self) -> Self {
        Self::BASIS[0] * self.trace() - self
    }
}

impl Add for Quaternion {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] + other.0[k]))
    }
}

impl Sub for Quaternion {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(from_fn(|k| self.0[k] - other.0[k]))
    }
}

impl Mul<i128> for Quaternion {
    type Output = Self;

    fn mul(self, n: i128) -> Self {
        Self(self.0.map(|x| x * n))
    }
}

/// Division by an integer that divides every coordinate.
impl Div<i128> for Quaternion {
    type Output = Self;

    fn div(self, n: i128) -> Self {
        debug_assert!(self.0.iter().all(|x| x.rem_euclid(n) == 0));
        Self(self.0.map(|x| x / n))
    }
}

/// An order of reduced discriminant N that holds the integers of a field ℚ(√−q).
///
/// Here q ≡ 3 mod 4 is a prime, chosen so that each p | N is split or inert as wanted. Then
/// −N ≡ c² mod q by reciprocity. With i² = −q, j² = −N and ij = −ji, the basis is 1, (1 + i)/2,
/// (j + ij)/2, (ci + ij)/q, as in Ibukiyama's maximal orders.
#[derive(Debug, Clone)]
pub(crate) struct Order {
    pub(crate) bad_primes: Vec<LocalOrder>,
    products: [[Quaternion; 4]; 4],
    pairings: [[i128; 4]; 4],
    j: Quaternion,
}

/// The order at a prime p of its level.
///
/// At a split prime it is Eichler's. At an inert one it is Pizer's in the division algebra if the
/// exponent is odd, and a non-split Cartan order in the matrix algebra if it is even.
#[derive(Debug, Clone, Copy)]
pub(crate) struct LocalOrder {
    pub(crate) p: u64,
    /// That of p in the level.
    pub(crate) exponent: u32,
    pub(crate) is_inert: bool,
}

impl LocalOrder {
    /// The part of the level at p.
    pub(crate) fn level(self) -> u64 {
        self.p.pow(self.exponent)
    }

    pub(crate) fn is_ramified(self) -> bool {
        self.is_inert && self.exponent % 2 == 1
    }

    /// Eichler's symbol: the Kronecker symbol of the field at p.
    pub(crate) fn symbol(self) -> i32 {
        if self.is_inert { -1 } else { 1 }
    }
}

impl Order {
    /// The order whose inert primes are those of `inert`. An odd number of them must ramify.
    pub(crate) fn new(level: u64, inert: u64) -> Self {
        let local = |(p, exponent)| LocalOrder { p, exponent, is_inert: inert.is_multiple_of(p) };
        let bad_primes: Vec<LocalOrder> = factor(level).into_iter().map(local).collect();
        let ramified = bad_primes.iter().filter(|local| local.is_ramified()).count();
        assert!(ramified % 2 == 1, "a definite algebra has an odd number of finite places");
        let n = i128::from(level);
        let suits = |&q: &u64| {
            q % 4 == 3 && bad_primes.iter().all(|at| kronecker(-(q as i64), at.p) == at.symbol())
        };
        let q = i128::from(primes().find(suits).expect("Dirichlet's theorem"));
        let c = (0..q).find(|c| (c * c + n) % q == 0).expect("quadratic reciprocity");

        // 2q times the basis, in terms of 1, i, j, ij; and the way back from 4q² times an element.
        let basis = [[2 * q, 0, 0, 0], [q, q, 0, 0], [0, 0, q, q], [0, 2 * c, 0, 2]];
        let coordinates = |[t, x, y, z]: [i128; 4]| {
            let x = x - c * (z - y);
            Quaternion([t - x, 2 * x, 2 * y, q * (z - y)]) / (4 * q * q)
        };
        let product = |[t, x, y, z]: [i128; 4], [s, u, v, w]: [i128; 4]| {
            coordinates([
                t * s - q * x * u - n * y * v - q * n * z * w,
                t * u + x * s + n * (y * w - z * v),
                t * v + y * s + q * (z * u - x * w),
                t * w + z * s + x * v - y * u,
            ])
        };
        let products = basis.map(|x| basis.map(|y| product(x, y)));
        let pairings = basis.map(|x| basis.map(|[s, u, v, w]| product(x, [s, -u, -v, -w]).trace()));
        Self { bad_primes, products, pairings, j: coordinates([0, 0, 4 * q * q, 0]) }
    }

    /// The reduced discriminant N.
    pub(crate) fn level(&self) -> u64 {
        self.bad_primes.iter().map(|local| local.level()).product()
    }

    /// 12·Σ 1/wᵢ over the ideal classes, by Eichler's mass formula (Voight 2021, Theorem 25.3.18).
    pub(crate) fn twelve_times_mass(&self) -> u64 {
        let index =
            |at: &LocalOrder| at.level() / at.p * (at.p as i64 + i64::from(at.symbol())) as u64;
        self.bad_primes.iter().map(index).product()
    }

    /// An element of norm N that normalises the order. With the part of N at p it generates the
    /// two-sided ideal of that norm.
    pub(super) fn normaliser(&self) -> Quaternion {
        self.j
    }

    pub(crate) fn product(&self, x: Quaternion, y: Quaternion) -> Quaternion {
        let mut sum = Quaternion::default();
        for (row, &a) in self.products.iter().zip(&x.0).filter(|(_, a)| **a != 0) {
            sum = row.iter().zip(y.0).fold(sum, |sum, (&product, b)| sum + product * (a * b));
        }
        sum
    }

    /// The trace of xȳ, so that x pairs with itself to twice its norm.
    pub(crate) fn pairing(&self, x: Quaternion, y: Quaternion) -> i128 {
        let with_y = |row: &[i128; 4]| (0..4).map(|k| row[k] * y.0[k]).sum::<i128>();
        self.pairings.iter().zip(x.0).map(|(row, a)| a * with_y(row)).sum()
    }

    /// The reduced norm xx̄.
    pub(crate) fn norm(&self, x: Quaternion) -> i128 {
        self.pairing(x, x) / 2
    }

    /// One generator β for each of the p + 1 left ideals Oβ + Op of norm p, for a prime p ∤ N.
    ///
    /// O/p is a matrix ring. The matrices βγ with the image of one singular β form a plane, whose
    /// lines have the p + 1 kernels.
    pub(super) fn ideals_of_norm(&self, p: u64) -> Vec<Quaternion> {
        let p = i128::from(p);
        let reduced = |x: Quaternion| Quaternion(x.0.map(|a| a.rem_euclid(p)));
        // A conic over F_p has a point, so the search ends.
        let candidates = (1..).map(|k| Quaternion([k % p, k / p % p, k / (p * p), 0]));
        let mut singular = candidates.filter(|&x| self.norm(x) % p == 0);
        let beta = singular.next().expect("Chevalley's theorem");
        let independent = |x: &Quaternion| {
            (0..4).any(|r| (0..r).any(|s| (x.0[r] * beta.0[s] - x.0[s] * beta.0[r]) % p != 0))
        };
        let multiples = Quaternion::BASIS.map(|gamma| self.product(beta, gamma));
        let other = multiples.into_iter().find(independent).expect("βO/p is a plane");
        (0..p).map(|k| reduced(other + beta * k)).chain([beta]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_norm_is_multiplicative_and_the_product_associative() {
        let mut random = Random::new(1);
        for (level, inert) in [(2, 2), (2 * 5077, 5077), (210, 42), (32, 2), (99, 33)] {
            let order = Order::new(level, inert);
            let [x, y, z] = from_fn(|_| Quaternion(from_fn(|_| i128::from(random.below(99)) - 49)));
            assert_eq!(order.norm(order.product(x, y)), order.norm(x) * order.norm(y));
            let (xy, yz) = (order.product(x, y), order.product(y, z));
            assert_eq!(order.product(xy, z), order.product(x, yz));
            assert_eq!(order.product(x, x.conjugate()), Quaternion::BASIS[0] * order.norm(x));
            assert_eq!(order.norm(order.normaliser()), i128::from(order.level()));
        }
    }
}
