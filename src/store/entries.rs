//! The store as a map from keys to checksummed text, which knows nothing of what the text means.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use rusqlite::types::ValueRef;
use rusqlite::{Connection, TransactionBehavior, params};

use super::file::{self, Link};
use crate::{Completeness, Error, Level, Result};

/// A larger file is not scanned before the first write, which would delay every run.
const LARGEST_SCANNED: u64 = 64 << 20;

/// The start of the kind of an entry that rests on the filter.
const PROBABLE: &str = "probable ";

/// What an entry is about.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key {
    pub(crate) level: Level,
    /// The kind of result, such as `classes`.
    pub(crate) kind: String,
    /// Tells apart the entries of one kind at one level. Empty where there is only one.
    pub(crate) name: String,
}

impl Key {
    /// The key of a level's only entry of this kind.
    pub(crate) fn new(kind: &str, level: Level) -> Self {
        Self { level, kind: kind.into(), name: String::new() }
    }

    /// The same for a list of the level, or what hangs on its labels. What is only probable is of
    /// a kind of its own, which no version takes for the proved one.
    pub(crate) fn of_list(kind: &str, level: Level, completeness: Completeness) -> Self {
        Self::new(&kind_of(kind, completeness), level)
    }

    /// The kind that was given to [`Key::of_list`], and the completeness.
    pub(crate) fn parts(&self) -> (&str, Completeness) {
        match self.kind.strip_prefix(PROBABLE) {
            Some(kind) => (kind, Completeness::Probable),
            None => (&self.kind, Completeness::Proved),
        }
    }

    /// CRC-32 of the key and the data, so that a row moved to another level is also found out.
    fn checksum(&self, data: &str) -> i64 {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(format!("{}\n{}\n{}\n", self.kind, self.level, self.name).as_bytes());
        hasher.update(data.as_bytes());
        hasher.finalize().into()
    }
}

pub(crate) fn kind_of(kind: &str, completeness: Completeness) -> String {
    match completeness {
        Completeness::Proved => kind.into(),
        Completeness::Probable => format!("{PROBABLE}{kind}"),
    }
}

/// What is found under a key.
pub(crate) enum Entry {
    Absent,
    Sound(String),
    /// With a phrase that says how.
    Damaged(&'static str),
}

/// An open store file.
#[derive(Debug)]
pub(crate) struct Entries {
    path: PathBuf,
    /// `None` once closed.
    link: Mutex<Option<Link>>,
    is_writable: bool,
    structure: OnceLock<Result<()>>,
}

impl Entries {
    /// Opens the file, or makes it.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let link = file::connect(path)?;
        let (is_writable, link) = (link.is_writable, Mutex::new(Some(link)));
        Ok(Self { path: path.into(), link, is_writable, structure: OnceLock::new() })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.is_writable
    }

