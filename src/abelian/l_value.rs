//! The view of an orbit that has a derivative of its L-function at the centre.

use num_bigint::BigInt;
use serde::Serialize;

use super::decimals::{decimals, precisions};
use super::expansion::Generator;
use super::orbit::TRACES;
use super::rank::Ranks;
use super::selection::Choice;
use crate::flint::ball::Ball;
use crate::flint::complex_ball::ComplexBall;
use crate::json::exact;
use crate::resources::meter::Meter;
use crate::{Error, Real, Result};

/// A derivative of L(σf, s) at the centre s = k/2, for one embedding σ. A complex number is \[re, im\].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OrbitLValue {
    /// The orbit's label.
    pub label: String,
    /// The minimal polynomial of the x in which its q-expansion is written.
    #[serde(serialize_with = "exact")]
    pub hecke_field: Vec<BigInt>,
    /// σ(x).
    pub embedding: [Real; 2],
    /// The order r.
    pub derivative: u32,
    /// L^(r)(σf, k/2).
    pub value: [Real; 2],
    /// The same over r!.
    pub taylor_coefficient: [Real; 2],
    /// Whether it could not be told from 0, and is not proved to be 0.
    pub numerically_zero: bool,
}

impl OrbitLValue {
    /// For the one orbit of a choice, under all its embeddings, by ascending σ(x).
    pub(crate) fn all(
        choice: &Choice,
        derivative: u32,
        digits: u32,
        meter: &dyn Meter,
    ) -> Result<Vec<Self>> {
        let mut orbit = choice.orbits(TRACES, meter)?.remove(0);
        let (x, (rank, is_proved)) =
            (Generator::of(&orbit), Ranks::new(&choice.grading).of(&mut orbit)?);
        let vanishes =
            derivative < if is_proved { rank } else { u32::from(orbit.sign() == Some(-1)) };
        let factorial: BigInt = (1..=derivative).map(BigInt::from).product();
        let near_zero = |x: Ball| match x.is_exactly_zero() {
            true => Some(Real::exact(0)),
            false => Real::with_places(&x, digits.into()),
        };
        let attempts = precisions(digits).map(|bits| bits + factorial.bits() as u32);
        for (attempt, bits) in attempts.into_iter().enumerate() {
            let [values, roots] =
                orbit.taylor_coefficients(derivative as usize, bits, &Default::default())?;
            let images =
                orbit.system.embedded(x.scaled.rows(), &roots, bits + orbit.system.lost_bits());
            let rounded = |z: &ComplexBall| match z.contains_zero() {
                _ if vanishes => Some([0, 0].map(Real::exact)),
                // Above the rank a value is more likely to be small than to be 0.
                true if derivative >= rank && attempt < 2 => None,
                true => Some([near_zero(z.re())?, near_zero(z.im())?]),
                false => decimals(std::slice::from_ref(z), digits)?.pop(),
            };
            let row = |(z, image): (ComplexBall, ComplexBall)| {
                Some(Self {
                    label: orbit.label.clone(),
                    hecke_field: x.polynomial.clone(),
                    embedding: decimals(&[image], digits)?.pop()?,
                    derivative,
                    value: rounded(&(&z * Ball::from_integer(&factorial, bits)))?,
                    taylor_coefficient: rounded(&z)?,
                    numerically_zero: !vanishes && z.contains_zero(),
                })
            };
            if let Some(mut rows) =
                values.into_iter().zip(images.row(0)).map(row).collect::<Option<Vec<_>>>()
            {
                let place = |row: &Self| row.embedding.each_ref().map(Real::to_f64);
                rows.sort_by(|a, b| place(a).partial_cmp(&place(b)).expect("they are finite"));
                return Ok(rows);
            }
        }
        Err(Error::Unproved(format!(
            "the L-values of {} could not be found to {digits} digits",
            orbit.label
        )))
    }
}
