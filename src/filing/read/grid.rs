//! The figures of a table, each with its column's heading, its row's label and its frequency.

use super::amount::{amounts, unit_in};
use super::mention::{Context, Section, Setting, Visit, mentions_in};
use crate::document::{Cell, Table};
use crate::rules::{Range, Term, Words};
use crate::units::{Dimension, Unit};

/// What the rows above say of each column. A table without headings that opens a page takes those of the one before.
#[derive(Default)]
pub struct Columns<'a> {
    columns: Vec<Column<'a>>,
    page: u32,
}

#[derive(Clone, Default)]
struct Column<'a> {
    /// From the top down.
    headings: Vec<&'a str>,
    mhz: Option<Range>,
}

/// The cells that reach into each row, from left to right.
pub fn rows(table: &Table) -> Vec<Vec<&Cell>> {
    let mut rows = vec![Vec::new(); table.rows()];
    for cell in table.cells.iter().filter(|cell| !matches!(cell.text.as_str().trim(), "" | ":")) {
        rows[cell.row..cell.row + cell.rowspan].iter_mut().for_each(|row| row.push(cell));
    }
    rows.iter_mut().for_each(|row| row.sort_by_key(|cell| cell.col));
    rows
}

/// Whether a cell holds numbers and their units, and no word.
fn is_figure(cell: &Cell) -> bool {
    let text = cell.text.as_str();
    let letters = |text: &str| text.chars().filter(|it| it.is_alphabetic()).count();
    let in_amounts = amounts(text).map(|amount| letters(&text[amount.bytes])).reduce(|sum, more| sum + more);
    in_amounts == Some(letters(text))
}

impl<'a> Columns<'a> {
    pub fn visit(&mut self, table: &'a Table, page: u32, context: &mut Context<'a>, visit: Visit<'a, '_>) {
        let words = context.rules.words();
        if self.columns.len() != table.cols() || page != self.page + 1 {
            self.columns = vec![Column::default(); table.cols()];
        }
        self.page = page;
        // The row at which the headings that are being read began.
        let mut heading_row = None;
        for (index, row) in rows(table).iter().enumerate() {
            let (figures, labels): (Vec<&Cell>, Vec<&Cell>) = row.iter().partition(|cell| is_figure(cell));
            let is_under_heading =
                row.first().zip(heading_row).is_some_and(|(first, top)| (top..index).contains(&first.row));
            if let ([banner], []) = (&labels[..], &figures[..])
                && mentions_in(&banner.text, None).is_empty()
                && !is_under_heading
            {
                banner.text.as_str().lines().for_each(|line| context.pass(line, true, page));
            } else if self.take_frequencies(&labels, &figures, is_under_heading, words) {
                labels.iter().for_each(|cell| context.remember(cell.text.as_str()));
            } else if is_under_heading || figures.is_empty() && is_heading(&labels, heading_row.is_some()) {
                if heading_row.is_none() {
                    self.columns.fill(Column::default());
                }
                heading_row = heading_row.or(Some(index));
                for cell in labels.iter().filter(|cell| cell.row == index) {
                    self.under(cell).for_each(|column| column.headings.push(cell.text.as_str()));
                    context.remember(cell.text.as_str());
                }
            } else {
                heading_row = None;
                self.visit_row(row, &labels, index, context, visit);
                // The value beside a label may be a band, which the rows below are about.
                let captions = if row.len() == 2 { row } else { &labels };
                captions.iter().filter(|cell| cell.row == index).for_each(|cell| context.remember(cell.text.as_str()));
            }
        }
    }

