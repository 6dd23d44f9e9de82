//! The JSON of a class and of its parts. That of its curves comes from the table of columns.

use serde::{Serialize, Serializer};

use crate::json::{Exact, object};
use crate::{Curve, IsogenyClass, Level, LocalData, Point};

impl Serialize for IsogenyClass {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (newform, optimal) = (&self.newform, self.optimal());
        object!(serializer, {
            conductor: newform.conductor,
            class: newform.class,
            lmfdb_class: newform.lmfdb_class,
            ap: newform.ap,
            atkin_lehner: newform.atkin_lehner,
            ainvs: optimal.curve,
            c4: optimal.curve.c4().json(),
            c6: optimal.curve.c6().json(),
            periods: self.periods,
            lattice_type: self.lattice_type,
            analytic_rank: self.analytic_rank,
            analytic_rank_proved: self.analytic_rank_proved,
            l_value: self.l_value,
            l_ratio: optimal.l_ratio.json(),
            modular_degree: optimal.degree,
            manin_constant: optimal.manin_constant,
            curves: self.curves,
            isogeny_degrees: self.isogeny_degrees,
            level_complete: newform.level_complete,
        })
    }
}

impl Serialize for LocalData {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            p: self.p.json(),
            kodaira: self.kodaira.to_string(),
            tamagawa: self.tamagawa,
            reduction: self.reduction.to_string(),
            conductor_exponent: self.conductor_exponent,
            discriminant_exponent: self.discriminant_exponent,
        })
    }
}

/// As [a₁, a₂, a₃, a₄, a₆].
impl Serialize for Curve {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.ainvs().json().serialize(serializer)
    }
}

/// As [x, y].
impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.x.json(), self.y.json()].serialize(serializer)
    }
}

impl Serialize for Level {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.get().serialize(serializer)
    }
}
