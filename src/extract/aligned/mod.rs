//! Tables that only the alignment of their words holds together, in a text file or on the page of a PDF.
//!
//! The rows of values are found first, and give the columns. The heading is then read upwards from them.

mod columns;
mod grid;
mod heading;
mod rows;
mod shape;
mod wrap;

use columns::{Columns, Role};
pub use grid::{Grid, Part, Slot};
use shape::Shape;
pub use shape::{Extent, Line};

/// The most lines between two rows of values: wrapped cells, band rows and blank lines.
const ROW_GAP: usize = 7;

/// How far a value may stand from the one above it, where a converter has shifted a row.
const DRIFT: f32 = 4.0;

/// More columns than this are not a table, but scattered text.
const MOST_COLUMNS: usize = 80;

/// The tables among some lines, in order.
pub fn find(lines: &[Line<'_>]) -> Vec<Grid> {
    let mut found: Vec<Grid> = Vec::new();
    let mut next = 0;
    while let Some(first) = (next..lines.len()).find(|&index| is_row_of_values(lines[index])) {
        let data = data_rows(lines, first);
        let last = data.last().copied().unwrap_or(first);
        let floor = found.last().map_or(0, |found| found.lines.end).max(first.saturating_sub(heading::REACH));
        let shapes: Vec<_> = lines[floor..lines.len().min(last + ROW_GAP)].iter().copied().map(Shape::new).collect();
        let data: Vec<_> = data.iter().map(|index| index - floor).collect();
        let table = table(&shapes, &data).filter(|grid| grid.holds_all_of(&shapes)).map(|grid| grid.moved_down(floor));
        next = table.as_ref().map_or(last + 1, |found| found.lines.end);
        found.extend(table);
    }
    found
}

pub fn is_row_of_values(line: Line<'_>) -> bool {
    has_gap(&line) && Shape::new(line).is_data()
}

fn has_gap(line: &Line<'_>) -> bool {
    let text = line.text.trim();
    text.contains("  ") || text.contains(['\t', '\u{a0}', '\u{3000}'])
}

/// The rows of values that line up with the one at `first`.
fn data_rows(lines: &[Line<'_>], first: usize) -> Vec<usize> {
    let mut rows = vec![first];
    let mut fullest = Shape::new(lines[first]);
    let mut last = first;
    for (index, line) in lines.iter().enumerate().skip(first + 1) {
        let shape = Shape::new(*line);
        let is_adjacent = index == last + 1;
        let is_alike = shape.fields.len() == fullest.fields.len()
            && shape.figures() > 0
            && shape.is_tabular()
            && !shape.pieces().take(1).any(|first| first.continues());
        if (shape.is_data() || is_alike && is_adjacent) && (is_adjacent || lines_up(&shape, &fullest)) {
            rows.push(index);
            last = index;
            fullest = if shape.fields.len() >= fullest.fields.len() { shape } else { fullest };
        } else if index - last >= ROW_GAP
            || opens_table(&shape, lines[index - 1])
            || !(shape.is_spacer() || can_stand_between(&shape, &fullest))
        {
            break;
        }
    }
    rows
}

/// Several names in a row after a blank line are a heading, however many more columns the table above has.
fn opens_table(shape: &Shape<'_>, above: Line<'_>) -> bool {
    shape.figures() == 0
        && shape.pieces().filter(|piece| !piece.continues()).count() >= 3
        && above.text.trim().is_empty()
}

fn lines_up(row: &Shape<'_>, other: &Shape<'_>) -> bool {
    let (fewer, more) = if row.fields.len() < other.fields.len() { (row, other) } else { (other, row) };
    let matched = fewer.pieces().filter(|piece| more.pieces().any(|above| above.extent.gap(piece.extent) < DRIFT));
    matched.count() * 4 >= fewer.fields.len() * 3
}

/// Whether a line can be wrapped text or a band row, rather than prose or the heading of the next table.
fn can_stand_between(shape: &Shape<'_>, row: &Shape<'_>) -> bool {
    let is_heading = shape.pieces().filter(|piece| !piece.continues()).count() > (row.fields.len() / 2).max(1);
    shape.is_tabular() && !is_heading && !heading::is_caption(shape.line.text)
}

fn table(shapes: &[Shape<'_>], data: &[usize]) -> Option<Grid> {
    let mut columns = Columns::default();
    let mut fullest_first = data.to_vec();
    fullest_first.sort_by_key(|&index| std::cmp::Reverse(shapes[index].fields.len()));
    for index in fullest_first {
        columns.add(index, &shapes[index], Role::Values);
        if columns.0.len() > MOST_COLUMNS {
            return None;
        }
    }
    let is_dense =
        columns.0.iter().map(|column| column.values.len()).sum::<usize>() * 3 >= data.len() * columns.0.len() * 2;
    let is_grid =
        is_dense && columns.0.len() > 2 && data.iter().filter(|&&index| shapes[index].figures() > 1).count() > 1;
    let mut body = rows::Body::read(shapes, data, columns)?;
    let heading = heading::read(&shapes[..body.lines.start], &mut body.columns);
    let start = heading.first().copied().or(is_grid.then_some(body.lines.start))?;
    Some(Grid { lines: start..body.lines.end, heading_rows: heading.len(), slots: grid::slots(&heading, &body) })
}
