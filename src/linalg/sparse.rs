//! Sparse linear maps whose entries are ±1.

use std::ops::{Neg, Range};

use multiversion::multiversion;

use super::lanes::prefetch;

/// How many terms ahead the kernel prefetches, to hide the wait for memory. Lists of terms are
/// padded with as many zeros.
pub(super) const AHEAD: usize = 48;

/// Plus or minus one coordinate of a vector. Coordinate 0 is always zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const ZERO: Self = Self(0);

    /// Plus the coordinate `index` < 2³¹.
    pub(crate) fn new(index: usize) -> Self {
        Self((index as u32) << 1)
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline(always)]
    pub(crate) fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn sign(self) -> i32 {
        1 - 2 * (self.0 & 1) as i32
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    #[inline(always)]
    pub(crate) fn value_in(self, vector: &[i32]) -> i64 {
        i64::from(self.sign()) * i64::from(vector[self.index()])
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

/// The sum of fewer than 2³² terms, which cannot overflow.
#[inline]
pub(crate) fn sum_in(terms: &[Term], vector: &[i32]) -> i64 {
    terms.iter().map(|term| term.value_in(vector)).sum()
}

/// Linear forms, each a sum of terms. Rows are padded to an even length, for the vector kernel.
#[derive(Debug, Clone)]
pub(crate) struct SparseRows {
    terms: Vec<Term>,
    /// Row i is `terms[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    /// The largest index of any term.
    reach: usize,
}

impl SparseRows {
    /// A row for each item, made of the terms that `write` pushes.
    #[inline]
    pub(crate) fn written<T>(
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(T, &mut Vec<Term>),
    ) -> Self {
        let (mut terms, mut starts) = (Vec::new(), vec![0]);
        for item in items {
            write(item, &mut terms);
            if terms.len() % 2 == 1 {
                terms.push(Term::ZERO);
            }
            assert!(starts.last().is_some_and(|&start| start <= terms.len()));
            starts.push(terms.len());
        }
        let reach = terms.iter().fold(0, |reach, term| reach.max(term.0)) as usize >> 1;
        terms.extend([Term::ZERO; AHEAD]);
        Self { terms, starts, reach }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn layout(&self) -> (&[Term], &[usize]) {
        (&self.terms, &self.starts)
    }

    pub(super) fn reach(&self) -> usize {
        self.reach
    }

    #[inline(always)]
    pub(crate) fn rows(&self, range: Range<usize>) -> impl Iterator<Item = &[Term]> {
        self.starts[range.start..=range.end].windows(2).map(|ends| &self.terms[ends[0]..ends[1]])
    }

    /// The value of each form on an integer vector, exactly.
    pub(crate) fn values_in(&self, vector: &[i32]) -> impl Iterator<Item = i64> {
        self.some_values_in(0..self.len(), vector)
    }

    /// For each of the vectors side by side, whether these rows map it to its entry of `factors`
    /// times its free coordinates, over ℤ. Without factors, whether they map it to zero.
    pub(crate) fn multiplies(
        &self,
        vectors: &[Abreast],
        factors: Option<&Abreast>,
    ) -> [bool; ABREAST] {
        multiplies(self, vectors, factors)
    }

    pub(crate) fn some_values_in(
        &self,
        rows: Range<usize>,
        vector: &[i32],
    ) -> impl Iterator<Item = i64> {
        self.rows(rows).map(|row| sum_in(row, vector))
    }
}

/// The integer vectors that are checked side by side.
pub(crate) const ABREAST: usize = 16;

/// A coordinate of each of them.
pub(crate) type Abreast = [i32; ABREAST];

#[multiversion(targets("x86_64+avx2"))]
fn multiplies(
    rows: &SparseRows,
    vectors: &[Abreast],
    factors: Option<&Abreast>,
) -> [bool; ABREAST] {
    let mut faults = [0; ABREAST];
    for (i, ends) in rows.starts.windows(2).enumerate() {
        let mut sum = [0; ABREAST];
        if let Some(factors) = factors {
            (0..ABREAST).for_each(|lane| {
                sum[lane] = -i64::from(factors[lane]) * i64::from(vectors[i + 1][lane])
            });
        }
        for (term, later) in rows.terms[ends[0]..ends[1]].iter().zip(&rows.terms[ends[0] + AHEAD..])
        {
            prefetch(vectors.as_ptr().wrapping_add(later.index()));
            let (values, sign) = (&vectors[term.index()], i64::from(term.sign()));
            (0..ABREAST).for_each(|lane| sum[lane] += sign * i64::from(values[lane]));
        }
        (0..ABREAST).for_each(|lane| faults[lane] |= sum[lane]);
    }
    faults.map(|fault| fault == 0)
}

impl<Row: IntoIterator<Item = Term>> FromIterator<Row> for SparseRows {
    fn from_iter<Rows: IntoIterator<Item = Row>>(rows: Rows) -> Self {
        Self::written(rows, |row, terms| row.into_iter().for_each(|term| terms.push(term)))
    }
}

/// How a vector's first coordinates determine the rest.
///
/// Coordinates 1 to `free` are given. Each later one is the sum of two terms from earlier *layers*,
/// so the coordinates within a layer can be filled in any order.
#[derive(Debug, Clone)]
pub(crate) struct Extension {
    free: usize,
    /// The two terms of each later coordinate.
    terms: Vec<Term>,
    /// The length of each layer.
    layers: Vec<usize>,
}

impl Extension {
    pub(crate) fn new(free: usize, layers: Vec<Vec<[Term; 2]>>) -> Self {
        let mut known = 1 + free;
        for layer in &layers {
            // The vector kernel relies on this, and checks no index.
            assert!(layer.as_flattened().iter().all(|term| term.index() < known));
            known += layer.len();
        }
        let terms = layers.iter().flatten().flatten().copied().chain([Term::ZERO; AHEAD]).collect();
        Self { free, terms, layers: layers.iter().map(Vec::len).collect() }
    }

    pub(crate) fn free(&self) -> usize {
        self.free
    }

    /// The length of a whole vector, coordinate 0 included.
    pub(crate) fn len(&self) -> usize {
        1 + self.free + (self.terms.len() - AHEAD) / 2
    }

    pub(super) fn layout(&self) -> (&[Term], &[usize]) {
        (&self.terms, &self.layers)
    }

    /// The two terms of each coordinate after the free ones.
    pub(crate) fn sums(&self) -> &[[Term; 2]] {
        self.terms[..self.terms.len() - AHEAD].as_chunks().0
    }

    /// The whole vector with these free coordinates, unless an entry overflows.
    pub(crate) fn extend(&self, free: &[i32]) -> Option<Vec<i32>> {
        assert_eq!(free.len(), self.free);
        let mut vector = Vec::with_capacity(self.len());
        vector.push(0);
        vector.extend(free);
        for terms in self.sums() {
            vector.push(sum_in(terms, &vector).try_into().ok()?);
        }
        Some(vector)
    }
}
