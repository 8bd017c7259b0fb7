//! The letter on a whole filing.

use super::{Item, Letter};
use crate::filing::{Answer, Filing, Kind, Member, Status, Topic};
use crate::outcome::Location;
use crate::report::wording::file_name;

impl Letter {
    pub(super) fn on_filing(filing: &Filing) -> Self {
        let mut letter = Self::default();
        letter.refer("FCC ID", filing.fcc_id.as_deref());
        letter.refer("Filing", Some(file_name(&filing.path)).filter(|_| filing.fcc_id.is_none()));
        letter.refer("Model", filing.model.as_deref());
        letter.refer("Report number", filing.report_number.as_deref());
        letter.refer("Report date", filing.date.as_deref());

        let cite = |file: Option<&str>, at: &Location| {
            let member = filing.documents.iter().find(|member| Some(&*member.path) == file);
            member.map_or_else(|| at.place.to_string(), |member| format!("{}, {}", name(member, filing), at.place))
        };
        let findings = filing.findings.iter();
        letter.items.extend(findings.map(|it| Item::of_finding(it, &|at| cite(at.file.as_deref(), at))));
        for audit in filing.audits() {
            letter.ask_about_unread(audit, &|at| cite(Some(&audit.path), at));
        }
        for member in filing.documents.iter().filter(|member| member.problem.is_some() && member.audit.is_none()) {
            let item = Item::left_open("this document could not be read in full", "Please send a searchable copy.");
            letter.items.push(item.at(&name(member, filing)));
        }
        match filing.status {
            Status::Reviewed => letter.ask_open_questions(filing),
            Status::NoExhibit => {
                letter.items.push(Item::left_open("no RF exposure exhibit was found", "Please provide one."));
            }
            Status::SarReport => letter.is_on_measured_sar = true,
            Status::Unread | Status::Failed => {}
        }
        letter
    }

    fn ask_open_questions(&mut self, filing: &Filing) {
        let has_item = |topic| filing.findings.iter().any(|finding| Topic::of_rule(&finding.rule) == topic);
        for question in filing.questions.iter().filter(|it| it.answer == Answer::CouldNotTell && !has_item(it.topic)) {
            let (subject, request) = match question.topic {
                // What was not read of a calculation is an item already.
                Topic::Arithmetic => continue,
                Topic::Power => ("the power covers what was measured", "where the measured power of each radio is"),
                Topic::Gain => ("the gain matches the antenna", "where the gain of each antenna is"),
                Topic::Radios => ("every radio is evaluated", "where the radios of the device are"),
                Topic::Simultaneous => {
                    ("simultaneous transmission is addressed", "where the radios that transmit together are")
                }
                Topic::Distance => {
                    ("the manual gives the same distance", "where the separation distance for the user is")
                }
                Topic::Identity => ("the FCC ID is the same throughout", "where the FCC ID is"),
            };
            let message = format!("we could not confirm that {subject}: {}", question.reason);
            self.items.push(Item::left_open(&message, &format!("Please show {request} stated.")));
        }
    }
}

/// Its kind, and its file's name where the kind alone does not tell it from the others.
fn name(member: &Member, filing: &Filing) -> String {
    let kind = if member.kind == Kind::Exposure { "RF exposure exhibit" } else { member.kind.name() };
    match filing.documents.iter().filter(|other| other.kind == member.kind).count() {
        _ if member.kind == Kind::Other => format!("file {}", file_name(&member.path)),
        1 => kind.to_owned(),
        _ => format!("{kind} {}", file_name(&member.path)),
    }
}
