//! The Hecke kernel on its own, for `benches/kernel.rs`.

use crate::Level;
use crate::linalg::block::{Block, WIDEST};
use crate::linalg::field::Field;
use crate::newform::space::HomologySpace;

/// Hands `time` one Krylov step at this level, with the step's count of look-ups and the bytes that
/// they range over.
pub fn with_hecke_step(level: Level, time: impl FnOnce(&mut dyn FnMut(), usize, usize)) {
    let side = HomologySpace::new(level).plus;
    let extension = &side.homology.extension;
    let modulus = Field::all().next().expect("there are several").modulus();
    let mut block = Block::zero(extension.len(), WIDEST);
    let mut step = || {
        block.apply(modulus, &side.hecke);
        block.extend(modulus, extension);
    };
    let terms: usize = side.hecke.rows(0..side.hecke.len()).map(<[_]>::len).sum();
    let bytes = extension.len() * WIDEST * size_of::<i16>();
    time(&mut step, terms + 2 * extension.sums().len(), bytes);
}
