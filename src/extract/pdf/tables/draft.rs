//! A table while its cells still hold words.

use std::ops::Range;

use super::grid::Extent;
use crate::document::{Block, Cell, Place, Table};
use crate::extract::pdf::geometry::{Direction, Rect};
use crate::extract::pdf::layout::word::Word;
use crate::extract::pdf::layout::{Inset, line};

/// An empty row or column narrower than this is the space in a double border, or a border out of line.
const NARROWEST: f32 = 7.0;

#[derive(Debug)]
pub struct DraftCell {
    pub extent: Extent,
    pub rect: Rect,
    pub words: Vec<Word>,
}

impl DraftCell {
    pub fn is_real(&self) -> bool {
        !self.words.is_empty() || self.rect.x.length().min(self.rect.y.length()) >= NARROWEST
    }

    pub fn shares_columns_with(&self, other: &Self) -> bool {
        let (own, other) = (&self.extent.columns, &other.extent.columns);
        own.start < other.end && other.start < own.end
    }
}

#[derive(Debug, Default)]
pub struct Draft {
    pub cells: Vec<DraftCell>,
}

impl Draft {
    pub fn filled(&self) -> impl Iterator<Item = &DraftCell> + Clone {
        self.cells.iter().filter(|cell| !cell.words.is_empty())
    }

    pub fn rect(&self) -> Rect {
        self.cells.iter().map(|cell| cell.rect).reduce(Rect::union).unwrap_or_default()
    }

    pub fn into_words(self) -> impl Iterator<Item = Word> {
        self.cells.into_iter().flat_map(|cell| cell.words)
    }

    pub fn finish(self, frame: Direction, page: &Place) -> Inset {
        let rect = self.rect();
        let rows = self.renumbering(|cell| &cell.extent.rows);
        let columns = self.renumbering(|cell| &cell.extent.columns);
        let cell = |DraftCell { extent, words, .. }| {
            let (row, col) = (rows[extent.rows.start], columns[extent.columns.start]);
            let (rowspan, colspan) = (rows[extent.rows.end] - row, columns[extent.columns.end] - col);
            (rowspan > 0 && colspan > 0).then(|| Cell {
                row,
                col,
                rowspan,
                colspan,
                text: line::text(words, frame, page),
            })
        };
        let mut cells: Vec<Cell> = self.cells.into_iter().filter_map(cell).collect();
        cells.sort_by_key(|cell| (cell.row, cell.col));
        Inset { rect, block: Block::Table(Table { cells }) }
    }

    /// New numbers for the edges along one axis, which leave the fewest tracks that give each real cell one.
    fn renumbering(&self, along: impl Fn(&DraftCell) -> &Range<usize>) -> Vec<usize> {
        let last_edge = self.cells.iter().map(|cell| along(cell).end).max().unwrap_or(0);

        let mut real: Vec<&Range<usize>> = self.cells.iter().filter(|cell| cell.is_real()).map(&along).collect();
        real.sort_by_key(|tracks| tracks.end);
        let mut kept: Vec<usize> = Vec::new();
        for tracks in real {
            if kept.last().is_none_or(|&last| last < tracks.start) {
                kept.push(tracks.end - 1);
            }
        }
        (0..=last_edge).map(|edge| kept.partition_point(|&track| track < edge)).collect()
    }
}
