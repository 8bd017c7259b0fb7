//! One side of a comparison: what was found in it, and what it gives no evidence about.

use crate::filing::{self, Filing, Kind, Topic};
use crate::outcome::{Audit, Evaluation, Finding, Location, Status};
use crate::report::Reviewed;
use crate::report::wording::count;

pub struct Revision<'a> {
    pub path: &'a str,
    pub fcc_id: Option<&'a str>,
    pub rows: Vec<Row<'a>>,
    pub findings: Vec<Placed<'a>>,
    pub filing: Option<&'a Filing>,
    audits: Vec<&'a Audit>,
}

pub struct Row<'a> {
    pub evaluation: &'a Evaluation,
    audit: &'a Audit,
}

pub struct Placed<'a> {
    pub finding: &'a Finding,
    /// The index of the row that it stands in.
    pub row: Option<usize>,
    pub is_waived: bool,
}

impl<'a> Revision<'a> {
    pub fn of(reviewed: Reviewed<'a>) -> Self {
        let (path, fcc_id, findings, waived, filing, audits) = match reviewed {
            Reviewed::Document(it) => (&it.path, &it.fcc_id, &it.findings, &it.waived, None, vec![it]),
            Reviewed::Filing(it) => (&it.path, &it.fcc_id, &it.findings, &it.waived, Some(it), it.audits().collect()),
        };
        let rows_of = |&audit: &&'a Audit| audit.evaluations.iter().map(move |evaluation| Row { evaluation, audit });
        let rows: Vec<_> = audits.iter().flat_map(rows_of).collect();
        let place =
            |finding: &'a Finding, is_waived| Placed { finding, row: row_of(&finding.location, &rows), is_waived };
        let waived = waived.iter().map(|waived| place(&waived.finding, true));
        let findings = findings.iter().map(|finding| place(finding, false)).chain(waived).collect();
        Self { path, fcc_id: fcc_id.as_deref(), rows, findings, filing, audits }
    }

    /// Why its findings may not be all, as the rest of a sentence that names it.
    pub fn shortfall(&self) -> Option<String> {
        let of_filing = |filing: &Filing| {
            let unread = filing.documents.iter().filter(|document| document.problem.is_some()).count();
            let open = filing.questions.iter().filter(|question| !question.complete).count();
            match (unread, open) {
                (0, 0) => None,
                (0, _) => Some(format!("lacks evidence for {}", count(open, "question"))),
                _ => Some(format!("has {} that could not be read whole", count(unread, "document"))),
            }
        };
        self.unaudited().or_else(|| self.partly_read()).or_else(|| of_filing(self.filing?))
    }

    /// Why a finding of `old` may still hold although it is not found here. `row` is what its row has become.
    pub fn blind_spot(&self, gone: &Finding, old: &Self, row: Option<usize>) -> Option<String> {
        let is_row_read = row.is_some_and(|row| self.rows[row].is_read_whole());
        let why = (self.unaudited())
            .or_else(|| self.partly_read().filter(|_| !is_row_read))
            .or_else(|| missing_evidence(gone, old.filing?, self.filing?));
        why.map(|why| format!("the new revision {why}"))
    }

    fn unaudited(&self) -> Option<String> {
        let reason = match (self.filing, self.audits.first()) {
            (Some(filing), _) if filing.status != filing::Status::Reviewed => &filing.reason,
            (None, Some(audit)) if audit.status != Status::Audited => &audit.reason,
            _ => return None,
        };
        Some(format!("was not audited ({})", reason.as_deref().unwrap_or("no calculation was read from it")))
    }

    fn partly_read(&self) -> Option<String> {
        let is_partial = self.audits.iter().any(|audit| !audit.coverage.complete);
        is_partial.then(|| "was verified only in part".to_owned())
    }
}

impl Row<'_> {
    fn is_read_whole(&self) -> bool {
        let is_in_row = |unread: &Location| on_one_line(unread, &self.evaluation.location);
        self.evaluation.recomputed.is_some() && !self.audit.coverage.unchecked.iter().any(is_in_row)
    }
}

/// A line may hold several rows, as a flattened table does. A figure then belongs to the next result.
fn row_of(figure: &Location, rows: &[Row<'_>]) -> Option<usize> {
    let start = |location: &Location| location.snippet.as_ref().map(|line| line.span.start);
    let in_line = |row: &Row<'_>| {
        figure.file.as_ref().is_none_or(|file| *file == row.audit.path) && on_one_line(figure, &row.evaluation.location)
    };
    (rows.iter().position(|row| in_line(row) && start(&row.evaluation.location) >= start(figure)))
        .or_else(|| rows.iter().rposition(in_line))
}

fn on_one_line(one: &Location, other: &Location) -> bool {
    let texts = one.snippet.as_ref().zip(other.snippet.as_ref());
    one.place.page == other.place.page && texts.is_some_and(|(one, other)| one.text == other.text)
}

/// A disagreement between documents also vanishes when the other document is left out.
fn missing_evidence(gone: &Finding, old: &Filing, new: &Filing) -> Option<String> {
    let is_restated = |cited: &Location, kind| {
        new.facts.iter().any(|fact| fact.location.text == cited.text && kind_at(&fact.location, new) == Some(kind))
    };
    let mut cited = gone.related.iter().chain([&gone.location]).filter_map(|it| Some((it, kind_at(it, old)?)));
    let (_, kind) = cited.find(|&(cited, kind)| kind != Kind::Exposure && !is_restated(cited, kind))?;
    let readable =
        |filing: &Filing| filing.documents.iter().filter(|it| it.kind == kind && it.problem.is_none()).count();
    let question = new.questions.iter().find(|question| question.topic == Topic::of_rule(&gone.rule));
    if readable(new) < readable(old) {
        Some(format!("may lack the {} that showed it", kind.name()))
    } else {
        question.filter(|it| !it.complete).map(|it| format!("does not settle it: {}", it.reason))
    }
}

fn kind_at(location: &Location, filing: &Filing) -> Option<Kind> {
    let file = location.file.as_ref()?;
    filing.documents.iter().find(|document| document.path == *file).map(|document| document.kind)
}
