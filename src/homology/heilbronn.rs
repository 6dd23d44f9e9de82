//! Heilbronn matrices, through which T_p acts directly on M-symbols (Cremona, §2.4).

use super::p1::MSymbol;
use super::path::convergents_from;
use crate::arith::lanes::nearest;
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

/// Residues whose continued fractions advance together.
const ABREAST: usize = 128;

/// Calls `visit` on symbols that add up to Σ symbol·M over R_p, for p < 2³² and entries below 2³⁰.
///
/// One continued fraction at a time waits on each division and mispredicts its end. Here many take
/// a step together, in floating point: a quotient that is rounded the other way only picks another
/// path between the same cusps.
#[inline]
pub(crate) fn for_each_image(p: u64, symbol: MSymbol, mut visit: impl FnMut(MSymbol)) {
    let (p, MSymbol { c, d }) = (p as i64, symbol);
    visit(MSymbol { c, d: d * p });
    let residues = -(p / 2)..=(p - 1) / 2;
    let mut fractions = [(0.0, 0.0, symbol); ABREAST];
    for first in residues.clone().step_by(ABREAST) {
        let mut active = 0;
        for r in (first..=*residues.end()).take(ABREAST) {
            let image = MSymbol { c: c * p, d: d - c * r };
            visit(image);
            fractions[active] = (-p as f64, r as f64, image);
            active += usize::from(r != 0);
        }
        while active > 0 {
            for i in 0..std::mem::take(&mut active) {
                let (a, b, image) = fractions[i];
                let quotient = nearest(a / b);
                let image = MSymbol { c: image.d, d: quotient as i64 * image.d - image.c };
                visit(image);
                let rest = a - b * quotient;
                fractions[active] = (-b, rest, image);
                active += usize::from(rest != 0.0);
            }
        }
    }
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
    fn stepping_abreast_gives_the_same_operator() {
        use crate::homology::relations::{Homology, Sign};
        use crate::homology::tessellation::Tessellation;
        let level = crate::Level::new(1009).unwrap();
        let surface = Tessellation::new(level).into();
        let homology = Homology::new(&surface, Sign::Plus);
        let mut random = crate::arith::random::Random::new(10);
        let mut vector = vec![0; homology.extension.len()];
        for _ in 0..50 {
            let crossings =
                crate::homology::loops::Loop::random(level, &mut random).crossings(&homology);
            crossings.iter().for_each(|term| vector[term.index()] += term.sign());
        }
        vector[0] = 0;
        let (symbol, primes) = (MSymbol { c: 3, d: 7 }, [2, 3, 5, 257, 1013]);
        let textbook =
            primes.map(|p| homology.hecke_rows(p, &[symbol]).values_in(&vector).sum::<i64>());
        let abreast: Vec<_> = homology.hecke_images(&primes, symbol).values_in(&vector).collect();
        assert_eq!(abreast, textbook);
    }

    #[test]
    fn every_determinant_is_p() {
        assert!(heilbronn_matrices(101).all(|m| m.a * m.d - m.b * m.c == 101));
    }
}
