//! Tables of any shape: a record for each row, or for each column of a transposed one.

mod align;
mod cell;
mod column;
mod grid;
mod layout;
mod loose;
mod row;

use column::Column;
use grid::Grid;
use layout::{Orientation, Part};
pub use loose::Loose;

use super::lex::Tokens;
use super::{Desk, Span, prose, quoted};
use crate::document::{Table, Text};

/// What one table hands on to the next, which may be its part on the next page.
#[derive(Debug, Default)]
pub struct Tables {
    count: usize,
    columns: Vec<Column>,
}

impl Tables {
    /// Reads the passage above a table, and then the table. One whose headings are in that passage joins it instead.
    pub(super) fn read(&mut self, desk: &mut Desk<'_>, table: &Table, above: &mut Text) {
        let mut grid = Grid::of(table, desk.lexer);
        let has_headings_above =
            above.as_str().trim_end().lines().next_back().is_some_and(|line| line.matches('(').count() >= 2);
        let may_run_on = self.columns.len() == grid.columns() && !has_headings_above;
        if !above.is_blank() && !may_run_on && Orientation::of(&grid) == Orientation::Headless {
            return append_rows(above, table);
        }
        prose::read(desk, self, std::mem::take(above));
        grid.passages().iter().for_each(|passage| desk.keep(passage));
        let (keeps_squares, rows) = (quoted::keeps_squares(&grid.plain_text()), grid.rows());
        grid.retain_rows(|tokens, span| !desk.transcript.quoted.take(desk.rules, tokens, span, keeps_squares));
        grid.realign();
        if let Some(lists) = layout::side_by_side(&grid) {
            return lists.iter().for_each(|list| read_as_prose(desk, list, 0..list.rows()));
        }
        match Orientation::of(&grid) {
            Orientation::Transposed => self.read_records(desk, &grid.transposed(), false),
            Orientation::Upright => self.read_records(desk, &grid, false),
            Orientation::Headless if may_run_on && grid.rows() == rows => self.read_records(desk, &grid, false),
            Orientation::Headless | Orientation::List => read_as_prose(desk, &grid, 0..grid.rows()),
        }
    }

    /// Reads a table that has come apart into lines of text.
    pub(super) fn read_loose(&mut self, desk: &mut Desk<'_>, table: &Loose, tokens: Tokens<'_>, span: &Span) {
        let mut grid = Grid::of_rows(&table.rows, span, desk.lexer);
        grid.realign_loose();
        desk.transcript.cues |= tokens.part(table.tokens.clone()).cues();
        self.read_records(desk, &if table.is_transposed { grid.transposed() } else { grid }, true);
    }

    fn read_records(&mut self, desk: &mut Desk<'_>, grid: &Grid, is_guessed: bool) {
        let mut has_rows = false;
        for part in Part::all(grid) {
            let banners_above =
                part.body.iter().take_while(|(row, is_data)| !is_data && part.headings.first() > Some(row));
            let skipped = banners_above.inspect(|(row, _)| read_as_prose(desk, grid, *row..*row + 1)).count();
            if part.has_labels(grid) || !part.headings.is_empty() && self.columns.len() != grid.columns() {
                self.count += 1;
                self.columns = column::read(desk, grid, &part.headings, self.count);
            } else {
                part.headings.iter().for_each(|row| read_as_prose(desk, grid, *row..*row + 1));
            }
            self.columns.resize_with(grid.columns(), Column::default);
            let mut rows = row::Rows::new(grid, &self.columns, self.count, is_guessed);
            for &(row, is_data) in &part.body[skipped..] {
                if is_data {
                    rows.read(desk, row);
                    has_rows = true;
                } else {
                    read_as_prose(desk, grid, row..row + 1);
                    rows.take_banner(desk, row);
                }
            }
        }
        // What follows a table is a new matter.
        if has_rows {
            desk.close_record();
            desk.context.radios.clear();
        }
    }
}

fn read_as_prose(desk: &mut Desk<'_>, grid: &Grid, rows: std::ops::Range<usize>) {
    for (all, span) in rows.filter_map(|row| grid.line(row)) {
        prose::read_tokens(desk, Tokens { text: span.passage.text.as_str(), all: &all }, &span);
    }
}

fn append_rows(passage: &mut Text, table: &Table) {
    for row in table.cells.chunk_by(|one, next| one.row == next.row) {
        for line in row.iter().flat_map(|cell| cell.text.split('\n')) {
            passage.append(&line);
            passage.push_mark('\t');
        }
        passage.push_mark('\n');
    }
    passage.push_mark('\n');
}
