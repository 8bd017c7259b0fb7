//! What the other rows and equations of a report say about a step that fails.

use std::collections::{HashMap, HashSet};

use super::{Formula, Outcome, Slip, Step};
use crate::device::{Device, FigureId, Origin, Record, Role};
use crate::rules::Cue;

pub struct Witnesses {
    columns: HashMap<Origin, Column>,
    tables: HashMap<usize, Table>,
    /// The figures that some step gives.
    confirmed: HashSet<FigureId>,
    /// The values of the limits that some rulebook gives.
    sound_limits: HashSet<u64>,
    /// The frequencies at which some limit is right.
    sound_frequencies: HashSet<FigureId>,
    /// The first figure with each value.
    first: HashMap<u64, FigureId>,
    /// The results of the equations that hold as written.
    as_written: HashSet<FigureId>,
}

/// How the rows of one column fare.
#[derive(Debug, Default)]
struct Column {
    role: Option<Role>,
    holding: usize,
    /// For each row that fails without a telling slip, the logarithm of its error.
    errors: Vec<f64>,
    failing: usize,
}

/// How the columns of one table fare.
#[derive(Debug, Default)]
struct Table {
    sound_columns: usize,
    /// The role of each column that mostly fails.
    failing: Vec<Role>,
    /// The most figures in a row.
    width: usize,
}

impl Table {
    /// An author goes wrong in a column or two. A table whose columns were guessed must bear the guess out.
    fn is_misread(&self, is_guessed: bool) -> bool {
        let roles: HashSet<_> = self.failing.iter().collect();
        roles.len() >= 3 || is_guessed && (self.failing.len() >= 2 || self.sound_columns == 0)
    }
}

impl Column {
    fn is_sound(&self) -> bool {
        self.holding >= self.failing
    }

    /// Every row is off, and each by another factor. An author's mistake is regular, so the column was misread.
    fn is_misread(&self) -> bool {
        let is_regular = self.errors.array_windows().all(|[one, next]| (one - next).abs() < 0.03);
        self.holding == 0 && self.errors.len() >= 2 && 2 * self.errors.len() > self.failing && !is_regular
    }
}

