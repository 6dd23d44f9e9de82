//! The rows of the tables: newforms, isogeny classes and their curves.

use std::collections::BTreeMap;

use num_rational::BigRational;

use crate::curve::local_data::LocalData;
use crate::curve::point::Point;
use crate::{Curve, Level, Real};

/// A rational newform of weight 2, under the labels of its isogeny class.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Newform {
    /// The level, which is the conductor of its curves.
    pub conductor: Level,
    /// Cremona's label, as in `11a`.
    pub class: String,
    /// The LMFDB's label, as in `11.a`.
    pub lmfdb_class: String,
    /// a_p for the 25 primes below 100, bad ones included.
    pub ap: Vec<i32>,
    /// The eigenvalue of W_q at each bad prime q.
    pub atkin_lehner: BTreeMap<u64, i8>,
}

/// The curves of one rational newform, with the invariants that they share.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct IsogenyClass {
    /// The newform, and the labels.
    pub newform: Newform,
    /// A basis ω₁, ω₂ of the optimal curve's lattice, each as [re, im], with ω₁ real and positive.
    pub periods: [[Real; 2]; 2],
    /// 2 if the lattice is rectangular, and 1 if not.
    pub lattice_type: u8,
    /// The order r of vanishing of L(E,s) at s = 1.
    pub analytic_rank: u32,
    /// Whether r is proved. Above 3 the vanishing of a lower derivative is only numerical.
    pub analytic_rank_proved: bool,
    /// L^(r)(E,1)/r!.
    pub l_value: Real,
    /// The whole class, in Cremona's order.
    pub curves: Vec<ClassMember>,
    /// The degree of the cyclic isogeny between each pair of `curves`.
    pub isogeny_degrees: Vec<Vec<u32>>,
}

/// One curve of an isogeny class.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ClassMember {
    /// Cremona's label, as in `11a1`.
    pub label: String,
    /// The LMFDB's label, as in `11.a2`.
    pub lmfdb_label: String,
    /// The reduced minimal model.
    pub curve: Curve,
    /// Whether this is the Γ0(N)-optimal curve of the class.
    pub optimal: bool,
    /// The invariant factors of the torsion subgroup: `[]`, `[5]`, `[2, 4]`.
    pub torsion: Vec<u32>,
    /// A generator for each factor of `torsion`.
    pub torsion_generators: Vec<Point>,
    /// The reduction at each bad prime, ascending.
    pub local_data: Vec<LocalData>,
    /// Ω, the least real period times the number of real components.
    pub real_period: Real,
    /// L(E,1)/Ω.
    pub l_ratio: BigRational,
    /// The least degree of a map from X₀(N).
    pub degree: u64,
    /// The Manin constant of that map.
    pub manin_constant: u32,
}
