//! What is found for one twist.

use num_rational::Rational64;
use num_traits::Zero;
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::Real;

/// The central value of E_d, the minimal model of the twist of E by ℚ(√d).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Twist {
    /// The fundamental discriminant.
    pub d: i64,
    /// The sign of the functional equation of E_d.
    pub root_number: i8,
    /// L(E_d, 1)/Ω exactly, where Ω is the least real period times the number of real components.
    pub l_ratio: Rational64,
    /// The coefficient of q^|d| in a form of weight 3/2, if one gave the value.
    pub coefficient: Option<i32>,
    /// L(E_d, 1), to within one rounding.
    pub(super) value: f64,
}

impl Twist {
    /// L(E_d, 1) to 15 digits, or exactly 0.
    pub fn value(&self) -> Real {
        if self.l_ratio.is_zero() { Real::exact(0) } else { Real::from_rounded(self.value) }
    }
}

impl Serialize for Twist {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("d", &self.d)?;
        map.serialize_entry("root_number", &self.root_number)?;
        map.serialize_entry("value", &self.value())?;
        map.serialize_entry("l_ratio", &format_args!("{}", self.l_ratio))?;
        if let Some(coefficient) = self.coefficient {
            map.serialize_entry("coefficient", &coefficient)?;
        }
        map.end()
    }
}
