//! The integrals between unitary cusps: those that are known, those that are wanted, and the
//! cheapest way to sum these.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use rayon::prelude::*;

use super::denominators::Denominators;
use super::partial_sums::{self, BYTES_PER_RESIDUE};
use super::route::{SECONDS_PER_STEP, slowness};
use super::value::Value;
use crate::Result;
use crate::analytic::form::CurveForm;
use crate::analytic::truncation::terms_needed;
use crate::analytic::unitary::{integral_between, integral_to, slowness_between, width};
use crate::curve::coefficients::{BYTES_PER_TERM, require_room};
use crate::homology::cusp::Cusp;
use crate::resources::machine::require_memory;
use crate::resources::meter::{Meter, require_time};

const SECONDS_PER_TERM: f64 = 1e-9;
const SECONDS_PER_SUM: f64 = 5e-6;
const SECONDS_PER_RESIDUE: f64 = 1.5e-7;

/// Less work than this is not worth waking the threads for.
const SECONDS_ALONE: f64 = 2e-3;
/// Manin's trick takes about this many more steps for each unit of ln(m/√N), at a denominator m.
const STEPS_PER_LOG: f64 = 0.6;
/// No table is made from sums whose 1/y is above this.
const MOST_TABLE_SLOWNESS: f64 = 1e12;

/// All that has been summed.
#[derive(Default)]
pub(super) struct Integrals {
    /// For a denominator m, λ(a/m) at index a.
    tables: BTreeMap<u64, Vec<Value>>,
    /// λ(a/m) at (m, a), for 0 ≤ a ≤ m/2.
    cusps: HashMap<(u64, u64), Value>,
    /// λ(second) − λ(first).
    direct: HashMap<[Cusp; 2], Value>,
}

/// What a walk found missing.
#[derive(Default)]
pub(super) struct Wanted {
    pub(super) tables: BTreeSet<u64>,
    cusps: BTreeMap<u64, BTreeSet<u64>>,
    /// The ends of Manin symbols, which can be joined directly or through ∞.
    pub(super) manin_symbols: HashSet<[Cusp; 2]>,
    pub(super) direct: HashSet<[Cusp; 2]>,
}

/// Sums to do, each with its estimated seconds.
pub(super) struct Schedule {
    sums: Vec<(Sum, f64)>,
    terms: usize,
    pub(super) seconds: f64,
}

#[derive(Clone, Copy)]
enum Sum {
    Table(u64),
    Cusp(u64, u64),
    Direct([Cusp; 2]),
}

impl Integrals {
    pub(super) fn in_table(&self, r: Cusp) -> Option<Value> {
        let table = self.tables.get(&(r.denominator() as u64))?;
        Some(table[r.numerator().rem_euclid(r.denominator()) as usize])
    }

    pub(super) fn cusp(&self, r: Cusp) -> Option<Value> {
        if r == Cusp::INFINITY {
            return Some(Value::default());
        }
        let (key, is_mirrored) = folded(r);
        self.in_table(r).or_else(|| Some(self.cusps.get(&key)?.mirrored_if(is_mirrored)))
    }

    pub(super) fn direct(&self, ends: [Cusp; 2]) -> Option<Value> {
        self.direct.get(&ends).copied()
    }

    /// Carries out a plan.
    pub(super) fn sum(
        &mut self,
        plan: Schedule,
        form: &mut CurveForm,
        denominators: &Denominators,
        meter: &dyn Meter,
    ) -> Result<()> {
        meter.begin(plan.seconds);
        form.extend(plan.terms, meter);
        let (an, level, signs, error) =
            (form.an(), form.level, &form.atkin_lehner, denominators.tolerance);
        let evaluate = |&(sum, seconds): &(Sum, f64)| {
            crate::resources::team::checkpoint();
            let rounded = |ball| denominators.round_ball(&ball).map(|value| vec![value]);
            let values = match sum {
                Sum::Table(m) => partial_sums::table(form, m, denominators),
                Sum::Cusp(m, a) => rounded(integral_to(an, level, signs, a as i64, m, error)),
                Sum::Direct(ends) => rounded(integral_between(an, level, signs, ends, error)),
            };
            meter.advance(seconds);
            values
        };
        let results: Vec<Result<Vec<Value>>> = if plan.seconds < SECONDS_ALONE {
            plan.sums.iter().map(evaluate).collect()
        } else {
            plan.sums.par_iter().map(evaluate).collect()
        };
        for ((sum, _), values) in plan.sums.into_iter().zip(results) {
            match sum {
                Sum::Table(m) => drop(self.tables.insert(m, values?)),
                Sum::Cusp(m, a) => drop(self.cusps.insert((m, a), values?[0])),
                Sum::Direct(ends) => drop(self.direct.insert(ends, values?[0])),
            }
        }
        Ok(())
    }
}

/// (m, a) with 0 ≤ a ≤ m/2 and r ≡ ±a/m mod 1, and whether the sign is minus.
fn folded(r: Cusp) -> ((u64, u64), bool) {
    let (m, a) = (r.denominator() as u64, r.numerator().rem_euclid(r.denominator()) as u64);
    ((m, a.min(m - a)), a > m - a)
}

