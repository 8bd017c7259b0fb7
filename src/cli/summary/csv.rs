//! A summary as one long table, for a spreadsheet to filter by section.

use std::io::{self, Write};

use serde::Serialize;

use crate::archive::summary::{Count, Summary};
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
    let sections: [(_, &[Count]); 5] = [
        ("status", &summary.totals.by_status()),
        ("outcome", &summary.totals.by_outcome()),
        ("rule", &summary.by_rule),
        ("method", &summary.by_method),
        ("grantee", &summary.by_grantee),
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
    let in_doubt = summary.in_doubt.iter().map(|doubt| Row {
        section: "in-doubt",
        name: doubt.path.clone(),
        count: Some(doubt.errors),
        fcc_id: doubt.fcc_id.clone(),
        detail: Some(format!("{}: {}", doubt.rule, doubt.message)),
        ..Row::default()
    });
    let closest = summary.closest_to_limit.iter().map(|close| Row {
        section: "closest",
        name: close.path.clone(),
        share: Some(close.ratio),
        fcc_id: close.fcc_id.clone(),
        detail: Some(close.radio.as_ref().map_or(close.method.clone(), |radio| format!("{}: {radio}", close.method))),
        ..Row::default()
    });
    let reasons = summary.reasons.iter().map(|why| Row {
        section: "reason",
        name: why.status.clone(),
        count: Some(why.documents),
        detail: Some(why.reason.clone()),
        ..Row::default()
    });
    in_doubt.chain(closest).chain(reasons)
}
