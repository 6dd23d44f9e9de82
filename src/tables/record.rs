//! The rows of the tables: newforms, isogeny classes and their curves.

use std::collections::BTreeMap;

use num_rational::BigRational;
use serde::Serialize;

use super::extras::Extras;
use crate::curve::local_data::LocalData;
use crate::curve::point::Point;
use crate::curve::root_number::root_number;
use crate::{Completeness, Curve, Level, Real};

/// A rational newform of weight 2, under the labels of its isogeny class.
///
/// ```
/// let newform = &findcurves::curves(11)?[0].newform;
/// assert_eq!(newform.ap[..5], [-2, -1, 1, -2, 1]);
/// assert_eq!(newform.atkin_lehner[&11], -1);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize)]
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
    /// How sure it is that its level has no form but those found, on which its labels rest.
    pub level_complete: Completeness,
}

/// The curves of one rational newform, with the invariants that they share.
///
/// It serialises as the object that `findcurves LEVELS --format json` prints.
///
/// ```
/// let class = &findcurves::curves(5077)?[0];
/// assert_eq!(class.optimal().curve.to_string(), "[0,0,1,-7,6]");
/// assert_eq!((class.analytic_rank, class.optimal().degree), (3, 1984));
/// # Ok::<(), findcurves::Error>(())
/// ```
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
    /// Whether r is proved. If not, the vanishing of a lower derivative is only numerical.
    pub analytic_rank_proved: bool,
    /// L^(r)(E,1)/r!.
    pub l_value: Real,
    /// The whole class, in Cremona's order.
    pub curves: Vec<ClassMember>,
    /// The degree of the cyclic isogeny between each pair of `curves`.
    pub isogeny_degrees: Vec<Vec<u32>>,
}

/// One curve of an isogeny class.
///
/// ```
/// let member = &findcurves::curves(11)?[0].curves[2];
/// assert_eq!((member.label.as_str(), member.lmfdb_label.as_str()), ("11a3", "11.a3"));
/// assert_eq!((member.torsion_order(), member.tamagawa_product()), (5, 1));
/// assert_eq!(member.l_ratio.to_string(), "1/25");
/// # Ok::<(), findcurves::Error>(())
/// ```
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
    /// `None` until [`IsogenyClass::find_generators`] is called.
    pub mordell_weil: Option<MordellWeil>,
    pub(crate) extras: Option<Box<Extras>>,
}

/// What a search for the generators of E(ℚ) came to.
///
/// ```
/// let class = &mut findcurves::curves(11)?[0];
/// class.find_generators(std::time::Duration::from_secs(600))?;
/// let group = class.optimal().mordell_weil.as_ref().unwrap();
/// assert!(matches!(group, findcurves::MordellWeil::Found { sha: 1, .. }));
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum MordellWeil {
    /// As many independent points as the analytic rank, proved to be saturated.
    #[non_exhaustive]
    Found {
        /// A reduced basis modulo torsion, by ascending height.
        generators: Vec<Point>,
        /// The determinant of their height pairing, which is 0.0511114082… on 37a1, and 1 in rank 0.
        regulator: Real,
        /// The order of Ш that the Birch–Swinnerton-Dyer formula gives: exact in rank 0, and
        /// otherwise a square to the working precision.
        sha: u64,
        /// What is proved of the rank.
        rank_bounds: RankBounds,
    },
    /// The time ran out.
    #[non_exhaustive]
    Incomplete {
        /// The regulator times the order of Ш, by the Birch–Swinnerton-Dyer formula.
        predicted_regulator: Real,
        /// The independent points that were found, saturated.
        points: Vec<Point>,
        /// What is proved of the rank.
        rank_bounds: RankBounds,
    },
    /// The points of a curve whose L-series was not summed. They are all, if the bounds meet.
    #[non_exhaustive]
    Points {
        /// A reduced and saturated basis of those that were found, unless the time ran out first.
        generators: Option<Vec<Point>>,
        /// In their place, points that are saturated only at small primes.
        unsaturated: Option<UnsaturatedPoints>,
        /// With either, the determinant of their height pairing.
        regulator: Option<Real>,
        /// Whether they are missing, or the root number says that there should be another.
        is_incomplete: bool,
        /// What is proved of the rank.
        rank_bounds: RankBounds,
    },
}

/// Independent points that generate a group of unknown index in its saturation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct UnsaturatedPoints {
    /// A reduced basis modulo torsion, by ascending height.
    pub points: Vec<Point>,
    /// No prime up to this divides the index.
    pub saturated_to: u64,
}

/// Bounds on the rank of E(ℚ).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct RankBounds {
    /// The rank is at least this.
    pub lower: u32,
    /// It is at most this, with no hypothesis. `None` if a descent was out of reach.
    pub upper: Option<u32>,
    /// In its place, a bound that assumes the generalised Riemann hypothesis.
    pub upper_under_grh: Option<u32>,
}

impl RankBounds {
    pub(crate) fn exactly(rank: u32) -> Self {
        Self { lower: rank, upper: Some(rank), upper_under_grh: None }
    }

    /// From as many points as the analytic rank. Up to 1 there are no more (Kolyvagin 1990).
    pub(crate) fn of_points(count: usize) -> Self {
        Self { upper: (count <= 1).then_some(count as u32), ..Self::exactly(count as u32) }
    }
}

