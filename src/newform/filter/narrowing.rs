//! From filtered vectors to single eigenvectors, in `f64`. Nothing here is proved, or need be.
//!
//! A filtered vector is mostly a sum of rational forms. At each prime in turn it is *narrowed* to the
//! integer eigenvalue on which it has the most weight, until one form is left.

use multiversion::multiversion;
use rayon::prelude::*;

use super::found::{FINEST, Found, Verdict};
use super::plan::step_cost;
use super::polynomial::{Peaks, dot};
use super::step::{CHUNK, ROWS_AHEAD};
use crate::Result;
use crate::arith::lanes::{Floats, Lanes};
use crate::linalg::lanes::prefetch_early;
use crate::resources::machine::zeroed_for_look_ups;
use crate::resources::meter::Meter;
use crate::resources::team::checkpoint;
use crate::ternary::dimensions::is_odd;
use crate::ternary::genus::Genus;
use crate::ternary::graph::Graph;
use crate::ternary::sign_space::vanishing_classes;

/// The vectors that are narrowed side by side.
const LANES: usize = 8;
/// A polynomial of this degree times √p tells neighbouring integers apart.
const LEAST_DEGREE: f64 = 7.0;
/// A vector whose eigenvalues have a standard deviation below this is near one integer alone.
const SHARP: f64 = 0.1;
/// One with a residual below this is worth rounding.
const NEAR: f64 = 3e-3;
/// Its entries are sought up to at least the first at once, and in the end up to the second times the level.
const FIRST_ENTRY: f64 = 8192.0;
const ENTRY_PER_LEVEL: f64 = 64.0;
/// The look-ups for each class at one prime of the first sweep, and their growth from sweep to sweep.
const FIRST_COST: f64 = 120.0;
const COST_GROWTH: f64 = 3.0;
/// A vector is given up after so many sweeps over the same primes.
const MOST_SWEEPS: i32 = 5;

/// Rounding may grow by about half as many bits as this, before it is removed.
const CLEAN_BITS: u32 = 24;

type Row = Lanes<LANES>;

/// Offers to `found` what some of these vectors narrow to. Returns whether it gained any.
pub(super) fn find_forms<'a>(
    found: &mut Found,
    values: impl Iterator<Item = &'a [i16]>,
    meter: &dyn Meter,
) -> Result<bool> {
    let mut narrowing = Narrowing::new(found.graphs.genus, found.space.character, values, meter);
    let (before, mut sweep) = (found.forms.len(), 0);
    // Trying so many multiples of a vector takes about as long as a step.
    let mut largest_entry = FIRST_ENTRY.max(4.0 * narrowing.rows.len() as f64);
    while sweep < MOST_SWEEPS && narrowing.live.contains(&true) {
        let is_mixed =
            narrowing.sweep(found, FIRST_COST * COST_GROWTH.powi(sweep), largest_entry)?;
        match found.next_prime().filter(|_| is_mixed) {
            Some(p) => found.add_prime(&*found.graphs.at(p)?)?,
            None => sweep += 1,
        }
        largest_entry = (2.0 * largest_entry)
            .min(ENTRY_PER_LEVEL * found.graphs.genus.types.level.get() as f64);
    }
    Ok(found.forms.len() > before)
}

/// The mean and the standard deviation of the eigenvalues of T_p in a vector.
#[derive(Clone, Copy)]
struct Reading {
    mean: f64,
    deviation: f64,
}

impl Reading {
    fn nearest(self) -> i32 {
        self.mean.round() as i32
    }

    fn distance(self) -> f64 {
        (self.mean - self.mean.round()).abs()
    }

    /// |(T_p − a)v|/|v|, for the nearest integer a.
    fn residual(self) -> f64 {
        self.distance().hypot(self.deviation)
    }

    /// Whether the vector is zero, or has next to no weight at any integer.
    fn is_hopeless(self) -> bool {
        self.mean.is_nan() || self.distance() > 30.0 * self.deviation + FINEST
    }
}

/// Functions on the classes, with one character.
struct Space<'a> {
    genus: &'a Genus,
    /// The character's value at each set of signs.
    signs: Vec<f64>,
    vanishing: Vec<usize>,
    has_constants: bool,
    meter: &'a dyn Meter,
}

struct Narrowing<'a> {
    space: Space<'a>,
    rows: Vec<Row>,
    /// Two terms of a recurrence.
    terms: [Vec<Row>; 2],
    /// Whether each lane is still wanted.
    live: [bool; LANES],
}

