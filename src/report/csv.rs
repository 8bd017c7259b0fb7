//! A row for each finding, for a spreadsheet.

use std::io::{self, Write};

use super::{Report, printable, wording};
use crate::outcome::{Audit, Effect, Finding, Status};

/// Without it, Excel reads UTF-8 in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

type Column<T> = (&'static str, fn(&T) -> Option<String>);

const FILE_COLUMNS: [Column<Audit>; 4] = [
    ("path", |audit| Some(audit.path.clone())),
    ("fcc_id", |audit| audit.fcc_id.clone()),
    ("status", |audit| Some(wording::status(audit.status).to_owned())),
    ("reason", |audit| audit.reason.clone()),
];

const FINDING_COLUMNS: [Column<Finding>; 15] = [
    ("severity", |finding| Some(wording::severity(finding.severity).to_owned())),
    ("rule", |finding| Some(finding.rule.clone())),
    ("page", |finding| finding.location.place.page.map(|page| page.to_string())),
    ("line", |finding| finding.location.place.line.map(|line| line.to_string())),
    ("cell", |finding| finding.location.place.cell.as_deref().map(str::to_owned)),
    ("stated", |finding| Some(finding.location.text.clone())),
    ("expected", |finding| finding.expected.as_ref().map(|expected| expected.value.to_string())),
    ("unit", |finding| finding.expected.as_ref().map(|expected| expected.unit.clone())),
    ("message", |finding| Some(finding.message.clone())),
    ("arithmetic", |finding| finding.arithmetic.clone()),
    ("clause", |finding| finding.clause.clone()),
    ("cause", |finding| finding.cause.clone()),
    ("effect", |finding| finding.effect.map(|effect| effect_name(effect).to_owned())),
    ("consequence", |finding| finding.consequence.clone()),
    ("caveat", |finding| finding.caveat.clone()),
];

pub struct Csv;

impl Report for Csv {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let headings = FILE_COLUMNS.iter().map(|column| column.0).chain(FINDING_COLUMNS.map(|column| column.0));
        write_row(headings.map(|heading| Some(heading.to_owned())), out)
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let mut row = |finding: Option<&Finding>| {
            let file = FILE_COLUMNS.iter().map(|(_, cell)| cell(audit));
            write_row(file.chain(FINDING_COLUMNS.iter().map(|(_, cell)| finding.and_then(cell))), out)
        };
        // Without a row, such a file would look clean.
        if audit.findings.is_empty() && matches!(audit.status, Status::Unread | Status::Failed) {
            return row(None);
        }
        audit.findings.iter().try_for_each(|finding| row(Some(finding)))
    }
}

fn effect_name(effect: Effect) -> &'static str {
    match effect {
        Effect::Understates => "understates",
        Effect::Overstates => "overstates",
    }
}

fn write_row(cells: impl Iterator<Item = Option<String>>, out: &mut dyn Write) -> io::Result<()> {
    // Through a buffer, because csv would hide a closed pipe inside an error of its own.
    let mut row = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    row.write_record(cells.map(|cell| spreadsheet_text(&cell.unwrap_or_default())))?;
    out.write_all(&row.into_inner().map_err(io::Error::other)?)
}

/// An apostrophe keeps a spreadsheet from taking a cell for a formula. A negative number stays a number.
pub fn spreadsheet_text(text: &str) -> String {
    let text = printable(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !text.parse().is_ok_and(f64::is_finite);
    if is_formula { format!("'{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::report::examples::{self, render};

    fn rows(audits: &[Audit]) -> Vec<HashMap<String, String>> {
        let text = render(Csv, audits);
        assert!(text.starts_with("\u{feff}path,") && text.ends_with("\r\n"));
        csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    #[test]
    fn findings_and_files_that_were_not_read_get_a_row() {
        let rows = rows(&examples::run());
        let brief: Vec<_> = rows.iter().map(|row| ["path", "status", "stated", "page"].map(|key| &row[key])).collect();
        let expected = [
            ["gateway.pdf", "audited", "0.15800", "2"],
            ["scan.pdf", "unread", "", ""],
            ["empty.pdf", "failed", "", ""],
        ];
        assert_eq!(brief, expected);
    }

    #[test]
    fn no_cell_is_a_formula() {
        for formula in ["=SUM(1,\"2\")", "+A1", "-2+3", "@A1", "\t=1+1", "\r\n=1+1"] {
            let row = rows(&[examples::saying(formula)]).remove(0);
            assert_eq!(row["message"], format!("'{}", printable(formula)));
            assert!(row.values().all(|cell| !cell.trim_start().starts_with(['=', '+', '-', '@'])), "{row:?}");
        }
        assert_eq!(spreadsheet_text("-2.75"), "-2.75");
    }
}
