//! One file's result as rows.

use rusqlite::{Connection, OptionalExtension, params};
use serde::Serialize;

use super::{Problem, Store};
use crate::archive::fcc_id;
use crate::archive::fingerprint::Fingerprints;
use crate::outcome::{Audit, Evaluation, Finding, Location, Sum};

/// The time in SQL, as `audited_at` has it.
pub(super) const NOW: &str = "strftime('%Y-%m-%dT%H:%M:%fZ')";

/// An audit, and what it takes to tell later whether it still holds.
pub struct Record {
    /// Its `path` is the key.
    pub audit: Audit,
    pub sha256: Option<String>,
    /// The file's size and times when it was read.
    pub stamp: Option<String>,
    /// What made the result. Without one, the next run tries again.
    pub fingerprint: Option<String>,
}

impl Store {
    /// Replaces all rows of the record's path in one transaction, so that none is ever lost or doubled.
    pub fn save(&mut self, record: &Record) -> Result<(), Problem> {
        let transaction = self.connection.transaction()?;
        replace(&transaction, record, None)?;
        Ok(transaction.commit()?)
    }

    /// The stamp that the file had when it got its result, if that result is current.
    pub fn stamp_of(&self, path: &str, current: &Fingerprints) -> Result<Option<String>, Problem> {
        let sql = "SELECT stamp FROM documents WHERE path = ?1 AND fingerprint IN (?2, ?3)";
        let key = [path, &current.result, &current.failure];
        Ok(self.connection.prepare_cached(sql)?.query_row(key, |row| row.get(0)).optional()?.flatten())
    }

    /// The current result of any file with this content.
    pub fn audit_of_content(&self, sha256: &str, current: &Fingerprints) -> Result<Option<Audit>, Problem> {
        let sql = "SELECT json FROM documents JOIN audits ON document_id = id
                   WHERE sha256 = ?1 AND fingerprint IN (?2, ?3) LIMIT 1";
        let key = [sha256, &current.result, &current.failure];
        let json: Option<String> = self.connection.prepare_cached(sql)?.query_row(key, |row| row.get(0)).optional()?;
        Ok(json.as_deref().map(serde_json::from_str).transpose()?)
    }
}

/// `audited_at` is now, unless it is given. Gives the ID of the new row.
pub(super) fn replace(connection: &Connection, record: &Record, audited_at: Option<&str>) -> Result<i64, Problem> {
    let audit = &record.audit;
    connection.prepare_cached("DELETE FROM documents WHERE path = ?")?.execute([&audit.path])?;
    let document = insert_document(connection, record, audited_at)?;
    for evaluation in &audit.evaluations {
        insert_evaluation(connection, document, evaluation)?;
    }
    for finding in &audit.findings {
        insert_finding(connection, document, finding)?;
    }
    for sum in &audit.sums {
        insert_sum(connection, document, sum)?;
    }
    for Location { text, reason, place, .. } in audit.coverage.open() {
        let row = params![document, text, reason, place.page, place.line, place.cell];
        connection.prepare_cached("INSERT INTO unread VALUES (?, ?, ?, ?, ?, ?)")?.execute(row)?;
    }
    let json = serde_json::to_string(audit)?;
    connection.prepare_cached("INSERT INTO audits (document_id, json) VALUES (?, ?)")?.execute((document, json))?;
    Ok(document)
}

fn insert_document(connection: &Connection, record: &Record, audited_at: Option<&str>) -> rusqlite::Result<i64> {
    let sql = format!(
        "INSERT INTO documents
             (path, status, reason, outcome, complete, fcc_id, grantee, lab, report_number, date, model, sha256,
              checked, unchecked, stamp, fingerprint, audited_at)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, coalesce(?, {NOW}))"
    );
    let audit = &record.audit;
    let fcc_id = audit.fcc_id.as_deref().or_else(|| fcc_id::of_folder(&audit.path));
    connection.prepare_cached(&sql)?.insert(params![
        audit.path,
        word(audit.status),
        audit.reason,
        word(audit.outcome()),
        audit.coverage.complete,
        fcc_id,
        fcc_id.and_then(fcc_id::grantee),
        audit.lab,
        audit.report_number,
        audit.date,
        audit.model,
        record.sha256,
        audit.coverage.checked as i64,
        audit.coverage.unchecked.len() as i64,
        record.stamp,
        record.fingerprint,
        audited_at,
    ])
}

fn insert_evaluation(connection: &Connection, document: i64, evaluation: &Evaluation) -> rusqlite::Result<i64> {
    let sql = "INSERT INTO evaluations
                   (document_id, method, radio, frequency_mhz, distance_mm, power_mw, eirp_mw, assessed_mw,
                    stated, stated_unit, recomputed, exposure_limit, unit, ratio, passes, page, line, cell)
               VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
    let (stated, recomputed) = (evaluation.stated.as_ref(), evaluation.recomputed.as_ref());
    let (limit, place) = (evaluation.limit.as_ref(), &evaluation.location.place);
    connection.prepare_cached(sql)?.insert(params![
        document,
        evaluation.method,
        evaluation.radio,
        evaluation.frequency_mhz,
        evaluation.distance_mm,
        evaluation.power_mw,
        evaluation.eirp_mw,
        evaluation.assessed_mw,
        stated.map(|stated| stated.value),
        stated.map(|stated| &stated.unit),
        recomputed.map(|recomputed| recomputed.value),
        limit.map(|limit| limit.value),
        recomputed.or(limit).map(|figure| &figure.unit),
        evaluation.ratio,
        evaluation.passes,
        place.page,
        place.line,
        place.cell,
    ])
}

fn insert_sum(connection: &Connection, document: i64, sum: &Sum) -> rusqlite::Result<i64> {
    let place = &sum.location.place;
    connection.prepare_cached("INSERT INTO sums VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")?.insert(params![
        document,
        sum.regulator,
        sum.radios.join(" + "),
        sum.stated.as_ref().map(|stated| stated.value),
        sum.recomputed.value,
        sum.ratio,
        sum.passes,
        place.page,
        place.line,
        place.cell,
    ])
}

fn insert_finding(connection: &Connection, document: i64, finding: &Finding) -> rusqlite::Result<i64> {
    let sql = "INSERT INTO findings
                   (document_id, rule, severity, message, text, expected, unit, cause, effect, clause, page, line, cell)
               VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
    let (expected, place) = (finding.expected.as_ref(), &finding.location.place);
    connection.prepare_cached(sql)?.insert(params![
        document,
        finding.rule,
        word(finding.severity),
        finding.message,
        finding.location.text,
        expected.map(|expected| expected.value),
        expected.map(|expected| &expected.unit),
        finding.cause,
        word(finding.effect),
        finding.clause,
        place.page,
        place.line,
        place.cell,
    ])
}

/// A variant's name as the JSON output has it.
pub(super) fn word(variant: impl Serialize) -> Option<String> {
    serde_json::to_value(variant).ok()?.as_str().map(str::to_owned)
}
