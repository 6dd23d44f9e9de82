//! The number-theoretic transform of many polynomials at once, whose coefficients are runs of vectors.

use super::field::Field;
use super::lanes::{Lanes, Register, vectorised};
use super::modulus::Modulus;

/// A transform of this many vectors is shared between threads.
const WORTH_A_THREAD: usize = 1 << 12;

/// Evaluation at the roots of unity of one order, a power of two. The values are in bit-reversed order.
pub(super) struct Transform {
    modulus: Modulus,
    /// ζᵏ for k ≤ order, as Montgomery factors.
    roots: Vec<i16>,
}

impl Transform {
    /// For an order from 2 to the field's longest.
    pub(super) fn new(field: &Field, order: usize) -> Self {
        let root = |k| field.to_montgomery(field.root_of_unity(order, k));
        Self { modulus: field.modulus(), roots: (0..=order).map(root).collect() }
    }

    pub(super) fn order(&self) -> usize {
        self.roots.len() - 1
    }

    /// Replaces coefficients by values. If `is_short`, the upper half of them are taken to be zero.
    pub(super) fn evaluate(&self, terms: &mut [Lanes], is_short: bool) {
        let order = self.order();
        if is_short && order > 2 {
            terms.copy_within(..terms.len() / 2, terms.len() / 2);
            both_halves(terms, |half, side| self.split(half, order / 2, side * order / 2));
        } else {
            self.split(terms, order, 0);
        }
    }

    /// Evaluates a remainder modulo x^length − ζ^exponent.
    fn split(&self, terms: &mut [Lanes], length: usize, exponent: usize) {
        let (low, high) = terms.split_at_mut(terms.len() / 2);
        let (twiddle, left) = ([self.roots[exponent / 2]].into_iter(), length.ilog2());
        vectorised!(layer(self.modulus, low, high, twiddle, left));
        if length > 2 {
            let exponent = |side| (exponent + side * self.order()) / 2;
            both_halves(terms, |half, side| self.split(half, length / 2, exponent(side)));
        }
    }

    /// Undoes `evaluate`, but for a factor of the order.
    pub(super) fn interpolate(&self, values: &mut [Lanes]) {
        self.merge(values, self.order());
    }

    fn merge(&self, values: &mut [Lanes], length: usize) {
        if length > 2 {
            both_halves(values, |half, _| self.merge(half, length / 2));
        }
        let (step, (low, high)) = (self.order() / length, values.split_at_mut(values.len() / 2));
        let twiddles = (0..length / 2).map(|k| self.roots[self.order() - k * step]);
        vectorised!(layer(self.modulus, low, high, twiddles, 1 + step.ilog2()));
    }
}

fn both_halves(terms: &mut [Lanes], work: impl Fn(&mut [Lanes], usize) + Sync) {
    let (low, high) = terms.split_at_mut(terms.len() / 2);
    if low.len() >= WORTH_A_THREAD {
        rayon::join(|| work(low, 0), || work(high, 1));
    } else {
        work(low, 0);
        work(high, 1);
    }
}

/// (x, y) ↦ (x + y·twiddle, x − y·twiddle), with a twiddle for each of some equal runs.
///
/// A layer adds at most 0.76·ℓ to x, so two fit in a word after each reduction. `left` counts this one and
/// those after it, and the last reduces its results.
#[inline(always)]
fn layer<R: Register>(
    modulus: Modulus,
    low: &mut [Lanes],
    high: &mut [Lanes],
    twiddles: impl ExactSizeIterator<Item = i16>,
    left: u32,
) {
    let run = low.len() >> twiddles.len().ilog2();
    for ((low, high), twiddle) in low.chunks_mut(run).zip(high.chunks_mut(run)).zip(twiddles) {
        match left {
            1 => butterflies::<R, false, true>(modulus, low, high, twiddle),
            _ if left.is_multiple_of(2) => {
                butterflies::<R, true, false>(modulus, low, high, twiddle)
            }
            _ => butterflies::<R, false, false>(modulus, low, high, twiddle),
        }
    }
}

/// The flags say whether to reduce before, and after.
#[inline(always)]
fn butterflies<R: Register, const BEFORE: bool, const AFTER: bool>(
    modulus: Modulus,
    low: &mut [Lanes],
    high: &mut [Lanes],
    twiddle: i16,
) {
    for (x, y) in low.iter_mut().zip(high) {
        let u = if BEFORE { modulus.reduce(R::load(x)) } else { R::load(x) };
        let v = modulus.montgomery(R::load(y), twiddle);
        for (value, place) in [(u.plus(v), x), (u.minus(v), y)] {
            if AFTER { modulus.reduce(value) } else { value }.store(place);
        }
    }
}
