//! One filing's review as rows. Its exhibits are rows of `documents` as well, which go when it goes.

use rusqlite::{Connection, OptionalExtension, params};

use super::record::{self, NOW, word};
use super::{Problem, Record, Store};
use crate::archive::fcc_id;
use crate::archive::fingerprint::Fingerprints;
use crate::filing::Filing;

/// A review, and what it takes to tell later whether it still holds.
pub struct FilingRecord {
    /// Its `path` is the key.
    pub filing: Filing,
    /// Stands for the names, sizes and times of its files when they were read.
    pub stamp: Option<String>,
    /// What made the result. Without one, the next run tries again.
    pub fingerprint: Option<String>,
}

impl Store {
    /// Replaces all rows of the filing in one transaction.
    pub fn save_filing(&mut self, record: &FilingRecord) -> Result<(), Problem> {
        let transaction = self.connection.transaction()?;
        replace(&transaction, record, None)?;
        Ok(transaction.commit()?)
    }

    /// The stamp that the filing had when it got its review, if that review is current.
    pub fn stamp_of_filing(&self, path: &str, current: &Fingerprints) -> Result<Option<String>, Problem> {
        let sql = "SELECT stamp FROM filings WHERE path = ?1 AND fingerprint IN (?2, ?3)";
        let key = [path, &current.result, &current.failure];
        Ok(self.connection.prepare_cached(sql)?.query_row(key, |row| row.get(0)).optional()?.flatten())
    }
}

/// `audited_at` is now, unless it is given.
pub(super) fn replace(connection: &Connection, record: &FilingRecord, audited_at: Option<&str>) -> Result<(), Problem> {
    let filing = &record.filing;
    connection.prepare_cached("DELETE FROM filings WHERE path = ?")?.execute([&filing.path])?;
    let fcc_id = filing.fcc_id.as_deref().or_else(|| fcc_id::of_filing(filing.path.as_ref()));
    let id = insert_filing(connection, record, fcc_id, audited_at)?;
    for document in &filing.documents {
        let row = params![id, document.path, word(document.kind), document.problem];
        connection.prepare_cached("INSERT INTO filing_documents VALUES (?, ?, ?, ?)")?.execute(row)?;
    }
    for finding in &filing.findings {
        let (at, place) = (&finding.location, &finding.location.place);
        let row = params![
            id,
            finding.rule,
            word(finding.severity),
            finding.message,
            at.file,
            at.text,
            place.page,
            place.line,
            place.cell
        ];
        connection.prepare_cached("INSERT INTO filing_findings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)")?.execute(row)?;
    }
    for question in &filing.questions {
        let row = params![id, word(question.topic), word(question.answer), question.reason];
        connection.prepare_cached("INSERT INTO answers VALUES (?, ?, ?, ?)")?.execute(row)?;
    }
    for audit in filing.audits() {
        let exhibit = Record { audit: audit.clone(), sha256: None, stamp: None, fingerprint: None };
        let document = record::replace(connection, &exhibit, audited_at)?;
        let sql = "UPDATE documents SET filing_id = ?, fcc_id = coalesce(fcc_id, ?), grantee = coalesce(grantee, ?) WHERE id = ?";
        connection.prepare_cached(sql)?.execute((id, fcc_id, fcc_id.and_then(fcc_id::grantee), document))?;
    }
    connection.prepare_cached("INSERT INTO reviews VALUES (?, ?)")?.execute((id, serde_json::to_string(filing)?))?;
    Ok(())
}

fn insert_filing(
    connection: &Connection,
    record: &FilingRecord,
    fcc_id: Option<&str>,
    audited_at: Option<&str>,
) -> rusqlite::Result<i64> {
    let sql = format!(
        "INSERT INTO filings
             (path, status, reason, outcome, fcc_id, grantee, lab, report_number, date, model, stamp, fingerprint,
              audited_at)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(?, {NOW}))"
    );
    let filing = &record.filing;
    connection.prepare_cached(&sql)?.insert(params![
        filing.path,
        word(filing.status),
        filing.reason,
        word(filing.outcome()),
        fcc_id,
        fcc_id.and_then(fcc_id::grantee),
        filing.lab,
        filing.report_number,
        filing.date,
        filing.model,
        record.stamp,
        record.fingerprint,
        audited_at,
    ])
}
