//! The JSON keys of the rows of the tables, and of what they contain.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::json::{Exact, object};
use crate::{ClassMember, Curve, IsogenyClass, Level, LocalData, MordellWeil, Point};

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
        })
    }
}

impl Serialize for ClassMember {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            label: self.label,
            lmfdb_label: self.lmfdb_label,
            ainvs: self.curve,
            optimal: self.optimal,
            torsion: self.torsion,
            torsion_generators: self.torsion_generators,
            tamagawa_product: self.tamagawa_product(),
            real_period: self.real_period,
            l_ratio: self.l_ratio.json(),
            degree: self.degree,
            manin_constant: self.manin_constant,
            local_data: self.local_data,
        }, |object: &mut _| self.mordell_weil.iter().try_for_each(|group| group.write_keys(object)))
    }
}

impl MordellWeil {
    fn write_keys<M: SerializeMap>(&self, object: &mut M) -> Result<(), M::Error> {
        let (regulator, sha) = match self {
            Self::Found { regulator, sha, .. } => (Some(regulator), Some(sha)),
            Self::Points { regulator, is_incomplete, unsaturated, .. } => {
                if *is_incomplete {
                    object.serialize_entry("incomplete", &true)?;
                }
                if let Some(found) = unsaturated {
                    object.serialize_entry("points", &found.points)?;
                    object.serialize_entry("saturated_to", &found.saturated_to)?;
                }
                (regulator.as_ref(), None)
            }
            Self::Incomplete { predicted_regulator, points, .. } => {
                object.serialize_entry("incomplete", &true)?;
                object.serialize_entry("predicted_regulator", predicted_regulator)?;
                object.serialize_entry("points", points)?;
                (None, None)
            }
        };
        object.serialize_entry("generators", &self.generators())?;
        object.serialize_entry("regulator", &regulator)?;
        object.serialize_entry("sha", &sha)?;
        object.serialize_entry("sha_is_analytic", &true)?;
        object.serialize_entry("algebraic_rank_proved", &self.is_rank_proved())?;
        let bounds = self.rank_bounds();
        object.serialize_entry("rank_bounds", &(bounds.lower, bounds.upper))?;
        bounds
            .upper_under_grh
            .iter()
            .try_for_each(|bound| object.serialize_entry("rank_bound_under_grh", bound))
    }
}

impl Serialize for MordellWeil {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {}, |object: &mut _| self.write_keys(object))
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
