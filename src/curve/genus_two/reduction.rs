//! A sextic form with small coefficients, in its class under GL₂(ℤ).

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::curve::binary_form::{BinaryForm, Substitution};

/// The last steps try every matrix with entries up to this.
const REACH: i64 = 2;

/// The form must have no double root.
pub(super) fn reduced(form: BinaryForm) -> BinaryForm {
    let substitution =
        |rows: [[i64; 2]; 2]| Substitution::new(rows.map(|row| row.map(BigInt::from)));
    let mut moved = (0..).map(|n| form.of(&substitution([[1, 0], [n, 1]]).0));
    let finite = moved.find(|form| !form.0[0].is_zero()).expect("it has only six roots");
    let mut best = finite.covariant_reduction().map_or(form.clone(), |change| finite.of(&change.0));

    let rows = || (-REACH..=REACH).flat_map(|a| (-REACH..=REACH).map(move |b| [a, b]));
    let matrices = rows().flat_map(|top| rows().map(move |bottom| [top, bottom]));
    let is_unit = |&[[a, b], [c, d]]: &[[i64; 2]; 2]| (a * d - b * c).abs() == 1 && [a, b] > [0, 0];
    let steps = Vec::from_iter(matrices.filter(is_unit).map(substitution));
    loop {
        let next =
            steps.iter().map(|step| best.of(&step.0)).min_by_key(size).expect("there are steps");
        if next == best {
            return best;
        }
        best = next;
    }
}

/// Ties go to the form with the smaller leading coefficients, and then to positive ones.
fn size(form: &BinaryForm) -> (BigInt, Vec<BigInt>, Vec<bool>) {
    let sizes = Vec::from_iter(form.0.iter().map(BigInt::abs));
    (sizes.iter().map(|c| c * c).sum(), sizes, form.0.iter().map(BigInt::is_negative).collect())
}
