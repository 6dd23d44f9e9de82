//! The Euler factors and the conductor of the symmetric square, after Coates and Schmidt as
//! corrected by Watkins.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::analytic::form::CurveForm;
use crate::arith::big::{residue, split_power};
use crate::{Curve, Error, LocalData, Result};

/// For a curve whose conductor no quadratic twist lowers.
pub(super) struct EulerFactors {
    /// Ñ, whose square is the conductor.
    pub(super) root_of_conductor: u64,
    /// The bad primes, each with the b for which its factor is 1/(1 − b·p^(−s)).
    bad: Vec<(u64, i64)>,
}

impl EulerFactors {
    pub(super) fn new(form: &CurveForm) -> Result<Self> {
        let mut factors = Self { root_of_conductor: 1, bad: Vec::new() };
        for ((p, _), local) in form.factors().zip(&form.local_data) {
            let (exponent, b) = at_bad_prime(&form.curve, p, local).ok_or_else(|| {
                Error::Unproved(format!("{} is not a twist of least conductor at {p}", form.curve))
            })?;
            factors.root_of_conductor *= p.pow(exponent);
            factors.bad.push((p, b));
        }
        Ok(factors)
    }

    /// The e with factor 1/(1 + e₁X + e₂X² + e₃X³) at p, where X = p^(−s).
    pub(super) fn at(&self, p: u64, ap: i64) -> [i128; 3] {
        if let Some(&(_, b)) = self.bad.iter().find(|(q, _)| *q == p) {
            return [(-b).into(), 0, 0];
        }
        // The roots are α², p and β².
        let (p, trace) = (i128::from(p), i128::from(ap * ap - p as i64));
        [-trace, p * trace, -p * p * p]
    }
}

/// The exponent of p in Ñ, and b.
///
/// At an additive prime, inertia acts through a finite group. If that is cyclic it fixes a line of
/// the symmetric square, on which Frobenius is p if the whole local Galois group acts through an
/// abelian one, and −p if not. Otherwise it fixes nothing.
fn at_bad_prime(curve: &Curve, p: u64, local: &LocalData) -> Option<(u32, i64)> {
    let frobenius = |is_abelian: bool| if is_abelian { p as i64 } else { -(p as i64) };
    let unit_part = |n: &BigInt, modulus| residue(&split_power(n, &local.p).1, modulus);
    let v = local.discriminant_exponent;
    Some(match (p, local.conductor_exponent) {
        (_, 1) => (1, 1),
        // Tame inertia has order 12/gcd(12, v), which is 3, 4 or 6.
        (_, 2) if v.is_multiple_of(6) => return None,
        (_, 2) => (1, frobenius(p % (if v.is_multiple_of(3) { 4 } else { 3 }) == 1)),
        (_, odd @ (3 | 5 | 7)) => (odd.div_ceil(2), 0),
        // The cubic of the 2-torsion is cyclic when Δ is a square.
        (3, 4) => (2, frobenius(unit_part(&curve.discriminant(), 3) == 1)),
        (2, 8) => {
            let c6 = curve.c6();
            let is_cyclic = !c6.is_zero() && 2 * split_power(&c6, &local.p).0 == v + 7;
            if is_cyclic { (3, frobenius(unit_part(&curve.c4(), 4) == 3)) } else { (4, 0) }
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::twist::least_twist;

    /// 8·exponent + b for the least twist at p, or 0 if that has good reduction there.
    fn packed_factor(curve: &Curve, p: i64) -> Option<i64> {
        let prime = BigInt::from(p);
        let minimal = curve.minimal_model().ok()?;
        let Some(local) = minimal.local_data_at(&prime) else { return Some(0) };
        let (_, twist) = least_twist(&minimal, &[local], u32::MAX).ok()?;
        let Some(local) = twist.local_data_at(&prime) else { return Some(0) };
        let (exponent, b) = at_bad_prime(&twist, p as u64, &local)?;
        Some(8 * i64::from(exponent) + b)
    }

    /// A row has the curves y² = x³ + pᵃ(u + mv)x + pᵇ(v + mu) for all units u and v below m. There is
    /// one for all a ≤ 8 and b ≤ 12 that p does not scale down, with a larger m where the two terms
    /// of Δ can cancel. They meet every case at 2⁸ and at 3⁴.
    #[test]
    fn every_wild_factor_is_paris() {
        let mut count = 0;
        for line in include_str!("../../../tests/data/wild_factors.txt").lines().skip(1) {
            let (p, a, b, m, values): (i64, u32, u32, i64, Vec<i64>) =
                serde_json::from_str(line).unwrap();
            let units: Vec<i64> = (1..m).filter(|u| u % p != 0).collect();
            assert_eq!(values.len(), units.len().pow(2), "{line}");
            let pairs = units.iter().flat_map(|&u| units.iter().map(move |&v| (u, v)));
            for ((u, v), expected) in pairs.zip(values) {
                let (a4, a6) = (p.pow(a) * (u + m * v), p.pow(b) * (v + m * u));
                let curve = Curve::new([0, 0, 0, a4, a6]).unwrap();
                assert_eq!(packed_factor(&curve, p), Some(expected), "{curve} at {p}");
                count += 1;
            }
        }
        assert_eq!(count, 1792 + 3528);
    }
}