    /// Folds the log into the file now, even if other threads still hold the store.
    pub(crate) fn close(&self) {
        self.link.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    /// Runs a task, and again if it read without locks while the store's owner was writing.
    pub(super) fn with<T>(
        &self,
        task: impl Fn(&mut Connection) -> rusqlite::Result<T>,
    ) -> Result<T> {
        let mut link = self.link.lock().unwrap_or_else(PoisonError::into_inner);
        let closed = || Error::Storage(format!("the store {} is closed", self.path.display()));
        let link = link.as_mut().ok_or_else(closed)?;
        loop {
            let outcome = task(&mut link.connection);
            if !link.is_stale(&self.path) {
                return outcome.map_err(|error| file::failure(&self.path, error));
            }
            *link = file::connect(&self.path)?;
        }
    }

    pub(crate) fn read(&self, key: &Key) -> Result<Entry> {
        let sql = "SELECT (SELECT data FROM entries WHERE (kind, level, name) = (?1, ?2, ?3)),
                          (SELECT crc FROM checksums WHERE (kind, level, name) = (?1, ?2, ?3))";
        self.with(|connection| {
            let parameters = params![key.kind, key.level.get() as i64, key.name];
            connection.prepare_cached(sql)?.query_row(parameters, |row| {
                Ok(match (row.get_ref(0)?, row.get_ref(1)?) {
                    (ValueRef::Null, ValueRef::Null) => Entry::Absent,
                    (ValueRef::Null, _) => Entry::Damaged("is missing"),
                    (_, ValueRef::Null) => Entry::Damaged("has lost its checksum"),
                    (data, crc) => match (data.as_str(), crc.as_i64()) {
                        (Ok(data), Ok(crc)) if key.checksum(data) == crc => {
                            Entry::Sound(data.into())
                        }
                        _ => Entry::Damaged("does not match its checksum"),
                    },
                })
            })
        })
    }

    /// Adds entries in one transaction. One that is already there is kept.
    pub(crate) fn write(&self, entries: &[(Key, String)]) -> Result<()> {
        self.require_sound_pages()?;
        self.change(|transaction| {
            for (key, data) in entries {
                let Key { kind, name, .. } = key;
                let level = key.level.get() as i64;
                let sql =
                    "INSERT OR IGNORE INTO entries(kind, level, name, data) VALUES (?, ?, ?, ?)";
                transaction.prepare_cached(sql)?.execute(params![kind, level, name, data])?;
                let sql =
                    "INSERT OR IGNORE INTO checksums(kind, level, name, crc) VALUES (?, ?, ?, ?)";
                let crc = key.checksum(data);
                transaction.prepare_cached(sql)?.execute(params![kind, level, name, crc])?;
            }
            Ok(())
        })
    }

    /// Scans a small file, before the first addition to it.
    pub(super) fn require_sound_pages(&self) -> Result<()> {
        let is_large = || self.path.metadata().is_ok_and(|file| file.len() > LARGEST_SCANNED);
        let scan = || if is_large() { Ok(()) } else { self.check("quick_check") };
        self.structure.get_or_init(scan).clone()
    }

    /// Runs one transaction, unless a newer program has changed the format since the file was opened.
    pub(super) fn change(&self, task: impl Fn(&Connection) -> rusqlite::Result<()>) -> Result<()> {
        self.with(|connection| {
            let transaction =
                connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
            if let Err(refusal) = file::require_format(&transaction, &self.path) {
                return Ok(Err(refusal));
            }
            task(&transaction)?;
            transaction.commit().map(Ok)
        })?
    }

    /// Removes all that is stored about a level.
    pub(crate) fn forget(&self, level: Level) -> Result<()> {
        self.delete_where(&format!("level = {level}"))
    }

    /// Removes the rows with malformed keys: a column of the wrong type, or a level out of range.
    pub(crate) fn forget_strays(&self) -> Result<()> {
        self.delete_where(&stray())
    }

    fn delete_where(&self, condition: &str) -> Result<()> {
        self.change(|transaction| {
            for table in ["entries", "checksums"] {
                transaction.execute(&format!("DELETE FROM {table} WHERE {condition}"), [])?;
            }
            Ok(())
        })
    }

    /// The levels with an entry of this kind, ascending, without reading the entries.
    pub(crate) fn levels(&self, kind: &str) -> Result<Vec<Level>> {
        let sql =
            format!("SELECT DISTINCT level FROM ({KEYS}) WHERE kind = ? AND {}", well_formed());
        let mut levels: Vec<Level> = self.with(|connection| {
            connection.prepare(&sql)?.query_map([kind], |row| level_in(row, 0))?.collect()
        })?;
        levels.sort_unstable();
        Ok(levels)
    }

    /// The names of the entries of one kind at one level.
    pub(crate) fn names(&self, kind: &str, level: Level) -> Result<Vec<String>> {
        let sql =
            "SELECT name FROM checksums WHERE kind = ? AND level = ? AND typeof(name) = 'text'";
        self.with(|connection| {
            let parameters = params![kind, level.get() as i64];
            connection.prepare(sql)?.query_map(parameters, |row| row.get(0))?.collect()
        })
    }

    /// The keys of all entries, sound or not, by ascending level.
    pub(crate) fn keys(&self) -> Result<Vec<Key>> {
        let sql =
            format!("SELECT * FROM ({KEYS}) WHERE {} ORDER BY level, kind, name", well_formed());
        let text = |row: &rusqlite::Row, i| -> rusqlite::Result<String> {
            Ok(String::from_utf8_lossy(row.get_ref(i)?.as_bytes().unwrap_or_default()).into())
        };
        let key = |row: &rusqlite::Row| {
            Ok(Key { kind: text(row, 0)?, level: level_in(row, 1)?, name: text(row, 2)? })
        };
        self.with(|connection| connection.prepare(&sql)?.query_map([], key)?.collect())
    }

    /// The number of rows with malformed keys.
    pub(crate) fn strays(&self) -> Result<u32> {
        let sql = format!("SELECT count(*) FROM ({KEYS}) WHERE {}", stray());
        self.with(|connection| connection.query_row(&sql, [], |row| row.get(0)))
    }

    /// Has SQLite check the pages of the file by `quick_check`, or its indices too by `integrity_check`.
    pub(super) fn check(&self, method: &str) -> Result<()> {
        self.with(|connection| Ok(file::check(connection, &self.path, method)))?
    }
}

const KEYS: &str =
    "SELECT kind, level, name FROM entries UNION SELECT kind, level, name FROM checksums";

fn well_formed() -> String {
    let types = "typeof(kind) = 'text' AND typeof(name) = 'text' AND typeof(level) = 'integer'";
    format!("{types} AND level BETWEEN 1 AND {}", Level::MAX)
}

/// The SQL condition for a malformed key. A level above this version's limit is spared if both tables have
/// it, since a later version may have written it.
fn stray() -> String {
    let is_later = format!(
        "typeof(level) = 'integer' AND level > {} AND (kind, level, name) IN
         (SELECT kind, level, name FROM entries NATURAL JOIN checksums)",
        Level::MAX
    );
    format!("NOT ({}) AND NOT ({is_later})", well_formed())
}

pub(super) fn level_in(row: &rusqlite::Row, column: usize) -> rusqlite::Result<Level> {
    let n: u32 = row.get(column)?;
    Level::new(n.into()).map_err(|_| rusqlite::Error::IntegralValueOutOfRange(column, n.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A store, and another program's connection to it.
    fn shared(folder: &tempfile::TempDir) -> (Entries, Connection) {
        let path = folder.path().join("s.db");
        (Entries::open(&path).unwrap(), Connection::open(&path).unwrap())
    }

    #[test]
    fn nothing_is_changed_once_a_newer_program_has_taken_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let (entries, newer) = shared(&folder);
        let key = |n| Key::new("classes", Level::new(n).unwrap());
        entries.write(&[(key(12), "[]".into())]).unwrap();
        newer.pragma_update(None, "user_version", file::FORMAT_VERSION + 1).unwrap();
        for outcome in [entries.write(&[(key(13), "[]".into())]), entries.forget(key(12).level)] {
            assert!(outcome.unwrap_err().to_string().contains("newer"));
        }
        assert_eq!(entries.keys(), Ok(vec![key(12)]));
    }

    #[test]
    fn a_later_version_may_add_columns_and_levels() {
        let folder = tempfile::tempdir().unwrap();
        let (entries, later) = shared(&folder);
        let additions = "
            ALTER TABLE entries ADD COLUMN writer TEXT;
            INSERT INTO entries VALUES ('classes', 1000000000039, '', '[]', 'later');
            INSERT INTO checksums VALUES ('classes', 1000000000039, '', 0);
            INSERT INTO checksums VALUES ('classes', 1000000000061, '', 0);";
        later.execute_batch(additions).unwrap();
        entries.write(&[(Key::new("classes", Level::new(12).unwrap()), "[]".into())]).unwrap();
        assert_eq!(entries.strays(), Ok(1));
        entries.forget_strays().unwrap();
        let sql = "SELECT count(*) FROM entries NATURAL JOIN checksums";
        assert_eq!(later.query_row(sql, [], |row| row.get(0)), Ok(2));
        assert_eq!(entries.strays(), Ok(0));
    }
}
