//! The root α of Frobenius to which a p-adic L-series belongs.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use serde::Serialize;

use crate::analytic::form::CurveForm;
use crate::arith::primes::is_prime;
use crate::{Error, Result};

/// x + yα. Where α is in ℚ_p it stands for an integer close to it, and y is 0.
pub(super) type Quadratic = [BigRational; 2];

/// The reduction at p, which decides the root α of Frobenius that the series belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ReductionAtP {
    /// α is the unit root of X² − a_p·X + p.
    Ordinary,
    /// α is either root of X² − a_p·X + p, and is not in ℚ_p.
    Supersingular,
    /// α = 1.
    Split,
    /// α = −1.
    NonSplit,
}

/// The Euler factor at a prime that is not additive.
pub(super) struct Frobenius {
    pub(super) p: u64,
    pub(super) reduction: ReductionAtP,
    ap: i64,
    /// α modulo a high power of p, unless p is supersingular.
    pub(super) unit_root: BigInt,
}

/// Refuses a composite, or a prime at which we have no series.
pub(crate) fn require_suitable(form: &CurveForm, p: u64) -> Result<()> {
    Frobenius::new(form, p, 1).map(drop)
}

impl Frobenius {
    /// With a unit root to `digits` p-adic digits. Refuses an additive prime, or a composite.
    pub(super) fn new(form: &CurveForm, p: u64, digits: u32) -> Result<Self> {
        if !is_prime(p) {
            return Err(Error::Input(format!("{p} is not a prime: try one such as 5")));
        } else if p >= 1 << 32 {
            return Err(Error::TooLarge(format!("the prime {p} is above our limit of 2^32")));
        }
        let ap = form.curve.ap(p);
        let reduction = match (form.level.is_multiple_of(p), ap) {
            (false, _) if ap % p as i64 == 0 => ReductionAtP::Supersingular,
            (false, _) => ReductionAtP::Ordinary,
            (true, 1) => ReductionAtP::Split,
            (true, -1) => ReductionAtP::NonSplit,
            (true, _) => {
                return Err(Error::Input(format!(
                    "we give p-adic L-series only at primes of good or multiplicative reduction, and {} has additive reduction at {p}: choose a prime whose square does not divide {}",
                    form.curve, form.level
                )));
            }
        };
        let mut root = BigInt::from(ap);
        if reduction == ReductionAtP::Ordinary {
            let modulus = BigInt::from(p).pow(digits);
            // Newton's method, from α ≡ a_p mod p.
            for _ in 0..=digits.ilog2() {
                let slope: BigInt = &root * 2 - ap;
                let correction =
                    (&root * (&root - ap) + p) * slope.modinv(&modulus).expect("a_p is a unit");
                root = (root - correction).mod_floor(&modulus);
            }
        }
        Ok(Self { p, reduction, ap, unit_root: root })
    }

    pub(super) fn is_good(&self) -> bool {
        matches!(self.reduction, ReductionAtP::Ordinary | ReductionAtP::Supersingular)
    }

    /// z/α.
    pub(super) fn divide(&self, [x, y]: Quadratic) -> Quadratic {
        if self.reduction != ReductionAtP::Supersingular {
            return [x / &self.unit_root, y];
        }
        // 1/α = (a_p − α)/p.
        let x = x / BigInt::from(self.p);
        [&x * BigInt::from(self.ap) + y, -x]
    }

    /// (1 − 1/α)²·x at a good prime, and (1 − 1/α)·x at a multiplicative one.
    pub(super) fn interpolate(&self, x: BigRational) -> Quadratic {
        let once = |z: Quadratic| {
            let [x, y] = self.divide(z.clone());
            [&z[0] - x, &z[1] - y]
        };
        let z = once([x, BigRational::zero()]);
        if self.is_good() { once(z) } else { z }
    }
}
