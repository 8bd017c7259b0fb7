//! Running counts of files and findings.

use std::fmt;

use super::wording::count;
use crate::outcome::{Audit, Severity, Status};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub audited: usize,
    pub unread: usize,
    pub not_exhibits: usize,
    pub failed: usize,
    pub errors: usize,
    pub warnings: usize,
    pub notes: usize,
    pub waived: usize,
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
        for finding in &audit.findings {
            match finding.severity {
                Severity::Error => self.errors += 1,
                Severity::Warning => self.warnings += 1,
                Severity::Note => self.notes += 1,
            }
        }
        self.waived += audit.waived.len();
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

/// Reads as "3 files: 2 audited, 1 unread; 1 warning".
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} audited", count(self.files(), "file"), self.audited)?;
        let other = if self.not_exhibits == 1 { "not an exhibit" } else { "not exhibits" };
        for (files, status) in [(self.unread, "unread"), (self.not_exhibits, other), (self.failed, "failed")] {
            if files > 0 {
                write!(f, ", {files} {status}")?;
            }
        }
        write!(f, "; {}", self.findings())
    }
}
