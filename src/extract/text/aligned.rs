//! Tables that only spaces hold together, as `pdftotext -layout` writes them.

use super::line::Line;
use super::{Found, inline};
use crate::document::{Cell, Table, Text};
use crate::extract::aligned::{self, Part, Slot};

pub fn find(lines: &[Line<'_>]) -> Vec<Found> {
    let cell = |Slot { rows, columns, parts }| {
        let mut text = Text::default();
        for Part { line, bytes } in parts {
            let rest = lines[line].skip_to(&lines[line].text[bytes.start..]);
            text.append_line(&inline::cell(Line { text: &rest.text[..bytes.len()], ..rest }));
        }
        Cell { rowspan: rows.len(), colspan: columns.len(), ..Cell::new(rows.start, columns.start, text) }
    };
    let typed: Vec<_> =
        lines.iter().map(|line| aligned::Line { text: line.text, extents: None, is_set_off: false }).collect();
    let tables = aligned::find(&typed).into_iter();
    tables
        .map(|grid| Found { lines: grid.lines, table: Table { cells: grid.slots.into_iter().map(cell).collect() } })
        .collect()
}
