//! Which figures of a document are marked, and with what comment.

use crate::document::Place;
use crate::outcome::{Audit, Fate, Finding, LedgerEntry, Location, Severity};
use crate::report::{Reviewed, wording};

#[derive(Debug, Clone)]
pub struct Mark {
    pub(super) pen: Pen,
    pub(super) place: Place,
    pub(super) subject: String,
    /// Its lines.
    pub(super) comment: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Pen {
    Finding(Severity),
    Verified,
    Unread,
}

/// The marks for the document at `path`, which is the result's own or one of its filing.
pub fn marks(result: Reviewed<'_>, path: &str) -> Vec<Mark> {
    let is_here = |location: &&Location| location.file.as_deref().is_none_or(|file| file == path);
    let mut marks = Vec::new();
    for finding in result.findings() {
        if is_here(&&finding.location) {
            marks.push(Mark::of_finding(finding, &finding.location));
        } else {
            marks.extend(finding.related.iter().filter(is_here).map(|related| Mark::of_finding(finding, related)));
        }
    }
    for audit in result.documents().into_iter().filter(|(name, _)| *name == path).filter_map(|(_, audit)| audit) {
        marks.extend(audit.ledger.iter().filter_map(|entry| Mark::of_entry(entry, audit, result)));
        // A logo or a signature that was not read needs no mark.
        let unread = audit.coverage.unchecked.iter().filter(|it| it.material == Some(true) || it.snippet.is_some());
        marks.extend(unread.map(Mark::of_unread));
    }
    marks
}

impl Mark {
    fn new(pen: Pen, at: &Location, subject: &str, message: &str, remarks: impl IntoIterator<Item = String>) -> Self {
        let comment = [format!("{subject}: {message}")].into_iter().chain(remarks).collect();
        Self { pen, place: at.place.clone(), subject: subject.to_owned(), comment }
    }

    /// On its own figure, or `at` the one in another document that it rests on. Each names the other document.
    fn of_finding(finding: &Finding, at: &Location) -> Self {
        let subject = format!("{}[{}]", wording::severity(finding.severity), finding.rule);
        let others = [&finding.location].into_iter().chain(&finding.related).filter(|other| other.file != at.file);
        let remarks = others.map(wording::mention).chain(wording::remarks(finding, []));
        Self::new(Pen::Finding(finding.severity), at, &subject, &finding.message, remarks)
    }

    fn of_entry(entry: &LedgerEntry, audit: &Audit, result: Reviewed<'_>) -> Option<Self> {
        let is_entry =
            |at: &Location| at.place == entry.location.place && at.file.as_ref().is_none_or(|file| *file == audit.path);
        let findings = || result.findings().iter();
        let (pen, subject) = match entry.fate {
            Fate::Verified if entry.location.place.bounds.is_some() => (Pen::Verified, "verified"),
            // A slip that runs down a column is one finding, which cites the other figures.
            Fate::Wrong if !findings().any(|finding| is_entry(&finding.location)) => {
                (Pen::Finding(findings().find(|finding| finding.related.iter().any(is_entry))?.severity), "wrong")
            }
            _ => return None,
        };
        let message = Vec::from_iter(entry.role.as_deref().into_iter().chain([&*entry.reason])).join(", ");
        let working = wording::working(entry.arithmetic.as_deref(), entry.clause.as_deref());
        Some(Self::new(pen, &entry.location, subject, &message, working))
    }

    fn of_unread(entry: &Location) -> Self {
        let waiver = entry.waived.as_ref().map(|reason| format!("waived: {reason}"));
        let harmless = (entry.material != Some(true)).then(|| wording::IMMATERIAL.to_owned());
        Self::new(Pen::Unread, entry, "unread", wording::why_unread(entry), waiver.or(harmless))
    }

    pub fn is_on_a_page(&self) -> bool {
        self.place.page.is_some()
    }
}
