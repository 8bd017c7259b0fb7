//! A summary as one long table, for a spreadsheet to filter by section.

use std::io::{self, Write};

use serde::Serialize;

use crate::archive::summary::{Closeness, Count, Doubt, Reason, Summary};
use crate::report::spreadsheet_text;

#[derive(Default, Serialize)]
struct Row {
    section: &'static str,
    name: String,
    count: Option<u32>,
    of: Option<u32>,
    share: Option<f64>,
    fcc_id: Option<String>,
    detail: Option<String>,
}

pub fn write(summary: &Summary, out: &mut impl Write) -> io::Result<()> {
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    for row in counts(summary).into_iter().chain(lists(summary)) {
        let text = |cell: Option<String>| cell.as_deref().map(spreadsheet_text);
        let (name, fcc_id, detail) = (spreadsheet_text(&row.name), text(row.fcc_id), text(row.detail));
        table.serialize(Row { name, fcc_id, detail, ..row })?;
    }
    // Excel takes UTF-8 only after a byte-order mark.
    out.write_all("\u{feff}".as_bytes())?;
    out.write_all(&table.into_inner().map_err(csv::IntoInnerError::into_error)?)
}

fn counts(summary: &Summary) -> Vec<Row> {
    let sections: [(_, &[Count]); 9] = [
        ("status", &summary.totals.by_status()),
        ("outcome", &summary.totals.by_mistake()),
        ("exhibits", &summary.outcomes.counts()),
        ("rule", &summary.by_rule),
        ("method", &summary.by_method),
        ("grantee", &summary.by_grantee),
        ("lab", &summary.by_lab),
        ("filings", &summary.filings_by_outcome),
        ("filing-rule", &summary.filings_by_rule),
    ];
    let row = |section, Count { name, documents, of, share }| Row {
        section,
        name,
        count: Some(documents),
        of: Some(of),
        share,
        ..Row::default()
    };
    sections.iter().flat_map(|(section, counts)| counts.iter().map(move |count| row(*section, count.clone()))).collect()
}

fn lists(summary: &Summary) -> impl Iterator<Item = Row> {
    let lacks = summary.no_readable_exhibit.iter().map(|lack| Row {
        section: "no-exhibit",
        name: lack.path.clone(),
        fcc_id: lack.fcc_id.clone(),
        detail: Some(lack.reason.as_ref().map_or(lack.status.clone(), |reason| format!("{}: {reason}", lack.status))),
        ..Row::default()
    });
    doubts("in-doubt", &summary.in_doubt)
        .chain(ratios("closest", &summary.closest_to_limit))
        .chain(reasons("reason", &summary.reasons))
        .chain(reasons("left-unread", &summary.left_unread))
        .chain(ratios("over-limit", &summary.over_limit))
        .chain(doubts("filing-in-doubt", &summary.filings_in_doubt))
        .chain(lacks)
}

fn doubts(section: &'static str, doubts: &[Doubt]) -> impl Iterator<Item = Row> {
    doubts.iter().map(move |doubt| Row {
        section,
        name: doubt.path.clone(),
        count: Some(doubt.errors),
        fcc_id: doubt.fcc_id.clone(),
        detail: Some(format!("{}: {}", doubt.rule, doubt.message)),
        ..Row::default()
    })
}

fn ratios(section: &'static str, ratios: &[Closeness]) -> impl Iterator<Item = Row> {
    ratios.iter().map(move |close| Row {
        section,
        name: close.path.clone(),
        share: Some(close.ratio),
        fcc_id: close.fcc_id.clone(),
        detail: Some(close.radio.as_ref().map_or(close.method.clone(), |radio| format!("{}: {radio}", close.method))),
        ..Row::default()
    })
}

fn reasons(section: &'static str, reasons: &[Reason]) -> impl Iterator<Item = Row> {
    reasons.iter().map(move |why| Row {
        section,
        name: why.status.clone(),
        count: Some(why.documents),
        detail: Some(why.reason.clone()),
        ..Row::default()
    })
}
