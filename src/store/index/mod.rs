//! The index: the few values of each curve that a search asks for, packed into one `row` for each level.
//!
//! Its `table` is derived from the entries, and a version that does not know of it may add to those. So each row has
//! a *stamp*, the sum of the checksums of its entries. Where the stamps do not add up, rows are made again.

mod row;
mod table;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rayon::prelude::*;

pub(crate) use self::row::{Indexed, Place, j_bytes};
use self::row::{Row, Source};
use super::catalogue::{CLASSES, Catalogue};
use super::encoding::decode_some_classes;
use super::entries::{Entries, Key};
use crate::resources::meter::Meter;
use crate::resources::team::checkpoint;
use crate::{Completeness, Error, IsogenyClass, Level, Levels, Result};

/// So many levels are read or written at once, and other users of the file then have their turn.
const LEVELS_AT_ONCE: usize = 1000;

/// The levels that a scan has covered.
#[derive(Default)]
pub(crate) struct Covered {
    pub(crate) levels: Levels,
    /// Those among them that are from the filter.
    pub(crate) probable: Levels,
}

impl Catalogue {
    /// Visits the stored curves of some levels, in order. Rows that are missing or stale are made on the way.
    pub(crate) fn scan(
        &self,
        levels: &Levels,
        meter: &dyn Meter,
        mut visit: impl FnMut(&Indexed),
    ) -> Result<Covered> {
        let (entries, mut covered) = (self.file()?, Covered::default());
        let mut visit_row = |row: &Row| {
            let Source { level, completeness, .. } = row.source;
            row.curves().for_each(|curve| visit(&curve));
            covered.levels.extend([level]);
            covered.probable.extend((completeness == Completeness::Probable).then_some(level));
        };
        for [mut first, end] in levels.ranges().map(ends) {
            while first <= end {
                checkpoint();
                let rows = entries
                    .with(|connection| table::rows(connection, [first, end], LEVELS_AT_ONCE))?;
                let last =
                    rows.get(LEVELS_AT_ONCE - 1).map_or(end, |row| row.source.level.get() as i64);
                let stamp = entries.with(|connection| table::stamp(connection, [first, last]))?;
                if stamp == rows.iter().map(|row| row.source.stamp).sum::<i64>() {
                    rows.iter().for_each(&mut visit_row);
                } else {
                    self.mend([first, last], rows, meter, &mut visit_row)?;
                }
                first = last + 1;
            }
        }
        Ok(covered)
    }

    /// Indexes what a job has added, so that the next search is quick. If that fails, the search will say why.
    pub(crate) fn update_index(&self, levels: &Levels) {
        if self.entries().is_some_and(Entries::is_writable) {
            let _ = self.scan(levels, &(), |_| {});
        }
    }

    /// Those of some levels that it has, without reading them.
    #[cfg(feature = "plot")]
    pub(crate) fn stored_among(&self, levels: &Levels) -> Result<Levels> {
        let each = levels.ranges().map(|range| {
            self.file()?.with(|connection| table::sources(connection, ends(range.clone())))
        });
        Ok(each.collect::<Result<Vec<_>>>()?.iter().flatten().map(|source| source.level).collect())
    }

    /// The classes of some curves of one level, in the same order.
    pub(crate) fn classes_at(&self, places: &[Place]) -> Result<Vec<IsogenyClass>> {
        let Place { level, is_probable, .. } = places[0];
        let completeness = if is_probable { Completeness::Probable } else { Completeness::Proved };
        let numbers = Vec::from_iter(places.iter().map(|place| place.class as usize));
        let decode = |text: &str| decode_some_classes(level, completeness, text, &numbers);
        self.recall(&Key::of_list(CLASSES, level, completeness), decode)?
            .ok_or_else(|| removed(level))
    }

    /// Visits the right row of each stored level between two ends, given the rows that the index has there.
    fn mend(
        &self,
        ends: [i64; 2],
        rows: Vec<Row>,
        meter: &dyn Meter,
        mut visit: impl FnMut(&Row),
    ) -> Result<()> {
        let (entries, mut old) = (
            self.file()?,
            BTreeMap::from_iter(rows.into_iter().map(|row| (row.source.level, row))),
        );
        let sources = entries.with(|connection| table::sources(connection, ends))?;
        meter.begin(sources.len() as f64);
        for part in sources.chunks(LEVELS_AT_ONCE) {
            meter.stage(&format!("indexing level {}", part[0].level));
            let is_stale =
                |source: &&Source| old.get(&source.level).is_none_or(|row| row.source != **source);
            let new: Vec<Row> = part
                .par_iter()
                .filter(is_stale)
                .map(|&source| self.row(source))
                .collect::<Result<_>>()?;
            self.change_index(&new, &[])?;
            old.extend(new.into_iter().map(|row| (row.source.level, row)));
            part.iter().filter_map(|source| old.remove(&source.level)).for_each(|row| visit(&row));
            meter.advance(part.len() as f64);
        }
        self.change_index(&[], &Vec::from_iter(old.into_values()))
    }

    fn change_index(&self, new: &[Row], removed: &[Row]) -> Result<()> {
        let entries = self.file()?;
        if entries.is_writable() && !(new.is_empty() && removed.is_empty()) {
            entries.require_sound_pages()?;
            // On a full disk the search can still be answered.
            let _ = entries.change(|transaction| table::write(transaction, new, removed));
        }
        Ok(())
    }

    fn row(&self, source: Source) -> Result<Row> {
        checkpoint();
        let mut classes = self
            .read_classes(source.level, source.completeness)?
            .ok_or_else(|| removed(source.level))?;
        classes.iter_mut().try_for_each(|class| self.add_known_generators(class).map(drop))?;
        Ok(Row::new(source, &classes))
    }
}

fn ends(range: RangeInclusive<Level>) -> [i64; 2] {
    [range.start(), range.end()].map(|level| level.get() as i64)
}

fn removed(level: Level) -> Error {
    Error::Storage(format!("level {level} was removed from the store during the search"))
}
