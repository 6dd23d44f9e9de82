//! A newform's period lattice, guessed from its a_n alone.
//!
//! The real parts of λ at the unitary cusps are whole multiples of one unit, and so are the imaginary
//! parts. The cusp that converges best measures a multiple of the unit, and the others show which.

use num_integer::Integer;

use super::rough::{Table, fold, half_the_cusps};
use super::unitary;
use crate::Level;
use crate::arith::lanes::nearest;
use crate::arith::primes::PRIMES_BELOW_100;
use crate::curve::lattice::PeriodLattice;
use crate::curve::recognition::shortest_period;
use crate::flint::ball::Ball;
use crate::homology::cusp::Cusp;

/// The error of a window of sharpness β is about e^(−β) (see [`super::rough`]). Below this β it is too
/// large to be of use.
const LEAST_SHARPNESS: f64 = 2.5;
/// Above this β, the error e^(−β) is lost in the rounding of `f64`.
const MOST_SHARPNESS: f64 = 34.0;
/// With T terms, denominators are added until there are this many cusps times 1 + T/√N. A few would
/// not do: the Hecke relations link the first values, which may all be multiples of a larger unit.
const CUSPS: f64 = 20.0;
/// The error of a part is taken to be at most this, times e^(−β) and the mean size of a_n/√n.
const ERROR_FACTOR: f64 = 9.0;
/// What rounding adds to that.
const ROUNDING_ERROR: f64 = 1e-14;
/// The cusp that measures a unit must do so to this relative error.
const COARSEST: f64 = 0.05;

/// The largest factor between the lattice of the cusps and that of a curve.
const MOST_SCALE: i64 = 5;
/// A unit is summed to at most this many digits beyond [`ROUNDING_ERROR`].
const MOST_EXTRA_DIGITS: usize = 200;

/// The best unitary cusps of a level, with their windows for one number of terms.
pub(crate) struct Survey {
    level: Level,
    tables: Vec<Table>,
    /// For the first tables, with the sharpness of each.
    windows: Vec<(Vec<f64>, f64)>,
}

/// The two parts of λ at a cusp, and how far each may be out.
struct Reading {
    cusp: Cusp,
    parts: [f64; 2],
    error: f64,
}

/// The unit of one part: the value at a cusp, over a whole number.
struct Unit {
    cusp: Cusp,
    multiple: i64,
    value: f64,
    error: f64,
}

impl Survey {
    pub(crate) fn new(level: Level) -> Self {
        Self { level, tables: Vec::new(), windows: Vec::new() }
    }

    /// Prepares for forms whose a_n are known up to `terms`.
    pub(crate) fn set_terms(&mut self, terms: usize) {
        // The window ends at terms + 0.9, so its last weight is that of the last known a_n.
        let sharpness = |table: &Table| (terms as f64 + 0.9) / table.terms(1.0);
        let cusps = (CUSPS * (1.0 + terms as f64 / (self.level.get() as f64).sqrt())) as usize;
        let mut denominators = unitary::denominators(self.level).skip(self.tables.len());
        while self.tables.last().is_none_or(|table| sharpness(table) >= LEAST_SHARPNESS)
            && self.tables.iter().map(|table| table.cusps.len()).sum::<usize>() < cusps
        {
            let m = denominators.next().expect("there is no last denominator");
            self.tables.push(Table::new(self.level.get(), half_the_cusps(m)));
        }
        let prepare = |table: &Table| {
            let sharpness = sharpness(table).min(MOST_SHARPNESS);
            (sharpness >= LEAST_SHARPNESS).then(|| (table.window(sharpness), sharpness))
        };
        self.windows = self.tables.iter().map_while(prepare).collect();
    }

