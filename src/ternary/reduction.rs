//! Minkowski reduction of many forms abreast, without branches.
//!
//! The entries are integers held in `f64`. No step makes a basis vector longer, so every sum and
//! product in a Gram matrix is exact if the norms start below 2⁵⁰. Only the quotients that choose a
//! step are rounded. A radical vector can grow and shrink again, so its size is watched.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use super::form::TernaryForm;
use crate::arith::lanes::{ROUNDER, nearest};

/// The forms in a group, which is one loop of vector instructions.
pub(super) const GROUP: usize = 8;

/// If a coordinate is below 2⁵¹ before and after a step, the step was exact. This is the square.
const EXACT_SQUARE: f64 = (1u128 << 102) as f64;

/// Forms side by side.
pub(super) type Group = TernaryForm<[f64; GROUP]>;

impl Group {
    /// A reduced form, in every lane.
    pub(super) const FILLER: Self =
        Self { norms: [[2.0; GROUP]; 3], products: [[0.0; GROUP]; 3], radical: [[0.0; GROUP]; 3] };

    #[inline(always)]
    pub(super) fn lane(&self, i: usize) -> TernaryForm<f64> {
        let each = |[x, y, z]: &[[f64; GROUP]; 3]| [x[i], y[i], z[i]];
        TernaryForm {
            norms: each(&self.norms),
            products: each(&self.products),
            radical: each(&self.radical),
        }
    }

    #[inline(always)]
    pub(super) fn set_lane(&mut self, i: usize, form: TernaryForm<f64>) {
        for j in 0..3 {
            self.norms[j][i] = form.norms[j];
            self.products[j][i] = form.products[j];
            self.radical[j][i] = form.radical[j];
        }
    }
}

