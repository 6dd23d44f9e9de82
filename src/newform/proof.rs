//! From lines modulo ℓ to eigenvectors over ℤ, proved.
//!
//! A candidate's conditions cut out a space that every Hecke operator preserves, and whose dimension
//! over ℚ is at most its dimension modulo ℓ, which is 1. So an integer vector that meets them
//! exactly is an eigenvector of them all. It is new: either its traces vanish, or its cell has no
//! rational oldform.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::space::{Cell, Side, Space};
use super::splitting::Candidate;
use crate::linalg::lift::Line;
use crate::linalg::sparse::SparseRows;

/// Rows of T_p built at a time, to bound the memory at large p.
const ROWS: usize = 1024;

/// The lines of one side whose entries may have been too large for a single prime.
#[derive(Default)]
pub(super) struct Unlifted(HashMap<Cell, Vec<Line>>);

/// For each candidate, its eigenvector on all the generators, if one is found and proved.
pub(super) fn prove(
    space: &Space,
    side: &Side,
    candidates: &[Candidate],
    unlifted: &mut Unlifted,
) -> Vec<Option<Vec<i32>>> {
    let lift = |candidate: &Candidate| {
        let line = candidate.line.as_ref()?;
        let earlier = unlifted.0.get(&candidate.cell).into_iter().flatten();
        let checked = |line: &Line| {
            let vector = side.homology.extension.extend(&line.smallest_multiple()?)?;
            lies_in_cell(space, side, candidate, &vector).then_some(vector)
        };
        checked(line)
            .or_else(|| earlier.filter_map(|old| old.combined(line)).find_map(|l| checked(&l)))
    };
    let mut vectors: Vec<Option<Vec<i32>>> = candidates.par_iter().map(lift).collect();

    let primes: BTreeSet<u64> =
        candidates.iter().flat_map(|c| &c.eigenvalues).map(|&(p, _)| p).collect();
    for p in primes {
        for failed in failures(side, p, candidates, &vectors) {
            vectors[failed] = None;
        }
    }
    for (candidate, _) in candidates.iter().zip(&vectors).filter(|(_, vector)| vector.is_none()) {
        unlifted.0.entry(candidate.cell).or_default().extend(candidate.line.clone());
    }
    vectors
}

/// Whether the vector is a functional with the eigenvalues of the cell, and new if that is in doubt.
fn lies_in_cell(space: &Space, side: &Side, candidate: &Candidate, vector: &[i32]) -> bool {
    let homology = &side.homology;
    let has_sign = |(i, w)| is_eigenvector(w, 0, candidate.cell.sign(i).into(), vector);
    let trace = |fibre: &[u32]| -> i64 {
        fibre.iter().map(|&slot| homology.in_slot(slot).value_in(vector)).sum()
    };
    let is_new = || space.fibres().iter().all(|f| (0..f.len()).all(|i| trace(f.get(i)) == 0));
    homology.constraints.values_in(vector).all(|value| value == 0)
        && is_eigenvector(&side.hecke, 0, candidate.cell.ap, vector)
        && side.involutions().iter().enumerate().all(has_sign)
        && (!candidate.has_oldforms || is_new())
}

/// The candidates whose vectors lack the eigenvalue of T_p that they claim.
fn failures(
    side: &Side,
    p: u64,
    candidates: &[Candidate],
    vectors: &[Option<Vec<i32>>],
) -> Vec<usize> {
    let claims: Vec<(usize, i32, &Vec<i32>)> = (candidates.iter().zip(vectors).enumerate())
        .filter_map(|(i, (candidate, vector))| {
            let &(_, a) = candidate.eigenvalues.iter().find(|&&(prime, _)| prime == p)?;
            Some((i, a, vector.as_ref()?))
        })
        .collect();
    let chunks = side.homology.free_symbols.par_chunks(ROWS).enumerate();
    let failed = chunks.flat_map_iter(|(chunk, symbols)| {
        let rows = side.homology.hecke_rows(p, symbols);
        let failed =
            claims.iter().filter(move |(_, a, v)| !is_eigenvector(&rows, chunk * ROWS, *a, v));
        failed.map(|claim| claim.0)
    });
    failed.collect()
}

/// Whether an operator multiplies the vector by a, at the free generators after the first `skip`.
fn is_eigenvector(rows: &SparseRows, skip: usize, a: i32, vector: &[i32]) -> bool {
    rows.values_in(vector).zip(&vector[1 + skip..]).all(|(x, &y)| x == i64::from(a) * i64::from(y))
}
