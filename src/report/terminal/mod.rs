//! For a person at a terminal: findings as a compiler gives them, then stated against recomputed values.

mod filing;

use std::io::{self, Write};

use annotate_snippets::renderer::Style;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use comfy_table::{Cell, CellAlignment, Color, ColumnConstraint, ContentArrangement, Table, presets};

use super::excerpt::Excerpt;
use super::results_table::{Column, Heading, ResultsTable};
use super::unread::UnreadRow;
use super::{Originals, Report, Tally, printable, wording};
use crate::filing::Filing;
use crate::outcome::{Audit, Finding, Location, Outcome, Severity};

/// The width of what is not written to a terminal.
const DEFAULT_WIDTH: u16 = 120;
/// The columns of an excerpt's line that go to its gutter, its ellipses and its label.
const EXCERPT_MARGIN: usize = 14;
/// More unread rows than this would bury the findings.
const UNREAD_ROWS_SHOWN: usize = 30;
/// The columns that a table gives up where it is too wide, in that order.
const DISPENSABLE: [Column; 4] = [Column::Margin, Column::Method, Column::Limit, Column::Frequency];
/// A radio's name may wrap, but is given this many columns before others go.
const NAME_WIDTH: usize = 14;

pub struct Terminal {
    color: bool,
    width: u16,
    /// Whether the last file took several lines; `None` before the first.
    last_was_long: Option<bool>,
}

impl Report for Terminal {
    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        self.separate(has_table(audit) || !audit.findings.is_empty() || audit.coverage.open().next().is_some(), out)?;
        for finding in &audit.findings {
            writeln!(out, "{}\n", self.finding(&audit.path, finding))?;
        }
        self.calculation(audit, out)?;
        self.summary(audit, out)
    }

    fn add_filing(&mut self, filing: &Filing, _originals: Originals<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.filing(filing, out)
    }

    fn finish(&mut self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        let bold = self.bold();
        if tally.files() > 1 { writeln!(out, "\n{bold}{tally}{bold:#}") } else { Ok(()) }
    }
}

impl Terminal {
    /// Of the terminal's width if `fit` is set, and otherwise the same everywhere.
    pub fn new(color: bool, fit: bool) -> Self {
        let width = fit.then(|| Table::new().width()).flatten().filter(|width| *width > 0).unwrap_or(DEFAULT_WIDTH);
        Self { color, width, last_was_long: None }
    }

    fn bold(&self) -> Style {
        if self.color { Style::new().bold() } else { Style::new() }
    }

    /// A blank line on both sides of whatever takes several.
    fn separate(&mut self, is_long: bool, out: &mut dyn Write) -> io::Result<()> {
        let is_due = self.last_was_long.replace(is_long).is_some_and(|was_long| was_long || is_long);
        if is_due { writeln!(out) } else { Ok(()) }
    }

    fn excerpt_width(&self) -> usize {
        usize::from(self.width).saturating_sub(EXCERPT_MARGIN)
    }

    fn finding(&self, path: &str, finding: &Finding) -> String {
        let level = match finding.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let excerpt = Excerpt::of(finding, self.excerpt_width());
        let label = finding.expected.as_ref().map(|_| "stated");
        let snippet = Snippet::source(&excerpt.text)
            .line_numbering(false)
            .annotation(AnnotationKind::Primary.span(excerpt.figure.clone()).label(label))
            .annotations(excerpt.inputs.iter().map(|input| AnnotationKind::Context.span(input.clone())));
        let remarks = wording::remarks(finding, excerpt.elsewhere.iter().copied());
        let remarks = remarks.iter().map(|remark| Level::NOTE.no_name().message(printable(remark)));
        let title = level.clone().primary_title(printable(&finding.message)).id(printable(&finding.rule));
        let head = title.element(origin(path, &finding.location));
        self.render([head, Group::with_level(level).element(snippet).elements(remarks)])
    }

    fn calculation(&self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        self.unread(audit, out)?;
        if has_table(audit) { writeln!(out, "{}", self.results(ResultsTable::of(audit))) } else { Ok(()) }
    }

    /// What makes the audit incomplete, each figure in its row.
    fn unread(&self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let rows = UnreadRow::open(&audit.coverage);
        for row in rows.iter().take(UNREAD_ROWS_SHOWN) {
            let level = Level::INFO.with_name("unread");
            let head = level.clone().primary_title(printable(row.reason())).element(origin(&audit.path, row.first()));
            let excerpt = row.excerpt(self.excerpt_width());
            let body = excerpt.as_ref().map(|excerpt| {
                let figures = [&excerpt.figure].into_iter().chain(&excerpt.inputs);
                let marks = figures.map(|figure| AnnotationKind::Primary.span(figure.clone()));
                let beyond = excerpt.elsewhere.iter().map(|it| format!("likewise {}", printable(&it.text)));
                Group::with_level(level)
                    .element(Snippet::source(&excerpt.text).line_numbering(false).annotations(marks))
                    .elements(beyond.map(|remark| Level::NOTE.no_name().message(remark)))
            });
            writeln!(out, "{}\n", self.render([head].into_iter().chain(body)))?;
        }
        match rows.len().saturating_sub(UNREAD_ROWS_SHOWN) {
            0 => Ok(()),
            rest => writeln!(out, "and {}, which every other format lists\n", wording::count(rest, "more unread row")),
        }
    }

