//! Work on whole stores: checking them, and joining them.

use std::path::PathBuf;

use serde::Serialize;

use super::catalogue::{CLASSES, Catalogue, NEWFORMS};
use super::congruence::{self, CONGRUENCE_NUMBER};
use super::encoding::{decode_classes, decode_generators, decode_newforms};
use super::entries::{Entries, Entry, Key};
use super::generators::{GENERATORS, RANK_BOUND, verify_bound};
use super::moments::{self, MOMENTS};
use super::orbits::{self, CHARACTER_VALUES, ORBITS};
use super::surfaces::{self, SURFACES};
use crate::json::path_text;
use crate::newform::eigenvalues::Eigenvalues;
use crate::resources::meter::Meter;
use crate::resources::team::checkpoint;
use crate::tables::level_set::Levels;
use crate::tables::route::Route;
use crate::tables::{sturm, verify};
use crate::{Completeness, Error, IsogenyClass, Level, MordellWeil, Newform, Result, SearchMethod};

/// The check of a store, which is made a level at a time.
pub(crate) struct Audit {
    keys: Vec<Key>,
    /// For a deep check, where levels are computed again without the store.
    fresh: Option<Catalogue>,
}

impl Audit {
    /// Refuses a file whose pages are damaged.
    pub(crate) fn new(entries: &Entries, deep: bool) -> Result<Self> {
        entries.check("integrity_check")?;
        Ok(Self { keys: entries.keys()?, fresh: deep.then(Catalogue::default) })
    }

    /// The levels of which anything is stored.
    pub(crate) fn levels(&self) -> Levels {
        Levels::from_iter(self.keys.iter().map(|key| key.level))
    }

    /// What is wrong with the entries of one level, if anything.
    pub(crate) fn fault(&self, entries: &Entries, level: Level) -> Result<Option<String>> {
        let mut each = [Completeness::Proved, Completeness::Probable].into_iter();
        match each.try_for_each(|completeness| self.verify(entries, level, completeness)) {
            Ok(()) => Ok(None),
            Err(Error::Unproved(cause)) => Ok(Some(cause)),
            Err(error) => Err(error),
        }
    }

    /// Checks the entries of one completeness.
    fn verify(&self, entries: &Entries, level: Level, completeness: Completeness) -> Result<()> {
        let keys = self.keys[self.keys.partition_point(|key| key.level < level)..].iter();
        let keys =
            keys.take_while(|key| key.level == level).filter(|key| key.parts().1 == completeness);
        let (mut classes, mut forms, mut generators) = (None, None, Vec::new());
        let (mut lifts, mut spaces, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        let (mut congruences, mut curves) = (Vec::new(), None);
        for key in keys {
            let kind = key.kind.escape_debug();
            let fault = |cause| Err(Error::Unproved(format!("its row of {kind} {cause}")));
            let text = match entries.read(key)? {
                Entry::Sound(text) => text,
                Entry::Damaged(cause) => return fault(cause),
                Entry::Absent => return fault("is missing"),
            };
            let decoded = match key.parts().0 {
                CLASSES => {
                    decode_classes(level, completeness, &text).map(|all| classes = Some(all))
                }
                NEWFORMS => decode_newforms(level, &text).map(|all| forms = Some(all)),
                GENERATORS => decode_generators(&text).map(|all| generators.push((&key.name, all))),
                RANK_BOUND => text.parse().ok().map(|bound| bounds.push((&key.name, bound))),
                CONGRUENCE_NUMBER => text.parse().ok().map(|r| congruences.push((&key.name, r))),
                MOMENTS => moments::decode(&text).map(|values| lifts.push((key, values))),
                ORBITS => orbits::decode(key, &text).map(|_| spaces.push((key, text))),
                CHARACTER_VALUES => {
                    orbits::decode_values(key, &text).map(|_| spaces.push((key, text)))
                }
                SURFACES => surfaces::decode(level, &text).map(|all| curves = Some(all)),
                _ => Some(()),
            };
            if decoded.is_none() {
                return fault("cannot be read");
            }
        }
        verify::level(level, completeness, classes.as_deref(), forms.as_deref())?;
        let orphans = || Error::Unproved("it has an entry for a class that it lacks".into());
        let class_of = |letters: &str| {
            let class = classes.iter().flatten().find(|class| class.newform.letters() == letters);
            class.ok_or_else(orphans)
        };
        for (letters, groups) in generators {
            class_of(letters)?.verify_groups(&groups)?;
        }
        for (letters, bound) in bounds {
            verify_bound(class_of(letters)?, bound)?;
        }
        let with_class = |(letters, number): (&String, u64)| Ok((class_of(letters)?, number));
        congruence::verify(congruences.into_iter().map(with_class).collect::<Result<_>>()?)?;
        curves.iter().try_for_each(|all| surfaces::verify(level, all, self.fresh.is_some()))?;
        let Some(fresh) = &self.fresh else { return Ok(()) };
        recompute(fresh, level, completeness, classes, forms)?;
        spaces.iter().try_for_each(|(key, text)| orbits::recompute(fresh, key, text))?;
        lifts.iter().try_for_each(|(key, values)| moments::recompute(fresh, key, values))
    }
}

fn recompute(
    fresh: &Catalogue,
    level: Level,
    completeness: Completeness,
    classes: Option<Vec<IsogenyClass>>,
    forms: Option<Vec<Eigenvalues>>,
) -> Result<()> {
    // The homology is the independent count. It and Sturm's bound take N², which the filter avoided.
    let (recount, search) = match completeness {
        Completeness::Proved => (SearchMethod::Homology, SearchMethod::Ternary),
        Completeness::Probable => (SearchMethod::Filter, SearchMethod::Filter),
    };
    let recounted = || -> Result<Vec<Newform>> {
        Ok(fresh.newforms(level, recount, 0)?.items.into_iter().map(|(form, _)| form).collect())
    };
    let agrees = match (classes, forms) {
        (Some(classes), _) => {
            let is_counted = completeness == Completeness::Probable || {
                sturm::compare(level, fresh, &classes)?;
                recounted()?.iter().eq(classes.iter().map(|class| &class.newform))
            };
            let route = Route { search, ..Route::default() };
            is_counted
                && fresh.compute(level, route, None, &mut fresh.explanation(false))?.items
                    == classes
        }
        (None, Some(forms)) => verify::same_forms(&forms, recounted()?.iter()),
        (None, None) => true,
    };
    if agrees {
        Ok(())
    } else {
        Err(Error::Unproved("computing it again gives another result".into()))
    }
}

/// What a merge made of one store.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct StoreSource {
    /// Its path.
    #[serde(serialize_with = "path_text")]
    pub source: PathBuf,
    /// The levels whose classes were new.
    pub added: Levels,
    /// The levels at which the stores disagree. The target keeps what it had.
    pub conflicts: Levels,
    /// The levels that are damaged in either store, and are not copied.
    pub damaged: Levels,
}

