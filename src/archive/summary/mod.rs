//! Statistics of a database. A mistake is an error or a warning.

mod queries;
#[cfg(test)]
mod tests;

use rusqlite::{Connection, Row};
use serde::Serialize;

use super::store::Problem;

const SCHEMA: u32 = 1;

#[derive(Debug, Serialize)]
pub struct Summary {
    pub schema: u32,
    #[serde(flatten)]
    pub totals: Totals,
    pub by_rule: Vec<Count>,
    pub by_method: Vec<Count>,
    pub by_grantee: Vec<Count>,
    pub in_doubt: Vec<Doubt>,
    pub closest_to_limit: Vec<Closeness>,
    pub reasons: Vec<Reason>,
    pub outcomes: Outcomes,
    pub by_lab: Vec<Count>,
    pub over_limit: Vec<Closeness>,
    pub no_readable_exhibit: Vec<Lack>,
    /// Why audits are incomplete.
    pub left_unread: Vec<Reason>,
    pub filings_by_outcome: Vec<Count>,
    pub filings_by_rule: Vec<Count>,
    pub filings_in_doubt: Vec<Doubt>,
}

/// Of the exhibits: the documents that were audited or stayed unread.
#[derive(Debug, Serialize)]
pub struct Outcomes {
    pub verified: u32,
    pub findings: u32,
    pub incomplete: u32,
    /// Those among them that schema version 1 stored. It did not record what was left unread, so none is verified.
    pub from_version_1: u32,
}

/// A filing without an exhibit that could be audited.
#[derive(Debug, Serialize)]
pub struct Lack {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    pub status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct Totals {
    pub documents: u32,
    pub distinct: u32,
    pub audited: u32,
    pub unread: u32,
    pub not_an_exhibit: u32,
    pub failed: u32,
    pub with_mistakes: u32,
    pub with_errors: u32,
}

/// So many documents out of so many. In the summary's lists: those with a mistake, out of those audited.
#[derive(Debug, Clone, Serialize)]
pub struct Count {
    pub name: String,
    pub documents: u32,
    pub of: u32,
    pub share: Option<f64>,
}

/// A document or filing whose conclusion is wrong or unsupported, with the first error that says so.
#[derive(Debug, Serialize)]
pub struct Doubt {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    pub errors: u32,
    pub rule: String,
    pub message: String,
}

/// The evaluation, or sum, that takes the greatest share of its limit in a document.
#[derive(Debug, Serialize)]
pub struct Closeness {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    pub method: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radio: Option<String>,
    pub ratio: f64,
}

/// Why some documents failed or stayed unread.
#[derive(Debug, Serialize)]
pub struct Reason {
    pub status: String,
    pub reason: String,
    pub documents: u32,
}

impl Summary {
    /// The lists that grow with the archive are cut to `top` rows.
    pub fn of(database: &Connection, top: Option<u32>) -> Result<Self, Problem> {
        Ok(Self {
            schema: SCHEMA,
            totals: database.query_row(&format!("{} {}", queries::AUDITED, queries::TOTALS), [], totals)?,
            outcomes: database.query_row(queries::OUTCOMES, [], outcomes)?,
            by_lab: list(database, queries::BY_LAB, top, count)?,
            over_limit: list(database, queries::OVER_LIMIT, top, closeness)?,
            no_readable_exhibit: list(database, queries::NO_EXHIBIT, top, lack)?,
            left_unread: list(database, queries::UNREAD, top, reason)?,
            filings_by_outcome: list(database, queries::FILINGS_BY_OUTCOME, None, count)?,
            filings_by_rule: list(database, queries::FILINGS_BY_RULE, None, count)?,
            filings_in_doubt: list(database, queries::FILINGS_IN_DOUBT, top, doubt)?,
            by_rule: list(database, queries::BY_RULE, None, count)?,
            by_method: list(database, queries::BY_METHOD, None, count)?,
            by_grantee: list(database, queries::BY_GRANTEE, top, count)?,
            in_doubt: list(database, queries::IN_DOUBT, top, doubt)?,
            closest_to_limit: list(database, queries::CLOSEST, top, closeness)?,
            reasons: list(database, queries::REASONS, top, reason)?,
        })
    }
}

impl Totals {
    pub fn by_status(&self) -> [Count; 4] {
        [
            Count::new("audited", self.audited, self.documents),
            Count::new("unread", self.unread, self.documents),
            Count::new("not-an-exhibit", self.not_an_exhibit, self.documents),
            Count::new("failed", self.failed, self.documents),
        ]
    }

    pub fn by_mistake(&self) -> [Count; 2] {
        [
            Count::new("with mistakes", self.with_mistakes, self.audited),
            Count::new("conclusion in doubt", self.with_errors, self.audited),
        ]
    }
}

impl Outcomes {
    pub fn counts(&self) -> [Count; 3] {
        let counts = [("verified", self.verified), ("findings", self.findings), ("incomplete", self.incomplete)];
        counts.map(|(name, documents)| Count::new(name, documents, self.verified + self.findings + self.incomplete))
    }
}

impl Count {
    fn new(name: &str, documents: u32, of: u32) -> Self {
        Self { name: name.to_owned(), documents, of, share: (of > 0).then(|| f64::from(documents) / f64::from(of)) }
    }
}

fn list<T>(
    database: &Connection,
    query: &str,
    top: Option<u32>,
    item: fn(&Row) -> rusqlite::Result<T>,
) -> rusqlite::Result<Vec<T>> {
    database.prepare(&format!("{} {query} LIMIT coalesce(?, -1)", queries::AUDITED))?.query_map([top], item)?.collect()
}

fn totals(row: &Row) -> rusqlite::Result<Totals> {
    let (documents, distinct, audited, unread, not_an_exhibit, failed, with_mistakes, with_errors) = row.try_into()?;
    Ok(Totals { documents, distinct, audited, unread, not_an_exhibit, failed, with_mistakes, with_errors })
}

fn outcomes(row: &Row) -> rusqlite::Result<Outcomes> {
    let (verified, findings, incomplete, from_version_1) = row.try_into()?;
    Ok(Outcomes { verified, findings, incomplete, from_version_1 })
}

fn lack(row: &Row) -> rusqlite::Result<Lack> {
    let (path, fcc_id, status, reason) = row.try_into()?;
    Ok(Lack { path, fcc_id, status, reason })
}

fn count(row: &Row) -> rusqlite::Result<Count> {
    let (name, documents, of): (String, _, _) = row.try_into()?;
    Ok(Count::new(&name, documents, of))
}

fn doubt(row: &Row) -> rusqlite::Result<Doubt> {
    let (path, fcc_id, errors, rule, message) = row.try_into()?;
    Ok(Doubt { path, fcc_id, errors, rule, message })
}

fn closeness(row: &Row) -> rusqlite::Result<Closeness> {
    let (path, fcc_id, method, radio, ratio) = row.try_into()?;
    Ok(Closeness { path, fcc_id, method, radio, ratio })
}

fn reason(row: &Row) -> rusqlite::Result<Reason> {
    let (status, reason, documents) = row.try_into()?;
    Ok(Reason { status, reason, documents })
}
