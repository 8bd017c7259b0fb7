//! Ruled boxes that lie across several columns only because their row has no vertical rulings.

use super::draft::{Draft, DraftCell};
use super::grid::Extent;
use super::phrase::{is_figure, phrases};
use crate::extract::pdf::geometry::{Rect, Span};
use crate::extract::pdf::layout::line::{Line, WIDE_GAP, lines};

/// Many boxes hold figures far apart, so the rulings only group the columns and alignment has to find them.
pub fn lacks_verticals(draft: &Draft) -> bool {
    let has_columns = |line: &Line| line.phrases(WIDE_GAP).filter(|phrase| is_figure(phrase)).count() > 1;
    let is_group = |cell: &&DraftCell| cell.words.len() > 1 && lines(cell.words.clone()).iter().any(has_columns);
    4 * draft.filled().filter(is_group).count() >= draft.filled().count()
}

/// Cuts each box at the edges `xs` of its columns, if every column gets words and no phrase is cut.
pub fn spread(draft: Draft, xs: &[f32]) -> Draft {
    let cut = |cell: DraftCell| {
        let edges = &xs[cell.extent.columns.start..=cell.extent.columns.end];
        if edges.len() > 3 && fills_each_column(&cell, edges) { split(cell, edges) } else { vec![cell] }
    };
    Draft { cells: draft.cells.into_iter().flat_map(cut).collect() }
}

fn fills_each_column(cell: &DraftCell, edges: &[f32]) -> bool {
    let spans_of = |line: Line| {
        phrases(&line)
            .into_iter()
            .map(move |words| line.words[words.start].rect.x.union(line.words[words.end - 1].rect.x))
    };
    let spans: Vec<Span> = lines(cell.words.clone()).into_iter().flat_map(spans_of).collect();
    let counts = edges
        .array_windows()
        .map(|&[left, right]| spans.iter().filter(|&&span| Span::new(left, right).covers(span)).count());
    counts.clone().all(|count| count > 0) && counts.sum::<usize>() == spans.len()
}

fn split(mut cell: DraftCell, edges: &[f32]) -> Vec<DraftCell> {
    let Extent { rows, columns } = cell.extent;
    let part = |(column, &[left, right]): (usize, &[f32; 2])| DraftCell {
        extent: Extent { rows: rows.clone(), columns: column..column + 1 },
        rect: Rect { x: Span::new(left, right), y: cell.rect.y },
        words: cell.words.extract_if(.., |word| word.rect.x.middle() <= right).collect(),
    };
    columns.zip(edges.array_windows()).map(part).collect()
}
