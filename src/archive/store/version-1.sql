-- A database as schema version 1 wrote it. Every later rfaudit must open it, so this file never changes.
PRAGMA application_id = 1380344181;
PRAGMA user_version = 1;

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

INSERT INTO documents VALUES (1, '/mirror/2ZZZZ-1/mpe.pdf', 'audited', NULL, '2ZZZZ-1', '2ZZZZ',
    'abababababababababababababababababababababababababababababababab', 4, 0,
    '5120 1700000000000000000 1700000000000000000', '0123456789abcdef', '2025-01-01T00:00:00.000Z');
INSERT INTO evaluations (document_id, method, frequency_mhz, ratio, page) VALUES (1, 'mpe', 2437, 0.0158, 2);
INSERT INTO findings (document_id, rule, severity, message, text, page)
    VALUES (1, 'power-density', 'warning', 'power density is 0.0158 mW/cm², not 0.15800', '0.15800', 2);
INSERT INTO audits VALUES (1, '{"schema": 1, "path": "/mirror/2ZZZZ-1/mpe.pdf", "status": "audited",
    "fcc_id": "2ZZZZ-1", "coverage": {"checked": 4, "unchecked": []},
    "evaluations": [{"method": "mpe", "frequency_mhz": 2437.0, "ratio": 0.0158,
        "location": {"page": 2, "text": "0.15800"}}],
    "findings": [{"rule": "power-density", "severity": "warning", "related": [],
        "message": "power density is 0.0158 mW/cm², not 0.15800", "location": {"page": 2, "text": "0.15800"}}]}');
