//! Dense matrices over ℤ. Vectors are rows, and maps act on the right.

use std::mem::MaybeUninit;
use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_traits::Signed;

use super::caches::free_at_thread_exit;
use super::in_place::add_scaled;
use super::initialised;
use super::integer::Fmpz;
use super::sys::*;

/// A matrix of integers of any size.
pub(crate) struct IntegerMatrix(pub(super) fmpz_mat_struct);

// SAFETY: a matrix owns its entries, and FLINT only reads through a `const` pointer.
unsafe impl Send for IntegerMatrix {}
// SAFETY: as for `Send`.
unsafe impl Sync for IntegerMatrix {}

impl IntegerMatrix {
    pub(crate) fn zero(height: usize, width: usize) -> Self {
        free_at_thread_exit();
        crate::resources::team::checkpoint();
        // SAFETY: `fmpz_mat_init` makes the struct valid.
        Self(unsafe { initialised(|raw| fmpz_mat_init(raw, height as i64, width as i64)) })
    }

    /// Makes a zero matrix and lets `write` set it.
    fn build(height: usize, width: usize, write: impl FnOnce(*mut fmpz_mat_struct)) -> Self {
        let mut matrix = Self::zero(height, width);
        write(&mut matrix.0);
        matrix
    }

    pub(crate) fn from_fn(
        height: usize,
        width: usize,
        mut entry: impl FnMut(usize, usize) -> Fmpz,
    ) -> Self {
        let mut matrix = Self::zero(height, width);
        for i in 0..height {
            matrix.row_mut(i).iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j));
        }
        matrix
    }

    pub(crate) fn from_rows(width: usize, rows: impl IntoIterator<Item: AsRef<[Fmpz]>>) -> Self {
        let rows: Vec<_> = rows.into_iter().collect();
        Self::from_fn(rows.len(), width, |i, j| rows[i].as_ref()[j].clone())
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::from_fn(size, size, |i, j| Fmpz::from_i64((i == j).into()))
    }

    pub(crate) fn height(&self) -> usize {
        self.0.r as usize
    }

    pub(crate) fn width(&self) -> usize {
        self.0.c as usize
    }

    fn start_of(&self, i: usize) -> *mut Fmpz {
        assert!(i < self.height());
        match self.width() {
            0 => std::ptr::dangling_mut(),
            // SAFETY: the entry exists.
            _ => unsafe { fmpz_mat_entry(&self.0, i as i64, 0) }.cast(),
        }
    }

    pub(crate) fn row(&self, i: usize) -> &[Fmpz] {
        // SAFETY: the row exists, and `Fmpz` is transparent.
        unsafe { std::slice::from_raw_parts(self.start_of(i), self.width()) }
    }

    pub(crate) fn row_mut(&mut self, i: usize) -> &mut [Fmpz] {
        // SAFETY: as for `row`, and the matrix is borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(self.start_of(i), self.width()) }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Fmpz]> {
        (0..self.height()).map(|i| self.row(i))
    }

    pub(crate) fn entry(&self, i: usize, j: usize) -> BigInt {
        (&self.row(i)[j]).into()
    }

    /// Adds `factor` times row `source` to another row, `target`.
    pub(crate) fn add_row(&mut self, target: usize, factor: &Fmpz, source: usize) {
        assert_ne!(target, source);
        // SAFETY: the row exists, and is not the one that is written.
        let source = unsafe { std::slice::from_raw_parts(self.start_of(source), self.width()) };
        add_scaled(self.row_mut(target), factor, source);
    }

    pub(crate) fn select_rows(&self, rows: &[usize]) -> Self {
        Self::from_rows(self.width(), rows.iter().map(|&i| self.row(i)))
    }

    pub(crate) fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.height(), columns.len(), |i, j| self.row(i)[columns[j]].clone())
    }

    pub(crate) fn transpose(&self) -> Self {
        Self::from_fn(self.width(), self.height(), |i, j| self.row(j)[i].clone())
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.rows().flatten().all(Fmpz::is_zero)
    }

    /// The bits of the longest entry.
    pub(crate) fn bits(&self) -> u32 {
        // SAFETY: live operand.
        unsafe { fmpz_mat_max_bits(&self.0) }.unsigned_abs() as u32
    }

    /// The rows v, vA, vA², … of a matrix v of one row, where A is this matrix.
    pub(crate) fn krylov(&self, v: &Self, count: usize) -> Self {
        let powers = std::iter::successors(Some(v.clone()), |v| Some(v * self));
        Self::from_rows(self.width(), powers.take(count).map(|v| v.row(0).to_vec()))
    }

    /// The gcd of the entries.
    pub(crate) fn content(&self) -> BigInt {
        let mut content = Fmpz::default();
        // SAFETY: live operands.
        unsafe { fmpz_mat_content(content.output(), &self.0) };
        (&content).into()
    }

    /// The quotient by a positive divisor of every entry.
    pub(super) fn divided_by(&self, divisor: &BigInt) -> Self {
        assert!(divisor.is_positive());
        // SAFETY: live operands of one shape.
        Self::build(self.height(), self.width(), |z| unsafe {
            fmpz_mat_scalar_divexact_fmpz(z, &self.0, &Fmpz::from(divisor).0)
        })
    }

    /// The entries reduced to 0..modulus.
    pub(crate) fn modulo(&self, modulus: &BigInt) -> Self {
        assert!(modulus.is_positive());
        // SAFETY: live operands of one shape.
        Self::build(self.height(), self.width(), |z| unsafe {
            fmpz_mat_scalar_mod_fmpz(z, &self.0, &Fmpz::from(modulus).0)
        })
    }

    pub(crate) fn determinant(&self) -> BigInt {
        assert_eq!(self.height(), self.width());
        let mut determinant = Fmpz::default();
        // SAFETY: live operands, and the matrix is square.
        unsafe { fmpz_mat_det(determinant.output(), &self.0) };
        (&determinant).into()
    }

    /// The columns that are independent of the earlier ones modulo a prime, and so over ℚ.
    pub(crate) fn pivots_modulo(&self, prime: u64) -> Vec<usize> {
        let mut reduction = Reduction::new(self, prime);
        let raw = &mut reduction.0;
        // SAFETY: live operand.
        let rank = unsafe { nmod_mat_rref(raw) } as usize;
        // SAFETY: each of the first `rank` rows has an entry that is not 0, where the search ends.
        let entry = |i: usize, j: usize| unsafe { nmod_mat_get_entry(raw, i as i64, j as i64) };
        (0..rank).filter_map(|i| (i..self.width()).find(|&j| entry(i, j) != 0)).collect()
    }

    /// The Hermite basis of the lattice spanned by the rows and by `modulus`·ℤⁿ.
    pub(crate) fn hermite_basis(&self, modulus: &BigInt) -> Self {
        let (width, rows) = (self.width(), self.modulo(modulus));
        if *modulus == 1.into() {
            return Self::identity(width);
        }
        let padding = Self::zero(width.saturating_sub(self.height()), width);
        let mut form = Self::from_rows(width, rows.rows().chain(padding.rows()));
        // FLINT asks for full rank, but works modulo `modulus` and restores it on the diagonal.
        // SAFETY: live operands, and there are no fewer rows than columns.
        unsafe { fmpz_mat_hnf_modular_eldiv(&mut form.0, &Fmpz::from(modulus).0) };
        Self::from_rows(width, form.rows().take(width))
    }

    /// An LLL-reduced basis of the lattice spanned by these independent rows.
    pub(crate) fn reduced_basis(mut self) -> Self {
        let mut context = MaybeUninit::uninit();
        // SAFETY: the context is initialised first; no transformation matrix is asked for.
        unsafe {
            fmpz_lll_context_init_default(context.as_mut_ptr());
            fmpz_lll(&mut self.0, std::ptr::null_mut(), context.as_ptr());
        }
        self
    }

    /// The rows that make an LLL-reduced basis of the lattice with this positive Gram matrix.
    pub(crate) fn reduction_of_gram(mut self) -> Self {
        let (mut context, mut change) = (MaybeUninit::uninit(), Self::identity(self.height()));
        // SAFETY: the context is initialised first, and the shapes agree.
        unsafe {
            fmpz_lll_context_init(context.as_mut_ptr(), 0.99, 0.51, GRAM, EXACT);
            fmpz_lll(&mut self.0, &mut change.0, context.as_ptr());
        }
        change
    }

    /// The centred matrix that is this one modulo `modulus`, and `residues` modulo a further prime.
    pub(crate) fn combined(&self, modulus: &BigInt, residues: &Self, prime: u64) -> Self {
        assert_eq!((self.height(), self.width()), (residues.height(), residues.width()));
        let residues = Reduction::new(residues, prime);
        // SAFETY: live operands of one shape.
        Self::build(self.height(), self.width(), |z| unsafe {
            fmpz_mat_CRT_ui(z, &self.0, &Fmpz::from(modulus).0, &residues.0, 1)
        })
    }
}

