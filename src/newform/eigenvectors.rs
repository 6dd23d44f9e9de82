//! From eigenspaces modulo ℓ to proved eigenvectors, on one side of the homology.

use rayon::prelude::*;

use super::cell::Cell;
use super::hecke_module::{HeckeModule, Lift};
use super::proof::{Unlifted, prove};
use super::sieve::Sieve;
use super::space::Side;
use super::spectrum::Spectrum;
use super::splitting::{Batch, Candidate, Eigenspace, sample, split};
use crate::Result;
use crate::arith::random::Random;
use crate::homology::operators::Fibres;
use crate::linalg::block::WIDEST;
use crate::linalg::dense::Matrix;
use crate::linalg::sparse::{ABREAST, SparseRows, Term};

/// The only line of its cell that can hold a newform with these eigenvalues.
pub(super) struct Found {
    pub(super) cell: Cell,
    pub(super) eigenvalues: Vec<(u64, i32)>,
    /// The eigenvector over ℤ, unless it could not be proved modulo this prime.
    pub(super) vector: Option<Vec<i32>>,
}

/// What one side keeps from one batch and prime ℓ to the next.
pub(super) struct Solver {
    random: Random,
    unlifted: Unlifted,
    sieve: Option<Sieve>,
}

impl Solver {
    pub(super) fn new(seed: u64) -> Self {
        Self { random: Random::new(seed), unlifted: Unlifted::default(), sieve: None }
    }

    /// Drops the sieve of the last spectrum, and starts an empty one if sieving `pays`.
    pub(super) fn renew_sieve(&mut self, pays: bool) {
        self.sieve = pays.then(Sieve::default);
    }

    /// Removes oldforms from the eigenspaces, if there is a sieve.
    pub(super) fn sift(
        &mut self,
        side: &Side,
        spectrum: &Spectrum,
        eigenspaces: &mut [Eigenspace],
    ) {
        if let Some(sieve) = &mut self.sieve {
            sieve.apply(side, spectrum, eigenspaces, &mut self.random);
        }
    }

    /// Every line in the eigenspaces that can hold a rational newform, but for those that are known.
    pub(super) fn solve(
        &mut self,
        side: &Side,
        spectrum: &Spectrum,
        eigenspaces: &[Eigenspace],
        mut is_known: impl FnMut(&Candidate) -> bool,
    ) -> Result<Vec<Found>> {
        let level = side.homology.surface.level();
        let traces = |size, random: &mut Random| Some(side.sampled_traces(size, random));
        let batch = vectors_of(side, spectrum, eigenspaces);
        let mut lines = split(side, level, eigenspaces, &batch, traces, &mut self.random)?;
        drop(batch);
        lines.candidates.retain(|candidate| candidate.line.is_none() || !is_known(candidate));
        let vectors = prove(side, &lines, &mut self.unlifted)?;
        let found =
            |(Candidate { cell, eigenvalues, .. }, vector)| Found { cell, eigenvalues, vector };
        Ok(lines.candidates.into_iter().zip(vectors).map(found).collect())
    }
}

/// Applies the polynomials to the loops, and projects each vector to its cell's Atkin–Lehner signs.
pub(super) fn vectors_of<'a>(
    side: &Side,
    spectrum: &Spectrum<'a>,
    eigenspaces: &[Eigenspace],
) -> Batch<'a> {
    let (polynomials, cells): (Vec<&Matrix>, Vec<Cell>) = (eigenspaces.iter())
        .flat_map(|eigenspace| eigenspace.polynomials.iter().map(|g| (g, eigenspace.cell)))
        .unzip();
    let (mut blocks, involutions) =
        rayon::join(|| spectrum.krylov(side).evaluate(&polynomials), || side.involutions());
    let (field, extension) = (spectrum.field, &side.homology.extension);
    blocks.par_iter_mut().zip(cells.par_chunks(WIDEST)).for_each(|(block, cells)| {
        side.project(field, block);
        for (i, involution) in involutions.iter().enumerate() {
            let sign = |lane| cells.get(lane).map_or(1, |cell: &Cell| cell.sign(i).into());
            block.mix(field, extension, involution, 1, sign);
        }
    });
    Batch { field, blocks }
}

