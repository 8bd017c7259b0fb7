//! Bounds on the work that one file may cause, far above any real filing. `docs/formats.md` lists them.

use super::Error;
use crate::document::Block;

/// The greatest number of something that is read.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    pub most: usize,
    what: &'static str,
}

pub const FILE_BYTES: Limit = Limit { most: 512 << 20, what: "bytes" };
pub const TEXT_BYTES: Limit = Limit { most: 32 << 20, what: "bytes of text" };
pub const UNPACKED_BYTES: Limit = Limit { most: 128 << 20, what: "bytes of unpacked XML" };
pub const NODES: Limit = Limit { most: 2_000_000, what: "elements in one page, document or sheet" };
pub const NESTING: Limit = Limit { most: 256, what: "levels of nested elements" };
pub const EMBEDDING: Limit = Limit { most: 2, what: "levels of embedded files" };
pub const COLUMNS: Limit = Limit { most: 2_000, what: "columns in one table" };
pub const CELLS: Limit = Limit { most: 2_000_000, what: "table cells, counting those that are empty or merged" };

impl Limit {
    pub fn check(self, count: usize) -> Result<(), Error> {
        if count > self.most { Err(Error::TooLarge { most: self.most, what: self.what }) } else { Ok(()) }
    }
}

/// Holds tables to their full grids, which is what later stages lay out.
pub fn check_tables(blocks: &[Block]) -> Result<(), Error> {
    let mut cells = 0_usize;
    for block in blocks {
        if let Block::Table(table) = block {
            COLUMNS.check(table.cols())?;
            cells = cells.saturating_add(table.rows().saturating_mul(table.cols()));
        }
    }
    CELLS.check(cells)
}
