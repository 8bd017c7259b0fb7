//! Grids to tables, leaving out frames and boxes that only arrange a page.

use std::collections::HashSet;

use super::draft::{Draft, DraftCell};
use super::grid::{Grid, grids};
use super::phrase::{is_figure, phrases};
use super::spread::{lacks_verticals, spread};
use super::stacked::unstack;
use super::typed::is_row_of_values;
use crate::extract::pdf::layout::line::lines;

use crate::extract::pdf::geometry::{Rect, Span};
use crate::extract::pdf::layout::rulings::Rulings;
use crate::extract::pdf::layout::word::Word;
use crate::extract::pdf::layout::{Inset, Sheet};

/// More grids than this on a page are a drawing; the largest are kept.
const MOST_GRIDS: usize = 300;
/// A box across a whole grid that holds this many words is prose.
const PROSE_WORDS: usize = 40;

/// Takes the words of ruled tables out of a sheet.
pub fn take_ruled(sheet: &mut Sheet, rulings: &Rulings) -> Vec<Inset> {
    let mut tables: Vec<Inset> = Vec::new();
    let grids = grids(rulings);
    for grid in grids.iter().skip(grids.len().saturating_sub(MOST_GRIDS)) {
        let inner: Vec<Rect> = tables.iter().map(|table| table.rect).filter(|&rect| grid.rect().covers(rect)).collect();
        for part in parts(fill(grid, &mut sheet.words), &inner, &mut sheet.words) {
            let part = spread(without_blank_ends(part), &grid.xs);
            if is_table(&part) && !lacks_verticals(&part) && !heads_unruled_rows(&part, &sheet.words) {
                tables.push(unstack(part).finish(sheet.frame, &sheet.place));
            } else {
                sheet.words.extend(part.into_words());
            }
        }
    }
    tables
}

/// The boxes of those grids that have several columns and no grid inside them.
pub fn innermost_boxes(rulings: &Rulings) -> Vec<Rect> {
    let grids = grids(rulings);
    let grids = &grids[grids.len().saturating_sub(MOST_GRIDS)..];
    let is_innermost = |index: usize| !grids[..index].iter().any(|inner| grids[index].rect().covers(inner.rect()));
    let tables =
        (0..grids.len()).filter(|&index| grids[index].xs.len() > 2 && is_innermost(index)).map(|index| &grids[index]);
    tables.flat_map(|grid| grid.boxes.iter().map(|extent| grid.rect_of(extent))).collect()
}

fn fill(grid: &Grid, words: &mut Vec<Word>) -> Vec<DraftCell> {
    let empty = |extent| DraftCell { rect: grid.rect_of(extent), extent: Clone::clone(extent), words: Vec::new() };
    let mut cells: Vec<DraftCell> = grid.boxes.iter().map(empty).collect();
    let area = grid.rect();
    for word in words.extract_if(.., |word| area.holds_middle_of(word.rect) && grid.box_at(word.rect).is_some()) {
        if let Some(index) = grid.box_at(word.rect) {
            cells[index].words.push(word);
        }
    }
    cells
}

/// Cuts a grid at each box that holds prose or an `inner` table, and gives the words of those rows back.
fn parts(cells: Vec<DraftCell>, inner: &[Rect], free: &mut Vec<Word>) -> Vec<Draft> {
    let filled = cells.iter().filter(|cell| !cell.words.is_empty());
    let width = filled.map(|cell| cell.rect.x).reduce(Span::union).unwrap_or_default().length();
    let is_layout = |cell: &&DraftCell| {
        inner.iter().any(|&table| cell.rect.holds_middle_of(table))
            || cell.rect.x.length() > 0.9 * width && (cell.words.len() >= PROSE_WORDS || is_tall(cell))
    };
    let cuts: Vec<Span> = cells.iter().filter(is_layout).map(|cell| cell.rect.y).collect();
    let mut parts: Vec<Draft> = std::iter::repeat_with(Draft::default).take(cuts.len() + 1).collect();
    for cell in cells {
        if cuts.iter().any(|cut| cut.overlap(cell.rect.y) > 0.0) {
            free.extend(cell.words);
        } else {
            parts[cuts.iter().filter(|cut| cut.start < cell.rect.y.start).count()].cells.push(cell);
        }
    }
    parts
}

/// Its words take up five lines or more.
fn is_tall(cell: &DraftCell) -> bool {
    let height = cell.words.iter().map(|word| word.rect.y).reduce(Span::union).unwrap_or_default().length();
    cell.words.first().is_some_and(|word| height > 5.5 * word.size())
}

/// A table has words side by side in separate boxes, and is not the mostly empty mesh of a chart.
fn is_table(draft: &Draft) -> bool {
    let filled = draft.filled();
    let leftmost_end = filled.clone().map(|cell| cell.extent.columns.end).min();
    let rightmost_start = filled.clone().map(|cell| cell.extent.columns.start).max();
    let used_rows: HashSet<usize> = filled.clone().map(|cell| cell.extent.rows.start).collect();
    let boxes = draft.cells.iter().filter(|cell| used_rows.contains(&cell.extent.rows.start) && cell.is_real()).count();
    leftmost_end.zip(rightmost_start).is_some_and(|(end, start)| end <= start) && 4 * filled.count() > boxes
}

/// Drops the empty rows above and below the words, such as those of a running header that touches the table.
fn without_blank_ends(mut draft: Draft) -> Draft {
    let used = draft.filled().map(|cell| cell.rect.y).reduce(Span::union).unwrap_or_default();
    draft.cells.retain(|cell| cell.rect.y.overlap(used) > 0.0);
    draft
}

/// Only the heading is boxed, and the figures stand free right under it.
fn heads_unruled_rows(draft: &Draft, free: &[Word]) -> bool {
    let Rect { x, y } = draft.rect();
    let is_under = |word: &&Word| {
        x.covers(word.rect.x) && Span::new(y.end, y.end + 1.8 * word.size()).contains(word.rect.y.middle())
    };
    !draft.filled().any(|cell| is_figure(&cell.words))
        && lines(free.iter().filter(is_under).cloned().collect())
            .iter()
            .any(|line| is_row_of_values(line) && phrases(line).len() > 2)
}
