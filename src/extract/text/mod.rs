//! Plain text and Markdown to blocks.

mod aligned;
mod inline;
mod latex;
mod line;
mod markdown;
mod piped;
mod prose;
mod tabbed;

use std::ops::Range;

use crate::document::{Block, Table};
use line::Line;

/// A table, and the lines that it takes up.
struct Found {
    lines: Range<usize>,
    table: Table,
}

/// Finds the tables of one kind among some lines, in order.
type Finder = fn(&[Line<'_>]) -> Vec<Found>;

/// From the most explicit kind to the least. Each sees only the lines that those before it left.
const FINDERS: [Finder; 3] = [piped::find, tabbed::find, aligned::find];

/// Reads lines that end with `\n`, numbering them from `first_line`.
pub fn read(source: &str, first_line: u32) -> Vec<Block> {
    let mut blocks = Vec::new();
    read_lines(&line::split(source, first_line), &FINDERS, &mut blocks);
    blocks
}

fn read_lines(lines: &[Line<'_>], finders: &[Finder], blocks: &mut Vec<Block>) {
    let Some((find, later)) = finders.split_first() else { return prose::read(lines, blocks) };
    let mut next = 0;
    for found in find(lines) {
        read_lines(&lines[next..found.lines.start], later, blocks);
        blocks.push(Block::Table(found.table));
        next = found.lines.end;
    }
    read_lines(&lines[next..], later, blocks);
}