    /// Lattices, the likeliest first, one of which may be that of a curve of the form. Those whose
    /// c₄ could not be found within `budget` nanoseconds may be left out.
    pub(crate) fn lattices(
        &self,
        an: &[i32],
        atkin_lehner: &[(u64, i8)],
        budget: f64,
    ) -> Vec<PeriodLattice> {
        let readings = self.readings(an, atkin_lehner);
        let Some(real) = Unit::of(&readings, 0, budget) else { return Vec::new() };
        let Some(imaginary) = Unit::of(&readings, 1, budget) else { return Vec::new() };
        // A cusp whose two multiples cannot have an even sum shows that the lattice is rectangular.
        let is_odd = |Reading { parts: [x, y], error, .. }: &Reading| {
            let doubt = (error + x.abs() * real.error / real.value) / real.value
                + (error + y.abs() * imaginary.error / imaginary.value) / imaginary.value;
            let sum = (x / real.value + y / imaginary.value).rem_euclid(2.0);
            1.0 - (sum - 1.0).abs() > doubt
        };
        let shapes = if readings.iter().any(is_odd) { &[true][..] } else { &[false, true] };
        let [real, imaginary] = [(real, 0), (imaginary, 1)]
            .map(|(unit, part)| self.ball(&unit, part, an, atkin_lehner));

        // The cusps map to rational torsion points, so they span the lattice of the quotient by those
        // points. Its Néron lattice may be a multiple of that: try the factors that divide each #E(F_p).
        let is_good = |p: &&u64| **p > 2 && !self.level.get().is_multiple_of(**p);
        let primes =
            PRIMES_BELOW_100.iter().filter(is_good).take_while(|&&p| (p as usize) < an.len());
        let torsion =
            primes.fold(0, |order, &p| (p as i64 + 1 - i64::from(an[p as usize])).gcd(&order));
        let scales = (1..=MOST_SCALE).filter(|scale| torsion % scale == 0);
        let lattice = |scale: i64, rectangular: bool| {
            let factor = if rectangular { scale } else { 2 * scale };
            PeriodLattice { real: &real * factor, imaginary: &imaginary * factor, rectangular }
        };
        scales.flat_map(|scale| shapes.iter().map(move |&shape| lattice(scale, shape))).collect()
    }

    /// The most accurate first.
    fn readings(&self, an: &[i32], atkin_lehner: &[(u64, i8)]) -> Vec<Reading> {
        let squares: f64 = an.iter().map(|&a| f64::from(a).powi(2)).sum();
        let size = (2.0 * squares).sqrt() / an.len() as f64;
        let mut readings = Vec::new();
        for (table, (window, sharpness)) in self.tables.iter().zip(&self.windows) {
            let symbols =
                table.symbols(&fold(window, an, table.denominator() as usize), &[1], atkin_lehner);
            let error = ERROR_FACTOR * size * (-sharpness).exp() + ROUNDING_ERROR;
            for (&cusp, z) in table.cusps.iter().zip(symbols) {
                readings.push(Reading { cusp, parts: [z.re, z.im], error });
            }
        }
        readings
    }

    /// A unit as a ball. It is summed again by the proved series if `an` is long enough for that to be
    /// more accurate than the rough value.
    fn ball(&self, unit: &Unit, part: usize, an: &[i32], atkin_lehner: &[(u64, i8)]) -> Ball {
        let (level, a, m) =
            (self.level.get(), unit.cusp.numerator(), unit.cusp.denominator() as u64);
        let is_reached =
            |&error: &f64| unitary::terms(level, m, error).is_some_and(|terms| terms < an.len());
        let errors = std::iter::successors(Some(ROUNDING_ERROR), |error| Some(error / 10.0));
        match errors.take(MOST_EXTRA_DIGITS).take_while(is_reached).last() {
            Some(error) => {
                let integral = unitary::integral_to(an, level, atkin_lehner, a, m, error);
                ([integral.re(), integral.im()][part].clone() / unit.multiple).abs()
            }
            None => Ball::from_f64(unit.value, 64).widened(&Ball::from_f64(unit.error, 64)),
        }
    }
}

impl Unit {
    /// The largest unit of which every reading can be a multiple, if one is accurate enough.
    fn of(readings: &[Reading], part: usize, budget: f64) -> Option<Self> {
        let accuracy = |reading: &Reading| reading.parts[part].abs() / reading.error;
        let best = readings.iter().max_by(|x, y| accuracy(x).total_cmp(&accuracy(y)))?;
        let (value, relative) = (best.parts[part].abs(), 1.0 / accuracy(best));
        // A part that could be zero is a multiple of anything.
        let tests: Vec<(f64, f64)> = (readings.iter())
            .filter(|reading| accuracy(reading) > 1.0)
            .map(|Reading { parts, error, .. }| {
                (parts[part] / value, error.hypot(parts[part] * relative) / value)
            })
            .collect();
        let fits = |&multiple: &i64| {
            let multiple = multiple as f64;
            tests.iter().all(|(ratio, error)| {
                let count = ratio * multiple;
                (count - nearest(count)).abs() <= error * multiple
            })
        };
        let most = (MOST_SCALE as f64 * value / shortest_period(relative, budget)) as i64;
        let multiple = (relative < COARSEST).then(|| (1..=most).find(fits))??;
        let unit = value / multiple as f64;
        Some(Self { cusp: best.cusp, multiple, value: unit, error: unit * relative })
    }
}
