//! Gathers the lines of a table's body into rows: a row's cells may wrap above and below its line of values.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use super::columns::{Columns, Role};
use super::shape::Shape;
use super::wrap::{Candidate, REACH, SLACK, Wrap};

pub struct Body<'s, 'a> {
    pub shapes: &'s [Shape<'a>],
    pub columns: Columns<'a>,
    pub lines: Range<usize>,
    /// For each line of values or of wrapped text, the line of values that it belongs to.
    pub baselines: BTreeMap<usize, usize>,
    /// Lines that stand across the table, and name the rows below them.
    pub band_rows: Vec<usize>,
    /// Whether cells grow upwards from their row.
    is_bottom_aligned: bool,
}

impl<'s, 'a> Body<'s, 'a> {
    /// Adds the lines around and between the rows of values, `data`, which are in `columns` already.
    pub fn read(shapes: &'s [Shape<'a>], data: &[usize], columns: Columns<'a>) -> Option<Self> {
        let lines = *data.first()?..data.last()? + 1;
        let rows: Vec<_> = data.iter().copied().filter(|&line| !is_partial(shapes, line, data)).collect();
        let mut body = Self {
            is_bottom_aligned: is_bottom_aligned(&shapes[..lines.start], columns.0.len()),
            baselines: rows.iter().map(|&line| (line, line)).collect(),
            band_rows: Vec::new(),
            lines: lines.clone(),
            shapes,
            columns,
        };
        for line in lines.filter(|&line| !shapes[line].is_spacer() && rows.binary_search(&line).is_err()) {
            match (body.baseline(line, &rows), data.binary_search(&line)) {
                (row, Ok(_)) => _ = body.baselines.insert(line, row.unwrap_or(line)),
                (None, _) if shapes[line].fields.len() == 1 => body.band_rows.push(line),
                (row, _) => body.attach(line, row.unwrap_or(line)),
            }
        }
        body.extend_down(*rows.last()?);
        body.extend_up(*rows.first()?);
        Some(body)
    }

    fn attach(&mut self, line: usize, row: usize) {
        self.columns.add(line, &self.shapes[line], Role::Wrapped);
        self.baselines.insert(line, row);
    }

    fn candidate(&self, line: usize, row: usize) -> Candidate<'s, 'a> {
        Candidate { shapes: self.shapes, line, row }
    }

    /// Which of the two rows around a line it is wrapped from.
    fn baseline(&self, line: usize, rows: &[usize]) -> Option<usize> {
        // A line left of all columns labels the rows around it, unless its like stands above the first row too.
        let above = self.shapes[..self.lines.start].iter().rfind(|shape| !shape.is_spacer());
        let may_label = !above.is_some_and(|above| are_alike(above, &self.shapes[line]));
        let rank = |row: usize| {
            let is_joined = !self.shapes[row.min(line)..row.max(line)].iter().any(Shape::is_spacer);
            let wrap = self.candidate(line, row).judge(&self.columns, may_label)?;
            let is_usual_side = (row > line) == (self.is_bottom_aligned || wrap == Wrap::Certain);
            let distance = Reverse(row.abs_diff(line));
            (is_joined || wrap == Wrap::Certain).then_some((is_joined, wrap, distance, is_usual_side, row))
        };
        let around = rows[rows.partition_point(|&row| row < line).saturating_sub(1)..].iter().copied().take(2);
        around.filter(|row| row.abs_diff(line) <= REACH).filter_map(rank).max().map(|(.., row)| row)
    }

    fn extend_down(&mut self, row: usize) {
        for line in self.lines.end..self.shapes.len().min(row + REACH + 1) {
            let (candidate, shape) = (self.candidate(line, row), &self.shapes[line]);
            let (Some(wrap), Some(first)) = (candidate.judge(&self.columns, false), shape.words.first()) else { break };
            // What starts at the margin is more often the next sentence.
            let is_cell =
                first.extent.left > 0.0 || first.continues() || shape.figures() > 0 || candidate.is_mirrored();
            if !is_cell || wrap == Wrap::Possible && self.is_bottom_aligned {
                break;
            }
            self.attach(line, row);
            self.lines.end = line + 1;
        }
    }

    fn extend_up(&mut self, row: usize) {
        for line in (row.saturating_sub(REACH)..self.lines.start).rev() {
            if self.is_below_heading(line, row) && self.candidate(line, row).judge(&self.columns, false).is_some() {
                self.attach(line, row);
            } else if self.is_first_band_row(line) {
                self.band_rows.push(line);
            } else {
                break;
            }
            self.lines.start = line;
        }
    }

    /// Text above the first row is the heading's, unless it is figures, or a label that something ties to the row.
    fn is_below_heading(&self, line: usize, row: usize) -> bool {
        let (shape, candidate) = (&self.shapes[line], self.candidate(line, row));
        let is_sparse = |shape: &Shape<'_>| shape.fields.len() * 2 < self.shapes[row].fields.len();
        let mut above = self.shapes[row.saturating_sub(REACH)..line].iter();
        let is_set_off = above.rfind(|shape| shape.is_spacer() || !is_sparse(shape)).is_some_and(Shape::is_spacer);
        let has_lower_half = candidate.is_mirrored() && self.baselines.contains_key(&candidate.mirror());
        let is_label = shape.pieces().any(|piece| !piece.continues());
        let is_figures = shape.pieces().all(|piece| piece.text().starts_with(char::is_numeric));
        is_sparse(shape) && (is_figures || is_label && (is_set_off || has_lower_half || self.is_bottom_aligned))
    }

    /// The first band row is known by standing where a later one does.
    fn is_first_band_row(&self, line: usize) -> bool {
        let shape = &self.shapes[line];
        let is_unit = shape.pieces().all(|piece| piece.continues() && piece.text().ends_with(')'));
        !is_unit
            && !self.band_rows.contains(&self.lines.start)
            && self.band_rows.iter().any(|&later| are_alike(shape, &self.shapes[later]))
    }
}

/// Whether two lines are each one piece of text, in the same place.
fn are_alike(one: &Shape<'_>, other: &Shape<'_>) -> bool {
    let extents = one.extent().zip(other.extent()).filter(|_| one.fields.len() == 1 && other.fields.len() == 1);
    extents.is_some_and(|(one, other)| one.misalignment(other) <= SLACK)
}

/// A heading of several lines whose last is full is aligned to the bottom, and its table's cells will be too.
fn is_bottom_aligned(above: &[Shape<'_>], columns: usize) -> bool {
    let mut widths = above.iter().rev().map(|shape| shape.fields.len()).filter(|&fields| fields > 1);
    widths.next().zip(widths.next()).is_some_and(|(lower, upper)| lower + 1 >= columns && lower + 1 >= upper)
}

/// Whether a line of values is only a part of a row: it fills the holes of a fuller one, or goes on from the one above.
fn is_partial(shapes: &[Shape<'_>], line: usize, data: &[usize]) -> bool {
    let shape = &shapes[line];
    let completes = |other: usize| {
        data.binary_search(&other).is_ok()
            && shapes[other].fields.len() > shape.fields.len()
            && shape.pieces().all(|piece| shapes[other].is_clear_of(piece))
    };
    let goes_on = |above: &Shape<'_>| {
        shape.pieces().all(|piece| piece.continues())
            || above.fields.len() > 2 * shape.fields.len() && above.pieces().any(|piece| piece.is_unfinished())
    };
    completes(line.wrapping_sub(1)) || completes(line + 1) || data.first() != Some(&line) && goes_on(&shapes[line - 1])
}
