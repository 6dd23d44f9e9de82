//! Work on whole stores: checking them, and joining them.

use super::catalogue::{CLASSES, Catalogue, NEWFORMS};
use super::encoding::{decode_classes, decode_generators, decode_newforms};
use super::entries::{Entries, Entry, Key};
use super::generators::{GENERATORS, RANK_BOUND, verify_bound};
use super::moments::{self, MOMENTS};
use super::orbits::{self, CHARACTER_VALUES, ORBITS};
use crate::newform::eigenvalues::Eigenvalues;
use crate::resources::meter::Meter;
use crate::resources::team::checkpoint;
use crate::tables::level_set::Levels;
use crate::tables::{sturm, verify};
use crate::{Error, IsogenyClass, Level, MordellWeil, Result, SearchMethod};

/// The check of a store, which is made a level at a time.
pub(crate) struct Audit {
    keys: Vec<Key>,
    /// For a deep check, where levels are computed again without the store.
    fresh: Option<Catalogue>,
}

impl Audit {
    /// Refuses a file whose pages are damaged.
    pub(crate) fn new(entries: &Entries, deep: bool) -> Result<Self> {
        entries.check_structure()?;
        Ok(Self { keys: entries.keys()?, fresh: deep.then(Catalogue::default) })
    }

    /// The levels of which anything is stored.
    pub(crate) fn levels(&self) -> Levels {
        Levels::from_iter(self.keys.iter().map(|key| key.level))
    }

    /// What is wrong with the entries of one level, if anything.
    pub(crate) fn fault(&self, entries: &Entries, level: Level) -> Result<Option<String>> {
        let keys = &self.keys[self.keys.partition_point(|key| key.level < level)..];
        let keys = &keys[..keys.partition_point(|key| key.level == level)];
        fault(entries, level, keys, self.fresh.as_ref())
    }
}

fn fault(
    entries: &Entries,
    level: Level,
    keys: &[Key],
    fresh: Option<&Catalogue>,
) -> Result<Option<String>> {
    let (mut classes, mut forms, mut generators) = (None, None, Vec::new());
    let (mut lifts, mut spaces, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
    for key in keys {
        let fault = |cause| Ok(Some(format!("its row of {} {cause}", key.kind.escape_debug())));
        let is_readable = match (entries.read(key)?, key.kind.as_str()) {
            (Entry::Damaged(cause), _) => return fault(cause),
            (Entry::Absent, _) => return fault("is missing"),
            (Entry::Sound(text), CLASSES) => {
                classes = decode_classes(level, &text);
                classes.is_some()
            }
            (Entry::Sound(text), NEWFORMS) => {
                forms = decode_newforms(level, &text);
                forms.is_some()
            }
            (Entry::Sound(text), GENERATORS) => decode_generators(&text)
                .map(|groups| generators.push((&key.name, groups)))
                .is_some(),
            (Entry::Sound(text), RANK_BOUND) => {
                text.parse().map(|bound| bounds.push((&key.name, bound))).is_ok()
            }
            (Entry::Sound(text), MOMENTS) => {
                moments::decode(&text).map(|values| lifts.push((key, values))).is_some()
            }
            (Entry::Sound(text), ORBITS) => {
                orbits::decode(key, &text).map(|_| spaces.push((key, text))).is_some()
            }
            (Entry::Sound(text), CHARACTER_VALUES) => {
                orbits::decode_values(key, &text).map(|_| spaces.push((key, text))).is_some()
            }
            (Entry::Sound(_), _) => true,
        };
        if !is_readable {
            return fault("cannot be read");
        }
    }
    let mut outcome = verify::level(level, classes.as_deref(), forms.as_deref());
    let class_of = |letters: &str| {
        let class = classes.iter().flatten().find(|class| class.newform.letters() == letters);
        class
            .ok_or_else(|| Error::Unproved("it has the generators of a class that it lacks".into()))
    };
    for (letters, groups) in generators {
        outcome = outcome.and_then(|()| class_of(letters)?.verify_groups(&groups));
    }
    for (letters, bound) in bounds {
        outcome = outcome.and_then(|()| verify_bound(class_of(letters)?, bound));
    }
    if let Some(fresh) = fresh {
        outcome = outcome.and_then(|()| recompute(fresh, level, classes, forms));
        for (key, text) in spaces {
            outcome = outcome.and_then(|()| orbits::recompute(fresh, key, &text));
        }
        for (key, values) in lifts {
            outcome = outcome.and_then(|()| moments::recompute(fresh, key, &values));
        }
    }
    match outcome {
        Ok(()) => Ok(None),
        Err(Error::Unproved(cause)) => Ok(Some(cause)),
        Err(error) => Err(error),
    }
}

fn recompute(
    fresh: &Catalogue,
    level: Level,
    classes: Option<Vec<IsogenyClass>>,
    forms: Option<Vec<Eigenvalues>>,
) -> Result<()> {
    // `Auto` takes ternary forms wherever there are any, so the homology is the independent count.
    let recounted = fresh.newforms(level, SearchMethod::Homology, 0)?;
    let recounted = || recounted.iter().map(|(newform, _)| newform);
    let agrees = match (classes, forms) {
        (Some(classes), _) => {
            sturm::compare(level, fresh, &classes)?;
            recounted().eq(classes.iter().map(|class| &class.newform))
                && fresh.classes(level)? == classes
        }
        (None, Some(forms)) => verify::same_forms(&forms, recounted()),
        (None, None) => true,
    };
    if agrees {
        Ok(())
    } else {
        Err(Error::Unproved("computing it again gives another result".into()))
    }
}

/// What a merge did with one store.
pub(crate) struct Merge {
    /// The levels whose classes were new.
    pub(crate) added: Levels,
    /// The levels at which the stores disagree. The target keeps what it had.
    pub(crate) conflicts: Levels,
    /// The levels that are damaged in either store, and are not copied.
    pub(crate) damaged: Levels,
}

/// Copies into `target` each level of `source` that it lacks, in a transaction of its own.
/// The meter advances by 1 in all.
pub(crate) fn merge(target: &Entries, source: &Entries, meter: &dyn Meter) -> Result<Merge> {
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
            added.extend(lacking.iter().any(|(key, _)| key.kind == CLASSES).then_some(level));
        }
        meter.advance(keys.len() as f64 / all_keys.len() as f64);
    }
    Ok(Merge {
        added: Levels::from_iter(added).with_impossible_neighbours(),
        conflicts: Levels::from_iter(conflicts),
        damaged: Levels::from_iter(damaged),
    })
}

/// Newforms may come in any order, and with more eigenvalues than the 25 that all have. Where two
/// points have the same height, the basis may depend on how it was found.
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
        || (key.kind == GENERATORS
            && invariants(theirs).is_some_and(|i| Some(i) == invariants(ours)))
        || (key.kind == NEWFORMS && forms(theirs).is_some_and(|f| Some(f) == forms(ours)))
}
