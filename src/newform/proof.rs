//! From lines modulo ℓ to eigenvectors over ℤ, proved.
//!
//! A cell, or its new part, is a space E that every Hecke operator preserves, and a vector is
//! checked to lie in it on every coordinate. The further T_p need only be checked on the *faithful*
//! coordinates, a sample that determines any vector of E modulo ℓ: if (T_p − a)v were a nonzero
//! vector of E, its primitive multiple would reduce to a nonzero vector modulo ℓ that vanished on
//! them all. Together the conditions leave a line modulo ℓ, so at most a line over ℚ, and v is an
//! eigenvector of all the T_p. It is new: either its traces vanish, or no rational oldform meets
//! those conditions.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use rayon::prelude::*;

use super::cell::Cell;
use super::hecke_module::{HeckeModule, Lift};
use super::splitting::{Candidate, Lines};
use crate::Result;
use crate::linalg::lift::Line;
use crate::linalg::sparse::{ABREAST, SparseRows};

/// Lines that did not lift to ℤ, perhaps because their entries are too large for one prime. They
/// are kept to be combined with those modulo a later ℓ.
#[derive(Default)]
pub(super) struct Unlifted(HashMap<Cell, Vec<Line>>);

/// For each candidate, its eigenvector on all the coordinates, if one is found and proved.
pub(super) fn prove(
    module: &impl HeckeModule,
    lines: &Lines,
    unlifted: &mut Unlifted,
) -> Result<Vec<Option<Vec<i32>>>> {
    let Lines { candidates, faithful } = lines;
    let mut images: HashMap<u64, SparseRows> = HashMap::new();
    for &(p, _) in candidates.iter().flat_map(|candidate| &candidate.eigenvalues) {
        if let Entry::Vacant(place) = images.entry(p) {
            place.insert(module.hecke_rows(p, faithful)?);
        }
    }
    let checked = |lines: &[(&Candidate, Option<&Line>)]| -> Vec<Option<Vec<i32>>> {
        let lift = |&(candidate, line): &(&Candidate, Option<&Line>)| {
            let Candidate { cell, has_oldforms, .. } = *candidate;
            Some(Lift { cell, has_oldforms, free: line?.smallest_multiple()? })
        };
        let lifts: Vec<Option<Lift>> = lines.iter().map(lift).collect();
        let is_lifted: Vec<bool> = lifts.iter().map(Option::is_some).collect();
        let mut vectors = module.in_cells(&Vec::from_iter(lifts.into_iter().flatten())).into_iter();
        let with_eigenvalues = |((candidate, _), is_lifted): (&(&Candidate, _), bool)| {
            let vector = is_lifted.then(|| vectors.next())???;
            let has_eigenvalue = |&(p, a): &(u64, i32)| {
                let values = faithful.iter().map(|&place| i64::from(vector[1 + place]));
                images[&p].values_in(&vector).eq(values.map(|value| i64::from(a) * value))
            };
            candidate.eigenvalues.iter().all(has_eigenvalue).then_some(vector)
        };
        lines.iter().zip(is_lifted).map(with_eigenvalues).collect()
    };
    let own: Vec<_> =
        candidates.iter().map(|candidate| (candidate, candidate.line.as_ref())).collect();
    let mut vectors: Vec<_> = own.par_chunks(ABREAST).flat_map_iter(checked).collect();
    let unproved = candidates.iter().zip(&mut vectors).filter(|(_, vector)| vector.is_none());
    for (candidate, vector) in unproved {
        let earlier = unlifted.0.get(&candidate.cell).into_iter().flatten();
        let mut combined = earlier.filter_map(|old| old.combined(candidate.line.as_ref()?));
        *vector = combined.find_map(|line| checked(&[(candidate, Some(&line))]).pop()?);
    }
    for (candidate, _) in candidates.iter().zip(&vectors).filter(|(_, vector)| vector.is_none()) {
        unlifted.0.entry(candidate.cell).or_default().extend(candidate.line.clone());
    }
    Ok(vectors)
}
