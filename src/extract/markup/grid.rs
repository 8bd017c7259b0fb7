//! Tells a table of data from one that only lays out a page.

use crate::document::{Block, Cell, Table, Text};

/// More paragraphs than a cell of data has.
const PAGE_PARAGRAPHS: usize = 8;

/// More text than a cell of data has, in bytes.
const PAGE_TEXT: usize = 400;

/// A nested table of so few cells only stacks the values of the cell that it is in.
const STACKED_CELLS: usize = 3;

/// A cell with all that it holds.
#[derive(Debug)]
pub struct GridCell {
    pub col: usize,
    pub rowspan: usize,
    pub colspan: usize,
    pub blocks: Vec<Block>,
}

impl GridCell {
    fn is_page(&self) -> bool {
        let length: usize = self.blocks.iter().filter_map(Block::text).map(|text| text.as_str().len()).sum();
        (self.blocks.len() > PAGE_PARAGRAPHS && length > PAGE_TEXT)
            || self.blocks.iter().any(|block| matches!(block, Block::Table(table) if table.cells.len() > STACKED_CELLS))
    }
}

/// A row that holds a table or a page of text gives its content in order. The rows between stay tables.
pub fn into_blocks(rows: Vec<Vec<GridCell>>) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut data = Vec::new();
    for row in rows {
        if row.iter().any(GridCell::is_page) {
            blocks.extend(table(std::mem::take(&mut data)));
            blocks.extend(row.into_iter().flat_map(|cell| cell.blocks));
        } else {
            data.push(row);
        }
    }
    blocks.extend(table(data));
    blocks
}

/// A table and the pictures in it; or, where it is a frame with one column, what is in the frame.
fn table(rows: Vec<Vec<GridCell>>) -> Vec<Block> {
    let filled = |row: &Vec<GridCell>| row.iter().filter(|cell| !cell.blocks.is_empty()).count();
    if rows.iter().all(|row| filled(row) < 2) {
        return rows.into_iter().flatten().flat_map(|cell| cell.blocks).collect();
    }
    // A column in which no cell starts is only a line of the grid that spans are counted on.
    let mut starts: Vec<_> = rows.iter().flatten().map(|cell| cell.col).collect();
    starts.sort_unstable();
    starts.dedup();
    let column = |col: usize| starts.partition_point(|&start| start < col);
    let (height, mut cells, mut pictures) = (rows.len(), Vec::new(), Vec::new());
    for (row, cell) in rows.into_iter().enumerate().flat_map(|(row, cells)| cells.into_iter().map(move |c| (row, c))) {
        let mut text = Text::default();
        for block in cell.blocks {
            match block {
                Block::Heading(line) | Block::Paragraph(line) => text.append_line(&line),
                Block::Table(table) => table.cells.iter().for_each(|cell| text.append_line(&cell.text)),
                Block::Picture(_) => pictures.push(block),
            }
        }
        if !text.is_blank() {
            let (col, end) = (column(cell.col), column(cell.col + cell.colspan));
            cells.push(Cell { row, col, rowspan: cell.rowspan.min(height - row), colspan: end - col, text });
        }
    }
    (!cells.is_empty()).then_some(Block::Table(Table { cells })).into_iter().chain(pictures).collect()
}
