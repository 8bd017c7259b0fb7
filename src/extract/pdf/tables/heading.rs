//! The heading of a table without vertical rulings: names that wrap, and names that a ruling shows to span columns.

use super::draft::DraftCell;
use crate::extract::pdf::geometry::{Rect, Span};
use crate::extract::pdf::layout::rulings::{Ruling, within};

/// How many rows the heading has. The first row of figures is its last, such as years or distances, if a ruling stands
/// under that row and none over it or under the next.
pub fn depth(cells: &[DraftCell], named: usize, rulings: &[Ruling]) -> usize {
    let row = |number: usize| {
        cells.iter().filter(|cell| cell.extent.rows == (number..number + 1)).map(|cell| cell.rect).reduce(Rect::union)
    };
    let is_ruled_under = |number: usize| {
        let (upper, lower) = (row(number)?, row(number + 1)?);
        let between = within(rulings, Span::new(upper.y.middle(), lower.y.middle()));
        Some(between.iter().map(|rule| rule.span.overlap(lower.x).max(0.0)).sum::<f32>() > 0.8 * lower.x.length())
    };
    let around = [named.checked_sub(1), Some(named), Some(named + 1)].map(|number| is_ruled_under(number?));
    let is_merged = cells.iter().any(|cell| cell.extent.rows.start == named && cell.extent.rows.len() > 1);
    named + usize::from(around == [Some(false), Some(true), Some(false)] && !is_merged)
}

/// A rule under one name, with further names under it, shows which columns it spans.
pub fn widen_to_rules(heading: &mut [DraftCell], body: &[DraftCell], rulings: &[Ruling]) {
    let last_line = heading.iter().map(|cell| cell.rect.y.middle()).fold(f32::MIN, f32::max);
    for row in heading.chunk_by_mut(|a, b| a.extent.rows == b.extent.rows) {
        let Rect { y, .. } = row[0].rect;
        for rule in within(rulings, Span { start: y.middle(), end: last_line.min(y.end + y.length()) }) {
            let ruled =
                body.iter().filter(|cell| cell.extent.columns.len() == 1 && rule.span.contains(cell.rect.x.middle()));
            let columns = ruled.map(|cell| cell.extent.columns.start);
            let Some(spanned) = columns.clone().min().zip(columns.max()).map(|(first, last)| first..last + 1) else {
                continue;
            };
            let is_over = |cell: &&mut DraftCell| {
                cell.rect.x.overlap(rule.span) > 0.0
                    || cell.extent.columns.clone().any(|column| spanned.contains(&column))
            };
            let mut named = row.iter_mut().filter(is_over);
            if let (Some(cell), None) = (named.next(), named.next())
                && spanned.len() > cell.extent.columns.len()
            {
                cell.extent.columns = spanned;
            }
        }
    }
}

/// Joins the lines of each name, puts it in the row below those above it, and stretches the lowest down to the body.
pub fn stacked(heading: Vec<DraftCell>, depth: usize) -> Vec<DraftCell> {
    let mut cells: Vec<DraftCell> = Vec::new();
    for mut cell in heading {
        if let Some(above) = cells.iter_mut().rfind(|above| above.shares_columns_with(&cell))
            && above.extent.columns == cell.extent.columns
        {
            above.words.append(&mut cell.words);
            continue;
        }
        let above = cells.iter().filter(|above| above.shares_columns_with(&cell));
        let row = above.map(|above| above.extent.rows.end).max().unwrap_or(0);
        cell.extent.rows = row..row + 1;
        cells.push(cell);
    }
    for index in 0..cells.len() {
        let below = cells[index + 1..].iter().filter(|below| below.shares_columns_with(&cells[index]));
        cells[index].extent.rows.end = below.map(|below| below.extent.rows.start).min().unwrap_or(depth);
    }
    cells
}