impl Wanted {
    /// Starts with the tables that beat Manin's trick, given the count of cusps of each denominator.
    pub(super) fn with_tables_for(
        counts: &BTreeMap<u64, usize>,
        form: &CurveForm,
        denominators: &Denominators,
    ) -> Self {
        let (level, n) = (form.level, form.level as f64);
        let manin_terms = terms(n, denominators);
        let is_worthwhile = |m: u64, count: f64| {
            let own_terms = terms(slowness(m, level), denominators);
            let new_coefficients =
                form.seconds_to_extend(own_terms) - form.seconds_to_extend(manin_terms);
            let steps = count * (1.0 + STEPS_PER_LOG * (m as f64 / n.sqrt()).ln().max(0.0));
            let sums = (2.0 * steps).min(reach(steps.min(n / 2.0), n).powi(2) / n.sqrt());
            let by_steps = 2.0 * steps * SECONDS_PER_STEP + sums * manin_terms * SECONDS_PER_TERM;
            let by_table = table_seconds(m, level, denominators)
                + new_coefficients.max(0.0) / counts.len() as f64;
            by_table < by_steps
        };
        let shared =
            counts.iter().filter(|&(&m, &count)| m > 0 && count > 2 && width(level, m).is_some());
        let tables = shared.filter(|&(&m, &count)| is_worthwhile(m, count as f64));
        Self { tables: tables.map(|(&m, _)| m).collect(), ..Self::default() }
    }

    pub(super) fn add_cusp(&mut self, r: Cusp) {
        let ((m, a), _) = folded(r);
        self.cusps.entry(m).or_default().insert(a);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tables.is_empty()
            && self.cusps.is_empty()
            && self.manin_symbols.is_empty()
            && self.direct.is_empty()
    }
}

impl Schedule {
    /// Refuses sums that are beyond this machine.
    pub(super) fn new(
        mut wanted: Wanted,
        known: &Integrals,
        form: &CurveForm,
        denominators: &Denominators,
    ) -> Result<Self> {
        let (level, n) = (form.level, form.level as f64);
        let at_once = |r: Cusp| slowness(r.denominator() as u64, level);
        let sharing = (reach(wanted.manin_symbols.len() as f64, n) / n.sqrt()).max(1.0);
        for [from, to] in std::mem::take(&mut wanted.manin_symbols) {
            if at_once(from).max(at_once(to)) <= sharing * slowness_between(level, from, to) {
                let unknown = [from, to].into_iter().filter(|&r| known.cusp(r).is_none());
                unknown.for_each(|r| wanted.add_cusp(r));
            } else {
                wanted.direct.insert([from, to]);
            }
        }

        let mut sums = Vec::new();
        for (m, numerators) in wanted.cusps {
            let each = pair_seconds(slowness(m, level), denominators);
            if table_seconds(m, level, denominators) < each * numerators.len() as f64 {
                wanted.tables.insert(m);
            } else if !wanted.tables.contains(&m) {
                sums.extend(numerators.into_iter().map(|a| (Sum::Cusp(m, a), each)));
            }
        }
        wanted.tables.retain(|m| !known.tables.contains_key(m));
        let table = |&m: &u64| (Sum::Table(m), table_seconds(m, level, denominators));
        sums.extend(wanted.tables.iter().map(table));
        sums.extend(wanted.direct.into_iter().map(|[from, to]| {
            (Sum::Direct([from, to]), pair_seconds(slowness_between(level, from, to), denominators))
        }));

        let slowest = sums.iter().map(|&(sum, _)| match sum {
            Sum::Table(m) | Sum::Cusp(m, _) => slowness(m, level),
            Sum::Direct([from, to]) => slowness_between(level, from, to),
        });
        // Two spare terms, since each sum computes its own y, which may round differently from this one.
        let terms = slowest.map(|slowness| terms(slowness, denominators) + 2.0).fold(0.0, f64::max);
        let seconds =
            form.seconds_to_extend(terms) + sums.iter().map(|(_, seconds)| seconds).sum::<f64>();
        if seconds > SECONDS_ALONE {
            let job = "summing these symbols";
            require_room(job, terms, BYTES_PER_TERM)?;
            let residues = wanted.tables.last().map_or(0.0, |&m| m as f64);
            require_memory(job, terms * BYTES_PER_TERM + BYTES_PER_RESIDUE * residues)?;
            require_time(job, seconds)?;
        }
        Ok(Self { sums, terms: terms as usize, seconds })
    }
}

/// Up to which denominator the ends of so many Manin symbols are best found from tables. Tables up
/// to m cost m²√N/2, and leave a share N/m² of the symbols to be summed directly, at N each. For all
/// symbols this is N^(5/8), as in Wuthrich's Theorem 13.
fn reach(symbols: f64, level: f64) -> f64 {
    (2.0 * symbols * level.powf(1.5)).powf(0.25)
}

fn terms(slowness: f64, denominators: &Denominators) -> f64 {
    terms_needed(1.0 / slowness, denominators.tolerance / 2.0) as f64
}

fn pair_seconds(slowness: f64, denominators: &Denominators) -> f64 {
    2.0 * (SECONDS_PER_SUM + SECONDS_PER_TERM * terms(slowness, denominators))
}

/// The estimated time for the table of the denominator m, or ∞ if `f64` is not accurate enough for it.
fn table_seconds(m: u64, level: u64, denominators: &Denominators) -> f64 {
    let slowness = slowness(m, level);
    if slowness > MOST_TABLE_SLOWNESS
        || !partial_sums::is_accurate(m, 1.0 / slowness, denominators.tolerance)
    {
        return f64::INFINITY;
    }
    4.0 * SECONDS_PER_SUM
        + SECONDS_PER_RESIDUE * m as f64
        + SECONDS_PER_TERM * terms(slowness, denominators)
}
