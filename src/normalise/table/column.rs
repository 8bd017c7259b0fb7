//! What the stacked headings of a column say.

use super::cell::Cell;
use super::grid::Grid;
use crate::annotated::{FigureId, Origin, Role, Span};
use crate::normalise::Reader;
use crate::normalise::lex::{Symbol, Token, Tokens};
use crate::normalise::role::Clues;
use crate::normalise::words::{self, NOUNS, SYMBOLS};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub cues: Cues,
    has_words: bool,
    /// In the order of the text.
    pub units: Vec<Unit>,
    pub heading: Option<Span>,
    /// The figures in the heading: "at 20 cm".
    pub figures: Vec<FigureId>,
}

impl Column {
    pub fn is_named(&self) -> bool {
        self.cues.meets(NOUNS | SYMBOLS) || !self.units.is_empty()
    }
}

impl Reader<'_> {
    pub(super) fn read_headings(&mut self, grid: &Grid, rows: &[usize], table: usize) -> Vec<Column> {
        let mut columns: Vec<Column> = Vec::new();
        for column in 0..grid.columns() {
            let mut cells: Vec<&Cell> = rows.iter().filter_map(|row| grid.cell(*row, column)).collect();
            cells.dedup_by_key(|cell| cell.id);
            let figures =
                cells.iter().flat_map(|cell| self.heading_figures(cell, Origin::Column { table, column })).collect();
            columns.push(Column { figures, ..self.stacked(&cells) });
        }
        self.notice(columns.iter().map(|column| column.cues).collect());
        make_room_for_names(grid, rows, &mut columns);
        lend_names(&mut columns);
        widen_for_split_tolerance(grid, rows, &mut columns);
        columns
    }

    /// Reads the headings as one text, since a phrase, a unit or even a word may be split between them.
    fn stacked(&self, cells: &[&Cell]) -> Column {
        let text = cells.iter().map(|cell| cell.span.text()).collect::<Vec<_>>().join("\n").replace('\t', " ");
        let all = self.lexer.tokens(&text, 0..text.len());
        let tokens = Tokens { text: &text, all: &all };
        let heading =
            cells.iter().rfind(|cell| !cell.units().is_empty()).or(cells.last()).map(|cell| cell.span.clone());
        let mut units: Vec<Unit> = (0..all.len()).filter_map(|index| tokens.free_unit(index)).collect();
        let mut cues = words::cues_of(tokens);
        if words::is_exclusion_formula(tokens) && !cues.any(&[Cue::Limit, Cue::Threshold]) {
            units.retain(|unit| *unit == Unit::WattPerKg);
            cues = Cues::of(&[Cue::Result, Cue::Sar]);
        }
        Column { cues, has_words: all.iter().any(Token::is_word), units, heading, figures: Vec::new() }
    }

    fn heading_figures(&mut self, cell: &Cell, origin: Origin) -> Vec<FigureId> {
        let clues = Clues { cues: Cues::NONE, units: &[], scope: self.scope };
        let is_bound =
            |start: usize| cell.tokens().before(start).is_some_and(|token| token.cues().any(&[Cue::Below, Cue::Above]));
        let distances =
            cell.amounts.iter().filter(|it| it.dimension() == Some(Dimension::Distance) && !is_bound(it.tokens.start));
        let mut figures: Vec<_> =
            distances.filter_map(|it| clues.figure(it, origin, cell.span.at(it.bytes(cell.tokens())))).collect();
        figures.retain(|figure| figure.role != Role::SafeDistance);
        figures.iter_mut().for_each(|figure| figure.alternatives.clear());
        figures.into_iter().map(|figure| self.device.add(figure)).collect()
    }
}

/// A column headed by a unit alone is under the same name as its neighbour, whose merged heading was lost.
fn lend_names(columns: &mut [Column]) {
    let is_nameless = |column: &Column| !column.has_words && !column.units.is_empty();
    let is_alike = |one: &Column, other: &Column| {
        one.units.first().map(|unit| unit.dimension()) == other.units.last().map(|unit| unit.dimension())
            && one.units != other.units
    };
    for index in 0..columns.len() {
        let column = &columns[index];
        let mut neighbours = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| columns.get(other));
        if let Some(lender) =
            neighbours.find(|other| is_nameless(column) && !is_nameless(other) && is_alike(column, other))
        {
            columns[index].cues = lender.cues;
        }
    }
}

/// Where `3.9 | ±1` took two cells under one heading, the headings after it stand one column too far left.
fn widen_for_split_tolerance(grid: &Grid, headings: &[usize], columns: &mut Vec<Column>) {
    let first_row = headings.iter().max().map_or(0, |last| last + 1);
    let is_tolerance =
        |column: usize| grid.cell(first_row, column).is_some_and(|cell| cell.tokens().is(0, Symbol::PlusMinus));
    let is_misplaced = |column: &usize| {
        is_tolerance(*column)
            && !columns[*column].cues.has(Cue::Tolerance)
            && columns[*column - 1].cues.has(Cue::Tolerance)
    };
    if let Some(column) = (1..columns.len()).find(is_misplaced) {
        columns.insert(column, columns[column - 1].clone());
        columns[column - 1].cues = Cues::of(&[Cue::Power, Cue::Target]);
        columns.pop();
    }
}

/// Where the empty heading over the rows' names was lost, the others stand one column too far left.
fn make_room_for_names(grid: &Grid, headings: &[usize], columns: &mut Vec<Column>) {
    let first_row = headings.iter().max().map_or(0, |last| last + 1);
    let Some(((0, name), (last, _))) = grid.placed_in(first_row).next().zip(grid.placed_in(first_row).last()) else {
        return;
    };
    let is_over_name = name.words() > 0
        && columns.first().is_some_and(|it| !it.units.is_empty() && !it.cues.any(&[Cue::Frequency, Cue::Channel]));
    if is_over_name && columns.get(last).is_some_and(|it| it.heading.is_none()) {
        columns.insert(0, Column::default());
        columns.pop();
    }
}
