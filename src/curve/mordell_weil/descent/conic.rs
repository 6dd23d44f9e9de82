//! The rational points of a conic, by minimising and reducing its form (Simon, *Solving quadratic
//! equations using reduced unimodular quadratic forms*).

use std::array::from_fn;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::arith::big::{divides, gcd, nearest, split_power};
use crate::curve::binary_form::BinaryForm;
use crate::resources::deadline::Deadline;

pub(super) type Matrix = [[BigInt; 3]; 3];

/// Three quadratic forms in u and v whose values are the zeros of a ternary form, up to scale. `primes` must
/// hold those of its determinant. `None` if it has no zeros, or time ran out.
pub(super) fn parametrise(
    gram: Matrix,
    primes: &[BigInt],
    deadline: Deadline,
) -> Option<[BinaryForm; 3]> {
    let mut left = determinant(&gram);
    let mut lattice = Lattice { gram, basis: from_fn(|i| from_fn(|j| u8::from(i == j).into())) };
    for p in primes {
        let mut exponent;
        (exponent, left) = split_power(&left, p);
        while exponent > 0 {
            exponent -= lattice.minimise(p).filter(|_| !deadline.has_passed())?;
        }
    }
    left.abs().is_one().then_some(())?;
    lattice.find_zero(deadline)?;

    // The line from that zero towards l = u·e₁ + v·e₂ meets the conic again at ⟨l, l⟩e₀ − 2⟨e₀, l⟩l.
    let Lattice { gram: g, basis } = lattice;
    let length = BinaryForm(vec![g[1][1].clone(), &g[1][2] * 2, g[2][2].clone()]);
    let product = BinaryForm(vec![&g[0][1] * -2, &g[0][2] * -2]);
    let content = basis.as_flattened().iter().fold(BigInt::zero(), |all, entry| gcd(&all, entry));
    let [zero, first, second] = basis.map(|row| row.map(|entry| entry / &content));
    let line = |i: usize| BinaryForm(vec![first[i].clone(), second[i].clone()]);
    Some(from_fn(|i| length.scaled(&zero[i]).plus(product.times(&line(i)))))
}

pub(super) fn determinant(matrix: &Matrix) -> BigInt {
    (0..3).map(|j| &matrix[0][j] * cofactor(matrix, 0, j)).sum()
}

fn cofactor(m: &Matrix, i: usize, j: usize) -> BigInt {
    let ([a, b], [c, d]) = (others(i), others(j));
    &m[a][c] * &m[b][d] - &m[a][d] * &m[b][c]
}

fn others(i: usize) -> [usize; 2] {
    [(i + 1) % 3, (i + 2) % 3]
}

/// Three vectors, and a multiple of the form on them.
struct Lattice {
    gram: Matrix,
    basis: Matrix,
}

impl Lattice {
    /// Adds n times vector j to vector i.
    fn add(&mut self, i: usize, n: &BigInt, j: usize) {
        for matrix in [&mut self.basis, &mut self.gram] {
            (0..3).for_each(|k| matrix[i][k] += n * &matrix[j][k]);
        }
        self.gram.iter_mut().for_each(|row| row[i] += n * &row[j]);
    }

    fn swap(&mut self, i: usize, j: usize) {
        self.basis.swap(i, j);
        self.gram.swap(i, j);
        self.gram.iter_mut().for_each(|row| row.swap(i, j));
    }

    /// Multiplies some vectors by p, and divides the form by a power of it.
    fn rescale(&mut self, vectors: &[usize], p: &BigInt, divisor: &BigInt) {
        for &i in vectors {
            self.add(i, &(p - 1), i);
        }
        self.gram.as_flattened_mut().iter_mut().for_each(|entry| *entry /= divisor);
    }

