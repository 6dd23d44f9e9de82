//! The classes in a genus of ternary forms, and each as a square plus a binary form.

use std::array::from_fn;

use num_integer::Integer;

use crate::arith::big::nearest;
use crate::arith::definite_forms::gauss;
use crate::ternary::form::TernaryForm;
use crate::ternary::neighbours::classes_from;

/// The matrix of Q(v) = vᵀGv.
pub(super) type Gram = [[i64; 3]; 3];
type Vector = [i64; 3];

const IDENTITY: [Vector; 3] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/// A reduced form of each class that these odd primes, prime to the determinant, lead to.
pub(super) fn classes(
    [[a, t, s], [_, b, r], [_, _, c]]: Gram,
    primes: &[u64],
) -> Option<Vec<Gram>> {
    let first = TernaryForm { norms: [a, b, c], products: [r, s, t], radical: [0; 3] };
    let halved = |form: TernaryForm| {
        let TernaryForm { norms: [a, b, c], products: [r, s, t], .. } = form.map(|x| x / 2);
        [[a, t, s], [t, b, r], [s, r, c]]
    };
    Some(classes_from(first.map(|x| 2 * x), primes)?.into_iter().map(halved).collect())
}

/// The rule that picks the printed one among the reduced bases of a lattice. It starts from LLL's.
pub(super) fn printed(gram: Gram) -> Gram {
    let (dot, mut basis) = (|v, w| product(&gram, v, w), IDENTITY);
    let size = |basis: [Vector; 3]| basis.iter().map(|&v| dot(v, v)).sum::<i64>();
    loop {
        basis.sort_by_key(|&v| dot(v, v));
        let before = size(basis);
        for (i, j) in [(1, 0), (2, 1), (2, 0)] {
            let (v, w) = (basis[i], basis[j]);
            basis[i] = sum(v, -nearest(&dot(v, w), &dot(w, w)), w);
        }
        let [u, v, w] = basis;
        let corners = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(|[x, y]| sum(sum(w, x, u), y, v));
        basis[2] = corners.into_iter().find(|&c| dot(c, c) < dot(w, w)).unwrap_or(w);
        if size(basis) == before {
            let signed =
                |[y, z]: [i64; 2]| on_basis(&gram, [u, v.map(|x| x * y), w.map(|x| x * z)]);
            return [[1, -1], [-1, 1], [-1, -1]]
                .map(signed)
                .into_iter()
                .fold(signed([1, 1]), Ord::max);
        }
    }
}

fn product(gram: &Gram, v: Vector, w: Vector) -> i64 {
    (0..9).map(|n| gram[n / 3][n % 3] * v[n / 3] * w[n % 3]).sum()
}

fn on_basis(gram: &Gram, basis: [Vector; 3]) -> Gram {
    basis.map(|v| basis.map(|w| product(gram, v, w)))
}

fn sum(v: Vector, times: i64, w: Vector) -> Vector {
    from_fn(|i| v[i] + times * w[i])
}

/// The same form on a basis that starts with a short vector of norm prime to `modulus`, and is reduced
/// modulo that.
pub(super) fn split(gram: Gram, modulus: i64) -> Option<Gram> {
    let norm = |v: &Vector| product(&gram, *v, *v);
    let within = |r: i64| {
        let cube =
            (-r..=r).flat_map(|x| (-r..=r).flat_map(move |y| (0..=r).map(move |z| [x, y, z])));
        cube.filter(|v| norm(v).gcd(&modulus) == 1).min_by_key(norm)
    };
    Some(on_basis(&gram, split_basis(&gram, [3, 8].into_iter().find_map(within)?)))
}

/// A basis that starts with the primitive vector u, and is reduced modulo u.
pub(super) fn split_basis(gram: &Gram, u: Vector) -> [Vector; 3] {
    // Euclid's algorithm on the coordinates of u leaves it as ± the first vector.
    let (mut x, mut basis) = (u, IDENTITY);
    for k in 1..3 {
        while x[k] != 0 {
            (basis[0], basis[k]) = (sum(basis[k], x[0] / x[k], basis[0]), basis[0]);
            (x[0], x[k]) = (x[k], x[0] % x[k]);
        }
    }
    let [a, b, c] = binary_part(&on_basis(gram, basis));
    let [v, w] = gauss([a, b / 2, c]).vectors.map(|[y, z]| {
        let v = sum(basis[1].map(|entry| y * entry), z, basis[2]);
        sum(v, -nearest(&product(gram, v, u), &product(gram, u, u)), u)
    });
    [u, v, w]
}

/// The coefficients of y², yz and z² in Q(u)·Q(v) − (v, u)², for the first basis vector u.
pub(super) fn binary_part(gram: &Gram) -> [i64; 3] {
    let [a, s, t] = gram[0];
    [a * gram[1][1] - s * s, 2 * (a * gram[1][2] - s * t), a * gram[2][2] - t * t]
}
