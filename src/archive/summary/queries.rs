//! The SQL behind a summary. Each query follows [`AUDITED`].

/// The audited documents, each with whether it has a mistake.
pub const AUDITED: &str = "
    WITH audited AS (
        SELECT *, EXISTS (SELECT 1 FROM findings WHERE document_id = id AND severity <> 'note') AS is_faulty
        FROM documents WHERE status = 'audited'
    )";

pub const TOTALS: &str = "
    SELECT count(*), count(DISTINCT sha256),
           count(*) FILTER (WHERE status = 'audited'), count(*) FILTER (WHERE status = 'unread'),
           count(*) FILTER (WHERE status = 'not-an-exhibit'), count(*) FILTER (WHERE status = 'failed'),
           (SELECT count(*) FROM audited WHERE is_faulty),
           (SELECT count(DISTINCT id) FROM audited JOIN findings ON document_id = id WHERE severity = 'error')
    FROM documents";

pub const BY_RULE: &str = "
    SELECT rule, count(DISTINCT id), (SELECT count(*) FROM documents WHERE status = 'audited')
    FROM audited JOIN findings ON document_id = id WHERE severity <> 'note'
    GROUP BY rule ORDER BY 2 DESC, 1";

pub const BY_METHOD: &str = "
    SELECT method, count(DISTINCT id) FILTER (WHERE is_faulty), count(DISTINCT id)
    FROM audited JOIN evaluations ON document_id = id
    GROUP BY method ORDER BY 2 DESC, 3 DESC, 1";

pub const BY_GRANTEE: &str = "
    SELECT coalesce(grantee, 'unknown'), sum(is_faulty), count(*) FROM audited
    GROUP BY grantee ORDER BY 2 DESC, 3 DESC, 1";

// Beside min() or max(), SQLite takes the other columns from the row that holds the extreme.
pub const IN_DOUBT: &str = "
    SELECT path, fcc_id, count(*), rule, message, min(findings.rowid)
    FROM documents JOIN findings ON document_id = id WHERE severity = 'error'
    GROUP BY id ORDER BY 3 DESC, 1";

pub const CLOSEST: &str = "
    SELECT path, fcc_id, method, radio, max(ratio)
    FROM documents JOIN evaluations ON document_id = id WHERE ratio IS NOT NULL
    GROUP BY id ORDER BY abs(1 - max(ratio)), 1";

pub const REASONS: &str = "
    SELECT status, coalesce(reason, ''), count(*) FROM documents WHERE status IN ('unread', 'failed')
    GROUP BY 1, 2 ORDER BY 3 DESC, 1, 2";

pub const OUTCOMES: &str = "
    SELECT count(*) FILTER (WHERE outcome = 'verified'), count(*) FILTER (WHERE outcome = 'findings'),
           count(*) FILTER (WHERE outcome = 'incomplete'), count(*) FILTER (WHERE complete IS NULL)
    FROM documents WHERE outcome IS NOT NULL";

pub const UNREAD: &str = "
    SELECT 'incomplete', coalesce(reason, ''), count(DISTINCT document_id) FROM unread GROUP BY 2 ORDER BY 3 DESC, 2";

/// A filing counts once, with the mistakes between its documents. Labs punctuate their own names in several ways.
pub const BY_LAB: &str = "
    SELECT coalesce(min(lab), 'unknown'), sum(is_faulty), count(*) FROM (
        SELECT lab, outcome = 'findings' AS is_faulty FROM filings WHERE status = 'reviewed'
        UNION ALL SELECT lab, is_faulty FROM audited WHERE path NOT IN (SELECT path FROM filing_documents)
    )
    GROUP BY lower(replace(replace(replace(lab, ' ', ''), '.', ''), ',', ''))
    ORDER BY lab IS NULL, 2 DESC, 3, 1";

pub const OVER_LIMIT: &str = "
    SELECT path, fcc_id, method, radio, max(ratio) FROM documents JOIN (
        SELECT document_id, method, radio, ratio FROM evaluations WHERE NOT passes
        UNION ALL SELECT document_id, 'sum', nullif(radios, ''), ratio FROM sums WHERE NOT passes
    ) ON document_id = id WHERE ratio IS NOT NULL
    GROUP BY id ORDER BY 5 DESC, 1";

pub const FILINGS_BY_OUTCOME: &str = "
    SELECT coalesce(outcome, status), count(*), (SELECT count(*) FROM filings) FROM filings
    GROUP BY 1 ORDER BY 2 DESC, 1";

pub const FILINGS_BY_RULE: &str = "
    SELECT rule, count(DISTINCT id), (SELECT count(*) FROM filings WHERE status = 'reviewed')
    FROM filings JOIN filing_findings ON filing_id = id WHERE status = 'reviewed' AND severity <> 'note'
    GROUP BY rule ORDER BY 2 DESC, 1";

pub const FILINGS_IN_DOUBT: &str = "
    SELECT path, fcc_id, count(*), rule, message, min(filing_findings.rowid)
    FROM filings JOIN filing_findings ON filing_id = id WHERE severity = 'error'
    GROUP BY id ORDER BY 3 DESC, 1";

/// Where documents were checked one by one, a filing is a folder that is named by its FCC ID. Trimming every character
/// but the separators off the end of a path leaves its folder.
pub const NO_EXHIBIT: &str = r"
    SELECT path, fcc_id, status, reason FROM filings WHERE status <> 'reviewed'
    UNION ALL
    SELECT rtrim(folder, '/\'), id_of_folder,
           CASE WHEN max(status IN ('unread', 'failed')) THEN 'unread' ELSE 'no-exhibit' END,
           min(reason) FILTER (WHERE status IN ('unread', 'failed'))
    FROM (
        SELECT folder, status, reason,
               max(CASE WHEN substr(folder, -length(fcc_id) - 1, length(fcc_id)) = fcc_id THEN fcc_id END)
                   OVER (PARTITION BY folder) AS id_of_folder
        FROM (SELECT *, rtrim(path, replace(replace(path, '/', ''), '\', '')) AS folder FROM documents)
    )
    WHERE id_of_folder IS NOT NULL AND rtrim(folder, '/\') NOT IN (SELECT path FROM filings)
    GROUP BY folder HAVING NOT max(status = 'audited')
    ORDER BY 1";
