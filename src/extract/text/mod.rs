//! Plain text and Markdown to blocks.

mod aligned;
mod exponent;
mod inline;
mod latex;
mod line;
mod markdown;
mod piped;
mod prose;
mod spaced;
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
const FINDERS: [Finder; 4] = [piped::find, tabbed::find, aligned::find, spaced::find];

/// Reads lines that end with `\n`, numbering them from `first_line`.
pub fn read(source: &str, first_line: u32) -> Vec<Block> {
    let lines = line::split(source, first_line);
    let repairs = exponent::repairs(&lines);
    let mut blocks = Vec::new();
    read_lines(&repaired(lines, &repairs), &FINDERS, &mut blocks);
    blocks
}

/// A line that a repair has emptied is dropped, as a blank one would end its table or paragraph.
fn repaired<'a>(lines: Vec<Line<'a>>, repairs: &'a [(usize, String)]) -> Vec<Line<'a>> {
    let mut repairs = repairs.iter().peekable();
    let repair = |(index, line): (usize, Line<'a>)| match repairs.next_if(|(changed, _)| *changed == index) {
        Some((_, text)) => (line.is_blank() || !text.trim().is_empty()).then_some(Line { text, ..line }),
        None => Some(line),
    };
    lines.into_iter().enumerate().filter_map(repair).collect()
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

/// The runs of lines, given where one that starts at a line ends.
fn runs(lines: &[Line<'_>], end_of_run: fn(&[Line<'_>], usize) -> usize) -> impl Iterator<Item = Range<usize>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let run = (next..lines.len()).map(|start| start..end_of_run(lines, start)).find(|run| !run.is_empty())?;
        next = run.end;
        Some(run)
    })
}
