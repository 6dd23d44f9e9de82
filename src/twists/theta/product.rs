//! Theta series as sums of products of a unary and a binary series, in 16-bit vector lanes.
//!
//! The exponent of a vector is (t² + 4N·F)/M, and t mod M determines F mod M. So the lines of one
//! class of t make a dense series B(q^4N), indexed by ⌊F/M⌋, and each t adds a shifted copy of one
//! such series to one residue class of exponents mod 4N: a *row*. That is √a/2π lane additions for
//! each lattice point, all on consecutive memory. The binary series are made a chunk at a time, so
//! that memory does not grow with the exponents.

use std::ops::Range;

use multiversion::multiversion;
use rayon::prelude::*;

use super::form::{Line, WeightedForm, ceiling_sqrt};
use super::series::ThetaSeries;
use crate::arith::modular::inverse_mod;

/// The sums that are kept in registers.
pub(super) const TILE: usize = 128;
/// The coefficients in a chunk, over all its classes: about what a second-level cache holds.
const CHUNK: usize = 1 << 18;
/// The tiles of a row that one thread takes at a time.
const STRIP: usize = 256;

type Tile = [i32; TILE];

/// Adds the terms with (y, z) ≠ 0 to `window`, whose first entry is that of q^start.
pub(super) fn add_to(series: &ThetaSeries, window: &mut [i32], start: i64) {
    add_in_chunks(series, window, start, CHUNK);
}

pub(super) fn add_in_chunks(series: &ThetaSeries, window: &mut [i32], start: i64, chunk: usize) {
    let (period, end) = (series.period, start + window.len() as i64);
    let columns = start / period..(end - 1) / period + 1;
    let tiles = ((columns.end - columns.start) as usize).div_ceil(TILE);
    let mut rows: Vec<Vec<Tile>> = vec![Vec::new(); period as usize];
    let threads = rayon::current_num_threads();
    for forms in series.forms.chunks(threads) {
        let unary: Vec<_> = forms.par_iter().map(|form| Unary::new(series, form, end)).collect();
        for unary in &unary {
            let used = rows.iter_mut().enumerate().filter(|(row, _)| !unary.row(*row).is_empty());
            used.for_each(|(_, row)| row.resize(tiles, [0; TILE]));
        }
        let mut jobs = Vec::new();
        for unary in &unary {
            let length = (chunk / unary.classes()).max(4 * TILE);
            let firsts = (0..columns.end).step_by(length);
            jobs.extend(firsts.map(|k| (unary, k..columns.end.min(k + length as i64))));
        }
        for jobs in jobs.chunks(threads) {
            crate::resources::team::checkpoint();
            let binary =
                |(unary, indices): &(&Unary, Range<i64>)| Binary::new(series, unary, indices);
            let chunks: Vec<Binary> = jobs.par_iter().map(binary).collect();
            let used = rows.par_iter_mut().enumerate().filter(|(_, row)| !row.is_empty());
            used.for_each(|(i, row)| {
                row.par_chunks_mut(STRIP).enumerate().for_each(|(j, strip)| {
                    let column = columns.start + (j * STRIP * TILE) as i64;
                    for ((unary, _), binary) in jobs.iter().zip(&chunks) {
                        add_products(strip, column, unary.row(i), binary, unary.form.multiplier);
                    }
                });
            });
        }
    }
    interleave(&rows, window, start % period);
}

/// Adds entry j of row i to `window` at 4N·j + i − `skipped`.
fn interleave(rows: &[Vec<Tile>], window: &mut [i32], skipped: i64) {
    const PIECE: usize = 1 << 16;
    let used: Vec<_> = (0..).zip(rows).filter(|(_, row)| !row.is_empty()).collect();
    let period = rows.len() as i64;
    window.par_chunks_mut(PIECE.max(16 * rows.len())).enumerate().for_each(|(k, piece)| {
        let start = (k * PIECE.max(16 * rows.len())) as i64 + skipped;
        for &(i, row) in &used {
            let first = (start - i + period - 1) / period;
            let entries = piece.iter_mut().skip((first * period + i - start) as usize);
            for (entry, &sum) in
                entries.step_by(rows.len()).zip(&row.as_flattened()[first as usize..])
            {
                *entry = entry.wrapping_add(sum);
            }
        }
    });
}

/// What one t ≥ 0 and its negative add to a row: weight·(binary series of the class), shifted.
#[derive(Debug, Clone, Copy)]
struct ShiftedSeries {
    shift: i64,
    class: u32,
    weight: i16,
}

/// The terms of a form, row by row, by ascending shift.
struct Unary<'a> {
    form: &'a WeightedForm,
    terms: Vec<ShiftedSeries>,
    starts: Vec<usize>,
}

