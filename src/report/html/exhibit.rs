//! The calculation of one exhibit: what was left unread, its results, and its proof marks.

use serde::Serialize;

use super::chart::Chart;
use super::finding::{EXCERPT_WIDTH, Piece, pieces};
use super::line;
use super::proof::Proof;
use super::shelf::Shelf;
use crate::outcome::{Audit, Location};
use crate::report::results_table::{self, Heading, ResultsTable};
use crate::report::unread::UnreadRow;
use crate::report::{printable, wording};

#[derive(Debug, Serialize)]
pub struct Exhibit {
    name: String,
    /// What makes the audit incomplete.
    unread: Vec<Unread>,
    /// What is unread, but waived or not material.
    passed_over: Vec<Unread>,
    chart: Chart,
    headings: Vec<Heading>,
    rows: Vec<Row>,
    proof: Option<Proof>,
}

#[derive(Debug, Serialize)]
struct Unread {
    place: String,
    excerpt: Vec<Piece>,
    reason: String,
    waiver: Option<String>,
}

#[derive(Debug, Serialize)]
struct Row {
    cells: Vec<String>,
    place: String,
    fails: bool,
    /// Whether a finding points at this row's result.
    disputed: bool,
}

impl Exhibit {
    pub fn of(audit: &Audit, shelf: &mut Shelf<'_>) -> Self {
        let ResultsTable { headings, rows } = ResultsTable::of(audit);
        let passed_over = UnreadRow::all(audit.coverage.unchecked.iter().filter(|entry| !entry.is_open()));
        Self {
            name: printable(wording::file_name(&audit.path)),
            unread: UnreadRow::open(&audit.coverage).iter().map(Unread::of).collect(),
            passed_over: passed_over.iter().map(Unread::of).collect(),
            chart: Chart::of(&audit.evaluations, &audit.sums),
            headings,
            rows: rows.into_iter().map(|row| Row::of(row, audit)).collect(),
            proof: Proof::of(audit, shelf),
        }
    }
}

impl Unread {
    fn of(row: &UnreadRow<'_>) -> Self {
        let excerpt = row.excerpt(EXCERPT_WIDTH).map(|excerpt| {
            let beyond =
                excerpt.elsewhere.iter().map(|it| [(" ".to_owned(), None), (printable(&it.text), Some("figure"))]);
            pieces(&excerpt, "figure").into_iter().chain(beyond.flatten()).collect()
        });
        Self {
            place: line(&row.first().place.to_string()),
            excerpt: excerpt.unwrap_or_else(|| vec![(printable(&row.listed()), None)]),
            reason: line(row.reason()),
            waiver: row.first().waived.as_deref().map(printable),
        }
    }
}

impl Row {
    fn of(row: results_table::Row<'_>, audit: &Audit) -> Self {
        let is_result = |at: &Location| at.place == row.location.place && at.text == row.location.text;
        Self {
            place: printable(&row.location.place.to_string()),
            fails: row.fails,
            disputed: audit.findings.iter().any(|finding| is_result(&finding.location)),
            cells: row.cells,
        }
    }
}
