//! Finds the lines of a table's heading, and tells them from the caption and the prose above.

use std::cmp::Reverse;

use super::columns::{Columns, Role};
use super::shape::Shape;

/// The most lines above the first value that a heading, and the blank lines under it, take up.
pub const REACH: usize = 16;

/// The most blank lines and rules between the heading and the body.
const SPACERS: usize = 3;

/// The most misalignment of a line that stands alone at the top of a heading.
const SLACK: f32 = 6.0;

/// Adds the heading at the end of `above` to the columns, and returns its lines from the top.
pub fn read<'a>(above: &[Shape<'a>], columns: &mut Columns<'a>) -> Vec<usize> {
    let candidates = candidates(above);
    let Some(top) = candidates.iter().position(|&line| spreads(&above[line], columns)) else { return Vec::new() };
    let mut lines = candidates[top..].to_vec();
    if !names_columns(lines.iter().map(|&line| &above[line]), columns) {
        return Vec::new();
    }
    // The fullest lines say most about where the columns are.
    lines.sort_by_key(|&line| Reverse((above[line].fields.len(), line)));
    for &line in &lines {
        columns.add(line, &above[line], Role::Heading);
    }
    for &line in candidates[..top].iter().rev() {
        if !tops_a_column(line, &above[line], columns) {
            break;
        }
        columns.add(line, &above[line], Role::Heading);
        lines.push(line);
    }
    lines.sort_unstable();
    lines
}

pub fn is_caption(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let Some(first) = words.next() else { return false };
    let is_label = ["table", "tab.", "figure", "note", "notes"].iter().any(|label| first.eq_ignore_ascii_case(label));
    let is_section = first.starts_with(|c: char| c.is_ascii_digit()) && first.matches('.').count() > 1;
    (is_label || is_section) && words.next().is_some() && !line.trim().contains("    ")
}

/// The unbroken run of lines that could be a heading, from the top.
fn candidates(above: &[Shape<'_>]) -> Vec<usize> {
    let spacers = above.iter().rev().take(SPACERS).take_while(|shape| shape.is_spacer()).count();
    let is_sentence = |shape: &Shape<'_>| {
        shape.fields.len() == 1 && shape.words.len() > 3 && shape.line.text.trim_end().ends_with('.')
    };
    let could_head = |shape: &Shape<'_>| shape.is_tabular() && !is_caption(shape.line.text) && !is_sentence(shape);
    let mut lines = Vec::new();
    for line in (0..above.len() - spacers).rev() {
        // A blank line is inside the heading when all below it only finishes what is above it, as units do.
        let is_unfinished = || lines.iter().all(|&below: &usize| above[below].pieces().all(|piece| piece.continues()));
        if could_head(&above[line]) {
            lines.push(line);
        } else if !(above[line].is_spacer() && lines.last() == Some(&(line + 1)) && is_unfinished()) {
            break;
        }
    }
    lines.reverse();
    lines
}

/// Whether a line has words over several columns, and none far outside the table.
fn spreads(shape: &Shape<'_>, columns: &Columns<'_>) -> bool {
    let is_numbered_title = shape.fields.len() == 2 && shape.line.text.trim_start().starts_with(char::is_numeric);
    let is_over_table = columns.extent().zip(shape.extent()).is_some_and(|(table, line)| table.gap(line) < 0.0);
    shape.fields.len() > 1 && !is_numbered_title && is_over_table
}

/// Whether at least half of the columns have words over them.
fn names_columns<'s, 'a: 's>(lines: impl Iterator<Item = &'s Shape<'a>>, columns: &Columns<'_>) -> bool {
    let pieces: Vec<_> = lines.flat_map(Shape::pieces).collect();
    let named = columns.0.iter().filter(|column| pieces.iter().any(|piece| piece.extent.gap(column.extent) < SLACK));
    named.count() * 2 >= columns.0.len().max(3)
}

/// Whether a lone piece of text is the first line of a column's heading, or spans a few columns.
fn tops_a_column(line: usize, shape: &Shape<'_>, columns: &Columns<'_>) -> bool {
    let (Some(table), Some(extent)) = (columns.extent(), shape.extent()) else { return false };
    let placements = columns.fit(line, shape, Role::Heading);
    let [placement] = placements.as_slice() else { return false };
    let Some(column) = columns.0.get(placement.columns.start).filter(|_| placement.cost <= SLACK) else { return false };
    let below = column.entries.iter().filter(|entry| entry.line > line).min_by_key(|entry| entry.line);
    let is_continued = below.is_some_and(|entry| entry.piece.continues());
    let is_centred_title = (table.centre() - extent.centre()).abs() < SLACK && shape.words.len() > 3;
    match (placement.columns.start, placement.columns.len()) {
        (_, 0) => false,
        // What starts at the margin is more often a title.
        (0, 1) => is_continued && shape.words.len() <= 2,
        (_, 1) => is_continued || extent.width() <= column.extent.width() + SLACK,
        (_, span) => span < columns.0.len() && !is_centred_title && extent.left > table.left,
    }
}
