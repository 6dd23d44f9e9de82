//! The period maps of orbits. Each sign of modular symbols is split by itself, and the labels pair them.

use std::sync::Arc;

use rayon::prelude::*;

use super::cost::require_room_for_maps;
use super::hecke::HeckeElement;
use super::hecke_ring::HeckeRing;
use super::kernel_orbits::kernel_splittings;
use super::orbit::{Orbit, TRACES};
use super::period_map::PeriodMap;
use super::whole_space;
use crate::homology::manin::integral::IntegralCycles;
use crate::homology::manin::space::SymbolSpace;
use crate::homology::manin::symbols::ManinSymbols;
use crate::homology::relations::Sign;
use crate::newform::method::Searched;
use crate::{Error, Result};

/// An orbit's map of one sign, with an element that generates its Hecke field.
struct Half {
    map: PeriodMap,
    element: HeckeElement,
}

/// The ring of each of some orbits, which came from one search: of small orbits, or of the homology.
pub(super) fn hecke_rings(orbits: &[Orbit]) -> Result<Vec<HeckeRing>> {
    let Some(first) = orbits.first() else { return Ok(Vec::new()) };
    let symbols = match first.splitting.module.whole_space() {
        Some(space) => space.symbols.clone(),
        None => {
            require_room_for_maps(first.grading(), orbits.iter().map(Orbit::dimension).sum())?;
            ManinSymbols::new(first.grading().clone())
        }
    };
    let cycles = IntegralCycles::new(&symbols);
    let of_sign = |sign| halves(orbits, &symbols, &cycles, sign);
    let (plus, minus) = rayon::join(|| of_sign(Sign::Plus), || of_sign(Sign::Minus));
    let ring = |(orbit, plus, minus): (&Orbit, Half, Half)| {
        HeckeRing::new([plus.map, minus.map], orbit.clone(), &plus.element)
    };
    (orbits, plus?, minus?).into_par_iter().map(ring).collect()
}

fn halves(
    orbits: &[Orbit],
    symbols: &Arc<ManinSymbols>,
    cycles: &IntegralCycles,
    sign: Sign,
) -> Result<Vec<Half>> {
    let grading = &symbols.grading;
    let half = |orbit: Option<&Orbit>, space: &Arc<SymbolSpace>| {
        let fault = || Error::Unproved(format!("a period map at {grading} could not be found"));
        let orbit = orbit.ok_or_else(fault)?;
        let map = orbit.functionals(space).and_then(|dual| PeriodMap::new(space, cycles, &dual));
        Ok(Half { map: map.ok_or_else(fault)?, element: orbit.part().element.clone() })
    };
    let whole = orbits[0].splitting.module.whole_space();
    if let Some(space) = whole.filter(|_| sign == Sign::Plus) {
        return orbits.par_iter().map(|orbit| half(Some(orbit), space)).collect();
    }
    let space = Arc::new(SymbolSpace::new(symbols, sign)?);
    let largest = orbits.iter().map(Orbit::dimension).fold(0, usize::max);
    let splittings = match whole {
        Some(_) => vec![whole_space::split(&space, largest, &())?],
        None => kernel_splittings(&Searched::Homology(grading.level), sign, largest)?,
    };
    let twins = Orbit::all(splittings, TRACES)?;
    orbits.par_iter().map(|orbit| half(twins.get(orbit.number), &space)).collect()
}
