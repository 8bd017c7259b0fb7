//! Tables without vertical rulings.

use super::draft::{Draft, DraftCell};
use super::grid::Extent;
use super::heading;
use super::phrase::phrases;
use super::typed::{Typed, is_row_of_values, is_ruled_between, type_out};
use crate::extract::aligned::{self, Grid, Slot};
use crate::extract::pdf::geometry::Rect;
use crate::extract::pdf::layout::line::{Line, WIDE_GAP};
use crate::extract::pdf::layout::rulings::Ruling;
use crate::extract::pdf::layout::word::Word;

/// Takes the lines of aligned tables out of `lines`.
pub fn take_aligned(lines: &mut Vec<Line>, rulings: &[Ruling]) -> Vec<Draft> {
    let typed = type_out(lines, rulings);
    let mut drafts = Vec::new();
    for grid in aligned::find(&typed.iter().map(Typed::line).collect::<Vec<_>>()).into_iter().rev() {
        let taken = typed[grid.lines.start].index..=typed[grid.lines.end - 1].index;
        if is_convincing(&grid, &lines[taken.clone()], rulings) {
            drafts.push(draft(grid, &typed, lines, rulings));
            lines.drain(taken);
        }
    }
    drafts
}

/// Much else lines up. Loosely set prose has few wide gaps, and the scales of a chart leave most columns empty. Labels
/// with their values make two columns, so those need several rows of figures, and a ruling.
fn is_convincing(grid: &Grid, lines: &[Line], rulings: &[Ruling]) -> bool {
    let columns = grid.slots.iter().map(|slot| slot.columns.end).max().unwrap_or(0);
    let rows: Vec<&Line> = lines.iter().filter(|line| is_row_of_values(line)).collect();
    let is_full = |row: &&Line| {
        let filled = phrases(row).len();
        2 * filled > columns && (rows.len() > 2 || 2 * row.phrases(WIDE_GAP).count() > filled)
    };
    let is_ruled = || lines.array_windows().any(|[above, below]| is_ruled_between(above, below, rulings));
    rows.iter().any(is_full) && (columns > 2 || rows.len() > 1 && is_ruled())
}

fn draft(grid: Grid, typed: &[Typed], lines: &[Line], rulings: &[Ruling]) -> Draft {
    let cell = |Slot { rows, columns, parts }| {
        let words: Vec<Word> =
            parts.iter().flat_map(|part| typed[part.line].words(&part.bytes, lines)).cloned().collect();
        let rect = words.iter().map(|word| word.rect).reduce(Rect::union).unwrap_or_default();
        DraftCell { extent: Extent { rows, columns }, rect, words }
    };
    let mut cells: Vec<DraftCell> = grid.slots.into_iter().map(cell).collect();
    let depth = heading::depth(&cells, grid.heading_rows, rulings);
    let mut body = cells.split_off(cells.partition_point(|cell| cell.extent.rows.start < depth));
    narrow_band_rows(&mut body);
    heading::widen_to_rules(&mut cells, &body, rulings);
    Draft { cells: heading::stacked(cells, depth).into_iter().chain(body).collect() }
}

/// A label that ends before the second column starts stands in the first.
fn narrow_band_rows(body: &mut [DraftCell]) {
    let others = body.iter().filter(|cell| cell.extent.columns.start > 0);
    let edge = others.map(|cell| cell.rect.x.start).fold(f32::MAX, f32::min);
    for label in body.iter_mut().filter(|cell| cell.extent.columns.start == 0 && cell.rect.x.end < edge) {
        label.extent.columns = 0..1;
    }
}
