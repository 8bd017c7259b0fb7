//! Running counts of files and findings.

use std::fmt;

use super::wording::count;
use crate::filing::{self, Filing};
use crate::outcome::{Audit, Finding, Outcome, Severity, Status};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub audited: usize,
    pub unread: usize,
    pub not_exhibits: usize,
    pub failed: usize,
    /// With `with_findings` and `incomplete`: the audited and unread files again, by their outcome.
    pub verified: usize,
    pub with_findings: usize,
    pub incomplete: usize,
    /// Audited files with something material left unread, whether or not they have findings too.
    pub partly_read: usize,
    pub errors: usize,
    pub warnings: usize,
    pub notes: usize,
    pub waived: usize,
    /// How many of the files are whole filings.
    pub filings: usize,
    /// The documents within them that failed.
    pub failed_documents: usize,
}

impl Tally {
    pub fn of(audit: &Audit) -> Self {
        let mut tally = Self::default();
        tally.add(audit);
        tally
    }

    pub fn add(&mut self, audit: &Audit) {
        match audit.status {
            Status::Audited => self.audited += 1,
            Status::Unread => self.unread += 1,
            Status::NotAnExhibit => self.not_exhibits += 1,
            Status::Failed => self.failed += 1,
        }
        self.partly_read += usize::from(audit.status == Status::Audited && !audit.coverage.complete);
        self.add_outcome(audit.outcome(), &audit.findings, audit.waived.len());
    }

    /// A filing counts as one file.
    pub fn add_filing(&mut self, filing: &Filing) {
        self.filings += 1;
        match filing.status {
            filing::Status::Reviewed => self.audited += 1,
            filing::Status::Failed => self.failed += 1,
            _ => self.unread += 1,
        }
        self.partly_read += usize::from(filing.status == filing::Status::Reviewed && !filing.is_complete());
        self.failed_documents += filing.documents.iter().filter(|document| document.failed).count();
        self.add_outcome(filing.outcome(), &filing.findings, filing.waived.len());
    }

    fn add_outcome(&mut self, outcome: Option<Outcome>, findings: &[Finding], waived: usize) {
        match outcome {
            Some(Outcome::Verified) => self.verified += 1,
            Some(Outcome::Findings) => self.with_findings += 1,
            Some(Outcome::Incomplete) => self.incomplete += 1,
            None => {}
        }
        for finding in findings {
            match finding.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
                Severity::Note => self.notes += 1,
            }
        }
        self.waived += waived;
    }

    pub fn files(&self) -> usize {
        self.audited + self.unread + self.not_exhibits + self.failed
    }

    /// Reads as "1 error, 2 warnings" or "no findings".
    pub fn findings(&self) -> String {
        let kinds =
            [(self.errors, "error"), (self.warnings, "warning"), (self.notes, "note"), (self.waived, "waived finding")];
        let parts: Vec<_> = kinds.iter().filter(|(n, _)| *n > 0).map(|&(n, noun)| count(n, noun)).collect();
        if parts.is_empty() { "no findings".to_owned() } else { parts.join(", ") }
    }
}

/// Reads as "3 files: 1 verified, 1 with findings, 1 incomplete; 1 warning".
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = if self.filings > 0 { "filing" } else { "file" };
        write!(f, "{}: {} verified", count(self.files(), noun), self.verified)?;
        let other = if self.not_exhibits == 1 { "not an exhibit" } else { "not exhibits" };
        let rest = [
            (self.with_findings, "with findings"),
            (self.incomplete, "incomplete"),
            (self.not_exhibits, other),
            (self.failed, "failed"),
        ];
        for (files, status) in rest {
            if files > 0 {
                write!(f, ", {files} {status}")?;
            }
        }
        write!(f, "; {}", self.findings())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::examples;

    fn audit(status: Status, severity: Severity, complete: bool) -> Audit {
        let mut audit = Audit { status, ..examples::faulty() };
        (audit.findings[0].severity, audit.coverage.complete) = (severity, complete);
        audit
    }

    #[test]
    fn only_a_complete_audit_without_a_mistake_is_verified() {
        let cases = [
            (audit(Status::Audited, Severity::Note, true), Some(Outcome::Verified)),
            (audit(Status::Audited, Severity::Note, false), Some(Outcome::Incomplete)),
            (audit(Status::Audited, Severity::Warning, true), Some(Outcome::Findings)),
            (audit(Status::Audited, Severity::Error, false), Some(Outcome::Findings)),
            (audit(Status::Unread, Severity::Note, true), Some(Outcome::Incomplete)),
            (Audit::new("manual.pdf", Status::NotAnExhibit), None),
            (Audit::failed("empty.pdf", "the file is empty"), None),
        ];
        let mut tally = Tally::default();
        for (audit, outcome) in &cases {
            assert_eq!(audit.outcome(), *outcome);
            tally.add(audit);
        }
        let line = "7 files: 1 verified, 2 with findings, 2 incomplete, 1 not an exhibit, 1 failed; 1 error, 1 warning, 3 notes";
        assert_eq!((tally.to_string(), tally.partly_read), (line.to_owned(), 2));
    }

    #[test]
    fn a_result_that_was_stored_without_completeness_is_not_verified() {
        let stored = r#"{"schema": 1, "path": "a", "status": "audited", "evaluations": [], "findings": [],
            "coverage": {"checked": 4, "unchecked": []}}"#;
        assert_eq!(serde_json::from_str::<Audit>(stored).unwrap().outcome(), Some(Outcome::Incomplete));
    }
}
