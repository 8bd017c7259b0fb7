//! What can go wrong with a database, in words that say what to do.

use std::io;
use std::path::Path;

use rusqlite::{ErrorCode, ffi};

use super::SCHEMA_VERSION;
use crate::archive::walk::name_of;

#[derive(Debug, thiserror::Error)]
#[error("{database}: {problem}")]
pub struct Error {
    database: String,
    problem: Problem,
}

#[derive(Debug, thiserror::Error)]
pub enum Problem {
    #[error("the database is in use by another run; wait for it to end, or use another database and merge them")]
    InUse,
    #[error("the database is locked by another program; close that program and run the command again")]
    Locked,
    #[error(
        "cannot write: the disk is full, or over a quota or file size limit\n\
         the results so far are kept; make room, here and in the temporary folder, and run the command again"
    )]
    Full,
    #[error("this is not a database of rfaudit results")]
    Foreign,
    #[error("this is a folder, not a database")]
    Folder,
    #[error("the database has schema version {0}, and this rfaudit reads up to {SCHEMA_VERSION}; use a newer rfaudit")]
    Version(i32),
    #[error("cannot open the database; check that its folder exists and may be written to")]
    Unopenable,
    #[error("the database is damaged: {0}")]
    Damaged(String),
    #[error(transparent)]
    Sqlite(rusqlite::Error),
    #[error(transparent)]
    Io(io::Error),
}

impl Problem {
    pub fn at(self, database: &Path) -> Error {
        Error { database: name_of(database), problem: self }
    }
}

impl From<rusqlite::Error> for Problem {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error().map(|error| (error.code, error.extended_code.get())) {
            Some((ErrorCode::DiskFull, _) | (_, ffi::SQLITE_IOERR_WRITE | ffi::SQLITE_IOERR_SHMSIZE)) => Self::Full,
            Some((ErrorCode::DatabaseBusy, _)) => Self::Locked,
            Some((ErrorCode::NotADatabase, _)) => Self::Foreign,
            Some((ErrorCode::CannotOpen, _)) => Self::Unopenable,
            Some((ErrorCode::DatabaseCorrupt, _)) => Self::Damaged(error.to_string()),
            _ => Self::Sqlite(error),
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::Full,
            _ => Self::Io(error),
        }
    }
}

impl From<serde_json::Error> for Problem {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(format!("a stored audit cannot be read: {error}"))
    }
}
