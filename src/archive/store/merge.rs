//! Joins the databases of runs that were spread over machines.

use rusqlite::{Connection, Row};

use super::{FilingRecord, Problem, Record, Store, filing, record};

const DOCUMENTS: &str =
    "SELECT documents.*, json FROM documents JOIN audits ON document_id = id WHERE filing_id IS NULL";
const FILINGS: &str = "SELECT filings.*, json FROM filings JOIN reviews ON filing_id = id";

impl Store {
    /// Copies all of `source` or nothing, and counts the documents and the filings taken. Of two results for a path,
    /// the later wins.
    pub fn merge(&mut self, source: &Connection) -> Result<(usize, usize), Problem> {
        let transaction = self.connection.transaction()?;
        let filings = copy(source, FILINGS, &transaction, "filings", copy_filing)?;
        let documents = copy(source, DOCUMENTS, &transaction, "documents", copy_document)?;
        transaction.commit()?;
        Ok((documents, filings))
    }
}

/// Copies each row of `query` unless `table` has a result for its path that is as late.
fn copy(
    source: &Connection,
    query: &str,
    target: &Connection,
    table: &str,
    copy_row: fn(&Row, &Connection, &str) -> Result<(), Problem>,
) -> Result<usize, Problem> {
    let mut known = target.prepare(&format!("SELECT 1 FROM {table} WHERE path = ? AND audited_at >= ?"))?;
    let mut statement = source.prepare(query)?;
    let (mut rows, mut taken) = (statement.query([])?, 0);
    while let Some(row) = rows.next()? {
        let (path, audited_at): (String, String) = (row.get("path")?, row.get("audited_at")?);
        if !known.exists([&path, &audited_at])? {
            copy_row(row, target, &audited_at)?;
            taken += 1;
        }
    }
    Ok(taken)
}

fn copy_document(row: &Row, target: &Connection, audited_at: &str) -> Result<(), Problem> {
    let record = Record {
        audit: crate::Audit { path: row.get("path")?, ..serde_json::from_str(&row.get::<_, String>("json")?)? },
        sha256: row.get("sha256")?,
        stamp: row.get("stamp")?,
        fingerprint: row.get("fingerprint")?,
    };
    let document = record::replace(target, &record, Some(audited_at))?;
    // A result of version 1 stays known as one.
    let complete: Option<bool> = row.get("complete")?;
    target.prepare_cached("UPDATE documents SET complete = ? WHERE id = ?")?.execute((complete, document))?;
    Ok(())
}

fn copy_filing(row: &Row, target: &Connection, audited_at: &str) -> Result<(), Problem> {
    let filing = serde_json::from_str(&row.get::<_, String>("json")?)?;
    let record = FilingRecord { filing, stamp: row.get("stamp")?, fingerprint: row.get("fingerprint")? };
    filing::replace(target, &record, Some(audited_at))
}
