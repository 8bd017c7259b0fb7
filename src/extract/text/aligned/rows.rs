//! Gathers the lines of a table's body into rows: a row's cells may wrap above and below its line of values.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::columns::{Columns, Placement, Role};
use super::heading::is_caption;
use super::shape::{Piece, Shape};

use crate::extract::value::is_figure;

/// The most lines that a cell wraps above or below its row's line of values.
const WRAP: usize = 3;

/// The most misalignment of wrapped text with its column.
const SLACK: f32 = 6.0;

pub struct Body<'s, 'a> {
    pub shapes: &'s [Shape<'a>],
    pub columns: Columns<'a>,
    pub lines: Range<usize>,
    /// For each line of values or of wrapped text, the line of values that it belongs to.
    pub baselines: BTreeMap<usize, usize>,
    /// Lines that stand across the table, and name the rows below them.
    pub band_rows: Vec<usize>,
    /// Whether cells grow upwards from their row, as the heading shows.
    is_bottom_aligned: bool,
}

/// How sure it is that a line is wrapped from a row, from the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wrap {
    /// It stands squarely over or under a cell of words.
    Possible,
    /// It reads on from a cell, or a cell from it.
    Likely,
    /// It fills a hole in the row.
    Plain,
}

impl<'s, 'a> Body<'s, 'a> {
    /// Adds the lines around and between the rows of values, `data`, which are in `columns` already.
    pub fn read(shapes: &'s [Shape<'a>], data: &[usize], columns: Columns<'a>) -> Option<Self> {
        let (first, last) = (*data.first()?, *data.last()?);
        let full: Vec<_> = data.iter().copied().filter(|&line| !is_partial(shapes, line, data)).collect();
        let heading: Vec<_> = shapes[..first].iter().rev().filter(|shape| shape.fields.len() > 1).take(2).collect();
        let is_bottom_aligned = matches!(heading[..], [lower, upper] if lower.fields.len() > upper.fields.len() && lower.fields.len() + 1 >= columns.0.len());
        let baselines = full.iter().map(|&line| (line, line)).collect();
        let mut body =
            Self { shapes, columns, lines: first..last + 1, baselines, band_rows: Vec::new(), is_bottom_aligned };
        for line in (first..=last).filter(|&line| !shapes[line].is_spacer() && full.binary_search(&line).is_err()) {
            match (body.baseline(line, &full), data.binary_search(&line)) {
                (row, Ok(_)) => _ = body.baselines.insert(line, row.unwrap_or(line)),
                (None, _) if shapes[line].fields.len() == 1 => body.band_rows.push(line),
                (row, _) => body.attach(line, row.unwrap_or(line)),
            }
        }
        body.extend_down(*full.last()?);
        body.extend_up(*full.first()?);
        Some(body)
    }

    fn attach(&mut self, line: usize, row: usize) {
        self.columns.add(line, &self.shapes[line], Role::Wrapped);
        self.baselines.insert(line, row);
    }

    /// Which of the rows around a line it is wrapped from.
    fn baseline(&self, line: usize, rows: &[usize]) -> Option<usize> {
        let next = rows.partition_point(|&row| row < line);
        let is_joined = |row: usize| !self.shapes[row.min(line)..row.max(line)].iter().any(Shape::is_spacer);
        let near = rows[next.saturating_sub(1)..].iter().copied().take(2);
        let rank = |row: usize| {
            let wrap = self.wrap(line, row).filter(|&wrap| wrap == Wrap::Plain || is_joined(row))?;
            let is_usual_side = (row > line) == (self.is_bottom_aligned || wrap == Wrap::Plain);
            Some((is_joined(row), wrap, Reverse(row.abs_diff(line)), is_usual_side, row))
        };
        near.filter(|row| row.abs_diff(line) <= WRAP).filter_map(rank).max().map(|(.., row)| row)
    }

    fn extend_down(&mut self, row: usize) {
        while self.lines.end < self.shapes.len().min(row + WRAP + 1) {
            let line = self.lines.end;
            let (Some(wrap), Some(first)) = (self.wrap(line, row), self.shapes[line].words.first()) else { break };
            // What starts at the margin is more often the next sentence.
            let is_cell = first.extent.left > 0.0
                || first.continues()
                || self.is_mirrored(line, row)
                || self.shapes[line].figures() > 0;
            if !is_cell || wrap == Wrap::Possible && self.is_bottom_aligned {
                break;
            }
            self.attach(line, row);
            self.lines.end += 1;
        }
    }

    /// Text above the first row is the heading's, unless it is a figure, a band row or set off from the heading.
    fn extend_up(&mut self, row: usize) {
        while let Some(line) = self.lines.start.checked_sub(1).filter(|line| line + WRAP >= row) {
            let (shape, above) = (&self.shapes[line], &self.shapes[row.saturating_sub(WRAP)..line]);
            let is_sparse = |shape: &Shape<'_>| shape.fields.len() * 2 < self.shapes[row].fields.len();
            let is_set_off =
                above.iter().rev().find(|shape| shape.is_spacer() || !is_sparse(shape)).is_some_and(Shape::is_spacer);
            let is_label = shape.pieces().any(|piece| !piece.continues()) && is_sparse(shape);
            let is_figures = shape.pieces().all(|piece| piece.text().starts_with(char::is_numeric)) && is_sparse(shape);
            if (is_figures
                || is_label
                    && (is_set_off
                        || self.is_bottom_aligned
                        || self.is_mirrored(line, row) && self.baselines.contains_key(&(2 * row - line))))
                && self.wrap(line, row).is_some()
            {
                self.attach(line, row);
            } else if self.is_band_row(line) {
                self.band_rows.push(line);
            } else {
                break;
            }
            self.lines.start = line;
        }
    }

    /// Whether a line is one half of cells that are centred on a row: the other half is as far on the other side.
    fn is_mirrored(&self, line: usize, row: usize) -> bool {
        let Some(mirror) = self.shapes.get((2 * row).wrapping_sub(line)) else { return false };
        let is_opposite = |piece: Piece<'_>| {
            mirror
                .pieces()
                .any(|other| other.extent.gap(piece.extent) < 0.0 && other.extent.misalignment(piece.extent) <= 2.0)
        };
        self.shapes[line].pieces().all(|piece| is_clear_of(piece, &self.shapes[row]) && is_opposite(piece))
    }

    /// Whether a line left of all columns labels the rows around it. A band row would have its like above the first.
    fn is_centred_label(&self, line: usize) -> bool {
        let above = self.shapes[..self.lines.start].iter().rfind(|shape| !shape.is_spacer());
        let is_alike = |above: &Shape<'_>| {
            above.fields.len() == 1
                && above.extent().zip(self.shapes[line].extent()).is_some_and(|(a, b)| a.gap(b) < 0.0)
        };
        self.lines.contains(&line) && !above.is_some_and(is_alike)
    }

    /// The first band row is known by standing where a later one does.
    fn is_band_row(&self, line: usize) -> bool {
        let shape = &self.shapes[line];
        let Some(piece) = shape.pieces().next().filter(|_| shape.fields.len() == 1) else { return false };
        let is_alike =
            |&other: &usize| self.shapes[other].extent().is_some_and(|e| e.misalignment(piece.extent) <= SLACK);
        let is_unit = piece.continues() && piece.text().ends_with(')');
        !is_unit && !self.band_rows.contains(&self.lines.start) && self.band_rows.iter().any(is_alike)
    }

    /// Whether each piece of a line can be wrapped from the cell of `row` in its column.
    fn wrap(&self, line: usize, row: usize) -> Option<Wrap> {
        let shape = &self.shapes[line];
        if !shape.is_tabular() || is_caption(shape.line.text) {
            return None;
        }
        let placements = self.columns.fit(line, shape, Role::Wrapped);
        let wraps: Option<Vec<_>> = placements.iter().map(|placement| self.wrap_of(placement, line, row)).collect();
        wraps.filter(|wraps| wraps.len() == shape.fields.len())?.into_iter().max()
    }

    fn wrap_of(&self, placement: &Placement, line: usize, row: usize) -> Option<Wrap> {
        let (piece, values) = (self.shapes[line].piece(placement.words.clone()), &self.shapes[row]);
        let is_short = placement.words.len() <= 3 && !piece.text().ends_with('.');
        let Some(column) = self.columns.0[placement.columns.clone()].first().filter(|_| placement.cost <= SLACK) else {
            // A column in which every cell wraps has nothing on the line of values.
            let is_near = self.columns.extent()?.gap(piece.extent) < 3.0 * SLACK;
            return (is_near
                && is_short
                && is_clear_of(piece, values)
                && (self.is_mirrored(line, row)
                    || is_figure(piece.text())
                    || placement.columns.end == 0 && self.is_centred_label(line)))
            .then_some(Wrap::Plain);
        };
        let Some(cell) = values.pieces().find(|cell| cell.extent.gap(column.body) < 0.0) else {
            // Text in the hole of a column of figures is rather a band row.
            let fits = is_figure(piece.text()) || piece.continues() || !column.is_numeric();
            return (is_short && fits).then_some(Wrap::Plain);
        };
        let (upper, lower) = if line < row { (piece, cell) } else { (cell, piece) };
        if lower.continues() && !lower.text().starts_with(char::is_alphabetic) && line > row || upper.is_unfinished() {
            return Some(Wrap::Likely);
        }
        let is_square = piece.extent.misalignment(cell.extent) <= 2.5 || placement.cost <= 1.5;
        (is_short && is_square && !column.is_numeric()).then_some(if lower.continues() || lower.text().len() <= 2 {
            Wrap::Likely
        } else {
            Wrap::Possible
        })
    }
}

/// Whether a line of values is only a part of a row: it fills the holes of a fuller one, or is all remarks in brackets.
fn is_partial(shapes: &[Shape<'_>], line: usize, data: &[usize]) -> bool {
    let completes = |other: usize| {
        data.binary_search(&other).is_ok()
            && shapes[other].fields.len() > shapes[line].fields.len()
            && shapes[line].pieces().all(|piece| is_clear_of(piece, &shapes[other]))
    };
    let is_remarks = shapes[line].pieces().all(|piece| piece.continues()) && data.first() != Some(&line);
    let is_unfinished = |above: &Shape<'_>| {
        above.fields.len() > 2 * shapes[line].fields.len() && above.pieces().any(|piece| piece.is_unfinished())
    };
    let finishes = data.first() != Some(&line) && is_unfinished(&shapes[line - 1]);
    completes(line.wrapping_sub(1)) || completes(line + 1) || is_remarks || finishes
}

fn is_clear_of(piece: Piece<'_>, line: &Shape<'_>) -> bool {
    line.pieces().all(|beside| piece.extent.gap(beside.extent) > 0.0)
}
