//! The random vectors of two sign spaces, and the passes of a filter over them.

use rayon::prelude::*;

use super::bound::{Ledger, MOST_DISCARDS};
use super::found::{Eigenvector, RESIDUAL};
use super::plan::{kept_share, step_cost};
use super::polynomial::Peaks;
use super::step::{CHUNK, LANES, Row, Step};
use crate::arith::random::Random;
use crate::resources::machine::zeroed_for_look_ups;
use crate::resources::meter::Meter;
use crate::ternary::dimensions::is_odd;
use crate::ternary::genus::Genus;
use crate::ternary::graph::Graph;
use crate::ternary::sign_space::vanishing_classes;

/// The vectors of each sign space.
pub(super) const VECTORS: usize = LANES / 2;

/// A start is uniform up to this over the square root of its class's weight, which is at least 1/24.
const AMPLITUDE: f64 = 6000.0;
/// The largest entry that is aimed at.
const PEAK: f64 = 32_000.0;
/// Over a whole pass, an entry can be this many times its standard deviation.
const CREST: f64 = 7.5;
/// The same among a few classes, such as those of least weight.
const CREST_OF_FEW: f64 = 4.2;
/// Clenshaw's partial sums are up to this many times the size of the result.
const PARTIAL_SUMS: f64 = 1.5;
const FEW_CLASSES: usize = 512;
/// Rounding of this deviation hardly lowers the goal.
const SMALL_DEVIATION: f64 = 2e-4;

/// The vectors of one of the two sign spaces.
struct Half {
    character: usize,
    ledger: Ledger,
    /// The sum of their squared norms, and their largest entry.
    squares: f64,
    peak: f64,
}

/// The two sign spaces have the characters 2k and 2k + 1.
pub(super) struct Vectors<'a> {
    genus: &'a Genus,
    rows: Vec<Row>,
    halves: [Half; 2],
    random: Random,
}

/// T_p·`multiplier`/2^`shift` is twice the variable of Chebyshev's polynomials.
#[derive(Clone, Copy)]
struct Scaling {
    multiplier: i32,
    shift: u32,
}

impl Scaling {
    /// In a step, the input and the offset are each kept below 2^(15 + shift), and the neighbours
    /// come to at most (p + 1)/√p times that. The multiplier is even, for the last step to halve.
    fn new(p: u64) -> Self {
        let root = (p as f64).sqrt();
        let shift = 16 - ((p + 1) as f64 / root + 3.0).log2().ceil() as u32;
        Self { multiplier: (f64::from(1 << shift) / root / 2.0) as i32 * 2, shift }
    }

    fn unit(self) -> f64 {
        f64::from(1 << self.shift)
    }

    /// Chebyshev's variable where T_p is 1.
    fn scale(self) -> f64 {
        f64::from(self.multiplier) / self.unit() / 2.0
    }
}

impl<'a> Vectors<'a> {
    pub(super) fn random(genus: &'a Genus, characters: [usize; 2], seed: u64) -> Self {
        let (mut random, mut rows) = (Random::new(seed), zeroed_for_look_ups::<Row>(genus.len()));
        in_parts(&mut rows, &mut random, |class, row, random| {
            let most = (AMPLITUDE * (24.0 / f64::from(genus.weights[class])).sqrt()).ceil() as i64;
            row.0.fill_with(|| (random.below(2 * most as u64 + 1) as i64 - most) as i16);
        });
        for (half, character) in characters.into_iter().enumerate() {
            vanishing_classes(genus, character)
                .for_each(|class| rows[class].0[lanes(half)].fill(0));
        }
        let ledger = Ledger::new(AMPLITUDE / 3f64.sqrt());
        let half = |character| Half { character, ledger: ledger.clone(), squares: 0.0, peak: 0.0 };
        let mut vectors = Self { genus, rows, halves: characters.map(half), random };
        (0..2).for_each(|half| vectors.measure(half));
        vectors
    }

    pub(super) fn ledger(&self, half: usize) -> &Ledger {
        &self.halves[half].ledger
    }

    /// The sum of the squared norms of a sign space's vectors. A form adds about [`VECTORS`] to it.
    pub(super) fn energy(&self, half: usize) -> f64 {
        self.ledger(half).energy(self.halves[half].squares)
    }

    /// The values of a sign space's vectors at each class.
    pub(super) fn values(&self, half: usize) -> impl Iterator<Item = &[i16]> {
        self.rows.iter().map(move |row| &row.0[lanes(half)])
    }