impl Mul for &IntegerMatrix {
    type Output = IntegerMatrix;

    fn mul(self, other: Self) -> IntegerMatrix {
        assert_eq!(self.width(), other.height());
        // SAFETY: live operands whose shapes agree.
        IntegerMatrix::build(self.height(), other.width(), |z| unsafe {
            fmpz_mat_mul(z, &self.0, &other.0)
        })
    }
}

impl Mul<&BigInt> for &IntegerMatrix {
    type Output = IntegerMatrix;

    fn mul(self, n: &BigInt) -> IntegerMatrix {
        // SAFETY: live operands of one shape.
        IntegerMatrix::build(self.height(), self.width(), |z| unsafe {
            fmpz_mat_scalar_mul_fmpz(z, &self.0, &Fmpz::from(n).0)
        })
    }
}

macro_rules! entrywise {
    ($trait:ident, $method:ident, $function:ident) => {
        impl $trait for &IntegerMatrix {
            type Output = IntegerMatrix;
            fn $method(self, other: Self) -> IntegerMatrix {
                assert_eq!((self.height(), self.width()), (other.height(), other.width()));
                // SAFETY: live operands of one shape.
                IntegerMatrix::build(self.height(), self.width(), |z| unsafe {
                    $function(z, &self.0, &other.0)
                })
            }
        }
    };
}

