//! A row of figures under its headings.

use super::cell::Cell;
use super::column::Column;
use super::grid::Grid;
use crate::device::Radio;
use crate::read::label::{self, NAMES};
use crate::read::lex::Tokens;
use crate::read::statement::{self, Frame, Statement};
use crate::read::{Desk, Label, Layout, Span, Verdict, radio};
use crate::rules::{Cue, Cues};

/// The most characters of a row's own name that stand for a radio which no vocabulary knows.
const LONGEST_NAME: usize = 40;

pub struct Rows<'a> {
    grid: &'a Grid,
    columns: &'a [Column],
    table: usize,
    is_guessed: bool,
    /// The words of the last cell in each column, for the rows under a merged cell that has come apart.
    names: Vec<Option<&'a Cell>>,
}

impl<'a> Rows<'a> {
    pub fn new(grid: &'a Grid, columns: &'a [Column], table: usize, is_guessed: bool) -> Self {
        Self { grid, columns, table, is_guessed, names: vec![None; grid.columns()] }
    }

    /// A row of words names the radio of the rows below, however many words it has.
    pub fn take_banner(&mut self, desk: &mut Desk<'_>, row: usize) {
        let radios = radios_in(desk, &self.grid.cells_in(row).collect::<Vec<_>>());
        if !radios.is_empty() {
            desk.context.radios = radios;
            self.names.fill(None);
        }
    }

    pub fn read(&mut self, desk: &mut Desk<'_>, row: usize) {
        desk.open_record(Layout::Row(self.table));
        let cells: Vec<(usize, &Cell)> = self.grid.placed_in(row).collect();
        let names = self.names_of(row);
        let name_cues: Cues = names.iter().map(|cell| label::cues_of(cell.tokens())).collect();
        // The name of a closing row says what its figures are, whatever their columns say.
        let values = cells.iter().filter(|(column, cell)| self.is_figure(*column, cell)).count();
        let closing = name_cues & Cues::of(&[Cue::Total, Cue::Limit, Cue::Simultaneous]);
        let closing = if values <= 3 && 2 * values < self.columns.len() || closing.has(Cue::Total) && values <= 2 {
            closing
        } else {
            Cues::NONE
        };

        let mut verdict: Option<(Verdict, Span)> = None;
        for &(index, cell) in &cells {
            let column = &self.columns[index];
            desk.transcript.error_cells.extend(cell.is_error().then(|| cell.span.clone()));
            if cell.tokens().all.len() <= 6
                && (cell.amounts.is_empty() || cell.cues.any(&[Cue::Pass, Cue::Fail]))
                && index > 0
            {
                let said = Verdict::of(cell.cues, column.label.cues).map(|it| (it, cell.span.clone()));
                verdict = [verdict, said].into_iter().flatten().max_by_key(|(verdict, _)| *verdict);
            }
            if cell.amounts.is_empty() {
                continue;
            }
            let is_figure = self.is_figure(index, cell);
            let mut label = Label { around: column.label.around | name_cues, ..column.label };
            if !is_figure {
                label.cues |= Cues::when(cell.amounts.iter().all(|amount| amount.unit.is_none()), Cue::InName);
            } else if !closing.is_empty()
                && !column.label.cues.without(Cue::OfLimit).meets(Cues::of(&[Cue::Frequency, Cue::Distance]))
            {
                let is_bound = column.label.cues.has(Cue::Limit) && !column.label.cues.has(Cue::OfLimit) && values > 1;
                if !is_bound {
                    (label.cues, label.nearest) = (label.cues.without(NAMES | Cue::OfLimit) | closing, closing);
                }
            }
            let frame = Frame {
                label,
                units: &column.units,
                heading: column.heading.as_ref(),
                title: &column.title,
                column: Some((
                    self.table,
                    if closing.is_empty() && is_figure { index } else { index + 1000 * (row + 1) },
                )),
                radios: column.radios.clone(),
            };
            let named = radio::named(cell.tokens(), desk.rules);
            let all = statement::without_names(cell.tokens(), &named);
            let names = if cell.amounts.len() > 1 { &named[..] } else { &[] };
            Statement { tokens: Tokens { all: &all, ..cell.tokens() }, span: &cell.span, frame: &frame, names }
                .read(desk);
        }

        let mut radios = radios_in(desk, &names);
        if radios.is_empty() && desk.context.radios.is_empty() {
            let name = names.iter().find(|cell| cell.words() > 0 && cell.span.text().len() <= LONGEST_NAME);
            let name = name.filter(|cell| cell.cues.is_empty()).map(|cell| cell.span.quote());
            radios.extend(name.map(|name| Radio { name: Some(name), ..Radio::default() }));
        }
        if !desk.context.is_background {
            desk.transcript.cues |= name_cues;
        }
        if let Some(record) = desk.open() {
            let place = |radio: &Radio| {
                let is_in = |cell: &&&Cell| radio.name.as_ref().is_some_and(|name| cell.span.quote().contains(name));
                names.iter().find(is_in).or(names.last()).map(|cell| cell.span.clone())
            };
            record.names = radios.into_iter().filter_map(|radio| Some((radio.clone(), place(&radio)?))).collect();
            (record.verdict, record.is_guessed) = (verdict, self.is_guessed);
        }
    }

    /// Whether a cell's numbers are figures of its column, and not part of the row's name.
    fn is_figure(&self, column: usize, cell: &Cell) -> bool {
        cell.is_value() && (cell.words() == 0 || self.columns[column].is_named())
    }

    /// The cells that say what a row is about. An empty one at its start stands for the one above.
    fn names_of(&mut self, row: usize) -> Vec<&'a Cell> {
        let first = self.grid.placed_in(row).next().map_or(0, |(column, _)| column);
        self.names[first..].fill(None);
        for (column, cell) in self.grid.placed_in(row) {
            let is_band = !self.columns[column].label.cues.has(Cue::Frequency)
                && cell.is_setting()
                && self.columns[column].units.is_empty();
            let is_words = !self.is_figure(column, cell) || is_band || cell.words() > 0;
            self.names[column] = Some(cell).filter(|cell| is_words && cell.words() <= 14);
        }
        self.names.iter().flatten().copied().collect()
    }
}

/// The radios that some cells name between them: "LTE" in one and "Band 2" in the next.
fn radios_in(desk: &Desk<'_>, cells: &[&Cell]) -> Vec<Radio> {
    let text = cells.iter().map(|cell| cell.span.text()).collect::<Vec<_>>().join(" ");
    let mut radios: Vec<Radio> = Radio::named_in(&text, desk.rules).into_iter().map(|(_, radio)| radio).collect();
    // "WLAN 5 GHz | 802.11a/n/ac" is one radio.
    radios.dedup_by(|next, first| {
        let is_one = first.is_like(next) && !text.contains('+');
        if is_one {
            (first.technology, first.mhz) = (first.technology.or(next.technology), first.mhz.or(next.mhz));
        }
        is_one
    });
    radios
}
