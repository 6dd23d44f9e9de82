//! Galois orbits on demand: read from the store if they are there, and otherwise computed and kept.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::catalogue::Catalogue;
use super::encoding::text;
use super::entries::Key;
use crate::abelian::label::space_label;
use crate::abelian::orbit::TRACES;
use crate::abelian::selection::{Choice, Scope};
use crate::abelian::summary::Details;
use crate::homology::manin::dimension::Grading;
use crate::resources::meter::Meter;
use crate::tables::labels::letters;
use crate::tables::lookup::{Label, Selection};
use crate::{CharacterValue, Error, GaloisOrbit, IsogenyClass, Level, Result, SearchMethod};

/// The kind of entry that holds the orbits of a space up to some dimension. Its name is the weight, the
/// Conrey number and that dimension, or `all`.
pub(crate) const ORBITS: &str = "orbits";
/// The kind that holds the values of the character in their fields, under the same name.
pub(crate) const CHARACTER_VALUES: &str = "character values";

/// Each list of numbers is one string, split by spaces.
#[derive(Serialize, Deserialize)]
struct Row(
    /// The traces.
    String,
    /// The eigenvalues of the W_q.
    Option<Vec<i8>>,
    /// The analytic rank, and whether it is proved.
    (u32, bool),
    /// The field's discriminant, if its polynomial is reduced.
    Option<String>,
    /// Its polynomial, and the q-expansion.
    Option<(String, Vec<String>)>,
);

impl Catalogue {
    /// In the LMFDB's order. Any search but `Auto` computes them again, and so do any details.
    pub(crate) fn orbits(
        &self,
        choice: &Choice,
        details: &Details,
        meter: &dyn Meter,
    ) -> Result<Vec<GaloisOrbit>> {
        if *details == Details::default() {
            return choice.among(
                |scope| self.orbits_of(&choice.grading, scope, meter),
                |orbit| orbit.dimension,
            );
        }
        self.computed_orbits(choice, details, meter)
    }

    fn orbits_of(
        &self,
        grading: &Grading,
        scope: Scope,
        meter: &dyn Meter,
    ) -> Result<Vec<GaloisOrbit>> {
        if grading.newforms() == 0 {
            return Ok(Vec::new());
        }
        let largest = scope.dimension.map_or("all".into(), |dimension| dimension.to_string());
        let name = format!("{} {} {largest}", grading.weight, grading.character.number());
        let key = Key { name, ..Key::new(ORBITS, grading.level) };
        if scope.search == SearchMethod::Auto
            && let Some(orbits) = self.stored_orbits(&key, grading)?
        {
            return Ok(orbits);
        }
        let choice = Choice { grading: grading.clone(), scope, numbers: None };
        let orbits = self.computed_orbits(&choice, &Details::default(), meter)?;
        if orbits.iter().any(|orbit| orbit.character_values.is_some()) {
            self.keep(key_of_values(&key), || encode_values(&orbits))?;
        }
        self.keep(key, || encode(&orbits))?;
        Ok(orbits)
    }

    /// The longest stored list for the space with this label, and the largest dimension that it goes up to, if any.
    #[cfg(feature = "plot")]
    pub(crate) fn stored_space(
        &self,
        level: Level,
        label: &str,
    ) -> Result<Option<(Vec<GaloisOrbit>, Option<usize>)>> {
        let key = |name| Key { name, ..Key::new(ORBITS, level) };
        let spaces = self
            .file()?
            .names(ORBITS, level)?
            .into_iter()
            .map(key)
            .filter_map(|key| Some((space_of(&key)?, key)));
        let own =
            spaces.filter(|((grading, _), _)| space_label(grading).is_ok_and(|own| own == label));
        let Some(((grading, largest), key)) =
            own.max_by_key(|((_, largest), _)| largest.unwrap_or(usize::MAX))
        else {
            return Ok(None);
        };
        Ok(self.stored_orbits(&key, &grading)?.map(|orbits| (orbits, largest)))
    }

