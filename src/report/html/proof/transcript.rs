//! A document that has no pages, set anew from its headings, paragraphs and tables.

use serde::Serialize;

use super::{Pending, Piece, locate, pieces};
use crate::document::{self, Document, Table, Text};
use crate::outcome::LedgerEntry;

/// A block is shown if a figure stands within this many blocks of it.
const CONTEXT: usize = 6;
/// A larger table is left out, and its figures are shown in their rows.
const MOST_SLOTS: usize = 50_000;

#[derive(Debug, Serialize)]
#[serde(tag = "kind", content = "content", rename_all = "kebab-case")]
pub enum Block {
    Heading(Vec<Piece>),
    Paragraph(Vec<Piece>),
    Table(Vec<Vec<Cell>>),
    Picture,
    /// Stands for blocks that are not shown.
    Omission,
}

#[derive(Debug, Serialize)]
pub struct Cell {
    rowspan: usize,
    colspan: usize,
    pieces: Vec<Piece>,
}

pub fn of(document: &Document, ledger: &[LedgerEntry], pending: &mut Pending) -> Vec<Block> {
    let by_block = Vec::from_iter(document.blocks.iter().map(texts));
    let mut found = locate::figures(&by_block.concat(), ledger).into_iter();
    let found = Vec::from_iter(by_block.iter().map(|texts| Vec::from_iter(found.by_ref().take(texts.len()))));
    let has_figure = Vec::from_iter(found.iter().map(|block| block.iter().any(|text| !text.is_empty())));

    let mut blocks = Vec::new();
    for (index, ((block, texts), found)) in document.blocks.iter().zip(by_block).zip(found).enumerate() {
        let is_shown = has_figure.iter().take(index + CONTEXT + 1).skip(index.saturating_sub(CONTEXT)).any(|it| *it);
        let mut cut = texts.into_iter().zip(found).map(|(text, figures)| pieces(text.as_str(), figures, pending));
        blocks.push(match block {
            document::Block::Heading(_) if is_shown => Block::Heading(cut.next().unwrap_or_default()),
            document::Block::Paragraph(_) if is_shown => Block::Paragraph(cut.next().unwrap_or_default()),
            document::Block::Table(table) if is_shown && fits(table) => Block::Table(grid(table, cut)),
            document::Block::Picture(_) if is_shown => Block::Picture,
            _ => Block::Omission,
        });
    }
    blocks.dedup_by(|a, b| matches!((a, b), (Block::Omission, Block::Omission)));
    if has_figure.contains(&true) { blocks } else { Vec::new() }
}

fn texts(block: &document::Block) -> Vec<&Text> {
    crate::identity::texts(block).collect()
}

fn fits(table: &Table) -> bool {
    table.rows().saturating_mul(table.cols()) <= MOST_SLOTS
}

/// The rows of `table`, whose cells hold `contents`. A slot that no cell covers gets an empty one, as HTML needs.
fn grid(table: &Table, contents: impl Iterator<Item = Vec<Piece>>) -> Vec<Vec<Cell>> {
    let empty = || Some(Cell { rowspan: 1, colspan: 1, pieces: Vec::new() });
    let mut slots = Vec::from_iter((0..table.rows()).map(|_| Vec::from_iter((0..table.cols()).map(|_| empty()))));
    for (cell, pieces) in table.cells.iter().zip(contents) {
        for row in &mut slots[cell.row..cell.row + cell.rowspan] {
            row[cell.col..cell.col + cell.colspan].fill_with(|| None);
        }
        if let Some(slot) = slots.get_mut(cell.row).and_then(|row| row.get_mut(cell.col)) {
            *slot = Some(Cell { rowspan: cell.rowspan, colspan: cell.colspan, pieces });
        }
    }
    slots.into_iter().map(|row| row.into_iter().flatten().collect()).collect()
}
