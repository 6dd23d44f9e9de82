//! Definite lattices of quaternions, of rank at most 4: reduction and short vectors.
//!
//! The Gram matrix is exact. Floating point only steers, as in Nguyen and Stehlé's L² algorithm,
//! for which 53 bits are ample at these ranks. FLINT's LLL is kept for large lattices: here there is
//! a tiny one for every neighbour of every class, on which it takes over eight times as long.

use std::array::from_fn;

use super::order::Quaternion;
use crate::arith::short_vectors::ShortVectors;

/// Lovász's constant.
const DELTA: f64 = 0.99;
/// Size reduction leaves Gram–Schmidt coefficients up to this: ½, with room for rounding.
const ETA: f64 = 0.51;
/// Widens a search for short vectors, by far more than the rounding errors of a reduced basis.
const RELATIVE_SLACK: f64 = 1e-9;

/// An LLL-reduced basis, with its Gram matrix.
#[derive(Debug, Clone)]
pub(crate) struct Lattice<const RANK: usize> {
    pub(crate) basis: [Quaternion; RANK],
    pub(crate) gram: [[i128; RANK]; RANK],
    /// The Gram–Schmidt coefficients below the diagonal, and the squared lengths on it.
    orthogonal: [[f64; RANK]; RANK],
}

impl<const RANK: usize> Lattice<RANK> {
    /// Reduces `basis` for a positive definite bilinear form.
    pub(crate) fn new(
        basis: [Quaternion; RANK],
        pairing: impl Fn(Quaternion, Quaternion) -> i128,
    ) -> Self {
        let mut gram = [[0; RANK]; RANK];
        for (i, j) in (0..RANK).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            gram[i][j] = pairing(basis[i], basis[j]);
            gram[j][i] = gram[i][j];
        }
        let mut lattice = Self { basis, gram, orthogonal: [[0.0; RANK]; RANK] };
        let mut k = 0;
        while k < RANK {
            lattice.size_reduce(k);
            let mu = &lattice.orthogonal;
            if k > 0 && mu[k][k] < (DELTA - mu[k][k - 1].powi(2)) * mu[k - 1][k - 1] {
                lattice.basis.swap(k - 1, k);
                lattice.gram.swap(k - 1, k);
                lattice.gram.iter_mut().for_each(|row| row.swap(k - 1, k));
                k -= 1;
            } else {
                k += 1;
            }
        }
        lattice
    }

    fn size_reduce(&mut self, k: usize) {
        loop {
            let mu = &mut self.orthogonal;
            for j in 0..=k {
                let known: f64 = (0..j).map(|i| mu[k][i] * mu[j][i] * mu[i][i]).sum();
                let entry = self.gram[k][j];
                let entry = i64::try_from(entry).map_or_else(|_| wide_to_f64(entry), |x| x as f64);
                mu[k][j] = (entry - known) / if j < k { mu[j][j] } else { 1.0 };
            }
            let Some(j) = (0..k).rfind(|&j| mu[k][j].abs() > ETA) else { return };
            let multiple = i128::from((mu[k][j] + 0.5f64.copysign(mu[k][j])) as i64);
            self.basis[k] = self.basis[k] - self.basis[j] * multiple;
            self.gram[k] = from_fn(|i| self.gram[k][i] - multiple * self.gram[j][i]);
            self.gram.iter_mut().for_each(|row| row[k] -= multiple * row[j]);
        }
    }

    /// The element with these coordinates.
    pub(crate) fn element(&self, x: [i128; RANK]) -> Quaternion {
        self.basis.iter().zip(x).fold(Quaternion::default(), |sum, (&b, x)| sum + b * x)
    }

    /// Calls `visit` with x and (x, x), for one of each pair ±x ≠ 0 with (x, x) ≤ `bound`.
    pub(crate) fn for_each_short_vector(
        &self,
        bound: i128,
        mut visit: impl FnMut([i128; RANK], i128),
    ) {
        let widened = bound as f64 * (1.0 + RELATIVE_SLACK);
        let mut vectors = ShortVectors { orthogonal: &self.orthogonal, bound: Some(widened) };
        for top in 0..RANK {
            vectors.search(top, &mut |x, _, _| {
                let x: [i128; RANK] = from_fn(|i| x[i].into());
                let row = |i: usize| (0..RANK).map(|j| self.gram[i][j] * x[j]).sum::<i128>();
                let length = (0..RANK).map(|i| x[i] * row(i)).sum();
                if length <= bound {
                    visit(x, length);
                }
            });
        }
    }

    /// The coordinates of a shortest vector whose (x, x) is wanted. There must be one.
    pub(crate) fn shortest_with(&self, is_wanted: impl Fn(i128) -> bool) -> [i128; RANK] {
        let mut bound = self.gram[0][0];
        loop {
            let mut found = Vec::new();
            self.for_each_short_vector(bound, |x, length| found.push((length, x)));
            let wanted = found.into_iter().filter(|&(length, _)| is_wanted(length));
            let order = |&(length, x): &(i128, [i128; RANK])| {
                (length, from_fn::<_, RANK, _>(|i| x[RANK - 1 - i]))
            };
            match wanted.min_by_key(order) {
                Some((_, x)) => return x,
                None => bound *= 2,
            }
        }
    }
}

/// Kept out of line, since this conversion is slow and seldom needed.
#[cold]
#[inline(never)]
fn wide_to_f64(x: i128) -> f64 {
    x as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_skew_basis_of_z4_gives_jacobis_four_square_counts() {
        let rows = [[1, 0, 0, 0], [98765, 1, 0, 0], [-4321, 777_777, 1, 0], [5, -31415, 2718, 1]];
        let [a, b, c, d] = rows.map(Quaternion);
        let dot = |x: Quaternion, y: Quaternion| (0..4).map(|k| x.0[k] * y.0[k]).sum();
        let lattice = Lattice::new([d + c * 1000, c + b * 999, b, a + d + c * 1000], dot);
        let mut pairs = [0; 8];
        lattice.for_each_short_vector(7, |_, length| pairs[length as usize] += 1);
        assert_eq!(pairs, [0, 4, 12, 16, 12, 24, 48, 32]);
        let vector = lattice.element(lattice.shortest_with(|length| length % 7 == 0));
        assert_eq!(dot(vector, vector), 7);
    }
}
