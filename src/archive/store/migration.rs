//! From schema version 1 to 2. A new database takes the same steps, so that the two never differ.

use rusqlite::Connection;

use super::{APPLICATION_ID, Problem, SCHEMA_VERSION};

const VERSION_1: &str = include_str!("version-1.sql");
const NEW_TABLES: &str = include_str!("version-2.sql");

/// The columns that `documents` gains: the name, the type, and the value in an old row.
const NEW_COLUMNS: [(&str, &str, &str); 7] = [
    ("outcome", "TEXT", OLD_OUTCOME),
    ("complete", "INTEGER", "NULL"),
    ("lab", "TEXT", "NULL"),
    ("report_number", "TEXT", "NULL"),
    ("date", "TEXT", "NULL"),
    ("model", "TEXT", "NULL"),
    ("filing_id", "INTEGER REFERENCES filings ON DELETE CASCADE", "NULL"),
];

/// Version 1 did not record whether all was read, so none of its results is verified.
const OLD_OUTCOME: &str = "CASE
    WHEN status NOT IN ('audited', 'unread') THEN NULL
    WHEN EXISTS (SELECT 1 FROM findings WHERE document_id = id AND severity <> 'note') THEN 'findings'
    ELSE 'incomplete' END";

/// Brings an empty database (version 0) or one of version 1 up to date, whole or not at all.
pub fn upgrade(connection: &mut Connection, version: i32) -> Result<(), Problem> {
    let transaction = connection.transaction()?;
    if version == 0 {
        transaction.execute_batch(VERSION_1)?;
    }
    transaction.execute_batch(NEW_TABLES)?;
    for (name, kind, _) in NEW_COLUMNS {
        transaction.execute_batch(&format!("ALTER TABLE documents ADD COLUMN {name} {kind}"))?;
    }
    transaction.execute_batch(&format!(
        "UPDATE documents SET outcome = {OLD_OUTCOME} WHERE status IN ('audited', 'unread');
         CREATE INDEX documents_by_filing ON documents (filing_id) WHERE filing_id IS NOT NULL;
         PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {SCHEMA_VERSION};"
    ))?;
    Ok(transaction.commit()?)
}

/// Lets this connection read a database of version 1 as if it were up to date, and leaves the file as it is.
pub fn disguise(connection: &Connection) -> Result<(), Problem> {
    let columns = NEW_COLUMNS.map(|(name, _, value)| format!("{value} AS {name}")).join(", ");
    connection.execute_batch(&NEW_TABLES.replace("CREATE TABLE", "CREATE TEMP TABLE"))?;
    // A temporary view hides the table of its name.
    Ok(connection.execute_batch(&format!("CREATE TEMP VIEW documents AS SELECT *, {columns} FROM main.documents"))?)
}
