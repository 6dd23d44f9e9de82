//! Quadratic twists of a curve, and the one of least conductor.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::minimal::minimal_model;
use crate::arith::modular::prime_discriminant;
use crate::{Curve, Error, LocalData, Result};

impl Curve {
    /// The reduced minimal model of the twist by ℚ(√d), for any d ≠ 0.
    ///
    /// ```
    /// let twist = findcurves::Curve::new([0, -1, 1, -10, -20])?.quadratic_twist(-3)?;
    /// assert_eq!(twist.conductor()?, 99.into());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn quadratic_twist(&self, d: i64) -> Result<Self> {
        if d == 0 {
            return Err(Error::Input("there is no twist by 0: try a discriminant like -4".into()));
        }
        // The square factor makes the twisted model integral at 2.
        let d = BigInt::from(d) * 4u32;
        minimal_model(&self.c4 * d.pow(2), &self.c6 * d.pow(3))
    }

    /// The u with u¹² = d⁶Δ/Δ′, where Δ′ belongs to the minimal `twist` by a fundamental discriminant
    /// d. The lattice of the twist is u/√d times that of this model.
    pub(crate) fn twist_scale(&self, d: i64, twist: &Self) -> BigInt {
        (BigInt::from(d).pow(6) * &self.discriminant / &twist.discriminant).nth_root(12)
    }
}

/// A fundamental discriminant D, or 1, with the minimal model of the twist of a minimal model by it.
///
/// D is made of those additive primes at which twisting lowers the conductor's exponent to `at_most`
/// or less; it lowers them as far as it can.
pub(crate) fn least_twist(
    curve: &Curve,
    local_data: &[LocalData],
    at_most: u32,
) -> Result<(i64, Curve)> {
    let (mut product, mut least) = (1i64, curve.clone());
    for local in local_data.iter().filter(|local| local.conductor_exponent > 1) {
        let candidates = match local.p.to_i32().map(i64::from) {
            Some(2) => vec![-4, 8, -8],
            // If ord Δ < 6 the twist has a starred fibre and the same conductor, so it is not tried.
            Some(p) if local.discriminant_exponent >= 6 => vec![prime_discriminant(p)],
            _ => continue,
        };
        let mut best = (local.conductor_exponent.min(at_most.saturating_add(1)), None);
        for d in candidates.into_iter().filter(|&d| product.checked_mul(d).is_some()) {
            let twist = least.quadratic_twist(d)?;
            let exponent = twist.local_data_at(&local.p).map_or(0, |l| l.conductor_exponent);
            if exponent < best.0 {
                best = (exponent, Some((product * d, twist)));
            }
        }
        if let Some(found) = best.1 {
            (product, least) = found;
        }
    }
    Ok((product, least))
}
