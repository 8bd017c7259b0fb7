-- Version 1. docs/archive.md describes each column.

CREATE TABLE documents (
    id          INTEGER PRIMARY KEY,
    path        TEXT NOT NULL UNIQUE,
    status      TEXT NOT NULL,
    reason      TEXT,
    fcc_id      TEXT,
    grantee     TEXT,
    sha256      TEXT,
    checked     INTEGER NOT NULL,
    unchecked   INTEGER NOT NULL,
    stamp       TEXT,
    fingerprint TEXT,
    audited_at  TEXT NOT NULL
);
CREATE INDEX documents_by_content ON documents (sha256, fingerprint);

CREATE TABLE evaluations (
    document_id    INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    method         TEXT NOT NULL,
    radio          TEXT,
    frequency_mhz  REAL,
    distance_mm    REAL,
    power_mw       REAL,
    eirp_mw        REAL,
    assessed_mw    REAL,
    stated         REAL,
    stated_unit    TEXT,
    recomputed     REAL,
    exposure_limit REAL,
    unit           TEXT,
    ratio          REAL,
    passes         INTEGER,
    page           INTEGER,
    line           INTEGER,
    cell           TEXT
);
CREATE INDEX evaluations_by_document ON evaluations (document_id);

CREATE TABLE findings (
    document_id INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    rule        TEXT NOT NULL,
    severity    TEXT NOT NULL,
    message     TEXT NOT NULL,
    text        TEXT NOT NULL,
    expected    REAL,
    unit        TEXT,
    cause       TEXT,
    effect      TEXT,
    clause      TEXT,
    page        INTEGER,
    line        INTEGER,
    cell        TEXT
);
CREATE INDEX findings_by_document ON findings (document_id);

CREATE TABLE audits (
    document_id INTEGER PRIMARY KEY REFERENCES documents ON DELETE CASCADE,
    json        TEXT NOT NULL
);
