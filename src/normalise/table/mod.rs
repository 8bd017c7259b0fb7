//! Tables of any shape: a record for each row, or for each column of a transposed one.

mod align;
mod cell;
mod column;
mod grid;
mod layout;
mod loose;
mod row;
mod total;

use column::Column;
use grid::Grid;
use layout::{Layout, Part};
pub use loose::Loose;

use super::lex::Tokens;
use super::{Reader, quoted};
use crate::annotated::{Figure, Radio, Role, Span};
use crate::document::{Table, Text};
use crate::rules::{Cue, Cues};
use crate::units::Dimension;

/// A table takes its radio from a heading at most this many sentences above it.
const HEADING_REACH: usize = 3;

#[derive(Debug, Default)]
pub struct State {
    count: usize,
    /// The columns of the last table, for a part of it on the next page.
    columns: Vec<Column>,
}

impl Reader<'_> {
    /// Reads the passage above a table, and then the table. One whose headings are in that passage joins it instead.
    pub(super) fn read_table(&mut self, table: &Table, above: &mut Text) {
        let mut grid = Grid::of(table, self.lexer);
        if lists_instruments(&grid) {
            return;
        }
        let has_headings_above =
            above.as_str().trim_end().lines().next_back().is_some_and(|line| line.matches('(').count() >= 2);
        let may_run_on = self.tables.columns.len() == grid.columns() && !has_headings_above;
        if !above.is_blank() && !may_run_on && Layout::of(&grid) == Layout::Headless {
            return append_rows(above, table);
        }
        self.read_passage(std::mem::take(above));
        let keeps_squares = quoted::keeps_squares(&grid.plain_text());
        let mut is_quoted = false;
        grid.retain_rows(|tokens, span| {
            let is_taken = self.take_quoted(tokens, span, keeps_squares);
            is_quoted |= is_taken;
            !is_taken
        });
        self.quoted.is_near = is_quoted;
        grid.realign();
        if let Some(lists) = layout::side_by_side(&grid) {
            return lists.iter().for_each(|list| (0..list.rows()).for_each(|row| self.read_as_prose(list, row)));
        }
        match Layout::of(&grid) {
            Layout::Transposed => self.read_records(&grid.transposed()),
            Layout::Upright => self.read_records(&grid),
            Layout::Headless if self.tables.columns.len() == grid.columns() && !is_quoted => self.read_records(&grid),
            Layout::Headless | Layout::List => (0..grid.rows()).for_each(|row| self.read_as_prose(&grid, row)),
        }
    }

    /// Reads a table that has come apart into lines of text.
    pub(super) fn read_loose(&mut self, table: &Loose, span: &Span) {
        let first_record = self.device.records.len();
        let mut grid = Grid::of_rows(&table.rows, span, self.lexer);
        grid.realign_loose();
        self.read_records(&if table.is_transposed { grid.transposed() } else { grid });
        self.device.records[first_record..].iter_mut().for_each(|record| record.is_guessed = true);
    }

    fn read_as_prose(&mut self, grid: &Grid, row: usize) {
        if let Some((all, span)) = grid.line(row) {
            self.read_prose(Tokens { text: span.passage.text.as_str(), all: &all }, &span);
        }
    }

    fn read_records(&mut self, grid: &Grid) {
        let first_figure = self.device.figures.len();
        let mut radio = self.prose.radio(HEADING_REACH);
        for part in Part::all(grid) {
            if part.has_labels(grid) {
                self.tables.count += 1;
                self.tables.columns = self.read_headings(grid, &part.headings, self.tables.count);
            }
            let mut rows = row::Rows::new(grid, std::mem::take(&mut self.tables.columns), self.tables.count);
            for (row, is_data) in part.body {
                if is_data {
                    self.read_row(&mut rows, row, &radio);
                } else {
                    radio = self.read_banner(grid, row).unwrap_or(radio);
                }
            }
            total::read_columns(&mut self.device, &rows.records);
            self.tables.columns = rows.columns;
        }
        let concludes = |figure: &Figure| {
            figure.role.is_result()
                || figure.role == Role::Limit
                    && figure.dimension() == Dimension::Power
                    && figure.cues.any(&[Cue::Threshold, Cue::Exemption])
        };
        if self.device.figures[first_figure..].iter().any(|figure| figure.is_in_table() && concludes(figure)) {
            self.prose.close();
        }
    }

    /// A row of words among the figures: a caption, a note, or the radio of the rows below.
    fn read_banner(&mut self, grid: &Grid, row: usize) -> Option<Radio> {
        self.read_as_prose(grid, row);
        Some(row::radio_of(grid.cells_in(row))).filter(Radio::is_known)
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

/// A list of test equipment has calibration dates. A calculation may cite one too, but it also names what it works out.
fn lists_instruments(grid: &Grid) -> bool {
    let cues: Cues = (0..grid.rows()).flat_map(|row| grid.cells_in(row)).map(|cell| cell.cues).collect();
    let calculated = [
        Cue::Density,
        Cue::Limit,
        Cue::Threshold,
        Cue::Exemption,
        Cue::Result,
        Cue::Ratio,
        Cue::TuneUp,
        Cue::Eirp,
        Cue::Erp,
    ];
    cues.has(Cue::Calibration) && !cues.any(&calculated)
}
