//! Reading a store where SQLite cannot make or use the index of its write-ahead log.
//!
//! That is so for a user who may not write the store or its folder. Such a reader can take no locks,
//! so it trusts a read only if the files were the same before it and after it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

/// The length and the time of the last change of a store, its log, the log's index, and the
/// journal that a store on a network has instead.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stamp([Option<(u64, Option<SystemTime>)>; 4]);

impl Stamp {
    pub(super) fn of(path: &Path) -> Self {
        // SQLite keeps the log beside the file itself, and not beside a link to it.
        let file = path.canonicalize().unwrap_or_else(|_| path.into());
        Self(["", "-wal", "-shm", "-journal"].map(|suffix| {
            let mut name = file.clone().into_os_string();
            name.push(suffix);
            std::fs::metadata(name).ok().map(|file| (file.len(), file.modified().ok()))
        }))
    }

    pub(super) fn has_log(&self) -> bool {
        self.0[1].is_some()
    }

    /// Whether the files of a running or killed writer lie beside the store. A reader can then use them.
    pub(super) fn has_writer(&self) -> bool {
        (self.has_log() && self.0[2].is_some()) || self.has_journal()
    }

    pub(super) fn has_journal(&self) -> bool {
        self.0[3].is_some()
    }
}

/// Opens the file to read, without locks, and makes nothing beside it.
pub(super) fn open(path: &Path, has_log: bool) -> rusqlite::Result<Connection> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let escaped: String = bytes.iter().map(|byte| format!("%{byte:02x}")).collect();
    let query = if has_log { "vfs=unix-none" } else { "immutable=1" };
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let connection =
        Connection::open_with_flags(PathBuf::from(format!("file:{escaped}?{query}")), flags)?;
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
    // In this mode SQLite keeps the log's index in its own memory.
    connection.pragma_update(None, "locking_mode", "EXCLUSIVE")?;
    Ok(connection)
}
