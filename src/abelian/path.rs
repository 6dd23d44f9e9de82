//! The paths whose integrals converge fastest (Stein, §10.4–10.5).
//!
//! Let b/m be a cusp for which Q = N/gcd(m, N) is prime to m. A matrix W_Q takes ∞ to b/m, and turns
//! the part of {b/m, ∞} below the height h = 1/(m√Q) into the part above h of a second vertical
//! path. For Q = 1 this transports the symbol by Γ0(N), and for Q = N it is the W_N trick.

use num_integer::Integer;

use super::period_map::PeriodMap;
use crate::analytic::unitary::width;
use crate::arith::modular::inverse_mod;
use crate::flint::matrix::IntegerMatrix;
use crate::homology::cusp::Cusp;
use crate::homology::manin::dimension::Grading;

/// The modular symbol (mX − bY)ⁱYᵏ⁻²⁻ⁱ{b/m, ∞}.
#[derive(Debug, Clone, Copy)]
pub(super) struct VerticalPath {
    pub(super) b: u64,
    pub(super) m: u64,
    pub(super) power: usize,
    pub(super) q: u64,
    /// Whether W_Q takes f to a multiple of its conjugate, and not of itself.
    pub(super) conjugates: bool,
}

impl VerticalPath {
    /// The paths to cusps of denominator m, up to conjugation. There are none unless W_Q exists and
    /// keeps f in its orbit, which it does if χ is trivial modulo Q or modulo N/Q (Atkin and Li).
    pub(super) fn with_denominator(grading: &Grading, m: u64) -> Vec<Self> {
        let (n, number) = (grading.level.get(), grading.character.number());
        let Some(q) = width(n, m) else { return Vec::new() };
        let is_trivial = |modulus: u64| (number - 1).is_multiple_of(modulus);
        if !(is_trivial(q) || is_trivial(n / q)) {
            return Vec::new();
        }
        let conjugates = !is_trivial(q);
        let powers = |b| {
            (0..grading.weight as usize - 1).map(move |power| Self { b, m, power, q, conjugates })
        };
        (0..=m / 2).filter(|b| b.gcd(&m) == 1).flat_map(powers).collect()
    }

    /// The highest path on which a period map is not zero. One exists, since those with Q = 1 span
    /// the cuspidal symbols (Stein and Verrill).
    pub(super) fn fastest(map: &PeriodMap) -> Self {
        let grading = &map.space.symbols.grading;
        let n = grading.level.get();
        let slowness = |m: u64| m * m * (n / n.gcd(&m));
        // The denominators m with low ≤ 1/h < 2·low, by descending height. `slowness` is 1/h².
        let octave = |low: u64| {
            let is_inside = |&m: &u64| (low * low..4 * low * low).contains(&slowness(m));
            let mut denominators: Vec<u64> = (1..2 * low).filter(is_inside).collect();
            denominators.sort_by_key(|&m| slowness(m));
            denominators
        };
        let denominators = (0..).flat_map(|exponent| octave(1 << exponent));
        let mut paths = denominators.flat_map(|m| Self::with_denominator(grading, m));
        paths.find(|path| !path.value(map).is_zero()).expect("the search has no end")
    }

    /// The denominator of Θ times its value on the path, as one row.
    pub(super) fn value(&self, map: &PeriodMap) -> IntegerMatrix {
        let cusp = Cusp::new(self.b as i64, self.m as i64).expect("m is not 0");
        map.values(&[cusp], |chain, &cusp| chain.add_vertical_path(self.power, cusp))
    }

    /// The numerator of the foot of the second path: −1/(bQ) modulo m.
    pub(super) fn opposite(&self) -> u64 {
        inverse_mod(-((self.b * self.q) as i64), self.m).expect("b and Q are prime to m")
    }
}
