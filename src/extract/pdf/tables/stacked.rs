//! Ruled rows that hold several rows of data, with no ruling between them.

use super::draft::{Draft, DraftCell};
use super::grid::Extent;
use super::phrase::is_figure;
use crate::extract::pdf::geometry::{Rect, Span};
use crate::extract::pdf::layout::line::{Line, lines};

/// Cuts each such row apart. A cell with one entry for all of the new rows spans them.
pub fn unstack(draft: Draft) -> Draft {
    let row_count = draft.cells.iter().map(|cell| cell.extent.rows.end).max().unwrap_or(0);
    let mut rows: Vec<Vec<Vec<Line>>> = vec![Vec::new(); row_count];
    for cell in draft.filled().filter(|cell| cell.extent.rows.len() == 1) {
        rows[cell.extent.rows.start].push(lines(cell.words.clone()));
    }
    let cuts: Vec<Vec<f32>> = rows.iter().map(|row| cuts(row)).collect();
    let mut first_rows = vec![0];
    for row in &cuts {
        first_rows.push(first_rows[first_rows.len() - 1] + row.len() + 1);
    }
    let cut_apart = |mut cell: DraftCell| {
        let Extent { rows, .. } = cell.extent.clone();
        cell.extent.rows = first_rows[rows.start]..first_rows[rows.end];
        if rows.len() == 1 { split(cell, &cuts[rows.start]) } else { vec![cell] }
    };
    Draft { cells: draft.cells.into_iter().flat_map(cut_apart).collect() }
}

/// The heights at which to cut a row, given the lines of its filled cells.
fn cuts(cells: &[Vec<Line>]) -> Vec<f32> {
    let mut lists: Vec<Vec<Span>> =
        cells.iter().map(|cell| listed_figures(cell)).filter(|list| list.len() > 1).collect();
    lists.sort_by_key(Vec::len);
    let Some(longest) = lists.last().cloned() else { return paragraph_breaks(cells) };
    let is_level = |figure: &Span| longest.iter().any(|other| other.overlap(*figure) > 0.7 * figure.length());
    lists.retain(|list| 2 * list.iter().filter(|figure| is_level(figure)).count() > list.len());
    // Two lines in a few cells are more often one value in two units than two rows.
    let is_stacked = match longest.len() {
        2 => lists.len() >= 2 && 2 * lists.len() >= cells.len(),
        count => {
            lists.len() >= 2 && 2 * lists.len() >= cells.len().min(6)
                || cells.iter().filter(|cell| cell.len() >= count).count() >= 2
        }
    };
    if !is_stacked {
        return Vec::new();
    }
    let all = lines(cells.iter().flatten().flat_map(|line| line.words.clone()).collect());
    let has_figure = |line: &Line| lists.iter().flatten().any(|figure| line.y.contains(figure.middle()));
    let mut cuts = Vec::new();
    let mut row_has_figure = all.first().is_some_and(has_figure);
    let last_figure = lists.iter().flatten().map(|figure| figure.start).fold(f32::MIN, f32::max);
    for [above, line] in all.array_windows() {
        let starts_small = line.words[0].text.starts_with(|c: char| c.is_lowercase() || c == '(');
        let is_wrapped =
            starts_small || line.y.overlap(above.y) > 0.15 * line.size() || line.y.start > last_figure + 1.0;
        if !is_wrapped || row_has_figure && has_figure(line) && line.y.overlap(above.y) < 0.3 * line.size() {
            cuts.push(above.y.middle().midpoint(line.y.middle()));
            row_has_figure = false;
        }
        row_has_figure |= has_figure(line);
    }
    cuts
}

/// The heights of a cell's lines if they are figures, each whole: `2402-` wraps, and `(3.7 dBi)` explains.
fn listed_figures(cell: &[Line]) -> Vec<Span> {
    let is_whole = |line: &&Line| {
        let (first, last) = (&line.words[0].text, &line.words[line.words.len() - 1].text);
        is_figure(&line.words)
            && !first.starts_with(['(', '±', '~', '/'])
            && (last.len() <= 3 && line.words.len() == 1 || !last.ends_with(['-', '–', '~', '/', ',', '±']))
    };
    let figures: Vec<Span> = cell.iter().filter(is_whole).map(|line| line.y).collect();
    if 4 * figures.len() >= 3 * cell.len() { figures } else { Vec::new() }
}

/// Blank lines that run across a row of three or more cells, each with text on both sides.
fn paragraph_breaks(cells: &[Vec<Line>]) -> Vec<f32> {
    if cells.len() < 3 || cells.iter().any(|cell| cell.len() < 2) {
        return Vec::new();
    }
    let mut heights: Vec<Span> = cells.iter().flatten().map(|line| line.y).collect();
    heights.sort_by(|a, b| a.start.total_cmp(&b.start));
    let blanks = heights.array_windows().filter(|[above, below]| below.start - above.end > 0.8 * below.length());
    let breaks: Vec<f32> = blanks.map(|[above, below]| above.end.midpoint(below.start)).collect();
    let goes_on = |cell: &Vec<Line>| cell.last().zip(breaks.last()).is_some_and(|(line, &last)| line.y.start > last);
    if cells.iter().all(goes_on) && cells.iter().any(|cell| cell.len() > 4) { breaks } else { Vec::new() }
}

fn split(cell: DraftCell, cuts: &[f32]) -> Vec<DraftCell> {
    if cuts.is_empty() || is_shared(&cell, cuts) {
        return vec![cell];
    }
    let edges: Vec<f32> =
        [cell.rect.y.start].into_iter().chain(cuts.iter().copied()).chain([cell.rect.y.end]).collect();
    let part = |(row, &[top, bottom]): (usize, &[f32; 2])| DraftCell {
        extent: Extent { rows: row..row + 1, columns: cell.extent.columns.clone() },
        rect: Rect { x: cell.rect.x, y: Span::new(top, bottom) },
        words: Vec::new(),
    };
    let mut parts: Vec<DraftCell> = cell.extent.rows.clone().zip(edges.array_windows()).map(part).collect();
    for word in cell.words {
        parts[cuts.partition_point(|&cut| cut < word.rect.y.middle())].words.push(word);
    }
    parts
}

/// One line, or a name wrapped over fewer lines than there are rows.
fn is_shared(cell: &DraftCell, cuts: &[f32]) -> bool {
    match lines(cell.words.clone()).as_slice() {
        [] => false,
        [_] => true,
        lines => {
            lines.len() <= cuts.len().min(3)
                && listed_figures(lines).is_empty()
                && lines.array_windows().all(|[above, below]| below.y.start - above.y.end < 0.5 * below.size())
        }
    }
}
