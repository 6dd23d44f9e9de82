//! Short representatives of Manin symbols (Wuthrich, §6.3).

use num_integer::Integer;

use super::cusp::Cusp;
use super::p1::MSymbol;
use crate::arith::definite_forms::gauss;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::{extended_gcd, mul_mod};

/// Small coprime c and d with (c : d) = (u : v) in P¹(N), for N < 2⁵⁶. They are usually about √N.
///
/// The pairs with cv ≡ du mod N are a lattice. If its shortest vector has a common factor, some
/// vector on the next line parallel to it has none (Lemma 9).
pub(crate) fn shortest(symbol: MSymbol, level: u64) -> MSymbol {
    let n = level as i64;
    let (g, x, _) = extended_gcd(symbol.c.rem_euclid(n), n);
    let d = mul_mod(x.rem_euclid(n) as u64, symbol.d.rem_euclid(n) as u64, level) as i64 % (n / g);
    let (g, d, step) = (i128::from(g), i128::from(d), i128::from(n / g));
    let basis = gauss([g * g + d * d, d * step, step * step]).vectors;
    let [short, long] = basis.map(|[x, y]| [(x * g) as i64, (x * d + y * step) as i64]);
    let line = (0..).flat_map(|k| [k, -k - 1]).map(|k| [0, 1].map(|i| long[i] - k * short[i]));
    let [c, d] = [short].into_iter().chain(line).find(|[c, d]| c.gcd(d) == 1).expect("Lemma 9");
    MSymbol { c, d }
}

/// The cusps a/c and b/d, for ad − bc = 1: the symbol's value is M(c : d) = λ(b/d) − λ(a/c).
pub(crate) fn ends(symbol: MSymbol) -> [Cusp; 2] {
    let g = Matrix2::with_bottom_row(symbol.c, symbol.d);
    [(g.a, g.c), (g.b, g.d)].map(|(top, bottom)| Cusp::new(top, bottom).expect("g is invertible"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::homology::p1::ProjectiveLine;

    #[test]
    fn representatives_are_of_the_same_point_and_short_at_a_prime() {
        for n in [30, 36, 389, 990] {
            let line = ProjectiveLine::new(Level::new(n).unwrap());
            for (slot, symbol) in line.symbols() {
                let short = shortest(symbol, n);
                assert_eq!((line.slot(short), short.c.gcd(&short.d)), (slot, 1));
                assert!(n != 389 || short.c.pow(2) + short.d.pow(2) < 450);
            }
        }
    }

    /// Stored moments are those of the paths that these give. Each has a rival that is as short.
    #[test]
    fn ties_are_broken_as_they_were_for_the_stored_moments() {
        for (n, [c, d], expected) in [
            (37, [1, 6], [1, 6]),
            (15, [1, 4], [1, 4]),
            (24, [1, 7], [1, 7]),
            (35, [1, 29], [-1, 6]),
        ] {
            let short = shortest(MSymbol { c, d }, n);
            assert_eq!([short.c, short.d], expected);
        }
    }
}
