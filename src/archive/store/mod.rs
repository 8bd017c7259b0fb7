//! The results database: one SQLite file.

mod error;
mod filing;
mod merge;
mod migration;
mod queue;
mod record;
#[cfg(test)]
pub mod tests;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

pub use error::Problem;
pub use filing::FilingRecord;
pub use queue::Queued;
pub use record::Record;
use rusqlite::{Connection, OpenFlags};

/// "RFau", in the file's header.
const APPLICATION_ID: i32 = 0x5246_6175;
const SCHEMA_VERSION: i32 = 2;
const LOCK_SUFFIX: &str = "-lock";
/// The database's own name, and those of the files that may lie beside it.
const SUFFIXES: [&str; 5] = ["", "-wal", "-shm", "-journal", LOCK_SUFFIX];

/// With a write-ahead log, a commit survives the death of the process without waiting for the disk, and readers do
/// not hold up the run. The small caches keep memory flat.
const WRITER_SETTINGS: &str = "
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    PRAGMA wal_autocheckpoint = 4000;
    PRAGMA foreign_keys = ON;
    PRAGMA cache_size = -512;
    PRAGMA temp.cache_size = -256;";

/// A database that this process alone may write to.
pub struct Store {
    connection: Connection,
    /// With links resolved.
    path: PathBuf,
    /// The system lets go of it when the process ends, however that happens.
    _lock: File,
}

impl Store {
    /// Opens the database, creates it, or brings it up to this version.
    pub fn open(path: &Path) -> Result<Self, Problem> {
        let connection = connect(path, OpenFlags::SQLITE_OPEN_CREATE)?;
        // Another program's file is refused before anything is written to it or beside it.
        version(&connection)?;
        let path = fs::canonicalize(path)?;
        let mut store = Self { _lock: lock(&path)?, connection, path };
        store.connection.execute_batch(WRITER_SETTINGS)?;
        if let old @ ..SCHEMA_VERSION = version(&store.connection)? {
            migration::upgrade(&mut store.connection, old)?;
        }
        Ok(store)
    }

    /// Whether `file` belongs to the database, which may well lie inside the archive.
    pub fn owns(&self, file: &Path) -> bool {
        let own = SUFFIXES.iter().map(|suffix| with_suffix(&self.path, suffix));
        own.filter(|own| own.file_name() == file.file_name()).any(|own| fs::canonicalize(file).is_ok_and(|f| f == own))
    }
}

impl Drop for Store {
    /// Leaves one plain file, which also opens on read-only media. While someone is reading, the log just stays.
    fn drop(&mut self) {
        _ = self.connection.busy_timeout(Duration::ZERO);
        _ = self.connection.execute_batch("PRAGMA main.journal_mode = DELETE");
    }
}

/// A view of the database as it is now, even while a run writes to it.
pub fn snapshot(path: &Path) -> Result<Connection, Problem> {
    let connection = connect(&fs::canonicalize(path)?, OpenFlags::empty())?;
    connection.execute_batch("BEGIN")?;
    match version(&connection)? {
        0 => Err(Problem::Foreign),
        SCHEMA_VERSION => Ok(connection),
        _ => migration::disguise(&connection).map(|()| connection),
    }
}

fn connect(path: &Path, flags: OpenFlags) -> Result<Connection, Problem> {
    if path.is_dir() {
        return Err(Problem::Folder);
    }
    // To SQLite, relative names such as `:memory:` and `file:x` mean something else.
    let path = std::path::absolute(path)?;
    Ok(Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX)?)
}

/// That of the schema, or 0 for an empty database.
fn version(connection: &Connection) -> Result<i32, Problem> {
    let header = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
                  FROM pragma_application_id, pragma_user_version";
    match connection.query_row(header, [], |row| <(i32, i32, i64)>::try_from(row))? {
        (0, 0, 0) => Ok(0),
        (APPLICATION_ID, version @ 1..=SCHEMA_VERSION, _) => Ok(version),
        (APPLICATION_ID, version, _) => Err(Problem::Version(version)),
        _ => Err(Problem::Foreign),
    }
}

/// A file of its own takes the lock, because on some systems a lock on the database would clash with SQLite's.
/// It is never deleted: two runs could then each hold a lock on a different file of that name.
fn lock(database: &Path) -> Result<File, Problem> {
    // Windows locks no file that is open for appending only.
    let file =
        File::options().read(true).write(true).create(true).truncate(false).open(with_suffix(database, LOCK_SUFFIX))?;
    // A run that has just been killed may need a moment to let go.
    for _ in 0..10 {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(50)),
            Err(TryLockError::Error(error)) => return Err(error.into()),
        }
    }
    Err(Problem::InUse)
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
