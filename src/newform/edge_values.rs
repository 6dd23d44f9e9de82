//! The eigenvectors of a few newforms side by side, in both signs, on the edges of X₀(N).

use multiversion::multiversion;

use super::eigenform::Eigenform;
use super::space::HomologySpace;
use crate::homology::edges::{edge_of, is_conjugate};
use crate::linalg::lanes::prefetch;
use crate::linalg::sparse::Term;

/// The forms that go side by side.
pub(crate) const FORMS: usize = 8;

/// How many terms ahead a sum prefetches, to hide the wait for memory.
pub(super) const AHEAD: usize = 24;

/// A real part for each form, and then an imaginary part for each. It is one cache line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Parts(pub(super) [i32; 2 * FORMS]);

impl Parts {
    /// From the two parts of each of at most [`FORMS`] forms.
    pub(super) fn of(forms: impl Iterator<Item = [i32; 2]>) -> Self {
        let mut parts = Self::default();
        for (form, [real, imaginary]) in forms.enumerate() {
            (parts.0[form], parts.0[FORMS + form]) = (real, imaginary);
        }
        parts
    }

    /// Applies a term's sign and conjugation, modulo 2³².
    #[inline(always)]
    pub(super) fn signed_as(&self, term: Term) -> Self {
        const fn masks(real: i32, imaginary: i32) -> Parts {
            let (mut lanes, mut lane) = ([real; 2 * FORMS], FORMS);
            while lane < 2 * FORMS {
                lanes[lane] = imaginary;
                lane += 1;
            }
            Parts(lanes)
        }
        static MASKS: [Parts; 4] = [masks(0, 0), masks(-1, -1), masks(0, -1), masks(-1, 0)];
        let masks = &MASKS[2 * usize::from(is_conjugate(term)) + usize::from(term.is_negative())];
        self.zip(masks, |x, mask| (x ^ mask).wrapping_sub(mask))
    }

    #[inline(always)]
    pub(super) fn zip(&self, other: &Self, combine: impl Fn(i32, i32) -> i32) -> Self {
        let mut parts = Self::default();
        for lane in 0..2 * FORMS {
            parts.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        parts
    }
}

/// The value on each edge. The real and the imaginary part of each form are scaled independently.
pub(crate) struct EdgeValues(pub(super) Vec<Parts>);

impl EdgeValues {
    /// From at most [`FORMS`] forms that have their eigenvectors in both H⁺(N) and H⁻(N).
    pub(crate) fn of_eigenforms(space: &HomologySpace, forms: &[Eigenform]) -> Self {
        let (edges, sides) = (space.edges(), [&space.plus.homology, &space.minus().homology]);
        let parts = |edge| {
            let [plus, minus] = sides.map(|side| side.generator(edges.symbol(edge)));
            let parts = |form: &Eigenform| [plus.value_in(&form.plus), minus.value_in(&form.minus)];
            Parts::of(forms.iter().map(|form| parts(form).map(|x| x as i32)))
        };
        Self([Parts::default()].into_iter().chain((1..edges.len() as u32).map(parts)).collect())
    }

    #[inline(always)]
    pub(super) fn at(&self, term: Term) -> Parts {
        self.0[edge_of(term)].signed_as(term)
    }

    /// Prefetches the value of a term, if there is one.
    #[inline(always)]
    pub(super) fn prefetch(&self, term: Option<&Term>) {
        if let Some(&term) = term {
            prefetch(self.0.as_ptr().wrapping_add(edge_of(term)));
        }
    }

    /// The real and the imaginary part of one form on a sum of terms.
    pub(crate) fn of_form(&self, form: usize, terms: impl IntoIterator<Item = Term>) -> [i64; 2] {
        terms.into_iter().fold([0; 2], |[real, imaginary], term| {
            let (Parts(parts), sign) = (&self.0[edge_of(term)], i64::from(term.sign()));
            let turn = if is_conjugate(term) { -sign } else { sign };
            [
                real + sign * i64::from(parts[form]),
                imaginary + turn * i64::from(parts[FORMS + form]),
            ]
        })
    }

    /// The exact sum of the first `count` < 2³² terms, in every lane. Later terms are only
    /// prefetched.
    pub(crate) fn sum(&self, terms: &[Term], count: usize) -> [i64; 2 * FORMS] {
        exact_sum(self, terms, count)
    }

    /// For each lane, the bitwise OR of the absolute values: at least the largest, below twice it,
    /// and 0 only if all are.
    pub(super) fn sizes(&self) -> [u32; 2 * FORMS] {
        sizes(&self.0).0.map(|bits| bits as u32)
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sizes(values: &[Parts]) -> Parts {
    values
        .iter()
        .fold(Parts::default(), |bits, parts| bits.zip(parts, |bits, x| bits | x.wrapping_abs()))
}

#[multiversion(targets("x86_64+avx2"))]
fn exact_sum(values: &EdgeValues, terms: &[Term], count: usize) -> [i64; 2 * FORMS] {
    let mut sum = [0; 2 * FORMS];
    for (i, &term) in terms[..count].iter().enumerate() {
        values.prefetch(terms.get(i + AHEAD));
        let Parts(parts) = values.at(term);
        for lane in 0..2 * FORMS {
            sum[lane] += i64::from(parts[lane]);
        }
    }
    sum
}
