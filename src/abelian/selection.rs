//! Which orbits of a space are wanted, and the search that finds them.

use std::sync::Arc;

use super::kernel_orbits::kernel_splittings;
use super::label::space_label;
use super::orbit::{Orbit, TRACES};
use super::{cost, whole_space};
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::manin::symbols::ManinSymbols;
use crate::homology::relations::Sign;
use crate::newform::kernels::SMALL;
use crate::newform::method::Searched;
use crate::resources::meter::Meter;
use crate::tables::cost::Work;
use crate::tables::labels::letters;
use crate::ternary::local_types::LocalTypes;
use crate::{Error, Result, SearchMethod};

/// The orbits that are wanted of a space, and how to find them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scope {
    /// Their largest dimension, or `None` for all.
    pub(crate) dimension: Option<usize>,
    pub(crate) search: SearchMethod,
}

/// Some orbits of a space: those of a scope, or just those among them that have some numbers.
#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub(crate) grading: Grading,
    pub(crate) scope: Scope,
    /// Ascending, where `a` is 0.
    pub(crate) numbers: Option<Vec<usize>>,
}

impl Scope {
    pub(crate) const WHOLE: Self = Self { dimension: None, search: SearchMethod::Auto };

    /// The largest dimension, if the searches reach it in such a space.
    pub(crate) fn small(self, weight: u32, character: u64) -> Option<usize> {
        self.dimension.filter(|&largest| largest <= SMALL && (weight, character) == (2, 1))
    }

    /// The genus whose sign spaces are split whole, if the modular symbols need not be.
    fn genus(self, grading: &Grading) -> Option<LocalTypes> {
        self.search.local_types(grading.level).filter(|_| grading.is_of_curves())
    }

    /// The same orbits, found so that they have period maps.
    pub(super) fn with_maps(self, grading: &Grading) -> Self {
        let is_small = self.small(grading.weight, grading.character.number()).is_some();
        if is_small { self } else { Self { search: SearchMethod::Homology, ..self } }
    }

    /// An estimate of the work.
    pub(crate) fn seconds(self, grading: &Grading) -> f64 {
        match self.small(grading.weight, grading.character.number()) {
            Some(_) => Work::SmallOrbits(self.search).seconds(grading.level),
            None => cost::splitting_seconds(grading, self.genus(grading).as_ref()),
        }
    }

    /// Refuses a space that is too large for the machine.
    pub(crate) fn require_room(self, grading: &Grading) -> Result<()> {
        match self.small(grading.weight, grading.character.number()) {
            Some(_) => Work::SmallOrbits(self.search).require_memory(grading.level),
            None => cost::require_room_to_split(grading, self.genus(grading).as_ref()),
        }
    }

    /// The same, if the period maps of its orbits are needed too.
    pub(crate) fn require_room_for_maps(self, grading: &Grading) -> Result<()> {
        match self.small(grading.weight, grading.character.number()) {
            _ if grading.newforms() == 0 => Ok(()),
            Some(_) => cost::require_room_for_maps(grading, 1),
            None => cost::require_room_for_periods(grading),
        }
    }

    /// The orbits in the LMFDB's order, with at least `count` coefficients.
    pub(super) fn orbits(
        self,
        grading: &Grading,
        count: usize,
        meter: &dyn Meter,
    ) -> Result<Vec<Orbit>> {
        if grading.newforms() == 0 {
            return Ok(Vec::new());
        }
        self.require_room(grading)?;
        let (largest, small) = (
            self.dimension.unwrap_or(usize::MAX),
            self.small(grading.weight, grading.character.number()),
        );
        if small.is_some() || self.genus(grading).is_some() {
            let searched = Searched::new(grading.level, self.search);
            return Orbit::all(kernel_splittings(&searched, Sign::Plus, largest)?, count);
        }
        meter.stage(&format!("modular symbols of {grading}"));
        let space = Arc::new(SymbolSpace::new(&ManinSymbols::new(grading.clone()), Sign::Plus)?);
        let splitting = whole_space::split(&space, largest, meter)?;
        meter.stage(&format!("traces and ranks at {grading}"));
        Orbit::all(vec![splitting], count)
    }
}

impl Choice {
    /// They are taken from a function that lists those of a scope. Orbits are ordered by dimension first, so
    /// small ones with numbers are found without splitting the whole space.
    pub(crate) fn among<T>(
        &self,
        list: impl Fn(Scope) -> Result<Vec<T>>,
        dimension: impl Fn(&T) -> usize,
    ) -> Result<Vec<T>> {
        let Self { grading, scope, numbers: Some(numbers) } = self else { return list(self.scope) };
        let last = numbers.last().copied().unwrap_or(0);
        let small =
            grading.is_of_curves().then(|| list(Scope { dimension: Some(SMALL), ..*scope }));
        let all = match small.transpose()?.filter(|small| last < small.len()) {
            Some(small) => small,
            None => list(Scope { dimension: None, ..*scope })?,
        };
        if last >= all.len() {
            let space = space_label(grading)?;
            let present = match all.len() {
                0 => "no newforms".into(),
                1 => format!("only {space}.a"),
                count => format!("only {space}.a to {space}.{}", letters(count - 1)),
            };
            let cause =
                format!("there is no orbit {space}.{}: its space has {present}", letters(last));
            return Err(Error::Input(cause));
        }
        let is_kept = |(orbit, number): &(T, usize)| {
            numbers.contains(number) && scope.dimension.is_none_or(|most| dimension(orbit) <= most)
        };
        Ok(all.into_iter().zip(0..).filter(is_kept).map(|(orbit, _)| orbit).collect())
    }

    /// With at least `count` coefficients.
    pub(super) fn orbits(&self, count: usize, meter: &dyn Meter) -> Result<Vec<Orbit>> {
        self.among(|scope| scope.orbits(&self.grading, count, meter), Orbit::dimension)
    }

    /// The same, found so that they have period maps, and refused if those with `terms` coefficients would be too large.
    pub(super) fn orbits_for_maps(&self, terms: usize) -> Result<Vec<Orbit>> {
        let grading = &self.grading;
        let list = |scope: Scope| {
            scope.require_room_for_maps(grading)?;
            let is_all = self.numbers.is_none() && scope.dimension.is_none();
            cost::require_terms(grading, if is_all { grading.newforms() } else { 1 }, terms, 0)?;
            scope.with_maps(grading).orbits(grading, TRACES, &())
        };
        self.among(list, Orbit::dimension)
    }
}
