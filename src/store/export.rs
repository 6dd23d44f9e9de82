//! A store as the SQLite database of Cremona's tables that Sage reads.

use std::path::Path;

use rusqlite::{Connection, OpenFlags, params};

use super::file::application_id;
use crate::resources::draft::{Draft, unwritable};
use crate::text::list;
use crate::{Error, IsogenyClass, MordellWeil, Result};

/// Marks a database as exported by this program, and so as one that it may replace.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"fcrx");

/// The tables and columns are those that Sage's `CremonaDatabase` asks for.
const SCHEMA: &str = "
    CREATE TABLE t_class(conductor INTEGER, class TEXT PRIMARY KEY, rank INTEGER, L REAL, deg INTEGER);
    CREATE TABLE t_curve(class TEXT, curve TEXT PRIMARY KEY, eqn TEXT UNIQUE, gens TEXT, \
                         tors INTEGER, cp INTEGER, om REAL, reg REAL, sha);
    CREATE INDEX i_t_class_conductor ON t_class(conductor);
    CREATE INDEX i_t_curve_class ON t_curve(class);";

/// Writes the classes, given a level at a time, to a database that appears only when it is whole.
pub(crate) fn sage_database(
    path: &Path,
    levels: impl Iterator<Item = Result<Vec<IsogenyClass>>>,
) -> Result<()> {
    let is_export = || application_id(path) == Some(APPLICATION_ID);
    if path.metadata().is_ok_and(|file| !file.is_file() || (file.len() > 0 && !is_export())) {
        let name = path.display();
        return Err(Error::Input(format!("{name} exists and is not an export: choose a new name")));
    }
    let failure = |error: rusqlite::Error| unwritable(path, &error);
    let draft = Draft::of(path, &[])?;
    // Nobody else knows the draft, so it needs no locks, which some file systems lack.
    let mut connection =
        Connection::open_with_flags_and_vfs(draft.path(), OpenFlags::default(), "unix-none")
            .map_err(failure)?;
    connection.pragma_update(None, "journal_mode", "OFF").map_err(failure)?;
    connection.pragma_update(None, "application_id", APPLICATION_ID).map_err(failure)?;
    let transaction = connection.transaction().map_err(failure)?;
    transaction.execute_batch(SCHEMA).map_err(failure)?;
    for classes in levels {
        classes?.iter().try_for_each(|class| insert(&transaction, class)).map_err(failure)?;
    }
    transaction.commit().map_err(failure)?;
    draft.publish()
}

/// Without generators, `gens`, `reg` and `sha` are NULL.
fn insert(connection: &Connection, class: &IsogenyClass) -> rusqlite::Result<()> {
    let label = &class.newform.class;
    connection.prepare_cached("INSERT INTO t_class VALUES (?, ?, ?, ?, ?)")?.execute(params![
        class.newform.conductor.get() as i64,
        label,
        class.analytic_rank,
        class.l_value.to_f64(),
        class.optimal().degree as i64,
    ])?;
    let mut statement =
        connection.prepare_cached("INSERT INTO t_curve VALUES (?,?,?,?,?,?,?,?,?)")?;
    for member in &class.curves {
        let (gens, reg, sha) = match &member.mordell_weil {
            Some(MordellWeil::Found { generators, regulator, sha, .. }) => {
                let triples = list(generators.iter().map(|point| list(point.projective())));
                (Some(triples), Some(regulator.to_f64()), Some(*sha as i64))
            }
            _ => (None, None, None),
        };
        statement.execute(params![
            label,
            member.label,
            member.curve.to_string(),
            gens,
            member.torsion_order(),
            member.tamagawa_product() as i64,
            member.real_period.to_f64(),
            reg,
            sha,
        ])?;
    }
    Ok(())
}
