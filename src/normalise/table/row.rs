//! One row of figures to a record.

use std::collections::HashMap;

use super::cell::Cell;
use super::column::Column;
use super::grid::Grid;
use super::total;
use crate::annotated::{FigureId, Origin, Radio, Record, Role};
use crate::normalise::lex::Symbol;
use crate::normalise::{Reader, radio};
use crate::rules::{Cue, Cues};

/// What the name of a row may say about all its figures.
const ROW_WIDE: Cues = Cues::of(&[Cue::General, Cue::Occupational, Cue::Extremity, Cue::Fcc, Cue::Ised]);

/// The rows under one set of headings, as far as they have been read.
pub struct Rows<'g> {
    grid: &'g Grid,
    pub columns: Vec<Column>,
    table: usize,
    /// The figures of each cell, so that a merged one is read once.
    read: HashMap<usize, Vec<FigureId>>,
    pub records: Vec<usize>,
}

impl<'g> Rows<'g> {
    pub fn new(grid: &'g Grid, columns: Vec<Column>, table: usize) -> Self {
        Self { grid, columns, table, read: HashMap::new(), records: Vec::new() }
    }
}

/// The radio that the words of some cells name.
pub fn radio_of<'a>(cells: impl Iterator<Item = &'a Cell>) -> Radio {
    let names: Vec<_> =
        cells.filter(|cell| cell.verdict(Cues::NONE).is_none() && cell.tokens().all.len() <= 16).collect();
    let name = names.iter().map(|cell| cell.span.quote()).collect::<Vec<_>>().join(" ");
    let radio = names.iter().fold(Radio::default(), |radio, cell| radio.within(&radio::named(cell.tokens())));
    Radio { name: (!name.is_empty()).then(|| name.into()), ..radio }
}

impl Reader<'_> {
    pub(super) fn read_row(&mut self, rows: &mut Rows<'_>, row: usize, wider: &Radio) {
        let mut record = Record { table: Some(rows.table), scope: self.scope, ..Record::default() };
        let mut names: Vec<&Cell> = Vec::new();
        for (index, cell) in rows.grid.placed_in(row) {
            let Some(column) = rows.columns.get(index) else { continue };
            let origin = Origin::Column { table: rows.table, column: index };
            let read = || cell.figures(column, origin, self.scope).into_iter().map(|it| self.device.add(it)).collect();
            let figures = rows.read.entry(cell.id).or_insert_with(read);
            // Several rows or columns have run into one cell.
            let are_alike = |[one, next]: &[FigureId; 2]| {
                let (one, next) = (&self.device[*one], &self.device[*next]);
                (one.role, one.unit) == (next.role, next.unit)
                    && !matches!(one.role, Role::Frequency | Role::Gain | Role::Unknown)
            };
            record.is_guessed |= figures.array_windows().any(are_alike) && !cell.has(Symbol::Over);
            record.figures.extend(figures.iter());
            record.verdict = cell.verdict(column.cues).map(|passes| (passes, cell.span.clone())).or(record.verdict);
            let is_name = cell.words() > 0 || !column.is_named() && cell.amounts.iter().any(|it| it.unit.is_some());
            if is_name && (!cell.is_value() || record.figures.len() <= 2) {
                names.push(cell);
            }
        }
        let labels: Cues = names.iter().map(|cell| cell.cues).collect();
        // A name that spans several rows is that of their group.
        let is_own = |cell: &&&Cell| {
            rows.grid.cells_in(row.wrapping_sub(1)).chain(rows.grid.cells_in(row + 1)).all(|other| other.id != cell.id)
        };
        let is_total = names
            .iter()
            .filter(is_own)
            .any(|cell| cell.cues.any(&[Cue::Total, Cue::Simultaneous]) || cell.has(Symbol::Plus));
        if is_total && total::read_row(&mut self.device, &rows.records, &record.figures) {
            record.figures.iter().for_each(|id| self.device[*id].radio.technologies = labels & Radio::TECHNOLOGIES);
            return;
        }
        self.notice(labels);
        self.name(&mut record, radio_of(names.into_iter()), rows, wider);
        for id in &record.figures {
            self.device[*id].cues |= labels & ROW_WIDE;
        }
        record.figures.extend(rows.columns.iter().flat_map(|column| &column.figures));
        self.fill_from_above(&mut record, rows);
        rows.records.push(self.device.records.len());
        self.device.records.push(record);
    }

    fn name(&mut self, record: &mut Record, named: Radio, rows: &Rows<'_>, wider: &Radio) {
        let frequency =
            self.device.playing(Role::Frequency, &record.figures).next_back().map(|id| self.device[id].base());
        let above = rows
            .records
            .last()
            .map(|index| &self.device.records[*index].radio)
            .filter(|_| named.name.is_none() && !wider.is_known());
        record.radio = Radio { mhz: frequency.or(named.mhz), ..named }.within(above.unwrap_or(wider));
        for id in &record.figures {
            self.device[*id].radio = record.radio.clone();
        }
    }

    /// A blank cell under a setting repeats the one above, as a merged cell does once it is text.
    fn fill_from_above(&self, record: &mut Record, rows: &Rows<'_>) {
        let Some(above) = rows.records.last().map(|index| &self.device.records[*index]) else { return };
        let is_setting = |id: &&FigureId| {
            matches!(self.device[**id].role, Role::Frequency | Role::Distance | Role::Gain | Role::Duty)
        };
        let is_missing = |id: &&FigureId| !self.device.has(self.device[**id].role, record);
        record.context =
            above.figures.iter().chain(&above.context).filter(is_setting).filter(is_missing).copied().collect();
    }
}
