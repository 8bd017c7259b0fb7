//! The review of a filing: its findings, each exhibit's results, the table by radio and the seven questions.

use std::io::{self, Write};

use annotate_snippets::renderer::{AnsiColor, Style};
use comfy_table::{Cell, Color, ColumnConstraint, Table};

use super::{Terminal, outcome};
use crate::filing::{Answer, Filing, Kind, Question};
use crate::report::radio_table::{self, QUANTITIES, Radio};
use crate::report::reviewed::as_one_audit;
use crate::report::{printable, wording};

/// That of "could not tell".
const ANSWER_WIDTH: usize = 14;

impl Terminal {
    pub(super) fn filing(&mut self, filing: &Filing, out: &mut dyn Write) -> io::Result<()> {
        self.separate(!filing.questions.is_empty(), out)?;
        for finding in &filing.findings {
            writeln!(out, "{}\n", self.finding(&filing.path, finding))?;
        }
        for audit in filing.audits() {
            self.calculation(audit, out)?;
            if filing.audits().count() > 1 {
                self.summary(audit, out)?;
                writeln!(out)?;
            }
        }
        if !filing.radios.is_empty() {
            writeln!(out, "{}", self.radios(radio_table::of(filing)))?;
        }
        for question in &filing.questions {
            self.question(question, &wording::grounds(question, filing), out)?;
        }
        for document in &filing.documents {
            if let Some(problem) = &document.problem {
                writeln!(
                    out,
                    "  {:ANSWER_WIDTH$}  {}",
                    "not read",
                    printable(&format!("{}: {problem}", document.path))
                )?;
            }
        }
        self.last_line(&filing.path, &summary(filing), out)
    }

    fn radios(&self, radios: Vec<Radio>) -> Table {
        let mut table = self.table();
        table.set_header(["Radio", "Document"].into_iter().chain(QUANTITIES).chain(["File"]));
        for radio in radios {
            let mut name = Some(radio.name);
            for line in radio.lines {
                let names = [name.take().unwrap_or_default(), line.kind.to_owned()].map(Cell::new);
                table.add_row(names.into_iter().chain(line.cells.map(figure)).chain([Cell::new(line.file)]));
            }
        }
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((u16::from(index == 0), 1));
            if index == 1 {
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        table
    }

    fn question(&self, question: &Question, grounds: &str, out: &mut dyn Write) -> io::Result<()> {
        let (answer, color) = match question.answer {
            Answer::Yes => (question.answer.name(), AnsiColor::Green),
            Answer::No => ("NO", AnsiColor::Red),
            Answer::CouldNotTell => (question.answer.name(), AnsiColor::Magenta),
        };
        let style = if self.color { color.on_default().bold() } else { Style::new() };
        let text = format!("{} {}", question.topic.question(), printable(grounds));
        let indent = ANSWER_WIDTH + 4;
        let lines = wrapped(text.trim_end(), usize::from(self.width).saturating_sub(indent));
        writeln!(out, "  {style}{answer:ANSWER_WIDTH$}{style:#}  {}", lines.join(&format!("\n{:indent$}", "")))
    }
}

fn figure(cell: radio_table::Cell) -> Cell {
    let place = if cell.place.is_empty() { cell.place } else { format!(" ({})", cell.place) };
    match cell.disagrees {
        true => Cell::new(format!("✗ {}{place}", cell.text)).fg(Color::Red),
        false => Cell::new(cell.text + &place),
    }
}

fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::<String>::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.chars().count() + word.chars().count() < width) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Reads as "1 warning; FCC ID 2ZZZZ-1; 1 exhibit, 2 test reports".
fn summary(filing: &Filing) -> String {
    let whole = as_one_audit(filing);
    let mut kinds = Vec::from_iter(filing.documents.iter().map(|document| document.kind));
    kinds.sort();
    let count = |same: &[Kind]| wording::count(same.len(), same[0].name());
    let parts = [
        whole.outcome().map(|_| outcome(&whole)),
        whole.reason,
        filing.fcc_id.as_ref().map(|id| format!("FCC ID {id}")),
        (!kinds.is_empty()).then(|| Vec::from_iter(kinds.chunk_by(PartialEq::eq).map(count)).join(", ")),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join("; ")
}
