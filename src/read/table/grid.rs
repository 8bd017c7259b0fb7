//! A table's cells, addressed by row and column.

use std::ops::Range;
use std::rc::Rc;

use super::align;
use super::cell::Cell;
use crate::document::{Table, Text};
use crate::read::lex::{Gap, Lexer, Token, Tokens};
use crate::read::{Passage, Span};

#[derive(Debug)]
pub struct Grid {
    /// By row, then column. A merged cell fills each of its slots.
    slots: Vec<Vec<Option<Rc<Cell>>>>,
}

impl Grid {
    pub fn of(table: &Table, lexer: Lexer<'_>) -> Self {
        let mut slots = vec![vec![None; table.cols()]; table.rows()];
        let filled: Vec<_> = table.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_blank()).collect();
        for row in filled.chunk_by(|(_, one), (_, next)| one.row == next.row) {
            let (passage, ranges) = rebuilt(row.iter().map(|(_, cell)| &cell.text));
            for ((id, cell), range) in row.iter().zip(ranges) {
                let read = Rc::new(Cell::new(*id, Span { passage: Rc::clone(&passage), range }, lexer));
                for slots in slots.iter_mut().skip(cell.row).take(cell.rowspan) {
                    slots.iter_mut().skip(cell.col).take(cell.colspan).for_each(|slot| *slot = Some(Rc::clone(&read)));
                }
            }
        }
        Self { slots }
    }

    /// A grid of pieces of one passage. A piece that is empty is no cell.
    pub fn of_rows(rows: &[Vec<Range<usize>>], span: &Span, lexer: Lexer<'_>) -> Self {
        let cell = |range: &Range<usize>| {
            (!range.is_empty()).then(|| Rc::new(Cell::new(range.start, span.at(range.clone()), lexer)))
        };
        Self { slots: rows.iter().map(|row| row.iter().map(cell).collect()).collect() }
    }

    /// Moves the cells of each short row back under their likes, where the loss of a merged cell has shifted them.
    pub fn realign(&mut self) {
        // Where a cell stands counts for something.
        self.realign_from(0, 2);
    }

    /// The same for a table whose rows have their names in the first column, and no other place for a cell.
    pub fn realign_loose(&mut self) {
        self.realign_from(1, 0);
    }

    fn realign_from(&mut self, first: usize, margin: i32) {
        let mut full: Option<Vec<Option<Rc<Cell>>>> = None;
        for row in self.slots.iter_mut().filter_map(|row| row.get_mut(first..)) {
            let filled: Vec<Rc<Cell>> = row.iter().map_while(Clone::clone).collect();
            let is_packed = row[filled.len()..].iter().all(Option::is_none);
            let model: Vec<&Cell> = full.iter().flatten().map_while(Option::as_deref).collect();
            if filled.iter().filter(|cell| cell.is_value()).count() < 2 || !is_packed {
                continue;
            }
            if filled.len() >= model.len() {
                full = Some(row.to_vec());
            } else if let Some(columns) =
                align::columns(&filled.iter().map(Rc::as_ref).collect::<Vec<_>>(), &model, margin)
            {
                row.fill(None);
                columns.into_iter().zip(filled).for_each(|(column, cell)| row[column] = Some(cell));
            }
        }
    }

    /// The text of each row.
    pub fn passages(&self) -> Vec<Rc<Passage>> {
        let mut seen = std::collections::HashSet::new();
        let passages = self.slots.iter().flatten().flatten().map(|cell| &cell.span.passage);
        passages.filter(|passage| seen.insert(Rc::as_ptr(passage))).cloned().collect()
    }

    pub fn rows(&self) -> usize {
        self.slots.len()
    }

    pub fn columns(&self) -> usize {
        self.slots.first().map_or(0, Vec::len)
    }

    pub fn cell(&self, row: usize, column: usize) -> Option<&Cell> {
        self.slots.get(row)?.get(column)?.as_deref()
    }

    /// The cells of a row with the column where each starts, a merged one only once.
    pub fn placed_in(&self, row: usize) -> impl Iterator<Item = (usize, &Cell)> {
        let is_start = move |(column, cell): &(usize, &Cell)| {
            self.cell(row, column.wrapping_sub(1)).is_none_or(|left| left.id != cell.id)
        };
        (0..self.columns()).filter_map(move |column| Some((column, self.cell(row, column)?))).filter(is_start)
    }

    pub fn cells_in(&self, row: usize) -> impl Iterator<Item = &Cell> {
        self.placed_in(row).map(|(_, cell)| cell)
    }

    /// The cells that start in a row, as one line of prose.
    pub fn line(&self, row: usize) -> Option<(Vec<Token>, Span)> {
        let is_new = |(column, cell): &(usize, &Cell)| {
            self.cell(row.wrapping_sub(1), *column).is_none_or(|above| above.id != cell.id)
        };
        let cells: Vec<_> = self.placed_in(row).filter(is_new).map(|(_, cell)| cell).collect();
        let span = cells.first()?.span.clone();
        let mut line = Vec::new();
        for cell in cells.into_iter().filter(|cell| Rc::ptr_eq(&cell.span.passage, &span.passage)) {
            // A cell with several figures is a list; any other is only wrapped.
            let widest = if cell.amounts.len() > 1 { Gap::Line } else { Gap::Space };
            let spaced = |(index, token): (usize, &Token)| Token {
                gap: if index == 0 { Gap::Wide } else { token.gap.min(widest) },
                ..token.clone()
            };
            line.extend(cell.tokens().all.iter().enumerate().map(spaced));
        }
        Some((line, span))
    }

    pub fn retain_rows(&mut self, mut keep: impl FnMut(Tokens<'_>, &Span) -> bool) {
        let is_kept = |row| {
            self.line(row)
                .is_some_and(|(all, span)| keep(Tokens { text: span.passage.text.as_str(), all: &all }, &span))
        };
        let mut kept = (0..self.rows()).map(is_kept).collect::<Vec<_>>().into_iter();
        self.slots.retain(|_| kept.next().unwrap_or(true));
    }

    pub fn transposed(&self) -> Self {
        Self {
            slots: (0..self.columns())
                .map(|column| self.slots.iter().map(|row| row[column].clone()).collect())
                .collect(),
        }
    }

    pub fn part(&self, columns: Range<usize>) -> Self {
        Self { slots: self.slots.iter().map(|row| row.get(columns.clone()).unwrap_or_default().to_vec()).collect() }
    }

    /// A line for each row.
    pub fn plain_text(&self) -> String {
        let line = |row| self.cells_in(row).map(|cell| cell.span.text()).collect::<Vec<_>>().join(" ");
        (0..self.rows()).map(line).collect::<Vec<_>>().join("\n")
    }
}

/// A row as `a | b | c`, and the bytes of each cell in it.
fn rebuilt<'a>(cells: impl Iterator<Item = &'a Text>) -> (Rc<Passage>, Vec<Range<usize>>) {
    let (mut text, mut ranges) = (Text::default(), Vec::new());
    for cell in cells {
        if !ranges.is_empty() {
            " | ".chars().for_each(|mark| text.push_mark(mark));
        }
        let start = text.as_str().len();
        text.append(cell);
        ranges.push(start..text.as_str().len());
    }
    (Rc::new(Passage { text, is_row: true }), ranges)
}
