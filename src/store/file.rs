//! Opening a store's SQLite file: what it must be, and what is refused.

use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

use super::unlocked::{self, Stamp};
use crate::resources::draft::Draft;
use crate::resources::mounts::is_on_network;
use crate::{Error, Result};

/// Marks the file as a store, in SQLite's header.
const APPLICATION_ID: i32 = i32::from_be_bytes(*b"fcrv");
/// Rises when an older program would misread a store. A new kind of entry is not such a change.
pub(crate) const FORMAT_VERSION: i32 = 1;
/// How long to wait for another process to finish its transaction.
const PATIENCE: Duration = Duration::from_secs(120);
/// The pause between tries to set the journal mode, while another process has the file.
const RETRY_PAUSE: Duration = Duration::from_millis(5);
/// How often to try to open a store that changes meanwhile.
const ATTEMPTS: usize = 8;

/// Each result has a row in both tables, so that either shows when the other's is lost.
const SCHEMA: &str = "
    CREATE TABLE entries(
        kind TEXT NOT NULL, level INTEGER NOT NULL, name TEXT NOT NULL, data TEXT NOT NULL,
        PRIMARY KEY (kind, level, name));
    CREATE TABLE checksums(
        kind TEXT NOT NULL, level INTEGER NOT NULL, name TEXT NOT NULL, crc INTEGER NOT NULL,
        PRIMARY KEY (kind, level, name)) WITHOUT ROWID;";

/// A connection to a store.
#[derive(Debug)]
pub(super) struct Link {
    pub(super) connection: Connection,
    pub(super) is_writable: bool,
    /// If the connection has no locks: the files as they were before it was made.
    stamp: Option<Stamp>,
}

impl Link {
    /// Whether a writer may have changed the store under a connection that has no locks.
    pub(super) fn is_stale(&self, path: &Path) -> bool {
        self.stamp.as_ref().is_some_and(|stamp| *stamp != Stamp::of(path))
    }
}

/// Connects to the store at `path`, making it if there is none.
pub(super) fn connect(path: &Path) -> Result<Link> {
    for _ in 1..ATTEMPTS {
        let before = Stamp::of(path);
        let outcome = try_to_connect(path);
        // If the files changed meanwhile, a reader without locks may have seen half a write: try again.
        if outcome.is_ok() || before == Stamp::of(path) {
            return outcome;
        }
    }
    try_to_connect(path)
}

/// Nothing is written to a file before it is known to be a store.
fn try_to_connect(path: &Path) -> Result<Link> {
    let refusal = |cause: &str| Error::Input(format!("{} {cause}", path.display()));
    let unusable = |error| Error::Storage(format!("cannot make {}: {error}", path.display()));
    // SQLite gives its own meanings to relative names such as `:memory:`.
    let absolute = std::path::absolute(path).map_err(|_| refusal("is not the name of a file"))?;
    match absolute.metadata() {
        Ok(metadata) if !metadata.is_file() => return Err(refusal("is not a file, as a store is")),
        // SQLite would take a single byte for an empty database.
        Ok(metadata) if metadata.len() == 1 => return Err(refusal(NOT_A_STORE)),
        Ok(_) => {}
        Err(_) => absolute.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(unusable)?,
    }
    let failed = |error| failure(path, error);
    require_locks(&absolute)?;
    let (mut connection, stamp) = open(&absolute).map_err(failed)?;
    let is_writable = !connection.is_readonly(rusqlite::MAIN_DB).map_err(failed)?;
    if pragma(&connection, "page_count").map_err(failed)? == 0 {
        create(&mut connection).map_err(failed)?;
    }
    if pragma(&connection, "application_id").map_err(failed)? != APPLICATION_ID {
        return Err(refusal(NOT_A_STORE));
    }
    require_format(&connection, path)?;
    let columns = "SELECT kind, level, name, data, crc FROM entries NATURAL JOIN checksums";
    connection.prepare(columns).map_err(|error| damaged(path, &error.to_string()))?;
    if is_writable {
        prepare_for_writing(&connection, is_shared(&absolute)).map_err(failed)?;
    }
    Ok(Link { connection, is_writable, stamp })
}

/// Refuses a file system that gives no locks. SQLite takes `ENOLCK` for a busy file, and waits, and it
/// takes `ENOSYS` for a fault of the disk. Nobody else knows the draft, so a failure to lock that is neither.
fn require_locks(path: &Path) -> Result<()> {
    // A store that cannot be written is read without locks.
    let Ok(draft) = Draft::new(path) else { return Ok(()) };
    let locked = Connection::open(draft.path()).and_then(|connection| {
        connection.busy_timeout(Duration::ZERO)?;
        pragma(&connection, "page_count")
    });
    match locked.err().and_then(|error| error.sqlite_error_code()) {
        Some(ErrorCode::DatabaseBusy | ErrorCode::SystemIoFailure) => Err(Error::Storage(format!(
            "cannot use the store {}: its file system gives no locks, as NFS without its lock service \
             or Lustre without `flock`; put the store on a local disk",
            path.display()
        ))),
        _ => Ok(()),
    }
}

