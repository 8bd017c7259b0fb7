//! What the stacked headings of a column say.

use std::rc::Rc;

use super::cell::Cell;
use super::grid::Grid;
use crate::device::Radio;
use crate::read::label::{self, NAMES};
use crate::read::lex::{Symbol, Token, Tokens};
use crate::read::statement::{self, Frame, Statement};
use crate::read::{Desk, Label, Layout, Span, radio};
use crate::rules::{Cue, Cues};
use crate::units::{Dimension, Unit};

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub label: Label,
    has_words: bool,
    /// In the order of the text.
    pub units: Vec<Unit>,
    pub heading: Option<Span>,
    /// Its headings as one text.
    pub title: String,
    pub radios: Option<Rc<[Radio]>>,
}

impl Column {
    pub fn is_named(&self) -> bool {
        self.label.cues.meets(NAMES | Cue::Channel) || !self.units.is_empty()
    }
}

pub fn read(desk: &mut Desk<'_>, grid: &Grid, rows: &[usize], table: usize) -> Vec<Column> {
    let (caption, caption_unit) = (desk.context.lead, desk.context.lead_unit);
    desk.open_record(Layout::Headings(table));
    let (mut columns, mut seen) = (Vec::new(), Vec::new());
    for index in 0..grid.columns() {
        let mut cells: Vec<&Cell> = rows.iter().filter_map(|row| grid.cell(*row, index)).collect();
        cells.dedup_by_key(|cell| cell.id);
        let mut column = stacked(desk, &cells);
        column.label.around = caption;
        for cell in
            cells.into_iter().filter(|cell| !cell.amounts.is_empty() && !seen.contains(&cell.id)).collect::<Vec<_>>()
        {
            seen.push(cell.id);
            read_figures(desk, cell, column.label.cues, (table, index));
        }
        // A charger's report gives the probe's positions as columns, and the unit in the caption.
        let is_field = |unit: &Unit| matches!(unit.dimension(), Dimension::ElectricField | Dimension::MagneticField);
        if column.units.is_empty() && column.label.cues.any(&[Cue::Position, Cue::Limit]) {
            column.units.extend(caption_unit.filter(is_field));
        }
        columns.push(column);
    }
    let cues: Cues = columns.iter().map(|column| column.label.cues).collect();
    let is_exposure = |unit: &Unit| {
        matches!(
            unit.dimension(),
            Dimension::ElectricField | Dimension::MagneticField | Dimension::PowerDensity | Dimension::Sar
        )
    };
    if cues.has(Cue::Calibration) && !columns.iter().flat_map(|column| &column.units).any(is_exposure) {
        let label = Label { cues: Cue::Calibration.into(), nearest: Cue::Calibration.into(), around: Cues::NONE };
        return vec![Column { label, ..Column::default() }; columns.len()];
    }
    if !desk.context.is_background {
        desk.transcript.cues |= cues;
    }
    make_room_for_names(grid, rows, &mut columns);
    lend_names(&mut columns);
    widen_for_split_tolerance(grid, rows, &mut columns);
    mark_terms(&mut columns);
    columns
}

