//! The curves of genus 2 of a level: read from the store if they are there, and otherwise computed and kept.

use serde::{Deserialize, Serialize};

use super::catalogue::Catalogue;
use super::encoding::text;
use super::entries::Key;
use super::orbits::words;
use crate::abelian::selection::{Choice, Scope};
use crate::curve::genus_two::GenusTwo;
use crate::homology::manin::dimension::Grading;
use crate::resources::meter::Meter;
use crate::tables::labels::letters;
use crate::{Error, Level, NoCurve, Result, SearchMethod, Surface};

/// The kind of entry that holds all the surfaces of a level.
pub(crate) const SURFACES: &str = "surfaces";

/// The orbit's letters; the discriminant of its field; and f and h with the last prime compared, or the reason.
#[derive(Serialize, Deserialize)]
struct Row(String, i64, Option<([String; 2], u64)>, Option<NoCurve>);

impl Catalogue {
    /// In the LMFDB's order. Those with numbers are read if the store has their level, but are not kept by themselves.
    pub(crate) fn surfaces(&self, choice: &Choice, meter: &dyn Meter) -> Result<Vec<Surface>> {
        let level = choice.grading.level;
        if choice.grading.newforms() < 2 && choice.numbers.is_none() {
            return Ok(Vec::new());
        }
        let key = Key::new(SURFACES, level);
        let stored = self.recall(&key, |text| decode(level, text))?;
        if let Some(numbers) = &choice.numbers {
            let find = |&n: &usize| {
                stored.iter().flatten().find(|found| own_letters(found) == letters(n)).cloned()
            };
            return numbers
                .iter()
                .map(find)
                .collect::<Option<_>>()
                .map_or_else(|| Surface::all(choice, meter), Ok);
        }
        let Some(all) = stored else {
            let all = Surface::all(choice, meter)?;
            return self.keep(key, || encode(&all)).map(|_| all);
        };
        Ok(all)
    }
}

/// Checks the bad primes of each curve. A deep check also computes them all again.
pub(super) fn verify(level: Level, stored: &[Surface], is_deep: bool) -> Result<()> {
    let has_bad_primes =
        |equation| GenusTwo::new(equation).is_some_and(|curve| curve.has_bad_primes_of(level));
    if !stored.iter().flat_map(|surface| &surface.curve).all(has_bad_primes) {
        return Err(Error::Unproved("a curve of genus 2 has the wrong bad primes".into()));
    }
    let scope = Scope { dimension: Some(2), search: SearchMethod::Auto };
    let choice = Choice { grading: Grading::new(level, 2, 1)?, scope, numbers: None };
    if is_deep && Surface::all(&choice, &())? != stored {
        return Err(Error::Unproved("computing its surfaces again gives another result".into()));
    }
    Ok(())
}

fn own_letters(surface: &Surface) -> &str {
    surface.label.rsplit('.').next().unwrap_or_default()
}

fn encode(all: &[Surface]) -> String {
    let row = |surface: &Surface| {
        let curve = surface.curve.as_ref().map(|equation| equation.each_ref().map(|x| words(x)));
        Row(
            own_letters(surface).into(),
            surface.field_discriminant,
            curve.zip(surface.checked_to),
            surface.reason,
        )
    };
    text(&Vec::from_iter(all.iter().map(row)))
}

pub(super) fn decode(level: Level, text: &str) -> Option<Vec<Surface>> {
    let numbers =
        |words: &str| words.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>();
    let surface = |Row(letters, discriminant, curve, reason)| {
        let answer = match (curve, reason) {
            (Some(([f, h], prime)), None) => {
                Ok((GenusTwo::new(&[numbers(&f)?, numbers(&h)?])?, prime))
            }
            (None, Some(reason)) => Err(reason),
            _ => return None,
        };
        let is_sound = !letters.is_empty() && letters.bytes().all(|byte| byte.is_ascii_lowercase());
        is_sound
            .then(|| Surface::new(format!("{level}.2.a.{letters}"), level, discriminant, answer))
    };
    serde_json::from_str::<Vec<Row>>(text).ok()?.into_iter().map(surface).collect()
}