impl<'a> Narrowing<'a> {
    fn new<'b>(
        genus: &'a Genus,
        character: usize,
        values: impl Iterator<Item = &'b [i16]>,
        meter: &'a dyn Meter,
    ) -> Self {
        let sign = |signs: usize| if is_odd(signs & character) { -1.0 } else { 1.0 };
        let space = Space {
            genus,
            signs: (0..1 << genus.types.factors.len()).map(sign).collect(),
            vanishing: vanishing_classes(genus, character).collect(),
            has_constants: character == 0,
            meter,
        };
        let [mut rows, first, second] = [(); 3].map(|()| zeroed_for_look_ups(genus.len()));
        for (row, values) in rows.iter_mut().zip(values) {
            *row = Row::from_fn(|lane| values[lane].into());
        }
        space.clean(&mut rows);
        Self { space, rows, terms: [first, second], live: [true; LANES] }
    }

    /// Narrows at each prime for about this `cost`, and offers the vectors that come near to an
    /// eigenvector. Returns whether one of them needs a further prime.
    fn sweep(&mut self, found: &mut Found, cost: f64, largest_entry: f64) -> Result<bool> {
        let (mut is_mixed, mut thresholds) = (false, [NEAR; LANES]);
        for p in found.primes.clone() {
            let graph = found.graphs.at(p)?;
            let readings = self.read(&graph);
            for (lane, reading) in readings.into_iter().enumerate() {
                self.live[lane] &= !reading.is_hopeless();
                if self.live[lane] && reading.residual() < thresholds[lane] {
                    let verdict =
                        found.offer(self.vector(lane), reading.residual(), largest_entry)?;
                    self.live[lane] = matches!(verdict, Verdict::Rough | Verdict::Mixed);
                    is_mixed |= verdict == Verdict::Mixed;
                    thresholds[lane] =
                        if reading.residual() > FINEST { reading.residual() / 3.0 } else { 0.0 };
                }
            }
            if !self.live.contains(&true) {
                break;
            }
            self.narrow(&graph, readings, cost);
        }
        Ok(is_mixed)
    }

    fn vector(&self, lane: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row.0[lane]).collect()
    }

    /// Narrows the vectors at one prime for about so many look-ups a class, unless all have an integer
    /// eigenvalue there.
    fn narrow(&mut self, graph: &Graph, readings: [Reading; LANES], cost: f64) {
        let live = || (0..LANES).filter(|&lane| self.live[lane]).map(|lane| readings[lane]);
        if live().all(|reading| reading.residual() <= FINEST) {
            return;
        }
        let is_sharp = live().all(|reading| reading.deviation < SHARP);
        let root = (graph.p as f64).sqrt();
        let degree = (LEAST_DEGREE * root).max(cost / step_cost(graph.p));
        let (scale, steps) = (0.5 / root, (degree / 2.0).ceil() as usize);
        let peaks = Peaks::new(graph.p, scale, 2 * steps);
        let peak_at = |a: i32| peaks.through(|other| f64::from(other == a));
        let polynomials = if is_sharp {
            readings.map(|reading| peak_at(reading.nearest()))
        } else {
            let all: Vec<_> = peaks.integers.iter().map(|&a| peak_at(a)).collect();
            self.moments(graph, scale, steps).map(|moments| {
                let heaviest =
                    all.iter().max_by(|f, g| dot(f, &moments).total_cmp(&dot(g, &moments)));
                heaviest.expect("0 is in Hasse's interval").clone()
            })
        };
        self.apply(graph, scale, &polynomials);
    }

    fn read(&mut self, graph: &Graph) -> [Reading; LANES] {
        let Self { space, rows, terms: [image, _], .. } = self;
        clear(image);
        space.step(graph, 1.0, rows, None, image);
        let square = space.product(rows, rows);
        let means = space.product(rows, image) / square;
        let pairs = image.par_iter_mut().zip(&*rows).with_min_len(CHUNK);
        pairs.for_each(|(image, &row)| *image = *image - means * row);
        let variances = space.product(image, image) / square;
        std::array::from_fn(|lane| Reading {
            mean: means.0[lane],
            deviation: variances.0[lane].sqrt(),
        })
    }

    /// ⟨v, C_k(scale·T_p)·v⟩ for k up to twice the steps, by 2·C_j·C_k = C_(j+k) + C_(j−k).
    fn moments(&mut self, graph: &Graph, scale: f64, steps: usize) -> [Vec<f64>; LANES] {
        let Self { space, rows, terms: [current, next], .. } = self;
        current.copy_from_slice(rows);
        clear(next);
        let mut moments = vec![space.product(rows, rows)];
        for k in 0..steps {
            space.step(graph, if k == 0 { scale } else { 2.0 * scale }, current, None, next);
            space.clean_at_times(graph, k, next);
            let (odd, even) = (space.product(current, next), space.product(next, next));
            moments.push(if k == 0 { odd } else { odd + odd - moments[1] });
            moments.push(even + even - moments[0]);
            std::mem::swap(current, next);
        }
        std::array::from_fn(|lane| moments.iter().map(|moment| moment.0[lane]).collect())
    }

    /// Multiplies each vector by a polynomial of its own, by Clenshaw's recurrence.
    fn apply(&mut self, graph: &Graph, scale: f64, polynomials: &[Vec<f64>; LANES]) {
        let Self { space, rows, terms: [current, next], .. } = self;
        clear(current);
        clear(next);
        for k in (0..polynomials[0].len()).rev() {
            let input = (Row::from_fn(|lane| polynomials[lane][k]), &rows[..]);
            space.step(graph, if k == 0 { scale } else { 2.0 * scale }, current, Some(input), next);
            space.clean_at_times(graph, k, next);
            std::mem::swap(current, next);
        }
        std::mem::swap(rows, current);
    }
}

