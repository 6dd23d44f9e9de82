//! Which orbits of a space are wanted, and the search that finds them.

use std::sync::Arc;

use super::label::space_label;
use super::orbit::Orbit;
use super::small_orbits::{SMALL, small_splittings};
use super::{cost, whole_space};
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::manin::symbols::ManinSymbols;
use crate::homology::relations::Sign;
use crate::newform::method::Searched;
use crate::resources::meter::Meter;
use crate::tables::cost::Work;
use crate::tables::labels::letters;
use crate::{Error, Result, SearchMethod};

/// The orbits that are wanted of a space, and how to find them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Scope {
    /// Their largest dimension, or `None` for all.
    pub(crate) dimension: Option<usize>,
    pub(crate) search: SearchMethod,
}

impl Scope {
    /// The largest dimension, if the searches reach it in such a space.
    pub(crate) fn small(self, weight: u32, character: u64) -> Option<usize> {
        self.dimension.filter(|&largest| largest <= SMALL && (weight, character) == (2, 1))
    }

    /// Refuses a space that is too large for the machine.
    pub(crate) fn require_room(self, grading: &Grading) -> Result<()> {
        match self.small(grading.weight, grading.character.number()) {
            Some(_) => Work::SmallOrbits(self.search).require_memory(grading.level),
            None => cost::require_room_to_split(grading),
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
        if let Some(largest) = self.small(grading.weight, grading.character.number()) {
            let searched = Searched::new(grading.level, self.search);
            return Orbit::all(small_splittings(&searched, Sign::Plus, largest)?, count);
        }
        meter.stage(&format!("modular symbols of {grading}"));
        let space = Arc::new(SymbolSpace::new(&ManinSymbols::new(grading.clone()), Sign::Plus)?);
        let splitting = whole_space::split(&space, self.dimension.unwrap_or(usize::MAX), meter)?;
        meter.stage(&format!("traces and ranks at {grading}"));
        Orbit::all(vec![splitting], count)
    }
}

/// The orbit with this number, from a function that lists those of a scope. Orbits are ordered by
/// dimension first, so a small one is found without splitting the whole space.
pub(crate) fn numbered<T>(
    grading: &Grading,
    number: usize,
    search: SearchMethod,
    list: impl Fn(Scope) -> Result<Vec<T>>,
) -> Result<T> {
    let scope = Scope { dimension: Some(SMALL), search };
    if scope.small(grading.weight, grading.character.number()).is_some()
        && let Some(orbit) = list(scope)?.into_iter().nth(number)
    {
        return Ok(orbit);
    }
    let (all, space) = (list(Scope { dimension: None, search })?, space_label(grading)?);
    let present = match all.len() {
        0 => "no newforms".into(),
        1 => format!("only {space}.a"),
        count => format!("only {space}.a to {space}.{}", letters(count - 1)),
    };
    let cause = format!("there is no orbit {space}.{}: its space has {present}", letters(number));
    all.into_iter().nth(number).ok_or(Error::Input(cause))
}