impl Witnesses {
    pub fn of<'a: 's, 's>(device: &Device, steps: impl Iterator<Item = &'s Step<'a>>, equations: &[Step<'_>]) -> Self {
        let (mut columns, mut confirmed) = (HashMap::new(), HashSet::<FigureId>::new());
        let mut sound_frequencies = HashSet::new();
        for step in steps {
            let figure = &device[step.figure];
            if figure.is_in_table() && (figure.number.digits >= 2 || !step.holds()) {
                let column: &mut Column = columns.entry(figure.origin).or_default();
                column.role = Some(figure.role);
                *if step.holds() { &mut column.holding } else { &mut column.failing } += 1;
                column.errors.extend(
                    (!step.holds() && !step.is_slip_telling).then(|| (figure.base() / step.way.value.nominal).ln()),
                );
            }
            confirmed.extend(step.holds().then_some(step.figure));
            sound_frequencies.extend(
                step.way
                    .frequency
                    .and_then(|it| it.figure)
                    .filter(|_| step.holds() && step.way.formula == Formula::Threshold),
            );
        }
        let as_written = equations.iter().filter(|step| step.holds()).map(|step| step.figure).collect();
        let limits = confirmed.iter().map(|id| &device[*id]).filter(|figure| figure.role == Role::Limit);
        let first = device.ids().rev().map(|id| (device[id].base().to_bits(), id)).collect();
        Self {
            sound_frequencies,
            tables: tables(device, &columns),
            first,
            sound_limits: limits.map(|limit| limit.base().to_bits()).collect(),
            columns,
            confirmed,
            as_written,
        }
    }

    pub fn weigh(&self, device: &Device, step: &mut Step<'_>) {
        let figure = &device[step.figure];
        let is_own = |id: &FigureId| step.record.is_some_and(|record| record.figures.contains(id));
        let is_in_sound_column =
            self.columns.get(&figure.origin).is_some_and(Column::is_sound) && !device.mentions(Cue::OtherModel);
        let figures = || step.record.iter().flat_map(|record| &record.figures);
        let compared = || figures().filter(|id| device[**id].role.is_result() || device[**id].role == Role::Power);
        let is_applied = compared().next().is_some();
        let is_summary = !figure.is_in_table()
            && compared().all(|id| self.first.get(&device[*id].base().to_bits()).is_some_and(|first| !is_own(first)));
        let is_frequency_lent = step.way.frequency.and_then(|it| it.figure).is_some_and(|id| !is_own(&id));
        // A table by position has a distance to each row, and one frequency for all.
        let is_position = figures().any(|id| device[*id].role == Role::Distance)
            && figures().all(|id| device[*id].role != Role::Frequency)
            && step.record.is_some_and(|it| !it.radio.is_known())
            && step.way.frequency.and_then(|it| it.figure).is_some_and(|id| self.sound_frequencies.contains(&id));
        let stands_alone = step
            .way
            .power
            .as_ref()
            .map_or(figure.role != Role::Gain || step.way.inputs().iter().all(is_own), |term| is_own(&term.source))
            && (figure.role != Role::Limit || is_applied && !is_frequency_lent || is_position);
        // Of two figures in one cell, one may be anything.
        let shares_cell = |id: &FigureId| {
            figure.is_in_table()
                && (device[*id].origin, device[*id].unit) == (figure.origin, figure.unit)
                && *id != step.figure
                && self.confirmed.contains(id)
        };
        // A unit that is right for the limit beside it, or for the rest of its column, is not what is wrong.
        let is_sound_limit = |id: &FigureId| {
            device[*id].role == Role::Limit
                && device[*id].unit == figure.unit
                && self.confirmed.contains(id)
                && figure.is_in_table()
        };
        let has_sound_limit = figures().any(is_sound_limit);
        if (is_in_sound_column || has_sound_limit) && matches!(step.slip, Some(Slip::OtherUnit(_))) {
            step.slip = Slip::decimal_shift(figure.base(), step.way.value.nominal).or(step.slip);
        }
        step.is_witnessed =
            step.holds() && is_in_sound_column && self.columns.get(&figure.origin).is_some_and(|it| it.holding >= 2);
        step.outcome = match step.outcome {
            Outcome::Holds => Outcome::Holds,
            _ if step.record.is_some_and(|record| self.is_misread(record)) => Outcome::Doubtful,
            // A merged cell needs to hold for only one of its rows.
            _ if self.confirmed.contains(&step.figure) || figures().any(shares_cell) => Outcome::Doubtful,
            _ if self.as_written.contains(&step.figure)
                && figure.role != Role::Limit
                && !step.slip.is_some_and(Slip::is_of_method) =>
            {
                Outcome::Doubtful
            }
            // A summary repeats results and limits, without their inputs.
            _ if is_summary && figure.role.is_result() && figure.origin == Origin::Prose => Outcome::Doubtful,
            _ if figure.role == Role::Limit
                && (is_frequency_lent || is_summary)
                && self.sound_limits.contains(&figure.base().to_bits()) =>
            {
                Outcome::Doubtful
            }
            _ if figure.role != Role::Limit && self.columns.get(&figure.origin).is_some_and(Column::is_misread) => {
                Outcome::Doubtful
            }
            _ if is_in_sound_column && stands_alone => Outcome::Fails,
            outcome => outcome,
        };
    }

    /// Whether a row's figures seem to stand under the wrong headings. A short row of a guessed table easily does.
    fn is_misread(&self, record: &Record) -> bool {
        let table = record.table.and_then(|table| self.tables.get(&table));
        table.is_some_and(|table| {
            table.is_misread(record.is_guessed) || record.is_guessed && record.figures.len() < table.width
        })
    }
}

fn tables(device: &Device, columns: &HashMap<Origin, Column>) -> HashMap<usize, Table> {
    let mut tables: HashMap<usize, Table> = HashMap::new();
    for (origin, column) in columns {
        let Origin::Column { table, .. } = origin else { continue };
        let table = tables.entry(*table).or_default();
        if column.is_sound() { table.sound_columns += 1 } else { table.failing.extend(column.role) }
    }
    for record in &device.records {
        if let Some(table) = record.table.and_then(|table| tables.get_mut(&table)) {
            table.width = table.width.max(record.figures.len());
        }
    }
    tables
}

/// Leaves one failure for each figure, by preference that of its own formula. None is left where that formula holds.
pub fn one_per_figure(steps: &mut Vec<Step<'_>>) {
    let mut settled = HashSet::new();
    steps.retain(|step| match (step.outcome, step.way.formula) {
        (Outcome::Holds, Formula::Written(_)) | (Outcome::Doubtful, _) => true,
        (Outcome::Holds, formula) => {
            if formula != Formula::Restatement && formula != Formula::Bound {
                settled.insert(step.figure);
            }
            true
        }
        (Outcome::Fails, _) => settled.insert(step.figure),
    });
}