/// Refuses a store of any format but this program's.
pub(super) fn require_format(connection: &Connection, path: &Path) -> Result<()> {
    match pragma(connection, "user_version").map_err(|error| failure(path, error))? {
        FORMAT_VERSION => Ok(()),
        ..FORMAT_VERSION => Err(damaged(path, "its format has no version")),
        newer => Err(Error::Input(format!(
            "{} is a store of format {newer}, from a newer findcurves: this one reads format \
             {FORMAT_VERSION}, and leaves it untouched",
            path.display()
        ))),
    }
}

const NOT_A_STORE: &str = "is not a findcurves store, and is left untouched";

/// The connection, and its stamp if it has no locks.
fn open(path: &Path) -> rusqlite::Result<(Connection, Option<Stamp>)> {
    let stamp = Stamp::of(path);
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE
        | OpenFlags::SQLITE_OPEN_CREATE
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(PATIENCE)?;
    // On closing, SQLite would merge an existing log into the file, which must not change if it is refused.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, stamp.has_log())?;
    let without_locks = || Ok((unlocked::open(path, stamp.has_log())?, Some(stamp.clone())));
    // Even to read, SQLite makes a log and its index. Beside a read-only file it could not remove
    // them again, and in a read-only folder it cannot make them.
    if connection.is_readonly(rusqlite::MAIN_DB)? && !stamp.has_writer() {
        return without_locks();
    }
    let Err(error) = pragma(&connection, "page_count") else { return Ok((connection, None)) };
    match error.sqlite_error_code() {
        Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly) if !stamp.has_journal() => {
            without_locks()
        }
        _ => Err(error),
    }
}

/// The mark of the program that made this file, if it is an SQLite database.
pub(super) fn application_id(path: &Path) -> Option<i32> {
    pragma(&unlocked::open(path, false).ok()?, "application_id").ok()
}

/// Whether other machines may open the file. `$FINDCURVES_NETWORK_STORE` says so where we cannot tell.
fn is_shared(path: &Path) -> bool {
    std::env::var_os("FINDCURVES_NETWORK_STORE").is_some_and(|value| !value.is_empty())
        || is_on_network(path)
}

/// Lays out an empty file, unless another process has just done so.
fn create(connection: &mut Connection) -> rusqlite::Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    if pragma(&transaction, "schema_version")? == 0 {
        transaction.execute_batch(SCHEMA)?;
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", FORMAT_VERSION)?;
    }
    transaction.commit()
}

/// With a write-ahead log, a commit survives the death of the process without waiting for the
/// disk. A power cut can lose the last levels, but cannot damage the file.
///
/// The log needs memory that all users of the file share, so a file on a network takes a rollback
/// journal instead, and waits for the disk at each commit.
fn prepare_for_writing(connection: &Connection, is_shared: bool) -> rusqlite::Result<()> {
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false)?;
    let (journal, synchronous) = if is_shared { ("DELETE", "FULL") } else { ("WAL", "NORMAL") };
    connection.pragma_update(None, "synchronous", synchronous)?;
    let start = Instant::now();
    loop {
        let outcome = connection.pragma_update(None, "journal_mode", journal);
        // Of two processes that switch at once, SQLite fails one without waiting.
        let code = outcome.as_ref().err().and_then(rusqlite::Error::sqlite_error_code);
        if code != Some(ErrorCode::DatabaseBusy) || start.elapsed() > PATIENCE {
            return outcome;
        }
        std::thread::sleep(RETRY_PAUSE);
    }
}

/// Has SQLite check the structure of the whole file: `quick_check` or `integrity_check`.
pub(super) fn check(connection: &Connection, path: &Path, method: &str) -> Result<()> {
    let verdict = connection.query_row(&format!("PRAGMA {method}(1)"), [], |row| row.get(0));
    let verdict: String = verdict.map_err(|error| failure(path, error))?;
    if verdict == "ok" { Ok(()) } else { Err(damaged(path, verdict.lines().last().unwrap_or(""))) }
}

fn pragma(connection: &Connection, name: &str) -> rusqlite::Result<i32> {
    connection.pragma_query_value(None, name, |row| row.get(0))
}

fn damaged(path: &Path, evidence: &str) -> Error {
    let name = path.display();
    Error::Input(format!("the store {name} is damaged ({evidence}), and is left untouched"))
}

/// SQLite's error, in terms of the store.
pub(super) fn failure(path: &Path, error: rusqlite::Error) -> Error {
    let name = path.display();
    match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase) => Error::Input(format!("{name} {NOT_A_STORE}")),
        Some(ErrorCode::DatabaseCorrupt) => damaged(path, &error.to_string()),
        Some(ErrorCode::CannotOpen) => Error::Storage(format!(
            "cannot open the store {name}: it, or its folder, or a file beside it whose name ends in \
             -wal or -journal, does not allow that"
        )),
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Error::Storage(format!(
            "cannot write the store {name} ({error}): finished levels are safe, so make room on \
             the disk and run the same command again"
        )),
        _ => Error::Storage(format!("cannot use the store {name}: {error}")),
    }
}
