//! The index: the few values of each curve that a search asks for, packed into one row for each level.
//!
//! It is derived from the entries, and a version that does not know of it may add to those. So the checksum of a row
//! covers the checksums of its entries too, and a row that fails it is made again.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_rational::BigRational;
use rayon::prelude::*;
use rusqlite::{Connection, params};

use super::catalogue::{CLASSES, Catalogue};
use super::encoding::decode_some_classes;
use super::entries::{Entries, Key, kind_of, level_in};
use super::generators::GENERATORS;
use crate::resources::meter::Meter;
use crate::resources::team::checkpoint;
use crate::{ClassMember, Completeness, Error, IsogenyClass, Level, Levels, MordellWeil, Result};

/// Rises with any change to the bytes of a curve, so that older rows are made again.
const LAYOUT: i64 = 1;
/// So many levels are read or written at once, and other users of the file then have their turn.
const LEVELS_AT_ONCE: usize = 2000;

const SCHEMA: &str = "CREATE TABLE IF NOT EXISTS curve_index(
    level INTEGER PRIMARY KEY, crc INTEGER NOT NULL, data BLOB NOT NULL)";

/// Where a curve is in the store. The order is that of the tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) level: Level,
    pub(crate) class: u32,
    pub(crate) curve: u8,
    pub(crate) is_probable: bool,
}

/// What the index has of one curve.
pub(crate) struct Indexed<'a> {
    pub(crate) place: Place,
    pub(crate) class_size: u8,
    pub(crate) rank: u8,
    pub(crate) is_rank_proved: bool,
    pub(crate) is_optimal: bool,
    /// The invariant factors, with 1 for a missing one in front.
    pub(crate) torsion: [u8; 2],
    pub(crate) cm: i64,
    pub(crate) degree: u64,
    /// It is known just when the generators are.
    pub(crate) sha: Option<u64>,
    /// As [`j_bytes`] gives it.
    pub(crate) j_invariant: &'a [u8],
}

/// The levels that a scan has covered.
#[derive(Default)]
pub(crate) struct Covered {
    pub(crate) levels: Levels,
    /// Those among them that are from the filter.
    pub(crate) probable: Levels,
}

/// What the row of a level is made from.
struct Source {
    level: Level,
    completeness: Completeness,
    /// The checksum of its classes, and the sum of those of its generators.
    checksums: [i64; 2],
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
        for range in levels.ranges() {
            let sources = sources(entries, &range)?;
            meter.begin(sources.len() as f64);
            for part in sources.chunks(LEVELS_AT_ONCE) {
                checkpoint();
                for (source, row) in part.iter().zip(self.rows(part, meter)?) {
                    source.curves(&row).for_each(|curve| visit(&curve));
                    covered.levels.extend([source.level]);
                    covered.probable.extend(source.is_probable().then_some(source.level));
                }
                meter.advance(part.len() as f64);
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
        let each = levels.ranges().map(|range| sources(self.file()?, &range));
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

    fn rows(&self, sources: &[Source], meter: &dyn Meter) -> Result<Vec<Vec<u8>>> {
        let entries = self.file()?;
        let mut rows = entries.with(|connection| read(connection, sources))?;
        let stale = Vec::from_iter((0..rows.len()).filter(|&i| rows[i].is_none()));
        if let Some(&first) = stale.first() {
            meter.stage(&format!("indexing level {}", sources[first].level));
            let made = stale.par_iter().map(|&i| Ok((&sources[i], self.row(&sources[i])?)));
            let made: Vec<_> = made.collect::<Result<_>>()?;
            if entries.is_writable() {
                entries.require_sound_pages()?;
                // On a full disk the search can still be answered.
                let _ = entries.change(|transaction| write(transaction, &made));
            }
            stale.into_iter().zip(made).for_each(|(i, (_, row))| rows[i] = Some(row));
        }
        Ok(rows.into_iter().flatten().collect())
    }

    fn row(&self, &Source { level, completeness, .. }: &Source) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for mut class in self.read_classes(level, completeness)?.ok_or_else(|| removed(level))? {
            self.add_known_generators(&mut class)?;
            class.curves.iter().for_each(|member| pack(&class, member, &mut bytes));
        }
        Ok(bytes)
    }
}

fn removed(level: Level) -> Error {
    Error::Storage(format!("level {level} was removed from the store during the search"))
}

/// Equal fractions, and only those, have equal bytes.
pub(crate) fn j_bytes(j: &BigRational) -> Vec<u8> {
    let [above, below] = [j.numer(), j.denom()].map(|n| n.to_signed_bytes_le());
    [&(above.len() as u32).to_le_bytes()[..], &above, &below].concat()
}

/// Seven small numbers of a byte each; the degree; Sha, or 0; and j after its length.
fn pack(class: &IsogenyClass, member: &ClassMember, bytes: &mut Vec<u8>) {
    let factor = |from_end| member.torsion.iter().nth_back(from_end).map_or(1, |&n| n as u8);
    let sha = if let Some(MordellWeil::Found { sha, .. }) = member.mordell_weil { sha } else { 0 };
    let j = j_bytes(&member.curve.j_invariant());
    bytes.extend([class.curves.len() as u8, class.analytic_rank as u8]);
    bytes.extend([class.analytic_rank_proved, member.optimal].map(u8::from));
    bytes.extend([factor(1), factor(0), member.curve.cm_discriminant().unsigned_abs() as u8]);
    bytes.extend([member.degree, sha].map(u64::to_le_bytes).as_flattened());
    bytes.extend((j.len() as u16).to_le_bytes());
    bytes.extend(j);
}

/// The first curve, and the bytes after it.
fn unpack(place: Place, bytes: &[u8]) -> Option<(Indexed<'_>, &[u8])> {
    let (&[class_size, rank, is_rank_proved, is_optimal, m, n, cm], bytes) =
        bytes.split_first_chunk()?;
    let (&degree, bytes) = bytes.split_first_chunk()?;
    let (&sha, bytes) = bytes.split_first_chunk()?;
    let (&length, bytes) = bytes.split_first_chunk()?;
    let (j_invariant, bytes) = bytes.split_at_checked(u16::from_le_bytes(length).into())?;
    let curve = Indexed {
        place,
        class_size,
        rank,
        is_rank_proved: is_rank_proved != 0,
        is_optimal: is_optimal != 0,
        torsion: [m, n],
        cm: -i64::from(cm),
        degree: u64::from_le_bytes(degree),
        sha: Some(u64::from_le_bytes(sha)).filter(|&sha| sha > 0),
        j_invariant,
    };
    Some((curve, bytes))
}

impl Source {
    fn is_probable(&self) -> bool {
        self.completeness == Completeness::Probable
    }

