//! The projective line P¹(ℤ/N), whose points are the M-symbols.

use num_integer::Integer;

use crate::Level;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::inverse_mod;
use crate::linalg::lanes::prefetch;

/// The M-symbol (c : d): the path {b/d, a/c}, for any (a b; c d) in SL₂(ℤ).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct MSymbol {
    pub(crate) c: i64,
    pub(crate) d: i64,
}

impl MSymbol {
    /// The symbol of the path g{0, ∞}.
    pub(crate) fn of(g: Matrix2) -> Self {
        Self { c: g.c, d: g.d }
    }

    /// The same path, walked backwards.
    pub(crate) fn reversed(self) -> Self {
        Self { c: self.d, d: -self.c }
    }

    /// The path that follows this one round its Farey triangle.
    pub(crate) fn next_in_triangle(self) -> Self {
        Self { c: self.c + self.d, d: -self.c }
    }

    /// The image under z ↦ −z̄.
    pub(crate) fn mirrored(self) -> Self {
        Self { c: -self.c, d: self.d }
    }
}

impl std::ops::Mul<Matrix2> for MSymbol {
    type Output = Self;

    fn mul(self, m: Matrix2) -> Self {
        Self { c: self.c * m.a + self.d * m.c, d: self.c * m.b + self.d * m.d }
    }
}

impl std::fmt::Display for MSymbol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "({}:{})", self.c, self.d)
    }
}

/// An entry below this in size is made positive by adding a multiple of N, without a division.
const SMALL: u64 = 1 << 34;

/// The points (g : v) for one divisor g of N, which depend only on v mod N/g.
#[derive(Debug, Clone, Copy)]
struct Chart {
    divisor: u32,
    cofactor: u32,
    /// ⌊(2⁶⁴ − 1)/cofactor⌋, for Barrett's reduction.
    reciprocal: u64,
    first_slot: u32,
    /// gcd(g, N/g), and the sum of that over the earlier charts.
    cusps: u32,
    first_cusp: u32,
    /// Bit i says whether the i-th bad prime divides the divisor.
    primes: u32,
}

impl Chart {
    /// Those of (g : v) and (g : −v).
    #[inline(always)]
    fn slots(&self, v: u32) -> [usize; 2] {
        [v, if v == 0 { 0 } else { self.cofactor - v }].map(|v| (self.first_slot + v) as usize)
    }

    #[inline]
    fn multiply(&self, x: u32, y: u32) -> u32 {
        self.reduce(u64::from(x) * u64::from(y))
    }