    fn under(&mut self, cell: &Cell) -> impl Iterator<Item = &mut Column<'a>> {
        self.columns.iter_mut().skip(cell.col).take(cell.colspan)
    }

    /// Whether a row gives each column its frequency.
    fn take_frequencies(
        &mut self,
        labels: &[&'a Cell],
        figures: &[&'a Cell],
        is_under_heading: bool,
        words: &Words,
    ) -> bool {
        let label = labels.iter().rfind(|label| figures.first().is_some_and(|first| label.col < first.col));
        let label = label.map(|cell| cell.text.as_str()).filter(|label| words.has(Term::Frequency, label));
        let unit = label.and_then(unit_in).or((label.is_some() || is_under_heading).then_some(Unit::Megahertz));
        let of_cell =
            |cell: &&Cell| amounts(cell.text.as_str()).find_map(|amount| amount.mhz(unit).filter(is_radio_frequency));
        let ranges: Option<Vec<_>> = figures.iter().map(of_cell).collect();
        let Some(ranges) = ranges.filter(|ranges| ranges.len() > 1) else { return false };
        for (cell, range) in figures.iter().zip(ranges) {
            self.under(cell).for_each(|column| column.mhz = Some(range));
        }
        true
    }

    fn visit_row(
        &self,
        row: &[&'a Cell],
        labels: &[&'a Cell],
        index: usize,
        context: &Context<'a>,
        visit: Visit<'a, '_>,
    ) {
        let words = context.rules.words();
        let joined = |cells: &mut dyn Iterator<Item = &&Cell>| {
            cells.map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | ")
        };
        for cell in row.iter().filter(|cell| cell.row == index) {
            let Some(column) = self.columns.get(cell.col) else { continue };
            let left = || labels.iter().filter(|label| label.col < cell.col);
            let beside = left().next_back().map_or("", |label| label.text.as_str());
            let unit = self.unit_of(column, beside, context);
            let mentions = mentions_in(&cell.text, unit);
            if mentions.is_empty() {
                continue;
            }
            let (heading, left) = (column.headings.join(" "), joined(&mut left()));
            for mut mention in mentions {
                let own_line = mention.label.rsplit('\n').next().unwrap_or_default().to_owned();
                if mention.setting == Setting::Sentence && (own_line.contains(':') || !is_prose(cell)) {
                    mention.setting = Setting::Labelled;
                    mention.label.clone_from(&own_line);
                }
                let is_target = words.has(Term::Target, &heading) && mention.amount.tolerance.is_none();
                mention.amount.tolerance =
                    mention.amount.tolerance.or_else(|| is_target.then(|| self.tolerance_of(row, words))?);
                mention.label = format!("{heading} | {left} | {}", mention.label);
                let above = cell.text.as_str()[..mention.amount.bytes.start].lines().rev().take(8).map(str::to_owned);
                mention.names = above
                    .chain([joined(&mut labels.iter().filter(|it| it.col != cell.col)), heading.clone()])
                    .collect();
                mention.mhz = column.mhz.or_else(|| self.frequency_of(row, cell, words));
                mention.headings =
                    self.columns.iter().flat_map(|it| &it.headings).copied().collect::<Vec<_>>().join(" | ");
                visit(&mention, context);
            }
        }
    }

    /// The unit of a bare number: that of its column, its row, or the caption of a table of powers.
    fn unit_of(&self, column: &Column<'_>, beside: &str, context: &Context<'_>) -> Option<Unit> {
        let words = context.rules.words();
        let lowest = column.headings.last().copied().unwrap_or_default();
        let is_setting = |label: &str| {
            words.has(Term::Setting, label)
                && !words.has(Term::Power, label)
                && !words.has(Term::Gain, label)
                && !words.has(Term::Channel, label)
        };
        if is_setting(lowest) && column.mhz.is_none() || lowest.contains('%') || beside.contains('%') {
            return None;
        }
        let printed = column.headings.iter().rev().find_map(|heading| unit_in(heading));
        let printed = printed.filter(|unit| column.mhz.is_none() || unit.dimension() != Dimension::Frequency);
        let captioned = || {
            let is_bare = words.has(Term::Level, lowest) || words.has(Term::Power, lowest) || column.mhz.is_some();
            let is_of_power =
                |caption: &&str| words.has(Term::Power, caption) || matches!(context.section, Section::OutputPower(..));
            let unit = || {
                context
                    .captions(2 * self.columns.len() + 40)
                    .filter(is_of_power)
                    .find_map(|it| unit_in(it).filter(|unit| *unit == Unit::Dbm))
            };
            (is_bare && !is_setting(beside)).then(unit)?
        };
        let of_gain = || {
            (words.has(Term::Gain, lowest) || column.mhz.is_some() && words.has(Term::Gain, beside)).then_some(Unit::Db)
        };
        unit_in(beside).filter(|_| printed.is_none()).or(printed).or_else(of_gain).or_else(captioned)
    }

    /// The frequency in another cell of a figure's row.
    fn frequency_of(&self, row: &[&Cell], own: &Cell, words: &Words) -> Option<Range> {
        let of_cell = |cell: &&Cell| {
            let heading = self.columns.get(cell.col)?.headings.join(" ");
            let unit = words.has(Term::Frequency, &heading).then(|| unit_in(&heading).unwrap_or(Unit::Megahertz));
            // Some labs head the frequency "Channel".
            let is_wifi_or_bluetooth =
                |range: &Range| (2402.0..=2480.0).contains(&range.from) || (5180.0..=5885.0).contains(&range.from);
            let printed = amounts(cell.text.as_str()).filter(|it| !super::radios::is_nominal(it)).filter_map(
                |amount| match amount.mhz(unit) {
                    Some(range) => {
                        Some(range).filter(|range| unit.is_some() && amount.unit.is_none() || is_radio_frequency(range))
                    }
                    None => amount
                        .mhz(Some(Unit::Megahertz))
                        .filter(|range| is_wifi_or_bluetooth(range) && !words.has(Term::Power, &heading)),
                },
            );
            printed.reduce(|one, other| if other.from > one.from { other } else { one })
        };
        row.iter().filter(|cell| cell.col != own.col).find_map(of_cell)
    }

    fn tolerance_of(&self, row: &[&Cell], words: &Words) -> Option<f64> {
        row.iter().find_map(|cell| {
            let is_headed =
                self.columns.get(cell.col)?.headings.last().is_some_and(|it| words.has(Term::Tolerance, it));
            let text = cell.text.as_str();
            amounts(text)
                .map(|amount| amount.value)
                .find(|db| (is_headed || text.starts_with('±')) && (0.0..=4.0).contains(db))
        })
    }
}

/// A row of two texts is a label and its value, unless it gives a unit or goes on with the headings.
fn is_heading(labels: &[&Cell], follows_heading: bool) -> bool {
    let worded = labels.iter().filter(|cell| {
        cell.text.as_str().chars().filter(|it| it.is_alphabetic()).count() > 1 && cell.text.as_str() != "N/A"
    });
    let has_unit = labels.iter().any(|cell| unit_in(cell.text.as_str()).is_some());
    let states_nothing = labels.iter().all(|cell| mentions_in(&cell.text, None).is_empty());
    !labels.iter().any(|cell| cell.text.as_str().trim_end().ends_with(':'))
        && states_nothing
        && (worded.count() > 2 || has_unit || follows_heading)
}

/// Whether a cell holds sentences, as one that quotes a rule does, and not a list of values.
fn is_prose(cell: &Cell) -> bool {
    cell.text.as_str().split_whitespace().filter(|word| word.chars().all(char::is_lowercase)).count() > 8
}

/// Smaller figures in MHz are the widths of channels.
fn is_radio_frequency(range: &Range) -> bool {
    range.from > 320.0
}
