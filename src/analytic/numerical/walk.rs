//! Adds up the integrals on the way to a cusp, and notes those that are not yet known.

use std::collections::HashMap;

use super::integrals::{Integrals, Wanted};
use super::route::{Hop, SECONDS_PER_STEP, slowness, step_down};
use super::value::Value;
use crate::analytic::form::CurveForm;
use crate::analytic::unitary::{slowness_between, width};
use crate::homology::cusp::Cusp;
use crate::homology::p1::MSymbol;
use crate::homology::representative::{ends, shortest};
use crate::{Error, Result};

/// Terms beyond the N that a Manin symbol takes weigh this much more, as their a_n must be found.
const WEIGHT_OF_NEW_TERMS: f64 = 4.0;
/// A walk is refused after this many steps, and [`MOST_STEPS_PER_CUSP`] more for each cusp.
const MOST_STEPS: u64 = 2_000_000;
/// What each cusp of the batch adds to that limit.
const MOST_STEPS_PER_CUSP: u64 = 500;

/// One pass over a batch of cusps. An integral that is not known counts as 0, and is `wanted`.
pub(super) struct Walk<'a> {
    pub(super) form: &'a CurveForm,
    integrals: &'a Integrals,
    pub(super) wanted: Wanted,
    /// λ at the representatives of the non-unitary classes.
    pub(super) classes: HashMap<Cusp, Value>,
    pub(super) steps: u64,
    most_steps: u64,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        form: &'a CurveForm,
        integrals: &'a Integrals,
        wanted: Wanted,
        cusps: usize,
        patience: f64,
    ) -> Self {
        let most_steps = (MOST_STEPS + MOST_STEPS_PER_CUSP * cusps as u64)
            .min((patience / SECONDS_PER_STEP) as u64);
        Self { form, integrals, wanted, classes: HashMap::new(), steps: 0, most_steps }
    }

    /// λ(r).
    pub(super) fn at(&mut self, r: Cusp) -> Result<Value> {
        let m = r.denominator() as u64;
        if let Some(value) = self.integrals.in_table(r) {
            Ok(value)
        } else if m == 0 || self.wanted.tables.contains(&m) {
            Ok(Value::default())
        } else if width(self.form.level, m).is_some() {
            self.at_unitary(r)
        } else {
            self.at_non_unitary(r)
        }
    }

    /// Steps down for as long as that is cheaper than summing at once.
    pub(super) fn at_unitary(&mut self, r: Cusp) -> Result<Value> {
        let level = self.form.level;
        let weighted = |terms: f64| terms + WEIGHT_OF_NEW_TERMS * (terms - level as f64).max(0.0);
        let at_once = |r: Cusp| slowness(r.denominator() as u64, level);
        let (mut steps, mut here, mut spent) = (Vec::new(), r, 0.0);
        let (mut least, mut length, mut end) = (weighted(at_once(r)), 0, r);
        self.count_step()?;
        while at_once(here) > level as f64 && spent < least {
            self.count_step()?;
            let (step, next) = step_down(here, level);
            if !matches!(step, Hop::Free) {
                let [from, to] =
                    if let Hop::Direct(ends) = step { ends } else { [translated(here), next] };
                spent += weighted(slowness_between(level, from, to));
            }
            steps.push(step);
            here = next;
            if spent + weighted(at_once(here)) < least {
                (least, length, end) = (spent + weighted(at_once(here)), steps.len(), here);
            }
        }
        let mut value = self.known_or_wanted_cusp(end);
        for &step in &steps[..length] {
            value = value
                - match step {
                    Hop::Free => Value::default(),
                    Hop::Manin(symbol) => self.unitary_manin_symbol(symbol),
                    Hop::Direct(ends) => self.integrals.direct(ends).unwrap_or_else(|| {
                        self.wanted.direct.insert(ends);
                        Value::default()
                    }),
                };
        }
        Ok(value)
    }

    fn count_step(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps <= self.most_steps {
            return Ok(());
        }
        Err(Error::TooLarge(format!(
            "these symbols need over {} sums, each of about {} terms",
            self.most_steps, self.form.level
        )))
    }

    fn known_or_wanted_cusp(&mut self, r: Cusp) -> Value {
        self.integrals.cusp(r).unwrap_or_else(|| {
            self.wanted.add_cusp(r);
            Value::default()
        })
    }

    /// M(c : d), from the symbol with 0 ≤ c ≤ d that its symmetries lead to.
    fn unitary_manin_symbol(&mut self, symbol: MSymbol) -> Value {
        let MSymbol { c, d } = shortest(symbol, self.form.level);
        let is_reversed = c.abs() > d.abs();
        let key = MSymbol { c: c.abs().min(d.abs()), d: c.abs().max(d.abs()) };
        let [from, to] = ends(key);
        let through_infinity = || Some(self.integrals.cusp(to)? - self.integrals.cusp(from)?);
        let value = through_infinity().or_else(|| self.integrals.direct([from, to]));
        let value = value.unwrap_or_else(|| {
            self.wanted.manin_symbols.insert([from, to]);
            Value::default()
        });
        let value = value.mirrored_if(((c < 0) != (d < 0)) != is_reversed);
        if is_reversed { -value } else { value }
    }
}

/// The translate of a finite cusp into [0, 1).
pub(super) fn translated(r: Cusp) -> Cusp {
    let m = r.denominator();
    Cusp::new(r.numerator().rem_euclid(m), m).expect("the cusp is finite")
}