    fn render<'a>(&self, groups: impl IntoIterator<Item = Group<'a>>) -> String {
        // The excerpt is cut to size already.
        let renderer = if self.color { Renderer::styled() } else { Renderer::plain() }.term_width(u16::MAX.into());
        // Rendered together, the snippet would get an origin of its own, which cannot name a page.
        let parts: Vec<_> = groups.into_iter().map(|group| renderer.render(&[group])).collect();
        parts.join("\n").replace('\n', "\n ")
    }

    fn table(&self) -> Table {
        let mut table = Table::new();
        table.load_style(presets::UTF8_BORDERS_ONLY).force_no_tty();
        table.set_content_arrangement(ContentArrangement::Dynamic).set_width(self.width);
        if self.color {
            table.enforce_styling();
        }
        table
    }

    fn results(&self, mut results: ResultsTable<'_>) -> Table {
        for column in DISPENSABLE {
            if least_width(&results) > usize::from(self.width) {
                results.remove(column);
            }
        }
        let ResultsTable { headings, rows } = results;
        let mut table = self.table();
        table.set_header(headings.iter().map(|heading| match &heading.unit {
            Some(unit) => aligned(heading, format!("{}\n{unit}", heading.title)),
            None => aligned(heading, heading.title.to_owned()),
        }));
        for row in rows {
            let cells = headings.iter().zip(row.cells).map(|(heading, text)| aligned(heading, text));
            table.add_row(cells.map(|cell| if row.fails { cell.fg(Color::Red) } else { cell }));
        }
        for (index, (column, heading)) in table.column_iter_mut().zip(&headings).enumerate() {
            column.set_padding((u16::from(index == 0), 1));
            if heading.column != Column::Radio {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        table
    }

    fn summary(&self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let result = wording::obstacle(audit).unwrap_or_else(|| {
            let highest = wording::highest_ratio(audit).map(wording::share);
            let highest = highest.map(|share| format!("highest share of a limit {share}"));
            Vec::from_iter([outcome(audit), wording::coverage(audit)].into_iter().chain(highest)).join("; ")
        });
        self.last_line(&audit.path, &result, out)
    }

    fn last_line(&self, path: &str, result: &str, out: &mut dyn Write) -> io::Result<()> {
        let bold = self.bold();
        writeln!(out, "{bold}{}{bold:#}: {}", printable(path), printable(result))
    }
}

fn has_table(audit: &Audit) -> bool {
    !audit.evaluations.is_empty() || !audit.sums.is_empty()
}

/// Reads as "verified", "incomplete, 1 note" or "2 warnings". Only what is verified can have "no findings".
fn outcome(audit: &Audit) -> String {
    let tally = Tally::of(audit);
    let has_findings = tally.errors + tally.warnings + tally.notes + tally.waived > 0;
    match audit.outcome() {
        Some(Outcome::Verified) => format!("verified, {}", tally.findings()),
        _ if audit.coverage.complete => tally.findings(),
        _ if has_findings => format!("incomplete, {}", tally.findings()),
        _ => "incomplete".to_owned(),
    }
}

/// `file:line:column`, which editors can follow, where the format has lines.
fn origin<'a>(path: &str, location: &Location) -> Origin<'a> {
    let (path, place) = (location.file.as_deref().unwrap_or(path), &location.place);
    Origin::path(printable(&match (place.line, place.column) {
        (Some(line), Some(column)) => format!("{path}:{line}:{column}"),
        (Some(line), None) => format!("{path}:{line}"),
        (None, _) => format!("{path}, {place}"),
    }))
}

/// That of the table with no figure wrapped: each column, two spaces between them, and the frame.
fn least_width(results: &ResultsTable<'_>) -> usize {
    let width = |(index, heading): (usize, &Heading)| {
        let texts = results.rows.iter().map(|row| &*row.cells[index]).chain(heading.unit.as_deref());
        let widest = texts.fold(heading.title.len(), |widest, text| widest.max(text.chars().count()));
        2 + if heading.column == Column::Radio { widest.min(NAME_WIDTH) } else { widest }
    };
    2 + results.headings.iter().enumerate().map(width).sum::<usize>()
}

fn aligned(heading: &Heading, text: String) -> Cell {
    Cell::new(text).set_alignment(if heading.is_numeric { CellAlignment::Right } else { CellAlignment::Left })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::examples::{self, render};

    #[test]
    fn a_run_shows_findings_values_coverage_and_a_total() {
        insta::assert_snapshot!(render(Terminal::new(false, false), &examples::run()));
    }

    #[test]
    fn an_incomplete_audit_shows_each_unread_figure_in_its_row_and_a_sum_counts_for_the_share() {
        let audit = Audit { sums: vec![examples::sum(0.43)], ..examples::incomplete() };
        insta::assert_snapshot!(render(Terminal::new(false, false), &[audit]));
    }

    #[test]
    fn a_filing_shows_its_table_by_radio_and_the_seven_questions() {
        insta::assert_snapshot!(examples::render_filing(Terminal::new(false, false), &examples::filing()));
    }

    #[test]
    fn a_narrow_table_gives_up_columns_before_it_wraps_a_figure() {
        let audit = examples::faulty();
        let table = Terminal { width: 80, ..Terminal::new(false, false) }.results(ResultsTable::of(&audit)).to_string();
        assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
        assert!(["50.12", "0.15800", "1.6 %"].iter().all(|it| table.contains(it)) && !table.contains("Margin"));
    }

    #[test]
    fn escape_codes_in_a_document_do_not_reach_the_terminal() {
        let codes = "\u{1b}]0;title\u{7}\u{9b}2J\r";
        let text = render(Terminal::new(false, false), &[examples::saying(codes)])
            + &examples::render_filing(Terminal::new(false, false), &examples::filing_saying(codes));
        assert!(text.contains("]0;title"));
        assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
    }
}