impl Space<'_> {
    /// next ← multiplier·T_p·current + coefficients·input − next.
    fn step(
        &self,
        graph: &Graph,
        multiplier: f64,
        current: &[Row],
        input: Option<(Row, &[Row])>,
        next: &mut [Row],
    ) {
        next.par_chunks_mut(CHUNK).enumerate().for_each(|(number, part)| {
            checkpoint();
            step_in_part(self, graph, multiplier, current, input, number * CHUNK, part);
        });
        self.meter.advance(step_cost(graph.p) * next.len() as f64);
    }

    /// Removes what rounding has added outside the cusp forms, where T_p is larger than on them.
    fn clean(&self, rows: &mut [Row]) {
        self.vanishing.iter().for_each(|&class| rows[class] = Row::default());
        if self.has_constants {
            let mean = self.sum(|class| rows[class]) / self.sum(|_| Row::splat(1.0));
            rows.par_iter_mut().with_min_len(CHUNK).for_each(|row| *row = *row - mean);
        }
    }

    /// The same for two steps of a recurrence in every few. Between them it grows by √p at each.
    fn clean_at_times(&self, graph: &Graph, step: usize, rows: &mut [Row]) {
        if step % (2 + CLEAN_BITS / graph.p.ilog2()) as usize <= 1 {
            self.clean(rows);
        }
    }

    fn product(&self, x: &[Row], y: &[Row]) -> Row {
        self.sum(|class| x[class] * y[class])
    }

    /// A weighted sum over the classes, in an order that does not depend on the threads.
    fn sum(&self, term: impl Fn(usize) -> Row + Sync) -> Row {
        let of_part = |(number, weights): (usize, &[u8])| {
            let weighted = |(class, &weight): (usize, &u8)| term(class) * Row::splat(weight.into());
            (number * CHUNK..).zip(weights).map(weighted).fold(Row::default(), |sum, x| sum + x)
        };
        let parts: Vec<Row> =
            self.genus.weights.par_chunks(CHUNK).enumerate().map(of_part).collect();
        parts.into_iter().fold(Row::default(), |sum, x| sum + x)
    }
}

fn clear(rows: &mut [Row]) {
    rows.par_chunks_mut(CHUNK).for_each(|part| part.fill(Row::default()));
}

/// [`Space::step`] for the rows from `first` on.
#[multiversion(targets("x86_64+avx512f+bmi2", "x86_64+avx2+bmi2"))]
fn step_in_part(
    space: &Space,
    graph: &Graph,
    multiplier: f64,
    current: &[Row],
    input: Option<(Row, &[Row])>,
    first: usize,
    next: &mut [Row],
) {
    for (class, row) in (first..).zip(next) {
        prefetch_early((&raw const *row).wrapping_add(ROWS_AHEAD));
        let mut sum = Row::default();
        graph.gather(
            class,
            current,
            #[inline(always)]
            |&values, signs| sum = sum + values * Row::splat(space.signs[signs]),
        );
        *row = sum * Row::splat(multiplier) - *row;
        if let Some((coefficients, input)) = input {
            prefetch_early(input.as_ptr().wrapping_add(class + ROWS_AHEAD));
            *row = *row + coefficients * input[class];
        }
    }
}
