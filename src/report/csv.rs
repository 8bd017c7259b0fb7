//! A row for each finding and each material unread figure, for a spreadsheet.

use std::io::{self, Write};

use super::reviewed::as_one_audit;
use super::{Originals, Report, UNREAD_RULE, printable, wording};
use crate::filing::{self, Filing};
use crate::outcome::{Audit, Effect, Finding, Location, Outcome, Status};

/// Without it, Excel reads UTF-8 in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What is unknown stays empty.
#[derive(Clone, Copy, Default)]
struct Row<'a> {
    path: &'a str,
    filing: Option<&'a str>,
    fcc_id: Option<&'a str>,
    status: &'a str,
    reason: Option<&'a str>,
    outcome: Option<Outcome>,
    rule: Option<&'a str>,
    message: Option<&'a str>,
    location: Option<&'a Location>,
    finding: Option<&'a Finding>,
}

type Column = (&'static str, fn(&Row<'_>) -> Option<String>);

/// A new column goes last, so that a spreadsheet's references to the others hold.
const COLUMNS: [Column; 23] = [
    ("path", |row| Some(row.location.and_then(|at| at.file.as_deref()).unwrap_or(row.path).to_owned())),
    ("fcc_id", |row| row.fcc_id.map(str::to_owned)),
    ("status", |row| Some(row.status.to_owned())),
    ("reason", |row| row.reason.map(str::to_owned)),
    ("severity", |row| Some(wording::severity(row.finding?.severity).to_owned())),
    ("rule", |row| row.rule.map(str::to_owned)),
    ("page", |row| Some(row.location?.place.page?.to_string())),
    ("line", |row| Some(row.location?.place.line?.to_string())),
    ("cell", |row| row.location?.place.cell.as_deref().map(str::to_owned)),
    ("stated", |row| Some(row.location?.text.clone())),
    ("expected", |row| Some(row.finding?.expected.as_ref()?.value.to_string())),
    ("unit", |row| Some(row.finding?.expected.as_ref()?.unit.clone())),
    ("message", |row| row.message.map(str::to_owned)),
    ("arithmetic", |row| row.finding?.arithmetic.clone()),
    ("clause", |row| row.finding?.clause.clone()),
    ("cause", |row| row.finding?.cause.clone()),
    ("effect", |row| Some(effect_name(row.finding?.effect?).to_owned())),
    ("consequence", |row| row.finding?.consequence.clone()),
    ("caveat", |row| row.finding?.caveat.clone()),
    ("outcome", |row| Some(row.outcome?.name().to_owned())),
    ("context", |row| Some(row.location?.snippet.as_ref()?.text.clone())),
    ("related", |row| Some(Vec::from_iter(row.finding?.related.iter().map(wording::mention)).join("; "))),
    ("filing", |row| row.filing.map(str::to_owned)),
];

pub struct Csv;

impl Report for Csv {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        write_cells(COLUMNS.iter().map(|(heading, _)| Some((*heading).to_owned())), out)
    }

    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        write_rows(Row::of(audit), audit, out)
    }

    fn add_filing(&mut self, filing: &Filing, _originals: Originals<'_>, out: &mut dyn Write) -> io::Result<()> {
        let mut whole = as_one_audit(filing);
        for audit in filing.audits() {
            let open = audit.coverage.open().map(|entry| Location { file: Some(audit.path.clone()), ..entry.clone() });
            whole.coverage.unchecked.extend(open);
        }
        write_rows(
            Row { filing: Some(&filing.path), status: status_name(filing.status), ..Row::of(&whole) },
            &whole,
            out,
        )
    }
}

fn write_rows<'a>(file: Row<'a>, audit: &'a Audit, out: &mut dyn Write) -> io::Result<()> {
    let findings = audit.findings.iter().map(|finding| file.with_finding(finding));
    let mut rows: Vec<_> = findings.chain(audit.coverage.open().map(|entry| file.with_unread(entry))).collect();
    // Without a row, such a file would look clean.
    if rows.is_empty() && (audit.status == Status::Failed || file.outcome == Some(Outcome::Incomplete)) {
        rows.push(file);
    }
    rows.iter().try_for_each(|row| write_cells(COLUMNS.iter().map(|(_, cell)| cell(row)), out))
}

impl<'a> Row<'a> {
    fn of(audit: &'a Audit) -> Self {
        Self {
            path: &audit.path,
            fcc_id: audit.fcc_id.as_deref(),
            status: wording::status(audit.status),
            reason: audit.reason.as_deref(),
            outcome: audit.outcome(),
            ..Self::default()
        }
    }

    fn with_finding(self, finding: &'a Finding) -> Self {
        let (rule, message) = (Some(&*finding.rule), Some(&*finding.message));
        Self { rule, message, location: Some(&finding.location), finding: Some(finding), ..self }
    }

    fn with_unread(self, entry: &'a Location) -> Self {
        Self { rule: Some(UNREAD_RULE), message: entry.reason.as_deref(), location: Some(entry), ..self }
    }
}

fn status_name(status: filing::Status) -> &'static str {
    match status {
        filing::Status::Reviewed => "reviewed",
        filing::Status::Unread => "unread",
        filing::Status::SarReport => "sar-report",
        filing::Status::NoExhibit => "no-exhibit",
        filing::Status::Failed => "failed",
    }
}

fn effect_name(effect: Effect) -> &'static str {
    match effect {
        Effect::Understates => "understates",
        Effect::Overstates => "overstates",
    }
}

fn write_cells(cells: impl Iterator<Item = Option<String>>, out: &mut dyn Write) -> io::Result<()> {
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
        parsed(&render(Csv, audits))
    }

    fn parsed(text: &str) -> Vec<HashMap<String, String>> {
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
    fn each_material_unread_figure_gets_a_row_with_its_reason() {
        let rows = rows(&[examples::incomplete()]);
        let brief = Vec::from_iter(rows.iter().map(|row| ["outcome", "rule", "stated"].map(|key| &row[key])));
        assert_eq!(brief, [["incomplete", "unread", "0.412"], ["incomplete", "unread", "41 %"]]);
        assert_eq!(rows[0]["message"], "no power is given for this row");
        assert_eq!(rows[0]["context"], "LTE B2 | 1880 | 0.412 | 41 %");
    }

    #[test]
    fn a_filing_has_a_row_for_each_finding_and_for_what_it_leaves_open() {
        let rows = parsed(&examples::render_filing(Csv, &examples::filing()));
        let brief = Vec::from_iter(rows.iter().map(|row| ["filing", "path", "rule", "related"].map(|key| &row[key])));
        let expected = [
            ["in/gw1", "in/gw1/gateway.pdf", "power-not-covered", "measured: 18.42 (dts.pdf, page 1)"],
            ["in/gw1", "in/gw1/letter.pdf", "unread", ""],
            ["in/gw1", "in/gw1", "unread", ""],
        ];
        assert_eq!(brief, expected);
        assert_eq!(rows[2]["stated"], "Does the manual give the same distance?");
        assert_eq!(rows[2]["message"], "could not tell: there is no manual");
    }

    #[test]
    fn a_filing_without_an_exhibit_gets_a_row() {
        let rows = parsed(&examples::render_filing(Csv, &Filing::new("photos", filing::Status::NoExhibit)));
        assert_eq!(["status", "outcome"].map(|key| &rows[0][key]), ["no-exhibit", "incomplete"]);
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
