//! Tables whose cells are parted by bars: Markdown's, and those drawn as boxes.

use super::line::Line;
use super::{Found, inline, runs};
use crate::document::{Cell, Table};
use crate::extract::typewriter::width;
use crate::extract::value::is_figure;

pub fn find(lines: &[Line<'_>]) -> Vec<Found> {
    runs(lines, end_of_run).filter_map(|run| Some(Found { table: table(&lines[run.clone()])?, lines: run })).collect()
}

fn is_bar(character: char) -> bool {
    matches!(character, '|' | '│' | '┃' | '║' | '｜')
}

fn bars(line: &Line<'_>) -> usize {
    line.text.matches(is_bar).count()
}

/// Rows run on over blank lines when the next one is data of the same width.
fn end_of_run(lines: &[Line<'_>], start: usize) -> usize {
    let mut end = start;
    while let Some(last) = lines.get(end).filter(|line| bars(line) > 0 || line.is_rule()) {
        end += 1;
        let blanks = lines[end..].iter().take(3).take_while(|line| line.is_blank()).count();
        let is_data = |next: &Line<'_>| next.is_rule() || parts(*next).iter().any(|part| is_figure(part.text.trim()));
        let opens_table = lines.get(end + blanks + 1).is_some_and(Line::is_rule);
        if blanks > 0 && !opens_table && lines.get(end + blanks).is_some_and(|n| bars(n) == bars(last) && is_data(n)) {
            end += blanks;
        }
    }
    end
}

/// What stands before, between and after the bars that are not escaped.
fn parts(line: Line<'_>) -> Vec<Line<'_>> {
    let mut previous = ' ';
    line.split(|character| std::mem::replace(&mut previous, character) != '\\' && is_bar(character)).collect()
}

fn table(lines: &[Line<'_>]) -> Option<Table> {
    let rows: Vec<_> = lines.iter().copied().filter(|line| !line.is_blank() && !is_divider(line)).collect();
    let is_ruled = lines.iter().any(|line| is_divider(line) && (bars(line) > 0 || is_box_edge(line)));
    // Without a rule, the bars may be those of |E|², which no space sets off.
    let is_spaced = |row: &Line<'_>| row.text.contains(" | ") || bars(row) > 2 && !row.text.contains(['\t', '=']);
    if rows.is_empty() || !(is_ruled || rows.iter().filter(|row| is_spaced(row)).count() > 1) {
        return None;
    }
    let is_box = lines.first().is_some_and(is_box_edge) && rows.iter().all(has_outer_bar);
    Some(if is_box { boxed(lines) } else { by_count(&rows) })
}

fn has_outer_bar(row: &Line<'_>) -> bool {
    row.text.trim_start().starts_with(is_bar)
}

/// A row of lone dashes is one of empty values.
fn is_divider(line: &Line<'_>) -> bool {
    line.is_rule() && !line.text.contains("| - |")
}

fn is_box_edge(line: &Line<'_>) -> bool {
    line.is_rule() && line.text.trim_start().starts_with(|c: char| c == '+' || ('┌'..='╬').contains(&c))
}

/// The nth cell of a row is in the nth column.
fn by_count(rows: &[Line<'_>]) -> Table {
    let is_enclosed = rows.first().is_some_and(has_outer_bar) || rows.last().is_some_and(has_outer_bar);
    let all_enclosed = is_enclosed && rows.iter().filter(|row| has_outer_bar(row)).count() * 3 > rows.len() * 2;
    let cells = rows.iter().enumerate().flat_map(|(row, line)| {
        let cells = parts(*line).into_iter().skip(usize::from(all_enclosed && has_outer_bar(line))).enumerate();
        cells.map(move |(col, cell)| Cell::new(row, col, inline::cell(cell.trim())))
    });
    Table { cells: cells.filter(|cell| !cell.text.is_blank()).collect() }
}

/// The cells of a line of a box, each with the offset of the bar that closes it.
fn box_cells(line: Line<'_>) -> Vec<(Line<'_>, usize)> {
    let mut offset = 0;
    let mut cells: Vec<_> = parts(line)
        .into_iter()
        .map(|part| {
            offset += part.text.chars().map(width).sum::<usize>() + 1;
            (part.trim(), offset)
        })
        .skip(1)
        .collect();
    cells.pop_if(|(cell, _)| cell.is_blank());
    cells
}

/// In a box, a missing bar merges two cells, and the lines between two rules may be one wrapped row.
fn boxed(lines: &[Line<'_>]) -> Table {
    let bands: Vec<Vec<_>> = lines
        .split(is_divider)
        .map(|band| band.iter().filter(|line| !line.is_blank()).map(|line| box_cells(*line)).collect())
        .collect();
    let fullest = bands.iter().flatten().max_by_key(|cells| cells.len());
    let edges: Vec<usize> = fullest.into_iter().flatten().map(|(_, edge)| *edge).collect();
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for band in &bands {
        let figures = |cells: &Vec<(Line<'_>, usize)>| cells.iter().filter(|(cell, _)| is_figure(cell.text)).count();
        let most = band.iter().map(figures).max().unwrap_or(0);
        let is_wrapped = most > 1 && band.iter().filter(|cells| figures(cells) * 2 > most).count() == 1;
        for (index, cells) in band.iter().enumerate() {
            let next = spanned(cells, &edges, rows.len());
            match rows.last_mut().filter(|row| is_wrapped && index > 0 && row.len() == next.len()) {
                Some(row) => row.iter_mut().zip(next).for_each(|(cell, more)| cell.text.append_line(&more.text)),
                None => rows.push(next),
            }
        }
    }
    Table { cells: rows.into_iter().flatten().filter(|cell| !cell.text.is_blank()).collect() }
}

fn spanned(cells: &[(Line<'_>, usize)], edges: &[usize], row: usize) -> Vec<Cell> {
    let mut col = 0;
    let place = |(text, edge): &(Line<'_>, usize)| {
        // A bar may be one character out, where the box was drawn by hand.
        let end = if cells.len() == edges.len() { 0 } else { edges.partition_point(|other| *other <= edge + 1) };
        let cell = Cell { colspan: end.saturating_sub(col).max(1), ..Cell::new(row, col, inline::cell(*text)) };
        col += cell.colspan;
        cell
    };
    cells.iter().map(place).collect()
}
