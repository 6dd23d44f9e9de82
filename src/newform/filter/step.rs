//! One step of Clenshaw's recurrence on rows of 16-bit integers: the kernel of the filter.
//!
//! Every result is rounded up or down at random, so that its error has mean zero. The results are
//! the same with any instruction set and any number of threads.

use multiversion::multiversion;
use rayon::prelude::*;

use crate::arith::random::Random;
use crate::linalg::lanes::prefetch_early;
use crate::resources::team::checkpoint;
use crate::ternary::graph::Graph;

pub(super) const LANES: usize = 32;
/// The rows of one task. The weighted sum of so many fits in an `i32`.
pub(super) const CHUNK: usize = 2048;
/// How far ahead the rows that are read in order are fetched.
pub(super) const ROWS_AHEAD: usize = 24;

/// The values of all the vectors at one class. It is one line of the cache.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(super) struct Row(pub(super) [i16; LANES]);

/// next ← (multiplier·T_p·current + coefficients·input − offsets)/2^shift − next.
///
/// The caller keeps the sum in brackets, and 2^shift more, within an `i32`.
pub(super) struct Step<'a> {
    pub(super) graph: &'a Graph,
    /// The character of each lane, at each set of signs.
    pub(super) characters: &'a [Row],
    pub(super) weights: &'a [u8],
    pub(super) input: &'a [Row],
    pub(super) current: &'a [Row],
    pub(super) multiplier: i32,
    pub(super) coefficients: [i32; LANES],
    pub(super) offsets: [i32; LANES],
    /// At most 16.
    pub(super) shift: u32,
    pub(super) seed: u64,
}

/// The weighted sum of each lane of a step's result.
pub(super) type Totals = [i64; LANES];

impl Step<'_> {
    /// `None` if some result does not fit in 16 bits.
    pub(super) fn apply(&self, next: &mut [Row]) -> Option<Totals> {
        let part = |(number, rows): (usize, &mut [Row])| {
            checkpoint();
            dispatched(self, number * CHUNK, rows)
        };
        let add = |x: Totals, y: Totals| Some(std::array::from_fn(|lane| x[lane] + y[lane]));
        next.par_chunks_mut(CHUNK).enumerate().map(part).try_reduce(|| [0; LANES], add)
    }

    /// The same for the rows from `first` on.
    #[inline(always)]
    fn apply_to_part(&self, first: usize, next: &mut [Row]) -> Option<Totals> {
        let Self {
            graph,
            characters,
            input,
            current,
            multiplier,
            coefficients,
            offsets,
            shift,
            ..
        } = *self;
        let reads_input = coefficients != [0; LANES];
        let mut noise = Noise::new(self.seed.wrapping_add(first as u64));
        let (mut totals, mut sizes) = ([0i32; LANES], [0i32; LANES]);
        for (i, row) in (first..).zip(next) {
            prefetch_early((&raw const *row).wrapping_add(ROWS_AHEAD));
            if reads_input {
                prefetch_early(input.as_ptr().wrapping_add(i + ROWS_AHEAD));
            }
            let mut sum = [0i32; LANES];
            graph.gather(
                i,
                current,
                #[inline(always)]
                |values, signs| {
                    for (lane, sum) in sum.iter_mut().enumerate() {
                        *sum = sum.wrapping_add(
                            values.0[lane].wrapping_mul(characters[signs].0[lane]).into(),
                        );
                    }
                },
            );
            let own = if reads_input { &input[i] } else { &*row };
            let (own, weight, fractions) = (own.0, i32::from(self.weights[i]), noise.next());
            for lane in 0..LANES {
                let exact = (multiplier.wrapping_mul(sum[lane]))
                    .wrapping_add(coefficients[lane].wrapping_mul(own[lane].into()))
                    .wrapping_sub(offsets[lane]);
                let rounded = exact.wrapping_add(fractions[lane] >> (16 - shift)) >> shift;
                let value = rounded.wrapping_sub(row.0[lane].into());
                sizes[lane] |= value.wrapping_abs();
                totals[lane] = totals[lane].wrapping_add(weight.wrapping_mul(value));
                row.0[lane] = value as i16;
            }
        }
        sizes.iter().all(|&size| size <= i32::from(i16::MAX)).then(|| totals.map(i64::from))
    }
}

