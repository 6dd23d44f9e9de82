//! A space of modular symbols, with an operator's matrix or a path's class.

use serde::Serialize;

use crate::homology::manin::cyclotomic::Cyclotomic;
use crate::homology::manin::description::Description;
use crate::homology::manin::dimension::Grading;
use crate::{Context, CyclotomicMatrix, Level, Operator, Result, Sign, SymbolPath};

/// Asks for a space of modular symbols of any weight and character. This is `findcurves space`.
///
/// ```
#[doc = include_str!("../../examples/space.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SpaceRequest {
    /// The level N.
    pub level: Level,
    /// The weight, from 2 to 400.
    pub weight: i64,
    /// The Conrey number of the character modulo N.
    pub character: u64,
    /// The quotient on which complex conjugation acts by this sign, or the whole space.
    pub sign: Sign,
    /// Give the matrix of this on the cuspidal part.
    pub operator: Option<Operator>,
    /// Give the matrices of these too.
    pub operators: Vec<Operator>,
    /// Give a basis of the new part, and the matrices on that.
    pub new_subspace: bool,
    /// Write this symbol in the basis.
    pub path: Option<SymbolPath>,
}

/// A space of modular symbols. Dimensions and matrices are over the field ℚ(χ).
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SpaceReport {
    /// The level N.
    pub level: Level,
    /// The weight k.
    pub weight: u32,
    /// The Conrey number of χ.
    pub character: u64,
    /// The order of χ.
    pub character_order: u64,
    /// Which quotient this is.
    pub sign: Sign,
    /// The dimension of the space.
    pub dimension: usize,
    /// That of its cuspidal part.
    pub cuspidal_dimension: usize,
    /// That of the new part of that.
    pub new_dimension: usize,
    /// The Manin symbols of a basis, as text.
    pub basis: Vec<String>,
    /// The operator that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operator: Option<Operator>,
    /// With an operator: a basis of the cuspidal part, as rows of coordinates on `basis`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cuspidal_basis: Option<CyclotomicMatrix>,
    /// With an operator: row i is the image of row i of `cuspidal_basis`, on those rows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matrix: Option<CyclotomicMatrix>,
    /// With several operators: each of them with its matrix. `operator` and `matrix` are the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub operators: Vec<OperatorMatrix>,
    /// Whether `cuspidal_basis` spans only the new part.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub new_subspace: bool,
    /// With a path: its coordinates on `basis`, as one row.
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "only_row")]
    pub path: Option<CyclotomicMatrix>,
    /// Why the space is zero, if the parity of χ makes it so.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// An operator, and its matrix on the basis of a [`SpaceReport`]'s cuspidal or new part.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OperatorMatrix {
    /// The operator.
    pub operator: Operator,
    /// Row i is the image of vector i.
    pub matrix: CyclotomicMatrix,
}

impl SpaceReport {
    /// The cyclotomic polynomial of the field ℚ(χ), constant term first.
    pub fn field_polynomial(&self) -> Vec<crate::BigInt> {
        crate::flint::polynomial::Polynomial::cyclotomic(self.character_order).coefficients()
    }
}

impl SpaceRequest {
    /// The whole space of weight 2 with trivial character.
    pub fn new(level: Level) -> Self {
        Self {
            level,
            weight: 2,
            character: 1,
            sign: Sign::Both,
            operator: None,
            operators: Vec::new(),
            new_subspace: false,
            path: None,
        }
    }

    /// Builds the space.
    pub fn run(self, context: &Context) -> Result<SpaceReport> {
        let Self { level, weight, character, sign, operator, operators, new_subspace, path } = self;
        let operators: Vec<Operator> = operator.into_iter().chain(operators).collect();
        context.install(|| {
            let grading = grading(level, weight, character, context)?;
            context.meter().stage(&format!("modular symbols of {grading}"));
            let found = Description::new(&grading, sign, &operators, new_subspace, path)?;
            let degree = Cyclotomic::sizes(&grading.character).0;
            let over_field = |matrix| CyclotomicMatrix::new(matrix, degree);
            let paired =
                |(&operator, matrix)| OperatorMatrix { operator, matrix: over_field(matrix) };
            let mut matrices: Vec<_> = operators.iter().zip(found.matrices).map(paired).collect();
            let first =
                if matrices.len() == 1 { matrices.pop() } else { matrices.first().cloned() };
            Ok(SpaceReport {
                level,
                weight: grading.weight,
                character: grading.character.number(),
                character_order: grading.character.order(),
                sign,
                dimension: found.basis.len(),
                cuspidal_dimension: found.cuspidal_dimension,
                new_dimension: found.new_dimension,
                basis: found.basis.iter().map(ToString::to_string).collect(),
                operator: operators.first().copied(),
                cuspidal_basis: found.subspace.map(over_field),
                matrix: first.map(|first| first.matrix),
                operators: matrices,
                new_subspace,
                path: found.class.map(over_field),
                notes: grading.parity_fault().into_iter().collect(),
            })
        })
    }
}

/// Checks a level, weight and character. If their space is zero by parity, a note says so.
pub(super) fn grading(
    level: Level,
    weight: i64,
    character: u64,
    context: &Context,
) -> Result<Grading> {
    let grading = Grading::new(level, weight, character)?;
    if let Some(fault) = grading.parity_fault() {
        context.remark(fault);
    }
    Ok(grading)
}

fn only_row<S: serde::Serializer>(
    matrix: &Option<CyclotomicMatrix>,
    serializer: S,
) -> std::result::Result<S::Ok, S::Error> {
    matrix.as_ref().map(|matrix| matrix.json_row(0)).serialize(serializer)
}
