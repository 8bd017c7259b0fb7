-- The tables that version 2 adds. migration.rs has its new columns, and docs/archive.md describes them all.

CREATE TABLE sums (
    document_id INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    regulator   TEXT NOT NULL,
    radios      TEXT NOT NULL,
    stated      REAL,
    recomputed  REAL,
    ratio       REAL,
    passes      INTEGER NOT NULL,
    page        INTEGER,
    line        INTEGER,
    cell        TEXT
);
CREATE INDEX sums_by_document ON sums (document_id);

CREATE TABLE unread (
    document_id INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    text        TEXT NOT NULL,
    reason      TEXT,
    page        INTEGER,
    line        INTEGER,
    cell        TEXT
);
CREATE INDEX unread_by_document ON unread (document_id);

CREATE TABLE filings (
    id            INTEGER PRIMARY KEY,
    path          TEXT NOT NULL UNIQUE,
    status        TEXT NOT NULL,
    reason        TEXT,
    outcome       TEXT,
    fcc_id        TEXT,
    grantee       TEXT,
    lab           TEXT,
    report_number TEXT,
    date          TEXT,
    model         TEXT,
    stamp         TEXT,
    fingerprint   TEXT,
    audited_at    TEXT NOT NULL
);

CREATE TABLE filing_documents (
    filing_id INTEGER NOT NULL REFERENCES filings ON DELETE CASCADE,
    path      TEXT NOT NULL,
    kind      TEXT NOT NULL,
    problem   TEXT
);
CREATE INDEX filing_documents_by_filing ON filing_documents (filing_id);

CREATE TABLE filing_findings (
    filing_id INTEGER NOT NULL REFERENCES filings ON DELETE CASCADE,
    rule      TEXT NOT NULL,
    severity  TEXT NOT NULL,
    message   TEXT NOT NULL,
    file      TEXT,
    text      TEXT NOT NULL,
    page      INTEGER,
    line      INTEGER,
    cell      TEXT
);
CREATE INDEX filing_findings_by_filing ON filing_findings (filing_id);

CREATE TABLE answers (
    filing_id INTEGER NOT NULL REFERENCES filings ON DELETE CASCADE,
    topic     TEXT NOT NULL,
    answer    TEXT NOT NULL,
    reason    TEXT NOT NULL
);
CREATE INDEX answers_by_filing ON answers (filing_id);

CREATE TABLE reviews (
    filing_id INTEGER PRIMARY KEY REFERENCES filings ON DELETE CASCADE,
    json      TEXT NOT NULL
);
