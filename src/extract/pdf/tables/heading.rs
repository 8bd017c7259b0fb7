//! The heading of a table without vertical rulings: wrapped names, and names that span columns.

use std::ops::Range;

use super::aligned::Area;
use super::columns::Columns;
use super::draft::DraftCell;

/// The cells of the heading lines, numbered from row 0.
pub fn cells(area: &Area<'_>, lines: Range<usize>, columns: &Columns) -> Vec<DraftCell> {
    let mut cells: Vec<DraftCell> = Vec::new();
    for index in lines.clone() {
        let parsed = &area.lines[index];
        let mut row: Vec<DraftCell> =
            columns.fit(parsed).iter().map(|phrase| columns.cell(parsed.line, phrase, 0)).collect();
        if index + 1 < lines.end {
            widen_to_rules(&mut row, area, index, columns);
        }
        for mut cell in row {
            match cells.iter_mut().rfind(|above| above.shares_columns_with(&cell)) {
                Some(above) if above.extent.columns == cell.extent.columns || above.rect.y == cell.rect.y => {
                    above.words.append(&mut cell.words);
                }
                _ => cells.push(cell),
            }
        }
    }
    stack(&mut cells);
    cells
}

/// A rule under one name shows which columns it spans.
fn widen_to_rules(row: &mut [DraftCell], area: &Area<'_>, line: usize, columns: &Columns) {
    for rule in area.rulings_above(line + 1) {
        let spanned = columns.within(rule.span);
        let mut named = row.iter_mut().filter(|cell| cell.rect.x.overlap(rule.span) > 0.0);
        if let (Some(cell), None) = (named.next(), named.next())
            && spanned.len() > cell.extent.columns.len()
        {
            cell.extent.columns = spanned;
        }
    }
}

/// Puts each cell in the row below those above it, and stretches the lowest to the end of the heading.
fn stack(cells: &mut [DraftCell]) {
    for index in 0..cells.len() {
        let above = cells[..index].iter().filter(|above| above.shares_columns_with(&cells[index]));
        let row = above.map(|above| above.extent.rows.end).max().unwrap_or(0);
        cells[index].extent.rows = row..row + 1;
    }
    let depth = cells.iter().map(|cell| cell.extent.rows.end).max().unwrap_or(0);
    for index in 0..cells.len() {
        let below = cells[index + 1..].iter().filter(|below| below.shares_columns_with(&cells[index]));
        cells[index].extent.rows.end = below.map(|below| below.extent.rows.start).min().unwrap_or(depth);
    }
}
