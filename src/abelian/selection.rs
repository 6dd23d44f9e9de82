//! The period maps of every orbit of a space, or of one.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::hecke::HeckeElement;
use super::orbits::{TRACES, signs_by_prime};
use super::period_map::PeriodMap;
use super::reduced_field::ReducedField;
use super::small_orbits::{SMALL, with_splittings};
use super::splitting::{Found, Splitting, in_order};
use super::{cost, whole_space};
use crate::homology::manin::dimension::Grading;
use crate::homology::manin::integral::Cycles;
use crate::homology::manin::space::Space;
use crate::homology::relations::Sign;
use crate::newform::method::Searched;
use crate::resources::meter::Meter;
use crate::tables::labels::letters;
use crate::{Error, Result, SearchMethod};

/// Which orbits of a space are wanted.
#[derive(Clone, Copy)]
pub(super) enum Selection {
    All,
    /// That with this number in the LMFDB's order.
    One(usize),
    /// The number and the dimension of one orbit that is known to be small.
    Small(usize, usize),
}

/// What the splitting gives of one orbit.
pub(super) struct Selected<'a> {
    pub(super) number: usize,
    /// Of sign + and −.
    pub(super) maps: [PeriodMap<'a>; 2],
    /// It generates the Hecke field.
    pub(super) element: HeckeElement,
    pub(super) atkin_lehner: Option<BTreeMap<u64, i8>>,
    pub(super) field: Option<ReducedField>,
}

impl Selection {
    /// Refuses what is too large. Orbits are ordered by dimension first, so a small one can be
    /// numbered without splitting the whole space.
    pub(super) fn new(grading: &Grading, number: Option<usize>) -> Result<Self> {
        let mut selection = number.map_or(Self::All, Self::One);
        if let Some(number) =
            number.filter(|_| (grading.weight, grading.character.order()) == (2, 1))
        {
            cost::require_room_for_maps(grading, 1)?;
            let searched = Searched::new(grading.level, SearchMethod::Auto);
            let dimension = with_splittings(&searched, Sign::Plus, SMALL, |splittings| {
                Ok(in_order(splittings, grading, TRACES)?
                    .get(number)
                    .map(|orbit| orbit.system.dimension()))
            })?;
            selection = dimension.map_or(selection, |dimension| Self::Small(number, dimension));
        }
        match selection {
            Self::Small(_, dimension) => cost::require_room_for_maps(grading, dimension)?,
            _ => cost::require_room_for_periods(grading)?,
        }
        Ok(selection)
    }

    /// From the spaces of sign + and −. Each is split by itself, and the traces pair their orbits.
    pub(super) fn orbits<'a>(
        self,
        spaces: &'a [Space<'a>; 2],
        label: &str,
        meter: &dyn Meter,
    ) -> Result<Vec<Selected<'a>>> {
        let (grading, cycles) = (&spaces[0].symbols.grading, Cycles::new(spaces[0].symbols));
        let of_sign = |side: usize, sign: Sign| {
            let space = &spaces[side];
            let maps = |splittings: &[Splitting]| {
                let map = |(number, orbit): (usize, Found)| {
                    let map = orbit
                        .functionals(space)
                        .and_then(|dual| PeriodMap::new(space, &cycles, &dual));
                    let map = map.ok_or_else(|| {
                        Error::Unproved(format!("a period map at {grading} could not be found"))
                    })?;
                    let field = (side == 0 && orbit.system.dimension() <= SMALL)
                        .then(|| ReducedField::of(&orbit.system, &orbit.system.coefficients(1)));
                    Ok((
                        map,
                        (
                            number,
                            orbit.part.element.clone(),
                            signs_by_prime(&orbit, grading.level),
                            field.flatten(),
                        ),
                    ))
                };
                self.among(in_order(splittings, grading, TRACES)?, label)?
                    .into_par_iter()
                    .map(map)
                    .collect::<Result<Vec<_>>>()
            };
            match self {
                Self::Small(_, dimension) => {
                    with_splittings(&Searched::Homology(grading.level), sign, dimension, maps)
                }
                _ => maps(&[whole_space::split(space, usize::MAX, meter)?]),
            }
        };
        let (plus, minus) = rayon::join(|| of_sign(0, Sign::Plus), || of_sign(1, Sign::Minus));
        let paired = |((plus, (number, element, atkin_lehner, field)), (minus, _))| Selected {
            number,
            maps: [plus, minus],
            element,
            atkin_lehner,
            field,
        };
        Ok(plus?.into_iter().zip(minus?).map(paired).collect())
    }

    fn among<T>(self, orbits: Vec<T>, label: &str) -> Result<Vec<(usize, T)>> {
        let (count, numbered) = (orbits.len(), orbits.into_iter().enumerate());
        match self {
            Self::All => Ok(numbered.collect()),
            Self::One(number) | Self::Small(number, _) if number < count => {
                Ok(numbered.skip(number).take(1).collect())
            }
            Self::One(number) | Self::Small(number, _) => Err(missing(label, number, count)),
        }
    }
}

/// The refusal of the orbit with this number in the space with this label, which has `count`.
pub(super) fn missing(space: &str, number: usize, count: usize) -> Error {
    let present = match count {
        0 => "no newforms".into(),
        1 => format!("only {space}.a"),
        _ => format!("only {space}.a to {space}.{}", letters(count - 1)),
    };
    Error::Input(format!("there is no orbit {space}.{}: its space has {present}", letters(number)))
}
