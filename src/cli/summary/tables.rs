//! A summary for a person to read.

use std::io::{self, IsTerminal, Write};

use comfy_table::{CellAlignment, ContentArrangement, Table, presets};

use crate::archive::summary::{Closeness, Count, Doubt, Lack, Reason, Summary};
use crate::report::{printable, wording};

/// `top` is the length that the lists were cut to.
pub fn write(summary: &Summary, top: Option<u32>, out: &mut impl Write) -> io::Result<()> {
    let totals = &summary.totals;
    match summary.filings_by_outcome.first() {
        Some(filings) => writeln!(out, "Filings: {}; documents: {}", filings.of, totals.documents)?,
        None => writeln!(out, "Documents: {} ({} of distinct content)", totals.documents, totals.distinct)?,
    }
    if let old @ 1.. = summary.outcomes.from_version_1 {
        writeln!(
            out,
            "Exhibits that an earlier rfaudit audited: {old}. None counts as verified until it is checked again."
        )?;
    }
    let sections = [
        parts("Filings", ["Outcome", "Filings"], &summary.filings_by_outcome),
        parts("Documents", ["Status", "Documents"], &totals.by_status()),
        parts("Exhibits", ["Outcome", "Documents"], &summary.outcomes.counts()),
        shares("Mistakes (errors and warnings)", "Documents", &totals.by_mistake()),
        shares("Mistakes by rule", "Rule", &summary.by_rule),
        shares("Filings with a mistake, by rule", "Rule", &summary.filings_by_rule),
        shares("Documents with a mistake, by method", "Method", &summary.by_method),
        shares("Reports with a mistake, by lab", "Lab", &summary.by_lab).cut_to(top),
        shares("Documents with a mistake, by grantee", "Grantee", &summary.by_grantee).cut_to(top),
        ratios("Devices over a limit or threshold", &summary.over_limit).cut_to(top),
        doubts("Conclusion in doubt", "Document", &summary.in_doubt).cut_to(top),
        doubts("Filings whose conclusion is in doubt", "Filing", &summary.filings_in_doubt).cut_to(top),
        ratios("Closest to a limit", &summary.closest_to_limit).cut_to(top),
        lacks(&summary.no_readable_exhibit).cut_to(top),
        reasons("Why audits are incomplete", &summary.left_unread).cut_to(top),
        reasons("Why documents were not audited", &summary.reasons).cut_to(top),
    ];
    sections.iter().filter(|section| !section.table.is_empty()).try_for_each(|section| section.write(out))
}

fn parts(title: &str, [group, unit]: [&str; 2], counts: &[Count]) -> Section {
    let rows = counts.iter().map(|count| [count.name.clone(), count.documents.to_string(), percent(count.share)]);
    Section::new(title, [group, unit, "Share"], rows).with_numbers_in(1..3)
}

fn shares(title: &str, group: &str, counts: &[Count]) -> Section {
    let rows = counts.iter().map(|c| [c.name.clone(), c.documents.to_string(), c.of.to_string(), percent(c.share)]);
    Section::new(title, [group, "Count", "Of audited", "Share"], rows).with_numbers_in(1..4)
}

fn doubts(title: &str, unit: &str, doubts: &[Doubt]) -> Section {
    let rows = doubts.iter().map(|doubt| {
        let first_error = format!("{}: {}", doubt.rule, doubt.message);
        [doubt.errors.to_string(), doubt.fcc_id.clone().unwrap_or_default(), doubt.path.clone(), first_error]
    });
    Section::new(title, ["Errors", "FCC ID", unit, "First error"], rows).with_numbers_in(0..1)
}

fn ratios(title: &str, ratios: &[Closeness]) -> Section {
    let rows = ratios.iter().map(|close| {
        let (fcc_id, radio) = (close.fcc_id.clone().unwrap_or_default(), close.radio.clone().unwrap_or_default());
        [wording::share(close.ratio), fcc_id, close.path.clone(), close.method.clone(), radio]
    });
    Section::new(title, ["Of limit", "FCC ID", "Document", "Method", "Radio"], rows).with_numbers_in(0..1)
}

fn lacks(lacks: &[Lack]) -> Section {
    let rows = lacks.iter().map(|Lack { path, fcc_id, status, reason }| {
        [fcc_id.clone().unwrap_or_default(), path.clone(), status.clone(), reason.clone().unwrap_or_default()]
    });
    Section::new("Filings with no readable exhibit", ["FCC ID", "Filing", "Status", "Reason"], rows)
}

fn reasons(title: &str, reasons: &[Reason]) -> Section {
    let rows = reasons.iter().map(|why| [why.documents.to_string(), why.status.clone(), why.reason.clone()]);
    Section::new(title, ["Documents", "Status", "Reason"], rows).with_numbers_in(0..1)
}

fn percent(share: Option<f64>) -> String {
    share.map(|share| format!("{:.1} %", share * 100.0)).unwrap_or_default()
}

struct Section {
    title: String,
    table: Table,
}

impl Section {
    fn new<const N: usize>(title: &str, header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Self {
        let mut table = Table::new();
        table.load_style(presets::UTF8_BORDERS_ONLY).set_header(header);
        if io::stdout().is_terminal() {
            table.set_content_arrangement(ContentArrangement::Dynamic);
        }
        table.add_rows(rows.map(|row| row.map(|cell| printable(&cell))));
        Self { title: title.to_owned(), table }
    }

    fn with_numbers_in(mut self, columns: std::ops::Range<usize>) -> Self {
        for column in self.table.column_iter_mut().filter(|column| columns.contains(&column.index)) {
            column.set_cell_alignment(CellAlignment::Right);
        }
        self
    }

    fn cut_to(mut self, top: Option<u32>) -> Self {
        if let Some(top) = top.filter(|top| *top as usize == self.table.row_count()) {
            self.title += &format!(" (the first {top}; see --top)");
        }
        self
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "\n{}\n{}", self.title, self.table)
    }
}
