//! Gathers the lines of a table's body into rows: a row's cells may wrap above and below its line of values.

use std::collections::BTreeMap;
use std::ops::Range;

use super::columns::{Columns, Role};
use super::heading::is_caption;
use super::shape::{Piece, Shape};
use crate::document::{Cell, Table};
use crate::extract::text::inline;
use crate::extract::value::is_figure;

/// The most lines that a cell wraps above or below its row's line of values.
const WRAP: usize = 3;

/// The most misalignment of wrapped text with its column.
const SLACK: f32 = 6.0;

pub struct Body {
    pub lines: Range<usize>,
    /// For each line of values or of wrapped text, the line of values that it belongs to.
    baselines: BTreeMap<usize, usize>,
    /// Lines that stand across the table, and name the rows below them.
    band_rows: Vec<usize>,
}

impl Body {
    /// Adds the lines around and between the rows of values, which are in `columns` already.
    pub fn read<'a>(shapes: &[Shape<'a>], data: &[usize], columns: &mut Columns<'a>) -> Option<Self> {
        let (first, last) = (*data.first()?, *data.last()?);
        let is_partial = |line: usize| {
            let completes = |other: usize| {
                shapes[other].fields.len() > shapes[line].fields.len() && interlock(&shapes[line], &shapes[other])
            };
            let is_remark = shapes[line].pieces().all(|piece| piece.continues());
            [line.wrapping_sub(1), line + 1]
                .into_iter()
                .any(|other| data.binary_search(&other).is_ok() && completes(other))
                || is_remark && line > first
        };
        let full: Vec<_> = data.iter().copied().filter(|&line| !is_partial(line)).collect();
        let baselines = full.iter().map(|&line| (line, line)).collect();
        let mut body = Self { lines: first..last + 1, baselines, band_rows: Vec::new() };
        for line in (first..=last).filter(|&line| !shapes[line].is_spacer() && full.binary_search(&line).is_err()) {
            let is_placed = data.binary_search(&line).is_ok();
            let next = full.partition_point(|&row| row < line);
            let neighbours =
                [next.checked_sub(1), Some(next)].into_iter().filter_map(|index| full.get(index?).copied());
            match baseline(shapes, line, neighbours, columns) {
                None if !is_placed && shapes[line].fields.len() == 1 => body.band_rows.push(line),
                row => {
                    body.baselines.insert(line, row.unwrap_or(line));
                    if !is_placed {
                        columns.add(line, &shapes[line], Role::Body);
                    }
                }
            }
        }
        body.extend_down(shapes, *full.last()?, columns);
        body.extend_up(shapes, *full.first()?, columns);
        Some(body)
    }

    fn extend_down<'a>(&mut self, shapes: &[Shape<'a>], row: usize, columns: &mut Columns<'a>) {
        while let Some(shape) = shapes.get(self.lines.end).filter(|_| self.lines.end <= row + WRAP) {
            if !wraps(self.lines.end, shape, &shapes[row], columns, true) {
                break;
            }
            columns.add(self.lines.end, shape, Role::Body);
            self.baselines.insert(self.lines.end, row);
            self.lines.end += 1;
        }
    }

    /// Text above the first row is the heading's, unless it is a figure, a band row or set off from the heading.
    fn extend_up<'a>(&mut self, shapes: &[Shape<'a>], row: usize, columns: &mut Columns<'a>) {
        let is_set_off = shapes[row.saturating_sub(WRAP)..row].iter().any(Shape::is_spacer);
        while let Some(line) = self.lines.start.checked_sub(1).filter(|line| line + WRAP >= row) {
            let shape = &shapes[line];
            let opens_with_digit = |piece: Piece<'_>| piece.text().starts_with(char::is_numeric) && piece.text() != "2";
            let is_body = (is_set_off && shape.fields.len() * 2 < shapes[row].fields.len())
                || shape.pieces().all(opens_with_digit);
            if is_body && wraps(line, shape, &shapes[row], columns, false) {
                columns.add(line, shape, Role::Body);
                self.baselines.insert(line, row);
            } else if self.is_band_row(shapes, line) {
                self.band_rows.push(line);
            } else {
                break;
            }
            self.lines.start = line;
        }
    }

    /// The first band row is known by standing where a later one does.
    fn is_band_row(&self, shapes: &[Shape<'_>], line: usize) -> bool {
        let Some(piece) = shapes[line].pieces().next().filter(|_| shapes[line].fields.len() == 1) else { return false };
        let is_alike = |&other: &usize| {
            other > self.lines.start && shapes[other].extent().is_some_and(|e| e.misalignment(piece.extent) <= SLACK)
        };
        let is_unit = piece.continues() && piece.text().ends_with(')');
        !is_unit && !self.band_rows.contains(&self.lines.start) && self.band_rows.iter().any(is_alike)
    }

    pub fn into_table(self, shapes: &[Shape<'_>], heading: &[usize], columns: &Columns<'_>) -> Table {
        let mut rows: Vec<_> = heading.iter().chain(self.baselines.values()).chain(&self.band_rows).copied().collect();
        rows.sort_unstable();
        rows.dedup();
        let row_of = |line: usize| rows.partition_point(|row| row < self.baselines.get(&line).unwrap_or(&line));
        let mut cells = BTreeMap::new();
        for (col, column) in columns.0.iter().enumerate() {
            let mut entries: Vec<_> = column.entries.iter().collect();
            entries.sort_by_key(|entry| entry.line);
            for entry in entries {
                let row = row_of(entry.line);
                let empty = || Cell { colspan: entry.colspan, ..Cell::new(row, col, Default::default()) };
                cells.entry((row, col)).or_insert_with(empty).text.append_line(&inline::cell(entry.piece.source));
            }
        }
        for &line in &self.band_rows {
            let (row, text) = (row_of(line), inline::cell(shapes[line].line.trim()));
            cells.insert((row, 0), Cell { colspan: columns.0.len(), ..Cell::new(row, 0, text) });
        }
        Table { cells: cells.into_values().collect() }
    }
}

/// Whether one line has text only where the other has none.
fn interlock(one: &Shape<'_>, other: &Shape<'_>) -> bool {
    one.pieces().all(|piece| other.pieces().all(|beside| piece.extent.gap(beside.extent) > 0.0))
}

/// The nearest of two rows that a line between them can be wrapped from.
fn baseline(
    shapes: &[Shape<'_>],
    line: usize,
    rows: impl Iterator<Item = usize>,
    columns: &Columns<'_>,
) -> Option<usize> {
    let is_joined = |row: usize| !shapes[row.min(line)..row.max(line)].iter().any(Shape::is_spacer);
    rows.filter(|&row| row.abs_diff(line) <= WRAP && is_joined(row))
        .filter(|&row| wraps(line, &shapes[line], &shapes[row], columns, row < line))
        .min_by_key(|&row| (!interlock(&shapes[line], &shapes[row]), row.abs_diff(line)))
}

/// Whether each piece of a line sits in a column, and either fills a hole in the row or goes on from its cell.
fn wraps<'a>(line: usize, shape: &Shape<'a>, row: &Shape<'a>, columns: &Columns<'a>, is_below: bool) -> bool {
    if !shape.is_tabular() || is_caption(shape.line.text) {
        return false;
    }
    let placements = columns.fit(line, shape, Role::Body);
    placements.len() == shape.fields.len()
        && placements.iter().all(|placement| {
            let piece = shape.piece(placement.words.clone());
            let Some(column) = columns.0.get(placement.columns.clone()).and_then(<[_]>::first) else {
                // A column in which every cell wraps has nothing on the line of values.
                let is_near = columns.extent().is_some_and(|table| table.gap(piece.extent) < 3.0 * SLACK);
                return is_near && placement.words.len() <= 3 && interlock(shape, row);
            };
            let cell = row.pieces().find(|cell| cell.extent.gap(column.extent) < 0.0);
            let goes_on =
                |cell: Piece<'_>| is_below && (piece.continues() || !is_figure(cell.text()) && shape.fields.len() > 1);
            let is_clear = interlock(shape, row) && placement.words.len() <= 3;
            (placement.cost <= SLACK && cell.is_none_or(goes_on)) || is_clear && is_figure(piece.text())
        })
}
