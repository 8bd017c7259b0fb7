//! Judges whether a line near a row of values holds wrapped parts of that row's cells.

use super::columns::{Column, Columns, Placement, Role};
use super::heading::is_caption;
use super::shape::{Piece, Shape};
use crate::extract::value::is_figure;

/// The most lines that a cell wraps above or below its row's line of values.
pub const REACH: usize = 3;

/// The most misalignment of wrapped text with its column.
pub const SLACK: f32 = 6.0;

/// The most misalignment of two lines of one cell.
const SQUARE: f32 = 2.5;

/// The most words in one line of a wrapped cell.
const WORDS: usize = 3;

/// How sure it is that a line is wrapped from a row, from the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wrap {
    /// It stands squarely over or under a cell of words.
    Possible,
    /// It reads on from a cell, or a cell from it.
    Likely,
    /// It fills a hole in the row.
    Certain,
}

/// A line, and a row of values that it may be wrapped from.
pub struct Candidate<'s, 'a> {
    pub shapes: &'s [Shape<'a>],
    pub line: usize,
    pub row: usize,
}

impl<'a> Candidate<'_, 'a> {
    /// Every piece of the line must belong to a cell. `may_label` lets one stand left of all the columns.
    pub fn judge(&self, columns: &Columns<'a>, may_label: bool) -> Option<Wrap> {
        let shape = &self.shapes[self.line];
        if !shape.is_tabular() || is_caption(shape.line.text) {
            return None;
        }
        let judge = |placement: &Placement| {
            let piece = shape.piece(placement.words.clone());
            if let [column] = &columns.0[placement.columns.clone()] {
                return self.in_column(piece, column).filter(|_| placement.cost <= SLACK);
            }
            // A column in which every cell wraps has nothing on the line of values.
            let is_near = columns.extent()?.gap(piece.extent) < 3.0 * SLACK && self.shapes[self.row].is_clear_of(piece);
            let is_cell = self.is_mirrored() || is_figure(piece.text()) || may_label && placement.columns.end == 0;
            (is_near && is_cell && is_short(piece)).then_some(Wrap::Certain)
        };
        let wraps: Option<Vec<_>> = columns.fit(self.line, shape, Role::Wrapped).iter().map(judge).collect();
        wraps.filter(|wraps| wraps.len() == shape.fields.len())?.into_iter().max()
    }

    fn in_column(&self, piece: Piece<'a>, column: &Column<'a>) -> Option<Wrap> {
        let Some(cell) = self.shapes[self.row].pieces().find(|cell| cell.extent.overlaps(column.body)) else {
            // Words in the hole of a column of numbers are rather a band row.
            let fits = is_figure(piece.text()) || piece.continues() || !column.is_numeric();
            return (fits && is_short(piece)).then_some(Wrap::Certain);
        };
        let is_below = self.line > self.row;
        if self.shapes[self.line.min(self.row) + 1..=self.line.max(self.row)].iter().any(|shape| shape.line.is_set_off)
        {
            return None;
        }
        let (upper, lower) = if is_below { (cell, piece) } else { (piece, cell) };
        let is_remark = is_below && piece.continues() && !piece.text().starts_with(char::is_alphabetic);
        if is_remark || upper.is_unfinished() {
            return Some(Wrap::Likely);
        }
        let is_square = [cell.extent, column.body].iter().any(|other| piece.extent.misalignment(*other) <= SQUARE);
        let is_tail = lower.continues() || lower.text().len() <= 2;
        let wrap = if is_tail { Wrap::Likely } else { Wrap::Possible };
        // True widths show whether the upper line was full. Those of a fixed-width display do not.
        let is_apart = !is_tail && self.shapes[self.line].line.extents.is_some() && had_room(upper, lower, column);
        (is_square && is_short(piece) && !column.is_numeric() && !is_apart).then_some(wrap)
    }

    /// The line as far from the row on its other side.
    pub fn mirror(&self) -> usize {
        (2 * self.row).wrapping_sub(self.line)
    }

    /// Whether the line and its mirror are the two halves of cells that are centred on the row.
    pub fn is_mirrored(&self) -> bool {
        let Some(mirror) = self.shapes.get(self.mirror()) else { return false };
        let has_half = |piece: Piece<'_>| mirror.pieces().any(|half| half.extent.misalignment(piece.extent) <= SQUARE);
        self.shapes[self.line].pieces().all(|piece| self.shapes[self.row].is_clear_of(piece) && has_half(piece))
    }
}

/// Whether the first word of `lower` would easily have fitted after `upper`.
fn had_room(upper: Piece<'_>, lower: Piece<'_>, column: &Column<'_>) -> bool {
    let share = lower.text().split(' ').next().unwrap_or_default().len() as f32 / lower.text().len() as f32;
    upper.extent.width() + share * lower.extent.width() + SLACK < column.body.width()
}

fn is_short(piece: Piece<'_>) -> bool {
    piece.text().split_whitespace().count() <= WORDS && !piece.text().ends_with('.')
}
