//! For a person at a terminal: findings as a compiler gives them, then stated against recomputed values.

use std::io::{self, Write};

use annotate_snippets::renderer::Style;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use comfy_table::{Cell, CellAlignment, Color, ContentArrangement, Table, presets};

use super::excerpt::Excerpt;
use super::{Report, Tally, printable, wording};
use crate::outcome::{Audit, Evaluation, Finding, Severity};

/// The width of what is not written to a terminal.
const DEFAULT_WIDTH: u16 = 120;
/// The columns of an excerpt's line that go to its gutter, its ellipses and its label.
const EXCERPT_MARGIN: usize = 14;
/// More unchecked figures than this would bury the findings.
const UNCHECKED_SHOWN: usize = 30;

pub struct Terminal {
    color: bool,
    width: u16,
    /// Whether the last file took several lines; `None` before the first.
    last_was_long: Option<bool>,
}

impl Report for Terminal {
    fn add(&mut self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let is_long = !audit.findings.is_empty() || !audit.evaluations.is_empty();
        if self.last_was_long.replace(is_long).is_some_and(|was_long| was_long || is_long) {
            writeln!(out)?;
        }
        for finding in &audit.findings {
            writeln!(out, "{}\n", self.finding(&audit.path, finding))?;
        }
        if !audit.evaluations.is_empty() {
            writeln!(out, "{}", self.comparison(&audit.evaluations))?;
        }
        self.summary(audit, out)?;
        unchecked(audit, out)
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

    fn finding(&self, path: &str, finding: &Finding) -> String {
        let level = match finding.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let excerpt = Excerpt::of(finding, usize::from(self.width).saturating_sub(EXCERPT_MARGIN));
        let label = finding.expected.as_ref().map(|_| "stated");
        let snippet = Snippet::source(&excerpt.text)
            .line_numbering(false)
            .annotation(AnnotationKind::Primary.span(excerpt.figure.clone()).label(label))
            .annotations(excerpt.inputs.iter().map(|input| AnnotationKind::Context.span(input.clone())));
        let remarks = wording::remarks(finding, excerpt.elsewhere.iter().copied());
        let remarks = remarks.iter().map(|remark| Level::NOTE.no_name().message(printable(remark)));
        let title = level.clone().primary_title(printable(&finding.message)).id(printable(&finding.rule));
        let head = title.element(Origin::path(printable(&origin(path, finding))));
        let body = Group::with_level(level).element(snippet).elements(remarks);

        // The excerpt is cut to size already.
        let renderer = if self.color { Renderer::styled() } else { Renderer::plain() }.term_width(u16::MAX.into());
        // Rendered together, the snippet would get an origin of its own, which cannot name a page.
        [head, body].map(|group| renderer.render(&[group])).join("\n").replace('\n', "\n ")
    }

    fn comparison(&self, evaluations: &[Evaluation]) -> Table {
        let (headings, rows) = wording::comparison_table(evaluations);
        let mut table = Table::new();
        table.load_style(presets::UTF8_BORDERS_ONLY).force_no_tty();
        table.set_content_arrangement(ContentArrangement::Dynamic).set_width(self.width);
        if self.color {
            table.enforce_styling();
        }
        table.set_header(headings.iter().map(|heading| aligned(heading, heading)));
        for (row, evaluation) in rows.iter().zip(evaluations) {
            let cells = headings.iter().zip(row).map(|(heading, text)| aligned(heading, text));
            table.add_row(cells.map(|cell| if evaluation.passes == Some(false) { cell.fg(Color::Red) } else { cell }));
        }
        table
    }

    fn summary(&self, audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
        let result = wording::obstacle(audit)
            .unwrap_or_else(|| format!("{}; {}", Tally::of(audit).findings(), wording::coverage(audit)));
        let bold = self.bold();
        writeln!(out, "{bold}{}{bold:#}: {}", printable(&audit.path), printable(&result))
    }
}

/// `file:line:column`, which editors can follow, where the format has lines.
fn origin(path: &str, finding: &Finding) -> String {
    let place = &finding.location.place;
    match (place.line, place.column) {
        (Some(line), Some(column)) => format!("{path}:{line}:{column}"),
        (Some(line), None) => format!("{path}:{line}"),
        (None, _) => format!("{path}, {place}"),
    }
}

fn aligned(heading: &str, text: &str) -> Cell {
    let alignment = if wording::is_numeric(heading) { CellAlignment::Right } else { CellAlignment::Left };
    Cell::new(printable(text)).set_alignment(alignment)
}

/// The unchecked figures, a line for each place.
fn unchecked(audit: &Audit, out: &mut dyn Write) -> io::Result<()> {
    let all = &audit.coverage.unchecked;
    let (shown, rest) = all.split_at(all.len().min(UNCHECKED_SHOWN));
    for (place, figures) in wording::by_place(shown) {
        writeln!(out, "  not checked, {}: {}", printable(&place), printable(&figures.join("; ")))?;
    }
    if rest.is_empty() { Ok(()) } else { writeln!(out, "  and {} more, which --format json lists", rest.len()) }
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
    fn escape_codes_in_a_document_do_not_reach_the_terminal() {
        let text = render(Terminal::new(false, false), &[examples::saying("\u{1b}]0;title\u{7}\u{9b}2J\r")]);
        assert!(text.contains("]0;title"));
        assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
    }
}
