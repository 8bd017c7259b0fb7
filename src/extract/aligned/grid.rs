//! Columns of placed text to the cells of a table.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::columns::{Column, Entry};
use super::rows::Body;
use super::shape::Shape;

/// A table, whose text is left for the caller to fetch from its own lines.
pub struct Grid {
    /// The lines that it takes up.
    pub lines: Range<usize>,
    /// Each line of the heading is a row of its own.
    pub heading_rows: usize,
    /// In row order.
    pub slots: Vec<Slot>,
}

/// A cell.
pub struct Slot {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// From the top.
    pub parts: Vec<Part>,
}

/// A stretch of the text of a line.
pub struct Part {
    pub line: usize,
    pub bytes: Range<usize>,
}

impl Grid {
    /// A line that fits the columns in no way is placed nowhere, and must not be lost to a table.
    pub(super) fn holds_all_of(&self, shapes: &[Shape<'_>]) -> bool {
        let placed: BTreeSet<usize> = self.slots.iter().flat_map(|slot| &slot.parts).map(|part| part.line).collect();
        self.lines.clone().all(|line| placed.contains(&line) || shapes[line].is_spacer())
    }

    pub(super) fn moved_down(mut self, lines: usize) -> Self {
        self.slots.iter_mut().flat_map(|slot| &mut slot.parts).for_each(|part| part.line += lines);
        Self { lines: self.lines.start + lines..self.lines.end + lines, ..self }
    }
}

pub fn slots(heading: &[usize], body: &Body<'_, '_>) -> Vec<Slot> {
    let mut baselines: Vec<_> = body.baselines.values().copied().collect();
    baselines.sort_unstable();
    baselines.dedup();
    let mut rows = [heading, &baselines, &body.band_rows].concat();
    rows.sort_unstable();
    let row_of = |line: usize| rows.partition_point(|row| row < body.baselines.get(&line).unwrap_or(&line));
    let mut cells = BTreeMap::new();
    let mut write = |entry: &Entry<'_>, col: usize, rows: Range<usize>| {
        let empty = || Slot { rows: rows.clone(), columns: col..col + entry.colspan, parts: Vec::new() };
        let slot = cells.entry((rows.start, col)).or_insert_with(empty);
        slot.parts.push(Part { line: entry.line, bytes: entry.piece.bytes() });
    };
    for (col, column) in body.columns.0.iter().enumerate() {
        let own_row = |entry: &Entry<'_>| row_of(entry.line)..row_of(entry.line) + 1;
        column.headings.iter().for_each(|entry| write(entry, col, own_row(entry)));
        let values = from_the_top(column);
        let merged = centred_spans(&values, &baselines).filter(|_| body.band_rows.is_empty()).unwrap_or_default();
        for (index, entry) in values.iter().enumerate() {
            let span = merged.get(index).map(|span| heading.len() + span.start..heading.len() + span.end);
            write(entry, col, span.unwrap_or_else(|| own_row(entry)));
        }
    }
    for &line in &body.band_rows {
        let (row, shape) = (row_of(line), &body.shapes[line]);
        let parts = vec![Part { line, bytes: shape.piece(0..shape.words.len()).bytes() }];
        cells.insert((row, 0), Slot { rows: row..row + 1, columns: 0..body.columns.0.len(), parts });
    }
    without_overlaps(cells.into_values().collect())
}

fn from_the_top<'c, 'a>(column: &'c Column<'a>) -> Vec<&'c Entry<'a>> {
    let mut values: Vec<_> = column.values.iter().collect();
    values.sort_by_key(|entry| entry.line);
    values
}

/// The rows of each value, if the values are centred in merged cells that exactly fill the column. A label such as a
/// band then stands at the middle of its rows, and not at the first.
fn centred_spans(values: &[&Entry<'_>], baselines: &[usize]) -> Option<Vec<Range<usize>>> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for entry in values {
        // The first and the last row of a span add up to twice its middle, which may be between two rows.
        let twice_middle =
            baselines.binary_search(&entry.line).map_or_else(|next| (2 * next).checked_sub(1), |row| Some(2 * row))?;
        let start = spans.last().map_or(0, |span| span.end);
        spans.push(start..twice_middle.checked_sub(start).filter(|&last| last >= start)? + 1);
    }
    let is_merged = spans.first()?.len() > 1;
    let last = spans.last_mut()?;
    // The middle of four or six rows may be rounded to either side. One value in two rows is rather beside a hole.
    let slack = usize::from(last.len() > 1 && last.start + 3 < baselines.len());
    if !is_merged || last.end.abs_diff(baselines.len()) > slack {
        return None;
    }
    last.end = baselines.len();
    Some(spans)
}

/// A span was counted before the last columns were added or withdrawn.
fn without_overlaps(mut cells: Vec<Slot>) -> Vec<Slot> {
    for index in 1..cells.len() {
        if cells[index].rows.start == cells[index - 1].rows.start {
            cells[index - 1].columns.end = cells[index - 1].columns.end.min(cells[index].columns.start);
        }
    }
    cells
}
