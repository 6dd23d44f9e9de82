//! The order of the curves of a query.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use rayon::prelude::*;
use serde_json::Value;

use super::matches::rows_at;
use crate::columns::choice::named;
use crate::store::index::{Indexed, Place};
use crate::{Context, Error, Result};

/// A value that the index has, unless this curve lacks it.
type Quick = fn(&Indexed) -> Option<i64>;

/// Any other key needs every match to be read.
const QUICK: [(&str, Quick); 9] = [
    ("label", |Indexed { place, .. }| {
        Some(
            (place.level.get() as i64) << 32 | i64::from(place.class) << 8 | i64::from(place.curve),
        )
    }),
    ("conductor", |curve| Some(curve.place.level.get() as i64)),
    ("analytic_rank", |curve| Some(curve.rank.into())),
    ("torsion_order", |curve| Some(curve.torsion.into_iter().map(i64::from).product())),
    ("sha", |curve| curve.sha.map(|sha| sha as i64)),
    ("class_size", |curve| Some(curve.class_size.into())),
    ("degree", |curve| Some(curve.degree as i64)),
    ("cm", |curve| Some(curve.cm)),
    ("optimal", |curve| Some(curve.is_optimal.into())),
];

pub(super) struct Order {
    pub(super) key: &'static str,
    /// −1 to descend, and otherwise 1.
    sign: i64,
    quick: Option<Quick>,
    /// Whether it is that of the tables, in which the index comes.
    is_natural: bool,
}

/// A match, after what it is sorted by.
pub(super) type Candidate = (i64, Place);

impl Order {
    pub(super) fn new(text: Option<&str>) -> Result<Self> {
        let text = text.unwrap_or("label").trim().to_lowercase();
        let (sign, word) = text.strip_prefix('-').map_or((1, &text[..]), |word| (-1, word));
        let key = match &word.replace('-', "_")[..] {
            "rank" => "analytic_rank",
            "torsion" => "torsion_order",
            "level" => "conductor",
            key => named(key)?.key,
        };
        let quick = QUICK.iter().find(|(own, _)| *own == key).map(|&(_, value)| value);
        Ok(Self {
            key,
            sign,
            quick,
            is_natural: sign == 1 && ["label", "conductor"].contains(&key),
        })
    }

    /// `None` if a curve that comes after `kept` others cannot be among the first `wanted`.
    pub(super) fn candidate(
        &self,
        curve: &Indexed,
        kept: usize,
        wanted: usize,
    ) -> Option<Candidate> {
        let value = self.quick.and_then(|value| value(curve)).map_or(i64::MAX, |n| n * self.sign);
        (wanted > if self.is_natural { kept } else { 0 }).then_some((value, curve.place))
    }

    /// The first `wanted` of them.
    pub(super) fn first(
        &self,
        mut all: Vec<Candidate>,
        wanted: usize,
        context: &Context,
    ) -> Result<Vec<Place>> {
        if self.quick.is_none() {
            let places = all.into_iter().map(|(_, place)| place).collect();
            return Ok(self.by_reading(places, context)?.take(wanted).collect());
        }
        if wanted < all.len() {
            all.select_nth_unstable(wanted);
            all.truncate(wanted);
        }
        all.sort_unstable();
        Ok(all.into_iter().map(|(_, place)| place).collect())
    }

    fn by_reading(
        &self,
        places: Vec<Place>,
        context: &Context,
    ) -> Result<impl Iterator<Item = Place> + use<>> {
        let rows = rows_at(places.clone(), self.key.parse()?, None, context);
        let mut all = Vec::new();
        for (row, place) in rows.zip(places) {
            let value =
                self.number(&row?.values[self.key])?.map(|x| if self.sign < 0 { -x } else { x });
            // Rounding keeps the order, and spares most comparisons of fractions.
            all.push((
                value.as_ref().and_then(ToPrimitive::to_f64).unwrap_or(f64::INFINITY),
                value,
                place,
            ));
        }
        context.install(|| {
            all.par_sort_by(|(x, a, _), (y, b, _)| {
                x.total_cmp(y).then_with(|| (a.is_none(), a).cmp(&(b.is_none(), b)))
            });
            Ok(all.into_iter().map(|(_, _, place)| place))
        })
    }

    /// A real has 15 digits here, which a double tells apart.
    fn number(&self, value: &Value) -> Result<Option<BigRational>> {
        let text = match value {
            Value::Null => return Ok(None),
            Value::Bool(flag) => u8::from(*flag).to_string(),
            Value::String(text) if !self.key.contains("class") && !self.key.contains("label") => {
                text.clone()
            }
            other => other.to_string(),
        };
        let number =
            text.parse().ok().or_else(|| BigRational::from_float(text.parse::<f64>().ok()?));
        let refusal =
            || Error::Input(format!("we sort only by a number, and {} is not one", self.key));
        number.map(Some).ok_or_else(refusal)
    }
}
