//! Manin's trick through unitary cusps only (Wuthrich, §6.1).
//!
//! The paper steps to one of the two Farey neighbours of smaller denominator, and gives up if
//! neither is unitary. Here the step is then a direct path of determinant 2, 3, …, and whole turns
//! around a non-unitary cusp, whose periods are 0, are skipped.

use num_integer::Integer;

use crate::analytic::unitary::width;
use crate::arith::modular::{inverse_mod, mul_mod};
use crate::homology::cusp::Cusp;
use crate::homology::p1::MSymbol;

/// What it costs to find one step, and to look up its integral.
pub(super) const SECONDS_PER_STEP: f64 = 1e-6;

/// A path from a unitary cusp r to one of smaller denominator.
#[derive(Debug, Clone, Copy)]
pub(super) enum Hop {
    /// By a parabolic element of Γ0(N), whose period is 0.
    Free,
    /// To a Farey neighbour, along this M-symbol.
    Manin(MSymbol),
    /// From the first cusp to the second.
    Direct([Cusp; 2]),
}

/// A step from a unitary cusp with denominator m > 1, and where it ends.
pub(super) fn step_down(r: Cusp, level: u64) -> (Hop, Cusp) {
    let m = r.denominator();
    let a = r.numerator().rem_euclid(m);
    let inverse = inverse_mod(a, m as u64).expect("a cusp is in lowest terms");
    let is_unitary = |y: i64| width(level, y.unsigned_abs()).is_some();
    // The denominators y below m with ay − xm = Δ, the smaller first, each with its x.
    let with_determinant = |delta: i64| {
        let y = mul_mod(inverse, delta as u64, m as u64) as i64;
        let numerator =
            |y: i64| ((i128::from(a) * i128::from(y) - i128::from(delta)) / i128::from(m)) as i64;
        (if y <= m - y { [y, y - m] } else { [y - m, y] }).map(|y| (numerator(y), y))
    };
    let cusp = |x, y| Cusp::new(x, y).expect("the determinant is not 0");

    let (x, y) = with_determinant(1)[0];
    if !is_unitary(y) {
        // The width of the cusp x/y: so many neighbours make one whole turn around it.
        let turn = (level / level.gcd(&mul_mod(y.unsigned_abs(), y.unsigned_abs(), level))) as i64;
        let k = (m / y.abs() + turn / 2) / turn * turn * y.signum();
        if k != 0 && (m - k * y).abs() < m {
            return (Hop::Free, cusp(a - k * x, m - k * y));
        }
    }
    let candidates = (1..).flat_map(|delta| with_determinant(delta).map(|(x, y)| (delta, x, y)));
    let mut candidates =
        candidates.filter(|&(delta, x, y)| is_unitary(y) && (delta == 1 || x.gcd(&y) == 1));
    match candidates.next().expect("an integer is a candidate") {
        (1, x, y) => (Hop::Manin(MSymbol { c: m, d: y }), cusp(x, y)),
        (_, x, y) => (Hop::Direct([cusp(a, m), cusp(x, y)]), cusp(x, y)),
    }
}

/// 1/y for the sums that give λ(a/m) at once: m√Q. For Q = 1 they are a transported path.
pub(super) fn slowness(denominator: u64, level: u64) -> f64 {
    denominator as f64 * (width(level, denominator).expect("the cusp is unitary") as f64).sqrt()
}
