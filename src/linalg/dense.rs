//! Dense matrices modulo ℓ.

use std::ops::{Index, IndexMut, Range};

use super::field::Field;
use super::lanes::{LANES, Lanes, Register, vectorised};
use super::modulus::Modulus;

/// A matrix of reduced residues. Each row is padded with zeros to whole vectors.
#[derive(Debug, Clone, Default)]
pub(crate) struct Matrix {
    rows: usize,
    columns: usize,
    pub(super) vectors: Vec<Lanes>,
}

/// Consecutive rows of a matrix.
#[derive(Clone, Copy)]
pub(super) struct Band<'a> {
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) vectors: &'a [Lanes],
}

impl Band<'_> {
    /// The number of vectors in a row.
    #[inline(always)]
    pub(super) fn width(self) -> usize {
        self.columns.div_ceil(LANES)
    }
}

impl<'a> From<&'a Matrix> for Band<'a> {
    fn from(matrix: &'a Matrix) -> Self {
        Self { rows: matrix.rows, columns: matrix.columns, vectors: &matrix.vectors }
    }
}

impl Matrix {
    pub(crate) fn zero(rows: usize, columns: usize) -> Self {
        Self { rows, columns, vectors: vec![Lanes::ZERO; rows * columns.div_ceil(LANES)] }
    }

    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        entry: impl Fn(usize, usize) -> i16,
    ) -> Self {
        let mut matrix = Self::zero(rows, columns);
        for i in 0..rows {
            for (first, vector) in (0..columns).step_by(LANES).zip(matrix.row_mut(i)) {
                (first..columns).zip(&mut vector.0).for_each(|(j, lane)| *lane = entry(i, j));
            }
        }
        matrix
    }

    pub(crate) fn identity(size: usize) -> Self {
        let mut matrix = Self::zero(size, size);
        (0..size).for_each(|i| matrix[(i, i)] = 1);
        matrix
    }

    /// The matrix with these rows, each of `columns` entries.
    pub(crate) fn from_rows<'a>(columns: usize, rows: impl Iterator<Item = &'a [Lanes]>) -> Self {
        let vectors = Vec::with_capacity(rows.size_hint().0 * columns.div_ceil(LANES));
        let mut matrix = Self { rows: 0, columns, vectors };
        for row in rows {
            assert_eq!(row.len(), matrix.width());
            match *row {
                // Most rows are so short that a call to copy them would take longer.
                [x] => matrix.vectors.push(x),
                [x, y] => matrix.vectors.extend([x, y]),
                _ => matrix.vectors.extend_from_slice(row),
            }
            matrix.rows += 1;
        }
        matrix
    }

    /// Matrices of equal height side by side. There is at least one, and each fills its registers.
    pub(super) fn beside<'a>(parts: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let rows = parts.clone().next().map_or(0, Self::rows);
        let columns = parts.clone().map(Self::columns).sum();
        let mut vectors = Vec::with_capacity(rows * columns / LANES);
        for i in 0..rows {
            parts.clone().for_each(|part| vectors.extend(part.row(i).iter().copied()));
        }
        Self { rows, columns, vectors }
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    /// A reduced residue is smaller than ℓ, so zero has one form.
    pub(super) fn is_zero(&self) -> bool {
        self.vectors.iter().all(|&vector| vector == Lanes::ZERO)
    }

    /// The number of vectors in a row.
    #[inline(always)]
    pub(super) fn width(&self) -> usize {
        self.columns.div_ceil(LANES)
    }

    #[inline(always)]
    pub(crate) fn row(&self, i: usize) -> &[Lanes] {
        &self.vectors[i * self.width()..][..self.width()]
    }

    #[inline(always)]
    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [Lanes] {
        let width = self.width();
        &mut self.vectors[i * width..][..width]
    }

    /// The entries of a row.
    pub(crate) fn entries(&self, i: usize) -> impl Iterator<Item = i16> {
        self.row(i).iter().flat_map(|vector| vector.0).take(self.columns)
    }

    pub(crate) fn slice(&self, rows: Range<usize>) -> Self {
        let vectors = self.vectors[rows.start * self.width()..rows.end * self.width()].to_vec();
        Self { rows: rows.len(), columns: self.columns, vectors }
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut transposed = Self::zero(self.columns, self.rows);
        let (width, new_width) = (self.width(), transposed.width());
        for (band, top) in (0..self.rows).step_by(LANES).enumerate() {
            for (place, first) in (0..self.columns).step_by(LANES).enumerate() {
                let mut tile = [Lanes::ZERO; LANES];
                for (row, i) in tile.iter_mut().zip(top..self.rows) {
                    *row = self.vectors[i * width + place];
                }
                for (lane, j) in (0..LANES).zip(first..self.columns) {
                    transposed.vectors[j * new_width + band].0 = tile.map(|row| row.0[lane]);
                }
            }
        }
        transposed
    }

    /// Adds c times a matrix of the same shape.
    pub(crate) fn add_multiple(&mut self, field: &Field, c: i16, other: &Self) {
        assert_eq!((self.rows, self.columns), (other.rows, other.columns));
        add_multiple(field, &mut self.vectors, c, &other.vectors);
    }

    /// Replaces two matrices by their sum and their difference.
    pub(crate) fn butterfly(field: &Field, first: &mut Self, second: &mut Self) {
        vectorised!(sum_and_difference(field.modulus(), &mut first.vectors, &mut second.vectors));
    }
}

/// target += c·source.
pub(crate) fn add_multiple(field: &Field, target: &mut [Lanes], c: i16, source: &[Lanes]) {
    #[inline(always)]
    fn kernel<R: Register>(modulus: Modulus, target: &mut [Lanes], c: i16, source: &[Lanes]) {
        modulus.add_multiple::<R>(target, c, source);
    }
    vectorised!(kernel(field.modulus(), target, field.to_montgomery(c), source));
}

#[inline(always)]
fn sum_and_difference<R: Register>(modulus: Modulus, first: &mut [Lanes], second: &mut [Lanes]) {
    for (x, y) in first.iter_mut().zip(second) {
        let (u, v) = (R::load(x), R::load(y));
        modulus.reduce(u.plus(v)).store(x);
        modulus.reduce(u.minus(v)).store(y);
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = i16;

    #[inline(always)]
    fn index(&self, (i, j): (usize, usize)) -> &i16 {
        &self.vectors[i * self.width() + j / LANES].0[j % LANES]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline(always)]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut i16 {
        let width = self.width();
        &mut self.vectors[i * width + j / LANES].0[j % LANES]
    }
}

#[cfg(test)]
impl Matrix {
    pub(super) fn random(
        field: &Field,
        rows: usize,
        columns: usize,
        random: &mut crate::arith::random::Random,
    ) -> Self {
        let entries: Vec<_> = (0..rows * columns).map(|_| random.below(1 << 30) as i32).collect();
        Self::from_fn(rows, columns, |i, j| field.residue(entries[i * columns + j]))
    }

    pub(super) fn is_congruent(&self, field: &Field, other: &Self) -> bool {
        let mut difference = self.clone();
        difference.add_multiple(field, -1, other);
        difference.is_zero()
    }
}
