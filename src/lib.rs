//! Every elliptic curve over ℚ of a given conductor, from modular symbols in exact arithmetic.
//!
//! This is the library behind the `findcurves` command. It follows John Cremona's *Algorithms for
//! Modular Elliptic Curves*: it finds the rational newforms of level N in the homology of X₀(N), and
//! the curves from their periods. It looks up no curve, and gives each one its published labels.
//!
//! ```
//! for class in findcurves::curves(37)? {
//!     let best = class.optimal();
//!     println!("{} {} has rank {}", best.label, best.curve, class.analytic_rank);
//! }
//!
//! let curve = findcurves::Curve::new([0, 0, 1, -7, 6])?;
//! assert_eq!(curve.conductor()?, 5077.into());
//!
//! let third = findcurves::LSeries::new(&curve)?.derivative(3, 20)?;
//! assert_eq!(third.taylor_coefficient.to_string(), "1.7318499001193006898");
//! # Ok::<(), findcurves::Error>(())
//! ```
//!
//! # Jobs
//!
//! Each job of the command is a request. Its `new` takes what is required, its public fields are
//! the options, and its `run` takes a [`Context`], which has the store, the threads, progress,
//! cancellation and notes.
//!
//! ```
//! use findcurves::{Context, CurveName, PadicLRequest};
//!
//! let mut request = PadicLRequest::new("11a1".parse::<CurveName>()?, 5);
//! request.precision = Some(10);
//! let series = request.run(&Context::new())?;
//! assert!(series.coefficients[1].precision >= 10);
//! # Ok::<(), findcurves::Error>(())
//! ```
//!
//! | for | run |
//! | --- | --- |
//! | The curves of each conductor, with labels, ranks, degrees and generators | [`ClassesRequest`] |
//! | The rational newforms of each level | [`NewformsRequest`] |
//! | The label and invariants of a curve, or of a file of them | [`CurveRequest`] |
//! | Modular symbols | [`SymbolRequest`] |
//! | L-values, derivatives and twists by characters | [`LValueRequest`] |
//! | p-adic L-series | [`PadicLRequest`] |
//! | Central values of quadratic twists, by the million | [`TwistsRequest`] |
//! | Heegner and Stark–Heegner points | [`HeegnerRequest`], [`StarkHeegnerRequest`] |
//! | Brandt matrices, and a curve's eigenvector | [`BrandtRequest`], [`BrandtFormRequest`] |
//! | Spaces of modular symbols, of any weight and character | [`SpaceRequest`] |
//! | The Galois orbits of their newforms | [`OrbitsRequest`] |
//! | Their newforms, with periods and L-values | [`PeriodsRequest`] |
//! | Their abelian varieties, curves of genus 2 and congruences | [`VarietyRequest`], [`SurfacesRequest`], [`CongruencesRequest`] |
//! | The stored curves that meet some conditions | [`QueryRequest`] |
//! | Looking after a store | [`StatusRequest`], [`VerifyRequest`], [`MergeRequest`], [`ExportRequest`] |
//!
//! # Short cuts
//!
//! These need no context, and work on `rayon`'s current thread pool: [`curves`] and [`newforms`] of
//! one level, the same through a [`Store`], and [`Curve`], [`ModularSymbols`], [`LSeries`],
//! [`Twists`] and [`BrandtMatrix`].
//!
//! # What a result means
//!
//! Integers and rationals are exact, in the types of the `num` crates that are re-exported here.
//! A [`Real`] is proved right to within one unit of its last place. A result that rests on a
//! conjecture or on numerical evidence has a field that says so. One that fails a check is withheld,
//! as [`Error::Unproved`], and a job beyond the machine is refused, as [`Error::TooLarge`].
//!
//! Results do not depend on the number of threads. Nothing is printed, and nothing is written to
//! disk but a store, a plot or an export that was asked for.
//!
//! Types that implement `serde::Serialize` give the command's JSON through `serde_json`, whose
//! feature `arbitrary_precision` this crate turns on. Other serialisers are not supported.
//!
//! # Features
//!
//! | feature | adds |
//! | --- | --- |
//! | `plot` | `Plot::new`, for pictures |
//! | `workbooks` | files of curves in `.xlsx` |
//! | `command` | the `findcurves` binary, and both of those |
//! | `serve` (the default) | that binary with `findcurves serve` |
//!
//! # Stability
//!
//! The API is what these pages show. The text of an error or a note may change in any release.

mod abelian;
mod advice;
mod analytic;
mod api;
mod arith;
mod brandt;
#[cfg(feature = "plot")]
#[doc(hidden)]
pub mod browse;
mod columns;
mod context;
mod curve;
mod error;
mod flint;
mod homology;
mod input;
mod jobs;
mod json;
mod linalg;
#[cfg(feature = "_maintenance")]
#[doc(hidden)]
pub mod maintenance;
mod newform;
mod padic;
mod picture;
mod planted;
mod points;
mod resources;
mod store;
mod symbols;
mod tables;
mod ternary;
#[doc(hidden)]
pub mod text;
mod twists;