    fn measure(&mut self, half: usize) {
        let of_part = |(rows, weights): (&[Row], &[u8])| {
            let (mut squares, mut peak) = (0, 0);
            for (row, &weight) in rows.iter().zip(weights) {
                let sizes = row.0[lanes(half)].iter().map(|x| u64::from(x.unsigned_abs()));
                squares += u64::from(weight) * sizes.clone().map(|x| x * x).sum::<u64>();
                peak = sizes.fold(peak, u64::max);
            }
            (u128::from(squares), peak)
        };
        let parts = self.rows.par_chunks(CHUNK).zip(self.genus.weights.par_chunks(CHUNK));
        let (squares, peak) =
            parts.map(of_part).reduce(|| (0, 0), |x, y| (x.0 + y.0, x.1.max(y.1)));
        (self.halves[half].squares, self.halves[half].peak) = (squares as f64 / 24.0, peak as f64);
    }

    /// Filters the vectors of the spaces that are `wanted`, and clears the others. Returns false if
    /// too many passes overflowed.
    pub(super) fn filter(
        &mut self,
        graph: &Graph,
        degree: usize,
        wanted: [bool; 2],
        meter: &dyn Meter,
    ) -> bool {
        let scaling = Scaling::new(graph.p);
        let peaks = Peaks::new(graph.p, scaling.scale(), degree);
        let filter = peaks.through(|_| 1.0);
        let mut gains = [0, 1].map(|half| match wanted[half] {
            true => self.gain(half, graph.p, &filter, &peaks),
            false => 0.0,
        });
        while self.ledger(0).discards < MOST_DISCARDS {
            // The filter is what these rounded coefficients make it.
            let rounded = |gain: f64| -> Vec<f64> {
                filter.iter().map(|c| (c * gain * scaling.unit()).round()).collect()
            };
            let filters = gains.map(rounded);
            let Some(rows) = self.pass(graph, scaling, &filters, meter) else {
                self.halves.iter_mut().for_each(|half| half.ledger.discards += 1);
                gains = gains.map(|gain| gain * 0.6);
                continue;
            };
            self.rows = rows;
            for half in (0..2).filter(|&half| wanted[half]) {
                let gain = peaks.least_value(&filters[half]) / scaling.unit();
                self.halves[half].ledger.record(gain, peaks.most_squares());
                self.measure(half);
            }
            return true;
        }
        false
    }

    /// The multiple of a filter to take. A large one has less rounding, but overflows if the filter
    /// keeps more than is usual.
    fn gain(&self, half: usize, p: u64, filter: &[f64], peaks: &Peaks) -> f64 {
        let Half { squares, peak, ref ledger, .. } = self.halves[half];
        let least_weight = self.genus.weights.iter().copied().min().map_or(24.0, f64::from) / 24.0;
        let crest = match self.genus.len() {
            ..FEW_CLASSES => CREST_OF_FEW,
            _ => CREST.max(CREST_OF_FEW / least_weight.sqrt()),
        };
        let deviation = (squares / (VECTORS * self.genus.len()) as f64).sqrt();
        let unit = PEAK / (crest * deviation).max(peak).max(1.0);
        // On a form with a_p = 2√p·cos θ, the partial sums reach 1/sin θ.
        let safe =
            unit * (1.0 - (4 * p).isqrt().pow(2) as f64 / (4 * p) as f64).sqrt() / PARTIAL_SUMS;
        // No term of a step may exceed the peak by itself.
        let usual = PARTIAL_SUMS * kept_share(p, filter.len()).sqrt();
        let boldest = unit / filter.iter().fold(usual, |most, c| most.max(c.abs()));
        ledger.gain_for(peaks.most_squares(), SMALL_DEVIATION).max(safe).min(boldest)
    }

    /// Clenshaw's recurrence, with the coefficients for each sign space. `None` if it overflows.
    fn pass(
        &mut self,
        graph: &Graph,
        scaling: Scaling,
        filters: &[Vec<f64>; 2],
        meter: &dyn Meter,
    ) -> Option<Vec<Row>> {
        let (genus, characters) = (self.genus, self.characters());
        let [mut current, mut next] = [(); 2].map(|()| zeroed_for_look_ups::<Row>(genus.len()));
        let mass: f64 = genus.weights.iter().map(|&weight| f64::from(weight)).sum();
        let has_constants = self.halves[0].character == 0;
        let input_means =
            if has_constants { self.totals().map(|x| x / mass) } else { [0.0; VECTORS] };
        let [mut current_means, mut next_means] = [[0.0; LANES]; 2];
        for k in (0..filters[0].len()).rev() {
            let multiplier = if k == 0 { scaling.multiplier / 2 } else { scaling.multiplier };
            // The constants have the eigenvalue p + 1 and would swamp the rest. So each step takes
            // away the mean that it would otherwise have.
            let mut offsets = [0; LANES];
            for lane in (0..VECTORS).filter(|_| has_constants) {
                let mean = f64::from(multiplier) * graph.width() as f64 * current_means[lane]
                    + filters[0][k] * input_means[lane]
                    - scaling.unit() * next_means[lane];
                offsets[lane] = mean.clamp(-PEAK * scaling.unit(), PEAK * scaling.unit()) as i32;
            }
            let step = Step {
                graph,
                characters: &characters,
                weights: &genus.weights,
                input: &self.rows,
                current: &current,
                multiplier,
                coefficients: std::array::from_fn(|lane| filters[lane / VECTORS][k] as i32),
                offsets,
                shift: scaling.shift,
                seed: self.random.word(),
            };
            let means = step.apply(&mut next)?.map(|total| total as f64 / mass);
            (current, next, current_means, next_means) = (next, current, means, current_means);
            meter.advance(step_cost(graph.p) * genus.len() as f64);
        }
        Some(current)
    }