    fn checksum(&self, row: &[u8]) -> i64 {
        let [classes, generators] = self.checksums;
        let mut hasher = crc32fast::Hasher::new();
        hasher.update([LAYOUT, classes, generators].map(i64::to_le_bytes).as_flattened());
        hasher.update(row);
        hasher.finalize().into()
    }

    fn curves<'a>(&self, mut row: &'a [u8]) -> impl Iterator<Item = Indexed<'a>> {
        let mut place =
            Place { level: self.level, class: 0, curve: 0, is_probable: self.is_probable() };
        std::iter::from_fn(move || {
            let curve;
            (curve, row) = unpack(place, row)?;
            place.curve += 1;
            if place.curve == curve.class_size {
                (place.class, place.curve) = (place.class + 1, 0);
            }
            Some(curve)
        })
    }
}

/// The stored levels of a range, ascending. A proved list stands in place of a probable one.
fn sources(entries: &Entries, range: &RangeInclusive<Level>) -> Result<Vec<Source>> {
    let sql = "SELECT level, CAST(total(crc) AS INTEGER) FROM checksums
               WHERE kind = ? AND level BETWEEN ? AND ? GROUP BY level ORDER BY level";
    let [first, last] = [range.start(), range.end()].map(|level| level.get() as i64);
    let sums = |kind: String| -> Result<Vec<(Level, i64)>> {
        entries.with(|connection| {
            let mut statement = connection.prepare_cached(sql)?;
            statement
                .query_map(params![kind, first, last], |row| Ok((level_in(row, 0)?, row.get(1)?)))?
                .collect()
        })
    };
    let mut all = Vec::new();
    for completeness in [Completeness::Proved, Completeness::Probable] {
        let generators = BTreeMap::from_iter(sums(kind_of(GENERATORS, completeness))?);
        all.extend(sums(kind_of(CLASSES, completeness))?.into_iter().map(|(level, classes)| {
            let checksums = [classes, generators.get(&level).copied().unwrap_or(0)];
            Source { level, completeness, checksums }
        }));
    }
    all.sort_by_key(|source| source.level);
    all.dedup_by_key(|source| source.level);
    Ok(all)
}

/// The row of each source, if it is there and passes its checksum.
fn read(connection: &Connection, sources: &[Source]) -> rusqlite::Result<Vec<Option<Vec<u8>>>> {
    let mut found = vec![None; sources.len()];
    if !connection.table_exists(None, "curve_index")? {
        return Ok(found);
    }
    let number = |source: &Source| source.level.get() as i64;
    let sql = "SELECT level, crc, data FROM curve_index WHERE level BETWEEN ? AND ?";
    let mut statement = connection.prepare_cached(sql)?;
    let mut rows = statement.query([&sources[0], &sources[sources.len() - 1]].map(number))?;
    while let Some(row) = rows.next()? {
        let Ok(i) = sources.binary_search_by_key(&row.get(0)?, number) else { continue };
        let (crc, data) = (row.get_ref(1)?.as_i64().ok(), row.get_ref(2)?.as_blob().ok());
        found[i] = data.filter(|data| crc == Some(sources[i].checksum(data))).map(Vec::from);
    }
    Ok(found)
}

fn write(transaction: &Connection, rows: &[(&Source, Vec<u8>)]) -> rusqlite::Result<()> {
    transaction.execute(SCHEMA, [])?;
    let sql = "INSERT OR REPLACE INTO curve_index(level, crc, data) VALUES (?, ?, ?)";
    let mut statement = transaction.prepare_cached(sql)?;
    rows.iter().try_for_each(|(source, row)| {
        statement.execute(params![source.level.get() as i64, source.checksum(row), row]).map(drop)
    })
}
