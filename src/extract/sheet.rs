//! A sheet of scattered cells, from a workbook or a CSV file, to tables and paragraphs.

use std::ops::Range;

use super::value::{is_figure, is_key};
use crate::document::{Block, Cell, Table, Text};

/// The cells of a row that are not blank, from the left. There is at least one.
type Row = Vec<Cell>;

pub fn into_blocks(mut cells: Vec<Cell>) -> Vec<Block> {
    cells.retain(|cell| !cell.text.is_blank());
    cells.sort_by_key(|cell| (cell.row, cell.col));
    let mut blocks = Vec::new();
    for region in bands(rows(cells)).into_iter().flat_map(side_by_side) {
        write_region(region, &mut blocks);
    }
    blocks
}

fn rows(cells: Vec<Cell>) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for cell in cells {
        match rows.last_mut().filter(|row| row[0].row == cell.row) {
            Some(row) => row.push(cell),
            None => rows.push(vec![cell]),
        }
    }
    rows
}

fn figures(row: &[Cell]) -> usize {
    row.iter().map(|cell| cell.text.as_str()).filter(|cell| is_figure(cell) || is_error(cell)).count()
}

/// Whether a cell is a formula that failed, such as `#DIV/0!` or `#N/A`. It stands where a figure should.
fn is_error(cell: &str) -> bool {
    cell.starts_with('#') && (cell.ends_with(['!', '?']) || cell == "#N/A")
}

fn is_data(row: &[Cell]) -> bool {
    row.len() > 1 && figures(row) * 3 >= row.len() && !is_key(row[0].text.as_str())
}

fn columns(row: &[Cell]) -> Range<usize> {
    row[0].col..row.last().map_or(0, |cell| cell.col + cell.colspan)
}

/// Splits at blank rows, but for those that only space out one table, and before a second heading.
fn bands(rows: Vec<Row>) -> Vec<Vec<Row>> {
    let mut bands: Vec<Vec<Row>> = Vec::new();
    // The first row that no cell so far reaches, and the columns of the last row that had several cells.
    let (mut bottom, mut width) = (0, 0..0_usize);
    let mut rows = rows.into_iter().peekable();
    while let Some(row) = rows.next() {
        let goes_on = |row: &Row| {
            is_data(row) && columns(row).start >= width.start.saturating_sub(1) && columns(row).end <= width.end + 1
        };
        let is_band_row = row.len() == 1 && rows.peek().is_some_and(|next| goes_on(next) && next.len() > 2);
        let is_units = row.len() > 1 && row.iter().all(|cell| cell.text.as_str().starts_with(['(', '[']));
        let is_joined = row[0].row <= bottom || goes_on(&row) || is_band_row || is_units;
        bottom = row.iter().map(|cell| cell.row + cell.rowspan).fold(bottom, usize::max);
        if row.len() > 1 {
            let own = columns(&row);
            width =
                if is_joined && !width.is_empty() { width.start.min(own.start)..width.end.max(own.end) } else { own };
        } else if !is_joined {
            width = 0..0;
        }
        match bands.last_mut().filter(|_| is_joined) {
            Some(band) => band.push(row),
            None => bands.push(vec![row]),
        }
    }
    bands
}

/// Splits at an empty column where each side has its own labels: a column that only spaces out a table has figures
/// on its right.
fn side_by_side(band: Vec<Row>) -> Vec<Vec<Row>> {
    let mut cells: Vec<&Cell> = band.iter().filter(|row| row.len() > 1).flatten().collect();
    cells.sort_by_key(|cell| cell.col);
    let mut end = 0;
    let mut groups: Vec<Vec<&Cell>> = Vec::new();
    for cell in cells {
        match groups.last_mut().filter(|_| cell.col <= end) {
            Some(group) => group.push(cell),
            None => groups.push(vec![cell]),
        }
        end = end.max(cell.col + cell.colspan);
    }
    let cuts: Vec<_> =
        groups.windows(2).filter(|pair| are_apart(&pair[0], &pair[1])).map(|pair| pair[1][0].col).collect();
    if cuts.is_empty() {
        return vec![band];
    }
    let mut regions: Vec<Vec<Cell>> = vec![Vec::new(); cuts.len() + 1];
    for cell in band.into_iter().flatten() {
        regions[cuts.partition_point(|&cut| cut <= cell.col)].push(cell);
    }
    regions.into_iter().map(rows).collect()
}

