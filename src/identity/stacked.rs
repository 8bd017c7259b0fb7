//! A frame with labels down one cell and their values down the next, with no rule between the lines.

use std::borrow::Cow;

use crate::document::{Block, Cell, Document, Table};

/// The document with each such label and its value in a row of their own.
pub fn unstacked(document: &Document) -> Cow<'_, Document> {
    let mut result = Cow::Borrowed(document);
    for (index, block) in document.blocks.iter().enumerate() {
        if let Block::Table(table) = block
            && rows(table).any(is_stack)
            && table.cells.iter().all(|cell| cell.rowspan == 1)
        {
            result.to_mut().blocks[index] = Block::Table(split(table));
        }
    }
    result
}

fn rows(table: &Table) -> impl Iterator<Item = &[Cell]> {
    table.cells.chunk_by(|one, other| one.row == other.row)
}

fn is_stack(row: &[Cell]) -> bool {
    let [labels, values] = row else { return false };
    let (labels, values) = (labels.text.as_str(), values.text.as_str());
    labels.contains('\n')
        && labels.lines().all(|line| line.ends_with(':'))
        && labels.lines().count() == values.lines().count()
}

fn split(table: &Table) -> Table {
    let mut cells: Vec<Cell> = Vec::new();
    for row in rows(table) {
        let top = cells.last().map_or(0, |last| last.row + 1);
        for cell in row {
            let lines = if is_stack(row) { cell.text.split('\n').collect() } else { vec![cell.text.clone()] };
            cells.extend((top..).zip(lines).map(|(row, text)| Cell { row, text, ..*cell }));
        }
    }
    cells.sort_by_key(|cell| (cell.row, cell.col));
    Table { cells }
}