    #[inline]
    fn reduce(&self, product: u64) -> u32 {
        let quotient = ((u128::from(product) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = (product - quotient * u64::from(self.cofactor)) as u32;
        rest.min(rest.wrapping_sub(self.cofactor))
    }
}

/// How to scale (c : d) to (g : v), where g = gcd(c, N).
#[derive(Debug, Clone, Copy, Default)]
struct Scaling {
    chart: u32,
    /// The inverse of c/g modulo N/g.
    inverse: u32,
}

/// Numbers the M-symbols of a level, at one look-up and one product each.
///
/// A symbol's number is its *slot*. Where N is not square-free some slots hold no symbol.
pub(crate) struct ProjectiveLine {
    level: Level,
    charts: Vec<Chart>,
    scalings: Vec<Scaling>,
    slot_count: usize,
    /// The least multiple of N from `SMALL` on.
    offset: u64,
}

impl ProjectiveLine {
    pub(crate) fn new(level: Level) -> Self {
        let n = level.get() as u32;
        let factors = level.factors();
        let mut scalings = vec![Scaling::default(); n as usize];
        let mut charts = Vec::new();
        let (mut slot_count, mut first_cusp) = (0, 0);
        for divisor in level.divisors() {
            let g = divisor.get();
            for scaling in scalings.iter_mut().step_by(g as usize) {
                scaling.chart = charts.len() as u32;
            }
            let cofactor = n / g as u32;
            let bit = |(i, &(q, _)): (usize, &(u64, u32))| u32::from(g.is_multiple_of(q)) << i;
            let cusps = cofactor.gcd(&(g as u32));
            charts.push(Chart {
                divisor: g as u32,
                cofactor,
                reciprocal: u64::MAX / u64::from(cofactor),
                first_slot: slot_count,
                cusps,
                first_cusp,
                primes: factors.iter().enumerate().map(bit).sum(),
            });
            (slot_count, first_cusp) = (slot_count + cofactor, first_cusp + cusps);
        }
        for (number, chart) in charts.iter().enumerate() {
            invert_units(chart, number as u32, &mut scalings);
        }
        let offset = SMALL.next_multiple_of(level.get());
        Self { level, charts, scalings, slot_count: slot_count as usize, offset }
    }

    pub(crate) fn level(&self) -> Level {
        self.level
    }

    /// One more than the largest slot: σ(N).
    pub(crate) fn slot_count(&self) -> usize {
        self.slot_count
    }

    /// A number below 2³⁶ that is congruent to x modulo N, without a division if x is small.
    #[inline]
    fn unsigned(&self, x: i64) -> u64 {
        let small = if x.unsigned_abs() < SMALL { x } else { x % self.level.get() as i64 };
        self.offset.wrapping_add_signed(small)
    }

    #[inline]
    fn residue(&self, x: i64) -> u32 {
        self.charts[0].reduce(self.unsigned(x))
    }

    /// The slot of a symbol. Meaningless unless gcd(c, d, N) = 1.
    #[inline(always)]
    pub(crate) fn slot(&self, symbol: MSymbol) -> usize {
        self.slot_and_mirror(symbol)[0]
    }

    /// The slots of a symbol and of its mirror image.
    #[inline(always)]
    fn slot_and_mirror(&self, symbol: MSymbol) -> [usize; 2] {
        let scaling = self.scalings[self.residue(symbol.c) as usize];
        let chart = &self.charts[scaling.chart as usize];
        chart.slots(chart.reduce(u64::from(scaling.inverse) * self.unsigned(symbol.d)))
    }

    /// Starts fetching what [`Self::slot`] will read.
    #[inline(always)]
    pub(crate) fn prefetch(&self, symbol: MSymbol) {
        prefetch(self.scalings.as_ptr().wrapping_add(self.residue(symbol.c) as usize));
    }

    /// The bad primes that divide x, one bit each.
    fn primes_of(&self, x: i64) -> u32 {
        self.charts[self.scalings[self.residue(x) as usize].chart as usize].primes
    }

    /// Whether gcd(c, d, N) = 1.
    pub(crate) fn contains(&self, symbol: MSymbol) -> bool {
        self.primes_of(symbol.c) & self.primes_of(symbol.d) == 0
    }

    /// The symbol in a slot, as coprime integers with 0 ≤ c, d ≤ N.
    pub(crate) fn symbol(&self, slot: usize) -> Option<MSymbol> {
        let after = self.charts.partition_point(|chart| chart.first_slot as usize <= slot);
        let chart = &self.charts[after - 1];
        self.lift(chart, slot as u32 - chart.first_slot)
    }

    /// Every symbol with its slot, ascending, as `symbol` gives them.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = (usize, MSymbol)> + '_ {
        self.charts.iter().flat_map(move |chart| {
            let numbered = move |v| Some(((chart.first_slot + v) as usize, self.lift(chart, v)?));
            (0..chart.cofactor).filter_map(numbered)
        })
    }

    /// Visits the first symbol of each orbit under reversal and conjugation, ascending. With it come the
    /// slots of itself, its mirror image, its reversal, and the mirror image of that.
    #[inline(always)]
    pub(crate) fn for_each_orbit(&self, mut visit: impl FnMut(MSymbol, [usize; 4])) {
        for chart in &self.charts {
            for v in 0..=chart.cofactor / 2 {
                let Some(x) = self.lift(chart, v) else { continue };
                let ([own, mirrored], [reversed, both]) =
                    (chart.slots(v), self.slot_and_mirror(x.reversed()));
                if own <= reversed.min(both) {
                    visit(x, [own, mirrored, reversed, both]);
                }
            }
        }
    }

    #[inline(always)]
    fn lift(&self, chart: &Chart, v: u32) -> Option<MSymbol> {
        let (g, cofactor) = (i64::from(chart.divisor), i64::from(chart.cofactor));
        if cofactor == 1 {
            return Some(MSymbol { c: 0, d: 1 });
        }
        let mut d = i64::from(v);
        // The largest chart has only coprime pairs, and needs no look-up.
        if g == 1 {
            return Some(MSymbol { c: 1, d });
        }
        loop {
            match self.primes_of(d) & chart.primes {
                0 => return Some(MSymbol { c: g, d }),
                shared if shared & self.primes_of(cofactor) != 0 => return None,
                _ => d += cofactor,
            }
        }
    }

    /// Numbers the Γ0(N)-class of the cusp at which a symbol ends. For (g : v) that is given by g and
    /// v mod gcd(g, N/g) (Cremona, Proposition 2.2.3).
    #[inline]
    pub(crate) fn end_cusp(&self, symbol: MSymbol) -> usize {
        let chart = &self.charts[self.scalings[self.residue(symbol.c) as usize].chart as usize];
        let v = if chart.cusps > 1 {
            (self.slot(symbol) as u32 - chart.first_slot) % chart.cusps
        } else {
            0
        };
        (chart.first_cusp + v) as usize
    }

    /// More than the number of any cusp.
    pub(crate) fn cusp_bound(&self) -> usize {
        self.charts.iter().map(|chart| chart.cusps as usize).sum()
    }
}

/// Fills in the inverses of one chart with a few extended gcds, by Montgomery's trick.
fn invert_units(chart: &Chart, number: u32, scalings: &mut [Scaling]) {
    // Several independent running products, so that the processor can overlap them.
    const CHAINS: usize = 4;
    let (step, m) = (chart.divisor as usize, chart.cofactor as usize);
    let is_unit = |x: &usize| scalings[x * step].chart == number;
    let units: Vec<u32> = (0..=m / 2).filter(is_unit).map(|unit| unit as u32).collect();
    let (mut products, mut before) = ([1; CHAINS], vec![0; units.len()]);
    for (i, (&unit, before)) in units.iter().zip(&mut before).enumerate() {
        *before = products[i % CHAINS];
        products[i % CHAINS] = chart.multiply(*before, unit);
    }
    let invert = |product: u32| {
        inverse_mod(product.into(), m as u64).expect("a product of units is a unit") as u32
    };
    let mut inverses = products.map(invert);
    for (i, (&unit, &before)) in units.iter().zip(&before).enumerate().rev() {
        let inverse = chart.multiply(before, inverses[i % CHAINS]);
        inverses[i % CHAINS] = chart.multiply(inverses[i % CHAINS], unit);
        if unit > 0 {
            scalings[(m - unit as usize) * step].inverse = chart.cofactor - inverse;
        }
        scalings[unit as usize * step].inverse = inverse;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn triangles_close_up_at_the_cusps() {
        for level in (1..=150).chain([576, 1323]).map(|n| Level::new(n).unwrap()) {
            let p1 = ProjectiveLine::new(level);
            let ends: std::collections::HashSet<_> =
                p1.symbols().map(|(_, x)| p1.end_cusp(x)).collect();
            assert_eq!(ends.len() as u64, crate::homology::genus::cusp_count(level), "{level}");
            let closes =
                |x: MSymbol| p1.end_cusp(x) == p1.end_cusp(x.next_in_triangle().reversed());
            assert!(p1.symbols().all(|(_, x)| closes(x)));
        }
    }

    #[test]
    fn slots_are_the_classes_of_proportional_pairs() {
        for n in (1..=40i64).chain([72, 90, 108]) {
            let level = Level::new(n as u64).unwrap();
            let p1 = ProjectiveLine::new(level);
            assert_eq!(p1.symbols().count() as u64, level.index());
            for (slot, symbol) in p1.symbols() {
                assert_eq!((p1.slot(symbol), symbol.c.gcd(&symbol.d)), (slot, 1));
            }
            for (c, d) in (-n..n).flat_map(|c| (n..2 * n).map(move |d| (c, d))) {
                let symbol = MSymbol { c, d };
                assert_eq!(p1.contains(symbol), c.gcd(&d).gcd(&n) == 1);
                if p1.contains(symbol) {
                    let listed = p1.symbol(p1.slot(symbol)).unwrap();
                    assert_eq!((c * listed.d - d * listed.c) % n, 0, "{symbol} at level {n}");
                }
            }
        }
    }
}