/// Whether two groups of columns, each sorted from the left, are tables of their own.
fn are_apart(left: &[&Cell], right: &[&Cell]) -> bool {
    let is_table = |group: &[&Cell]| {
        group.iter().any(|cell| cell.col != group[0].col) && group.iter().any(|cell| is_figure(cell.text.as_str()))
    };
    let last_row = |group: &[&Cell]| group.iter().map(|cell| cell.row + cell.rowspan).max();
    let labels = right.iter().take_while(|cell| cell.col == right[0].col);
    let is_labelled = labels.clone().all(|cell| !is_figure(cell.text.as_str()));
    let repeats_heading = left[0].text.as_str() == right[0].text.as_str();
    let ends_elsewhere = last_row(left).zip(last_row(right)).is_some_and(|(left, right)| left.abs_diff(right) > 1);
    is_table(left) && is_table(right) && (is_labelled || repeats_heading || ends_elsewhere)
}

/// Titles, notes and `key: value` rows at the top and the foot of a region are prose.
fn write_region(mut rows: Vec<Row>, blocks: &mut Vec<Block>) {
    let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
    let margin = rows.iter().filter(|row| row.len() == widest).map(|row| row[0].col).min().unwrap_or(0);
    let is_prose = |row: &Row| match row.as_slice() {
        [only] => widest == 1 || only.rowspan == 1 && only.col <= margin,
        // Two cells of words are rather the headings of two groups of columns.
        [key, value] if widest > 3 && key.col <= margin && value.col == key.col + 1 => {
            is_key(key.text.as_str()) || value.text.as_str().contains(char::is_numeric)
        }
        _ => is_key(row[0].text.as_str()) && figures(row) < 3,
    };
    let start = rows.iter().take_while(|row| is_prose(row)).count();
    let notes = rows[start..].iter().rev().take_while(|row| is_prose(row) && !(row.len() == 2 && is_data(row))).count();
    let below = rows.split_off(rows.len() - notes);
    let body = if rows.len() - start > 1 { rows.split_off(start) } else { Vec::new() };
    blocks.extend(paragraph(&rows).into_iter().chain(table(body)).chain(paragraph(&below)));
}

fn paragraph(rows: &[Row]) -> Option<Block> {
    let mut text = Text::default();
    for row in rows {
        text.append_line(&row[0].text);
        for cell in &row[1..] {
            text.push_mark('\t');
            text.append(&cell.text);
        }
    }
    (!rows.is_empty()).then_some(Block::Paragraph(text))
}

/// Rows and columns in which no cell starts are dropped.
fn table(rows: Vec<Row>) -> Option<Block> {
    let tops: Vec<_> = rows.iter().map(|row| row[0].row).collect();
    let mut lefts: Vec<_> = rows.iter().flatten().map(|cell| cell.col).collect();
    lefts.sort_unstable();
    lefts.dedup();
    let renumber = |starts: &[usize], start: usize, span: usize| {
        let [first, end] = [start, start + span].map(|edge| starts.partition_point(|&other| other < edge));
        (first, end - first)
    };
    let cells = rows.into_iter().flatten().map(|cell| {
        let ((row, rowspan), (col, colspan)) =
            (renumber(&tops, cell.row, cell.rowspan), renumber(&lefts, cell.col, cell.colspan));
        Cell { row, col, rowspan, colspan, text: cell.text }
    });
    (!tops.is_empty()).then(|| Block::Table(Table { cells: cells.collect() }))
}