pub use abelian::arithmetic::AbelianVariety;
pub use abelian::congruences::Congruence;
pub use abelian::l_value::OrbitLValue;
pub use abelian::orbit_periods::{NewformOrbit, OrbitPeriods};
pub use abelian::summary::{CharacterValue, GaloisOrbit};
pub use abelian::surfaces::{NoCurve, Surface};
pub use abelian::twists::OrbitTwists;
pub use advice::{Advice, Setting};
pub use analytic::periods::PeriodMethod;
pub use api::l_series::{AnalyticRank, LSeries};
pub use api::modular_symbols::ModularSymbols;
pub use api::store::{Store, curves, newforms};
pub use arith::level::Level;
pub use brandt::matrix::BrandtMatrix;
pub use columns::choice::{Columns, CurveRow};
pub use columns::table::Column;
pub use context::note::Note;
pub use context::setting::Context;
pub use context::stream::Stream;
pub use curve::local_data::{Kodaira, LocalData, Reduction};
pub use curve::model::Curve;
pub use curve::point::Point;
pub use error::{Error, Result};
pub use flint::real::Real;
pub use homology::cusp::Cusp;
pub use homology::manin::description::SymbolPath;
pub use homology::manin::field_matrix::CyclotomicMatrix;
pub use homology::manin::operator::Operator;
pub use homology::relations::Sign;
pub use input::curve::CurveName;
pub use input::list::{CurveList, CurveReader};
pub use input::orbit_label::{FormName, OrbitLabel};
pub use input::parse;
pub use jobs::brandt::{BrandtFormRequest, BrandtMethod, BrandtReport, BrandtRequest};
pub use jobs::classes::{ClassesRequest, LevelClasses};
pub use jobs::congruences::{CongruencesRequest, LevelCongruences};
pub use jobs::curve::CurveRequest;
pub use jobs::export::{ExportRequest, StoreExport};
pub use jobs::heegner::{Discriminants, HeegnerPoints, HeegnerRequest};
pub use jobs::l_value::{CharacterReport, LValueReport, LValueRequest};
pub use jobs::merge::{MergeRequest, StoreMerge, StoreSource};
pub use jobs::newforms::{LevelNewforms, NewformExpansion, NewformsRequest};
pub use jobs::orbit_l_value::OrbitLValueRequest;
pub use jobs::orbits::{LevelOrbits, OrbitsRequest};
pub use jobs::padic_l::{PadicLRequest, PadicMethod};
pub use jobs::periods::PeriodsRequest;
pub use jobs::query::QueryRequest;
pub use jobs::query::matches::QueryMatches;
pub use jobs::space::{OperatorMatrix, SpaceReport, SpaceRequest};
pub use jobs::stark_heegner::StarkHeegnerRequest;
pub use jobs::status::{StatusRequest, StoreStatus};
pub use jobs::surfaces::{LevelSurfaces, SurfacesRequest};
pub use jobs::symbols::{
    SymbolCache, SymbolLocation, SymbolRequest, SymbolSelection, SymbolValue, SymbolValues,
};
pub use jobs::twists::TwistsRequest;
pub use jobs::variety::{LevelVarieties, VarietyRequest};
pub use jobs::verify::{StoreCheck, StoreFault, VerifyRequest};
pub use newform::explanation::Stage;
pub use newform::method::{Completeness, SearchMethod};
#[doc(no_inline)]
pub use num_bigint::BigInt;
#[doc(no_inline)]
pub use num_rational::{BigRational, Rational64};
pub use padic::frobenius::ReductionAtP;
pub use padic::overconvergent::request::Parity;
pub use padic::series::{IwasawaInvariants, PadicNumber, PadicSeries, PadicSha};
pub use padic::stark_heegner::global::PointOrbit;
pub use padic::stark_heegner::points::{PadicPoint, StarkHeegner};
pub use picture::plot::Plot;
pub use points::generators::PointMethod;
pub use points::heegner::trace::{HeegnerPoint, QuadraticHeegnerPoint};
#[doc(hidden)]
pub use resources::draft::write_whole;
pub use resources::progress::Progress;
pub use symbols::dirichlet::TwistedLValue;
pub use symbols::engine::{Engine, ModularSymbol};
pub use symbols::l_value::LValue;
pub use tables::files::TableFile;
pub use tables::level_set::Levels;
pub use tables::record::{
    ClassMember, IsogenyClass, MordellWeil, Newform, RankBounds, UnsaturatedPoints,
};
pub use tables::report::CurveReport;
pub use tables::shard::Shard;
pub use twists::plan::TwistMethod;
pub use twists::stream::Twists;
pub use twists::summary::{TwistBin, TwistCount, TwistDistribution, TwistSummary};
pub use twists::theta::brandt_form::BrandtForm;
pub use twists::twist::Twist;
