//! The points of y² = g(u, v) over ℚ_p and ℝ.
//!
//! Points are only ever drawn at random. No descent here needs to prove that there are none: each knows
//! beforehand how many classes it must find.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::arith::hilbert::square_class;
use crate::arith::random::Random;
use crate::curve::binary_form::{BinaryForm, Substitution};
use crate::flint::ball::Ball;

/// The depths to which the discs round the roots are followed, in turn.
const DEPTHS: [u32; 12] = [4, 8, 16, 16, 32, 32, 64, 64, 128, 256, 1024, 4096];
/// The points that are tried in each disc.
const DRAWS: usize = 8;

/// Three or more (u, v) with g(u, v) > 0, if there is one, for a quartic of full degree with no double root.
pub(super) fn real_points(quartic: &BinaryForm) -> impl Iterator<Item = [BigInt; 2]> {
    let bits = 64 + 8 * quartic.0.iter().map(BigInt::bits).max().unwrap_or(0) as u32;
    let unit = BigInt::from(1) << bits;
    let rounded = |x: Ball| x.times_power_of_two(bits.into()).nearest_integer();
    let mut marks: Vec<BigInt> =
        quartic.complex_roots(2 * bits).iter().filter_map(|root| rounded(root.re())).collect();
    marks.sort_unstable();
    marks.extend(marks.last().map(|last| last + &unit));
    let within = |pair: &[BigInt]| [1, 2, 3].map(|k| &pair[0] * k + &pair[1] * (4 - k));
    let tried: Vec<BigInt> = marks.windows(2).flat_map(within).collect();
    let points = tried.into_iter().map(move |u| [u, &unit * 4]);
    points.filter(|point| quartic.at(point).is_positive())
}

/// Many (u, v) at which a form of even degree is a square in ℚ_p, and not 0. They come from every depth near
/// every root.
pub(super) fn points(form: &BinaryForm, p: &BigInt) -> impl Iterator<Item = [BigInt; 2]> {
    let mut random = Random::new(1);
    let draws = move |disc: Substitution| {
        [(); DRAWS].map(|()| {
            let point = [random.below(1 << 20).into(), 1.into()];
            disc.0.each_ref().map(|row| row.at(&point))
        })
    };
    let is_square = move |point: &[BigInt; 2]| {
        let value = form.at(point);
        !value.is_zero() && square_class(&value, p) == 0
    };
    let discs = DEPTHS.into_iter().flat_map(move |depth| discs(form, p, depth));
    discs.flat_map(draws).filter(is_square)
}

/// ℤ_p, the rest of the line, and within each disc the discs round the roots, breadth first. Each is the
/// image of the (u : 1).
fn discs(form: &BinaryForm, p: &BigInt, depth: u32) -> impl Iterator<Item = Substitution> {
    let whole_line = [Substitution::shift(0.into()), Substitution::near(&None, p)];
    let mut queue = VecDeque::from(whole_line.map(|disc| (disc, 0)));
    let mut last: Option<(Substitution, u32)> = None;
    std::iter::from_fn(move || {
        if let Some((disc, level)) = last.take().filter(|&(_, level)| level < depth) {
            let roots =
                form.of(&disc.0).primitive_at(p).roots(p).into_iter().filter(Option::is_some);
            queue.extend(roots.map(|root| (disc.then(&Substitution::near(&root, p)), level + 1)));
        }
        last = queue.pop_front();
        last.as_ref().map(|(disc, _)| disc.clone())
    })
}