impl MordellWeil {
    /// The generators, if they were found.
    ///
    /// ```
    /// let class = &mut findcurves::curves(5077)?[0];
    /// class.find_generators(std::time::Duration::from_secs(600))?;
    /// let group = class.optimal().mordell_weil.as_ref().unwrap();
    /// assert_eq!(group.generators().unwrap().len(), 3);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn generators(&self) -> Option<&[Point]> {
        match self {
            Self::Found { generators, .. } => Some(generators),
            Self::Incomplete { .. } => None,
            Self::Points { generators, .. } => generators.as_deref(),
        }
    }

    /// What is proved of the rank.
    ///
    /// ```
    /// let class = &mut findcurves::curves(389)?[0];
    /// class.find_generators(std::time::Duration::from_secs(600))?;
    /// let bounds = class.optimal().mordell_weil.as_ref().unwrap().rank_bounds();
    /// assert_eq!((bounds.lower, bounds.upper), (2, Some(2)));
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn rank_bounds(&self) -> RankBounds {
        let (Self::Found { rank_bounds, .. }
        | Self::Incomplete { rank_bounds, .. }
        | Self::Points { rank_bounds, .. }) = self;
        *rank_bounds
    }

    /// Whether the points were found, and the [bounds](Self::rank_bounds) on the rank meet.
    ///
    /// ```
    /// let class = &mut findcurves::curves(37)?[0];
    /// class.find_generators(std::time::Duration::from_secs(600))?;
    /// let group = class.optimal().mordell_weil.as_ref().unwrap();
    /// assert!(group.is_rank_proved());
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn is_rank_proved(&self) -> bool {
        let points = match self {
            Self::Incomplete { .. } => None,
            _ => self.generators().or(self.points_so_far()),
        };
        points.is_some_and(|points| Some(points.len() as u32) == self.rank_bounds().upper)
    }

    /// That of the generators, or else of the unsaturated points.
    pub(crate) fn regulator(&self) -> Option<&Real> {
        match self {
            Self::Found { regulator, .. } => Some(regulator),
            Self::Incomplete { .. } => None,
            Self::Points { regulator, .. } => regulator.as_ref(),
        }
    }

    pub(crate) fn is_incomplete(&self) -> bool {
        matches!(self, Self::Incomplete { .. } | Self::Points { is_incomplete: true, .. })
    }

    /// What there is in place of generators.
    pub(crate) fn points_so_far(&self) -> Option<&[Point]> {
        match self {
            Self::Found { .. } => None,
            Self::Incomplete { points, .. } => Some(points),
            Self::Points { unsaturated, .. } => Some(&unsaturated.as_ref()?.points),
        }
    }

    /// Whether this proves an analytic rank of 3: the points force L′(E,1) = 0 (Gross, Zagier and Kolyvagin).
    pub(crate) fn settles_analytic_rank(&self) -> bool {
        matches!(self, Self::Found { generators, .. } if generators.len() == 3)
    }
}

impl Newform {
    /// The sign of the functional equation of its L-series.
    ///
    /// ```
    /// assert_eq!(findcurves::curves(37)?[0].newform.root_number(), -1);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn root_number(&self) -> i8 {
        root_number(self.atkin_lehner.values().copied())
    }

    /// What its labels rest on, if its level is not proved complete.
    pub(crate) fn caveat(&self) -> Option<String> {
        (self.level_complete == Completeness::Probable).then(|| {
            format!(
                "The class {} is from the filter, whose chance of error is below 2^-64, and is not proved.",
                self.class
            )
        })
    }

    /// The letters of Cremona's label: `a` for 11a.
    pub(crate) fn letters(&self) -> &str {
        after_conductor(&self.class)
    }

    /// The letters of the LMFDB's label: `a` for 11.a.
    pub(crate) fn lmfdb_letters(&self) -> &str {
        after_conductor(&self.lmfdb_class)
    }
}

impl IsogenyClass {
    /// The Γ0(N)-optimal curve. It is the first, except in classes 990h and 390150gy.
    ///
    /// ```
    /// assert_eq!(findcurves::curves(11)?[0].optimal().lmfdb_label, "11.a2");
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    ///
    /// # Panics
    /// If `curves` has been changed so as to leave no optimal curve.
    pub fn optimal(&self) -> &ClassMember {
        self.curves.iter().find(|member| member.optimal).expect("a class has an optimal curve")
    }
}

impl ClassMember {
    /// The order of the torsion subgroup.
    ///
    /// ```
    /// assert_eq!(findcurves::curves(11)?[0].optimal().torsion_order(), 5);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn torsion_order(&self) -> u32 {
        self.torsion.iter().product()
    }

    /// The product of the Tamagawa numbers.
    ///
    /// ```
    /// assert_eq!(findcurves::curves(11)?[0].optimal().tamagawa_product(), 5);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn tamagawa_product(&self) -> u64 {
        self.local_data.iter().map(|local| u64::from(local.tamagawa)).product()
    }

    /// (L(E,1)/Ω)·#E(ℚ)²_tors/∏c_p, the analytic order of Sha if the rank is 0, and otherwise 0.
    pub(crate) fn sha_in_rank_zero(&self) -> BigRational {
        let torsion_squared = u64::from(self.torsion_order()).pow(2);
        &self.l_ratio * BigRational::new(torsion_squared.into(), self.tamagawa_product().into())
    }

    /// The number that ends Cremona's label: `1` for 11a1.
    pub(crate) fn number(&self) -> &str {
        after_conductor(&self.label).trim_start_matches(char::is_alphabetic)
    }

    /// The number that ends the LMFDB's label: `2` for 11.a2.
    pub(crate) fn lmfdb_number(&self) -> &str {
        after_conductor(&self.lmfdb_label).trim_start_matches(char::is_alphabetic)
    }
}

fn after_conductor(label: &str) -> &str {
    label.trim_start_matches(|c: char| !c.is_alphabetic())
}
