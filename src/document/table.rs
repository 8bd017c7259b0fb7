//! A grid of cells, some of them merged.

use super::Text;

/// Every row of a table, headings included. Cells are in row order, and empty ones may be left out.
#[derive(Debug, Clone, Default)]
pub struct Table {
    pub cells: Vec<Cell>,
}

/// Rows and columns count from 0; spans are at least 1.
#[derive(Debug, Clone)]
pub struct Cell {
    pub row: usize,
    pub col: usize,
    pub rowspan: usize,
    pub colspan: usize,
    pub text: Text,
}

impl Cell {
    pub fn new(row: usize, col: usize, text: Text) -> Self {
        Self { row, col, rowspan: 1, colspan: 1, text }
    }
}

impl Table {
    pub fn rows(&self) -> usize {
        self.cells.iter().map(|cell| cell.row + cell.rowspan).max().unwrap_or(0)
    }

    pub fn cols(&self) -> usize {
        self.cells.iter().map(|cell| cell.col + cell.colspan).max().unwrap_or(0)
    }
}