    /// `None` also if they lack the values of their character, which early versions did not keep.
    fn stored_orbits(&self, key: &Key, grading: &Grading) -> Result<Option<Vec<GaloisOrbit>>> {
        let Some(mut orbits) = self.recall(key, |text| decode(key, text))? else { return Ok(None) };
        if grading.character.order() == 1 || orbits.iter().all(|f| f.hecke_field.is_none()) {
            return Ok(Some(orbits));
        }
        let count = orbits.len();
        let decode = |text: &str| decode_values(key, text).filter(|values| values.len() == count);
        let Some(values) = self.recall(&key_of_values(key), decode)? else { return Ok(None) };
        orbits.iter_mut().zip(values).for_each(|(orbit, values)| orbit.character_values = values);
        Ok(Some(orbits))
    }

    /// An elliptic curve's modular symbols prove ranks 2 and 3, which sums alone cannot.
    fn computed_orbits(
        &self,
        choice: &Choice,
        details: &Details,
        meter: &dyn Meter,
    ) -> Result<Vec<GaloisOrbit>> {
        let (grading, mut orbits) = (&choice.grading, GaloisOrbit::all(choice, details, meter)?);
        let is_open = |orbit: &&mut GaloisOrbit| {
            grading.is_of_curves() && orbit.dimension == 1 && !orbit.analytic_rank_proved
        };
        let open = Vec::from_iter(orbits.iter_mut().filter(is_open));
        let classes =
            self.classes_of_orbits(grading.level, open.iter().map(|orbit| &orbit.label[..]))?;
        for (orbit, class) in open.into_iter().zip(classes) {
            if class.analytic_rank != orbit.analytic_rank {
                let fault = format!("{} and its curve have different ranks", orbit.label);
                return Err(Error::Unproved(fault));
            }
            orbit.analytic_rank_proved = class.analytic_rank_proved;
        }
        Ok(orbits)
    }

    /// The class of each of some rational orbits of weight 2, whose labels end in the LMFDB's letters for it.
    pub(crate) fn classes_of_orbits<'a>(
        &self,
        level: Level,
        labels: impl Iterator<Item = &'a str>,
    ) -> Result<Vec<IsogenyClass>> {
        let label = |text: &str| Label {
            conductor: level,
            is_lmfdb: true,
            letters: text.rsplit('.').next().unwrap_or_default().into(),
            number: None,
            old_letters: None,
        };
        let selection = Selection { labels: labels.map(label).collect(), curves: Vec::new() };
        let classes = if selection.labels.is_empty() {
            Vec::new()
        } else {
            self.some_classes(level, &selection)?
        };
        selection.labels.iter().map(|label| Ok(label.locate(&classes)?.0.clone())).collect()
    }
}

/// Computes an entry of either kind again, by the search that `Auto` does not take, and compares.
pub(super) fn recompute(fresh: &Catalogue, key: &Key, stored: &str) -> Result<()> {
    let fault = || Error::Unproved("computing its orbits again gives another result".into());
    let (grading, dimension) = space_of(key).ok_or_else(fault)?;
    let found =
        fresh.orbits_of(&grading, Scope { dimension, search: SearchMethod::Homology }, &())?;
    let text = if key.kind == ORBITS { encode(&found) } else { encode_values(&found) };
    (text == stored).then_some(()).ok_or_else(fault)
}

fn key_of_values(key: &Key) -> Key {
    Key { name: key.name.clone(), ..Key::new(CHARACTER_VALUES, key.level) }
}

fn space_of(key: &Key) -> Option<(Grading, Option<usize>)> {
    let [weight, character, largest] = key.name.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let dimension = if largest == "all" { None } else { Some(largest.parse().ok()?) };
    Some((Grading::new(key.level, weight.parse().ok()?, character.parse().ok()?).ok()?, dimension))
}

