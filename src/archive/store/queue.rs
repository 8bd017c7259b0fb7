//! The files or filings of the present run, in the order of the walk. A temporary table holds them, so memory need not.

use std::path::{Path, PathBuf};

use rusqlite::{OptionalExtension, Row};

use super::{Problem, Store};
use crate::archive::walk::{name_of, path_from};
use crate::filing::Filing;
use crate::outcome::Audit;

pub struct Queued {
    pub position: i64,
    /// The file's `path` in the database.
    pub key: String,
    /// The file as the user named it.
    pub file: PathBuf,
}

impl Store {
    /// Until [`Self::close_queue`], all is one transaction, which makes a million files a matter of seconds.
    pub fn open_queue(&self) -> Result<(), Problem> {
        Ok(self.connection.execute_batch(
            "CREATE TEMP TABLE queue (position INTEGER PRIMARY KEY, path TEXT UNIQUE, file BLOB, is_due INTEGER);
             BEGIN;",
        )?)
    }

    /// Whether the file is new to the queue: paths that overlap name some files twice.
    pub fn enqueue(&self, key: &str, file: &Path, is_due: bool) -> Result<bool, Problem> {
        let sql = "INSERT OR IGNORE INTO queue (path, file, is_due) VALUES (?, ?, ?)";
        Ok(self.connection.prepare_cached(sql)?.execute((key, file.as_os_str().as_encoded_bytes(), is_due))? > 0)
    }

    pub fn close_queue(&self) -> Result<(), Problem> {
        Ok(self.connection.execute_batch("COMMIT")?)
    }

    /// The first file after `position` that needs a new result.
    pub fn next_due(&self, position: i64) -> Result<Option<Queued>, Problem> {
        let sql = "SELECT position, path, file FROM queue WHERE position > ? AND is_due ORDER BY position LIMIT 1";
        let queued = |row: &Row| Ok(Queued { position: row.get(0)?, key: row.get(1)?, file: path_from(row.get(2)?) });
        Ok(self.connection.prepare_cached(sql)?.query_row([position], queued).optional()?)
    }

    /// Hands on the audit of every queued file, old or new, under the name that the user gave it.
    pub fn replay<E>(&self, mut deliver: impl FnMut(Audit) -> Result<(), E>) -> Result<Result<(), E>, Problem> {
        // CROSS JOIN keeps the queue as the outer loop, so nothing has to be sorted.
        let sql = "SELECT file, json FROM queue CROSS JOIN documents USING (path) CROSS JOIN audits ON document_id = id
                   ORDER BY position";
        for row in self.connection.prepare(sql)?.query_map([], |row| <(Vec<u8>, String)>::try_from(row))? {
            let (file, json) = row?;
            if let Err(error) = deliver(Audit { path: name_of(&path_from(file)), ..serde_json::from_str(&json)? }) {
                return Ok(Err(error));
            }
        }
        Ok(Ok(()))
    }

    /// The same for filings, which keep the absolute paths that they were reviewed under.
    pub fn replay_filings<E>(
        &self,
        mut deliver: impl FnMut(Filing) -> Result<(), E>,
    ) -> Result<Result<(), E>, Problem> {
        let sql = "SELECT json FROM queue CROSS JOIN filings USING (path) CROSS JOIN reviews ON filing_id = id
                   ORDER BY position";
        for json in self.connection.prepare(sql)?.query_map([], |row| row.get::<_, String>(0))? {
            if let Err(error) = deliver(serde_json::from_str(&json?)?) {
                return Ok(Err(error));
            }
        }
        Ok(Ok(()))
    }

    /// Forgets every file that is not in the queue nor a filing's, and counts them.
    pub fn prune(&self) -> Result<usize, Problem> {
        let sql = "DELETE FROM documents WHERE filing_id IS NULL AND path NOT IN (SELECT path FROM queue)";
        Ok(self.connection.execute(sql, [])?)
    }

    pub fn prune_filings(&self) -> Result<usize, Problem> {
        Ok(self.connection.execute("DELETE FROM filings WHERE path NOT IN (SELECT path FROM queue)", [])?)
    }
}
