//! Which discriminants have Stark–Heegner points, and the refusal of the others.

use crate::arith::factor::is_square;
use crate::arith::modular::kronecker;
use crate::{Error, Result};

/// The limit on D. The cycles of reduced forms are all listed, and have about √D forms in all.
const LARGEST_DISCRIMINANT: i64 = 10_000_000_000;

/// Refuses a D that is not the discriminant of a real quadratic order in which p is inert.
pub(crate) fn require_inert(d: i64, p: u64) -> Result<()> {
    if d > LARGEST_DISCRIMINANT {
        return Err(Error::TooLarge(format!("D = {d} is above our limit of 10^10")));
    }
    let fault = |d: i64| match (d.rem_euclid(4), kronecker(d, p)) {
        _ if d < 0 => Some("is negative".into()),
        _ if is_square(d as u64) => Some("is a square".into()),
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
    fn refusals_name_the_nearest_discriminant() {
        let rows = [(-7, "negative", 8), (i64::MIN, "negative", 8), (16, "a square", 17)];
        let more = [(14, "not a discriminant", 13), (5, "splits", 8), (44, "ramifies", 41)];
        for (d, reason, nearest) in rows.into_iter().chain(more) {
            let message = require_inert(d, 11).unwrap_err().to_string();
            assert!(message.contains(reason), "{message}");
            assert!(message.ends_with(&format!(" {nearest}")), "{message}");
        }
    }
}