    /// Takes a power of p out of the determinant, and gives its exponent. `None` if there is no p-adic zero.
    fn minimise(&mut self, p: &BigInt) -> Option<u32> {
        let reduced: Matrix = self.gram.each_ref().map(|row| row.each_ref().map(|entry| entry % p));
        let is_unit = |n: &BigInt| !divides(p, n);
        let quotient = |n: BigInt, unit: &BigInt| Some(n * unit.modinv(p)? % p);
        let Some(k) = (0..3).find(|&k| is_unit(&cofactor(&reduced, k, k))) else {
            // The rank modulo p is 0 or 1.
            let Some(i) = (0..3).find(|&i| is_unit(&reduced[i][i])) else {
                self.rescale(&[], p, p);
                return Some(3);
            };
            for j in others(i) {
                self.add(j, &quotient(-&reduced[i][j], &reduced[i][i])?, i);
            }
            self.rescale(&[i], p, p);
            return Some(1);
        };
        // A row of cofactors is the kernel modulo p.
        let [i, j] = others(k);
        for other in [i, j] {
            self.add(k, &quotient(cofactor(&reduced, k, other), &cofactor(&reduced, k, k))?, other);
        }
        if divides(&(p * p), &self.gram[k][k]) {
            self.rescale(&[i, j], p, &(p * p));
            return Some(2);
        }
        let plane =
            BinaryForm(vec![reduced[i][i].clone(), &reduced[i][j] * 2, reduced[j][j].clone()]);
        let zero = if is_unit(&plane.0[0]) { plane.roots(p).pop()? } else { None };
        zero.iter().for_each(|n| self.add(j, n, i));
        self.rescale(&[if zero.is_some() { i } else { j }], p, p);
        Some(1)
    }

    /// Makes the first vector a zero of a unimodular form. LLL with absolute values meets one, or ends with
    /// a diagonal of ±1.
    fn find_zero(&mut self, deadline: Deadline) -> Option<()> {
        while !self.gram[0][0].is_zero() {
            (!deadline.has_passed()).then_some(())?;
            self.add(1, &-nearest(&self.gram[0][1], &self.gram[0][0]), 0);
            if self.gram[1][1].abs() < self.gram[0][0].abs() {
                self.swap(0, 1);
                continue;
            }
            let minor = cofactor(&self.gram, 2, 2);
            self.add(2, &nearest(&cofactor(&self.gram, 2, 1), &minor), 1);
            self.add(2, &-nearest(&self.gram[0][2], &self.gram[0][0]), 0);
            if cofactor(&self.gram, 1, 1).abs() < minor.abs() {
                self.swap(1, 2);
            } else {
                let opposite = (1..3).find(|&i| self.gram[i][i] == -&self.gram[0][0])?;
                self.add(0, &BigInt::one(), opposite);
                self.gram[0][0].is_zero().then_some(())?;
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;
    use crate::curve::mordell_weil::tests::never;
    use crate::flint::factor::factor;

    fn solve(gram: &Matrix) -> Option<[BinaryForm; 3]> {
        let primes = factor(&determinant(gram).abs()).unwrap().into_iter().map(|(p, _)| p);
        parametrise(gram.clone(), &Vec::from_iter(primes), never())
    }

    #[test]
    fn a_conic_with_a_planted_point_is_parametrised() {
        let mut random = Random::new(3);
        for _ in 0..300 {
            let mut draw =
                || (random.below(199) as i64 - 99) * [1, 2, 8, 9, 25][random.below(5) as usize];
            let [a, b, c, d, e, x, y] = from_fn(|_| draw());
            let last = -(a * x * x + 2 * b * x * y + c * y * y + 2 * d * x + 2 * e * y);
            let gram = [[a, b, d], [b, c, e], [d, e, last]].map(|row| row.map(BigInt::from));
            if !determinant(&gram).is_zero() {
                let point = solve(&gram).unwrap().map(|form| form.at(&[17.into(), 5.into()]));
                let value: BigInt =
                    (0..9).map(|n| &gram[n / 3][n % 3] * &point[n / 3] * &point[n % 3]).sum();
                assert!(value.is_zero() && point.iter().any(|x| !x.is_zero()), "{gram:?}");
            }
        }
    }

    #[test]
    fn conics_without_points_have_no_parametrisation() {
        for diagonal in [[1, 1, 1], [1, 1, -3], [1, -2, -5]] {
            let gram = from_fn(|i| from_fn(|j| (diagonal[i] * i32::from(i == j)).into()));
            assert!(solve(&gram).is_none());
        }
    }
}