/// The nearest integer to x, for |x| < 2⁵¹. It is faster than a cast with `as`.
#[inline(always)]
pub(super) fn word(x: f64) -> i64 {
    (x + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

/// Reduces each form, with signs such that the first basis vector has products ≥ 0 with the others.
/// For p-neighbours `skew` is p. It only sets the number of preliminary rounds.
///
/// Returns whether the radical vectors, which must start below 2⁵¹, stayed exact.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn reduce(groups: &mut [Group], skew: u64) -> bool {
    reduce_with::<{ target_cfg_f!(target_feature = "fma") }>(groups, skew)
}

/// Calls `$step` on each form. Steps are kept short, so that the processor can overlap the work on
/// many groups: within one group, each instruction waits for the one before.
///
/// With `$squares`, the step returns a number, which is added to that lane of it.
macro_rules! each_form {
    ($groups:expr, |$form:ident| $step:block) => {
        for group in $groups {
            for lane in 0..GROUP {
                let $form = &mut group.lane(lane);
                $step;
                group.set_lane(lane, *$form);
            }
        }
    };
    ($groups:expr, $squares:ident += |$form:ident| $step:block) => {
        for group in $groups {
            for lane in 0..GROUP {
                let $form = &mut group.lane(lane);
                $squares[lane] += $step;
                group.set_lane(lane, *$form);
            }
        }
    };
}

#[inline(always)]
fn reduce_with<const FUSED: bool>(groups: &mut [Group], skew: u64) -> bool {
    // Each step returns the squares of the radical coordinates that it wrote.
    let mut squares = [0.0; GROUP];
    // These rounds are cheap, since they sort nothing, and leave most forms nearly reduced.
    for _ in 0..skew.ilog2().div_ceil(2) {
        each_form!(&mut *groups, squares += |form| { shorten_others::<FUSED>(form, 0) });
        each_form!(&mut *groups, squares += |form| { shorten_others::<FUSED>(form, 1) });
        each_form!(&mut *groups, squares += |form| { shorten_others::<FUSED>(form, 2) });
    }
    // Semaev's greedy algorithm. A round that leaves the norms ascending has reduced the form.
    let mut pending: Vec<&mut Group> = groups.iter_mut().collect();
    while !pending.is_empty() {
        each_form!(&mut pending, |form| {
            sort_pair(form, 0, 1);
            sort_pair(form, 1, 2);
            sort_pair(form, 0, 1);
        });
        each_form!(&mut pending, squares += |form| { shorten::<FUSED>(form, 1, 0) });
        each_form!(&mut pending, squares += |form| { shorten_third::<FUSED>(form) });
        let mut kept = 0;
        for i in 0..pending.len() {
            let [a, b, c] = &pending[i].norms;
            // The top bit is set if a difference is negative: some form's norms are not ascending.
            let disorder = (0..GROUP)
                .fold(0, |bits, j| bits | (b[j] - a[j]).to_bits() | (c[j] - b[j]).to_bits());
            pending.swap(kept, i);
            kept += (disorder >> 63) as usize;
        }
        pending.truncate(kept);
    }
    each_form!(groups, |form| { normalise_signs(form) });
    squares.iter().all(|&sum| sum < EXACT_SQUARE)
}

/// x − k·y.
#[inline(always)]
fn less<const FUSED: bool>(x: f64, k: f64, y: f64) -> f64 {
    if FUSED { (-k).mul_add(y, x) } else { x - k * y }
}

/// Makes basis vector i as short as multiples of basis vector j can.
#[inline(always)]
fn shorten<const FUSED: bool>(form: &mut TernaryForm<f64>, i: usize, j: usize) -> f64 {
    subtract::<FUSED>(form, i, j, nearest(form.products[3 - i - j] / form.norms[j]))
}

#[inline(always)]
fn shorten_others<const FUSED: bool>(form: &mut TernaryForm<f64>, j: usize) -> f64 {
    let (first, second, reciprocal) = ((j + 1) % 3, (j + 2) % 3, 1.0 / form.norms[j]);
    let multiples = [form.products[second], form.products[first]]
        .map(|x| less::<FUSED>(ROUNDER, -x, reciprocal) - ROUNDER);
    subtract::<FUSED>(form, first, j, multiples[0])
        + subtract::<FUSED>(form, second, j, multiples[1])
}

/// Subtracts from the third basis vector the closest vector in the span of the first two, if those
/// are reduced.
#[inline(always)]
fn shorten_third<const FUSED: bool>(form: &mut TernaryForm<f64>) -> f64 {
    let less = less::<FUSED>;
    let ([a, b, _], [r, s, t]) = (form.norms, form.products);
    // The closest vector lies on one of the two nearest lines.
    let height = less(a * r, s, t) / less(a * b, t, t);
    let lower = if t.abs() + t.abs() <= b { nearest(height - 0.5) } else { 0.0 };
    let over_a = 1.0 / a;
    let on_line = |y: f64| {
        let s = less(s, y, t);
        let x = less(ROUNDER, -s, over_a) - ROUNDER;
        (x, less(y * less(r + r, y, b), -x, less(s + s, x, a)))
    };
    let (first, second) = (on_line(lower), on_line(lower + 1.0));
    let (x, y) = if second.1 > first.1 { (second.0, lower + 1.0) } else { (first.0, lower) };
    subtract::<FUSED>(form, 2, 1, y) + subtract::<FUSED>(form, 2, 0, x)
}

/// Takes k times basis vector j from basis vector i. Returns the square of the new radical coordinate.
#[inline(always)]
fn subtract<const FUSED: bool>(form: &mut TernaryForm<f64>, i: usize, j: usize, k: f64) -> f64 {
    let (less, third) = (less::<FUSED>, 3 - i - j);
    let product = less(form.products[third], k, form.norms[j]);
    form.norms[i] = less(form.norms[i], k, form.products[third] + product);
    form.products[third] = product;
    form.products[j] = less(form.products[j], k, form.products[i]);
    form.radical[j] = less(form.radical[j], -k, form.radical[i]);
    form.radical[j] * form.radical[j]
}

/// Exchanges two basis vectors if the first is the longer, and then negates all three.
#[inline(always)]
fn sort_pair(form: &mut TernaryForm<f64>, i: usize, j: usize) {
    let is_longer = form.norms[i] > form.norms[j];
    let choose = |exchanged: f64, kept: f64| if is_longer { exchanged } else { kept };
    for list in [&mut form.norms, &mut form.products, &mut form.radical] {
        (list[i], list[j]) = (choose(list[j], list[i]), choose(list[i], list[j]));
    }
    for x in &mut form.radical {
        *x = choose(-*x, *x);
    }
}

/// Negates the second and the third vector as needed, and all three if that turned the orientation.
#[inline(always)]
fn normalise_signs(form: &mut TernaryForm<f64>) {
    let [r, s, t] = form.products;
    let sign = |x: f64| if x < 0.0 { -1.0 } else { 1.0 };
    let (second, third) = (sign(t), sign(s));
    form.products = [r * second * third, s * third, t * second];
    let [x, y, z] = form.radical;
    form.radical = [x * second * third, y * third, z * second];
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn both_paths_undo_any_change_of_basis() {
        let reduced = TernaryForm {
            norms: [10.0, 14.0, 22.0],
            products: [-2.0, 4.0, 3.0],
            radical: [5.0, 7.0, 11.0],
        };
        let (mut random, mut groups) = (Random::new(3), [Group::FILLER; 20]);
        each_form!(&mut groups, |form| {
            *form = reduced;
            for _ in 0..random.below(12) {
                let i = random.below(3) as usize;
                let j = (i + 1 + random.below(2) as usize) % 3;
                subtract::<false>(form, i, j, random.below(7) as f64 - 3.0);
            }
        });
        let mut portable = groups;
        assert!(reduce(&mut groups, 100) && reduce_with::<false>(&mut portable, 1));
        for group in groups.iter().chain(&portable) {
            assert!((0..GROUP).all(|lane| group.lane(lane) == reduced), "{group:?}");
        }
    }

    #[test]
    fn a_radical_vector_that_outgrows_its_bits_is_reported() {
        for (size, is_exact) in [(1e9, true), (1e12, false)] {
            let mut form = Group::FILLER.lane(0);
            subtract::<false>(&mut form, 1, 0, 1e5);
            form.radical = [1.0, size + 1.0, 1.0];
            let mut group = Group::FILLER;
            group.set_lane(3, form);
            assert_eq!(reduce(&mut [group], 2), is_exact);
            assert_eq!(reduce_with::<false>(&mut [group], 2), is_exact);
        }
    }
}
