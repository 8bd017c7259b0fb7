//! Statistics of a database. A mistake is an error or a warning.

use rusqlite::{Connection, Row};
use serde::Serialize;

use super::store::Problem;

const SCHEMA: u32 = 1;

/// The audited documents, each with whether it has a mistake.
const AUDITED: &str = "
    WITH audited AS (
        SELECT *, EXISTS (SELECT 1 FROM findings WHERE document_id = id AND severity <> 'note') AS is_faulty
        FROM documents WHERE status = 'audited'
    )";

const TOTALS: &str = "
    SELECT count(*), count(DISTINCT sha256),
           count(*) FILTER (WHERE status = 'audited'), count(*) FILTER (WHERE status = 'unread'),
           count(*) FILTER (WHERE status = 'not-an-exhibit'), count(*) FILTER (WHERE status = 'failed'),
           (SELECT count(*) FROM audited WHERE is_faulty),
           (SELECT count(DISTINCT id) FROM audited JOIN findings ON document_id = id WHERE severity = 'error')
    FROM documents";

const BY_RULE: &str = "
    SELECT rule, count(DISTINCT id), (SELECT count(*) FROM documents WHERE status = 'audited')
    FROM audited JOIN findings ON document_id = id WHERE severity <> 'note'
    GROUP BY rule ORDER BY 2 DESC, 1";

const BY_METHOD: &str = "
    SELECT method, count(DISTINCT id) FILTER (WHERE is_faulty), count(DISTINCT id)
    FROM audited JOIN evaluations ON document_id = id
    GROUP BY method ORDER BY 2 DESC, 3 DESC, 1";

const BY_GRANTEE: &str = "
    SELECT coalesce(grantee, 'unknown'), sum(is_faulty), count(*) FROM audited
    GROUP BY grantee ORDER BY 2 DESC, 3 DESC, 1";

// Beside min() or max(), SQLite takes the other columns from the row that holds the extreme.
const IN_DOUBT: &str = "
    SELECT path, fcc_id, count(*), rule, message, min(findings.rowid)
    FROM documents JOIN findings ON document_id = id WHERE severity = 'error'
    GROUP BY id ORDER BY 3 DESC, 1";

const CLOSEST: &str = "
    SELECT path, fcc_id, method, radio, max(ratio)
    FROM documents JOIN evaluations ON document_id = id WHERE ratio IS NOT NULL
    GROUP BY id ORDER BY abs(1 - max(ratio)), 1";

const REASONS: &str = "
    SELECT status, coalesce(reason, ''), count(*) FROM documents WHERE status IN ('unread', 'failed')
    GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2";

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

/// A document whose conclusion is wrong or unsupported, with the first error that says so.
#[derive(Debug, Serialize)]
pub struct Doubt {
    pub path: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fcc_id: Option<String>,
    pub errors: u32,
    pub rule: String,
    pub message: String,
}

/// The evaluation that takes the greatest share of its limit in a document.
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
            totals: database.query_row(&format!("{AUDITED} {TOTALS}"), [], totals)?,
            by_rule: list(database, BY_RULE, None, count)?,
            by_method: list(database, BY_METHOD, None, count)?,
            by_grantee: list(database, BY_GRANTEE, top, count)?,
            in_doubt: list(database, IN_DOUBT, top, doubt)?,
            closest_to_limit: list(database, CLOSEST, top, closeness)?,
            reasons: list(database, REASONS, top, reason)?,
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

    pub fn by_outcome(&self) -> [Count; 2] {
        [
            Count::new("with mistakes", self.with_mistakes, self.audited),
            Count::new("conclusion in doubt", self.with_errors, self.audited),
        ]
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
    database.prepare(&format!("{AUDITED} {query} LIMIT coalesce(?, -1)"))?.query_map([top], item)?.collect()
}

fn totals(row: &Row) -> rusqlite::Result<Totals> {
    let (documents, distinct, audited, unread, not_an_exhibit, failed, with_mistakes, with_errors) = row.try_into()?;
    Ok(Totals { documents, distinct, audited, unread, not_an_exhibit, failed, with_mistakes, with_errors })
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
