//! The projection onto the forms that are new at q, where q² | N.
//!
//! Let P be the average over the fibres above level N/q, and P′ = W_q·P·W_q. The q-new forms are
//! those that both kill. In the Bruhat–Tits tree the two average over the first and the last step of
//! a path of length e = ord_q N. For e ≥ 3 those steps are independent, so the projector is
//! (1 − P)(1 − P′). For e = 2 they must differ, and the two images meet at an angle of cosine 1/q:
//! the projector is a multiple of (1 − P)(q² − 1 − q²P′)(1 − P). For e = 1 the angle depends on a_q,
//! and no short formula exists.
//!
//! Starting from projected vectors makes the Krylov sequence 3 or 4 times shorter when 4 | N, and
//! more than twice as short when 9 | N. It also removes the oldclasses of high multiplicity.

use crate::Level;
use crate::homology::genus::dimension_new_at;
use crate::homology::relations::Homology;
use crate::linalg::block::Block;
use crate::linalg::field::Field;
use crate::linalg::sparse::{Extension, SparseRows};

/// Beyond this the oldforms are too few to pay for fibres of size q.
const LARGEST_PRIME: u64 = 50;
/// Scales the allowance for a sign space to be larger than its share of the dimension.
const SPREAD_FACTOR: f64 = 1.5;

/// Whether the search at this level sees only forms that are new at q.
pub(super) fn is_projected(level: Level, q: u64) -> bool {
    q <= LARGEST_PRIME && level.get().is_multiple_of(q * q)
}

/// The dimension of the cusp forms that the search sees.
pub(crate) fn searched_dimension(level: Level) -> u64 {
    dimension_new_at(level, |q| is_projected(level, q))
}

/// About the dimension of the largest sign space among those forms.
pub(crate) fn largest_sign_space(level: Level) -> f64 {
    let (mut share, mut spread) = (searched_dimension(level) as f64, SPREAD_FACTOR);
    for (q, e) in level.factors() {
        // On the forms new at q², W has trace −1 for every q² − q − 1 of their dimension.
        let is_lopsided = e == 2 && is_projected(level, q);
        share *= if is_lopsided { (q * q - q) as f64 / (q * q - q - 1) as f64 / 2.0 } else { 0.5 };
        // The rest of the traces of the W_Q count fixed points: about √Q each.
        spread *= (q.pow(e) as f64).sqrt() / 2.0 + 0.5;
    }
    share + spread
}

/// The projector at one prime, on one side of the homology.
pub(super) struct Projector {
    /// The place of q among the bad primes.
    pub(super) place: usize,
    q: i16,
    exponent: u32,
    /// q·P.
    fibre_sums: SparseRows,
}

impl Projector {
    pub(super) fn all(homology: &Homology) -> Vec<Self> {
        let level = homology.surface.level();
        let at = |(place, (q, exponent)): (usize, (u64, u32))| {
            let projector =
                || Self { place, q: q as i16, exponent, fibre_sums: homology.fibre_rows(q) };
            is_projected(level, q).then(projector)
        };
        level.factors().into_iter().enumerate().filter_map(at).collect()
    }

    /// Applies a nonzero multiple of the projector, given W_q.
    pub(super) fn apply(
        &self,
        field: &Field,
        extension: &Extension,
        involution: &SparseRows,
        block: &mut Block,
    ) {
        let Self { q, fibre_sums: sums, .. } = self;
        let (first, flip) = ((sums, *q, -1), (involution, 0, 1));
        let steps = match self.exponent {
            2 => vec![first, flip, (sums, q * q - 1, -q), flip, first],
            _ => vec![first, flip, first, flip],
        };
        for (operator, keep, weight) in steps {
            block.mix(field, extension, operator, keep, |_| weight);
        }
    }
}
