//! Heilbronn matrices, through which T_p acts directly on M-symbols (Cremona, §2.4).

use super::path::convergents_from;
use crate::arith::matrix::Matrix2;

/// The set R_p of a prime p, with T_p(c : d) = Σ (c : d)·M for p ∤ N. It has about 0.6·p·ln p
/// members, all with entries at most p.
#[inline]
pub(crate) fn heilbronn_matrices(p: u64) -> impl Iterator<Item = Matrix2> {
    let p = p as i64;
    let of_residue = move |r: i64| {
        let first = Matrix2::new(p, -r, 0, 1);
        // The book's recurrence is the continued fraction of −p/r with the columns exchanged.
        let rest = convergents_from(Matrix2::new(-r, -p, 1, 0), -p, r);
        std::iter::once(first).chain(rest.map(|m| Matrix2::new(-m.b, m.a, -m.d, m.c)))
    };
    std::iter::once(Matrix2::new(1, 0, 0, p)).chain((-(p / 2)..=(p - 1) / 2).flat_map(of_residue))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(p: u64) -> Vec<[i64; 4]> {
        heilbronn_matrices(p).map(|m| [m.a, m.b, m.c, m.d]).collect()
    }

    #[test]
    fn the_sets_of_the_book() {
        assert_eq!(entries(2), [[1, 0, 0, 2], [2, 1, 0, 1], [1, 0, 1, 2], [2, 0, 0, 1]]);
        let three =
            [[1, 0, 0, 3], [3, 1, 0, 1], [1, 0, 1, 3], [3, 0, 0, 1], [3, -1, 0, 1], [-1, 0, 1, -3]];
        assert_eq!(entries(3), three);
        #[rustfmt::skip]
        let five = [
            [1, 0, 0, 5], [5, 2, 0, 1], [2, 1, 1, 3], [1, 0, 3, 5], [5, 1, 0, 1], [1, 0, 1, 5],
            [5, 0, 0, 1], [5, -1, 0, 1], [-1, 0, 1, -5], [5, -2, 0, 1], [-2, 1, 1, -3], [1, 0, -3, 5],
        ];
        assert_eq!(entries(5), five);
    }

    #[test]
    fn every_determinant_is_p() {
        assert!(heilbronn_matrices(101).all(|m| m.a * m.d - m.b * m.c == 101));
    }
}
