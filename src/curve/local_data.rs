//! What Tate's algorithm says of a curve at one bad prime.

use num_bigint::BigInt;

/// The reduction of a minimal model at a bad prime.
#[derive(Debug, Clone, PartialEq, Eq)]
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

/// The kinds of bad reduction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reduction {
    /// A node with rational tangents: a_p = 1.
    Split,
    /// A node with conjugate tangents: a_p = −1.
    NonSplit,
    /// A cusp: a_p = 0.
    Additive,
}

/// Kodaira's symbol for a special fibre.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, clippy::upper_case_acronyms)] // The variants are Kodaira's own numerals.
pub enum Kodaira {
    I(u32),
    II,
    III,
    IV,
    IStar(u32),
    IIStar,
    IIIStar,
    IVStar,
}
