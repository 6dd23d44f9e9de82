//! T_p, W_Q and the traces to lower levels, as sums of generators (Cremona, §2.4).

use super::heilbronn::{for_each_image, heilbronn_matrices};
use super::p1::{MSymbol, ProjectiveLine};
use super::path::{convergents_from, image_of_axis};
use super::relations::Homology;
use crate::Level;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::extended_gcd;
use crate::linalg::sparse::SparseRows;

/// The Atkin–Lehner involution W_Q, for a divisor Q of N that is prime to N/Q.
#[derive(Debug, Clone, Copy)]
pub(crate) struct AtkinLehner {
    /// (Q y; N Qw), of determinant Q.
    pub(crate) matrix: Matrix2,
    q: i64,
}

impl AtkinLehner {
    pub(crate) fn new(level: Level, q: u64) -> Self {
        let (n, q) = (level.get() as i64, q as i64);
        let (gcd, w, minus_y) = extended_gcd(q, n / q);
        assert_eq!(gcd, 1, "W_Q needs Q prime to N/Q");
        Self { matrix: Matrix2::new(q, -minus_y, n, q * w), q }
    }

    /// W_q at each bad prime q, ascending.
    pub(crate) fn at_bad_primes(level: Level) -> Vec<Self> {
        level.factors().iter().map(|&(q, e)| Self::new(level, q.pow(e))).collect()
    }

    /// The whole group: entry i is the product of the W_q picked out by the bits of i.
    pub(crate) fn group(level: Level) -> Vec<Self> {
        let mut divisors = vec![1];
        for (q, e) in level.factors() {
            divisors.extend(divisors.clone().iter().map(|d| d * q.pow(e)));
        }
        divisors.into_iter().map(|q| Self::new(level, q)).collect()
    }

    /// M-symbols that add up to the image of a symbol with coprime entries, each at most N.
    #[inline]
    pub(crate) fn image(self, MSymbol { c, d }: MSymbol) -> impl Iterator<Item = MSymbol> {
        let (n, q, g) = (self.matrix.c, self.q, Matrix2::with_bottom_row(c, d));
        // W·g = g′·(h v; 0 Q/h) with g′ in SL₂(ℤ), since the rows of both span (c, d) and Q·ℤ².
        let (h, inverse, _) = extended_gcd(c % q, q);
        let (rest, v) = (q / h, inverse * d % (q / h));
        let [x, y] = [n / q * g.a + self.matrix.d / q * c, n / q * g.b + self.matrix.d / q * d]
            .map(|x| x % n);
        let start = Matrix2::new(0, 0, x * rest % n, (y * h - x * v) % n);
        convergents_from(start, v, rest).map(|g| MSymbol::of(g).reversed())
    }

    /// The same for any path m{0, ∞}, where the entries of m and det m > 0 are below 2⁷·N.
    pub(crate) fn image_of_path(self, m: Matrix2) -> impl Iterator<Item = MSymbol> {
        // All entries are below 2⁸·N² < 2⁶². The determinant is small, so wrapping cancels out.
        let determinant = m.a.wrapping_mul(m.d).wrapping_sub(m.b.wrapping_mul(m.c));
        image_of_axis(self.matrix * m, self.q * determinant)
    }
}

impl Homology {
    /// T_p of one symbol with entries at most N, for each of the `primes` < 2³². The row of a prime
    /// that divides N means nothing.
    pub(crate) fn hecke_images(&self, primes: &[u64], symbol: MSymbol) -> SparseRows {
        SparseRows::written(primes, |&p, terms| {
            for_each_image(p, symbol, |image| terms.push(self.generator(image)));
        })
    }

    /// T_p of each of `symbols`, for a prime p that does not divide N.
    pub(crate) fn hecke_rows(&self, p: u64, symbols: &[MSymbol]) -> SparseRows {
        let matrices: Vec<Matrix2> = heilbronn_matrices(p).collect();
        let image = |&symbol: &MSymbol| matrices.iter().map(move |&m| self.generator(symbol * m));
        symbols.iter().map(image).collect()
    }

    /// The sum over each free generator's fibre above level N/q, for q² | N.
    pub(crate) fn fibre_rows(&self, q: u64) -> SparseRows {
        let level = self.surface.level();
        let row = |&symbol: &MSymbol| fibre(level, q, symbol).map(|symbol| self.generator(symbol));
        self.free_symbols.iter().map(row).collect()
    }

    /// W_Q of each free generator.
    pub(crate) fn atkin_lehner_rows(&self, w: AtkinLehner) -> SparseRows {
        let image = |&symbol: &MSymbol| w.image(symbol).map(|symbol| self.generator(symbol));
        self.free_symbols.iter().map(image).collect()
    }
}

/// The symbols of level N that equal this one at level N/q. Its entries must be coprime.
#[inline]
pub(crate) fn fibre(level: Level, q: u64, symbol: MSymbol) -> impl Iterator<Item = MSymbol> {
    let (q, step) = (q as i64, (level.get() / q) as i64);
    let cosets = (0..q).map(move |k| MSymbol { c: k * step, d: 1 });
    // Any matrix with this bottom row will do, if it is invertible modulo q.
    let (a, b) = if symbol.d % q == 0 { (0, 1) } else { (1, 0) };
    let g = Matrix2::new(a, b, symbol.c, symbol.d);
    cosets.chain((step % q != 0).then_some(MSymbol { c: step, d: q })).map(move |coset| coset * g)
}

/// The fibres of P¹(N) → P¹(N/q) for a bad prime q, up to reversal and conjugation.
///
/// Summing over them is the trace to level N/q. A cusp form on which the W_q act by signs is new
/// exactly when all its traces vanish (Li 1975).
pub(crate) struct Fibres {
    size: usize,
    slots: Vec<u32>,
}

impl Fibres {
    pub(crate) fn new(p1: &ProjectiveLine, lower: Level) -> Self {
        let (level, below) = (p1.level(), ProjectiveLine::new(lower));
        let mut slots = Vec::with_capacity(level.index() as usize / 4);
        let q = level.get() / lower.get();
        below.for_each_orbit(|x, _| fibre(level, q, x).for_each(|y| slots.push(p1.slot(y) as u32)));
        Self { size: (level.index() / lower.index()) as usize, slots }
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len() / self.size
    }

    /// The slots in one fibre.
    pub(crate) fn get(&self, number: usize) -> &[u32] {
        &self.slots[number * self.size..][..self.size]
    }
}
