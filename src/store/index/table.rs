//! The SQL of the index. A pair of numbers is the first and the last of some levels.

use std::collections::BTreeMap;

use rusqlite::{Connection, Result, params};

use super::row::{Row, Source};
use crate::Completeness::{Probable, Proved};
use crate::store::catalogue::CLASSES;
use crate::store::entries::{kind_of, level_in};
use crate::store::generators::GENERATORS;

const SCHEMA: &str = "CREATE TABLE IF NOT EXISTS curve_index(
    level INTEGER PRIMARY KEY, crc INTEGER NOT NULL, data BLOB NOT NULL)";
const ENTRIES: &str = "FROM checksums WHERE kind = ? AND level BETWEEN ? AND ?";

/// The first rows, up to some number, that pass their checksums.
pub(super) fn rows(
    connection: &Connection,
    [first, last]: [i64; 2],
    most: usize,
) -> Result<Vec<Row>> {
    if !connection.table_exists(None, "curve_index")? {
        return Ok(Vec::new());
    }
    let sql = "SELECT level, crc, data FROM curve_index WHERE level BETWEEN ? AND ? ORDER BY level";
    let read = |row: &rusqlite::Row| {
        let (level, crc, data) =
            (level_in(row, 0)?, row.get_ref(1)?.as_i64(), row.get_ref(2)?.as_blob());
        Ok(data.ok().zip(crc.ok()).and_then(|(data, crc)| Row::read(level, data, crc)))
    };
    let mut statement = connection.prepare_cached(sql)?;
    statement.query_map([first, last], read)?.filter_map(Result::transpose).take(most).collect()
}

/// The sum of the stamps of all the levels. It is several times as quick as listing them.
pub(super) fn stamp(connection: &Connection, [first, last]: [i64; 2]) -> Result<i64> {
    let mut statement =
        connection.prepare_cached(&format!("SELECT CAST(total(crc) AS INTEGER) {ENTRIES}"))?;
    let kinds = [CLASSES, GENERATORS]
        .into_iter()
        .flat_map(|kind| [kind_of(kind, Proved), kind_of(kind, Probable)]);
    kinds
        .map(|kind| statement.query_row(params![kind, first, last], |row| row.get::<_, i64>(0)))
        .sum()
}

/// The levels that have their classes, ascending. A proved list stands in place of a probable one.
pub(super) fn sources(connection: &Connection, [first, last]: [i64; 2]) -> Result<Vec<Source>> {
    let sql = format!("SELECT level, CAST(total(crc) AS INTEGER) {ENTRIES} GROUP BY level");
    let (mut statement, mut all) = (connection.prepare_cached(&sql)?, BTreeMap::new());
    for (kind, completeness) in
        [(CLASSES, Proved), (CLASSES, Probable), (GENERATORS, Proved), (GENERATORS, Probable)]
    {
        let mut rows = statement.query(params![kind_of(kind, completeness), first, last])?;
        while let Some(row) = rows.next()? {
            let (level, stamp) = (level_in(row, 0)?, row.get(1)?);
            let known = all.entry(level).and_modify(|source: &mut Source| source.stamp += stamp);
            if kind == CLASSES {
                known.or_insert(Source { level, completeness, stamp });
            }
        }
    }
    Ok(all.into_values().collect())
}

pub(super) fn write(transaction: &Connection, new: &[Row], removed: &[Row]) -> Result<()> {
    transaction.execute(SCHEMA, [])?;
    for row in removed {
        transaction
            .execute("DELETE FROM curve_index WHERE level = ?", [row.source.level.get() as i64])?;
    }
    let sql = "INSERT OR REPLACE INTO curve_index(level, crc, data) VALUES (?, ?, ?)";
    let mut statement = transaction.prepare_cached(sql)?;
    new.iter().try_for_each(|row| {
        statement
            .execute(params![row.source.level.get() as i64, row.checksum(), row.bytes])
            .map(drop)
    })
}
