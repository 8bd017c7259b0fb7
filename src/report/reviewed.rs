//! What a document's audit and a filing's review have in common.

use super::{Tally, wording};
use crate::filing::{self, Filing, Topic};
use crate::outcome::{Audit, Coverage, Finding, Location, Outcome, Status, Waived};

/// One result of a run.
#[derive(Debug, Clone, Copy)]
pub enum Reviewed<'a> {
    Document(&'a Audit),
    Filing(&'a Filing),
}

impl<'a> Reviewed<'a> {
    /// The path of each document, with its audit if it has one.
    pub fn documents(self) -> Vec<(&'a str, Option<&'a Audit>)> {
        match self {
            Self::Document(audit) => vec![(&audit.path, Some(audit))],
            Self::Filing(filing) => filing.documents.iter().map(|it| (&*it.path, it.audit.as_ref())).collect(),
        }
    }

    /// Those that are open.
    pub(super) fn findings(self) -> &'a [Finding] {
        match self {
            Self::Document(audit) => &audit.findings,
            Self::Filing(filing) => &filing.findings,
        }
    }

    pub(super) fn waived(self) -> &'a [Waived] {
        match self {
            Self::Document(audit) => &audit.waived,
            Self::Filing(filing) => &filing.waived,
        }
    }

    pub(super) fn outcome(self) -> Option<Outcome> {
        match self {
            Self::Document(audit) => audit.outcome(),
            Self::Filing(filing) => filing.outcome(),
        }
    }

    pub(super) fn tally(self) -> Tally {
        let mut tally = Tally::default();
        match self {
            Self::Document(audit) => tally.add(audit),
            Self::Filing(filing) => tally.add_filing(filing),
        }
        tally
    }
}

/// A filing as if it were one document. What is unread of it are the documents that could not be read and the questions
/// that could not be answered; its exhibits list their own figures.
pub(super) fn as_one_audit(filing: &Filing) -> Audit {
    let status = match filing.status {
        filing::Status::Reviewed => Status::Audited,
        filing::Status::Unread | filing::Status::SarReport | filing::Status::NoExhibit => Status::Unread,
        filing::Status::Failed => Status::Failed,
    };
    let open = |file: Option<&String>, text: &str, reason: String| Location {
        file: file.cloned(),
        text: text.to_owned(),
        reason: Some(reason),
        material: Some(true),
        ..Location::default()
    };
    let documents = filing.documents.iter();
    let documents = documents.filter_map(|it| Some(open(Some(&it.path), "(a document)", it.problem.clone()?)));
    let questions =
        filing.questions.iter().filter(|question| !question.complete && question.topic != Topic::Arithmetic);
    let questions = questions.map(|it| open(None, it.topic.question(), format!("{}: {}", it.answer.name(), it.reason)));
    let complete = filing.is_complete();
    Audit {
        reason: wording::obstacle_to(filing),
        fcc_id: filing.fcc_id.clone(),
        coverage: Coverage { checked: 0, unchecked: documents.chain(questions).collect(), complete },
        findings: filing.findings.clone(),
        waived: filing.waived.clone(),
        ..Audit::new(&filing.path, status)
    }
}
