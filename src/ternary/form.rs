//! A positive ternary form in a basis, and its other reduced bases.

/// The even Gram matrix of a form of discriminant N, whose determinant is 2N, with a radical vector.
///
/// An isometry of determinant +1 takes one radical vector to ± another modulo each prime of N (modulo
/// 4 at the prime 2). Those signs stand for its spinor norm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TernaryForm<T = i64> {
    /// The diagonal.
    pub(crate) norms: [T; 3],
    /// At i, the product of the two basis vectors other than the ith.
    pub(crate) products: [T; 3],
    /// A generator of the kernel of the matrix modulo 2N, known modulo the genus's sign modulus.
    pub(crate) radical: [T; 3],
}

type Vector = [i64; 3];

/// One of each pair ±v with coordinates 0 and ±1. In a Minkowski-reduced basis of rank 3, every other
/// reduced basis is made of these. If one were missed, the genus would fail its mass formula.
const SHORT: [Vector; 13] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 0],
    [1, -1, 0],
    [1, 0, 1],
    [1, 0, -1],
    [0, 1, 1],
    [0, 1, -1],
    [1, 1, 1],
    [1, 1, -1],
    [1, -1, 1],
    [1, -1, -1],
];

impl<T: Copy> TernaryForm<T> {
    #[inline(always)]
    pub(crate) fn map<U>(&self, f: impl Fn(T) -> U) -> TernaryForm<U> {
        let each = |[x, y, z]: [T; 3]| [f(x), f(y), f(z)];
        TernaryForm {
            norms: each(self.norms),
            products: each(self.products),
            radical: each(self.radical),
        }
    }
}

impl TernaryForm {
    /// The Gram matrix times a vector.
    pub(crate) fn times(&self, [x, y, z]: Vector) -> Vector {
        let ([a, b, c], [r, s, t]) = (self.norms, self.products);
        [a * x + t * y + s * z, t * x + b * y + r * z, s * x + r * y + c * z]
    }

    pub(super) fn product(&self, v: Vector, w: Vector) -> i64 {
        dot(self.times(v), w)
    }

    /// The form with basis vector `order[i]` as the ith. If that turns the orientation, all three are
    /// negated too.
    pub(super) fn permuted(&self, order: [usize; 3]) -> Self {
        let sign = if order[1] == (order[0] + 1) % 3 { 1 } else { -1 };
        Self {
            norms: order.map(|i| self.norms[i]),
            products: order.map(|i| self.products[i]),
            radical: order.map(|i| sign * self.radical[i]),
        }
    }

    /// Visits this reduced form in each of its reduced bases of determinant +1 whose first vector
    /// has products ≥ 0 with the others.
    pub(super) fn for_each_reduced_basis(&self, mut visit: impl FnMut(Self)) {
        let norms = SHORT.map(|v| self.product(v, v));
        let of_norm = |i: usize| {
            SHORT.iter().zip(&norms).filter(move |(_, n)| **n == self.norms[i]).map(|(v, _)| *v)
        };
        for u in of_norm(0) {
            for v in of_norm(1).flat_map(both_signs).filter(|&v| self.product(u, v) >= 0) {
                for w in of_norm(2).flat_map(both_signs).filter(|&w| self.product(u, w) >= 0) {
                    let duals = [cross(v, w), cross(w, u), cross(u, v)];
                    // Negating a basis of determinant −1 leaves its Gram matrix, and these duals.
                    if dot(u, duals[0]).abs() == 1 {
                        let products = [self.product(v, w), self.product(u, w), self.product(u, v)];
                        let radical = duals.map(|dual| dot(dual, self.radical));
                        visit(Self { norms: self.norms, products, radical });
                    }
                }
            }
        }
    }
}

fn both_signs(v: Vector) -> [Vector; 2] {
    [v, v.map(|x| -x)]
}

#[inline(always)]
pub(super) fn dot(v: Vector, w: Vector) -> i64 {
    v[0] * w[0] + v[1] * w[1] + v[2] * w[2]
}

fn cross(v: Vector, w: Vector) -> Vector {
    [v[1] * w[2] - v[2] * w[1], v[2] * w[0] - v[0] * w[2], v[0] * w[1] - v[1] * w[0]]
}