/// Reads the headings as one text, since a phrase, a unit or even a word may be split between them.
fn stacked(desk: &Desk<'_>, cells: &[&Cell]) -> Column {
    let title = cells.iter().map(|cell| cell.span.text()).collect::<Vec<_>>().join("\n").replace('\t', " ");
    let all = desk.lexer.tokens(&title, 0..title.len());
    let tokens = Tokens { text: &title, all: &all };
    let heading = cells.iter().rfind(|cell| !cell.units().is_empty()).or(cells.last()).map(|cell| cell.span.clone());
    let mut units: Vec<Unit> = (0..all.len()).filter_map(|index| tokens.free_unit(index)).collect();
    // A letter that ends a heading is its unit, even without brackets: "Threshold W".
    let letter =
        title.rsplit_once(' ').map(|(_, last)| last).filter(|last| ["W", "m"].contains(last) && units.is_empty());
    let is_named = all.len() > 1 && all[all.len() - 2].number().is_none();
    units.extend(letter.filter(|_| is_named).and_then(|letter| Unit::spelt(&letter.to_lowercase())));
    let mut label = label::of(tokens);
    // "50 % of limit" is a limit.
    if label.cues.has(Cue::OfLimit) && all.first().and_then(Token::number).is_some() {
        (label.cues, label.nearest) =
            (label.cues.without(Cues::of(&[Cue::Ratio, Cue::OfLimit])) | Cue::Limit, Cue::Limit.into());
    }
    if label.cues.any(&[Cue::ExclusionFormula, Cue::OfLimit]) {
        units.retain(|unit| matches!(unit, Unit::WattPerKg | Unit::Percent));
    }
    if tokens.all.iter().any(|token| token.is(Symbol::Root))
        && (label.cues & NAMES).without(Cue::Frequency) == Cue::FrequencySymbol.into()
    {
        units = vec![Unit::RootGigahertz];
    }
    let radios: Rc<[Radio]> = radio::named(tokens, desk.rules).into_iter().map(|it| it.radio).collect();
    let (has_words, radios) = (all.iter().any(Token::is_word), Some(radios).filter(|it| !it.is_empty()));
    Column { label, has_words, units, heading, title, radios }
}

fn read_figures(desk: &mut Desk<'_>, cell: &Cell, heading: Cues, column: (usize, usize)) {
    let names = radio::named(cell.tokens(), desk.rules);
    let all = statement::without_names(cell.tokens(), &names);
    let is_range = heading.has(Cue::Field)
        && cell.amounts.iter().any(|amount| amount.unit == Some(Unit::Metre) && amount.number.is_integer());
    let signs = Cues::from(Cue::InHeading) | Cues::when(is_range, Cue::AfterEmission);
    let is_bare = cell.amounts.iter().all(|amount| amount.unit.is_none());
    let label = Label { cues: signs | Cues::when(is_bare, Cue::InName), ..Label::default() };
    let frame = Frame { label, column: Some((column.0, usize::MAX - column.1)), ..Frame::default() };
    Statement { tokens: Tokens { all: &all, ..cell.tokens() }, span: &cell.span, frame: &frame, names: &[] }.read(desk);
}

/// The columns before a total may be its terms, though only a radio's name heads them.
fn mark_terms(columns: &mut [Column]) {
    let is_total = |column: &Column| {
        column.label.cues.any(&[Cue::Total, Cue::Simultaneous])
            && column.units.iter().all(|unit| unit.dimension() != Dimension::Power)
    };
    let Some(total) = columns.iter().rposition(|column| {
        is_total(column) && !column.label.cues.has(Cue::Limit) || column.label.cues.all(&[Cue::Total, Cue::OfLimit])
    }) else {
        return;
    };
    columns[..total].iter_mut().for_each(|column| column.label.cues |= Cue::BeforeTotal);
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
            columns[index].label = lender.label;
        }
    }
}

/// Where `3.9 | ±1` took two cells under one heading, the headings after it stand one column too far left.
fn widen_for_split_tolerance(grid: &Grid, headings: &[usize], columns: &mut Vec<Column>) {
    let first_row = headings.iter().max().map_or(0, |last| last + 1);
    let is_tolerance =
        |column: usize| grid.cell(first_row, column).is_some_and(|cell| cell.tokens().is(0, Symbol::PlusMinus));
    let heads_tolerance = |column: usize| columns[column].label.cues.has(Cue::Tolerance);
    let is_misplaced =
        |column: &usize| is_tolerance(*column) && !heads_tolerance(*column) && heads_tolerance(*column - 1);
    if let Some(column) = (1..columns.len()).find(is_misplaced) {
        columns.insert(column, columns[column - 1].clone());
        columns[column - 1].label = Label { cues: Cues::of(&[Cue::Power, Cue::Target]), ..Label::default() };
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
        && columns
            .first()
            .is_some_and(|it| !it.units.is_empty() && !it.label.cues.any(&[Cue::Frequency, Cue::Channel]));
    if is_over_name && columns.get(last).is_some_and(|it| it.heading.is_none()) {
        columns.insert(0, Column::default());
        columns.pop();
    }
}
