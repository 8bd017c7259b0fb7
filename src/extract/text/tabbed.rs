//! Tables whose cells are parted by tabs.

use std::ops::Range;

use super::line::Line;
use super::{Found, inline, runs};
use crate::document::{Cell, Table};
use crate::extract::value::{is_figure, is_key, is_list_mark};

/// The longest line without tabs that can be a band row, which names the rows below it.
const BAND_ROW_LENGTH: usize = 40;

type Row<'a> = Vec<Line<'a>>;

pub fn find(lines: &[Line<'_>]) -> Vec<Found> {
    let without_titles = |run: Range<usize>| {
        // A spreadsheet pads its titles and notes with tabs.
        let is_title = |line: &&Line<'_>| !line.text.starts_with('\t') && filled(&cells(**line)).count() < 2;
        let start = run.start + lines[run.clone()].iter().take_while(is_title).count();
        start..run.end - lines[start..run.end].iter().rev().take_while(is_title).count()
    };
    let runs = runs(lines, end_of_run).map(without_titles);
    runs.filter_map(|run| Some(Found { table: table(&lines[run.clone()])?, lines: run })).collect()
}

fn cells(line: Line<'_>) -> Row<'_> {
    line.split(|character| character == '\t').map(Line::trim).collect()
}

fn filled<'a, 'b>(row: &'b [Line<'a>]) -> impl Iterator<Item = &'b Line<'a>> {
    row.iter().filter(|cell| !cell.is_blank())
}

fn tabs(line: &Line<'_>) -> usize {
    line.text.matches('\t').count()
}

fn is_row(line: &Line<'_>) -> bool {
    if tabs(line) == 0 {
        return false;
    }
    let row = cells(*line);
    match filled(&row).collect::<Vec<_>>().as_slice() {
        [] => false,
        [only] => row.len() > 2 && (only.text.len() <= BAND_ROW_LENGTH || line.text.ends_with('\t')),
        [first, _] => !is_key(first.text) && !is_list_mark(first.text),
        [first, rest @ ..] => !is_key(first.text) || rest.iter().all(|cell| is_figure(cell.text)),
    }
}

fn has_figures(line: &Line<'_>) -> bool {
    cells(*line).iter().any(|cell| is_figure(cell.text))
}

/// Rows run on over blank lines and a band row when the next one is data of the same width.
fn end_of_run(lines: &[Line<'_>], start: usize) -> usize {
    let mut end = start;
    while lines.get(end).is_some_and(is_row) {
        let last = &lines[end];
        end += 1;
        if lines.get(end).is_some_and(is_row) {
            continue;
        }
        let mut ahead =
            lines.iter().enumerate().skip(end).take(4).filter(|(_, line)| !line.is_blank() && !line.is_rule());
        let is_band_row =
            |(index, line): &(usize, &Line<'_>)| *index == end && tabs(line) == 0 && line.text.len() <= BAND_ROW_LENGTH;
        let next = ahead.next().and_then(|first| if is_band_row(&first) { ahead.next() } else { Some(first) });
        let resumes = |next: &Line<'_>| {
            let same_width = tabs(next) == tabs(last) && tabs(next) > 1;
            is_row(next) && same_width && (has_figures(next) || !has_figures(last)) && !repeats(next, &lines[start])
        };
        end = next.filter(|(_, next)| resumes(next)).map_or(end, |(index, _)| index);
    }
    end
}

/// Whether a line opens with the same words as the first row, as the heading of a second table does.
fn repeats(line: &Line<'_>, first: &Line<'_>) -> bool {
    let corner = first.text.split('\t').next();
    corner == line.text.split('\t').next() && corner.is_some_and(|corner| !corner.is_empty() && !is_figure(corner))
}

fn table(lines: &[Line<'_>]) -> Option<Table> {
    let mut rows: Vec<Row<'_>> =
        lines.iter().filter(|line| !line.is_blank() && !line.is_rule()).map(|line| cells(*line)).collect();
    if rows.iter().filter(|row| filled(row).count() > 1).count() < 2 {
        return None;
    }
    if is_padded(&rows) {
        rows.iter_mut().for_each(|row| row.retain(|cell| !cell.is_blank()));
    }
    let cells = rows.iter().enumerate().flat_map(|(row, cells)| {
        let filled = cells.iter().enumerate().filter(|(_, cell)| !cell.is_blank());
        filled.map(move |(col, cell)| Cell::new(row, col, inline::cell(*cell)))
    });
    Some(Table { cells: cells.collect() })
}

/// Whether tabs were repeated to line the columns up: the rows differ in their tabs, but not in their cells.
fn is_padded(rows: &[Row<'_>]) -> bool {
    let used = |row: &Row<'_>| row.iter().rposition(|cell| !cell.is_blank());
    rows.windows(2).all(|pair| filled(&pair[0]).count() == filled(&pair[1]).count())
        && rows.windows(2).any(|pair| pair[0].len() != pair[1].len() && used(&pair[0]) != used(&pair[1]))
}