impl<'a> Unary<'a> {
    /// The terms that reach an exponent below `end`.
    fn new(series: &ThetaSeries, form: &'a WeightedForm, end: i64) -> Self {
        let (modulus, period) = (form.modulus(), series.period);
        let inverse = inverse_mod(-period, modulus as u64);
        let inverse = inverse.expect("M is prime to 2N") as i64;
        let term = |t: i64| {
            let class = t % modulus;
            let least_value = class * class % modulus * inverse % modulus;
            let exponent = (t * t + period * least_value) / modulus;
            let fold = match class {
                0 if t > 0 => 1 + series.parity,
                _ if 2 * class > modulus => series.parity,
                _ => 1,
            };
            let weight = (fold * series.sign_at(form, t)).into();
            let class = class.min(modulus - class) as u32;
            let (shift, row) = (exponent / period, exponent % period);
            (row as usize, ShiftedSeries { shift, class, weight })
        };
        // Filtering first would grow the list by doubling, beyond its estimate.
        let mut terms: Vec<_> = (0..ceiling_sqrt(modulus * end)).map(term).collect();
        terms.retain(|(_, term)| term.weight != 0);
        terms.sort_unstable_by_key(|&(row, term)| (row, term.shift));
        let mut starts = vec![0; period as usize + 1];
        terms.iter().for_each(|&(row, _)| starts[row + 1] += 1);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        Self { form, terms: terms.into_iter().map(|(_, term)| term).collect(), starts }
    }

    /// The number of classes ±t mod M.
    fn classes(&self) -> usize {
        self.form.modulus() as usize / 2 + 1
    }

    fn row(&self, row: usize) -> &[ShiftedSeries] {
        &self.terms[self.starts[row]..self.starts[row + 1]]
    }
}

/// A chunk of the binary series of every class, with a tile of zeros on either side of each.
struct Binary {
    indices: Range<i64>,
    coefficients: Vec<i16>,
    /// From one class to the next.
    stride: usize,
    /// The number of terms whose sum is sure to fit in 16 bits.
    run: usize,
}

impl Binary {
    fn new(series: &ThetaSeries, unary: &Unary, indices: &Range<i64>) -> Self {
        let modulus = unary.form.modulus();
        let stride = (indices.end - indices.start) as usize + TILE;
        let mut coefficients = vec![0i16; unary.classes() * stride + TILE];
        let values = modulus * indices.start..modulus * indices.end;
        unary.form.for_each_line(values.clone(), |Line { value, class, weight }| {
            let weight = if 2 * class > modulus { weight * series.parity } else { weight };
            let index = (value - values.start) as u64 / modulus as u64;
            let class = class.min(modulus - class) as usize;
            // Only the split primes of a value add to its representations, so that it would take a
            // value above 10¹⁸ to have 2¹⁴ of them.
            coefficients[class * stride + TILE + index as usize] += i16::from(weight);
        });
        let largest = coefficients.iter().fold(1, |largest, c| c.abs().max(largest));
        let run = (i16::MAX / 2 / largest) as usize;
        Self { indices: indices.clone(), coefficients, stride, run }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn add_products(
    strip: &mut [Tile],
    column: i64,
    terms: &[ShiftedSeries],
    binary: &Binary,
    multiplier: i32,
) {
    add_products_portably(strip, column, terms, binary, multiplier);
}

/// Adds `multiplier` times the `terms` to the tiles that start at `column` of their row.
#[inline(always)]
fn add_products_portably(
    strip: &mut [Tile],
    mut column: i64,
    terms: &[ShiftedSeries],
    binary: &Binary,
    multiplier: i32,
) {
    let Range { start, end } = binary.indices;
    let mut first = terms.partition_point(|term| column - term.shift >= end);
    let mut last = first;
    for tile in strip {
        // The terms that bring some of the chunk into this tile.
        let advance = |i: usize, least| {
            i + terms[i..].iter().take_while(|t| column - t.shift >= least).count()
        };
        (first, last) = (advance(first, end), advance(last, start + 1 - TILE as i64));
        for run in terms[first..last].chunks(binary.run) {
            let mut sums = [0i16; TILE];
            for term in run {
                let index = (column - term.shift - start + TILE as i64) as usize;
                let source =
                    &binary.coefficients[term.class as usize * binary.stride + index..][..TILE];
                for k in 0..TILE {
                    sums[k] = sums[k].wrapping_add(term.weight.wrapping_mul(source[k]));
                }
            }
            for k in 0..TILE {
                tile[k] = tile[k].wrapping_add(multiplier.wrapping_mul(sums[k].into()));
            }
        }
        column += TILE as i64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn vector_and_portable_sums_are_the_convolution() {
        let mut random = Random::new(6);
        let mut coefficients = vec![0; 1000 + 2 * TILE];
        coefficients[TILE..][..1000].fill_with(|| random.below(4000) as i16);
        let binary = Binary { indices: 50..1050, coefficients, stride: 1000 + TILE, run: 4 };
        let terms: Vec<_> =
            (0..40).map(|t| ShiftedSeries { shift: t * t, class: 0, weight: 2 }).collect();
        let mut strips = [[[0; TILE]; 9]; 2];
        add_products(&mut strips[0], 300, &terms, &binary, -3);
        add_products_portably(&mut strips[1], 300, &terms, &binary, -3);
        assert_eq!(strips[0], strips[1]);
        for (column, &sum) in (300..).zip(strips[0].as_flattened()) {
            let indices =
                terms.iter().map(|term| column - term.shift).filter(|k| (50..1050).contains(k));
            let sources = indices.map(|k| i32::from(binary.coefficients[k as usize - 50 + TILE]));
            assert_eq!(sum, -6 * sources.sum::<i32>());
        }
    }
}
