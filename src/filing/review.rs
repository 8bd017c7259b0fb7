//! Joins the readings of a filing's documents into its review.

use super::{Answer, Filing, Question, Reading, Status, Topic};
use crate::Options;

pub fn join(path: &str, readings: Vec<Reading>, _options: &Options) -> Filing {
    let mut filing = Filing::new(path, Status::NoExhibit);
    filing.documents = readings.into_iter().map(|reading| reading.member).collect();
    for audit in filing.documents.iter().filter_map(|document| document.audit.as_ref()) {
        filing.status = if audit.status == crate::Status::Audited { Status::Reviewed } else { Status::Unread };
        filing.fcc_id = audit.fcc_id.clone();
        for mut finding in audit.findings.iter().cloned() {
            for location in finding.related.iter_mut().chain([&mut finding.location]) {
                location.file = Some(audit.path.clone());
            }
            filing.findings.push(finding);
        }
    }
    let open = |topic| Question {
        topic,
        answer: Answer::CouldNotTell,
        reason: "nothing was compared".to_owned(),
        complete: false,
    };
    filing.questions = Topic::ALL.map(open).into();
    filing
}