impl Side {
    /// Extends each lift to all generators. It gives `None` unless, over ℤ, the vector obeys the
    /// relations, has its cell's W_q eigenvalues (and a_p, if `hecke` is given), and has zero
    /// traces.
    fn checked(&self, lifts: &[Lift], hecke: Option<&SparseRows>) -> Vec<Option<Vec<i32>>> {
        let homology = &self.homology;
        let mut vectors: Vec<_> =
            lifts.iter().map(|lift| homology.extension.extend(&lift.free)).collect();
        let mut abreast = vec![[0; ABREAST]; homology.extension.len()];
        for (i, lanes) in abreast.iter_mut().enumerate() {
            for (x, vector) in lanes.iter_mut().zip(&vectors) {
                *x = vector.as_ref().map_or(0, |v| v[i]);
            }
        }
        let lanes = |entry: &dyn Fn(Cell) -> i32| {
            std::array::from_fn(|i| lifts.get(i).map_or(0, |lift| entry(lift.cell)))
        };
        let traces = |fibres: &Fibres| -> SparseRows {
            (0..fibres.len()).map(|i| self.trace(fibres.get(i))).collect()
        };
        // A vector that shares its cell with no oldform is new, and so passes the traces anyway.
        let others = lifts.iter().any(|lift| lift.has_oldforms).then(|| self.fibres());
        let fibres = self.projected_fibres().iter().chain(others.into_iter().flatten());
        let has_signs = |(i, w): (usize, &SparseRows)| {
            w.multiplies(&abreast, Some(&lanes(&|cell| cell.sign(i).into())))
        };
        let outcomes = [homology.constraints.multiplies(&abreast, None)]
            .into_iter()
            .chain(hecke.map(|rows| rows.multiplies(&abreast, Some(&lanes(&|cell| cell.ap)))))
            .chain(self.involutions().into_iter().enumerate().map(has_signs))
            .chain(fibres.map(|fibres| traces(fibres).multiplies(&abreast, None)));
        for holds in outcomes {
            let failed = vectors.iter_mut().zip(holds).filter(|(_, holds)| !holds);
            failed.for_each(|(vector, _)| *vector = None);
        }
        vectors
    }

    fn sampled_traces(&self, size: usize, random: &mut Random) -> SparseRows {
        let mut chosen = Vec::new();
        for fibres in self.fibres() {
            chosen.extend(sample(fibres.len(), size, random).map(|i| fibres.get(i)));
        }
        chosen.iter().map(|fibre| self.trace(fibre)).collect()
    }

    /// The generators in a fibre, whose sum is a trace.
    fn trace(&self, fibre: &[u32]) -> impl Iterator<Item = Term> {
        fibre.iter().map(|&slot| self.homology.in_slot(slot))
    }
}

/// The functionals on one side of the homology. Traces to lower levels remove their oldforms.
impl HeckeModule for Side {
    fn dimension(&self) -> usize {
        self.homology.extension.free()
    }

    fn hecke_rows(&self, p: u64, places: &[usize]) -> Result<SparseRows> {
        let symbols: Vec<_> = places.iter().map(|&i| self.homology.free_symbols[i]).collect();
        Ok(self.homology.hecke_rows(p, &symbols))
    }

    fn in_cells(&self, lifts: &[Lift]) -> Vec<Option<Vec<i32>>> {
        self.checked(lifts, Some(&self.hecke))
    }

    fn in_sign_spaces(&self, lifts: &[Lift]) -> Vec<Option<Vec<i32>>> {
        self.checked(lifts, None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::linalg::field::Field;
    use crate::linalg::lift::Line;
    use crate::newform::database::MemoryDatabase;
    use crate::newform::eigenform::Eigenform;
    use crate::newform::explanation::Explanation;
    use crate::newform::search::{Goal, search_homology};
    use crate::newform::space::HomologySpace;
    use crate::newform::splitting::Lines;

    fn plus_vector(level: Level) -> Vec<i32> {
        let vectors = |_: &HomologySpace, forms: &mut [Eigenform], _: &mut Explanation| {
            Ok(forms.iter().map(|form| form.plus.clone()).collect())
        };
        let (database, explanation) = (MemoryDatabase::default(), &mut Explanation::new(false));
        let found = search_homology(level, &database, Goal::default(), explanation, vectors);
        found.unwrap().1.remove(0)
    }

    #[test]
    fn only_a_true_claim_is_proved() {
        // 33a has a_2 = 1, a_5 = −2, and W = +1 at 3 and −1 at 11.
        let level = Level::new(33).unwrap();
        let space = HomologySpace::new(level);
        let free = space.plus.homology.extension.free();
        let is_proved = |vector: &[i32], signs: [i8; 2], a2, a5| {
            let entries = vector[1..=free].iter().map(|&x| x as i16);
            let line = Some(Line::new(Field::all().next().unwrap(), entries));
            let cell = Cell::new(&signs, a2);
            let claim = Candidate { cell, has_oldforms: true, eigenvalues: vec![(5, a5)], line };
            let lines = Lines { candidates: vec![claim], faithful: (0..free).collect() };
            prove(&*space.plus, &lines, &mut Unlifted::default()).unwrap()[0].is_some()
        };
        let mut vector = plus_vector(level);
        assert!(is_proved(&vector, [1, -1], 1, -2));
        assert!(!is_proved(&vector, [-1, -1], 1, -2));
        assert!(!is_proved(&vector, [1, -1], 2, -2));
        assert!(!is_proved(&vector, [1, -1], 1, 2));
        vector[1] += 1;
        assert!(!is_proved(&vector, [1, -1], 1, -2));
    }
}
