//! Columns of placed text to the cells of a table.

use std::collections::BTreeMap;
use std::ops::Range;

use super::columns::{Column, Entry};
use super::rows::Body;
use crate::document::{Cell, Table, Text};
use crate::extract::text::inline;

/// Each line of the heading is a row of its own.
pub fn table(heading: &[usize], body: &Body<'_, '_>) -> Table {
    let mut baselines: Vec<_> = body.baselines.values().copied().collect();
    baselines.sort_unstable();
    baselines.dedup();
    let mut rows = [heading, &baselines, &body.band_rows].concat();
    rows.sort_unstable();
    let row_of = |line: usize| rows.partition_point(|row| row < body.baselines.get(&line).unwrap_or(&line));
    let mut cells = BTreeMap::new();
    let mut write = |entry: &Entry<'_>, col: usize, rows: Range<usize>| {
        let cell = cells.entry((rows.start, col)).or_insert_with(|| Cell {
            rowspan: rows.len(),
            colspan: entry.colspan,
            ..Cell::new(rows.start, col, Text::default())
        });
        cell.text.append_line(&inline::cell(entry.piece.source));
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
        let (row, text) = (row_of(line), inline::cell(body.shapes[line].line.trim()));
        cells.insert((row, 0), Cell { colspan: body.columns.0.len(), ..Cell::new(row, 0, text) });
    }
    Table { cells: without_overlaps(cells.into_values().collect()) }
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
fn without_overlaps(mut cells: Vec<Cell>) -> Vec<Cell> {
    for index in 1..cells.len() {
        if cells[index].row == cells[index - 1].row {
            cells[index - 1].colspan = cells[index - 1].colspan.min(cells[index].col - cells[index - 1].col);
        }
    }
    cells
}
