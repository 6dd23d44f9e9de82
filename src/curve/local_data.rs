//! What Tate's algorithm says of a curve at one bad prime.

use std::fmt;

use num_bigint::BigInt;

/// The reduction of a minimal model at a bad prime.
///
/// ```
/// let local = &findcurves::Curve::new([0, -1, 1, -10, -20])?.local_data()?[0];
/// assert_eq!((local.p.clone(), local.tamagawa), (11.into(), 5));
/// assert_eq!((local.conductor_exponent, local.discriminant_exponent), (1, 5));
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LocalData {
    /// The prime.
    pub p: BigInt,
    /// The type of the special fibre.
    pub kodaira: Kodaira,
    /// The Tamagawa number c_p.
    pub tamagawa: u32,
    /// The kind of singularity.
    pub reduction: Reduction,
    /// The exponent of p in the conductor.
    pub conductor_exponent: u32,
    /// The exponent of p in the minimal discriminant.
    pub discriminant_exponent: u32,
}

impl LocalData {
    /// The order of the component group over the algebraic closure.
    pub(crate) fn geometric_components(&self) -> u32 {
        match self.kodaira {
            Kodaira::I(n) => n,
            Kodaira::II | Kodaira::IIStar => 1,
            Kodaira::III | Kodaira::IIIStar => 2,
            Kodaira::IV | Kodaira::IVStar => 3,
            Kodaira::IStar(_) => 4,
        }
    }
}

/// The conductor of a curve with this reduction at its bad primes.
pub(crate) fn conductor(local_data: &[LocalData]) -> BigInt {
    local_data.iter().map(|local| local.p.pow(local.conductor_exponent)).product()
}

pub(crate) fn tamagawa_product(local_data: &[LocalData]) -> BigInt {
    local_data.iter().map(|local| BigInt::from(local.tamagawa)).product()
}

/// The kinds of bad reduction.
///
/// ```
/// let local = &findcurves::Curve::new([0, 0, 1, -1, 0])?.local_data()?[0];
/// assert_eq!(local.reduction, findcurves::Reduction::NonSplit);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reduction {
    /// A node with rational tangents: a_p = 1.
    Split,
    /// A node with conjugate tangents: a_p = −1.
    NonSplit,
    /// A cusp: a_p = 0.
    Additive,
}

/// Kodaira's symbol for a special fibre.
///
/// ```
/// use findcurves::Kodaira;
///
/// let curve = findcurves::Curve::new([0, -1, 1, -10, -20])?;
/// assert_eq!(curve.local_data()?[0].kodaira, Kodaira::I(5));
/// assert_eq!(Kodaira::IStar(2).to_string(), "I2*");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[allow(clippy::upper_case_acronyms)] // The variants are Kodaira's own numerals.
pub enum Kodaira {
    /// Iₙ with n ≥ 1: a cycle of n lines, for multiplicative reduction.
    I(u32),
    /// A cubic with a cusp.
    II,
    /// Two tangent lines.
    III,
    /// Three lines through a point.
    IV,
    /// Iₙ* with n ≥ 0, of n + 5 components.
    IStar(u32),
    /// II*, of 9 components.
    IIStar,
    /// III*, of 8 components.
    IIIStar,
    /// IV*, of 7 components.
    IVStar,
}

impl fmt::Display for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Split => "split",
            Self::NonSplit => "non-split",
            Self::Additive => "additive",
        })
    }
}

impl fmt::Display for Kodaira {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::I(n) => f.pad(&format!("I{n}")),
            Self::II => f.pad("II"),
            Self::III => f.pad("III"),
            Self::IV => f.pad("IV"),
            Self::IStar(n) => f.pad(&format!("I{n}*")),
            Self::IIStar => f.pad("II*"),
            Self::IIIStar => f.pad("III*"),
            Self::IVStar => f.pad("IV*"),
        }
    }
}