#[multiversion(targets("x86_64+avx512bw+bmi2", "x86_64+avx2+bmi2"))]
fn dispatched(step: &Step, first: usize, next: &mut [Row]) -> Option<Totals> {
    step.apply_to_part(first, next)
}

/// Sixteen of Blackman and Vigna's generators xoroshiro64*, side by side.
struct Noise([[u32; LANES / 2]; 2]);

impl Noise {
    #[inline(always)]
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let words: [u64; LANES / 2] = std::array::from_fn(|_| random.word());
        Self([words.map(|word| word as u32), words.map(|word| (word >> 32) as u32)])
    }

    /// Sixteen random bits for each lane.
    #[inline(always)]
    fn next(&mut self) -> [i32; LANES] {
        let (Self([low, high]), mut bits) = (self, [0; LANES]);
        for i in 0..LANES / 2 {
            let (word, mixed) = (low[i].wrapping_mul(0x9e37_79bb), low[i] ^ high[i]);
            (low[i], high[i]) =
                (low[i].rotate_left(26) ^ mixed ^ (mixed << 9), mixed.rotate_left(13));
            (bits[i], bits[LANES / 2 + i]) = ((word >> 16) as i32, (word & 0xffff) as i32);
        }
        bits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::ternary::genus::Genus;
    use crate::ternary::graph::Graphs;
    use crate::ternary::local_types::LocalTypes;

    #[test]
    fn every_path_rounds_the_textbook_sum_without_bias() {
        let genus = Genus::new(LocalTypes::of(Level::new(60_013).unwrap()).unwrap()).unwrap();
        let (graph, mut random) = (Graphs::new(&genus).at(5).unwrap(), Random::new(2));
        let mut rows = || -> Vec<Row> {
            let mut row = || Row(std::array::from_fn(|_| random.below(8001) as i16 - 4000));
            (0..genus.len()).map(|_| row()).collect()
        };
        let (input, current, before) = (rows(), rows(), rows());
        let characters =
            [Row([1; LANES]), Row(std::array::from_fn(|lane| 1 - lane as i16 % 2 * 2))];
        let mut step = Step {
            graph: &graph,
            characters: &characters,
            weights: &genus.weights,
            input: &input,
            current: &current,
            multiplier: 3662,
            coefficients: [-777; LANES],
            offsets: [12_345; LANES],
            shift: 13,
            seed: 9,
        };
        let (mut fast, mut portable) = (before.clone(), before.clone());
        let totals = step.apply(&mut fast).unwrap();
        for (number, part) in portable.chunks_mut(CHUNK).enumerate() {
            step.apply_to_part(number * CHUNK, part).unwrap();
        }
        assert!(genus.len() > CHUNK && fast == portable);

        for (lane, total) in totals.into_iter().enumerate() {
            let at = |rows: &[Row], i: usize| f64::from(rows[i].0[lane]);
            let error = |i: usize| {
                let term = |&site| {
                    at(&current, genus.bits.class(site)) * at(&characters, genus.bits.signs(site))
                };
                let sum =
                    3662.0 * graph.row(i).iter().map(term).sum::<f64>() - 777.0 * at(&input, i);
                at(&fast, i) + at(&before, i) - (sum - 12_345.0) / 8192.0
            };
            let errors: Vec<f64> = (0..genus.len()).map(error).collect();
            assert!(errors.iter().all(|error| error.abs() < 1.0));
            assert!(errors.iter().sum::<f64>().abs() < 2.0 * (errors.len() as f64).sqrt());
            let weighted = (0..genus.len()).map(|i| f64::from(genus.weights[i]) * at(&fast, i));
            assert_eq!(weighted.sum::<f64>(), total as f64);
        }
        step.coefficients[7] = 70_000;
        assert_eq!(step.apply(&mut before.clone()), None);
    }
}