entrywise!(Add, add, fmpz_mat_add);
entrywise!(Sub, sub, fmpz_mat_sub);

impl PartialEq for IntegerMatrix {
    fn eq(&self, other: &Self) -> bool {
        // SAFETY: live operands; FLINT compares the shapes first.
        unsafe { fmpz_mat_equal(&self.0, &other.0) != 0 }
    }
}

impl Clone for IntegerMatrix {
    fn clone(&self) -> Self {
        Self::from_rows(self.width(), self.rows())
    }
}

impl Drop for IntegerMatrix {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { fmpz_mat_clear(&mut self.0) }
    }
}

/// A matrix modulo a word.
pub(super) struct Reduction(pub(super) nmod_mat_struct);

impl Reduction {
    pub(super) fn new(matrix: &IntegerMatrix, modulus: u64) -> Self {
        // SAFETY: `nmod_mat_init` makes the struct valid, with the shape of the matrix.
        unsafe {
            let mut raw = initialised(|raw| nmod_mat_init(raw, matrix.0.r, matrix.0.c, modulus));
            fmpz_mat_get_nmod_mat(&mut raw, &matrix.0);
            Self(raw)
        }
    }
}

impl Drop for Reduction {
    fn drop(&mut self) {
        // SAFETY: initialised, and not used again.
        unsafe { nmod_mat_clear(&mut self.0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    /// Against FLINT's general Hermite form, since the modular one is used beyond its documentation.
    #[test]
    fn hermite_bases_need_no_full_rank() {
        let mut random = Random::new(6);
        let moduli = [1, 2, 12, 360, 6i128.pow(30)].map(BigInt::from);
        for modulus in moduli.iter().cycle().take(200) {
            let (height, width) = (random.below(6) as usize, 1 + random.below(4) as usize);
            let entry = |_, _| Fmpz::from_i64([0, 0, 2, -3, 6, 20][random.below(6) as usize]);
            let rows = IntegerMatrix::from_fn(height, width, entry);
            let scalar = &IntegerMatrix::identity(width) * modulus;
            let all = IntegerMatrix::from_rows(width, rows.rows().chain(scalar.rows()));
            let mut form = IntegerMatrix::zero(all.height(), width);
            // SAFETY: live operands of one shape.
            unsafe { fmpz_mat_hnf(&mut form.0, &all.0) };
            let basis = rows.hermite_basis(modulus);
            assert!(basis == IntegerMatrix::from_rows(width, form.rows().take(width)), "{modulus}");
            assert_eq!(basis.clone().reduced_basis().determinant().abs(), basis.determinant());
        }
    }

    #[test]
    fn empty_matrices_are_safe() {
        for (height, width) in [(0, 0), (0, 3), (3, 0)] {
            let empty = IntegerMatrix::zero(height, width);
            assert!((&empty * &empty.transpose()).is_zero() && empty.pivots_modulo(5).is_empty());
            assert_eq!((empty.content(), empty.bits()), (0.into(), 0));
        }
    }

    #[test]
    fn large_entries_outlive_the_thread_that_made_them() {
        let large = BigInt::from(3).pow(200);
        let make = || &IntegerMatrix::identity(3) * &large;
        let matrix = std::thread::scope(|scope| scope.spawn(make).join().unwrap());
        assert_eq!(matrix.determinant(), large.pow(3));
    }
}