/// Copies into `target` each level of `source` that it lacks, in a transaction of its own.
/// The meter advances by 1 in all.
pub(crate) fn merge(target: &Entries, source: &Entries, meter: &dyn Meter) -> Result<StoreSource> {
    let (mut added, mut conflicts, mut damaged) = (vec![], vec![], vec![]);
    let all_keys = source.keys()?;
    for keys in all_keys.chunk_by(|a, b| a.level == b.level) {
        checkpoint();
        let level = keys[0].level;
        let (mut lacking, mut conflicts_here, mut is_damaged) = (Vec::new(), false, false);
        for key in keys {
            match (source.read(key)?, target.read(key)?) {
                (Entry::Sound(theirs), Entry::Absent) => lacking.push((key.clone(), theirs)),
                (Entry::Sound(theirs), Entry::Sound(ours)) => {
                    conflicts_here |= !agree(key, &theirs, &ours);
                }
                _ => is_damaged = true,
            }
        }
        if is_damaged {
            damaged.push(level);
        } else if conflicts_here {
            conflicts.push(level);
        } else if !lacking.is_empty() {
            target.write(&lacking)?;
            added.extend(lacking.iter().any(|(key, _)| key.parts().0 == CLASSES).then_some(level));
        }
        meter.advance(keys.len() as f64 / all_keys.len() as f64);
    }
    Ok(StoreSource {
        source: source.path().into(),
        added: Levels::from_iter(added).with_impossible_neighbours(),
        conflicts: Levels::from_iter(conflicts),
        damaged: Levels::from_iter(damaged),
    })
}

/// Newforms may come in any order, and with more eigenvalues than the 25 that all have. Where two
/// points have the same height, the basis may depend on how it was found. Two bounds on a rank can both hold.
fn agree(key: &Key, theirs: &str, ours: &str) -> bool {
    let forms = |text| decode_newforms(key.level, text).map(|forms| verify::fingerprints(&forms));
    let invariants = |text| {
        let without_points = |group| match group {
            MordellWeil::Found { regulator, sha, .. } => Some((regulator, sha)),
            _ => None,
        };
        decode_generators(text)?.into_iter().map(without_points).collect::<Option<Vec<_>>>()
    };
    theirs == ours
        || key.parts().0 == RANK_BOUND
        || (key.parts().0 == GENERATORS
            && invariants(theirs).is_some_and(|i| Some(i) == invariants(ours)))
        || (key.parts().0 == NEWFORMS && forms(theirs).is_some_and(|f| Some(f) == forms(ours)))
}
