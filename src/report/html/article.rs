//! One result as the templates show it. They escape the markup; other controls are removed here.

use std::collections::BTreeSet;

use serde::Serialize;

use super::exhibit::Exhibit;
use super::filing::Review;
use super::finding::{self, Finding};
use super::line;
use super::shelf::Shelf;
use crate::outcome::{self, Audit, Outcome, Status};
use crate::report::{Reviewed, Tally, printable, wording};

#[derive(Debug, Serialize)]
pub struct Article {
    pub tone: Tone,
    pub rules: BTreeSet<String>,
    path: String,
    fcc_id: Option<String>,
    verdict: String,
    /// Why there is no verdict, or why it is not the whole of one.
    obstacle: Option<String>,
    errors: usize,
    warnings: usize,
    notes: usize,
    checked: usize,
    unread: usize,
    highest_ratio: Option<f64>,
    highest_share: Option<String>,
    review: Option<Review>,
    findings: Vec<Finding>,
    exhibits: Vec<Exhibit>,
    waived: Vec<Waived>,
}

/// From the most in need of attention to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tone {
    Error,
    Warning,
    Incomplete,
    Failed,
    Verified,
    Other,
}

#[derive(Debug, Serialize)]
struct Waived {
    place: String,
    message: String,
    severity: &'static str,
    rule: String,
    reason: String,
}

impl Article {
    pub fn of(result: Reviewed<'_>, shelf: &mut Shelf<'_>) -> Self {
        let (path, fcc_id, verdict, obstacle, review) = match result {
            Reviewed::Document(audit) => {
                let obstacle = wording::obstacle(audit).filter(|_| audit.status != Status::NotAnExhibit);
                (&audit.path, &audit.fcc_id, wording::verdict(audit), obstacle, None)
            }
            Reviewed::Filing(filing) => {
                let review = Some(Review::of(filing));
                (&filing.path, &filing.fcc_id, wording::verdict_of(filing), wording::obstacle_to(filing), review)
            }
        };
        let tally = result.tally();
        let audits: Vec<&Audit> = result.documents().into_iter().filter_map(|(_, audit)| audit).collect();
        let highest_ratio = audits.iter().filter_map(|audit| wording::highest_ratio(audit)).reduce(f64::max);
        Self {
            tone: Tone::of(result.outcome(), &tally),
            rules: result.findings().iter().map(|finding| finding.rule.clone()).collect(),
            path: printable(path),
            fcc_id: fcc_id.as_deref().map(printable),
            verdict,
            obstacle: obstacle.as_deref().map(line),
            errors: tally.errors,
            warnings: tally.warnings,
            notes: tally.notes,
            checked: audits.iter().map(|audit| audit.coverage.checked).sum(),
            unread: audits.iter().map(|audit| audit.coverage.open().count()).sum(),
            highest_ratio,
            highest_share: highest_ratio.map(wording::share),
            review,
            findings: finding::gravest_first(result.findings(), path, shelf),
            exhibits: audits.iter().map(|audit| Exhibit::of(audit, shelf)).collect(),
            waived: result.waived().iter().map(Waived::of).collect(),
        }
    }
}

impl Tone {
    fn of(outcome: Option<Outcome>, tally: &Tally) -> Self {
        match outcome {
            Some(Outcome::Findings) if tally.errors > 0 => Self::Error,
            Some(Outcome::Findings) => Self::Warning,
            Some(Outcome::Incomplete) => Self::Incomplete,
            Some(Outcome::Verified) => Self::Verified,
            None if tally.failed > 0 => Self::Failed,
            None => Self::Other,
        }
    }
}

impl Waived {
    fn of(outcome::Waived { finding, reason }: &outcome::Waived) -> Self {
        Self {
            place: line(&wording::place(&finding.location)),
            message: line(&finding.message),
            severity: wording::severity(finding.severity),
            rule: finding.rule.clone(),
            reason: printable(reason),
        }
    }
}
