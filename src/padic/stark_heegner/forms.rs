//! The class group of a real quadratic order, as cycles of reduced indefinite forms.

use std::collections::BTreeSet;

use num_integer::Integer;

use crate::arith::factor::{divisors, factor};
use crate::arith::modular::kronecker;
use crate::{Error, Result};

/// The cycles have about √D forms in all.
const LARGEST_DISCRIMINANT: i64 = 10_000_000_000;

/// The form ax² + bxy + cy², which stands for its root τ = (−b + √D)/2a.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct QuadraticForm {
    pub(super) a: i64,
    pub(super) b: i64,
    pub(super) c: i64,
}

impl QuadraticForm {
    /// The form of τ − ⌊τ⌋, for a > 0.
    pub(super) fn fractional_part(self) -> Self {
        let Self { a, b, c } = self;
        let k = ((b * b - 4 * a * c).isqrt() - b) / (2 * a);
        Self { a, b: b + 2 * a * k, c: c + k * (b + a * k) }
    }

    /// The form of 1/(τ − ⌊τ⌋): one step of the continued fraction.
    fn next(self) -> Self {
        let Self { a, b, c } = self.fractional_part();
        Self { a: -c, b: -b, c: -a }
    }
}

/// The period of the continued fraction for each class in the wide sense, the principal one first.
///
/// Their lengths are all odd if the fundamental unit has norm −1. Otherwise they are all even, and
/// each holds two narrow classes: the forms in even places, and those in odd places.
pub(super) fn cycles(d: i64) -> Vec<Vec<QuadraticForm>> {
    let root = d.isqrt();
    // τ is reduced when τ > 1 and −1 < τ′ < 0.
    let mut reduced = BTreeSet::new();
    for b in (-root..0).filter(|b| (d - b) % 2 == 0) {
        let product = (d - b * b) / 4;
        let sizes = divisors(&factor(product as u64)).into_iter().map(|a| a as i64);
        let forms = sizes.map(|a| QuadraticForm { a, b, c: -product / a });
        reduced.extend(forms.filter(|f| {
            (root + b + 1..=root - b).contains(&(2 * f.a)) && f.a.gcd(&b).gcd(&f.c) == 1
        }));
    }
    let mut cycles = vec![];
    while let Some(&first) = reduced.first() {
        let forms = std::iter::successors(Some(first), |form| Some(form.next()));
        cycles.push(forms.take_while(|form| reduced.remove(form)).collect());
    }
    cycles
}

/// Refuses a D that is not the discriminant of a real quadratic order in which p is inert.
pub(super) fn require_inert(d: i64, p: u64) -> Result<()> {
    if d > LARGEST_DISCRIMINANT {
        return Err(Error::TooLarge(format!("D = {d} is above the limit of 10^10")));
    }
    let fault = |d: i64| match (d.rem_euclid(4), kronecker(d, p)) {
        _ if d < 0 => Some("is negative".into()),
        _ if d.isqrt().pow(2) == d => Some("is a square".into()),
        (2 | 3, _) => Some("is not a discriminant, which is 0 or 1 modulo 4".into()),
        (_, 1) => Some(format!("is a square modulo {p}, so {p} splits")),
        (_, 0) => {
            Some(format!("is divisible by {p}, so {p} ramifies or divides the order's conductor"))
        }
        _ => None::<String>,
    };
    let Some(reason) = fault(d) else { return Ok(()) };
    let mut near = (0..).flat_map(|k| [d.max(0) - k, d.max(0) + k]);
    let nearest = near.find(|&d| d <= LARGEST_DISCRIMINANT && fault(d).is_none());
    Err(Error::Input(format!(
        "D = {d} {reason}: it must be the discriminant of a real quadratic order in which {p} is inert, and the nearest is {}",
        nearest.expect("half of all discriminants are inert")
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn class_numbers_and_norms_of_units() {
        let rows = [(5, 1, -1), (12, 1, 1), (45, 1, 1), (40, 2, -1), (148, 3, -1), (316, 3, 1)];
        for (d, h, norm) in rows.into_iter().chain([(624, 4, 1), (1297, 11, -1), (3604, 12, -1)]) {
            let cycles = cycles(d);
            assert_eq!((cycles.len(), cycles[0][0].a), (h, 1), "{d}");
            assert!(cycles.iter().all(|cycle| (cycle.len() % 2 == 0) == (norm == 1)), "{d}");
        }
    }

    #[test]
    fn refusals_name_the_nearest_discriminant() {
        let rows = [(-7, "negative", 8), (i64::MIN, "negative", 8), (16, "a square", 17)];
        let more = [(14, "not a discriminant", 13), (5, "splits", 8), (44, "ramifies", 41)];
        for (d, reason, nearest) in rows.into_iter().chain(more) {
            let message = require_inert(d, 11).unwrap_err().to_string();
            assert!(
                message.contains(reason) && message.ends_with(&format!(" {nearest}")),
                "{message}"
            );
        }
    }
}
