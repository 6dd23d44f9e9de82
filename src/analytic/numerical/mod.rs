//! Exact modular symbols from floating-point sums (Wuthrich, *Numerical modular symbols for
//! elliptic curves*).
//!
//! Paths are cut into integrals between unitary cusps. Each of these is summed to within less than
//! half of its known unit and rounded; everything after that is in integers. A batch of cusps is
//! walked twice: once to learn which integrals it needs, so that they can be priced, refused or
//! summed together, and once to add them up.

pub(crate) mod denominators;
mod integrals;
mod non_unitary;
mod partial_sums;
mod route;
mod value;
mod walk;

use std::collections::BTreeMap;

use num_rational::BigRational;

use self::denominators::Denominators;
use self::integrals::{Integrals, Schedule, Wanted};
pub(crate) use self::partial_sums::BYTES_PER_RESIDUE;
use self::route::SECONDS_PER_STEP;
use self::walk::Walk;
use super::form::CurveForm;
use crate::Result;
use crate::homology::cusp::Cusp;
use crate::resources::meter::Meter;

/// The symbols [r]⁺ = Re λ(r)/Ω⁺ and [r]⁻ = Im λ(r)/Ω⁻ of one curve, optimal or not.
///
/// They are proved if the optimal curve has Manin constant 1, as it does when it is semistable.
pub(crate) struct NumericalSymbols {
    form: CurveForm,
    denominators: Denominators,
    integrals: Integrals,
}

/// The sums that a batch of cusps still needs.
pub(crate) struct Job<'a> {
    cusps: &'a [Cusp],
    plan: Schedule,
    /// The estimated time on one thread.
    pub(crate) seconds: f64,
}

impl NumericalSymbols {
    pub(crate) fn new(form: CurveForm) -> Result<Self> {
        Ok(Self { denominators: Denominators::new(&form)?, form, integrals: Integrals::default() })
    }

    pub(crate) fn form(&self) -> &CurveForm {
        &self.form
    }

    /// Every [r]⁺ is an integer multiple of the first, and every [r]⁻ of the second.
    pub(crate) fn units(&self) -> [BigRational; 2] {
        self.denominators
            .units
            .map(|unit| BigRational::new((*unit.numer()).into(), (*unit.denom()).into()))
    }

    /// Chooses the method for each cusp. Refuses a job that is beyond this machine, or whose
    /// planning alone takes over `patience` seconds.
    pub(crate) fn plan<'a>(&self, cusps: &'a [Cusp], patience: f64) -> Result<Job<'a>> {
        let mut counts = BTreeMap::new();
        for run in cusps.chunk_by(|r, s| r.denominator() == s.denominator()) {
            *counts.entry(run[0].denominator() as u64).or_insert(0) += run.len();
        }
        let wanted = Wanted::with_tables_for(&counts, &self.form, &self.denominators);
        let mut walk = Walk::new(&self.form, &self.integrals, wanted, cusps.len(), patience);
        cusps.iter().try_for_each(|&r| walk.at(r).map(drop))?;
        let walking = walk.steps as f64 * SECONDS_PER_STEP;
        let plan = Schedule::new(walk.wanted, &self.integrals, &self.form, &self.denominators)?;
        Ok(Job { cusps, seconds: plan.seconds + walking, plan })
    }

    /// The symbols at the job's cusps, as multiples of [`NumericalSymbols::units`].
    pub(crate) fn run(&mut self, job: Job, meter: &dyn Meter) -> Result<Vec<[i64; 2]>> {
        self.integrals.sum(job.plan, &mut self.form, &self.denominators, meter)?;
        let (wanted, count) = (Wanted::default(), job.cusps.len());
        let mut walk = Walk::new(&self.form, &self.integrals, wanted, count, f64::INFINITY);
        let values = job.cusps.iter().map(|&r| Ok(walk.at(r)?.0)).collect();
        assert!(walk.wanted.is_empty(), "a route depends on its cusp alone");
        values
    }

    /// [r]⁺ and [r]⁻ at one cusp.
    pub(crate) fn at(&mut self, r: Cusp, meter: &dyn Meter) -> Result<[BigRational; 2]> {
        let cusps = [r];
        let multiples = self.run(self.plan(&cusps, f64::INFINITY)?, meter)?[0];
        let units = self.units();
        Ok([0, 1].map(|i| &units[i] * BigRational::from_integer(multiples[i].into())))
    }
}
