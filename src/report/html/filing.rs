//! What only a filing has: the table by radio, the seven questions and its documents.

use serde::Serialize;

use super::line;
use crate::filing::{self, Answer, Filing, Member};
use crate::report::radio_table::{self, QUANTITIES, Radio};
use crate::report::{printable, wording};

#[derive(Debug, Serialize)]
pub struct Review {
    quantities: [&'static str; 3],
    radios: Vec<Radio>,
    questions: Vec<Question>,
    documents: Vec<Document>,
}

#[derive(Debug, Serialize)]
struct Question {
    text: &'static str,
    answer: &'static str,
    /// The class that gives the answer its colour.
    tone: &'static str,
    reason: String,
}

#[derive(Debug, Serialize)]
struct Document {
    kind: String,
    path: String,
    fcc_id: Option<String>,
    problem: Option<String>,
}

impl Review {
    pub fn of(filing: &Filing) -> Self {
        let mut documents = Vec::from_iter(&filing.documents);
        documents.sort_by_key(|document| document.kind);
        Self {
            quantities: QUANTITIES,
            radios: radio_table::of(filing),
            questions: filing.questions.iter().map(|question| Question::of(question, filing)).collect(),
            documents: documents.into_iter().map(|document| Document::of(document, &filing.path)).collect(),
        }
    }
}

impl Question {
    fn of(question: &filing::Question, filing: &Filing) -> Self {
        let tone = match question.answer {
            Answer::Yes => "verified",
            Answer::No => "error",
            Answer::CouldNotTell => "incomplete",
        };
        let reason = printable(&wording::grounds(question, filing));
        Self { text: question.topic.question(), answer: question.answer.name(), tone, reason }
    }
}

impl Document {
    fn of(member: &Member, filing: &str) -> Self {
        let within = member.path.strip_prefix(filing).unwrap_or(&member.path).trim_start_matches(['/', '\\']);
        Self {
            kind: line(member.kind.name()),
            path: printable(if within.is_empty() { &member.path } else { within }),
            fcc_id: member.fcc_id.as_deref().map(printable),
            problem: member.problem.as_deref().map(line),
        }
    }
}