pub(super) fn words(numbers: &[impl ToString]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// For each orbit, a list of polynomials, which is empty if it has no field.
fn encode_values(orbits: &[GaloisOrbit]) -> String {
    let row = |orbit: &GaloisOrbit| {
        Vec::from_iter(orbit.character_values.iter().flatten().map(|chi| words(&chi.value)))
    };
    text(&Vec::from_iter(orbits.iter().map(row)))
}

pub(super) fn decode_values(key: &Key, text: &str) -> Option<Vec<Option<Vec<CharacterValue>>>> {
    let (grading, _) = space_of(key)?;
    let of_orbit = |row: Vec<String>| {
        let polynomial = |words: &String| words.split(' ').map(|word| word.parse().ok()).collect();
        let values = row.iter().map(polynomial).collect::<Option<_>>()?;
        if row.is_empty() { Some(None) } else { CharacterValue::list(&grading, values).map(Some) }
    };
    serde_json::from_str::<Vec<Vec<String>>>(text).ok()?.into_iter().map(of_orbit).collect()
}

fn encode(orbits: &[GaloisOrbit]) -> String {
    let row = |orbit: &GaloisOrbit| {
        let field = orbit.hecke_field.as_ref().zip(orbit.q_expansion.as_ref());
        Row(
            words(&orbit.traces),
            orbit.atkin_lehner.as_ref().map(|signs| signs.values().copied().collect()),
            (orbit.analytic_rank, orbit.analytic_rank_proved),
            orbit.field_discriminant.as_ref().map(ToString::to_string),
            field.map(|(polynomial, expansion)| {
                (words(polynomial), expansion.iter().map(|a| words(a)).collect())
            }),
        )
    };
    text(&Vec::from_iter(orbits.iter().map(row)))
}

pub(super) fn decode(key: &Key, text: &str) -> Option<Vec<GaloisOrbit>> {
    fn numbers<T: FromStr>(words: &str, count: usize) -> Option<Vec<T>> {
        let numbers: Vec<T> =
            words.split(' ').map(|word| word.parse().ok()).collect::<Option<_>>()?;
        (numbers.len() == count).then_some(numbers)
    }
    let (grading, _) = space_of(key)?;
    let (space, factors) = (space_label(&grading).ok()?, grading.level.factors());
    let orbit = |(number, Row(traces, signs, rank, discriminant, field)): (usize, Row)| {
        let traces: Vec<num_bigint::BigInt> = numbers(&traces, TRACES)?;
        let dimension = usize::try_from(&traces[0]).ok().filter(|d| (1..1 << 30).contains(d))?;
        let read = |(polynomial, expansion): (String, Vec<String>)| {
            let expansion = expansion.iter().map(|a| numbers(a, dimension));
            Some((numbers(&polynomial, dimension + 1)?, expansion.collect::<Option<_>>()?))
        };
        let (hecke_field, q_expansion) =
            field.map_or(Some(None), |field| read(field).map(Some))?.unzip();
        let field_discriminant = discriminant.map(|text| text.parse()).transpose().ok()?;
        signs.as_ref().is_none_or(|signs| signs.len() == factors.len()).then_some(GaloisOrbit {
            label: format!("{space}.{}", letters(number)),
            level: grading.level,
            weight: grading.weight,
            character: grading.character.number(),
            dimension,
            traces,
            atkin_lehner: signs.map(|signs| factors.iter().map(|&(q, _)| q).zip(signs).collect()),
            analytic_rank: rank.0,
            analytic_rank_proved: rank.1,
            field_polynomial: hecke_field.clone().filter(|_| field_discriminant.is_some()),
            field_discriminant,
            hecke_field,
            q_expansion,
            character_values: None,
            basis: None,
            coefficients: None,
            charpolys: Default::default(),
            twists: None,
        })
    };
    serde_json::from_str::<Vec<Row>>(text).ok()?.into_iter().enumerate().map(orbit).collect()
}