    /// The character of each lane, at each set of signs.
    fn characters(&self) -> Vec<Row> {
        let value = |signs: usize, lane: usize| {
            if is_odd(signs & self.halves[lane / VECTORS].character) { -1 } else { 1 }
        };
        let row = |signs| Row(std::array::from_fn(|lane| value(signs, lane)));
        (0..1 << self.genus.types.factors.len()).map(row).collect()
    }

    /// The weighted sum of each vector of the first sign space.
    fn totals(&self) -> [f64; VECTORS] {
        let mut totals = [0.0; VECTORS];
        for (values, &weight) in self.values(0).zip(&self.genus.weights) {
            (0..VECTORS).for_each(|j| totals[j] += f64::from(weight) * f64::from(values[j]));
        }
        totals
    }

    /// Takes from a sign space's vectors their components along some eigenvectors.
    pub(super) fn subtract(&mut self, half: usize, forms: &[Eigenvector]) {
        if forms.is_empty() {
            return;
        }
        let components: Vec<[f64; VECTORS]> =
            forms.par_iter().map(|form| self.components(half, form)).collect();
        let rest = |(class, row): (usize, &Row)| {
            let mut rest: [f64; VECTORS] = std::array::from_fn(|j| row.0[lanes(half)][j].into());
            for (form, components) in forms.iter().zip(&components) {
                (0..VECTORS).for_each(|j| rest[j] -= components[j] * form.values[class]);
            }
            rest
        };
        let rests: Vec<_> =
            self.rows.par_iter().enumerate().with_min_len(CHUNK).map(rest).collect();
        let peak = |part: &[f64]| part.iter().fold(PEAK, |peak, x| peak.max(x.abs()));
        let peaks = rests.as_flattened().par_chunks(CHUNK * VECTORS).map(peak);
        let gain = PEAK / peaks.reduce(|| PEAK, f64::max);
        in_parts(&mut self.rows, &mut self.random, |class, row, random| {
            for (entry, x) in row.0[lanes(half)].iter_mut().zip(rests[class]) {
                *entry = (gain * x + random.fraction()).floor() as i16;
            }
        });
        let length = |(form, components): (&Eigenvector, &[f64; VECTORS])| {
            (form.square * components.iter().map(|c| c * c).sum::<f64>()).sqrt()
        };
        let ledger = &mut self.halves[half].ledger;
        ledger.record_leak(RESIDUAL * forms.iter().zip(&components).map(length).sum::<f64>());
        ledger.record(gain, 1.0);
        self.measure(half);
    }

    /// The multiple of an eigenvector that is in each vector.
    fn components(&self, half: usize, form: &Eigenvector) -> [f64; VECTORS] {
        let mut products = [0.0; VECTORS];
        for ((values, &weight), x) in self.values(half).zip(&self.genus.weights).zip(&form.values) {
            (0..VECTORS).for_each(|j| products[j] += f64::from(weight) * x * f64::from(values[j]));
        }
        products.map(|product| product / 24.0 / form.square)
    }
}

/// Changes the row of each class, with random numbers that do not depend on the threads.
fn in_parts(
    rows: &mut [Row],
    random: &mut Random,
    change: impl Fn(usize, &mut Row, &mut Random) + Sync,
) {
    let seeds: Vec<u64> = rows.chunks(CHUNK).map(|_| random.word()).collect();
    rows.par_chunks_mut(CHUNK).zip(seeds).enumerate().for_each(|(number, (rows, seed))| {
        let mut random = Random::new(seed);
        (number * CHUNK..).zip(rows).for_each(|(class, row)| change(class, row, &mut random));
    });
}

fn lanes(half: usize) -> std::ops::Range<usize> {
    half * VECTORS..(half + 1) * VECTORS
}
