//! Theta series by visiting every lattice point: the method for short or narrow windows.

use rayon::prelude::*;

use super::form::{Line, WeightedForm, ceiling_sqrt};
use super::series::ThetaSeries;

/// The coefficients that one thread keeps in its cache.
pub(super) const PIECE: usize = 1 << 17;

/// Adds the terms with (y, z) ≠ 0 to `window`, whose first entry is that of q^start.
pub(super) fn add_to(series: &ThetaSeries, window: &mut [i32], start: i64) {
    window.par_chunks_mut(PIECE).enumerate().for_each(|(i, piece)| {
        let share = series.forms.len().div_ceil(rayon::current_num_threads()).max(1);
        let first = start + (i * PIECE) as i64;
        let partial = |forms: &[WeightedForm]| {
            let mut sums = vec![0; piece.len()];
            forms.iter().for_each(|form| add_form(series, form, &mut sums, first));
            sums
        };
        for sums in series.forms.par_chunks(share).map(partial).collect::<Vec<_>>() {
            piece.iter_mut().zip(sums).for_each(|(total, sum)| *total = total.wrapping_add(sum));
        }
    });
}

fn add_form(series: &ThetaSeries, form: &WeightedForm, window: &mut [i32], start: i64) {
    crate::resources::team::checkpoint();
    let (modulus, turns) = (form.modulus(), series.orientation_signs.len() as i64);
    let (low, high) = (modulus * start, modulus * (start + window.len() as i64));
    let turn = (form.orientation * modulus % turns) as usize;
    let signs = &series.orientation_signs[..];
    form.for_each_line(1..high / series.period + 1, |Line { value, class, weight }| {
        let rest = series.period * value;
        let (inner, outer) = (ceiling_sqrt(low - rest), ceiling_sqrt(high - rest));
        // The half of the line with t < 0 is counted by its negative.
        for (least, class, weight) in
            [(inner, class, weight), (inner.max(1), -class, weight * series.parity)]
        {
            if least >= outer {
                continue;
            }
            let mut t = least + (class - least).rem_euclid(modulus);
            if t >= outer {
                continue;
            }
            let factor = form.multiplier.wrapping_mul(weight.into());
            let mut index = (t * t + rest - low) / modulus;
            let mut r = (form.orientation * t % turns) as usize;
            while let Some(entry) = window.get_mut(index as usize) {
                *entry = entry.wrapping_add(factor.wrapping_mul(signs[r].into()));
                index += 2 * t + modulus;
                t += modulus;
                r = (r + turn).min((r + turn).wrapping_sub(signs.len()));
            }
        }
    });
}
