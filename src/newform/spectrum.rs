//! The integer eigenvalues of T_p on every sign space, from one Krylov sequence.
//!
//! Take b random loops γ, and the intersection numbers Sₖ = ⟨γ⁻, Tᵏ·γ⁺⟩ of their odd and even parts.
//! A Walsh–Hadamard transform over the translates W_Q·γ⁻ splits S into the sequences of the sign spaces.
//! The generator of each on the right presents T on that sign space of H⁺, and the one on the left does
//! so for H⁻, as T is self-adjoint.
//!
//! No generator's degree can exceed the dimension of its sign space. So when the degrees add up to the
//! dimension of the space, which formulas give, the presentations are whole,
//! and every eigenspace is proved to be no larger than they say.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::projector::{largest_sign_space, searched_dimension};
use super::space::{HomologySpace, Side, look_ups};
use crate::arith::matrix::Matrix2;
use crate::arith::random::Random;
use crate::homology::genus::genus;
use crate::homology::loops::Loop;
use crate::homology::operators::AtkinLehner;
use crate::linalg::block::WIDEST;
use crate::linalg::dense::Matrix;
use crate::linalg::field::Field;
use crate::linalg::generator::Generator;
use crate::linalg::krylov::Krylov;
use crate::linalg::lanes::LANES;
use crate::linalg::sparse::{Extension, SparseRows};
use crate::resources::threads;
use crate::{Level, Result};

/// From this genus on, the loops come in multiples of 32, not 16. The vectors no longer fit the
/// nearest caches, and a whole cache line costs little more to fetch than half of one.
const WIDE_FROM_GENUS: u64 = 6000;

/// From this genus on, they come in multiples of 64 if there are two threads. The vectors no longer
/// fit any cache, so each thread should have a whole cache line of them.
const TWO_LINES_FROM_GENUS: u64 = 100_000;

/// Taking 64 loops halves the steps but nearly triples the cost of the generators, so it also needs
/// the largest dimension times `look_ups` to reach this.
const TWO_LINES_FROM_WORK: usize = 300_000;

/// Loops added to the largest old multiplicity and its margin, as room for the cell's newforms.
const SPARE_LOOPS: usize = 6;

/// Tries at a whole spectrum modulo one prime ℓ. Each is larger than the last.
pub(super) const TRIES: usize = 5;
/// The margin on the largest old multiplicity is one part in this many.
const OLD_MARGIN_DIVISOR: usize = 4;
/// After too short a sequence, the guessed dimension grows by one part in this many, and more.
const GROWTH_DIVISOR: usize = 4;

/// How many loops a Krylov sequence takes, and so how long it must be.
#[derive(Debug, Clone, Copy)]
pub(super) struct SequenceShape {
    /// The number b of loops. It must exceed the dimension of every eigenspace in a sign space.
    pub(super) loops: usize,
    /// A guess at the dimension of the largest sign space.
    largest_dimension: usize,
}

impl SequenceShape {
    pub(super) fn new(level: Level, largest_old_multiplicity: usize) -> Self {
        let largest_dimension =
            searched_dimension(level).min(largest_sign_space(level) as u64) as usize;
        let work = largest_dimension * look_ups(level);
        let step = match genus(level) {
            ..WIDE_FROM_GENUS => LANES,
            TWO_LINES_FROM_GENUS.. if work >= TWO_LINES_FROM_WORK && threads::share() > 1 => {
                2 * WIDEST
            }
            _ => WIDEST,
        };
        let margin = largest_old_multiplicity / OLD_MARGIN_DIVISOR + SPARE_LOOPS;
        Self {
            loops: (largest_old_multiplicity + margin).next_multiple_of(step),
            largest_dimension,
        }
    }

    pub(super) fn length(self) -> usize {
        2 * self.largest_dimension.div_ceil(self.loops) + 2
    }
}

/// T_p on the cuspidal homology modulo ℓ, one sign space at a time.
pub(super) struct Spectrum<'a> {
    pub(super) field: &'a Field,
    pub(super) loops: Vec<Loop>,
    /// Each sign space's sequence, with a row for each odd loop and a column for each even one.
    sequences: Vec<Vec<Matrix>>,
    pub(super) plus: Vec<Generator>,
    minus: Vec<OnceLock<Result<Generator>>>,
}

