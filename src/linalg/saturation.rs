//! The saturation of a lattice at one prime p, by elimination modulo a power of p.
//!
//! Each pivot has the least valuation that is left. So a pivot's row is pᵉ times a vector of the saturation, and
//! those vectors are a basis of it. Rows carry some further entries, which are the values of linear functions.

use rayon::prelude::*;

use crate::arith::modular::{inverse_mod, mul_mod};
use crate::resources::team::checkpoint;

/// Residues have at most so many bits, so that 2¹⁶ products add up in two words.
const RESIDUE_BITS: u32 = 56;
/// The most rows that can be eliminated.
pub(crate) const MOST_RANK: usize = 1 << 16;
/// So many rows are reduced together, for each time that a pivot's row is fetched.
const ABREAST: usize = 4;
/// So many are shared among the threads, before any of them becomes a pivot.
const BLOCK: usize = 32;

pub(crate) struct Saturation {
    pub(crate) p: u64,
    /// All entries are modulo p to this power.
    pub(crate) precision: u32,
    modulus: u64,
    /// The entries before this are the vector, and the others are the functions.
    width: usize,
    /// By ascending valuation.
    pub(crate) pivots: Vec<Pivot>,
}

pub(crate) struct Pivot {
    /// The e of its row.
    pub(crate) valuation: u32,
    /// Where the row has pᵉ, and where its first entry is that is not 0.
    column: usize,
    start: usize,
    pub(crate) row: Vec<u64>,
}

/// A row that has been reduced by the first few pivots.
struct Pending {
    row: Vec<u64>,
    reduced_by: usize,
}

impl Saturation {
    /// Of the span of the rows, for p < 2²⁸. A row that is 0 to the whole precision gives no pivot.
    pub(crate) fn new(rows: &[Vec<i64>], width: usize, p: u64) -> Self {
        let (modulus, precision) = (Self::modulus(p), Self::modulus(p).ilog(p));
        let mut found = Self { p, precision, modulus, width, pivots: Vec::new() };
        let mut pending: Vec<Pending> = rows.iter().map(|row| found.pending(row, 1)).collect();
        for valuation in 0..precision {
            let mut rows = std::mem::take(&mut pending).into_iter().peekable();
            while rows.peek().is_some() {
                checkpoint();
                let mut block: Vec<Pending> = rows.by_ref().take(BLOCK).collect();
                block.par_chunks_mut(ABREAST).for_each(|rows| found.reduce(rows));
                for mut row in block {
                    found.reduce(std::slice::from_mut(&mut row));
                    pending.extend(found.add_pivot(row, valuation));
                }
            }
        }
        found
    }

    /// The power of p modulo which entries are taken.
    pub(crate) fn modulus(p: u64) -> u64 {
        p.pow((1u64 << RESIDUE_BITS).ilog(p))
    }

    /// The largest valuation of a pivot. That power of p takes the saturation into the lattice.
    pub(crate) fn exponent(&self) -> u32 {
        self.pivots.last().map_or(0, |pivot| pivot.valuation)
    }

    /// What is left of p^[`Self::exponent`] times a row, when all the pivots have been subtracted.
    pub(crate) fn remainder(&self, row: &[i64]) -> Vec<u64> {
        let mut rows = [self.pending(row, self.p.pow(self.exponent()))];
        self.reduce(&mut rows);
        let [Pending { row, .. }] = rows;
        row
    }

    fn pending(&self, row: &[i64], factor: u64) -> Pending {
        let residue =
            |x: &i64| mul_mod(x.rem_euclid(self.modulus as i64) as u64, factor, self.modulus);
        Pending { row: row.iter().map(residue).collect(), reduced_by: 0 }
    }

    /// Makes a reduced row a pivot if it has an entry of this valuation, and else gives it back.
    fn add_pivot(&mut self, pending: Pending, valuation: u32) -> Option<Pending> {
        let (power, modulus) = (self.p.pow(valuation), self.modulus);
        let is_least = |x: &u64| !x.is_multiple_of(power * self.p);
        let Some(column) = pending.row[..self.width].iter().position(is_least) else {
            return Some(pending);
        };
        let inverse =
            inverse_mod((pending.row[column] / power) as i64, modulus).expect("it is a unit");
        let row: Vec<u64> = pending.row.into_iter().map(|x| mul_mod(x, inverse, modulus)).collect();
        let start = row.iter().take_while(|&&x| x == 0).count();
        self.pivots.push(Pivot { valuation, column, start, row });
        None
    }

    fn reduce(&self, rows: &mut [Pending]) {
        let (modulus, count) = (u128::from(self.modulus), self.pivots.len());
        let first = rows.iter().map(|row| row.reduced_by).min().unwrap_or(count);
        let widened = |pending: &Pending| pending.row.iter().map(|&x| u128::from(x)).collect();
        let mut sums: Vec<Vec<u128>> = rows.iter().map(widened).collect();
        for Pivot { valuation, column, start, row } in &self.pivots[first..] {
            let power = self.p.pow(*valuation);
            for sum in &mut sums {
                let factor = ((modulus - sum[*column] % modulus) % modulus) as u64 / power;
                if factor != 0 {
                    for (x, &y) in sum[*start..].iter_mut().zip(&row[*start..]) {
                        *x += u128::from(factor) * u128::from(y);
                    }
                }
            }
        }
        for (pending, sum) in rows.iter_mut().zip(sums) {
            let row = sum.into_iter().map(|x| (x % modulus) as u64).collect();
            *pending = Pending { row, reduced_by: count };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    /// The rows are a diagonal matrix, mixed by random steps of determinant 1.
    #[test]
    fn the_valuations_are_those_of_the_smith_form() {
        let mut random = Random::new(3);
        for p in [2i64, 3, 11] {
            let mut exponents: Vec<u32> = (0..40).map(|_| random.below(5) as u32).collect();
            let entry = |i: usize, j| if i == j && i < 40 { 5 * p.pow(exponents[i]) } else { 0 };
            let mut rows: Vec<Vec<i64>> =
                (0..45).map(|i| (0..50).map(|j| entry(i, j)).collect()).collect();
            for _ in 0..150 {
                let (i, step) = (random.below(45) as usize, 1 + random.below(44) as usize);
                (0..50).for_each(|j| rows[i][j] += rows[(i + step) % 45][j]);
                rows.iter_mut().for_each(|row| row[i] -= row[(i + step) % 50]);
            }
            let found = Saturation::new(&rows, 50, p as u64);
            exponents.sort_unstable();
            assert!(found.pivots.iter().map(|pivot| pivot.valuation).eq(exponents));
            assert!(rows.iter().all(|row| found.remainder(row) == [0; 50]));
        }
    }
}
