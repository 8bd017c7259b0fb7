//! Joins the databases of runs that were spread over machines.

use rusqlite::Connection;

use super::record::replace;
use super::{Problem, Record, Store};

impl Store {
    /// Copies all of `source` or nothing, and counts the documents taken. Of two results for a path, the later wins.
    pub fn merge(&mut self, source: &Connection) -> Result<usize, Problem> {
        let transaction = self.connection.transaction()?;
        let mut documents = source.prepare(
            "SELECT path, audited_at, json, sha256, stamp, fingerprint FROM documents JOIN audits ON document_id = id",
        )?;
        let mut rows = documents.query([])?;
        let mut taken = 0;
        while let Some(row) = rows.next()? {
            let (path, audited_at): (String, String) = (row.get("path")?, row.get("audited_at")?);
            let known = "SELECT 1 FROM documents WHERE path = ? AND audited_at >= ?";
            if transaction.prepare_cached(known)?.exists([&path, &audited_at])? {
                continue;
            }
            let record = Record {
                audit: crate::Audit { path, ..serde_json::from_str(&row.get::<_, String>("json")?)? },
                sha256: row.get("sha256")?,
                stamp: row.get("stamp")?,
                fingerprint: row.get("fingerprint")?,
            };
            replace(&transaction, &record, Some(&audited_at))?;
            taken += 1;
        }
        transaction.commit()?;
        Ok(taken)
    }
}