impl<'a> Spectrum<'a> {
    /// The spectrum, if it is proved whole. If not, `shape` is enlarged for the next try.
    pub(super) fn new(
        space: &HomologySpace,
        field: &'a Field,
        shape: &mut SequenceShape,
        random: &mut Random,
    ) -> Result<Option<Self>> {
        let loops: Vec<Loop> =
            (0..shape.loops).map(|_| Loop::random(space.level(), random)).collect();
        let chains: Vec<Vec<Matrix2>> = loops.iter().map(|closed| vec![closed.path()]).collect();
        let krylov = krylov(&space.plus, field, &loops);
        let sequences = sequences_by_signs(&space.plus, field, &krylov, &chains, shape.length());
        let generator = |sequence: &Vec<Matrix>| {
            Generator::of(field, &sequence.iter().map(Matrix::transposed).collect::<Vec<_>>())
        };
        let plus: Vec<Generator> = sequences.par_iter().map(generator).collect::<Result<_>>()?;

        if !plus.iter().all(Generator::is_isolated) {
            shape.largest_dimension += shape.largest_dimension / GROWTH_DIVISOR + shape.loops;
            return Ok(None);
        }
        let degree: usize = plus.iter().map(Generator::degree).sum();
        if degree as u64 != searched_dimension(space.level()) {
            shape.loops *= 2;
            return Ok(None);
        }
        let minus = plus.iter().map(|_| OnceLock::new()).collect();
        Ok(Some(Self { field, loops, sequences, plus, minus }))
    }

    /// T_p on one side, starting from the loops.
    pub(super) fn krylov<'b>(&'b self, side: &'b Side) -> HeckeKrylov<'b> {
        krylov(side, self.field, &self.loops)
    }

    /// The generator for a sign space of H⁻, if it is proved whole.
    pub(super) fn minus(&self, signs: usize) -> Result<Option<&Generator>> {
        if self.minus[signs].get().is_none() {
            // Computed outside the lock, because a thread that waits in rayon takes up other work.
            let _ = self.minus[signs].set(Generator::of(self.field, &self.sequences[signs]));
        }
        let generator = self.minus[signs].wait().as_ref().map_err(Clone::clone)?;
        let is_whole = generator.is_isolated() && generator.degree() == self.plus[signs].degree();
        Ok(is_whole.then_some(generator))
    }
}

type HeckeKrylov<'a> = Krylov<'a, (&'a SparseRows, &'a Extension)>;

fn krylov<'a>(side: &'a Side, field: &'a Field, loops: &[Loop]) -> HeckeKrylov<'a> {
    let start: Vec<_> = loops.iter().map(|path| path.crossings(&side.homology)).collect();
    Krylov::new(field, (&side.hecke, &side.homology.extension), &start)
}

/// For each sign space, the values of the iterates' components in it on `chains` of paths m{0, ∞}.
pub(super) fn sequences_by_signs(
    side: &Side,
    field: &Field,
    krylov: &HeckeKrylov,
    chains: &[Vec<Matrix2>],
    length: usize,
) -> Vec<Vec<Matrix>> {
    let homology = &side.homology;
    let group = AtkinLehner::group(homology.surface.level());
    let translate = |w: AtkinLehner| {
        chains.iter().map(move |chain| {
            chain.iter().flat_map(move |&m| w.image_of_path(m)).map(|x| homology.generator(x))
        })
    };
    let probes: SparseRows = group.iter().copied().flat_map(translate).collect();

    let mut sequences = vec![Vec::with_capacity(length); group.len()];
    for term in krylov.sequence(|block| side.project(field, block), &probes, length) {
        let part = |w: usize| term.slice(w * chains.len()..(w + 1) * chains.len());
        let mut parts: Vec<Matrix> = (0..group.len()).map(part).collect();
        walsh_hadamard(field, &mut parts);
        sequences.iter_mut().zip(parts).for_each(|(sequence, part)| sequence.push(part));
    }
    sequences
}

fn walsh_hadamard(field: &Field, parts: &mut [Matrix]) {
    if parts.len() > 1 {
        let (even, odd) = parts.split_at_mut(parts.len() / 2);
        even.iter_mut().zip(&mut *odd).for_each(|(x, y)| Matrix::butterfly(field, x, y));
        walsh_hadamard(field, even);
        walsh_hadamard(field, odd);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Any of these could have missed a newform.
    #[test]
    fn a_sequence_that_is_too_short_is_not_accepted() {
        let level = Level::new(2003).unwrap();
        let (space, field) = (HomologySpace::new(level), Field::all().next().unwrap());
        let shape = SequenceShape::new(level, 0);
        let is_whole = |mut shape| {
            Spectrum::new(&space, field, &mut shape, &mut Random::new(1)).unwrap().is_some()
        };
        assert!(is_whole(shape));
        for largest_dimension in [1, 16, 32, 48, 64] {
            assert!(!is_whole(SequenceShape { largest_dimension, ..shape }), "{largest_dimension}");
        }
    }
}
